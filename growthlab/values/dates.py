"""Dates in their usual spellings, never guessing between day first and month first."""

import datetime as dt
import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..checks import Array, DataError, known
from ..messages import offered
from .numbers import roman, tidy
from .words import words

ORDERS = ("dmy", "mdy", "ydm")
ANY_YEAR = 2001  # stands in where dates have none
_MONTHS = (
    "jan ene gen, feb fev, mar maa, apr abr avr, may mai mei mag maj, jun juin giu, jul juil lug, "
    "aug ago aou agu ags, sep set, oct okt out ott, nov nop, dec dic dez des"
)
MONTHS = {start: n for n, text in enumerate(_MONTHS.split(","), 1) for start in text.split()}
_CLOCK = re.compile(r"[T ,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|[-+]\d\d:?\d\d)?$", re.I)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? (?=.*\d\D+\d)", re.I)
_FILLERS = {"de", "of", "st", "nd", "rd", "th", "x", "年", "月", "日"}
_IN_FIGURES = re.compile(
    r"X?((\d{4}|\d\d?)([-/. _])(\d\d?|[IVX]{1,4})\3(\d{4}|\d\d?)([T ,].*:.*)?"
    r"|(19|20)\d\d[-/_年]\d\d?(月.*)?|(\d\d?|[IVX]{1,4})[-/](19|20)\d\d)"
)
_IN_WORDS = re.compile(r"[^\W\d]{3}\D{0,9}(\d{4}|\d\d?)\b|\b(\d{4}|\d\d?)\D{0,6}[^\W\d]{3}")


def month_number(word: str) -> int | None:
    """The month that an English, Spanish, French, Portuguese or similar name stands for."""
    return MONTHS.get(word[:4]) or MONTHS.get(word[:3])


def month_alone(cell: Any) -> int | None:
    """The month of a cell that holds its name and nothing else."""
    found = words(cell)
    return month_number(found[0]) if len(found) == 1 and len(found[0]) < 11 else None


def looks_like_date(text: str) -> bool:
    """A quick test of its shape, which an impossible date in figures also passes."""
    return bool(_IN_FIGURES.fullmatch(text) or (_IN_WORDS.search(text) and readings(text)[0]))


def without_clocks(cells: Array) -> Array:
    """Many cells that differ only in the time of day are one date."""
    if len(cells) > 2000 and set(map(type, cells)) == {str}:
        bare = re.sub(r"[T ]\d\d?:[\d:.]+\n", "\n", "\n".join(cells) + "\n").split("\n")[:-1]
        return np.array(bare, object)
    return np.array([c.date() if isinstance(c, dt.datetime) else c for c in cells], object)


def readings(cell: Any) -> tuple[dict[str, dt.date], str]:
    """The dates a cell could mean, by order, and any assumption that took."""
    if isinstance(cell, dt.date | np.datetime64):
        cell = pd.Timestamp(cell).date().isoformat()
    text = str(cell)
    return _readings(_CLOCK.sub("", text) if ":" in text else text, isinstance(cell, Real))


