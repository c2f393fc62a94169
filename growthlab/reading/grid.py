"""A sheet of cells, each known to be empty, missing, a number, a date or text.

Each distinct cell is judged once, so a long table costs little more than a short one.
"""

import datetime as dt
import math
import re
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..checks import Array, DataError
from ..messages import Message
from ..values import numbers
from ..values.dates import looks_like_date
from .names import UNITS

EMPTY, MISSING, TEXT, DATE, NUMBER = range(5)
MOST_ROWS = 2_000_000
MOST_CELLS = 50_000_000  # a file can claim far more cells than its size suggests
# How a cell is written. A plain number has digits and at most one mark, or is a number already.
OTHER, WORDS, PLAIN, WITH_POINT, WITH_COMMA = range(5)
_ZEROS = bytes.maketrans(b"123456789", b"000000000")
_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)", re.ASCII)
# Such as 5+, >40, 10-12, [10,12), 1,234.5 and 12 cm.
_QUANTITY = re.compile(
    r"[<>≤≥=~(\[ ]*([-+]?\d+(?:[.,．]\d+)?)(?:[\d.,'’ +±<–\-)\]]|to|[eE](?=[-+\d]))*([^\W\d]*)\.?"
)


@dataclass
class Cells:
    """Distinct cells. A `value` reads one mark as decimal; unless `plain`, it is only rough."""

    cell: Array
    kind: Array
    value: Array
    form: Array

    def __getitem__(self, chosen: Array) -> "Cells":
        return Cells(self.cell[chosen], self.kind[chosen], self.value[chosen], self.form[chosen])

    @property
    def plain(self) -> Array:
        """Which are plain numbers."""
        return np.asarray(self.form >= PLAIN)

    @classmethod
    def of_numbers(cls, values: Array) -> "Cells":
        kind = np.full(len(values), NUMBER, np.int8)
        form = np.full(len(values), PLAIN, np.int8)
        return cls(values.astype(object), kind, values, form)

    @classmethod
    def joined(cls, parts: list["Cells"]) -> "Cells":
        fields = zip(*(vars(part).values() for part in parts), strict=True)
        return parts[0] if len(parts) == 1 else cls(*map(np.concatenate, fields))

    @classmethod
    def judged(cls, distinct: Array) -> "Cells":
        """Text that differs only in its digits, as ids and dates do, is judged by one of them."""
        size = len(distinct)
        found = cls(
            distinct.copy(), np.full(size, -1, np.int8), np.empty(size), np.zeros(size, np.int8)
        )
        typed = np.flatnonzero(_are(distinct, float))
        values = distinct[typed].astype(float)
        fractions = typed[np.isfinite(values) & (values != np.trunc(values))]
        found.kind[fractions] = NUMBER
        found.form[fractions] = PLAIN
        found.value[typed] = values
        texts = np.flatnonzero(_are(distinct, str))
        for alike in _by_shape(distinct[texts]):
            rows = texts[alike]
            cell, kind, _, form = _judge(distinct[rows[0]])
            if cell == distinct[rows[0]] and (kind != NUMBER or form >= PLAIN):
                found.kind[rows] = kind
                found.form[rows] = form
                found.value[rows] = np.nan
                if form == WITH_COMMA:
                    found.value[rows] = " ".join(distinct[rows]).replace(",", ".").split()
                elif kind == NUMBER:
                    found.value[rows] = distinct[rows].astype(float)
        for at in np.flatnonzero(found.kind < 0):
            found.cell[at], found.kind[at], found.value[at], found.form[at] = _judge(distinct[at])
        return found


def _are(cells: Array, kind: Any) -> Array:
    return np.asarray(np.equal(np.fromiter(map(type, cells), object, len(cells)), kind))


def _factorized(column: pd.Series) -> Any:
    try:
        return pd.factorize(column, use_na_sentinel=False)
    except TypeError:  # its cells are lists or the like
        return pd.factorize(column.map(str), use_na_sentinel=False)


def _are_fractions(distinct: pd.Index) -> bool:
    many = distinct.dtype == float and len(distinct) > 1000
    return many and bool(np.isfinite(distinct).all() and (distinct[:1000] % 1 != 0).mean() > 0.9)


def _by_shape(texts: Array) -> list[Array]:
    """The positions of the texts that are alike but for their digits."""
    shapes = "\0".join(texts).encode(errors="replace").translate(_ZEROS).split(b"\0")
    if len(shapes) != len(texts):
        return []
    codes = pd.factorize(np.array(shapes, object))[0]
    order = np.argsort(codes, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(codes[order])) + 1)
    return [group for group in groups if len(group) > 20]


