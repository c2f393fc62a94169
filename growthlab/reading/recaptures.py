"""The columns of a tagging study: two lengths, and the time between them."""

import itertools
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..checks import Array, DataError, counted
from ..increments.faults import SWAPPED, run_backwards
from ..messages import Settings, offered
from ..output.account import spans
from ..values.time import PER_YEAR, decimal_years
from . import names, roles, rules, times
from .cells import agreed_unit, numbers_of, unit_of
from .column import Column, agreement
from .grid import DATE, NUMBER
from .table import Table

# An interval may differ from its dates by this much: both ends counted, or months of 30 days.
SLACK_DAYS = 3
SLACK_SHARE = 0.02


class Interval(NamedTuple):
    values: Array
    unit: str
    release: Array | None = None  # the first dates, in years


def length_pairs(table: Table) -> list[tuple[Column, Column]]:
    """Pairs of columns, the second mostly larger, that could be one fish measured twice."""
    first = roles.by_heading(table, "first")
    second = roles.by_heading(table, "second")
    rest = [c for c in roles.by_heading(table, "length") if c not in (*first, *second)]
    if second and not first and len(rest) == 1 and rest[0].index < second[0].index:
        first = rest
    if first and second:
        pairs = list(itertools.product(first, second))
        return [pair for pair in pairs if _grows(*pair)] or pairs
    sizes = roles.measurements(table)
    sizes = [c for c in sizes if not names.unit_of(c.text, names.TIME_UNITS)]
    signed = [column for column in sizes if roles.is_signed(column, "length")]
    pairs = [
        (one, other)
        for one, other in itertools.permutations(signed[:8] if len(signed) > 1 else sizes[:8], 2)
        if (not first or one in first) and (not second or other in second) and _grows(one, other)
    ]
    return [
        pair
        for pair in pairs
        if not any(roles.is_weight(pair[0], other[0]) for other in pairs if other is not pair)
    ]


def _grows(one: Column, other: Column) -> bool:
    """A fork and a total length also rise together, but keep nearly one ratio."""
    measures = {names.measure_of(column.text) for column in (one, other)}
    if len(measures - {None}) == 2 and "second" not in other.roles:
        return False
    both = (one.some > 0) & (other.some > 0)
    ratio = other.some[both] / one.some[both]
    if both.sum() < 3 or not 1 < np.median(ratio) < rules.MOST_GROWTH:
        return False
    spread = np.subtract(*np.quantile(ratio, [0.9, 0.1]))
    varies = spread > rules.GAINS_VARY * (np.median(ratio) - 1)
    alike = both.sum() < 12 or agreement(one.some, other.some) > rules.SAME_FISH
    return bool((ratio >= 1).mean() >= rules.MOSTLY_LARGER and varies and alike)


def grow_with_time(table: Table) -> bool:
    """Whether, whatever the headings, some column explains the gain between two lengths."""
    return any(
        agreement(second.some - first.some, time.some)
        > rules.GAIN_WITH_TIME
        > abs(agreement(first.some, time.some))
        for first, second in length_pairs(table)
        if first.levels > 10 and second.typical < 2 * first.typical
        for time in table.numeric[:20]
        if time not in (first, second)
    )


def gains(table: Table) -> list[Column]:
    """The columns that could hold each fish's increment, in place of a second length."""
    found = [column for column in table.numeric[:200] if column.hints("increment")]
    lengths = [
        c for c in roles.measurements(table) if c not in found and roles.is_signed(c, "length")
    ]
    timed = [*_intervals(table), *table.matching("age")]
    return [c for c in found if lengths and c not in timed and not c.hints("weight")]


def moments(table: Table) -> list[Column | times.Parts]:
    """Whatever could be the date of a release or a recapture."""
    named = [c for role in ("first_date", "second_date") for c in table.matching(role)]
    dated = list(dict.fromkeys([*(c for c in named if c.levels), *times.date_columns(table)]))
    by_parts = times.date_parts(table)
    split = [parts for parts in by_parts if "month" in parts]
    years = [c for c in table.numeric[:200] if c.lies_in(1900, 2100) and not c.is_whole]
    counted = [c for c in table.numeric[:200] if names.is_moment(c.text) and c not in dated]
    whole_years = [parts["year"] for parts in by_parts]
    for found in (dated, split, years, counted, whole_years):
        if len(found) > 1:
            return list(found)
    return []


