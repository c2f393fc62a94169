"""The catch to expect from cohorts that all follow one growth curve.

Each cohort is a bell of lengths. Its mean lies on the curve, its spread comes from differences
between fish, and its numbers from its year class and mortality. Small fish are scarce in a catch
for two reasons: a young cohort has not yet joined the stock, and the gear lets them through. Only
the second makes the fish that are caught larger than the rest of their cohort.

The search tries many values at once. So `trials` has a row for each trial, which holds the
unknowns of `PRIORS` and then the log strength of each year class. Other arrays have the axes
(trial, date, cohort, class), or some of them. Lengths are shares of the largest fish.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import expit, log_expit, ndtr

from ... import curves
from ...checks import Array
from .catch import Catch
from .priors import COLUMN, PRIORS, YEAR_CLASS, Prior

COHORT_UNKNOWNS = COLUMN["L50"]  # this many shape the cohorts, and the rest the selectivity

# Old cohorts cannot be told apart, so they are taken in age groups of this many years.
GROUP_YEARS = np.array([1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 3, 4, 6, 9, 14, 22])
SINGLE_YEARS = int((GROUP_YEARS == 1).sum())  # the first groups, which are single cohorts
FEWEST_GROUPS = 4  # so that even the quickest fish has two whole years before it counts as old
ALL_OLDER = 1000  # years in the last group, which stands for all older fish
NEARLY_GROWN = 3.5  # K times the age at which a fish has 97% of Linf
# The search may move the birth date out of its year, so there are spare year classes at both ends.
SPARE_BEFORE = 2
SPARE_AFTER = 3

EARLY = 0.5  # years before a cohort's mean birth date at which its first fish are looked for
HALF_IN = 0.7 * EARLY  # years before that date at which it has half faded in
FADE_IN_RATE = 40  # per year: it takes about a month
FADE_OUT_RATE = 12  # per year: half of a cohort is gone three months after `max_age`
ODDS_AT_MAX_AGE = 3  # as a logarithm: 95% of it is still there at `max_age`

LEAST_SKEW = 1e-4  # the bell's formula divides by the skew
MOST_SKEW = 0.7
DOME_CAP = 1.2  # the dome deepens no further past 1.1 times the largest fish
STRAY = 1e-3  # the share of fish that may turn up at any length, so that no count is impossible

NUDGE = 1e-6  # the step for a numerical derivative
LEAST_HEADROOM = 1e-9  # keeps a logarithm finite past the upper end of a bell
LEAST_SHARE = 1e-9  # and for a cohort that has faded out
LEAST_TOTAL = 1e-200  # avoids a division by zero if no cohort reaches the classes
BATCH_CELLS = 100_000  # array elements handled at once: few enough to stay in the processor's cache


@dataclass(frozen=True)
class Population:
    """The model for one catch, with one or two `pulses` of births a year."""

    catch: Catch
    pulses: int
    max_age: float = np.inf

    @cached_property
    def year_classes(self) -> int:
        """How many year classes of each pulse can be in the catch."""
        return int(self.catch.times[-1]) + SINGLE_YEARS + SPARE_BEFORE + SPARE_AFTER

    @cached_property
    def priors(self) -> list[Prior]:
        """The prior of each column of a trial."""
        strengths = [YEAR_CLASS] * (self.year_classes * self.pulses)
        return [*PRIORS.values(), *strengths]

    def expected(self, trials: Array) -> Array:
        """The count to expect in each class on each date."""
        return Prediction(self, trials).expected

    def expected_by_cohort(self, trials: Array) -> Array:
        """The fish to expect of each cohort, pulse by pulse and from young to old."""
        return Prediction(self, trials).by_cohort()

    def with_slopes(self, trials: Array) -> tuple[Array, Array]:
        """The expected counts, and their derivatives by (trial, date, unknown, class)."""
        prediction = Prediction(self, trials)
        return prediction.expected, prediction.slopes()

    def batches(self, trials: Array) -> list[Array]:
        """The row numbers of the trials, a few at a time."""
        cells = len(trials) * self.catch.counts.size * self.pulses * self.age_groups(trials)
        count = min(cells // BATCH_CELLS + 1, len(trials))
        return np.array_split(np.arange(len(trials)), count)

    def age_groups(self, trials: Array) -> int:
        """Enough for the slowest trial to be nearly grown. The last stands for older fish too."""
        slowest_K = np.exp(trials[:, COLUMN["ln K"]].min())
        oldest = min(NEARLY_GROWN / slowest_K, self.max_age + 1) + 1 + EARLY
        needed = int(np.searchsorted(np.cumsum(GROUP_YEARS), oldest)) + 1
        return int(np.clip(needed, FEWEST_GROUPS, len(GROUP_YEARS)))

    def births(self, trials: Array) -> Array:
        """The time of year at which each pulse starts from length 0, by (trial, 1, pulse)."""
        first = trials[..., COLUMN["t_anchor"], None, None]
        gap = trials[..., COLUMN["pulse gap"], None, None]
        return first + gap * np.arange(self.pulses)

    def cohorts(self, trials: Array, latest_year: Array, age_groups: int) -> Array:
        """Four arrays by (trial, date, cohort): the mean length, its s.d. and skew, and ln number.

        `latest_year` is the year of birth of each pulse's youngest cohort on each date.
        """
        # Until the last line, the cohorts have two axes: pulse and age group.
        unknown = {name: trials[..., column, None, None, None] for name, column in COLUMN.items()}
        date = self.catch.times[:, None, None]
        born = (self.births(trials) + latest_year)[..., None]
        Z = np.exp(unknown["ln Z/K"] + unknown["ln K"])
        age, age_variance, ln_survivors = self._ages(date - born + EARLY, Z, age_groups)

        # The seasons put growth ahead of the calendar, or behind it.
        lead_now = curves.wave(date, unknown["ts"], unknown["C"])
        lead_at_birth = curves.wave(born, unknown["ts"], unknown["C"])
        growing_time = age + lead_now - lead_at_birth
        mean, sd, skew = _lengths(unknown, growing_time, age_variance)

        ln_number = ln_survivors + self._ln_present(unknown, age, mean)
        return np.stack([mean, sd, skew, ln_number]).reshape(4, *age.shape[:-2], -1)

    def _ages(self, phase: Array, Z: Array, age_groups: int) -> tuple[Array, Array, Array]:
        """The mean and variance of age in each age group, and the log of the number alive in it.

        The `phase` goes from 0 to 1 as the young cohorts get a year older. Then a new one is added
        and each moves up a place. Nothing may jump at that moment, or the likelihood would have a
        step. So the groups of old fish keep their ages, and the last young cohort fades into them.
        """
        young = _young_cohorts(age_groups)
        years = GROUP_YEARS[:age_groups].astype(float)
        is_young = np.arange(age_groups) < young
        youngest_age = np.cumsum(years) - years - EARLY + phase * is_young  # in each group
        if self.max_age == np.inf:
            years[-1] = ALL_OLDER
        ln_cohorts, years_older, age_variance = _age_group(Z, years)
        ln_survivors = ln_cohorts - Z * youngest_age
        ln_survivors[..., young - 1] += np.log(np.maximum(1 - phase[..., 0], LEAST_SHARE))
        return youngest_age + years_older, age_variance, ln_survivors

    def _ln_present(self, unknown: Mapping[str, Array], age: Array, mean: Array) -> Array:
        """What sets a cohort's number besides mortality and its year class, as a logarithm."""
        ln_pulse_size = unknown["ln second pulse"] * np.arange(self.pulses)[:, None]
        joining_width = np.exp(unknown["ln joining width"])
        ln_present = ln_pulse_size + log_expit((mean - unknown["joining length"]) / joining_width)
        # The youngest cohort fades in, and with a `max_age` the oldest fades out.
        ln_present[..., 0] += log_expit((age[..., 0] + HALF_IN) * FADE_IN_RATE)
        if self.max_age < np.inf:
            ln_present += log_expit((self.max_age - age) * FADE_OUT_RATE + ODDS_AT_MAX_AGE)
        return ln_present

    def ln_selectivity(self, trials: Array) -> tuple[Array, Array]:
        """The log of the share caught, by (trial, date, class), and its derivatives.

        It is a logistic rise with length, times a smooth loss or gain of the large fish.
        The rise drifts with the season, or a change in what is caught would be read as growth.
        """
        unknown = {name: trials[:, column, None, None] for name, column in COLUMN.items()}
        angle = 2 * np.pi * self.catch.times[:, None]
        winter = np.cos(angle)
        spring = np.sin(angle)
        drift = 1 + unknown["winter drift"] * winter + unknown["spring drift"] * spring
        L50 = unknown["L50"] * drift
        width = np.exp(unknown["ln selection width"])
        length = self.catch.mids / self.catch.largest
        log_odds = (length - L50) / width
        # This is 0 up to half the length of the largest fish, and 1 at that fish.
        largeness = np.clip(2 * length - 1, 0, DOME_CAP) ** 2
        escaping = expit(-log_odds)
        by_L50 = -escaping / width
        by_drift = by_L50 * unknown["L50"]
        slopes = np.broadcast_arrays(
            by_L50 * drift, -escaping * log_odds, -largeness, by_drift * winter, by_drift * spring
        )
        return log_expit(log_odds) - unknown["dome"] * largeness, np.stack(slopes, axis=2)


