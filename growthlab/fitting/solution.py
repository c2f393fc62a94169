"""A curve fitted by least squares: its estimates, their errors, and the ways to judge it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ..checks import Array
from ..core.result import Interval, Result
from ..messages import Message
from ..output.calls import recorded
from ..output.display import figure
from . import verdicts
from .bootstrap import Bootstrap, bootstrap
from .diagnostics import Diagnostics, diagnose
from .observations import Observations
from .problem import Problem, Solved
from .profile import Profile, profile
from .spread import Spread
from .tangent import nudged, tangent_at

HAIR = 2e-4  # of a parameter's typical size


class Solution(Result):
    """A curve fitted by least squares.

    Attributes
    ----------
    residuals : array
        Observed less fitted, on the log scale if the error is multiplicative.
    rss : float
        The weighted sum of their squares.
    largest : float
        The size of the largest fish.
    stderr, covariance
        The classical ones, as R gives them. They assume an even spread about the curve.
    intervals, interval_covariance
        These allow for a spread that changes with size, or differs between groups.
    """

    dof: int
    other_error: str | None = None  # a kind of error to try, if the spread grows with size

    def __init__(
        self,
        problem: Problem,
        observed: Observations,
        solved: Solved,
        warnings: Iterable[str],
        largest: float,
    ) -> None:
        self.problem = problem
        self.observed = observed
        self.largest = largest
        self.vector = solved.params
        self.residuals = observed.y - problem.predict(solved.params)[observed.cell]
        self.rss = float(observed.w @ self.residuals**2)
        dof = len(observed.y) - int(problem.free.sum())
        self.tangent = tangent_at(problem, self.vector, np.bincount(observed.cell, observed.w))
        root, _, undetermined = self.tangent
        covariance = root @ root.T * (self.rss / dof)
        errors = np.where(undetermined, np.nan, np.sqrt(covariance.diagonal()))
        params = dict(zip(problem.names, solved.params.tolist(), strict=True))
        stderr = dict(zip(problem.names, errors.tolist(), strict=True))
        quantities = [parameter.unit for parameter in problem.parameters]
        super().__init__(
            params,
            covariance=covariance,
            stderr=stderr,
            dof=dof,
            n=len(observed.y),
            warnings=[
                *warnings,
                *verdicts.on_estimates(problem, params, stderr, largest),
                *self._on_shape(params),
                *verdicts.on_solution(problem, solved, undetermined),
            ],
            units=dict(zip(problem.names, quantities, strict=True)),
        )

    def _on_shape(self, params: dict[str, float]) -> list[Message]:
        """Warnings that only this kind of curve can give."""
        return []

    def sizes(self) -> Array:
        """What the spread may change with: a row for each measure, and a column for each cell.

        The first row is the size that the fit predicts.
        """
        fitted = self.problem.predict(self.vector)
        return np.atleast_2d(np.exp(fitted) if self.problem.log else fitted)

    @cached_property
    def spread(self) -> Spread:
        """How widely the fish scatter about the curve, at each size."""
        return Spread([self])

    def cells_by_group(self) -> list[Array]:
        """The numbers of the cells of each group that has a spread of its own."""
        return [np.arange(self.observed.cell.max() + 1)]

    def _influence(self) -> Array:
        """How far an error of one s.d. in each cell moves each estimate, if the variance is 1."""
        _, weights = self.observed.means()
        return np.asarray(np.sqrt(weights)[:, None] * self.tangent.basis @ self.tangent.root.T)

    @cached_property
    def interval_covariance(self) -> Array:
        """The covariance behind the intervals: a sandwich, which allows for an uneven spread."""
        influence = self._influence()
        return np.asarray(influence.T * np.concatenate(self.spread.variances) @ influence)

    def _limits(self) -> dict[str, Interval]:
        """Student's t, kept within the values that each parameter may take."""
        errors = np.sqrt(self.interval_covariance.diagonal())
        errors[self.tangent.undetermined] = np.nan
        squares = self._influence() ** 2
        dof = self.spread.dof_of_sums([squares[cells] for cells in self.cells_by_group()])
        half = stdtrit(dof, 0.975) * errors
        limits = np.column_stack([self.vector - half, self.vector + half])
        problem = self.problem
        # The search keeps a rate a hair above zero, which is no limit to report.
        is_rate = [parameter.unit == "rate" for parameter in problem.parameters]
        at_zero = is_rate & problem.free & (np.abs(problem.lower) < HAIR * problem.scale)
        lower = np.where(at_zero, 0, problem.lower)
        limits = limits.clip(lower[:, None], problem.upper[:, None]).tolist()
        return {name: (low, high) for name, (low, high) in zip(self.params, limits, strict=True)}

    @cached_property
    def aic(self) -> float:
        """Akaike's information criterion. The error variance counts as a parameter, as in R.

        It is always on the scale of the lengths, so the two kinds of error can be compared.
        """
        with np.errstate(divide="ignore"):
            deviance = self.n * (np.log(2 * np.pi * self.rss / self.n) + 1)
        deviance -= np.log(self.observed.w).sum()
        if self.problem.log:
            deviance += 2 * self.observed.y.sum()
        return float(deviance + 2 * (self.n - self.dof + 1))

    @property
    def aicc(self) -> float:
        """AIC corrected for small samples; infinite when there are too few observations."""
        estimated = self.n - self.dof + 1
        spare = self.n - estimated - 1
        if spare <= 0:
            return np.inf
        return self.aic + 2 * estimated * (estimated + 1) / spare

    @recorded("bootstrap")
    def bootstrap(
        self, n: int = 999, seed: int | None = 0, method: str = "residuals", level: float = 0.95
    ) -> Bootstrap:
        """Intervals from many refits to resampled data.

        Parameters
        ----------
        n : int
            The number of refits.
        seed : int or None
            The same seed gives the same intervals.
        method : {"residuals", "cases"}
            What to resample. Whole rows, the "cases", also serve where the spread is uneven.
        level : float
            The confidence level, from 0 to 1.

        Returns
        -------
        Bootstrap
            Percentile ``intervals``, and the refits in ``samples``.

        References
        ----------
        Efron, B. and Tibshirani, R. J. (1993). An Introduction to the Bootstrap. Chapman and Hall.

        Examples
        --------
        >>> import growthlab as gl
        >>> fit = gl.read(gl.datasets.path("simulated_snapper")).fit()
        >>> fit.bootstrap(n=200).samples.shape
        (200, 3)
        """
        return bootstrap(self, n, seed, method, level)

    @recorded("profile")
    def profile(self, level: float = 0.95) -> Profile:
        """Intervals from how far each parameter can move before the fit is clearly worse.

        Like R's ``confint``, they assume an even spread about the curve.

        Parameters
        ----------
        level : float
            The confidence level, from 0 to 1.

        Returns
        -------
        Profile
            A side that the data do not limit is infinite, or the parameter's bound.

        Examples
        --------
        >>> import growthlab as gl
        >>> fit = gl.read(gl.datasets.path("simulated_snapper")).fit()
        >>> fit.profile().table().shape
        (3, 3)
        """
        return profile(self, level)

    @recorded()
    def diagnostics(self) -> Diagnostics:
        """Test the residuals for a missed pattern, uneven spread, normality and outliers.

        Returns
        -------
        Diagnostics
        """
        return diagnose(self)

    def nudged(self) -> tuple[Array, Array]:
        """Each free parameter moved up, then down, a little; and the width of each move."""
        return nudged(self.problem, self.vector)

    def together(self) -> Solution:
        """The fit of one curve to all the fish."""
        return self

    def table(self) -> pd.DataFrame:
        table = super().table()
        if not self.problem.free.all():
            table["note"] = np.where(self.problem.free, "", "fixed")
        return table

    def remarks(self) -> list[str]:
        scale = " (log scale)" if self.problem.log else ""
        return [
            f"n = {self.n:,}, RSS{scale} = {figure(self.rss)}, AIC = {self.aic:.1f}",
            "The 95% limits allow for uneven spread. The standard errors do not.",
        ]

    def _facts(self) -> dict[str, object]:
        fish = round(self.observed.w.sum())  # a mean is weighted by its number of fish
        return {"n": fish, "rss": self.rss, "aic": self.aic}
