"""Do the residuals look like the even, patternless noise that least squares assumes?"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import fdtrc, ndtr, ndtri

from ..checks import Array, counted
from ..output.display import Shown
from .solution import Solution

SIGNIFICANT = 0.05
ADVICE = {
    "shape": "The curve misses a pattern in the data. Look at the residuals and try another model.",
    "even spread": "The spread changes with size. If it grows, try error='multiplicative'; "
    "either way, prefer the bootstrap of cases.",
    "normality": "The residuals are not bell-shaped. Prefer the bootstrap to standard errors.",
}


@dataclass(repr=False, eq=False)
class Diagnostics(Shown):
    """`p_values` by test, `standardised` residuals, and positions of `outliers` among them."""

    p_values: dict[str, float]
    fitted: Array
    standardised: Array
    outliers: Array
    warnings: list[str]

    def title(self) -> str:
        return "Checks on the residuals"

    def table(self) -> pd.DataFrame:
        p = pd.Series(self.p_values)
        verdict = np.select([p.isna(), p < SIGNIFICANT], ["too few data", "doubtful"], "no concern")
        return pd.DataFrame({"P": p, "verdict": verdict})

    def plot(self) -> None:
        """Residuals against fitted values, and against the normal distribution."""
        from ..plots.fits import plot_diagnostics

        plot_diagnostics(self.fitted, self.standardised)


def diagnose(fit: Solution) -> Diagnostics:
    from scipy import stats

    weighted = fit.residuals * np.sqrt(fit.observed.w)
    z = weighted / (np.sqrt(fit.rss / fit.dof) or 1)
    fitted = fit.observed.y - fit.residuals
    fitted = np.exp(fitted) if fit.problem.log else fitted
    p = dict.fromkeys(ADVICE, np.nan)
    if fit.n >= 8 and np.ptp(np.abs(z)) > 0 and np.ptp(fitted) > 0:
        p["shape"] = _shape(fit, fitted)
        p["even spread"] = float(stats.spearmanr(fitted, np.abs(z)).pvalue)
        p["normality"] = float((stats.shapiro if fit.n <= 5000 else stats.normaltest)(z).pvalue)
    outliers = np.flatnonzero(np.abs(z) > max(3, ndtri(1 - SIGNIFICANT / 2 / fit.n)))
    warnings = [ADVICE[test] for test, value in p.items() if value < SIGNIFICANT]
    if fit.problem.log or not hasattr(fit, "model"):  # it has no other kind of error to try
        uneven = "The spread changes with size. Prefer the bootstrap of cases."
        warnings = [uneven if each == ADVICE["even spread"] else each for each in warnings]
    if outliers.size:
        warnings.append(
            f"Found {counted(outliers.size, 'observation')} unusually far from the curve. "
            "Check the records; do not delete a fish only because it is unusual."
        )
    return Diagnostics(p, fitted, z, outliers, warnings)


def _shape(fit: Solution, fitted: Array) -> float:
    """The lack-of-fit F test where ages repeat; otherwise a test for too few runs of signs."""
    means, weights = fit.observed.means(y=fit.residuals)
    between, repeats = weights @ means**2, fit.n - len(means)
    within = fit.rss - between
    if repeats >= 5 and fit.dof > repeats and within > 1e-9 * fit.rss:
        spare = fit.dof - repeats
        return float(fdtrc(spare, repeats, (between / spare) / (within / repeats)))
    order = np.argsort(np.bincount(fit.observed.cell, fitted) / np.bincount(fit.observed.cell))
    above = means[order] > 0
    expected = 2 * above.sum() * (~above).sum() / len(above) + 1
    variance = (expected - 1) * (expected - 2) / max(len(above) - 1, 1)
    runs = 1 + np.count_nonzero(np.diff(above))
    return float(ndtr((runs + 0.5 - expected) / np.sqrt(variance))) if variance > 0 else np.nan
