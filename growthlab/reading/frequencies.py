"""Length frequencies, read from a table of classes by dates, a long table, or one row a fish."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ..checks import Array, DataError, complete_rows, counted
from ..lfq.sample import Sample
from ..output.advice import either, setting
from . import doubts, length_classes, names, outliers, repeats, roles, times
from .cells import numbers_of, unit_of
from .column import Column, agreement
from .grid import EMPTY, NUMBER, TEXT
from .table import Table

MOST_KEPT = 200  # classes; with more, counted lengths are grouped as single fish are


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
) -> Sample:
    if upper:
        table.take(table.named(upper), "upper")
    when = (date, date_order, {"year": year, "month": month, "day": day})
    if not (length or count) and (across := class_columns(table)):
        sample = _classes_across(table, across, classes, times.dates_of_rows(table, *when))
    elif not (date or count) and (dated := dated_columns(table)):
        sample = _dates_across(table, dated, length, classes, width, date_order, year)
    else:
        for role, name in (("length", length), ("count", count)):
            if name:
                table.take(table.named(name), role, quietly=True)
        sample = _by_row(table, length, count, classes, width, times.dates_of_rows(table, *when))
    if width is not None and not np.isclose(sample.width, width):
        sample = sample.rebin(width)
    totals = sample.counts.sum(axis=0)
    if any(np.allclose(totals, whole, 0.015) for whole in (1, 100)) and (sample.counts % 1).any():
        table.warnings.append(
            f"Each sample adds up to {totals[0]:.0f}, so these are shares and not numbers of fish. "
            "Intervals need the true numbers: multiply each sample by its size."
        )
    notes = sample.notes
    sample, pooling = sample.pooled(pool)
    sample.notes, sample.keep_dates = [*table.notes, *notes, *pooling], pool == "none"
    sample.warnings += table.warnings
    return sample


def dated_columns(table: Table) -> list[Column]:
    """The columns of numbers that are headed by dates."""
    found = [c for c in table.columns if c.heading not in table.ignored and not c.roles]
    found = [c for c in found if c.kind in (NUMBER, EMPTY) and times.heading_date(c) is not None]
    numbered = [c for c in table.numeric if re.fullmatch(r"X?\d\d?", c.text)]
    if len(numbered) > 3 and not found and roles.by_heading(table, "length"):
        return numbered  # months, if the user gives their year
    return found if len(found) > 1 or len(table.free) <= 2 else []


def class_columns(table: Table) -> list[Column]:
    """The columns of counts that are headed by rising length classes."""
    limits = {
        c: length_classes.heading_class(c) for c in table.columns if c.kind in (NUMBER, EMPTY)
    }
    found = {column: limit[0] for column, limit in limits.items() if limit}
    values = list(found.values())
    rising = len(values) > 4 and (np.diff(values) >= 0).all() and values[-1] < 1900
    return list(found) if rising and not roles.by_heading(table, "length") else []


def _classes_across(
    table: Table, columns: list[Column], classes: str | None, dates: pd.DatetimeIndex | None
) -> Sample:
    values, forms = zip(*filter(None, map(length_classes.heading_class, columns)), strict=True)
    mids = length_classes.as_midpoints(
        table, np.array(values), forms, classes, False, lambda at: columns[at].text
    )
    counts = _counts(table, columns)
    table.note("Took each row as a sample, and the headings as its length classes.")
    keep = np.ones(len(counts), bool) if dates is None else _complete(table, date=dates.to_numpy())
    fish = counts.sum(axis=1)
    _doubt_groups(table, counts @ mids / np.where(fish > 0, fish, np.nan), dates, fish)
    each = None if dates is None else dates[keep].repeat(len(mids))
    sample = _tabulated(table, np.tile(mids, keep.sum()), each, counts[keep].ravel())
    sample.length_unit = length_classes.length_unit([*columns, *table.columns[:1]])
    return sample


def _dates_across(
    table: Table,
    dated: list[Column],
    length: str | None,
    classes: str | None,
    width: float | None,
    order: str | None,
    year: Any,
) -> Sample:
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
        return Sample.from_fish(lengths[lengths > 0], dates[lengths > 0], width)
    found = found or [c for c in before if c.kind != TEXT] or before[-1:]
    column, mids = _classes(
        table, length, [c for c in found if not c.hints("fish")] or found, classes
    )
    dates = times.dates_of_headings(table, columns, order, year)
    counts = _counts(table, columns)
    length_classes.refuse_unclassed(table, column, mids, counts.sum(axis=1))
    table.leave_out(np.isnan(mids), "with no length")
    _doubt_groups(table, mids, None, counts.sum(axis=1))
    classed, place = np.unique(mids[~np.isnan(mids)], return_inverse=True)
    summed = np.zeros((len(classed), len(columns)))
    np.add.at(summed, place, counts[~np.isnan(mids)])
    if len(classed) < len(place):
        parts = [c for c in table.free if c.kind == TEXT and 1 < c.levels <= len(place) / 2]
        choice = f" To use one part, set {doubts.one_group(parts[0])}." if parts else ""
        repeated = counted(len(place) - len(classed), "row")
        table.warnings.append(f"Added up {repeated} with a repeated class.{choice}")
    sample = Sample(*length_classes.with_every_class(table, classed, summed), dates)
    sample.length_unit = unit_of(table, column, names.LENGTH_UNITS)
    return sample


def _is_share_of(column: Column, total: Array) -> bool:
    """Whether it holds the rows' totals, means or percentages."""
    both = (column.values > 0) & (total > 0)
    ratio = column.values[both] / total[both]
    return both.sum() > 2 and bool(np.isclose(ratio, np.median(ratio), 0.05).mean() > 0.8)


