"""Unused columns that could change the answer. Each warning names the setting that settles it."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import chdtrc, fdtrc

from ..checks import Array
from ..core.dataset import MOST_GROUPS
from ..messages import Settings, offered
from ..output.account import listed
from . import length_classes, names, roles, rules
from .column import SOME, Column, agreement, power
from .grid import NUMBER, TEXT
from .table import Table

CHANCE = 0.002  # of a false alarm about groups, shared among a file's columns
# How far apart groups must be to matter: the root mean square of their relative differences.
MATTERS = {"ages": 0.025, "increments": 0.1, "frequencies": 0.1}


def relative_misfit(x: Array, length: Array) -> Array:
    """The log of each length over the usual one at its `x`, for some of the rows."""
    rows = np.flatnonzero(~np.isnan(x) & (length > 0))
    rows = rows[:: len(rows) // (3 * SOME) + 1]
    misfit = np.full(len(x), np.nan)
    if rows.size:
        edges = np.unique(x[rows])
        if len(edges) > max(12, len(rows) / 8):
            bands = min(30, len(rows) // 6 + 2)
            edges = np.unique(np.quantile(x[rows], np.arange(bands) / bands, method="lower"))
        band = np.searchsorted(edges, x[rows], "right") - 1
        y = np.log(length[rows])
        n = np.bincount(band)
        misfit[rows] = y - np.interp(
            x[rows], np.bincount(band, x[rows]) / n, np.bincount(band, y) / n
        )
    return misfit


def misfit_within(by: Column | None, x: Array, length: Array) -> Array:
    """The misfit that is left once the named groups have their own usual lengths."""
    if by is None or not 0 < by.levels <= MOST_GROUPS:
        return relative_misfit(x, length)
    own = (np.where(by.groups == group, length, np.nan) for group in range(by.groups.max() + 1))
    return np.asarray(np.fmax.reduce([relative_misfit(x, each) for each in own]))


def groups_that_differ(
    table: Table, kind: str, x: Array, misfit: Array, weight: Array | None = None
) -> None:
    """Warn of several species, and of groups whose `misfit` differs in level or in trend on `x`."""
    rows = np.flatnonzero(~np.isnan(misfit))
    rows = rows[:: len(rows) // (3 * SOME) + 1]
    rank = pd.Series(x[rows]).rank(pct=True).to_numpy()
    w = np.ones(len(rows)) if weight is None else np.nan_to_num(weight[rows])
    columns = [column for column in table.free if _could_group(column)]
    y = misfit[rows]
    chance = CHANCE / max(len(columns), 1)
    for _round in range(2):  # a second column must explain what the first has left
        found = []
        for column in columns:
            test = _difference(column.groups[rows], rank, y, w)
            # A stage of maturity follows from age or size, and is no group.
            stage = test.bound > 0.2 and not column.hints("group") and kind != "frequencies"
            species = column.hints("species") and column.groups.max() > 0
            if species or (test.p < chance and test.size > MATTERS[kind] and not stage):
                found.append((not species, test.p, column.index, column, test.left))
        if not found:
            return
        *_, column, y = min(found)
        columns = [other for other in columns if other is not column and not other.hints("species")]
        differ = "differ in length" if kind == "frequencies" else "grow differently"
        what = "more than one species" if column.hints("species") else f"groups that {differ}"
        remedies = _for_pooled(column)
        table.warn(
            "pooled_groups",
            f"The column {column.heading!r} holds {what} ({listed(_commonest(column), 5)}), and "
            f"they are pooled. Settle it with {offered(remedies)}, which keeps them pooled.",
            remedies,
        )


def several_species(table: Table) -> None:
    """Warn of a column that names more than one species."""
    for column in filter(_could_group, table.free):
        if column.hints("species") and column.groups.max() > 0:
            remedies = _for_pooled(column)
            table.warn(
                "pooled_groups",
                f"The column {column.heading!r} holds more than one species, and they are pooled. "
                f"Settle it with {offered(remedies)}.",
                remedies,
            )


def _for_pooled(column: Column) -> list[Settings]:
    remedies = [*one_group(column), {"ignore": column.heading}]
    if has_too_many_groups(column):
        return remedies
    return [{"by": column.heading}, *remedies]


def has_too_many_groups(column: Column) -> bool:
    """Whether it holds more groups than any method compares."""
    return bool(column.groups.max() >= MOST_GROUPS)


def one_group(column: Column) -> list[Settings]:
    """The settings that choose one of a column's largest groups."""
    return [{"where": {column.heading: label}} for label in _commonest(column)[:3]]


def _commonest(column: Column) -> list[str]:
    rows = pd.Series(column.tally).groupby(column.spellings).sum()
    return list(rows.sort_values(ascending=False, kind="stable").index)


