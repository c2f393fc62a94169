"""Profile intervals: hold one parameter, refit the rest, and find where the fit gets too poor."""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from ..checks import Array, number
from .intervals import Intervals
from .solution import Solution

FAR = 1e3  # typical sizes of a parameter; a limit beyond this counts as none


@dataclass(repr=False, eq=False)
class Profile(Intervals):
    """A side that the data do not limit is infinite, or the parameter's bound."""

    def title(self) -> str:
        return f"{self.level:.0%} profile intervals"


def profile(fit: Solution, level: float) -> Profile:
    level = number(level, "level", above=0, below=1)
    allowance = fit.rss * stdtrit(fit.dof, (1 + level) / 2) ** 2 / fit.dof
    intervals, warnings = {}, []
    for index in np.flatnonzero(fit.problem.free):
        name, limits = fit.problem.names[index], []
        for side, direction in (("lower", -1), ("upper", 1)):
            limit, found = _limit(fit, int(index), direction, allowance)
            limits.append(limit)
            if not found:
                warnings.append(f"The data set no {side} limit on {name} at this level.")
        intervals[name] = (limits[0], limits[1])
    return Profile(fit.params, intervals, level, warnings)


def _limit(fit: Solution, index: int, direction: int, allowance: float) -> tuple[float, bool]:
    """Walk away from the estimate until the sum of squares has risen by the allowance."""
    from scipy.optimize import brentq

    problem, (y, w) = fit.problem.holding(index), fit.observed.means()
    bound = float((problem.lower if direction < 0 else problem.upper)[index])
    ceiling = fit.problem.score(fit.vector[None], y, w)[1][0] + allowance
    name, scale = problem.names[index], problem.scale[index]
    inside, parameter = fit.vector, problem.parameters[index]
    stays_positive = parameter.positive or parameter.asymptote

    def refit(value: float) -> tuple[float, Array]:
        starts = np.array([inside, fit.vector])
        starts[:, index] = value
        solved = problem.solve(starts, y, w)
        best = solved.rss.argmin()
        return min(solved.rss[best] - ceiling, 1e300), solved.params[best]

    if allowance <= 1e-20 * (w @ y**2):  # the curve passes through every point
        return float(inside[index]), True
    step = float(np.fmin(fit.stderr[name] or np.nan, 0.05 * max(scale, abs(inside[index]))))
    for _ in range(400):
        here = float(inside[index])
        beyond = direction * here > FAR * scale
        if here == bound or beyond:
            return bound, False
        # Short steps keep each refit within reach of the last, and never jump the limit to zero.
        room = here / 2 if direction < 0 and stays_positive else np.inf
        value = here + direction * min(step, room, abs(bound - here))
        value = bound if abs(value - bound) < 1e-9 * scale else value
        excess, params = refit(value)
        if excess > 0:
            return float(brentq(lambda v: refit(v)[0], here, value, xtol=1e-7 * scale)), True
        inside, step = params, step * 1.5
    return bound, False
