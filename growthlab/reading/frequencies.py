"""Length frequencies, read from a wide table, a long table or one row a fish."""

import re

import numpy as np
import pandas as pd

from ..checks import Array, DataError, counted, known
from ..lfq.sample import Sample
from ..values import numbers
from ..values.dates import month_number, parse_dates, readings
from ..values.words import words
from . import names
from .table import Table, cell_name
from .units import mixed_units


def read_frequencies(
    table: Table,
    length: str | None = None,
    date: str | None = None,
    count: str | None = None,
    width: float | None = None,
    classes: str | None = None,
    date_order: str | None = None,
    pool: str | None = None,
) -> Sample:
    dated = [i for i, cell in enumerate(table.raw_headings) if cell != "" and readings(cell)[0]]
    wide = bool(dated) and date is None and count is None
    unnamed = wide and length is None and not table.matching("length") and dated[0] > 0
    at = dated[0] - 1 if unnamed else table.choose("length", length)
    if unnamed:
        table.notes.append("Took the column before the dates as the length.")
    if wide:
        sample = _wide(table, at, _midpoints(table, at, classes), date_order)
    elif count is not None or table.matching("count"):
        mids, counts = _midpoints(table, at, classes), table.numbers(table.choose("count", count))
        dates = _dates(table, date, date_order)
        sample = Sample.from_long(mids, dates, counts)
    else:
        lengths = table.numbers(at)
        sample = Sample.from_fish(lengths, _dates(table, date, date_order), width)
        sample.warnings += mixed_units(lengths, lambda row: table.where(row, at))
        table.notes.append("Found no column of counts, so each row is one fish.")
    if width is not None and not np.isclose(sample.width, width):
        sample = sample.rebin(width)
    notes = sample.notes
    sample, pooling = sample.pooled(pool)
    sample.notes, sample.keep_dates = [*table.notes, *notes, *pooling], pool == "none"
    sample.length_unit = table.unit(at, names.LENGTH_UNITS)
    return sample


def _wide(table: Table, length_at: int, mids: Array, order: str | None) -> Sample:
    columns = []
    for column, heading in enumerate(table.raw_headings):
        if names.is_summary(heading) and column != length_at:
            table.notes.append(f"Skipped the column {heading!r}.")
        elif readings(heading)[0] or (column > length_at and any(table.distinct(column)[1])):
            columns.append(column)  # counts under a heading that is no date are refused below
    dates, notes = parse_dates(
        [table.raw_headings[column] or "no heading" for column in columns],
        order,
        lambda i: f"Cell {cell_name(table.header_row, columns[i])}",
    )
    counts = np.column_stack([table.numbers(column) for column in columns])
    if (nameless := np.isnan(mids) & (counts > 0).any(axis=1)).any():
        raise DataError(
            f"{table.where(int(nameless.argmax()), length_at)} has counts but no length."
        )
    mids, counts = mids[~np.isnan(mids)], counts[~np.isnan(mids)]
    if blank := int(np.isnan(counts).sum()):
        notes.append(f"Read {counted(blank, 'empty count')} as 0.")
    table.notes += notes
    return Sample(mids, np.nan_to_num(counts), dates)


def _midpoints(table: Table, column: int, classes: str | None) -> Array:
    """Class midpoints, from midpoints, lower limits or ranges such as "10-12"."""
    if classes is not None:
        known(classes, ["mid", "lower"], "classes")
    codes, cells, _ = table.distinct(column)
    ranges = [re.fullmatch(r"([\d.,]+) ?(?:-|–|to) ?<?[\d.,]+", str(cell)) for cell in cells]
    if all(match or cell == "" for match, cell in zip(ranges, cells, strict=True)):
        lows = [match and numbers.parse(match[1].replace(",", "."), ".") for match in ranges]
        values, lower = np.array(lows, dtype=float)[codes], True
    else:
        values = table.numbers(column)
        lower = classes == "lower" or (not classes and "lower" in words(table.headings[column]))
    if not lower:
        table.notes.append('Took the lengths as class midpoints; classes="lower" changes that.')
        return values
    steps = np.diff(np.unique(values[~np.isnan(values)]))
    table.notes.append("Took each class to run from its lower limit to the next one.")
    return values + (steps.min() / 2 if steps.size else 0)


def _dates(table: Table, given: str | None, order: str | None) -> pd.DatetimeIndex | None:
    if given is not None or table.matching("date"):
        return table.dates(table.choose("date", given), order)
    if not (table.matching("year") and table.matching("month")):
        table.notes.append("Found no dates, so all rows form one sample; date= names their column.")
        return None
    month_at = table.choose("month")
    codes, cells, _ = table.distinct(month_at)
    named = [month_number("".join(words(cell))) for cell in cells]
    month = np.array(named, dtype=float)[codes] if any(named) else table.numbers(month_at)
    parts = pd.DataFrame({"year": table.numbers(table.choose("year")), "month": month, "day": 15})
    if table.matching("day"):
        parts["day"] = table.numbers(table.choose("day"))
    else:
        table.notes.append("Dated each month's sample on its 15th.")
    dates = pd.DatetimeIndex(pd.to_datetime(parts, errors="coerce"))
    if (bad := dates.isna() & parts.notna().all(axis=1).to_numpy()).any():
        raise DataError(
            f"{table.where(int(bad.argmax()), month_at)} is part of an impossible date."
        )
    return dates
