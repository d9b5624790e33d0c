"""How soon a first visit shows its chart and is ready, against a bare start of Pyodide.

    .venv/bin/python tests/benchmarks/startup.py [--runs N] [--site DIR]

Each visit has a new browser, so nothing is cached. The two kinds take turns, and the ratios are
medians over the pairs, so that a machine whose load changes treats both alike.
"""

import argparse
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).resolve().parents[2]))

from sitebuild.downloads import npm_package
from sitebuild.site import build_site, write_site
from tests.support.site import TIMEOUT_MS, launch, serving

MOST_CHART_SHARE = 0.25
MOST_READY_RATIO = 1.8

# Pyodide as released, with no package. Both pages are timed from the start of the navigation.
BARE_PAGE = """<!doctype html><script>
new Worker("bare.js", {type: "module"}).onmessage = () => (window.readyMs = performance.now());
</script>"""
BARE_WORKER = 'import {loadPyodide} from "./pyodide.mjs"; await loadPyodide(); postMessage("");'

# The chart counts as shown at the first contentful paint after which it is laid out and visible.
STOPWATCH = """
new MutationObserver(() => {
  if (document.documentElement.dataset.state === "ready") window.readyMs ??= performance.now();
}).observe(document, {subtree: true, attributeFilter: ["data-state"]});
(function look() {
  const lines = document.querySelectorAll("#site-picture [data-slot] svg :is(path, polyline)");
  const painted = performance.getEntriesByName("first-contentful-paint")[0];
  if (painted && [...lines].some((line) => line.checkVisibility())) {
    window.chartMs = Math.max(painted.startTime, performance.now());
  } else if (!window.readyMs) requestAnimationFrame(look);
})();
"""


def visit(playwright, url):
    """Return the seconds to the first chart and to ready."""
    browser = launch(playwright)
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    page.add_init_script(STOPWATCH)
    page.goto(url, wait_until="commit")
    page.wait_for_function("() => window.readyMs", polling=250, timeout=TIMEOUT_MS)
    chart_ms, ready_ms = page.evaluate("[window.chartMs ?? window.readyMs, window.readyMs]")
    browser.close()
    return chart_ms / 1000, ready_ms / 1000


def measure(site, scratch, runs):
    bare = shutil.copytree(npm_package("pyodide"), scratch / "bare")
    (bare / "index.html").write_text(BARE_PAGE)
    (bare / "bare.js").write_text(BARE_WORKER)
    print("bare s  chart s  ready s")
    with serving(bare) as bare_server, serving(site) as server, sync_playwright() as playwright:
        for _ in range(runs):
            _, bare_s = visit(playwright, bare_server.url)
            chart_s, ready_s = visit(playwright, server.url)
            print(f"{bare_s:6.2f} {chart_s:8.2f} {ready_s:8.2f}", flush=True)
            yield chart_s / ready_s, ready_s / bare_s


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=9)
    parser.add_argument("--site", type=Path, help="a built site (default: build one)")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        site = args.site or Path(scratch) / "site"
        if args.site is None:
            write_site(site, build_site())
        pairs = list(measure(site, Path(scratch), args.runs))
    chart_share, ready_ratio = map(statistics.median, zip(*pairs, strict=True))
    print(f"first chart / ready: {chart_share:.2f} (target: at most {MOST_CHART_SHARE})")
    print(f"ready / bare Pyodide: {ready_ratio:.2f} (target: at most {MOST_READY_RATIO})")
    return 0 if chart_share <= MOST_CHART_SHARE and ready_ratio <= MOST_READY_RATIO else 1


if __name__ == "__main__":
    sys.exit(main())
