"""Values of Linf, K, M and Z that the data allow. The first row is always the estimate itself."""

import numpy as np
import pandas as pd

from ..checks import Array, DataError, number
from ..core.result import Result
from ..values.time import PER_YEAR
from .catch_curves import CatchCurve, converted
from .mortality import Z_95

PLAIN_CURVE = {"Linf", "K", "t0", "L0", "t_anchor", "C", "ts"}
DRAWS = 2000


def of_growth(growth: Result, rng: np.random.Generator) -> pd.DataFrame:
    """Linf and K per year, as a pair of normal variables on a log scale."""
    if growth.measured_in.weighed or not {"Linf", "K"} <= set(growth.params) <= PLAIN_CURVE:
        raise DataError("This needs the Linf and K of a von Bertalanffy curve in length.")
    best = np.array([number(growth.params[name], name, above=0) for name in ("Linf", "K")])
    of_logs = growth.covariance_of("Linf", "K") / np.outer(best, best)
    if np.isnan(of_logs).any():
        raise DataError(
            "This fit has no errors to carry through. Give its Linf and K in a dictionary, as if "
            "exact, with K per year."
        )
    if of_logs[1, 1] >= 1:
        raise DataError("K is not determined by these data, so no advice can rest on it.")
    moves = rng.multivariate_normal([0, 0], of_logs, DRAWS, check_valid="ignore")
    factors = np.exp(np.vstack([[0, 0], moves]))
    per_year = PER_YEAR[growth.measured_in.time or "years"]
    return pd.DataFrame(best * [1, per_year] * factors, columns=["Linf", "K"])


def within_factor(factor: float, rng: np.random.Generator) -> Array:
    """Log-normal errors, of which 95% lie between 1 / factor and factor."""
    return np.asarray(factor ** (np.r_[0, rng.normal(size=DRAWS)] / Z_95))


def of_total_mortality(
    line: CatchCurve, counts: Array, growth: pd.DataFrame, rng: np.random.Generator
) -> Array:
    """The catch curve's Z for each Linf and K, on those of its classes that are below that Linf."""
    Linf = growth[["Linf"]].to_numpy()
    K = growth[["K"]].to_numpy()
    width = np.diff(line.mids).mean()
    age, height = converted(line.mids[line.used], counts[line.used], width, Linf, K)
    beyond_Linf = ~np.isfinite(height)
    age = np.ma.array(age, mask=beyond_Linf)
    height = np.ma.array(height, mask=beyond_Linf)
    age = age - age.mean(axis=1, keepdims=True)
    slope = (age * height).sum(axis=1) / (age**2).sum(axis=1)
    Z = np.ma.filled(-slope, 0)
    noise = np.r_[0, rng.standard_t(line.dof, DRAWS)]
    return np.asarray(Z * (1 + noise * line.stderr["Z"] / line.params["Z"]))
