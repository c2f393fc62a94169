"""What advice rests on: a growth curve and M, per year, each with its doubt."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..checks import Array, DataError, known, number
from ..core.result import Result
from ..fitting.settings import interval
from ..messages import Message, offered
from ..output.display import figure
from ..values.time import PER_YEAR
from ..values.units import IN_MM, length_factor
from .mortality import BY_GROWTH, Z_95, from_growth

DRAWS = 2000
CURVE_PARAMETERS = {"Linf", "K", "t0", "L0", "t_anchor", "C", "ts"}
BEST_GUESS = 2  # our assumption: for 95% of stocks, one number for M is right to this factor
SLOW_FOR_YEARS = 0.08  # few fish have a lower K a year, and most have a lower K a month
# A curve may be in mm if it would then have at least this phi-prime, as nearly all fish do, or if
# it has a larger Linf than most fish have in cm.
LEAST_PHI_PRIME = 1.2
LARGE_FOR_CM = 150


@dataclass(frozen=True)
class Growth:
    """A von Bertalanffy curve with K per year. `covariance` is that of ln Linf and ln K.

    `doubts` are the questions that stand in the way of a verdict.
    """

    Linf: float
    K: float
    covariance: Array
    C: float
    ts: float
    t0: float
    length_unit: str | None
    doubts: list[Message]
    notes: list[str]

    def draws(self, rng: np.random.Generator) -> pd.DataFrame:
        """Values of Linf and K that the fit allows."""
        return drawn({"Linf": self.Linf, "K": self.K}, self.covariance, rng)


def drawn(best: Mapping[str, float], of_logs: Array, rng: np.random.Generator) -> pd.DataFrame:
    """Log-normal draws with this covariance of their logs. The first row is the estimate itself."""
    zeros = np.zeros(len(best))
    moves = rng.multivariate_normal(zeros, of_logs, DRAWS, check_valid="ignore")
    return pd.DataFrame(np.exp(np.vstack([zeros, moves])), columns=list(best)) * pd.Series(best)


def as_result(growth: object) -> Result:
    """Values that are typed in have no error."""
    if isinstance(growth, Mapping):
        params = {name: number(value, name) for name, value in growth.items()}
        return Result(params, covariance=np.zeros((len(params), len(params))))
    if not isinstance(growth, Result):
        raise DataError("This needs the Linf and K of a von Bertalanffy curve in length.")
    return growth


def growth_of(fit: Result, length_unit: str | None, time_unit: str | None) -> Growth:
    """The curve of a fit, in years. The units are the user's, for a fit that has none."""
    params = fit.params
    if fit.measured_in.weighed or not {"Linf", "K"} <= set(params) <= CURVE_PARAMETERS:
        raise DataError("This needs the Linf and K of a von Bertalanffy curve in length.")
    length_unit = _agreed(fit.measured_in.length, length_unit, IN_MM, "lengths")
    time_unit = _agreed(fit.measured_in.time, time_unit, PER_YEAR, "ages")
    Linf = number(params["Linf"], "Linf", above=0)
    K = number(params["K"], "K", above=0)
    covariance = _covariance_of_logs(fit)
    doubts = []
    notes = []
    if not covariance.any():
        notes.append("Linf and K are taken as exact.")
    if not time_unit and K < SLOW_FOR_YEARS:
        doubts.append(_ask_for_time_unit(K))
    elif not time_unit and fit.n:
        notes.append("The ages have no unit, and are taken to be years.")

    C = params.get("C", 0.0)
    if C and "ts" not in params:
        raise DataError("A seasonal curve needs ts as well as C.")
    t0 = params.get("t0", params.get("t_anchor"))
    if C and t0 is None:
        text = (
            "The curve has seasons but no t0, so the fish are taken to start growing at time 0. "
            "With a wrong start, Z can be out by half. Give t0 with the curve."
        )
        doubts.append(Message("unknown_birthday", text))
    K *= PER_YEAR[time_unit or "years"]
    ts = params.get("ts", 0.0)
    return Growth(Linf, K, covariance, C, ts, t0 or 0.0, length_unit, doubts, notes)


