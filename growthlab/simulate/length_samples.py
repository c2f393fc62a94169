"""Simulated length frequencies."""

import numpy as np
import pandas as pd

from .. import curves
from ..checks import number, whole
from ..lfq.sample import Sample
from ..values.time import decimal_years


def fishery(
    Linf: float = 40.0,
    K: float = 0.6,
    t_anchor: float = 0.25,
    C: float = 0.0,
    ts: float = 0.0,
    *,
    Z: float = 1.0,
    cv: float = 0.06,
    fish: int = 300,
    months: int = 12,
    width: float = 1.0,
    seed: int | None = 0,
) -> Sample:
    """Simulated monthly length samples of `fish` fish each, from January 2020.

    One cohort hatches each year around `t_anchor` and dies at the rate `Z` a year. Lengths vary
    by `cv`, and the gear takes half of the fish that are a fifth of `Linf` long.
    """
    Linf, K, Z = (number(v, name, above=0) for v, name in ((Linf, "Linf"), (K, "K"), (Z, "Z")))
    rng, fish = np.random.default_rng(seed), whole(fish, "fish")
    dates = pd.date_range("2020-01-01", periods=whole(months, "months"), freq="MS")
    dates += pd.Timedelta(days=14)
    lengths = []
    for now in decimal_years(dates):
        youngest = (now - t_anchor) % 1
        age = youngest + np.floor(rng.exponential(1 / Z, 30 * fish))
        age = np.maximum(age + rng.normal(0, 0.03, len(age)), 0)
        length = curves.somers(now, Linf, K, now - age, ts, C) * rng.normal(1, cv, len(age))
        caught = (length > 0) / (1 + np.exp(-(length / Linf - 0.2) * 40))
        lengths.append(rng.choice(length, fish, p=caught / caught.sum()))
    sample = Sample.from_fish(np.concatenate(lengths), dates.repeat(fish), width)
    sample.length_unit, sample.notes = "cm", ["These fish are simulated."]
    return sample
