"""ELEFAN scores over a grid: the Linf-K response surface, and the K-scan along one row of it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...checks import Array, DataError, number, positive, whole
from ...core.result import Picture, Result
from ...output.calls import recorded
from ..parameters import MOVING_PEAKS, UNITS
from ..peaks import Peaks
from .space import default_bounds

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The sizes of the default grids
LINF_POINTS = 40
K_POINTS = 80


class Surface(Result):
    """ELEFAN's score over a grid. ``gl.lfq.response_surface`` and ``k_scan`` make it.

    Attributes
    ----------
    Linf, K : array
        The grids, in the unit of the sample and per year.
    rn, t_anchor : array
        The score and the best starting time, with a row for each Linf and a column for each K.
    params : dict
        The best point on the grid. Its standard errors are NaN, or 0 where a grid has one value.
    """

    params = {}
    units = UNITS

    def __init__(self, Linf: Array, K: Array, rn: Array, t_anchor: Array, n: int = 0) -> None:
        row, col = np.unravel_index(rn.argmax(), rn.shape)
        best = {"Linf": Linf[row], "K": K[col], "t_anchor": t_anchor[row, col]}
        stderr = dict.fromkeys(best, np.nan)
        for name, grid in (("Linf", Linf), ("K", K)):
            if len(grid) == 1:
                stderr[name] = 0.0
        super().__init__(best, stderr=stderr, n=n)
        self.Linf = Linf
        self.K = K
        self.rn = rn
        self.t_anchor = t_anchor

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw a map of Rn, or a line if there is only one Linf.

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
        from ...plots.frequencies import plot_surface

        return plot_surface(ax, self.Linf, self.K, self.rn, unit or self.measured_in.size)

    def pictures(self) -> list[Picture]:
        return [Picture.of("ELEFAN's score for each curve that was tried.", self.plot)]

    def finding(self) -> list[str]:
        return [
            f"The curve with the best score levels off at a length of {self.stated('Linf')}.",
            f"K, the rate at which it nears that length, is {self.stated('K')}.",
        ]

    def title(self) -> str:
        return f"Best of {self.rn.size:,} pairs of Linf and K: Rn = {self.rn.max():.3f}"

    def assumption(self) -> str:
        return MOVING_PEAKS

    def table(self) -> pd.DataFrame:
        return pd.DataFrame({"estimate": self.params})

    def _facts(self) -> dict[str, object]:
        return {"rn": self.rn.max()}


@recorded("elefan_scan", under="lfq")
def response_surface(
    peaks: Peaks,
    Linf: ArrayLike | None = None,
    K: ArrayLike | None = None,
    anchors: int = 48,
    **options: Any,
) -> Surface:
    """ELEFAN's score Rn for every pair of Linf and K, each at its best starting time in the year.

    A long ridge in its plot shows that many pairs fit about as well as the best one.

    Parameters
    ----------
    peaks : Peaks
        From ``sample.restructure()``.
    Linf : array, optional
        In the unit of the sample. By default, 40 values across ``default_bounds``.
    K : array, optional
        Per year. By default, 80 values across ``default_bounds``.
    anchors : int
        How many starting times to try, evenly spread over the year.
    **options
        ``C``, ``ts``, ``D`` and ``max_age``, as for ``Peaks.score``.

    Returns
    -------
    Surface

    References
    ----------
    Mildenberger, T. K., Taylor, M. H. and Wolff, M. (2017). TropFishR: an R package for fisheries
    analysis with length-frequency data. Methods in Ecology and Evolution 8: 1520–1527.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.fishery(Linf=40, K=0.6)
    >>> surface = gl.lfq.response_surface(simulated.restructure(), [30, 40, 50], [0.6, 0.9, 1.2])
    >>> surface.params["Linf"], surface.params["K"]
    (40.0, 0.6)
    """
    if not isinstance(peaks, Peaks):
        raise DataError("A scan needs restructured data: pass sample.restructure().")
    bounds = default_bounds(peaks.sample)
    if Linf is None:
        Linf = np.linspace(*bounds["Linf"], LINF_POINTS)
    if K is None:
        K = np.geomspace(*bounds["K"], K_POINTS)
    Linf = positive(Linf, "Linf").ravel()
    K = positive(K, "K").ravel()
    if not (Linf.size and K.size):
        raise DataError("The grids of Linf and K cannot be empty.")
    starts = np.arange(whole(anchors, "anchors")) / anchors
    rn = np.empty((len(Linf), len(K)))
    t_anchor = np.empty_like(rn)
    for row, length in enumerate(Linf):
        scores = np.asarray(peaks.score(length, K[:, None], starts, **options).rn)
        rn[row] = scores.max(axis=1)
        t_anchor[row] = starts[scores.argmax(axis=1)]
    return Surface(Linf, K, rn, t_anchor, round(peaks.sample.counts.sum())).carry(peaks.sample)


@recorded("elefan_scan", under="lfq")
def k_scan(peaks: Peaks, Linf: float, K: ArrayLike | None = None, **options: Any) -> Surface:
    """ELEFAN's score Rn along a range of K, for one Linf.

    Parameters
    ----------
    peaks : Peaks
        From ``sample.restructure()``.
    Linf : float
        In the unit of the sample, perhaps from ``powell_wetherall``.
    K : array, optional
        Per year. By default, 80 values across ``default_bounds``.
    **options
        Those of ``response_surface``.

    Returns
    -------
    Surface

    References
    ----------
    Mildenberger, T. K., Taylor, M. H. and Wolff, M. (2017). TropFishR: an R package for fisheries
    analysis with length-frequency data. Methods in Ecology and Evolution 8: 1520–1527.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.fishery(Linf=40, K=0.6)
    >>> round(gl.lfq.k_scan(simulated.restructure(), Linf=40).params["K"], 1)
    0.6
    """
    return response_surface(peaks, [number(Linf, "Linf", above=0)], K, **options)
