"""The fastest run against closed forms."""

import math

import numpy as np
import pytest

import railpace
from tests.support.plain import line, train


def time_s(track, vehicle, **journey):
    return railpace.fastest(track, vehicle, **journey).running_time_s


def test_accelerate_cruise_and_brake():
    # 20 m/s: 20 s and 200 m up, 40 s and 400 m down.
    assert time_s(line(2000), train()) == pytest.approx(20 + 1400 / 20 + 40, abs=1e-4)


@pytest.mark.parametrize("length_m", [0.05, 10, 500])
def test_a_leg_too_short_to_cruise(length_m):
    peak_ms = math.sqrt(length_m / 1.5)
    assert time_s(line(length_m), train()) == pytest.approx(3 * peak_ms, rel=1e-5)


def test_constant_power_above_the_corner():
    # From 10 to 20 m/s at 10 W/kg: t = Δ(v²)/2p and s = Δ(v³)/3p.
    expected_s = 10 + 15 + (2000 - 50 - 7000 / 30 - 400) / 20 + 40
    assert time_s(line(2000), train(traction_power_kw=1000)) == pytest.approx(expected_s, rel=5e-5)


def test_air_drag():
    # With a = 1 − (v/w)², reaching v takes w·atanh(v/w) over −w²/2·ln(1 − (v/w)²).
    w = 25
    up_s, up_m = w * math.atanh(20 / w), -(w**2) / 2 * math.log(1 - (20 / w) ** 2)
    expected_s = up_s + (2000 - up_m - 400) / 20 + 40
    found_s = time_s(line(2000), train(davis_c_n_per_ms2=1e5 / w**2))
    assert found_s == pytest.approx(expected_s, rel=1e-4)


def test_gradient_and_curve_resist_and_the_gradient_turns_with_the_train():
    track = line(2000, (0, 72, 20, 300))
    for origin, destination, permille in (("A", "Z", 22), ("Z", "A", -18)):
        rate = 1 - 9.81 * permille / 1000
        expected_s = 10 / rate + 2000 / 20 + 20
        found_s = time_s(track, train(), origin=origin, destination=destination)
        assert found_s == pytest.approx(expected_s, abs=1e-4)


@pytest.mark.parametrize(("low", "high"), [(1.0, 0.5), (0.5, 1.0)])
def test_braking_bands(low, high):
    down_s, down_m = 10 / low + 10 / high, 50 / low + 150 / high
    banded = train(max_deceleration_ms2=[[36, low], [72, high]])
    assert time_s(line(2000), banded) == pytest.approx(20 + (1800 - down_m) / 20 + down_s, rel=3e-4)


def test_a_limit_binds_until_the_tail_has_left():
    track = line(3000, (0, 36), (1000, 72))
    lost_s = time_s(track, train(length_m=400)) - time_s(track, train())
    assert lost_s == pytest.approx(400 / 10 - 400 / 20, abs=1e-4)


def test_a_neutral_section_is_coasted():
    track = line(3000, (0, 72), (1000, 72, 10, 0, True), (1500, 72))
    profile = railpace.fastest(track, train()).legs[0].profile
    left_ms = np.interp(1500, profile.distance_m, profile.speed_ms)
    assert left_ms == pytest.approx(math.sqrt(400 - 2 * 0.0981 * 500))


def test_a_stall_is_placed_where_the_momentum_runs_out():
    with pytest.raises(railpace.StallError) as raised:
        time_s(line(5000, (0, 72), (1000, 72, 150)), train())
    error = raised.value
    assert error.position_m == pytest.approx(1000 + 400 / (2 * 0.4715), abs=0.01)
    assert (error.needed_n, error.available_n) == pytest.approx((147_150, 100_000))


def test_a_steep_descent_is_entered_slowly_or_refused():
    weak = train(braking_kn=30)
    gain = 2 * (0.4905 - 0.3)
    profile = (
        railpace.fastest(line(4000, (0, 72), (1500, 72, -50), (2000, 72)), weak).legs[0].profile
    )
    entry_ms = np.interp(1500, profile.distance_m, profile.speed_ms)
    assert entry_ms == pytest.approx(math.sqrt(400 - gain * 500))
    with pytest.raises(railpace.RunawayError):
        time_s(line(4000, (0, 72), (1000, 72, -50), (2500, 72)), weak)


def test_start_and_end_speeds():
    assert time_s(line(2000), train(), start_speed_kmh=72, end_speed_kmh=72) == pytest.approx(100)
    with pytest.raises(railpace.ImpossibleError, match=r'leave "A" at 72.0 km/h.*allow 36.0'):
        time_s(line(100), train(), start_speed_kmh=72)
    with pytest.raises(railpace.ImpossibleError, match=r'reach "Z" at 72.0 km/h.*allow 36.0'):
        time_s(line(50), train(), end_speed_kmh=72)


def test_a_journey_of_years_is_refused():
    with pytest.raises(railpace.InputError, match="more than 400,000 steps"):
        time_s(line(2e7, (0, 0.1)), train())
