"""Simulated tilapia ponds, after the tables of de Graaf and Prein (2005)."""

import numpy as np
import pandas as pd

from ..biology import length_to_weight
from ..checks import Value, known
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


def ponds(seed: int | None = 0, truth: str = "extended", error: float = 0.6) -> Increments:
    """Simulated tilapia ponds: 116 experiments sampled fortnightly, 713 increments in all.

    The fish grow by the coefficients in `POND_TRUTHS[truth]`. Each mean length is measured with
    a standard error of `error` cm, which makes some increments negative. The covariates are
    root_density (√(kg/m³)), oxygen (mg/L at dawn), area (m²) and manure (kg/ha/day), with the
    spreads that the paper's tables imply; `experiment` and `fish_per_ha` describe the design.
    """
    known(truth, POND_TRUTHS, "truth")
    b, rng, n, days = POND_TRUTHS[truth], np.random.default_rng(seed), 116, 14.0
    fortnights = np.where(np.arange(n) < 17, 7, 6)
    area, stocked = rng.choice([400.0, 1000.0], n), rng.choice([10_000, 20_000], n)
    depth, manuring = rng.uniform(0.4, 1.1, n), rng.uniform(10, 120, n)
    # The paper usually stocked at 2.5 cm, but its spread of lengths needs some larger fish too.
    length = 2.5 + 13.5 * rng.beta(0.5, 0.8, n)
    seen, records = length + rng.normal(0, error, n), []
    for fortnight in range(7):
        tilapia = 0.85 * stocked / 10_000 * length_to_weight(length, TILAPIA_A) / 1000  # kg/m²
        root_density = np.sqrt(tilapia / depth) * rng.lognormal(0, 0.05, n)
        manure = manuring * (0.75 + 0.1 * fortnight) * rng.lognormal(0, 0.15, n)
        oxygen = np.maximum(rng.normal(4.5 - 2 * root_density - 0.015 * manure, 1.85), 0.1)
        conditions = {
            "root_density": root_density,
            "oxygen": oxygen,
            "area": area,
            "manure": manure,
        }
        level = next(iter(b.values())) + sum(b.get(name, 0) * x for name, x in conditions.items())
        Linf: Value
        K: Value
        if "mean length" in b:
            Linf, K = level / -b["mean length"], -b["mean length"]
        else:
            Linf, K = TILAPIA_LINF, level / (365 if truth == "direct" else 1)
        length = Linf - (Linf - length) * np.exp(-K * days)
        before, seen = np.abs(seen), np.abs(length + rng.normal(0, error, n))
        design = {"experiment": np.arange(1, n + 1), "fish_per_ha": stocked}
        record = pd.DataFrame({"first": before, "second": seen, **conditions, **design})
        records.append(record[fortnight < fortnights])
    table = pd.concat(records).sort_values("experiment", kind="stable")
    result = Increments(table.pop("first"), table.pop("second"), days, "days", table)
    result.length_unit, result.notes = "cm", ["These records are simulated."]
    return result
