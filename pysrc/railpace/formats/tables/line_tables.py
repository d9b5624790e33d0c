"""Survey a line from all the tables of its files."""

from collections import Counter

from railpace.formats.findings import Findings, quote, some
from railpace.formats.limits import MAX_TABLES, require_count
from railpace.formats.reading import slug
from railpace.formats.survey import LAYERS, Layer, Survey
from railpace.formats.tables import stretches, values
from railpace.formats.tables.cells import Grid
from railpace.formats.tables.figures import is_figure
from railpace.formats.tables.finder import find_tables
from railpace.formats.tables.headers import ANCHORS
from railpace.formats.tables.layouts import Layout, lay_out
from railpace.formats.tables.numbers import parse_number
from railpace.formats.tables.placing import place_tables
from railpace.formats.tables.roles import VALUE_ROLES, assign_roles, subject
from railpace.formats.tables.rows import keep_data_rows, keep_one_track
from railpace.formats.tables.stations import names_stations, read_stops
from railpace.formats.tables.table import Table
from railpace.formats.tables.units import IMPERIAL_UNITS
from railpace.formats.tables.vocabulary import mentions, says
from railpace.model.errors import InputError

_NAME_ROLES = frozenset({"station", "name", "remarks", "from_name", "leg_names", "stops_here"})
_SIDES = ("first_side", "second_side")


def survey_grids(grids: list[Grid], survey: Survey, where: str, findings: Findings) -> None:
    """Add what the tables in some sheets say to a survey. `where` names their files."""
    found = [table for grid in grids for table in find_tables(grid, findings)]
    require_count(where, len(found), MAX_TABLES, "tables")
    _introduce(found)
    present = {column.role for table in found for column in table.columns}
    present |= {"gradient"} if "height" in present else set()
    for table in found:
        assign_roles(table, {*VALUE_ROLES, "station"} - present)
    tables = _one_track([table for table in found if _is_useful(table)], findings)
    if not tables and not survey.stops:
        raise InputError(_nothing_found(grids, found, where))
    _require_every_file(grids, tables, findings)
    _drop_rivals(tables)
    placed = place_tables(tables)
    layouts = {
        table: lay_out(table, placed[table], bool(table.roles.keys() & {*LAYERS, "terrain"}))
        for table in tables
    }
    for table, layout in layouts.items():
        _add_layers(table, layout, survey)
    _add_stops(layouts, survey)
    for table in tables:
        table.report_columns()


def _introduce(tables: list[Table]) -> None:
    """Give each table the keys of its questions, and tell it what units the others use."""
    seen = Counter[str]()
    headers = [column.meaning for table in tables for column in table.columns]
    units = {unit for header in headers for unit in (*header.units, *header.hints)}
    chinese = any(
        "一" <= char <= "鿿" for table in tables for c in table.columns for char in c.text[:9]
    )
    for table in tables:
        name = slug(table.grid.title)
        seen[name] += 1
        if len(tables) > 1:
            table.key = f"{name}." if seen[name] == 1 else f"{name}-{seen[name]}."
        table.imperial = bool(units & IMPERIAL_UNITS)
        table.metric = bool(units & {"m", "km", "km/h"}) or chinese


def _lists_neutral_sections(table: Table) -> bool:
    roles = table.roles.keys()
    has_extent = {"start", "end"} <= roles or ("length" in roles and len(roles & set(ANCHORS)) > 1)
    return has_extent and not roles & set(VALUE_ROLES) and subject(table) == "neutral"


def _names_neutral_sections(table: Table) -> bool:
    """Say whether a column headed "neutral section" holds their names, and not yes or no."""
    roles = table.roles
    if roles.keys() & set(LAYERS) != {"neutral"} or not roles.keys() & {"end", "length"}:
        return False
    cells = {cell for cell in table.cells(roles["neutral"]) if cell}
    has_no = any(says(cell, "no") or parse_number(cell) == 0 for cell in cells)
    return not has_no and not all(says(c, "yes") or parse_number(c) == 1 for c in cells)


def _is_useful(table: Table) -> bool:
    """Trim a table to its data, and say whether it has anything to tell about the line."""
    roles, about = table.roles, subject(table)
    if _names_neutral_sections(table):
        del roles["neutral"]
    tells = roles.keys() & {*VALUE_ROLES, "end_height", "station", "from_name"} or (
        _lists_neutral_sections(table)
        or (roles.keys() & _NAME_ROLES and (about in ("", "station") or not table.key))
    )
    if about == "other" and not roles.keys() & {"limit", "gradient", "radius"}:
        table.findings.note(f"{table} is ignored: it is about something beside the track.")
        return False
    if not roles.keys() & set(ANCHORS) or not tells:
        lacks = "what its rows are" if roles.keys() & set(ANCHORS) else "a position or a distance"
        has_data = sum(any(map(is_figure, row.cells)) for row in table.rows[:20]) > 1
        report = (
            table.findings.warn if has_data or roles.keys() & set(ANCHORS) else table.findings.note
        )
        report(f"{table} is ignored: no header or title gives {lacks}.")
        return False
    keep_data_rows(table)
    keep_one_track(table)
    return bool(table.rows)


