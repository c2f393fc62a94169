"""One growth curve, seen as a straight line in three ways."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ..ages.lines import chapman, ford_walford, gulland_holt, series
from ..ages.models import parameters
from ..curves import vbgf_l0
from ..output.display import figure as rounded
from ..plots.style import GREY, RED, dots, literal, with_unit
from .base import Explorer, sticks
from .controls import menu, slider


class LineExplorer(Explorer):
    """See one growth curve as a straight line, in three ways.

    The sliders ``Linf`` and ``K`` move the curve and its line together. The menu ``method`` chooses
    the plot of ``gl.gulland_holt``, ``gl.ford_walford`` or ``gl.chapman``.

    Parameters
    ----------
    age : array
        Evenly spaced ages, in any unit of time.
    length : array
        The length at each, in any unit.
    unit : str
        That unit, such as "cm", for the axes.
    xlabel : str
        The label of the axis of age, such as "Age (years)".

    Examples
    --------
    >>> import growthlab as gl
    >>> cohort = gl.datasets.load("manual_cohort")
    >>> explorer = gl.explorers.LineExplorer(cohort.age_years, cohort.length_cm, unit="cm")
    >>> explorer.set(method="Ford-Walford", K=0.2)
    >>> list(explorer.controls)
    ['Linf', 'K', 'method']
    """

    size = (7.6, 3.5)
    scene = ("method",)

    def __init__(
        self, age: ArrayLike, length: ArrayLike, unit: str = "", xlabel: str = "Age"
    ) -> None:
        fits = [method(age, length) for method in (gulland_holt, ford_walford, chapman)]
        self.fits = {fit.method: fit for fit in fits}
        self.unit = unit
        self.xlabel = literal(xlabel)
        self.age, self.length, _ = series(age, length)
        Linf, K = fits[0].params.values()
        super().__init__(
            "Left: lengths at age, with a growth curve from the first point. Right: the same "
            "lengths and curve as a straight line. Grey strokes are the line's residuals.",
            {
                "Linf": slider(parameters.LINF.label, 1.2 * Linf, 0.7 * Linf, 1.4 * Linf),
                "K": slider(parameters.K.label, 0.5 * K, 0.1 * K, 2.5 * K),
                "method": menu("Method", self.fits),
            },
            {"Fit": lambda: self.set(**self.fits[self.values["method"]].params)},
        )

    def draw(self, figure: Figure) -> list[Artist]:
        fit = self.fits[self.values["method"]]
        top = self.controls["Linf"].max
        left, right = figure.subplots(1, 2)
        dots(left, self.age, self.length)
        left.set(xlabel=self.xlabel, ylabel=with_unit("Length", self.unit), ylim=(0, top))
        walford = fit.method == "Ford-Walford"
        right.axline((0, 0), slope=int(walford), color=GREY, lw=1, label="no growth")
        dots(right, fit.x, fit.y)
        right.set(xlim=(0, top), ylim=(0, top) if walford else np.array([-0.3, 2]) * fit.y.max())
        right.set(xlabel=with_unit(fit.labels[0], self.unit))
        right.set(ylabel=with_unit(fit.labels[1], self.unit))
        right.legend(loc="upper left" if walford else "upper right")
        (self.curve,) = left.plot([], [], color=RED, lw=2)
        (self.line,) = right.plot([], [], color=RED, lw=2)
        (self.residuals,) = right.plot([], [], color=GREY)
        return [self.curve, self.residuals, self.line]

    def update(self, values: dict[str, Any]) -> str:
        fit = self.fits[values["method"]]
        Linf = values["Linf"]
        K = values["K"]
        t = np.linspace(self.age[0], self.age[-1], 100)
        self.curve.set_data(t, vbgf_l0(t - t[0], Linf, K, self.length[0]))
        closed = 1 - np.exp(-K * np.diff(self.age).mean())
        a = Linf * (K if fit.method == "Gulland-Holt" else closed)
        b = (fit.method == "Ford-Walford") - a / Linf
        ends = np.array([0, self.controls["Linf"].max])
        self.line.set_data(ends, a + b * ends)
        self.residuals.set_data(*sticks(fit.x, fit.y, a + b * fit.x))
        rss = float(((fit.y - a - b * fit.x) ** 2).sum())
        return (
            f"Intercept a = {a:.2f}, slope b = {b:.3f}. RSS = {rounded(rss, 3)}. "
            f"The lowest possible is {rounded(fit.regression.rss, 3)}."
        )
