"""Choosing the train: a preset or a file. Its figures are edited in the Train tab."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from railpace.app.controls import Controls
from railpace.app.markup import Html, tag
from railpace.app.session import Session
from railpace.app.views.parts import icon, step
from railpace.app.views.reading_report import reading_report, warnings
from railpace.formats.reading import Source, TrainReading
from railpace.model.presets import PRESETS
from railpace.model.train import Train
from railpace.model.train_spec import train_warnings

_OWN = "own"


class TrainInputs:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._import: tuple[Source, Mapping[str, str], TrainReading] | None = None
        self._own: Train | None = None

    def render(self, controls: Controls) -> Html:
        session = self._session
        train, units = session.scenario.train, session.units
        chosen = next((name for name, item in PRESETS.items() if item.train == train), _OWN)
        if chosen == _OWN:
            # It stays in the list, so that a look at a preset does not lose it.
            self._own = train
        options = {name: item.train.name for name, item in PRESETS.items()}
        if self._own:
            options[_OWN] = self._own.name or "Your train"
        if self._import and self._import[2].train is train:
            report = reading_report(controls, "train", self._import[2].report, self._answer)
        else:
            report = warnings(train_warnings(train))
        top_speed = f"{units.speed.of(train.max_speed_ms):.0f} {units.speed.label}"
        return step(
            "Train",
            tag("p.aside", f"{units.mass.text(train.mass_kg)}, {top_speed}"),
            controls.select("train", "Train", options, chosen, self._choose),
            tag(
                "div.row",
                controls.button(
                    "train.edit",
                    "Edit figures",
                    lambda: session.set_view("tab", "train"),
                    data_focus="main",
                ),
                controls.upload(
                    "train.file",
                    (icon("upload"), "Open a train"),
                    (".json", ".yaml", ".yml"),
                    self._open,
                ),
            ),
            report,
        )

    def _choose(self, name: str) -> None:
        if train := PRESETS[name].train if name in PRESETS else self._own:
            self._use(train)

    def _open(self, sources: Sequence[Source]) -> None:
        self._read(sources[0], {})

    def _answer(self, key: str, option: str) -> None:
        if self._import:
            source, choices, _ = self._import
            self._read(source, {**choices, key: option})

    def _read(self, source: Source, choices: Mapping[str, str]) -> None:
        from railpace.formats.trains import parse_train

        reading = parse_train(source, choices)
        self._import = source, choices, reading
        self._use(reading.train)

    def _use(self, train: Train) -> None:
        self._session.forget("train.")
        self._session.change(replace(self._session.scenario, train=train))
