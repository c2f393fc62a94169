"""The probability-paper method of Harding (1949), with Cassie's correction for overlap."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from ...checks import Array, DataError, column
from ...output.calls import recorded
from ..counting_errors import counting_covariance
from .separation import Cohort, Separation, histogram

Segment = tuple[float, float]  # the lengths at two neighbouring cuts

ROUNDS = 3  # a few passes, as on paper; `mixture` is the method that goes on to the optimum
TAIL = 0.01  # this share at each end of a cohort is too noisy to draw the line through
FLAT = 1e-9  # a slope smaller than this is rounding error
# The depth of a clear trough in the square roots of the counts, whose standard error is 1/2.
CLEAR_TROUGH = 2


@recorded("probability_paper", under="lfq")
def probability_paper(
    mids: ArrayLike,
    counts: ArrayLike,
    cuts: Sequence[float] | None = None,
    overlap: bool = True,
) -> Separation:
    """Split one histogram into cohorts, from its cumulative shares on a normal probability scale.

    One normal cohort is a straight line on that scale, so the plot of a mixture bends where one
    cohort gives way to the next. It is cut there, and a line is fitted to each segment.

    Parameters
    ----------
    mids : array
        The midpoint of each class, evenly spaced, in any unit of length.
    counts : array
        The number of fish measured in each.
    cuts : list, optional
        The lengths at which the plot bends. By default, the clear troughs of the histogram.
    overlap : bool
        Whether each cohort's tails beyond its cuts are given back to it (Cassie). Otherwise each
        segment stands alone (Harding).

    Returns
    -------
    Separation
        Its standard errors cover the chance in the counts. They leave out the choice of the
        cuts, and any bias from cohorts that overlap.

    References
    ----------
    Harding, J. P. (1949). The use of probability paper for the graphical analysis of polymodal
    frequency distributions. Journal of the Marine Biological Association of the United Kingdom
    28: 141–153.

    Cassie, R. M. (1950). The analysis of polymodal frequency distributions by the probability
    paper method. New Zealand Science Review 8: 89–91.

    Examples
    --------
    >>> import growthlab as gl
    >>> mids, counts = gl.datasets.load("porgy").to_numpy().T
    >>> gl.lfq.probability_paper(mids, counts, [13, 17.5, 22, 25]).means[:3].round().tolist()
    [11.0, 15.0, 20.0]
    """
    mids, counts, width = histogram(mids, counts)
    edges = np.r_[mids[0] - width / 2, mids + width / 2]
    inner = _troughs(mids, counts) if cuts is None else np.sort(column(cuts, "cuts"))
    if not ((inner > edges[0]) & (inner < edges[-1])).all():
        raise DataError(f"Every cut must lie between {edges[0]:g} and {edges[-1]:g}.")
    segments = list(pairwise(np.r_[edges[0], inner, edges[-1]].tolist()))
    read = partial(_cohorts, edges, segments, ROUNDS if overlap else 0)
    errors = partial(counting_covariance, read, counts)
    return Separation("probability paper", mids, counts, read(counts), segments, errors=errors)


def _cohorts(edges: Array, segments: Sequence[Segment], rounds: int, counts: Array) -> list[Cohort]:
    """The cohort of each segment, from the smallest to the largest."""
    cumulative = np.r_[0, np.cumsum(counts)]
    cohorts = []
    for segment in segments:
        before, through = np.interp(segment, edges, cumulative)
        cohorts.append(_line(edges, cumulative - before, through - before, segment))
    for _ in range(rounds):
        for index, segment in enumerate(segments):
            others = cohorts[:index] + cohorts[index + 1 :]
            own = cumulative - sum(other.n * _share_below(edges, other) for other in others)
            before, through = np.interp(segment, edges, own)
            share_before, share_through = _share_below(np.array(segment), cohorts[index])
            n = (through - before) / (share_through - share_before)
            cohorts[index] = _line(edges, own, n, segment)
    return sorted(cohorts)


def _share_below(lengths: Array, cohort: Cohort) -> Array:
    return ndtr((lengths - cohort.mean) / cohort.sd)


def _line(edges: Array, cumulative: Array, n: float, segment: Segment) -> Cohort:
    """The straight line through one cohort's cumulative shares, on the probit scale."""
    low, high = segment
    share = cumulative / n if n > 0 else np.zeros_like(cumulative)
    use = (edges >= low) & (edges <= high) & (share > TAIL) & (share < 1 - TAIL)
    if use.sum() >= 2:
        probits = ndtri(share[use])
        slope, intercept = np.polyfit(edges[use], probits, 1, w=np.exp(-(probits**2) / 4))
        if slope > FLAT:
            return Cohort(float(-intercept / slope), float(1 / slope), float(n))
    raise DataError(
        f"The segment from {low:g} to {high:g} gives no rising line: it holds too few "
        "classes or fish of its own. Move or remove a cut."
    )


def _troughs(mids: Array, counts: Array) -> Array:
    """The dips that are too deep to be counting noise."""
    from scipy.signal import find_peaks  # slow to load

    places, _ = find_peaks(-np.sqrt(counts), prominence=CLEAR_TROUGH)
    return mids[places]
