"""Growth increments, read from one row a recapture or one row a capture."""

import re
from contextlib import suppress
from itertools import permutations
from typing import Any

import numpy as np
import pandas as pd

from ..checks import Array, DataError, counted, known
from ..increments.faults import SWAPPED, look_swapped
from ..increments.records import Increments
from ..increments.trials import UntimedWeights, is_one_duration
from ..increments.weights import WeightIncrements
from ..messages import offered
from ..values.time import PER_YEAR, decimal_years
from . import outliers, pooling, recaptures, repeats, roles, times, trials, wide_tables
from .cells import labels_of, numbers_of, unit_of
from .column import Column
from .grid import NUMBER, TEXT
from .names import LENGTH_UNITS, weight_unit_of
from .table import Table


def read_increments(
    table: Table,
    first: str | None = None,
    second: str | None = None,
    interval: str | float | None = None,
    unit: str | None = None,
    date_order: str | None = None,
    first_date: str | None = None,
    second_date: str | None = None,
    by: str | None = None,
    fish: str | None = None,
    length: str | None = None,
    date: str | None = None,
    year: Any = None,
    month: str | None = None,
    day: str | None = None,
    increment: str | None = None,
    weight: str | None = None,
) -> Increments | UntimedWeights:
    known(unit, [None, *PER_YEAR], "unit of time")
    group = table.take(table.named(by), "by") if by else None
    is_duration = trials.is_duration(table, interval)
    if not (first or second or increment or length or weight or date):
        is_timed = bool(interval or unit or first_date) or recaptures.has_time(table)
        first, second = trials.first_and_last(table, is_timed and not is_duration)
    if interval and not is_duration:  # so that it is not mistaken for a length
        table.take(table.named(interval), "interval", quietly=True)
    paired = bool(first or second or increment or interval or first_date)
    if not paired and rows_are_fish(table):
        return _across_dates(table, group, date_order, year)
    paired = paired or bool(recaptures.length_pairs(table) or recaptures.gains(table))
    only_weights = 0 if length or roles.by_heading(table, "length") else len(roles.weights(table))
    weighed = bool(weight) or (only_weights == 1 and not paired)
    paired = paired or only_weights > 1
    tag = None
    tank = None
    if length or date or weighed or ((fish or repeats.id_columns(table)) and not paired):
        ponds = [column for column in table.free if weighed and column.kind == TEXT]
        tag = roles.choose(table, "fish", fish, repeats.id_columns(table)[:1] or ponds)
        parts = {"year": year, "month": month, "day": day}
        dates = times.dates_of_rows(table, date, date_order, parts)
        if weighed:
            column = roles.choose(table, "weight", weight, roles.weights(table))
        else:
            column = roles.choose(table, "length", length, [] if length else roles.lengths(table))
        columns = (column, column)
        L1, L2, dt = _captures(table, tag, column, dates)
        unit = "days"
        release = None if dates is None else decimal_years(dates) - dt / 365.25
    else:
        if fish:
            table.take(table.named(fish), "fish")
        columns, L1, L2 = _two_lengths(table, first, second, increment)
        given = {"interval": interval, "first_date": first_date, "second_date": second_date}
        are_weights = all(column.hints("weight") for column in columns)
        if interval == trials.UNKNOWN and is_duration and are_weights:
            return _untimed(table, columns, L1, L2)
        given |= {"unit": unit, "date_order": date_order}
        dt, unit, release = _time_between(table, L2 - L1, given, are_weights)
        if are_weights and is_one_duration(dt):
            group, tank = trials.take_design(table)
        _doubt_repeats(table, L1, L2, dt)
        _doubt_later_lengths(table, columns[1], L2)
        table.leave_out(np.isnan(L1 + L2 + dt), "with a value missing")
        table.leave_out(dt == 0, "with an interval of zero")
    weighed |= all(c.hints("weight") and not roles.is_signed(c, "length") for c in columns)
    size_unit = _one_unit(table, columns, weighed)
    _refuse_swapped(table, columns, L1, L2)
    misfit = outliers.among_increments(
        table, columns, L1, L2, dt / PER_YEAR[unit], 3 if weighed else 1
    )
    if misfit is not None:
        pooling.groups_that_differ(table, "increments", pooling.Rows(L1, L1, misfit))
    rows = ~np.isnan(dt) if columns[0] is columns[1] else slice(None)
    kept = ("by", "fish", "covariate")
    others = [c for c in table.columns if table.roles.get(c.heading, "by") in kept]
    others = [column for column in others if column.text and column.heading not in table.ignored]
    covariates = {c.heading: _covariate(table, c)[rows] for c in others}
    table.roles = dict.fromkeys(covariates, "covariate") | table.roles
    labels = None if group is None else labels_of(table, group)[rows]
    starts = None if release is None else release[rows]
    kind = WeightIncrements if weighed else Increments
    repeated = tank.heading if tank else None
    if tag and tag.heading in covariates:
        ids = pd.Series(covariates[tag.heading][dt[rows] != 0])
        if ids.duplicated().any():
            repeated = tag.heading
    data = kind(
        L1[rows],
        L2[rows],
        dt[rows],
        unit,
        covariates,
        labels,
        starts,
        length_unit=size_unit,
        repeated=repeated,
    )
    data.notes += table.notes
    data.warnings += table.warnings
    return data


