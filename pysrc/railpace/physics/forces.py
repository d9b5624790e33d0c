"""The forces on a train, for arrays of speeds."""

import numpy as np

from railpace.model.arrays import Floats
from railpace.model.train import Effort, Train
from railpace.model.units import GRAVITY_MS2

# Keeps power over speed finite at rest.
CRAWL_MS = 1e-9


def resistance_n(train: Train, speed_ms: Floats) -> Floats:
    """Return the running resistance A + Bv + Cv²."""
    return (
        train.davis_c_n_per_ms2 * speed_ms + train.davis_b_n_per_ms
    ) * speed_ms + train.davis_a_n


def effort_n(effort: Effort, speed_ms: Floats) -> Floats:
    """Return the most force that traction or a brake can give; infinite where it has no cap."""
    by_power_n = effort.power_w / np.maximum(speed_ms, CRAWL_MS)
    if not effort.curve_n:
        return by_power_n
    speeds_ms, forces_n = zip(*effort.curve_n, strict=True)
    return np.minimum(np.interp(speed_ms, speeds_ms, forces_n), by_power_n)


def max_deceleration_ms2(train: Train, speed_ms: Floats) -> Floats:
    """Return the cap on deceleration in the band of each speed; infinite where there is none."""
    if not train.deceleration_bands_ms2:
        return np.full_like(speed_ms, np.inf)
    tops_ms, rates_ms2 = np.array(train.deceleration_bands_ms2).T
    return rates_ms2[np.searchsorted(tops_ms[:-1], speed_ms)]


def weight_share_n(train: Train, permille: Floats) -> Floats:
    """Return the force of a gradient, or of a curve expressed as one."""
    return train.mass_kg * GRAVITY_MS2 / 1000 * permille
