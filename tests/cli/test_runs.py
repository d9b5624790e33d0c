import json
import math
import re
from pathlib import Path

import pytest

from tests.support.command_line import inputs, railpace

# The ideal train needs 70 s and 120 s for these legs.
LINE = ("0,A,72,0,0,0", "1000,B,,,,,40", "3000,C")


def optimize(*options):
    return railpace("optimize", *inputs(*LINE), *options, "--json").json()


def test_json_is_one_object_with_the_promised_keys_and_nothing_else():
    result = railpace("fastest", *inputs(*LINE), "--from", "C", "--to", "B", "--json")
    run = result.json()
    (leg,) = run["legs"]
    assert result.err == ""
    assert [leg[key] for key in ("from", "to", "from_m", "to_m")] == ["C", "B", 3000, 1000]
    assert (leg["running_time_s"], leg["energy_kwh"]) == (run["running_time_s"], run["energy_kwh"])
    distance_m, speed_kmh = leg["profile"]["distance_m"], leg["profile"]["speed_kmh"]
    assert (distance_m[0], distance_m[-1], speed_kmh[0], speed_kmh[-1]) == (0, 2000, 0, 0)
    assert max(speed_kmh) == pytest.approx(72)
    assert [phase["regime"] for phase in leg["advice"]][::2] == ["power", "brake"]


@pytest.mark.parametrize(
    ("options", "time_s"),
    [
        (["--time", "3:30"], 210),
        (["--margin", "10%"], 209),
        (["--margin", "0"], 190),
        (["--minutes-per-100km", "5"], 199),
        (["--window", "200,220"], 220),
        (["--margin", "10", "--non-stop", "--mode", "fast"], 187),
        (["--margin", "0", "--non-stop", "--start-speed", "72", "--end-speed", "36"], 152.5),
    ],
    ids=str,
)
def test_each_kind_of_target_gives_its_time(options, time_s):
    assert optimize(*options)["running_time_s"] == pytest.approx(time_s, abs=0.05)


def test_a_fixed_leg_leaves_the_rest_of_the_time_to_the_others():
    run = optimize("--time", 220, "--leg-time", "b=1:12")
    assert [leg["running_time_s"] for leg in run["legs"]] == pytest.approx([72, 148], abs=0.05)
    table = railpace("optimize", *inputs(*LINE), "--time", 220, "--leg-time", "B=72").out
    assert re.search(r"A → B .* \*72\.0 ", table)


def test_a_target_that_fixed_legs_leave_unused_is_remarked_on():
    options = "--time", 220, "--leg-time", "B=80", "--leg-time", "C=130", "--json"
    result = railpace("optimize", *inputs(*LINE), *options)
    assert result.json()["running_time_s"] == pytest.approx(210, abs=0.05)
    assert "target is not used" in result.err


def test_the_grid_method_keeps_to_its_grid_and_is_shown_beside_the_fastest_run():
    grid = "--method", "grid", "--step-m", 50, "--step-ms", 0.5
    run = optimize("--to", "B", "--time", 90, *grid)
    assert run["fastest_time_s"] == pytest.approx(70, abs=0.01)
    assert run["legs"][0]["profile"]["distance_m"] == pytest.approx(range(0, 1001, 50))
    assert run["energy_kwh"] > optimize("--to", "B", "--time", run["running_time_s"])["energy_kwh"]
    result = railpace("optimize", *inputs(*LINE), "--time", 220, *grid[2:])
    assert "needs --method grid" in result.refusal(2)


def test_past_the_cheapest_time_a_second_is_said_to_cost_energy():
    line = inputs(*LINE, auxiliary_kw=360)
    out = railpace("optimize", *line, "--to", "B", "--time", 1000).out
    assert re.search(r"Price of a second +-0.100 kWh/s +more time now costs energy", out)


def test_the_timetable_has_clock_times_and_line_figures():
    options = "--departure", "23:59", "--turnaround", "70", "--trainsets", "3"
    out = railpace("fastest", *inputs(*LINE), *options).out
    assert re.search(r"A → B +23:59:00 +24:00:10 +1.00 +70.0 +70.0 +70.0 +40 +51.4 +5.56\n", out)
    assert re.search(r"B → C +24:00:50 +24:02:50 +2.00 +120.0 +120.0 +120.0 +0 +60.0 +5.56\n", out)
    assert re.search(r"Total +23:59:00 +24:02:50 +3.00 +190.0 +190.0 +190.0 +40 +47.0 +11.11", out)
    assert re.search(r"Round trip +10 min .*\nHeadway +4 min +with 3 trainsets", out)


@pytest.mark.parametrize(("headway_s", "trainsets"), [(200, 3), (199, 4)])
def test_a_headway_gives_the_trainsets_that_it_needs(headway_s, trainsets):
    line = optimize("--margin", 0, "--turnaround", 70, "--headway", headway_s)["line"]
    assert (line["round_trip_s"], line["trainsets"]) == pytest.approx((600, trainsets), abs=0.01)


def test_imperial_units_change_the_tables_but_not_the_json():
    out = railpace("fastest", *inputs(*LINE), "--units", "imperial", "--advice").out
    assert "1.86 mi in 2 legs" in out
    assert re.search(r"Power +0.000 +0.124 +0:00.0 +0.0 +44.7\n", out)
    assert optimize("--margin", 5, "--units", "imperial") == optimize("--margin", 5)


