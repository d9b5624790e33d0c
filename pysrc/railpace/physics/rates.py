"""The most that a train can accelerate and brake on each step of a mesh.

These take plain floats: a pass along the line goes one step at a time, where numpy is slow.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from itertools import pairwise

from railpace.model.train import Effort
from railpace.physics.forces import CRAWL_MS
from railpace.physics.mesh import Mesh

# From a step's index and the squares of the speeds at its ends, to m/s².
Rate = Callable[[int, float, float], float]


def rates(mesh: Mesh) -> tuple[Rate, Rate]:
    """Return the greatest acceleration and the greatest deceleration, at a step's rms speed.

    Acceleration takes the start's speed first, and deceleration the end's. A cap gives way where
    the gradient breaks it whatever the driver does.
    """
    train = mesh.train
    traction = _per_inertia(train.traction, train.inertia_kg)
    braking = _per_inertia(train.braking, train.inertia_kg)
    steady: list[float] = ((mesh.line_force_n + train.davis_a_n) / train.inertia_kg).tolist()
    b = train.davis_b_n_per_ms / train.inertia_kg
    c = train.davis_c_n_per_ms2 / train.inertia_kg
    powered: list[bool] = mesh.powered.tolist()
    most_ms2 = train.max_acceleration_ms2
    tops_ms = [top_ms for top_ms, _ in train.deceleration_bands_ms2[:-1]]
    bands_ms2 = [rate_ms2 for _, rate_ms2 in train.deceleration_bands_ms2] or [math.inf]

    def acceleration(step: int, start: float, end: float) -> float:
        v = math.sqrt((start + end) / 2) + CRAWL_MS
        drag = steady[step] + (b + c * v) * v
        rate = traction(v) - drag if powered[step] else -drag
        return rate if rate <= most_ms2 else max(most_ms2, -drag - braking(v))

    def deceleration(step: int, end: float, start: float) -> float:
        v = math.sqrt((start + end) / 2) + CRAWL_MS
        drag = steady[step] + (b + c * v) * v
        cap = bands_ms2[bisect_left(tops_ms, v)]
        if tops_ms:
            cap = min(cap, bands_ms2[bisect_left(tops_ms, math.sqrt(end))])
        rate = braking(v) + drag
        if rate <= cap:
            return rate
        return cap if drag <= cap else max(cap, drag - traction(v) * powered[step])

    return acceleration, deceleration


def _per_inertia(effort: Effort, inertia_kg: float) -> Callable[[float], float]:
    curve = [(v, force_n / inertia_kg) for v, force_n in effort.curve_n] or [(0.0, math.inf)]
    speeds_ms = [v for v, _ in curve]
    slopes = [0.0, *((f1 - f0) / (v1 - v0) for (v0, f0), (v1, f1) in pairwise(curve)), 0.0]
    at_rest = [f - slope * v for (v, f), slope in zip([curve[0], *curve], slopes, strict=True)]
    power = effort.power_w / inertia_kg

    def at(v: float) -> float:
        piece = bisect_left(speeds_ms, v)
        force = at_rest[piece] + slopes[piece] * v
        return force if force * v <= power else power / v

    return at
