"""The fastest run on a given mesh: full braking backward, then full traction forward under it."""

from dataclasses import dataclass

import numpy as np

from railpace.model.arrays import Floats
from railpace.model.errors import ImpossibleError, RunawayError, StallError
from railpace.model.units import KMH
from railpace.physics.forces import effort_n
from railpace.physics.mesh import Mesh
from railpace.physics.rates import Rate, rates

RATE_TOLERANCE_MS2 = 2e-7
SPEED_TOLERANCE_MS = 1e-6
# Following a braking curve to rest may miss zero by this much, in m²/s², from rounding alone.
REST_TOLERANCE = 1e-3


@dataclass(frozen=True, eq=False)
class Envelope:
    """The highest v² at each point. If there is an error, the speeds only show where it lies."""

    squared: Floats
    error: ImpossibleError | None


def envelope(mesh: Mesh) -> Envelope:
    """Return the fastest run, going on from rest past any stall or runaway."""
    leg = mesh.leg
    acceleration, deceleration = rates(mesh)
    length_m: list[float] = mesh.length_m.tolist()
    steps = range(len(length_m))

    limits: list[float] = (mesh.point_limit_ms**2).tolist()
    last = min(limits[-1], leg.end_speed_ms**2)
    ceiling = _sweep(deceleration, steps[::-1], last, limits[-2::-1], length_m)[::-1]
    runaway = next((step for step in steps[::-1] if ceiling[step] <= 0), None)

    ceiling = [max(value, 0.0) for value in ceiling]
    reached = _sweep(
        acceleration, steps, min(ceiling[0], leg.start_speed_ms**2), ceiling[1:], length_m
    )
    stall = next((step for step in steps[:-1] if reached[step + 1] <= 0), None)
    if stall is None and reached[-1] < -REST_TOLERANCE:
        stall = steps[-1]

    squared = np.maximum(reached, 0.0)
    if runaway is not None:
        return Envelope(squared, _runaway(mesh, runaway))
    if stall is not None:
        start, end = reached[stall : stall + 2]
        return Envelope(squared, _stall(mesh, stall, start / (start - end) if start else 0.0))
    return Envelope(squared, _end_error(mesh, float(squared[0]), float(squared[-1])))


def _sweep(
    rate: Rate, steps: range, start: float, caps: list[float], length_m: list[float]
) -> list[float]:
    """Return v² at each point in turn, going at the full rate up to each point's cap."""
    reached, gain = [start], 0.0
    for step, cap in zip(steps, caps, strict=True):
        twice_m = 2 * length_m[step]
        # The rate of the step before is nearly always close.
        guess = start + twice_m * gain
        end = _reach(rate, step, start, twice_m, guess if guess < cap else cap, cap)
        reached.append(end)
        gain = (end - start) / twice_m if end > start else 0.0
        start = end if end > 0 else 0.0
    return reached


def _reach(rate: Rate, step: int, start: float, twice_m: float, end: float, cap: float) -> float:
    """Solve end = start + 2·length·rate(start, end) for v², up to a cap; below 0 if it stops.

    The secant method, kept inside a bracket because a rate may jump between two bands.
    """
    low, high, slope = -1.0, cap + 1, -1.0
    tolerance = RATE_TOLERANCE_MS2 * twice_m
    miss = start + twice_m * rate(step, start, end) - end
    for _ in range(60):
        if -tolerance < miss < tolerance or (end == cap and miss > 0):
            return end
        if miss > 0:
            low = end
        elif end > 0:
            high = end
        else:
            return miss
        trial = end - miss / slope
        trial = cap if trial > cap else trial if trial > 0 else 0.0
        if not low < trial < high:
            trial = (max(low, 0.0) + min(high, cap)) / 2
        if trial == end:
            break
        trial_miss = start + twice_m * rate(step, start, trial) - trial
        slope = min((trial_miss - miss) / (trial - end), -0.1)
        end, miss = trial, trial_miss
    return max(low, 0.0) if abs(miss) > 1e-12 * end else end


def _stall(mesh: Mesh, step: int, share: float) -> StallError:
    train = mesh.train
    distance_m = float(mesh.distance_m[step] + share * mesh.length_m[step])
    what = "The train stalls"
    if distance_m == 0:
        what = f'The train cannot start from "{mesh.leg.origin.name}"'
    available_n = float(effort_n(train.traction, np.zeros(1))[0])
    if not mesh.powered[step]:
        what, available_n = f"{what} in a neutral section", 0.0
    needed_n = float(mesh.line_force_n[step]) + train.davis_a_n
    return StallError(what, mesh.position_m(distance_m), needed_n, available_n)


def _runaway(mesh: Mesh, step: int) -> RunawayError:
    train = mesh.train
    needed_n = -float(mesh.line_force_n[step]) - train.davis_a_n
    return RunawayError(
        "The brakes cannot hold the train on the descent"
        if needed_n > 0
        else "The brakes fade too soon to stop the train",
        mesh.position_m(float(mesh.distance_m[step + 1])),
        max(0.0, needed_n),
        float(effort_n(train.braking, np.zeros(1))[0]),
    )


def _end_error(mesh: Mesh, first: float, last: float) -> ImpossibleError | None:
    leg = mesh.leg
    for verb, station, asked_ms, most_ms in (
        ("leave", leg.origin, leg.start_speed_ms, first**0.5),
        ("reach", leg.destination, leg.end_speed_ms, last**0.5),
    ):
        if asked_ms > most_ms + SPEED_TOLERANCE_MS:
            return ImpossibleError(
                f'The train cannot {verb} "{station.name}" at {asked_ms / KMH:.1f} km/h: '
                f"its forces and the speed limits allow {most_ms / KMH:.1f} km/h."
            )
    return None
