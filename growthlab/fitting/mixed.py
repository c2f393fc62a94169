"""A curve whose first two parameters differ from one individual to the next.

This is the method of Lindstrom and Bates (1990), as in R's nlme. It takes turns: find each
individual's likeliest parameters, then fit the linear mixed model that holds near them. Each step
works on a few sums for each individual, so the time is in proportion to their number.

The random effects are written as a Cholesky factor times independent "standard effects", each
with the residual variance.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..checks import Array

# From the parameters of each observation, one a row, to its prediction and its derivatives.
Curve = Callable[[Array], tuple[Array, Array]]
RANDOM = 2  # how many of the parameters differ among individuals
MOST_ROUNDS = 100
SETTLED = 2e-3  # of a parameter's scale: a round that moves none further is the last
SHARES_OF_A_STEP = 0.5 ** np.arange(8)


class Mixed(NamedTuple):
    """The mean parameters and their covariance; the individuals' departures and theirs."""

    mean: Array
    covariance: Array
    departures: Array
    between: Array
    residual_sd: float
    deviance: float
    converged: bool


class LinearFit(NamedTuple):
    """The linear mixed model, solved for one covariance of the random effects."""

    step: Array  # to the mean parameters, in their scales
    standard_effects: Array
    information: Array
    rss: float
    log_determinant: float

    def deviance(self, n: int) -> float:
        return float(n * np.log(self.rss) + self.log_determinant)


@dataclass(frozen=True)
class MixedModel:
    """Observations `y`, of the `individual`s numbered from 0.

    `scale` is a rough spread of each parameter, and `free` says whose mean is estimated.
    """

    curve: Curve
    y: Array
    individual: Array
    scale: Array
    free: Array

    def fit(self, start: Array) -> Mixed:
        """The maximum-likelihood fit, from these mean parameters."""
        mean = start
        standard_effects = np.zeros((self.individual.max() + 1, RANDOM))
        predicted, _ = self.curve(np.tile(start, (len(self.y), 1)))
        noise = np.std(self.y - predicted) / 2
        entries = np.array([1.0, 0.0, 1.0])  # of the Cholesky factor, times the noise
        converged = False
        for _ in range(MOST_ROUNDS):
            before = np.r_[mean / self.scale, entries]
            factor = _triangle(entries / noise)
            for _ in range(2):
                mean, standard_effects = self._gauss_newton(mean, standard_effects, factor)
            sums, _ = self._linearised(mean, standard_effects @ factor.T)
            entries = self._likeliest_factor(sums, entries, noise)
            linear = self._solve(sums, _triangle(entries / noise))
            mean = mean + linear.step * self.scale
            standard_effects = linear.standard_effects
            converged = np.abs(np.r_[mean / self.scale, entries] - before).max() < SETTLED
            if converged:
                break
        variance = linear.rss / len(self.y)
        factor = _triangle(entries / noise) * self.scale[:RANDOM, None]
        covariance = np.zeros((len(mean), len(mean)))
        covariance[np.ix_(self.free, self.free)] = variance * np.linalg.inv(linear.information)
        return Mixed(
            mean=mean,
            covariance=covariance * np.outer(self.scale, self.scale),
            departures=standard_effects @ factor.T,
            between=variance * factor @ factor.T,
            residual_sd=variance**0.5,
            deviance=linear.deviance(len(self.y)),
            converged=converged,
        )

    def _linearised(self, mean: Array, departures: Array) -> tuple[Array, float]:
        """Each individual's sums of products of the derivatives and the working response.

        The departures are in units of `scale`. The residual sum of squares comes second.
        """
        size = len(mean)
        count = len(departures)
        shift = np.pad(departures, ((0, 0), (0, size - RANDOM)))[self.individual]
        predicted, slopes = self.curve(mean + shift * self.scale)
        slopes = slopes * self.scale
        residuals = self.y - predicted
        columns = [*slopes.T, residuals + (slopes * shift).sum(axis=1)]
        sums = np.empty((count, size + 1, size + 1))
        for i, j in zip(*np.triu_indices(size + 1), strict=True):
            sums[:, i, j] = np.bincount(self.individual, columns[i] * columns[j], count)
            sums[:, j, i] = sums[:, i, j]
        return sums, np.sum(residuals**2)

    def _likeliest_factor(self, sums: Array, entries: Array, noise: float) -> Array:
        from scipy.optimize import minimize

        def deviance(trial: Array) -> float:
            return self._solve(sums, _triangle(trial / noise)).deviance(len(self.y))

        return minimize(deviance, entries, method="L-BFGS-B").x

    def _solve(self, sums: Array, factor: Array) -> LinearFit:
        """Henderson's equations: take out each individual's effects, then solve for the mean."""
        cross = factor.T @ sums[:, :RANDOM]
        # Each individual has a 2 by 2 matrix to invert, which is far quicker by the formula.
        (a, b), (_, d) = np.moveaxis(cross[:, :, :RANDOM] @ factor + np.eye(RANDOM), 0, -1)
        determinant = a * d - b * b
        inverse = np.moveaxis(np.array([[d, -b], [-b, a]]) / determinant, -1, 0)
        absorbed = inverse @ cross
        left = sums.sum(axis=0) - np.einsum("nai,naj->ij", cross, absorbed)
        information = left[:-1, :-1][self.free][:, self.free]
        step = np.zeros(len(self.free))
        step[self.free] = np.linalg.solve(information, left[:-1, -1][self.free])
        rss = max(left[-1, -1] - left[-1, :-1] @ step, np.finfo(float).tiny)
        standard_effects = absorbed[:, :, -1] - absorbed[:, :, :-1] @ step
        return LinearFit(step, standard_effects, information, rss, np.log(determinant).sum())

    def _gauss_newton(self, mean: Array, effects: Array, factor: Array) -> tuple[Array, Array]:
        """One step on the mean and the standard effects, halved until the fit is no worse."""
        sums, rss = self._linearised(mean, effects @ factor.T)
        linear = self._solve(sums, factor)
        for share in SHARES_OF_A_STEP:
            new_mean = mean + share * linear.step * self.scale
            new_effects = effects + share * (linear.standard_effects - effects)
            _, new_rss = self._linearised(new_mean, new_effects @ factor.T)
            if new_rss + np.sum(new_effects**2) <= rss + np.sum(effects**2):
                return new_mean, new_effects
        return mean, effects


def _triangle(entries: Array) -> Array:
    """The Cholesky factor of the departures' covariance, in units of the residual variance."""
    return np.array([[entries[0], 0], [entries[1], entries[2]]])
