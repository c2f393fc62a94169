"""Doubts about the lengths: whether they are the right column, and a fair sample."""

import numpy as np
from scipy.special import chdtrc

from ..checks import Array
from ..messages import offered
from . import length_classes, names, roles, rules
from .column import SOME, Column, agreement, power
from .table import Table

CHANCE = 0.002  # of a false alarm that the fish were aged by length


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
