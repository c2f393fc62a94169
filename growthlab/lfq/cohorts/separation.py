"""One length sample described as a sum of normal cohorts."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr

from ...checks import Array, DataError, column, complete_rows
from ...output.display import Shown
from ..classes import class_width

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Cohort(NamedTuple):
    """A normal distribution of lengths, holding `n` fish."""

    mean: float
    sd: float
    n: float

    def expected(self, mids: Array, width: float) -> Array:
        """How many of its fish fall in each class."""
        upper, lower = ((mids + side * width / 2 - self.mean) / self.sd for side in (1, -1))
        return self.n * (ndtr(upper) - ndtr(lower))


def histogram(mids: ArrayLike, counts: ArrayLike) -> tuple[Array, Array, float]:
    """Checked midpoints, counts and class width."""
    x, y = column(mids, "mids"), column(counts, "counts")
    if not complete_rows(mids=x, counts=y)[0].all():
        raise DataError("A midpoint or count is missing. Write 0 for an empty class.")
    if not y.any():
        raise DataError("There are no fish: every count is zero.")
    return x, y, class_width(x)


@dataclass(repr=False, eq=False)
class Separation(Shown):
    """The `cohorts` found in a histogram, from the smallest mean to the largest."""

    method: str
    mids: Array
    counts: Array
    cohorts: list[Cohort]
    ranges: list[tuple[float, float]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list, kw_only=True)
    about_data: list[str] = field(default_factory=list, kw_only=True)  # warnings of the reader
    advice = "Choose the ranges or cuts yourself, or use gl.lfq.mixture with spread='constant_cv'."

    def __post_init__(self) -> None:
        self.cohorts = sorted(self.cohorts)

    @property
    def means(self) -> Array:
        """Each cohort's mean length."""
        return np.array([cohort.mean for cohort in self.cohorts])

    @property
    def separation_index(self) -> Array:
        """The gap between neighbouring means, in their average standard deviation."""
        sds = np.array([cohort.sd for cohort in self.cohorts])
        return np.diff(self.means) / ((sds[1:] + sds[:-1]) / 2)

    @property
    def warnings(self) -> list[str]:
        """Fish that the cohorts do not account for, and neighbours that overlap too much."""
        overlaps = [
            f"Cohorts {n} and {n + 1} have a separation index of {min(index, 1.9):.1f}. "
            "Below 2, they cannot be told apart reliably."
            for n, index in enumerate(self.separation_index, 1)
            if index < 2
        ]
        return [*self._unexplained(), *overlaps, *self.about_data]

    def _unexplained(self) -> list[str]:
        """More than a twentieth of the sample missed or made up, beyond what counting explains."""
        width, total = self.mids[1] - self.mids[0], self.counts.sum()
        edges = np.r_[-np.inf, self.mids[:-1] + width / 2, np.inf]
        expected = sum(
            (n * np.diff(ndtr((edges - mean) / sd)) for mean, sd, n in self.cohorts),
            0 * self.counts,
        )
        gaps = self.counts - expected
        missed, invented = gaps[gaps > 0].sum(), -gaps[gaps < 0].sum()
        by_chance = 1.3 * np.sqrt(expected / (2 * np.pi)).sum()
        if max(abs(missed - invented), max(missed, invented) - by_chance) <= 0.05 * total:
            return []
        if invented > missed + 0.01 * total:
            return [
                f"The cohorts hold {expected.sum():,.0f} fish, and the sample only {total:,.0f}: "
                f"{invented:,.0f} of theirs are not there. {self.advice}"
            ]
        low, high = self.mids[
            np.searchsorted(np.cumsum(gaps.clip(0)), [0.1 * missed, 0.9 * missed])
        ]
        return [
            f"The cohorts leave {missed:,.0f} of the {total:,.0f} fish ({missed / total:.0%}) "
            f"unexplained, mostly from {low:g} to {high:g} long. {self.advice}"
        ]

    def plot(self, ax: "Axes | None" = None, unit: str = "") -> "Axes":
        """The histogram, each cohort and their sum."""
        from ...plots.frequencies import plot_cohorts

        width = self.mids[1] - self.mids[0]
        x = np.linspace(self.mids[0] - width, self.mids[-1] + width, 400)
        bells = np.array([cohort.expected(x, width) for cohort in self.cohorts]).reshape(-1, len(x))
        return plot_cohorts(ax, self.mids, self.counts, x, bells, unit, self.title())

    def title(self) -> str:
        return f"Cohorts by {self.method}"

    def table(self) -> pd.DataFrame:
        index = pd.RangeIndex(1, len(self.cohorts) + 1, name="cohort")
        table = pd.DataFrame(self.cohorts, index, ["mean", "sd", "n"], dtype=float)
        table["separation index"] = np.r_[np.nan, self.separation_index][: len(table)]
        return table.round({"sd": 2, "n": 0, "separation index": 1})

    def remarks(self) -> list[str]:
        found = sum(cohort.n for cohort in self.cohorts)
        return [f"The cohorts hold {found:,.0f} fish; the sample has {self.counts.sum():,.0f}."]
