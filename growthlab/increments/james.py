"""James's (1991) estimator: the mean Linf and the K of tagged fish that differ in Linf.

Fabens' method asks that its residuals have nothing to do with the first length. But a long fish
tends to have a high Linf, so they do. This one asks the same of the time at liberty, which tells
nothing of a fish's Linf. The price is that it learns K only from how those times differ.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..ages.models.parameters import LINF, K
from ..ages.slips import blaming_slips
from ..checks import Array, DataError, column, complete_rows
from ..core.result import Interval, Picture, Result
from ..fitting.settings import Bounds, Constraints, Values
from ..messages import Message
from ..output.calls import recorded
from ..output.display import figure
from .fabens import increment
from .faults import check_recaptures, intervals_of
from .findings import Regrowth

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FEWEST = 15  # fish with time at liberty
ALIKE = 0.05  # of their mean: times at liberty with a smaller range say nothing about K
RATES = np.geomspace(1e-3, 20, 120)  # the values of K that are tried, times the mean interval
NUDGE = 1e-5  # of a parameter: the step for a derivative
POOR = 3  # K is poorly determined if its upper limit is this many times its lower


class Trial(NamedTuple):
    """At one K: the Linf that balances the residuals, and their trend with time, as a t value."""

    Linf: float
    Linf_error: float
    trend: float


class Equations:
    """James's two equations.

    The first is of level: the residuals sum to zero. The second is of trend: so do the residuals
    times the time at liberty. With one parameter held, the first alone gives the other.
    """

    def __init__(self, first: Array, second: Array, interval: Array) -> None:
        self.first = first
        self.second = second
        self.interval = interval
        self.n = len(first)
        self.rates = RATES / interval.mean()

    def _weights(self, K: float) -> Array:
        return 1 / (1 + np.exp(-2 * K * self.interval))  # for the error in both measurements

    def _residuals(self, Linf: float, K: float) -> Array:
        expected = increment(self.first, self.interval, Linf, K)
        return (self.second - self.first - expected) * self._weights(K)

    def _terms(self, Linf: float, K: float) -> Array:
        """Each fish's part in the two sums, with a row for each sum."""
        residuals = self._residuals(Linf, K)
        return np.array([residuals, residuals * self.interval])

    def trial(self, K: float) -> Trial:
        """Solve the first equation, which is linear in Linf, and see how far off the second is."""
        per_Linf = self._weights(K) * -np.expm1(-K * self.interval)  # the fall in each residual
        Linf = float(self._residuals(0, K).sum() / per_Linf.sum())
        residuals = self._residuals(Linf, K)
        Linf_error = np.sqrt(residuals @ residuals) / per_Linf.sum()
        # Time is measured from its mean, which allows for Linf having been estimated.
        mean_time = per_Linf @ self.interval / per_Linf.sum()
        timed = residuals * (self.interval - mean_time)
        error = np.sqrt(timed @ timed * self.n / (self.n - 2)) or 1.0
        return Trial(Linf, Linf_error, timed.sum() / error)

    def _trend(self, K: float) -> float:
        return self.trial(K).trend

    @cached_property
    def _trends(self) -> Array:
        return np.array([self._trend(K) for K in self.rates])

    def _crossings(self, function: Callable[[float], float], values: Array) -> list[float]:
        """Each K at which a function rises through zero, given its `values` at the `rates`."""
        from scipy.optimize import brentq

        before = np.flatnonzero((values[:-1] < 0) & (values[1:] >= 0))
        return [brentq(function, self.rates[at], self.rates[at + 1]) for at in before]

    def solutions(self, held: Values) -> list[dict[str, float]]:
        """Every solution with these values held, in order of K."""
        if "Linf" in held and "K" in held:
            return [{"Linf": held["Linf"], "K": held["K"]}]
        if "Linf" in held:
            return [{"Linf": held["Linf"], "K": K} for K in self._rates_for(held["Linf"])]
        rates = [held["K"]] if "K" in held else self._rates_with_no_trend()
        return [{"Linf": self.trial(K).Linf, "K": K} for K in rates]

    def _rates_with_no_trend(self) -> list[float]:
        rates = self._crossings(self._trend, self._trends)
        if not rates:
            raise DataError(
                "Fish that were free for longer do not show slower growth, so James's method finds "
                "no K. It needs many fish, and long and varied times at liberty. "
                'method="grotag" gives growth rates from these data.',
                remedies=[{"method": "grotag"}],
            )
        return rates

    def _rates_for(self, Linf: float) -> list[float]:
        def excess(K: float) -> float:
            """How much more growth the curve gives than the fish showed."""
            return float(-self._residuals(Linf, K).sum())

        rates = self._crossings(excess, np.array([excess(K) for K in self.rates]))
        if not rates:
            raise DataError(
                f"With Linf at {Linf:g}, no K gives the growth that these fish showed. Their mean "
                f"length at recapture is {figure(self.second.mean())}. Check Linf and its unit."
            )
        return rates

    def covariance(self, params: Values, free: Array) -> Array:
        """The sandwich estimate, which makes no assumption about the spread of the residuals."""
        covariance = np.zeros((2, 2))
        estimated = int(free.sum())  # as many equations are used
        if not estimated:
            return covariance
        best = np.array([params["Linf"], params["K"]])
        slopes = []
        for move in np.diag(NUDGE * best)[free]:
            change = self._terms(*(best + move)) - self._terms(*(best - move))
            slopes.append(change[:estimated].sum(axis=1) / (2 * move.sum()))
        influence = np.linalg.solve(np.transpose(slopes), self._terms(*best)[:estimated])
        covariance[np.ix_(free, free)] = influence @ influence.T * self.n / (self.n - estimated)
        return covariance

    def not_rejected(self, K: float, critical: float) -> dict[str, Interval]:
        """The limits around the solution `K` within which t stays below its `critical` value."""
        from scipy.optimize import brentq

        too_slow = self.rates[(self.rates < K) & (self._trends < -critical)]
        too_fast = self.rates[(self.rates > K) & (self._trends > critical)]
        low = 0.0
        if too_slow.size:
            low = brentq(lambda K: self._trend(K) + critical, too_slow[-1], K)
        high = np.inf
        if too_fast.size:
            high = brentq(lambda K: self._trend(K) - critical, K, too_fast[0])
        inside = np.geomspace(low or self.rates[0], min(high, self.rates[-1]), 41)
        Linf, error, trend = np.transpose([self.trial(K) for K in inside])
        # What the trend leaves of the critical value is how far Linf can move at that K.
        reach = error * np.sqrt(np.maximum(critical**2 - trend**2, 0))
        largest = float(max(Linf + reach)) if low else np.inf
        return {"Linf": (float(min(Linf - reach)), largest), "K": (low, high)}


