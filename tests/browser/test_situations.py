"""Situations that trip up running-time programs, as they show on the page.

The train is ideal: 100 t, no resistance, 1 m/s² both ways, 20 m/s.
"""

import math
import re

import pytest

from tests.support.command_line import IDEAL_TRAIN
from tests.support.page_lines import level_line, line_csv
from tests.support.page_steps import alert, choose, enter, figure, open_train, press, result

G = 9.81


def load(app, line, state="ready", **train):
    app.go("to=Museum&margin=0")
    open_train(app, IDEAL_TRAIN | train)
    app.upload(("line.csv", line), state=state)


def place_and_forces(app):
    found = re.search(r"\((\d+) m\).* needs ([\d.]+) kN and has ([\d.]+) kN", alert(app))
    return tuple(map(float, found.groups()))


def test_an_impossible_time_shows_the_fastest_run_and_how_late_it_is(app):
    load(app, level_line("A", "B"))
    choose(app, "Time allowed", "Running time")
    enter(app, "Time (s)", 110)
    assert "10.0 s late" in app.page.locator(".notices").inner_text()
    assert figure(app, "Running time") == "2:00.0"


def test_stalls_and_runaways_say_where_with_the_force_needed_and_available(app):
    load(app, line_csv((500, "A", 72, 120, 0), (2000, "B")), "error")
    assert place_and_forces(app) == pytest.approx((500, 100 * G * 0.12, 100), abs=0.06)

    climb = line_csv((0, "A", 72, 0, 0), (1000, "", "", 150), (3000, "B"))
    app.upload(("line.csv", climb), state="error")
    stall_m = 1000 + 20**2 / (2 * (G * 0.15 - 1))
    assert place_and_forces(app) == pytest.approx((stall_m, 100 * G * 0.15, 100), abs=0.6)

    neutral = b"position_m,station,neutral\n0,A,0\n900,,1\n1000,B,\n1050,,0\n2000,C,\n"
    app.upload(("line.csv", neutral), state="error")
    assert "neutral section" in alert(app)
    assert place_and_forces(app)[::2] == (1000, 0)

    descent = line_csv((0, "A", 72, 0, 0), (1000, "", "", -80), (3000, "", "", 0), (5000, "B"))
    load(app, descent, "error", braking_kn=50)
    assert place_and_forces(app)[1:] == pytest.approx((100 * G * 0.08, 50), abs=0.06)
    app.go("")


def test_a_short_ramp_is_no_stall_at_a_generous_margin(app):
    load(app, line_csv((0, "A", 72, 0, 0), (1000, "", "", 150), (1200, "", "", 0), (3000, "B")))
    fastest_s = result(app)["running_time_s"]
    enter(app, "Margin (%)", 200)
    assert result(app)["running_time_s"] == pytest.approx(3 * fastest_s, abs=0.05)


def test_a_400_m_train_keeps_a_limit_until_its_tail_has_left(app):
    load(app, line_csv((0, "A", 36, 0, 0), (500, "", 72), (3000, "B")), length_m=400)
    assert figure(app, "Running time") == "3:32.5"  # 10 + 85 + 10 + 87.5 + 20 s.
    press(app, "Reverse")
    assert figure(app, "Running time") == "3:12.5"  # 20 + 107.5 + 10 + 45 + 10 s.


def test_a_leg_of_10_m(app):
    load(app, level_line("A", "B", leg_m=10))
    assert figure(app, "Running time") == f"0:0{2 * math.sqrt(10):.1f}"


def test_two_stations_of_one_name_can_each_be_chosen(app):
    load(app, level_line("Halt", "Halt", "End"))
    choose(app, "From", "Halt #2")
    assert figure(app, "Running time") == "2:00.0"


def test_the_same_origin_and_destination_and_an_unknown_station(app):
    choose(app, "To", "Harbour", state="error")
    assert "two different stations" in alert(app)
    app.go("to=Musuem", state="error")
    assert 'Did you mean "Museum"?' in alert(app)
    app.go("")


def test_a_slip_of_unit_is_warned_of(app):
    open_train(app, IDEAL_TRAIN | {"traction_kn": 10_000})
    assert "daN" in app.page.locator("aside .warning").inner_text()
