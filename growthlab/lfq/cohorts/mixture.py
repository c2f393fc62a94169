"""A mixture of normal cohorts, fitted to grouped counts by maximum likelihood."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, xlogy

from ...checks import Array, DataError, column, whole
from ...fitting.solver import minimise
from .separation import Cohort, Separation, histogram

STARTS = 12


@dataclass(repr=False, eq=False)
class Mixture(Separation):
    """A separation with its `deviance`, which is near `dof` when the cohorts explain the counts."""

    deviance: float = np.nan
    dof: int = 0

    @property
    def bic(self) -> float:
        """The Bayesian information criterion, up to a constant of the sample. Lower is better."""
        return float(self.deviance + (3 * len(self.cohorts) - 1) * np.log(self.counts.sum()))

    def remarks(self) -> list[str]:
        return [f"Deviance = {self.deviance:.1f} on {self.dof} d.f., BIC = {self.bic:.1f}"]


def mixture(
    mids: ArrayLike,
    counts: ArrayLike,
    cohorts: int | Sequence[float] | None = None,
    seed: int | None = 0,
) -> Mixture:
    """Fit all cohorts at once. The first and last classes count as open-ended.

    `cohorts` is their number, or a first guess at each mean. By default cohorts are added until
    BIC stops falling.
    """
    x, y, h = histogram(mids, counts)
    rng, most = np.random.default_rng(seed), (len(x) - 1) // 3
    guess = None if cohorts is None or np.ndim(cohorts) == 0 else column(cohorts, "cohorts")
    k = 1 if cohorts is None else whole(cohorts if guess is None else len(guess), "cohorts")
    if k > most:
        raise DataError(f"{k} cohorts need {3 * k + 1} classes, and there are {len(x)}.")
    best = _fit(x, y, h, k, guess, rng)
    while cohorts is None and len(best.cohorts) < most:
        larger = _fit(x, y, h, len(best.cohorts) + 1, None, rng)
        if larger.bic >= best.bic:
            break
        best = larger
    return best


def _fit(
    x: Array, y: Array, h: float, k: int, guess: Array | None, rng: np.random.Generator
) -> Mixture:
    """Parameters are k means, k log standard deviations and k log numbers."""
    edges = np.r_[-np.inf, x[:-1] + h / 2, np.inf]

    def residuals(p: Array, _: Array) -> Array:
        """Poisson deviance residuals: their least squares is the multinomial likelihood's peak."""
        mean, log_sd, log_n = (part[..., None] for part in np.split(p, 3, axis=-1))
        shares = np.diff(ndtr((edges - mean) / np.exp(log_sd)), axis=-1)
        expected = (np.exp(log_n) * shares).sum(axis=-2) + 1e-9
        deviance = 2 * (xlogy(y, y / expected) - y + expected)
        return np.sign(y - expected) * np.sqrt(np.maximum(deviance, 0))

    if guess is None:
        # Spread the first means by number of fish in some starts, and by length in others.
        places = (np.arange(k) + rng.uniform(0.1, 0.9, (STARTS, k))) / k
        piles = [np.cumsum(y**power * (y > 0)) for power in np.linspace(0, 1, STARTS)]
        means = np.array([np.interp(u * c[-1], c, x) for u, c in zip(places, piles, strict=True)])
    else:
        means = guess[None]
    span = np.ptp(x)
    sd = max(span / (4 * k), h / 2)
    numbers = np.interp(means, x, y) + 0.01 * y.max()
    numbers *= y.sum() / numbers.sum(axis=1, keepdims=True)
    lower = np.repeat([x[0] - h / 2, np.log(h / 4), np.log(1e-6 * y.sum())], k)
    upper = np.repeat([x[-1] + h / 2, np.log(span), np.log(2 * y.sum())], k)
    starts = np.hstack([means, np.full(means.shape, np.log(sd)), np.log(numbers)])
    scale = np.repeat([span, 1, 1], k)
    solutions, _ = minimise(residuals, np.clip(starts, lower, upper), lower, upper, scale)
    deviances = (residuals(solutions, solutions) ** 2).sum(axis=-1)
    best = solutions[deviances.argmin()].reshape(3, k).T
    found = [Cohort(float(mean), float(np.exp(s)), float(np.exp(n))) for mean, s, n in best]
    return Mixture("maximum likelihood", x, y, found, [], float(deviances.min()), len(x) - 3 * k)
