"""How much worse the fit gets as K moves, around the best solution and around its rivals."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ...checks import Array
from ...fitting.intervals import Intervals
from .posterior import Found, Posterior
from .terms import AT

if TYPE_CHECKING:
    from matplotlib.axes import Axes

STEPS = np.array([0.9, 1.8, 2.7, 3.8])  # standard errors from each solution
BEYOND = 3  # the profile goes on until the cost is this much more than the interval allows


@dataclass(repr=False, eq=False)
class LengthProfile(Intervals):
    """`branches` holds rows of ln K and of its cost above the best, for each likely solution."""

    branches: list[Array]
    allowance: float

    def title(self) -> str:
        return f"{self.level:.0%} intervals"

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """How much worse the fit is at each K."""
        from ...plots.frequencies import plot_profile

        return plot_profile(ax, self.branches, self.allowance, self.level)


def profile_of_k(
    posterior: Posterior, found: list[Found], allowance: float
) -> tuple[list[Found], list[Array]]:
    """The solutions, and branches of the profile: rows of ln K, and of its cost above the best.

    A walk along K sometimes finds a better solution than the search did, which takes its place.
    """
    enough, others = allowance + BEYOND, []
    walked: list[tuple[Found, list[Found]]] = []
    for each in found:
        above = max([each.cost - done.cost for done, _ in walked], default=0)
        apart = all(abs(each.ln_K - done.ln_K) > 0.1 for done, _ in walked)
        if not (apart and above < enough and len(walked) < 3):
            others.append(each)
            continue
        told = replace(posterior, story=each.story)
        points = _walk(told, each, enough - max(above, 0))
        lowest = min(points, key=lambda point: point.misfit)
        if lowest.misfit < each.misfit - 0.3:
            (each,) = told.solve(lowest.x[None], 15)
            points = _walk(told, each, enough)
        walked.append((each, points))
    found = sorted([*(each for each, _ in walked), *others], key=lambda each: each.cost)
    if all(each is not found[0] for each, _ in walked):
        walked.append((found[0], _walk(replace(posterior, story=found[0].story), found[0], enough)))
    branches = []
    for each, points in sorted(walked, key=lambda pair: pair[0].cost):
        rates, rises = np.array(sorted((p.ln_K, max(p.misfit - each.misfit, 0)) for p in points)).T
        branches.append(np.array([rates, rises + each.cost - found[0].cost]))
    return found, branches


def _walk(posterior: Posterior, found: Found, enough: float) -> list[Found]:
    """The best solutions with K held at values on both sides."""
    at = AT["ln K"]
    error, (low, high) = np.sqrt(found.covariance[at, at]), posterior.terms[2:, at]
    if not error:
        return [found]
    rates = np.unique(np.clip(found.ln_K + error * np.r_[-STEPS, STEPS], low, high))
    # Each start follows the valley, as far as the covariance knows it.
    starts = found.x + (rates - found.ln_K)[:, None] * found.covariance[at] / error**2
    points = [found, *posterior.solve(starts, 8, holding="ln K")]
    # Where the fit is still good at the last point, walk on from there.
    for side, end in ((-1, low), (1, high)):
        for _ in range(6):
            last = max(points, key=lambda point: side * point.ln_K)
            if last.misfit - found.misfit > enough or abs(last.ln_K - end) < 1e-9:
                break
            start = last.x + side * 1.5 * last.covariance[at] / np.sqrt(last.covariance[at, at])
            points += posterior.solve(start[None], 8, holding="ln K")
    return points


def limits(branches: list[Array], allowance: float) -> tuple[float, float]:
    """The lowest and highest K whose cost is within the allowance of the best."""
    inside = []
    for rates, costs in branches:
        fine = np.r_[np.linspace(rates[0], rates[-1], 2000), rates]
        # The root of the cost is nearly straight between the points.
        root = np.interp(fine, rates, np.sqrt(np.maximum(costs - costs.min(), 0)))
        inside += list(fine[root**2 + costs.min() <= allowance])
    return float(np.exp(min(inside))), float(np.exp(max(inside)))