def are_single_fish(before: list[Column], dated: list[Column]) -> bool:
    """Under each date stand lengths, which are never zero, beside no more than a row number."""
    numbered = all(c.is_serial and c.values[0] <= 1 or c.kind == TEXT for c in before)
    ranged = any(map(length_classes.is_ranged, before))
    return (
        numbered and not ranged and all(c.kind == EMPTY or c.lies_in(1.01, np.inf) for c in dated)
    )


def _classes(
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


def _counts(table: Table, columns: list[Column]) -> Array:
    counts = np.column_stack([numbers_of(table, table.take(c, "counts", True)) for c in columns])
    if blank := int(np.isnan(counts).sum()):
        table.note(f"Read {counted(blank, 'empty count')} as 0.")
    return np.nan_to_num(counts)


def _by_row(
    table: Table,
    length: str | None,
    count: str | None,
    classes: str | None,
    width: float | None,
    dates: pd.DatetimeIndex | None,
) -> Sample:
    if dates is None:
        table.note("Found no dates, so all rows form one sample; date= names their column.")
    found = [table.named(length)] if length else _lengths(table)
    dated = {} if dates is None else {"date": dates.to_numpy()}
    day = np.zeros(len(table.rows)) if dates is None else times.day_numbers(dates)
    outliers.among_dates(table, day)
    counters = [table.named(count)] if count else []
    if found and not count:
        counters = [c for c in roles.counts(table, [found[0].values, day]) if c not in found]
    if counters:
        counts = numbers_of(table, roles.choose(table, "count", count, counters))
        column, size = _classes(table, length, found, classes)
        keep = _complete(table, length=size, count=counts, **dated)
        _doubt_groups(table, size, dates, counts)
        sample = _tabulated(table, size[keep], None if dates is None else dates[keep], counts[keep])
    else:
        column = roles.choose(table, "length", length, found)
        ranged = length_classes.is_ranged(column) or classes == "lower"
        midpoints = length_classes.midpoints_of
        size = midpoints(table, column, classes, False) if ranged else numbers_of(table, column)
        table.note("Found no column of counts, so each row is one fish.")
        keep = _complete(table, length=size, **dated)
        sample = Sample.from_fish(size[keep], None if dates is None else dates[keep], width)
        outliers.among_lengths(table, column, size)
        if table.numeric and len(size) > 7 and length_classes.go_up_evenly(size):
            choices = either("count", (other.heading for other in table.numeric[:3]))
            table.warnings.append(
                f"Each row was taken as one fish, but {column.heading!r} looks like length "
                f"classes. Name the column of counts: {choices}."
            )
        _doubt_groups(table, size, dates, None)
        _doubt_the_kind(table, column, day)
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


def _complete(table: Table, **columns: Array) -> Array:
    keep, warnings = complete_rows(**columns)
    if not keep.any():
        raise DataError(f"No row has a {' and a '.join(columns)}.")
    table.leave_out(~keep, "with a value missing")
    table.warnings += warnings
    return keep


def _tabulated(table: Table, mids: Array, dates: pd.DatetimeIndex | None, counts: Array) -> Sample:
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


def _doubt_groups(
    table: Table, size: Array, dates: pd.DatetimeIndex | None, counts: Array | None
) -> None:
    day = np.zeros(len(size)) if dates is None else times.day_numbers(dates)
    doubts.groups_that_differ(table, "frequencies", day, doubts.relative_misfit(day, size), counts)


def recaptured_by(table: Table, size: Array, day: Array) -> tuple[Column, float] | None:
    """A column of ids whose fish grow from one date to a later one, and the share caught twice."""
    for column in repeats.id_columns(table):
        one, other, fish = pairs = repeats.successive(column, day, ~np.isnan(size + day), False)
        if len(one) < 4 or (day[one] == day[other]).mean() > 0.1:
            continue
        gain = size[other] / size[one].clip(1e-9)
        grow = (gain >= 0.95).mean() > 0.85 and (gain > 1).mean() > 0.5
        misfit = doubts.relative_misfit(day, size)
        if grow and (repeats.is_id(column) or repeats.keep_their_rank(pairs, misfit)):
            # Fish are often numbered from 1 in each sample.
            afresh = (column.values == 1).sum() > 2 and not column.hints("tag")
            return None if afresh else (column, len(np.unique(column.codes[one])) / fish)
    return None


def _doubt_the_kind(table: Table, length: Column, day: Array) -> None:
    """Ages and recaptures say far more about growth than lengths alone."""
    for column in table.numeric[:200]:
        timed = roles.is_signed(column, "age") and not roles.is_calendar(column)
        if timed and "age" not in column.roles and agreement(column.some, length.some) > 0.6:
            table.warnings.append(
                f"Length rises with {column.heading!r}. If that is the age, "
                f"{setting('age', column.heading)} gives a far better curve than lengths alone; "
                f"if not, set {setting('ignore', column.heading)}."
            )
            return
    if found := recaptured_by(table, length.values, day):
        table.warnings.append(
            f"Some fish were measured again, by the ids in {found[0].heading!r}. Fit their growth "
            f"with {either('fish', [found[0].heading])}, or keep to lengths alone with "
            f"{setting('ignore', found[0].heading)}."
        )
