"""A slow, plain check of a run against the line and the train, with none of Railpace's physics."""

import math
from bisect import bisect_right
from itertools import pairwise

import numpy as np

PIECES = 6


def audit(track, train, leg_run):
    """Return the limits that a leg's run breaks, and the figures that it reports wrongly."""
    leg, faults = leg_run.leg, set()
    sign = math.copysign(1, leg.destination.position_m - leg.origin.position_m)
    starts_m = [section.start_m for section in track.sections]
    inertia_kg = train.mass_kg * train.rotating_mass_factor

    def index_at(distance_m):
        return max(bisect_right(starts_m, leg.origin.position_m + sign * distance_m) - 1, 0)

    def drag_n(section, v):
        curve = train.curve_constant_m / section.curve_radius_m if section.curve_radius_m else 0
        line_n = train.mass_kg * 9.81 * (sign * section.gradient_permille + curve) / 1000
        return (
            line_n + train.davis_a_n + train.davis_b_n_per_ms * v + train.davis_c_n_per_ms2 * v * v
        )

    points = list(zip(leg_run.profile.distance_m, leg_run.profile.speed_ms, strict=True))
    ends = [points[0][0], points[-1][0], points[0][1], points[-1][1]]
    if not np.allclose(ends, [0, leg.length_m, leg.start_speed_ms, leg.end_speed_ms], atol=1e-6):
        faults.add("does not join the two stops at their speeds")

    time_s = energy_j = 0.0
    for (s0, v0), (s1, v1) in pairwise(points):
        a, piece_m = (v1 * v1 - v0 * v0) / (2 * (s1 - s0)), (s1 - s0) / PIECES
        time_s += 2 * (s1 - s0) / (v0 + v1)
        for piece in range(PIECES):
            at_m = s0 + (piece + 0.5) * piece_m
            v = math.sqrt(v0 * v0 + 2 * a * (at_m - s0))
            first, last = sorted([index_at(at_m), index_at(at_m - train.length_m)])
            limits_ms = [s.speed_limit_ms for s in track.sections[first : last + 1]]
            if max(v0, v1) > min(train.max_speed_ms, *limits_ms) + 1e-6:
                faults.add("speed limit")
            section = track.sections[index_at(at_m)]
            force_n = inertia_kg * a + drag_n(section, v)
            regen_n = 0 if section.neutral else min(max(-force_n, 0), _most_n(train.regen, v))
            net_n = (
                max(force_n, 0) / train.efficiency - train.regen_share * train.efficiency * regen_n
            )
            energy_j += net_n * piece_m

        section, v = track.sections[index_at((s0 + s1) / 2)], math.sqrt((v0 * v0 + v1 * v1) / 2)
        force_n, slack_n = inertia_kg * a + drag_n(section, v), 1e-4 * inertia_kg
        traction_n = 0 if section.neutral else _most_n(train.traction, v)
        braking_n = _most_n(train.braking, v)
        # A cap gives way only where the whole opposing force cannot keep it.
        broken = {
            "traction": force_n > traction_n + slack_n,
            "braking": -force_n > braking_n + slack_n,
            "acceleration": a > train.max_acceleration_ms2 + 1e-4 and -force_n < 0.95 * braking_n,
            "deceleration": -a > _band_ms2(train, min(v0, v1)) * 1.001
            and force_n < 0.95 * traction_n - 100 * slack_n,
        }
        faults |= {name for name, is_broken in broken.items() if is_broken}

    energy_kwh = (energy_j + train.auxiliary_w * time_s) / 3.6e6
    if abs(time_s - leg_run.running_time_s) > 1e-6:
        faults.add(f"takes {time_s} s")
    if abs(energy_kwh - leg_run.energy_kwh) > 1e-3 * (leg_run.energy.drawn_kwh + 1):
        faults.add(f"uses {energy_kwh} kWh")
    return sorted(faults)


def _most_n(effort, v):
    by_curve_n = np.interp(v, *zip(*effort.curve_n, strict=True)) if effort.curve_n else math.inf
    return min(by_curve_n, effort.power_w / v)


def _band_ms2(train, v):
    bands = train.deceleration_bands_ms2 or ((0, math.inf),)
    return next((rate for top_ms, rate in bands if v <= top_ms), bands[-1][1])