def _judge(raw: Any) -> tuple[Any, int, float, int]:
    """The cell tidied, with its kind, value and form."""
    cell = numbers.tidy(raw)
    if not isinstance(cell, str):
        if isinstance(cell, Real) and math.isfinite(value := float(cell)):
            whole = value % 1 == 0 and abs(value) < 1e15
            return int(value) if whole else cell, NUMBER, value, PLAIN
        dated = isinstance(cell, dt.date | np.datetime64)
        return (cell, DATE, np.nan, OTHER) if dated else (str(cell), TEXT, np.nan, OTHER)
    if cell.casefold() in numbers.MISSING:
        return cell, MISSING if cell else EMPTY, np.nan, OTHER
    if len(cell) < 40:
        if _PLAIN.fullmatch(cell):
            form = WITH_COMMA if "," in cell else WITH_POINT if "." in cell else PLAIN
            return cell, NUMBER, float(cell.replace(",", ".")), form
        if looks_like_date(cell):
            return cell, DATE, np.nan, OTHER
        if (found := _QUANTITY.fullmatch(cell)) and (not found[2] or found[2].lower() in UNITS):
            return cell, NUMBER, float(re.sub("[,．]", ".", found[1])), OTHER
    return cell, TEXT, np.nan, OTHER if re.search(r"\d", cell) else WORDS


@dataclass
class Grid:
    """`codes` gives, for each row and column, the position of its cell among the `cells`."""

    codes: Array
    cells: Cells
    delimiter: str = ""
    notes: list[str] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)
    widths: list[int] = field(default_factory=list)  # of a text file's first rows
    hidden: list[int] = field(default_factory=list)  # rows
    sheets: dict[int, str] = field(default_factory=dict)  # by first row, if several are joined
    moved: dict[int, list[int]] = field(default_factory=dict)  # those sheets' own column places
    turned: bool = False

    @classmethod
    def of(cls, rows: list[list[Any]], below: pd.DataFrame | None = None, **details: Any) -> "Grid":
        """From rows of any lengths, and any more that are already split into columns."""
        columns = [] if below is None else [column for _, column in below.items()]
        width = max([len(columns), *map(len, rows)])
        check_shape(height := len(rows) + (len(columns[0]) if columns else 0), width)
        padded = [row if len(row) == width else row + [""] * (width - len(row)) for row in rows]
        top = np.array(padded, object).reshape(len(rows), width).flatten("F")
        parts = [_factorized(column) for column in columns]
        # Fractions need no judging, and may be as many as the rows.
        own = [_are_fractions(distinct) for _, distinct in parts]
        pieces = [
            np.asarray(d, object) for (_, d), apart in zip(parts, own, strict=True) if not apart
        ]
        flat = np.concatenate([top, *pieces])
        odd = _are(flat, bool)  # or True would be counted with 1
        flat[odd] = flat[odd].astype(str)
        places, distinct = pd.factorize(flat, use_na_sentinel=False)
        cells = [Cells.judged(distinct)]
        start = len(top)
        codes = np.empty((height, width), int, "F")
        codes[: len(rows)] = places[:start].reshape(len(rows), width, order="F")
        for at, (local, values) in enumerate(parts):
            if own[at]:
                codes[len(rows) :, at] = local + sum(len(each.cell) for each in cells)
                cells.append(Cells.of_numbers(values.to_numpy(float)))
            else:
                codes[len(rows) :, at] = places[start + local]
                start = start + len(values)
        return cls(codes, Cells.joined(cells), **details)

    def row(self, at: int) -> list[Any]:
        """The cells of one row."""
        return list(self.cells.cell[self.codes[at]])

    def rows_of_codes(self, rows: Array) -> Array:
        """`codes` of rising rows, stored column by column, which is far quicker to sum."""
        if len(rows) and rows[-1] - rows[0] == len(rows) - 1:
            return self.codes[rows[0] : rows[-1] + 1]
        return self.codes.T.take(rows, axis=1).T

    def turn(self) -> "Grid":
        """With rows as columns. Cells keep their names."""
        return replace(self, codes=self.codes.T, widths=[], hidden=[], turned=True)

    def name(self, row: int, column: int) -> str:
        """A cell as a spreadsheet names it, such as B7, from positions that start at 0."""
        row, column = (column, row) if self.turned else (row, column)
        top = max((start for start in self.sheets if start <= row), default=0)
        if column < len(places := self.moved.get(top, [])):
            column = places[column]
        sheet = f" of the sheet {self.sheets[top]!r}" if self.sheets else ""
        return f"{letters(column)}{row - top + 1}{sheet}"


def letters(column: int) -> str:
    """A column as a spreadsheet names it."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def check_shape(rows: int, columns: int = 1) -> None:
    if rows > MOST_ROWS + 1:
        raise DataError("The table is over the limit of two million rows. Split or summarise it.")
    if rows * columns > MOST_CELLS:
        raise DataError("The table has too many cells. Copy the columns you need to a new file.")
