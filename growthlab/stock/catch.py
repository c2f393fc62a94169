"""A year's catch as advice uses it: in the curve's unit, fitted, and checked."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..checks import Array, DataError
from ..lfq.sample import Sample
from ..messages import Message
from ..output.display import figure
from ..values.units import Units, length_factor
from .catch_curves import TOO_SMALL, CatchCurve, catch_curve
from .catch_lengths import LONGEST, CatchLengths, fit_catch
from .inputs import Growth

FEWEST_CLASSES = 5
FEWEST_FISH = 30
SMALL_IF_NO_UNIT = 0.5  # of Linf. Even the hardest fishing leaves some larger fish
TOO_MANY_LARGE = 0.02  # the share of the catch beyond the longest fish that the curve allows
# The model has missed the catch if it misplaces this share of the fish, and the counts stray from
# it this many times more than by chance.
MISPLACED = 0.1
BEYOND_CHANCE = 3


class Catch(NamedTuple):
    """`doubts` are the warnings that stand in the way of a verdict."""

    lengths: CatchLengths
    line: CatchCurve | None
    last_year: int | None
    doubts: list[Message]
    notes: list[str]


def catch_of(sample: Sample, growth: Growth, M: float) -> Catch:
    """Fit the lengths of all the sample's dates together."""
    notes = _on_units(sample.length_unit, growth.length_unit)
    mids = sample.mids * length_factor(sample.length_unit, growth.length_unit)
    counts = sample.counts.sum(axis=1)
    doubts = _check(mids, counts, growth.Linf, bool(sample.length_unit and growth.length_unit))
    lengths = fit_catch(mids, counts, growth, M)
    if lengths.best["Linf"] <= lengths.L50:
        raise DataError(
            f"Most of the catch is longer than Linf ({figure(growth.Linf)}), so its lengths say "
            "nothing about age. Check the curve, and the unit of the lengths."
        )
    if not doubts and lengths.misplaced > MISPLACED and lengths.dispersion > BEYOND_CHANCE:
        text = (
            "The model cannot match the lengths of the catch: it misplaces "
            f"{lengths.misplaced:.0%} of the fish, so Z may be far out. Use one gear's catch over "
            "a whole year, and a curve for the same stock."
        )
        doubts.append(Message("misfitted_catch", text))
    try:
        line = catch_curve(mids, counts, growth.Linf, growth.K)
    except DataError:
        line = None
        notes.append("Too few length classes fall in a line for a catch curve to be drawn.")
    if line:
        line.take_units(Units(length=growth.length_unit or sample.length_unit))
    last_year = None if sample.dates is None else int(sample.dates.max().year)
    return Catch(lengths, line, last_year, doubts, notes)


def _on_units(of_catch: str | None, of_curve: str | None) -> list[str]:
    if of_catch == of_curve:
        return []
    if of_catch and of_curve:
        return [f"Converted the catch from {of_catch} to {of_curve}."]
    bare = "curve" if of_catch else "catch"
    return [f"The {bare} has no unit of length, so both are taken to be in {of_catch or of_curve}."]


def _check(mids: Array, counts: Array, Linf: float, has_units: bool) -> list[Message]:
    if np.count_nonzero(counts) < FEWEST_CLASSES or counts.sum() < FEWEST_FISH:
        raise DataError(
            f"Advice needs a catch of at least {FEWEST_FISH} fish in {FEWEST_CLASSES} length "
            f"classes, and this has {counts.sum():g} in {np.count_nonzero(counts)}."
        )
    largest = mids[counts > 0].max()
    sizes = f"The largest fish is {largest:g} long, and Linf is {figure(Linf)}."
    question = f"{sizes} Are both in one unit?"
    if counts[mids > LONGEST * Linf].sum() > TOO_MANY_LARGE * counts.sum():
        raise DataError(question, kind="doubtful_unit")
    if largest < Linf * (TOO_SMALL if has_units else SMALL_IF_NO_UNIT):
        return [Message("doubtful_unit", f"{question} If not, Z is far too high.")]
    return []