@lru_cache(20_000)
def _readings(text: str, typed: bool) -> tuple[dict[str, dt.date], str]:
    if typed or re.fullmatch(r"\d{5}([.,]\d+)?|\d{8}", text):
        serial = float(text.replace(",", ".")) if text[0].isdigit() else 0
        if 10_000 <= serial < 80_000:
            day = dt.date(1899, 12, 30) + dt.timedelta(int(serial))
            return dict.fromkeys(ORDERS, day), "Read numbers such as 43831 as Excel dates."
        text = re.sub(r"^(\d{4})(\d\d)(\d\d)(\.0)?$", r"\1-\2-\3", text) if serial > 1e7 else ""
    if plain := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", text):
        parts = list(plain.groups())
    else:
        parts = words(_WEEKDAY.sub("", text))
        parts = [w for at, w in enumerate(parts) if w not in _FILLERS or (w == "x" and at == 1)]
    digits = [part for part in parts if part.isdecimal() and len(part) <= 4]
    named = [month_number(part) or roman(part) for part in parts if part not in digits]
    if None in named or len(named) > 1 or len(parts) not in (2, 3):
        return {}, ""
    year_first = len(digits[0]) == 4
    year, rest = (digits[0], digits[1:]) if year_first else (digits[-1], digits[:-1])
    values = [*named, *map(int, rest)]
    note = ""
    if len(values) == 1:
        values.append(15)
        note = "Dated samples that give only a month on its 15th."
    if len(year) == 2 and (len(parts) == 3 or any(map(month_number, parts))):
        year = ("20" if int(year) <= dt.date.today().year % 100 else "19") + year
        note = f"{note} Read a last number such as 21 as the year 2021.".strip()
    if 2450 < int(year) < 2700:
        year = str(int(year) - 543)
        note = "Read years such as 2564 as Buddhist years."
    swapped = "" if named or len(parts) == 2 else "ydm" if year_first else "dmy"
    found = {}
    for order in ORDERS:
        month, day_number = values[::-1] if order == swapped else values
        try:
            if 1700 < int(year) < 2200 and (order != "ydm" or swapped != "dmy"):
                found[order] = dt.date(int(year), month or 0, day_number or 0)
        except ValueError:
            continue
    return found, note


def parse_dates(
    cells: Sequence[Any], order: str | None, where: Callable[[int], str], from_file: bool = True
) -> tuple[pd.DatetimeIndex, list[str]]:
    """Dates and notes. Empty cells give NaT; `where` names a cell by its position.

    Only for dates `from_file` can the user set the order.
    """
    if order is not None:
        known(order, ORDERS, "date_order")
    read = {i: readings(cell) for i, cell in enumerate(cells) if cell != ""}
    notes = list(dict.fromkeys(note for _, note in read.values() if note))
    orders = [order] if order else ["dmy", "mdy"]
    # One or two such dates are more likely slips.
    if not order and sum(set(found) == {"ydm"} for found, _ in read.values()) > 1 + len(read) / 3:
        orders = ["ydm"]
        notes = [*notes, "Read dates as year, day, month."]
    for i, (options, _) in read.items():
        if not options or (set(options) == {"ydm"} and orders != ["ydm"]):
            raise DataError(
                f"{where(i)} holds {cells[i]!r}, which is not a date. Write 2024-03-31."
            )
        if not (orders := [name for name in orders if name in options]):
            other = f"the order {order}" if order else "the order of day and month in the others"
            raise DataError(f"{where(i)} holds {cells[i]!r}, which does not fit {other}.")
    for i, (options, _) in read.items():
        if options.get("dmy") != options.get("mdy"):
            if len(orders) == 2:
                raise _either_order(where(i), cells[i], from_file)
            notes.append(f"Read dates {'day' if orders == ['dmy'] else 'month'} first.")
            break
    days = [read[i][0][orders[0]].toordinal() if i in read else np.nan for i in range(len(cells))]
    since_1970 = np.array(days, float) - dt.date(1970, 1, 1).toordinal()
    return pd.DatetimeIndex(since_1970.astype("datetime64[D]").astype("datetime64[s]")), notes


def _either_order(place: str, cell: Any, from_file: bool) -> DataError:
    text = f"{place} holds {cell!r}, which could be day first or month first."
    if not from_file:
        return DataError(f"{text} Write it as 2024-03-31.", kind="date_order")
    remedies = [{"date_order": "dmy"}, {"date_order": "mdy"}]
    text += f" Settle it with {offered(remedies)}."
    return DataError(text, kind="date_order", remedies=remedies)


def as_dates(values: Any) -> pd.DatetimeIndex:
    """Dates given in code: date objects, or text that can be read in only one way."""
    if np.ndim(values) != 1:
        raise DataError("The dates must be a list, such as ['2024-01-15', '2024-02-15'].")
    series = pd.Series(values)
    if series.dtype.kind == "M":
        return pd.DatetimeIndex(series).tz_localize(None).normalize()
    codes, distinct = pd.factorize(series.astype(object), use_na_sentinel=False)
    cells = [tidy(cell) for cell in distinct]
    dates, _ = parse_dates(cells, None, lambda _: "A date", from_file=False)
    return dates[codes]
