"""Find a table's stations: in a column of their own, at the ends of legs, or among remarks."""

import math
import re
from itertools import pairwise

from railpace.formats.cell_text import name_in
from railpace.formats.findings import quote, some
from railpace.formats.survey import LAYERS, Stop
from railpace.formats.tables import values
from railpace.formats.tables.headers import Column
from railpace.formats.tables.layouts import Layout
from railpace.formats.tables.roles import subject
from railpace.formats.tables.table import Table
from railpace.formats.tables.vocabulary import mentions, prose_meaning, says, words

_MARKED, _NAMES, _ALL, _NONE = "those marked as stations", "all that look like names", "all", "none"
_LEG_JOINTS = (r"\s*(?:→|->|—+|–|~|～|至)\s*", r"\s+(?:-|to)\s+", "-")
_LABELLED = re.compile(r"([^:：]{1,20})[:：]\s*(.+)|(.+?)\s*[(（]([^()]{1,20})[)）]")
_LONGEST_NAME_WORDS = 6
_TRACK_WORDS = frozenset(
    {"limit", "gradient", "radius", "curve", "neutral", "rise", "fall", "start", "end", "other"}
)


def names_stations(table: Table) -> bool:
    """Say whether a table plainly names stations, so that no remark need be searched for them."""
    return bool(table.roles.keys() & {"station", "from_name"}) or bool(_leg_ends(table))


def read_stops(table: Table, layout: Layout) -> list[Stop]:
    """Return a table's stations in the order of its rows."""
    if "station" not in table.roles and (ends := _leg_ends(table)):
        column = table.roles.get("to_name") or table.roles["leg_names"]
        table.explain(column, "where each leg ends")
        names, points_m = [end for _, end in ends], [span[1] for span in layout.spans]
        first = [Stop(ends[0][0], layout.spans[0][0], table.place(0, column))]
        if layout.by_position:
            points_m = [span[0] for span in layout.spans] if math.isinf(points_m[-1]) else points_m
            first = (
                []
                if math.isinf(first[0].position_m) or points_m[0] == first[0].position_m
                else first
            )
            first = first or [Stop(ends[0][0], 0.0, table.place(0, column))]
    else:
        column, names = _names(table, layout)
        if column is None or not any(names):
            return []
        points_m, first = layout.points_m or _points_m(table, layout, column, names), []
    dwells_s = _dwells_s(table, names)
    terrain = _terrain(table, layout, points_m)
    stops = first + [
        Stop(name, point_m, table.place(at, column), dwells_s[at])
        for at, (name, point_m) in enumerate(zip(names, points_m, strict=True))
        if name
    ]
    if layout.unnamed_m is not None:
        name, at = ("End", len(stops)) if layout.unnamed_m else ("Start", 0)
        stops.insert(at, Stop(name, layout.unnamed_m, table.place(min(at, len(names) - 1), column)))
        table.findings.note(f'{table}: one end of the line has no name, so it is called "{name}".')
    return [stop._replace(terrain=terrain.get(stop.position_m, 1.0)) for stop in stops]


def _cleaned(table: Table, column: Column) -> list[str]:
    """Return names on one line. A wrapped cell's line breaks are no part of its name."""
    return [
        cell and re.sub(r"[ \t]*[\r\n]+[ \t]*", " ", name_in(cell)) for cell in table.cells(column)
    ]


def _leg_ends(table: Table) -> list[tuple[str, str]]:
    """Return each row's two stations, if the rows are legs that follow on from one another."""
    roles = table.roles
    if "from_name" in roles and "to_name" in roles:
        origins, destinations = (_cleaned(table, roles[role]) for role in ("from_name", "to_name"))
        for at, (origin, destination) in enumerate(zip(origins, destinations, strict=True)):
            if not destination or not (origin or at):
                table.refuse(at, roles["to_name" if origin else "from_name"], "a name is needed.")
            if at and origin and origin.casefold() != destinations[at - 1].casefold():
                reason = f"the leg before this one ends at {quote(destinations[at - 1])}."
                table.refuse(at, roles["from_name"], reason)
        return list(zip(origins, destinations, strict=True))
    for joint in _LEG_JOINTS if "leg_names" in roles else ():
        parts = [re.split(joint, cell[:200]) for cell in _cleaned(table, roles["leg_names"])]
        if all(len(p) == 2 and all(p) for p in parts) and all(
            a[1] == b[0] for a, b in pairwise(parts)
        ):
            return [(origin, destination) for origin, destination in parts]
    return []


def _names(table: Table, layout: Layout) -> tuple[Column | None, list[str]]:
    roles = table.roles
    column = roles.get("station") or roles.get("name") or roles.get("remarks")
    if column is None:
        return None, []
    names = _cleaned(table, column)
    if "stops_here" in roles:
        table.explain(roles["stops_here"], "whether trains stop")
        stops = values.flags(table, roles["stops_here"])
        names = [name if stop else "" for name, stop in zip(names, stops, strict=True)]
    elif (kinds := _station_kinds(table)) is not None:
        names = [name if kind else "" for name, kind in zip(names, kinds, strict=True)]
    elif "station" not in roles and not layout.is_stop_list:
        names = _among_remarks(table, layout, column, names)
    if any(names):
        table.explain(column, "the stations' names")
    return column, names


