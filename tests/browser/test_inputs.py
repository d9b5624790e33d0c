"""Getting a line and a train into the page, and what happens when they are bad."""

import pytest

from tests.support.command_line import IDEAL_TRAIN, railpace
from tests.support.line_files import workbook_source
from tests.support.page_lines import hilly_line, level_line, line_csv
from tests.support.page_steps import (
    alert,
    assert_same_run,
    choose,
    enter,
    field,
    figure,
    open_train,
    press,
    result,
    rows,
    unfold,
)

TABLES = {
    "stations": [["Station", "Position (m)"], ["Ash", 0], ["Elm", 1500], ["Oak", 2600]],
    "limits": [["Start (m)", "Speed limit (km/h)", "End (m)"], [0, 60, 900], [900, 80, 2600]],
    "gradients": [["Start (m)", "Gradient (‰)", "End (m)"], [0, 8, 1200], [1200, -5, 2600]],
    "curves": [["Start (m)", "Radius (m)", "End (m)"], [300, 450, 700]],
}
TABLES_AS_ONE = line_csv(
    (0, "Ash", 60, 8, 0),
    (300, "", "", "", 450),
    (700, "", "", "", 0),
    (900, "", 80),
    (1200, "", "", -5),
    (1500, "Elm"),
    (2600, "Oak"),
)


@pytest.fixture
def optimize(tmp_path):
    def optimize(line, *options):
        (tmp_path / "line.csv").write_bytes(line)
        return railpace("optimize", tmp_path / "line.csv", *options, "--json").json()

    return optimize


def test_an_uploaded_line_at_a_new_time_gives_the_command_lines_json(app, optimize):
    line = hilly_line(6000, legs=3, section_m=200)
    app.upload(("line.csv", line))
    choose(app, "Time allowed", "Running time")
    enter(app, "Time (s)", 450)
    assert figure(app, "Running time") == "7:30.0"
    assert_same_run(result(app), optimize(line, "--train", "metro", "--time", 450))


def test_a_workbook_gives_the_same_run_as_its_csv_and_says_how_it_was_read(app, optimize):
    app.upload(("line.xlsx", workbook_source(TABLES).data))
    assert_same_run(result(app), optimize(TABLES_AS_ONE, "--train", "metro", "--margin", 10))
    unfold(app, "How it was read")
    assert "Gradient (‰)" in app.page.locator(".report").inner_text()


def test_four_csvs_at_once_make_one_line(app, optimize):
    texts = {name: "\n".join(",".join(map(str, row)) for row in t) for name, t in TABLES.items()}
    app.upload(*((f"{name}.csv", text.encode()) for name, text in texts.items()))
    assert_same_run(result(app), optimize(TABLES_AS_ONE, "--train", "metro", "--margin", 10))


def test_the_template_can_be_dropped_on_the_page(app):
    unfold(app, "Paste cells, or start from a template")
    name, data = app.download("Template")
    dragged = app.page.evaluate_handle(
        """([name, bytes]) => {
            const dragged = new DataTransfer();
            dragged.items.add(new File([new Uint8Array(bytes)], name));
            return dragged;
        }""",
        [name, list(data)],
    )
    app.page.locator("main").dispatch_event("drop", {"dataTransfer": dragged})
    app.wait()
    assert "railpace-template" in app.page.locator(".headline").inner_text()


def test_a_pasted_stop_list_shows_its_estimate_beside_the_other_times(app):
    open_train(app, IDEAL_TRAIN)
    unfold(app, "Paste cells, or start from a template")
    cells = "station\tdistance_km\tspeed_limit_kmh\nAsh\t\t\nElm\t2\t72"
    field(app, "Cells copied from a spreadsheet").fill(cells)
    press(app, "Read cells")
    press(app, "Timetable", "tab")
    # 20 s to reach 20 m/s, 80 s at it and 20 s to stop.
    assert rows(app, "Timetable")[0][:7] == [
        *("Ash → Elm", "08:00:00", "08:02:12", "2.00", "120.0", "120.0", "132.0")
    ]


def test_an_ambiguous_unit_can_be_chosen_and_the_implausible_is_warned_of(app):
    app.upload(("line.csv", b"position_m,station,gradient\n0,A,1\n1000,B,0\n1003,C,0\n"))
    assert "3 m" in app.page.locator(".report .warning").inner_text()
    question = app.page.locator(".report select")
    heights_kwh = []
    for option in question.locator("option").all_inner_texts()[:2]:
        question.select_option(option)
        app.wait()
        heights_kwh.append(result(app)["breakdown"]["height_kwh"])
    assert max(heights_kwh) == pytest.approx(10 * min(heights_kwh))


def test_the_journeys_options_match_the_command_lines(app):
    choose(app, "From", "Museum")
    press(app, "Reverse")
    unfold(app, "Advanced")
    press(app, "Non-stop", "checkbox")
    enter(app, "Start speed (km/h)", 30)
    enter(app, "End speed (km/h)", 20)
    choose(app, "Solver", "Fast")
    options = ["--from", "Market Square", "--to", "Museum", "--non-stop", "--mode", "fast"]
    options += ["--start-speed", 30, "--end-speed", 20, "--margin", 10, "--json"]
    assert_same_run(
        result(app), railpace("optimize", "example:metro", "--train", "metro", *options).json()
    )


def test_a_bad_file_leaves_the_last_good_result_beside_the_error(app):
    before, link = app.figures, app.link
    app.upload(("bad.csv", level_line("A", "B").replace(b"2000", b"far")), state="error")
    assert "bad.csv, row 3, column A" in alert(app)
    assert (app.figures, app.link) == (before, link)
    assert app.page.locator("[data-slot=speed] canvas").first.is_visible()
    press(app, "Dismiss")


def test_a_bad_figure_is_named_and_stays_in_its_field(app):
    press(app, "Train", "tab")
    before = app.figures
    enter(app, "Mass (t)", -1, state="error")
    assert "Mass must be above 0." in alert(app)
    assert app.figures == before
    enter(app, "Top speed (km/h)", 70, state="error")
    assert field(app, "Mass (t)").input_value() == "-1"
    enter(app, "Mass (t)", 200)
    assert field(app, "Top speed (km/h)").input_value() == "70"


def test_half_typed_text_survives_a_result_that_arrives_meanwhile(app):
    app.page.get_by_role("slider").fill("30")
    field(app, "Margin (%)").fill("12.")
    app.wait()
    assert field(app, "Margin (%)").input_value() == "12."
    app.page.keyboard.type("5\n")
    app.wait()
    assert "margin=12.5" in app.link
