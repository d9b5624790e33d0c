"""The reference cases that lie beside the checkout."""

import csv
import json
from pathlib import Path

import railpace
from railpace.model.train_spec import train_from_spec

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"


def reference_rows(name):
    """Return a table's rows, or none without the reference data."""
    if not DATA.is_dir():
        return []
    return list(csv.DictReader((DATA / name).read_text(encoding="utf-8").splitlines()))


def row_id(row):
    return "-".join(list(row.values())[:6])


def track_path(name):
    return DATA / "tracks" / f"{name}.csv"


def train_path(name):
    return DATA / "trains" / f"{name}.json"


def reference_track(name):
    return railpace.read_track(track_path(name))


def reference_train(name, **changes):
    return train_from_spec(json.loads(train_path(name).read_text(encoding="utf-8")) | changes)
