"""A result that is a curve of length at age, and so can be read in both directions."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, numbers
from ..messages import Message
from ..output.display import figure
from ..values.units import labelled
from .derived import amount, final_size, round_steps, size_word, stated_row, with_limits
from .result import Result

# The ages that are looked at, in spans of the data from the youngest: close together near the
# data, so that no season is missed, and then ever further apart.
OFFSETS = np.r_[np.linspace(0, 2, 4000, endpoint=False), np.geomspace(2, 1e6, 400)]
HALVINGS = 60

# How far below zero a curve must go, as a share of the largest fish.
WRONG_IN_THE_DATA = 0.01  # at the youngest age in the data, for a warning
WRONG_AT_BIRTH = 0.5  # at age 0, for a warning
NOTABLE_AT_BIRTH = 0.05  # at age 0, for a note


class GrowthCurve(Result):
    """A result with a curve of length at age."""

    def predict(self, ages: ArrayLike) -> Array:
        """The length on the curve at these ages."""
        raise NotImplementedError

    def _age_range(self) -> tuple[float, float]:
        """The youngest and the oldest age that the curve is meant for."""
        raise NotImplementedError

    def _sizes_at(self, ages: Array) -> pd.DataFrame:
        """The size at each age, with its 95% limits."""
        return with_limits(self, lambda curve: curve.predict(ages))

    def _round_ages(self) -> Array:
        """The ages of which a report tells. Age 0 is left out, as no curve is sure of it."""
        ages = round_steps(*self._age_range(), self.measured_in.time)
        return ages[ages > 0] if ages.max() > 0 else ages

    def finding(self) -> list[str]:
        ages = self._round_ages()
        sizes = self._sizes_at(ages)
        units = self.measured_in
        told = [
            f"{stated_row(sizes.iloc[row], units.size)} {units.at(amount(ages[row], units.time))}"
            for row in sorted({0, (len(ages) - 1) // 2})
        ]
        at_ages = f"The average {size_word(self)} is {', and '.join(told)}."
        return [*final_size(self, sizes["estimate"].max()), at_ages]

    def tables(self) -> dict[str, pd.DataFrame]:
        ages = self._round_ages()
        index = pd.Index(map(figure, ages), name=self.measured_in.age_heading)
        caption = labelled(f"Average {size_word(self)} at age", self.measured_in.size)
        return {caption: self._sizes_at(ages).set_axis(index).dropna(axis=1, how="all")}

    def _check_above_zero(self, largest: float) -> None:
        """Add a warning or a note if the curve is negative at young ages."""
        warnings, notes = below_zero(self.predict, *self._age_range(), largest)
        self.warnings += warnings
        self.notes += notes

    def age_at(self, length: ArrayLike) -> Array:
        """The age at which the curve first reaches a length.

        This reads the curve backwards. It is not the mean age of the fish of that length, which
        also depends on how many there are of each age.

        Parameters
        ----------
        length : number or array
            In the unit of the data. For a curve of weight, give weights.

        Returns
        -------
        number or array
            In the fit's unit of time. It is infinite for a length that is never reached, and NaN
            for one that the curve is never below. For a cohort that was fitted by date, it is the
            time since the first date, ``measured_in.since``.

        Examples
        --------
        >>> import growthlab as gl
        >>> fit = gl.fit([1, 2, 3, 4, 5], [20, 30, 35, 37.5, 38.75])
        >>> fit.age_at([30, 45]).round(2).tolist()
        [2.0, inf]
        """
        return first_age(self.predict, length, *self._age_range())


def below_zero(
    curve: Callable[[Array], Array], youngest: float, oldest: float, largest: float
) -> tuple[list[Message], list[Message]]:
    """The warnings and the notes on a curve that gives young fish a negative size.

    Many a good curve dips a little below zero just after birth, and misleads nobody.
    """
    with np.errstate(all="ignore"):
        at_birth, at_youngest = curve(np.array([0.0, youngest])) / largest
        wrong_in_the_data = at_youngest < -WRONG_IN_THE_DATA
        if not (wrong_in_the_data or at_birth < -NOTABLE_AT_BIRTH):
            return [], []
        ages = np.linspace(0, oldest if at_youngest < 0 else youngest, 500)
        last_negative = np.max(ages, where=curve(ages) < 0, initial=0)
    text = (
        f"The curve is negative below an age of about {figure(last_negative, 2)}, and the "
        f"youngest fish is aged {youngest:g}."
    )
    if wrong_in_the_data:
        text += " So it misses the young fish. Check their ages, or try another curve."
    else:
        text += " Do not use it for younger fish."
    message = Message("negative_length", text)
    if wrong_in_the_data or at_birth < -WRONG_AT_BIRTH:
        return [message], []
    return [], [message]


def first_age(
    curve: Callable[[Array], Array], length: ArrayLike, youngest: float, oldest: float
) -> Array:
    """Where the curve first reaches each length, looking outwards from the youngest age."""
    wanted = numbers(length, "length")
    lengths = wanted.ravel()
    offsets = OFFSETS * ((oldest - youngest) or 1.0)
    later = youngest + offsets
    earlier = youngest - offsets
    with np.errstate(all="ignore"):
        highest_yet = np.fmax.accumulate(curve(later))
        lowest_yet = np.fmin.accumulate(curve(earlier))
        is_later = lengths > highest_yet[0]
        forward = np.searchsorted(highest_yet, lengths).clip(1, len(later) - 1)
        back = np.searchsorted(-lowest_yet, -lengths).clip(1, len(earlier) - 1)
        low = np.where(is_later, later[forward - 1], earlier[back])
        high = np.where(is_later, later[forward], earlier[back - 1])
        for _ in range(HALVINGS):
            middle = (low + high) / 2
            reached = np.where(is_later, curve(middle) >= lengths, curve(middle) > lengths)
            low = np.where(reached, low, middle)
            high = np.where(reached, middle, high)
    high[lengths >= highest_yet[-1]] = np.inf
    high[np.isnan(lengths) | (lengths <= lowest_yet[-1])] = np.nan
    return high.reshape(wanted.shape)[()]
