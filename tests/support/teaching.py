"""The exercises of docs/teaching.md."""

import re
from pathlib import Path
from typing import NamedTuple


class Exercise(NamedTuple):
    link: str
    text: str


def exercises():
    """Return each exercise by its number: its link after the #, and its words on one line."""
    page = (Path(__file__).parents[2] / "docs/teaching.md").read_text(encoding="utf-8")
    return {
        int(part[0]): Exercise(re.search(r"/#(\S+)\)", part)[1], " ".join(part.split()))
        for part in page.split("\n## ")[1:]
    }
