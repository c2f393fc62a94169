"""Groups that are pooled, though one answer would be wrong for them."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..checks import Array
from ..core.dataset import MOST_GROUPS
from ..messages import Settings, offered
from ..output.account import listed
from . import names, repeats, roles
from .column import SOME, Column
from .differences import Difference, difference, position
from .grid import NUMBER, TEXT
from .table import Table

CHANCE = 0.002  # of a false alarm, shared among a file's columns
CHANCE_FOR_SEX = 0.01  # sexes so often differ that less evidence will do
BOUND_TO_SIZE = 0.2  # a column that explains this share of age or size is a stage, and no group
FEW_CODES = 3  # a column of more numbers than this may be a measurement,
PLAINLY = 4  # so its groups must differ by this many times what matters
FEWEST_TO_FIT = 10  # fish, for a group to be offered by itself
FEWEST_SIZES = 5  # different ones, likewise
FEWEST_AGES = 3  # a curve has three parameters


class Stake(NamedTuple):
    """What pooling does to one kind of data."""

    matters: float  # the groups' relative distance from all fish. Two groups lie twice that apart
    how: str


STAKES = {
    "ages": Stake(0.025, "grow differently"),
    "increments": Stake(0.1, "grow differently"),
    "frequencies": Stake(0.1, "differ in length"),
    "weights": Stake(0.04, "differ in weight at the same length"),
}


class Rows(NamedTuple):
    """Each row's age, first size or date; its size; its relative misfit; and its number of fish."""

    x: Array
    size: Array
    misfit: Array
    fish: Array | None = None
    are_samples: bool = False  # each row is a whole sample, and its size is a mean


def groups_that_differ(table: Table, kind: str, rows: Rows) -> None:
    """Warn of several species, and of groups whose misfit differs in the young or in the old."""
    columns = [column for column in table.free if _could_group(column, kind)]
    fish = np.ones(len(rows.x)) if rows.fish is None else rows.fish
    some = np.flatnonzero(~np.isnan(rows.misfit) & (fish > 0))
    some = some[:: len(some) // (3 * SOME) + 1]
    if not (columns and some.size):
        return
    x = position(rows.x[some])
    y = rows.misfit[some]
    chance = CHANCE / len(columns)
    for _round in range(2):  # a second column must explain what the first has left
        tests = {c: difference(c.groups[some], x, y, fish[some]) for c in columns}
        found = [c for c in columns if _is_species(c) or _matters(c, tests[c], kind, chance)]
        if not found:
            return
        column = min(found, key=lambda c: (not _is_species(c), not _is_sex(c), tests[c].p))
        _warn(table, column, kind, _large_enough(column, kind, rows, fish))
        y = tests[column].left
        columns = [other for other in columns if other is not column and not _is_species(other)]


def _matters(column: Column, test: Difference, kind: str, chance: float) -> bool:
    enough = STAKES[kind].matters
    if _is_sex(column):
        return test.p < CHANCE_FOR_SEX and test.size > enough
    if not column.hints("group"):
        if test.bound > BOUND_TO_SIZE and kind in ("ages", "increments"):
            return False
        if _is_numbers(column) and column.levels > FEW_CODES:
            enough *= PLAINLY
    return test.p < chance and test.size > enough


def _warn(table: Table, column: Column, kind: str, fit_alone: list[str]) -> None:
    remedies: list[Settings] = []
    if len(fit_alone) > 1 and not has_too_many_groups(column):
        remedies.append({"by": column.heading})
    remedies += [{"where": {column.heading: label}} for label in fit_alone[:3]]
    remedies.append({"ignore": column.heading})
    what = "more than one species" if _is_species(column) else f"groups that {STAKES[kind].how}"
    table.warn(
        "pooled_groups",
        f"The column {column.heading!r} holds {what} ({listed(_commonest(column), 5)}), and "
        f"they are pooled. Settle it with {offered(remedies)}, which keeps them pooled.",
        remedies,
    )


def _large_enough(column: Column, kind: str, rows: Rows, fish: Array) -> list[str]:
    """The largest groups that could be fitted by themselves."""
    usable = ~np.isnan(rows.x + rows.size) & (fish > 0)
    found = []
    for label in _commonest(column)[:5]:
        own = usable & (column.spellings == label)[column.codes]
        sizes = len(pd.unique(rows.size[own]))
        if kind == "ages":  # a few mean lengths will do
            is_enough = sizes >= FEWEST_SIZES and len(pd.unique(rows.x[own])) >= FEWEST_AGES
        else:
            are_varied = rows.are_samples or sizes >= FEWEST_SIZES
            is_enough = are_varied and fish[own].sum() >= FEWEST_TO_FIT
        if is_enough:
            found.append(label)
    return found


def species_column(table: Table) -> Column | None:
    """The first free column that names more than one species."""
    return next((c for c in table.free if _could_group(c, "ages") and _is_species(c)), None)


def has_too_many_groups(column: Column) -> bool:
    """Whether it holds more groups than any method compares."""
    return bool(column.groups.max() >= MOST_GROUPS)


def one_group(column: Column) -> list[Settings]:
    """The settings that choose one of a column's largest groups."""
    return [{"where": {column.heading: label}} for label in _commonest(column)[:3]]


def _commonest(column: Column) -> list[str]:
    rows = pd.Series(column.tally).groupby(column.spellings).sum()
    return list(rows.sort_values(ascending=False, kind="stable").index)


def _is_numbers(column: Column) -> bool:
    return bool(column.kind == NUMBER and column.cells.plain.any())


def _is_species(column: Column) -> bool:
    """Codes must repeat, as measurements under such a heading would not."""
    are_labels = not _is_numbers(column) or column.levels <= len(column.codes) / 3
    return column.hints("species") and are_labels and not names.is_statistic(column.text)


def _is_sex(column: Column) -> bool:
    labels = {str(label).casefold() for label in column.spellings}
    return column.hints("sex") or labels >= {"f", "m"} or labels >= {"female", "male"}


def _could_group(column: Column, kind: str) -> bool:
    """Whether its values could be the labels of groups."""
    if column.kind not in (TEXT, NUMBER) or column.levels < 2 or column.roles:
        return False
    if _is_numbers(column) and (column.rough % 1 > 0).any() and not column.hints("group"):
        return False
    if _is_species(column):
        return bool(column.groups.max() > 0)
    if column.levels > min(MOST_GROUPS, len(column.codes) / 3):
        return False
    if column.hints("group") or _is_sex(column):
        return True
    if column.hints("stage") or (column.hints("fish") and repeats.has_many_values(column)):
        return False
    if _is_numbers(column):
        could_be_codes = column.levels <= FEW_CODES or kind == "ages"
        return could_be_codes and not (roles.is_calendar(column) or column.hints("count"))
    return True
