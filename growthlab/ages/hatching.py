"""López Veiga's (1979) correction: make a fitted curve start from the length at hatching."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, number
from ..core.curve import GrowthCurve
from ..curves import vbgf
from ..output.calls import recorded

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Correction(GrowthCurve):
    """Linf, K and t0 before (`original`) and after (`params`) the correction.

    It is worked out from a curve and not from fish, so its errors are NaN.
    """

    digits = 5
    units = {"Linf": "length", "K": "rate", "t0": "time"}

    def __init__(
        self,
        original: Mapping[str, float],
        params: Mapping[str, float],
        L0: float,
        anchors: tuple[float, float],
    ) -> None:
        super().__init__(params)
        self.original = dict(original)
        self.L0 = L0
        self.anchors = anchors

    def predict(self, ages: ArrayLike) -> Array:
        """The length on the corrected curve at these ages, in the units of the original."""
        return vbgf(ages, **self.params)

    def _age_range(self) -> tuple[float, float]:
        return 0, self.anchors[1]

    def title(self) -> str:
        first, second = self.anchors
        return f"Curve through hatching length {self.L0:g} and ages {first:g} and {second:g}"

    def assumption(self) -> str:
        return (
            "The original curve is right at the two ages that are kept, and ages count from "
            "hatching."
        )

    def table(self) -> pd.DataFrame:
        return pd.DataFrame({"original": self.original, "corrected": self.params})

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw both curves, and the three points that the corrected one passes through.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.
        unit : str
            The unit of length, if the data did not give it.

        Returns
        -------
        matplotlib axes
        """
        from ..plots.fits import Fitted, plot_rivals

        ages = np.linspace(0, 1.2 * self.anchors[1], 200)
        through = np.array([0, *self.anchors])
        corrected = Fitted(
            "corrected", (through, self.predict(through)), (ages, self.predict(ages))
        )
        original = {"original": vbgf(ages, **self.original)}
        labels = self.measured_in.axis_labels(unit)
        return plot_rivals(ax, corrected, original, **labels, points="hatching and anchors")


@recorded("hatching_correction")
def hatching_correction(
    Linf: float, K: float, t0: float, L0: float, anchors: Sequence[float] = (3, 6)
) -> Correction:
    """Make a von Bertalanffy curve start from the length at hatching.

    The new curve has the length L0 at age 0, and meets the given one at two ages.

    Parameters
    ----------
    Linf : float
        Of the given curve, in any unit of length.
    K : float
        Of the given curve, per unit of time.
    t0 : float
        Of the given curve, in that unit of time.
    L0 : float
        The length at hatching, in the unit of ``Linf``.
    anchors : pair of float
        The two ages at which the curves meet, in the unit of ``t0``.

    Returns
    -------
    Correction
        The corrected Linf, K and t0 in ``params``.

    References
    ----------
    López Veiga, E. C. (1979). Fitting von Bertalanffy growth curves in short-lived fish species. A
    new approach. Investigación Pesquera 43(1): 179–186.

    Examples
    --------
    >>> import growthlab as gl
    >>> sardine = gl.hatching_correction(Linf=179.8, K=0.37, t0=-1.46, L0=4)
    >>> sardine.predict([0, 3, 6]).round(1).tolist()
    [4.0, 145.3, 168.4]
    """
    Linf = number(Linf, "Linf", above=0)
    K = number(K, "K", above=0)
    t0 = number(t0, "t0")
    L0 = number(L0, "L0")
    if L0 < 0:
        raise DataError(f"The hatching length L0 cannot be negative, and is {L0:g}.")
    if np.shape(anchors) != (2,):
        raise DataError(f"anchors must be two ages, such as (3, 6), not {anchors!r}.")
    t1, t2 = sorted(number(age, "An anchor age", above=0) for age in anchors)
    if t1 == t2:
        raise DataError(f"The two anchor ages must differ, and both are {t1:g}.")
    L1, L2 = vbgf([t1, t2], Linf, K, t0).tolist()
    new_Linf, new_K = _curve_through(L0, (t1, L1), (t2, L2))
    corrected = {"Linf": new_Linf, "K": new_K, "t0": np.log(1 - L0 / new_Linf) / new_K}
    return Correction({"Linf": Linf, "K": K, "t0": t0}, corrected, L0, (t1, t2))


def _curve_through(
    L0: float, first: tuple[float, float], second: tuple[float, float]
) -> tuple[float, float]:
    """Linf and K of the curve from L0 at age 0 through two points, each an age and a length."""
    t1, L1 = first
    t2, L2 = second
    if L1 <= L0:
        raise DataError(
            f"No curve exists: the length at age {t1:g} ({L1:.4g}) is not above the hatching "
            f"length ({L0:g}). Check the units, or choose a later anchor."
        )
    ratio = (L2 - L0) / (L1 - L0)  # of the growth since hatching
    if not 1 + 1e-12 < ratio < t2 / t1 * (1 - 1e-9):
        raise DataError(
            f"No curve exists: from age {t1:g} to {t2:g} the fish must still grow, but more slowly "
            f"than from hatching to age {t1:g}. Choose other anchors or a smaller hatching length."
        )
    if t2 == 2 * t1:  # the paper's closed form
        Linf = (L1**2 - L2 * L0) / (2 * L1 - L2 - L0)
        return Linf, -np.log(ratio - 1) / t1

    from scipy.optimize import brentq

    K = brentq(lambda K: np.expm1(-K * t2) / np.expm1(-K * t1) - ratio, 1e-12 / t2, 50 / t1)
    return L0 - (L1 - L0) / np.expm1(-K * t1), K
