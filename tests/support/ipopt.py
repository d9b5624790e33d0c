"""The least-energy problem transcribed for CasADi and IPOPT: the yardstick for speed and energy.

It shares only the section table with Railpace. The unknowns are v², traction and regenerative
braking on each step, scaled to be near 1. Expressions are vectorised over the steps, IPOPT gets
exact sparse derivatives, and it starts from a trapezoid that roughly keeps the time.
"""

from dataclasses import dataclass

import casadi as ca
import numpy as np

from railpace.model.units import KWH
from railpace.physics.mesh import section_meshes

OPTIONS = {
    "print_time": False,
    "ipopt": {"print_level": 0, "sb": "yes", "tol": 1e-6, "mu_strategy": "adaptive"},
}


@dataclass
class Solved:
    energy_kwh: float
    drawn_kwh: float
    converged: bool
    iterations: int


def solve_with_ipopt(track, train, journey, time_s, steps=300):
    """Solve on about `steps` steps in all. A train with several braking bands is not covered."""
    (deceleration_ms2,) = [rate for _, rate in train.deceleration_bands_ms2] or [np.inf]
    legs = journey.legs(track)
    total_m = sum(leg.length_m for leg in legs)
    meshes = [
        _divided(mesh, max(steps * mesh.leg.length_m / total_m, steps / len(legs) / 3))
        for mesh in section_meshes(track, train, legs)
    ]
    length_m = np.concatenate([mesh.length_m for mesh in meshes])
    line_n = np.concatenate([mesh.line_force_n for mesh in meshes])
    powered = np.concatenate([mesh.powered for mesh in meshes])
    mean_ms = total_m / time_s
    low, high, guess = _bounds_and_guess(meshes, mean_ms)
    count, inertia_kg = len(length_m), train.inertia_kg

    scaled, pull, regen = (
        ca.MX.sym(name, size) for name, size in (("x", count + 1), ("f", count), ("r", count))
    )
    squared = scaled * mean_ms**2
    # The offset keeps derivatives finite at rest.
    speed = ca.sqrt(squared + 1e-12)
    rms = ca.sqrt((squared[1:] + squared[:-1]) / 2)
    rate = (squared[1:] - squared[:-1]) / (2 * length_m)
    drag = train.davis_a_n + train.davis_b_n_per_ms * rms + train.davis_c_n_per_ms2 * rms**2
    force = rate + (drag + line_n) / inertia_kg
    rows = [
        (ca.sum1(2 * length_m / (speed[1:] + speed[:-1])) / time_s, 0, 1),
        (pull - regen - force, 0, np.inf),
        (rate, -deceleration_ms2, train.max_acceleration_ms2),
    ]
    for effort, used in ((train.traction, pull), (train.regen, regen), (train.braking, -force)):
        if effort.curve_n:
            rows.append((used - _curve(effort.curve_n, rms) / inertia_kg, -np.inf, 0))
        if effort.power_w < np.inf:
            rows.append((used * rms * inertia_kg / effort.power_w, -np.inf, 1))
    drawn = ca.dot(pull, length_m) / train.efficiency
    net = drawn - train.regen_share * train.efficiency * ca.dot(regen, length_m)

    unknowns = ca.vertcat(scaled, pull, regen)
    problem = {"x": unknowns, "f": net * count / total_m, "g": ca.vertcat(*(r[0] for r in rows))}
    solver = ca.nlpsol("least_energy", "ipopt", problem, OPTIONS)
    most = np.where(powered, 5.0, 0.0)
    found = solver(
        x0=np.concatenate([guess, np.full(2 * count, 0.05)]),
        lbx=np.concatenate([low, np.zeros(2 * count)]),
        ubx=np.concatenate([high, most, most * (train.regen_share > 0)]),
        lbg=np.concatenate([np.full(row.numel(), least) for row, least, _ in rows]),
        ubg=np.concatenate([np.full(row.numel(), top) for row, _, top in rows]),
    )
    energies = ca.Function("energies", [unknowns], [net, drawn])(found["x"])
    net_kwh, drawn_kwh = (
        (float(e) * inertia_kg + train.auxiliary_w * time_s) / KWH for e in energies
    )
    return Solved(net_kwh, drawn_kwh, solver.stats()["success"], solver.stats()["iter_count"])


def _divided(mesh, steps):
    """Cut the sections into steps that shorten towards the stops, where speed changes fastest."""
    even = np.linspace(0, 1, max(round(steps) - len(mesh.length_m) + 2, 12))
    points_m = mesh.leg.length_m * (0.8 * (1 - np.cos(np.pi * even)) / 2 + 0.2 * even)
    apart = np.abs(points_m[:, None] - mesh.distance_m).min(axis=1) > 0.01
    return mesh.at(np.union1d(mesh.distance_m, points_m[apart]))


def _bounds_and_guess(meshes, mean_ms):
    low, high, guess = ([[meshes[0].leg.start_speed_ms ** 2]] for _ in range(3))
    for mesh in meshes:
        end = [mesh.leg.end_speed_ms**2]
        inner_m, ceiling = mesh.distance_m[1:-1], mesh.point_limit_ms[1:-1] ** 2
        ramp = np.minimum(inner_m, mesh.leg.length_m - inner_m)
        low += [np.full(len(inner_m), 1e-4), end]
        high += [ceiling, end]
        guess += [np.minimum.reduce([ramp, 0.95 * ceiling, ramp * 0 + 1.4 * mean_ms**2]), end]
    return (np.concatenate(parts) / mean_ms**2 for parts in (low, high, guess))


def _curve(points, speed):
    """Join the points by straight lines, with corners rounded over 0.02 m/s for Newton's sake."""
    speeds_ms, forces_n = np.transpose(points)
    bends = np.diff(np.concatenate([[0], np.diff(forces_n) / np.diff(speeds_ms), [0]]))
    total = forces_n[0]
    for corner_ms, bend in zip(speeds_ms, bends, strict=True):
        if bend:
            past = speed - corner_ms
            total = total + bend * (past + ca.sqrt(past**2 + 0.02**2)) / 2
    return total
