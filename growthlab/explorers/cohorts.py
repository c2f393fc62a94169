"""Bhattacharya's method by hand: pick a straight run, subtract its cohort, and go on."""

from __future__ import annotations

from typing import Any

import ipywidgets as widgets
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ..checks import DataError
from ..lfq.cohorts.peeling import bhattacharya, remainder
from ..lfq.cohorts.separation import Cohort, Separation, histogram
from ..output.display import html_table
from ..plots.style import BLUE, GREY, RED, SKY, with_unit
from ..values.units import Units
from .base import Explorer
from .controls import run_picker

FEW_LEFT = 0.01  # of the sample: with fewer fish beyond the last run, the work is finished


class CohortExplorer(Explorer):
    """Work through Bhattacharya's method by hand.

    Pick a straight, falling run with the slider ``run``, subtract its cohort, and go on to the
    next. ``ranges`` lists the runs subtracted so far, and ``result`` holds their cohorts.

    Parameters
    ----------
    mids : array
        The midpoint of each class, evenly spaced, in ``unit``.
    counts : array
        The number of fish in each.
    unit : str
        The unit of length, such as "cm".

    References
    ----------
    Bhattacharya, C. G. (1967). A simple method of resolution of a distribution into Gaussian
    components. Biometrics 23: 115–135.

    Examples
    --------
    >>> import growthlab as gl
    >>> mids, counts = gl.datasets.load("porgy").to_numpy().T
    >>> explorer = gl.explorers.CohortExplorer(mids, counts, "cm")
    >>> explorer.set(run=(9.5, 11.5))
    >>> explorer.subtract()
    >>> explorer.result.means.round().tolist()
    [11.0]
    """

    size = (7.6, 4.6)

    def __init__(self, mids: ArrayLike, counts: ArrayLike, unit: str = "") -> None:
        self.mids, self.counts, self.width = histogram(mids, counts)
        self.unit = unit
        self.ranges: list[tuple[float, float]] = []
        self.table = widgets.HTML()
        points = self.mids[:-1].tolist()
        super().__init__(
            "Above: the fish not yet explained (blue), out of the whole sample (grey outline), "
            "and the cohorts subtracted (dashed). "
            "Below: the change in ln(count) from each class to the next. A cohort is a straight, "
            "falling run. The orange line and curve belong to the run you have picked.",
            {"run": run_picker("Straight run", points, (points[0], points[1]))},
            {"Subtract": self.subtract, "Undo": self.undo},
        )
        self.widget.children += (self.table,)

    @property
    def result(self) -> Separation:
        """The cohorts subtracted so far."""
        found = bhattacharya(self.mids, self.counts, self.ranges)
        return found.take_units(Units(length=self.unit or None))

    def _candidate(self) -> Cohort:
        return bhattacharya(self.mids, self.left, [self.values["run"]]).cohorts[0]

    def pose(self) -> None:
        """Pick the three points around the highest class."""
        peak = int(np.clip(self.left.argmax(), 1, len(self.mids) - 3))
        self.set(run=(float(self.mids[peak - 1]), float(self.mids[peak + 1])))

    def subtract(self) -> None:
        """Take away the cohort of the chosen run, and move the slider past it."""
        self._candidate()  # refuses a run that gives no cohort
        self.ranges.append(self.values["run"])
        self._show_run(self._after(self.ranges[-1]))

    def _after(self, run: tuple[float, float]) -> tuple[float, float]:
        points = self.mids[:-1].tolist()
        first = min(points.index(run[1]) + 2, len(points) - 2)
        return points[first], points[first + 1]

    def _finished(self) -> bool:
        """Whether hardly any fish are left beyond the last run."""
        beyond = self.mids > (self.ranges[-1][1] if self.ranges else -np.inf)
        return bool(self.left[beyond].sum() < FEW_LEFT * self.counts.sum())

    def undo(self) -> None:
        """Put the last cohort back."""
        if not self.ranges:
            raise DataError("There is nothing to undo.")
        self._show_run(self.ranges.pop())

    def reset(self) -> None:
        self.ranges = []
        self._show_run(self._initial["run"])

    def _show_run(self, run: tuple[float, float]) -> None:
        self.refresh(background=True)
        self.set(run=run)

    def draw(self, figure: Figure) -> list[Artist]:
        result = self.result
        self.found = len(result.cohorts)
        self.left = remainder(self.mids, self.counts, result.cohorts)
        self.rise = np.diff(np.log(np.where(self.left >= 1, self.left, np.nan)))
        self.x = np.linspace(self.mids[0] - self.width, self.mids[-1] + self.width, 300)
        self.table.value = html_table(result.table()[["mean", "sd", "n"]]) if self.found else ""

        top, bottom = figure.subplots(2, sharex=True)
        self._draw_fish(top, result.cohorts)
        bottom.axhline(0, color=GREY, lw=1)
        bottom.plot(self.mids[:-1], self.rise, "o", color=BLUE)
        bottom.set(xlabel=with_unit("Length", self.unit), ylabel="Change in ln(count)")
        bottom.set(xlim=self.x[[0, -1]], ylim=(-2.5, 2.5))
        (self.bell,) = top.plot([], [], color=RED, lw=2)
        (self.line,) = bottom.plot([], [], color=RED)
        (self.picked,) = bottom.plot([], [], "o", mfc="none", mec=RED, mew=1.5, ms=10)
        return [self.bell, self.line, self.picked]

    def _draw_fish(self, ax: Axes, subtracted: list[Cohort]) -> None:
        edges = np.r_[self.mids, self.mids[-1] + self.width] - self.width / 2
        ax.stairs(self.counts, edges, color=GREY)
        ax.bar(self.mids, self.left, self.width, color=SKY, ec="white")
        for cohort in subtracted:
            ax.plot(self.x, cohort.expected(self.x, self.width), color=GREY, lw=1, ls="--")
        # The scale follows the fish that are left, and shows the whole again at the end.
        tallest = (self.counts if self._finished() else self.left).max()
        ax.set(ylabel="Number of fish", ylim=(0, 1.3 * tallest))

    def update(self, values: dict[str, Any]) -> str:
        low, high = values["run"]
        points = self.mids[:-1]
        in_run = (points >= low) & (points <= high)
        self.picked.set_data(points[in_run], self.rise[in_run])
        so_far = f" Cohorts subtracted: {self.found}. Fish left: {self.left.sum():,.0f}."
        try:
            cohort = self._candidate()
        except DataError as error:
            self.bell.set_data([], [])
            self.line.set_data([], [])
            if not self.ranges or values["run"] != self._after(self.ranges[-1]):
                return f"{error}{so_far}"
            return ("You have finished." if self._finished() else "Pick the next run.") + so_far
        ends = np.array([low - self.width, high + self.width])
        slope = -self.width / (cohort.sd**2 + self.width**2 / 12)
        crossing = cohort.mean - self.width / 2
        self.line.set_data(ends, slope * (ends - crossing))
        self.bell.set_data(self.x, cohort.expected(self.x, self.width))
        return (
            f"This run: mean {cohort.mean:.2f}, s.d. {cohort.sd:.2f}, {cohort.n:,.0f} fish.{so_far}"
        )
