"""Do the residuals look like the even, patternless noise that least squares assumes?"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import fdtrc, ndtr, ndtri

from ..checks import Array, counted
from ..messages import Message
from ..output.display import Shown

if TYPE_CHECKING:
    from .solution import Solution

SIGNIFICANT = 0.05
FEWEST = 8  # residuals for any test
FEWEST_REPEATS = 5  # fish at an age that another has, for the test of lack of fit
MOST_FOR_SHAPIRO = 5000  # beyond this its P is inexact, and D'Agostino's test takes over
NEAREST_OUTLIER = 3  # standard deviations


@dataclass(repr=False, eq=False)
class Diagnostics(Shown):
    """`p_values` by test, `standardised` residuals, and positions of `outliers` among them."""

    p_values: dict[str, float]
    fitted: Array
    standardised: Array
    outliers: Array
    warnings: list[Message]
    unit: str = ""

    def title(self) -> str:
        return "Checks on the residuals"

    def table(self) -> pd.DataFrame:
        p = pd.Series(self.p_values)
        verdict = np.select([p.isna(), p < SIGNIFICANT], ["too few data", "doubtful"], "no concern")
        return pd.DataFrame({"P": p, "verdict": verdict})

    def plot(self) -> None:
        """Draw the residuals against fitted values, and against the normal distribution."""
        from ..plots.fits import plot_diagnostics

        plot_diagnostics(self.fitted, self.standardised, self.unit)


def diagnose(fit: Solution) -> Diagnostics:
    from scipy import stats

    weighted = fit.residuals * np.sqrt(fit.observed.w)
    standardised = weighted / (np.sqrt(fit.rss / fit.dof) or 1)
    distance = np.abs(standardised)
    fitted = fit.observed.y - fit.residuals
    if fit.problem.log:
        fitted = np.exp(fitted)
    p = dict.fromkeys(["shape", "even spread", "normality"], np.nan)
    if fit.n >= FEWEST and np.ptp(distance) > 0 and np.ptp(fitted) > 0:
        normality_test = stats.shapiro if fit.n <= MOST_FOR_SHAPIRO else stats.normaltest
        p["shape"] = _test_shape(fit, fitted)
        p["even spread"] = float(stats.spearmanr(fitted, distance).pvalue)
        p["normality"] = float(normality_test(standardised).pvalue)
    bonferroni = ndtri(1 - SIGNIFICANT / 2 / fit.n)
    outliers = np.flatnonzero(distance > max(NEAREST_OUTLIER, bonferroni))
    warnings = _warnings(p, outliers.size, fit.other_error)
    return Diagnostics(p, fitted, standardised, outliers, warnings, fit.measured_in.size)


def _warnings(p: dict[str, float], outliers: int, other_error: str | None) -> list[Message]:
    warnings = []
    if p["shape"] < SIGNIFICANT:
        text = (
            "The curve misses a pattern in the data. Look at the residuals and try another model."
        )
        warnings.append(Message("missed_pattern", text))
    if p["even spread"] < SIGNIFICANT:
        warnings.append(_uneven_spread(other_error))
    if p["normality"] < SIGNIFICANT:
        text = "The residuals are not bell-shaped. Prefer the bootstrap to standard errors."
        warnings.append(Message("not_normal", text))
    if outliers:
        text = (
            f"Found {counted(outliers, 'observation')} unusually far from the curve. "
            "Check the records; do not delete a fish only because it is unusual."
        )
        warnings.append(Message("outliers", text))
    return warnings


def _uneven_spread(other_error: str | None) -> Message:
    text = (
        "The spread changes with size. The fit's own 95% limits allow for that, as does the "
        "bootstrap of cases. The standard errors, the profile and the bootstrap of residuals "
        "do not."
    )
    if not other_error:
        return Message("uneven_spread", text)
    text += f" If it grows, error={other_error!r} gives more precise estimates."
    return Message("uneven_spread", text, [{"error": other_error}])


def _test_shape(fit: Solution, fitted: Array) -> float:
    """The lack-of-fit F test where ages repeat; otherwise a test for too few runs of signs."""
    means, weights = fit.observed.means(y=fit.residuals)
    lack_of_fit = weights @ means**2
    pure_error = fit.rss - lack_of_fit
    repeats = fit.n - len(means)
    spare = fit.dof - repeats
    if repeats >= FEWEST_REPEATS and spare > 0 and pure_error > 1e-9 * fit.rss:
        return float(fdtrc(spare, repeats, (lack_of_fit / spare) / (pure_error / repeats)))
    fitted_by_age = np.bincount(fit.observed.cell, fitted) / np.bincount(fit.observed.cell)
    return _runs_test(means[np.argsort(fitted_by_age)] > 0)


def _runs_test(above: Array) -> float:
    """The chance of so few runs of one sign, by Wald and Wolfowitz's normal approximation."""
    runs = 1 + np.count_nonzero(np.diff(above))
    expected = 2 * above.sum() * (~above).sum() / len(above) + 1
    variance = (expected - 1) * (expected - 2) / max(len(above) - 1, 1)
    if variance <= 0:
        return np.nan
    return float(ndtr((runs + 0.5 - expected) / np.sqrt(variance)))
