import re

import numpy as np
import pytest

import railpace
from railpace.model.presets import PRESETS
from tests.support.plain import line, train
from tests.support.random_lines import random_train


def letters(run):
    return "".join(phase.regime.name[0] for phase in run.legs[0].phases)


def test_energy_goes_where_a_hand_calculation_puts_it():
    vehicle = train(davis_a_n=2000, efficiency=0.8, regen_share=0.5, regen_kn=30, auxiliary_kw=36)
    run = railpace.fastest(line(2000, (0, 72, 10, 600)), vehicle)
    steady_n = 2000 + 9810 + 981
    traction_j = 20e6 + steady_n * 1600
    expected_j = {
        "traction": traction_j,
        "supply": traction_j / 0.8,
        "electric_brake": 30e3 * 400,
        "friction_brake": (50e3 - steady_n - 30e3) * 400,
        "regenerated": 0.4 * 30e3 * 400,
        "resistance": 2000 * 2000,
        "height": 9810 * 2000,
        "curves": 981 * 2000,
        "auxiliary": 36e3 * run.running_time_s,
    }
    for part, value_j in expected_j.items():
        assert getattr(run.energy, f"{part}_kwh") * 3.6e6 == pytest.approx(value_j, rel=1e-5), part
    assert run.energy.net_kwh == pytest.approx(run.energy_kwh)
    assert run.peak_power_kw == pytest.approx(100 * 20, rel=0.02)


def test_advice_gives_the_lines_own_posts_in_the_direction_of_travel():
    run = railpace.fastest(
        line(2000), train(davis_a_n=1000, traction_kn=101), origin="Z", destination="A"
    )
    assert letters(run) == "PHB"
    table = [(p.from_m, p.to_m, p.end_s, p.end_speed_ms) for p in run.legs[0].phases]
    expected = [(2000, 1800, 20, 20), (1800, 400, 90, 20), (400, 0, 130, 0)]
    assert np.array(table) == pytest.approx(np.array(expected), abs=0.01)


@pytest.mark.parametrize("seed", range(60))
def test_a_level_leg_is_power_hold_coast_brake_and_nothing_more(seed):
    rng = np.random.default_rng(seed)
    vehicle = random_train(rng) if seed % 2 else railpace.preset(rng.choice(list(PRESETS)))
    run = railpace.optimize(
        line(10 ** rng.uniform(1, 4.7), (0, float(rng.choice([40, 80, 160, 300])))),
        vehicle,
        margin_percent=rng.choice([0, 1, 5, 10, 20, 50, 200]),
        mode=rng.choice(["fast", "balanced", "accurate"]),
    )
    assert re.fullmatch("PH?C?[RB]{0,2}" if vehicle.regen_share else "PH?C?B?", letters(run))


def test_a_slow_descent_is_one_steady_hold():
    run = railpace.optimize(line(5000, (0, 80, -25)), railpace.preset("metro"), margin_percent=200)
    assert letters(run) == "CHB"


def test_advice_never_pulls_through_a_neutral_section():
    track = line(
        4000, (0, 72), (100, 72, 0, 0, True), (105, 72), (2000, 72, 0, 0, True), (2020, 72)
    )
    leg = railpace.fastest(track, railpace.preset("intercity")).legs[0]
    coasts = [(p.from_m, p.to_m) for p in leg.phases if p.regime == railpace.Regime.COAST]
    assert coasts == [(100, 105), (2000, 2020)]


@pytest.mark.parametrize("mode", ["fast", "balanced"])
@pytest.mark.parametrize("time_s", [140, 147, 163, 190])
def test_a_driver_who_follows_the_advice_arrives_on_time(mode, time_s):
    # Against a steady 2 kN, power gains 0.98 m/s² and coasting loses 0.02 m/s².
    run = railpace.optimize(line(2000), train(davis_a_n=2000), time_s=time_s, mode=mode)
    assert letters(run) == "PCB"
    power, coast, _ = run.legs[0].phases
    peak_ms = (2 * 0.98 * power.to_m) ** 0.5
    braking_ms = (peak_ms**2 - 2 * 0.02 * (coast.to_m - coast.from_m)) ** 0.5
    assert (power.end_speed_ms, coast.end_speed_ms) == pytest.approx(
        (peak_ms, braking_ms), abs=0.04
    )
    assert coast.to_m + braking_ms**2 == pytest.approx(2000, abs=1.5)
    driven_s = peak_ms / 0.98 + (peak_ms - braking_ms) / 0.02 + braking_ms / 0.5
    assert driven_s == pytest.approx(time_s, abs=0.3)
