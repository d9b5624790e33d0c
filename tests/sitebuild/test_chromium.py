import sys

import pytest

from sitebuild import chromium
from sitebuild.workspace import BuildError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="apt is for Linux")


@pytest.fixture
def commands(monkeypatch):
    """What is run on a machine that has apt but no browser, and no way to Playwright's."""
    ran = []

    def run(*command, purpose):
        ran.append(command)
        if "playwright" in command:
            raise BuildError(purpose)

    monkeypatch.delenv(chromium.SETTING, raising=False)
    monkeypatch.setattr(chromium, "run", run)
    monkeypatch.setattr(chromium.shutil, "which", {"apt-get": "/usr/bin/apt-get"}.get)
    return ran


def test_root_falls_back_on_apt(commands, monkeypatch):
    monkeypatch.setattr(chromium.os, "geteuid", lambda: 0)
    chromium.ensure_chromium("python")
    assert [command[:2] for command in commands[1:]] == [
        ("apt-get", "update"),
        ("apt-get", "install"),
    ]


def test_anyone_else_is_told_of_the_setting(commands, monkeypatch):
    monkeypatch.setattr(chromium.os, "geteuid", lambda: 1000)
    with pytest.raises(BuildError, match=chromium.SETTING):
        chromium.ensure_chromium("python")
    assert len(commands) == 1


def test_a_setting_that_names_no_program_is_reported(commands, monkeypatch):
    monkeypatch.setenv(chromium.SETTING, "missing")
    with pytest.raises(BuildError, match="not a program"):
        chromium.ensure_chromium("python")
    assert commands == []
