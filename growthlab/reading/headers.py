"""Finding the rows that head a table: words or dates, standing over numbers."""

import itertools
from collections.abc import Collection

import numpy as np

from ..checks import Array, DataError
from . import names
from .grid import DATE, EMPTY, MISSING, NUMBER, TEXT, Grid

AHEAD = 5  # rows of numbers that show what stands under a heading


class Headers:
    """`found` holds each table's row of headings. `wanted` are headings that the user has named."""

    def __init__(self, grid: Grid, wanted: Collection[str]) -> None:
        self.grid = grid
        self.wanted = wanted
        self.kinds = grid.cells.kind[grid.codes]
        self.filled = (self.kinds != EMPTY).sum(axis=1)
        if not self.filled.any():
            raise DataError("The file is empty.")
        self.numeric = (self.kinds == NUMBER).any(axis=1)
        self.numbers = np.flatnonzero(self.numeric)
        candidates = np.union1d(self._in_words(), self._with_numbers()).astype(int)
        self.numeric[candidates] = False
        self.before = np.cumsum(self.numeric)  # rows of numbers so far
        self.found: list[int] = []
        for _, run in itertools.groupby(candidates.tolist(), lambda row: self.before[row]):
            best = max(itertools.islice(run, 200), key=self._merit)
            if self._starts_a_table(best):
                self.found.append(best)

    def below(self, rows: int | Array) -> Array:
        """For each column, the highest kind of cell among the next rows of numbers."""
        ahead = np.searchsorted(self.numbers, rows, "right")[..., None] + np.arange(AHEAD)
        at = np.r_[self.numbers, -1][np.minimum(ahead, len(self.numbers))]
        return np.asarray((self.kinds[at] * (at >= 0)[..., None]).max(axis=-2))

    def contrast(self, rows: int | Array) -> Array:
        """How many cells are words over dates or numbers, or dates over numbers."""
        own = self.kinds[rows]
        return np.asarray(((own > MISSING) & (self.below(rows) > own)).sum(axis=-1))

    def recognised(self, row: int) -> int:
        """How many cells are usual headings. One that the user has named counts for ten."""
        cells = (c for c in self.grid.row(row)[:200] if isinstance(c, str) and 0 < len(c) < 60)
        return sum(10 * (c.casefold() in self.wanted) or bool(names.roles_of(c)) for c in cells)

    def key(self, row: int) -> list[str]:
        """What two rows of headings share if they are the same."""
        return [str(cell).casefold() for cell in self.grid.row(row)]

    def is_comment(self, row: int) -> bool:
        """Whether it starts with # and is more than a heading for row numbers."""
        first = self.key(row)[0]
        return first.startswith("# ") or (first == "#" and self.grid.delimiter == " ")

    def is_under_years(self, row: int) -> bool:
        """Whether the numbers of the row above are all years."""
        above = self._values(row - 1)
        return row > 0 and above.size > 0 and bool(((above > 1900) & (above < 2100)).all())

    def _values(self, row: int) -> Array:
        return np.asarray(self.grid.cells.value[self.grid.codes[row]][self.kinds[row] == NUMBER])

    def _merit(self, row: int) -> tuple[bool, int, int, int]:
        return not self.is_comment(row), self.recognised(row), int(self.contrast(row)), row

    def _in_words(self) -> Array:
        rows = np.flatnonzero(~self.numeric & (self.kinds > MISSING).any(axis=1))
        width = (self.below(rows) > MISSING).sum(axis=1)
        wide = (self.filled[rows] >= np.minimum(width, 2)) & (2 * self.filled[rows] >= width)
        return np.asarray(rows[wide & (self.contrast(rows) > 0)])

    def _with_numbers(self) -> list[int]:
        """Headings that include years or length classes. They open a block of numbers."""
        opens = np.diff(self.numbers, prepend=-9) > 1
        opens[:10] = True
        rows = self.numbers[opens][:60].tolist()
        return [
            r
            for r in rows
            if self._is_a_scale(r) or min(self.recognised(r), int(self.contrast(r))) > 1
        ]

    def _is_a_scale(self, row: int) -> bool:
        """Whether it is a corner, and then numbers that rise as years, months or classes do."""
        own = self.kinds[row]
        below = self.below(row)
        values = self._values(row)
        if self._is_years_alone(row):
            return True
        corner = slice(0, int((own == NUMBER).argmax()))
        if not (below[corner] > MISSING).any() or 2 * self.filled[row] < (below > MISSING).sum():
            return False
        steps = np.diff(values)
        rising = len(steps) > 0 and steps.min() > 0
        years = rising and ((values > 1900) & (values < 210_013)).all()
        even = rising and len(steps) > 1 and np.isclose(steps, steps.min()).mean() > 0.7
        heads_a_column = ((own != MISSING) & (below > np.maximum(own, TEXT)))[corner].any()
        if self._stands_alone(row):
            scale = years or (rising and len(steps) > 1) or self.recognised(row)
            return bool((heads_a_column and scale) or (even and len(steps) > 3))
        # Under another row it must be the second row of a header, and no fish.
        same = self.grid.codes[row, corner] == self.grid.codes[row - 1, corner]
        months = self.is_under_years(row) and values.max() <= 12
        shares_corner = (same | (own[corner] == EMPTY)).all()
        return bool(
            shares_corner and heads_a_column and len(steps) > 1 and (years or even or months)
        )

    def _is_years_alone(self, row: int) -> bool:
        """Whether it is rising years with no corner, over numbers that are no years."""
        years = self._values(row)
        if not 1 < len(years) == self.filled[row] or row + 1 == len(self.filled):
            return False
        are_years = self.is_under_years(row + 1) and (np.diff(years) > 0).all()
        under = self._values(row + 1)
        return bool(are_years and under.size and under.max() < 1900 and self._stands_alone(row))

    def _stands_alone(self, row: int) -> bool:
        """Whether nothing but a title, or a short line of facts, comes before it."""
        above = np.flatnonzero(self.filled[:row])[-1:]
        if not above.size or self.is_comment(above[0]):
            return True
        narrow = 2 * self.filled[above[0]] <= self.filled[row] and not self.is_under_years(row)
        return bool(narrow or (above[0] < row - 1 and not self.numeric[above[0]]))

    def _starts_a_table(self, row: int) -> bool:
        """Inside a table, a row of words must look the part: it could be a fish with two slips."""
        if not self.found or any(self.key(row) == self.key(other) for other in self.found[:20]):
            return True
        last = self.found[-1]
        if self.before[row] - self.before[last] < 3 and self.recognised(last) < 2:
            return True  # that was only a line of facts
        apart = self.filled[row - 1] < 2 or row in self.grid.sheets
        scale = (self.kinds[row] >= DATE).sum() > 1
        return bool((self.contrast(row) > 1 or scale) and (apart or self.recognised(row) > 1))


def is_turned(grid: Grid) -> bool:
    """Whether the headings run down the first column, and each fish has a column."""
    if len(grid.codes) > 30:
        return False
    rows = [[str(cell) for cell in grid.row(at) if cell != ""] for at in range(len(grid.codes))]
    rows = [row for row in rows if len(row) > 3]
    labels = [row[0] for row in rows]
    values = (c[0].isdigit() or names.age_in_words(c) is not None for row in rows for c in row[1:4])
    if (
        len(set(labels)) < max(len(rows), 2)
        or any(c[0].isdigit() for c in labels)
        or not all(values)
    ):
        return False
    return any(names.roles_of(label) & {"age", "first"} for label in labels)
