"""A mixture of normal cohorts, fitted to grouped counts by maximum likelihood."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from ...checks import Array, DataError, column, given_options, known, whole
from ...fitting.solver import minimise
from ..deviance import deviance_residuals
from .separation import Cohort, Separation, histogram

STARTS = 12
SPREADS = ("free", "constant_cv", "equal_sd")


@dataclass(repr=False, eq=False)
class Mixture(Separation):
    """A separation with its `deviance`, which is near `dof` when the cohorts explain the counts."""

    deviance: float = np.nan
    dof: int = 0
    spread: str = "free"
    advice = "Try more cohorts with cohorts=, or another spread=."

    @property
    def bic(self) -> float:
        """The Bayesian information criterion, up to a constant of the sample. Lower is better."""
        unknowns = len(self.counts) - 1 - self.dof
        return float(self.deviance + unknowns * np.log(self.counts.sum()))

    def remarks(self) -> list[str]:
        shared = {"constant_cv": ", with a constant c.v.", "equal_sd": ", with equal s.d."}
        fit = f"Deviance = {self.deviance:.1f} on {self.dof} d.f., BIC = {self.bic:.1f}"
        return [fit + shared.get(self.spread, ""), *self.notes]


def mixture(
    mids: ArrayLike,
    counts: ArrayLike,
    cohorts: int | Sequence[float] | None = None,
    seed: int | None = 0,
    *,
    spread: str = "free",
) -> Mixture:
    """Fit all cohorts at once. The first and last classes count as open-ended.

    `cohorts` is their number, or a first guess at each mean. By default cohorts are added until
    BIC stops falling. With `spread` "constant_cv", each s.d. is the same share of its mean. With
    "equal_sd" all are equal. Either helps to separate cohorts that overlap.
    """
    settings = given_options(mixture, locals())
    known(spread, SPREADS, "spread")
    x, y, h = histogram(mids, counts)
    each, shared = (3, 0) if spread == "free" else (2, 1)  # unknowns
    rng, most = np.random.default_rng(seed), (len(x) - 1 - shared) // each
    guess = None if cohorts is None or np.ndim(cohorts) == 0 else column(cohorts, "cohorts")
    k = 1 if cohorts is None else whole(cohorts if guess is None else len(guess), "cohorts")
    if k > most:
        raise DataError(
            f"{k} cohorts need {each * k + shared + 1} classes, and there are {len(x)}."
        )
    best = _fit(x, y, h, k, guess, rng, spread)
    # Cohorts that must share a spread may fit well only once all of them are there.
    patience = 1 if spread == "free" else 3
    while cohorts is None and k < min(most, len(best.cohorts) + patience):
        k += 1
        best = min(best, _fit(x, y, h, k, None, rng, spread), key=lambda found: found.bic)
    best.settings = settings
    return best


def _fit(
    x: Array, y: Array, h: float, k: int, guess: Array | None, rng: np.random.Generator, spread: str
) -> Mixture:
    """Parameters are k means, k log standard deviations (or one for all) and k log numbers."""
    edges, sizes = np.r_[-np.inf, x[:-1] + h / 2, np.inf], [k, k if spread == "free" else 1, k]
    middle = x @ y / y.sum()

    def unpack(p: Array) -> tuple[Array, Array, Array]:
        mean, log_sd, log_n = np.split(p, np.cumsum(sizes[:2]), axis=-1)
        # With a constant c.v., the one s.d. is that of a cohort at the mean length.
        grows = np.maximum(mean, h / 4) / middle if spread == "constant_cv" else np.ones_like(mean)
        return mean, np.exp(log_sd) * grows, np.exp(log_n)

    def residuals(p: Array, _: Array) -> Array:
        """Poisson deviance residuals: their least squares is the multinomial likelihood's peak."""
        mean, sd, n = (part[..., None] for part in unpack(p))
        shares = np.diff(ndtr((edges - mean) / sd), axis=-1)
        return deviance_residuals(y, (n * shares).sum(axis=-2) + 1e-9)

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
    lower = np.repeat([x[0] - h / 2, np.log(h / 4), np.log(1e-6 * y.sum())], sizes)
    upper = np.repeat([x[-1] + h / 2, np.log(span), np.log(2 * y.sum())], sizes)
    starts = np.hstack([means, np.full((len(means), sizes[1]), np.log(sd)), np.log(numbers)])
    scale = np.repeat([span, 1, 1], sizes)
    solutions, _ = minimise(residuals, np.clip(starts, lower, upper), lower, upper, scale)
    deviances = (residuals(solutions, solutions) ** 2).sum(axis=-1)
    found = [Cohort(*row) for row in np.transpose(unpack(solutions[deviances.argmin()])).tolist()]
    deviance, dof = float(deviances.min()), len(x) - sum(sizes)
    return Mixture("maximum likelihood", x, y, found, [], deviance, dof, spread)
