"""Threading a growth curve through restructured length frequencies."""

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


class ElefanExplorer(Explorer):
    """Sliders for an ELEFAN curve, with its live score. Fit searches within their `bounds`."""

    size = (7.6, 4.4)

    def __init__(
        self,
        sample: Sample,
        window: int = 5,
        seasonal: bool = False,
        title: str = "",
        bounds: Mapping[str, tuple[float, float]] | None = None,
    ) -> None:
        self.peaks, self.seasonal, self.title = sample.restructure(window), seasonal, title
        self.bounds = default_bounds(sample, seasonal)
        self.bounds["K"] = (self.bounds["K"][0], min(self.bounds["K"][1], 4))
        for name, limits in by_parameter(bounds, list(self.bounds), "bounds").items():
            self.bounds[name] = interval(limits, name)
        super().__init__(
            "Peaks (blue, to the right) and troughs (orange, to the left) on each date, with one "
            "growth curve for each year's cohort. A curve gains at peaks and loses at troughs.",
            {
                name: slider(
                    PARAMETERS[name].label,
                    low + (high - low) / 4 * (name != "C"),
                    low,
                    high,
                    wide=True,
                )
                for name, (low, high) in self.bounds.items()
            },
            {"Fit": self.fit},
        )

    def fit(self) -> None:
        """Move the sliders to the best score that the search finds."""
        self._say("Searching...")
        self.set(**elefan(self.peaks.sample, self.peaks.window, self.bounds, self.seasonal).params)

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
