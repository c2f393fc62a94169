"""Doubts about a table that is read as length frequencies."""

import itertools
import re

import numpy as np
import pandas as pd

from ..checks import Array, Question
from ..messages import Settings, offered
from . import differences, length_classes, outliers, pooling, repeats, roles, rules, times
from .column import SOME, Column, agreement
from .grid import TEXT
from .table import Table

# A table of classes has one of these shares of its rows, or more.
SIDE_BY_SIDE = 0.25  # one class above another row of the same sample
SINGLES = 0.15  # with one fish or none


def groups(
    table: Table,
    size: Array,
    dates: pd.DatetimeIndex | None,
    counts: Array | None,
    are_samples: bool = False,
) -> None:
    """Several species, or groups whose lengths differ."""
    day = np.zeros(len(size)) if dates is None else times.day_numbers(dates)
    misfit = differences.misfit_within(table.by, day, size)
    rows = pooling.Rows(day, size, misfit, counts, are_samples)
    pooling.groups_that_differ(table, "frequencies", rows)


def count_or_id(counters: list[Column], size: Array, samples: list[Array]) -> None:
    """Ask about a heading such as Number, unless the rows look like classes with their counts.

    Such classes mostly stand next to each other. Where they are scattered, many hold one fish.
    """
    column = counters[0]
    if len(counters) > 1 or not repeats.is_number(column) or not repeats.has_many_values(column):
        return
    order = np.lexsort([each[:SOME] for each in (size, *samples)])
    in_one_sample = np.all([np.diff(each[order]) == 0 for each in samples], axis=0)
    steps = np.diff(size[order])[in_one_sample]
    steps = steps[steps > 0]
    side_by_side = np.isclose(steps, steps.min(initial=np.inf)).sum() / len(order)
    if side_by_side < SIDE_BY_SIDE and (column.some <= 1).mean() < SINGLES:
        offers: dict[str, list[Settings]] = {
            "If it counts the fish of each row, set {}.": [{"count": column.heading}],
            "If each row is one fish, set {}.": [{"ignore": column.heading}],
        }
        cause = f"{column.heading!r} could be a count of fish, or the number given to each fish."
        raise Question(cause, "count_or_id", offers)


def far_classes(table: Table, column: Column, size: Array) -> None:
    """Classes far above all the others. The lowest of even classes can be many times apart."""
    if (size > 0).any():
        outliers.apart(table, column, np.where(size >= np.nanmedian(size), size, np.nan), 3)


def single_fish(table: Table, length: Column, size: Array, samples: list[Array]) -> None:
    """A table of classes whose counts were not found must not pass for single fish."""
    if (
        len(size) > 7
        and not (table.numeric and table.numeric == roles.weights(table))
        and length_classes.go_up_evenly(size)
        and roles.is_tabulated(table, [size, *samples], [])
    ):
        remedies = [{"count": other.heading} for other in table.numeric[:3]]
        table.warn(
            "unused_counts",
            f"Each row was taken as one fish, but {length.heading!r} looks like length classes. "
            f"Name the column of counts with {offered(remedies) or 'count='}.",
            remedies,
        )
    elif column := next((c for c in table.numeric[:50] if _could_count(c, length)), None):
        remedies = [{"count": column.heading}, {"ignore": column.heading}]
        table.warn(
            "unused_counts",
            f"Each row was taken as one fish, but {column.heading!r} could count them. "
            f"Settle it with {offered(remedies)}.",
            remedies,
        )


def _could_count(column: Column, length: Column) -> bool:
    """Counts start at 1 and are mostly small. Unlike ages and weights, they do not follow size."""
    is_something_else = column.roles or roles.is_calendar(column) or roles.is_signed(column, "age")
    is_label = any(column.hints(what) for what in ("group", "species", "fish", "weight"))
    if is_something_else or is_label or not column.is_whole or column.levels < 5:
        return False
    # The number of a haul or a net is the same in row after row.
    changes = (np.diff(column.values[:SOME]) != 0).mean() > rules.LOOSELY
    return bool(
        changes
        and column.rough[column.tally.argmax()] == np.nanmin(column.rough) == 1
        and np.nanmean(column.some) > rules.COUNTS_SKEW * column.typical
        and agreement(column.some, length.some) < rules.LOOSELY
    )


def no_dates(table: Table) -> None:
    """A column that seems to date the rows, and could not be read."""
    for column in table.free[:50]:
        cells = column.cells.cell[:20] if column.kind == TEXT and 1 < column.levels < 400 else [""]
        if all(re.search(r"(?<!\d)(19|20)\d\d(?!\d)", str(cell)) for cell in cells):
            table.warn(
                "unread_dates",
                f"{column.heading!r} holds years, as in {cells[0]!r}, but no dates that can be "
                "read, so all rows form one sample. Write them as 2024-03-31.",
            )
            return


def better_data(table: Table, length: Column, day: Array) -> None:
    """Ages and recaptures say far more about growth than lengths alone."""
    for column in table.numeric[:200]:
        timed = roles.is_signed(column, "age") and not roles.is_calendar(column)
        if timed and "age" not in column.roles and agreement(column.some, length.some) > 0.6:
            use = [{"age": column.heading}]
            ignore = [{"ignore": column.heading}]
            table.warn(
                "unused_ages",
                f"Length rises with {column.heading!r}. If that is the age, {offered(use)} gives a "
                f"far better curve than lengths alone; if not, set {offered(ignore)}.",
                use + ignore,
            )
            return
    years = [c for c in table.besides_groups[:200] if c.is_whole and c.lies_in(1900, 2100)][:4]
    for caught, born in itertools.permutations(years, 2):
        if agreement(caught.some - born.some, length.some) > 0.6:
            table.warn(
                "unused_ages",
                f"{caught.heading!r} less {born.heading!r} looks like the age. Add that as a "
                "column named age: it gives a far better curve than lengths alone.",
            )
    if found := recaptured_by(table, length.values, day):
        heading = found[0].heading
        use = [{"fish": heading}]
        ignore = [{"ignore": heading}]
        table.warn(
            "unused_recaptures",
            f"Some fish were measured again, by the ids in {heading!r}. Fit their growth with "
            f"{offered(use)}, or keep to lengths alone with {offered(ignore)}.",
            use + ignore,
        )


def recaptured_by(table: Table, size: Array, day: Array) -> tuple[Column, float] | None:
    """A column of ids whose fish grow from one date to a later one, and the share caught twice."""
    for column in repeats.id_columns(table):
        one, other, fish = pairs = repeats.successive(column, day, ~np.isnan(size + day), False)
        if len(one) < 4 or (day[one] == day[other]).mean() > 0.1:
            continue
        gain = size[other] / size[one].clip(1e-9)
        grow = (gain >= 0.95).mean() > 0.85 and (gain > 1).mean() > 0.5
        misfit = differences.relative_misfit(day, size)
        if grow and (repeats.is_id(column) or repeats.keep_their_rank(pairs, misfit)):
            # Fish are often numbered from 1 in each sample.
            afresh = (column.values == 1).sum() > 2 and not column.hints("tag")
            return None if afresh else (column, len(np.unique(column.codes[one])) / fish)
    return None
