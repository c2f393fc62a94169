"""Fish that stand in more than one row."""

from typing import NamedTuple

import numpy as np

from ..checks import Array
from .column import SOME, Column
from .grid import NUMBER, TEXT
from .table import Table

SLIPS = 0.05  # the share of the pairs of rows that may break a pattern
MOST_STARTS = 0.7  # the share of the rows that may start a run


class Pairs(NamedTuple):
    """Positions of rows, each with the next row of the same fish."""

    earlier: Array
    later: Array
    fish: int


def id_columns(table: Table) -> list[Column]:
    """The free columns whose values repeat as the ids of fish would, the likeliest first."""
    found = [
        column
        for column in table.free[:60]
        if (column.kind == TEXT or (column.kind == NUMBER and (column.is_whole or is_id(column))))
        and has_many_values(column)
        and column.levels < column.filled.sum()
        and (is_id(column) or is_number(column) or not _has_another_meaning(column))
    ]
    return sorted(found, key=lambda c: (not c.hints("tag"), not is_id(c), not is_number(c)))[:4]


def _has_another_meaning(column: Column) -> bool:
    return bool(column.roles) or column.hints("group") or column.hints("weight")


def has_many_values(column: Column) -> bool:
    """Whether it has as many different values as ids would, and more than groups usually do."""
    return bool(column.levels > max(4, column.filled.sum() / 30))


def is_number(column: Column) -> bool:
    """Whether it is headed Number or the like, which can mean an id as well as a count."""
    return column.hints("number") and column.is_whole


def nearly_all(holds: Array) -> bool:
    """Whether something holds for the pairs of rows, but for typing slips. One can spoil two."""
    slips = max(2, SLIPS * len(holds))
    return bool((~holds).sum() <= slips and holds.sum() > 2 * (~holds).sum())


def runs(column: Column) -> Array | None:
    """Each row's run, from 1, if the column counts up and often starts again, as rings do."""
    if not column.is_whole or column.levels < 3:
        return None
    values = column.values[:SOME]
    first = np.nanmin(values)
    if first > 1 or not nearly_all((np.diff(values) == 1) | (values[1:] == first)):
        return None
    starts = np.r_[True, column.values[1:] == first]
    return np.cumsum(starts) if starts.mean() < MOST_STARTS else None


def is_id(column: Column) -> bool:
    """Whether its heading suggests the id of a fish."""
    return column.hints("fish") and not column.hints("group") and not column.roles - {"count"}


def successive(column: Column, time: Array, usable: Array, all_rows: bool = True) -> Pairs:
    """The usable rows of each fish, paired in order of time. Some fish are enough for a test."""
    fish = column.codes
    rows = np.flatnonzero(usable & column.filled & (all_rows | (fish < SOME)))
    rows = rows[np.lexsort((time[rows], fish[rows]))]
    same = np.diff(fish[rows]) == 0
    return Pairs(rows[:-1][same], rows[1:][same], len(rows) - int(same.sum()))


def keep_their_rank(pairs: Pairs, misfit: Array) -> bool:
    """Whether a fish that is large for its age or date is so again the next time."""
    one = misfit[pairs.earlier]
    other = misfit[pairs.later]
    both = ~np.isnan(one + other)
    if both.sum() < 5 or not (one[both].std() and other[both].std()):
        return False
    return bool(np.corrcoef(one[both], other[both])[0, 1] > max(0.3, 3 / both.sum() ** 0.5))