def _young_cohorts(age_groups: int) -> int:
    """How many of the age groups are single cohorts, each with its own year-class strength."""
    return min(SINGLE_YEARS, age_groups - 1)


def _age_group(Z: Array, years: Array) -> tuple[Array, Array, Array]:
    """For a group of so many yearly cohorts, which die at the rate Z: a geometric series.

    Returns the log of its number over that of its youngest cohort, and the mean and the variance
    of the years by which its fish are older than that cohort.
    """
    die_in_a_year = -np.expm1(-Z)
    die_in_group = -np.expm1(-Z * years)
    endless = (1 - die_in_a_year) / die_in_a_year  # the mean, if the group had no end
    cut_off = years * (1 - die_in_group) / die_in_group
    variance = endless / die_in_a_year - cut_off * years / die_in_group
    return np.log(die_in_group / die_in_a_year), endless - cut_off, variance


def _lengths(
    unknown: Mapping[str, Array], growing_time: Array, age_variance: Array
) -> tuple[Array, Array, Array]:
    """The mean, s.d. and skew of the lengths in each cohort.

    A fish has Linf exp(-K t) still to grow. Fish differ in K and in birth date, so that remainder
    is log-normal. They also differ in Linf, which scales the whole length.
    """
    Linf = np.exp(unknown["ln Linf"])
    K = np.exp(unknown["ln K"])
    Linf_cv = np.exp(unknown["ln Linf cv"])

    # A K that is a tenth higher does the same as a tenth more time, so the variances add.
    birth_variance = np.exp(2 * unknown["ln birth sd"])
    time_variance = birth_variance + np.exp(2 * unknown["ln K cv"]) * growing_time**2
    log_variance = np.tanh(K**2 * (time_variance + age_variance))  # tanh keeps it below 1

    # The mean and the variance of a log-normal.
    remainder = Linf * np.exp(log_variance / 2 - K * growing_time)
    remainder_variance = remainder**2 * np.expm1(log_variance)

    mean = Linf - remainder
    sd = np.sqrt((Linf_cv * mean) ** 2 + remainder_variance)
    # The skew is minus a third of the usual skewness. Late and slow fish trail behind, which adds
    # to it, and differences in Linf spread the leading fish the most, which takes from it.
    lopsidedness = remainder_variance * (remainder * log_variance - 2 * Linf_cv**2 * mean)
    lopsidedness -= Linf_cv * (Linf_cv * mean) ** 3  # Linf is itself log-normal
    skew = np.clip(lopsidedness / (sd * sd * sd), -MOST_SKEW, MOST_SKEW)
    return mean, sd, np.where(np.abs(skew) < LEAST_SKEW, LEAST_SKEW, skew)


