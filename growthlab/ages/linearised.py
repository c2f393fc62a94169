"""Growth curves fitted by multiple regression on ln(1 - L/Linf), as the papers start them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import curves
from ..checks import Array, DataError, column, number
from ..core.curve import GrowthCurve
from ..fitting.intervals import delta_method
from ..fitting.model import Model
from ..fitting.observations import usable_rows
from ..fitting.regression import Regression, regress
from ..messages import Message
from ..output.calls import recorded
from .assumptions import TRUE_AGES
from .curve_fit import times_of_year
from .models import MODELS
from .models.seasonal import invert_wave
from .slips import slipped_lengths

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# ln of how far Linf may be above the largest fish, as a share of it
LOG_MARGINS = np.linspace(np.log(1e-3), np.log(9), 21)
NEWTON_STEPS = 25
NEAR_ENOUGH = 1e-9  # years


class Rows(NamedTuple):
    age: Array
    length: Array
    weights: Array


class Linearised(GrowthCurve):
    """Rough estimates from a regression. Their errors take Linf as known.

    Attributes
    ----------
    regression : Regression
        The regression behind them.
    t0_steps : list of float
        The steps towards t0, if any were needed.
    """

    def __init__(
        self,
        model: Model,
        params: Mapping[str, float],
        covariance: Array,
        regression: Regression,
        rows: Rows,
        warnings: Iterable[str],
        t0_steps: Sequence[float] = (),
    ) -> None:
        super().__init__(
            params,
            covariance=covariance,
            dof=regression.dof,
            n=regression.n,
            warnings=warnings,
            units={parameter.name: parameter.unit for parameter in model.parameters},
        )
        self.regression = regression
        self.t0_steps = list(t0_steps)
        self._model = model
        self._rows = rows
        self._check_above_zero(rows.length.max())

    def predict(self, ages: ArrayLike) -> Array:
        """The length on the curve at these ages in years, in the unit of the data."""
        return self._model.curve(ages, **self.params)

    def _age_range(self) -> tuple[float, float]:
        return self._rows.age.min(), self._rows.age.max()

    def title(self) -> str:
        return "Linearised fit"

    def assumption(self) -> str:
        return TRUE_AGES

    def table(self) -> pd.DataFrame:
        return pd.DataFrame({"estimate": self.params})

    def remarks(self) -> list[str]:
        return [f"R² on the transformed scale = {self.regression.r2:.4f}"]

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw the data and the rough curve.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.
        unit : str
            The unit of length, if the data did not give it.

        Returns
        -------
        matplotlib axes
        """
        from ..plots.fits import Fitted, plot_rivals

        ages = np.linspace(*self._age_range(), 400)
        points = self._rows.age, self._rows.length
        fitted = Fitted(self.title(), points, (ages, self.predict(ages)))
        return plot_rivals(ax, fitted, {}, **self.measured_in.axis_labels(unit))


@recorded("linearised_biphasic")
def linearised_biphasic(age: ArrayLike, length: ArrayLike, Linf: float, th: float) -> Linearised:
    """Rough K, t0 and h of the two-phase curve "biphasic_k", by one regression.

    Parameters
    ----------
    age : array
        In years.
    length : array
        The mean length at each age, in any unit.
    Linf : float
        In the unit of ``length``, and above every length.
    th : float
        The age of transition, in years.

    Returns
    -------
    Linearised
        Values from which ``gl.fit`` can start.

    References
    ----------
    The appendix of Soriano, M., Moreau, J., Hoenig, J. M. and Pauly, D. (1992). New functions for
    the analysis of two-phase growth of juvenile and adult fishes, with application to Nile perch.
    Transactions of the American Fisheries Society 121: 486–493.

    Examples
    --------
    >>> import growthlab as gl
    >>> ages = range(1, 13)
    >>> lengths = gl.curves.biphasic_k(ages, Linf=150, K=0.1, t0=-0.5, th=6, h=0.1)
    >>> round(gl.linearised_biphasic(ages, lengths, Linf=150, th=6).params["h"], 3)
    0.1
    """
    rows, warnings = _usable(age, length, None)
    Linf = _above_every_fish(Linf, rows.length)
    th = number(th, "th")
    dip = 1 / ((rows.age - th) ** 2 + 1)
    terms = {"x1": rows.age, "x2": rows.age * dip, "x3": dip}
    line = regress(np.log(1 - rows.length / Linf), terms, weights=rows.weights)
    _require_growth(-line.coefficients["x1"])

    def estimates(coefficients: Array) -> tuple[float, ...]:
        b0, b1, b2, _ = coefficients
        return Linf, -b1, -b0 / b1, th, -b2 / b1

    model = MODELS["biphasic_k"]
    params = dict(zip(model.names, estimates(line.vector), strict=True))
    covariance = delta_method(estimates, line.vector, line.covariance)
    return Linearised(model, params, covariance, line, rows, warnings)


