"""The unknowns of the likelihood, what is usual for each, and what the user knows instead."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy import log as ln

from ...checks import DataError, number
from ...fitting.settings import by_parameter, interval, parameter_values, within_range
from ..parameters import PARAMETERS


class Term(NamedTuple):
    """One unknown: where it usually lies, by how much it varies among fisheries, and its limits."""

    usual: float
    spread: float
    low: float = -np.inf
    high: float = np.inf


def held(value: float) -> Term:
    return Term(value, 1, value, value)


# Lengths are shares of the largest usual fish. The spreads steady only what the data leave open.
TERMS = {
    "ln Linf": Term(0.05, 0.2, ln(0.4), ln(4)),
    "ln K": Term(ln(0.45), 1, ln(0.03), ln(15)),
    "t_anchor": Term(0.5, np.inf),
    "C": Term(0.5, 0.4, 0, 1),
    "ts": Term(0.5, np.inf),
    "pulse gap": Term(0.5, 0.12, 0.2, 0.8),
    "ln second pulse": Term(0, 1, -4, 4),
    "ln Z/K": Term(ln(2.4), 0.45, ln(0.1), ln(20)),
    "ln Linf cv": Term(ln(0.08), 0.5, ln(0.01), ln(0.4)),
    "ln K cv": Term(ln(0.1), 0.7, ln(0.005), ln(0.5)),
    "ln birth sd": Term(ln(0.1), 0.6, ln(0.01), ln(0.5)),
    "gear length": Term(0.3, 0.3, -0.5, 1.5),
    "ln gear range": Term(ln(0.04), 0.8, ln(0.005), ln(0.5)),
    "gear dome": Term(0.6, 1.5),  # how many fewer of the largest fish it takes, as a logarithm
}
YEAR_CLASS = Term(0, 0.7)  # the logarithm of one cohort's strength
AT = {name: index for index, name in enumerate(TERMS)}
TERM_OF = {name: name if name in TERMS else f"ln {name}" for name in PARAMETERS}
LIKELY_SPREAD = 0.1  # of ln Linf, where the user gives a likely value


def user_limits(fixed: Any, bounds: Any) -> dict[str, tuple[float, float]]:
    """The limits of each parameter that the user has bounded or fixed."""
    pairs = by_parameter(bounds, list(PARAMETERS), "bounds")
    limits = {name: within_range(PARAMETERS[name], pair) for name, pair in pairs.items()}
    for name, (low, high) in limits.items():
        if PARAMETERS[name].periodic:  # an open side is the end of the year
            ends = np.nan_to_num([low, high], neginf=0, posinf=1)
            limits[name] = interval(ends.tolist(), name)
    for name, value in parameter_values(fixed, list(PARAMETERS.values()), "fixed").items():
        low, high = limits.get(name, (value, value))
        if not low <= value <= high:
            raise DataError(
                f"{name} is fixed at {value:g}, outside its bounds: {low:g} to {high:g}."
            )
        limits[name] = (value, value)
    return limits


def known_terms(
    limits: Mapping[str, tuple[float, float]], likely_Linf: float | None, largest: float
) -> dict[str, Term]:
    """The terms that the user's knowledge replaces."""
    known = {}
    if "Linf" in limits:
        low, high = limits["Linf"]
        _check_unit("The Linf that you gave", low / largest, high / largest, largest)
    if likely_Linf is not None:
        share = number(likely_Linf, "likely_Linf", above=0) / largest
        _check_unit("likely_Linf", share, share, largest)
        known["ln Linf"] = TERMS["ln Linf"]._replace(usual=ln(share), spread=LIKELY_SPREAD)
    for name, (low, high) in limits.items():
        term = known.get(TERM_OF[name], TERMS[TERM_OF[name]])
        if PARAMETERS[name].periodic:
            if high - low >= 1:
                continue
            low, high = low - np.floor(low), high - np.floor(low)
        elif name != TERM_OF[name]:
            with np.errstate(divide="ignore"):
                low, high = ln(np.array([low, high]) / (largest if name == "Linf" else 1))
        if np.isinf(low):
            low = min(term.low, high - 1)
        if np.isinf(high):
            high = max(term.high, low + 1e-3 if name == "C" else low + 1)
        known[TERM_OF[name]] = Term(float(np.clip(term.usual, low, high)), term.spread, low, high)
    return known


def _check_unit(what: str, lowest: float, highest: float, largest: float) -> None:
    if highest < 0.4 or lowest > 4:
        raise DataError(
            f"{what} is far from the largest fish, of about {largest:g}. Check its unit."
        )
