"""The curves that a search may try."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TypedDict

import numpy as np

from ...checks import Array, number
from ...fitting import settings
from ..parameters import PARAMETERS
from ..peaks import Peaks
from ..sample import Sample

Bounds = dict[str, tuple[float, float]]

LINF_RANGE = (0.8, 1.5)  # times the largest fish
LOWEST_K = 0.1  # per year
HIGHEST_K = (2, 10)  # per year: the upper bound of K is kept within these


class Options(TypedDict):
    """What ``Peaks.score`` is told besides the parameters."""

    D: float
    max_age: float | None


def default_bounds(sample: Sample, seasonal: bool = False) -> Bounds:
    """The limits within which ELEFAN searches, drawn from the data.

    Linf runs from 0.8 to 1.5 times the largest fish. K runs from growth of one class a year
    (at least 0.1) to growth that is over in three sampling intervals (kept within 2 to 10).

    Parameters
    ----------
    sample : Sample
        Length frequencies by date.
    seasonal : bool
        Whether to include C and ts.

    Returns
    -------
    dict
        The lowest and highest Linf (in the unit of the sample), K (per year) and t_anchor
        (a fraction of the year).

    Examples
    --------
    >>> import growthlab as gl
    >>> sample = gl.lfq.Sample([10, 30, 50], [5, 9, 2], ["2024-01-15"])
    >>> gl.lfq.default_bounds(sample)["Linf"]
    (48.0, 90.0)
    """
    largest = float(sample.mids[sample.counts.any(axis=1)][-1] + sample.width / 2)
    times = sample.times
    gap = np.median(np.diff(times)) if len(times) > 1 else 1
    bounds = {
        "Linf": (LINF_RANGE[0] * largest, LINF_RANGE[1] * largest),
        "K": (max(LOWEST_K, sample.width / largest), float(np.clip(1 / gap, *HIGHEST_K))),
        "t_anchor": (0.0, 1.0),
    }
    if seasonal:
        bounds |= {"C": (0.0, 1.0), "ts": (0.0, 1.0)}
    return bounds


def chosen_bounds(
    usual: Bounds, bounds: settings.Bounds | None, fixed: settings.Values | None
) -> Bounds:
    """The usual limits, with the user's in their place. A held parameter has equal limits."""
    held = settings.parameter_values(fixed, [PARAMETERS[name] for name in usual], "fixed")
    chosen = usual | {name: (value, value) for name, value in held.items()}
    for name, pair in settings.by_parameter(bounds, list(usual), "bounds").items():
        low, high = settings.interval(pair, name)
        if name in held:
            settings.require_within(name, held[name], (low, high), "its bounds")
            continue
        if not np.isfinite(low):
            low = usual[name][0]
        if not np.isfinite(high):
            high = usual[name][1]
        if PARAMETERS[name].positive:
            number(low, f"The lower bound of {name}", above=0)
        chosen[name] = settings.interval((low, high), name)
    return chosen


@dataclass(frozen=True)
class Space:
    """The curves within some bounds, as points in a unit cube with an axis for each parameter.

    Linf and K are on a log scale, which makes the ridge between them nearly straight.
    """

    peaks: Peaks
    bounds: Bounds
    options: Options

    @property
    def circular(self) -> Array:
        """Which axes are a time of year that may lie anywhere in it, and so wrap around."""
        return np.array([self._is_circular(name) for name in self.bounds])

    def _is_circular(self, name: str) -> bool:
        low, high = self.bounds[name]
        return PARAMETERS[name].periodic and high - low == 1

    def with_K(self, low: float, high: float) -> Space:
        """The part in which K is within these limits."""
        lowest, highest = self.bounds["K"]
        return replace(self, bounds=self.bounds | {"K": (max(low, lowest), min(high, highest))})

    def params(self, points: Array) -> dict[str, Array]:
        """The parameters at these points."""
        params = {}
        shares = np.moveaxis(points, -1, 0)
        for (name, (low, high)), share in zip(self.bounds.items(), shares, strict=True):
            if PARAMETERS[name].positive:
                value = low * (high / low) ** share
            else:
                value = low + (high - low) * share
            params[name] = np.minimum(value, high)
        return params

    def curve(self, point: Array) -> dict[str, float]:
        """The parameters at one point, as plain numbers."""
        return {name: float(value) for name, value in self.params(point).items()}

    def point(self, params: Mapping[str, float]) -> Array:
        """The point that is nearest to these parameters."""
        shares = []
        for name, (low, high) in self.bounds.items():
            if low == high:
                share = 0.0
            elif PARAMETERS[name].positive:
                share = np.log(params[name] / low) / np.log(high / low)
            else:
                share = (params[name] - low) / (high - low)
            shares.append(share % 1 if self._is_circular(name) else np.clip(share, 0, 1))
        return np.array(shares)

    def esp(self, points: Array) -> Array:
        """The explained sum of peaks at these points."""
        return np.asarray(self.peaks.score(**self.params(points), **self.options).esp)
