"""ELEFAN scores over a grid: the Linf-K response surface, and the K-scan along one row of it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...checks import Array, DataError, number, positive, whole
from ...output.display import Shown
from ..peaks import Peaks
from .space import default_bounds

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(repr=False, eq=False)
class Surface(Shown):
    """`rn` and the best `t_anchor`, with a row for each `Linf` and a column for each `K`."""

    Linf: Array
    K: Array
    rn: Array
    t_anchor: Array

    @property
    def params(self) -> dict[str, float]:
        """The best point on the grid."""
        row, col = np.unravel_index(self.rn.argmax(), self.rn.shape)
        best = {"Linf": self.Linf[row], "K": self.K[col], "t_anchor": self.t_anchor[row, col]}
        return {name: float(value) for name, value in best.items()}

    def plot(self, ax: "Axes | None" = None, unit: str = "") -> "Axes":
        """A map of Rn, or a line if there is only one Linf."""
        from ...plots.frequencies import plot_surface

        return plot_surface(ax, self.Linf, self.K, self.rn, unit)

    def title(self) -> str:
        return f"Best of {self.rn.size:,} pairs of Linf and K: Rn = {self.rn.max():.3f}"

    def table(self) -> pd.DataFrame:
        return pd.DataFrame({"estimate": self.params})


def response_surface(
    peaks: Peaks,
    Linf: ArrayLike | None = None,
    K: ArrayLike | None = None,
    anchors: int = 48,
    **options: Any,
) -> Surface:
    """Rn for every pair of Linf and K, each at the best of `anchors` starting times in the year.

    The default grids span `default_bounds`. Other options (C, ts, D, max_age) go to `score`.
    """
    if not isinstance(peaks, Peaks):
        raise DataError("A scan needs restructured data: pass sample.restructure().")
    limits = default_bounds(peaks.sample)
    sizes = positive(np.linspace(*limits["Linf"], 40) if Linf is None else Linf, "Linf").ravel()
    rates = positive(np.geomspace(*limits["K"], 80) if K is None else K, "K").ravel()
    if not (sizes.size and rates.size):
        raise DataError("The grids of Linf and K cannot be empty.")
    starts = np.arange(whole(anchors, "anchors")) / anchors
    rn, t_anchor = np.empty((2, len(sizes), len(rates)))
    for row, size in enumerate(sizes):
        scores = peaks.score(size, rates[:, None], starts, **options).rn
        rn[row], t_anchor[row] = scores.max(axis=1), starts[scores.argmax(axis=1)]
    return Surface(sizes, rates, rn, t_anchor)


def k_scan(peaks: Peaks, Linf: float, K: ArrayLike | None = None, **options: Any) -> Surface:
    """Rn along a range of K for one Linf."""
    return response_surface(peaks, [number(Linf, "Linf", above=0)], K, **options)
