"""Turn a table's columns of positions, distances and lengths into metres."""

from dataclasses import dataclass
from itertools import pairwise

from railpace.formats.tables.column_numbers import EXACT, Amounts
from railpace.formats.tables.positions import (
    POSITION_ROLES,
    Metres,
    Reference,
    in_metres,
    length_unit,
    own_unit,
    position_unit,
    read_lengths,
    to_metres,
)
from railpace.formats.tables.roles import ROLE_NAMES
from railpace.formats.tables.table import Table

Placed = dict[str, Metres]

_CUMULATIVE, _LEGS = "cumulative", "legs"


@dataclass(frozen=True)
class _Read:
    table: Table
    columns: dict[str, Amounts]

    @property
    def shows_unit(self) -> bool:
        return all(
            own_unit(self.table, self.table.roles[role], amounts)[0]
            for role, amounts in self.columns.items()
            if role != "length"
        )


def place_tables(tables: list[Table]) -> dict[Table, Placed]:
    """Return each table's positions and lengths by role.

    Tables that state their unit go first, then the longest, so that the rest can follow them.
    """
    read = [_Read(table, _read_columns(table)) for table in tables]
    placed: dict[Table, Placed] = {}
    reference: Reference | None = None
    for item in sorted(read, key=lambda item: (not item.shows_unit, -len(item.table.rows))):
        placed[item.table], unit = _place(item.table, item.columns, reference)
        columns = (metres for role, metres in placed[item.table].items() if role != "length")
        if known_m := [value for metres in columns for value in metres if value is not None]:
            known_m += reference.reach if reference else ()
            reference = Reference(
                (min(known_m), max(known_m)), reference.unit if reference else unit
            )
    return placed


def _read_columns(table: Table) -> dict[str, Amounts]:
    """Read the columns that place the rows, and drop the roles of those that are not needed."""
    roles = table.roles
    read: dict[str, Amounts] = {}
    if "distance" in roles:
        column = roles.pop("distance")
        if "end" in roles and not roles.keys() & {"position", "start"}:
            roles["start"] = column
        elif not roles.keys() & set(POSITION_ROLES):
            roles["distance"] = column
            amounts = read_lengths(table, column)
            role = "position" if "length" in roles or _is_cumulative(table, amounts) else "length"
            roles[role], read[role] = roles.pop("distance"), amounts
    if "position" in roles and "end" in roles and "start" not in roles:
        roles["start"] = roles.pop("position")
    if "position" in roles and "start" in roles and "end" not in roles:
        del roles["start"]
    if "length" in roles and not _needs_length(table):
        del roles["length"]
    for role in (*POSITION_ROLES, "length"):
        if role in roles and role not in read:
            read[role] = read_lengths(table, roles[role])
    return read


def _needs_length(table: Table) -> bool:
    roles = table.roles.keys()
    if not roles & set(POSITION_ROLES):
        return True
    if {"start", "end"} <= roles or table.roles["length"].meaning.unknown:
        return False
    # Beside a station's position, a length is that of its platform or of a leg.
    return bool(roles & {"gradient", "radius", "neutral"}) or not roles & {"station", "name"}


def _is_cumulative(table: Table, amounts: Amounts) -> bool:
    """Decide whether a "distance" counts from the start of the line or from the row before."""
    values = [
        in_metres(c[0], c[1]) if c[1] not in ("", EXACT) else c[0] for c in amounts.cells if c
    ]
    if amounts.cells and amounts.cells[0] is None:
        values.insert(0, 0.0)
    steps = [after - before for before, after in pairwise(values)]
    against = min(sum(step <= 0 for step in steps), sum(step >= 0 for step in steps))
    is_stop_list = "station" in table.roles and all(table.cells(table.roles["station"]))
    starts_at_zero = bool(values) and values[0] == 0
    if table.roles.keys() & {"from_name", "leg_names"}:
        likely, sure = False, against > 0 or len(steps) < 3
    elif is_stop_list and table.has_header("distance", "distance_km"):
        # The stop list's own header means legs, even where they happen to grow.
        likely, sure = False, against > 0 or len(steps) < 3
    elif against == 0:
        sure = len(steps) > 4 or (starts_at_zero and (len(steps) < 2 or not is_stop_list))
        likely = True
    elif not is_stop_list and (starts_at_zero or table.roles["distance"].meaning.is_unit):
        likely, sure = True, False
    else:
        # A long rising column with one slip in it is a mistake, not a list of legs.
        likely = len(steps) > 6 and against == 1
        sure = is_stop_list and not likely and not (against == 1 and len(steps) > 3)
    if sure:
        return likely
    text = f"Does column {table.roles['distance']} count from the line's start, or leg by leg?"
    default = _CUMULATIVE if likely else _LEGS
    cumulative = table.ask("distances", text, (_CUMULATIVE, _LEGS), default) == _CUMULATIVE
    if not cumulative and against == 0 and len(steps) > 4:
        table.findings.warn(f"{table.grid.where}: each leg is longer than the one before it.")
    return cumulative


def _place(
    table: Table, read: dict[str, Amounts], reference: Reference | None
) -> tuple[Placed, str]:
    """Return the columns in metres, and the unit of the table's positions."""
    positions = {role: amounts for role, amounts in read.items() if role != "length"}
    placed: Placed = {}
    main_unit = ""
    for role in sorted(read, key=lambda role: role == "length"):
        column, amounts = table.roles[role], read[role]
        unit, why = own_unit(table, column, amounts)
        if not unit and role == "length":
            unit, why = length_unit(table, amounts.bare, _steps_m(placed))
        elif not unit:
            unit, why = position_unit(table, positions, reference)
        placed[role] = to_metres(table, column, amounts, unit)
        main_unit = main_unit or unit
        shown = f"in {unit}, {why}" if any(amounts.bare) else "in the units that its cells show"
        table.explain(column, f"the {ROLE_NAMES[role]}, {shown}")
    return placed, main_unit


def _steps_m(placed: Placed) -> list[float]:
    known_m = [value for value in next(iter(placed.values()), []) if value is not None]
    return [abs(after - before) for before, after in pairwise(known_m) if after != before]
