"""Tables of sensor timings: two speeds, a distance and a time, in the units that headers name."""

import csv
import io
import re
from dataclasses import dataclass

from railpace.formats.cell_text import DASHES
from railpace.formats.findings import Findings, quote
from railpace.formats.reading import Report, Source
from railpace.formats.tables.grid import Grid, Row, read_grids
from railpace.formats.tables.numbers import decimal_mark, doubtful_mark, parse_number, plain_text
from railpace.model.calibration import Timing
from railpace.model.errors import InputError
from railpace.model.units import FOOT, KM, KMH, MILE, MINUTE, MPH

HEADER = "v1_ms,v2_ms,distance_m,time_s"
_INCH = FOOT / 12
_THOUSANDS = {".": ",", ",": "."}


def _spellings(sizes: dict[str, float]) -> dict[str, tuple[str, float]]:
    """Return, for each way to spell a unit, its label (the first spelling) and its size."""
    return {
        re.sub(r"\W", "", spelling): (spellings.split()[0], size)
        for spellings, size in sizes.items()
        for spelling in spellings.split()
    }


# The first of each is the one to assume. As a speed "ms" is m/s, and as a time, milliseconds.
_SPEEDS = _spellings({
    "m/s mps m/sec mpers ms1": 1.0, "mm/s mmps mm/sec mmpers": 1e-3, "cm/s cmps cm/sec": 1e-2,
    "mm/ms": 1.0, "m/min": 1 / MINUTE, "km/h kph kmph km/hr": KMH, "mph mi/h": MPH,
    "ft/s fps ft/sec": FOOT, "in/s ips in/sec inch/s": _INCH,
})  # fmt: skip
_LENGTHS = _spellings({
    "m metre metres meter meters": 1.0, "mm millimetres millimeters": 1e-3,
    "cm centimetres centimeters": 1e-2, "km kilometres kilometers": KM, "in inch inches": _INCH,
    "ft foot feet": FOOT, "yd yard yards": 3 * FOOT, "mi mile miles": MILE,
})  # fmt: skip
_TIMES = _spellings({
    "s sec secs second seconds": 1.0, "ms msec millis milliseconds": 1e-3,
    "μs us microseconds": 1e-6, "min mins minutes": MINUTE, "h hr hours": 60 * MINUTE,
})  # fmt: skip

_SPEED = "(?:speed|velocity|v)"
_FIRST, _SECOND = "(?:start|initial|first|from|old|entry)", "(?:end|final|second|to|new|target)"
# Each column's name in messages, its units, and what a header may call it, less spaces and marks.
_COLUMNS = [
    ("v1", _SPEEDS, rf"{_FIRST}{_SPEED}(?:v?1)?|{_SPEED}{_FIRST}|{_SPEED}v?1|from"),
    ("v2", _SPEEDS, rf"{_SECOND}{_SPEED}(?:v?2)?|{_SPEED}{_SECOND}|{_SPEED}v?2|to"),
    ("distance", _LENGTHS, r"(?:sensor|stop|stopping)?(?:distance|dist|length)d?|d"),
    ("time", _TIMES, r"(?:elapsed|measured|stop|travel)?(?:time|duration)t?|elapsed|δ?t"),
]


@dataclass(frozen=True)
class TimingsReading:
    """The rows in SI, the (label, size in SI) of the units that they came in, and their sheet."""

    timings: tuple[Timing, ...]
    speed_unit: tuple[str, float]
    length_unit: tuple[str, float]
    report: Report
    sheet: Grid

    def text(self) -> str:
        """Return the sheet as text that reads the same, with each row on its own line number."""
        text, written = io.StringIO(), 0
        writer = csv.writer(text, delimiter=self.sheet.delimiter or "\t", lineterminator="\n")
        for row in self.sheet.rows:
            text.write("\n" * (row.number - written - 1))
            writer.writerow(row.cells)
            written = row.number
        return text.getvalue()


@dataclass(frozen=True)
class _Column:
    index: int
    label: str
    size: float
    units: dict[str, tuple[str, float]]


