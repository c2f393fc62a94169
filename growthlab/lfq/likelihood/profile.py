"""How much worse the fit gets as K moves, around the best mode and its rivals, and the intervals.

An interval holds every value at which the deviance is within an *allowance* of the best: the
critical value of a likelihood-ratio test. The profile has a *branch* for each likely mode, which
is an array with a row of ln K and a row of deviances above the best.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy.special import stdtrit

from ...checks import Array
from ...core.result import Interval, Result
from ...fitting.intervals import Intervals
from ..parameters import PARAMETERS
from .curve import ModalCurve
from .posterior import Mode, Posterior, best_first
from .priors import COLUMN
from .search import QUICK_STEPS, SAME_MODE, THOROUGH_STEPS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LN_K = COLUMN["ln K"]
LEAST_DOF = 3  # of Student's t, however few the dates
MOST_BRANCHES = 3
FIRST_POINTS = np.array([0.9, 1.8, 2.7, 3.8])  # standard errors to each side of a mode
STRIDE = 1.5  # standard errors from the last point to a further one
MOST_STRIDES = 6  # on each side
BEYOND = 3  # a branch goes on until its deviance is this much more than the allowance
CLEARLY_LOWER = 0.3  # a point this far below its mode shows that the descent had stopped short
AT_LIMIT = 1e-9  # in ln K
FINE_POINTS = 2000  # at which a branch is interpolated to find where it crosses the allowance
SDS_IN_INTERVAL = 3.92  # the width of the central 95% of a normal distribution


class LengthProfile(Intervals):
    """Intervals at any level for a curve from dated lengths. ``LengthFit.profile`` makes them.

    Attributes
    ----------
    branches : list of array
        For the best curve and each likely rival, a row of ln K and a row of the rise in deviance.
    allowance : float
        The rise in deviance at the limits of an interval.
    """

    def __init__(
        self, fit: Result, curve: ModalCurve, modes: list[Mode], branches: list[Array], level: float
    ) -> None:
        self.branches = branches
        self.allowance = allowance_at(level, curve.posterior)
        limits = intervals(curve, modes, branches, self.allowance)
        super().__init__(fit, limits, level, params=curve.estimates)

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

        return plot_profile(ax, self.branches, self.allowance, self.level)


def allowance_at(level: float, posterior: Posterior) -> float:
    """Student's t squared, and not chi-squared: the noise is learnt from a few dates."""
    dof = max(len(posterior.catch.times) - 1, LEAST_DOF)
    return float(stdtrit(dof, (1 + level) / 2) ** 2)


# The profile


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


# The intervals


def intervals(
    curve: ModalCurve, modes: list[Mode], branches: list[Array], allowance: float
) -> dict[str, Interval]:
    """K's is read from its profile. Those of Linf and phi-prime take in any likely rival."""
    found = {}
    for name, estimate in curve.estimates.items():
        if name == "K":
            limits = _limits_of_k(branches, allowance)
        elif name == "Linf":
            limits = estimate * np.exp(_reach(curve, name, modes, allowance))
        elif name == "phi_prime":
            limits = estimate + _reach(curve, name, modes, allowance)
        else:
            limits = estimate + _reach(curve, name, [curve.mode], allowance)
        lower, upper = np.clip(limits, *_widest(curve, name))
        found[name] = (float(lower), float(upper))
    return found


def _limits_of_k(branches: list[Array], allowance: float) -> Array:
    """The lowest and highest K whose deviance is within the allowance of the best."""
    inside: list[float] = []
    for ln_K, deviances in branches:
        fine = np.r_[np.linspace(ln_K[0], ln_K[-1], FINE_POINTS), ln_K]
        floor = deviances.min()
        # A valley is nearly a parabola, so the root of its rise is nearly straight between points.
        root = np.interp(fine, ln_K, np.sqrt(deviances - floor))
        inside.extend(fine[root**2 + floor <= allowance])
    return np.exp([min(inside), max(inside)])


def _reach(curve: ModalCurve, name: str, modes: list[Mode], allowance: float) -> Array:
    """How far an interval reaches below and above its estimate, on the fitted scale.

    The deviance rises by z squared at z standard errors from a mode. A rival starts higher than
    the best mode, so it has less of the allowance left.
    """
    centre, _ = curve.on_fitted_scale(name, curve.mode)
    ends = []
    for mode in modes:
        left = allowance - mode.marginal_deviance + curve.mode.marginal_deviance
        if left >= 0:
            value, error = curve.on_fitted_scale(name, mode)
            half_width = error * left**0.5
            ends += [value - centre - half_width, value - centre + half_width]
    return np.array([min(ends), max(ends)])


def _widest(curve: ModalCurve, name: str) -> Interval:
    """What an interval is kept within: the bounds, or half a year each way for a free time."""
    if name == "phi_prime":
        return -np.inf, np.inf
    low, high = curve.bounds[name]
    if PARAMETERS[name].periodic and high - low >= 1:
        return curve.params[name] - 0.5, curve.params[name] + 0.5
    return low, high


def covariance_from(
    params: Mapping[str, float], stderr: Mapping[str, float], limits: Mapping[str, Interval]
) -> Array:
    """A covariance in which Linf and K are as uncertain as their 95% `limits` say, rivals and all.

    As ln(10) phi-prime is ln K + 2 ln Linf, its variance is var(ln K) + 4 var(ln Linf) + 4 cov.
    So the three intervals give the covariance. The other parameters are taken as independent.
    """
    sd_Linf = np.ptp(np.log(limits["Linf"])) / SDS_IN_INTERVAL
    sd_K = np.ptp(np.log(limits["K"])) / SDS_IN_INTERVAL
    sd_phi = np.ptp(limits["phi_prime"]) * np.log(10) / SDS_IN_INTERVAL
    greatest = sd_Linf * sd_K  # at a correlation of 1
    shared = np.clip((sd_phi**2 - sd_K**2 - 4 * sd_Linf**2) / 4, -greatest, greatest)
    of_logarithms = np.array([[sd_Linf**2, shared], [shared, sd_K**2]])

    covariance = np.diag([stderr[name] ** 2 for name in params])
    Linf_and_K = [params["Linf"], params["K"]]
    covariance[:2, :2] = of_logarithms * np.outer(Linf_and_K, Linf_and_K)
    return covariance
