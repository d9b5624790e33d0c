"""The fastest run on a given mesh: full braking backward, then full traction forward under it."""

from dataclasses import dataclass

import numpy as np

from railpace.model.arrays import Floats
from railpace.model.errors import ImpossibleError, RunawayError, StallError
from railpace.model.units import KMH
from railpace.physics.forces import effort_n
from railpace.physics.mesh import Mesh
from railpace.physics.rates import Rate, rates

RATE_TOLERANCE_MS2 = 1e-8
SPEED_TOLERANCE_MS = 1e-6
# Following a braking curve to rest may miss zero by this much, in m²/s², from rounding alone.
REST_TOLERANCE = 1e-5


@dataclass(frozen=True, eq=False)
class Envelope:
    """The highest v² at each point. If there is an error, the speeds only show where it lies."""

    squared: Floats
    error: ImpossibleError | None


def envelope_ms(mesh: Mesh) -> Floats:
    """Return the fastest run's speed at each point, or raise why there is no run."""
    found = envelope(mesh)
    if found.error is not None:
        raise found.error
    return np.sqrt(found.squared)


def envelope(mesh: Mesh) -> Envelope:
    """Return the fastest run, going on from rest past any stall or runaway."""
    leg = mesh.leg
    acceleration, deceleration = rates(mesh)
    length_m: list[float] = mesh.length_m.tolist()
    steps = range(len(length_m))

    ceiling: list[float] = (mesh.point_limit_ms**2).tolist()
    ceiling[-1] = min(ceiling[-1], leg.end_speed_ms**2)
    runaway: int | None = None
    for step in reversed(steps):
        reached = _reach(deceleration, step, ceiling[step + 1], ceiling[step], length_m[step])
        ceiling[step] = max(reached, 0.0)
        if reached <= 0 and runaway is None:
            runaway = step

    squared = [min(ceiling[0], leg.start_speed_ms**2)]
    stall: StallError | None = None
    for step in steps:
        start = squared[-1]
        reached = _reach(acceleration, step, start, ceiling[step + 1], length_m[step])
        squared.append(max(reached, 0.0))
        at_platform = step == steps[-1] and start > 0 and reached > -REST_TOLERANCE
        if reached <= 0 and stall is None and not at_platform:
            stall = _stall(mesh, step, start / (start - reached) if start else 0.0)

    error = stall if runaway is None else _runaway(mesh, runaway)
    return Envelope(np.array(squared), error or _end_error(mesh, squared[0], squared[-1]))


def _reach(rate: Rate, step: int, start: float, cap: float, length_m: float) -> float:
    """Solve end = start + 2·length·rate(start, end) for v², up to a cap; below 0 if it stops.

    The secant method, kept inside a bracket because a rate may jump between two bands.
    """
    low, high = -1.0, cap + 1
    end, slope = min(start, cap), -1.0
    miss = start + 2 * length_m * rate(step, start, end) - end
    for _ in range(60):
        if (miss >= 0 and end == cap) or abs(miss) < RATE_TOLERANCE_MS2 * length_m:
            return end
        if miss < 0 and end == 0:
            return miss
        low, high = (end, high) if miss > 0 else (low, end)
        trial = min(max(end - miss / slope, 0.0), cap)
        if not low < trial < high:
            trial = (max(low, 0.0) + min(high, cap)) / 2
        if trial == end:
            break
        trial_miss = start + 2 * length_m * rate(step, start, trial) - trial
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
