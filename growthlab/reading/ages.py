"""Length at age, read from a table."""

import re

import numpy as np
import pandas as pd

from ..ages.data import AgeData
from ..ages.weighed import WeightAtAge
from ..checks import Array, DataError, Question, complete_rows, counted, known
from ..messages import offered
from ..output.account import listed
from ..values.time import PER_YEAR
from . import differences, doubts, outliers, pooling, repeated_ages, roles, rules
from .cells import ages_of, agreed_unit, labels_of, numbers_of, rows_of, unit_of
from .column import Column, agreement
from .names import LENGTH_UNITS, TIME_UNITS, weight_unit_of
from .rings import note_rings, read_rings
from .table import Table


def read_ages(
    table: Table,
    age: str | None = None,
    length: str | None = None,
    by: str | None = None,
    plus_group: str | None = None,
    count: str | None = None,
    fish: str | None = None,
    unit: str | None = None,
    weight: str | None = None,
    radius: str | None = None,
    rings: str | None = None,
    formula: str | None = None,
) -> AgeData:
    if radius or rings or formula:
        if weight or count:
            raise DataError("Rings give each fish's own lengths, so leave out weight= and count=.")
        return read_rings(
            table, radius, rings, formula, {"age": age, "length": length, "fish": fish, "by": by}
        )
    if length and weight:
        remedies = [{"kind": "weights"}]
        raise DataError(
            "Growth is fitted in length or in weight, so name only one. For weight against length, "
            f"set {offered(remedies)}.",
            remedies=remedies,
        )
    known(plus_group, [None, "keep", "drop"], "plus_group")
    known(unit, [None, *PER_YEAR], "unit of time")
    given = {"length": length, "weight": weight, "by": by, "count": count, "fish": fish}
    named = {role: table.take(table.named(name), role) for role, name in given.items() if name}
    if not age:
        _refuse_a_key(table)
    age_column = roles.choose(table, "age", age, [] if age else roles.ages(table))
    length_column = named.get("length") or named.get("weight") or _size_column(table, age_column)
    weighed = table.roles[length_column.heading] == "weight"
    t = ages_of(table, age_column, plus_group)
    size = numbers_of(table, length_column)
    complete = ~np.isnan(t + size)
    unaged = np.isnan(t) & (size > 0)
    if not complete.any():
        raise DataError("No row has both an age and a length.")
    table.leave_out(~complete, "with no age or length")
    _count_incomplete(table, t, size, unaged, "weight" if weighed else "length")
    counts, means = _counts(table, named.get("count"), length_column, t, size)
    if counts is not None:
        if not (counts[complete] > 0).any():
            raise _aged_rows_are_empty(table, complete, size)
        table.leave_out(empty := ~(counts > 0), "with no fish")
        if gaps := int((complete & np.isnan(counts)).sum()):
            table.warn("missing_values", f"Left out {counted(gaps, 'row')} with no count.")
        complete &= ~empty
    keep = complete
    ids = None
    if "fish" in named:
        ids = labels_of(table, named["fish"])
        keep = repeated_ages.one_row_each(table, named["fish"], t, size, keep)
    elif counts is None:
        keep, ids = repeated_ages.find(table, t, size, keep, length is None)
    if not keep.any():
        raise DataError("No row has an age, a length and some fish.")
    aged_by_length = False
    if not weighed:
        if length is None:
            doubts.another_length(table, length_column)
        doubts.weight_as_length(table, length_column)
        aged_by_length = doubts.aged_by_length(table, t, size)
    groups = labels_of(table, named["by"]) if by else None
    judged = _without_slips(table, (age_column, length_column), t, np.where(keep, size, np.nan))
    misfit = differences.misfit_within(table.by, t, judged ** (1 / 3) if weighed else judged)
    pooling.groups_that_differ(table, "ages", pooling.Rows(t, judged, misfit, counts))
    unit = _unit_of_age(table, age_column, t[keep], unit)
    note_rings(table)
    if weighed:
        size_unit = weight_unit_of(length_column.text)
    else:
        size_unit = unit_of(table, length_column, LENGTH_UNITS)
    measured = None if means else _only_measured(table, unaged, counts, groups)
    histories = None
    if ids is not None:
        histories = pd.DataFrame({"fish": ids, "age": t, "length": size})
        if groups is not None:
            histories["group"] = groups
        histories = histories[complete]
    return (WeightAtAge if weighed else AgeData)(
        t[keep],
        size[keep],
        rows_of(groups, keep),
        unit,
        size_unit,
        table.notes,
        table.warnings,
        count=rows_of(counts, keep),
        means=means,
        unaged=rows_of(size, measured),
        histories=histories,
        unaged_group=rows_of(groups, measured),
        aged_by_length=aged_by_length,
    )


def _without_slips(table: Table, columns: tuple[Column, Column], t: Array, size: Array) -> Array:
    """Warn of outliers, and blank their sizes. Very many are no slips, and may be another group."""
    earlier = list(table.warnings)
    usual = outliers.among_ages(table, columns, t, size)
    if (~usual & (size > 0)).sum() <= outliers.MOST_SKIPPED:
        return np.where(usual, size, np.nan)
    groups = differences.each_group(table.by or pooling.species_column(table), size)
    if len(groups) > 1:
        table.warnings = earlier
        for own in groups:
            outliers.among_ages(table, columns, np.where(np.isnan(own), np.nan, t), own)
    return size


