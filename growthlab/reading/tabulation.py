"""Counts by class and date, gathered from the rows of a table."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..checks import Array, DataError, complete_rows, counted
from ..lfq.sample import Sample
from . import length_classes, roles
from .cells import rows_of
from .column import Column
from .table import Table

MOST_KEPT = 200  # classes; with more, counted lengths are grouped as single fish are


class Entries(NamedTuple):
    """Counts of fish, each with its place among the classes and among the dates, and its group."""

    place: Array
    when: Array
    fish: Array
    group: Array | None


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


def tabulated(
    table: Table, mids: Array, dates: pd.DatetimeIndex | None, counts: Array, groups: Array | None
) -> Sample:
    """A sample from a class, a date, a count and perhaps a group in each row."""
    place, classed = pd.factorize(mids, sort=True)
    uneven = len(classed) > MOST_KEPT and np.ptp(np.diff(classed)) > 1e-6
    if uneven and not (counts % 1).any() and counts.sum() < 5e6:
        fish = np.repeat(np.arange(len(counts)), counts.astype(int))
        caught = None if dates is None else dates[fish]
        return Sample.from_fish(mids[fish], caught, group=rows_of(groups, fish))
    when, days = (0 * place, None) if dates is None else pd.factorize(dates)
    if len(classed) * (when.max() + 1) > 5e7:
        raise DataError("There are too many different lengths and dates. Group them into classes.")
    keys = [place, when]
    if groups is not None:
        keys.append(pd.factorize(groups, use_na_sentinel=False)[0])
    cell = np.ravel_multi_index(keys, [key.max() + 1 for key in keys])
    if repeated := len(cell) - len(pd.unique(cell)):
        explained = any(column.levels > 1 for column in table.columns if column in table.free)
        text = f"Added up {counted(repeated, 'row')} with a repeated class and date."
        if explained or table.ignored:
            table.notes.append(text)
        else:
            table.warn("repeated_rows", text)
    return added_up(table, classed, days, Entries(place, when, counts, groups))


def added_up(
    table: Table, classed: Array, days: pd.DatetimeIndex | None, entries: Entries
) -> Sample:
    """The sample of all fish, and that of each group on the same classes."""
    shape = (len(classed), 1 if days is None else len(days))
    cell = np.ravel_multi_index((entries.place, entries.when), shape)

    def counts_of(rows: Array | slice) -> Array:
        return np.bincount(cell[rows], entries.fish[rows], shape[0] * shape[1]).reshape(shape)

    mids, counts = length_classes.with_every_class(table, classed, counts_of(slice(None)))
    if entries.group is None:
        return Sample(mids, counts, days)
    listed_classes = np.searchsorted((mids[:-1] + mids[1:]) / 2, classed)  # their places in `mids`
    groups = {}
    codes, labels = pd.factorize(entries.group)
    for code, label in enumerate(labels):
        own = np.zeros(counts.shape)
        own[listed_classes] = counts_of(codes == code)
        if own.any():
            groups[label] = Sample(mids, own, days)
        else:
            table.note(f"The group {label!r} has no fish.")
    return Sample(mids, counts, days, groups=groups)
