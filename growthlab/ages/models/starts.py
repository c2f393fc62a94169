"""Tools for tables of candidate starting values.

Grids are scaled to the span of the ages, so the unit of time does not matter. Parameters that
enter linearly are left out: the solver finds them exactly.

A model's candidates come from the distinct ages `t`, their mean lengths `y` and their weights `w`.
"""

import numpy as np

from ...checks import Array
from ...fitting.model import Candidates, rows_in

# Values of K times the span of the ages.
ALMOST_STRAIGHT = 0.03
OVER_AT_ONCE = 100
# If a candidate never reaches length zero, its origin is put ln(1000) / K before the first age.
NO_ORIGIN = 1e-3


def grid(**axes: Array | list[float]) -> Candidates:
    """Every combination of these values."""
    mesh = np.meshgrid(*axes.values(), indexing="ij")
    return {name: values.ravel() for name, values in zip(axes, mesh, strict=True)}


def cross(first: Candidates, second: Candidates) -> Candidates:
    """Every row of one table with every row of another."""
    repeated = {name: np.repeat(values, rows_in(second)) for name, values in first.items()}
    tiled = {name: np.tile(values, rows_in(first)) for name, values in second.items()}
    return repeated | tiled


def stacked(tables: list[Candidates]) -> Candidates:
    """The rows of several tables that have the same columns."""
    return {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}


def rates(t: Array, n: int = 32) -> Array:
    """`n` values of K, from an almost straight line to growth that is over at once."""
    span = np.ptp(t) or t.max() or 1.0  # there may be only one age, and it may be 0
    return np.geomspace(ALMOST_STRAIGHT, OVER_AT_ONCE, n) / span


def origin(clock: Array, K: Array, y: Array, w: Array) -> Array:
    """For each K, the time on the `clock` at which the best von Bertalanffy curve is zero.

    With K given, length is a straight line in exp(-K clock), so a regression finds that curve.
    """
    first = clock.min(axis=-1)
    decay = np.exp(-K[:, None] * (clock - first[..., None]))
    share = w / w.sum()
    mean_decay = decay @ share
    mean_y = y @ share
    centred = decay - mean_decay[:, None]
    with np.errstate(all="ignore"):
        slope = (centred @ (share * y)) / ((centred * centred) @ share)
        Linf = mean_y - slope * mean_decay
        to_grow = -slope / Linf  # the share of Linf that is still to come at the first age
    to_grow = np.where(np.isfinite(to_grow) & (to_grow > 0), to_grow, NO_ORIGIN)
    return first + np.log(to_grow) / K


def von_bertalanffy(t: Array, y: Array, w: Array, n: int = 96) -> Candidates:
    """`n` values of K, each with its best t0."""
    K = rates(t, n)
    return {"K": K, "t0": origin(t, K, y, w)}
