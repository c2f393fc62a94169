"""James's (1991) estimator: the mean Linf and the K of tagged fish that differ in Linf.

Fabens' method asks that its residuals have nothing to do with the first length. But a long fish
tends to have a high Linf, so they do. This one asks the same of the time at liberty, which tells
nothing of a fish's Linf. The price is that it learns K only from how those times differ.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, complete_rows
from ..fitting.intervals import Estimated
from ..output.calls import remembered
from ..output.display import figure
from .fabens import increment

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FEWEST = 15


class Trial(NamedTuple):
    """At one K: the Linf that balances the residuals, and their trend with time, as a t value."""

    Linf: float
    Linf_error: float
    trend: float


class JamesFit(Estimated):
    """K and the mean Linf. The intervals hold every value that the data do not reject."""

    units = {"Linf": "length", "K": "rate"}

    def __init__(self, first: Array, second: Array, interval: Array, notes: list[str]) -> None:
        from scipy.optimize import brentq

        self.first, self.second, self.interval = first, second, interval
        self.n, self.dof, self.warnings = len(first), len(first) - 2, notes
        rates = np.geomspace(1e-3, 20, 120) / interval.mean()
        trends = np.array([self._trial(K).trend for K in rates])
        crossings = np.flatnonzero((trends[:-1] < 0) & (trends[1:] >= 0))
        if not crossings.size:
            raise DataError(
                "Fish that were free for longer do not show slower growth, so James's method finds "
                "no K. It needs many fish, and long and varied times at liberty. "
                'method="grotag" gives growth rates from these data.'
            )
        at, limit = crossings[0], self.around(0, 1)[1]
        K = brentq(lambda K: self._trial(K).trend, rates[at], rates[at + 1])
        self.params = {"Linf": self._trial(K).Linf, "K": K}
        below, above = rates[(rates < K) & (trends < -limit)], rates[(rates > K) & (trends > limit)]
        low = brentq(lambda K: self._trial(K).trend + limit, below[-1], K) if below.size else 0.0
        high = brentq(lambda K: self._trial(K).trend - limit, K, above[0]) if above.size else np.inf
        inside = [self._trial(K) for K in np.geomspace(low or rates[0], min(high, rates[-1]), 41)]
        centre, error, trend = np.transpose(inside)
        reach = error * np.sqrt(np.maximum(limit**2 - trend**2, 0))
        sizes = float(min(centre - reach)), float(max(centre + reach)) if low else np.inf
        self.intervals = {"Linf": sizes, "K": (low, high)}
        self.covariance = self._sandwich()
        if not high < 3 * low:
            self.warnings.append(
                f"K is poorly determined: its interval is {figure(low, 2)} to {figure(high, 2)}. "
                "This method needs many fish, and long and varied times at liberty."
            )

    def _terms(self, Linf: float, K: float) -> Array:
        """Each fish's part in the two sums that are set to zero."""
        residuals = self.second - self.first - increment(self.first, self.interval, Linf, K)
        return residuals * self._weights(K) * np.array([np.ones(self.n), self.interval])

    def _weights(self, K: float) -> Array:
        return 1 / (1 + np.exp(-2 * K * self.interval))  # for the error in both measurements

    def _trial(self, K: float) -> Trial:
        grown = self._weights(K) * -np.expm1(-K * self.interval)
        Linf = self._terms(0, K)[0].sum() / grown.sum()
        level, timed = self._terms(Linf, K)
        parts = timed - level * (grown @ self.interval) / grown.sum()
        spread = np.sqrt(parts @ parts * self.n / self.dof) or 1.0
        return Trial(float(Linf), np.sqrt(level @ level) / grown.sum(), parts.sum() / spread)

    def _sandwich(self) -> Array:
        best = np.array(list(self.params.values()))
        slopes = [
            (self._terms(*best + move) - self._terms(*best - move)).sum(axis=1) / (2 * move.sum())
            for move in np.diag(1e-5 * best)
        ]
        influence = np.linalg.solve(np.transpose(slopes), self._terms(*best))
        return np.asarray(influence @ influence.T * self.n / self.dof)

    def title(self) -> str:
        return "James's fit to growth increments"

    def remarks(self) -> list[str]:
        return [
            f"n = {self.n:,}. This answers what the mean length is at each age, where fish differ "
            "in Linf. It assumes one K, and that time at liberty does not depend on size."
        ]

    def plot(self, ax: "Axes | None" = None, unit: str = "") -> "Axes":
        """Observed against predicted increments. `unit` is the unit of length."""
        from ..plots.fits import plot_tags

        predicted = increment(self.first, self.interval, **self.params)
        return plot_tags(ax, predicted, self.second - self.first, unit)


@remembered
def james(first: ArrayLike, second: ArrayLike, interval: ArrayLike) -> JamesFit:
    """Fit Linf and K to tagged fish, with no bias where the fish differ in Linf.

    It is far less precise than `fabens`. Give `interval` in years to get K per year.
    """
    L1, L2, dt = column(first, "first"), column(second, "second"), column(interval, "interval")
    keep, notes = complete_rows(first=L1, second=L2, interval=dt)
    if (keep & (dt > 0)).sum() < FEWEST:
        raise DataError(f"Too few fish: James's method needs {FEWEST} with time at liberty.")
    if np.ptp(dt[keep]) < 0.05 * dt[keep].mean():
        raise DataError("James's method needs different times at liberty, and these are all alike.")
    return JamesFit(L1[keep], L2[keep], dt[keep], notes)
