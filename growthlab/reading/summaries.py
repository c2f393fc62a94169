"""Rows of totals, means and the like, found by holding them against the rows above."""

import numpy as np

from ..checks import Array
from ..values.words import words
from . import names
from .grid import DATE, EMPTY, MISSING, NUMBER, TEXT, WORDS, Cells, Grid

FOOT = 12  # rows at the foot of a table that are always examined
MOST_SUSPECTS = 400
NONE, WEAK, MEAN, SUM = range(4)  # the evidence that a row is a summary; any fish can be a maximum


class Totals:
    """The running statistics of each column."""

    def __init__(self, columns: int) -> None:
        self.rows = 0
        self.n, self.sum, self.squares = np.zeros((3, columns))
        self.least, self.most = np.full((2, columns), np.nan)

    def add(self, values: Array) -> "Totals":
        if len(values):
            known = ~np.isnan(values)
            filled = values if known.all() else np.where(known, values, 0).clip(-1e100, 1e100)
            self.rows = self.rows + len(values)
            self.n = self.n + known.sum(axis=0)
            self.sum = self.sum + filled.sum(axis=0)
            self.squares = self.squares + np.einsum("ij,ij->j", filled, filled)
            self.least = np.fmin(self.least, np.fmin.reduce(values))
            self.most = np.fmax(self.most, np.fmax.reduce(values))
        return self

    def evidence(self, row: Cells) -> int:
        """The strongest kind of statistic that every number in the row equals, as rounded."""
        numbers = row.kind == NUMBER
        if self.rows < 3 or not numbers.any():
            return NONE
        decimals = list(map(_decimals, row.cell))
        slack = 0.51 * 10.0 ** -np.minimum(decimals, 9)

        def equals(*statistics: Array) -> Array:
            return np.asarray((np.abs(np.array(statistics) - row.value) <= slack).any(axis=0))

        n = np.maximum(self.n, 2)
        variance = np.maximum(self.squares - self.sum**2 / n, 0) / (n - 1)
        spreads = variance, variance**0.5, (variance / n) ** 0.5, (variance * (n - 1) / n) ** 0.5
        sums = equals(self.sum)
        means = equals(self.sum / n, *spreads)
        counts = equals(self.n, 0 * n + self.rows) | ~numbers
        if (sums | means | counts).all() and (sums & (self.sum > 1.5 * self.most)).any():
            return SUM
        if (means | counts).all() and means.any():
            return MEAN
        return WEAK if (counts | equals(self.least, self.most)).all() else NONE


def summary_rows(grid: Grid, rows: Array, usual: Array) -> Array:
    """Which of these rows are no fish. `usual` is the kind of cell in each column."""
    codes = grid.rows_of_codes(rows)[:, :60]
    kinds = grid.cells.kind[codes]
    values = grid.cells.value[codes]
    usual = usual[:60]
    start = np.zeros(len(rows), int)  # each row's first cell
    for column in reversed(range(min(len(usual), 5))):
        start[kinds[:, column] != EMPTY] = column
    leading = codes[np.arange(len(rows)), start]
    misplaced = (grid.cells.kind[leading] == TEXT) & (usual[start] >= DATE)  # a word among numbers
    labels = _labels(grid, leading)
    worded = labels >= 0
    foot = len(rows) - FOOT
    first = int((usual > MISSING).argmax())
    suspects = np.flatnonzero(misplaced | worded)[:MOST_SUSPECTS].tolist()
    summary = np.zeros(len(rows), bool)
    could_be_fish = np.zeros(len(rows), bool)
    evidence = np.full(len(rows), -1)
    whole = Totals(len(usual))
    run = Totals(len(usual))
    done = 0
    for at in sorted({*suspects, *range(max(foot, 0), len(rows))}):
        follows = at > 0 and summary[at - 1]
        if done and summary[done - 1] and at > done:  # a subtotal has closed the last run
            run = Totals(len(usual))
        running = (whole, run) if summary.any() else (whole,)
        above = [totals.add(values[done:at]) for totals in running]
        above = above if at else [Totals(len(usual)).add(values[1:][~worded[1:]])]
        found = evidence[at] = max(totals.evidence(grid.cells[codes[at]]) for totals in above)
        apart = at > 0 and rows[at] > rows[at - 1] + 1
        numbers = (kinds[at] == NUMBER).sum()
        odd = misplaced[at] or worded[at] or (found and _stands_out(grid.cells, codes, at, first))
        summary[at] = (
            (found == SUM and (odd or apart or numbers > 1))
            or (found == MEAN and (odd or follows or numbers > 2 or (apart and numbers > 1)))
            or (found == WEAK and (odd and follows or (misplaced[at] or follows) and numbers > 1))
            or (misplaced[at] and worded[at])
            or (misplaced[at] and follows and at >= foot and not _has_age(grid.cells[codes[at]]))
        )
        if found == MEAN and not (odd or apart or follows):
            could_be_fish[at] = _is_written_like(grid.cells, codes, at)
        done = at + 1 if summary[at] else at
    # A fish can be of the mean size and age. Only another statistic below it shows that it is none.
    summary &= ~could_be_fish | np.r_[summary[1:], False]
    # A place can be called Media. Its rows are many, and do not hold the means.
    for label in np.unique(labels[worded & ~misplaced]):
        own = np.flatnonzero(labels == label)
        proven = 2 * (evidence[own] > WEAK).sum() >= max(int((evidence[own] >= NONE).sum()), 1)
        summary[own] = proven or (len(own) < 3 and own[-1] >= foot)
    return summary


def _labels(grid: Grid, first: Array) -> Array:
    """Each row's first cell if it says total or mean, or alone says SD or the like; else -1."""
    times = np.bincount(first[(grid.cells.form == WORDS)[first]])
    texts = {at: grid.cells.cell[at] for at in np.flatnonzero(times).tolist()}
    found = [
        at
        for at, text in texts.items()
        if names.is_summary(text) or (times[at] == 1 and "".join(words(text)) in names.STATISTICS)
    ]
    return np.where(np.isin(first, found), first, -1)


def _decimals(cell: object) -> int:
    return len(str(cell).replace(",", ".").partition(".")[2])


def _is_written_like(cells: Cells, codes: Array, at: int) -> bool:
    """Whether a row has no more decimals than those above it, and leaves out nothing of theirs."""
    above = codes[max(at - 50, 0) : at]
    if not above.size:
        return False
    decimals = np.vectorize(_decimals)
    is_finer = decimals(cells.cell[codes[at]]) > decimals(cells.cell[above]).max(axis=0)
    is_left_out = (cells.kind[codes[at]] == EMPTY) & (cells.kind[above] != EMPTY).all(axis=0)
    return not (is_finer | is_left_out).any()


def _has_age(row: Cells) -> bool:
    return any(names.age_in_words(str(cell)) is not None for cell in row.cell)


def _stands_out(cells: Cells, codes: Array, at: int, column: int) -> bool:
    """Whether a row's first cell is unlike those of the fish: a label of its own, or none."""
    own = codes[at, column]
    others = np.delete(codes[max(at - 200, 0) :, column], min(at, 200))
    if cells.kind[own] == EMPTY:
        return bool((cells.kind[others] != EMPTY).mean() > 0.7)
    if cells.kind[own] != TEXT or own in others:
        return False
    repeating = len(np.unique(others)) < len(others) / 2 + FOOT / 2
    return bool(
        cells.form[own] == WORDS and (repeating or (cells.form[others] == WORDS).mean() < 0.5)
    )