def _agreed(
    own: str | None, given: str | None, units: Mapping[str, float], what: str
) -> str | None:
    if given:
        known(given, units, f"unit of {what}")
    if given and own and given != own:
        raise DataError(f"The curve was fitted to {what} in {own!r}, not in {given!r}.")
    return own or given


def _covariance_of_logs(fit: Result) -> Array:
    best = np.array([fit.params["Linf"], fit.params["K"]])
    of_logs: Array = fit.interval_covariance_of("Linf", "K") / np.outer(best, best)
    if np.isnan(of_logs).any():
        raise DataError(
            "This fit has no errors to carry through. Give its Linf and K in a dictionary, as if "
            "exact, with K per year."
        )
    if of_logs[1, 1] >= 1:
        raise DataError("K is not determined by these data, so no advice can rest on it.")
    return of_logs


def _ask_for_time_unit(K: float) -> Message:
    remedies = [{"unit": unit} for unit in reversed(PER_YEAR)]
    text = (
        f"The ages have no unit, and are taken to be years. But a K of {figure(K, 2)} a year is "
        f"very slow. Say which unit they are in, with {offered(remedies)}."
    )
    return Message("doubtful_unit", text, remedies)


@dataclass(frozen=True)
class Mortality:
    """What is known of M: its best value, and the factor to which that is right.

    With no `guess`, it comes from growth, whose Linf is turned into cm by `to_cm`.
    """

    guess: float | None
    factor: float
    to_cm: float
    doubts: list[Message]
    notes: list[str]

    def best(self, Linf: Array | float, K: Array | float) -> Array | float:
        """The best value for a stock with this growth."""
        return self.guess or from_growth(Linf * self.to_cm, K)

    def draws(self, growth: pd.DataFrame, rng: np.random.Generator) -> Array:
        """A value for each draw of growth. 95% are within the factor."""
        errors = np.r_[0, rng.normal(size=DRAWS)] / Z_95
        best = self.best(growth["Linf"].to_numpy(), growth["K"].to_numpy())
        return np.asarray(best * self.factor**errors)


def mortality_of(M: object, growth: Growth, length_unit: str | None) -> Mortality:
    """From the user's M: nothing, a best guess, or 95% limits."""
    if M is None:
        note = (
            f"M is from the rule on growth of Then et al. (2015), with lengths in "
            f"{length_unit or 'cm'}, and is taken to be right to a factor of {BY_GROWTH}."
        )
        doubts = [] if length_unit else _ask_for_length_unit(growth)
        return Mortality(None, BY_GROWTH, length_factor(length_unit, "cm"), doubts, [note])
    if not isinstance(M, list | tuple | np.ndarray | pd.Series):
        note = (
            f"One number for M is taken as a best guess, right to a factor of {BEST_GUESS}. If you "
            "know it better, give its 95% limits."
        )
        return Mortality(number(M, "M", above=0), BEST_GUESS, 1.0, [], [note])
    low, high = (number(end, "Each limit of M", above=0) for end in interval(M, "M"))
    notes = ["M is taken as exact."] if low == high else []
    return Mortality(np.sqrt(low * high), np.sqrt(high / low), 1.0, [], notes)


def _ask_for_length_unit(growth: Growth) -> list[Message]:
    phi_prime_if_mm = np.log10(growth.K * (growth.Linf / 10) ** 2)
    if growth.Linf <= LARGE_FOR_CM and phi_prime_if_mm < LEAST_PHI_PRIME:
        return []
    remedies = [{"length_unit": "mm"}, {"length_unit": "cm"}]
    text = (
        "The lengths have no unit, and the rule for M takes them to be in cm. If they are in mm, "
        f"M is twice as high. Say which, with {offered(remedies)}."
    )
    return [Message("doubtful_unit", text, remedies)]
