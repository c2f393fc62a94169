"""The model of GROTAG (Francis 1988): its parameters, its mean growth and its likelihood."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd
from scipy.special import exprel, log_ndtr

from ..checks import Array, DataError, Value
from ..fitting.likelihood import IMPOSSIBLE, Likelihood
from ..fitting.parameter import Parameter
from ..fitting.settings import Bounds, Constraints, Values, by_parameter
from .faults import measuring_step

PARAMETERS = {
    "g_alpha": Parameter("g_alpha", "growth in a year at the smaller length"),
    "g_beta": Parameter("g_beta", "growth in a year at the larger length"),
    "nu": Parameter("nu", "s.d. of growth, as a share of its mean", low=0, high=5),
    "s": Parameter("s", "s.d. of the error of measuring", low=0),
    "m": Parameter("m", "mean error of measuring"),
    "p": Parameter("p", "share of outliers", low=0, high=0.5),
    "u": Parameter("u", "strength of the seasons", low=0, high=1),
    "w": Parameter("w", "time of year of fastest growth", low=-1, high=2),  # may pass New Year
}
RATES = ("g_alpha", "g_beta")  # each group has its own
# Each further term, and the parameters that it brings.
TERMS = {"bias": ("m",), "outliers": ("p",), "seasons": ("u", "w")}

STEEPEST = 1 - 1e-12  # the fall in yearly growth per unit of length at which K is infinite
LEAST_ERROR = 1e-3  # of the increments' s.d.: with s at zero, the likelihood can be infinite
TINY = 1e-300  # keeps a logarithm finite
# The likelihood can have several peaks, so the search starts from each mix of these.
STARTING_NU = (0.3, 0.06)
STARTING_W = (0, 0.25, 0.5, 0.75)

Setting = TypeVar("Setting")


def mean_increment(
    first: Array, time: Value, lengths: Sequence[float], g_alpha: Value, g_beta: Value
) -> Array:
    """Francis's formula, in a form that also holds where growth does not slow."""
    alpha, beta = lengths
    fall = (g_alpha - g_beta) / (beta - alpha)
    K = -np.log1p(-np.minimum(fall, STEEPEST))
    in_a_year = g_alpha - fall * (first - alpha)
    # exprel(x) is (exp(x) - 1) / x, and is 1 at x = 0.
    return in_a_year * time * exprel(-K * time) / exprel(-K)


class Guess(NamedTuple):
    """Where the search starts a parameter, and its rough standard error."""

    start: float
    error: float


class Optimum(NamedTuple):
    """The most likely parameters, and their negative log-likelihood."""

    likelihood: Likelihood
    vector: Array
    cost: float

    @property
    def estimated(self) -> int:
        """How many parameters were not held."""
        return int(self.likelihood.free.sum())


