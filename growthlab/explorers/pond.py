"""Managing a tilapia pond with a fitted regression."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from ..biology import length_to_weight, weight_to_length
from ..curves import vbgf_l0
from ..increments.ponds import PondFit, days_to_reach, gulland_holt
from ..increments.records import Increments
from ..plots.style import BLUE, GREY, RED
from ..simulate import TILAPIA_A, TILAPIA_LINF
from ..values.units import length_factor
from .base import Explorer
from .controls import slider

FINGERLING = 2.5  # cm
MARKET = 60  # grams
CONDITIONS = ["root_density", "oxygen", "area", "manure"]


class PondExplorer(Explorer):
    """Manage a tilapia pond, and see how soon its fish reach market size.

    Growth comes from the forced extended plot of ``gl.ponds.gulland_holt``. The sliders are
    ``density``, ``manure``, ``oxygen``, ``area`` and the assumed ``Linf``.

    Parameters
    ----------
    data : Increments
        Records like those of ``gl.simulate.ponds``, with the covariates root_density (the square
        root of kg/m³), oxygen (mg/L), area (m²) and manure (kg/ha/day). Lengths are taken to be
        in cm, unless the data give another unit.
    title : str
        The title of the picture.

    Examples
    --------
    >>> import growthlab as gl
    >>> explorer = gl.explorers.PondExplorer(gl.simulate.ponds())
    >>> explorer.set(manure=120)
    >>> "The fish reach 60 g after" in explorer.text
    True
    """

    size = (7.6, 3.6)
    still = {"manure": 120}

    def __init__(self, data: Increments, title: str = "Simulated ponds") -> None:
        self.data = data
        self.title = title
        self.days = np.linspace(0, 180, 121)
        self._per_cm = length_factor("cm", data.measured_in.length)
        self._fit = gulland_holt(data, CONDITIONS, TILAPIA_LINF * self._per_cm)
        self.usual = self._in_cm(self._fit.params)
        means = self._fit.means
        super().__init__(
            f"{title}: the weight of a {FINGERLING} cm fingerling over time, in the average pond "
            f"(dashed) and in yours (solid). Market size is {MARKET} g.",
            {
                "density": slider("Density (kg/m³)", means["root_density"] ** 2, 0, 0.4, 0.005),
                "manure": slider("Manure (kg/ha/day)", means["manure"], 0, 150, 1),
                "oxygen": slider("Dawn oxygen (mg/L)", means["oxygen"], 0, 8, 0.1),
                "area": slider("Pond area (m²)", means["area"], 400, 1000, 10),
                "Linf": slider("Assumed Linf (cm)", TILAPIA_LINF, 25, 62, 0.1),
            },
        )

    def _fitted(self, Linf: float) -> PondFit:
        """The regression with this Linf in cm. It is in the unit of the data."""
        Linf *= self._per_cm
        if self._fit.Linf != Linf:
            self._fit = gulland_holt(self.data, CONDITIONS, Linf)
        return self._fit

    def _in_cm(self, params: dict[str, float]) -> dict[str, float]:
        return {"Linf": params["Linf"] / self._per_cm, "K": params["K"]}

    def _grams(self, params: dict[str, float]) -> Any:
        return length_to_weight(vbgf_l0(self.days / 365, **params, L0=FINGERLING), TILAPIA_A)

    def draw(self, figure: Figure) -> list[Artist]:
        ax = figure.subplots()
        ax.axhline(MARKET, color=GREY, lw=1, label="market size")
        ax.plot(self.days, self._grams(self.usual), "--", color=BLUE, label="average pond")
        (self.curve,) = ax.plot([], [], color=RED, lw=2, label="your pond")
        (self.harvest,) = ax.plot([], [], "o", color="black")
        ax.set(xlabel="Days since stocking", ylabel="Weight (g)", title=self.title)
        ax.set(xlim=(0, self.days[-1]), ylim=(0, 250))
        ax.legend(loc="upper left")
        return [self.curve, self.harvest]

    def update(self, values: dict[str, Any]) -> str:
        fit = self._fitted(values.pop("Linf"))
        params = self._in_cm(fit.scenario(root_density=values.pop("density") ** 0.5, **values))
        days = days_to_reach(float(weight_to_length(MARKET, TILAPIA_A)), FINGERLING, **params)
        self.curve.set_data(self.days, self._grams(params))
        self.harvest.set_data([days], [MARKET])
        return f"K = {params['K']:.2f} per year. The fish reach {MARKET} g after {days:.0f} days."
