"""One cohort that was measured on several dates, read as size at the time since the first."""

from typing import Any

import numpy as np
import pandas as pd

from ..ages.data import AgeData
from ..checks import Array, DataError
from ..messages import Message, offered
from ..values.time import PER_YEAR
from . import roles, rules, times
from .ages import read_ages
from .column import Column, agreement
from .grid import Cells
from .table import Table


def read_cohort(
    table: Table,
    length: str | None = None,
    weight: str | None = None,
    by: str | None = None,
    date: str | None = None,
    date_order: str | None = None,
    year: Any = None,
    month: str | None = None,
    day: str | None = None,
) -> AgeData:
    dates = times.dates_of_rows(table, date, date_order, {"year": year, "month": month, "day": day})
    if dates is None or dates.nunique() < rules.FEWEST_DATES:
        raise DataError(
            f"A cohort needs at least {rules.FEWEST_DATES} dates. Name their column with date=.",
            kind="no_column",
        )
    days = times.day_numbers(dates)
    since = f"{dates.min():%Y-%m-%d}"
    clock = _as_column(table, f"time since {since}", (days - np.nanmin(days)) / PER_YEAR["days"])
    table.columns.append(clock)
    try:
        data = read_ages(
            table, age=clock.heading, length=length, by=by, unit="years", weight=weight
        )
    finally:
        table.columns.remove(clock)
        table.roles.pop(clock.heading, None)
    data.since = since
    data.notes.append("Took all the fish as one cohort, which grew from each date to the next.")
    data.notes += _own_ages(table, days)
    return data


def _as_column(table: Table, heading: str, years: Array) -> Column:
    """The times, standing where their dates do, so that a message names the right cell."""
    dated = [c for c in table.columns if table.roles.get(c.heading) in ("date", "month", "year")]
    codes, distinct = pd.factorize(years, use_na_sentinel=False)
    cells = np.array(["" if np.isnan(each) else float(each) for each in distinct], object)
    return Column(dated[0].index if dated else -1, heading, [heading], codes, Cells.judged(cells))


def _own_ages(table: Table, days: Array) -> list[Message]:
    """A note on a column that keeps time with the dates, and may be the true age."""
    for column in table.numeric[:50]:
        is_time = roles.is_signed(column, "age") and not roles.is_calendar(column)
        if is_time and agreement(column.values, days) > rules.CLOSELY:
            remedies = [{"kind": "ages", "age": column.heading}]
            text = f"If {column.heading!r} is the true age, set {offered(remedies)}."
            return [Message("own_ages", text, remedies)]
    return []


def grows_as_one(days: Array, length: Array) -> bool:
    """Whether each date has one narrow group of lengths, which moves up and never starts anew."""
    usable = ~np.isnan(days) & (length > 0)
    logs = pd.Series(np.log(length[usable]))
    by_date = logs.groupby(days[usable])
    if by_date.ngroups < rules.FEWEST_DATES:
        return False
    middle = by_date.median()
    apart = (logs - by_date.transform("median")).abs()
    is_narrow = apart.median() < rules.COHORT_SPREAD
    has_strays = (apart > rules.STRAY).mean() > rules.MOST_STRAYS
    rises = middle.iloc[-1] - middle.iloc[0] > rules.COHORT_RISE
    falls = (middle.cummax() - middle).max() > rules.COHORT_FALL
    r = agreement(days[usable], length[usable])
    is_sure = r * np.sqrt(len(logs) - 2) > rules.SURE_RISE * np.sqrt(max(1 - r**2, 0))
    return bool(is_narrow and rises and is_sure and not (has_strays or falls))
