"""Simulated length frequencies from a population in which no two fish are alike."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import expit

from .. import curves
from ..checks import not_negative, number, whole
from ..lfq.sample import Sample
from ..values.time import decimal_years

CANDIDATES = 6000  # fish from which each sample is caught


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
    """Simulated samples of `fish` fish, `every` so many months for `months`, from January 2020.

    It is less kind than `fishery`, and nearer to real catches.

    Linf_cv, K_cv: how much each fish's own Linf and K vary.
    birth_sd: the spread of birth dates around `t_anchor`, in years.
    second_pulse: the share of fish born `pulse_gap` years later.
    year_class_sd: the spread of the logarithm of each cohort's first numbers.
    M, F: natural and fishing mortality a year; by default 1.5 K, and three quarters of that.
    gear: the shares of Linf between which the gear takes over half of the fish it meets.
    patchiness: the spread of the logarithm of a cohort's chance to be caught on each date.
    schooling: the same for fish of about one length, whatever their age.
    width: of a length class; by default about a thirtieth of Linf.
    """
    Linf, K = number(Linf, "Linf", above=0), number(K, "K", above=0)
    M = 1.5 * K if M is None else number(M, "M", above=0)
    F = 0.75 * M if F is None else F
    not_negative(Linf_cv=Linf_cv, K_cv=K_cv, birth_sd=birth_sd, F=F, C=C)
    not_negative(year_class_sd=year_class_sd, patchiness=patchiness, schooling=schooling)
    not_negative(second_pulse=number(second_pulse, "second_pulse", below=1))
    rng, fish = np.random.default_rng(seed), whole(fish, "fish")
    dates = pd.date_range("2020-01-01", periods=whole(months, "months"), freq="MS")
    dates = dates[:: whole(every, "every")] + pd.Timedelta(days=14)
    years = int(np.ceil(8 / M)) + 1
    births = np.add.outer(np.arange(2020 - years, dates.year.max() + 2), [0, pulse_gap]).ravel()
    strength = np.resize([1 - second_pulse, second_pulse], len(births))
    strength = strength * rng.lognormal(0, year_class_sd, len(births))
    births, lengths = births + t_anchor % 1, []
    for now in decimal_years(dates):
        alive = strength * np.exp(-M * np.abs(now - births)) * (births < now + 3 * birth_sd)
        alive *= rng.lognormal(0, patchiness, len(births))
        cohort = rng.choice(len(births), max(CANDIDATES, 10 * fish), p=alive / alive.sum())
        born = rng.normal(births[cohort], birth_sd)
        own_Linf = Linf * rng.normal(1, Linf_cv, len(born)).clip(0.3)
        own_K = K * rng.lognormal(-(K_cv**2) / 2, K_cv, len(born))
        size = curves.somers(now, own_Linf, own_K, born, ts, C) / Linf
        # Each fish is fished from when it reaches the gear's length, so fast growers go first.
        first_fished = -np.log(np.maximum(1 - gear[0] * Linf / own_Linf, 1e-9)) / own_K
        deaths = M * (now - born - np.abs(now - births[cohort]))
        deaths += F * np.maximum(now - born - first_fished, 0)
        caught = expit((size - gear[0]) * 25) * expit((gear[1] - size) * 12) * (size > 0)
        schools = np.interp(size, np.linspace(0, 1.4, 12), rng.normal(0, schooling, 12))
        chance = caught * np.exp(schools - deaths)
        lengths.append(Linf * rng.choice(size, fish, p=chance / chance.sum()))
    width = float(f"{Linf / 30:.1g}") if width is None else width
    sample = Sample.from_fish(np.concatenate(lengths), dates.repeat(fish), width)
    sample.length_unit, sample.notes = "cm", ["These fish are simulated."]
    return sample
