"""What every nonlinear fit reports: estimates, standard errors, AIC and warnings."""

from functools import cached_property

import numpy as np
import pandas as pd

from ..checks import Array
from ..output.display import Shown, figure
from . import verdicts
from .observations import Observations
from .problem import Problem, Solved


class Solution(Shown):
    """A fitted curve.

    `params` and `stderr` are dictionaries by parameter name; a fixed parameter's standard error
    is 0. `rss` is the weighted residual sum of squares, and `warnings` a list of sentences.
    With multiplicative error, `rss` and `residuals` are on the log scale.
    """

    def __init__(
        self, problem: Problem, observed: Observations, solved: Solved, notes: list[str]
    ) -> None:
        self.problem, self.observed, self.vector = problem, observed, solved.params
        self.params = dict(zip(problem.names, map(float, solved.params), strict=True))
        self.residuals = observed.y - problem.predict(solved.params)[observed.cell]
        self.rss = float(observed.w @ self.residuals**2)
        self.n = len(observed.y)
        self.dof = self.n - int(problem.free.sum())
        self.covariance, undetermined = self._covariance()
        errors = np.where(undetermined, np.nan, np.sqrt(self.covariance.diagonal()))
        self.stderr = dict(zip(problem.names, map(float, errors), strict=True))
        self.warnings = [*notes, *verdicts.on_solution(problem, solved, undetermined)]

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
        k = self.n - self.dof + 1
        return self.aic + 2 * k * (k + 1) / (self.n - k - 1) if self.n > k + 1 else np.inf

    def table(self) -> pd.DataFrame:
        table = pd.DataFrame({"estimate": self.params, "standard error": self.stderr})
        if not self.problem.free.all():
            table["note"] = np.where(self.problem.free, "", "fixed")
        return table

    def remarks(self) -> list[str]:
        scale = " (log scale)" if self.problem.log else ""
        return [f"n = {self.n:,}, RSS{scale} = {figure(self.rss)}, AIC = {self.aic:.1f}"]

    def nudged(self) -> tuple[Array, Array]:
        """Each free parameter moved up, then down, a little; and the width of each move."""
        free = self.problem.free
        h = 1e-5 * np.maximum(np.abs(self.vector), 1e-2 * self.problem.scale)
        moves = np.diag(h)[free]
        return np.stack([self.vector + moves, self.vector - moves]), 2 * h[free, None]

    def _covariance(self) -> tuple[Array, Array]:
        """The covariance matrix, and which parameters the data leave undetermined."""
        free = self.problem.free
        covariance, undetermined = np.zeros((len(free), len(free))), np.zeros_like(free)
        if not free.any():
            return covariance, undetermined
        (up, down), width = self.nudged()
        jacobian = np.nan_to_num((self.problem.predict(up) - self.problem.predict(down)) / width)
        jacobian *= np.sqrt(np.bincount(self.observed.cell, self.observed.w))
        norm = np.linalg.norm(jacobian, axis=1)
        norm[norm == 0] = 1
        jacobian /= norm[:, None]
        strength, directions = np.linalg.eigh(jacobian @ jacobian.T)
        seen = strength > 1e-13
        undetermined[free] = (directions[:, ~seen] ** 2).sum(axis=1) > 1e-4
        root = directions[:, seen] / np.sqrt(strength[seen]) / norm[:, None]
        covariance[np.ix_(free, free)] = root @ root.T * self.rss / self.dof
        return covariance, undetermined
