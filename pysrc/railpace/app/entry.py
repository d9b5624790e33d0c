"""Numbers as people type them into a field, and as a field shows them."""

import math
import re

from railpace.formats.display import parse_duration
from railpace.model.errors import InputError

# 1,200 is twelve hundred to some people and a little over one to others.
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def parse_entry(label: str, text: str, *, clock: bool = False) -> float:
    """Read a finite number, with a decimal point or comma. With `clock`, 1:50 is 110."""
    plain = "".join(text.split()).replace("−", "-")
    if _AMBIGUOUS.fullmatch(plain):
        readings = f"{plain.replace(',', '')} or {plain.replace(',', '.')}"
        raise InputError(f'{label}: "{plain}" can be read in two ways. Type {readings}.')
    plain = plain.replace(",", ".")
    if clock and ":" in plain:
        return parse_duration(plain)
    try:
        value = float(plain)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        typed = f', not "{text.strip()[:40]}"' if plain else ""
        raise InputError(f"{label} must be a number{typed}.")
    return value


def number_text(value: float) -> str:
    """Return a value to six figures or the nearest whole number, whichever is finer."""
    return f"{value:.0f}" if abs(value) >= 1e5 else f"{value:.6g}"
