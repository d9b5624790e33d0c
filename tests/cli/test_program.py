import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from railpace.cli import main
from tests.support.command_line import inputs, railpace

LINE = ("0,Süd,72,0,0", "1000,北站")
COMMAND = [sys.executable, "-m", "railpace"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2] / "pysrc")}


def process(*args, stdout=subprocess.PIPE, **environment):
    return subprocess.run(
        [*COMMAND, *args], stdout=stdout, stderr=subprocess.PIPE, env=ENVIRONMENT | environment
    )


def test_help_suits_an_ascii_terminal():
    result = process("grid", "--help", PYTHONIOENCODING="ascii")
    assert (result.returncode, result.stderr) == (0, b"")


def test_streams_that_were_never_open_leave_the_status_alone(monkeypatch):
    for stream in ("stdin", "stdout", "stderr"):
        monkeypatch.setattr(sys, stream, None)
    assert (main(["examples"]), main(["convert", "-"])) == (0, 2)


def test_every_command_has_help():
    commands = re.findall(r"^    ([\w-]+)  ", railpace("--help").out, re.MULTILINE)
    assert {"fastest", "optimize", "estimate", "convert", "run"} < set(commands)
    for command in commands:
        result = railpace(command, "--help")
        assert (result.status, result.err) == (0, "")
        assert result.out.startswith(f"usage: railpace {command}")


def test_the_version_is_that_of_the_project():
    version = re.search(
        '^version = "(.+)"', (Path(__file__).parents[2] / "pyproject.toml").read_text(), re.M
    )[1]
    assert railpace("--version").out == f"railpace {version}\n"


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("", "Name a command"),
        ("optimise", 'Did you mean "optimize"'),
        ("optimize example:metro", "--time --margin"),
        ("optimize example:metro --margn 5", 'Did you mean "--margin"'),
        ("optimize example:metro --time 99 --margin 5", "not allowed with"),
        ("optimize example:metro --time 0", "--time: The running time"),
        ("optimize example:metro --time inf", "finite"),
        ("optimize example:metro --margin -5", "--margin: The margin"),
        ("optimize example:metro --margin nan", "finite"),
        ("optimize example:metro --window 100", "two times"),
        ("optimize example:metro --window 200,100", "before it starts"),
        ("optimize example:metro --margin 5 --leg-time 90", "Museum=95"),
        ("optimize example:metro --margin 5 --leg-time Musem=90", 'Did you mean "Museum"'),
        ("optimize example:metro --margin 5 --to Museum --leg-time Central=90", "Central"),
        ("fastest example:metro --start-speed -1", "start speed"),
        ("fastest example:metro --departure noon", "time of day"),
        ("fastest example:metro --trainsets 0", "trainsets"),
        (f"fastest example:metro --trainsets 1{'0' * 400}", "trainsets"),
        ("estimate example:metro --dwell -1", "dwell"),
        ("fastest example:metor", 'Did you mean "metro"'),
        ("fastest example:metro --to Old Town", '"Town" is out of place'),
        ("fastest example:metro --time 100", "no option --time"),
        ("fastest metro", "Did you mean example:metro"),
        ("fastest example:metro line.csv", "no other TRACK"),
        ("fastest line.csv", "--train"),
        ("fastest missing.csv --train metro", 'no file "missing.csv"'),
        ("fastest . --train metro", "cannot be read"),
        ("fastest line.csv --train intercty", 'Did you mean "intercity"'),
        ("fastest line.csv --train missing.json", 'no file "missing.json"'),
        ("fastest scenario.json --train metro", "railpace run"),
        ("run line.csv", "line.csv: This is not a scenario file"),
        ("run scenario.json", "scenario.json: This scenario file was made by a newer"),
        ("run https://railpace.test/", "holds no scenario"),
        ("run scenario=eJy&v=1", "damaged"),
    ],
    ids=lambda value: value[:60],
)
def test_bad_input_gets_status_2_and_a_reason(command, message):
    inputs(*LINE)
    Path("scenario.json").write_text('{"railpace_scenario": 99}')
    assert message in railpace(*command.split()).refusal(2)


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [(KeyboardInterrupt(), 130, "Interrupted"), (KeyError("x"), 1, "Internal error (KeyError")],
)
def test_an_interruption_or_a_fault_gives_no_traceback(monkeypatch, error, status, message):
    def fail(*_):
        raise error

    monkeypatch.setattr("railpace.cli.console.finish", fail)
    assert message in railpace("fastest", *inputs(*LINE)).refusal(status)


def test_the_module_passes_on_the_exit_status():
    result = process("optimize", *inputs(*LINE), "--time", "5")
    assert (result.returncode, result.stdout, result.stderr.count(b"\n")) == (3, b"", 1)


def test_an_ascii_terminal_gets_aligned_tables_and_a_pipe_gets_utf_8():
    out = process("fastest", *inputs(*LINE), PYTHONIOENCODING="ascii").stdout.decode("ascii")
    rows = [line for line in out.splitlines() if "08:00:00" in line]
    assert rows[0].startswith(r"S\xfcd -> \u5317\u7ad9  08:00:00")
    assert len(rows[0]) == len(rows[1])
    assert "北站" in process("convert", "line.csv", PYTHONIOENCODING="ascii").stdout.decode()


def test_a_closed_pipe_ends_the_command_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    result = process("examples", stdout=writer)
    os.close(writer)
    assert (result.returncode, result.stderr) == (0, b"")


def test_a_failure_takes_two_lines_however_doubtful_the_file():
    Path("line.csv").write_text("Position,Station,Speed,Gradient\n0,A,40,1\n1,,40,3\n2,B,,\n")
    arguments = ("optimize", "line.csv", "--train", "metro", "--json", "--time")
    reason, doubt = railpace(*arguments, 10).refusal(3).splitlines()
    assert "cannot be run in 10.00 s" in reason
    assert re.fullmatch(r"Question: .*position-unit=km.* \(2 more not shown\.\)", doubt)
    assert railpace(*arguments, 300).err.count("Question: ") == 3


def test_calibrate_takes_the_answer_that_it_asks_for():
    Path("t.csv").write_text("初速度(m/s),末速度(m/s),距离(m),时间(s)\n0,2,1,1\n", encoding="gbk")
    assert "t.encoding=GBK" in railpace("calibrate", "t.csv").err
    answered = railpace("calibrate", "t.csv", "--choose", "t.encoding=GBK", "--json")
    assert (answered.json()["trials"][0]["acceleration_ms2"], answered.err) == (2, "")
