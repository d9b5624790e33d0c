"""Keep a user's text from being run as a formula when a spreadsheet opens an exported file."""

import re

# Text that already looks guarded is guarded again, so that `from_text` is an exact inverse.
_RISKY = re.compile(r"'*[=+\-@＝＋－＠\s]")


def as_text(text: str) -> str:
    """Return text for a cell, behind an apostrophe if it could be taken for a formula."""
    return f"'{text}" if _RISKY.match(text) else text


def from_text(cell: str) -> str:
    """Undo `as_text`. A name such as 's-Hertogenbosch keeps its own apostrophe."""
    return cell[1:] if cell.startswith("'") and _RISKY.match(cell) else cell
