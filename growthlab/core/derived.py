"""What follows from the estimates, such as a length at some age, with its limits and its words."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array
from ..output.display import figure, with_interval
from .result import Result

AnyResult = TypeVar("AnyResult", bound=Result)
LIMITED = ["estimate", "95% from", "to"]
NUDGE = 1e-4  # of a standard error, for the slopes of the delta method
MOST_ROWS = 12  # in a table of sizes
FAR_BEYOND = 2  # a final size over this many times the largest size reached is only a guess


class Measure(NamedTuple):
    """Something to compare groups by: its words, and its value on one group's curve."""

    words: str
    of: Callable[[Result], ArrayLike]


def with_params(result: AnyResult, params: Mapping[str, float]) -> AnyResult:
    """A copy that predicts from other estimates."""
    other = copy.copy(result)
    other.params = dict(params)
    return other


def with_limits(result: AnyResult, quantity: Callable[[AnyResult], ArrayLike]) -> pd.DataFrame:
    """Each value of the quantity with its 95% limits, by the delta method."""
    values = np.atleast_1d(np.asarray(quantity(result), float))
    covariance = result.interval_covariance
    slopes = np.zeros((len(result.params), len(values)))
    with np.errstate(all="ignore"):
        for row, (name, value) in enumerate(result.params.items()):
            step = NUDGE * np.sqrt(covariance[row, row])
            if step > 0:
                nudged = with_params(result, result.params | {name: value + step})
                slopes[row] = (np.asarray(quantity(nudged)) - values) / step
        errors = np.sqrt(np.maximum((slopes * (covariance @ slopes)).sum(axis=0), 0))
    rows = [(value, *result.around(value, e)) for value, e in zip(values, errors, strict=True)]
    return pd.DataFrame(rows, columns=LIMITED)


def round_steps(low: float, high: float, unit: str | None = None) -> Array:
    """Round numbers between the two, few enough for a table. Many months go by whole years."""
    if unit == "months" and high - low >= 4 * 12:
        return 12 * round_steps(low / 12, high / 12)
    if not high > low:
        return np.array([low])
    least = (high - low) / MOST_ROWS
    steps = np.array([1, 2, 5, 10]) * 10 ** np.floor(np.log10(least))
    step = steps[steps >= least][0]
    if high - low >= 2:  # whole ages, wherever there are several
        step = max(step, 1)
    return step * np.arange(np.ceil(low / step), np.floor(high / step) + 1)


def rounded(value: float) -> float:
    """To two digits, for a size or an age that stands as an example."""
    return float(f"{value:.2g}")


def size_word(result: Result) -> str:
    """What was measured."""
    return "weight" if result.measured_in.weighed else "length"


def amount(value: float, unit: str | None) -> str:
    """Such as "30 cm" or "1 year"."""
    unit = unit or ""
    if value == 1 and unit.endswith("s"):
        unit = unit.removesuffix("s")
    return f"{figure(float(value), 3)} {unit}".strip()


def stated_row(row: pd.Series, unit: str) -> str:
    """A row of `with_limits`, as a sentence gives it."""
    estimate, *limits = row
    return with_interval(estimate, limits, unit)


def final_size(result: Result, reached: float, subject: str = "these fish") -> list[str]:
    """A sentence on where growth levels off, if the curve has such a size.

    `reached` is the largest size that the data cover.
    """
    name = next((name for name in ("Linf", "Winf") if name in result.params), None)
    if name is None:
        return []
    size = size_word(result)
    value = result.params[name]
    low, high = result.intervals.get(name, (np.nan, np.nan))
    if low != high and (high - low > value or value > FAR_BEYOND * reached):
        return [f"The data do not show at what {size} {subject} level off."]
    return [f"On average, {subject} level off at a {size} of {result.stated(name)}."]