def _one_unit(table: Table, columns: tuple[Column, Column], weighed: bool) -> str | None:
    units = {
        weight_unit_of(c.text) if weighed else unit_of(table, c, LENGTH_UNITS) for c in columns
    } - {None}
    if len(units) > 1:
        raise DataError(
            f"The two columns are in {' and '.join(sorted(map(repr, units)))}. Use one unit."
        )
    return units.pop() if units else None


def _time_between(
    table: Table, gain: Array, given: dict[str, Any], are_weights: bool
) -> recaptures.Interval:
    """From the user's duration or from the table. Weights with neither are a trial."""
    if trials.is_duration(table, given["interval"]):
        duration, unit = trials.duration_of(table, given["interval"], given["unit"])
        return recaptures.Interval(np.full(len(gain), duration), unit)
    try:
        return recaptures.interval_of(table, gain, given)
    except DataError:
        is_named = given["interval"] or given["first_date"] or given["second_date"]
        if are_weights and not (is_named or recaptures.has_time(table)):
            raise trials.how_long() from None
        raise


def _untimed(table: Table, columns: tuple[Column, Column], W1: Array, W2: Array) -> UntimedWeights:
    _refuse_swapped(table, columns, W1, W2)
    group, tank = trials.take_design(table)
    table.leave_out(np.isnan(W1 + W2), "with a value missing")
    tanks = {}
    if tank:
        tanks[tank.heading] = labels_of(table, tank)
    outliers.among_increments(table, columns, W1, W2, np.ones(len(W1)), 3)
    return UntimedWeights(
        W1,
        W2,
        pd.DataFrame(tanks),
        labels_of(table, group) if group else None,
        _one_unit(table, columns, weighed=True),
        tank.heading if tank else None,
        table.warnings,
        table.notes,
    )


def _two_lengths(
    table: Table, first: str | None, second: str | None, increment: str | None
) -> tuple[tuple[Column, Column], Array, Array]:
    pairs = [] if first and second else recaptures.length_pairs(table)
    gains = [] if second else recaptures.gains(table)
    if increment or (gains and all(set(pair) & set(gains) for pair in pairs)):
        gain = roles.choose(table, "increment", increment, gains)
        found = roles.by_heading(table, "first") or roles.lengths(table)
        start = numbers_of(table, column := roles.choose(table, "first", first, found))
        return (column, gain), start, start + numbers_of(table, gain, signed=True)
    if not pairs and len(weights := roles.weights(table)) > 1:
        pairs = [pair for pair in permutations(weights[:6], 2) if pair[0].typical < pair[1].typical]
    chosen: list[Column] = []
    for side, (role, name) in enumerate((("first", first), ("second", second))):
        other = chosen or table.lookup(second or "")
        found = [pair[side] for pair in pairs if not other or pair[1 - side] in other]
        found = list(dict.fromkeys(found)) or roles.by_heading(table, role)
        chosen.append(roles.choose(table, role, name, found))
    return (chosen[0], chosen[1]), numbers_of(table, chosen[0]), numbers_of(table, chosen[1])


def _refuse_swapped(table: Table, columns: tuple[Column, Column], L1: Array, L2: Array) -> None:
    first, second = (column.heading for column in columns)
    if table.roles.get(second) == "second" and look_swapped(L1, L2):
        remedies = [{"first": second, "second": first}]
        raise DataError(
            f"Most fish are smaller in {second!r} than in {first!r}. Are the two columns swapped? "
            f"If so, set {offered(remedies)}. If not, check that they are in the same unit.",
            kind=SWAPPED,
            remedies=remedies,
        )