class Bells:
    """Each cohort's lengths, as a log-normal. A positive `skew` gives it a long tail of small fish.

    A negative one gives a long tail of large fish, as old cohorts have.
    The arrays are by (trial, date, cohort, edge of a class).
    """

    def __init__(self, edges: Array, mean: Array, sd: Array, skew: Array, number: Array) -> None:
        self.sd = sd
        self.skew = skew
        self.number = number
        self.distance = (edges - mean) / sd
        # A bell ends 1 / skew standard deviations above its mean. The headroom below that end is
        # log-normal with a mean of 1, and z is its standard normal deviate.
        self.headroom = np.maximum(1 - skew * self.distance, LEAST_HEADROOM)
        self.z = np.log(self.headroom) / -skew - skew / 2

    def in_classes(self) -> Array:
        """The number of each cohort between each two edges."""
        return np.diff(ndtr(self.z)) * self.number

    def slopes(self) -> tuple[Array, Array, Array]:
        """The derivatives of the number below each edge in the cohort's mean, s.d. and skew."""
        density = np.exp(-0.5 * self.z * self.z) * (self.number / np.sqrt(2 * np.pi))
        by_mean = density / self.headroom / -self.sd
        by_sd = by_mean * self.distance
        by_skew = (by_sd * -self.sd - density * (self.z + self.skew)) / self.skew
        return by_mean, by_sd, by_skew