def has_time(table: Table) -> bool:
    """Whether the table gives the time between two measurements."""
    return bool(_intervals(table) or moments(table))


def _intervals(table: Table) -> list[Column]:
    named = [c for c in table.matching("interval") if c.kind == NUMBER]
    timed = [c for c in table.numeric[:200] if names.unit_of(c.text, names.TIME_UNITS)]
    return named or [c for c in timed if not (roles.is_calendar(c) or c.hints("age") or c.roles)]


def interval_of(table: Table, gain: Array, given: dict[str, Any]) -> Interval:
    """The time between the lengths. `given` has the user's interval, dates, unit and order."""
    unit = given["unit"]
    ends = [given["first_date"], given["second_date"]]
    found = _intervals(table)
    dated: list[Any] = [] if given["interval"] else moments(table)
    if any(ends) or (dated and not (len(found) == 1 and _agrees(table, found[0], dated, given))):
        interval = _between(table, _two_of(table, dated, ends), given)
        if not any(ends):
            _doubt_the_dates(table, interval)
        return interval
    if not found and not given["interval"]:
        others = [c for c in table.numeric[:50] if not c.roles and not c.is_serial]
        found = [column for column in others if agreement(gain, column.values) > rules.LOOSELY]
    column = roles.choose(table, "interval", given["interval"], found or table.matching("interval"))
    if run_backwards(column.values):
        raise DataError(
            f"Most times in {column.heading!r} are negative. Were the dates swapped? Work them "
            "out as the date of recapture less that of release.",
            kind=SWAPPED,
        )
    values = numbers_of(table, column)
    unit = _unit(table, column, unit_of(table, column, names.TIME_UNITS), unit)
    if column.typical / PER_YEAR[unit] > 60:
        table.warn(
            "doubtful_unit",
            f"The intervals in {column.heading!r} are about {column.typical:g} {unit} long. Check "
            "the unit. If they are times of recapture, name both with first_date= and "
            "second_date=.",
        )
    if (days := _days_between(table, dated, given["date_order"])) is not None:
        by_dates = {"first_date": dated[0].heading, "second_date": dated[1].heading}
        if (rows := _disagreeing(column, unit, days)).any():
            _warn_of_disagreement(table, column, rows, repr(column.heading), "the dates", by_dates)
    return Interval(values, unit)


def _doubt_the_dates(table: Table, interval: Interval) -> None:
    """Whatever its heading, a column that mostly equals the time between the dates is that time."""
    days = interval.values * PER_YEAR["days"] / PER_YEAR[interval.unit]
    for column in table.numeric[:50]:
        stated = unit_of(table, column, names.TIME_UNITS)
        unit = stated or "days"
        rows = _disagreeing(column, unit, days)
        compared = (~np.isnan(column.values + days)).sum()
        is_headed = stated and "interval" in column.roles
        if rows.any() and (is_headed or rows.sum() < rules.MOSTLY * compared):
            by_column = {"interval": column.heading, "unit": unit}
            _warn_of_disagreement(table, column, rows, "the dates", repr(column.heading), by_column)
            return


def _disagreeing(column: Column, unit: str, days: Array) -> Array:
    """The rows whose time differs from the `days` by more than rounding explains."""
    in_days = PER_YEAR["days"] / PER_YEAR[unit]
    rounding = in_days * (1 if column.is_whole else 0.1)
    allowed = max(rounding, SLACK_DAYS) + SLACK_SHARE * days
    return np.asarray(np.abs(column.values * in_days - days) > allowed)


def _warn_of_disagreement(
    table: Table, column: Column, rows: Array, used: str, other: str, remedy: Settings
) -> None:
    table.warn(
        "dates_disagree",
        f"{column.heading!r} disagrees with the time between the dates in "
        f"{counted(int(rows.sum()), 'row')}: {spans(table.rows[rows] + 1, 10)}. Used {used}. "
        f"Check those records, or use {other} with {offered([remedy])}.",
        [remedy],
    )


def _are_two_dates(dated: list[Any]) -> bool:
    return len(dated) == 2 and all(isinstance(c, Column) and c.kind == DATE for c in dated)


def _days_between(table: Table, dated: list[Any], order: str | None) -> Array | None:
    """Only to check a column of intervals, so a fault in these dates stops nothing."""
    if not _are_two_dates(dated):
        return None
    trial = table.trial()
    try:
        start = times.dates_in(trial, dated[0], order)
        end = times.dates_in(trial, dated[1], order)
    except DataError:
        return None
    return np.asarray(np.abs((end - start).days.to_numpy(float)))


