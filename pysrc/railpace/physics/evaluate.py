"""From speeds at positions to times, forces, energies and advice. Every method ends here."""

import numpy as np

from railpace.model.arrays import Floats
from railpace.model.run import Energy, LegRun, Phase, Profile, Regime
from railpace.model.units import KWH
from railpace.physics.forces import effort_n, resistance_n, weight_share_n
from railpace.physics.mesh import Mesh
from railpace.physics.regimes import spans, step_regimes
from railpace.physics.step import Steps

# Where along a step the regenerative brake is held against its limit.
_SAMPLES = (np.arange(4)[:, None] + 0.5) / 4


def steps_on(mesh: Mesh, speed_ms: Floats) -> Steps:
    """Return the steps of a run that has these speeds at the mesh's points."""
    return Steps(mesh.train, speed_ms[:-1], speed_ms[1:], mesh.length_m, mesh.line_force_n)


def evaluate(mesh: Mesh, speed_ms: Floats) -> LegRun:
    """Return the run that has these speeds at the mesh's points."""
    train, leg, length_m = mesh.train, mesh.leg, mesh.length_m
    steps = steps_on(mesh, speed_ms)
    # Coasting at constant acceleration shows a trace of traction, which a neutral section lacks.
    traction_j = np.where(mesh.powered, steps.traction_work_j, 0.0)
    braking_j = traction_j - steps.work_j
    electric_j = _electric_brake_j(mesh, steps, braking_j)
    supply_j = traction_j / train.efficiency
    regenerated_j = train.regen_share * train.efficiency * electric_j
    auxiliary_j = train.auxiliary_w * steps.time_s

    energy = Energy(
        traction_kwh=_total_kwh(traction_j),
        supply_kwh=_total_kwh(supply_j),
        regenerated_kwh=_total_kwh(regenerated_j),
        auxiliary_kwh=_total_kwh(auxiliary_j),
        electric_brake_kwh=_total_kwh(electric_j),
        friction_brake_kwh=_total_kwh(braking_j - electric_j),
        resistance_kwh=_total_kwh(steps.mean_resistance_n * length_m),
        curves_kwh=_total_kwh(weight_share_n(train, mesh.curve_permille) * length_m),
        height_kwh=_total_kwh(weight_share_n(train, mesh.gradient_permille) * length_m),
        kinetic_kwh=train.inertia_kg * float(speed_ms[-1] ** 2 - speed_ms[0] ** 2) / 2 / KWH,
    )
    profile = Profile(
        distance_m=mesh.distance_m,
        position_m=leg.origin.position_m + leg.direction * mesh.distance_m,
        speed_ms=speed_ms,
        time_s=_running_total(steps.time_s),
        height_m=_running_total(mesh.gradient_permille / 1000 * length_m),
        net_energy_j=_running_total(supply_j - regenerated_j + auxiliary_j),
        acceleration_ms2=steps.acceleration_ms2,
        force_n=steps.mean_force_n,
        power_w=steps.average_power_w,
        limit_ms=mesh.limit_ms,
        regime=step_regimes(mesh, steps),
    )
    return LegRun(leg, profile, energy, _phases(profile))


def _electric_brake_j(mesh: Mesh, steps: Steps, braking_j: Floats) -> Floats:
    """Return the braking work that lies within the regenerative force and power."""
    train = mesh.train
    if train.regen_share == 0:
        return np.zeros_like(braking_j)
    speed_ms = np.sqrt(steps.start_ms**2 + _SAMPLES * (steps.end_ms**2 - steps.start_ms**2))
    force_n = steps.mean_force_n - steps.mean_resistance_n + resistance_n(train, speed_ms)
    friction_n = np.maximum(-force_n - effort_n(train.regen, speed_ms), 0.0).mean(axis=0)
    return np.where(mesh.powered, np.maximum(braking_j - friction_n * mesh.length_m, 0.0), 0.0)


def _phases(profile: Profile) -> tuple[Phase, ...]:
    return tuple(
        Phase(
            Regime(profile.regime[first]),
            from_m=float(profile.position_m[first]),
            to_m=float(profile.position_m[after]),
            start_s=float(profile.time_s[first]),
            end_s=float(profile.time_s[after]),
            start_speed_ms=float(profile.speed_ms[first]),
            end_speed_ms=float(profile.speed_ms[after]),
        )
        for first, after in spans(profile.regime)
    )


def _total_kwh(energy_j: Floats) -> float:
    return float(energy_j.sum()) / KWH


def _running_total(values: Floats) -> Floats:
    return np.append(0.0, np.cumsum(values))
