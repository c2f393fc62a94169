"""Tools for tables of candidate starting values.

Grids are scaled to the span of the ages, so the unit of time does not matter. Parameters that
enter linearly are left out: the solver finds them exactly.
"""

import numpy as np

from ...checks import Array
from ...fitting.model import Candidates


def grid(**axes: Array | list[float]) -> Candidates:
    """Every combination of these values."""
    mesh = np.meshgrid(*axes.values(), indexing="ij")
    return {name: values.ravel() for name, values in zip(axes, mesh, strict=True)}


def cross(first: Candidates, second: Candidates) -> Candidates:
    """Every row of one table with every row of another."""
    m, n = (len(next(iter(table.values()))) for table in (first, second))
    repeated = {name: np.repeat(values, n) for name, values in first.items()}
    return repeated | {name: np.tile(values, m) for name, values in second.items()}


def rates(t: Array, n: int = 32) -> Array:
    """Values of K, from an almost straight line to growth that is over at once."""
    return np.geomspace(0.03, 100, n) / (np.ptp(t) or t.max() or 1.0)


def origin(clock: Array, K: Array, y: Array, w: Array) -> Array:
    """Where the best curve a + b exp(-K clock) is zero. For a given K, that fit is a line."""
    first = clock.min(axis=-1)
    x = np.exp(-K[:, None] * (clock - first[..., None]))
    share = w / w.sum()
    mean_x, mean_y = x @ share, y @ share
    x -= mean_x[:, None]
    with np.errstate(all="ignore"):
        b = (x @ (share * y)) / ((x * x) @ share)
        ratio = -b / (mean_y - b * mean_x)
    return first + np.log(np.where(np.isfinite(ratio) & (ratio > 0), ratio, 1e-3)) / K


def von_bertalanffy(t: Array, y: Array, w: Array, n: int = 96) -> Candidates:
    """`n` values of K, each with its best t0."""
    K = rates(t, n)
    return {"K": K, "t0": origin(t, K, y, w)}