class GrotagModel:
    """The model for some fish, with growth given at two `lengths`, and these further `terms`.

    `fish` has the columns first, second, interval and group, and release if there are seasons.
    If `without_zeros`, those that showed no growth were left out, and the likelihood allows for it.
    """

    def __init__(
        self,
        fish: pd.DataFrame,
        lengths: tuple[float, float],
        terms: Sequence[str],
        without_zeros: bool = False,
    ) -> None:
        self.fish = fish
        self.without_zeros = without_zeros
        self.lengths = lengths
        self.terms = terms
        self.first = fish["first"].to_numpy()
        self.gain = fish["second"].to_numpy() - self.first
        self.step = measuring_step(self.first, fish["second"].to_numpy())
        self.interval = fish["interval"].to_numpy()
        self.release = fish["release"].to_numpy() if "seasons" in terms else None
        self.codes, self.groups = pd.factorize(fish["group"], sort=True)
        self.rates = {self.name_of(rate, group): rate for group in self.groups for rate in RATES}
        shared = ["nu", "s", *(name for term in terms for name in TERMS[term])]
        # Each parameter's name, and the same without its group.
        self.plain_names = self.rates | {name: name for name in shared}

    def name_of(self, rate: str, group: object) -> str:
        """The name of one group's growth rate, such as "g_alpha[F]"."""
        return f"{rate}[{group}]" if len(self.groups) > 1 else rate

    def mean(self, params: Mapping[str, Value]) -> Array:
        """Each fish's expected growth. Columns of parameters give a row for each set."""
        time = self.interval
        if self.release is not None:
            since_peak = self.release - params["w"]
            wave = np.sin(2 * np.pi * (since_peak + time)) - np.sin(2 * np.pi * since_peak)
            time = time + params["u"] * wave / (2 * np.pi)
        g_alpha = self._of_each_fish("g_alpha", params)
        g_beta = self._of_each_fish("g_beta", params)
        return mean_increment(self.first, time, self.lengths, g_alpha, g_beta)

    def _of_each_fish(self, rate: str, params: Mapping[str, Value]) -> Value:
        if len(self.groups) == 1:
            return params[rate]
        by_group = np.hstack([params[self.name_of(rate, group)] for group in self.groups])
        return by_group[..., self.codes]

    def cost(self, stack: Array) -> Array:
        """The negative log-likelihood of each row of parameters."""
        params = dict(zip(self.plain_names, stack.T[..., None], strict=True))
        mean = self.mean(params)
        variance = (params["nu"] * mean) ** 2 + params["s"] ** 2
        residuals = self.gain - mean - params.get("m", 0)
        log_density = -(residuals**2) / (2 * variance) - np.log(2 * np.pi * variance) / 2
        if self.without_zeros:
            log_density -= self._log_chance_of_showing(mean + params.get("m", 0), np.sqrt(variance))
        if "p" in params:  # an outlier is equally likely anywhere in the range of the increments
            usual = (1 - params["p"]) * np.exp(log_density)
            outlying = np.maximum(params["p"], 0) / np.ptp(self.gain)
            log_density = np.log(usual + outlying + TINY)
        return np.asarray(-log_density.sum(axis=1))

    def _log_chance_of_showing(self, mean: Array, sd: Array) -> Array:
        """ln of each fish's chance of an increment that would not have been written as zero.

        If no fish shrank, losses are taken to have been written as zero too.
        """
        gains = log_ndtr((mean - self.step / 2) / sd)
        if (self.gain > 0).all():
            return np.asarray(gains)
        losses = log_ndtr((-mean - self.step / 2) / sd)
        return np.asarray(np.logaddexp(gains, losses))

    def constraints(
        self, start: Values | None, fixed: Values | None, bounds: Bounds | None
    ) -> Constraints:
        """A user's settings, checked."""
        parameters = [
            replace(PARAMETERS[plain], name=name) for name, plain in self.plain_names.items()
        ]
        return Constraints.of(
            parameters,
            self._for_each_group(start, "start"),
            self._for_each_group(fixed, "fixed"),
            self._for_each_group(bounds, "bounds"),
        )

    def _for_each_group(
        self, given: Mapping[str, Setting] | None, argument: str
    ) -> dict[str, Setting]:
        """A plain name applies to every group that is not named itself."""
        names = list(dict.fromkeys([*RATES, *self.plain_names]))
        given = by_parameter(given, names, argument)
        settings = {}
        for name, plain in self.plain_names.items():
            if name in given:
                settings[name] = given[name]
            elif plain in given:
                settings[name] = given[plain]
        return settings

    def fit(self, constraints: Constraints) -> Optimum:
        """Find the most likely parameters that the constraints allow."""
        guesses = self._guesses()
        limits = [self._limits(name, constraints) for name in self.plain_names]
        lower, upper = np.array(limits).T
        errors = np.array([guess.error for guess in guesses.values()])
        likelihood = Likelihood(self.cost, lower, upper, errors)
        vector, cost = likelihood.best(self._starts(guesses, constraints.start))
        if cost >= IMPOSSIBLE:
            raise DataError("These fixed values and bounds leave the fish no scatter. Loosen them.")
        return Optimum(likelihood, vector, cost)

    def _limits(self, name: str, constraints: Constraints) -> tuple[float, float]:
        parameter = PARAMETERS[self.plain_names[name]]
        low = self.least_error if name == "s" else parameter.low
        return constraints.limits(name, low, parameter.high)

    @property
    def least_error(self) -> float:
        """The lowest s. Rounding the two lengths alone gives an error of step / √6."""
        return float(max(self.step / np.sqrt(6), LEAST_ERROR * self.gain.std(ddof=1)))

    def _guesses(self) -> dict[str, Guess]:
        rate = max(np.abs(self.gain).sum() / self.interval.sum(), 1e-9)
        spread = self.gain.std(ddof=1)
        guesses = {
            "g_alpha": Guess(1.2 * rate, rate / 10),
            "g_beta": Guess(0.7 * rate, rate / 10),
            "nu": Guess(STARTING_NU[0], 0.05),
            "s": Guess(spread / 4, spread / 30),
            "m": Guess(0, spread / 30),
            "p": Guess(0.02, 0.01),
            "u": Guess(0.5, 0.1),
            "w": Guess(STARTING_W[0], 0.05),
        }
        return {name: guesses[plain] for name, plain in self.plain_names.items()}

    def _starts(self, guesses: Mapping[str, Guess], users: Values) -> list[Array]:
        usual = {name: guess.start for name, guess in guesses.items()}
        starts = [usual | {"nu": nu} for nu in STARTING_NU]
        if "w" in usual:
            starts = [start | {"w": w} for w in STARTING_W for start in starts]
        if users:
            starts.append(usual | dict(users))
        return [np.array(list(start.values())) for start in starts]
