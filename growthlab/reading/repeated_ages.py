"""Aged fish that stand in more than one row, with an id or without."""

import numpy as np
import pandas as pd

from ..checks import Array, counted
from ..messages import Settings, as_message, offered
from . import repeats, roles
from .cells import labels_of
from .column import SOME, Column, agreement
from .differences import relative_misfit
from .repeats import Pairs, nearly_all
from .table import Table

FEWEST_FISH = 9  # to tell fish by their values alone
NOT_INDEPENDENT = "Rows of one fish are not independent, so the standard errors are too small."


def one_row_each(table: Table, fish: Column, t: Array, size: Array, keep: Array) -> Array:
    """Each fish's last row. Of copies it is the commonest, so that a mistyped one is left out."""
    if _are_copies(repeats.successive(fish, t, keep, all_rows=False), t, size):
        records = pd.DataFrame({"fish": fish.codes, "age": t, "size": size})
        order = records.groupby(list(records))["fish"].transform("size").to_numpy()
        fate = "of a fish that another row repeats"
        kept = "one row of each fish"
    else:
        order = t
        fate = "of a fish that has a later row"
        kept = "each fish's last row"
    others = repeats.successive(fish, order, keep).earlier
    table.leave_out(others, fate)
    table.note(f"The plain fit keeps {kept}, and leaves out {counted(len(others), 'row')}.")
    return keep & ~np.isin(np.arange(len(keep)), others, kind="table")


def find(
    table: Table, t: Array, size: Array, keep: Array, guessed: bool
) -> tuple[Array, Array | None]:
    """Drop copies of a fish, and warn of fish at several ages. Returns the rows, and such ids."""
    for column in repeats.id_columns(table):
        one, other, _ = pairs = repeats.successive(column, t, keep, all_rows=False)
        if len(one) < max(4, 0.05 * pairs.fish):
            continue
        rows = int((keep & column.filled).sum())
        fish = len(np.unique(column.codes[keep]))
        start = f"The {rows:,} rows are {fish:,} fish, by the column {column.heading!r}."
        copies = _are_copies(pairs, t, size)
        named = repeats.is_id(column)
        if copies and named:
            _warn_of_copies(table, column, start)
            return one_row_each(table, table.take(column, "fish"), t, size, keep), None
        are_older = nearly_all(t[one] != t[other])
        if are_older and nearly_all(size[one] == size[other]):
            _warn_of_one_length(table, start, _rising(table, pairs, t) if guessed else [])
            return keep, None
        # A weight worked out from length also repeats with it, and a site also has several ages.
        copies &= rows > 1.5 * fish and agreement(size, column.values) < 0.9
        grows = are_older and (size[other] >= size[one]).mean() > 0.85
        copies |= named and nearly_all(size[one] == size[other])  # as when two people aged each
        # Fish are often numbered afresh in each sample, and then the number is no id.
        named &= not (column.is_serial and pairs.fish >= FEWEST_FISH)
        if copies or grows and (named or _are_individuals(pairs, t, size)):
            _warn_of_repeats(table, column, start, grows=not copies)
            return keep, labels_of(table, column)
    if any(repeats.is_id(column) for column in table.columns if column.heading in table.ignored):
        return keep, None  # the user knows of the repeats
    return keep, _without_ids(table, t, size, keep)


def _are_copies(pairs: Pairs, t: Array, size: Array) -> bool:
    one, other, _ = pairs
    return nearly_all((t[one] == t[other]) & (size[one] == size[other]))


def _are_individuals(pairs: Pairs, t: Array, size: Array) -> bool:
    return pairs.fish >= FEWEST_FISH and repeats.keep_their_rank(pairs, relative_misfit(t, size))


