"""A step's closed forms against quadrature."""

import numpy as np
import pytest

from railpace.physics.step import Steps
from tests.support.plain import train


@pytest.mark.parametrize("seed", range(40))
def test_a_step_agrees_with_quadrature(seed):
    rng = np.random.default_rng(seed)
    a_n, b, c = 2000, rng.choice([0, 400]), rng.choice([0, 40])
    v0, v1 = rng.permutation([rng.choice([0, rng.uniform(1, 30)]), rng.uniform(1, 30)])
    length_m = rng.uniform(10, 2000)
    rate = (v1**2 - v0**2) / (2 * length_m)
    # Half the cases put the force's root inside the step.
    middle = (v0 + v1) / 2
    balance_n = -(105e3 * rate + a_n + b * middle + c * middle**2)
    line_n = balance_n + 1 if seed % 2 else rng.uniform(-3e4, 3e4)
    vehicle = train(
        rotating_mass_factor=1.05,
        davis_a_n=a_n,
        davis_b_n_per_ms=float(b),
        davis_c_n_per_ms2=float(c),
    )
    step = Steps(vehicle, *(np.array([x], float) for x in (v0, v1, length_m, line_n)))

    time_s = (v1 - v0) / rate
    v = v0 + rate * time_s * (np.arange(200_000) + 0.5) / 200_000
    force_n = 105e3 * rate + line_n + a_n + b * v + c * v * v
    expected = {
        "time_s": time_s,
        "acceleration_ms2": rate,
        "work_j": np.mean(force_n * v) * time_s,
        "traction_work_j": np.mean(np.maximum(force_n, 0) * v) * time_s,
        "average_power_w": np.mean(force_n * v),
    }
    for name, value in expected.items():
        assert getattr(step, name)[0] == pytest.approx(value, rel=1e-6, abs=1e-3), name
    assert step.least_force_n[0] == pytest.approx(force_n.min(), abs=0.5)
    assert step.greatest_force_n[0] == pytest.approx(force_n.max(), abs=0.5)
    assert step.jerk_n[0] == pytest.approx(np.abs(np.diff(force_n)).sum(), abs=1)
