"""Dates in a table: in one column, in separate years, months and days, or in the headings."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..checks import Array, DataError, Question, whole
from ..messages import offered
from ..output.account import listed, spans
from ..values.dates import (
    ANY_YEAR,
    looks_like_date,
    month_alone,
    parse_dates,
    readings,
    without_clocks,
)
from ..values.numbers import roman
from ..values.partial_dates import completed, is_partial
from ..values.words import words
from . import names, rules
from .bad_cells import NO_DATE
from .cells import numbers_of
from .column import Column
from .grid import DATE, EMPTY, MISSING, TEXT
from .roles import choose
from .table import BadCell, Table

Parts = dict[str, Column]  # by role: year, month and day; or year, and week or day_of_year
WEEK = re.compile(r"(iso|stat|sample)?(week|wk|semana|semaine|woche|uke|vecka|minggu)(no|number)?")
DAY_OF_YEAR = re.compile(r"doy|yday|jday|dayofyear|julian(day)?")


def date_columns(table: Table) -> list[Column]:
    """The free columns that hold dates, whatever their headings."""
    return [
        column
        for column in table.free
        if column.kind == DATE or ("date" in column.roles and column.lies_in(1900, np.inf))
    ]


def date_parts(table: Table) -> list[Parts]:
    """Each column of years, with the month and day that belong to it."""
    free = table.free[:200]
    found = []
    for year in free:
        named = _part(year) == "year" and (year.lies_in(1700, 2200) or "year" in year.roles)
        if year.is_whole and (named or (year.lies_in(1950, 2100) and year.levels < 60)):
            near = sorted(free, key=lambda column: abs(column.index - year.index))[1:]
            near = [c for c in near if not _own_words(c) ^ _own_words(year) or len(free) < 40]
            near.sort(key=lambda column: _own_words(column) != _own_words(year))
            parts = {"year": year}
            for role in ("month", "day"):
                fitting = (c for c in near if c not in parts.values() and _could_be(c, role, parts))
                column = next(fitting, None)
                if column:
                    parts[role] = column
            if not year.roles - {"year"} and not year.hints("weight"):
                found.append(parts)
    return sorted(found, key=lambda parts: (-len(parts), "year" not in parts["year"].roles))


def _part(column: Column) -> str:
    """The part of a date that its heading names."""
    units = [names.UNITS.get(word) for word in words(column.text) if word != "days"]
    return next((unit[:-1] for unit in units if unit in ("years", "months", "days")), "")


def _own_words(column: Column) -> set[str]:
    return set(words(column.text)) - set(names.UNITS)


def _could_be(column: Column, role: str, parts: Parts) -> bool:
    if column.roles - {role, "interval"} or (role == "day" and "month" not in parts):
        return False
    if role in column.roles or (role == "month" and _has_month_names(column)):
        return True
    if role == "month" and column.hints("quarter"):
        return column.lies_in(1, 4)
    fits = column.is_whole and column.lies_in(1, 12 if role == "month" else 31)
    if _part(column):
        return fits and _part(column) == role
    # In a language that we do not know, the parts stand side by side.
    beside = any(abs(column.index - part.index) == 1 for part in parts.values())
    foreign = not any(_part(part) for part in parts.values())
    return fits and beside and foreign and column.levels > 3 and not column.hints("count")


def _has_month_names(column: Column) -> bool:
    cells = column.cells.cell[column.cells.kind > MISSING][:40]
    return column.kind == TEXT and all(map(month_alone, cells)) and column.levels > 1


def has_dates(table: Table) -> bool:
    """Whether the rows seem to be dated."""
    named = table.matching("date") or table.matching("month")
    return bool(named or date_columns(table) or date_parts(table))


def dates_of_rows(
    table: Table, date: str | None, order: str | None, given: dict[str, Any]
) -> pd.DatetimeIndex | None:
    """Each row's date, if the rows have any. `given` names the year, month and day."""
    given = {role: name for role, name in given.items() if name is not None}
    year = None
    if "year" in given and not table.lookup(given["year"]):
        year = whole(given.pop("year"), "year", 1700)
    named = table.matching("date")
    columns = [c for c in named if c.kind == DATE] or [c for c in named if c.kind != EMPTY]
    columns = columns or [c for c in date_columns(table) if c.filled.mean() > 0.5]
    columns = [column for column in columns if column.index >= 0] or columns
    parts = (date_parts(table) or [{}])[0] if year is None else {}
    whole_dates = columns and not given and (named or "day" not in parts)
    if date is not None or whole_dates:
        return dates_in(table, choose(table, "date", date, columns), order, year)
    parts = {role: column for role, column in parts.items() if column.heading not in given.values()}
    parts |= {role: table.named(name) for role, name in given.items()}
    months = table.matching("month") or [c for c in table.free[:200] if _has_month_names(c)]
    if "month" not in parts and months:
        parts["month"] = months[0]
    if set(parts) <= {"year"}:
        parts |= _part_of_year(table, has_year=bool(parts or year))
    elif not given and parts.get("month") and parts["month"].hints("quarter"):
        finer = _part_of_year(table, has_year=True)
        parts = {"year": parts["year"], **finer} if finer and "year" in parts else parts
    if not parts or (set(parts) == {"year"} and parts["year"].levels < 2):
        return None
    try:
        return dates_from_parts(table, parts, year)
    except DataError as error:
        if given or len(parts) > 1:
            raise
        (column,) = parts.values()
        del table.roles[column.heading]
        text = f"{column.heading!r} was not used to date the samples. {error}"
        table.warn("unread_dates", text, error.remedies)
        return None


