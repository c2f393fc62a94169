"""Moving every cohort of every date with one growth curve."""

from typing import Any

from matplotlib.artist import Artist
from matplotlib.figure import Figure

from ..lfq import Sample, fit
from ..lfq.cohort_curves import cohort_curves
from ..lfq.parameters import PARAMETERS
from ..plots.frequencies import outlines
from ..plots.style import RED
from .base import Explorer
from .controls import slider


class LikelihoodExplorer(Explorer):
    """Sliders for the curve of `gl.lfq.fit`, with the histograms it expects and their deviance.

    The cohorts' spreads and numbers stay as fitted. Other options go to `gl.lfq.fit`.
    """

    size = (7.6, 4.4)

    def __init__(self, sample: Sample, title: str = "", **options: Any) -> None:
        self.best, self.title = fit(sample, **options), title
        Linf, K, t_anchor, *_ = self.best.params.values()
        ranges = {
            "Linf": (1.1 * Linf, 0.7 * Linf, 1.4 * Linf),
            "K": (0.55 * K, 0.2 * K, 2 * K),
            "t_anchor": ((t_anchor + 0.3) % 1, 0, 1),
        }
        super().__init__(
            "The lengths caught on each date (blue bars), the lengths that the curve expects "
            "(orange lines), and the mean length of each cohort (black lines).",
            {name: slider(PARAMETERS[name].label, *each) for name, each in ranges.items()},
            {"Fit": lambda: self.set(**{name: self.best.params[name] for name in ranges})},
        )

    def draw(self, figure: Figure) -> list[Artist]:
        ax = self.best.sample.plot(figure.subplots())
        ax.set_title(self.title, parse_math=False)
        self.span = ax.get_xlim()
        (self.curves,) = ax.plot([], [], color="black", lw=0.9)
        (self.expected,) = ax.plot([], [], color=RED, lw=1.4)
        return [self.curves, self.expected]

    def update(self, values: dict[str, Any]) -> str:
        sample, (lengths, bells) = self.best.sample, self.best.bells(**values)
        shares = bells.sum(axis=1).T / sample.counts.max(axis=0)
        self.expected.set_data(*outlines(lengths, sample.times, shares))
        self.curves.set_data(*cohort_curves(self.span, self.best.params | values))
        return (
            f"Deviance = {self.best.deviance(**values):,.0f}. "
            f"The fitted curve has {self.best.deviance():,.0f}."
        )
