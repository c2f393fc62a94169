"""Growth curves fitted by multiple regression on ln(1 - L/Linf), as the papers start them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import curves
from ..checks import Array, DataError, column, number
from ..fitting.observations import usable_rows
from ..fitting.regression import Regression, regress
from ..output.display import Shown
from .models.seasonal import invert_wave


@dataclass(repr=False, eq=False)
class Linearised(Shown):
    """Rough `params`, the `regression` behind them, and the steps towards t0 if any were needed."""

    params: dict[str, float]
    regression: Regression
    t0_steps: list[float]
    warnings: list[str]

    def title(self) -> str:
        return "Linearised fit"

    def table(self) -> pd.DataFrame:
        return pd.DataFrame({"estimate": self.params})

    def remarks(self) -> list[str]:
        return [f"R² on the transformed scale = {self.regression.r2:.4f}"]


def linearised_biphasic(age: ArrayLike, length: ArrayLike, Linf: float, th: float) -> Linearised:
    """K, t0 and h of the `biphasic_k` curve, given Linf and th (Soriano et al. 1992, appendix)."""
    t, L, w, notes = _rows(age, length, None)
    Linf, th = _above_every_fish(Linf, L), number(th, "th")
    bump = 1 / ((t - th) ** 2 + 1)
    line = regress(np.log(1 - L / Linf), {"x1": t, "x2": t * bump, "x3": bump}, weights=w)
    b0, b1, b2, _ = line.coefficients.values()
    _require_growth(-b1)
    params = {"Linf": Linf, "K": -b1, "t0": -b0 / b1, "th": th, "h": -b2 / b1}
    return Linearised(params, line, [], notes)


def linearised_seasonal(
    age: ArrayLike, length: ArrayLike, weights: ArrayLike | None = None, Linf: float | None = None
) -> Linearised:
    """Somers' curve by regression (Pauly et al. 1992, equation 5).

    Unless it is given, Linf is the value with the highest R², up to ten times the largest fish.
    """
    t, L, w, notes = _rows(age, length, weights)
    if len(np.unique(np.round(t % 1, 3) % 1)) < 3:
        raise DataError("A seasonal curve needs ages in years from at least 3 times of year.")
    terms = {"t": t, "sin": np.sin(2 * np.pi * t), "cos": np.cos(2 * np.pi * t)}

    def line_for(value: float) -> Regression:
        return regress(np.log(1 - L / value), terms, weights=w)

    if Linf is None:
        from scipy.optimize import minimize_scalar

        def misfit(log_excess: float) -> float:
            return -line_for(L.max() * (1 + np.exp(log_excess))).r2

        grid = np.linspace(np.log(1e-3), np.log(9), 21)
        at = int(np.argmin([misfit(value) for value in grid]))
        bracket = grid[max(at - 1, 0)], grid[min(at + 1, len(grid) - 1)]
        Linf = L.max() * (1 + np.exp(minimize_scalar(misfit, bounds=bracket, method="bounded").x))
    Linf = _above_every_fish(Linf, L)
    line = line_for(Linf)
    b0, b1, b2, b3 = line.coefficients.values()
    K = -b1
    _require_growth(K)
    ts = float(np.arctan2(b3, -b2) / (2 * np.pi) % 1)
    C = float(2 * np.pi * np.hypot(b2, b3) / K)
    steps, settled = _newton_raphson(b0 / K, ts, C)
    if not settled:
        steps.append(float(invert_wave(np.array(b0 / K), ts, C)))
        notes.append("Newton-Raphson did not settle on t0, so bisection found it.")
    return Linearised({"Linf": Linf, "K": K, "t0": steps[-1], "ts": ts, "C": C}, line, steps, notes)


def _newton_raphson(target: float, ts: float, C: float) -> tuple[list[float], bool]:
    """Solve t0 + wave(t0) = target. The slope can be zero when C >= 1, so this can fail."""
    steps = [target]
    for _ in range(25):
        t0 = steps[-1]
        miss = t0 + curves.wave(t0, ts, C) - target
        if abs(miss) < 1e-9:
            return steps, True
        steps.append(float(t0 - miss / ((1 + C * np.cos(2 * np.pi * (t0 - ts))) or 1e-9)))
    return steps, False


def _rows(
    age: ArrayLike, length: ArrayLike, weights: ArrayLike | None
) -> tuple[Array, Array, Array, list[str]]:
    t, L = column(age, "age"), column(length, "length")
    keep, w, notes = usable_rows(weights, age=t, length=L)
    if np.ptp(L[keep]) == 0:
        raise DataError("Every length is the same, so there is no growth to fit.")
    return t[keep], L[keep], w, notes


def _above_every_fish(Linf: float, L: Array) -> float:
    if number(Linf, "Linf") <= L.max():
        raise DataError(f"Linf must be above the largest length, {L.max():g}, to take logarithms.")
    return float(Linf)


def _require_growth(K: float) -> None:
    if K <= 0:
        raise DataError("Length does not increase with age in these data, so K is not positive.")