def _part_of_year(table: Table, has_year: bool) -> Parts:
    """Where there is no month, a column that numbers the days or the weeks of the year."""
    for column in table.numeric[:200]:
        heading = "".join(words(column.text))
        if not column.is_whole or column.levels < 2:
            continue
        is_day = has_year and "day" in column.roles and not column.lies_in(1, 31)
        if (is_day or DAY_OF_YEAR.fullmatch(heading)) and column.lies_in(1, 366):
            return {"day_of_year": column}
        if WEEK.fullmatch(heading) and column.lies_in(0, 53):
            return {"week": column}
    return {}


def dates_in(
    table: Table, column: Column, order: str | None, year: int | None = None
) -> pd.DatetimeIndex:
    """A column of dates, by row."""
    cells = np.where(column.cells.kind > MISSING, column.cells.cell, "")
    codes, distinct = pd.factorize(without_clocks(cells))
    days = list(distinct)
    rows = codes[column.codes]

    def where(at: int) -> str:
        return table.where((rows == at).argmax(), column)

    try:
        return _parsed(table, days, order, year, where)[rows]
    except DataError:
        is_bad = np.array([day != "" and not (readings(day)[0] or is_partial(day)) for day in days])
        if not 0 < is_bad[rows].mean() < rules.MOSTLY:
            raise
    for at in np.flatnonzero(is_bad[codes]).tolist():
        table.bad_cells[column.heading, at] = BadCell(column, at, None, NO_DATE)
    days = ["" if bad else day for day, bad in zip(days, is_bad, strict=True)]
    return _parsed(table, days, order, year, where)[rows]


def dates_from_parts(table: Table, parts: Parts, year: int | None = None) -> pd.DatetimeIndex:
    """Dates from a year, a month (or quarter) and a day, any of which may be absent."""
    value: dict[str, Any] = {"year": year or ANY_YEAR, "month": 7, "day": 15}
    for role, column in parts.items():
        texts = enumerate(map(str, column.cells.cell)) if role == "month" else ()
        named = {at: float(n) for at, cell in texts if (n := month_alone(cell) or roman(cell))}
        value[role] = numbers_of(table, table.take(column, role), given=named)
    if "month" in parts and parts["month"].hints("quarter"):
        value["month"] = 3 * value["month"] - 1
        table.note("Dated each quarter's sample at its middle.")
    elif "week" in parts:
        value["day_of_year"] = np.maximum(7 * value.pop("week") - 3, 1)
        table.note("Dated each week's sample at its middle, counting from 1 January.")
    if "day_of_year" in value:
        value["month"] = value["day"] = 1
    elif "month" not in parts:
        value["day"] = 1
        table.note("Dated each year on 1 July.")
    elif "day" not in parts and not parts["month"].hints("quarter"):
        table.note("Dated each month's sample on its 15th.")
    if "year" not in parts and year is None:
        dated_by = "months" if "month" in parts else "dates"
        table.note(f"The {dated_by} have no year, so {ANY_YEAR} stands in; year= sets it.")
    elif np.nanmax(value["year"], initial=0) < 100:
        value["year"] += np.where(value["year"] <= pd.Timestamp.now().year % 100, 2000, 1900)
    later = value.pop("day_of_year", 1) - 1
    years, months, days, later = np.broadcast_arrays(*value.values(), later)
    known = ~np.isnan(years + months + days + later)
    with np.errstate(invalid="ignore"):
        month = np.clip((years - 1970) * 12 + months - 1, -1e4, 1e4).astype("datetime64[M]")
        dates = month.astype("datetime64[D]") + np.clip(days - 1, -1, 99).astype("timedelta64[D]")
    possible = (dates.astype(month.dtype) == month) & np.isin(months, range(1, 13))
    with np.errstate(invalid="ignore"):
        dates = dates + later.astype("timedelta64[D]")
    if (bad := known & ~(possible & (years > 1700) & (years < 2200))).any():
        start = table.where(bad.argmax(), parts.get("month") or next(iter(parts.values())))
        cause = f"{start} is part of an impossible date."
        if bad.sum() > 1:
            cause += f" Such dates are in rows {spans(table.rows[bad] + 1, 20)}."
        offers = {"Correct it, or set {}.": [table.skipping(bad)]}
        raise Question(cause, "impossible_date", offers)
    return pd.DatetimeIndex(dates.astype("datetime64[s]"))


