"""A sheet of cells as text, whatever file it came from."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from railpace.formats.findings import Place
from railpace.formats.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, require_count


class Row(NamedTuple):
    """A row's number as the user sees it, and its trimmed cells up to the last that is filled."""

    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True, eq=False)
class Grid:
    """A text file's cells, or a sheet's. A run of blank rows is one row with no cells.

    `where` names the file and sheet in messages, and `title` is the sheet's or file's bare name.
    """

    where: str
    title: str
    rows: list[Row]
    delimiter: str = ""

    @property
    def decimal_mark(self) -> str:
        """The mark to assume where no cell shows one."""
        return "," if self.delimiter == ";" else "."

    def place(self, row_number: int, column: int | None = None) -> str:
        return str(Place(self.where, row_number, column))


class Allowance:
    """Counts the rows and cells of an import, and stops it as soon as they pass the limits."""

    def __init__(self) -> None:
        self._rows = 0
        self._cells = 0

    def take(self, where: str, records: Iterable[list[str]]) -> list[Row]:
        """Return trimmed records as rows."""
        rows: list[Row] = []
        for number, cells in enumerate(records, 1):
            while cells and not cells[-1]:
                cells.pop()
            if not cells and not (rows and rows[-1].cells):
                continue
            self._rows += bool(cells)
            self._cells += len(cells)
            require_count(where, self._rows, MAX_ROWS, "rows")
            require_count(where, self._cells, MAX_CELLS, "cells")
            require_count(where, len(cells), MAX_COLUMNS, "columns")
            rows.append(Row(number, cells))
        return rows
