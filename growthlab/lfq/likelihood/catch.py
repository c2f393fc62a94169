"""A sample made ready for the likelihood."""

from dataclasses import dataclass

import numpy as np

from ...checks import Array
from ..sample import Sample

MOST_CLASSES = 40  # finer classes add time, and next to no information
FAR = 1.5  # times the length of the largest usual fish: beyond this lies a slip of the pen


@dataclass(frozen=True)
class Catch:
    """`counts` has a row for each of the `times`, and a column between each two `edges`.

    `times` are years since the first sample's New Year. `largest` is the length that all but one
    fish in 200 stay under, which a single slip cannot move.
    """

    times: Array
    edges: Array
    counts: Array
    largest: float
    notes: list[str]
    warnings: list[str]

    @property
    def mids(self) -> Array:
        return (self.edges[1:] + self.edges[:-1]) / 2

    @property
    def totals(self) -> Array:
        return self.counts.sum(axis=-1, keepdims=True)

    @property
    def pooled(self) -> Array:
        """The counts to expect if every date had the histogram of all dates together."""
        return self.totals * (self.counts.sum(axis=0) + 1e-9) / self.counts.sum()

    def moves_only(self, expected: Array) -> Array:
        """Expected counts rescaled to the pooled histogram, so that they say only what moves."""
        by_class = (self.counts.sum(axis=0) + 0.5) / (expected.sum(axis=-2, keepdims=True) + 0.5)
        expected = expected * by_class
        return expected * self.totals / expected.sum(axis=-1, keepdims=True)


def prepare(sample: Sample) -> Catch:
    """From the smallest fish to well past the largest: that none is larger says much about Linf."""
    counts, notes = _as_fish_measured(sample.counts.T)
    upper, pooled, warnings = sample.mids + sample.width / 2, counts.sum(axis=0), []
    largest = float(upper[np.searchsorted(np.cumsum(pooled), 0.995 * pooled.sum())])
    if (far := (upper > FAR * largest + sample.width) & (pooled > 0)).any():
        warnings.append(
            f"Left out {sample.counts[far].sum():g} fish of length {sample.mids[far][0]:g} "
            "or more, far beyond all the others. Check those records."
        )
    filled = np.flatnonzero((pooled > 0) & ~far)
    first, last = filled[0], filled[-1] + 1
    merge = int(np.ceil((last - first) / MOST_CLASSES))
    empty = np.ceil(0.2 * upper[last - 1] / sample.width)
    classes = int(np.ceil((last - first + empty) / merge))
    counts = np.pad(counts[:, first:last], ((0, 0), (0, classes * merge - last + first)))
    counts = counts.reshape(len(counts), classes, merge).sum(axis=-1)
    edges = upper[first] + sample.width * (merge * np.arange(classes + 1) - 1)
    times = sample.times - np.floor(sample.times[0])
    return Catch(times, edges, counts, largest, notes, warnings)


def _as_fish_measured(counts: Array) -> tuple[Array, list[str]]:
    """Percentages and raised counts, scaled back so that each date's rarest class is one fish."""
    rarest = np.where(counts > 0, counts, np.inf).min(axis=1, keepdims=True)
    if np.allclose(counts, np.round(counts)) and np.median(rarest) < 5:
        return counts, []
    return counts / rarest, [
        "The counts look raised or scaled, so each date's rarest class was taken as one fish."
    ]
