"""Total mortality from the ages of a catch, by Chapman and Robson's method."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, complete_rows, counted, whole
from ..core.result import Interval, Result
from ..messages import Message
from ..output.calls import recorded
from ..values.units import Units
from .catch_lengths import YEAR_CLASS_SD
from .findings import deaths
from .mortality import OLDEST_IN_YEARS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FEWEST_FISH = 10
FEWEST_AGES = 2


class AgeCatchCurve(Result):
    """Total mortality Z, per year, from the numbers at age.

    The standard error grows with the scatter about the line, as Smith et al. (2012) advise. The
    interval can be wider than that gives, because it also allows for year classes of uneven
    strength: a run of good years leaves a straight line with a wrong slope.

    Attributes
    ----------
    ages, counts : array
        Each whole age, and the number of fish that have it.
    first_age : int
        The youngest age that is used.
    survival : float
        The share of the fish that live through a year.
    """

    units = {"Z": "rate"}

    def __init__(self, counts: Array, first_age: int, warnings: list[Message]) -> None:
        self.ages = np.arange(len(counts))
        self.counts = counts
        self.first_age = first_age
        used = counts[first_age:]
        years = np.arange(len(used))
        n = int(used.sum())
        total = float(years @ used)  # the years that all the fish have lived since the first age
        self.survival = total / (n + total - 1)
        bias = (n - 1) * (n - 2) / (n * (total + 1) * (n + total - 1))
        Z = -np.log(self.survival) - bias
        self._by_chance = (1 - np.exp(-Z)) / np.sqrt(n * np.exp(-Z))
        self._expected = n * (1 - self.survival) * self.survival**years
        dispersion = _dispersion(used, self._expected)
        super().__init__(
            {"Z": Z},
            covariance=np.array([[self._by_chance**2 * max(dispersion, 1)]]),
            n=n,
            warnings=warnings,
            measured_in=Units(time="years"),
        )

    def _limits(self) -> dict[str, Interval]:
        """A year class moves the mean age by its share of the catch times its distance from it."""
        Z = self.params["Z"]
        S = self.survival
        years = np.arange(OLDEST_IN_YEARS)
        pull = (1 - S) * S**years * (years - S / (1 - S))
        by_year_classes = YEAR_CLASS_SD * np.linalg.norm(pull) * (1 - S) ** 2 / S
        error = max(self.stderr["Z"], float(np.hypot(self._by_chance, by_year_classes)))
        low, high = self.around(np.log(Z), error / Z)
        return {"Z": (float(np.exp(low)), float(np.exp(high)))}

    def finding(self) -> list[str]:
        return deaths(self)

    def title(self) -> str:
        return "Catch curve from ages (Chapman-Robson)"

    def remarks(self) -> list[str]:
        return [
            f"From {self.n:,} fish of age {self.first_age} and over. About {self.survival:.0%} "
            "survive each year. The interval allows for uneven year classes."
        ]

    def assumption(self) -> str:
        return (
            "The aged fish are a random sample from the first age on. If old fish escape the gear "
            "or are aged too young, Z comes out too high."
        )

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the logarithm of the catch against age, on `ax` or in a new figure."""
        from ..plots.stock import plot_catch_curve

        line = np.r_[np.full(self.first_age, np.nan), np.log(self._expected)]
        height = np.log(np.where(self.counts > 0, self.counts, np.nan))
        ax = plot_catch_curve(ax, self.ages, height, line, self.ages >= self.first_age)
        ax.set(xlabel="Age (years)", ylabel="ln(number of fish)")
        return ax


@recorded("age_catch_curve")
def age_catch_curve(age: ArrayLike, first_age: int | None = None) -> AgeCatchCurve:
    """Total mortality Z, from the ages of a random sample of the catch.

    The faster the fish die, the lower their mean age. Chapman and Robson turn that mean into the
    share that survives a year. Fish that were chosen for ageing by length are no random sample.

    Parameters
    ----------
    age : array
        The age of each fish, in years. Parts of a year are dropped. For a table of numbers at
        age, give ``np.repeat(ages, counts)``.
    first_age : int, optional
        The youngest age that the gear holds fully, in years. By default it is one year past the
        commonest age, as Smith et al. advise, or the commonest itself if that leaves too few.

    Returns
    -------
    AgeCatchCurve
        Z per year.

    References
    ----------
    Chapman, D. G. and Robson, D. S. (1960). The analysis of a catch curve. Biometrics 16: 354–368.

    Smith, M. W., Then, A. Y., Wor, C., Ralph, G., Pollock, K. H. and Hoenig, J. M. (2012).
    Recommendations for catch-curve analysis. North American Journal of Fisheries Management 32:
    956–967.

    Examples
    --------
    If half of the fish survive each year, Z is ln 2.

    >>> import growthlab as gl
    >>> import numpy as np
    >>> ages = np.repeat(np.arange(1, 11), [512, 256, 128, 64, 32, 16, 8, 4, 2, 1])
    >>> round(gl.age_catch_curve(ages).params["Z"], 1)
    0.7
    """
    ages = column(age, "age")
    keep, warnings = complete_rows(age=ages)
    if not keep.any():
        raise DataError("There are no ages.")
    if ages[keep].max() > OLDEST_IN_YEARS:
        raise DataError(f"The ages must be in years, and the oldest is {ages[keep].max():g}.")
    counts = np.bincount(ages[keep].astype(int))
    if first_age is None:
        commonest = int(counts.argmax())
        first_age = commonest + 1 if _is_enough(counts[commonest + 1 :]) else commonest
    first_age = whole(first_age, "first_age", least=0)
    used = counts[first_age:]
    if not _is_enough(used):
        raise DataError(
            f"A catch curve needs {FEWEST_FISH} fish of at least {FEWEST_AGES} ages. From age "
            f"{first_age} on, there are {used.sum()} of {counted(len(used[used > 0]), 'age')}."
        )
    half = len(used) // 2
    if used[-half:].sum() >= used[:half].sum():
        text = (
            "The numbers do not fall with age, so Z means nothing. Were the fish chosen by age or "
            "by length? It needs a random sample of the catch."
        )
        warnings.append(Message("missed_pattern", text))
    return AgeCatchCurve(counts, first_age, warnings)


def _dispersion(counts: Array, expected: Array) -> float:
    """Chi-square for each degree of freedom. Ages where under one fish is expected are pooled."""
    apart = max(int(np.sum(expected >= 1)), 2)
    starts = np.arange(min(apart + 1, len(counts)))
    counts = np.add.reduceat(counts, starts)
    expected = np.add.reduceat(expected, starts)
    return float(np.sum((counts - expected) ** 2 / expected) / (len(counts) - 1))


def _is_enough(counts: Array) -> bool:
    return bool(counts.sum() >= FEWEST_FISH and np.count_nonzero(counts) >= FEWEST_AGES)
