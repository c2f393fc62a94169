"""Seasonal growth on a calendar, with the rate of growth beneath."""

from __future__ import annotations

import calendar
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ..ages.curve_fit import fit
from ..checks import known, whole
from ..curves import winter_point
from ..plots.style import GREY, RED, SKY, dots, with_unit
from .base import Explorer, sticks
from .curve import parameter_sliders, score_text


class SeasonExplorer(Explorer):
    """Fit a seasonal curve by eye, on a calendar.

    The rate of growth is drawn beneath the curve, and bands mark when the fish does not grow.

    Parameters
    ----------
    age : array
        Each fish's age, in years with their fractions.
    length : array
        Each fish's length, in any unit.
    model : {"ngt", "step", "somers"}
        The curve. See ``gl.curves``.
    birth_month : int
        The month, from 1 to 12, in which the age is 0.
    unit : str
        The unit of the lengths, such as "mm", for the axes.

    Examples
    --------
    >>> import growthlab as gl
    >>> age, length = gl.datasets.load("atlantic_salmon").to_numpy().T
    >>> explorer = gl.explorers.SeasonExplorer(age, length, birth_month=4, unit="mm")
    >>> explorer.set(NGT=0.25)
    >>> "pauses for 3.0 months" in explorer.text
    True
    """

    size = (7.6, 4.4)

    def __init__(
        self,
        age: ArrayLike,
        length: ArrayLike,
        model: str = "ngt",
        birth_month: int = 1,
        unit: str = "",
    ) -> None:
        known(model, ["ngt", "step", "somers"], "seasonal model")
        known(whole(birth_month, "birth_month"), range(1, 13), "month")
        self.best = fit(age, length, model)
        self.model = self.best.definition
        self.birth_month = int(birth_month)
        self.unit = unit
        self.t = np.linspace(0, self.best.age.max() + 0.1, 400)
        super().__init__(
            "Above: lengths, a seasonal curve and its residuals (grey strokes). Below: the curve's "
            "rate of growth. Blue bands mark the times of year when the fish does not grow.",
            parameter_sliders(self.best, {"NGT": 0.1} if "NGT" in self.best.params else {"C": 0.5}),
            {"Fit": lambda: self.set(**self.best.params)},
        )

    def _month(self, age: float) -> str:
        return calendar.month_abbr[(self.birth_month - 1 + int(12 * age + 1e-9)) % 12 + 1]

    def draw(self, figure: Figure) -> list[Artist]:
        top, bottom = figure.subplots(2, sharex=True, height_ratios=[2, 1])
        dots(top, self.best.age, self.best.length)
        top.set(xlim=(0, self.t[-1]), ylim=(0, 1.2 * self.best.length.max()))
        top.set_ylabel(with_unit("Length", self.unit))
        ticks = np.arange(0, self.t[-1], 0.25 * np.ceil(self.t[-1] / 4))
        top.secondary_xaxis("top").set_xticks(ticks, [self._month(age) for age in ticks])
        fastest = np.gradient(self.best.predict(self.t), self.t)[
            self.t >= self.best.age.min()
        ].max()
        bottom.axhline(0, color=GREY, lw=1)
        bottom.set(xlabel="Age (years)", ylim=(-0.4 * fastest, 2.2 * fastest))
        bottom.set_ylabel(with_unit("Growth", f"{self.unit}/year"))
        self.bands = [
            PolyCollection([], color=SKY, alpha=0.25, lw=0, transform=ax.get_xaxis_transform())
            for ax in (top, bottom)
        ]
        for ax, band in zip((top, bottom), self.bands, strict=True):
            ax.add_collection(band, autolim=False)
        (self.curve,) = top.plot([], [], color=RED, lw=2)
        (self.residuals,) = top.plot([], [], color=GREY, lw=1)
        (self.rate,) = bottom.plot([], [], color=RED)
        return [*self.bands, self.residuals, self.curve, self.rate]

    def update(self, values: dict[str, Any]) -> str:
        length = self.model.curve(self.t, **values)
        age = self.best.age
        self.curve.set_data(self.t, length)
        self.rate.set_data(self.t, np.where(length >= 0, np.gradient(length, self.t), np.nan))
        self.residuals.set_data(*sticks(age, self.best.length, self.model.curve(age, **values)))
        # Somers' curve has no pause, but shrinks while 1 + C cos(...) is below zero.
        pause = values["NGT"] if "NGT" in values else np.arccos(1 / max(values["C"], 1)) / np.pi
        begins = winter_point(values["ts"]) - pause / 2
        starts = begins + np.arange(-1, self.t[-1] + 1)
        for band in self.bands:
            band.set_verts([[(a, 0), (a + pause, 0), (a + pause, 1), (a, 1)] for a in starts])
        when = f"{self._month(begins % 1)} to {self._month((begins + pause) % 1)}"
        verb = "pauses" if "NGT" in values else "shrinks"
        season = f" The fish {verb} for {12 * pause:.1f} months, from {when}." if pause else ""
        return score_text(self.best, values) + season
