"""Values of Linf, K and Z that the data allow. The first row is always the estimate itself."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..checks import Array, DataError, number
from ..lfq.sample import Sample
from ..values.time import PER_YEAR
from .mortality import CatchCurve, converted

PLAIN_CURVE = {"Linf", "K", "t0", "L0", "t_anchor", "C", "ts"}
DRAWS = 2000


def of_growth(growth: Any, rng: np.random.Generator) -> pd.DataFrame:
    """Linf and K per year, as a pair of normal variables on a log scale."""
    params = growth if isinstance(growth, Mapping) else getattr(growth, "params", {})
    weighed = getattr(getattr(growth, "data", None), "size", "") == "weight"
    if weighed or not {"Linf", "K"} <= set(params) <= PLAIN_CURVE:
        raise DataError("This needs the Linf and K of a von Bertalanffy curve in length.")
    best, spread = (
        np.array([number(params[n], n, above=0) for n in ("Linf", "K")]),
        np.zeros((2, 2)),
    )
    if hasattr(growth, "covariance"):
        spread = growth.covariance[:2, :2] / np.outer(best, best)
    elif "phi_prime" in getattr(growth, "intervals", ()):
        # Phi-prime is log K + 2 log Linf, so the three intervals give the covariance.
        L, K = (np.ptp(np.log(growth.intervals[name])) / 3.92 for name in ("Linf", "K"))
        phi = np.ptp(growth.intervals["phi_prime"]) * np.log(10) / 3.92
        both = np.clip((phi**2 - K**2 - 4 * L**2) / 4, -L * K, L * K)
        spread = np.array([[L**2, both], [both, K**2]])
    elif growth is not params:
        raise DataError("This fit has no errors to carry through. Give its .params, as if exact.")
    if not spread[1, 1] < 1:
        raise DataError("K is not determined by these data, so no advice can rest on it.")
    moves = np.vstack(
        [[0, 0], rng.multivariate_normal([0, 0], spread, DRAWS, check_valid="ignore")]
    )
    per_year = PER_YEAR[getattr(getattr(growth, "data", None), "age_unit", None) or "years"]
    return pd.DataFrame(best * [1, per_year] * np.exp(moves), columns=["Linf", "K"])


def of_total_mortality(
    line: CatchCurve, catch: Sample, growth: pd.DataFrame, rng: np.random.Generator
) -> Array:
    """The catch curve's Z for each Linf and K, on those of its classes that are below that Linf."""
    Linf, K = growth[["Linf", "K"]].to_numpy().T[..., None]
    mids, counts = catch.mids[line.used], catch.counts.sum(axis=1)[line.used]
    age, height = (
        np.ma.masked_invalid(each) for each in converted(mids, counts, catch.width, Linf, K)
    )
    age = np.ma.array(age, mask=height.mask)
    age = age - age.mean(axis=1, keepdims=True)
    Z = np.ma.filled(-(age * height).sum(axis=1) / (age**2).sum(axis=1), 0)
    noise = np.r_[0, rng.standard_t(line.dof, DRAWS)]
    return np.asarray(Z * (1 + noise * line.stderr["Z"] / line.params["Z"]))
