"""The unknowns of the model, their priors, and what the user knows instead.

Each unknown is fitted on a scale on which its prior is normal: mostly a logarithm. Lengths are
shares of the largest fish, so that their unit does not matter, and times are in years.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy import log as ln

from ...checks import DataError, number
from ...core.result import Interval
from ...fitting.settings import (
    Bounds,
    Values,
    by_parameter,
    interval,
    parameter_values,
    require_within,
    within_range,
)
from ..parameters import PARAMETERS


class Prior(NamedTuple):
    """A normal prior, cut off at two limits. An infinite `sd` makes it flat.

    The mean is what is usual, and the standard deviation is how much fisheries differ.
    """

    mean: float
    sd: float
    low: float = -np.inf
    high: float = np.inf


LEAST_LINF = 0.4  # times the largest fish. A value outside these two is in the wrong unit.
GREATEST_LINF = 4
# The priors are wide, so they steady only what the data leave open.
PRIORS = {
    # The growth curve
    "ln Linf": Prior(0.05, 0.2, ln(LEAST_LINF), ln(GREATEST_LINF)),
    "ln K": Prior(ln(0.45), 0.8, ln(0.03), ln(15)),
    "t_anchor": Prior(0.5, np.inf),  # when the first pulse of births starts from length 0
    "C": Prior(0.5, 0.4, 0, 1),
    "ts": Prior(0.5, np.inf),
    # Births and deaths
    "pulse gap": Prior(0.5, 0.08, 0.3, 0.7),  # from the first pulse to the second
    "ln second pulse": Prior(0, 1, -4, 4),  # its size over that of the first
    "ln Z/K": Prior(ln(2.2), 0.5, ln(0.1), ln(20)),
    # How the fish of one cohort differ
    "ln Linf cv": Prior(ln(0.09), 0.4, ln(0.01), ln(0.4)),
    "ln K cv": Prior(ln(0.1), 0.7, ln(0.005), ln(0.5)),
    "ln birth sd": Prior(ln(0.1), 0.4, ln(0.01), ln(0.5)),
    # Young fish live elsewhere, and join the stock as a cohort, whatever each one's own length.
    "joining length": Prior(0.3, 0.3, -0.5, 1.5),  # the cohort's mean when half have joined
    "ln joining width": Prior(ln(0.05), 0.5, ln(0.01), ln(0.5)),
    # The selectivity of the gear. These come last: see `population.COHORT_UNKNOWNS`.
    "L50": Prior(0.15, 0.15, -0.5, 1.5),  # the length of which it takes half
    "ln selection width": Prior(ln(0.04), 0.8, ln(0.005), ln(0.5)),  # the scale of the logistic
    "dome": Prior(0.6, 1.5),  # how many fewer of the largest fish it takes, as a logarithm
    # Fish and fleets move with the seasons, so in a catch of adults L50 drifts through the year.
    "winter drift": Prior(0, 0.15),  # the share by which it is higher on 1 January
    "spring drift": Prior(0, 0.15),  # and on 1 April
}
L50_OF_GEAR_ALONE = Prior(0.3, 0.3, -0.5, 1.5)  # if nothing else keeps small fish out
YEAR_CLASS = Prior(0, 0.7)  # the logarithm of one cohort's strength
COLUMN = {name: index for index, name in enumerate(PRIORS)}  # in a row of unknowns
UNKNOWN_OF = {"Linf": "ln Linf", "K": "ln K", "t_anchor": "t_anchor", "C": "C", "ts": "ts"}
ON_LOG_SCALE = ("Linf", "K")
LIKELY_SD = 0.1  # of ln Linf, where the user gives a likely value
# Fish that live long grow slowly: K times the oldest age is about this, with this s.d. in ln K.
K_TIMES_MAX_AGE = 4.5
FROM_MAX_AGE_SD = 0.5
# If one bound is given, the other limit leaves at least this much room, on the fitted scale.
LEAST_ROOM = 1
LEAST_ROOM_FOR_C = 1e-3  # above 1 the fish shrink, so C goes no further than it is told to


def held(value: float) -> Prior:
    """The prior of an unknown that cannot move. Its `sd` has no effect."""
    return Prior(value, 1, value, value)


def to_fitted_scale(name: str, value: float, largest: float) -> float:
    """A parameter of the curve as the model's unknown. A Linf or K of 0 is minus infinity."""
    if name not in ON_LOG_SCALE:
        return value
    with np.errstate(divide="ignore"):
        return float(ln(value / largest if name == "Linf" else value))


