"""Situations that trip up running-time programs, each against a closed form or a replay.

Unless a test says otherwise the train is ideal: 100 t, no resistance, 1 m/s² both ways, 20 m/s.
"""

import json
import math
import re
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

from tests.support.command_line import IDEAL_TRAIN, inputs, railpace
from tests.support.replay import replay_faults

G = 9.81
LEVEL = ("0,A,72,0,0", "2000,B")
RAMP = ("0,A,72,0,0", "1000,,,150", "1200,,,0", "3000,B")
DESCENT = ("0,A,72,0,0", "1000,,,-80", "1500,,,0", "3000,B")
WEAK_BRAKES = {"braking_kn": 50}
STOP_IN_NEUTRAL = ("0,A,72,0,0,0", "900,,,,,1", "1000,B", "1050,,,,,0", "2000,C")
ROLL_OUT_OF_NEUTRAL = ("0,A,72,-20,0,1", "100,,,0,,0", "2000,B")
NEUTRAL_CLIMB = ("0,A,72,0,0,0", "1000,,,20,,1", "1300,,,0,,0", "3000,B")
LEAVING_A_LIMIT = ("0,A,36,0,0", "500,,72", "3000,B")
TINY_LIMIT = ("0,A,72,0,0", "1000,,18", "1000.4,,72", "2000,B")
TINY_LEG = ("0,A,72,0,0", "10,B")
STATION_ON_A_CHANGE = ("0,A,36,0,0", "1000,B,72", "2000,C")


def fastest(*args):
    return railpace("fastest", *args, "--json").json()


def optimize(*args):
    return railpace("optimize", *args, "--json").json()


def speed_ms(result, distance_m):
    profile = result["legs"][0]["profile"]
    squares = np.square(profile["speed_kmh"])
    return math.sqrt(np.interp(distance_m, profile["distance_m"], squares)) / 3.6


def time_through_s(*points):
    """Return the time through (m, m/s) points with constant acceleration between them."""
    return sum(2 * (s1 - s0) / (v0 + v1) for (s0, v0), (s1, v1) in pairwise(points))


def place_and_forces(result):
    reason = result.refusal(3)
    found = re.search(r"\((-?\d+) m\).* needs ([\d.]+) kN and has ([\d.]+) kN", reason)
    return tuple(map(float, found.groups()))


BOTH = pytest.mark.parametrize("command", [["fastest"], ["optimize", "--margin", 20]], ids=str)


def test_a_level_leg_takes_its_textbook_time_and_energy():
    run = fastest(*inputs(*LEVEL))
    assert run["running_time_s"] == pytest.approx(120, abs=1e-3)
    assert run["energy_kwh"] == pytest.approx(1e5 * 20**2 / 2 / 3.6e6, rel=1e-5)


@pytest.mark.parametrize("time_s", [125, 200, 360])
def test_without_resistance_the_least_energy_is_that_of_the_lowest_peak_speed(time_s):
    peak_ms = (time_s - math.sqrt(time_s**2 - 4 * 2000)) / 2  # From T = v/a + L/v.
    run = optimize(*inputs(*LEVEL), "--time", time_s)
    assert run["running_time_s"] == pytest.approx(time_s, abs=0.05)
    assert run["energy_kwh"] == pytest.approx(1e5 * peak_ms**2 / 2 / 3.6e6, rel=2e-3)
    price_kwh_per_s = 1e5 * peak_ms / (2000 / peak_ms**2 - 1) / 3.6e6
    assert run["price_kwh_per_s"] == pytest.approx(price_kwh_per_s, rel=0.02)


def test_a_time_below_the_fastest_run_says_how_late_the_train_would_be():
    reason = railpace("optimize", *inputs(*LEVEL), "--time", 110, "--json").refusal(3)
    assert "120.00 s" in reason
    assert "10.00 s late" in reason


@BOTH
def test_a_train_that_cannot_start(command):
    result = railpace(*command, *inputs("500,A,72,120,0", "2000,B"))
    assert place_and_forces(result) == pytest.approx((500, 100 * G * 0.120, 100), abs=0.06)


