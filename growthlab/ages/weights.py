"""Weight: against length, and against age."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtr, stdtrit

from ..biology import length_to_weight
from ..checks import Array, column, complete_rows, counted
from ..core.derived import amount, round_steps, rounded, stated_row, with_limits
from ..core.result import Interval, Picture, Result
from ..fitting.diagnostics import SIGNIFICANT
from ..fitting.parameter import Parameter
from ..fitting.regression import regress
from ..fitting.settings import Bounds, Constraints, Values
from ..messages import Message
from ..output.account import listed
from ..output.calls import recorded
from ..output.display import figure, p_value, with_interval
from ..values.units import IN_GRAMS, labelled, length_factor
from .curve_fit import Fit, fit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

PARAMETERS = (Parameter("a", low=0, positive=True), Parameter("b", low=0, positive=True))
ISOMETRIC = 3  # the b of a fish that keeps its shape
LIKELY_B = (2.3, 3.7)  # outside these, the data are more likely wrong than the fish odd
FAR_FACTOR = 2  # an outlier has over this many times the usual weight, or under that part of it
FAR_DEVIATIONS = 9  # and lies this many median deviations out, which is about 6 s.d.


class LogLine(NamedTuple):
    """ln W = ln a + b ln L. The covariance is that of ln a and b, and the cost is the RSS."""

    params: Values
    cost: float
    covariance: Array
    dof: int


class LengthWeight(Result):
    """W = a L^b.

    Attributes
    ----------
    sigma : float
        The s.d. of ln W about the line, which is near the c.v. of weight.
    far : array
        The positions, from 0, of fish with over twice or under half the usual weight.
    regression : Regression
        Of ln W on ln L, with nothing held.
    """

    def __init__(
        self,
        length: Array,
        weight: Array,
        positions: Array,
        constraints: Constraints,
        warnings: Iterable[str],
    ) -> None:
        self.length = length
        self.weight = weight
        self.regression = regress(np.log(weight), {"ln length": np.log(length)})
        self._constraints = constraints
        line = constraints.best(self._line_holding)
        a, b = line.params.values()
        self.sigma = float(np.sqrt(line.cost / line.dof))
        off = np.log(weight / (a * length**b))
        off = np.abs(off - np.median(off))
        self.far = positions[off > max(FAR_DEVIATIONS * np.median(off), np.log(FAR_FACTOR))]
        super().__init__(
            line.params,
            covariance=line.covariance * np.outer([a, 1], [a, 1]),
            dof=line.dof,
            n=len(length),
            warnings=[*warnings, *constraints.on_bounds(line.params), *self._doubts(b)],
        )

    def _line_holding(self, held: Values) -> LogLine:
        design = np.column_stack([np.ones(len(self.length)), np.log(self.length)])
        free = np.array(["a" not in held, "b" not in held])
        coefficients = np.array([np.log(held.get("a", 1)), held.get("b", 0)])
        to_explain = np.log(self.weight) - design @ coefficients
        inverse = np.linalg.pinv(design[:, free])
        coefficients[free] = inverse @ to_explain
        rss = float(np.sum((np.log(self.weight) - design @ coefficients) ** 2))
        dof = len(design) - int(free.sum())
        covariance = np.zeros((2, 2))
        covariance[np.ix_(free, free)] = inverse @ inverse.T * rss / dof
        params = {"a": np.exp(coefficients[0]), "b": coefficients[1], **held}
        return LogLine(params, rss, covariance, dof)

    def _doubts(self, b: float) -> list[Message]:
        doubts = []
        if not LIKELY_B[0] < b < LIKELY_B[1]:
            text = (
                f"b is {b:.2f}, and for fish it is nearly always from 2.5 to 3.5. Check the two "
                "columns, and that the fish cover a wide range of lengths."
            )
            doubts.append(Message("unlikely_estimate", text))
        if self.far.size:
            text = f"Far from the line: position {listed(self.far + 1)}. Check those records."
            doubts.append(Message("far_from_line", text))
        return doubts

    def _limits(self) -> dict[str, Interval]:
        """Those of a are found on the log scale, where the line was fitted."""
        a, b = self.params.values()
        of_a = np.exp(self.around(np.log(a), self.stderr["a"] / a))
        of_b = self.around(b, self.stderr["b"])
        return {
            "a": self._constraints.limits("a", *of_a),
            "b": self._constraints.limits("b", *of_b),
        }

    def predict(self, length: ArrayLike) -> Array:
        """The mean weight at these lengths, which is a little above the median, a L^b.

        Parameters
        ----------
        length : number or array
            In the unit of the fit.

        Returns
        -------
        number or array
            In the unit of the weights.
        """
        return length_to_weight(length, **self.params) * np.exp(self.sigma**2 / 2)

    @property
    def r2(self) -> float:
        """The share of the variation in ln W that the line explains."""
        rss = self.sigma**2 * self.dof
        return float(1 - rss / (self.n * np.log(self.weight).var()))

    @property
    def p_isometric(self) -> float:
        """The P of a t test that b is 3, as it is if fish keep their shape. Nothing is held."""
        line = self.regression
        with np.errstate(all="ignore"):
            t = np.divide(line.coefficients["ln length"] - ISOMETRIC, line.stderr["ln length"])
        return float(2 * stdtr(line.dof, -abs(t)))

    @property
    def condition(self) -> Array:
        """Fulton's condition factor of each fish: 100 W / L³, for W in g and L in cm.

        A unit that is not known is taken to be that one.
        """
        grams = self.weight * IN_GRAMS.get(self.measured_in.weight or "g", np.nan)
        return 100 * grams / (self.length * length_factor(self.measured_in.length, "cm")) ** 3

    def _on_shape(self) -> str:
        b = self.regression.coefficients["ln length"]
        test = f"test of b = 3: {p_value(self.p_isometric)}"
        if not self.p_isometric < SIGNIFICANT:
            return f"The data do not show that the fish change shape as they grow ({test})."
        return f"The fish get {'plumper' if b > ISOMETRIC else 'slimmer'} as they grow ({test})."

    def _on_condition(self) -> str:
        mean = float(self.condition.mean())
        half = stdtrit(self.n - 1, 0.975) * self.condition.std(ddof=1) / np.sqrt(self.n)
        text = (
            "Fulton's condition factor, 100 times the weight in g over the cube of the length in "
            f"cm, averages {with_interval(mean, (mean - half, mean + half))}."
        )
        if not (self.measured_in.length and self.measured_in.weight):
            text += " The data do not give both units, so that holds only if they are g and cm."
        return text

    def _weights_at(self, lengths: Array) -> pd.DataFrame:
        return np.exp(with_limits(self, lambda fit: np.log(fit.predict(lengths))))

    def finding(self) -> list[str]:
        length = rounded(np.median(self.length))
        units = self.measured_in
        weight = stated_row(self._weights_at(np.array([length])).iloc[0], units.weight or "")
        return [
            f"A fish with a length of {amount(length, units.length)} weighs {weight} on average.",
            f"Weight rises with length to the power b = {self.stated('b')}, and length explains "
            f"{self.r2:.1%} of the variation in log weight (R²).",
            self._on_shape(),
            self._on_condition(),
        ]

    def tables(self) -> dict[str, pd.DataFrame]:
        lengths = round_steps(self.length.min(), self.length.max())
        index = pd.Index(map(figure, lengths), name=labelled("length", self.measured_in.length))
        caption = labelled("Average weight at length", self.measured_in.weight)
        return {caption: self._weights_at(lengths).set_axis(index)}

    def pictures(self) -> list[Picture]:
        return [Picture.of("Each fish's weight against its length, with the curve.", self.plot)]

    def _facts(self) -> dict[str, object]:
        condition = float(self.condition.mean())
        return {"r2": self.r2, "p_isometric": self.p_isometric, "condition": condition}

    def title(self) -> str:
        return "Weight from length, W = a L^b"

    def assumption(self) -> str:
        return (
            "These fish are as plump as those that you will use it for. Weight at length changes "
            "with the season, with feeding and with spawning."
        )

    def remarks(self) -> list[str]:
        return [
            f"n = {self.n:,}, R² = {self.r2:.3f}. Weights scatter by about {self.sigma:.0%}. "
            "The value of a holds only for the units of these data.",
            self._on_shape(),
            self._on_condition(),
        ]

    def _units_remark(self) -> list[str]:
        weight = self.measured_in.weight
        return [*super()._units_remark(), *([f"Weights are in {weight}."] if weight else [])]

    def plot(self, ax: Axes | None = None, unit: str = "", weight_unit: str = "") -> Axes:
        """Draw the fish and the curve.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.
        unit, weight_unit : str
            The units of length and of weight, if the data did not give them.

        Returns
        -------
        matplotlib axes
        """
        from ..plots.ages import plot_length_weight

        lengths = np.linspace(self.length.min(), self.length.max(), 200)
        line = lengths, self.params["a"] * lengths ** self.params["b"]
        units = unit or self.measured_in.length, weight_unit or self.measured_in.weight
        return plot_length_weight(ax, (self.length, self.weight), line, units)


@recorded("length_weight")
def fit_length_weight(
    length: ArrayLike,
    weight: ArrayLike,
    start: Values | None = None,
    fixed: Values | None = None,
    bounds: Bounds | None = None,
) -> LengthWeight:
    """Fit W = a L^b, by regressing ln W on ln L.

    Parameters
    ----------
    length, weight : array
        Of each fish, in any units. The value of a holds only for those units.
    start : dict, optional
        It is checked, and changes nothing: a straight line needs no search.
    fixed : dict, optional
        Parameters to hold, such as ``{"b": 3}``.
    bounds : dict, optional
        Limits, such as ``{"b": (2.5, 3.5)}``. None leaves a side open.

    Returns
    -------
    LengthWeight
        a and b, and ``predict`` for the mean weight at a length.

    References
    ----------
    This is the usual method of fisheries work, as in the R package FSA (D. H. Ogle and others).

    Examples
    --------
    >>> import growthlab as gl
    >>> fit = gl.fit_length_weight([10, 20, 30], [10, 80, 270])
    >>> round(fit.params["a"], 3), round(fit.params["b"], 3)
    (0.01, 3.0)
    """
    constraints = Constraints.of(PARAMETERS, start, fixed, bounds)
    length = column(length, "length")
    weight = column(weight, "weight")
    keep, warnings = complete_rows(length=length, weight=weight)
    zero = keep & (length * weight == 0)
    if zero.any():
        text = f"Left out {counted(int(zero.sum()), 'row')} with a length or weight of zero."
        warnings.append(Message("zero_values", text))
    keep &= ~zero
    return LengthWeight(length[keep], weight[keep], np.flatnonzero(keep), constraints, warnings)


@recorded("least_squares")
def fit_weight(age: ArrayLike, weight: ArrayLike, b: float = 3.0, **options: Any) -> Fit:
    """Fit von Bertalanffy's curve in weight: Winf, K and t0.

    K is the same as that of the fish's length. Heavy fish vary far more than light ones, so the
    error is multiplicative unless you say otherwise.

    Parameters
    ----------
    age : array
        In any unit of time. K is then per that unit.
    weight : array
        In any unit. Winf is then in that unit.
    b : float
        The power in W = a L^b. It has no unit.
    **options
        Those of ``gl.fit``, such as ``start``, ``fixed`` and ``bounds``.

    Returns
    -------
    Fit

    References
    ----------
    von Bertalanffy, L. (1938). A quantitative theory of organic growth. Human Biology 10: 181–213.

    Examples
    --------
    >>> import growthlab as gl
    >>> weights = gl.curves.vbgf_weight([1, 2, 3, 4, 5], Winf=900, K=0.5)
    >>> round(gl.fit_weight([1, 2, 3, 4, 5], weights).params["Winf"])
    900
    """
    options.setdefault("error", "multiplicative")
    options["fixed"] = {"b": b, **(options.get("fixed") or {})}
    return fit(age, column(weight, "weight"), "vbgf_weight", **options)
