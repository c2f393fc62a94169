"""The probability-paper method of Harding (1949), with Cassie's correction for overlap."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ...checks import Array, DataError, column
from .separation import Cohort, Separation, histogram

ROUNDS = 3  # a few passes, as on paper; `mixture` is the method that goes on to the optimum


def probability_paper(
    mids: ArrayLike,
    counts: ArrayLike,
    cuts: Sequence[float] | None = None,
    overlap: bool = True,
) -> Separation:
    """Cohorts from the cumulative share of fish, plotted on a normal probability scale.

    `cuts` are the lengths at which that plot bends from one cohort to the next; by default, the
    clear troughs of the histogram. With `overlap`, each cohort's tails beyond its cuts are given
    back to it (Cassie); without it, each segment stands alone (Harding).
    """
    x, y, h = histogram(mids, counts)
    edges, total = np.r_[x[0] - h / 2, x + h / 2], np.r_[0, np.cumsum(y)]
    inner = _troughs(x, y) if cuts is None else np.sort(column(cuts, "cuts"))
    if not ((inner > edges[0]) & (inner < edges[-1])).all():
        raise DataError(f"Every cut must lie between {edges[0]:g} and {edges[-1]:g}.")
    limits = np.r_[edges[0], inner, edges[-1]]
    spans = [(float(a), float(b)) for a, b in zip(limits[:-1], limits[1:], strict=True)]
    below = np.asarray(np.interp(limits, edges, total))
    cohorts = [
        _line(edges, total - start, stop - start, span)
        for span, start, stop in zip(spans, below[:-1], below[1:], strict=True)
    ]
    for _ in range(ROUNDS * overlap):
        for index, span in enumerate(spans):
            others = cohorts[:index] + cohorts[index + 1 :]
            own = total - sum(c.n * ndtr((edges - c.mean) / c.sd) for c in others)
            mine, ends = cohorts[index], np.array(span)
            share = np.diff(ndtr((ends - mine.mean) / mine.sd))[0]
            cohorts[index] = _line(
                edges, own, np.diff(np.interp(ends, edges, own))[0] / share, span
            )
    return Separation("probability paper", x, y, cohorts, spans)


def _line(edges: Array, cumulative: Array, n: float, span: tuple[float, float]) -> Cohort:
    """The straight line through one cohort's cumulative shares, on the probit scale."""
    share = cumulative / n if n > 0 else np.zeros_like(cumulative)
    use = (edges >= span[0]) & (edges <= span[1]) & (share > 0.01) & (share < 0.99)
    if use.sum() >= 2:
        z = ndtri(share[use])
        slope, intercept = np.polyfit(edges[use], z, 1, w=np.exp(-(z**2) / 4))
        if slope > 1e-9:
            return Cohort(float(-intercept / slope), float(1 / slope), float(n))
    raise DataError(
        f"The segment from {span[0]:g} to {span[1]:g} gives no rising line: it holds too few "
        "classes or fish of its own. Move or remove a cut."
    )


def _troughs(x: Array, y: Array) -> Array:
    """Dips too deep to be counting noise. The square root of a count has a spread of 1/2."""
    from scipy.signal import find_peaks

    return x[find_peaks(-np.sqrt(y), prominence=2)[0]]
