"""Simulated studies of aged fish: sampled by age or by length, misread, or measured every year."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..ages.models import ModelLike, model_named
from ..checks import Array, DataError, column, not_negative, number, whole
from ..curves import vbgf
from ..fitting.settings import model_values

CAUGHT_AGES = np.arange(1, 13)  # years: the ages in a catch that is aged by length
CLEAR_RINGS = 4  # the first rings are far apart, and a reader misses none of them
SHORTEST_HISTORY = 3  # years
LONGEST_HISTORY = 10


def _scattered(length: Array, cv: float, rng: np.random.Generator) -> Array:
    """Log-normal lengths. The logarithms are centred below 0, so that the mean is `length`."""
    return length * np.exp(rng.normal(-(cv**2) / 2, cv, len(length)))


def length_at_age(
    ages: ArrayLike,
    params: Mapping[str, float],
    model: ModelLike = "vbgf",
    each: int = 1,
    cv: float = 0.08,
    seed: int | None = 0,
) -> pd.DataFrame:
    """Simulate the lengths of fish of known age, around any growth curve.

    Lengths at each age are log-normal, and the curve is their mean.

    Parameters
    ----------
    ages : array_like
        The ages to sample, in the unit of time of ``params``.
    params : mapping
        The true value of each of the curve's parameters, by name, in the curve's own units.
    model : str or callable
        A name from ``gl.MODELS``, or your own function of age and named parameters.
    each : int
        Number of fish at every age.
    cv : float
        Coefficient of variation of length at age, roughly. It has no unit.
    seed : int or None
        Seed of the random numbers. The same seed gives the same data, and None gives new data.

    Returns
    -------
    pandas.DataFrame
        A row for each fish, with its ``age`` and ``length`` in the units of ``params``.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.length_at_age([1, 2, 5], {"Linf": 50, "K": 0.3, "t0": 0}, each=50)
    >>> simulated.groupby("age")["length"].mean().round().tolist()
    [13.0, 23.0, 39.0]
    """
    definition = model_named(model)
    values = model_values(params, definition, "params")
    missing = [name for name in definition.names if name not in values]
    if missing:
        raise DataError(f"params must also give {', '.join(missing)}.")
    not_negative(cv=cv)
    age = np.repeat(column(ages, "ages"), whole(each, "each"))
    curve = definition.for_data(age, values).curve
    mean_length = curve(age, *[values[name] for name in definition.names])
    length = _scattered(mean_length, cv, np.random.default_rng(seed))
    return pd.DataFrame({"age": age, "length": length})


def aged_by_length(
    Linf: float = 60.0,
    K: float = 0.25,
    t0: float = -0.5,
    *,
    Z: float = 0.4,
    cv: float = 0.1,
    fish: int = 2000,
    each: int = 10,
    width: float = 3.0,
    seed: int | None = 0,
) -> pd.DataFrame:
    """Simulate a random catch of which only a few fish in each length class are aged.

    This is the sampling behind an age-length key. The fish are 1 to 12 years old, and their lengths
    are log-normal around a von Bertalanffy curve.

    Parameters
    ----------
    Linf : float
        Asymptotic length, in any unit of length.
    K : float
        Growth coefficient, per year.
    t0 : float
        Age at length zero, in years.
    Z : float
        Total mortality, per year.
    cv : float
        Coefficient of variation of length at age, roughly. It has no unit.
    fish : int
        Number of fish measured.
    each : int
        The most fish that are aged in one length class.
    width : float
        Width of a length class, in the unit of ``Linf``.
    seed : int or None
        Seed of the random numbers. The same seed gives the same data, and None gives new data.

    Returns
    -------
    pandas.DataFrame
        A row for each fish, with its ``length`` and its ``age`` in years, or NaN if not aged.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.aged_by_length(fish=500, each=5)
    >>> simulated.count().to_dict()
    {'age': 85, 'length': 500}
    """
    not_negative(cv=cv, Z=Z)
    fish = whole(fish, "fish")
    width = number(width, "width", above=0)
    each = whole(each, "each")
    rng = np.random.default_rng(seed)
    survival = np.exp(-Z * CAUGHT_AGES)
    age = rng.choice(CAUGHT_AGES, fish, p=survival / survival.sum())
    length = _scattered(vbgf(age, Linf, K, t0), cv, rng)
    table = pd.DataFrame({"age": age, "length": length})
    place_in_class = table.groupby(length // width).cumcount()
    table["age"] = table["age"].where(place_in_class < each)
    return table


def misread(age: ArrayLike, cv: float = 0.1, missed: float = 0.0, seed: int | None = 0) -> Array:
    """Simulate the ages that a reader would give to fish of these true ages.

    A reading may be wrong by chance. It may also be too low, because the rings of an old fish lie
    close together.

    Parameters
    ----------
    age : array_like
        True ages, in years.
    cv : float
        Coefficient of variation of the random error in a reading. It has no unit.
    missed : float
        The share of the rings after the fourth that go unseen, from 0 to 1.
    seed : int or None
        Seed of the random numbers. The same seed gives the same data, and None gives new data.

    Returns
    -------
    numpy.ndarray
        The readings, in whole years and never below zero.

    Examples
    --------
    A simulated reader who makes no random error, but misses half of the later rings:

    >>> import growthlab as gl
    >>> gl.simulate.misread([2, 4, 8, 12], cv=0, missed=0.5)
    array([2., 4., 6., 8.])
    """
    not_negative(cv=cv, missed=missed)
    true_age = column(age, "age")
    rng = np.random.default_rng(seed)
    visible = true_age - missed * np.maximum(true_age - CLEAR_RINGS, 0)
    reading = visible * (1 + cv * rng.normal(size=len(visible)))
    return np.maximum(np.round(reading), 0)


def histories(
    Linf: float = 60.0,
    K: float = 0.25,
    t0: float = -0.5,
    *,
    Linf_cv: float = 0.08,
    K_cv: float = 0.12,
    error: float = 0.8,
    fish: int = 60,
    seed: int | None = 0,
) -> pd.DataFrame:
    """Simulate the length of each fish at every age, as back-calculation gives it.

    Each fish has its own von Bertalanffy curve, and is followed until it is 3 to 10 years old.

    Parameters
    ----------
    Linf : float
        Mean asymptotic length, in any unit of length.
    K : float
        Mean growth coefficient, per year.
    t0 : float
        Age at length zero, in years. All the fish share it.
    Linf_cv, K_cv : float
        Coefficients of variation of ``Linf`` and ``K`` between fish. They have no unit.
    error : float
        Standard deviation of the normal error in each length, in the unit of ``Linf``.
    fish : int
        Number of fish.
    seed : int or None
        Seed of the random numbers. The same seed gives the same data, and None gives new data.

    Returns
    -------
    pandas.DataFrame
        A row for each fish at each age: its number ``fish``, ``age`` in years, and ``length``.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.histories(fish=20)
    >>> simulated.head(3).round(1)
       fish  age  length
    0     1    1    16.3
    1     1    2    23.1
    2     1    3    30.6
    """
    not_negative(Linf_cv=Linf_cv, K_cv=K_cv, error=error)
    fish = whole(fish, "fish")
    rng = np.random.default_rng(seed)
    last_age = rng.integers(SHORTEST_HISTORY, LONGEST_HISTORY + 1, fish)
    own_Linf = Linf * rng.normal(1, Linf_cv, fish)
    own_K = K * rng.normal(1, K_cv, fish)
    which = np.repeat(np.arange(fish), last_age)  # the fish of each row
    age = np.concatenate([np.arange(1, last + 1) for last in last_age])
    length = vbgf(age, own_Linf[which], own_K[which], t0) + rng.normal(0, error, len(age))
    return pd.DataFrame({"fish": which + 1, "age": age, "length": np.abs(length)})
