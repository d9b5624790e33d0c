"""A run as phases that a driver can follow."""

from itertools import pairwise
from typing import NamedTuple

from railpace.model.run import Phase, Profile, Regime
from railpace.physics.mesh import Mesh
from railpace.physics.regimes import spans

# A step whose force is nearer than this share to one regime's holds no switch.
PURE_SHARE = 0.03


class _Place(NamedTuple):
    distance_m: float
    time_s: float
    speed_ms: float


def phases(mesh: Mesh, profile: Profile) -> tuple[Phase, ...]:
    """Return a phase for each run of steps in one regime."""
    runs = spans(profile.regime)
    places = [
        _point(profile, 0),
        *(_switch(mesh, profile, before, after) for before, after in pairwise(runs)),
        _point(profile, -1),
    ]
    return tuple(
        Phase(
            Regime(profile.regime[first]),
            from_m=mesh.position_m(start.distance_m),
            to_m=mesh.position_m(end.distance_m),
            start_s=start.time_s,
            end_s=end.time_s,
            start_speed_ms=start.speed_ms,
            end_speed_ms=end.speed_ms,
        )
        for (first, _), (start, end) in zip(runs, pairwise(places), strict=True)
    )


def _switch(mesh: Mesh, p: Profile, before: tuple[int, int], after: tuple[int, int]) -> _Place:
    """Place the switch between two runs of steps.

    A step that holds it has a blend of the forces on either side, which tells where in the step.
    """
    first, point, last = before[0], after[0], after[1] - 1
    found, purity = _point(p, point), 1 - PURE_SHARE
    for step in (point - 1, point):
        if not first < step < last or not mesh.powered[step - 1 : step + 2].all():
            continue
        forces_n: list[float] = p.force_n[step - 1 : step + 2].tolist()
        for side, regime in ((0, p.regime[point - 1]), (2, p.regime[point])):
            # The force of a hold follows the gradient, which may change beside this step.
            if regime == Regime.HOLD:
                forces_n[side] += float(
                    mesh.line_force_n[step] - mesh.line_force_n[step - 1 + side]
                )
        old_n, blend_n, new_n = forces_n
        share = (blend_n - new_n) / (old_n - new_n) if old_n != new_n else 0.0
        if max(share, 1 - share) < purity:
            purity = max(share, 1 - share)
            rate_ms2 = p.acceleration_ms2[step] + (old_n - blend_n) / mesh.train.inertia_kg
            found = _within(p, step, share, float(rate_ms2))
    return found


def _within(profile: Profile, step: int, share: float, rate_ms2: float) -> _Place:
    start, end = _point(profile, step), _point(profile, step + 1)
    into_m = share * (end.distance_m - start.distance_m)
    speed_ms = max(start.speed_ms**2 + 2 * rate_ms2 * into_m, 0.0) ** 0.5
    speed_ms = min(speed_ms, float(profile.limit_ms[step]))
    # The step's own pace, so that the phases' times add up to the run's.
    passing_ms = ((1 - share) * start.speed_ms**2 + share * end.speed_ms**2) ** 0.5
    time_s = start.time_s + 2 * into_m / (start.speed_ms + passing_ms)
    return _Place(start.distance_m + into_m, time_s, speed_ms)


def _point(profile: Profile, point: int) -> _Place:
    columns = (profile.distance_m, profile.time_s, profile.speed_ms)
    return _Place(*(float(column[point]) for column in columns))
