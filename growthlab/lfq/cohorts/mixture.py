"""A mixture of normal cohorts, fitted to grouped counts by maximum likelihood."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ...checks import Array, DataError, column, known, whole
from ...core.result import Interval
from ...fitting.intervals import delta_method
from ...fitting.likelihood import Likelihood
from ...fitting.solver import minimise
from ...output.calls import recorded
from ..deviance import deviance_residuals
from .separation import Cohort, Separation, histogram, open_edges

SPREADS = ("free", "constant_cv", "equal_sd")
STARTS = 12  # searches for each number of cohorts
# Cohorts that must share a spread may fit well only once all of them are there,
# so this many more are tried after the best number so far.
PATIENCE = 3
NARROWEST = 0.25  # of a class: the least standard deviation
SMALLEST_SHARE = 1e-6  # of the sample, in one cohort
STRAY_FISH = 1e-9  # expected in every class, so that each has a logarithm


class Mixture(Separation):
    """Cohorts that were fitted all at once. ``gl.lfq.mixture`` makes it.

    Attributes
    ----------
    deviance : float
        It is near ``dof`` when the cohorts explain the counts.
    dof : int
        The number of classes, less the number of estimates.
    spread : str
        What the standard deviations share.
    """

    advice = "Try more cohorts with cohorts=, or another spread=."
    _remedies = []

    def __init__(self, solution: Solution) -> None:
        model = solution.model
        super().__init__(
            "maximum likelihood",
            model.mids,
            model.counts,
            [Cohort(*row) for row in model.table(solution.params).tolist()],
            errors=partial(model.covariance, solution.params),
        )
        self.deviance = solution.deviance
        self.dof = len(model.mids) - len(solution.params)
        self.spread = model.spread
        self._bic = solution.bic

    @property
    def bic(self) -> float:
        """The Bayesian information criterion, up to a constant of the sample. Lower is better."""
        return self._bic

    def around(self, value: float, error: float) -> Interval:
        """Normal limits, since ``dof`` belongs to the deviance and no variance is estimated."""
        half = float(ndtri(0.975) * error)
        return value - half, value + half

    def remarks(self) -> list[str]:
        shared = {"constant_cv": ", with a constant c.v.", "equal_sd": ", with equal s.d."}
        fit = f"Deviance = {self.deviance:.1f} on {self.dof} d.f., BIC = {self.bic:.1f}"
        return [fit + shared.get(self.spread, "")]


@recorded("mixture", under="lfq")
def mixture(
    mids: ArrayLike,
    counts: ArrayLike,
    cohorts: int | Sequence[float] | None = None,
    seed: int | None = 0,
    *,
    spread: str = "free",
) -> Mixture:
    """Split one histogram into normal cohorts, all fitted at once by maximum likelihood.

    The first and last classes count as open-ended. The standard errors come from the curvature of
    the likelihood, and take the number of cohorts as known. They are somewhat too small where
    cohorts overlap and ``spread`` is "free". They are NaN for an estimate that is at its limit,
    such as a standard deviation of a quarter of a class.

    Parameters
    ----------
    mids : array
        The midpoint of each class, evenly spaced, in any unit of length.
    counts : array
        The number of fish measured in each.
    cohorts : int or list, optional
        How many there are, or a first guess at each mean, in the unit of length. By default
        cohorts are added until BIC stops falling.
    seed : int or None
        For the random starting points. The same seed gives the same result.
    spread : {"free", "constant_cv", "equal_sd"}
        With "constant_cv", each standard deviation is the same share of its mean. With "equal_sd"
        all are equal. Either helps to separate cohorts that overlap.

    Returns
    -------
    Mixture
        A ``Separation`` that also has ``deviance``, ``dof`` and ``bic``.

    References
    ----------
    Macdonald, P. D. M. and Pitcher, T. J. (1979). Age-groups from size-frequency data: a versatile
    and efficient method of analyzing distribution mixtures. Journal of the Fisheries Research
    Board of Canada 36: 987–1001.

    Examples
    --------
    >>> import growthlab as gl
    >>> mids, counts = gl.datasets.load("porgy").to_numpy().T
    >>> gl.lfq.mixture(mids, counts, [11, 15, 20, 23, 27]).means.round().tolist()
    [11.0, 15.0, 20.0, 23.0, 27.0]
    """
    known(spread, SPREADS, "spread")
    mids, counts, width = histogram(mids, counts)
    model_with = partial(Model, mids, counts, width, spread)
    rng = np.random.default_rng(seed)
    if cohorts is None:
        return Mixture(_lowest_bic(model_with(1), rng))
    if np.ndim(cohorts) == 0:
        return Mixture(model_with(whole(cohorts, "cohorts")).search(rng))
    guess = column(cohorts, "cohorts")
    return Mixture(model_with(whole(len(guess), "cohorts")).solve(guess[None]))


def _lowest_bic(model: Model, rng: np.random.Generator) -> Solution:
    """Add one cohort after another while BIC falls and the classes allow it."""
    patience = 1 if model.spread == "free" else PATIENCE
    best = model.search(rng)
    while model.cohorts < best.model.cohorts + patience:
        model = Model(model.mids, model.counts, model.width, model.spread, model.cohorts + 1)
        if model.classes_needed > len(model.mids):
            break
        solution = model.search(rng)
        if solution.bic < best.bic:
            best = solution
    return best


class Solution(NamedTuple):
    """The best parameters of one model."""

    model: Model
    params: Array
    deviance: float

    @property
    def bic(self) -> float:
        unknowns = len(self.params) - 1  # the cohorts' numbers add up to the sample
        return float(self.deviance + unknowns * np.log(self.model.counts.sum()))


class Model:
    """The likelihood of a histogram for a given number of cohorts.

    Its parameters are the means, then the log standard deviations (or one for all), and then the
    log numbers of fish.
    """

    def __init__(self, mids: Array, counts: Array, width: float, spread: str, cohorts: int) -> None:
        self.mids = mids
        self.counts = counts
        self.width = width
        self.spread = spread
        self.cohorts = cohorts
        self.edges = open_edges(mids, width)
        self.mean_length = mids @ counts / counts.sum()
        self.sizes = [cohorts, cohorts if spread == "free" else 1, cohorts]
        self.classes_needed = sum(self.sizes) + 1

    def limits(self) -> tuple[Array, Array]:
        """The lowest and the highest value of each parameter."""
        total = self.counts.sum()
        half = self.width / 2
        lower = [
            self.mids[0] - half,
            np.log(NARROWEST * self.width),
            np.log(SMALLEST_SHARE * total),
        ]
        upper = [self.mids[-1] + half, np.log(np.ptp(self.mids)), np.log(2 * total)]
        return np.repeat(lower, self.sizes), np.repeat(upper, self.sizes)

    def unpack(self, params: Array) -> tuple[Array, Array, Array]:
        """Each cohort's mean, standard deviation and number of fish."""
        mean = params[..., : self.cohorts]
        sd = np.exp(params[..., self.cohorts : -self.cohorts])
        n = np.exp(params[..., -self.cohorts :])
        if self.spread == "constant_cv":  # the one s.d. is that of a cohort at the mean length
            sd = sd * (np.maximum(mean, NARROWEST * self.width) / self.mean_length)
        return mean, np.broadcast_to(sd, mean.shape), n

    def table(self, params: Array) -> Array:
        """The same, with a row for each cohort."""
        return np.column_stack(self.unpack(params))

    def residuals(self, params: Array, _rows: Array | None = None) -> Array:
        """Poisson deviance residuals: their least squares is the multinomial likelihood's peak."""
        mean, sd, n = self.unpack(params)
        shares = np.diff(ndtr((self.edges - mean[..., None]) / sd[..., None]), axis=-1)
        expected = (n[..., None] * shares).sum(axis=-2)
        return deviance_residuals(self.counts, expected + STRAY_FISH)

    def deviance(self, params: Array) -> Array:
        return (self.residuals(params) ** 2).sum(axis=-1)

    def search(self, rng: np.random.Generator) -> Solution:
        """Solve from random means: spread by length in some starts, and by fish in others."""
        self._require_classes()
        jitter = rng.uniform(0.1, 0.9, (STARTS, self.cohorts))
        places = (np.arange(self.cohorts) + jitter) / self.cohorts
        means = []
        for place, power in zip(places, np.linspace(0, 1, STARTS), strict=True):
            cumulative = np.cumsum(np.where(self.counts > 0, self.counts**power, 0))
            means.append(np.interp(place * cumulative[-1], cumulative, self.mids))
        return self.solve(np.array(means))

    def solve(self, means: Array) -> Solution:
        """The best solution that is reached from any row of starting means."""
        self._require_classes()
        span = np.ptp(self.mids)
        sd = max(span / (4 * self.cohorts), self.width / 2)
        log_sds = np.full((len(means), self.sizes[1]), np.log(sd))
        numbers = np.interp(means, self.mids, self.counts) + 0.01 * self.counts.max()
        numbers *= self.counts.sum() / numbers.sum(axis=1, keepdims=True)
        lower, upper = self.limits()
        starts = np.clip(np.hstack([means, log_sds, np.log(numbers)]), lower, upper)
        scale = np.repeat([span, 1, 1], self.sizes)
        ends, _ = minimise(self.residuals, starts, lower, upper, scale)
        deviances = self.deviance(ends)
        return Solution(self, ends[deviances.argmin()], float(deviances.min()))

    def _require_classes(self) -> None:
        if self.classes_needed > len(self.mids):
            raise DataError(
                f"{self.cohorts} cohorts need {self.classes_needed} classes, "
                f"and there are {len(self.mids)}."
            )

    def covariance(self, params: Array) -> Array:
        """That of each cohort's mean, s.d. and number, from the smallest cohort to the largest."""
        rough_errors = np.repeat([self.width / 10, 0.1, 0.1], self.sizes)
        likelihood = Likelihood(lambda x: self.deviance(x) / 2, *self.limits(), rough_errors)
        of_params = likelihood.covariance(params)
        order = np.argsort(params[: self.cohorts])

        def estimates(values: Array) -> Array:
            return self.table(values)[order].ravel()

        covariance = delta_method(estimates, params, np.nan_to_num(of_params))
        # An estimate has no error if it rests on a parameter that has none.
        unknown = np.isnan(estimates(np.where(np.isnan(of_params.diagonal()), np.nan, params)))
        covariance[unknown, :] = np.nan
        covariance[:, unknown] = np.nan
        return covariance
