"""Which kind of data a table holds: ages, increments or length frequencies."""

import copy
from typing import Any

from ..checks import DataError
from ..messages import offered
from ..output.account import listed
from . import increments, length_doubts, recaptures, repeats, roles, times, wide_tables
from .column import Column, agreement
from .table import Table

SETTLED_BY = {
    "ages": {"age", "plus_group", "radius", "rings", "formula"},
    "increments": {"first", "second", "increment", "interval", "first_date", "second_date"},
    "frequencies": {"width", "classes", "pool", "upper"},
    "weights": set(),
}


def kind_of(table: Table, options: dict[str, Any]) -> str:
    """The options decide first, then usual headings, and then the values."""
    for kind, names in SETTLED_BY.items():
        if options.keys() & names:
            return kind
    aged = table.matching("age")
    timed = recaptures.has_time(table)
    if weighed := _of_weights(table, options, bool(aged)):
        return weighed
    if "date" in options or (options.keys() & {"year", "month", "day"} and not aged):
        return "increments" if "fish" in options else "frequencies"
    if table.matching("first") and table.matching("second") and (timed or not aged):
        return "increments"
    if "length" not in options and timed and _are_recaptures(table, bool(aged)):
        return "increments"
    if aged:
        _refuse_a_key(aged)
        return "ages"
    ages = roles.ages(table)
    dated = times.has_dates(table)
    if len(ages) == 1 and ages[0].hints("age") and roles.lengths(table, ages[0]):
        return "ages"
    if wide_tables.dated_columns(table) or wide_tables.class_columns(table):
        return "increments" if increments.rows_are_fish(table) else "frequencies"
    if dated and ("fish" in options or _is_a_log_of_captures(table)):
        return "increments"
    if "length" not in options and timed and not dated and recaptures.gains(table):
        return "increments"
    if "length" not in options and not dated and recaptures.grow_with_time(table):
        return "increments"
    headed = any(table.matching(role) for role in ("date", "count", "month"))
    if ages and not headed:
        return "ages"
    if timed and sum(column.hints("weight") for column in table.numeric) > 1:
        return "increments"
    if dated or headed or "count" in options or (len(table.rows) > 9 and _is_one_sample(table)):
        return "frequencies"
    headings = listed((repr(column.heading) for column in table.columns), 30)
    remedies = [{"kind": "increments"}, {"kind": "frequencies"}]
    raise DataError(
        f"Found no age column among {headings}. Name it with age=, or set {offered(remedies)}.",
        kind="no_column",
        remedies=remedies,
    )


def _of_weights(table: Table, options: dict[str, Any], aged: bool) -> str | None:
    """The kind, if the user names a weight, or if the only size in the table is one."""
    if "weight" not in options and (len(roles.weights(table)) != 1 or "length" in options):
        return None
    measured = roles.has_lengths(table) or bool(wide_tables.class_columns(table))
    if "weight" not in options and measured:
        return None
    if "length" in options or (measured and not aged and "fish" not in options):
        return "weights"
    return "ages" if aged else "increments" if times.has_dates(table) else None


def _are_recaptures(table: Table, aged: bool) -> bool:
    pairs = recaptures.length_pairs(table)
    if not pairs or wide_tables.dated_columns(table) or wide_tables.class_columns(table):
        return False
    named = all(roles.is_signed(column, "length") for column in pairs[0])
    if aged:
        return named and bool(recaptures.moments(table) or table.matching("interval"))
    return named or len(recaptures.moments(table)) > 1 or not times.has_dates(table)


def _refuse_a_key(aged: list[Column]) -> None:
    """Refuse a table with a column for each age, which no one column can stand for."""
    if sum(any(map(str.isdigit, column.text)) for column in aged) > 3:
        raise DataError(
            f"This table has a column for each age: {listed((c.heading for c in aged), 4)}. "
            "Give one row for each age and length, with a count if it stands for several fish."
        )


def _is_a_log_of_captures(table: Table) -> bool:
    """Whether most of its fish were measured again, or some were and their ids are tags."""
    lengths = roles.lengths(table)
    if len(lengths) != 1 or not repeats.id_columns(table):
        return False
    trial = copy.copy(table)
    trial.notes = []
    trial.warnings = []
    trial.roles = dict(table.roles)
    for order in (None, "dmy"):  # the real reading will ask about the order
        try:
            dates = times.dates_of_rows(trial, None, order, {})
        except DataError:
            trial.roles = dict(table.roles)
            continue
        if dates is not None:
            found = length_doubts.recaptured_by(trial, lengths[0].values, times.day_numbers(dates))
            return bool(found and (found[1] > 0.5 or found[0].hints("tag")))
    return False


def _is_one_sample(table: Table) -> bool:
    """Lengths alone, or classes with their counts."""
    lengths = [c for c in roles.lengths(table) if roles.is_signed(c, "length")]
    others = [c for c in table.numeric[:50] if c not in lengths and not c.is_serial]
    if not lengths:
        return len(others) <= 2
    # Whatever else rises with length may be an age that we cannot name.
    return all(
        agreement(c.some, lengths[0].some) < 0.6 or roles.is_weight(c, lengths[0]) for c in others
    )
