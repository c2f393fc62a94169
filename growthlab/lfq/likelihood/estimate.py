"""`fit`: a growth curve from dated lengths, by one likelihood across all dates."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...checks import DataError, given_options, known, number
from ..sample import Sample, dated
from . import verdicts
from .catch import prepare
from .noise import Noise
from .posterior import Posterior
from .result import LengthFit
from .search import search
from .terms import known_terms, user_limits


def fit(
    sample: Sample,
    *,
    seasonal: bool | None = None,
    pulses: int | None = None,
    fixed: Mapping[str, float] | None = None,
    bounds: Mapping[str, Any] | None = None,
    max_age: float | None = None,
    likely_Linf: float | None = None,
    pool: str | None = None,
) -> LengthFit:
    """Fit Linf, K and t_anchor to dated length samples. No settings are needed.

    seasonal: whether growth has the seasons C and ts. By default the data decide.
    pulses: 1 or 2 pulses of births a year. By default the data decide.
    fixed: parameters to hold, such as {"Linf": 40}.
    bounds: limits, such as {"K": (0.3, 1.5)}; None leaves a side open.
    max_age: the oldest age that the fish reach, in years.
    likely_Linf: a value from elsewhere, taken to be good to about 10%.
    pool: "month" or "none". By default, daily records are pooled by month.

    Read the `warnings` first: they say when the lengths cannot give a curve.
    """
    settings = given_options(fit, locals())
    data, (sample, notes) = sample, dated(sample, pool, "gl.lfq.fit")
    if len(sample.times) < 2:
        raise DataError(
            "Growth shows only between dates, and there is one. gl.lfq.mixture finds its cohorts."
        )
    known(seasonal, [None, True, False], "value of seasonal")
    known(pulses, [None, 1, 2], "number of pulses")
    limits, catch = user_limits(fixed, bounds), prepare(sample)
    if limits.keys() & {"C", "ts"}:
        if seasonal is False and limits.get("C") != (0, 0):
            raise DataError("C and ts belong to seasonal growth, and seasonal=False leaves it out.")
        seasonal = limits.get("C") != (0, 0)
    if seasonal is None and np.ptp(catch.times) < 0.5:
        seasonal = False  # in less than half a year, a season cannot be told from slowing with age
    oldest = np.inf if max_age is None else number(max_age, "max_age", above=0.1)
    posterior, found = search(
        Posterior(catch, Noise.of(catch), known_terms(limits, likely_Linf, catch.largest), oldest),
        [int(pulses)] if pulses else [1, 2],
        [False, True] if seasonal is None else [bool(seasonal)],
    )
    result = LengthFit(sample, posterior, found, limits)
    result.notes, result.data, result.settings = notes + catch.notes, data, settings
    result.warnings = [
        *verdicts.on_evidence(result.posterior, result.found, result.intervals["K"]),
        *verdicts.on_knowledge(result.posterior, result.found[0], result.params, likely_Linf),
        *sample.too_brief(),
        *catch.warnings,
        *sample.warnings,
    ]
    return result
