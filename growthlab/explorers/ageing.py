"""What errors in reading ages do to a growth curve."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from .. import simulate
from ..ages.curve_fit import fit
from ..curves import vbgf
from ..plots.style import BLUE, RED
from .base import Explorer
from .controls import slider

TRUTH = {"Linf": 60, "K": 0.25, "t0": -0.5}


class AgeingExplorer(Explorer):
    """See what errors in reading ages do to a growth curve.

    Simulated fish of known age are read with a random error, and with late rings that go unseen.
    The controls are ``cv`` and ``missed``, both in per cent.

    Examples
    --------
    >>> import growthlab as gl
    >>> explorer = gl.explorers.AgeingExplorer()
    >>> explorer.set(missed=50)
    >>> explorer.values
    {'cv': 0.0, 'missed': 50}
    """

    size = (7.6, 3.8)
    still = {"missed": 50}

    def __init__(self) -> None:
        fish = simulate.length_at_age(range(1, 13), TRUTH, each=30, seed=0)
        self.age = fish["age"].to_numpy()
        self.length = fish["length"].to_numpy()
        self.t = np.linspace(0, 20, 100)
        super().__init__(
            "Simulated fish at the ages that a reader gives them, with the true curve (dashed) and "
            "the one fitted to those ages (solid).",
            {
                "cv": slider("Random error (%)", 0, 0, 30, 1),
                "missed": slider("Late rings unseen (%)", 0, 0, 60, 1),
            },
        )

    def draw(self, figure: Figure) -> list[Artist]:
        ax = figure.subplots()
        (self.points,) = ax.plot([], [], ".", color=BLUE, alpha=0.4, label="fish")
        (truth,) = ax.plot(self.t, vbgf(self.t, **TRUTH), "--", color="black", label="truth")
        (self.curve,) = ax.plot([], [], color=RED, lw=2, label="fitted")
        ax.set(xlabel="Age as read (years)", ylabel="Length (cm)", title="Simulated fish")
        ax.set(xlim=(-0.3, 20), ylim=(0, 80))
        ax.legend(loc="lower right")
        return [self.points, self.curve, truth]

    def update(self, values: dict[str, Any]) -> str:
        read = simulate.misread(self.age, values["cv"] / 100, values["missed"] / 100, seed=1)
        result = fit(read, self.length)
        self.points.set_data(read, self.length)
        self.curve.set_data(self.t, result.predict(self.t))
        return (
            "Linf = {Linf:.1f} cm and K = {K:.3f} per year. ".format(**result.params)
            + "The truth is {Linf} and {K}. ".format(**TRUTH)
            + f"The oldest fish is read as {read.max():.0f} years, and is {self.age.max():.0f}."
        )
