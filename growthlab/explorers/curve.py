"""Fitting any growth curve by eye."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import compress
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ..ages.curve_fit import Fit, fit
from ..ages.models import ModelLike
from ..fitting.parameter import Parameter
from ..fitting.settings import parameter_values
from ..output.display import figure as rounded
from ..plots.style import BLUE, GREY, MOST_POINTS, RED, dots, literal
from .base import Explorer
from .controls import slider


def _slider_range(
    parameter: Parameter, value: float, scale: float, largest: float, span: float
) -> tuple[float, float, float]:
    """Its lowest and highest value, and a first one that leaves the learner work to do."""
    if parameter.asymptote:
        high = min(max(2 * largest, 1.5 * value), 6 * largest)
        return min(largest, value) / 2, high, min(1.2 * value, 0.9 * high)
    if parameter.unit == "length":
        if parameter.positive:
            return 0.5 * value, max(1.4 * value, largest / 10), 0.9 * value
        return min(0, 2 * value), largest, value / 2
    if parameter.unit == "unknown" or (parameter.unit == "rate" and not parameter.positive):
        reach = max(abs(value), scale / 4)
        lowest = value / 50 if value >= reach else value - reach
        return lowest, value + reach, value + reach / 5
    if parameter.unit == "rate":
        high = max(3 * value, 0.5 / span)
        return high / 100, high, max(0.6 * value, high / 10)
    if parameter.unit == "time":
        reach = max(span / 2, 0 if parameter.interior else abs(value))
        return value - reach, value + reach, value + reach / 5
    if parameter.usual:
        low = min(parameter.usual[0], value)
        high = max(parameter.usual[1], value)
        return low, high, low if low == 0 and not parameter.periodic else (low + high) / 2
    return value / 2, 2 * value, value  # far from the fit, there may be no curve to see


def parameter_sliders(best: Fit, start: Mapping[str, float] | None = None) -> dict[str, Any]:
    """A slider for each free parameter."""
    largest = best.length.max()
    span = np.ptp(best.age) or 1.0
    problem = best.problem
    start = parameter_values(start, problem.parameters, "start")
    sliders = {}
    described = zip(problem.parameters, best.vector, problem.scale, strict=True)
    for parameter, value, scale in compress(described, problem.free):
        low, high, first = _slider_range(parameter, float(value), float(scale), largest, span)
        first = start.get(parameter.name, first)
        sliders[parameter.name] = slider(parameter.label, first, min(low, first), max(high, first))
    return sliders


def score_text(best: Fit, params: Mapping[str, float]) -> str:
    """The RSS of these parameters, beside the lowest possible."""
    vector = np.array([params[name] for name in best.problem.names])
    residuals = best.observed.y - best.problem.predict(vector)[best.observed.cell]
    rss = float(best.observed.w @ residuals**2)
    if not np.isfinite(rss):
        return "With these values, the curve has no length at some ages."
    without = " with no shrinking" if best.settings.get("monotone") else ""
    return f"RSS = {rounded(rss)}. The lowest possible{without} is {rounded(best.rss)}."


class CurveExplorer(Explorer):
    """Fit a growth curve by eye.

    Each free parameter has a slider. The picture shows the curve and its residuals, and the readout
    gives their sum of squares (RSS). The Fit button jumps to the answer of ``gl.fit``.

    Parameters
    ----------
    age : array
        Each fish's age, in any unit of time.
    length : array
        Each fish's length, in any unit.
    model : str or function
        A name from ``gl.MODELS``, or your own function. Seasonal and biphasic curves need years.
    start : dict, optional
        The sliders' first values, in the units of the data. The fit searches from there too.
    xlabel, ylabel : str
        The labels of the axes. Put the units in them, as in "Age (years)".
    **options
        Others of ``gl.fit``, such as ``fixed``.

    Attributes
    ----------
    best : Fit
        The least-squares fit.

    Examples
    --------
    >>> import growthlab as gl
    >>> croaker = gl.datasets.load("croaker_means")
    >>> explorer = gl.explorers.CurveExplorer(croaker.age_years, croaker.length_mm)
    >>> explorer.fit()
    >>> round(explorer.values["Linf"])
    366
    """

    def __init__(
        self,
        age: ArrayLike,
        length: ArrayLike,
        model: ModelLike = "vbgf",
        *,
        start: Mapping[str, float] | None = None,
        xlabel: str = "Age",
        ylabel: str = "Length",
        **options: Any,
    ) -> None:
        self.best = fit(age, length, model, start=start, **options)
        self.model = self.best.definition
        self.xlabel = literal(xlabel)
        self.ylabel = literal(ylabel)
        self.t = np.linspace(0, 1.1 * self.best.age.max(), 300)
        every = len(self.best.age) // (MOST_POINTS // 10) + 1
        self.age = self.best.age[::every]
        self.length = self.best.length[::every]
        super().__init__(
            f"{self.best.title()} through the data. Below it are the residuals: "
            "how far each point lies above or below the curve.",
            parameter_sliders(self.best, start),
            {"Fit": self.fit},
        )

    def fit(self) -> None:
        """Move the sliders to the least-squares values."""
        self.set(**{name: self.best.params[name] for name in self.controls})

    def draw(self, figure: Figure) -> list[Artist]:
        top, bottom = figure.subplots(2, sharex=True, height_ratios=[5, 2])
        largest = self.length.max()
        dots(top, self.age, self.length)
        top.set(ylabel=self.ylabel, xlim=(0, self.t[-1]), ylim=(0, 1.25 * largest))
        top.minorticks_on()
        top.grid(which="both", axis="y", alpha=0.2)
        self.reach = max(
            0.2 * largest, 1.2 * np.abs(self.length - self.best.predict(self.age)).max()
        )
        bottom.axhline(0, color=GREY, lw=1)
        bottom.set(
            xlabel=self.xlabel, ylabel="Residual", ylim=(-1.1 * self.reach, 1.1 * self.reach)
        )
        (self.curve,) = top.plot([], [], color=RED, lw=2)
        (self.residuals,) = bottom.plot([], [], "o", color=BLUE, ms=4, mew=0)
        (self.beyond,) = bottom.plot([], [], "x", color=RED, ms=5)
        self.asymptote = top.axhline(np.nan, color=GREY, linestyle="--", lw=1)
        return [self.curve, self.asymptote, self.residuals, self.beyond]

    def update(self, values: dict[str, Any]) -> str:
        params = self.best.params | values
        self.curve.set_data(self.t, self.model.curve(self.t, **params))
        self.asymptote.set_ydata([params.get("Linf", np.nan)] * 2)
        residuals = self.length - self.model.curve(self.age, **params)
        inside = np.abs(residuals) <= self.reach
        self.residuals.set_data(self.age[inside], residuals[inside])
        self.beyond.set_data(self.age[~inside], np.sign(residuals[~inside]) * self.reach)
        text = score_text(self.best, params)
        if not inside.all():
            text += " A cross is a residual off the scale."
        return text