class Prediction:
    """The `expected` counts for some trials, with the steps that their derivatives need."""

    def __init__(self, population: Population, trials: Array) -> None:
        catch = population.catch
        self.population = population
        self.trials = trials

        # The fish in the sea
        self.age_groups = population.age_groups(trials)
        self.latest_year = np.floor(catch.times[:, None] - population.births(trials) + EARLY)
        self.cohorts = population.cohorts(trials, self.latest_year, self.age_groups)
        self.year_class = self._year_classes()
        mean, sd, skew, ln_number = self.cohorts[..., None]
        self.bells = Bells(catch.edges / catch.largest, mean, sd, skew, self._numbers(ln_number))
        self.in_sea = self.bells.in_classes()

        # Those that the gear takes
        ln_selectivity, self.selectivity_slopes = population.ln_selectivity(trials)
        self.selectivity = _relative(ln_selectivity, axis=-1)
        self.caught = self.in_sea.sum(axis=-2) * self.selectivity

        # Scaled to the number that was measured on each date
        self.total = self.caught.sum(axis=-1, keepdims=True) + LEAST_TOTAL
        self.scale = (1 - STRAY) * catch.totals / self.total
        self.expected = self.caught * self.scale + STRAY * catch.totals / len(catch.mids)

    def _year_classes(self) -> Array:
        """Which strength belongs to each cohort. It is -1 for a group of old ones."""
        count = self.population.year_classes
        years_older = np.arange(self.age_groups)
        year = self.latest_year[..., None] - years_older + SINGLE_YEARS + SPARE_BEFORE
        first_of_pulse = count * np.arange(self.population.pulses)[:, None]
        place = first_of_pulse + np.clip(year, 0, count - 1).astype(int)
        is_young = years_older < _young_cohorts(self.age_groups)
        return np.where(is_young, place, -1).reshape(self.cohorts.shape[1:])

    def _numbers(self, ln_number: Array) -> Array:
        """Each cohort's number with the strength of its year class, beside the date's largest."""
        average = np.zeros(len(self.trials))  # the last column, for the groups of old cohorts
        ln_strengths = np.c_[self.trials[:, len(PRIORS) :], average]
        trial = np.arange(len(self.trials))[:, None, None]
        return _relative(ln_number + ln_strengths[trial, self.year_class, None], axis=-2)

    def by_cohort(self) -> Array:
        """The expected counts cohort by cohort, without the strays."""
        return self.in_sea * (self.selectivity * self.scale)[..., None, :]

    def slopes(self) -> Array:
        """The derivatives of the expected counts, by (trial, date, unknown, class)."""
        selectivity = self.selectivity[..., None, :]
        by_unknown = [
            self._cohort_slopes() * selectivity,
            self.caught[..., None, :] * self.selectivity_slopes,
            self._strength_slopes() * selectivity,
        ]
        slopes = np.concatenate(by_unknown, axis=-2)
        # Each date's total is given, so what one class gains the others lose.
        shares = (self.caught / self.total)[..., None, :]
        slopes -= slopes.sum(axis=-1, keepdims=True) * shares
        return slopes * self.scale[..., None]

    def _cohort_slopes(self) -> Array:
        """By the chain rule: unknowns move the four numbers of a cohort, which move its bell.

        The first step is cheap, and is done numerically. The second has formulas.
        """
        nudged = self.trials[:, None] + NUDGE * np.eye(COHORT_UNKNOWNS, self.trials.shape[1])
        moved = self.population.cohorts(nudged, self.latest_year[:, None], self.age_groups)
        changes = ((moved - self.cohorts[:, :, None]) / NUDGE).swapaxes(2, 3)
        of_mean, of_sd, of_skew, of_ln_number = changes
        by_mean, by_sd, by_skew = self.bells.slopes()
        below_edges = of_mean @ by_mean + of_sd @ by_sd + of_skew @ by_skew
        return np.diff(below_edges) + of_ln_number @ self.in_sea

    def _strength_slopes(self) -> Array:
        """The derivative in the log strength of a year class is its own number of fish."""
        strengths = np.arange(self.trials.shape[1] - len(PRIORS))[:, None]
        belongs = self.year_class[..., None, :] == strengths
        return belongs.astype(float) @ self.in_sea


def _relative(logarithms: Array, axis: int) -> Array:
    """The values over the largest along an axis. Only ratios matter, and these cannot overflow."""
    return np.exp(logarithms - logarithms.max(axis=axis, keepdims=True))