def _agrees(table: Table, column: Column, dated: list[Any], given: dict[str, Any]) -> bool:
    """Whether a column of intervals, with a unit, is sure to be one. Its heading may mislead."""
    unit = names.unit_of(column.text, names.TIME_UNITS)
    if not (unit or given["unit"]):
        return False
    days = _days_between(table, dated, given["date_order"])
    if days is None:
        return bool(unit) or _are_two_dates(dated)
    close = np.isclose(column.values / PER_YEAR[unit or given["unit"]], days / 365, 0.1, 0.05)
    return bool(close[~np.isnan(days + column.values)].sum() >= 0.8 * (~np.isnan(days)).sum())


def _unit(table: Table, column: Column, stated: str | None, unit: str | None) -> str:
    if not (unit or stated):
        remedies = [{"unit": name} for name in ("days", "months", "years")]
        cell = table.grid.name(table.header, column.index)
        raise DataError(
            f"Cell {cell} ({column.heading!r}) gives no unit of time. Set {offered(remedies)}.",
            kind="no_unit",
            remedies=remedies,
        )
    return str(agreed_unit(table, column, stated, unit))


def _two_of(table: Table, dated: list[Any], given: list[Any]) -> list[Any]:
    """The two moments: those named by the user, those with usual headings, or the only two."""
    if len(dated) == 2 and not any(given):
        return dated
    ends: list[Column] = []
    for role, name in zip(("first_date", "second_date"), given, strict=True):
        named = [table.named(other) for other in given if other]
        rest = [c for c in dated if isinstance(c, Column) and c not in (*ends, *named)]
        found = [column for column in rest if role in column.roles] or rest
        ends.append(roles.choose(table, role, name, found))
    return ends


def _between(table: Table, ends: list[Any], given: dict[str, Any]) -> Interval:
    heads = [end["year"] if isinstance(end, dict) else end for end in ends]
    if all(isinstance(end, Column) and end.kind == NUMBER and _is_count(end) for end in ends):
        start = numbers_of(table, ends[0], signed=True)
        end = numbers_of(table, ends[1], signed=True)
        stated = "years" if heads[1].lies_in(1900, 2100) else None
        stated = stated or names.unit_of(heads[1].text, names.TIME_UNITS)
        values = end - start
        unit = _unit(table, heads[1], stated, given["unit"])
        release = np.fmin(start, end) / PER_YEAR[unit]
    else:
        first = _dates(table, ends[0], given["date_order"])
        second = _dates(table, ends[1], given["date_order"])
        values = (second - first).days.to_numpy(float)
        unit = "days"
        release = np.fmin(decimal_years(first), decimal_years(second))
    if heads[0].heading not in table.roles or table.roles[heads[0].heading] == "year":
        are_named = "first_date" in heads[0].roles and "second_date" in heads[1].roles
        if not are_named and (values < 0).sum() > (values > 0).sum():
            values = -values
            heads = heads[::-1]
            ends = ends[::-1]
        for role, end in zip(("first_date", "second_date"), ends, strict=True):
            if isinstance(end, Column):
                table.take(end, role)
    if run_backwards(values):
        release_heading, recapture_heading = (head.heading for head in heads)
        exchanged = [{"first_date": recapture_heading, "second_date": release_heading}]
        raise DataError(
            f"Most dates in {recapture_heading!r} are before those in {release_heading!r}. Are the "
            f"two columns swapped? If so, set {offered(exchanged)}.",
            kind=SWAPPED,
            remedies=exchanged,
        )
    if (values < 0).any():
        at = int((values < 0).argmax())
        remedies = [table.skipping(values < 0)]
        raise DataError(
            f"{table.where(at, heads[1])} is before the date of release, in {heads[0].heading!r}. "
            f"Correct it, or set {offered(remedies)}.",
            kind="negative_interval",
            remedies=remedies,
        )
    return Interval(values, unit, release)


def _dates(table: Table, moment: Column | times.Parts, order: str | None) -> pd.DatetimeIndex:
    if isinstance(moment, dict):
        return times.dates_from_parts(table, moment)
    return times.dates_in(table, moment, order)


def _is_count(column: Column) -> bool:
    """Whether its numbers count time, and are no dates in figures such as 20240331 or 45382."""
    return column.lies_in(-np.inf, 9999)