@BOTH
def test_a_train_that_cannot_climb_stalls_where_its_momentum_runs_out(command):
    result = railpace(*command, *inputs("0,A,72,0,0", "1000,,,150", "2000,,,0", "3000,B"))
    place_m, needed_kn, available_kn = place_and_forces(result)
    assert place_m == pytest.approx(1000 + 20**2 / (2 * (G * 0.150 - 1)), abs=1)
    assert (needed_kn, available_kn) == pytest.approx((100 * G * 0.150, 100), abs=0.06)


def test_a_short_ramp_is_rushed_on_momentum():
    top_ms = math.sqrt(20**2 - 2 * (G * 0.150 - 1) * 200)
    recovered_m = 1200 + (20**2 - top_ms**2) / 2
    points = (0, 0), (200, 20), (1000, 20), (1200, top_ms), (recovered_m, 20), (2800, 20), (3000, 0)
    assert fastest(*inputs(*RAMP))["running_time_s"] == pytest.approx(
        time_through_s(*points), abs=0.01
    )


def test_a_short_ramp_is_no_stall_at_a_generous_margin():
    run = optimize(*inputs(*RAMP), "--margin", 200)
    assert run["running_time_s"] == pytest.approx(3 * run["fastest_time_s"], abs=0.05)
    assert speed_ms(run, 1000) >= math.sqrt(2 * (G * 0.150 - 1) * 200) - 1e-3
    assert run["energy_kwh"] >= 1e5 * G * 30 / 3.6e6


def test_a_descent_too_steep_for_the_brakes_is_entered_slowly():
    entry_ms = math.sqrt(20**2 - 2 * (G * 0.080 - 0.5) * 500)
    brake_m = 1000 - (20**2 - entry_ms**2) / (2 * 0.5)
    points = (0, 0), (200, 20), (brake_m, 20), (1000, entry_ms), (1500, 20), (2600, 20), (3000, 0)
    run = fastest(*inputs(*DESCENT, **WEAK_BRAKES))
    assert speed_ms(run, 1000) == pytest.approx(entry_ms, abs=1e-3)
    assert run["running_time_s"] == pytest.approx(time_through_s(*points), abs=0.01)


@BOTH
def test_a_descent_that_no_entry_speed_makes_safe_is_refused(command):
    line = inputs("0,A,72,0,0", "1000,,,-80", "3000,,,0", "5000,B", **WEAK_BRAKES)
    place_m, needed_kn, available_kn = place_and_forces(railpace(*command, *line))
    assert 1000 <= place_m <= 3000
    assert (needed_kn, available_kn) == pytest.approx((100 * G * 0.080, 50), abs=0.06)


@BOTH
def test_a_train_cannot_leave_a_stop_inside_a_level_neutral_section(command):
    result = railpace(*command, *inputs(*STOP_IN_NEUTRAL, davis_a_n=2000))
    assert place_and_forces(result) == (1000, 2, 0)
    assert "neutral section" in result.err


def test_a_train_can_end_in_a_neutral_section_or_pass_the_stop_there():
    assert fastest(*inputs(*STOP_IN_NEUTRAL), "--to", "B")["running_time_s"] == pytest.approx(
        70, abs=0.01
    )
    assert fastest(*inputs(*STOP_IN_NEUTRAL), "--non-stop")["running_time_s"] == pytest.approx(
        120, abs=0.01
    )


def test_nothing_is_regenerated_while_stopping_in_a_neutral_section():
    run = fastest(*inputs(*STOP_IN_NEUTRAL, regen_share=1), "--to", "B")
    assert run["energy_kwh"] == pytest.approx(1e5 * (200 - 100) / 3.6e6, rel=1e-4)


def test_a_train_rolls_out_of_a_neutral_section_that_slopes_down():
    exit_ms = math.sqrt(2 * G * 0.020 * 100)
    points = (0, 0), (100, exit_ms), (100 + (20**2 - exit_ms**2) / 2, 20), (1800, 20), (2000, 0)
    run = fastest(*inputs(*ROLL_OUT_OF_NEUTRAL))
    assert run["running_time_s"] == pytest.approx(time_through_s(*points), abs=0.01)


def test_a_neutral_section_on_a_climb_is_coasted_through():
    run = fastest(*inputs(*NEUTRAL_CLIMB))
    assert speed_ms(run, 1300) == pytest.approx(math.sqrt(20**2 - 2 * G * 0.020 * 300), abs=1e-3)


