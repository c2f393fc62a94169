"""The rings of scales or otoliths, read from a table and turned into lengths at age."""

import re

import numpy as np
import pandas as pd

from ..ages.back_calculation import added_up, are_widths, back_calculate
from ..ages.data import AgeData
from ..checks import Array, DataError
from ..messages import Message, offered
from . import names, repeats, roles
from .cells import groups_of, numbers_of, rows_of, unit_of
from .column import Column
from .grid import NUMBER
from .table import Table


def series_of(table: Table, first: Column) -> list[Column]:
    """The numbered columns of rings to which this one belongs, from the first ring.

    The first heading is often longer than the others, since it explains them.
    """
    beside = {column.index: column for column in table.besides_groups}
    found = _headed_alike(table, first)
    if len(found) < 2 and first.index + 1 in beside:
        later = _headed_alike(table, beside[first.index + 1])
        return [first, *later] if _is_first_ring(first, later) else found
    before = beside.get(found[0].index - 1) if found else None
    return [before, *found] if before and _is_first_ring(before, found) else found


def _is_first_ring(column: Column, later: list[Column]) -> bool:
    if len(later) < 2 or not _is_second(later[0]) or column.kind != NUMBER:
        return False
    return names.says_when(column.text, "first") or (
        not column.roles and column.typical < later[0].typical and not column.is_whole
    )


def _is_second(column: Column) -> bool:
    return [int(number) for number in re.findall(r"\d+", column.text)] == [2]


def _headed_alike(table: Table, first: Column) -> list[Column]:
    """The columns whose headings differ from this one's only in a number, in the order of that."""
    bare = re.sub(r"\d+", "#", first.text)
    found = [c for c in table.besides_groups if "#" in bare and re.sub(r"\d+", "#", c.text) == bare]
    return sorted(found, key=lambda column: [int(n) for n in re.findall(r"\d+", column.text)])


def note_rings(table: Table) -> None:
    """Say how to use a radius and a numbered series of rings that have gone unused."""
    radii = [c for c in table.numeric[:200] if c.hints("radius") and len(series_of(table, c)) < 3]
    firsts = (c for c in table.numeric[:200] if len(series_of(table, c)) > 2)
    if radii and (first := next(firsts, None)):
        remedies = [{"radius": radii[0].heading, "rings": first.heading}]
        text = f"To back-calculate lengths, set {offered(remedies)}."
        table.note(Message("unused_rings", text, remedies))


def read_rings(
    table: Table,
    radius: str | None,
    rings: str | None,
    formula: str | None,
    given: dict[str, str | None],
) -> AgeData:
    """A fish has one row and a column for each ring, or a row for each ring with its age.

    One line of length on radius serves all fish, whatever their groups.
    """
    if not (radius and rings):
        raise DataError(
            "Back-calculation needs both the radius at capture, radius=, and the first or only "
            "column of rings, rings=."
        )
    groups = groups_of(table, given["by"])
    edge = numbers_of(table, table.take(table.named(radius), "radius"))
    series = series_of(table, table.named(rings)) or [table.named(rings)]
    marks = np.column_stack([numbers_of(table, table.take(c, "rings", True)) for c in series])
    column = roles.choose(table, "length", given["length"], roles.lengths(table))
    size = numbers_of(table, column)
    if len(series) == 1:
        size, edge, marks, groups = _one_row_a_fish(table, given, size, edge, marks[:, 0], groups)
    else:
        table.leave_out(np.isnan(size + edge) | np.isnan(marks).all(axis=1), "with no rings")
        if _is_second(series[0]):
            table.note(f"Found no first ring, so {series[0].heading!r} is the ring of age 2.")
            marks = np.column_stack([np.full(len(marks), np.nan), marks])
    if are_widths(marks, edge):
        table.note("The rings are widths, each from the ring before it, so they were added up.")
        marks = added_up(marks, edge)
    found = back_calculate(size, edge, marks, formula or "fraser_lee")
    remedies = [{"method": "individuals"}]
    text = (
        f"{found.title()}. The plain fit uses the last ring of each fish. For a fit to every ring, "
        f"set {offered(remedies)}."
    )
    table.note(Message("last_rings", text, remedies))
    histories = found.to_frame()
    if groups is not None:
        histories["group"] = groups[found.fish]
    last = np.r_[np.diff(found.fish) != 0, True]
    if (found.length[last] < 0).any():
        raise DataError(" ".join(found.warnings), kind="negative_length")
    return AgeData(
        found.age[last],
        found.length[last],
        rows_of(groups, found.fish[last]),
        "years",
        unit_of(table, column, names.LENGTH_UNITS),
        table.notes,
        table.warnings + found.warnings,
        histories=histories,
        back_calculation=found,
    )


def _one_row_a_fish(
    table: Table,
    given: dict[str, str | None],
    size: Array,
    edge: Array,
    mark: Array,
    groups: Array | None,
) -> tuple[Array, Array, Array, Array | None]:
    """Each fish's length and radius at capture, its rings, and its group."""
    fish = roles.choose(table, "fish", given["fish"], repeats.id_columns(table)[:1])
    age = numbers_of(table, ages := roles.choose(table, "age", given["age"], roles.ages(table)))
    rows = pd.DataFrame({"fish": fish.codes, "age": age, "size": size, "edge": edge, "mark": mark})
    if groups is not None:
        # A group may be written on one ring of a fish, and each group may number its fish afresh.
        written = pd.Series(groups).groupby(fish.codes).transform("first")
        rows["group"] = np.where(pd.isna(groups), written, groups)
        rows["fish"] = rows.groupby(["fish", "group"], dropna=False).ngroup()
    usable = fish.filled & (age >= 1) & (age < 200) & ~np.isnan(size + edge + mark)
    table.leave_out(~usable, "with no ring")
    rows = rows[usable]
    if rows.empty or rows.duplicated(["fish", "age"]).any() or (rows["age"] % 1).any():
        raise DataError(
            f"Each ring of a fish needs a whole age of its own, and {ages.heading!r} does not give "
            "that. Name the column of the rings' ages with age=."
        )
    marks = rows.pivot(index="fish", columns="age", values="mark")
    marks = marks.reindex(columns=np.arange(1.0, rows["age"].max() + 1))
    at_capture = rows.groupby("fish")[["size", "edge"]].max()
    if groups is not None:
        groups = rows.groupby("fish")["group"].first().to_numpy(object, na_value=None)
    return at_capture["size"].to_numpy(), at_capture["edge"].to_numpy(), marks.to_numpy(), groups
