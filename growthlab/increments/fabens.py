"""Fabens' (1965) method: Linf and K from fish measured twice, with no ages."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..ages.models import starts
from ..ages.models.parameters import LINF, K
from ..checks import Array, DataError, column, counted
from ..fitting import verdicts
from ..fitting.joint import JointFit
from ..fitting.observations import Observations, usable_rows
from ..fitting.problem import Problem
from ..fitting.search import lowest
from ..fitting.solution import Solution

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def increment(first: Array, interval: Array, Linf: ArrayLike, K: ArrayLike) -> Array:
    """The length a fish of length `first` gains in the interval."""
    return np.subtract(Linf, first) * (1 - np.exp(-np.multiply(K, interval)))


class TagFit(Solution):
    """Linf and K fitted to increments. K is per unit of `interval`."""

    first: Array
    second: Array
    interval: Array
    largest: float

    def title(self) -> str:
        return "Fabens fit to growth increments"

    def remarks(self) -> list[str]:
        caveat = "This assumes one final size for all fish. Where they differ, K comes out too low."
        return [*super().remarks(), caveat]

    def predict(self, first: ArrayLike, interval: ArrayLike) -> Array:
        """The length that a fish of length `first` reaches after the interval."""
        start = np.asarray(first, dtype=float)
        return start + increment(start, np.asarray(interval, dtype=float), **self.params)

    def plot(self, ax: "Axes | None" = None, unit: str = "") -> "Axes":
        """Observed against predicted increments. `unit` is the unit of length."""
        from ..plots.fits import plot_tags

        predicted = self.predict(self.first, self.interval) - self.first
        return plot_tags(ax, predicted, self.second - self.first, unit)


class TagGroups(JointFit):
    """Fabens' method with a curve for each group."""

    def title(self) -> str:
        return f"Fabens fits by group, sharing {', '.join(self.shared) or 'no parameter'}"

    def plot(self, ax: "Axes | None" = None, unit: str = "") -> "Axes":
        """Each group's growth a year against its length, with the line that its fit implies."""
        from ..plots.fits import Fitted, plot_groups
        from ..plots.style import with_unit

        groups = []
        for group, own in self.separate.items():
            Linf, K = self.by_group[group].values()
            middle, rate = (own.first + own.second) / 2, (own.second - own.first) / own.interval
            ends = np.array([middle.min(), middle.max()])
            groups.append(Fitted(group, (middle, rate), (ends, K * (Linf - ends))))
        labels = with_unit("Mean length", unit), with_unit("Growth a year", unit)
        return plot_groups(ax, groups, *labels, "upper right")


def fabens(
    first: ArrayLike, second: ArrayLike, interval: ArrayLike, weights: ArrayLike | None = None
) -> TagFit:
    """Fit Linf and K to lengths at release (`first`) and recapture (`second`).

    `interval` is the time at liberty; give it in years to get K per year.
    """
    L1, L2, dt = column(first, "first"), column(second, "second"), column(interval, "interval")
    keep, w, notes = usable_rows(weights, first=L1, second=L2, interval=dt)
    L1, L2, dt = L1[keep], L2[keep], dt[keep]
    if (dt > 0).sum() < 3 or np.ptp(L1) == 0:
        raise DataError(
            "Too few fish: Fabens' method needs at least 3 with time at liberty, "
            "released at different lengths."
        )
    if shrunk := int((L2 < L1).sum()):
        notes.append(f"Kept {counted(shrunk, 'negative increment')}: dropping them biases growth.")
    largest, longest = max(L1.max(), L2.max()), dt.max()
    problem = Problem(
        curve=lambda params: increment(L1, dt, *params),
        parameters=[LINF, K],
        names=("Linf", "K"),
        lower=np.array([0, 1e-5 / longest]),
        upper=np.full(2, np.inf),
        scale=np.array([largest, 1 / longest]),
        free=np.ones(2, bool),
        linear=np.array([True, False]),
        proportional=False,
    )
    rates = starts.rates(np.array([0, longest]))
    grid, rss = problem.score(np.column_stack([rates, rates]), L2 - L1, w)
    solved = lowest(problem.solve(grid[[rss.argmin()]], L2 - L1, w), problem)
    result = TagFit(problem, Observations(L2 - L1, w, np.arange(len(w))), solved, notes)
    result.first, result.second, result.interval, result.largest = L1, L2, dt, largest
    result.warnings += verdicts.on_estimates(problem, result.params, result.stderr, largest)
    result.warnings += _if_fish_differ(result)
    return result


def _if_fish_differ(fit: TagFit) -> list[str]:
    """If fish differ in Linf, their increments scatter more the longer they were free."""
    reach = np.expm1(-fit.params["K"] * fit.interval) ** 2
    squares = fit.observed.w * fit.residuals**2
    if fit.n < 30 or np.ptp(reach) < 0.01 or not np.ptp(squares):
        return []
    agreement = pd.Series(reach).rank().corr(pd.Series(squares).rank())
    spread = np.sqrt(max(np.polyfit(reach, squares, 1)[0], 0)) / fit.params["Linf"]
    if not (agreement * np.sqrt(fit.n - 1) > 2.9 and spread > 0.03):  # by chance, 1 time in 500
        return []
    return [
        "These fish seem to differ in Linf: growth scatters more the longer they were free. Then "
        "Fabens' K tends to be too low and Linf too high, and the standard errors do not show it. "
        "James's method gives a curve of length at age, and GROTAG gives growth rates. "
        'Analyse with method="james" or method="grotag".'
    ]
