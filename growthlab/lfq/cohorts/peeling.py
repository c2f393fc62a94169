"""Bhattacharya's method and the parabola method: find a cohort, subtract it, and go on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from ...checks import Array, DataError
from ...fitting.settings import interval
from ...messages import Message
from ...output.calls import recorded
from ..counting_errors import counting_covariance
from .separation import Cohort, Separation, histogram

Ranges = Sequence[tuple[float, float]]

TINY = 1e-300  # stands in for a slope of exactly 0
FLAT = 1e-12  # a curvature smaller than this is rounding error
LEAST_SHARE = 0.01  # of a cohort, that must lie in the range from which it is read

# Runs that are chosen automatically
SHORTEST_RUN = 4  # classes
LONGEST_RUN = 40
GOOD_FIT = 0.5  # among runs with a P value above this, the longest is taken
CLEARLY_CURVED = 3  # standard errors of the curvature
# A cohort overshoots a class if it is this many standard errors too high, and a share of its peak.
OVERSHOOT_ERRORS = 3.5
OVERSHOOT_SHARE = 0.05


class Method(NamedTuple):
    """A way to read one cohort from the logarithms of some counts."""

    name: str
    # From midpoints, log counts and class width to the mean and the curvature of ln(count).
    shape: Callable[[Array, Array, float], tuple[float, float]]
    beyond: int  # how many classes past the end of a range it reads


class Run(NamedTuple):
    """Neighbouring classes that one cohort explains, with the P value of its fit."""

    classes: slice
    cohort: Cohort
    p: float

    def merit(self) -> tuple[float, int, float]:
        """Runs are ranked by their fit until it is good, and then by their length."""
        return min(self.p, GOOD_FIT), self.classes.stop - self.classes.start, self.p


@recorded("bhattacharya", under="lfq")
def bhattacharya(
    mids: ArrayLike, counts: ArrayLike, ranges: Ranges | None = None, subtract: bool = True
) -> Separation:
    """Split one histogram into cohorts by Bhattacharya's method.

    The change in ln(count) from each class to the next is plotted against length. A normal cohort
    is a straight, falling run in that plot. The line crosses zero half a class below the mean,
    and its slope gives the standard deviation.

    Parameters
    ----------
    mids : array
        The midpoint of each class, evenly spaced, in any unit of length.
    counts : array
        The number of fish measured in each.
    ranges : list of pairs, optional
        The first and last midpoint of each run. The class after the last is read too. By default
        the runs are chosen automatically, from left to right.
    subtract : bool
        Whether each cohort is taken away before the next is read.

    Returns
    -------
    Separation
        Its standard errors cover the chance in the counts. They leave out the choice of the
        ranges, which can double the scatter, and any bias from cohorts that overlap.

    References
    ----------
    Bhattacharya, C. G. (1967). A simple method of resolution of a distribution into Gaussian
    components. Biometrics 23: 115–135.

    Examples
    --------
    >>> import growthlab as gl
    >>> mids, counts = gl.datasets.load("porgy").to_numpy().T
    >>> gl.lfq.bhattacharya(mids, counts, [(9.5, 11.5), (13.5, 15.5)]).means.round().tolist()
    [11.0, 15.0]
    """
    return _separate(Method("Bhattacharya's method", _line, 1), mids, counts, ranges, subtract)


@recorded("parabola", under="lfq")
def parabola(
    mids: ArrayLike, counts: ArrayLike, ranges: Ranges | None = None, subtract: bool = True
) -> Separation:
    """Split one histogram into cohorts by the parabola method.

    The logarithm of a normal curve is a parabola. Its top is at the mean, and its curvature gives
    the standard deviation.

    Parameters
    ----------
    mids : array
        The midpoint of each class, evenly spaced, in any unit of length.
    counts : array
        The number of fish measured in each.
    ranges : list of pairs, optional
        The first and last midpoint used for each cohort. By default they are chosen
        automatically, from left to right.
    subtract : bool
        Whether each cohort is taken away before the next is read.

    Returns
    -------
    Separation
        Its standard errors cover the chance in the counts. They leave out the choice of the
        ranges, which can double the scatter, and any bias from cohorts that overlap.

    References
    ----------
    Tanaka, S. (1962). A method of analysing a polymodal frequency distribution and its application
    to the length distribution of the porgy. Journal of the Fisheries Research Board of Canada 19:
    1143–1159.

    Examples
    --------
    >>> import growthlab as gl
    >>> mids, counts = gl.datasets.load("porgy").to_numpy().T
    >>> gl.lfq.parabola(mids, counts).means.round().tolist()
    [11.0, 15.0, 20.0, 24.0, 27.0]
    """
    return _separate(Method("the parabola method", _parabola, 0), mids, counts, ranges, subtract)


def remainder(mids: Array, counts: Array, cohorts: Sequence[Cohort]) -> Array:
    """The counts left when these cohorts are taken away."""
    width = mids[1] - mids[0]
    return np.maximum(counts - sum(cohort.expected(mids, width) for cohort in cohorts), 0)


# Reading cohorts from given ranges


def _separate(
    method: Method, mids: ArrayLike, counts: ArrayLike, ranges: Ranges | None, subtract: bool
) -> Separation:
    mids, counts, width = histogram(mids, counts)
    notes: list[str] = []
    if ranges is None:
        ranges = _chosen_ranges(method, mids, counts, width)
        text = (
            "The ranges were chosen from these same counts, so the standard errors are too small."
        )
        notes.append(Message("ranges_chosen", text))
    spans = [interval(pair, "a range") for pair in ranges]
    peel = partial(_peel, method, spans, subtract, mids, width)
    errors = partial(counting_covariance, peel, counts)
    return Separation(method.name, mids, counts, peel(counts), spans, notes=notes, errors=errors)


def _peel(
    method: Method, ranges: Ranges, subtract: bool, mids: Array, width: float, counts: Array
) -> list[Cohort]:
    """The cohort of each range, from the smallest to the largest."""
    cohorts: list[Cohort] = []
    for low, high in ranges:
        use = (mids >= low - 1e-6 * width) & (mids <= high + (method.beyond + 1e-6) * width)
        left = remainder(mids, counts, cohorts) if subtract else counts
        try:
            cohorts.append(_cohort(method, mids[use], left[use], width))
        except DataError as error:
            raise DataError(f"The range {low:g} to {high:g} gives no cohort: {error}") from None
    return sorted(cohorts)


def _cohort(method: Method, mids: Array, counts: Array, width: float) -> Cohort:
    """The one cohort that these classes belong to."""
    if len(mids) < 3:
        raise DataError("it spans fewer than 3 classes. Widen it.")
    if (counts <= 0).any():
        empty = mids[counts.argmin()]
        raise DataError(f"class {empty:g} has no fish left, so it has no logarithm.")
    mean, curvature = method.shape(mids, np.log(counts), width)
    if curvature > -FLAT:
        raise DataError(
            "its slope does not fall, so it is a trough or a blend of cohorts and not one peak."
        )
    variance = -1 / curvature - width**2 / 12  # Sheppard's correction for grouping
    if variance <= 0:
        raise DataError("it falls so steeply that the variance is negative. Use narrower classes.")
    sd = variance**0.5
    share = Cohort(mean, sd, 1).expected(mids, width).sum()
    if share < LEAST_SHARE or mean <= 0:
        raise DataError("it is so flat that the peak would lie far outside it.")
    return Cohort(float(mean), float(sd), float(counts.sum() / share))


def _line(mids: Array, log_counts: Array, width: float) -> tuple[float, float]:
    centre = mids[:-1].mean()
    offsets = mids[:-1] - centre
    rise = np.diff(log_counts)
    slope = offsets @ rise / (offsets @ offsets)
    crossing = centre - rise.mean() / (slope or TINY)
    return float(crossing + width / 2), float(slope / width)


def _parabola(mids: Array, log_counts: Array, width: float) -> tuple[float, float]:
    """Weighted by count: the logarithms of thin tails are noisy, and hold other cohorts' fish."""
    centre = mids.mean()
    quadratic, linear, _ = np.polyfit(mids - centre, log_counts, 2, w=np.exp(log_counts / 2))
    curvature = 2 * quadratic
    return centre - linear / (curvature or TINY), curvature


