"""A result that is a curve of length at age, and so can be read in both directions."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..checks import Array, numbers
from .result import Result

# The ages that are looked at, in spans of the data from the youngest: close together near the
# data, so that no season is missed, and then ever further apart.
OFFSETS = np.r_[np.linspace(0, 2, 4000, endpoint=False), np.geomspace(2, 1e6, 400)]
HALVINGS = 60


class GrowthCurve(Result):
    """A result with a curve of length at age."""

    def predict(self, ages: ArrayLike) -> Array:
        """The length on the curve at these ages."""
        raise NotImplementedError

    def _age_range(self) -> tuple[float, float]:
        """The youngest and the oldest age that the curve is meant for."""
        raise NotImplementedError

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
            for one that the curve is never below.

        Examples
        --------
        >>> import growthlab as gl
        >>> fit = gl.fit([1, 2, 3, 4, 5], [20, 30, 35, 37.5, 38.75])
        >>> fit.age_at([30, 45]).round(2).tolist()
        [2.0, inf]
        """
        return first_age(self.predict, length, *self._age_range())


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
