"""The page under stress. RAILPACE_DRAG_S=60 drags the slider for a full minute."""

import math
import os
import time

import pytest

from tests.support.command_line import railpace
from tests.support.page_lines import hilly_line, level_line
from tests.support.page_steps import assert_same_run, bokeh, field, figure, press, result

DRAG_S = float(os.environ.get("RAILPACE_DRAG_S", 6))
MB = 1e6

# Python's memory is one WebAssembly block, which grows when it is full and never shrinks.
WATCH_GROWTH = """() => {
    self.grownBytes = 0;
    self.plainGrow ??= WebAssembly.Memory.prototype.grow;
    WebAssembly.Memory.prototype.grow = function (pages) {
        self.grownBytes += pages * 65536;
        return self.plainGrow.call(this, pages);
    };
}"""


def drag(app, duration_s, least_results):
    """Sweep the slider to and fro, and return the energies that were shown on the way."""
    box, mouse = app.page.get_by_role("slider").bounding_box(), app.page.mouse
    shown, started = set(), time.monotonic()

    def move(elapsed_s):
        share = 0.5 + 0.45 * math.sin(2.3 * elapsed_s)
        mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2)

    move(0)
    mouse.down()
    # A slow machine gets longer to show its results, so that this is no test of speed.
    while (elapsed_s := time.monotonic() - started) < duration_s + 90 * (
        len(shown) < least_results
    ):
        move(elapsed_s)
        shown.add(figure(app, "Net energy"))
    mouse.up()
    app.wait()
    return shown


def browser_memory(app):
    browser = app.context.new_cdp_session(app.page)
    browser.send("HeapProfiler.collectGarbage")
    heap, nodes = browser.send("Runtime.getHeapUsage"), browser.send("Memory.getDOMCounters")
    browser.detach()
    return heap["usedSize"] + heap.get("backingStorageSize", 0), nodes["nodes"]


def test_dragging_the_slider_is_live_ends_on_the_right_result_and_keeps_no_memory(app):
    app.go("to=Old Town")
    drag(app, 2, least_results=3)
    (worker,) = app.page.workers
    worker.evaluate(WATCH_GROWTH)
    models = bokeh(app, "drawn.all_models.size")
    heap, nodes = browser_memory(app)
    link = app.link

    assert len(drag(app, DRAG_S, least_results=5)) >= 5

    margin = app.page.get_by_role("slider").input_value()
    assert field(app, "Margin (%)").input_value() == margin
    options = "--train", "metro", "--to", "Old Town", "--margin", margin, "--json"
    assert_same_run(result(app), railpace("optimize", "example:metro", *options).json())
    assert bokeh(app, "drawn.all_models.size") == models
    heap_after, nodes_after = browser_memory(app)
    grown = worker.evaluate("self.grownBytes")
    print(f"Python grew {grown / MB:.1f} MB, the page {(heap_after - heap) / MB:.1f} MB")
    assert heap_after < heap + 3 * MB
    assert nodes_after < nodes + 500
    assert grown < 20 * MB  # One step of growth, which an unlucky moment may cause.
    app.page.go_back()
    app.wait()
    assert app.link == link


def test_an_upload_during_a_solve_wins(app):
    app.go("train=intercity&to=Museum&mode=accurate")
    app.upload(("long.csv", hilly_line(1_000_000, legs=20)), state=None)
    app.page.get_by_role("progressbar", name="Solving").wait_for(timeout=120_000)
    assert app.state == "busy"
    app.upload(("short.csv", level_line("A", "B")))
    assert [leg["to"] for leg in result(app)["legs"]] == ["B"]


def test_a_1000_km_line_is_drawn_with_few_points_and_pans_without_python(app):
    app.go("train=intercity&to=Museum&mode=fast")
    app.upload(("long.csv", hilly_line(1_000_000, legs=20)))
    points = (
        "models('GlyphRenderer').map((r) => r.data_source.data).map((d) => d.x ?? d.get?.('x'))"
    )
    assert 1000 < max(bokeh(app, f"{points}.map((x) => x?.length ?? 0)")) < 10_000
    (worker,) = app.page.workers
    worker.evaluate("self.heard = 0; addEventListener('message', () => self.heard++)")
    for button in ("Zoom in", "Zoom in", "Pan on"):
        press(app, button)
    assert bokeh(app, "along.end - along.start") == pytest.approx(253, abs=1)
    assert worker.evaluate("self.heard") == 0
