"""One table of a line: its columns, its rows, and how to speak of them in a report."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NoReturn

from railpace.formats.findings import Findings, Place, quote, some
from railpace.formats.tables.cells import Grid, Row
from railpace.formats.tables.figures import is_blank
from railpace.formats.tables.headers import Column
from railpace.formats.tables.vocabulary import meaning
from railpace.model.errors import InputError


@dataclass(eq=False)
class Table:
    """`title` is the text just above the header. `roles` is filled once the cells are seen."""

    grid: Grid
    header_row: int
    title: str
    columns: list[Column]
    findings: Findings
    rows: list[Row] = field(default_factory=list[Row])
    roles: dict[str, Column] = field(default_factory=dict[str, Column])
    # What the keys of its questions start with.
    key: str = ""
    # Whether the line's headers speak of miles, feet or mph, and whether of metric units.
    imperial: bool = False
    metric: bool = False
    _explained: dict[Column, str] = field(default_factory=dict[Column, str])

    def __str__(self) -> str:
        return f"{self.grid.where}, table at row {self.header_row}"

    def names(self) -> list[str]:
        """Return what may tell the table's subject, the nearest to its cells first."""
        return [
            *dict.fromkeys(c.group for c in self.columns if c.group),
            self.title,
            self.grid.title,
        ]

    def cells(self, column: Column) -> list[str]:
        """Return a column's cells, with dashes as empty cells."""
        cells = (row.cell(column.index) for row in self.rows)
        return ["" if is_blank(cell) else cell for cell in cells]

    def place(self, at: int, column: Column) -> Place:
        return Place(self.grid.where, self.rows[at].number, column.index)

    def refuse(self, at: int, column: Column, reason: str) -> NoReturn:
        header = f" ({quote(column.text)})" if column.text else ""
        raise InputError(f"{self.place(at, column)}{header}: {reason}")

    def refuse_cell(self, at: int, column: Column, what: str) -> NoReturn:
        cell = self.rows[at].cell(column.index)
        if cell.startswith("="):
            advice = "Open the file in a spreadsheet and save it again."
            self.refuse(at, column, f"the formula {quote(cell)} has no stored result. {advice}")
        self.refuse(at, column, f"{quote(cell)} cannot be read as {what}.")

    def ask(self, key: str, text: str, options: Iterable[str], default: str) -> str:
        return self.findings.ask(f"{self.key}{key}", f"{self.grid.where}: {text}", options, default)

    def explain(self, column: Column, text: str) -> None:
        """Record what became of a column."""
        self._explained[column] = text

    def report_columns(self) -> None:
        """Put what became of every column in the report."""
        lines = [f"{c} is {self._explained[c]}" for c in self.columns if c in self._explained]
        if unused := [column for column in self.columns if column not in self._explained]:
            lines.append(f"{some(unused, 8)} not used")
        rows = f"rows {self.rows[0].number}–{self.rows[-1].number}"
        self.findings.note(f"{self.grid.where}, {rows}: column {'; '.join(lines)}.")

    def stated_unit(self, column: Column, units: Iterable[str], subject: str = "") -> str:
        """Return a column's unit, if its header states one or a title about its subject does."""
        known = set(units)
        stated = [unit for unit in column.meaning.units if unit in known]
        for name in self.names():
            found = meaning(name)
            if not stated and (found.is_unit or (subject and subject in found.concepts)):
                stated = [unit for unit in found.units if unit in known]
        return stated[-1] if stated else ""

    def has_header(self, role: str, text: str) -> bool:
        """Say whether a role's column has this very header, with or without a unit below it."""
        return role in self.roles and self.roles[role].text.casefold().split()[:1] == [text]
