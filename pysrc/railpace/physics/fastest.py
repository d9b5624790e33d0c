"""The fastest run, on a mesh fitted to it.

Each pass runs the envelope on a mesh, and lays the next mesh by what it found: a point wherever
the driver switches, and between those, steps that are short in both time and change of speed.
"""

import math

import numpy as np

from railpace.model.arrays import Floats, interval_under, running_total
from railpace.model.errors import InputError
from railpace.physics.envelope import envelope
from railpace.physics.mesh import Mesh, with_points
from railpace.physics.rates import rates

FIRST_STEP_M = 500.0
STEP_S = 3.0
STEP_MS = 0.7
# Short and slow legs get at least this many steps in time, and between rest and their peak speed.
TIME_STEPS = 70
SPEED_STEPS = 24
# A crawl would otherwise ask for steps without end.
CRAWL_STEP_M = 10.0
# Enough for ten days of running or 3,000 stops, in under 1 GB.
MOST_STEPS = 400_000


def fastest_speeds(sections: Mesh, most_steps: int = MOST_STEPS) -> tuple[Mesh, Floats]:
    """Return a fitted mesh and the fastest run's speeds on it, or raise why there is no run."""
    mesh = sections.split(np.maximum(np.ceil(sections.length_m / FIRST_STEP_M), 2).astype(np.intp))
    found = envelope(mesh)
    # The last passes are for the rare leg where a coarse mesh misjudges a climb or a descent.
    for coarseness in (4.0, 1.0, 1.0, 1.0):
        mesh = _fitted_mesh(mesh, found.squared, coarseness)
        if len(mesh.length_m) > most_steps:
            raise InputError(
                f'The journey is too long to work out in one piece by "{mesh.leg.label}": it needs '
                f"more than {MOST_STEPS:,} steps. Choose stations that are closer together."
            )
        found = envelope(mesh)
        if coarseness == 1 and _step_demand(mesh.distance_m, np.sqrt(found.squared)).max() < 2:
            break
    if found.error is not None:
        raise found.error
    return mesh, np.sqrt(found.squared)


def _fitted_mesh(mesh: Mesh, squared: Floats, coarseness: float) -> Mesh:
    distance_m, squared, switches_m = _sharpened(mesh, squared)
    speed_ms = np.sqrt(squared)
    gap_m = min(0.05, mesh.leg.length_m * 1e-4)
    anchors_m = with_points(mesh.distance_m[mesh.changes()], switches_m, gap_m)

    # Between two anchors, every step meets an equal part of the demand.
    demand = running_total(_step_demand(distance_m, speed_ms))
    at_anchors = np.interp(anchors_m, distance_m, demand)
    pieces = np.maximum(np.ceil(np.diff(at_anchors) / coarseness), 1).astype(np.intp)
    # From rest to rest needs a point between.
    first = np.append(0, np.cumsum(np.maximum(pieces, 3 - len(pieces))))
    wanted = np.interp(np.delete(np.arange(int(first[-1])), first[:-1]), first, at_anchors)

    # Demand grows with time rather than distance, which packs the points near a stop.
    step = np.searchsorted(demand, wanted, side="right") - 1
    share = (wanted - demand[step]) / np.diff(demand)[step]
    v0, v1 = speed_ms[step] + 1e-9, speed_ms[step + 1] + 1e-9
    share *= (2 * v0 + share * (v1 - v0)) / (v0 + v1)
    between_m = distance_m[step] + share * np.diff(distance_m)[step]
    return mesh.at(with_points(anchors_m, between_m, gap_m / 10))


def _step_demand(distance_m: Floats, speed_ms: Floats) -> Floats:
    """Return how many steps of the standard size each step is worth."""
    length_m = np.diff(distance_m)
    time_s = 2 * length_m / np.maximum(speed_ms[:-1] + speed_ms[1:], 1e-9)
    by_time = time_s / min(STEP_S, time_s.sum() / TIME_STEPS)
    by_length = length_m / min(CRAWL_STEP_M, distance_m[-1] / TIME_STEPS / 10)
    by_speed = np.abs(np.diff(speed_ms)) / min(STEP_MS, speed_ms.max() / SPEED_STEPS + 1e-9)
    return np.maximum(np.minimum(by_time, by_length), by_speed)


def _sharpened(mesh: Mesh, squared: Floats) -> tuple[Floats, Floats, Floats]:
    """Put back the corners that steps cut off. Return distances, v², and the corners' distances.

    Within a step v² is the lowest of three lines: full power from its start, the limit, and full
    braking to its end.
    """
    acceleration, deceleration = rates(mesh)
    ends: list[float] = squared.tolist()
    steps = range(len(ends) - 1)
    rise = 2 * np.array([acceleration(i, ends[i], ends[i + 1]) for i in steps])
    fall = 2 * np.array([deceleration(i, ends[i + 1], ends[i]) for i in steps])
    start, limit, length_m = squared[:-1], mesh.limit_ms**2, mesh.length_m
    braking_start = squared[1:] + fall * length_m

    meet_m = _ratio(braking_start - start, rise + fall, math.inf)
    power_ends_m = np.minimum(_ratio(limit - start, rise, math.inf), meet_m)
    braking_starts_m = np.maximum(_ratio(braking_start - limit, fall, -math.inf), meet_m)
    corners_m = np.tile(mesh.distance_m[:-1], 2) + np.clip(
        [power_ends_m, braking_starts_m], 0, length_m
    ).reshape(-1)
    distance_m = with_points(mesh.distance_m, corners_m)

    def lines(at_m: Floats) -> Floats:
        i = interval_under(mesh.distance_m, at_m)
        into_m = at_m - mesh.distance_m[i]
        return np.array(
            [start[i] + rise[i] * into_m, limit[i], braking_start[i] - fall[i] * into_m]
        )

    regime = lines((distance_m[:-1] + distance_m[1:]) / 2).argmin(axis=0)
    sharp = np.maximum(lines(distance_m).min(axis=0), 0.0)
    switches_m = [distance_m[1:-1][np.diff(regime) != 0]]
    for top_ms, _ in mesh.train.deceleration_bands_ms2[:-1]:
        # Just above the band, because a step may brake no harder than its slower end allows.
        above = sharp - (1.0005 * top_ms) ** 2
        i = np.flatnonzero((above[:-1] > 0) & (above[1:] <= 0))
        share = above[i] / (above[i] - above[i + 1])
        switches_m.append(distance_m[i] + share * np.diff(distance_m)[i])
    return distance_m, sharp, np.concatenate(switches_m)


def _ratio(top: Floats, bottom: Floats, otherwise: float) -> Floats:
    """Divide where the divisor is positive."""
    return np.divide(top, bottom, out=np.full_like(top, otherwise), where=bottom > 1e-12)
