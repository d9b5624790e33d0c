"""Constants, and the size of other units in SI: multiply to get SI, divide to leave it."""

GRAVITY_MS2 = 9.81

KM = 1000.0
MILE = 1609.344
FOOT = 0.3048
KMH = 1 / 3.6
MPH = MILE / 3600
TONNE = 1000.0
KN = 1000.0
KW = 1000.0
KWH = 3.6e6
MINUTE = 60.0


def in_unit(value_si: float, unit: float) -> float:
    """Return a value in another unit, less the rounding noise, so that 80 km/h comes back as 80."""
    return float(f"{value_si / unit:.14g}")
