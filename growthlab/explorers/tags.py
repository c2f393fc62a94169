"""Why Fabens' method goes wrong where fish differ."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from .. import simulate
from ..increments.fabens import fabens, increment
from ..plots.style import BLUE, RED
from .base import Explorer
from .controls import slider

LINF = 60
K = 0.25


class TagExplorer(Explorer):
    """See why Fabens' method goes wrong where fish differ.

    It simulates a tagging study, and draws Fabens' estimate beside the true growth of the average
    fish. The controls are ``cv``, the spread of Linf in per cent; ``error``, that of measuring in
    cm; and ``fish``, the number recaptured.

    Examples
    --------
    >>> import growthlab as gl
    >>> explorer = gl.explorers.TagExplorer()
    >>> explorer.set(cv=10)
    >>> explorer.text.endswith("The truth is 60 and 0.25.")
    True
    """

    size = (7.6, 3.8)
    still = {"cv": 10}

    def __init__(self) -> None:
        self.seed = 0
        self.lengths = np.array([10.0, 75])
        super().__init__(
            "Each simulated fish's growth in a year, against its length at release. The dashed "
            "line is the true average fish, and the solid line is Fabens' fit. A line meets zero "
            "at its Linf, and is steeper for a higher K.",
            {
                "cv": slider("Fish differ in Linf (%)", 0, 0, 20, 1),
                "error": slider("Measuring error (cm)", 0.5, 0, 3, 0.1),
                "fish": slider("Fish recaptured", 200, 30, 600, 10),
            },
            {"New study": self.new_study},
        )

    def new_study(self) -> None:
        """Draw other fish."""
        self.seed += 1
        self.refresh()

    def reset(self) -> None:
        self.seed = 0
        super().reset()

    def draw(self, figure: Figure) -> list[Artist]:
        ax = figure.subplots()
        true = increment(self.lengths, np.ones(1), LINF, K)
        ax.axhline(0, color="black", lw=0.6)
        (self.points,) = ax.plot([], [], ".", color=BLUE, alpha=0.5, label="fish")
        (truth,) = ax.plot(self.lengths, true, "--", color="black", label="true average fish")
        (self.line,) = ax.plot([], [], color=RED, lw=2, label="Fabens")
        ax.set(xlabel="Length at release (cm)", ylabel="Growth in a year (cm)")
        ax.set(xlim=self.lengths, ylim=(-3, 15), title="Simulated tags")
        ax.legend(loc="upper right")
        return [self.points, self.line, truth]

    def update(self, values: dict[str, Any]) -> str:
        design = {"Linf_cv": values["cv"] / 100, "error": values["error"]}
        tags = simulate.tags(LINF, K, **design, fish=round(values["fish"]), seed=self.seed)
        first, second, years = tags.to_numpy().T
        result = fabens(first, second, years)
        self.points.set_data(first, (second - first) * np.expm1(-K) / np.expm1(-K * years))
        self.line.set_data(self.lengths, result.predict(self.lengths, 1) - self.lengths)
        found = result.params["K"]
        low, high = result.intervals["K"]
        return (
            f"Fabens: Linf = {result.params['Linf']:.1f} cm, and K = {found:.3f} per year (95% "
            f"interval {low:.3f} to {high:.3f}). The truth is {LINF} and {K}."
        )
