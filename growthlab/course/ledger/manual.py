"""Sathianandan (2014): the croaker means and the three straight-line examples."""

from collections.abc import Mapping

import numpy as np

from ... import datasets
from ...ages.lines import chapman, ford_walford, gulland_holt


def compute(printed: Mapping[str, float]) -> dict[str, float]:
    fish = datasets.load("croaker_fish")
    cohort = datasets.load("manual_cohort")
    # The listed fish are sorted by age and stop within age 2, so only age 1 is complete.
    values = {"croaker.mean1": fish.length_mm[fish.age_years == 1].mean()}
    age = cohort.age_years
    length = cohort.length_cm
    fits = {"gh": gulland_holt(age, length), "fw": ford_walford(age, length)}
    fits["chapman"] = chapman(age, length)
    columns = {
        "gh.dL": fits["chapman"].y,
        "gh.dt": np.diff(age),
        "gh.rate": fits["gh"].y,
        "gh.mean": fits["gh"].x,
        "fw.next": fits["fw"].y,
    }
    for name, column in columns.items():
        values |= {f"{name[:2]}_work{name[2:]}{row}": x for row, x in enumerate(column, 1)}
    for method, fit in fits.items():
        line = fit.regression
        found = {"R": line.r, "R2": line.r2, "adjR2": line.adjusted_r2, "se": line.residual_se}
        found |= {"n": line.n, **fit.params}
        for letter, term in (("a", "intercept"), ("b", "slope")):
            found |= {letter: line.coefficients[term], f"{letter}_se": line.stderr[term]}
            found |= {f"{letter}_t": line.t[term], f"{letter}_P": line.p[term]}
        values |= {f"{method}.{name}": value for name, value in found.items()}
    return values | {"gh.a_again": values["gh.a"]}
