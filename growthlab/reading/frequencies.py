"""Length frequencies: which layout a table has, and those with one row a fish or a count."""

from typing import Any

import numpy as np
import pandas as pd

from ..checks import Array, DataError
from ..core.dataset import MOST_GROUPS
from ..lfq.sample import Sample
from ..messages import offered
from . import (
    doubts,
    length_classes,
    length_doubts,
    names,
    outliers,
    pooling,
    roles,
    tabulation,
    times,
    wide_tables,
)
from .cells import groups_of, numbers_of, rows_of, unit_of
from .column import Column
from .table import Table


def read_frequencies(
    table: Table,
    length: str | None = None,
    date: str | None = None,
    count: str | None = None,
    width: float | None = None,
    classes: str | None = None,
    date_order: str | None = None,
    pool: str | None = None,
    upper: str | None = None,
    year: Any = None,
    month: str | None = None,
    day: str | None = None,
    by: str | None = None,
) -> Sample:
    groups = groups_of(table, by)
    _refuse_too_many_groups(table)
    if upper:
        numbers_of(table, table.take(table.named(upper), "upper"))  # only to refuse text
    when = (date, date_order, {"year": year, "month": month, "day": day})
    if not (length or count) and (across := wide_tables.class_columns(table)):
        dates = times.dates_of_rows(table, *when)
        sample = wide_tables.classes_across(table, across, classes, dates, groups)
    elif not (date or count) and (dated := wide_tables.dated_columns(table)):
        sample = wide_tables.dates_across(
            table, dated, length, classes, width, date_order, year, groups
        )
    else:
        for role, name in (("length", length), ("count", count)):
            if name:
                table.take(table.named(name), role, quietly=True)
        dates = times.dates_of_rows(table, *when)
        sample = _by_row(table, length, count, classes, width, dates, groups)
    if width is not None and not np.isclose(sample.width, width):
        sample = sample.rebin(width)
    _doubt_shares(table, sample)
    notes = sample.notes
    sample, on_dates = sample.pooled(pool)
    sample.notes = [*table.notes, *notes, *on_dates]
    sample.keep_dates = pool == "none"
    sample.warnings += table.warnings
    return sample


def _refuse_too_many_groups(table: Table) -> None:
    """Each group gets a sample of its own, so a column of ids cannot be taken for groups."""
    if table.by and pooling.has_too_many_groups(table.by):
        remedies = pooling.one_group(table.by)
        raise DataError(
            f"{table.by.heading!r} holds more than {MOST_GROUPS} groups, which are too many to "
            f"compare. Choose the rows of fewer, as with {offered(remedies)}.",
            kind="too_many_groups",
            remedies=remedies,
        )


def _doubt_shares(table: Table, sample: Sample) -> None:
    """Warn of proportions or percentages, of all fish or within a group."""
    for part in [sample, *(sample.groups or {}).values()]:
        if scale := _scale_of(part.counts):
            table.warn(
                "shares",
                f"Each sample {scale}, so these are shares and not numbers of fish. Confidence "
                "intervals need the true numbers: scale each sample to add up to its size.",
            )
            return


def _scale_of(counts: Array) -> str | None:
    """How the samples were scaled, if they were."""
    if not (counts % 1).any():
        return None
    for whole in (1, 100):
        if np.allclose(counts.sum(axis=0), whole, 0.015):
            return f"adds up to {whole}"
        if np.allclose(counts.max(axis=0), whole):
            return f"has a peak of {whole}"
    return None


def _by_row(
    table: Table,
    length: str | None,
    count: str | None,
    classes: str | None,
    width: float | None,
    dates: pd.DatetimeIndex | None,
    groups: Array | None,
) -> Sample:
    if dates is None:
        table.note("Found no dates, so all rows form one sample. Name any with date=.")
        length_doubts.no_dates(table)
    found = [table.named(length)] if length else _lengths(table)
    dated = {} if dates is None else {"date": dates.to_numpy()}
    day = np.zeros(len(table.rows)) if dates is None else times.day_numbers(dates)
    outliers.among_dates(table, day)
    samples = [day] if table.by is None else [day, table.by.groups]  # what tells them apart
    counters = [table.named(count)] if count else []
    if found and not count:
        counters = [c for c in roles.counts(table, [found[0].values, *samples]) if c not in found]
    if counters:
        if not count:
            length_doubts.count_or_id(counters, found[0].values, samples)
        counts = numbers_of(table, roles.choose(table, "count", count, counters))
        column, size = tabulation.class_column(table, length, found, classes)
        keep = tabulation.complete(table, length=size, count=counts, **dated)
        length_doubts.far_classes(table, column, np.where(counts > 0, size, np.nan))
        length_doubts.groups(table, size, dates, counts)
        sample = tabulation.tabulated(
            table,
            size[keep],
            None if dates is None else dates[keep],
            counts[keep],
            rows_of(groups, keep),
        )
    else:
        column = roles.choose(table, "length", length, found)
        ranged = length_classes.is_ranged(column) or classes == "lower"
        midpoints = length_classes.midpoints_of
        size = midpoints(table, column, classes, False) if ranged else numbers_of(table, column)
        table.note("Found no column of counts, so each row is one fish.")
        keep = tabulation.complete(table, length=size, **dated)
        sample = Sample.from_fish(
            size[keep], None if dates is None else dates[keep], width, rows_of(groups, keep)
        )
        outliers.among_lengths(table, column, size)
        length_doubts.single_fish(table, column, size, samples)
        length_doubts.groups(table, size, dates, None)
        length_doubts.better_data(table, column, day)
        if length is None:
            doubts.another_length(table, column)
    doubts.weight_as_length(table, column)
    sample.length_unit = unit_of(table, column, names.LENGTH_UNITS)
    return sample


def _lengths(table: Table) -> list[Column]:
    """Of two nameless columns, the classes are the one that goes up in even steps."""
    found = roles.lengths(table)
    classed = [c for c in table.free[:50] if length_classes.is_ranged(c)]
    if any(roles.is_signed(column, "length") for column in found):
        return found
    if len(table.numeric) > 1:
        evenly = [c for c in table.numeric[:50] if length_classes.go_up_evenly(c.values)]
        classed += [column for column in evenly if column.levels > 4 and column.values[0] != 1]
    return classed[:1] or found
