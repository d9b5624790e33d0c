"""Read and write train files."""

import json

from railpace.formats.reading import Report, Source, TrainReading
from railpace.model.errors import InputError
from railpace.model.train import Train
from railpace.model.train_spec import train_from_spec, train_to_spec, train_warnings


def parse_train(source: Source) -> TrainReading:
    """Read a train."""
    try:
        train = train_from_spec(json.loads(source.data))
    except ValueError as error:
        raise InputError(f"{source.name}: {error}") from None
    return TrainReading(train, Report(warnings=tuple(train_warnings(train))))


def train_to_json(train: Train) -> str:
    """Return a train file, with one key a line."""
    lines = (
        f'  "{key}": {json.dumps(value, ensure_ascii=False)}'
        for key, value in train_to_spec(train).items()
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"
