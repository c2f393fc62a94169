"""Simulated tilapia ponds, after the tables of de Graaf and Prein (2005)."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..biology import length_to_weight
from ..checks import Array, Value, known
from ..increments.records import Increments

# Table 1 of de Graaf and Prein (2005). The forced plot's area coefficient is printed as 0.00000;
# its standardised value implies about 0.000003.
POND_TRUTHS = {
    "extended": {
        "intercept": 0.24615,
        "mean length": -0.00748,
        "root_density": -0.17399,
        "oxygen": -0.0133,
        "area": 0.00004,
        "manure": 0.00029,
    },
    "forced": {
        "Linf - mean length": 0.00975,
        "root_density": -0.01348,
        "oxygen": -0.00091,
        "area": 0.000003,
        "manure": 0.00001,
    },
    "direct": {
        "intercept": 3.22287,
        "root_density": -4.23969,
        "oxygen": -0.24499,
        "area": 0.00075,
        "manure": 0.00604,
    },
    "standard": {"intercept": 25.8 * 3.24 / 365, "mean length": -3.24 / 365},
}
TILAPIA_LINF = 30.8  # cm
TILAPIA_A = 750 / TILAPIA_LINF**3  # grams per cm³: the cube law, with 750 g at Linf

EXPERIMENTS = 116
FORTNIGHTS = 7  # in the longest experiments; the others are one shorter
LONG_EXPERIMENTS = 17  # which makes the paper's 713 increments in all
FORTNIGHT = 14.0  # days
SURVIVAL = 0.85  # of the fish stocked
SQUARE_METRES_PER_HA = 10_000
GRAMS_PER_KG = 1000


def ponds(seed: int | None = 0, truth: str = "extended", error: float = 0.6) -> Increments:
    """Simulate tilapia ponds: 116 experiments sampled fortnightly, 713 increments in all.

    The fish grow by the coefficients of de Graaf and Prein's Table 1. The conditions in the ponds
    have the spreads that the paper's tables imply. These are not the paper's own records.

    Parameters
    ----------
    seed : int or None
        Seed of the random numbers. The same seed gives the same data, and None gives new data.
    truth : str
        Which of the paper's regressions the fish obey, as named in ``POND_TRUTHS``:
        ``"extended"``, ``"forced"``, ``"direct"`` or ``"standard"``.
    error : float
        Standard error of each measured mean length, in cm. It makes some increments negative.

    Returns
    -------
    Increments
        Lengths in cm, 14 days apart. The covariates are ``root_density`` (√(kg/m³)), ``oxygen``
        (mg/L at dawn), ``area`` (m²) and ``manure`` (kg/ha/day). Two more, ``experiment`` and
        ``fish_per_ha``, describe the design.

    References
    ----------
    de Graaf, G. and Prein, M. (2005). Fitting growth with the von Bertalanffy growth function: a
    comparison of three approaches of multivariate analysis of fish growth in aquaculture
    experiments. Aquaculture Research 36: 100–109.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.ponds(truth="standard", error=0)
    >>> len(simulated), simulated.negative
    (713, 0)
    """
    known(truth, POND_TRUTHS, "truth")
    rng = np.random.default_rng(seed)
    experiment = np.arange(1, EXPERIMENTS + 1)
    duration = np.where(experiment <= LONG_EXPERIMENTS, FORTNIGHTS, FORTNIGHTS - 1)
    area = rng.choice([400.0, 1000.0], EXPERIMENTS)  # m²
    fish_per_ha = rng.choice([10_000, 20_000], EXPERIMENTS)
    depth = rng.uniform(0.4, 1.1, EXPERIMENTS)  # m
    usual_manure = rng.uniform(10, 120, EXPERIMENTS)  # kg/ha/day
    # The paper usually stocked at 2.5 cm, but its spread of lengths needs some larger fish too.
    length = 2.5 + 13.5 * rng.beta(0.5, 0.8, EXPERIMENTS)
    first = np.abs(length + rng.normal(0, error, EXPERIMENTS))
    records = []
    for fortnight in range(FORTNIGHTS):
        root_density = _root_density(length, fish_per_ha, depth, rng)
        # More manure is given as the fish grow, and both of them use up oxygen.
        manure = usual_manure * (0.75 + 0.1 * fortnight) * rng.lognormal(0, 0.15, EXPERIMENTS)
        oxygen = np.maximum(rng.normal(4.5 - 2 * root_density - 0.015 * manure, 1.85), 0.1)
        conditions = {
            "root_density": root_density,
            "oxygen": oxygen,
            "area": area,
            "manure": manure,
        }
        Linf, K = _growth(truth, conditions)
        length = Linf - (Linf - length) * np.exp(-K * FORTNIGHT)
        second = np.abs(length + rng.normal(0, error, EXPERIMENTS))
        design = {"experiment": experiment, "fish_per_ha": fish_per_ha}
        record = pd.DataFrame({"first": first, "second": second, **conditions, **design})
        records.append(record[fortnight < duration])
        first = second
    table = pd.concat(records).sort_values("experiment", kind="stable")
    covariates = table.drop(columns=["first", "second"])
    result = Increments(table["first"], table["second"], FORTNIGHT, "days", covariates)
    result.length_unit = "cm"
    result.notes = ["These records are simulated."]
    return result


def _root_density(
    length: Array, fish_per_ha: Array, depth: Array, rng: np.random.Generator
) -> Array:
    """The square root of the weight of fish in the water, in kg/m³, with some scatter."""
    fish_per_m2 = SURVIVAL * fish_per_ha / SQUARE_METRES_PER_HA
    kg_per_m2 = fish_per_m2 * length_to_weight(length, TILAPIA_A) / GRAMS_PER_KG
    return np.sqrt(kg_per_m2 / depth) * rng.lognormal(0, 0.05, len(length))


def _growth(truth: str, conditions: dict[str, Array]) -> tuple[Value, Value]:
    """Linf in cm and K per day, in each pond's conditions."""
    coefficients = POND_TRUTHS[truth]
    effect = sum(coefficients.get(name, 0) * values for name, values in conditions.items())
    if truth == "forced":  # the regression gives K per day
        return TILAPIA_LINF, coefficients["Linf - mean length"] + effect
    if truth == "direct":  # the regression gives K per year
        return TILAPIA_LINF, (coefficients["intercept"] + effect) / 365
    # In a Gulland and Holt plot, the slope is -K and the intercept is K Linf.
    K = -coefficients["mean length"]
    return (coefficients["intercept"] + effect) / K, K
