"""Beverton and Holt's (1957) yield per recruit, for a fish whose weight is its length cubed."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..checks import Array, DataError, Value, column, number

TERMS = tuple(enumerate((1, -3, 3, -1)))  # of the cube, (1 - x)³


def relative_yield(F: Value, K: Value, M: Value, caught_from: Value) -> Array:
    """Yield in units of Winf, for each fish alive at length 0. `caught_from` is Lc / Linf."""
    gap = np.maximum(1 - np.asarray(caught_from), 0)
    return np.asarray(F * gap ** (M / K) * sum(u * gap**n / (F + M + n * K) for n, u in TERMS))


def effort_at(share: float, K: Value, M: Value, caught_from: Value) -> Array:
    """The F at which more fishing adds this share of what the first fishing did; inf if none."""
    gap = np.maximum(1 - np.asarray(caught_from), 0)

    def gain(F: Value) -> Array:
        return np.asarray(sum(u * gap**n * (M + n * K) / (F + M + n * K) ** 2 for n, u in TERMS))

    low, high, wanted = M / 100, M * 1000, share * gain(0.0)
    endless = gain(high) > wanted
    for _ in range(50):
        middle = np.sqrt(low * high)
        more = gain(middle) > wanted
        low, high = np.where(more, middle, low), np.where(more, high, middle)
    return np.where(endless, np.inf, low)


def _checked(K: float, t0: float, M: float, tc: float) -> tuple[float, float, float]:
    K, M, age = (
        number(K, "K", above=0),
        number(M, "M", above=0),
        number(tc, "tc") - number(t0, "t0"),
    )
    if age < 0:
        raise DataError(f"The age at first capture, tc = {tc:g}, must not be before t0 = {t0:g}.")
    return K, M, float(1 - np.exp(-K * age))


def yield_per_recruit(
    F: ArrayLike, Winf: float, K: float, t0: float, M: float, tr: float, tc: float
) -> Any:
    """The weight that one recruit gives the fishery: a number, or an array for an array of F.

    F and M are the fishing and natural mortality, per year. Fish are counted as recruits at the age
    `tr`, and can be caught from the age `tc`. The result is in the unit of `Winf`.
    """
    K, M, caught_from = _checked(K, t0, M, tc)
    if number(tr, "tr") > tc:
        raise DataError(f"Fish cannot be caught (tc = {tc:g}) before they recruit (tr = {tr:g}).")
    effort = column(np.ravel(F), "F").reshape(np.shape(F))
    scale = number(Winf, "Winf", above=0) * np.exp(M * (tr - t0))
    return np.asarray(scale * relative_yield(effort, K, M, caught_from))[()]


def reference_points(K: float, t0: float, M: float, tc: float) -> dict[str, float]:
    """By name: "Fmax", which gives the highest yield per recruit, and the more careful "F0.1".

    At F0.1, more fishing adds a tenth of what the first fishing did. Fmax is infinite if the yield
    never falls.
    """
    given = _checked(K, t0, M, tc)
    return {"Fmax": float(effort_at(0, *given)), "F0.1": float(effort_at(0.1, *given))}
