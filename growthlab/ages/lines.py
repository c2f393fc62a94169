"""Three ways to read Linf and K from a straight line, given one length for each age."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, complete_rows, counted
from ..fitting.regression import Regression, regress
from ..output.display import Shown, figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(repr=False, eq=False)
class LineFit(Shown):
    """`params` holds Linf and K, `regression` the line, and `x` and `y` its points."""

    method: str
    params: dict[str, float]
    regression: Regression
    x: Array
    y: Array
    labels: tuple[str, str]
    warnings: list[str]
    digits = 7

    def title(self) -> str:
        found = ", ".join(f"{name} = {figure(value)}" for name, value in self.params.items())
        return f"{self.method} plot: {found}"

    def table(self) -> pd.DataFrame:
        return self.regression.table()

    def remarks(self) -> list[str]:
        return self.regression.remarks()

    def plot(self, ax: "Axes | None" = None, unit: str = "") -> "Axes":
        """The points and the line, carried on to Linf. `unit` is the unit of length."""
        from ..plots.fits import Fitted
        from ..plots.lines import plot_line

        (a, b), Linf = self.regression.coefficients.values(), self.params["Linf"]
        ends = np.array([self.x.min(), max(Linf, self.x.max())])
        fitted = Fitted(f"{self.method} plot", (self.x, self.y), (ends, a + b * ends))
        diagonal, guide = self.method == "Ford-Walford", "no growth" if "K" in self.params else None
        return plot_line(ax, fitted, (Linf, a + b * Linf), self.labels, unit, diagonal, guide)


def gulland_holt(age: ArrayLike, length: ArrayLike) -> LineFit:
    """Regress growth rate on mean length. The intervals may differ, but should be short."""
    t, L, notes = series(age, length)
    x, y = (L[:-1] + L[1:]) / 2, np.diff(L) / np.diff(t)
    line = regress(y, {"slope": x})
    a, b = line.coefficients.values()
    require_slowing(b)
    notes += long_intervals(-b, np.diff(t))
    labels = "Mean length", "Growth per unit of age"
    return LineFit("Gulland-Holt", {"Linf": -a / b, "K": -b}, line, x, y, labels, notes)


def ford_walford(age: ArrayLike, length: ArrayLike) -> LineFit:
    """Regress each length on the one before. The intervals must be equal."""
    return _equal_steps("Ford-Walford", age, length, 0, "Next length")


def chapman(age: ArrayLike, length: ArrayLike) -> LineFit:
    """Regress each increment on the length before it. The intervals must be equal."""
    return _equal_steps("Chapman", age, length, 1, "Increment")


def require_slowing(slope: float) -> None:
    """Refuse a line on which growth does not fall as length rises."""
    if slope > -1e-12:
        raise DataError(
            "Growth does not slow with length in these data, so the line never reaches Linf. "
            "Add larger fish, or use a forced Gulland-Holt plot with a known Linf."
        )


def long_intervals(K: float, intervals: Array) -> list[str]:
    """A warning where the mean length is a poor stand-in for the whole interval."""
    if K * np.median(intervals) < 0.75:
        return []
    return ["The intervals are long for growth this fast, so K is too low by 5% or more."]


def _equal_steps(method: str, age: ArrayLike, length: ArrayLike, less: int, label: str) -> LineFit:
    """Regress (next length - `less` x length) on length."""
    t, L, notes = series(age, length)
    steps = np.diff(t)
    if np.ptp(steps) > 0.015 * steps.mean():  # leaves room for months written as 0.083, 0.167
        raise DataError(
            f"The {method} plot needs equal intervals between ages, and these run from "
            f"{steps.min():g} to {steps.max():g}. Use gulland_holt or fit, which do not. "
            f"{' '.join(notes)}".strip()
        )
    x, y = L[:-1], L[1:] - less * L[:-1]
    line = regress(y, {"slope": x})
    a, slope = line.coefficients.values()
    b = slope + less
    require_slowing(b - 1)
    if b <= 0:
        raise DataError("Each length says nothing about the next, so K cannot be estimated.")
    params = {"Linf": a / (1 - b), "K": float(-np.log(b) / steps.mean())}
    return LineFit(method, params, line, x, y, ("Length", label), notes)


def series(age: ArrayLike, length: ArrayLike) -> tuple[Array, Array, list[str]]:
    """One length for each age, in order of age, and notes on what was left out or kept."""
    t, L = column(age, "age"), column(length, "length")
    keep, notes = complete_rows(age=t, length=L)
    order = np.argsort(t[keep])
    t, L = t[keep][order], L[keep][order]
    if (repeated := t[1:][np.diff(t) == 0]).size:
        raise DataError(
            f"Age {repeated[0]:g} appears more than once. "
            "Give one mean length for each age, or use fit on the individual fish."
        )
    if len(t) < 4:
        raise DataError(f"Too few ages: a line with its errors needs 4, and there are {len(t)}.")
    if shrunk := int((np.diff(L) < 0).sum()):
        notes.append(f"Kept {counted(shrunk, 'negative increment')}.")
    return t, L, notes
