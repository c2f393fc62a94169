"""The intervals, which take in chance, any rival curve, and the error of the model itself."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy.special import ndtri, stdtrit

from ...checks import Array
from ...core.result import Interval
from ..parameters import PARAMETERS
from .curve import ModalCurve
from .posterior import Mode, Posterior
from .priors import ON_LOG_SCALE

LEAST_DOF = 3  # of Student's t, however few the dates
FINE_POINTS = 2000  # at which a branch is interpolated to find where it crosses the allowance
SDS_IN_INTERVAL = 3.92  # the width of the central 95% of a normal distribution


def allowance_at(level: float, posterior: Posterior) -> float:
    """How far the deviance may rise within an interval.

    It is Student's t squared, and not chi-squared: the noise is learnt from a few dates.
    """
    dof = max(len(posterior.catch.times) - 1, LEAST_DOF)
    return float(stdtrit(dof, (1 + level) / 2) ** 2)


@dataclass(frozen=True)
class Limits:
    """The intervals of a curve at one `level`, from its `modes` and its profile's `branches`."""

    curve: ModalCurve
    modes: list[Mode]
    branches: list[Array]
    level: float

    @property
    def allowance(self) -> float:
        return allowance_at(self.level, self.curve.posterior)

    def of_estimates(self) -> dict[str, Interval]:
        """K's is read from its profile. Those of Linf and phi-prime take in any likely rival."""
        found = {}
        for name, estimate in self.curve.estimates.items():
            if name == "K":
                reach = self._ln_K_within_allowance() - self.curve.mode.ln_K
            else:
                modes = self.modes if name in ("Linf", "phi_prime") else [self.curve.mode]
                reach = self._reach(partial(self.curve.on_fitted_scale, name), modes)
            reach = self._with_model_error(reach, name)
            limits = estimate * np.exp(reach) if name in ON_LOG_SCALE else estimate + reach
            lower, upper = np.clip(limits, *self._widest(name))
            found[name] = (float(lower), float(upper))
        return found

    def of_growth(self, length: float, years: float) -> tuple[float, float, float]:
        """How much a fish of this length grows in so many years, and the limits of that."""
        ln_growth = partial(self.curve.ln_growth, length, years)
        growth = np.exp(ln_growth(self.curve.mode)[0])
        reach = self._with_model_error(self._reach(ln_growth, self.modes), "growth")
        lower, upper = growth * np.exp(reach)
        return float(growth), float(lower), float(upper)

    def _ln_K_within_allowance(self) -> Array:
        """The lowest and highest ln K whose deviance is within the allowance of the best."""
        inside: list[float] = []
        for ln_K, deviances in self.branches:
            fine = np.r_[np.linspace(ln_K[0], ln_K[-1], FINE_POINTS), ln_K]
            floor = deviances.min()
            # A valley is nearly a parabola, so the root of its rise is nearly straight.
            root = np.interp(fine, ln_K, np.sqrt(deviances - floor))
            inside.extend(fine[root**2 + floor <= self.allowance])
        return np.array([min(inside), max(inside)])

    def _reach(self, with_error: Callable[[Mode], tuple[float, float]], modes: list[Mode]) -> Array:
        """How far an interval reaches below and above its estimate, on the fitted scale.

        The deviance rises by z squared at z standard errors from a mode. A rival starts higher
        than the best mode, so it has less of the allowance left.
        """
        best = self.curve.mode
        centre, _ = with_error(best)
        ends = []
        for mode in modes:
            left = self.allowance - mode.marginal_deviance + best.marginal_deviance
            if left >= 0:
                value, error = with_error(mode)
                half_width = error * left**0.5
                ends += [value - centre - half_width, value - centre + half_width]
        return np.array([min(ends), max(ends)])

    def _with_model_error(self, reach: Array, name: str) -> Array:
        """The two errors are independent, so their squares add."""
        of_model = ndtri((1 + self.level) / 2) * self.curve.evidence.model_errors[name]
        return np.hypot(reach, of_model) * [-1, 1]

    def _widest(self, name: str) -> Interval:
        """What an interval is kept within: the bounds, or half a year each way for a free time."""
        if name == "phi_prime":
            return -np.inf, np.inf
        low, high = self.curve.bounds[name]
        if PARAMETERS[name].periodic and high - low >= 1:
            return self.curve.params[name] - 0.5, self.curve.params[name] + 0.5
        return low, high


def covariance_from(
    params: Mapping[str, float], stderr: Mapping[str, float], limits: Mapping[str, Interval]
) -> Array:
    """A covariance in which Linf and K are as uncertain as their 95% `limits` say, rivals and all.

    As ln(10) phi-prime is ln K + 2 ln Linf, its variance is var(ln K) + 4 var(ln Linf) + 4 cov.
    So the three intervals give the covariance. The other parameters are taken as independent.
    """
    sd_Linf = np.ptp(np.log(limits["Linf"])) / SDS_IN_INTERVAL
    sd_K = np.ptp(np.log(limits["K"])) / SDS_IN_INTERVAL
    sd_phi = np.ptp(limits["phi_prime"]) * np.log(10) / SDS_IN_INTERVAL
    greatest = sd_Linf * sd_K  # at a correlation of 1
    shared = np.clip((sd_phi**2 - sd_K**2 - 4 * sd_Linf**2) / 4, -greatest, greatest)
    of_logarithms = np.array([[sd_Linf**2, shared], [shared, sd_K**2]])

    covariance = np.diag([stderr[name] ** 2 for name in params])
    Linf_and_K = [params["Linf"], params["K"]]
    covariance[:2, :2] = of_logarithms * np.outer(Linf_and_K, Linf_and_K)
    return covariance