def test_the_breakdown_shows_where_the_energy_goes():
    train = {"efficiency": 0.8, "regen_share": 0.5, "regen_kn": 50, "auxiliary_kw": 36}
    out = railpace("fastest", *inputs(*LINE, **train), "--to", "B", "--breakdown").out
    wheel_kwh = 1e5 * 20**2 / 2 / 3.6e6
    for name, energy_kwh in {
        "Electric brake": wheel_kwh / 2,
        "Friction brakes": wheel_kwh / 2,
        "drive losses": wheel_kwh / 0.8 - wheel_kwh,
        "auxiliaries": 0.7,
        "Drawn": wheel_kwh / 0.8 + 0.7,
        "Regenerated": -wheel_kwh / 2 * 0.8 * 0.5,
        "Net energy": wheel_kwh / 0.8 + 0.7 - wheel_kwh / 2 * 0.8 * 0.5,
    }.items():
        assert re.search(rf"{name} +{energy_kwh:.2f} +-?[\d.]+\n", out), name


def test_the_trade_off_follows_its_closed_form():
    options = "--from", "B", "--margin", 10, "--trade-off"
    points = optimize(*options)["trade_off"]
    assert len(points) > 5
    for point in points:
        time_s = point["running_time_s"]
        peak_ms = (time_s - math.sqrt(time_s**2 - 4 * 2000)) / 2
        assert point["energy_kwh"] == pytest.approx(1e5 * peak_ms**2 / 2 / 3.6e6, rel=0.01)
    out = railpace("optimize", *inputs(*LINE), *options).out
    assert re.search(rf"{points[-1]['running_time_s']:.1f} .* {points[-1]['energy_kwh']:.2f} ", out)


def test_an_estimate_counts_one_dwell_a_leg_and_an_option_overrides_the_file():
    own = railpace("estimate", *inputs(*LINE), "--json").json()
    assert [leg["total_time_s"] for leg in own["legs"]] == pytest.approx([110, 120], abs=0.01)
    given = railpace("estimate", *inputs(*LINE), "--dwell", 15, "--json").json()
    assert (given["running_time_s"], given["total_time_s"]) == pytest.approx((190, 220), abs=0.01)
    assert not {"energy_kwh", "profile"} & {*given, *given["legs"][0]}
    none = railpace("estimate", *inputs(*LINE), "--dwell", 0, "--json").json()
    assert none["total_time_s"] == pytest.approx(190, abs=0.01)


def test_an_estimate_reads_as_a_table_with_line_figures():
    out = railpace("estimate", *inputs(*LINE), "--dwell", 15, "--trainsets", 2).out
    assert re.search(r"A → B +1.00 +72.0 +20.0 +30.0 +20.0 +70.0 +15.0 +1:25.0 +42.4\n", out)
    assert re.search(r"Headway +9 min +with 2 trainsets", out)  # ⌈2 (220 s + 300 s) / 2⌉


def test_a_saved_scenario_and_its_link_give_the_same_result_without_the_files():
    options = "--window", "200,230", "--leg-time", "B=80", "--dwell", 25, "--start-speed", 12.3
    first = optimize(*options, "--save-scenario", "s.json", "--link", "https://railpace.test/x/")
    link = first.pop("link")
    Path("line.csv").unlink()
    Path("train.json").unlink()
    assert link.startswith("https://railpace.test/x/#scenario=")
    for scenario in ("s.json", link, link.partition("#")[2]):
        assert railpace("run", scenario, "--json").json() == first


def test_options_take_the_place_of_a_scenario_s_own_values():
    optimize("--margin", 10, "--headway", 100, "--save-scenario", "s.json")
    options = "--from", "B", "--time", 150, "--trainsets", 9, "--save-scenario", "s.json"
    run = railpace("run", "s.json", *options, "--train", "metro", "--json").json()
    assert run["running_time_s"] == pytest.approx(150, abs=0.05)
    assert (len(run["legs"]), run["line"]["trainsets"]) == (1, 9)
    assert json.loads(Path("s.json").read_text())["train"]["name"] == run["train"] != ""


def test_an_example_brings_its_train_and_makes_a_short_link():
    out = railpace("optimize", "example:metro", "--to", "museum", "--time", 100, "--link").out
    assert out.endswith("\n#example=metro&train=metro&to=Museum&time=100\n")


def test_a_scenario_s_train_is_checked_for_slips_too():
    railpace("fastest", *inputs(*LINE, traction_kn=10_000), "--save-scenario", "s.json")
    assert "daN" in railpace("run", "s.json").err


@pytest.mark.parametrize("window", ["100,130", "0,5000"])
def test_a_window_finds_the_time_at_which_auxiliaries_and_traction_balance(window):
    # The least of mv²/2 + P(v/a + L/v) is at 10 m/s, and so 110 s, when P is 1000/9 kW.
    line = inputs(*LINE, auxiliary_kw=1000 / 9)
    run = railpace("optimize", *line, "--to", "B", "--window", window, "--json").json()
    assert run["running_time_s"] == pytest.approx(110, abs=1)
    assert run["energy_kwh"] == pytest.approx((5000 + 110 * 1000 / 9) / 3600, rel=1e-3)
