"""Growth from fish that were measured twice, as a report tells it.

There are no ages, so the curve counts the time since a fish had a stated size.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array
from ..core import derived
from ..core.derived import Measure, amount, size_word, with_limits
from ..core.result import Picture, Result
from ..output.display import figure
from ..values.units import labelled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BRIEF = 0.25  # years: where most fish were free for less, growth is told by the month
NEARLY_GROWN = 0.95  # the curve ends when it has made this share of the growth that is left
LONGEST = 20  # times the longest interval, beyond which the curve is not followed


def grown_in_length(result: Result, first: ArrayLike, time: ArrayLike) -> Array:
    """The length after some time, on von Bertalanffy's curve with this result's Linf and K."""
    Linf = result.params["Linf"]
    return Linf - np.subtract(Linf, first) * np.exp(-result.params["K"] * np.asarray(time))


@dataclass
class Regrowth:
    """A result with its fish. `grown` gives the size after some time, from a result and a size."""

    result: Result
    first: Array
    second: Array
    interval: Array
    grown: Callable[[Any, ArrayLike, ArrayLike], Array] = grown_in_length

    @property
    def _period(self) -> tuple[float, str]:
        """The unit in which time is told: its length in the unit of the fit, and its name."""
        unit = self.result.measured_in.time
        if unit == "years" and np.median(self.interval) < BRIEF:
            return 1 / 12, "months"
        return 1, unit or "units of time"

    def _size_at(self, share: float) -> float:
        """A round size that this share of the fish were under at first."""
        return derived.rounded(np.quantile(self.first, share))

    def measure(self, share: float = 0.5) -> Measure:
        """The growth in one period of a fish of a usual size."""
        size = self._size_at(share)
        span, name = self._period
        period = name.replace("units", "unit").removesuffix("s")
        words = f"average growth in one {period} of a fish of {self._amount(size)}"
        return Measure(words, lambda result: self.grown(result, size, span) - size)

    def _amount(self, size: float) -> str:
        unit = self.result.measured_in.size
        return amount(size, unit) if unit else f"{size_word(self.result)} {amount(size, '')}"

    def finding(self) -> list[str]:
        sentences = derived.final_size(self.result, self.second.max())
        for words, growth in map(self.measure, (0.25, 0.75)):
            row = with_limits(self.result, growth).iloc[0]
            told = derived.stated_row(row, self.result.measured_in.size)
            sentences.append(f"The {words} is {told}.")
        return list(dict.fromkeys(sentences))

    @property
    def _start(self) -> float:
        return self._size_at(0)

    def _end(self) -> float:
        """The time, in periods, that the curve takes to cover the sizes of the fish."""
        times = np.geomspace(0.1, LONGEST, 400) * self.interval.max()
        gains = self.grown(self.result, self._start, times) - self._start
        enough = min(NEARLY_GROWN * gains[-1], self.second.max() - self._start)
        end = max(times[np.argmax(gains >= enough)], self.interval.max())
        return float(end / self._period[0])

    def _curve(self, periods: Array) -> pd.DataFrame:
        times = periods * self._period[0]
        return with_limits(self.result, lambda result: self.grown(result, self._start, times))

    def _time_label(self) -> str:
        return labelled(f"Time since a fish was {self._amount(self._start)}", self._period[1])

    def tables(self) -> dict[str, pd.DataFrame]:
        periods = derived.round_steps(0, self._end())[1:]
        table = self._curve(periods).set_axis(pd.Index(map(figure, periods), name=self._period[1]))
        size = labelled(size_word(self.result), self.result.measured_in.size)
        return {f"Average {size}, by the time since a fish was {self._amount(self._start)}": table}

    def picture(self) -> Picture:
        about = (
            f"The growth curve and its 95% band. The fish have no ages, so time counts from "
            f"{self._amount(self._start)}. Each thin line is one fish, and starts where the curve "
            "has its first size. Fish that began above the end of the curve are not drawn."
        )
        return Picture.of(about, self._plot)

    def _plot(self, ax: Axes) -> Axes:
        from ..plots.fits import plot_regrowth

        periods = np.linspace(0, self._end(), 200)
        curve = self._curve(periods).set_axis(periods)
        began = np.interp(self.first, curve["estimate"], periods, right=np.nan)
        times = np.array([began, began + self.interval / self._period[0]])
        size = labelled(size_word(self.result).title(), self.result.measured_in.size)
        fish = times, np.array([self.first, self.second])
        return plot_regrowth(ax, curve, fish, self._time_label(), size)
