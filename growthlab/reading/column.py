"""One column of a table, and what its values look like."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..checks import Array
from ..values.labels import one_spelling
from ..values.words import words
from . import names
from .grid import EMPTY, MISSING, NUMBER, TEXT, Cells

SOME = 2000  # rows that are enough to judge a column by
ALSO_NAMES = {"none", "nil", "nd"}  # no value among numbers, but a control group or a state


@dataclass(eq=False)
class Column:
    """`codes` gives each row's place among the column's distinct `cells`.

    `parts` are its headings from the top down, and `heading` is its name, which no other has.
    """

    index: int
    heading: str
    parts: list[Any]
    codes: Array
    cells: Cells
    roles: frozenset[str] = field(init=False)

    def __post_init__(self) -> None:
        self.codes, used = pd.factorize(self.codes)
        self.cells = self.cells[used]
        self.roles = names.roles_of(self.text)

    @property
    def text(self) -> str:
        """Its headings, as they stand in the file."""
        return " ".join(map(str, self.parts))

    def only(self, rows: Array) -> "Column":
        """With these rows alone."""
        return replace(self, codes=self.codes[rows])

    def hints(self, what: str) -> bool:
        """Whether its heading has some sign of this."""
        return names.hints(self.text, what)

    def has_word(self, *wanted: str) -> bool:
        """Whether its heading has one of these words."""
        return not set(wanted).isdisjoint(words(self.text))

    @cached_property
    def tally(self) -> Array:
        """How many rows hold each distinct cell."""
        return np.bincount(self.codes, minlength=len(self.cells.kind))

    @cached_property
    def kind(self) -> int:
        """The commonest kind of cell that is not missing, or EMPTY if there is none."""
        rows = np.bincount(self.cells.kind, self.tally, NUMBER + 1)[TEXT:]
        return NUMBER - int(rows[::-1].argmax()) if rows.any() else EMPTY

    @cached_property
    def filled(self) -> Array:
        """Which rows have a value."""
        return np.asarray((self.cells.kind > MISSING)[self.codes])

    @cached_property
    def levels(self) -> int:
        """How many different values it has."""
        return int((self.cells.kind > MISSING).sum())

    @cached_property
    def rough(self) -> Array:
        """Each distinct cell as a number, well enough to judge the column by."""
        return np.where(self.cells.kind == NUMBER, self.cells.value, np.nan)

    @cached_property
    def values(self) -> Array:
        """`rough`, by row."""
        return np.asarray(self.rough[self.codes])

    @cached_property
    def some(self) -> Array:
        """`values` of rows spread evenly through the table, the same rows in every column."""
        return np.asarray(self.rough[self.codes[:: len(self.codes) // SOME + 1]])

    @cached_property
    def typical(self) -> float:
        """The median of its numbers."""
        known = self.some[~np.isnan(self.some)]
        return float(np.median(known)) if known.size else np.nan

    @cached_property
    def is_whole(self) -> bool:
        """Whether it holds whole numbers, none negative."""
        known = self.rough[~np.isnan(self.rough)]
        return self.kind == NUMBER and bool(((known % 1 == 0) & (known >= 0)).all())

    def lies_in(self, low: float, high: float) -> bool:
        """Whether it holds numbers, all within these limits."""
        return self.kind == NUMBER and low <= np.nanmin(self.rough) <= np.nanmax(self.rough) <= high

    @cached_property
    def is_serial(self) -> bool:
        """Whether it numbers the rows, in order or not, perhaps starting again now and then."""
        if not self.is_whole or len(self.codes) < 5:
            return False
        in_order = (np.diff(self.values[:SOME]) == 1).mean() > 0.7
        span = np.nanmax(self.rough) - np.nanmin(self.rough) + 1
        return bool(in_order or 8 < self.levels == len(self.codes) > 0.8 * span)

    @cached_property
    def spellings(self) -> Array:
        """Each distinct cell as a label, with one spelling for a group, and None if missing."""
        cells = self.cells
        labels = np.full(len(self.cells.cell), None, object)
        named = cells.kind > MISSING
        for at in np.flatnonzero(cells.kind == MISSING):
            named[at] = cells.cell[at].casefold() in ALSO_NAMES
        order = np.flatnonzero(named)[np.argsort(-self.tally[named], kind="stable")]
        texts = list(map(str, cells.cell[order]))
        labels[order] = texts if len(texts) > SOME else one_spelling(texts)  # so many are ids
        return labels

    @cached_property
    def groups(self) -> Array:
        """Each row's group as a number, or -1."""
        return np.asarray(pd.factorize(self.spellings)[0][self.codes])


def agreement(x: Array, y: Array) -> float:
    """The rank correlation of the rows that have both values, or 0 if they are too few."""
    both = ~(np.isnan(x) | np.isnan(y))
    if both.sum() < 5 or np.ptp(x[both]) == 0 or np.ptp(y[both]) == 0:
        return 0.0
    return float(np.corrcoef(_ranks(x[both]), _ranks(y[both]))[0, 1])


def _ranks(values: Array) -> Array:
    ordered = np.sort(values)
    return np.searchsorted(ordered, values) + np.searchsorted(ordered, values, "right")


def power(x: Array, y: Array) -> float:
    """The power of x that y follows: about 1 for another length, and 3 for a weight."""
    both = (x > 0) & (y > 0)
    spread_x, spread_y = np.log([x[both], y[both]]).std(axis=1) if both.sum() > 2 else (0, 0)
    return float(spread_y / spread_x) if spread_x else np.nan
