"""Levenberg-Marquardt with bounds, for many small problems at once.

SciPy solves one problem a call. A many-start search or a bootstrap has hundreds, and solving
them side by side in arrays is what keeps both interactive. Each problem is a row of the arrays.

A step solves (J'J + damping) step = -J'r, for the residuals r and their Jacobian J. With little
damping, that is the Gauss-Newton step. With much, it is a short step straight downhill.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..checks import Array

Linearise = Callable[[Array, Array], tuple[Array, Array, Array]]

MAX_ITERATIONS = 300
TOLERANCE = 1e-12  # stop when a step promises less than this share of the sum of squares
DERIVATIVE_STEP = 1e-7  # of a parameter's size: near the root of the precision of a float
FIRST_DAMPING = 1e-4
LEAST_DAMPING = 1e-13  # keeps the equations solvable when two parameters have the same effect
MOST_DAMPING = 1e12  # if even so short a step fails, the point is a minimum
FIRST_BACKOFF = 2.0  # a failed step multiplies the damping by this, and each further one by more
FASTEST_EASING = 0.1  # a good step multiplies the damping by no less than this
LEAST_SENSITIVITY = 1e-5  # of that of the parameter with the most effect
TINY = 1e-150  # avoids a division by zero, and can still be squared


def minimise(
    residuals: Callable[[Array, Array], Array], x: Array, lower: Array, upper: Array, scale: Array
) -> tuple[Array, Array]:
    """Minimise each row's sum of squares. Returns the parameters and which rows converged.

    `residuals(points, rows)` maps points shaped (row, point, parameter) to residuals shaped
    (row, point, observation); `rows` says which of the original rows are still at work.
    `scale` is a typical size for each parameter.
    """
    size = x.shape[1]
    offsets = np.vstack([np.zeros(size), np.eye(size)])  # the point, then each parameter moved
    no_value = np.eye(size + 1)  # for a curve that fails: an infinite RSS, and no slope to follow
    no_value[0, 0] = np.inf

    def linearise(x: Array, rows: Array) -> tuple[Array, Array, Array]:
        step = DERIVATIVE_STEP * np.maximum(np.abs(x), scale)
        step = np.where(x + step > upper, -step, step)
        terms = residuals(x[:, None] + offsets * step[:, None], rows)
        # Differences turn all but the first point into J, so one product gives r'r, J'r and J'J.
        terms[:, 1:] -= terms[:, :1]
        terms[:, 1:] /= step[:, :, None]
        products = terms @ terms.transpose(0, 2, 1)
        products[~np.isfinite(products).all(axis=(1, 2))] = no_value
        return products[:, 0, 0], products[:, 1:, 0], products[:, 1:, 1:]

    return descend(linearise, x, lower, upper, scale)


def descend(
    linearise: Linearise,
    x: Array,
    lower: Array,
    upper: Array,
    scale: Array,
    tolerance: float = TOLERANCE,
    iterations: int = MAX_ITERATIONS,
    first_damping: float = FIRST_DAMPING,
) -> tuple[Array, Array]:
    """The same as `minimise`, for a problem that knows its own slopes.

    `linearise(x, rows)` gives each row's sum of squares r'r, and J'r and J'J for its Jacobian J.
    """
    result = x.copy()
    converged = np.zeros(len(x), bool)
    state = _Descents.starting(linearise, x, first_damping)
    for _ in range(iterations):
        state.measure_sensitivity(scale)
        step = state.next_step(lower, upper)
        promised = -(state.gradient * step).sum(axis=1)  # the fall in RSS that the slope predicts
        going = (promised > tolerance * state.rss) & (state.damping < MOST_DAMPING)
        if not going.all():
            result[state.rows] = state.x
            converged[state.rows] = ~going & np.isfinite(state.rss)
            if not going.any():
                return result, converged
            state = state.only(going)
            step = step[going]
            promised = promised[going]
        trial = np.minimum(np.maximum(state.x + step, lower), upper)
        state.move_if_better(linearise, trial, promised)
    result[state.rows] = state.x
    return result, converged


@dataclass
class _Descents:
    """The problems that are still at work. Every array has a row for each."""

    rows: Array  # their places among all the problems
    x: Array
    rss: Array
    gradient: Array  # J'r
    curvature: Array  # J'J
    damping: Array
    backoff: Array  # what the damping is multiplied by if the next step fails
    sensitivity: Array  # how fast the residuals change with each parameter

    @classmethod
    def starting(cls, linearise: Linearise, x: Array, damping: float) -> "_Descents":
        rows = np.arange(len(x))
        rss, gradient, curvature = linearise(x, rows)
        return cls(
            rows,
            x,
            rss,
            gradient,
            curvature,
            damping=np.full(len(x), damping),
            backoff=np.full(len(x), FIRST_BACKOFF),
            sensitivity=np.zeros_like(x),
        )

    def only(self, keep: Array) -> "_Descents":
        return _Descents(**{name: values[keep] for name, values in vars(self).items()})

    def measure_sensitivity(self, scale: Array) -> None:
        """Steps are measured by their effect, so the units of the parameters do not matter."""
        now = np.sqrt(self.curvature.diagonal(axis1=1, axis2=2))
        # A parameter that has little effect just now would take a huge step. So its sensitivity
        # may at most halve in one step, and cannot fall far below that of the others.
        remembered = np.maximum(0.5 * self.sensitivity, now)
        greatest = (remembered * scale).max(axis=1, keepdims=True)
        self.sensitivity = np.maximum(remembered, LEAST_SENSITIVITY * greatest / scale + TINY)

    def next_step(self, lower: Array, upper: Array) -> Array:
        """The damped step. A parameter that presses against a bound takes no part in it."""
        pressing_down = (self.x <= lower) & (self.gradient > 0)
        pressing_up = (self.x >= upper) & (self.gradient < 0)
        unit = np.where(pressing_down | pressing_up, 0.0, 1 / self.sensitivity)
        system = self.curvature * unit[:, :, None] * unit[:, None]
        system += self.damping[:, None, None] * np.eye(self.x.shape[1])
        return -unit * np.linalg.solve(system, (self.gradient * unit)[..., None])[..., 0]

    def move_if_better(self, linearise: Linearise, trial: Array, promised: Array) -> None:
        """The nearer a step comes to its promise, the less the next one is damped."""
        rss, gradient, curvature = linearise(trial, self.rows)
        better = rss < self.rss
        gain_ratio = np.minimum((self.rss - rss) / promised, 1)
        easing = np.maximum(FASTEST_EASING, 1 - (2 * gain_ratio - 1) ** 3)
        change = np.where(better, easing, self.backoff)
        self.damping = np.maximum(self.damping * change, LEAST_DAMPING)
        self.backoff = np.where(better, FIRST_BACKOFF, 2 * self.backoff)
        self.x = np.where(better[:, None], trial, self.x)
        self.rss = np.where(better, rss, self.rss)
        self.gradient = np.where(better[:, None], gradient, self.gradient)
        self.curvature = np.where(better[:, None, None], curvature, self.curvature)
