"""Quantities built on a growth curve: weight, growth performance, metabolism and diet."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .checks import Array, DataError, column, complete_rows, counted, number, positive
from .fitting.regression import Regression, regress
from .output.display import Shown


def length_to_weight(length: ArrayLike, a: float, b: float = 3.0) -> Array:
    """W = a L^b, in the units that `a` was estimated in (usually cm to grams)."""
    size = column(np.ravel(length), "length").reshape(np.shape(length))
    return positive(a, "a") * size ** positive(b, "b")


def weight_to_length(weight: ArrayLike, a: float, b: float = 3.0) -> Array:
    """The length at which W = a L^b gives this weight."""
    mass = column(np.ravel(weight), "weight").reshape(np.shape(weight))
    return (mass / positive(a, "a")) ** (1 / positive(b, "b"))


def phi_prime(Linf: ArrayLike, K: ArrayLike) -> Array:
    """Growth performance, log10 K + 2 log10 Linf. By custom Linf is in cm and K per year."""
    return np.log10(positive(K, "K")) + 2 * np.log10(positive(Linf, "Linf"))


def maintenance_ratio(Winf_small: ArrayLike, Winf_large: ArrayLike, d: float = 0.85) -> Array:
    """M_r: the upkeep of a gram of fish in the second growth phase, as a share of the first.

    `d` is the power of body weight that gill area follows (Soriano et al. 1992, equation 4).
    """
    ratio = positive(Winf_small, "Winf_small") / positive(Winf_large, "Winf_large")
    return ratio ** (1 - number(d, "d", above=0, below=1))


def specific_growth_rate(
    first_weight: ArrayLike, second_weight: ArrayLike, days: ArrayLike
) -> Array:
    """Growth in per cent of body weight a day: 100 (ln W2 - ln W1) / days."""
    ratio = positive(second_weight, "second_weight") / positive(first_weight, "first_weight")
    return 100 * np.log(ratio) / positive(days, "days")


@dataclass(repr=False, eq=False)
class DietCurve(Shown):
    """`params` holds the steepness `g` and `L50`, the length at which the share is one half."""

    params: dict[str, float]
    regression: Regression
    warnings: list[str]

    def predict(self, length: ArrayLike) -> Array:
        """The share of the diet at these lengths."""
        return 1 / (1 + np.exp(-self.params["g"] * (np.asarray(length) - self.params["L50"])))

    def title(self) -> str:
        return "Logistic diet curve"

    def table(self) -> pd.DataFrame:
        return pd.DataFrame({"estimate": self.params})


def diet_curve(length: ArrayLike, share: ArrayLike, clip: float | None = 0.01) -> DietCurve:
    """Fit a logistic curve to shares of the diet by regressing their logits on length.

    Shares of 0 and 1 have no logit. They are moved `clip` inwards, or left out if `clip` is None.
    """
    size, p = column(length, "length"), column(share, "share")
    keep, notes = complete_rows(length=size, share=p)
    size, p = size[keep], p[keep]
    if (p > 1).any():
        raise DataError(f"A share must be from 0 to 1, not {p.max():g}. Divide percentages by 100.")
    ends = (p == 0) | (p == 1)
    if ends.any():
        shares = f"{counted(int(ends.sum()), 'share')} of 0 or 1"
        if clip is None:
            size, p = size[~ends], p[~ends]
            notes.append(f"Left out {shares}.")
        else:
            p = np.where(ends, np.abs(p - number(clip, "clip", above=0, below=0.5)), p)
            notes.append(f"Moved {shares} inwards by {clip:g}.")
    line = regress(np.log(p / (1 - p)), {"length": size})
    if np.ptp(p) == 0:
        raise DataError("The share is the same at every length, so there is no curve to fit.")
    a, g = line.coefficients.values()
    return DietCurve({"g": g, "L50": -a / g}, line, notes)
