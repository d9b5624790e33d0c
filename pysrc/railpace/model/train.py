"""A train: its mass, resistance, forces and what it does with energy."""

import math
from dataclasses import dataclass
from itertools import pairwise

from railpace.model.errors import InputError, require_positive, require_range
from railpace.model.units import KMH, KN, KW, TONNE

Pairs = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Effort:
    """The most force at the wheel: the lower of a curve and power over speed.

    The curve is (m/s, N) points joined by straight lines and level beyond its ends, so one point
    is a constant force. No points means no cap on force.
    """

    curve_n: Pairs = ()
    power_w: float = math.inf

    @property
    def capped(self) -> bool:
        return bool(self.curve_n) or self.power_w < math.inf


@dataclass(frozen=True)
class Train:
    """A train in SI units. Errors name a figure by its key and unit in a train file.

    `deceleration_bands_ms2` is (up to m/s, m/s²) pairs. The last band also covers all higher
    speeds, and no bands means no cap.
    """

    mass_kg: float
    max_speed_ms: float
    davis_a_n: float
    davis_b_n_per_ms: float
    davis_c_n_per_ms2: float
    traction: Effort
    braking: Effort = Effort()
    regen: Effort = Effort()
    max_acceleration_ms2: float = math.inf
    deceleration_bands_ms2: Pairs = ()
    rotating_mass_factor: float = 1.0
    length_m: float = 0.0
    curve_constant_m: float = 600.0
    efficiency: float = 1.0
    regen_share: float = 0.0
    auxiliary_w: float = 0.0
    name: str = ""

    def __post_init__(self) -> None:
        require_range("mass_t", self.mass_kg / TONNE, 1e-6, 1e9)
        require_range("max_speed_kmh", self.max_speed_ms / KMH, 0.1, 1e4)
        require_range("davis_a_n", self.davis_a_n, 0, 1e12)
        require_range("davis_b_n_per_ms", self.davis_b_n_per_ms, 0, 1e12)
        require_range("davis_c_n_per_ms2", self.davis_c_n_per_ms2, 0, 1e12)
        require_range("rotating_mass_factor", self.rotating_mass_factor, 1, 10)
        require_range("length_m", self.length_m, 0, 1e5)
        require_range("curve_constant_m", self.curve_constant_m, 0, 1e5)
        require_range("efficiency", self.efficiency, 0.01, 1)
        require_range("regen_share", self.regen_share, 0, 1)
        require_range("auxiliary_kw", self.auxiliary_w / KW, 0, 1e9)
        if self.max_acceleration_ms2 != math.inf:
            require_range("max_acceleration_ms2", self.max_acceleration_ms2, 1e-3, 1e3)
        _check_effort("traction", self.traction)
        _check_effort("braking", self.braking)
        _check_effort("regen", self.regen)
        _check_speeds("max_deceleration_ms2", self.deceleration_bands_ms2)
        for _, rate_ms2 in self.deceleration_bands_ms2:
            require_range("max_deceleration_ms2", rate_ms2, 1e-3, 1e3)
        if not self.traction.curve_n:
            raise InputError("A train needs traction_kn.")
        if not (self.braking.curve_n or self.deceleration_bands_ms2):
            raise InputError("A train needs braking_kn or max_deceleration_ms2.")

    @property
    def inertia_kg(self) -> float:
        """The mass that resists acceleration, rotating parts included."""
        return self.mass_kg * self.rotating_mass_factor


def _check_effort(kind: str, effort: Effort) -> None:
    _check_speeds(f"{kind}_kn", effort.curve_n)
    for _, force_n in effort.curve_n:
        require_range(f"{kind}_kn", force_n / KN, 0, 1e9)
    # A regenerative force of 0 is a fair way to say that there is none.
    if effort.curve_n and kind != "regen":
        require_positive(f"{kind}_kn", max(force_n for _, force_n in effort.curve_n) / KN)
    if effort.power_w != math.inf:
        require_positive(f"{kind}_power_kw", effort.power_w / KW, 1e12)


def _check_speeds(field: str, pairs: Pairs) -> None:
    for speed_ms, _ in pairs:
        require_range(f"A speed in {field}", speed_ms / KMH, 0, 1e5)
    for (before_ms, _), (after_ms, _) in pairwise(pairs):
        if after_ms <= before_ms:
            raise InputError(
                f"The speeds in {field} must ascend: "
                f"{after_ms / KMH:g} km/h follows {before_ms / KMH:g} km/h."
            )
