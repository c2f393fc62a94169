"""ELEFAN I: restructuring, and the one scoring function that every search and scan uses."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import curves
from ..checks import Array, DataError, positive, whole
from ..output.display import Shown, figure
from .cohort_curves import default_max_age

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .sample import Sample

BLOCK = 40_000  # crossings scored at once: small enough to stay in the processor's cache
OLDEST = 1000  # years


def restructuring_steps(counts: ArrayLike, window: int = 5) -> dict[str, Array]:
    """One sample after each step of restructuring; the last entry is the result.

    These are the rules of FiSAT and TropFishR. Classes beyond the first and last fish stay 0.
    """
    if whole(window, "window", 3) % 2 == 0:
        raise DataError(f"window must be an odd number of classes, not {window}.")
    everything = np.asarray(counts, dtype=float)
    filled = np.flatnonzero(everything)
    if not filled.size:
        raise DataError("The sample is empty.")
    y, half = everything[filled[0] : filled[-1] + 1], int(window) // 2
    around = np.lib.stride_tricks.sliding_window_view(np.pad(y, half), int(window))
    average = around.mean(axis=1)
    quotient = np.divide(y, average, out=np.zeros_like(y), where=average > 0)
    relative = quotient / quotient.mean() - 1
    relative[np.abs(relative) < 1e-12] = 0  # rounding error must not make a peak
    damped = np.where(relative > 0, relative * 0.5 ** (around == 0).sum(axis=1), relative)
    ends = damped.copy()
    ends[-1] = max(ends[-1], 0)
    if len(ends) > 1 and ends[-2] < 0:
        ends[-2] /= 2
    gains, losses = ends[ends > 0].sum(), -ends[ends < 0].sum()
    balanced = np.where(ends == -1, 0, np.where(ends < 0, ends * gains / (losses or 1), ends))
    steps = {
        "count": y,
        "moving average": average,
        "relative": relative,
        "isolated peaks halved": damped,
        "last classes eased": ends,
        "troughs balanced": balanced,
    }
    margins = filled[0], len(everything) - filled[-1] - 1
    return {name: np.pad(values, margins) for name, values in steps.items()}


@dataclass(frozen=True)
class Score:
    """The explained sum of peaks, and Rn = 10^(ESP/ASP) / 10. Arrays if the arguments were."""

    esp: Any
    rn: Any


class Peaks(Shown):
    """Restructured `values` (classes by dates), and `asp`, the available sum of peaks."""

    def __init__(self, sample: "Sample", window: int = 5) -> None:
        self.sample, self.window = sample, window
        results = [restructuring_steps(c, window)["troughs balanced"] for c in sample.counts.T]
        self.values = np.column_stack(results)
        # Flat look-up tables, with a worthless class below and above each sample.
        self._value = np.pad(self.values.T, ((0, 0), (1, 1))).ravel()
        rising = self._value > 0
        starts = rising & ~np.roll(rising, 1)
        if not starts.any():
            raise DataError("The samples have no peaks. Try narrower classes or a smaller window.")
        tops = np.maximum.reduceat(self._value, np.flatnonzero(starts))
        self._peak = np.where(rising, np.cumsum(starts), 0).astype(np.int32)
        self._top = np.r_[0, tops]
        self.asp = float(tops.sum())

    @cached_property
    def _season(self) -> Array:
        return self.sample.times % 1

    def score(
        self,
        Linf: ArrayLike,
        K: ArrayLike,
        t_anchor: ArrayLike,
        C: ArrayLike = 0,
        ts: ArrayLike = 0,
        *,
        D: ArrayLike = 1,
        max_age: ArrayLike | None = None,
    ) -> Score:
        """Score growth curves. The arguments broadcast, so one call can score a million.

        A cohort starts from length 0 each year at `t_anchor`, and lives `max_age` years
        (by default ln 20 / K, rounded up). `t_anchor` and `ts` are fractions of the calendar year.
        """
        K = positive(K, "K")
        oldest = default_max_age(K) if max_age is None else positive(max_age, "max_age")
        if (oldest > OLDEST).any():
            raise DataError(f"Cohorts would live over {OLDEST} years. Is K per year? Set max_age.")
        try:
            timing = [np.asarray(value, dtype=float) for value in (t_anchor, C, ts)]
            given = np.broadcast_arrays(
                positive(Linf, "Linf"), K, *timing, positive(D, "D"), oldest
            )
        except (TypeError, ValueError) as error:
            raise DataError(f"Cannot score these parameters: {error}") from None
        if not all(np.isfinite(value).all() for value in timing) or (timing[1] < 0).any():
            raise DataError("t_anchor, C and ts must be finite, and C cannot be negative.")
        flat, season = [value.ravel() for value in given], self._season
        order = np.argsort(-flat[-1], kind="stable")  # a block is as costly as its longest life
        esp, done = np.empty(len(order)), 0
        while done < len(order):
            cohorts = int(flat[-1][order[done]]) + 1
            rows = order[done : done + max(1, BLOCK // (cohorts * len(season)))]
            esp[rows] = self._esp(season, cohorts, *(value[rows, None] for value in flat))
            done += len(rows)
        result = esp.reshape(given[0].shape)[()]
        return Score(result, 10 ** (result / self.asp) / 10)

    def _esp(self, season: Array, cohorts: int, *params: Array) -> Array:
        """Arrays here are (cohort, candidate, date), from the youngest cohort to the oldest."""
        Linf, K, t_anchor, C, ts, D, oldest = params
        sample, years = self.sample, np.arange(cohorts)[:, None, None]
        age = season - t_anchor
        age -= np.floor(age)
        grown = age + curves.wave(season, ts, C) - curves.wave(t_anchor, ts, C) if C.any() else age
        # Cohorts a year apart share the seasonal term, so each needs only one more factor.
        x = 1 - np.exp(-K * D * grown) * np.exp(-K * D * years)
        if (D != 1).any():
            x = np.maximum(x, 0) ** (1 / D)
        x *= Linf / sample.width
        x += 1.5 - sample.mids[0] / sample.width + 1e-9  # a lower edge belongs to its class
        np.clip(x, 0, len(sample.mids) + 1, out=x)
        cell = x.astype(np.intp)
        cell *= years <= oldest - age
        cell += np.arange(len(season)) * (len(sample.mids) + 2)
        value, peak = self._value.take(cell), self._peak.take(cell)
        # Length rises with age, so the cohorts that cross one peak are next to each other.
        again = np.flatnonzero((peak[1:] == peak[:-1]) & (peak[1:] > 0))
        value.reshape(-1)[again] = self._top[peak.reshape(-1)[again]]
        value[1:].reshape(-1)[again] = 0
        return value.sum(axis=0).sum(axis=1)

    def plot(self, ax: "Axes | None" = None, curve: Any = None, unit: str = "") -> "Axes":
        """Peaks and troughs by date; `curve` takes ELEFAN parameters to draw through them."""
        return self.sample.plot(ax, curve, unit, values=self.values)

    def title(self) -> str:
        return f"Restructured with a window of {self.window} classes: ASP = {figure(self.asp)}"

    def table(self) -> pd.DataFrame:
        facts = {"samples": self.values.shape[1], "peaks": len(self._top) - 1}
        return pd.DataFrame({"number": facts})
