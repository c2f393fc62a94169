"""Fish that stand in more than one row."""

from typing import NamedTuple

import numpy as np

from ..checks import Array
from .column import SOME, Column
from .grid import NUMBER, TEXT
from .table import Table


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
        and max(4, column.filled.sum() / 30) < column.levels < column.filled.sum()
        and (is_id(column) or not (column.roles or column.hints("group") or column.hints("weight")))
    ]
    return sorted(found, key=lambda column: (not column.hints("tag"), not is_id(column)))[:4]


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
