"""Levenberg-Marquardt with bounds, for many small problems at once.

SciPy solves one problem a call. A many-start search or a bootstrap has hundreds, and solving
them side by side in arrays is what keeps both interactive.
"""

from collections.abc import Callable

import numpy as np

from ..checks import Array

MAX_ITERATIONS = 300
TOLERANCE = 1e-12  # stop when a step promises less than this share of the sum of squares


def minimise(
    residuals: Callable[[Array, Array], Array], x: Array, lower: Array, upper: Array, scale: Array
) -> tuple[Array, Array]:
    """Minimise each row's sum of squares. Returns the parameters and which rows converged.

    `residuals(points, rows)` maps points shaped (row, point, parameter) to residuals shaped
    (row, point, observation); `rows` says which of the original rows are still at work.
    `scale` is a typical size for each parameter.
    """
    size = x.shape[1]
    offsets = np.vstack([np.zeros(size), np.eye(size)])

    def linearise(x: Array, rows: Array) -> tuple[Array, Array, Array]:
        h = 1e-7 * np.maximum(np.abs(x), scale)
        h = np.where(x + h > upper, -h, h)
        r = residuals(x[:, None] + offsets * h[:, None], rows)
        r[:, 1:] -= r[:, :1]
        r[:, 1:] /= h[:, :, None]
        products = r @ r.transpose(0, 2, 1)
        products[~np.isfinite(products).all(axis=(1, 2))] = np.diag([np.inf, *[1.0] * size])
        return products[:, 0, 0], products[:, 1:, 0], products[:, 1:, 1:]

    return descend(linearise, x, lower, upper, scale)


def descend(
    linearise: Callable[[Array, Array], tuple[Array, Array, Array]],
    x: Array,
    lower: Array,
    upper: Array,
    scale: Array,
    tolerance: float = TOLERANCE,
    iterations: int = MAX_ITERATIONS,
    first_damping: float = 1e-4,
) -> tuple[Array, Array]:
    """The same for a problem that knows its own slopes.

    `linearise(x, rows)` gives each row's sum of squares r'r, and J'r and J'J for its Jacobian J.
    """
    count, identity = len(x), np.eye(x.shape[1])
    result, converged = x.copy(), np.zeros(count, bool)
    rows = np.arange(count)
    rss, gradient, curvature = linearise(x, rows)
    damping, growth, norm = np.full(count, first_damping), np.full(count, 2.0), np.zeros_like(x)
    for _ in range(iterations):
        norm = np.maximum(0.5 * norm, np.sqrt(curvature.diagonal(axis1=1, axis2=2)))
        # Without a floor, a parameter that has no effect just now would take a huge step.
        norm = np.maximum(norm, 1e-5 * (norm * scale).max(axis=1, keepdims=True) / scale + 1e-150)
        held = ((x <= lower) & (gradient > 0)) | ((x >= upper) & (gradient < 0))
        unit = ~held / norm
        system = curvature * unit[:, :, None] * unit[:, None] + damping[:, None, None] * identity
        step = -unit * np.linalg.solve(system, (gradient * unit)[..., None])[..., 0]
        promised = -(gradient * step).sum(axis=1)
        going = (promised > tolerance * rss) & (damping < 1e12)
        if not going.all():
            result[rows], converged[rows] = x, ~going & np.isfinite(rss)
            if not going.any():
                return result, converged
            state = rows, x, step, promised, rss, gradient, curvature, damping, growth, norm
            rows, x, step, promised, rss, gradient, curvature, damping, growth, norm = (
                part[going] for part in state
            )
        trial = np.minimum(np.maximum(x + step, lower), upper)
        new_rss, new_gradient, new_curvature = linearise(trial, rows)
        better = new_rss < rss
        gain = np.minimum((rss - new_rss) / promised, 1)
        change = np.where(better, np.maximum(0.1, 1 - (2 * gain - 1) ** 3), growth)
        damping = np.maximum(damping * change, 1e-13)
        growth = np.where(better, 2.0, 2 * growth)
        x = np.where(better[:, None], trial, x)
        rss = np.where(better, new_rss, rss)
        gradient = np.where(better[:, None], new_gradient, gradient)
        curvature = np.where(better[:, None, None], new_curvature, curvature)
    result[rows] = x
    return result, converged
