"""Simulated lengths from a fishery in which one plain curve is the truth."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.special import softmax

from .. import curves
from ..checks import Array, not_negative, number, whole
from ..lfq.sample import Sample
from ..values.time import decimal_years

FIRST_YEAR = 2020

# In `fishery`.
MET_PER_CAUGHT = 30  # fish that meet the gear, for each that it takes
HATCHING_SD = 0.03  # years
HALF_SELECTED = 0.2  # the share of Linf at which the gear takes half of the fish
STEEPNESS = 40  # of the gear's logistic selection curve, per Linf

# In `catch`.
HATCHED_PER_CAUGHT = 5  # fish from which the catch is drawn, for each in it
ENTRY_CV = 0.07  # how much the length at first capture varies between fish
LATEST_ENTRY = 0.999  # of a fish's own Linf, so that even a small fish enters the fishery


def monthly_dates(months: int) -> pd.DatetimeIndex:
    """The 15th of each month, from January of the first year."""
    firsts = pd.date_range(f"{FIRST_YEAR}-01-01", periods=whole(months, "months"), freq="MS")
    return firsts + pd.Timedelta(days=14)


def simulated_sample(lengths: list[Array], dates: pd.DatetimeIndex, width: float) -> Sample:
    """Length frequencies from the same number of lengths on each date, marked as simulated."""
    sample = Sample.from_fish(np.concatenate(lengths), dates.repeat(len(lengths[0])), width)
    sample.length_unit = "cm"
    sample.notes = ["These fish are simulated."]
    return sample


def fishery(
    Linf: float = 40.0,
    K: float = 0.6,
    t_anchor: float = 0.25,
    C: float = 0.0,
    ts: float = 0.0,
    *,
    Z: float = 1.0,
    cv: float = 0.06,
    fish: int = 300,
    months: int = 12,
    width: float = 1.0,
    seed: int | None = 0,
) -> Sample:
    """Simulate monthly length samples with clear cohorts, from January 2020.

    One cohort hatches each year, and grows by Somers' seasonal curve. The gear takes half of the
    fish that are a fifth of ``Linf`` long. For samples nearer to real catches, see ``population``.

    Parameters
    ----------
    Linf : float
        Asymptotic length, in cm.
    K : float
        Growth coefficient, per year.
    t_anchor : float
        Time of hatching, as a fraction of the year.
    C : float
        Strength of the seasons, with no unit: 0 for none, and 1 if growth just stops in winter.
    ts : float
        Time of fastest growth, as a fraction of the year.
    Z : float
        Total mortality, per year.
    cv : float
        Coefficient of variation of length at age. It has no unit.
    fish : int
        Number of fish in each sample.
    months : int
        Number of monthly samples.
    width : float
        Width of a length class, in cm.
    seed : int or None
        Seed of the random numbers. The same seed gives the same data, and None gives new data.

    Returns
    -------
    Sample
        The number of fish in each length class on each date.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.fishery(Linf=40, K=0.6, fish=100, months=3)
    >>> simulated.counts.sum(axis=0)
    array([100., 100., 100.])
    """
    Linf = number(Linf, "Linf", above=0)
    K = number(K, "K", above=0)
    Z = number(Z, "Z", above=0)
    fish = whole(fish, "fish")
    dates = monthly_dates(months)
    rng = np.random.default_rng(seed)
    met = MET_PER_CAUGHT * fish
    lengths = []
    for now in decimal_years(dates):
        youngest = (now - t_anchor) % 1
        whole_years = np.floor(rng.exponential(1 / Z, met))
        age = np.maximum(youngest + whole_years + rng.normal(0, HATCHING_SD, met), 0)
        length = curves.somers(now, Linf, K, now - age, ts, C) * rng.normal(1, cv, met)
        selection = 1 / (1 + np.exp(-(length / Linf - HALF_SELECTED) * STEEPNESS))
        selection[length <= 0] = 0
        lengths.append(rng.choice(length, fish, p=selection / selection.sum()))
    return simulated_sample(lengths, dates, width)


def catch(
    Linf: float = 60.0,
    K: float = 0.25,
    *,
    M: float = 0.35,
    F: float = 0.6,
    Lc: float = 20.0,
    Linf_cv: float = 0.05,
    fish: int = 3000,
    seed: int | None = 0,
) -> Array:
    """Simulate the lengths in a year's catch from a steady stock, as a catch curve assumes.

    Each fish has its own ``Linf``. Fish die at the rate ``M``, and from a length of about ``Lc``
    are also caught at the rate ``F``.

    Parameters
    ----------
    Linf : float
        Median asymptotic length, in any unit of length.
    K : float
        Growth coefficient, per year.
    M, F : float
        Natural and fishing mortality, per year.
    Lc : float
        Length at first capture, in the unit of ``Linf`` and below it.
    Linf_cv : float
        Coefficient of variation of ``Linf`` between fish, roughly. It has no unit.
    fish : int
        Number of fish measured.
    seed : int or None
        Seed of the random numbers. The same seed gives the same data, and None gives new data.

    Returns
    -------
    numpy.ndarray
        The length of each fish, in the unit of ``Linf``.

    Examples
    --------
    The harder a simulated stock is fished, the smaller the fish in its catch.

    >>> import growthlab as gl
    >>> round(gl.simulate.catch(F=0.1).mean()), round(gl.simulate.catch(F=1.0).mean())
    (35, 26)
    """
    not_negative(Linf_cv=Linf_cv, F=F)
    fish = whole(fish, "fish")
    K = number(K, "K", above=0)
    M = number(M, "M", above=0)
    Linf = number(Linf, "Linf", above=0)
    Lc = number(Lc, "Lc", above=0, below=Linf)
    rng = np.random.default_rng(seed)
    hatched = HATCHED_PER_CAUGHT * fish
    own_Linf = Linf * np.exp(Linf_cv * rng.normal(size=hatched))
    own_Lc = Lc * np.exp(ENTRY_CV * rng.normal(size=hatched))
    entry_age = -np.log1p(-np.minimum(own_Lc / own_Linf, LATEST_ENTRY)) / K
    # A fish is caught only if it lives to enter the fishery, which has the chance exp(-M age).
    caught = rng.choice(hatched, fish, p=softmax(-M * entry_age))
    age = entry_age[caught] + rng.exponential(1 / (M + F), fish)
    return curves.vbgf(age, own_Linf[caught], K)
