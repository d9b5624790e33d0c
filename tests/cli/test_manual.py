import re
from pathlib import Path

import pytest

from tests.support.command_line import inputs, railpace

DOCS = Path(__file__).parents[2] / "docs"
LINE = ("0,A,72,0,0", "1000,B", "3000,C")


def keys(value):
    if isinstance(value, list):
        return {key for item in value for key in keys(item)}
    return {*value, *keys(list(value.values()))} if isinstance(value, dict) else set()


@pytest.mark.parametrize("command", ["fastest", "optimize", "estimate", "run", "convert"])
def test_the_manual_names_every_option(command):
    manual = "".join(page.read_text(encoding="utf-8") for page in DOCS.glob("*.md"))
    options = set(re.findall(r"--[\w-]+", railpace(command, "--help").out))
    assert options - set(re.findall(r"--[\w-]+", manual)) == set()


def test_the_manual_names_every_key_of_the_json():
    words = set(re.findall(r"\w+", (DOCS / "files.md").read_text(encoding="utf-8")))
    run = railpace("optimize", *inputs(*LINE), "--margin", 5, "--link", "--json").json()
    estimate = railpace("estimate", *inputs(*LINE), "--json").json()
    assert {
        key for key in keys([run, estimate]) if not {key, key.removesuffix("_kwh")} & words
    } == set()


def test_the_manual_s_scenario_file_and_link_run():
    page = (DOCS / "files.md").read_text(encoding="utf-8")
    Path("s.json").write_text(re.search("```json\n(.*?)```", page, re.DOTALL)[1])
    assert [leg["to"] for leg in railpace("run", "s.json", "--json").json()["legs"]] == [
        "Mill",
        "Quay",
    ]
    run = railpace("run", re.search("^#example=.*", page, re.MULTILINE)[0], "--json").json()
    assert run["running_time_s"] == pytest.approx(180, abs=0.05)
