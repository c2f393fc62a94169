"""What `gl.lfq.fit` returns: the fitted curve, shown as a table and in figures."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...checks import Array
from ...curves import vbgf
from ...output.display import Shown
from ..cohort_curves import cohort_curves
from ..elefan_search.search import Elefan
from ..parameters import performance
from ..peaks import Peaks
from .curve import FittedCurve

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_PANELS = 12


class LengthFit(FittedCurve, Shown):
    """A growth curve fitted to dated lengths.

    `params`, `stderr` and `intervals` (95%) are by parameter, and `intervals` also has "phi_prime".
    `t_anchor` is the time of year at which the larger pulse of births starts from length 0.
    `details` holds what else was fitted. `gl.analyse` puts ELEFAN's answer in `elefan`.
    """

    warnings: list[str]
    notes: list[str]
    elefan: Elefan | None = None

    @cached_property
    def peaks(self) -> Peaks:
        """The sample as ELEFAN restructures it."""
        return self.sample.restructure()

    @property
    def options(self) -> dict[str, Any]:
        """What `peaks.score` takes besides `params`."""
        oldest = self.posterior.max_age
        return {"D": 1, "max_age": oldest if oldest < np.inf else None}

    @property
    def esp(self) -> float:
        """ELEFAN's explained sum of peaks for this curve."""
        return float(self.peaks.score(**self.params, **self.options).esp)

    @property
    def rn(self) -> float:
        """ELEFAN's score for this curve."""
        return float(self.peaks.score(**self.params, **self.options).rn)

    def predict(self, ages: ArrayLike) -> Array:
        """Mean length at these ages, counted from length 0, with no seasons."""
        return vbgf(ages, self.params["Linf"], self.params["K"])

    def plot(self, ax: "Axes | None" = None, restructured: bool = False, unit: str = "") -> "Axes":
        """The dated histograms with the fitted ones, or ELEFAN's peaks, and the cohort curves."""
        from ...plots.frequencies import outlines
        from ...plots.style import RED

        curve = self.params | self.options
        ax = (self.peaks if restructured else self.sample).plot(ax, curve, unit)
        if self.pulses == 2:
            other = curve | {"t_anchor": self.details["second pulse"]}
            ax.plot(*cohort_curves(ax.get_xlim(), other), "--", color="black", lw=0.8)
        if not restructured:
            x, bells = self.bells()
            shares = bells.sum(axis=1).T / self.sample.counts.max(axis=0)
            ax.plot(*outlines(x, self.sample.times, shares), color=RED, lw=1.2)
        return ax

    def plot_cohorts(self, figure: "Figure | None" = None, unit: str = "") -> list["Axes"]:
        """A panel for each date (twelve at most, evenly chosen), with the fitted cohorts."""
        from ...plots.frequencies import plot_cohort_panels

        sample, count = self.sample, len(self.sample.times)
        dates = np.linspace(0, count - 1, min(count, MOST_PANELS)).round().astype(int)
        x, bells = self.bells()
        panels = {sample.labels[at]: (sample.counts[:, at], bells[at]) for at in dates}
        unit = unit or sample.length_unit or ""
        return plot_cohort_panels(figure, sample.mids, x, panels, unit).axes

    def plot_profile(self, ax: "Axes | None" = None) -> "Axes":
        """How much worse the fit is at each K. A rival curve has a valley of its own."""
        return self._profile.plot(ax)

    def title(self) -> str:
        return "Growth from lengths, by likelihood"

    def table(self) -> pd.DataFrame:
        table = self._profile.table().rename(columns={"lower": "95% from", "upper": "to"})
        table.insert(
            1,
            "standard error",
            pd.Series(self.stderr | {"phi_prime": self._spread(self._best, "phi_prime")[1]}),
        )
        if self.elefan:
            table["ELEFAN"] = pd.Series(self.elefan.params | {"phi_prime": self.elefan.phi_prime})
        return table.rename(index={"phi_prime": "phi-prime"})

    def remarks(self) -> list[str]:
        births = "One pulse of births a year"
        if self.pulses == 2:
            when, share = self.details["second pulse"], self._other_share
            births = f"Two pulses of births a year ({share:.0%} of the catch born at {when:.2f})"
        seasons = "seasonal growth" if self.seasonal else "no seasons in growth"
        return [
            f"{self.n:,} fish on {len(self.sample.times)} dates. {births}, and {seasons}.",
            performance(self.sample.length_unit),
            *self.notes,
        ]