def _could_group(column: Column) -> bool:
    hinted = column.hints("species") or column.hints("group")
    if column.hints("fish") and not hinted:
        return False
    if column.kind == NUMBER and column.cells.plain.any() and not hinted:
        plain = column.is_whole and not (column.roles or roles.is_calendar(column))
        return plain and 1 < column.levels <= 3 and not column.hints("count")
    few = column.levels <= min(MOST_GROUPS, len(column.codes) / 3) or column.hints("species")
    return column.kind in (TEXT, NUMBER) and column.levels > 1 and few and not column.roles


class Difference(NamedTuple):
    """The F test of a line for each group against one line for all."""

    p: float
    size: float  # the root mean square of the difference, beyond chance
    bound: float  # the share of the variance of x that lies between the groups
    left: Array  # of y, about the groups' lines


def _difference(group: Array, x: Array, y: Array, w: Array) -> Difference:
    w = w * (group >= 0)

    def lines(labels: Array) -> tuple[Array, float]:
        total = np.maximum(np.bincount(labels, w), 1e-300)
        dx = x - (np.bincount(labels, w * x) / total)[labels]
        dy = y - (np.bincount(labels, w * y) / total)[labels]
        xx = np.bincount(labels, w * dx * dx)
        xy = np.bincount(labels, w * dx * dy)
        return dy - (xy / np.maximum(xx, 1e-12))[labels] * dx, float(xx.sum())

    terms = 2 * np.count_nonzero(np.bincount(group + 1, w))
    n = np.count_nonzero(w)
    if terms < 4 or n < terms + 4:
        return Difference(1, 0, 0, y)
    left, within = lines(group + 1)
    pooled, spread = lines(0 * group)
    noise = max(w @ left**2, 1e-12) / (n - terms)
    gain = max(w @ pooled**2 - w @ left**2, 0)
    size = np.sqrt(max(gain - (terms - 2) * noise, 0) / w.sum())
    p = fdtrc(terms - 2, n - terms, gain / (terms - 2) / noise)
    return Difference(p, size, 1 - within / max(spread, 1e-12), left)


def another_length(table: Table, length: Column) -> None:
    """Warn of a column that rises in step with the length, and is as large or larger."""
    for other in roles.measurements(table):
        if other.filled.mean() < 0.5 or length_classes.is_ranged(other):
            continue
        ratio = roles.size_ratio(other, length)
        organ = ratio > 1 and not names.is_plain_length(length.text)
        alike = 0.7 < ratio < 1.4 and not other.has_word("min", "max", "median", "upper", "lower")
        if (
            (organ or alike)
            and 0.4 < power(length.some, other.some) < (rules.WEIGHT_POWERS[0] if organ else 1.3)
            and agreement(length.some, other.some) > (0.7 if organ else 0.95)
        ):
            remedies = [{"length": other.heading}, {"length": length.heading}]
            table.warn(
                "another_length",
                f"Took {length.heading!r} as the fish's length, but {other.heading!r} could be it. "
                f"Settle it with {offered(remedies)}.",
                remedies,
            )
            return


def weight_as_length(table: Table, length: Column) -> None:
    """Warn if the column that the user has named is a weight."""
    if length.hints("weight") and not roles.is_signed(length, "length"):
        remedies = [{"weight": length.heading}]
        table.warn(
            "weight_as_length",
            f"{length.heading!r} looks like a weight, and these curves are for length. Weight "
            f"follows the cubed curve, so this K is wrong. Set {offered(remedies)}.",
            remedies,
        )


def aged_by_length(table: Table, age: Array, length: Array) -> bool:
    """Whether the chance that a measured fish was aged depends on its length. Warns if so."""
    rows = np.flatnonzero(length > 0)
    rows = rows[:: len(rows) // (10 * SOME) + 1]
    aged = ~np.isnan(age[rows])
    if aged.sum() < 10 or (~aged).sum() < max(10, 0.15 * len(rows)):
        return False
    band = np.searchsorted(np.unique(np.quantile(length[rows], np.arange(1, 8) / 8)), length[rows])
    fish = np.bincount(band)
    share = aged.mean()
    excess = (np.bincount(band, aged) - share * fish) ** 2 / np.maximum(fish, 1)
    p = chdtrc(max(np.count_nonzero(fish) - 1, 1), excess.sum() / share / (1 - share))
    if p >= CHANCE:
        return False
    remedies = [{"method": "stratified"}]
    table.warn(
        "aged_by_length",
        f"Only {share:.0%} of the measured fish were aged, and some lengths far more often "
        "than others. Fish chosen by length give a biased curve, whose intervals do not "
        f"show it. Allow for the design with {offered(remedies)}.",
        remedies,
    )
    return True
