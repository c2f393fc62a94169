"""Profile intervals: hold one parameter, refit the rest, and find where the fit gets too poor."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from scipy.special import stdtrit

from ..checks import Array, number
from ..messages import Message
from .intervals import Intervals

if TYPE_CHECKING:
    from .solution import Solution

FAR = 1e3  # typical sizes of a parameter; a limit beyond this counts as none
FIRST_STEP = 0.05  # of a parameter's size, unless its standard error is smaller
LONGER_STEP = 1.5  # each step over the one before
MOST_STEPS = 400
EXACT_FIT = 1e-20  # a sum of squares below this share of the data's own is rounding error
HUGE = 1e300  # stands for a refit that failed, since the root finder takes no infinity


class Profile(Intervals):
    """Profile intervals. A side that the data do not limit is infinite, or the bound."""

    def title(self) -> str:
        return f"{self.level:.0%} profile intervals"


def profile(fit: Solution, level: float) -> Profile:
    level = number(level, "level", above=0, below=1)
    allowed_rise = fit.rss * stdtrit(fit.dof, (1 + level) / 2) ** 2 / fit.dof
    problem = fit.problem
    intervals = {}
    warnings = []
    for index in np.flatnonzero(problem.free).tolist():
        name = problem.names[index]
        limits = []
        for side, bound in (("lower", problem.lower[index]), ("upper", problem.upper[index])):
            limit = _limit(fit, index, -1 if side == "lower" else 1, float(bound), allowed_rise)
            if limit is None:
                text = f"The data set no {side} limit on {name} at this level."
                warnings.append(Message("no_limit", text))
            limits.append(float(bound) if limit is None else limit)
        intervals[name] = (limits[0], limits[1])
    return Profile(fit, intervals, level, warnings)


def _limit(
    fit: Solution, index: int, direction: int, bound: float, allowed_rise: float
) -> float | None:
    """Walk away from the estimate until the sum of squares has risen too far, if it ever does."""
    from scipy.optimize import brentq

    problem = fit.problem.holding(index)
    means, weights = fit.observed.means()
    if allowed_rise <= EXACT_FIT * (weights @ means**2):
        return float(fit.vector[index])
    _, lowest_rss = fit.problem.score(fit.vector[None], means, weights)
    ceiling = lowest_rss[0] + allowed_rise
    scale = problem.scale[index]
    parameter = problem.parameters[index]
    towards_zero = direction < 0 and (parameter.positive or parameter.asymptote)
    last_inside = fit.vector

    def refit(value: float) -> tuple[float, Array]:
        """How far the sum of squares is above the ceiling at this value, and the parameters."""
        starts = np.array([last_inside, fit.vector])
        starts[:, index] = value
        solved = problem.solve(starts, means, weights)
        best = solved.rss.argmin()
        return min(solved.rss[best] - ceiling, HUGE), solved.params[best]

    error = fit.stderr[problem.names[index]] or np.nan
    step = float(np.fmin(error, FIRST_STEP * max(scale, abs(fit.vector[index]))))
    for _ in range(MOST_STEPS):
        here = float(last_inside[index])
        if here == bound or direction * here > FAR * scale:
            return None
        # Short steps keep each refit within reach of the last, and never jump the limit to zero.
        room = here / 2 if towards_zero else np.inf
        value = here + direction * min(step, room, abs(bound - here))
        if abs(value - bound) < 1e-9 * scale:
            value = bound
        excess, params = refit(value)
        if excess > 0:
            return float(brentq(lambda trial: refit(trial)[0], here, value, xtol=1e-7 * scale))
        last_inside = params
        step *= LONGER_STEP
    return None