@BOTH
def test_a_neutral_section_too_long_for_its_climb_is_a_stall(command):
    result = railpace(*command, *inputs("0,A,72,0,0,0", "1000,,,20,,1", "2500,,,0,,0", "3000,B"))
    place_m, needed_kn, available_kn = place_and_forces(result)
    assert place_m == pytest.approx(1000 + 20**2 / (2 * G * 0.020), abs=1)
    assert (needed_kn, available_kn) == pytest.approx((100 * G * 0.020, 0), abs=0.06)


def test_a_400_m_train_keeps_a_limit_until_its_tail_has_left():
    line = inputs(*LEAVING_A_LIMIT, length_m=400)
    out = (0, 0), (50, 10), (900, 10), (1050, 20), (2800, 20), (3000, 0)
    back = (0, 0), (200, 20), (2350, 20), (2500, 10), (2950, 10), (3000, 0)
    assert fastest(*line)["running_time_s"] == pytest.approx(time_through_s(*out), abs=0.01)
    run = fastest(*line, "--from", "B", "--to", "A")
    assert run["running_time_s"] == pytest.approx(time_through_s(*back), abs=0.01)


def test_a_limit_shorter_than_any_step_is_kept():
    line = inputs(*TINY_LIMIT)
    points = (0, 0), (200, 20), (812.5, 20), (1000, 5), (1000.4, 5), (1187.9, 20), (1800, 20)
    assert fastest(*line)["running_time_s"] == pytest.approx(
        time_through_s(*points, (2000, 0)), abs=0.01
    )
    assert speed_ms(optimize(*line, "--margin", 10, "--mode", "fast"), 1000.2) <= 5 + 1e-6


def test_a_leg_of_10_m():
    line = inputs(*TINY_LEG)
    assert fastest(*line)["running_time_s"] == pytest.approx(2 * math.sqrt(10), abs=1e-3)
    # At 7 s, T = v/a + L/v gives a peak of 2 m/s.
    assert optimize(*line, "--time", 7)["energy_kwh"] == pytest.approx(
        1e5 * 2**2 / 2 / 3.6e6, rel=2e-3
    )
    estimate = railpace("estimate", *line, "--json").json()
    assert estimate["running_time_s"] == pytest.approx(2 * math.sqrt(10), abs=1e-3)


def test_a_station_exactly_on_a_change_of_limit_gives_each_leg_its_own():
    line = inputs(*STATION_ON_A_CHANGE)
    out, back = fastest(*line), fastest(*line, "--from", "C", "--to", "A")
    assert [leg["running_time_s"] for leg in out["legs"]] == pytest.approx([110, 70], abs=0.01)
    assert [leg["running_time_s"] for leg in back["legs"]] == pytest.approx([70, 110], abs=0.01)


@pytest.mark.parametrize("beyond_m", [1e-9, 0.04])
def test_a_station_a_rounding_error_past_the_end_of_the_line(beyond_m):
    Path("limits.csv").write_text("start (m),end (m),speed limit (km/h)\n0,2000,72\n")
    Path("stations.csv").write_text(f"station,position (m)\nA,0\nB,{2000 + beyond_m!r}\n")
    run = fastest("limits.csv", "stations.csv", *inputs(*LEVEL)[1:])
    assert run["running_time_s"] == pytest.approx(120 + beyond_m / 20, abs=1e-3)


@pytest.mark.parametrize("margin", [0, 15])
def test_a_reversed_journey_equals_the_mirrored_line(margin):
    train = {"length_m": 180, "davis_a_n": 1500, "davis_c_n_per_ms2": 6, "regen_share": 0.6}
    line = ["0,A,40,5,0,0", "300,,72,-12,400", "1100,B,60,18,0", "1700,,,,,1", "1800,,72,0,0,0"]
    reverse = optimize(
        *inputs(*line, "2600,C", **train), "--from", "C", "--to", "A", "--margin", margin
    )
    line = ["0,C,72,0,0,0", "800,,60,-18,0,1", "900,,,,,0", "1500,B,72,12,400", "2300,,40,-5,0"]
    mirror = optimize(*inputs(*line, "2600,A", **train), "--margin", margin)
    assert [(leg["from_m"], leg["to_m"]) for leg in reverse["legs"]] == [(2600, 1100), (1100, 0)]
    for key in ("running_time_s", "energy_kwh"):
        expected = [leg[key] for leg in mirror["legs"]]
        assert [leg[key] for leg in reverse["legs"]] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    "command", [["fastest"], ["estimate"], ["optimize", "--time", 99]], ids=str
)
@pytest.mark.parametrize(
    ("ends", "message"),
    [
        (["--from", "Museum", "--to", "museum"], 'starts and ends at "Museum"'),
        (["--to", "Musuem"], 'no station "Musuem". Did you mean "Museum"?'),
        (["--to", "Park"], 'Choose "Park #1" (at 1000 m) or "Park #2" (at 3000 m)'),
    ],
    ids=["same", "unknown", "two of one name"],
)
def test_stations_that_make_no_journey(command, ends, message):
    line = inputs("0,Museum,72,0,0", "1000,Park", "3000,Park")
    assert message in railpace(*command, *line, *ends).refusal(2)


