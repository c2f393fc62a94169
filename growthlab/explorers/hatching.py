"""The hatching-length correction, for López Veiga's nine stocks."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from .. import datasets
from ..ages.hatching import hatching_correction
from ..curves import vbgf
from ..plots.style import BLUE, RED
from .base import Explorer
from .controls import menu, slider


class HatchingExplorer(Explorer):
    """Correct a published curve so that it starts from the length at hatching.

    The controls are ``stock``, one of López Veiga's nine; ``L0``, the hatching length in mm; and
    ``first`` and ``second``, the anchor ages in years. See ``gl.hatching_correction``.

    References
    ----------
    López Veiga, E. C. (1979). Fitting von Bertalanffy growth curves in short-lived fish species. A
    new approach. Investigación Pesquera 43(1): 179–186.

    Examples
    --------
    >>> import growthlab as gl
    >>> explorer = gl.explorers.HatchingExplorer()
    >>> explorer.set(L0=5)
    >>> explorer.values["stock"], explorer.values["L0"]
    ('Galician sprat', 5)
    """

    size = (7.6, 3.6)
    scene = ("stock",)

    def __init__(self) -> None:
        self.stocks = datasets.load("clupeoids").set_index("stock")[["Linf", "K", "t0"]]
        self.t = np.linspace(0, 8, 200)
        super().__init__(
            "The published curve (dashed) and the corrected one (solid). The corrected curve "
            "starts from the hatching length and meets the published one at the two anchor ages.",
            {
                "stock": menu("Stock", self.stocks.index, "Galician sprat"),
                "L0": slider("Hatching length (mm)", 4, 0, 60, 0.5),
                "first": slider("First anchor age", 3, 0.5, 8, 0.5),
                "second": slider("Second anchor age", 6, 0.5, 8, 0.5),
            },
        )

    def draw(self, figure: Figure) -> list[Artist]:
        ax = figure.subplots()
        stock = self.stocks.loc[self.values["stock"]]
        ax.plot(self.t, vbgf(self.t, **stock), "--", color=BLUE, label="published")
        (self.curve,) = ax.plot([], [], color=RED, lw=2, label="corrected")
        (self.points,) = ax.plot([], [], "o", color="black", clip_on=False, label="fixed points")
        ax.set(xlabel="Age (years)", ylabel="Length (mm)", xlim=(0, 8), ylim=(0, 1.1 * stock.Linf))
        ax.legend(loc="lower right")
        return [self.curve, self.points]

    def update(self, values: dict[str, Any]) -> str:
        stock = self.stocks.loc[values["stock"]]
        anchors = (values["first"], values["second"])
        new = hatching_correction(**stock, L0=values["L0"], anchors=anchors)
        self.curve.set_data(self.t, new.predict(self.t))
        self.points.set_data([0, *anchors], new.predict([0, *anchors]))
        Linf, K, t0 = new.params.values()
        return (
            f"Corrected: Linf = {Linf:.2f} mm, K = {K:.2f} per year, t0 = {t0:.2f}. "
            f"Length at age 1: {new.predict(1):.1f} mm (published curve: {vbgf(1, **stock):.1f})."
        )