def from_fitted_scale(name: str, value: float, largest: float) -> float:
    """The model's unknown as a parameter of the curve, in the user's units."""
    if name not in ON_LOG_SCALE:
        return float(value)
    return float(np.exp(value) * largest if name == "Linf" else np.exp(value))


def user_limits(fixed: Values | None, bounds: Bounds | None) -> dict[str, Interval]:
    """The limits of each parameter that the user has bounded or fixed."""
    limits = {}
    for name, pair in by_parameter(bounds, list(PARAMETERS), "bounds").items():
        limits[name] = within_range(PARAMETERS[name], pair)
        if PARAMETERS[name].periodic:  # an open side is the end of the year
            ends = np.nan_to_num(limits[name], neginf=0, posinf=1)
            limits[name] = interval(ends.tolist(), name)
    for name, value in parameter_values(fixed, list(PARAMETERS.values()), "fixed").items():
        if name in limits:
            require_within(name, value, limits[name], "its bounds")
        limits[name] = (value, value)
    return limits


def user_start(start: Values | None, largest: float) -> dict[str, float]:
    """The user's starting values, checked, by unknown and on the fitted scales."""
    values = parameter_values(start, list(PARAMETERS.values()), "start")
    if "Linf" in values:
        _check_unit("Linf in start", values["Linf"], values["Linf"], largest)
    return {UNKNOWN_OF[name]: to_fitted_scale(name, values[name], largest) for name in values}


def user_priors(
    limits: Mapping[str, Interval], likely_Linf: float | None, max_age: float, largest: float
) -> dict[str, Prior]:
    """The priors that the user's knowledge replaces, by unknown."""
    priors = {}
    if "Linf" in limits:
        _check_unit("The Linf that you gave", *limits["Linf"], largest)
    if likely_Linf is not None:
        likely = number(likely_Linf, "likely_Linf", above=0)
        _check_unit("likely_Linf", likely, likely, largest)
        mean = to_fitted_scale("Linf", likely, largest)
        priors["ln Linf"] = PRIORS["ln Linf"]._replace(mean=mean, sd=LIKELY_SD)
    if max_age < np.inf:  # Z/K has its own prior, so this holds Z as well
        mean = float(ln(K_TIMES_MAX_AGE / max_age))
        priors["ln K"] = PRIORS["ln K"]._replace(mean=mean, sd=FROM_MAX_AGE_SD)
    for name, (low, high) in limits.items():
        if PARAMETERS[name].periodic and high - low >= 1:
            continue  # the whole year is no limit
        unknown = UNKNOWN_OF[name]
        priors[unknown] = _limited(priors.get(unknown, PRIORS[unknown]), name, low, high, largest)
    return priors


def _limited(prior: Prior, name: str, low: float, high: float, largest: float) -> Prior:
    """A parameter's prior with the user's limits. On an open side it keeps its own."""
    low = to_fitted_scale(name, low, largest)
    high = to_fitted_scale(name, high, largest)
    if PARAMETERS[name].periodic:
        whole_years = np.floor(low)
        low -= whole_years
        high -= whole_years
    room = LEAST_ROOM_FOR_C if name == "C" else LEAST_ROOM
    if np.isinf(low):
        low = min(prior.low, high - room)
    if np.isinf(high):
        high = max(prior.high, low + room)
    return Prior(float(np.clip(prior.mean, low, high)), prior.sd, low, high)


def _check_unit(what: str, low: float, high: float, largest: float) -> None:
    """Refuse a range of Linf that lies wholly outside what these fish allow."""
    if high / largest < LEAST_LINF or low / largest > GREATEST_LINF:
        raise DataError(
            f"{what} is far from the largest fish, of about {largest:g}. Check its unit."
        )
