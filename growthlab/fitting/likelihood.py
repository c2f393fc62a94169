"""Maximum likelihood, for the methods that least squares cannot serve."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from ..checks import Array

IMPOSSIBLE = 1e12  # the cost of parameters for which the likelihood has no value
OPTIMISER = {"maxiter": 500, "ftol": 1e-8}  # when SciPy's SLSQP stops

# These are shares of a parameter's scale.
SLOPE_STEP = 1e-4  # the step for first derivatives
CURVATURE_STEP = 1e-2  # the step for second derivatives, which rounding would spoil if it were less
TOUCHING = 1e-4  # a parameter this near to a limit is on it
LONGEST_FIRST_STEP = 10  # of a profile, in case the standard error is huge or missing

# A profile measures how far it has come in standard errors.
MOST_PROFILE_STEPS = 40  # on each side
SHORT_STRIDE = 0.4  # after a step that gains less than this, the next is twice as long
LONG_STRIDE = 1.0  # a step that gains more than this is too long to interpolate along


@dataclass(frozen=True)
class Likelihood:
    """A negative log-likelihood, and the limits within which to minimise it.

    Attributes
    ----------
    cost : callable
        Maps parameters, one set a row, to their negative log-likelihoods.
    lower, upper : array
        The limits of each parameter. Equal limits hold a parameter at that value.
    scale : array
        The standard error of each parameter, to within a factor of ten or so. That of a held
        parameter is not used.
    """

    cost: Callable[[Array], Array]
    lower: Array
    upper: Array
    scale: Array

    @property
    def free(self) -> Array:
        """Which parameters are estimated, and not held by equal limits."""
        return self.lower < self.upper

    def at(self, params: Array) -> Array:
        """The cost, with a very high one where it has no value."""
        with np.errstate(all="ignore"):
            costs = self.cost(np.atleast_2d(params))
            return np.nan_to_num(costs, nan=IMPOSSIBLE, posinf=IMPOSSIBLE)

    def best(self, starts: Sequence[Array], held: int | None = None) -> tuple[Array, float]:
        """The lowest point reached from any start, and its cost.

        The parameter with the index `held` stays where each start has it, as a profile needs.
        """
        ends = [self._descend(start, held) for start in starts]
        costs = [float(self.at(end)[0]) for end in ends]
        lowest = int(np.argmin(costs))
        return ends[lowest], costs[lowest]

    def _descend(self, start: Array, held: int | None) -> Array:
        """The optimiser sees only the free parameters, each in units of its scale."""
        from scipy.optimize import minimize  # slow to load, and few programs need it

        free = np.flatnonzero(self.free)
        scale = self.scale[free]
        moves = np.eye(len(start))[free] * (SLOPE_STEP * scale)[:, None]

        def unscaled(x: Array) -> Array:
            params = self.lower.astype(float)  # a held parameter is at its limit
            params[free] = x * scale
            return params

        def cost_and_slope(x: Array) -> tuple[float, Array]:
            params = unscaled(x)
            costs = self.at(np.vstack([params, params + moves, params - moves]))
            above, below = costs[1:].reshape(2, -1)
            return costs[0], (above - below) / (2 * SLOPE_STEP)

        limits = np.column_stack([self.lower[free], self.upper[free]]) / scale[:, None]
        x = np.clip(start[free] / scale, limits[:, 0], limits[:, 1])
        if not free.size:
            return unscaled(x)
        if held is not None:
            limits[free == held] = x[free == held, None]
        end = minimize(
            cost_and_slope, x, jac=True, method="SLSQP", bounds=limits, options=OPTIMISER
        )
        return unscaled(end.x)

    def on_a_bound(self, params: Array) -> Array:
        """Which of the free parameters a limit has stopped."""
        return self.free & (self._room(params) < TOUCHING * self.scale)

    def _room(self, params: Array) -> Array:
        """How far each parameter is from its nearer limit."""
        return np.minimum(params - self.lower, self.upper - params)

    def covariance(self, params: Array) -> Array:
        """The inverse of the cost's curvature at its minimum, `params`.

        It is 0 for a held parameter. It is NaN for a parameter that a bound has stopped, and for
        every free one if the cost does not rise in all directions.
        """
        covariance = np.where(np.outer(self.free, self.free), np.nan, 0.0)
        inside = self.free & ~self.on_a_bound(params)
        if not inside.any():
            return covariance
        # The differences reach two steps from the minimum, and must stay within the limits.
        steps = np.minimum(CURVATURE_STEP * self.scale, self._room(params) / 2.5)[inside]
        moves = np.eye(len(params))[inside] * steps[:, None]
        curvature = np.array([self._second_differences(params, move, moves) for move in moves])
        if np.linalg.eigvalsh(curvature).min() > 0:
            covariance[np.ix_(inside, inside)] = np.linalg.inv(curvature) * np.outer(steps, steps)
        return covariance

    def _second_differences(self, params: Array, move: Array, moves: Array) -> Array:
        """One row of the curvature: how `move` changes the slope along each of `moves`."""
        both_up = self.at(params + move + moves)
        up_down = self.at(params + move - moves)
        down_up = self.at(params - move + moves)
        both_down = self.at(params - move - moves)
        return (both_up - up_down - down_up + both_down) / 4

    def profile(self, params: Array, index: int, error: float, dof: float) -> tuple[float, float]:
        """95% limits of one parameter, whose standard error is about `error`.

        A side that the data do not limit is its bound, so both limits of a held parameter are
        its value.
        """
        if not self.free[index]:
            return float(self.lower[index]), float(self.upper[index])
        wanted = stdtrit(dof, 0.975)
        step = float(np.fmin(error, LONGEST_FIRST_STEP * self.scale[index]))
        low = self._profile_limit(params, index, -step, self.lower[index], wanted)
        high = self._profile_limit(params, index, step, self.upper[index], wanted)
        return low, high

    def _profile_limit(
        self, params: Array, index: int, step: float, bound: float, wanted: float
    ) -> float:
        """Walk one parameter towards its bound, refitting the others, to the `wanted` distance.

        The distance is the root of twice the rise in cost. It is nearly a straight line in the
        parameter, so a few steps and an interpolation find the limit.
        """
        lowest = self.at(params)[0]
        inside = params  # the furthest point so far that is within the interval
        distance = 0.0
        for _ in range(MOST_PROFILE_STEPS):
            room = abs(bound - inside[index])
            trial = inside.copy()
            trial[index] += np.clip(step, -room, room)
            trial, cost = self.best([trial], held=index)
            reached = np.sqrt(2 * max(cost - lowest, 0))
            stride = reached - distance
            if reached > wanted and stride < LONG_STRIDE:
                share = (wanted - distance) / stride
                return float(inside[index] + share * (trial[index] - inside[index]))
            if reached > wanted:
                step /= 2
                continue
            if np.isclose(trial[index], bound):
                break
            if stride < SHORT_STRIDE:
                step *= 2
            inside = trial
            distance = reached
        return bound