# Choosing the ranges


def _chosen_ranges(method: Method, mids: Array, counts: Array, width: float) -> Ranges:
    """From left to right, the longest run around each peak that one normal curve explains."""
    cohorts: list[Cohort] = []
    ranges = []
    while True:
        runs = _runs_after(cohorts, method, mids, counts, width)
        if not runs:
            break
        smallest = min(run.cohort for run in runs)
        of_that_peak = [run for run in runs if run.cohort.mean <= smallest.mean + smallest.sd]
        best = max(of_that_peak, key=Run.merit)
        cohorts.append(best.cohort)
        used = mids[best.classes]
        ranges.append((float(used[0]), float(used[-1 - method.beyond])))
    if not ranges:
        raise DataError("Found no clear peak. Use wider classes, or choose the ranges yourself.")
    return ranges


def _runs_after(
    cohorts: Sequence[Cohort], method: Method, mids: Array, counts: Array, width: float
) -> list[Run]:
    """Every run that gives a clear cohort, to the right of those already found."""
    left = remainder(mids, counts, cohorts)
    only_noise = left < np.sqrt(counts) + 1
    after = cohorts[-1].mean + cohorts[-1].sd if cohorts else -np.inf
    runs = []
    for start in range(int(np.searchsorted(mids, after, side="right")), len(mids)):
        for stop in range(start + SHORTEST_RUN, min(start + LONGEST_RUN, len(mids)) + 1):
            if only_noise[start:stop].any():
                break
            run = _judged(method, mids, counts, left, width, slice(start, stop))
            if run:
                runs.append(run)
    return runs


def _judged(
    method: Method, mids: Array, counts: Array, left: Array, width: float, classes: slice
) -> Run | None:
    """The run of these classes, or None if they hold no clear peak of the fish that are `left`."""
    used = mids[classes]
    try:
        cohort = _cohort(method, used, left[classes], width)
    except DataError:
        return None
    if not used[0] + width / 2 < cohort.mean < used[-1] - width / 2:
        return None
    expected = cohort.expected(mids, width)
    allowed = OVERSHOOT_ERRORS * np.sqrt(expected + counts + 1) + OVERSHOOT_SHARE * expected.max()
    if (expected - left > allowed).any():
        return None
    weights = left[classes] ** 2 / counts[classes]  # 1 / the variance of each ln(count)
    design = np.vander(used - used.mean(), 3)
    curvature_error = 2 * np.sqrt(np.linalg.inv(design.T * weights @ design)[0, 0])
    if 1 / cohort.sd**2 < CLEARLY_CURVED * curvature_error:
        return None
    residuals = ((left - expected) / np.sqrt(np.maximum(counts, expected) + 1))[classes]
    return Run(classes, cohort, float(chdtrc(len(used) - 3, residuals @ residuals)))