@recorded("linearised_seasonal")
def linearised_seasonal(
    age: ArrayLike, length: ArrayLike, weights: ArrayLike | None = None, Linf: float | None = None
) -> Linearised:
    """A rough fit of Somers' seasonal curve, by regression.

    Parameters
    ----------
    age : array
        In years with their fractions, from at least three times of year.
    length : array
        The mean length at each age, in any unit.
    weights : array, optional
        They multiply the squared residuals.
    Linf : float, optional
        In the unit of ``length``, and above every length. By default it is the value with the
        highest R², up to ten times the largest fish.

    Returns
    -------
    Linearised
        Values from which ``gl.fit`` can start.

    References
    ----------
    Equation 5 of Pauly, D., Soriano-Bartz, M., Moreau, J. and Jarre-Teichmann, A. (1992). A new
    model accounting for seasonal cessation of growth in fishes. Australian Journal of Marine and
    Freshwater Research 43: 1151–1156.

    Examples
    --------
    >>> import growthlab as gl
    >>> ages = [month / 12 for month in range(3, 36)]
    >>> lengths = gl.curves.somers(ages, Linf=20, K=1, t0=0, ts=0.2, C=0.6)
    >>> round(gl.linearised_seasonal(ages, lengths, Linf=20).params["C"], 3)
    0.6
    """
    rows, warnings = _usable(age, length, weights)
    if times_of_year(rows.age) < 3:
        raise DataError("A seasonal curve needs ages in years from at least 3 times of year.")
    angle = 2 * np.pi * rows.age
    terms = {"t": rows.age, "sin": np.sin(angle), "cos": np.cos(angle)}

    def line_for(Linf: float) -> Regression:
        return regress(np.log(1 - rows.length / Linf), terms, weights=rows.weights)

    if Linf is None:
        Linf = _straightest(line_for, rows.length.max())
    Linf = _above_every_fish(Linf, rows.length)
    line = line_for(Linf)
    _require_growth(-line.coefficients["t"])
    K, origin, ts, C = _seasonal_terms(line.vector)
    steps, settled = _newton_raphson(origin, ts, C)
    if not settled:
        steps.append(float(invert_wave(np.array(origin), ts, C)))
        text = "Newton-Raphson did not settle on t0, so bisection found it."
        warnings.append(Message("other_solver", text))
    t0 = steps[-1]

    def near_estimates(coefficients: Array) -> tuple[float, ...]:
        """For the errors. So near the estimates, one step from t0 is enough."""
        K, origin, new_ts, C = _seasonal_terms(coefficients)
        new_ts -= round(new_ts - ts)
        return Linf, K, _newton_step(t0, origin, new_ts, C), new_ts, C

    params = {"Linf": Linf, "K": K, "t0": t0, "ts": ts, "C": C}
    covariance = delta_method(near_estimates, line.vector, line.covariance)
    return Linearised(MODELS["somers"], params, covariance, line, rows, warnings, steps)


def _seasonal_terms(coefficients: Array) -> tuple[float, float, float, float]:
    """K, the origin t0 + wave(t0), ts and C, from the regression's coefficients."""
    intercept, slope, of_sine, of_cosine = coefficients.tolist()
    K = -slope
    ts = float(np.arctan2(of_cosine, -of_sine) / (2 * np.pi) % 1)
    C = float(2 * np.pi * np.hypot(of_sine, of_cosine) / K)
    return K, intercept / K, ts, C


def _straightest(line_for: Callable[[float], Regression], largest: float) -> float:
    """The Linf whose regression has the highest R²."""
    from scipy.optimize import minimize_scalar

    def misfit(log_margin: float) -> float:
        return -line_for(largest * (1 + np.exp(log_margin))).r2

    best = int(np.argmin([misfit(margin) for margin in LOG_MARGINS]))
    neighbours = LOG_MARGINS[max(best - 1, 0)], LOG_MARGINS[min(best + 1, len(LOG_MARGINS) - 1)]
    return largest * (1 + np.exp(minimize_scalar(misfit, bounds=neighbours, method="bounded").x))


def _newton_raphson(origin: float, ts: float, C: float) -> tuple[list[float], bool]:
    """Solve t0 + wave(t0) = origin. The slope can be zero when C >= 1, so this can fail."""
    steps = [origin]
    for _ in range(NEWTON_STEPS):
        t0 = steps[-1]
        if abs(t0 + curves.wave(t0, ts, C) - origin) < NEAR_ENOUGH:
            return steps, True
        steps.append(_newton_step(t0, origin, ts, C))
    return steps, False


def _newton_step(t0: float, origin: float, ts: float, C: float) -> float:
    miss = t0 + curves.wave(t0, ts, C) - origin
    slope = 1 + C * np.cos(2 * np.pi * (t0 - ts))
    return float(t0 - miss / (slope or 1e-9))


def _usable(
    age: ArrayLike, length: ArrayLike, weights: ArrayLike | None
) -> tuple[Rows, list[Message]]:
    age = column(age, "age")
    length = column(length, "length")
    keep, weights, warnings = usable_rows(weights, age=age, length=length)
    if np.ptp(length[keep]) == 0:
        raise DataError("Every length is the same, so there is no growth to fit.")
    warnings += slipped_lengths(age[keep], length[keep])
    return Rows(age[keep], length[keep], weights), warnings


def _above_every_fish(Linf: float, length: Array) -> float:
    if number(Linf, "Linf") <= length.max():
        raise DataError(
            f"Linf must be above the largest length, {length.max():g}, to take logarithms."
        )
    return float(Linf)


def _require_growth(K: float) -> None:
    if K <= 0:
        raise DataError("Length does not increase with age in these data, so K is not positive.")
