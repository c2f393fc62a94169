"""Confidence intervals that are worked out after a fit, and errors carried through a formula."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri

from ..checks import Array
from ..core.result import Interval, Result
from ..messages import Message
from ..output.display import with_interval
from ..values.units import labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NUDGE = 1e-4  # of a value's standard error: the step for a derivative


class Intervals(Result):
    """Limits at any `level` for the estimates of a fit.

    The standard error here is the one that a symmetrical interval of that width would have.
    The covariance is the fit's own.
    """

    def __init__(
        self,
        fit: Result,
        intervals: Mapping[str, Interval],
        level: float,
        warnings: Iterable[Message] = (),
        params: Mapping[str, float] | None = None,
    ) -> None:
        params = fit.params if params is None else params
        self.level = level
        self._fit = fit
        self._given = {name: (value, value) for name, value in params.items()} | dict(intervals)
        self._estimated = list(intervals)
        widths = 2 * ndtri((1 + level) / 2)
        super().__init__(
            params,
            covariance=fit.covariance if list(params) == list(fit.params) else None,
            stderr={name: (high - low) / widths for name, (low, high) in self._given.items()},
            n=fit.n,
            warnings=warnings,
            units=fit.units,
            measured_in=fit.measured_in,
        )

    def stated(self, name: str) -> str:
        limits = self.intervals.get(name)
        return with_interval(self.params[name], limits, self.unit_of(name), self.level)

    def assumption(self) -> str:
        return self._fit.assumption()

    @cached_property
    def interval_covariance(self) -> Array:
        is_same = list(self.params) == list(self._fit.params)
        return self._fit.interval_covariance if is_same else self.covariance

    def _limits(self) -> dict[str, Interval]:
        return {name: self._given[name] for name in self._estimated}

    def table(self) -> pd.DataFrame:
        rows = {name: (self.params[name], *limits) for name, limits in self.intervals.items()}
        return pd.DataFrame.from_dict(rows, orient="index", columns=["estimate", "lower", "upper"])


class Refits(Intervals):
    """The intervals of a bootstrap. `samples` has a row for each refit."""

    def __init__(
        self,
        fit: Result,
        samples: pd.DataFrame,
        level: float,
        warnings: Iterable[Message] = (),
        params: Mapping[str, float] | None = None,
    ) -> None:
        super().__init__(fit, percentiles(samples, level), level, warnings, params)
        self.samples = samples

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the first two parameters of every refit, on `ax` or in a new figure."""
        from ..plots.estimates import plot_refits

        if self.samples.shape[1] < 2:
            return super().plot(ax)
        across, up = self.samples.columns[:2]
        refits = self.samples[across].to_numpy(), self.samples[up].to_numpy()
        labels = [labelled(name, self.unit_of(name)) for name in (across, up)]
        return plot_refits(ax, refits, [self.params[across], self.params[up]], labels)


def percentiles(samples: pd.DataFrame, level: float) -> dict[str, Interval]:
    """The central `level` of each column. With 999 rows, 95% runs from the 25th to the 975th."""
    tails = [(1 - level) / 2, (1 + level) / 2]
    lows, highs = np.quantile(samples, tails, axis=0, method="weibull").tolist()
    return {name: (low, high) for name, low, high in zip(samples, lows, highs, strict=True)}


def delta_method(formula: Callable[[Array], ArrayLike], values: Array, covariance: Array) -> Array:
    """The covariance of what a formula gives, from the covariance of the values put into it."""
    steps = NUDGE * np.sqrt(np.maximum(covariance.diagonal(), 0))
    slopes = np.zeros((np.size(formula(values)), len(values)))
    for index in np.flatnonzero(steps):
        move = np.zeros(len(values))
        move[index] = steps[index]
        with np.errstate(all="ignore"):
            change = np.subtract(formula(values + move), formula(values - move))
        slopes[:, index] = change / (2 * steps[index])
    return slopes @ covariance @ slopes.T
