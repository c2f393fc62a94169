"""From the model's unknowns to the parameters of a growth curve in the user's units, and back."""

from collections.abc import Mapping

import numpy as np

from ...biology import phi_prime
from ...checks import Array
from ...core.result import Interval
from ...fitting.settings import parameter_values
from ..parameters import PARAMETERS
from .evidence import Evidence
from .posterior import Mode, Posterior
from .priors import COLUMN, ON_LOG_SCALE, UNKNOWN_OF, from_fitted_scale

LEAST_TO_GROW = 0.01  # of Linf: a rival's Linf may be below the fish whose growth is wanted


class ModalCurve:
    """The growth curve at the best mode of a posterior.

    Attributes
    ----------
    bounds : dict
        The limits that each parameter had in the search.
    pulse_shares : array
        Each pulse's share of the catch.
    main_pulse : int
        The pulse, 0 or 1, whose birth date is reported as t_anchor.
    params : dict
        Linf, K and t_anchor, and C and ts if growth is seasonal.
    estimates : dict
        The same, with phi_prime.
    evidence : Evidence
        How well the lengths support it.
    """

    def __init__(self, posterior: Posterior, mode: Mode, given: Mapping[str, Interval]) -> None:
        self.posterior = posterior
        self.mode = mode
        self.evidence = Evidence(posterior, mode)
        names = ["Linf", "K", "t_anchor"]
        if mode.variant.seasonal:
            names += ["C", "ts"]
        self.bounds = {name: self._searched(name, given) for name in names}

        by_cohort = posterior.population.expected_by_cohort(mode.unknowns[None])[0]
        by_pulse = by_cohort.reshape(len(by_cohort), mode.variant.pulses, -1).sum(axis=(0, 2))
        self.pulse_shares = by_pulse / by_pulse.sum()
        # Unless the user has placed t_anchor, it goes to whichever pulse gave more of the catch.
        self.main_pulse = 0 if "t_anchor" in posterior.user_priors else int(by_pulse.argmax())

        self.params = self.params_at(mode.unknowns)
        performance = float(phi_prime(self.params["Linf"], self.params["K"]))
        self.estimates = self.params | {"phi_prime": performance}

    def _searched(self, name: str, given: Mapping[str, Interval]) -> Interval:
        """A parameter's limits: the user's own numbers where there are any, or else the prior's."""
        if PARAMETERS[name].periodic:
            return given.get(name, (0.0, 1.0))
        column = COLUMN[UNKNOWN_OF[name]]
        largest = self.posterior.catch.largest
        low, high = given.get(name, (-np.inf, np.inf))
        if np.isinf(low) or (name in ON_LOG_SCALE and low == 0):
            low = from_fitted_scale(name, self.posterior.priors.low[column], largest)
        if np.isinf(high):
            high = from_fitted_scale(name, self.posterior.priors.high[column], largest)
        return float(low), float(high)

    def births_at(self, unknowns: Array) -> Array:
        """The time at which each pulse starts from length 0."""
        return self.posterior.population.births(unknowns).ravel()

    def params_at(self, unknowns: Array) -> dict[str, float]:
        """The parameters of the curve for any trial near the mode."""
        params = {}
        for name, (low, high) in self.bounds.items():
            fitted = unknowns[COLUMN[UNKNOWN_OF[name]]]
            if name == "t_anchor":
                fitted = self.births_at(unknowns)[self.main_pulse]
            value = from_fitted_scale(name, fitted, self.posterior.catch.largest)
            if PARAMETERS[name].periodic:  # by whole years, into the year that the bounds mean
                middle = (low + min(high, low + 1)) / 2
                value -= np.floor(value - middle + 0.5)
            params[name] = float(np.clip(value, low, high))
        return params

    def unknowns_with(self, changes: Mapping[str, float]) -> Array:
        """The unknowns of the mode, with other values for some parameters of the curve."""
        unknowns = self.mode.unknowns.copy()
        parameters = [PARAMETERS[name] for name in self.params]
        for name, value in parameter_values(changes, parameters, "the curve").items():
            if name in ON_LOG_SCALE:
                shift = np.log(value / self.params[name])
            else:
                shift = value - self.params[name]
            if PARAMETERS[name].periodic:  # the shorter way round the year
                shift -= round(shift)
            unknowns[COLUMN[UNKNOWN_OF[name]]] += shift
        return unknowns

    def on_fitted_scale(self, name: str, mode: Mode) -> tuple[float, float]:
        """An estimate and its standard error at any mode, on the scale on which it was fitted.

        There each estimate is a weighted sum of unknowns, so its variance is w' covariance w.
        """
        weights = np.zeros(len(mode.unknowns))
        if name == "phi_prime":  # log10 K + 2 log10 Linf, but for a constant
            weights[COLUMN["ln K"]] = 1 / np.log(10)
            weights[COLUMN["ln Linf"]] = 2 / np.log(10)
        else:
            weights[COLUMN[UNKNOWN_OF[name]]] = 1
        if name == "t_anchor" and self.main_pulse == 1:
            weights[COLUMN["pulse gap"]] = 1
        variance = weights @ mode.covariance @ weights
        return float(weights @ mode.unknowns), float(np.sqrt(variance))

    def ln_growth(self, length: float, years: float, mode: Mode) -> tuple[float, float]:
        """The log of what a fish of this length grows in so many years, and its standard error."""
        Linf = np.exp(mode.value("ln Linf")) * self.posterior.catch.largest
        to_grow = max(Linf - length, LEAST_TO_GROW * Linf)
        exponent = np.exp(mode.ln_K) * years
        slopes = np.zeros(len(mode.unknowns))
        slopes[COLUMN["ln Linf"]] = Linf / to_grow
        slopes[COLUMN["ln K"]] = exponent / np.expm1(exponent)
        growth = to_grow * -np.expm1(-exponent)
        return float(np.log(growth)), float(np.sqrt(slopes @ mode.covariance @ slopes))

    def standard_error(self, name: str) -> float:
        """Of an estimate, in its own unit. The error of a logarithm is a relative error."""
        _, by_chance = self.on_fitted_scale(name, self.mode)
        error = float(np.hypot(by_chance, self.evidence.model_errors[name]))
        return error * self.params[name] if name in ON_LOG_SCALE else error
