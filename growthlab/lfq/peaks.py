"""ELEFAN I: restructuring, and the one scoring function that every search and scan uses."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import curves
from ..checks import Array, DataError, Value, positive, whole
from ..output.calls import Call
from ..output.display import Shown, figure
from .classes import ON_EDGE
from .cohort_curves import Curve, default_max_age

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .sample import Sample

BLOCK = 40_000  # crossings scored at once: small enough to stay in the processor's cache
OLDEST = 1000  # years: a longer life means that K is in the wrong unit
ROUNDING = 1e-12  # a smaller relative count is rounding error, which must not make a peak


def restructuring_steps(counts: ArrayLike, window: int = 5) -> dict[str, Array]:
    """One sample after each step of ELEFAN's restructuring.

    Each count is compared with the moving average around it, so that peaks become positive and
    troughs negative. The later steps follow the rules of FiSAT and TropFishR. Classes beyond the
    first and last fish stay 0.

    Parameters
    ----------
    counts : array
        The number of fish in each length class, on one date.
    window : int
        The odd number of classes in the moving average.

    Returns
    -------
    dict
        An array for each step, by its name. The last is the result, and has no unit.

    References
    ----------
    Pauly, D. and David, N. (1981). ELEFAN I, a BASIC program for the objective extraction of
    growth parameters from length-frequency data. Meeresforschung 28: 205–211.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.lfq.restructuring_steps([3, 9, 3, 6, 3], window=3)["moving average"].tolist()
    [4.0, 5.0, 6.0, 4.0, 3.0]
    """
    window = whole(window, "window", 3)
    if window % 2 == 0:
        raise DataError(f"window must be an odd number of classes, not {window}.")
    all_classes = np.asarray(counts, dtype=float)
    filled = np.flatnonzero(all_classes)
    if not filled.size:
        raise DataError("The sample is empty.")
    counts = all_classes[filled[0] : filled[-1] + 1]

    neighbours = np.lib.stride_tricks.sliding_window_view(np.pad(counts, window // 2), window)
    average = neighbours.mean(axis=1)
    quotient = np.divide(counts, average, out=np.zeros_like(counts), where=average > 0)
    relative = quotient / quotient.mean() - 1
    relative[np.abs(relative) < ROUNDING] = 0
    empty_neighbours = (neighbours == 0).sum(axis=1)
    halved = np.where(relative > 0, relative * 0.5**empty_neighbours, relative)
    eased = _last_classes_eased(halved)
    steps = {
        "count": counts,
        "moving average": average,
        "relative": relative,
        "isolated peaks halved": halved,
        "last classes eased": eased,
        "troughs balanced": _troughs_balanced(eased),
    }
    margins = (filled[0], len(all_classes) - filled[-1] - 1)
    return {name: np.pad(values, margins) for name, values in steps.items()}


def _last_classes_eased(values: Array) -> Array:
    """The largest fish are few, so the last class is no trough, and the one before only half."""
    eased = values.copy()
    eased[-1] = max(eased[-1], 0)
    if len(eased) > 1 and eased[-2] < 0:
        eased[-2] /= 2
    return eased


def _troughs_balanced(values: Array) -> Array:
    """Scale the troughs to weigh as much as the peaks. An empty class, at -1, then counts as 0."""
    gains = values[values > 0].sum()
    losses = -values[values < 0].sum()
    balanced = np.where(values < 0, values * gains / (losses or 1), values)
    balanced[values == -1] = 0
    return balanced


@dataclass(frozen=True)
class Score:
    """The explained sum of peaks, and Rn = 10^(ESP/ASP) / 10. Arrays if the arguments were."""

    esp: Value
    rn: Value


class Peaks(Shown):
    """A sample restructured into peaks and troughs. ``sample.restructure()`` makes it.

    Parameters
    ----------
    sample : Sample
        Length frequencies by date.
    window : int
        The odd number of classes in the moving average.

    Attributes
    ----------
    values : array
        Positive at peaks and negative at troughs, classes by dates.
    asp : float
        The available sum of peaks: the highest value of each peak, added up.

    References
    ----------
    Pauly, D. and David, N. (1981). ELEFAN I, a BASIC program for the objective extraction of
    growth parameters from length-frequency data. Meeresforschung 28: 205–211.

    Examples
    --------
    The true curve of some simulated fish scores better than a faster one:

    >>> import growthlab as gl
    >>> peaks = gl.simulate.fishery(Linf=40, K=0.6, t_anchor=0.25).restructure()
    >>> true, faster = peaks.score(40, [0.6, 1.0], 0.25).rn.tolist()
    >>> true > faster
    True
    """

    def __init__(self, sample: Sample, window: int = 5) -> None:
        self.sample = sample
        self.window = window
        by_date = [restructuring_steps(counts, window) for counts in sample.counts.T]
        self.values = np.column_stack([steps["troughs balanced"] for steps in by_date])
        # Look-up tables with one cell for each date and class, and a worthless class below and
        # above each sample. A peak is a run of positive cells; they are numbered from 1.
        self._value = np.pad(self.values.T, ((0, 0), (1, 1))).ravel()
        in_peak = self._value > 0
        starts = in_peak & ~np.roll(in_peak, 1)
        if not starts.any():
            raise DataError("The samples have no peaks. Try narrower classes or a smaller window.")
        tops = np.maximum.reduceat(self._value, np.flatnonzero(starts))
        self._peak = np.where(in_peak, np.cumsum(starts), 0).astype(np.int32)
        self._top = np.r_[0, tops]
        self.asp = float(tops.sum())

    @cached_property
    def _time_of_year(self) -> Array:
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

        Parameters
        ----------
        Linf : number or array
            In the unit of the sample.
        K : number or array
            Per year.
        t_anchor : number or array
            When each year's cohort starts from length 0, as a fraction of the calendar year.
        C : number or array
            The strength of the seasons, with no unit.
        ts : number or array
            When growth is fastest, as a fraction of the calendar year.
        D : number or array
            Pauly's surface factor, with no unit.
        max_age : number or array, optional
            The years that a cohort lives. By default ln 20 / K, rounded up.

        Returns
        -------
        Score
            With ``esp`` and ``rn``.
        """
        given = _checked(Linf, K, t_anchor, C, ts, D, max_age)
        columns = [values.ravel() for values in given]
        life = columns[-1]
        order = np.argsort(-life, kind="stable")  # a block is as costly as its longest life
        esp = np.empty(len(order))
        done = 0
        while done < len(order):
            cohorts = int(life[order[done]]) + 1
            size = max(1, BLOCK // (cohorts * len(self._time_of_year)))
            rows = order[done : done + size]
            cells = self._crossed(cohorts, *(values[rows, None] for values in columns))
            esp[rows] = self._explained(cells)
            done += len(rows)
        esp = esp.reshape(given[0].shape)[()]
        return Score(esp, 10 ** (esp / self.asp) / 10)

    def _crossed(self, cohorts: int, *params: Array) -> Array:
        """The cells that curves cross, by (cohort, curve, date), from the youngest cohort up.

        This is where a search spends its time, so the large array is changed in place.
        """
        Linf, K, t_anchor, C, ts, D, life = params
        sample = self.sample
        now = self._time_of_year
        years = np.arange(cohorts)[:, None, None]
        age = now - t_anchor  # of the youngest cohort
        age -= np.floor(age)
        grown = age
        if C.any():
            grown = age + curves.wave(now, ts, C) - curves.wave(t_anchor, ts, C)
        # Cohorts a year apart share the seasonal term, so each needs only one more factor.
        place = 1 - np.exp(-K * D * grown) * np.exp(-K * D * years)
        if (D != 1).any():
            place = np.maximum(place, 0) ** (1 / D)
        # From a share of Linf to the number of the class, counted from 1.
        place *= Linf / sample.width
        place += 1.5 - sample.mids[0] / sample.width + ON_EDGE
        np.clip(place, 0, len(sample.mids) + 1, out=place)
        cells = place.astype(np.intp)
        alive = years <= life - age
        cells *= alive  # the dead go to the worthless class 0
        cells += np.arange(len(now)) * (len(sample.mids) + 2)
        return cells

    def _explained(self, cells: Array) -> Array:
        """Each curve's ESP. A peak that several cohorts cross counts once, at its top."""
        value = self._value.take(cells)
        peak = self._peak.take(cells)
        # Length rises with age, so the cohorts that cross one peak are next to each other.
        again = np.flatnonzero((peak[1:] == peak[:-1]) & (peak[1:] > 0))
        value.reshape(-1)[again] = self._top[peak.reshape(-1)[again]]
        value[1:].reshape(-1)[again] = 0
        return value.sum(axis=0).sum(axis=1)

    def plot(self, ax: Axes | None = None, curve: Curve | None = None, unit: str = "") -> Axes:
        """Draw the peaks and troughs of each date.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.
        curve : dict, optional
            Linf, K and t_anchor, and perhaps C and ts, of a curve to draw for each year's cohort.
        unit : str, optional
            The unit of length on the axis, in place of the sample's own.

        Returns
        -------
        matplotlib axes
        """
        return self.sample.plot(ax, curve, unit, values=self.values)

    def made_by(self) -> Call:
        if self.call:
            return self.call
        return Call("lfq.Peaks", {"sample": self.sample.made_by(), "window": self.window})

    def title(self) -> str:
        return f"Restructured with a window of {self.window} classes: ASP = {figure(self.asp)}"

    def table(self) -> pd.DataFrame:
        facts = {"samples": self.values.shape[1], "peaks": len(self._top) - 1}
        return pd.DataFrame({"number": facts})


def _checked(
    Linf: ArrayLike,
    K: ArrayLike,
    t_anchor: ArrayLike,
    C: ArrayLike,
    ts: ArrayLike,
    D: ArrayLike,
    max_age: ArrayLike | None,
) -> tuple[Array, ...]:
    """The arguments of `Peaks.score` in the same order, as arrays of one shape."""
    K = positive(K, "K")
    life = default_max_age(K) if max_age is None else positive(max_age, "max_age")
    if (life > OLDEST).any():
        raise DataError(f"Cohorts would live over {OLDEST} years. Is K per year? Set max_age.")
    try:
        t_anchor = np.asarray(t_anchor, float)
        C = np.asarray(C, float)
        ts = np.asarray(ts, float)
        Linf = positive(Linf, "Linf")
        given = np.broadcast_arrays(Linf, K, t_anchor, C, ts, positive(D, "D"), life)
    except (TypeError, ValueError) as error:
        raise DataError(f"Cannot score these parameters: {error}") from None
    if not all(np.isfinite(values).all() for values in (t_anchor, C, ts)) or (C < 0).any():
        raise DataError("t_anchor, C and ts must be finite, and C cannot be negative.")
    return tuple(given)
