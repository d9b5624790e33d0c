import io
from itertools import count

import pytest

from railpace.cli import console


class Terminal(io.StringIO):
    def isatty(self):
        return True


def work():
    yield 0.5
    yield 1.0
    return "result"


@pytest.fixture
def slow_clock(monkeypatch):
    monkeypatch.setattr(console, "monotonic", count().__next__)


def test_columns_line_up_with_wide_and_combining_characters(capsys):
    rows = [["北京南", "1.0"], ["Ge\u0301nie", "22.0"]]
    console.show_table(["Leg", "Run\ns"], rows, ["Total", "23.0"])
    assert capsys.readouterr().out.splitlines() == [
        "Leg      Run",
        "           s",
        "──────  ────",
        "北京南   1.0",
        "Ge\u0301nie   22.0",
        "──────  ────",
        "Total   23.0",
    ]


def test_control_characters_are_shown_and_not_obeyed(capsys):
    name = "A\x1b[2J\r\n\x9b\u202eB"
    console.show(name)
    console.show_on_stderr(name)
    assert tuple(capsys.readouterr()) == ("A\\x1b[2J\\r\\n\\x9b\\u202eB\n",) * 2


def test_a_file_shown_on_a_terminal_is_harmless_too(monkeypatch):
    monkeypatch.setattr("sys.stdout", terminal := Terminal())
    console.show_file("a,\x1b[2J\r\nb,c\r\n")
    assert terminal.getvalue() == "a,\\x1b[2J\nb,c\n"


def test_a_terminal_gets_a_progress_bar_that_is_wiped_afterwards(monkeypatch, slow_clock):
    monkeypatch.setattr("sys.stderr", terminal := Terminal())
    assert console.with_progress(work()) == "result"
    _, half, full, wiped, end = terminal.getvalue().split("\r")
    assert (half[-4:], half.count("█"), full[-4:], full.count("█")) == (" 50%", 15, "100%", 30)
    assert (wiped.strip(), end) == ("", "")
    assert len(wiped) >= len(full)


def test_a_pipe_gets_no_progress_bar(capsys, slow_clock):
    assert console.with_progress(work()) == "result"
    assert capsys.readouterr().err == ""
