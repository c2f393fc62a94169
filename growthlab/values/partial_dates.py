"""Dates with a part left out: 2021, 2021.25, 202103, Mar and 14-Mar.

No one cell shows which of these it is, so a whole row or column is judged together.
"""

import datetime as dt
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..messages import Message
from .dates import ANY_YEAR, month_alone, month_number, readings
from .words import words

_YEAR = r"X?((?:19|20)\d\d)"
_SHORT = re.compile(rf"{_YEAR}(0[1-9]|1[0-2]|[.,]\d+|)")


def is_partial(cell: Any) -> bool:
    """Whether it could be a year, a year and month in figures, or a month's name."""
    return bool(_SHORT.fullmatch(str(cell)) or month_alone(cell))


def completed(cells: Sequence[Any], year: int | None) -> tuple[list[Any], list[str], list[Message]]:
    """The cells with whole dates in place of partial ones, with notes and warnings."""
    given = [cell for cell in cells if cell != ""]
    notes: list[str] = []
    warnings: list[Message] = []
    if all(_SHORT.fullmatch(str(cell)) for cell in given):
        dates, notes = _from_years([_SHORT.findall(str(cell))[0] for cell in given])
    elif all(map(month_alone, given)):
        dates = _within_years([(month_alone(cell) or 1, 15) for cell in given], year)
        notes = ["Dated each month's sample on its 15th."]
        if not year:
            notes.append(f"The months have no year, so {ANY_YEAR} stands in; year= sets it.")
    elif days := _days_of_months(given, year):
        dates = _within_years(days, year)
        if not year:
            text = (
                f"Dates such as {given[0]!r} have no year. They were read as a day and a month, in "
                f"{ANY_YEAR}. Give the year of the first with year=, or write the years in full."
            )
            warnings.append(Message("no_year", text))
    else:
        return list(cells), [], []
    whole = iter(dates)
    return [cell if cell == "" else next(whole) for cell in cells], notes, warnings


def _from_years(parts: list[tuple[str, str]]) -> tuple[list[dt.date], list[str]]:
    if not any(rest.strip(".,0") for _, rest in parts):
        return [dt.date(int(year), 7, 1) for year, _ in parts], ["Dated each year on 1 July."]
    if all(re.fullmatch(r"[.,]?(0[1-9]|1[0-2])|[.,]1", rest) for _, rest in parts):
        months = [dt.date(int(y), int(rest.strip(".,").ljust(2, "0")), 15) for y, rest in parts]
        return months, ["Read numbers such as 202103 as a year and month, dated the 15th."]
    dates = []
    for year, rest in parts:
        days = float("0" + rest.replace(",", ".")) % 1 * dt.date(int(year), 12, 31).timetuple()[7]
        dates.append(dt.date(int(year), 1, 1) + dt.timedelta(round(days)))
    return dates, ["Read numbers such as 2021.25 as decimal years."]


def _days_of_months(cells: list[Any], year: int | None) -> list[tuple[int, int]]:
    """Month and day, unless the numbers make more sense as years, as in Jan-20, Feb-20."""
    found = []
    for cell in cells:
        parts = sorted(words(cell))
        if len(parts) != 2 or not re.fullmatch(r"\d\d?", parts[0]) or not month_number(parts[1]):
            return []
        found.append((month_number(parts[1]) or 1, int(parts[0])))
    if not all("mdy" in readings(f"2000-{month:02}-{day:02}")[0] for month, day in found):
        return []
    as_years = [readings(cell)[0].get("mdy") for cell in cells]
    if year is None and all(as_years):
        days = np.array([date.toordinal() for date in as_years if date])
        steps = np.diff(days)
        if (steps >= 0).all() or (steps <= 0).all() or np.median(np.diff(np.sort(days))) < 100:
            return []
    return found


def _within_years(days: list[tuple[int, int]], year: int | None) -> list[dt.date]:
    """A new year starts wherever the months go back, if they otherwise run in order."""
    back = np.diff([month for month, _ in days], prepend=0) < 0
    later = np.cumsum(back) if back.mean() <= 0.25 else np.zeros(len(days), int)
    return [
        dt.date((year or ANY_YEAR) + int(years), month, 1) + dt.timedelta(day - 1)
        for (month, day), years in zip(days, later, strict=True)
    ]
