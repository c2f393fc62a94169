"""Beverton and Holt's (1957) yield per recruit, for a fish whose weight is its length cubed."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..checks import Array, DataError, Value, column, number

# Weight follows (1 - x)³ = 1 - 3x + 3x² - x³, so the yield is a sum of four terms. Beverton and
# Holt call their coefficients U.
U = (1, -3, 3, -1)
BISECTIONS = 36  # enough to find a reference point to nine figures
# A reference point is sought between M / 100 and 1000 M. Beyond that, it counts as infinite.
LEAST_M_OVER_F = 100
MOST_F_OVER_M = 1000
SHORTEST = 1e-6  # of Linf: the least length at first capture that is tried


def biomass(Z: Value, K: Value, start: Value) -> Array:
    """Weight times years, in units of Winf, that a fish has ahead of it if it dies at the rate Z.

    `start` is its length now, as a share of Linf.
    """
    to_grow = _still_to_grow(start)
    return np.asarray(sum(U[n] * to_grow**n / (Z + n * K) for n in range(4)))


def relative_yield(F: Value, K: Value, M: Value, caught_from: Value) -> Array:
    """Yield in units of Winf, for each fish alive at length 0. `caught_from` is Lc / Linf."""
    survival = _still_to_grow(caught_from) ** (M / K)  # from length 0 to Lc
    return np.asarray(F * survival * biomass(F + M, K, caught_from))


def slope_left(F: Value, K: Value, M: Value, caught_from: Value) -> Array:
    """The slope of the yield curve at F, as a share of its slope at F = 0."""
    to_grow = _still_to_grow(caught_from)
    slope = sum(U[n] * to_grow**n * (M + n * K) / (F + M + n * K) ** 2 for n in range(4))
    return np.asarray(slope / biomass(M, K, caught_from))


def reference_F(share: float, K: Value, M: Value, caught_from: Value) -> Array:
    """The fishing mortality at which the yield curve has this share of its slope at F = 0.

    A share of 0.1 gives F0.1, and 0 gives Fmax. It is infinite if the slope never falls so low.
    `caught_from` is Lc / Linf.
    """

    def too_steep(F: Value) -> Array:
        return slope_left(F, K, M, caught_from) > share

    highest = M * MOST_F_OVER_M
    return np.where(too_steep(highest), np.inf, bisect(too_steep, M / LEAST_M_OVER_F, highest))


def best_capture(F: Value, K: Value, M: Value) -> Array:
    """The Lc / Linf that gives the highest yield at this F.

    A fish is worth leaving in the water while the yield that it promises is above its own weight.
    """
    best = bisect(lambda length: F * biomass(F + M, K, length) > length**3, SHORTEST, 1.0)
    return np.where(F > 0, best, 0.0)


def spawning_ratio(F: Value, K: Value, M: Value, caught_from: Value, mature_from: Value) -> Array:
    """The weight of spawners that a recruit gives, as a share of that with no fishing.

    The two lengths are shares of Linf. A stock whose fish never reach maturity has none.
    """
    later = np.maximum(caught_from, mature_from)  # from here on, fish both spawn and are caught
    with np.errstate(all="ignore"):
        reach_later = (_still_to_grow(later) / _still_to_grow(mature_from)) ** (M / K)
        escape = (_still_to_grow(later) / _still_to_grow(caught_from)) ** (F / K)
        unfished = biomass(M, K, mature_from)
        before = unfished - reach_later * biomass(M, K, later)
        after = reach_later * escape * biomass(F + M, K, later)
    never_caught = np.asarray(caught_from) >= 1
    return np.where(never_caught, 1.0, np.nan_to_num((before + after) / unfished))


def bisect(is_too_low: Callable[[Value], Array], low: Value, high: Value) -> Array:
    """Where a test turns from true to false, between two positive limits, for many stocks."""
    for _ in range(BISECTIONS):
        middle = np.sqrt(low * high)  # halfway on a log scale
        too_low = is_too_low(middle)
        low = np.where(too_low, middle, low)
        high = np.where(too_low, high, middle)
    return np.asarray(low)


def _still_to_grow(caught_from: Value) -> Array:
    """The share of Linf that a fish has yet to grow when it can first be caught."""
    return np.maximum(1 - np.asarray(caught_from), 0)


def _caught_from(K: float, t0: float, tc: float) -> float:
    """Lc / Linf for a user's age at first capture."""
    time_growing = number(tc, "tc") - number(t0, "t0")
    if time_growing < 0:
        raise DataError(f"The age at first capture, tc = {tc:g}, must not be before t0 = {t0:g}.")
    return float(1 - np.exp(-K * time_growing))


