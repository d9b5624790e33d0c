"""Sort a table's rows into data and the totals, subheadings and footnotes among them."""

from railpace.formats.findings import quote, some
from railpace.formats.tables.cells import Row
from railpace.formats.tables.figures import is_blank, is_figure
from railpace.formats.tables.headers import ANCHORS, Column, filled
from railpace.formats.tables.numbers import parse_number
from railpace.formats.tables.table import Table
from railpace.formats.tables.vocabulary import meaning, mentions, says, words
from railpace.model.errors import InputError

_LONGEST_NAME_WORDS = 8
_BOTH = "both"


def keep_data_rows(table: Table) -> None:
    """Leave only the rows of data in a table. A doubtful row stays, to be refused later."""
    anchors = [table.roles[role] for role in ANCHORS if role in table.roles]
    last_figure = max(
        (
            at
            for at, row in enumerate(table.rows)
            if any(is_figure(row.cell(c.index)) for c in anchors)
        ),
        default=-1,
    )
    kept: list[Row] = []
    ignored: list[Row] = []
    after_gap = False
    for at, row in enumerate(table.rows):
        if not filled(row):
            after_gap = bool(kept)
        elif _is_data(table, row, anchors, after_gap, at > last_figure) and (
            kept or not _numbers_the_columns(row)
        ):
            kept.append(row)
            after_gap = False
        else:
            ignored.append(row)
    table.rows = kept
    _check_widths(table)
    if ignored:
        listed = [f"{row.number} {quote(next(filter(None, row.cells)))}" for row in ignored[:50]]
        rows = some([*listed, *[""] * (len(ignored) - len(listed))])
        table.findings.note(f"{table.grid.where}: not data, so ignored: row {rows}.")


def keep_one_track(table: Table) -> None:
    """Where a column says which of two tracks each row is for, keep one track's rows."""
    column = table.roles.get("side") or table.roles.get("direction")
    if column is None or ("side" not in table.roles and gives_sign(table, column)):
        return
    cells = table.cells(column)
    sides = [
        next((cell for cell in cells if says(cell, side)), "")
        for side in ("first_side", "second_side")
    ]
    if not all(sides):
        return
    sides.sort(key=cells.index)
    text = f"Column {column} names two tracks. Which one is meant?"
    chosen = table.ask("track", text, [*sides, _BOTH], sides[0])
    if chosen != _BOTH:
        other = "second_side" if says(chosen, "first_side") else "first_side"
        table.rows = [r for r, cell in zip(table.rows, cells, strict=True) if not says(cell, other)]
        table.explain(column, f"the track: only the rows for {quote(chosen)} are used")


def gives_sign(table: Table, column: Column) -> bool:
    """Say whether a column says rising or falling for gradients that have no sign."""
    if "gradient" not in table.roles:
        return False
    unsigned = not any("-" in cell or "−" in cell for cell in table.cells(table.roles["gradient"]))
    kinds = ("rising", "falling", "level")
    cells = {cell for cell in table.cells(column) if cell}
    slopes = all(any(says(cell, kind) for kind in kinds) for cell in cells)
    return unsigned and slopes and not all(says(cell, "hand") for cell in cells - {"D", "d"})


def _is_data(table: Table, row: Row, anchors: list[Column], after_gap: bool, last: bool) -> bool:
    own = [cell for c in table.columns if not is_blank(cell := row.cell(c.index))]
    if not own or own[0].startswith("# "):
        return False
    placed = any(is_figure(row.cell(column.index)) for column in anchors)
    if says(own[0], "total") and (not placed or _is_total(table, row, anchors)):
        return False
    if placed:
        return True
    is_note = (
        len(own) == 1
        and (":" in own[0] or "：" in own[0] or len(words(own[0])) > _LONGEST_NAME_WORDS)
    ) or (last and (mentions(own[0][:12], "footnote") or mentions(own[0][:12], "total")))
    is_footer = after_gap and last and not is_figure(own[0]) and sum(map(is_figure, own)) < 2
    if is_note or is_footer:
        return False
    in_use = [c for role, c in table.roles.items() if role not in ("remarks", "name", "kind")]
    used = [column for column in in_use if not is_blank(row.cell(column.index))]
    # A line of text alone is a subheading, unless it stands where a station's name would.
    if len(own) == 1 and not is_figure(own[0]):
        is_name = any(table.roles.get(role) in used for role in ("station", "to_name"))
        in_anchor = any(column in used for column in anchors)
        return (is_name and not after_gap) or (in_anchor and own[0][0] in "0123456789#=")
    return bool(used)


def _is_total(table: Table, row: Row, anchors: list[Column]) -> bool:
    """Tell a total from a station with a name such as "Somme": it ends its table or says so."""
    first = next(cell for cell in row.cells if cell)
    rest = table.rows[-1] is row or not table.roles.get("station")
    return (
        rest or "cumulative" in meaning(first).concepts or len(anchors) > 1 or not first.isascii()
    )


def _numbers_the_columns(row: Row) -> bool:
    numbers = [abs(parse_number(cell) or 0) for cell in row.cells]
    return len(numbers) > 3 and numbers == list(range(1, len(numbers) + 1))


def _check_widths(table: Table) -> None:
    """Refuse a row that a decimal comma or a comma in a name has pushed out of its columns."""
    last = table.columns[-1]
    if table.grid.delimiter != "," or last.text:
        return
    width = max(column.index for column in table.columns if column.text) + 1
    for row in table.rows:
        if any(parse_number(cell) is not None for cell in row.cells[width:]):
            raise InputError(
                f"{table.grid.place(row.number)} has {len(row.cells)} cells, but the header has "
                f"{width}. Put a name or a number that holds a comma in quotes."
            )
