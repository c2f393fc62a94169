"""Moving every cohort of every date with one growth curve."""

from __future__ import annotations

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
    """Sliders for the curve of ``gl.lfq.fit``, with the histograms it expects and their deviance.

    The cohorts' spreads and numbers stay as fitted. The sliders start away from the best curve,
    and the Fit button moves them to it.

    Parameters
    ----------
    sample : Sample
        Length frequencies on two dates or more.
    title : str
        The title of the figure.
    **options
        Passed to ``gl.lfq.fit``.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.population()
    >>> explorer = gl.explorers.LikelihoodExplorer(simulated, pulses=1, seasonal=False)
    >>> list(explorer.values)
    ['Linf', 'K', 't_anchor']
    """

    size = (7.6, 4.4)

    def __init__(self, sample: Sample, title: str = "", **options: Any) -> None:
        self.best = fit(sample, **options)
        self.title = title
        Linf = self.best.params["Linf"]
        K = self.best.params["K"]
        t_anchor = self.best.params["t_anchor"]
        ranges = {  # the first value, the lowest and the highest
            "Linf": (1.1 * Linf, 0.7 * Linf, 1.4 * Linf),
            "K": (0.55 * K, 0.2 * K, 2 * K),
            "t_anchor": ((t_anchor + 0.3) % 1, 0, 1),
        }
        super().__init__(
            "The lengths caught on each date (blue bars), the lengths that the curve expects "
            "(orange lines), and the mean length of each cohort (black lines).",
            {name: slider(PARAMETERS[name].label, *values) for name, values in ranges.items()},
            {"Fit": lambda: self.set(Linf=Linf, K=K, t_anchor=t_anchor)},
        )

    def draw(self, figure: Figure) -> list[Artist]:
        ax = self.best.sample.plot(figure.subplots())
        ax.set_title(self.title, parse_math=False)
        self.span = ax.get_xlim()
        (self.curves,) = ax.plot([], [], color="black", lw=0.9)
        (self.expected,) = ax.plot([], [], color=RED, lw=1.4)
        return [self.curves, self.expected]

    def update(self, values: dict[str, Any]) -> str:
        sample = self.best.sample
        lengths, bells = self.best.bells(**values)
        self.expected.set_data(*outlines(lengths, bells, sample.times, sample.counts))
        self.curves.set_data(*cohort_curves(self.span, self.best.params | values))
        return (
            f"Deviance = {self.best.deviance(**values):,.0f}. "
            f"The fitted curve has {self.best.deviance():,.0f}."
        )
