"""Counts by class and date, gathered from the rows of a table."""

import numpy as np
import pandas as pd

from ..checks import Array, DataError, complete_rows, counted
from ..lfq.sample import Sample
from . import length_classes, roles
from .column import Column
from .table import Table

MOST_KEPT = 200  # classes; with more, counted lengths are grouped as single fish are


def class_column(
    table: Table, length: str | None, found: list[Column], classes: str | None
) -> tuple[Column, Array]:
    """The column of classes, and each row's midpoint."""
    for column in [table.named(length)] if length else found[:3]:
        if upper := length_classes.upper_limits(table, column):
            middle = [c for c in (column, upper) if c.has_word("mid", "mids", "midpoint")]
            if not middle:
                table.take(upper, "upper")
            found = middle[:1] or [column]
            break
    if not length and len(found) == 1 and not roles.is_signed(found[0], "length"):
        length = found[0].heading  # its place beside the counts is sign enough
    column = roles.choose(table, "length", length, found)
    paired = "upper" in table.roles.values()
    return column, length_classes.midpoints_of(table, column, classes, paired)


def complete(table: Table, **columns: Array) -> Array:
    """The rows that have every value. The others are counted."""
    keep, warnings = complete_rows(**columns)
    if not keep.any():
        raise DataError(f"No row has a {' and a '.join(columns)}.")
    table.leave_out(~keep, "with a value missing")
    table.warnings += warnings
    return keep


def tabulated(table: Table, mids: Array, dates: pd.DatetimeIndex | None, counts: Array) -> Sample:
    """A sample from a class, a date and a count in each row."""
    place, classed = pd.factorize(mids, sort=True)
    uneven = len(classed) > MOST_KEPT and np.ptp(np.diff(classed)) > 1e-6
    if uneven and not (counts % 1).any() and counts.sum() < 5e6:
        each = counts.astype(int)
        return Sample.from_fish(mids.repeat(each), None if dates is None else dates.repeat(each))
    when, days = (0 * place, None) if dates is None else pd.factorize(dates)
    shape = len(classed), 1 if days is None else len(days)
    if shape[0] * shape[1] > 5e7:
        raise DataError("There are too many different lengths and dates. Group them into classes.")
    cell = np.ravel_multi_index((place, when), shape)
    summed = np.bincount(cell, counts, shape[0] * shape[1]).reshape(shape)
    if repeated := len(cell) - len(pd.unique(cell)):
        explained = any(column.levels > 1 for column in table.columns if column in table.free)
        (table.notes if explained or table.ignored else table.warnings).append(
            f"Added up {counted(repeated, 'row')} with a repeated class and date."
        )
    return Sample(*length_classes.with_every_class(table, classed, summed), days)
