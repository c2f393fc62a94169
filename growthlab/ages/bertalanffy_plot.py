"""The von Bertalanffy plot: with Linf known, a straight line gives K and t0."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .. import curves
from ..checks import Array, DataError, column, complete_rows, number
from ..fitting.model import Model
from ..fitting.regression import regress
from ..fitting.verdicts import NO_ASYMPTOTE
from ..output.display import figure
from .lines import LineFit

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class BertalanffyPlot(LineFit):
    """`params` holds Linf, K and t0, and `rss` is the sum of squares of the lengths."""

    rss: float

    def remarks(self) -> list[str]:
        given = "The standard errors take Linf as known."
        return [*super().remarks(), f"RSS of the lengths = {figure(self.rss)}. {given}"]

    def plot(self, ax: "Axes | None" = None, unit: str = "") -> "Axes":
        """The points and the line, carried back to t0. `unit` is the unit of age."""
        from ..plots.fits import Fitted
        from ..plots.lines import plot_line

        K, t0 = self.params["K"], self.params["t0"]
        ends = np.array([min(t0, self.x.min()), self.x.max()])
        fitted = Fitted(f"{self.method} plot", (self.x, self.y), (ends, K * (ends - t0)))
        ax = plot_line(ax, fitted, (t0, 0), self.labels, unit, False, None, "t0")
        ax.set_ylabel(self.labels[1])
        return ax


def von_bertalanffy_plot(
    age: ArrayLike, length: ArrayLike, Linf: float | None = None
) -> BertalanffyPlot:
    """Regress -ln(1 - length / Linf) on age. The slope is K, and the line is zero at t0.

    `Linf` must be above every length. By default it is the value whose curve has the lowest sum
    of squares of the lengths.
    """
    t, size = column(age, "age"), column(length, "length")
    keep, warnings = complete_rows(age=t, length=size)
    t, size = t[keep], size[keep]
    if len(np.unique(t)) < (needed := 4 if Linf is None else 3):
        raise DataError(f"Too few ages: this plot needs {needed} different ones.")
    if np.ptp(size) == 0 or np.polyfit(t, size, 1)[0] <= 0:
        raise DataError(Model.when_flat)
    if Linf is None:
        Linf = _best_Linf(t, size)
        if Linf > NO_ASYMPTOTE * size.max():
            warnings.append("The data do not determine an asymptote, so do not report Linf or K.")
        elif len(np.unique(t)) < len(t):
            warnings.append(
                "Linf must be above the largest fish here, so single fish make it too high. "
                "Give mean lengths, or use gl.fit."
            )
    elif (Linf := number(Linf, "Linf")) <= size.max():
        raise DataError(f"Linf must be above the largest length, {size.max():g}, not {Linf:g}.")
    y = -np.log1p(-size / Linf)
    line = regress(y, {"slope": t})
    intercept, K = line.coefficients.values()
    params, labels = {"Linf": Linf, "K": K, "t0": -intercept / K}, ("Age", "−ln(1 − L/Linf)")
    result = BertalanffyPlot("von Bertalanffy", params, line, t, y, labels, warnings)
    result.rss = _rss(t, size, Linf)
    return result


def _rss(t: Array, size: Array, Linf: float) -> float:
    K, intercept = np.polyfit(t, -np.log1p(-size / Linf), 1)
    return float(np.sum((size - curves.vbgf(t, Linf, K, -intercept / K)) ** 2))


def _best_Linf(t: Array, size: Array) -> float:
    from scipy.optimize import minimize_scalar

    def rss(log_margin: float) -> float:
        return _rss(t, size, size.max() * (1 + np.exp(log_margin)))

    grid = np.arange(-12, 7, 0.25)
    near = grid[np.argmin([rss(each) for each in grid])]
    best = minimize_scalar(rss, bounds=(near - 0.25, near + 0.25), options={"xatol": 1e-9})
    return float(size.max() * (1 + np.exp(best.x)))
