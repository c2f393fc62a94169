"""One length sample described as a sum of normal cohorts."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, NamedTuple, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr

from ...checks import Array, DataError, column, complete_rows, counted
from ...core.dataset import Dataset
from ...core.result import Picture, Result
from ...messages import Message, Settings
from ..classes import class_width

if TYPE_CHECKING:
    from matplotlib.axes import Axes

DISTINCT = 2  # the separation index below which two cohorts cannot be told apart
MISFIT = 0.05  # the share of the sample that the cohorts may miss or make up with no warning
CHANCE_MARGIN = 1.3  # counting may leave this many times as many fish over as it does on average
CLEAR_EXCESS = 0.01  # of the sample: cohorts that hold this much too many have made fish up


class Cohort(NamedTuple):
    """A normal distribution of lengths.

    Parameters
    ----------
    mean, sd : float
        Its mean and standard deviation, in the unit of length.
    n : float
        Its number of fish.

    Examples
    --------
    >>> import growthlab as gl
    >>> import numpy as np
    >>> gl.lfq.Cohort(20, 2, 1000).expected(np.array([16, 20, 24]), 4).round().tolist()
    [157.0, 683.0, 157.0]
    """

    mean: float
    sd: float
    n: float

    def expected(self, mids: Array, width: float) -> Array:
        """How many of its fish fall in each class.

        Parameters
        ----------
        mids : array
            The midpoints of the classes, in the unit of length.
        width : float
            Their width, in the same unit.

        Returns
        -------
        array
        """
        upper = (mids + width / 2 - self.mean) / self.sd
        lower = (mids - width / 2 - self.mean) / self.sd
        return self.n * (ndtr(upper) - ndtr(lower))


def histogram(mids: ArrayLike, counts: ArrayLike) -> tuple[Array, Array, float]:
    """Checked midpoints, counts and class width."""
    mids = column(mids, "mids")
    counts = column(counts, "counts")
    complete, _ = complete_rows(mids=mids, counts=counts)
    if not complete.all():
        raise DataError("A midpoint or count is missing. Write 0 for an empty class.")
    if not counts.any():
        raise DataError("There are no fish: every count is zero.")
    return mids, counts, class_width(mids)


def open_edges(mids: Array, width: float) -> Array:
    """The edges of the classes, with the first and the last open-ended."""
    return np.r_[-np.inf, mids[:-1] + width / 2, np.inf]


@dataclass(repr=False, eq=False)
class Separation(Result):
    """The cohorts found in a histogram, from the smallest mean to the largest.

    ``gl.lfq.bhattacharya``, ``parabola``, ``probability_paper`` and ``mixture`` make one. Its
    ``params``, ``stderr`` and ``intervals`` are named "mean 1", "sd 1", "n 1", "mean 2" and so on.
    The errors take the counts as numbers of fish measured: raised counts make them too small.

    Parameters
    ----------
    method : str
        How they were found, in words.
    mids, counts : array
        The midpoint of each class, in any unit of length, and its number of fish.
    cohorts : list of Cohort
        In the same unit.
    ranges : list of pairs
        The lengths from which each was read.
    notes, about_data : list of str
        What is worth knowing, and warnings about the data.
    errors : function, optional
        Gives the covariance of ``params`` when it is first needed. Without it, errors are NaN.

    Examples
    --------
    >>> import growthlab as gl
    >>> porgy = gl.datasets.load("porgy").to_numpy().T
    >>> found = gl.lfq.bhattacharya(*porgy)
    >>> round(found.params["mean 2"], 1), round(found.stderr["mean 2"], 2)
    (15.3, 0.03)
    """

    method: str
    mids: Array
    counts: Array
    cohorts: list[Cohort]
    ranges: list[tuple[float, float]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list, kw_only=True)
    about_data: list[str] = field(default_factory=list, kw_only=True)
    errors: Callable[[], Array] | None = field(default=None, kw_only=True)

    warnings = []
    advice = "Choose the ranges or cuts yourself, or use gl.lfq.mixture with spread='constant_cv'."
    _remedies: ClassVar[list[Settings]] = [{"method": "mixture", "spread": "constant_cv"}]

    def __post_init__(self) -> None:
        self.cohorts = sorted(self.cohorts)
        params: dict[str, float] = {}
        units: dict[str, str] = {}
        for place, cohort in enumerate(self.cohorts, 1):
            params |= {f"{name} {place}": value for name, value in cohort._asdict().items()}
            units |= {f"mean {place}": "length", f"sd {place}": "length"}
        super().__init__(
            params,
            n=round(self.counts.sum()),
            warnings=[*self._unexplained(), *self._overlaps(), *self.about_data],
            notes=self.notes,
            units=units,
        )

    @cached_property
    def covariance(self) -> Array:
        """The covariance of the estimates, in the order of ``params``."""
        return super().covariance if self.errors is None else self.errors()

    @property
    def means(self) -> Array:
        """Each cohort's mean length."""
        return np.array([cohort.mean for cohort in self.cohorts])

    @property
    def separation_index(self) -> Array:
        """The gap between neighbouring means, in their average standard deviation."""
        sds = np.array([cohort.sd for cohort in self.cohorts])
        return np.diff(self.means) / ((sds[1:] + sds[:-1]) / 2)

    def _overlaps(self) -> list[Message]:
        warnings = []
        for place, index in enumerate(self.separation_index, 1):
            if index < DISTINCT:
                shown = min(index, DISTINCT - 0.1)  # so that it is not rounded up to the limit
                text = (
                    f"Cohorts {place} and {place + 1} have a separation index of {shown:.1f}. "
                    f"Below {DISTINCT}, they cannot be told apart reliably."
                )
                warnings.append(Message("cohorts_overlap", text))
        return warnings

    def _expected(self) -> Array:
        """The fish that all the cohorts put in each class."""
        edges = open_edges(self.mids, self.mids[1] - self.mids[0])
        expected = np.zeros(len(self.mids))
        for mean, sd, n in self.cohorts:
            expected += n * np.diff(ndtr((edges - mean) / sd))
        return expected

    def _unexplained(self) -> list[Message]:
        """A warning if many fish are missed or made up, beyond what counting explains."""
        total = self.counts.sum()
        expected = self._expected()
        gaps = self.counts - expected
        missed = gaps[gaps > 0].sum()
        invented = -gaps[gaps < 0].sum()
        by_chance = CHANCE_MARGIN * np.sqrt(expected / (2 * np.pi)).sum()
        if max(abs(missed - invented), max(missed, invented) - by_chance) <= MISFIT * total:
            return []
        if invented > missed + CLEAR_EXCESS * total:
            text = (
                f"The cohorts hold {expected.sum():,.0f} fish, and the sample only {total:,.0f}: "
                f"{invented:,.0f} of theirs are not there. {self.advice}"
            )
            return [Message("fish_invented", text, self._remedies)]
        missed_so_far = np.cumsum(gaps.clip(0))
        low, high = self.mids[np.searchsorted(missed_so_far, [0.1 * missed, 0.9 * missed])]
        text = (
            f"The cohorts leave {missed:,.0f} of the {total:,.0f} fish ({missed / total:.0%}) "
            f"unexplained, mostly from {low:g} to {high:g} long. {self.advice}"
        )
        return [Message("fish_unexplained", text, self._remedies)]

    def carry(self, data: Dataset, settled: Collection[str] = ()) -> Self:
        self.about_data = list(data.warnings)
        return super().carry(data, settled)

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw the histogram, each cohort and their sum.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.
        unit : str
            The unit of length, if the data did not give it.

        Returns
        -------
        matplotlib axes
        """
        from ...plots.frequencies import plot_cohorts

        width = self.mids[1] - self.mids[0]
        lengths = np.linspace(self.mids[0] - width, self.mids[-1] + width, 400)
        bells = np.reshape([each.expected(lengths, width) for each in self.cohorts], (-1, 400))
        unit = unit or self.measured_in.size
        return plot_cohorts(ax, self.mids, self.counts, lengths, bells, unit, self.title())

    def pictures(self) -> list[Picture]:
        return [Picture.of("The lengths, with the cohorts found in them.", self.plot)]

    def finding(self) -> list[str]:
        count = len(self.cohorts)
        means = [self.stated(f"mean {place}") for place in range(1, count + 1)]
        return [
            f"The lengths of these {self.n:,} fish fall into {counted(count, 'cohort')}. "
            "A cohort is a group of fish that were born at about the same time.",
            f"The average length of each is: {'; '.join(means)}.",
        ]

    def title(self) -> str:
        return f"Cohorts by {self.method}"

    def assumption(self) -> str:
        return (
            "Each bell-shaped group is one cohort. Old cohorts of like length pass for one, and "
            "two broods in a year pass for two ages."
        )

    def table(self) -> pd.DataFrame:
        index = pd.RangeIndex(1, len(self.cohorts) + 1, name="cohort")
        table = pd.DataFrame(self.cohorts, index, ["mean", "sd", "n"], dtype=float)
        table["separation index"] = pd.Series(self.separation_index, index[1:], float)
        return table.round({"sd": 2, "n": 0, "separation index": 1})

    def remarks(self) -> list[str]:
        found = sum(cohort.n for cohort in self.cohorts)
        return [f"The cohorts hold {found:,.0f} fish; the sample has {self.counts.sum():,.0f}."]

    def _facts(self) -> dict[str, object]:
        return {"cohorts": [cohort._asdict() for cohort in self.cohorts]}
