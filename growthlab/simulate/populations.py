"""Simulated length frequencies from a population in which no two fish are alike."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.special import expit

from .. import curves
from ..checks import Array, not_negative, number, whole
from ..lfq.sample import Sample
from ..values.time import decimal_years
from .length_samples import FIRST_YEAR, monthly_dates, simulated_sample

CANDIDATES = 6000  # the fewest fish from which a sample is caught
CANDIDATES_PER_FISH = 10  # for a large sample
USUAL_M_OVER_K = 1.5
USUAL_F_OVER_M = 0.75
USUAL_CLASSES = 30  # length classes between 0 and Linf
LIFESPAN = 8  # times 1 / M: by this age, all but 3 fish in 10,000 have died
SMALLEST_LINF = 0.3  # of the mean Linf
ENTRY_STEEPNESS = 25  # of the logistic curve by which small fish enter the gear, per Linf
ESCAPE_STEEPNESS = 12  # of the one by which large fish escape it
SCHOOL_SIZES = np.linspace(0, 1.4, 12)  # shares of Linf, each with its own luck on each date


def population(
    Linf: float = 40.0,
    K: float = 0.6,
    t_anchor: float = 0.25,
    C: float = 0.0,
    ts: float = 0.0,
    *,
    Linf_cv: float = 0.08,
    K_cv: float = 0.0,
    birth_sd: float = 0.1,
    second_pulse: float = 0.0,
    pulse_gap: float = 0.5,
    year_class_sd: float = 0.5,
    M: float | None = None,
    F: float | None = None,
    gear: Sequence[float] = (0.28, np.inf),
    patchiness: float = 0.0,
    schooling: float = 0.0,
    fish: int = 200,
    months: int = 12,
    every: int = 1,
    width: float | None = None,
    seed: int | None = 0,
) -> Sample:
    """Simulate length samples from a population in which no two fish are alike, from January 2020.

    It is less kind than ``fishery``, and nearer to real catches. Each fish has its own birth date
    and its own seasonal curve, year classes differ in strength, and the gear selects by length.

    Parameters
    ----------
    Linf : float
        Mean asymptotic length, in cm.
    K : float
        Mean growth coefficient, per year.
    t_anchor : float
        Mean time of birth, as a fraction of the year.
    C : float
        Strength of the seasons, with no unit: 0 for none, and 1 if growth just stops in winter.
    ts : float
        Time of fastest growth, as a fraction of the year.
    Linf_cv, K_cv : float
        Coefficients of variation of ``Linf`` and ``K`` between fish. They have no unit.
    birth_sd : float
        Standard deviation of the birth dates in a cohort, in years.
    second_pulse : float
        The share of the fish that are born in a second cohort each year, from 0 to below 1.
    pulse_gap : float
        Time from the first cohort of a year to the second, in years.
    year_class_sd : float
        Standard deviation of the logarithm of each cohort's first numbers. It has no unit.
    M : float, optional
        Natural mortality, per year. By default it is 1.5 ``K``.
    F : float, optional
        Fishing mortality, per year. By default it is 0.75 ``M``.
    gear : pair of float
        The shares of ``Linf`` between which the gear takes over half of the fish that it meets.
    patchiness : float
        Standard deviation of the logarithm of a cohort's chance to be caught on each date. It has
        no unit.
    schooling : float
        The same for fish of about one length, whatever their age. It has no unit.
    fish : int
        Number of fish in each sample.
    months : int
        Length of the study, in months.
    every : int
        Time between samples, in months.
    width : float, optional
        Width of a length class, in cm. By default it is about a thirtieth of ``Linf``.
    seed : int or None
        Seed of the random numbers. The same seed gives the same data, and None gives new data.

    Returns
    -------
    Sample
        The number of fish in each length class on each date.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.population(Linf=40, K=0.6, fish=150, months=12, every=3)
    >>> simulated.dates.strftime("%Y-%m").tolist()
    ['2020-01', '2020-04', '2020-07', '2020-10']
    """
    Linf = number(Linf, "Linf", above=0)
    K = number(K, "K", above=0)
    M = USUAL_M_OVER_K * K if M is None else number(M, "M", above=0)
    F = USUAL_F_OVER_M * M if F is None else F
    not_negative(Linf_cv=Linf_cv, K_cv=K_cv, birth_sd=birth_sd, F=F, C=C)
    not_negative(year_class_sd=year_class_sd, patchiness=patchiness, schooling=schooling)
    not_negative(second_pulse=number(second_pulse, "second_pulse", below=1))
    fish = whole(fish, "fish")
    dates = monthly_dates(months)[:: whole(every, "every")]
    if width is None:
        width = float(f"{Linf / USUAL_CLASSES:.1g}")  # rounded to one figure
    rng = np.random.default_rng(seed)

    births, shares = _cohorts(dates.year.max(), M, second_pulse, pulse_gap)
    births = births + t_anchor % 1
    strength = shares * rng.lognormal(0, year_class_sd, len(births))
    candidates = max(CANDIDATES, CANDIDATES_PER_FISH * fish)
    lengths = []
    for now in decimal_years(dates):
        # Draw fish from each cohort in proportion to its rough numbers today.
        cohort_age = np.abs(now - births)
        begun = births < now + 3 * birth_sd  # its earliest fish have been born
        numbers = np.where(begun, strength * np.exp(-M * cohort_age), 0)
        numbers *= rng.lognormal(0, patchiness, len(births))
        cohort = rng.choice(len(births), candidates, p=numbers / numbers.sum())

        # Give each its own birth date and curve. Its size is its length as a share of Linf.
        born = rng.normal(births[cohort], birth_sd)
        own_Linf = Linf * np.maximum(rng.normal(1, Linf_cv, candidates), SMALLEST_LINF)
        own_K = K * rng.lognormal(-(K_cv**2) / 2, K_cv, candidates)
        size = curves.somers(now, own_Linf, own_K, born, ts, C) / Linf

        # The draw allowed for natural deaths at the cohort's age, so only the difference is left.
        # Each fish is fished from when it reaches the gear's length, so fast growers go first.
        age = now - born
        years_fished = np.maximum(age - _age_at(gear[0] * Linf, own_Linf, own_K), 0)
        mortality = M * (age - cohort_age[cohort]) + F * years_fished

        # Catch the sample from those that survive, meet the gear and are held by it.
        luck = np.interp(size, SCHOOL_SIZES, rng.normal(0, schooling, len(SCHOOL_SIZES)))
        chance = _selection(size, gear) * np.exp(luck - mortality)
        lengths.append(Linf * rng.choice(size, fish, p=chance / chance.sum()))
    return simulated_sample(lengths, dates, width)


def _cohorts(
    last_year: int, M: float, second_pulse: float, pulse_gap: float
) -> tuple[Array, Array]:
    """The start of each cohort that may be alive, two a year, and its share of the year's fish."""
    oldest = int(np.ceil(LIFESPAN / M)) + 1
    years = np.arange(FIRST_YEAR - oldest, last_year + 2)
    starts = np.add.outer(years, [0, pulse_gap]).ravel()
    shares = np.tile([1 - second_pulse, second_pulse], len(years))
    return starts, shares


def _age_at(length: float, Linf: Array, K: Array) -> Array:
    """The age at which each fish reaches this length. It is very great if the fish never does."""
    to_grow = np.maximum(1 - length / Linf, 1e-9)
    return -np.log(to_grow) / K


def _selection(size: Array, gear: Sequence[float]) -> Array:
    """The share of the fish of each size that the gear holds. An unborn fish has a size below 0."""
    large_enough = expit((size - gear[0]) * ENTRY_STEEPNESS)
    small_enough = expit((gear[1] - size) * ESCAPE_STEEPNESS)
    return np.where(size > 0, large_enough * small_enough, 0)
