"""A grid of cells understood as a table: its header, its data rows, and typed columns."""

import math
import re
from collections.abc import Callable, Sequence
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..checks import Array, DataError, counted, known
from ..values import numbers
from ..values.dates import parse_dates
from ..values.words import words
from . import names
from .source import PREAMBLE, Grid


def cell_name(row: int, column: int) -> str:
    """A cell as a spreadsheet names it, such as B7, from positions that start at 0."""
    letters, column = "", column + 1
    while column:
        column, last = divmod(column - 1, 26)
        letters = chr(65 + last) + letters
    return f"{letters}{row + 1}"


def _numeric(cell: Any) -> bool:
    return isinstance(cell, Real) or bool(re.fullmatch(r"[-+]?[\d.,]*\d[\d.,]*\+?", str(cell)))


def _key(heading: Any) -> str:
    return str(numbers.tidy(heading)).casefold()


class Table:
    """`notes` collects everything that was chosen, skipped or reinterpreted on the way."""

    def __init__(
        self, grid: Grid, wanted: Sequence[str], decimal: str | None, na: Sequence[Any] | str
    ) -> None:
        if decimal is not None:
            known(decimal, [".", ","], "decimal mark")
        self.decimal, self.delimiter, self.notes = decimal, grid.delimiter, list(grid.notes)
        self.missing = numbers.MISSING | {_key(v) for v in np.atleast_1d(np.array(na, object))}
        top = [[numbers.tidy(cell) for cell in row] for row in grid.rows[:PREAMBLE]]
        self.header_row = _find_header(top, {_key(name) for name in wanted})
        self.raw_headings = top[self.header_row]
        self.headings = [str(cell) for cell in self.raw_headings]
        if titles := sum(any(cell != "" for cell in row) for row in top[: self.header_row]):
            self.notes.append(f"Skipped {counted(titles, 'row')} above the header.")
        self._rows = grid.rows
        self.rows = self._data_rows()
        if not self.rows:
            raise DataError("The table has a header but no rows of data.")
        self.units: dict[int, str] = {}  # units written in the cells, by column

    def _data_rows(self) -> list[int]:
        kept, skipped, width = [], [], len(self.headings)
        plain = re.compile(r"\s*[-+]?[\d.,]*\s*").fullmatch
        header = [_key(cell) for cell in self.headings if cell]
        for at in range(self.header_row + 1, len(self._rows)):
            row = self._rows[at]
            if len(row) == width and row[0] and plain(str(row[0])):
                kept.append(at)  # the common case, decided without tidying every cell
                continue
            cells = [cell for cell in map(numbers.tidy, row) if cell != ""]
            if not cells:
                continue
            first = str(cells[0])
            lone = len(cells) == 1 < len(header) and " " in first and not first[0].isdigit()
            comment = first.startswith(("#", "```")) and not any(map(_numeric, cells))
            if not kept and self._are_units(cells):
                self.notes.append(f"Read row {at + 1} as units.")
                below = [*map(numbers.tidy, row), *[""] * width]
                self.headings = [
                    f"{a} {b}".strip() for a, b in zip(self.headings, below, strict=False)
                ]
            elif lone or comment or names.is_summary(first) or list(map(_key, cells)) == header:
                skipped.append(f"{at + 1} ({first[:30]!r})")
            elif self.delimiter and any(numbers.tidy(cell) != "" for cell in row[width:]):
                raise DataError(
                    f"Row {at + 1} has more cells than the header has names. If commas are both "
                    "separator and decimal mark, save the file with semicolons or as .xlsx."
                )
            else:
                kept.append(at)
        if skipped:
            listed = ", ".join(skipped[:5]) + ", ..." * (len(skipped) > 5)
            self.notes.append(
                f"Skipped {counted(len(skipped), 'row')} of notes or totals: {listed}."
            )
        return kept

    def _are_units(self, cells: list[Any]) -> bool:
        """A lone M beside missing values is a male that was not measured, and not metres."""
        units = sum(" ".join(words(cell)) in names.UNITS for cell in cells)
        gaps = any(_key(cell) in self.missing for cell in cells)
        return units > gaps and not any(str(cell)[0].isdigit() for cell in cells)

    def where(self, position: int, column: int) -> str:
        """The start of a sentence about one data cell."""
        return f"Cell {cell_name(self.rows[position], column)} ({self.headings[column]!r})"

    def matching(self, role: str) -> list[int]:
        """The columns whose headings are usual for a role."""
        return [i for i, heading in enumerate(self.headings) if names.plays(heading, role)]

    def choose(self, role: str, given: str | None = None) -> int:
        """The column for a role: the one `given` by name, or the only one with a usual heading."""
        if given is None:
            found = self.matching(role)
        else:
            found = [i for i, heading in enumerate(self.headings) if heading == given]
            pairs = enumerate(zip(self.headings, self.raw_headings, strict=True))
            found = found or [i for i, pair in pairs if _key(given) in map(_key, pair)]
            if not found:
                known(given, filter(None, self.headings), "column")
        if not found:
            listed = ", ".join(map(repr, filter(None, self.headings[:30])))
            raise DataError(f"Found no {role} column among {listed}. Name it with {role}=.")
        if len(found) > 1:
            cells = (f"{self.headings[i]!r} (cell {cell_name(self.header_row, i)})" for i in found)
            alike = len({self.headings[i] for i in found}) == 1
            remedy = "Rename one of them." if alike else f"Choose one with {role}=."
            raise DataError(
                f"More than one column could be the {role}: {', '.join(cells)}. {remedy}"
            )
        what = "group" if role == "by" else role.replace("_", " ")
        self.notes.append(f"Took {self.headings[found[0]]!r} as the {what}.")
        return found[0]

    def distinct(self, column: int) -> tuple[Array, list[Any], Callable[[int], str]]:
        """Each row's code, the distinct cells (missing ones as ""), and a way to name them."""
        rows = (self._rows[at] for at in self.rows)
        raw = np.array([row[column] if column < len(row) else "" for row in rows], dtype=object)
        codes, values = pd.factorize(raw, use_na_sentinel=False)
        cells = [numbers.tidy(value) for value in values]
        cells = ["" if str(cell).casefold() in self.missing else cell for cell in cells]
        return codes, cells, lambda i: self.where(int((codes == i).argmax()), column)

    def text(self, column: int) -> Array:
        """Labels, with None where missing. Spellings that differ only in case are one label."""
        codes, cells, _ = self.distinct(column)
        first: dict[str, str] = {}
        labels = [first.setdefault(str(cell).casefold(), str(cell)) for cell in cells]
        if merged := sorted({str(c) for c in cells} - set(labels)):
            self.notes.append(f"Matched {', '.join(map(repr, merged[:5]))} regardless of case.")
        return np.array([label or None for label in labels], dtype=object)[codes]

    def dates(self, column: int, order: str | None) -> pd.DatetimeIndex:
        """A column of dates."""
        codes, cells, where = self.distinct(column)
        dates, notes = parse_dates(cells, order, where)
        self.notes += [note for note in notes if note not in self.notes]
        return dates[codes]

    def numbers(self, column: int, signed: bool = False, plus: str | None = None) -> Array:
        """A column of numbers, NaN where missing. `plus` says what to do with a cell like "5+"."""
        codes, cells, where = self.distinct(column)
        bare = self._without_units(cells, column, where)
        mark, values = self._decimal_mark(bare, where), np.full(len(cells), np.nan)
        grouped = []
        for i, cell in enumerate(bare):
            if cell == "":
                continue
            if plus and isinstance(cell, str) and re.fullmatch(r"[\d.,]+ ?\+", cell):
                if plus == "ask":
                    raise DataError(
                        f"{where(i)} holds {cell!r}: that could be one age, or that age and all "
                        'older. Settle it with plus_group="keep" or plus_group="drop".'
                    )
                grouped.append(i)
                if plus == "drop":
                    continue
                cell = cell.rstrip("+ ")
            typed = isinstance(cell, Real) and not isinstance(cell, bool) and math.isfinite(cell)
            value = float(cell) if typed else numbers.parse(str(cell), mark)
            if value is None or (value < 0 and not signed):
                fault = "is not a number" if value is None else "is negative"
                raise DataError(
                    f"{where(i)} holds {str(cells[i])[:60]!r}, which {fault}. "
                    "Correct it, or list it in na= if it means that there is no value."
                )
            values[i] = value
        if grouped:
            count = counted(int(np.isin(codes, grouped).sum()), "plus-group age")
            self.notes.append(f"Read {count} as {'missing' if plus == 'drop' else 'the number'}.")
        return values[codes]

    def unit(self, column: int, kinds: dict[str, str]) -> str | None:
        """The unit given in a column's heading or, once it has been read, in its cells."""
        return self.units.get(column) or names.unit_of(self.headings[column], kinds)

    def _without_units(
        self, cells: list[Any], column: int, where: Callable[[int], str]
    ) -> list[Any]:
        unit, bare = names.unit_of(self.headings[column], names.LENGTH_UNITS | names.TIME_UNITS), []
        for i, cell in enumerate(cells):
            split = re.fullmatch(r"(.*\d) ?([^\W\d]+)\.?", cell) if isinstance(cell, str) else None
            if split and (own := names.UNITS.get("".join(words(split[2])))):
                if unit not in (None, own):
                    raise DataError(f"{where(i)} holds {cell!r}, but the column is in {unit}.")
                unit = self.units[column] = own
                cell = split[1]
            bare.append(cell)
        if column in self.units:
            self.notes.append(f"Read all of {self.headings[column]!r} as {unit}.")
        return bare

    @cached_property
    def _marks_elsewhere(self) -> set[str]:
        cells = {
            cell for at in self.rows[:2000] for cell in self._rows[at] if isinstance(cell, str)
        }
        return numbers.decimal_marks(map(numbers.tidy, cells))

    def _decimal_mark(self, cells: list[Any], where: Callable[[int], str]) -> str:
        if self.decimal:
            return self.decimal
        marks = numbers.decimal_marks(cells)
        if len(marks) == 2:
            comma, point = (
                next(i for i, cell in enumerate(cells) if numbers.decimal_marks([cell]) == {mark})
                for mark in ",."
            )
            raise DataError(
                f"{where(comma)} holds {cells[comma]!r}, but {where(point).replace('C', 'c', 1)} "
                f"holds {cells[point]!r}. Use one decimal mark throughout."
            )
        for i, cell in enumerate(cells):
            if isinstance(cell, str) and numbers.could_be_either(cell):
                own, proven = "," if "," in cell else ".", marks or self._marks_elsewhere
                usual = own == "." and not proven and self.delimiter != ";"
                if proven != {own} and not usual:
                    raise DataError(
                        f"{where(i)} holds {cell!r}, which could be a decimal or thousands. "
                        'Name the decimal mark with decimal="," or decimal=".".'
                    )
                marks = {own}
        if marks == {","} and (note := "Read commas as decimal marks.") not in self.notes:
            self.notes.append(note)
        return marks.pop() if marks else "."


def _find_header(rows: list[list[Any]], wanted: set[str]) -> int:
    """The row with the most recognised headings; among equals, the first that data follow."""
    filled = [(at, [cell for cell in row if cell != ""]) for at, row in enumerate(rows)]
    filled = [(at, cells) for at, cells in filled if cells]
    if not filled:
        raise DataError("The file is empty.")
    usual_width = np.median([len(cells) for _, cells in filled])

    def merit(position: int) -> tuple[bool, int, bool, int]:
        cells = filled[position][1]
        short = [cell for cell in cells if isinstance(cell, str) and len(cell) < 60]
        recognised = sum(
            _key(cell) in wanted or any(names.plays(cell, role) for role in names.ROLES)
            for cell in short
        )
        following = filled[position + 1][1] if position + 1 < len(filled) else []
        wordy = recognised > 0 or not any(map(_numeric, cells))
        wide = len(cells) >= min(2, usual_width) and len(cells) > usual_width / 2
        return wordy and wide, recognised, any(map(_numeric, following)), -position

    best = max(range(len(filled)), key=merit)
    if not merit(best)[0]:
        raise DataError("Found no header. Add a first row that names the columns: age, length.")
    return filled[best][0]