class JamesFit(Result):
    """K and the mean Linf, by James's method. K is per unit of ``interval``.

    The intervals hold every value that the data do not reject, so they may be far from
    symmetrical. Where a parameter is held or on a bound, they come from the standard errors.

    Attributes
    ----------
    first, second, interval : array
        The lengths at release and at recapture, and the times at liberty, of the fish used.
    """

    units = {"Linf": "length", "K": "rate"}

    def __init__(
        self, equations: Equations, constraints: Constraints, warnings: Iterable[str]
    ) -> None:
        self.first = equations.first
        self.second = equations.second
        self.interval = equations.interval
        params = _solve(equations, constraints)
        free = np.array([name not in constraints.fixed for name in params])
        on_bounds = constraints.on_bounds(params)
        super().__init__(
            params,
            covariance=equations.covariance(params, free),
            dof=equations.n - int(free.sum()),
            n=equations.n,
            warnings=[*warnings, *on_bounds],
        )
        if constraints.fixed or on_bounds:
            limits = {name: (max(low, 0), high) for name, (low, high) in self._limits().items()}
        else:
            _, critical = self.around(0, 1)
            limits = equations.not_rejected(params["K"], critical)
        self.intervals = {name: constraints.limits(name, *pair) for name, pair in limits.items()}
        low, high = self.intervals["K"]
        if not high < POOR * low:
            text = (
                f"K is poorly determined: its interval is {figure(low, 2)} to {figure(high, 2)}. "
                "This method needs many fish, and long and varied times at liberty."
            )
            self.warnings.append(Message("poorly_determined", text))

    def _regrowth(self) -> Regrowth:
        return Regrowth(self, self.first, self.second, self.interval)

    def finding(self) -> list[str]:
        return self._regrowth().finding()

    def tables(self) -> dict[str, pd.DataFrame]:
        return self._regrowth().tables()

    def pictures(self) -> list[Picture]:
        return [self._regrowth().picture(), *super().pictures()]

    def title(self) -> str:
        return "James's fit to growth increments"

    def assumption(self) -> str:
        return (
            "Growth did not pause after tagging. Even a pause of a month can make K far too low "
            "and Linf too high."
        )

    def remarks(self) -> list[str]:
        return [
            f"n = {self.n:,}. This answers what the mean length is at each age, where fish differ "
            "in Linf but share one K. Time at liberty must not depend on size."
        ]

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw each fish's growth against the growth that the fit predicts.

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
        from ..plots.fits import plot_tags

        predicted = increment(self.first, self.interval, **self.params)
        return plot_tags(ax, predicted, self.second - self.first, unit or self.measured_in.size)


