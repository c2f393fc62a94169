"""How well a population explains a catch, and the way downhill from any trial to a mode.

Everything is on the scale of a deviance, which is minus twice a logarithm: lower is better.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...checks import Array
from ...fitting.solver import descend
from ..deviance import deviance_residuals
from .catch import Catch
from .noise import Noise
from .population import Population
from .priors import COLUMN, L50_OF_GEAR_ALONE, PRIORS, Prior, held

# Added to the marginal deviance, so that the plainer variant wins unless the data speak against it.
SECOND_PULSE_PENALTY = 2.0
SEASONS_PENALTY = 4.0
JOINING_PENALTY = 4.0
# And for each date, these times the square of the patchiness.
PULSE_CHANCE = 10.0
GEAR_ALONE_CHANCE = 5.0
ALWAYS_THERE = -2  # a joining length that every cohort has passed
TIME_OF_YEAR_SD = 0.4  # a normal prior this wide has the same height as a flat one over the year
ENOUGH_GAIN = 0.05  # a descent stops when a step promises about this little deviance
FIRST_DAMPING = 1e-2  # the starts are rough, so the first steps are cautious
ZERO_RESIDUAL = 1e-4  # below this, the derivative of a residual is taken from its limit


class Variant(NamedTuple):
    """A model variant.

    Attributes
    ----------
    pulses : int
        The pulses of births in a year.
    seasonal : bool
        Whether growth follows the seasons.
    joining : bool
        Whether young cohorts live elsewhere at first. If not, only the gear keeps them scarce.
    """

    pulses: int
    seasonal: bool
    joining: bool = True


class Priors(NamedTuple):
    """The fields of `Prior`, each as an array over all the unknowns."""

    mean: Array
    sd: Array
    low: Array
    high: Array


@dataclass(frozen=True, eq=False)
class Mode:
    """A local best of the posterior, or as near to one as a descent has come.

    Attributes
    ----------
    variant : Variant
        The model variant that it belongs to.
    unknowns : array
        Where it lies: one trial.
    penalised_deviance : float
        The deviance of the counts plus the penalty of the priors. A descent lowers this.
    marginal_deviance : float
        The same with the unknowns integrated out, which charges for all that was fitted. This
        compares two modes, so a curve gains nothing by drawing more cohorts.
    covariance : array
        Of the unknowns, from the Hessian.
    """

    variant: Variant
    unknowns: Array
    penalised_deviance: float
    marginal_deviance: float
    covariance: Array

    def value(self, name: str) -> float:
        """The unknown with this name in `PRIORS`."""
        return float(self.unknowns[COLUMN[name]])

    @property
    def ln_K(self) -> float:
        """Modes are told apart by this."""
        return self.value("ln K")


@dataclass(frozen=True)
class Posterior:
    """The deviance of the counts, plus a penalty on unknowns that are far from their prior means.

    `user_priors` replace the usual ones, and `max_age` is infinite if the user gave none.
    """

    catch: Catch
    noise: Noise
    user_priors: Mapping[str, Prior]
    max_age: float
    variant: Variant = Variant(1, False)

    def of(self, variant: Variant) -> Posterior:
        """The posterior of another model variant, for the same catch."""
        return replace(self, variant=variant)

    @cached_property
    def population(self) -> Population:
        """The model that gives the expected counts."""
        return Population(self.catch, self.variant.pulses, self.max_age)

    @cached_property
    def priors(self) -> Priors:
        """The priors in force. Unknowns that this variant has no use for are held at 0."""
        replaced = dict(self.user_priors)
        if not self.variant.seasonal:
            replaced |= {"C": held(0), "ts": held(0)}
        if self.variant.pulses == 1:
            replaced |= {"pulse gap": held(0), "ln second pulse": held(0)}
        if not self.variant.joining:
            replaced |= {"joining length": held(ALWAYS_THERE), "L50": L50_OF_GEAR_ALONE}
            replaced |= {"ln joining width": held(PRIORS["ln joining width"].mean)}
        if not self.catch.is_of_adults:
            replaced |= {"winter drift": held(0), "spring drift": held(0)}
        priors = list(self.population.priors)
        for name, prior in replaced.items():
            priors[COLUMN[name]] = prior
        return Priors(*np.array(priors).T)

    @cached_property
    def free(self) -> Array:
        """Which unknowns are not held."""
        return self.priors.low < self.priors.high

    def expected_at(self, unknowns: Array) -> Array:
        """The counts to expect for one trial, by date and class."""
        return self.population.expected(unknowns[None])[0]

    def within_limits(self, trials: Array) -> Array:
        """Trials moved within the limits: a time of year by whole years, if that is enough."""
        _, sd, low, high = self.priors
        middle = np.nan_to_num(low, neginf=0) / 2 + np.nan_to_num(high, posinf=0) / 2
        is_bounded_time = np.isinf(sd) & np.isfinite(low)  # only times of year have flat priors
        whole_years = np.where(is_bounded_time, np.round(trials - middle), 0)
        return np.clip(trials - whole_years, low, high)

    def descend_from(
        self,
        starts: Array,
        steps: int,
        holding: str | None = None,
        prior_means: Array | None = None,
        date_weights: Array | None = None,
    ) -> list[Mode]:
        """Go downhill from each start, for so many steps at most.

        The unknown that it is `holding` stays where each start has it, as a profile needs.
        A bootstrap gives its own `prior_means` and `date_weights`.
        """
        trials = self.within_limits(starts)
        means = self.priors.mean if prior_means is None else prior_means
        weights = np.ones(len(self.catch.times)) if date_weights is None else date_weights
        moving = np.flatnonzero(self.free)
        if holding:
            moving = moving[moving != COLUMN[holding]]

        # The solver sees only the moving unknowns, and gives back only where they end. So the
        # deviance and the whole Hessian at each trial's lowest point are kept here on the way.
        deviances = np.full(len(trials), np.inf)
        hessians = np.tile(np.eye(trials.shape[1]), (len(trials), 1, 1))

        def linearise_moving(values: Array, rows: Array) -> tuple[Array, Array, Array]:
            points = trials[rows]
            points[:, moving] = values
            deviance, gradient, hessian = self._linearise(points, means, weights)
            lower = deviance < deviances[rows]
            deviances[rows[lower]] = deviance[lower]
            hessians[rows[lower]] = hessian[lower]
            return deviance, gradient[:, moving], hessian[:, moving][:, :, moving]

        with np.errstate(all="ignore"):
            trials[:, moving], _ = descend(
                linearise_moving,
                trials[:, moving],
                lower=self.priors.low[moving],
                upper=self.priors.high[moving],
                scale=np.ones(len(moving)),
                # It is a share of the deviance, which is near the number of counts.
                tolerance=ENOUGH_GAIN / self.catch.counts.size,
                iterations=steps,
                first_damping=FIRST_DAMPING,
            )
        return [self._mode(*each) for each in zip(trials, deviances, hessians, strict=True)]

    def _linearise(
        self, trials: Array, prior_means: Array, date_weights: Array
    ) -> tuple[Array, Array, Array]:
        """The penalised deviance, with the gradient and Gauss-Newton Hessian of half of it.

        For residuals r with the Jacobian J, the counts give r'r, J'r and J'J. Each prior is one
        more residual: the distance from its mean, in standard deviations.
        """
        batches = self.population.batches(trials)
        products = np.concatenate([self._products(trials[rows], date_weights) for rows in batches])
        sd = self.priors.sd
        prior_residuals = np.where(self.free, (trials - prior_means) / sd, 0)
        deviance = products[:, 0, 0] + (prior_residuals**2).sum(axis=1)
        gradient = products[:, 1:, 0] + prior_residuals / sd
        hessian = products[:, 1:, 1:] + np.diag(sd**-2)

        failed = ~np.isfinite(hessian).all(axis=(1, 2))  # such a trial is never stepped to
        deviance[failed] = np.inf
        gradient[failed] = 0
        hessian[failed] = np.eye(trials.shape[1])
        return deviance, gradient, hessian

    def _products(self, trials: Array, date_weights: Array) -> Array:
        """For each trial, [r J]'[r J], after the noise has made the residuals independent."""
        counts = self.catch.counts
        expected, slopes = self.population.with_slopes(trials)
        residuals = deviance_residuals(counts, expected)
        # A residual r changes with the expected count m by (1 - count / m) / r, which tends to
        # 1 / sqrt(m) where the count is as expected.
        is_zero = np.abs(residuals) < ZERO_RESIDUAL
        by_expected = np.where(is_zero, expected**-0.5, (1 - counts / expected) / residuals)
        slopes *= by_expected[:, :, None]

        together = np.concatenate([residuals[:, :, None], slopes], axis=2)
        whitened = together @ self.noise.whitening * np.sqrt(date_weights[:, None, None])
        all_dates = whitened.swapaxes(1, 2).reshape(len(trials), trials.shape[1] + 1, -1)
        return all_dates @ all_dates.swapaxes(1, 2)

    def _mode(self, unknowns: Array, deviance: float, hessian: Array) -> Mode:
        """Laplace's approximation, which takes the posterior to be normal around its mode.

        In units of the priors' s.d., each eigenvalue of the Hessian says how many times the data
        have cut the variance in one direction. Its logarithm is the charge for that direction.
        """
        free = np.ix_(self.free, self.free)
        is_flat = np.isinf(self.priors.sd[self.free])
        prior_sd = np.where(is_flat, TIME_OF_YEAR_SD, self.priors.sd[self.free])
        scale = np.outer(prior_sd, prior_sd)
        # A normal prior has put 1 on this diagonal already, and a flat one gets it here.
        eigenvalues, eigenvectors = np.linalg.eigh(hessian[free] * scale + np.diag(is_flat))
        eigenvalues = np.maximum(eigenvalues, 1)  # data cannot widen a prior

        covariance = np.zeros_like(hessian)
        covariance[free] = (eigenvectors / eigenvalues) @ eigenvectors.T * scale
        marginal = deviance + np.log(eigenvalues).sum() + self._variant_penalty()
        return Mode(self.variant, unknowns, float(deviance), float(marginal), covariance)

    def _variant_penalty(self) -> float:
        # In a patchy catch, every date has chance peaks that another variant could explain.
        chance_peaks = len(self.catch.times) * self.noise.patchiness**2
        penalty = 0.0
        if self.variant.pulses == 2:
            penalty += SECOND_PULSE_PENALTY + PULSE_CHANCE * chance_peaks
        if self.variant.seasonal:
            penalty += SEASONS_PENALTY
        if self.variant.joining:
            penalty += JOINING_PENALTY
        else:  # the plainer account, but only clean samples can show that it is enough
            penalty += GEAR_ALONE_CHANCE * chance_peaks
        return penalty


def best_first(modes: list[Mode]) -> list[Mode]:
    """The modes in the order of their marginal deviance."""
    return sorted(modes, key=lambda mode: mode.marginal_deviance)
