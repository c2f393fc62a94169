"""How much the lengths say about growth, and how far the model itself may be out.

Real fish never follow the model exactly, and more fish do not cure that. So the intervals take in
a *model error* as well. It is small where the peaks plainly move, and as wide as the prior where
they do not. The constants were set on simulated stocks and on the real ones that
`benchmarks/aged_stocks.py` calls CHOSEN_ON.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...checks import Array
from ..deviance import poisson_deviance
from .posterior import Mode, Posterior
from .priors import COLUMN

CHANCE_GAIN = 36  # the fall in deviance from moving peaks that chance hardly ever reaches
CHANCE_GAIN_PER_YEAR = 4  # more, since each year of samples adds cohorts to fit
MOSTLY_MOVING = 1 / 3  # the share of deviance that movement explains, where it is plainly there
LEAST_DEVIANCE = 1e-9  # avoids a division by zero if all dates have the same histogram
ONE_SEASON = 0.15  # of the calendar: samples within this are a yearly survey
YEARS_TO_FOLLOW = 2  # in so many, a year class is seen to grow from a season to the same season
GAIN_TO_FOLLOW = 3 * CHANCE_GAIN

# The model error is a standard deviation of ln K, and has two parts.
ERROR_TIMES_GAIN = 12  # the first falls as the evidence of growth rises
ERROR_PER_PATCHINESS = 0.5  # the second rises with the misfit of the samples,
MOST_MISFIT_ERROR = 0.2  # up to this
OTHERS_SHARE = 0.5  # of it is given to ln Linf and to t_anchor


@dataclass(frozen=True)
class Evidence:
    """The evidence of growth in the catch of a posterior, judged at its `best` mode."""

    posterior: Posterior
    best: Mode

    @cached_property
    def _moving(self) -> Array:
        """The fitted counts, with the histogram of all dates together made exactly right."""
        return self.posterior.catch.movement_only(self.posterior.expected_at(self.best.unknowns))

    @cached_property
    def gain(self) -> float:
        """How much better cohorts explain the catch than one histogram does, as a deviance.

        In a yearly survey the peaks come back to the same lengths, so there the rival is one
        histogram with no peaks.
        """
        catch = self.posterior.catch
        gain = self._gain(self._moving, over=catch.pooled)
        if catch.part_of_year < ONE_SEASON:
            fitted = self.posterior.expected_at(self.best.unknowns)
            gain = max(gain, self._gain(fitted, over=catch.without_peaks))
        return gain - CHANCE_GAIN_PER_YEAR * float(np.ptp(catch.times))

    def _gain(self, expected: Array, over: Array) -> float:
        """Each of the two is given the noise that suits it best."""
        catch = self.posterior.catch
        noise = self.posterior.noise
        without_cohorts = noise.fitted(catch, over, dof_from=over)
        with_cohorts = noise.fitted(catch, expected, dof_from=over)
        return without_cohorts.deviance - with_cohorts.deviance

    @property
    def is_beyond_chance(self) -> bool:
        """Whether the gain is more than samples with no growth in them give."""
        return self.gain >= CHANCE_GAIN

    @property
    def shows_growth(self) -> bool:
        """Whether the peaks move. On few or patchy dates, chance could still be the cause."""
        catch = self.posterior.catch
        to_explain = max(poisson_deviance(catch.counts, catch.pooled), LEAST_DEVIANCE)
        explained = 1 - poisson_deviance(catch.counts, self._moving) / to_explain
        return self.is_beyond_chance or explained > MOSTLY_MOVING

    @property
    def lacks_small_fish(self) -> bool:
        """Whether the catch is of adults, among which no year class can be followed for years.

        Then a change in what is caught, or a spread in size, looks just like growth.
        """
        catch = self.posterior.catch
        is_followed = np.ptp(catch.times) >= YEARS_TO_FOLLOW and self.gain >= GAIN_TO_FOLLOW
        return catch.is_of_adults and not is_followed

    @property
    def supports_a_curve(self) -> bool:
        """If not, the estimates are little more than the priors."""
        return self.shows_growth and not self.lacks_small_fish

    @cached_property
    def model_errors(self) -> dict[str, float]:
        """By estimate, on the scale on which it is fitted. "growth" is on a log scale."""
        prior_sd = self.posterior.priors.sd
        from_doubt = np.inf if self.lacks_small_fish else ERROR_TIMES_GAIN / max(self.gain, 1)
        from_misfit = ERROR_PER_PATCHINESS * self.posterior.noise.patchiness
        error = np.hypot(from_doubt, min(from_misfit, MOST_MISFIT_ERROR))
        error = min(error, prior_sd[COLUMN["ln K"]])

        free = {name: self.posterior.free[column] for name, column in COLUMN.items()}
        of_K = error * free["ln K"]
        of_Linf = min(OTHERS_SHARE * error, prior_sd[COLUMN["ln Linf"]]) * free["ln Linf"]
        # An error in Linf is mostly offset by one in K, unless K is held.
        of_growth = max(of_K, 2 * of_Linf)
        return {
            "Linf": float(of_Linf),
            "K": float(of_K),
            "t_anchor": float(OTHERS_SHARE * error * free["t_anchor"]),
            "C": 0.0,
            "ts": 0.0,
            "phi_prime": float(of_growth / np.log(10)),
            "growth": float(of_growth),
        }
