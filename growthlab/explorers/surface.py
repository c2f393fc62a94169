"""The RSS surface over Linf and K."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ..ages.curve_fit import fit
from ..ages.models import parameters
from ..checks import Array, Value
from ..curves import vbgf_l0
from ..plots.style import GREY, RED, dots, literal
from .base import Explorer, sticks
from .controls import slider
from .curve import score_text


class SurfaceExplorer(Explorer):
    """Move over a map of the residual sum of squares, and see the curve at each point.

    The sliders are ``Linf`` and ``K``. At each pair, the curve's start takes its best value.

    Parameters
    ----------
    age : array
        Each fish's age, in any unit of time.
    length : array
        Each fish's length, in any unit.
    weights : array, optional
        They multiply the squared residuals. For mean lengths, give the number of fish.
    xlabel, ylabel : str
        The labels of the axes. Put the units in them, as in "Age (years)".

    Examples
    --------
    >>> import growthlab as gl
    >>> croaker = gl.datasets.load("croaker_means")
    >>> explorer = gl.explorers.SurfaceExplorer(croaker.age_years, croaker.length_mm)
    >>> explorer.buttons["Fit"].click()
    >>> round(explorer.values["K"], 2)
    0.25
    """

    size = (7.6, 3.7)

    def __init__(
        self,
        age: ArrayLike,
        length: ArrayLike,
        weights: ArrayLike | None = None,
        xlabel: str = "Age",
        ylabel: str = "Length",
    ) -> None:
        self.best = fit(age, length, "vbgf_l0", weights)
        self.xlabel = literal(xlabel)
        self.ylabel = literal(ylabel)
        self.ages = np.unique(self.best.age)
        self.means, self.weights = self.best.observed.means()
        Linf = self.best.params["Linf"]
        K = self.best.params["K"]
        super().__init__(
            "Left: a map of RSS, darker where it is lower, with a cross at the lowest point and a "
            "dot at the sliders. Right: the curve for that dot, with residuals as grey strokes.",
            {
                "Linf": slider(parameters.LINF.label, 1.15 * Linf, 0.85 * Linf, 1.45 * Linf),
                "K": slider(parameters.K.label, 1.2 * K, 0.1 * K, 2.5 * K),
            },
            {"Fit": lambda: self.set(Linf=Linf, K=K)},
        )

    def _best_start(self, Linf: Value, K: Value) -> Array:
        decay = np.exp(-K * self.ages)
        to_go = ((Linf - self.means) * decay) @ self.weights / (decay**2 @ self.weights)
        return Linf - to_go[..., None]

    def draw(self, figure: Figure) -> list[Artist]:
        left, right = figure.subplots(1, 2, width_ratios=[5, 4])
        sizes = np.linspace(self.controls["Linf"].min, self.controls["Linf"].max, 120)
        rates = np.linspace(self.controls["K"].min, self.controls["K"].max, 120)
        K = rates[:, None]
        misfit = [
            (vbgf_l0(self.ages, Linf, K, self._best_start(Linf, K)) - self.means) ** 2
            @ self.weights
            for Linf in sizes
        ]
        floor = (self.best.predict(self.ages) - self.means) ** 2 @ self.weights
        times = 1 + (np.transpose(misfit) - floor) / self.best.rss
        levels = [1, 1.1, 1.5, 2, 5, 10, 30]
        shades = ["#08306b", "#2171b5", "#6baed6", "#9ecae1", "#c6dbef", "#e8f1fa", "#fafcfe"]
        filled = left.contourf(
            sizes, rates, np.maximum(times, 1), levels, colors=shades, extend="max"
        )
        figure.colorbar(filled, label="RSS, as a multiple of the lowest", format="{x:g}")
        left.plot(self.best.params["Linf"], self.best.params["K"], "+", color="white", ms=9)
        per = "year" if "(years)" in self.xlabel else "unit of age"
        left.set(xlabel=self.ylabel.replace("Length", "Linf"), ylabel=f"K (per {per})")
        dots(right, self.best.age, self.best.length)
        right.set(xlabel=self.xlabel, ylabel=self.ylabel, xlim=(0, 1.5 * self.ages[-1]))
        right.set_ylim(0, sizes[-1])
        (self.point,) = left.plot([], [], "o", color=RED, mec="white", ms=9)
        (self.curve,) = right.plot([], [], color=RED, lw=2)
        (self.residuals,) = right.plot([], [], color=GREY)
        return [self.point, self.residuals, self.curve]

    def update(self, values: dict[str, Any]) -> str:
        params = values | {"L0": float(self._best_start(values["Linf"], values["K"])[0])}
        t = np.linspace(0, 1.5 * self.ages[-1], 100)
        self.point.set_data([values["Linf"]], [values["K"]])
        self.curve.set_data(t, vbgf_l0(t, **params))
        self.residuals.set_data(*sticks(self.ages, self.means, vbgf_l0(self.ages, **params)))
        return score_text(self.best, params)