def test_two_stations_of_one_name_can_be_told_apart():
    line = inputs("0,Museum,72,0,0", "1000,Park", "3000,Park")
    assert len(fastest(*line)["legs"]) == 2
    run = fastest(*line, "--from", "Park #2", "--to", "Park #1")
    assert (run["legs"][0]["from_m"], run["running_time_s"]) == pytest.approx((3000, 120), abs=0.01)


@pytest.mark.parametrize(
    ("slip", "warning"),
    [({"mass_t": 100_000}, "mass_t .* kg"), ({"traction_kn": 10_000}, "traction_kn .* daN")],
    ids=["kg as tonnes", "daN as kN"],
)
def test_a_slip_of_unit_in_the_train_gets_a_warning(slip, warning):
    assert railpace("fastest", *inputs(*LEVEL)).err == ""
    result = railpace("fastest", *inputs(*LEVEL, **slip), "--json")
    assert result.json()["legs"]
    assert re.search(f"Warning: .*{warning}", result.err)


@pytest.mark.parametrize("value", [0, -1, math.inf, math.nan])
@pytest.mark.parametrize(
    "key",
    [
        *("mass_t", "max_speed_kmh", "traction_kn", "traction_power_kw", "braking_kn"),
        *("max_acceleration_ms2", "max_deceleration_ms2", "efficiency", "rotating_mass_factor"),
    ],
)
def test_an_impossible_figure_in_the_train_is_named(key, value):
    line = inputs(*LEVEL)
    Path("train.json").write_text(json.dumps(IDEAL_TRAIN | {key: value}))
    reason = railpace("fastest", *line).refusal(2)
    assert key in reason
    assert "train.json" in reason


@pytest.mark.parametrize("cell", ["0", "-72", "nan"])
def test_an_impossible_limit_is_placed(cell):
    reason = railpace("fastest", *inputs("0,A,72,0,0", f"900,,{cell}", "2000,B")).refusal(2)
    assert re.search("line.csv.*row 3", reason)


@pytest.mark.parametrize("margin", [0, 10, 200])
@pytest.mark.parametrize(
    ("rows", "train"),
    [
        pytest.param(RAMP, {}, id="ramp"),
        pytest.param(DESCENT, WEAK_BRAKES, id="descent"),
        pytest.param(STOP_IN_NEUTRAL[:3], {"regen_share": 0.8}, id="stop in neutral"),
        pytest.param(ROLL_OUT_OF_NEUTRAL, {}, id="roll out of neutral"),
        pytest.param(NEUTRAL_CLIMB, {}, id="neutral climb"),
        pytest.param(LEAVING_A_LIMIT, {"length_m": 400}, id="long train"),
        pytest.param(TINY_LIMIT, {}, id="tiny limit"),
        pytest.param(TINY_LEG, {}, id="tiny leg"),
        pytest.param(STATION_ON_A_CHANGE, {"length_m": 400}, id="station on a change"),
    ],
)
def test_each_situation_is_on_time_and_passes_a_replay(shared, rows, train, margin):
    line = inputs(*rows, davis_a_n=1500, davis_c_n_per_ms2=5, **train)
    run = optimize(*line, "--margin", margin)
    assert run["running_time_s"] == pytest.approx(
        run["fastest_time_s"] * (1 + margin / 100), abs=0.05
    )
    assert run["energy_kwh"] <= run["fastest_energy_kwh"] + 1e-9
    assert replay_faults(shared, Path("line.csv"), Path("train.json"), run) == []
