"""Dates in their usual spellings, never guessing between day first and month first."""

import datetime as dt
import re
from collections.abc import Callable, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..checks import DataError, known
from .numbers import tidy
from .words import words

_MONTHS = (
    "jan ene gen, feb fev, mar, apr abr avr, may mai mei mag, jun juin giu, jul juil lug, "
    "aug ago aou agu, sep set, oct okt out ott, nov, dec dic dez des"
)
MONTHS = {start: n for n, text in enumerate(_MONTHS.split(","), 1) for start in text.split()}
_CLOCK = re.compile(r"[T ,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|[-+]\d\d:?\d\d)?$", re.I)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ", re.I)


def month_number(word: str) -> int | None:
    """The month that an English, Spanish, French, Portuguese or similar name stands for."""
    return MONTHS.get(word[:4]) or MONTHS.get(word[:3])


def readings(cell: Any) -> tuple[dict[str, dt.date], str]:
    """The dates a cell could mean, by order ("dmy", "mdy"), and any assumption that took."""
    if isinstance(cell, dt.date | np.datetime64):
        return dict.fromkeys(("dmy", "mdy"), pd.Timestamp(cell).date()), ""
    text = _WEEKDAY.sub("", _CLOCK.sub("", str(cell)))
    if isinstance(cell, Real) or re.fullmatch(r"\d{5}([.,]\d+)?|\d{8}", text):
        serial = float(text.replace(",", ".")) if not isinstance(cell, bool) else 0
        if 10_000 <= serial < 80_000:
            day = dt.date(1899, 12, 30) + dt.timedelta(int(serial))
            return {"dmy": day, "mdy": day}, "Read numbers such as 43831 as Excel dates."
        text = re.sub(r"^(\d{4})(\d\d)(\d\d)(\.0)?$", r"\1-\2-\3", text) if serial > 1e7 else ""
    parts = [w for w in words(text) if w not in ("de", "of", "st", "nd", "rd", "th", "x")]
    digits = [part for part in parts if part.isdecimal() and len(part) <= 4]
    named = [month_number(part) for part in parts if part not in digits]
    if None in named or len(named) > 1 or len(parts) not in (2, 3):
        return {}, ""
    year_first = len(digits[0]) == 4
    year, rest = (digits[0], digits[1:]) if year_first else (digits[-1], digits[:-1])
    values, note = [*named, *map(int, rest)], ""
    if len(values) == 1:
        values.append(15)
        note = "Dated samples that give only a month on its 15th."
    if len(year) == 2 and (named or len(parts) == 3):
        year = ("20" if int(year) <= dt.date.today().year % 100 else "19") + year
        note = f"{note} Took two-digit years to come last, and to lie in the past.".strip()
    settled = named or year_first or len(parts) == 2
    found = {}
    for order, (month, day_number) in (
        ("dmy", values if settled else values[::-1]),
        ("mdy", values),
    ):
        try:
            if 1700 < int(year) < 2200:
                found[order] = dt.date(int(year), month or 0, day_number or 0)
        except ValueError:
            continue
    return found, note


def parse_dates(
    cells: Sequence[Any], order: str | None, where: Callable[[int], str]
) -> tuple[pd.DatetimeIndex, list[str]]:
    """Dates and notes. Empty cells give NaT; `where` names a cell by its position."""
    if order is not None:
        known(order, ["dmy", "mdy"], "date_order")
    read = {i: readings(cell) for i, cell in enumerate(cells) if cell != ""}
    orders = [order] if order else ["dmy", "mdy"]
    for i, (options, _) in read.items():
        if not options:
            raise DataError(
                f"{where(i)} holds {cells[i]!r}, which is not a date. Write 2024-03-31."
            )
        if not (orders := [name for name in orders if name in options]):
            other = f"date_order={order!r}" if order else "the order of day and month in the others"
            raise DataError(f"{where(i)} holds {cells[i]!r}, which does not fit {other}.")
    notes = list(dict.fromkeys(note for _, note in read.values() if note))
    for i, (options, _) in read.items():
        if options.get("dmy") != options.get("mdy"):
            if len(orders) == 2:
                raise DataError(
                    f"{where(i)} holds {cells[i]!r}, which could be day first or month first. "
                    'Settle it with date_order="dmy" or date_order="mdy".'
                )
            notes.append(f"Read dates {'day' if orders == ['dmy'] else 'month'} first.")
            break
    dates = [read[i][0][orders[0]] if i in read else None for i in range(len(cells))]
    return pd.DatetimeIndex(dates), notes


def as_dates(values: Any) -> pd.DatetimeIndex:
    """Dates given in code: date objects, or text that can be read in only one way."""
    if np.ndim(values) != 1:
        raise DataError("The dates must be a list, such as ['2024-01-15', '2024-02-15'].")
    series = pd.Series(values)
    if series.dtype.kind == "M":
        return pd.DatetimeIndex(series).tz_localize(None).normalize()
    codes, distinct = pd.factorize(series.astype(object), use_na_sentinel=False)
    try:
        return parse_dates([tidy(cell) for cell in distinct], None, lambda _: "A date")[0][codes]
    except DataError as error:
        raise DataError(re.sub(r"Settle it.*", "Write it as 2024-03-31.", str(error))) from None
