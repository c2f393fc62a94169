"""One length sample described as a sum of normal cohorts."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr

from ...checks import Array, DataError, column, complete_rows
from ...output.display import Shown
from ..sample import class_width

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
        """Neighbours that overlap too much to be trusted."""
        return [
            f"Cohorts {n} and {n + 1} have a separation index of {index:.1f}. "
            "Below 2, they cannot be told apart reliably."
            for n, index in enumerate(self.separation_index, 1)
            if index < 2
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
