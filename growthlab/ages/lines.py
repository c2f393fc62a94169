"""Three ways to read Linf and K from a straight line, given one length for each age."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, complete_rows, counted
from ..core.derived import final_size
from ..core.result import Result
from ..fitting.intervals import delta_method
from ..fitting.regression import Regression, regress
from ..messages import Message
from ..output.calls import recorded
from ..output.display import figure
from .assumptions import TRUE_AGES
from .slips import slipped_lengths

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FEWEST_AGES = 4  # give three increments, which is the least for a line with errors
LONG_INTERVAL = 0.75  # K times the interval, at which the mean length makes K 5% too low
UNEQUAL = 0.015  # of an interval; it leaves room for months written as 0.083, 0.167


class Points(NamedTuple):
    """What a line is drawn through, with the labels of the two axes.

    `diagonal` says that no growth lies along y = x, and not along y = 0.
    """

    x: Array
    y: Array
    labels: tuple[str, str]
    diagonal: bool = False


class LineFit(Result):
    """Estimates that are read from a straight line. Its table is that of the line.

    Attributes
    ----------
    method : str
        The name of the plot.
    regression : Regression
        The line.
    x, y : array
        Its points.
    """

    digits = 7
    units = {"Linf": "length", "K": "rate", "t0": "time"}

    def __init__(
        self,
        method: str,
        params: Mapping[str, float],
        covariance: Array | None,
        regression: Regression,
        points: Points,
        warnings: Iterable[str],
    ) -> None:
        super().__init__(
            params, covariance=covariance, dof=regression.dof, n=regression.n, warnings=warnings
        )
        self.method = method
        self.regression = regression
        self.x, self.y, self.labels, self._diagonal = points

    def finding(self) -> list[str]:
        sentences = final_size(self, reached=np.inf)
        if "K" in self.params:
            sentences.append(f"K, the rate at which they near that size, is {self.stated('K')}.")
        return sentences or super().finding()

    def title(self) -> str:
        found = [
            f"{name} = {figure(value)} {self.unit_of(name)}".strip()
            for name, value in self.params.items()
        ]
        return f"{self.method} plot: {', '.join(found)}"

    def assumption(self) -> str:
        return TRUE_AGES

    def table(self) -> pd.DataFrame:
        return self.regression.table()

    def remarks(self) -> list[str]:
        return self.regression.remarks()

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw the points and the line, carried on to Linf.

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
        from ..plots.fits import Fitted
        from ..plots.lines import plot_line

        intercept, slope = self.regression.vector
        Linf = self.params["Linf"]
        ends = np.array([self.x.min(), max(Linf, self.x.max())])
        fitted = Fitted(f"{self.method} plot", (self.x, self.y), (ends, intercept + slope * ends))
        crossing = Linf, intercept + slope * Linf
        guide = "no growth" if "K" in self.params else None
        unit = unit or self.measured_in.size
        return plot_line(ax, fitted, crossing, self.labels, unit, self._diagonal, guide)


@recorded("gulland_holt_ages")
def gulland_holt(age: ArrayLike, length: ArrayLike) -> LineFit:
    """The Gulland-Holt plot: regress growth rate on mean length.

    The slope is -K, and the line reaches zero at Linf. The intervals between ages may differ,
    but should be short. For tags or ponds, use ``gl.ponds.gulland_holt``.

    Parameters
    ----------
    age : array
        Four or more different ages, in any unit of time. K is then per that unit.
    length : array
        The mean length at each, in any unit. Linf is then in that unit.

    Returns
    -------
    LineFit
        Linf and K, with the line in ``regression``. The errors are rough, because neighbouring
        points share a length.

    References
    ----------
    Gulland, J. A. and Holt, S. J. (1959). Estimation of growth parameters for data at unequal
    time intervals. Journal du Conseil 25: 47–49.

    Examples
    --------
    >>> import growthlab as gl
    >>> round(gl.gulland_holt([1, 2, 3, 4, 5], [20, 30, 35, 37.5, 38.75]).params["Linf"], 1)
    40.0
    """
    age, length, warnings = series(age, length)
    mean_length = (length[:-1] + length[1:]) / 2
    rate = np.diff(length) / np.diff(age)
    line = regress(rate, {"slope": mean_length})
    require_slowing(line.coefficients["slope"])

    def estimates(coefficients: Array) -> tuple[float, float]:
        intercept, slope = coefficients
        return -intercept / slope, -slope

    Linf, K = estimates(line.vector)
    covariance = delta_method(estimates, line.vector, line.covariance)
    warnings += long_intervals(K, np.diff(age))
    points = Points(mean_length, rate, ("Mean length", "Growth per unit of age"))
    return LineFit("Gulland-Holt", {"Linf": Linf, "K": K}, covariance, line, points, warnings)


@recorded("ford_walford")
def ford_walford(age: ArrayLike, length: ArrayLike) -> LineFit:
    """The Ford-Walford plot: regress each length on the one before.

    The slope is exp(-K × interval), and the line meets the diagonal at Linf.

    Parameters
    ----------
    age : array
        Four or more ages at equal intervals, in any unit of time. K is then per that unit.
    length : array
        The mean length at each, in any unit. Linf is then in that unit.

    Returns
    -------
    LineFit
        Linf and K, with the line in ``regression``. The errors are rough, because neighbouring
        points share a length.

    References
    ----------
    Sathianandan, T. V. (2014). Estimation of growth parameters. In Training Manual on Fish Stock
    Assessment and Management. CMFRI.

    Examples
    --------
    >>> import growthlab as gl
    >>> line = gl.ford_walford([1, 2, 3, 4, 5], [20, 30, 35, 37.5, 38.75])
    >>> round(line.params["Linf"], 1), round(line.params["K"], 3)
    (40.0, 0.693)
    """
    age, length, warnings = series(age, length)
    points = Points(length[:-1], length[1:], ("Length", "Next length"), diagonal=True)
    return _at_equal_intervals("Ford-Walford", age, points, warnings)


@recorded("chapman")
def chapman(age: ArrayLike, length: ArrayLike) -> LineFit:
    """Chapman's plot: regress each increment on the length before it.

    The slope is exp(-K × interval) - 1, and the line reaches zero at Linf.

    Parameters
    ----------
    age : array
        Four or more ages at equal intervals, in any unit of time. K is then per that unit.
    length : array
        The mean length at each, in any unit. Linf is then in that unit.

    Returns
    -------
    LineFit
        Linf and K, with the line in ``regression``. The errors are rough, because neighbouring
        points share a length.

    References
    ----------
    Sathianandan, T. V. (2014). Estimation of growth parameters. In Training Manual on Fish Stock
    Assessment and Management. CMFRI.

    Examples
    --------
    >>> import growthlab as gl
    >>> line = gl.chapman([1, 2, 3, 4, 5], [20, 30, 35, 37.5, 38.75])
    >>> round(line.params["Linf"], 1), round(line.params["K"], 3)
    (40.0, 0.693)
    """
    age, length, warnings = series(age, length)
    points = Points(length[:-1], np.diff(length), ("Length", "Increment"))
    return _at_equal_intervals("Chapman", age, points, warnings)


def _at_equal_intervals(
    method: str, age: Array, points: Points, warnings: list[Message]
) -> LineFit:
    intervals = np.diff(age)
    if np.ptp(intervals) > UNEQUAL * intervals.mean():
        refusal = (
            f"The {method} plot needs equal intervals between ages, and these run from "
            f"{intervals.min():g} to {intervals.max():g}. Use gulland_holt or fit, which do not."
        )
        raise DataError(" ".join([refusal, *warnings]))
    line = regress(points.y, {"slope": points.x})
    # An increment is the next length less this one, so Chapman's slope is Walford's less 1.
    walford = line.vector if points.diagonal else line.vector + [0, 1]
    require_slowing(walford[1] - 1)
    if walford[1] <= 0:
        raise DataError("Each length says nothing about the next, so K cannot be estimated.")
    estimates = partial(_from_walford_line, interval=intervals.mean())
    Linf, K = estimates(walford)
    covariance = delta_method(estimates, walford, line.covariance)
    return LineFit(method, {"Linf": Linf, "K": K}, covariance, line, points, warnings)


def _from_walford_line(coefficients: Array, interval: float) -> tuple[float, float]:
    intercept, slope = coefficients
    return intercept / (1 - slope), -np.log(slope) / interval


def require_slowing(slope: float) -> None:
    """Refuse a line on which growth does not fall as length rises."""
    if slope > -1e-12:
        raise DataError(
            "Growth does not slow with length in these data, so the line never reaches Linf. "
            "Add larger fish, or use a forced Gulland-Holt plot with a known Linf."
        )


def long_intervals(K: float, intervals: Array) -> list[Message]:
    """A warning where the mean length is a poor stand-in for the whole interval."""
    if K * np.median(intervals) < LONG_INTERVAL:
        return []
    text = "The intervals are long for growth this fast, so K is too low by 5% or more."
    return [Message("long_intervals", text)]


def series(age: ArrayLike, length: ArrayLike) -> tuple[Array, Array, list[Message]]:
    """One length for each age, in order of age, and warnings on what was left out or kept."""
    age = column(age, "age")
    length = column(length, "length")
    keep, warnings = complete_rows(age=age, length=length)
    order = np.argsort(age[keep])
    age = age[keep][order]
    length = length[keep][order]
    repeated = age[1:][np.diff(age) == 0]
    if repeated.size:
        raise DataError(
            f"Age {repeated[0]:g} appears more than once. "
            "Give one mean length for each age, or use fit on the individual fish."
        )
    if len(age) < FEWEST_AGES:
        raise DataError(
            f"Too few ages: a line with its errors needs {FEWEST_AGES}, and there are {len(age)}."
        )
    warnings += slipped_lengths(age, length)
    shrunk = int((np.diff(length) < 0).sum())
    if shrunk:
        text = f"Kept {counted(shrunk, 'negative increment')}."
        warnings.append(Message("negative_increments", text))
    return age, length, warnings