def _station_kinds(table: Table) -> list[bool] | None:
    """Return which rows a column of types calls stations, if it tells them from other things."""
    if "kind" not in table.roles:
        return None
    cells = table.cells(table.roles["kind"])
    marked = {cell: _is_marked(cell) for cell in set(cells)}
    things = any(prose_meaning(cell).concepts & {"feature", "structure"} for cell in marked)
    if not any(marked.values()) or ("station" in table.roles and not things):
        return None
    table.explain(table.roles["kind"], "which rows are stations")
    if "station" in table.roles:
        return [
            marked[c] or not prose_meaning(c).concepts & {"feature", "structure"} for c in cells
        ]
    return [marked[cell] for cell in cells]


def _is_marked(remark: str) -> bool:
    found = prose_meaning(remark)
    marked = "station" in found.concepts or mentions(remark, "station_mark")
    return marked and "feature" not in found.concepts and not found.concepts & {"limit", "curve"}


def _among_remarks(table: Table, layout: Layout, column: Column, remarks: list[str]) -> list[str]:
    """Pick the stations out of a column that also names tunnels, signals and the like."""
    marked = [_marked_name(remark) if remark else "" for remark in remarks]
    named = [
        mark or (remark if _is_name(remark) else "")
        for mark, remark in zip(marked, remarks, strict=True)
    ]
    options = {_MARKED: marked, _NAMES: named, _ALL: remarks, _NONE: [""] * len(remarks)}
    count, plain = sum(map(bool, marked)), sum(map(bool, named)) - sum(map(bool, marked))
    is_list = column.role != "remarks" and not table.roles.keys() & {*LAYERS, "end"}
    has_features = any("feature" in prose_meaning(remark).concepts for remark in remarks)
    if is_list and (subject(table) == "station" or named == remarks) and not has_features:
        return remarks
    ends_marked = [bool(mark) for mark, name in zip(marked, named, strict=True) if name]
    if count > 1 and (count >= plain or (ends_marked[0] and ends_marked[-1])) and not is_list:
        default = _MARKED
    elif is_list or (count + plain > 1 and (layout.by_position or column.role == "remarks")):
        default = _NAMES
    else:
        default = _NONE
    text = f"Which entries of column {column} are stations?"
    names = options[table.ask("stations", text, options, default)]
    if left := [
        quote(remark) for remark, name in zip(remarks, names, strict=True) if remark and not name
    ]:
        table.findings.note(f"{table.grid.where}: not taken as stations: {some(left)}.")
    return names


def _marked_name(remark: str) -> str:
    """Return the part of a remark that names a station, less a label such as "Station:"."""
    for part in re.split(r"[;；,，]", remark[:200]):
        if _is_marked(part := part.strip()):
            if match := _LABELLED.fullmatch(part):
                label, name = (match[1], match[2]) if match[1] else (match[4], match[3])
                if _is_marked(label) and not prose_meaning(label).unknown:
                    return name
            return part
    return ""


def _is_name(remark: str) -> bool:
    found = prose_meaning(remark)
    if (
        not remark
        or "feature" in found.concepts
        or says(remark, "level")
        or says(remark, "straight")
    ):
        return False
    if remark.isascii() and (remark[0].islower() or len(words(remark)) > _LONGEST_NAME_WORDS):
        return False
    # "West End" is a name, where "End of curve" is not.
    about_track = found.concepts & (_TRACK_WORDS - ({"start", "end"} if found.unknown else set()))
    # Likewise "London Bridge" and "Clapham Junction" may be stations, but not "Bridge 12".
    if "structure" in found.concepts:
        return (
            not about_track
            and found.unknown > 0
            and mentions(remark, "place_name")
            and not any(map(str.isdigit, remark))
        )
    return not about_track


def _points_m(table: Table, layout: Layout, column: Column, names: list[str]) -> list[float]:
    """Decide where on its section a station stands."""
    spans = layout.spans
    options = {
        "start": [start_m for start_m, _ in spans],
        "middle": [
            round((start_m + end_m) / 2, 6) if abs(end_m) < math.inf else start_m
            for start_m, end_m in spans
        ],
        "end": [end_m if abs(end_m) < math.inf else start_m for start_m, end_m in spans],
    }
    if all(span[0] == span[1] for span, name in zip(spans, names, strict=True) if name):
        return options["start"]
    platforms = not table.roles.keys() & set(LAYERS) or (
        bool(names[0] and names[-1]) and 0 < abs(spans[-1][1] - spans[-1][0]) < 500
    )
    default = "middle" if platforms else "end" if names[-1] and not names[0] else "start"
    text = f"Where on its row's section does a station of column {column} stand?"
    return options[table.ask("station-at", text, options, default)]


def _dwells_s(table: Table, names: list[str]) -> values.Values:
    column = table.roles.get("dwell")
    if column is None:
        return [None] * len(names)
    dwells_s = values.dwells_s(table, column)
    if stray := [at for at, name in enumerate(names) if dwells_s[at] and not name]:
        table.findings.warn(
            f"{table.place(stray[0], column)}: a dwell with no station is not used."
        )
    return dwells_s


def _terrain(table: Table, layout: Layout, points_m: list[float]) -> dict[float, float]:
    """Return each leg's coefficient by the position of its higher end, where a track keeps it."""
    if "terrain" not in table.roles:
        return {}
    if layout.is_stop_list:
        points_m = [
            max(span) if span[0] != span[1] and min(span) > -math.inf else math.nan
            for span in layout.spans
        ]
    found = zip(points_m, values.coefficients(table, table.roles["terrain"]), strict=True)
    return {point_m: value for point_m, value in found if value is not None}
