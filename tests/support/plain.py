"""Lines and trains simple enough to work out by hand."""

from railpace.model.track import Section, Station, Track
from railpace.model.train_spec import train_from_spec
from railpace.model.units import KMH


def line(length_m, *sections, stops_m=()):
    """A line from A to Z. Each section is (start m, limit km/h, gradient, radius, neutral)."""
    between = (Station(chr(ord("B") + i), float(at_m)) for i, at_m in enumerate(stops_m))
    return Track(
        tuple(Section(float(at_m), kmh * KMH, *rest) for at_m, kmh, *rest in sections or [(0, 72)]),
        float(length_m),
        (Station("A", 0.0), *between, Station("Z", float(length_m))),
    )


def train(**changes):
    """100 t with no resistance, which gains 1 m/s² and loses 0.5 m/s² on the level."""
    spec = {"mass_t": 100, "max_speed_kmh": 200, "traction_kn": 100, "max_deceleration_ms2": 0.5}
    davis = {"davis_a_n": 0, "davis_b_n_per_ms": 0, "davis_c_n_per_ms2": 0}
    return train_from_spec(spec | davis | changes)