def heading_date(column: Column) -> Any:
    """The part of a heading that is a date, or None."""
    if quarter := re.fullmatch(r"(?=.*\b(\d{4})\b).*q ?([1-4])\b.*", " ".join(words(column.text))):
        return f"{quarter[1]}-{3 * int(quarter[2]) - 1:02}"
    wholes = [cell for cell in (column.text, *column.parts[::-1]) if cell != ""]
    if len(column.parts) == 1:
        wholes = column.parts
    found = next(
        (
            cell
            for cell in wholes
            if readings(cell)[0] or is_partial(cell) or looks_like_date(str(cell))
        ),
        None,
    )
    if found is None and len(numbers := [w for w in words(column.text) if w.isdecimal()]) == 1:
        return numbers[0] if len(numbers[0]) == 4 and is_partial(numbers[0]) else None
    return found


def dates_of_headings(
    table: Table, columns: Sequence[Column], order: str | None, year: Any
) -> pd.DatetimeIndex:
    """The date that heads each of these columns."""
    cells = [heading_date(column) or column.text or "no heading" for column in columns]
    # Beside a year, "Spring" and "Autumn" say something that the year alone would lose.
    rest = {re.sub(r"[\W\d_]", "", column.text) for column in columns}
    if len(rest) > 1:
        pairs = zip(cells, columns, strict=True)
        cells = [c.text if is_partial(cell) and cell not in c.parts else cell for cell, c in pairs]
    _refuse_odd_headings(table, columns, cells)
    first = None if year is None else whole(year, "year", 1700)
    if all(re.fullmatch(r"X?\d\d?", str(cell)) for cell in cells):
        if first is None:
            raise DataError(
                f"The columns are headed {listed(cells, 4)}. If these are months, give their year "
                "with year=. If they are ages, give one row for each age and length, with a count."
            )
        cells = [f"{first}-{str(cell).lstrip('X')}" for cell in cells]
    dates = _parsed(
        table,
        cells,
        order,
        first,
        lambda at: f"Cell {table.grid.name(table.header, columns[at].index)}",
    )
    early = dates.day.max() <= 12 and dates.month.nunique() == 1
    if order is None and early and len(dates) > 3 * dates.year.nunique():
        swapped = [{"date_order": "ydm"}]
        kept = [{"date_order": "dmy"}]
        table.warn(
            "date_order",
            f"All dates fall in the first days of {dates[0]:%B}. If they are written as year, "
            f"day, month, set {offered(swapped)}; if not, {offered(kept)} keeps them.",
            swapped + kept,
        )
    return dates


def _refuse_odd_headings(table: Table, columns: Sequence[Column], cells: list[Any]) -> None:
    """Among years or months, the fault is in the few headings that are something else."""
    odd = [column for column, cell in zip(columns, cells, strict=True) if not is_partial(cell)]
    if 0 < len(odd) < rules.MOSTLY * len(columns):
        cause = f"Most headings are years or months, but not {listed(map(table.top, odd), 6)}."
        offers = {"Write it like the others, or set {}.": [{"ignore": [c.heading for c in odd]}]}
        raise Question(cause, "odd_heading", offers)


def _parsed(
    table: Table, cells: list[Any], order: str | None, year: int | None, where: Callable[[int], str]
) -> pd.DatetimeIndex:
    cells, notes, warnings = completed(cells, year)
    dates, more = parse_dates(cells, order, where)
    table.note(*notes, *more)
    table.warnings += warnings
    return dates


def day_numbers(dates: pd.DatetimeIndex) -> Array:
    """Days since 1970, NaN where there is no date."""
    return np.asarray((dates.to_numpy() - np.datetime64("1970-01-01")) / np.timedelta64(1, "D"))
