"""`fit`: a growth curve from dated lengths, by one likelihood across all dates."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ...checks import DataError, known, number
from ...core.result import Interval
from ...fitting.settings import Bounds, Values
from ...output.calls import recorded
from ..sample import Sample, dated
from .catch import Catch, prepare
from .noise import Noise
from .posterior import Posterior
from .priors import user_limits, user_priors, user_start
from .result import LengthFit
from .search import search

SHORTEST_FOR_SEASONS = 0.5  # of the calendar: in less, seasons look like slowing with age
LEAST_MAX_AGE = 0.1  # years
NEEDS_SEASONS = "C and ts belong to seasonal growth, and seasonal=False leaves it out."


@recorded("likelihood", under="lfq")
def fit(
    sample: Sample,
    *,
    seasonal: bool | None = None,
    pulses: int | None = None,
    fixed: Values | None = None,
    bounds: Bounds | None = None,
    max_age: float | None = None,
    likely_Linf: float | None = None,
    pool: str | None = None,
    start: Values | None = None,
) -> LengthFit:
    """Fit Linf, K and t_anchor to dated length samples. No settings are needed.

    The counts of every date are explained by cohorts on one von Bertalanffy curve, together with
    their spread, their mortality, the strength of each year class and the selectivity of the gear.
    Read the ``warnings`` first: they say when the lengths cannot give a curve.

    **The method has priors**, so weak data give an answer that leans on them. Three matter most.
    Linf is within about 20% of the largest fish, K within a factor of 2.2 of 0.45 per year, and
    Z/K within a factor of 1.6 of 2.2 (one standard deviation each). There are also priors on C,
    on how fish differ in Linf, K and birth date, on the second pulse of births, on the year
    classes and on how fish enter the catch. Only t_anchor and ts have none. A very heavily fished
    stock, or a gear that misses the large fish, gives too low an Linf and too high a K, often
    with no warning.

    Parameters
    ----------
    sample : Sample
        Length frequencies on two dates or more. If it has groups, all fish are fitted together.
    seasonal : bool, optional
        Whether growth has the seasons C and ts. By default the data decide, if their dates
        span half of the calendar.
    pulses : {1, 2}, optional
        The pulses of births in a year. By default the data decide.
    fixed : dict, optional
        Parameters to hold, such as ``{"Linf": 40}``. Linf is in the unit of the lengths, K is per
        year, t_anchor and ts are fractions of a year, and C has no unit. To hold or bound C or ts
        makes growth seasonal, unless C is held at 0.
    bounds : dict, optional
        Limits in the same units, such as ``{"K": (0.3, 1.5)}``. None leaves a side open.
    max_age : float, optional
        The oldest age that the fish reach, in years. It replaces the prior on K with one around
        4.5 / max_age, good to a factor of 1.6, which limits the mortality too.
    likely_Linf : float, optional
        A value from elsewhere, in the unit of the lengths. It replaces the prior on Linf, and is
        taken to be good to about 10%.
    pool : {"month", "none"}, optional
        Whether to add up the dates of each month. By default, only daily records are pooled.
    start : dict, optional
        One more point to search from: any of Linf, K, t_anchor, C and ts, in the units of
        ``fixed``. It is no prior, and the usual search is still made.

    Returns
    -------
    LengthFit
        The curve. Its 95% intervals take in any rival curve, and the error of the model itself.
        Its ``growth`` over the sampled lengths is known better than Linf or K.

    References
    ----------
    The model is this library's own. For cohorts on one curve in one likelihood, compare:

    Fournier, D. A., Sibert, J. R., Majkowski, J. and Hampton, J. (1990). MULTIFAN, a
    likelihood-based method for estimating growth parameters and age composition from multiple
    length frequency data sets. Canadian Journal of Fisheries and Aquatic Sciences 47: 301–317.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.population(Linf=40, K=0.6, fish=400)
    >>> growth = gl.lfq.fit(simulated, pulses=1, seasonal=False)
    >>> round(growth.params["K"], 1), growth.warnings
    (0.6, [])
    """
    pooled, notes = dated(sample, pool, "gl.lfq.fit")
    if len(pooled.times) < 2:
        raise DataError(
            "Growth shows only between dates, and there is one. gl.lfq.mixture finds its cohorts."
        )
    known(seasonal, [None, True, False], "value of seasonal")
    known(pulses, [None, 1, 2], "number of pulses")
    limits = user_limits(fixed, bounds)
    catch = prepare(pooled)
    first_guess = user_start(start, catch.largest)
    if seasonal is False and (first_guess.get("C") or "ts" in first_guess):
        raise DataError(NEEDS_SEASONS)
    seasons_to_try = _seasons_to_try(seasonal, limits, catch)
    pulses_to_try = [int(pulses)] if pulses else [1, 2]
    oldest = np.inf if max_age is None else number(max_age, "max_age", above=LEAST_MAX_AGE)

    priors = user_priors(limits, likely_Linf, oldest, catch.largest)
    posterior = Posterior(catch, Noise.of(catch), priors, oldest)
    posterior, modes = search(posterior, pulses_to_try, seasons_to_try, first_guess)
    return LengthFit(pooled, posterior, modes, limits, likely_Linf, notes).carry(sample)


def _seasons_to_try(
    seasonal: bool | None, limits: Mapping[str, Interval], catch: Catch
) -> list[bool]:
    """Whether to try growth without seasons (False), with them (True), or both."""
    if limits.get("C") == (0, 0):
        return [False]
    if "C" in limits or "ts" in limits:
        if seasonal is False:
            raise DataError(NEEDS_SEASONS)
        return [True]
    if seasonal is not None:
        return [bool(seasonal)]
    if catch.part_of_year < SHORTEST_FOR_SEASONS:
        return [False]
    return [False, True]
