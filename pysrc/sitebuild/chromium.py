"""Find or install the Chromium that the browser tests drive."""

import os
import shutil
import sys
from pathlib import Path

from sitebuild.workspace import BuildError, run

SETTING = "RAILPACE_CHROMIUM"


def system_chromium() -> str | None:
    """Return the browser that the setting names or PATH has. None stands for Playwright's own."""
    if named := os.environ.get(SETTING):
        if shutil.which(named) is None:
            raise BuildError(f"{SETTING} names {named}, which is not a program.")
        return shutil.which(named)
    return shutil.which("chromium") or shutil.which("chromium-browser")


def ensure_chromium(python: Path) -> None:
    """Without a browser, have Playwright fetch one; failing that, as root, ask apt."""
    if system_chromium() is not None:
        return
    print("Making sure of a Chromium", flush=True)
    has_apt = sys.platform == "linux" and os.geteuid() == 0 and bool(shutil.which("apt-get"))
    try:
        run(
            *(python, "-m", "playwright", "install", "--only-shell", "chromium"),
            *(["--with-deps"] if has_apt else []),
            purpose=f"download Chromium (install one, or name one in {SETTING})",
        )
    except BuildError:
        if not has_apt:
            raise
        run("apt-get", "update", purpose="update apt's lists")
        run("apt-get", "install", "-y", "--no-install-recommends", "chromium", purpose="install it")
