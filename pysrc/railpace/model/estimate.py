"""The stop-to-stop estimate's results."""

from dataclasses import dataclass

from railpace.model.journey import Leg


@dataclass(frozen=True)
class LegEstimate:
    """One leg, as if on level track. On a short leg the peak falls below the cruising speed."""

    leg: Leg
    cruise_speed_ms: float
    peak_speed_ms: float
    accelerating_s: float
    cruising_s: float
    braking_s: float
    dwell_s: float

    @property
    def running_time_s(self) -> float:
        return self.accelerating_s + self.cruising_s + self.braking_s

    @property
    def total_time_s(self) -> float:
        """The running time and the dwell at the leg's destination."""
        return self.running_time_s + self.dwell_s

    @property
    def average_speed_ms(self) -> float:
        """Dwell included."""
        return self.leg.length_m / self.total_time_s


@dataclass(frozen=True)
class Estimate:
    """A journey, with one dwell a leg."""

    legs: tuple[LegEstimate, ...]

    @property
    def running_time_s(self) -> float:
        return sum(leg.running_time_s for leg in self.legs)

    @property
    def total_time_s(self) -> float:
        return sum(leg.total_time_s for leg in self.legs)

    @property
    def average_speed_ms(self) -> float:
        """Dwell included."""
        return sum(leg.leg.length_m for leg in self.legs) / self.total_time_s