def _doubt_repeats(table: Table, first: Array, second: Array, interval: Array) -> None:
    """Warn of a tag that stands in several rows, each starting from the same release."""
    for column in filter(repeats.is_id, repeats.id_columns(table)):
        one, other, _ = repeats.successive(column, interval, ~np.isnan(first + second + interval))
        if (again := first[one] == first[other]).sum() > len(one) / 2:
            rows = np.unique(other[again])
            leave_out = [table.skipping(rows)]
            keep = [{"ignore": column.heading}]
            table.warn(
                "repeated_release",
                f"By the column {column.heading!r}, {counted(len(rows), 'row')} repeat a release "
                "that another row has, so the standard errors are too small. Leave them out with "
                f"{offered(leave_out)}, or keep them with {offered(keep)}.",
                [*leave_out, *keep],
            )
            return


def _doubt_later_lengths(table: Table, second: Column, length: Array) -> None:
    """Warn of a third capture, further along the row."""
    bare = re.sub(r"\d", "", second.text)
    for column in table.numeric:
        if (
            column.index > second.index
            and re.sub(r"\d", "", column.text) == bare
            and (column.values > length).any()
        ):
            remedies = [{"ignore": column.heading}]
            table.warn(
                "later_capture",
                f"{column.heading!r} looks like a later capture, and was not used. To use every "
                "capture, give each a row of its own, with the tag, date and length. To go on "
                f"without it, set {offered(remedies)}.",
                remedies,
            )
            return


def rows_are_fish(table: Table) -> bool:
    """Whether each row is a fish with an id, whose length rises across the dated columns."""
    dated = wide_tables.dated_columns(table)
    ids = [c for c in table.free if dated and c.index < dated[0].index and repeats.is_id(c)]
    if len(dated) < 2 or not ids or not wide_tables.are_single_fish([], dated):
        return False
    steps = np.diff([column.values for column in dated], axis=0)
    tagged = ids[0].hints("tag") or not ids[0].is_serial  # a row number is no id
    return bool(tagged and (steps >= 0).sum() > 0.85 * (~np.isnan(steps)).sum())


def _across_dates(table: Table, group: Column | None, order: str | None, year: Any) -> Increments:
    dated = wide_tables.dated_columns(table)
    dates = times.dates_of_headings(table, dated, order, year)
    day = times.day_numbers(dates)
    release = decimal_years(dates)
    size = np.column_stack([numbers_of(table, table.take(c, "length", True)) for c in dated])
    fish, when = np.nonzero(~np.isnan(size))
    again = np.flatnonzero(np.diff(fish) == 0)
    table.leave_out(~np.isin(np.arange(len(size)), fish[again]), "measured only once")
    table.note("Took each row as one fish, and paired each of its lengths with the next.")
    lengths = size[fish, when]
    labels = None if group is None else labels_of(table, group)[fish[again]]
    days = np.diff(day[when])[again]
    data = Increments(
        lengths[again], lengths[again + 1], days, "days", None, labels, release[when][again]
    )
    data.notes += table.notes
    data.warnings += table.warnings
    return data


def _captures(
    table: Table, tag: Column, column: Column, dates: pd.DatetimeIndex | None
) -> tuple[Array, Array, Array]:
    """For each row that is a recapture: the length before, its own, and the days between."""
    if dates is None:
        raise DataError(
            "With one row a capture, each needs its date. Name the column with date=.",
            kind="no_column",
        )
    size = numbers_of(table, column)
    day = times.day_numbers(dates)
    usable = ~np.isnan(size + day) & tag.filled
    earlier, later, _ = repeats.successive(tag, day, usable)
    before, days = np.full((2, len(size)), np.nan)
    before[later] = size[earlier]
    days[later] = day[later] - day[earlier]
    once = usable.copy()
    once[earlier[days[later] > 0]] = once[days > 0] = False
    table.leave_out(~usable, "with a value missing")
    table.leave_out(once, "of a fish that was not caught again")
    if not usable.all():
        table.warn(
            "missing_values",
            f"Left out {counted(int((~usable).sum()), 'row')} with no id, date or length.",
        )
    if not later.size:
        raise DataError(f"No id in {tag.heading!r} occurs twice, so no fish was measured again.")
    table.note(
        f"Paired each capture with the next of the same fish, which left "
        f"{counted(int(once.sum()), 'row')} with no partner.",
        "Any other columns are read from the later capture of each pair.",
    )
    return before, size, days


def _covariate(table: Table, column: Column) -> Array:
    """A bad cell here stops nothing, since most methods have no use for the column."""
    if column.kind != NUMBER and column.levels:
        return labels_of(table, column)
    trial = table.trial()
    with suppress(DataError):
        values = numbers_of(trial, column, signed=True)
        if not trial.bad_cells:
            table.note(*trial.notes)
            return values
    table.note(f"Kept {column.heading!r} as text, as some of its cells are not numbers.")
    return labels_of(table, column)
