"""What the driver does on each step, read from the forces, with no chatter between regimes."""

from itertools import pairwise

import numpy as np

from railpace.model.arrays import Floats, Ints
from railpace.model.run import Regime
from railpace.physics.forces import effort_n, max_deceleration_ms2
from railpace.physics.mesh import Mesh
from railpace.physics.step import Steps

FULL_SHARE = 0.98
NEGLIGIBLE_MS2 = 2e-3
# A phase is worth telling if it lasts or changes the speed; both scale down for a tiny run.
TELLING_S = 5.0
TELLING_MS = 0.6
_BETWEEN = -1


def step_regimes(mesh: Mesh, steps: Steps) -> Ints:
    """Return the `Regime` of each step."""
    regime = _pure_regimes(mesh, steps)
    _settle_switches(regime, steps)
    _drop_brief_phases(regime, steps)
    return regime


def spans(regime: Ints) -> list[tuple[int, int]]:
    """Return the first step of each run of one regime, with the step after its last."""
    changes: list[int] = (np.flatnonzero(np.diff(regime)) + 1).tolist()
    return list(pairwise([0, *changes, len(regime)]))


def _pure_regimes(mesh: Mesh, steps: Steps) -> Ints:
    train, speed_ms = mesh.train, steps.rms_speed_ms
    force_n, rate_ms2 = steps.mean_force_n, steps.acceleration_ms2
    force_ms2 = np.abs(force_n) / train.inertia_kg
    negligible_ms2 = min(NEGLIGIBLE_MS2, 0.01 * np.abs(rate_ms2).max() + 1e-9)
    regen_n = effort_n(train.regen, speed_ms)
    regenerates = mesh.powered & (train.regen_share > 0)
    tests = [
        (Regime.POWER, force_n >= FULL_SHARE * effort_n(train.traction, speed_ms)),
        (Regime.HOLD, np.abs(rate_ms2) < np.minimum(negligible_ms2, force_ms2 - 1e-6)),
        (Regime.COAST, force_ms2 < negligible_ms2),
        (Regime.POWER, rate_ms2 >= FULL_SHARE * train.max_acceleration_ms2),
        (Regime.BRAKE, -force_n >= FULL_SHARE * effort_n(train.braking, speed_ms)),
        (Regime.BRAKE, -rate_ms2 >= FULL_SHARE * max_deceleration_ms2(train, speed_ms)),
        (Regime.REGEN, regenerates & (np.abs(force_n + regen_n) < (1 - FULL_SHARE) * regen_n)),
    ]
    return np.select([test for _, test in tests], [int(r) for r, _ in tests], _BETWEEN)


def _settle_switches(regime: Ints, steps: Steps) -> None:
    """Name the steps of partial force. Most hold a switch, and join the phase on one side."""
    force_n = steps.mean_force_n
    for first, after in spans(regime):
        if regime[first] != _BETWEEN:
            continue
        sides = [i for i in (first - 1, after) if 0 <= i < len(regime)]
        forces_n = force_n[first:after]
        if after - first <= 2 and len(sides) == 2 and regime[sides[0]] != regime[sides[1]]:
            # A hold keeps one speed, so it never takes in a switch.
            sides = [i for i in sides if regime[i] != Regime.HOLD]
            regime[first:after] = regime[sides][
                np.abs(force_n[sides, None] - forces_n).argmin(axis=0)
            ]
        else:
            regime[first:after] = np.where(forces_n > 0, Regime.POWER, Regime.BRAKE)


def _drop_brief_phases(regime: Ints, steps: Steps) -> None:
    """Give each phase that no driver would notice to a neighbour, the slightest first."""
    time_s = np.append(0.0, np.cumsum(steps.time_s))
    speed_ms = np.append(steps.start_ms, steps.end_ms[-1])
    telling_s = min(TELLING_S, time_s[-1] / 30)
    telling_ms = min(TELLING_MS, speed_ms.max() / 10)

    def weight(first: int, after: int) -> float:
        change_ms = abs(speed_ms[after] - speed_ms[first])
        return max((time_s[after] - time_s[first]) / telling_s, change_ms / telling_ms)

    for threshold in (0.25, 0.5, 1.0):
        phases = spans(regime)
        for index, (first, after) in enumerate(phases):
            sides = [i for i in (first - 1, after) if 0 <= i < len(regime)]
            # A phase that has just taken in the one before is judged in the next round.
            grew = index > 0 and regime[first - 1] == regime[first]
            if sides and not grew and weight(first, after) < threshold:
                regime[first:after] = regime[_most_alike(steps.mean_force_n, first, after, sides)]


def _most_alike(force_n: Floats, first: int, after: int, sides: list[int]) -> int:
    mean_n = force_n[first:after].mean()
    return min(sides, key=lambda side: abs(force_n[side] - mean_n))
