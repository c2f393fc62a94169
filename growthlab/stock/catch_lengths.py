"""Total mortality and the gear's ogive, from all the lengths of a year's catch.

As in the LBSPR of Hordyk et al. (2016), the stock is followed in groups that each have their own
Linf. We add year classes of uneven strength, and let the lengths correct the growth curve as far
as its errors allow.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.optimize import least_squares
from scipy.special import expit

from .. import curves
from ..checks import Array
from .inputs import Growth, drawn

# What is believed before the lengths are seen: a typical value, and the s.d. of its logarithm.
Z_OVER_K = (3.0, 2.0)
L50_OVER_MODE = (0.9, 0.5)
OGIVE_WIDTH = (0.2, 0.7)  # from L50 to L95, as a share of L50
LINF_CV = (0.1, 0.4)
YEAR_CLASS_SD = 0.6  # of the logarithm of their strength

GROUPS = np.linspace(-3, 3, 25)  # each group's Linf, in s.d. from the mean
GROUP_SHARES = np.exp(-(GROUPS**2) / 2)[:, None]
LIFE = 6  # times 1 / K: the age at which a fish has all but stopped growing
AGE_STEPS = 120
YEAR_CLASSES = 16  # at most. Old ones are taken together, as lengths cannot tell them apart
LONGEST = 1.5  # times Linf: no fish is expected beyond it
MOST_FISH = 5000  # a larger catch is no better evidence, and its counts are often raised
STRAY = 1e-4  # the share of the catch that may be in any class by mistake


@dataclass(frozen=True)
class CatchLengths:
    """The lengths of a catch, and the stock that explains them best.

    `best` has Linf, K and Z, and `covariance` is that of their logarithms. The gear holds half of
    the fish of length `L50`, and 95% of those of length `L95`.
    """

    mids: Array
    counts: Array
    expected: Array
    best: dict[str, float]
    covariance: Array
    L50: float
    L95: float
    dispersion: float  # the variance of the counts, as a multiple of that by chance

    def draws(self, rng: np.random.Generator) -> pd.DataFrame:
        """Values of Linf, K and Z that the lengths and the growth fit allow."""
        return drawn(self.best, self.covariance, rng)

    @property
    def misplaced(self) -> float:
        """The share of the fish that would have to change class to match the model."""
        return float(np.abs(self.counts - self.expected).sum() / (2 * self.counts.sum()))


class Stock:
    """The model. Each of its unknowns is measured from its typical value, in s.d. of that belief.

    So all start at 0, and each is its own residual against what was believed. The first two move
    Linf and K, the next four are in `values`, and the rest are the year classes.
    """

    def __init__(self, edges: Array, mode: float, growth: Growth, M: float) -> None:
        self.edges = edges
        self.growth = growth
        self.M = M
        self.mode = mode
        variances, directions = np.linalg.eigh(growth.covariance)
        self.growth_moves = directions * np.sqrt(np.maximum(variances, 0))
        life = LIFE / growth.K
        self.ages = life * np.linspace(0, 1, AGE_STEPS) ** 2  # closest where growth is fastest
        self.steps = np.diff(self.ages, append=np.inf)
        self.class_ages = np.unique(np.ceil(life * np.linspace(0, 1, YEAR_CLASSES) ** 2))
        self.class_sd = YEAR_CLASS_SD / np.sqrt(np.gradient(self.class_ages))
        self.size = 6 + len(self.class_ages)

    def values(self, unknowns: Array) -> dict[str, float]:
        """Linf, K, Z, L50, L95 and the c.v. of Linf."""
        Linf_factor, K_factor = np.exp(self.growth_moves @ unknowns[:2])
        K = self.growth.K * K_factor
        L50 = self.mode * _moved(L50_OVER_MODE, unknowns[3])
        return {
            "Linf": self.growth.Linf * Linf_factor,
            "K": K,
            "Z": K * _moved(Z_OVER_K, unknowns[2]),
            "L50": L50,
            "L95": L50 * (1 + _moved(OGIVE_WIDTH, unknowns[4])),
            "cv": _moved(LINF_CV, unknowns[5]),
        }

    def slopes_of_logs(self) -> Array:
        """How ln Linf, ln K and ln Z change with each unknown."""
        slopes = np.zeros((3, self.size))
        slopes[:2, :2] = self.growth_moves
        slopes[2] = slopes[1]
        slopes[2, 2] = Z_OVER_K[1]
        return slopes

    def shares(self, unknowns: Array) -> Array:
        """The share of the catch that is expected in each length class."""
        value = self.values(unknowns)
        growth = self.growth
        grown = curves.somers(self.ages + growth.t0, 1, value["K"], growth.t0, growth.ts, growth.C)
        own_Linf = value["Linf"] * np.exp(value["cv"] * GROUPS - value["cv"] ** 2 / 2)
        # A row for each group, and a column for each step in age. The last step never ends.
        starts = np.outer(own_Linf, np.maximum.accumulate(grown))
        ends = np.column_stack([starts[:, 1:], own_Linf * 1.001])
        held = ogive((starts + ends) / 2, value["L50"], value["L95"])
        mortality = self.M + (value["Z"] - self.M) * held
        alive_after = np.exp(-np.cumsum(mortality * self.steps, axis=1))
        deaths = -np.diff(alive_after, axis=1, prepend=1)
        strength = np.exp(np.interp(self.ages, self.class_ages, self.class_sd * unknowns[6:]))
        caught_so_far = np.cumsum(GROUP_SHARES * strength * deaths * held / mortality, axis=1)
        below_edge = sum(
            np.interp(self.edges, lengths, caught, left=0)
            for lengths, caught in zip(ends, caught_so_far, strict=True)
        )
        in_class = np.diff(below_edge) / caught_so_far[:, -1].sum()
        return np.asarray(in_class + STRAY / len(in_class))


def _moved(belief: tuple[float, float], by: float) -> float:
    typical, log_sd = belief
    return float(typical * np.exp(log_sd * by))


def ogive(length: Array, L50: float, L95: float) -> Array:
    """The share of the fish of each length that the gear holds."""
    return np.asarray(expit(np.log(19) * (length - L50) / (L95 - L50)))


def fit_catch(mids: Array, counts: Array, growth: Growth, M: float) -> CatchLengths:
    """Fit the model to the counts, which stand in evenly spaced classes."""
    mids, counts = _with_empty_classes(mids, counts, LONGEST * growth.Linf)
    width = mids[1] - mids[0]
    edges = np.r_[mids - width / 2, mids[-1] + width / 2]
    stock = Stock(edges, mids[counts.argmax()], growth, M)
    fish = min(counts.sum(), MOST_FISH)
    seen = counts * fish / counts.sum()

    def misses(unknowns: Array) -> Array:
        """Freeman and Tukey's residuals, whose s.d. by chance is 1 even in a class of few fish."""
        expected = fish * stock.shares(unknowns)
        return np.asarray(np.sqrt(seen) + np.sqrt(seen + 1) - np.sqrt(4 * expected + 1))

    def residuals(unknowns: Array, dispersion: float) -> Array:
        return np.r_[misses(unknowns) / np.sqrt(dispersion), unknowns]

    # Fit once as if the counts varied by chance alone, and again with the spread that they showed.
    unknowns = np.zeros(stock.size)
    dispersion = 1.0
    for _ in range(2):
        used = dispersion
        found = least_squares(residuals, unknowns, args=(used,), ftol=1e-4, max_nfev=40)
        unknowns = found.x
        covariance = np.linalg.inv(found.jac.T @ found.jac)
        fitted = stock.size - covariance.trace()  # how many unknowns the lengths have settled
        dof = max(np.count_nonzero(seen) - fitted, 1)
        dispersion = max(float(np.sum(misses(unknowns) ** 2) / dof), 1.0)
        if dispersion == used:
            break

    value = stock.values(unknowns)
    slopes = stock.slopes_of_logs()
    return CatchLengths(
        mids,
        counts,
        counts.sum() * stock.shares(unknowns),
        {name: value[name] for name in ("Linf", "K", "Z")},
        slopes @ covariance @ slopes.T,
        value["L50"],
        value["L95"],
        dispersion,
    )


def _with_empty_classes(mids: Array, counts: Array, longest: float) -> tuple[Array, Array]:
    """That no smaller or larger fish was caught is evidence too."""
    width = mids[1] - mids[0]
    below = int(mids[0] // width)
    above = max(int((longest - mids[-1]) // width), 0)
    return mids[0] + width * np.arange(-below, len(mids) + above), np.pad(counts, (below, above))
