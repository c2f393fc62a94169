"""The von Bertalanffy plot: with Linf known, a straight line gives K and t0."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .. import curves
from ..checks import Array, DataError, column, complete_rows, number
from ..core.curve import GrowthCurve
from ..fitting.intervals import delta_method
from ..fitting.model import Model
from ..fitting.regression import regress
from ..fitting.verdicts import NO_ASYMPTOTE
from ..messages import Message
from ..output.calls import recorded
from ..output.display import figure
from .lines import LineFit, Points

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STEP = 0.25
LOG_MARGINS = np.arange(-12, 7, STEP)  # ln of how far Linf is above the largest fish, as a share


class BertalanffyPlot(LineFit, GrowthCurve):
    """`params` holds Linf, K and t0, and `rss` is the sum of squares of the lengths."""

    def __init__(self, age: Array, length: Array, Linf: float, warnings: Iterable[str]) -> None:
        points = Points(age, -np.log1p(-length / Linf), ("Age", "−ln(1 − L/Linf)"))
        line = regress(points.y, {"slope": age})

        def estimates(coefficients: Array) -> tuple[float, float, float]:
            intercept, K = coefficients
            return Linf, K, -intercept / K

        params = dict(zip(("Linf", "K", "t0"), estimates(line.vector), strict=True))
        covariance = delta_method(estimates, line.vector, line.covariance)
        super().__init__("von Bertalanffy", params, covariance, line, points, warnings)
        self.rss = _rss(age, length, Linf)
        self._check_above_zero(length.max())

    def predict(self, ages: ArrayLike) -> Array:
        """The length on the curve at these ages, in the units of the data."""
        return curves.vbgf(ages, **self.params)

    def _age_range(self) -> tuple[float, float]:
        return self.x.min(), self.x.max()

    def _facts(self) -> dict[str, object]:
        return {"rss": self.rss}

    def remarks(self) -> list[str]:
        given = "The standard errors take Linf as known."
        return [*super().remarks(), f"RSS of the lengths = {figure(self.rss)}. {given}"]

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw the points and the line, carried back to t0.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.
        unit : str
            The unit of age.

        Returns
        -------
        matplotlib axes
        """
        from ..plots.fits import Fitted
        from ..plots.lines import plot_line

        _, K, t0 = self.params.values()
        ends = np.array([min(t0, self.x.min()), self.x.max()])
        fitted = Fitted(f"{self.method} plot", (self.x, self.y), (ends, K * (ends - t0)))
        ax = plot_line(ax, fitted, (t0, 0), self.labels, unit, False, None, "t0")
        ax.set_ylabel(self.labels[1])
        return ax


@recorded("von_bertalanffy_plot")
def von_bertalanffy_plot(
    age: ArrayLike, length: ArrayLike, Linf: float | None = None
) -> BertalanffyPlot:
    """The von Bertalanffy plot: regress -ln(1 - length / Linf) on age.

    The slope is K, and the line is zero at t0.

    Parameters
    ----------
    age : array
        In any unit of time. K is then per that unit.
    length : array
        The mean length at each age, in any unit.
    Linf : float, optional
        In the unit of ``length``, and above every length. By default it is the value whose curve
        has the lowest sum of squares of the lengths.

    Returns
    -------
    BertalanffyPlot
        Linf, K and t0. The errors take Linf as known.

    References
    ----------
    von Bertalanffy, L. (1938). A quantitative theory of organic growth. Human Biology 10: 181–213.

    Examples
    --------
    >>> import growthlab as gl
    >>> line = gl.von_bertalanffy_plot([1, 2, 3, 4], [20, 30, 35, 37.5], Linf=40)
    >>> round(line.params["K"], 3)
    0.693
    """
    age = column(age, "age")
    length = column(length, "length")
    keep, warnings = complete_rows(age=age, length=length)
    age = age[keep]
    length = length[keep]
    needed = 4 if Linf is None else 3
    if len(np.unique(age)) < needed:
        raise DataError(f"Too few ages: this plot needs {needed} different ones.")
    if np.ptp(length) == 0 or np.polyfit(age, length, 1)[0] <= 0:
        raise DataError(Model.when_flat)
    if Linf is None:
        Linf = _best_Linf(age, length)
        warnings += _on_best_Linf(age, length, Linf)
    Linf = number(Linf, "Linf")
    if Linf <= length.max():
        raise DataError(f"Linf must be above the largest length, {length.max():g}, not {Linf:g}.")
    return BertalanffyPlot(age, length, Linf, warnings)


def _rss(age: Array, length: Array, Linf: float) -> float:
    K, intercept = np.polyfit(age, -np.log1p(-length / Linf), 1)
    return float(np.sum((length - curves.vbgf(age, Linf, K, -intercept / K)) ** 2))


def _best_Linf(age: Array, length: Array) -> float:
    from scipy.optimize import minimize_scalar

    def rss(log_margin: float) -> float:
        return _rss(age, length, length.max() * (1 + np.exp(log_margin)))

    near = min(LOG_MARGINS, key=rss)
    best = minimize_scalar(rss, bounds=(near - STEP, near + STEP), options={"xatol": 1e-9})
    return float(length.max() * (1 + np.exp(best.x)))


def _on_best_Linf(age: Array, length: Array, Linf: float) -> list[Message]:
    if Linf > NO_ASYMPTOTE * length.max():
        text = "The data do not determine an asymptote, so do not report Linf or K."
        return [Message("no_asymptote", text)]
    if len(np.unique(age)) < len(age):
        text = (
            "Linf must be above the largest fish here, so single fish make it too high. "
            "Give mean lengths, or use gl.fit."
        )
        return [Message("needs_means", text)]
    return []
