"""Weight: against length, and against age."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..biology import length_to_weight
from ..checks import Array, column, complete_rows, counted
from ..fitting.intervals import Estimated
from ..fitting.regression import INTERCEPT, regress
from ..output.account import listed
from ..output.calls import remembered
from .curve_fit import Fit, fit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FAR = "Far from the line:"


class LengthWeight(Estimated):
    """W = a L^b. `sigma` is the s.d. of ln W about the line, which is near the c.v. of weight.

    `far` holds the positions, from 0, of fish with over twice or under half the usual weight.
    """

    def __init__(self, length: Array, weight: Array, rows: Array, notes: list[str]) -> None:
        self.length, self.weight, self.n, self.dof = length, weight, len(length), len(length) - 2
        self.regression = line = regress(np.log(weight), {"ln length": np.log(length)})
        a, b = float(np.exp(line.coefficients[INTERCEPT])), line.coefficients["ln length"]
        self.params, self.sigma, self.warnings = {"a": a, "b": b}, line.residual_se, notes
        self.stderr = {"a": a * line.stderr[INTERCEPT], "b": line.stderr["ln length"]}
        low, high = np.exp(self.around(np.log(a), line.stderr[INTERCEPT])).tolist()
        self.intervals["a"] = low, high
        if not 2.3 < b < 3.7:
            self.warnings.append(
                f"b is {b:.2f}, and for fish it is nearly always from 2.5 to 3.5. Check the two "
                "columns, and that the fish cover a wide range of lengths."
            )
        off = np.log(weight / length_to_weight(length, a, b))
        off = np.abs(off - np.median(off))
        self.far = rows[off > max(9 * np.median(off), np.log(2))]
        if self.far.size:
            self.warnings.append(f"{FAR} position {listed(self.far + 1)}. Check those records.")

    def predict(self, length: ArrayLike) -> Array:
        """The mean weight at these lengths, which is a little above the median, a L^b."""
        return length_to_weight(length, **self.params) * np.exp(self.sigma**2 / 2)

    def title(self) -> str:
        return "Weight from length, W = a L^b"

    def remarks(self) -> list[str]:
        return [
            f"n = {self.n:,}. Weights scatter by about {self.sigma:.0%}. "
            "The value of a holds only for the units of these data."
        ]

    def plot(self, ax: "Axes | None" = None, unit: str = "", weight_unit: str = "") -> "Axes":
        """The fish and the curve. `unit` is of length."""
        from ..plots.ages import plot_length_weight

        x = np.linspace(self.length.min(), self.length.max(), 200)
        line = x, length_to_weight(x, **self.params)
        return plot_length_weight(ax, (self.length, self.weight), line, (unit, weight_unit))


@remembered
def fit_length_weight(length: ArrayLike, weight: ArrayLike) -> LengthWeight:
    """Fit W = a L^b, by regressing ln W on ln L."""
    size, mass = column(length, "length"), column(weight, "weight")
    keep, notes = complete_rows(length=size, weight=mass)
    if zero := int((keep & (size * mass == 0)).sum()):
        notes.append(f"Left out {counted(zero, 'row')} with a length or weight of zero.")
    keep &= size * mass != 0
    return LengthWeight(size[keep], mass[keep], np.flatnonzero(keep), notes)


def fit_weight(age: ArrayLike, weight: ArrayLike, b: float = 3.0, **options: Any) -> Fit:
    """Fit Winf, K and t0 to weight at age. K is the same as that of the fish's length.

    `b` is the power in W = a L^b. Heavy fish vary far more than light ones, so the error is
    multiplicative unless you say otherwise. Other options go to `gl.fit`.
    """
    options = {"error": "multiplicative"} | options
    options["fixed"] = {"b": b} | dict(options.get("fixed") or {})
    result = fit(age, column(weight, "weight"), "vbgf_weight", **options)
    result.labels = {"xlabel": "Age", "ylabel": "Weight"}
    return result
