"""How much worse the fit gets as K moves, around the best mode and its rivals.

Chance alone allows every K at which the deviance is within an *allowance* of the best: the
critical value of a likelihood-ratio test. The profile has a *branch* for each likely mode, which
is an array with a row of ln K and a row of deviances above the best.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...checks import Array
from ...core.result import Result
from ...fitting.intervals import Intervals
from .limits import Limits
from .posterior import Mode, Posterior, best_first
from .priors import COLUMN
from .search import QUICK_STEPS, SAME_MODE, THOROUGH_STEPS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LN_K = COLUMN["ln K"]
MOST_BRANCHES = 3
FIRST_POINTS = np.array([0.9, 1.8, 2.7, 3.8])  # standard errors to each side of a mode
STRIDE = 1.5  # standard errors from the last point to a further one
MOST_STRIDES = 6  # on each side
BEYOND = 3  # a branch goes on until its deviance is this much more than the allowance
CLEARLY_LOWER = 0.3  # a point this far below its mode shows that the descent had stopped short
AT_LIMIT = 1e-9  # in ln K


class LengthProfile(Intervals):
    """Intervals at any level for a curve from dated lengths. ``LengthFit.profile`` makes them.

    Attributes
    ----------
    branches : list of array
        For the best curve and each likely rival, a row of ln K and a row of the rise in deviance.
    allowance : float
        The rise in deviance that chance allows. An interval is wider, by the error of the model.
    """

    def __init__(self, fit: Result, limits: Limits) -> None:
        self.branches = limits.branches
        self.allowance = limits.allowance
        super().__init__(fit, limits.of_estimates(), limits.level, params=limits.curve.estimates)

    def title(self) -> str:
        return f"{self.level:.0%} intervals"

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw how much worse the fit is at each K.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.

        Returns
        -------
        matplotlib axes
        """
        from ...plots.frequencies import plot_profile

        return plot_profile(ax, self.branches, self.allowance, self.level, self.intervals["K"])


class Walk(NamedTuple):
    """A mode, and the best fits around it with K held at other values."""

    mode: Mode
    points: list[Mode]

    def branch(self, best: Mode) -> Array:
        """The rise in penalised deviance along the walk, on top of the mode's own handicap."""
        floor = self.mode.penalised_deviance
        pairs = [(point.ln_K, max(point.penalised_deviance - floor, 0)) for point in self.points]
        ln_K, rises = np.array(sorted(pairs)).T
        return np.array([ln_K, rises + self.mode.marginal_deviance - best.marginal_deviance])


def profile_of_k(
    posterior: Posterior, modes: list[Mode], allowance: float
) -> tuple[list[Mode], list[Array]]:
    """The modes and the branches of the profile, both with the best first.

    A walk along K sometimes finds a better mode than the search did, which takes its place.
    """
    height = allowance + BEYOND
    walks: list[Walk] = []
    passed_over = []
    for mode in modes:
        behind = [mode.marginal_deviance - walk.mode.marginal_deviance for walk in walks]
        handicap = max([0, *behind])
        is_new = all(abs(mode.ln_K - walk.mode.ln_K) > SAME_MODE for walk in walks)
        if is_new and handicap < height and len(walks) < MOST_BRANCHES:
            walks.append(_walk_from_lowest(posterior.of(mode.variant), mode, height, handicap))
        else:
            passed_over.append(mode)

    modes = best_first([walk.mode for walk in walks] + passed_over)
    best = modes[0]
    if best in passed_over:
        walks.append(_walk(posterior.of(best.variant), best, height))
    walks.sort(key=lambda walk: walk.mode.marginal_deviance)
    return modes, [walk.branch(best) for walk in walks]


def _walk_from_lowest(posterior: Posterior, mode: Mode, height: float, handicap: float) -> Walk:
    """Walk from a mode. If that passes a clearly lower point, descend there and walk again."""
    walk = _walk(posterior, mode, height - handicap)
    lowest = min(walk.points, key=lambda point: point.penalised_deviance)
    if lowest.penalised_deviance < mode.penalised_deviance - CLEARLY_LOWER:
        (better,) = posterior.descend_from(lowest.unknowns[None], THOROUGH_STEPS)
        return _walk(posterior, better, height)
    return walk


def _walk(posterior: Posterior, mode: Mode, height: float) -> Walk:
    """Hold K at values on both sides of a mode, until the deviance has risen by `height`."""
    error = np.sqrt(mode.covariance[LN_K, LN_K])
    if not error:  # K is fixed
        return Walk(mode, [mode])
    low = posterior.priors.low[LN_K]
    high = posterior.priors.high[LN_K]
    ln_K = np.unique(np.clip(mode.ln_K + error * np.r_[-FIRST_POINTS, FIRST_POINTS], low, high))
    # Each start follows the valley: the other unknowns move by their regression on ln K.
    starts = mode.unknowns + (ln_K - mode.ln_K)[:, None] * mode.covariance[LN_K] / error**2
    points = [mode, *posterior.descend_from(starts, QUICK_STEPS, holding="ln K")]

    # Where the fit is still good at the outermost point, walk on from there.
    for side, limit in ((-1, low), (1, high)):
        for _ in range(MOST_STRIDES):
            last = max(points, key=lambda point: side * point.ln_K)
            rise = last.penalised_deviance - mode.penalised_deviance
            if rise > height or abs(last.ln_K - limit) < AT_LIMIT:
                break
            stride = side * STRIDE * last.covariance[LN_K] / np.sqrt(last.covariance[LN_K, LN_K])
            start = last.unknowns + stride
            points += posterior.descend_from(start[None], QUICK_STEPS, holding="ln K")
    return Walk(mode, points)
