"""López Veiga's (1979) correction: make a fitted curve start from the length at hatching."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, number
from ..curves import vbgf
from ..output.display import Shown


@dataclass(repr=False, eq=False)
class Correction(Shown):
    """Linf, K and t0 before (`original`) and after (`params`) the correction."""

    original: dict[str, float]
    params: dict[str, float]
    L0: float
    anchors: tuple[float, float]
    digits = 5

    def predict(self, ages: ArrayLike) -> Array:
        """Length on the corrected curve."""
        return vbgf(ages, **self.params)

    def title(self) -> str:
        first, second = self.anchors
        return f"Curve through hatching length {self.L0:g} and ages {first:g} and {second:g}"

    def table(self) -> pd.DataFrame:
        return pd.DataFrame({"original": self.original, "corrected": self.params})


def hatching_correction(
    Linf: float, K: float, t0: float, L0: float, anchors: Sequence[float] = (3, 6)
) -> Correction:
    """The von Bertalanffy curve that has length `L0` at age 0 and meets the given one at two ages.

    `L0` is in the unit of `Linf`. If the second anchor age is twice the first there is a closed
    form; otherwise the equation is solved numerically.
    """
    Linf, K, t0 = number(Linf, "Linf", above=0), number(K, "K", above=0), number(t0, "t0")
    if number(L0, "L0") < 0:
        raise DataError(f"The hatching length L0 cannot be negative, and is {L0:g}.")
    if np.shape(anchors) != (2,):
        raise DataError(f"anchors must be two ages, such as (3, 6), not {anchors!r}.")
    t1, t2 = sorted(number(age, "An anchor age", above=0) for age in anchors)
    if t1 == t2:
        raise DataError(f"The two anchor ages must differ, and both are {t1:g}.")
    l1, l2 = (float(length) for length in vbgf([t1, t2], Linf, K, t0))
    if l1 <= L0:
        raise DataError(
            f"No curve exists: the length at age {t1:g} ({l1:.4g}) is not above the hatching "
            f"length ({L0:g}). Check the units, or choose a later anchor."
        )
    ratio = (l2 - L0) / (l1 - L0)
    if not 1 + 1e-12 < ratio < t2 / t1 * (1 - 1e-9):
        raise DataError(
            f"No curve exists: from age {t1:g} to {t2:g} the fish must still grow, but more slowly "
            f"than from hatching to age {t1:g}. Choose other anchors or a smaller hatching length."
        )
    if t2 == 2 * t1:
        new_Linf = (l1**2 - l2 * L0) / (2 * l1 - l2 - L0)
        new_K = -np.log(ratio - 1) / t1
    else:
        from scipy.optimize import brentq

        new_K = brentq(lambda k: np.expm1(-k * t2) / np.expm1(-k * t1) - ratio, 1e-12 / t2, 50 / t1)
        new_Linf = L0 - (l1 - L0) / np.expm1(-new_K * t1)
    corrected = {"Linf": new_Linf, "K": new_K, "t0": np.log(1 - L0 / new_Linf) / new_K}
    params = {name: float(value) for name, value in corrected.items()}
    return Correction({"Linf": Linf, "K": K, "t0": t0}, params, float(L0), (t1, t2))