def yield_per_recruit(
    F: ArrayLike, Winf: float, K: float, t0: float, M: float, tr: float, tc: float
) -> Value:
    """The weight that one recruit gives the fishery, on average, over its life.

    Fish follow the von Bertalanffy curve, and their weight is in proportion to length cubed. None
    is caught before the age ``tc``, and from then on all are caught at the same rate.

    Parameters
    ----------
    F : float or array_like
        Fishing mortality, per year.
    Winf : float
        Asymptotic weight, in any unit of weight.
    K : float
        Growth coefficient, per year.
    t0 : float
        Age at length zero, in years.
    M : float
        Natural mortality, per year.
    tr : float
        Age at which fish are counted as recruits, in years.
    tc : float
        Age at first capture, in years. It cannot be before ``tr`` or ``t0``.

    Returns
    -------
    float or numpy.ndarray
        Yield per recruit in the unit of ``Winf``, with one value for each ``F``.

    References
    ----------
    Beverton, R. J. H. and Holt, S. J. (1957). On the Dynamics of Exploited Fish Populations.
    Fishery Investigations, Series II, 19. HMSO, London.

    Examples
    --------
    Heavy fishing takes the fish before they have grown, so the yield in grams falls again.

    >>> import growthlab as gl
    >>> grams = gl.yield_per_recruit([0.1, 0.3, 1.0], Winf=2000, K=0.2, t0=0, M=0.2, tr=1, tc=2)
    >>> grams.round().tolist()
    [148.0, 172.0, 118.0]
    """
    K = number(K, "K", above=0)
    M = number(M, "M", above=0)
    caught_from = _caught_from(K, t0, tc)
    if number(tr, "tr") > tc:
        raise DataError(f"Fish cannot be caught (tc = {tc:g}) before they recruit (tr = {tr:g}).")
    fishing = column(np.ravel(F), "F").reshape(np.shape(F))
    Winf = number(Winf, "Winf", above=0)
    fish_per_recruit = np.exp(M * (tr - t0))  # alive at length 0, for each that lives to tr
    yields = np.asarray(Winf * fish_per_recruit * relative_yield(fishing, K, M, caught_from))
    return yields[()]  # a number if F is one


def reference_points(K: float, t0: float, M: float, tc: float) -> dict[str, float]:
    """Fmax, which gives the highest yield per recruit, and the more careful F0.1.

    At F0.1, more fishing adds a tenth of what the first fishing did. Fmax is infinite if the yield
    never falls. Neither depends on the asymptotic weight or on the age of recruitment.

    Parameters
    ----------
    K : float
        Growth coefficient, per year.
    t0 : float
        Age at length zero, in years.
    M : float
        Natural mortality, per year.
    tc : float
        Age at first capture, in years. It cannot be before ``t0``.

    Returns
    -------
    dict
        The fishing mortalities ``"Fmax"`` and ``"F0.1"``, per year.

    References
    ----------
    Beverton, R. J. H. and Holt, S. J. (1957). On the Dynamics of Exploited Fish Populations.
    Fishery Investigations, Series II, 19. HMSO, London.

    Examples
    --------
    >>> import growthlab as gl
    >>> points = gl.reference_points(K=0.2, t0=0, M=0.2, tc=2)
    >>> round(points["F0.1"], 2), round(points["Fmax"], 2)
    (0.14, 0.23)
    """
    K = number(K, "K", above=0)
    M = number(M, "M", above=0)
    caught_from = _caught_from(K, t0, tc)
    return {
        "Fmax": float(reference_F(0, K, M, caught_from)),
        "F0.1": float(reference_F(0.1, K, M, caught_from)),
    }