def _one_track(tables: list[Table], findings: Findings) -> list[Table]:
    """Where there are tables for each of two tracks, keep one track's."""
    sides: dict[Table, str] = {}
    for table in tables:
        name = f"{table.title} {table.grid.title}"
        if len(named := [side for side in _SIDES if mentions(name, side)]) == 1:
            sides[table] = named[0]
    subjects = [
        {role for table in sides if sides[table] == side for role in table.roles} & {*LAYERS}
        for side in _SIDES
    ]
    if not subjects[0] & subjects[1]:
        return tables
    labels: dict[str, str] = {}
    for table, side in sides.items():
        labels.setdefault(side, table.title if mentions(table.title, side) else table.grid.title)
    options = list(labels.values())
    chosen = findings.ask(
        "track", "There are tables for two tracks. Which is meant?", options, options[0]
    )
    return [table for table in tables if table not in sides or labels[sides[table]] == chosen]


def _nothing_found(grids: list[Grid], tables: list[Table], where: str) -> str:
    if tables:
        headers = some([quote(column.text) for column in tables[0].columns if column.text], 8)
        placed = tables[0].roles.keys() & set(ANCHORS)
        lacks = "a station, limit, gradient or curve" if placed else "a position or a distance"
        return f"{tables[0]}: no column gives {lacks}. The headers are {headers}."
    first = next((row for grid in grids for row in grid.rows if row.cells), None)
    starts = f" It starts {quote(', '.join(first.cells[:9]))}." if first else ""
    return (
        f"{where}: no table was found.{starts} A table needs rows of figures under a header "
        'such as "position_m,station,speed_limit_kmh,gradient_permille".'
    )


def _require_every_file(grids: list[Grid], tables: list[Table], findings: Findings) -> None:
    """Warn of a text file that gave nothing. Unlike a sheet, someone chose it on purpose."""
    used = {table.grid for table in tables}
    for grid in grids:
        if grid not in used and grid.delimiter:
            findings.warn(f"{grid.where}: nothing in this file was used.")


def _drop_rivals(tables: list[Table]) -> None:
    """Prefer gradients to heights, and a table of limits to the speeds in a list of stations."""
    has_gradients = any("gradient" in table.roles for table in tables)
    has_limits = any("limit" in table.roles and "station" not in table.roles for table in tables)
    for table in tables:
        roles = table.roles
        if has_gradients:
            roles.pop("height", None)
            roles.pop("end_height", None)
        if (
            has_limits
            and {"limit", "station"} <= roles.keys()
            and all(table.cells(roles["station"]))
        ):
            column = roles.pop("limit")
            table.findings.warn(f"{table}: column {column} gives way to the table of limits.")


def _add_layers(table: Table, layout: Layout, survey: Survey) -> None:
    roles = table.roles
    layers: list[Layer] = [layer for layer in LAYERS if layer in roles]
    for layer in layers:
        survey.layers[layer] += stretches.read_layer(table, layout, layer)
    if roles.keys() & {"height", "end_height"}:
        survey.layers["gradient"] += stretches.gradients_from_heights(table, layout)
    if _lists_neutral_sections(table):
        anchor = next(roles[role] for role in ANCHORS if role in roles)
        survey.layers["neutral"] += stretches.neutral_rows(table, layout, anchor)
    if "chain_break" in roles:
        cells = enumerate(table.cells(roles["chain_break"]))
        if breaks := [table.rows[at].number for at, cell in cells if cell and not says(cell, "no")]:
            table.findings.warn(
                f"{table.grid.where}: row {some(breaks)} marks a break in the chainage. Positions "
                "are taken as they stand, so the distance across it is out by the break's length."
            )


def _add_stops(layouts: dict[Table, Layout], survey: Survey) -> None:
    """Take the stations from the tables that plainly name them, or else search the others."""
    named = [table for table in layouts if names_stations(table)]
    lists = [t for t in named if not t.roles.keys() & set(LAYERS)]
    for table in lists or named:
        survey.stops += read_stops(table, layouts[table])
    unnamed = [table for table in layouts if not _lists_neutral_sections(table)]
    for table in sorted(
        unnamed, key=lambda t: (subject(t) != "station", len(t.roles.keys() & set(LAYERS)))
    ):
        if not survey.stops and table not in named:
            survey.stops += read_stops(table, layouts[table])
    for table, layout in layouts.items():
        if (origin := table.roles.get("origin")) and layout.points_m and survey.stops:
            table.explain(origin, "where the default journey starts")
            marks = zip(layout.points_m, values.flags(table, origin), strict=True)
            last_m = max(stop.position_m for stop in survey.stops)
            survey.descending = any(flag and point_m == last_m for point_m, flag in marks)
    if len(survey.stops) < 2:
        first = next(iter(layouts.values()), None)
        points_m = (first and first.points_m) or [0.0]
        survey.descending = bool(first and first.descends) or points_m[-1] < points_m[0]