def _refuse_a_key(table: Table) -> None:
    """Refuse a table with a column for each age, which no one column can stand for."""
    numbered = [column for column in table.numeric if re.fullmatch(r"\d\d?\+?", column.text)]
    aged = [c for c in table.matching("age") if any(map(str.isdigit, c.text))] or numbered
    if len(aged) > 3:
        raise DataError(
            f"This table has a column for each age: {listed((c.heading for c in aged), 4)}. "
            "Give one row for each age and length, with a count if it stands for several fish."
        )


def _aged_rows_are_empty(table: Table, aged: Array, size: Array) -> Question:
    """The counts may be of the fish that were only measured, with the aged ones in other rows."""
    heading = next(heading for heading, role in table.roles.items() if role == "count")
    others = [
        column
        for column in table.numeric[:20]
        if (column.values[aged] > 0).mean() > rules.MOSTLY
        and not roles.is_calendar(column)
        and agreement(column.values[aged], size[aged]) < rules.CLOSELY
    ]
    offers = {
        "If another column counts the aged fish, set {}.": [{"count": c.heading} for c in others],
        "To take each aged row as one fish, set {}.": [{"ignore": heading}],
        "To use the lengths and counts without the ages, set {}.": [{"kind": "frequencies"}],
    }
    cause = f"In every row that has an age and a length, {heading!r} counts no fish."
    return Question(cause, "aged_rows_empty", offers)


def _count_incomplete(table: Table, t: Array, size: Array, unaged: Array, size_name: str) -> None:
    """The `unaged` fish are counted apart, because some methods can use their lengths."""
    if unaged.any():
        table.warn("unaged_fish", f"Left out {counted(int(unaged.sum()), 'row')} with missing age.")
    size = np.where(np.isnan(t), np.nan, size)  # beside no age, a size of 0 is no size either
    _, warnings = complete_rows(**{"age": t[~unaged], size_name: size[~unaged]})
    table.warnings += warnings


def _only_measured(
    table: Table, unaged: Array, counts: Array | None, groups: Array | None
) -> Array | None:
    """The row of each fish that was measured and not aged, if there are any."""
    rows = np.flatnonzero(unaged)
    if not rows.size:
        return None
    if groups is not None and pd.isna(groups[rows]).any():
        ungrouped = counted(int(pd.isna(groups[rows]).sum()), "row")
        table.warn("missing_values", f"No group can use {ungrouped} with neither age nor group.")
    if counts is None:
        return rows
    return np.repeat(rows, np.nan_to_num(counts[rows]).astype(int))


def _size_column(table: Table, age: Column) -> Column:
    """The length or, where there is none, the weight."""
    weights = roles.weights(table)
    found = [column for column in roles.lengths(table, age) if column not in weights]
    if not found and weights:
        return roles.choose(table, "weight", None, weights)
    return roles.choose(table, "length", None, found)


def _unit_of_age(table: Table, column: Column, t: Array, unit: str | None) -> str | None:
    unit = agreed_unit(table, column, unit_of(table, column, TIME_UNITS), unit)
    if unit is None and (old := np.quantile(t, 0.9)) > rules.OLD_IN_YEARS:
        remedies = [{"unit": each} for each in ("months", "days", "weeks", "quarters", "years")]
        table.warn(
            "doubtful_unit",
            f"{column.heading!r} has no unit, and a tenth of the ages are {old:.0f} or more. Few "
            f"fish live so many years. Say which unit they are in, with {offered(remedies)}.",
            remedies,
        )
    if unit not in (None, "years"):
        table.note(f"Ages are in {unit}, so K is per {str(unit)[:-1]} unless a fit converts them.")
    return unit


def _counts(
    table: Table, column: Column | None, length: Column, t: Array, size: Array
) -> tuple[Array | None, bool]:
    """How many fish each row stands for, and whether its length is their mean."""
    ages = np.unique(t[: 5 * roles.MOST_MEANS], return_counts=True)[1]
    groups = max((c.levels for c in table.columns[:30] if c.levels <= 6 and not c.roles), default=1)
    means = len(t) <= roles.MOST_MEANS and (length.hints("mean") or ages.max() <= groups)
    if column is None:
        found = roles.counts(table, [t] if means else [size, t])
        sure = [each for each in found if roles.is_signed(each, "count")]
        if len(sure) == 1 and (means or roles.is_tabulated(table, [size, t], found, 0)):
            column = table.take(sure[0], "count")
        else:
            if found and (sure or not means or length.hints("mean") or ages.max() == 1):
                remedies = [{"count": each.heading} for each in found[:3]]
                remedies.append({"ignore": found[0].heading})
                table.warn(
                    "unused_counts",
                    f"Each row was taken as one fish, but {found[0].heading!r} could count them. "
                    f"Settle it with {offered(remedies)}.",
                    remedies,
                )
            return None, False
    table.note(
        "Each row is a mean, so it is weighted by its number of fish."
        if means
        else "Each row stands for its number of fish, all of that age and length."
    )
    return numbers_of(table, column), bool(means)
