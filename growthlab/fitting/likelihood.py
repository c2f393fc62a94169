"""Maximum likelihood, for the methods that least squares cannot serve."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from ..checks import Array

STEP = 1e-4  # of a parameter's scale, for derivatives


@dataclass(frozen=True)
class Likelihood:
    """`cost` maps parameters, one set a row, to their negative log-likelihoods.

    `scale` is about the standard error of each parameter, to within a factor of ten or so.
    """

    cost: Callable[[Array], Array]
    lower: Array
    upper: Array
    scale: Array

    def at(self, params: Array) -> Array:
        """The cost, with a very high one where it has no value."""
        with np.errstate(all="ignore"):
            return np.nan_to_num(self.cost(np.atleast_2d(params)), nan=1e12, posinf=1e12)

    def best(self, starts: Sequence[Array], held: int | None = None) -> tuple[Array, float]:
        """The lowest point reached from any start, with one parameter `held` as it starts."""
        from scipy.optimize import minimize

        moves = np.diag(STEP * self.scale)

        def cost_and_slope(x: Array) -> tuple[float, Array]:
            params = x * self.scale
            costs = self.at(np.vstack([params, params + moves, params - moves]))
            return costs[0], np.subtract(*costs[1:].reshape(2, -1)) / (2 * STEP)

        found = []
        for start in starts:
            limits = np.column_stack([self.lower, self.upper]) / self.scale[:, None]
            x = np.clip(start / self.scale, *limits.T)
            if held is not None:
                limits[held] = x[held]
            options = {"maxiter": 500, "ftol": 1e-8}
            end = minimize(
                cost_and_slope, x, jac=True, method="SLSQP", bounds=limits, options=options
            )
            found.append((float(self.at(end.x * self.scale)[0]), end.x * self.scale))
        cost, params = min(found, key=lambda each: each[0])
        return params, cost

    def on_a_bound(self, params: Array) -> Array:
        """Which parameters a limit has stopped."""
        return np.minimum(params - self.lower, self.upper - params) < 1e-4 * self.scale

    def covariance(self, params: Array) -> Array:
        """From the curvature. It is NaN for a parameter on a bound, and where there is none."""
        free = ~self.on_a_bound(params)
        room = np.minimum(params - self.lower, self.upper - params)
        sizes = np.minimum(100 * STEP * self.scale, room / 2.5)[free]
        moves = np.eye(len(params))[free] * sizes[:, None]

        def row(move: Array) -> Array:
            corners = [self.at(params + a * move + b * moves) for a in (1, -1) for b in (1, -1)]
            return (corners[0] - corners[1] - corners[2] + corners[3]) / 4

        curvature, covariance = np.array([*map(row, moves)]), np.full((len(free),) * 2, np.nan)
        if np.linalg.eigvalsh(curvature).min() > 0:
            covariance[np.ix_(free, free)] = np.linalg.inv(curvature) * np.outer(sizes, sizes)
        return covariance

    def profile(self, params: Array, index: int, error: float, dof: float) -> tuple[float, float]:
        """95% limits of one parameter. A side that the data do not limit is its bound."""
        wanted, lowest = stdtrit(dof, 0.975), self.at(params)[0]
        step = float(np.fmin(error, 10 * self.scale[index]))

        def limit(side: int, bound: float) -> float:
            """Walks out. The root of twice the rise in cost is nearly straight, so few steps do."""
            inside, distance, size = params, 0.0, step
            for _ in range(40):
                trial = inside.copy()
                trial[index] += side * min(size, abs(bound - inside[index]))
                trial, cost = self.best([trial], held=index)
                reached = np.sqrt(2 * max(cost - lowest, 0))
                if reached > wanted and reached - distance < 1:
                    share = (wanted - distance) / (reached - distance)
                    return float(inside[index] + share * (trial[index] - inside[index]))
                if reached > wanted:
                    size /= 2
                    continue
                if np.isclose(trial[index], bound):
                    break
                size *= 2 if reached - distance < 0.4 else 1
                inside, distance = trial, reached
            return bound

        return limit(-1, self.lower[index]), limit(1, self.upper[index])