def _solve(equations: Equations, constraints: Constraints) -> dict[str, float]:
    """The solution. A parameter that is out of bounds is held at the bound that it has passed."""

    def allowed(params: Values) -> dict[str, float]:
        return {name: constraints.limits(name, value)[0] for name, value in params.items()}

    def preference(params: Values) -> tuple[bool, float]:
        """Those within bounds come first, and then the nearest to the start."""
        distance = sum(abs(params[name] / start - 1) for name, start in constraints.start.items())
        return params != allowed(params), distance

    params = min(equations.solutions(constraints.fixed), key=preference)
    for name in ("K", "Linf"):
        nearest = allowed(params)[name]
        if nearest != params[name]:
            params = min(equations.solutions(constraints.fixed | {name: nearest}), key=preference)
    return allowed(params)


@recorded("james")
def james(
    first: ArrayLike,
    second: ArrayLike,
    interval: ArrayLike,
    start: Values | None = None,
    fixed: Values | None = None,
    bounds: Bounds | None = None,
) -> JamesFit:
    """Fit Linf and K to tagged fish, with no bias where the fish differ in Linf.

    It finds the curve whose residuals sum to zero and show no trend with time at liberty. It is
    far less precise than ``gl.fabens``, and needs many fish with long and varied times.

    Parameters
    ----------
    first, second : array
        Each fish's length at release and at recapture, in any unit. Linf is then in that unit.
    interval : array
        Its time at liberty, in any unit. K is then per that unit, so years are usual.
    start : dict, optional
        Values in the units of the data, such as ``{"K": 0.3}``. If there are several solutions,
        the nearest is taken. By default it is the one with the lowest K.
    fixed : dict, optional
        Values to hold, in the units of the data. The other parameter is then the one at which
        the residuals sum to zero.
    bounds : dict, optional
        Limits in the units of the data, such as ``{"K": (0.1, None)}``. An estimate that passes
        one is held there.

    Returns
    -------
    JamesFit
        The mean Linf, and K.

    References
    ----------
    James, I. R. (1991). Estimation of von Bertalanffy growth curve parameters from recapture
    data. Biometrics 47: 1519–1530.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.tags(Linf=60, K=0.25, fish=600)
    >>> fit = gl.james(simulated["first"], simulated["second"], simulated["years"])
    >>> low, high = fit.intervals["K"]
    >>> low < 0.25 < high
    True
    """
    constraints = Constraints.of([LINF, K], start, fixed, bounds)
    first = column(first, "first")
    second = column(second, "second")
    interval = intervals_of(interval)
    keep, warnings = complete_rows(first=first, second=second, interval=interval)
    times = interval[keep]
    if (times > 0).sum() < FEWEST:
        raise DataError(f"Too few fish: James's method needs {FEWEST} with time at liberty.")
    warnings += check_recaptures(first[keep], second[keep])
    if np.ptp(times) < ALIKE * times.mean() and not constraints.fixed:
        raise DataError("James's method needs different times at liberty, and these are all alike.")
    with blaming_slips(warnings):
        return JamesFit(Equations(first[keep], second[keep], times), constraints, warnings)
