"""Read a line from one file or several."""

import csv
import io
import math
from collections.abc import Mapping, Sequence

from railpace.formats.canonical import read_canonical
from railpace.formats.reading import Report, Source, TrackReading
from railpace.model.errors import InputError
from railpace.model.track import Section, Station, Track
from railpace.model.units import KM, KMH


def parse_track(sources: Sequence[Source], choices: Mapping[str, str] = {}) -> TrackReading:
    """Read the line that the sources make up. `choices` answers the report's questions by key."""
    source = sources[0]
    track = read_canonical(source.data, source.stem) or _stop_list(source)
    return TrackReading(track, Report((f"{source.name}: {len(track.stations)} stations.",)))


def needs_openpyxl(sources: Sequence[Source]) -> bool:
    """Say whether any source is a workbook."""
    return any(source.data.startswith(b"PK\x03\x04") for source in sources)


def _stop_list(source: Source) -> Track:
    sections: list[Section] = []
    stations: list[Station] = []
    position_m = 0.0
    try:
        for row in csv.DictReader(io.StringIO(source.data.decode("utf-8-sig"))):
            if stations:
                sections.append(
                    Section(position_m, float(row["speed_limit_kmh"] or math.inf) * KMH)
                )
                position_m += float(row["distance_km"]) * KM
            dwell_s = float(row["dwell_s"]) if row.get("dwell_s") else None
            terrain = float(row.get("terrain") or 1)
            stations.append(Station(row["station"], position_m, dwell_s, terrain))
    except (KeyError, ValueError, TypeError, csv.Error):
        raise InputError(f"{source.name} is neither a canonical CSV nor a stop list.") from None
    return Track(tuple(sections), position_m, tuple(stations), source.stem)
