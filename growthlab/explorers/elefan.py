"""Threading a growth curve through restructured length frequencies."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from matplotlib.artist import Artist
from matplotlib.figure import Figure

from ..fitting.settings import by_parameter, interval
from ..lfq.cohort_curves import cohort_curves
from ..lfq.elefan_search.search import elefan
from ..lfq.elefan_search.space import default_bounds
from ..lfq.parameters import PARAMETERS
from ..lfq.sample import Sample
from .base import Explorer
from .controls import slider

HIGHEST_K = 4  # per year: a longer slider would be too coarse for the usual values
FIRST_PLACE = 0.25  # of the way along each slider


class ElefanExplorer(Explorer):
    """Thread a growth curve through the peaks of dated length samples, and watch its score.

    There is a slider for each parameter. Fit searches within the ends of the sliders.

    Parameters
    ----------
    sample : Sample
        Length frequencies by date.
    window : int
        The odd number of classes in the moving average.
    seasonal : bool
        Whether to add sliders for C and ts.
    title : str
        Printed above the figure.
    bounds : dict, optional
        The ends of any slider: Linf in the unit of the sample, K per year, t_anchor and ts as
        fractions of the year, and C with no unit.

    References
    ----------
    Pauly, D. and David, N. (1981). ELEFAN I, a BASIC program for the objective extraction of
    growth parameters from length-frequency data. Meeresforschung 28: 205–211.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.fishery(Linf=40, K=0.6, t_anchor=0.25)
    >>> explorer = gl.explorers.ElefanExplorer(simulated)
    >>> explorer.set(Linf=40, K=0.6, t_anchor=0.25)
    >>> "Score Rn" in explorer.text
    True
    """

    size = (7.6, 4.4)

    def __init__(
        self,
        sample: Sample,
        window: int = 5,
        seasonal: bool = False,
        title: str = "",
        bounds: Mapping[str, tuple[float, float]] | None = None,
    ) -> None:
        self.peaks = sample.restructure(window)
        self.seasonal = seasonal
        self.title = title
        self.bounds = default_bounds(sample, seasonal)
        slowest, fastest = self.bounds["K"]
        self.bounds["K"] = (slowest, min(fastest, HIGHEST_K))
        for name, limits in by_parameter(bounds, list(self.bounds), "bounds").items():
            self.bounds[name] = interval(limits, name)
        sliders = {}
        for name, (low, high) in self.bounds.items():
            first = low if name == "C" else low + FIRST_PLACE * (high - low)  # no seasons at first
            sliders[name] = slider(PARAMETERS[name].label, first, low, high, wide=True)
        super().__init__(
            "Peaks (blue, to the right) and troughs (orange, to the left) on each date, with one "
            "growth curve for each year's cohort. A curve gains at peaks and loses at troughs.",
            sliders,
            {"Fit": self.fit},
        )

    def fit(self) -> None:
        """Move the sliders to the best score that the search finds."""
        self._say("Searching...")
        found = elefan(self.peaks.sample, self.peaks.window, self.bounds, self.seasonal)
        self.set(**found.params)

    def draw(self, figure: Figure) -> list[Artist]:
        ax = self.peaks.plot(figure.subplots())
        ax.set_title(self.title, parse_math=False)
        self.span = ax.get_xlim()
        (self.curves,) = ax.plot([], [], color="black", lw=1.2)
        return [self.curves]

    def update(self, values: dict[str, Any]) -> str:
        self.curves.set_data(*cohort_curves(self.span, values))
        score = self.peaks.score(**values)
        return (
            f"ESP = {score.esp:.2f} out of ASP = {self.peaks.asp:.2f}. Score Rn = {score.rn:.3f}."
        )
