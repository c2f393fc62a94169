"""Length frequencies with a column for each date, or for each class."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ..checks import Array, counted
from ..lfq.sample import Sample
from ..messages import offered
from . import (
    length_classes,
    length_doubts,
    names,
    pooling,
    roles,
    tabulation,
    times,
)
from .cells import numbers_of, rows_of, unit_of
from .column import Column
from .grid import EMPTY, NUMBER, TEXT
from .table import Table


def dated_columns(table: Table) -> list[Column]:
    """The columns of numbers that are headed by dates."""
    found = [c for c in table.besides_groups if c.heading not in table.ignored and not c.roles]
    found = [c for c in found if c.kind in (NUMBER, EMPTY) and times.heading_date(c) is not None]
    if found and found[0] in table.free[:1] and _are_classes(found[0]):
        found = found[1:]
    numbered = [c for c in table.numeric if re.fullmatch(r"X?\d\d?", c.text)]
    if len(numbered) > 3 and not found and roles.by_heading(table, "length"):
        return numbered  # months, if the user gives their year
    return found if len(found) > 1 or len(table.free) <= 2 else []


def _are_classes(column: Column) -> bool:
    """Counts do not rise evenly from row to row, so these are classes, even if headed by a year."""
    rising = len(column.values) > 4 and (np.diff(column.values) > 0).all()
    return bool(rising and length_classes.go_up_evenly(column.values))


def class_columns(table: Table) -> list[Column]:
    """The columns of counts that are headed by rising length classes."""
    limits = {
        c: length_classes.heading_class(c)
        for c in table.besides_groups
        if c.kind in (NUMBER, EMPTY)
    }
    found = {column: limit[0] for column, limit in limits.items() if limit}
    values = list(found.values())
    rising = len(values) > 4 and (np.diff(values) >= 0).all() and values[-1] < 1900
    return list(found) if rising and not roles.by_heading(table, "length") else []


def classes_across(
    table: Table,
    columns: list[Column],
    classes: str | None,
    dates: pd.DatetimeIndex | None,
    groups: Array | None,
) -> Sample:
    """A row for each sample."""
    values, forms = zip(*filter(None, map(length_classes.heading_class, columns)), strict=True)
    mids = length_classes.as_midpoints(
        table, np.array(values), forms, classes, False, lambda at: columns[at].text
    )
    counts = _counts(table, columns)
    table.note("Took each row as a sample, and the headings as its length classes.")
    keep = (
        np.ones(len(counts), bool)
        if dates is None
        else tabulation.complete(table, date=dates.to_numpy())
    )
    fish = counts.sum(axis=1)
    means = counts @ mids / np.where(fish > 0, fish, np.nan)
    length_doubts.groups(table, means, dates, fish, are_samples=True)
    rows = np.flatnonzero(keep).repeat(len(mids))  # of each count
    sample = tabulation.tabulated(
        table,
        np.tile(mids, keep.sum()),
        None if dates is None else dates[rows],
        counts[keep].ravel(),
        rows_of(groups, rows),
    )
    sample.length_unit = length_classes.length_unit([*columns, *table.besides_groups[:1]])
    return sample


def dates_across(
    table: Table,
    dated: list[Column],
    length: str | None,
    classes: str | None,
    width: float | None,
    order: str | None,
    year: Any,
    groups: Array | None,
) -> Sample:
    """A row for each class, or a column of single fish for each date."""
    dated = [column for column in dated if column not in table.lookup(length or "")] or dated
    before = [column for column in table.free if 0 <= column.index < dated[0].index]
    total = np.nansum([column.values for column in dated], axis=0)
    later = [c for c in table.free if c.index > dated[0].index and c.kind != TEXT and not c.roles]
    # Counts under a heading that is no date are refused when the dates are read.
    sums = [c for c in later if names.is_summary(c.text) or _is_share_of(c, total)]
    columns = sorted({*dated, *later} - (set(sums) - set(dated)), key=lambda column: column.index)
    found = roles.by_heading(table, "length")
    if not (length or found) and are_single_fish(before, dated):
        dates = times.dates_of_headings(table, columns, order, year).repeat(len(table.rows))
        lengths = np.concatenate(
            [numbers_of(table, table.take(c, "length", True)) for c in columns]
        )
        table.note("Took each cell under a date as the length of one fish.")
        fish = np.flatnonzero(lengths > 0)
        rows = fish % len(table.rows)
        return Sample.from_fish(lengths[fish], dates[fish], width, rows_of(groups, rows))
    found = found or [c for c in before if c.kind != TEXT] or before[-1:]
    column, mids = tabulation.class_column(
        table, length, [c for c in found if not c.hints("fish")] or found, classes
    )
    dates = times.dates_of_headings(table, columns, order, year)
    counts = _counts(table, columns)
    length_classes.refuse_unclassed(table, column, mids, counts.sum(axis=1))
    table.leave_out(np.isnan(mids), "with no length")
    length_doubts.groups(table, mids, None, counts.sum(axis=1))
    rows = np.flatnonzero(~np.isnan(mids))
    classed, place = np.unique(mids[rows], return_inverse=True)
    _doubt_repeated_classes(table, rows, place, rows_of(groups, rows))
    entries = tabulation.Entries(
        place=place.repeat(len(columns)),
        when=np.tile(np.arange(len(columns)), len(rows)),
        fish=counts[rows].ravel(),
        group=rows_of(groups, rows.repeat(len(columns))),
    )
    sample = tabulation.added_up(table, classed, dates, entries)
    sample.length_unit = unit_of(table, column, names.LENGTH_UNITS)
    return sample


def _doubt_repeated_classes(table: Table, rows: Array, place: Array, groups: Array | None) -> None:
    """Warn of rows that share a class, unless they are of different groups."""
    repeated = int(pd.DataFrame({"class": place, "group": groups}).duplicated().sum())
    if not repeated:
        return
    text = f"Added up {counted(repeated, 'row')} with a repeated class."
    parts = [c for c in table.free if c.kind == TEXT and 1 < c.levels <= len(place) / 2]
    if not parts:
        table.warn("repeated_rows", text)
        return
    apart = [{"by": parts[0].heading}]
    classes = pd.Series(place).groupby(parts[0].spellings[parts[0].codes][rows]).nunique()
    enough = classes.index[classes >= pooling.FEWEST_SIZES]
    one_part = [{"where": {parts[0].heading: label}} for label in enough[:3]]
    text += f" To keep the parts apart, set {offered(apart)}."
    if one_part:
        text += f" To use one part, set {offered(one_part)}."
    table.warn("pooled_groups", text, [*apart, *one_part])


def _is_share_of(column: Column, total: Array) -> bool:
    """Whether it holds the rows' totals, means or percentages."""
    both = (column.values > 0) & (total > 0)
    ratio = column.values[both] / total[both]
    return bool(both.sum() > 2 and np.isclose(ratio, np.median(ratio), 0.05).mean() > 0.8)


def are_single_fish(before: list[Column], dated: list[Column]) -> bool:
    """Under each date stand lengths, which are never zero, beside no more than a row number."""
    numbered = all(c.is_serial and c.values[0] <= 1 or c.kind == TEXT for c in before)
    ranged = any(map(length_classes.is_ranged, before))
    return (
        numbered and not ranged and all(c.kind == EMPTY or c.lies_in(1.01, np.inf) for c in dated)
    )


def _counts(table: Table, columns: list[Column]) -> Array:
    counts = np.column_stack([numbers_of(table, table.take(c, "counts", True)) for c in columns])
    if blank := int(np.isnan(counts).sum()):
        table.note(f"Read {counted(blank, 'empty count')} as 0.")
    return np.nan_to_num(counts)
