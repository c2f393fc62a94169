"""Bhattacharya's method and the parabola method: find a cohort, subtract it, and go on."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from ...checks import Array, DataError
from ...fitting.settings import interval
from .separation import Cohort, Separation, histogram

Ranges = Sequence[tuple[float, float]]
# From midpoints, log counts and class width to the mean and the curvature of ln(count).
Shape = Callable[[Array, Array, float], tuple[float, float]]
LONGEST_RUN = 40  # classes


def bhattacharya(
    mids: ArrayLike, counts: ArrayLike, ranges: Ranges | None = None, subtract: bool = True
) -> Separation:
    """Cohorts from straight, falling runs in the plot of ln y(x + h) - ln y(x) against x.

    Each range gives the first and last midpoint x of a run; without `ranges`, the runs are chosen
    automatically. Each cohort is subtracted before the next is read, unless `subtract` is False.
    """
    return _peel("Bhattacharya's method", _line, 1, mids, counts, ranges, subtract)


def parabola(
    mids: ArrayLike, counts: ArrayLike, ranges: Ranges | None = None, subtract: bool = True
) -> Separation:
    """Cohorts from parabolas through ln(count). Each range gives the first and last class used."""
    return _peel("the parabola method", _parabola, 0, mids, counts, ranges, subtract)


def remainder(mids: Array, counts: Array, cohorts: Sequence[Cohort]) -> Array:
    """The counts left when these cohorts are taken away."""
    width = mids[1] - mids[0]
    return np.maximum(counts - sum(cohort.expected(mids, width) for cohort in cohorts), 0)


def _line(x: Array, log_y: Array, h: float) -> tuple[float, float]:
    points, rise = x[:-1] - x[:-1].mean(), np.diff(log_y)
    slope = points @ rise / (points @ points)
    return float(x[:-1].mean() - rise.mean() / (slope or 1e-300) + h / 2), float(slope / h)


def _parabola(x: Array, log_y: Array, h: float) -> tuple[float, float]:
    """Weighted by count: the logarithms of thin tails are noisy, and hold other cohorts' fish."""
    c, b, _ = np.polyfit(x - x.mean(), log_y, 2, w=np.exp(log_y / 2))
    return x.mean() - b / (2 * c or 1e-300), 2 * c


def _cohort(shape: Shape, x: Array, y: Array, h: float) -> Cohort:
    if len(x) < 3:
        raise DataError("it spans fewer than 3 classes. Widen it.")
    if (y <= 0).any():
        raise DataError(f"class {x[y.argmin()]:g} has no fish left, so it has no logarithm.")
    mean, curvature = shape(x, np.log(y), h)
    if curvature > -1e-12:
        raise DataError(
            "its slope does not fall, so it is a trough or a blend of cohorts and not one peak."
        )
    variance = -1 / curvature - h**2 / 12
    if variance <= 0:
        raise DataError("it falls so steeply that the variance is negative. Use narrower classes.")
    share = Cohort(mean, variance**0.5, 1).expected(x, h).sum()
    if share < 0.01 or mean <= 0:
        raise DataError("it is so flat that the peak would lie far outside it.")
    return Cohort(float(mean), float(variance**0.5), float(y.sum() / share))


def _peel(
    method: str,
    shape: Shape,
    beyond: int,
    mids: ArrayLike,
    counts: ArrayLike,
    ranges: Ranges | None,
    subtract: bool,
) -> Separation:
    """`beyond` is how many classes past the end of a range the method reads."""
    x, y, h = histogram(mids, counts)
    if ranges is None:
        ranges = [(float(x[a]), float(x[b - 1 - beyond])) for a, b in _runs(shape, x, y, h)]
        if not ranges:
            raise DataError(
                "Found no clear peak. Use wider classes, or choose the ranges yourself."
            )
    cohorts: list[Cohort] = []
    spans = [interval(pair, "a range") for pair in ranges]
    for low, high in spans:
        use = (x >= low - 1e-6 * h) & (x <= high + (beyond + 1e-6) * h)
        left = remainder(x, y, cohorts) if subtract else y
        try:
            cohorts.append(_cohort(shape, x[use], left[use], h))
        except DataError as error:
            raise DataError(f"The range {low:g} to {high:g} gives no cohort: {error}") from None
    return Separation(method, x, y, cohorts, spans)


def _runs(shape: Shape, x: Array, y: Array, h: float) -> list[tuple[int, int]]:
    """From left to right, the longest run around each peak that one normal curve explains."""
    cohorts: list[Cohort] = []
    runs: list[tuple[int, int]] = []
    while True:
        left = remainder(x, y, cohorts)
        after = cohorts[-1].mean + cohorts[-1].sd if cohorts else -np.inf
        found = [
            (a, b, *judged)
            for a in range(int(np.searchsorted(x, after, side="right")), len(x))
            for b in range(a + 4, min(a + LONGEST_RUN, len(x)) + 1)
            if (judged := _judge(shape, x, y, left, h, slice(a, b)))
        ]
        if not found:
            return runs
        first = min(cohort for _, _, cohort, _ in found)
        rivals = [run for run in found if run[2].mean <= first.mean + first.sd]
        a, b, cohort, _ = max(rivals, key=lambda run: (min(run[3], 0.5), run[1] - run[0], run[3]))
        cohorts.append(cohort)
        runs.append((a, b))


def _judge(
    shape: Shape, x: Array, y: Array, left: Array, h: float, run: slice
) -> tuple[Cohort, float] | None:
    """The run's cohort and the P value of its fit, or None if counting noise could explain it."""
    if (left[run] < np.sqrt(y[run]) + 1).any():
        return None
    try:
        cohort = _cohort(shape, x[run], left[run], h)
    except DataError:
        return None
    if not x[run][0] + h / 2 < cohort.mean < x[run][-1] - h / 2:
        return None
    expected = cohort.expected(x, h)
    z = (left - expected) / np.sqrt(np.maximum(y, expected) + 1)
    weights = left[run] ** 2 / y[run]
    design = np.vander(x[run] - x[run].mean(), 3)
    curvature_se = 2 * np.sqrt(np.linalg.inv(design.T * weights @ design)[0, 0])
    overshoots = (expected - left > 3.5 * np.sqrt(expected + y + 1) + 0.05 * expected.max()).any()
    if overshoots or 1 / cohort.sd**2 < 3 * curvature_se:
        return None
    return cohort, float(chdtrc(len(weights) - 3, z[run] @ z[run]))