def _rising(table: Table, pairs: Pairs, age: Array) -> list[Column]:
    """The columns that could be a fish's length at each of its ages."""
    return [
        column
        for column in roles.measurements(table)
        if agreement(age, column.values) > 0.6
        and (column.values[pairs.later] > column.values[pairs.earlier]).mean() > 0.9
        and not np.array_equal(column.values, age, equal_nan=True)
    ]


def _warn_of_copies(table: Table, column: Column, start: str) -> None:
    each = [{"fish": column.heading}]
    every = [{"ignore": column.heading}]
    table.warn(
        "copied_rows",
        f"{start} Each repeats its age and length, so each was used once. Confirm that "
        f"with {offered(each)}, or use all rows with {offered(every)}.",
        each + every,
    )


def _warn_of_one_length(table: Table, start: str, lengths: list[Column]) -> None:
    remedies = [{"length": column.heading} for column in lengths[:3]]
    table.warn(
        "length_at_capture",
        f"{start} Each keeps one length at all its ages, so that is its length at capture, and the "
        f"curve is wrong. Name the length at each age with {offered(remedies) or 'length='}.",
        remedies,
    )


def _warn_of_repeats(table: Table, column: Column, start: str, grows: bool) -> None:
    as_count = {"count": column.heading}  # a doubt that this settles
    table.warnings = [each for each in table.warnings if as_count not in as_message(each).remedies]
    text = f"{start} {NOT_INDEPENDENT}"
    own_curves = []
    if grows:
        own_curves = [{"method": "individuals"}]
        text += f" Give each fish its own curve with {offered(own_curves)}."
    each = [{"fish": column.heading}]
    every = [{"ignore": column.heading}]
    text += f" Keep the last row of each with {offered(each)}, or all with {offered(every)}."
    table.warn("repeated_fish", text, own_curves + each + every)


def _without_ids(table: Table, t: Array, size: Array, keep: Array) -> Array | None:
    """With a row for each ring, a column counts up from 1 and starts again for each fish."""
    for column in table.columns[:60]:
        is_age = table.roles.get(column.heading) == "age"
        fish = repeats.runs(column) if is_age or column in table.free else None
        if fish is None or fish[-1] < FEWEST_FISH:
            continue
        earlier = np.flatnonzero((np.diff(fish) == 0) & keep[:-1] & keep[1:])[:SOME]
        pairs = Pairs(earlier, earlier + 1, int(fish[-1]))
        start = (
            f"The {len(fish):,} rows look like {pairs.fish:,} fish, since {column.heading!r} "
            "starts again for each."
        )
        if is_age and nearly_all(size[pairs.earlier] == size[pairs.later]):
            _warn_of_one_length(table, start, _rising(table, pairs, t))
        elif is_age and _are_individuals(pairs, t, size) and not _are_samples(table, pairs):
            remedies = [{"method": "individuals"}]
            advice = f"Give each fish its own curve with {offered(remedies)}."
            table.warn("repeated_fish", f"{start} {NOT_INDEPENDENT} {advice}", remedies)
            return fish
        elif not is_age and _are_copies(pairs, t, size):
            _warn_of_rings(table, start, column, _rising(table, pairs, column.values))
        else:
            continue
        break
    return None


def _are_samples(table: Table, pairs: Pairs) -> bool:
    """Whether each run of ages is that of a year or a place, as in a table of means."""
    return any(
        (roles.is_calendar(column) or column.hints("group")) and column.levels > pairs.fish / 2
        for column in table.free
    ) or any(column.hints("mean") for column in table.columns if column.heading in table.roles)


def _warn_of_rings(table: Table, start: str, ring: Column, lengths: list[Column]) -> None:
    remedies: list[Settings] = [{"age": ring.heading, "length": c.heading} for c in lengths[:3]]
    advice = "Keep one row of each fish."
    if remedies:
        advice = f"If a row is a ring, fit the length at each ring with {offered(remedies)}."
    text = f"{start} Each repeats its age and length, so the standard errors are too small."
    table.warn("repeated_fish", f"{text} {advice}", remedies)