def parse_timings(source: Source) -> TimingsReading:
    """Read the first table that has the four columns. Other columns and titles are ignored."""
    findings = Findings()
    grids = read_grids(source, findings)
    found = [(grid, at, _named(row)) for grid in grids for at, row in enumerate(grid.rows[:50])]
    if not found:
        raise InputError(f"{source.name} is empty. It needs the header {HEADER}.")
    grid, at, named = max(found, key=lambda candidate: sum(map(bool, candidate[2])))
    if missing := [name for (name, _, _), cells in zip(_COLUMNS, named, strict=True) if not cells]:
        raise InputError(
            f"{grid.where} has no column for {' or '.join(missing)}. It needs a header such as "
            f"{HEADER}, or v1 (mm/s), v2 (mm/s), distance (mm), time (ms)."
        )

    header, rows = grid.rows[at], [row for row in grid.rows[at + 1 :] if row.cells]
    has_units_row = bool(rows) and all(
        _bare(rows[0].cell(cells[0][0])) in units
        for (_, units, _), cells in zip(_COLUMNS, named, strict=True)
    )
    units_row = rows.pop(0) if has_units_row else None
    columns = [
        _column(grid, header, units_row, name, units, cells, findings)
        for (name, units, _), cells in zip(_COLUMNS, named, strict=True)
    ]
    rows = [row for row in rows if _has_figures(row, header, columns)]
    if not rows:
        raise InputError(f"{grid.where} has a header but no timings under it.")
    cells = [row.cell(column.index) for row in rows for column in columns]
    mark = decimal_mark(cells, grid.decimal_mark)
    no_cell_shows_mark = decimal_mark(cells, ".") != decimal_mark(cells, ",")
    doubtful = [cell for cell in cells if doubtful_mark(cell) in (",", _THOUSANDS[mark])]
    if no_cell_shows_mark and doubtful:
        read_as = parse_number(doubtful[0], mark)
        findings.warn(f"{grid.where}: {quote(doubtful[0])} is read as {read_as}.")
    timings = tuple(_timing(grid, row, header, columns, mark) for row in rows)
    speed, _, length, _ = ((column.label, column.size) for column in columns)
    return TimingsReading(timings, speed, length, findings.report(), grid)


def _bare(text: str) -> str:
    return re.sub(r"[\W_]", "", plain_text(text[:120]).lower())


def _named(row: Row) -> list[list[tuple[int, str]]]:
    """Return, for each of the four columns, the cells that name it and the unit that they add."""
    named: list[list[tuple[int, str]]] = [[] for _ in _COLUMNS]
    for index, cell in enumerate(row.cells):
        # An unknown unit after a bracket or an underscore is kept, to be refused by name.
        title, unit = re.split(r"[(\[]|_(?=[^_]*$)|$", plain_text(cell[:120]), maxsplit=1)
        for cells, (_, units, pattern) in zip(named, _COLUMNS, strict=True):
            known = re.fullmatch(rf"(?:{pattern})(?:(?:in)?({'|'.join(units)}))?", _bare(cell))
            if known or re.fullmatch(pattern, _bare(title)):
                cells.append((index, known[1] or "" if known else _bare(unit)))
    return named


def _column(
    grid: Grid,
    header: Row,
    units_row: Row | None,
    name: str,
    units: dict[str, tuple[str, float]],
    cells: list[tuple[int, str]],
    findings: Findings,
) -> _Column:
    # A column with a known unit outranks one such as "time_stamp".
    cells = [cell for cell in cells if cell[1] in units] or cells
    index, unit = cells[0]
    if len(cells) > 1:
        raise InputError(
            f"{grid.place(header.number, cells[1][0])}: this is a second column for {name}. "
            "Keep one, and give each repeat a row of its own."
        )
    unit = unit or (_bare(units_row.cell(index)) if units_row else "")
    labels = list(dict.fromkeys(label for label, _ in units.values()))
    if not unit:
        findings.warn(f"{grid.where}: {name} has no unit, so it is read in {labels[0]}.")
        return _Column(index, labels[0], 1.0, units)
    if unit not in units:
        raise InputError(
            f"{grid.place(header.number, index)}: {quote(unit)} is not a unit for {name}. "
            f"Use one of {', '.join(labels)}."
        )
    return _Column(index, *units[unit], units)


def _has_figures(row: Row, header: Row, columns: list[_Column]) -> bool:
    """Tell a row of timings from a remark or from the header said again."""
    cells = [row.cell(column.index) for column in columns]
    # A row with its cells run together, as "0 10 200 25", is no remark.
    is_remark = row.cells[0].startswith("# ") or (
        len(row.cells) == 1 and not row.cells[0][0].isdigit()
    )
    return any(cells) and not is_remark and row.cells != header.cells


def _timing(grid: Grid, row: Row, header: Row, columns: list[_Column], mark: str) -> Timing:
    def value(column: _Column) -> float | None:
        cell = row.cell(column.index)
        if not cell.strip(DASHES):
            return None
        # A figure may repeat its column's unit, as in "250 mm".
        parts = re.fullmatch(r"(.*\d)\s*([^\d\s.,]+)", cell[:80])
        repeats_unit = parts and column.units.get(_bare(parts[2]), ("",))[0] == column.label
        number = parse_number(parts[1] if parts and repeats_unit else cell, mark)
        if number is None or number < 0:
            raise InputError(
                f"{grid.place(row.number, column.index)}: {quote(cell)} is not a number "
                f"of {column.label} from 0 up."
            )
        return number * column.size

    if grid.delimiter == "," and len(row.cells) > len(header.cells) and row.cells[-1].isdigit():
        raise InputError(
            f"{grid.place(row.number)} has more cells than the header. "
            "If its commas are decimal commas, separate the columns with semicolons."
        )
    v1_ms, v2_ms, distance_m, time_s = map(value, columns)
    if v1_ms is None or v2_ms is None:
        column = columns[0 if v1_ms is None else 1]
        raise InputError(f"{grid.place(row.number, column.index)}: the speed is missing.")
    try:
        return Timing(v1_ms, v2_ms, distance_m, time_s, row.number)
    except InputError as error:
        raise InputError(f"{grid.place(row.number)}: {error}") from None
