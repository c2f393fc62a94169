"""`fit`: a growth curve from ages and lengths."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from ..checks import Array, DataError, column, counted, given_options, known, number
from ..fitting import verdicts
from ..fitting.estimate import Estimate
from ..fitting.model import Model
from ..fitting.observations import Observations, on_error_scale, usable_rows
from ..fitting.problem import Problem
from ..fitting.search import best_fit, in_first_period
from ..fitting.settings import model_values, parameter_values, problem_for
from .models import ModelLike, model_named

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Fit(Estimate):
    """A growth curve fitted to length at age. `age` and `length` hold the rows it used."""

    model: ModelLike
    definition: Model
    age: Array
    length: Array
    largest: float
    labels: Mapping[str, str] = {"xlabel": "Age", "ylabel": "Length"}

    def title(self) -> str:
        return f"{self.definition.title} curve"

    def remarks(self) -> list[str]:
        remarks = [*super().remarks(), *self.definition.remarks(self.params)]
        if self.data and self.data.size == "weight" and "Winf" not in self.params:
            remarks.append(
                "This curve was fitted to the weights themselves. What it calls a length, such as "
                "Linf, is a weight, and its rates are not those of growth in length."
            )
        return remarks

    def predict(self, ages: ArrayLike) -> Array:
        """Length at these ages: the mean, or the median if the error is multiplicative."""
        flat = column(np.ravel(ages), "ages", signed=True)
        with np.errstate(over="ignore"):
            return self.definition.curve(flat.reshape(np.shape(ages)), **self.params)

    def band(
        self, ages: ArrayLike, kind: str = "confidence", level: float = 0.95, weight: float = 1
    ) -> pd.DataFrame:
        """Limits for the curve ("confidence") or for one new fish ("prediction").

        Uses the delta method. `weight` is the weight a new observation would have had in the fit.
        """
        known(kind, ["confidence", "prediction"], "kind of band")
        quantile = stdtrit(self.dof, (1 + number(level, "level", above=0, below=1)) / 2)
        t = column(np.atleast_1d(ages), "ages", signed=True)
        centre, curve, free = self.predict(t), self.definition.curve, self.problem.free
        points, width = self.nudged()
        with np.errstate(all="ignore"):
            up, down = curve(t, *np.moveaxis(points, -1, 0)[..., None])
            slope = (up - down) / width / (centre if self.problem.log else 1)
            variance = (slope * (self.covariance[np.ix_(free, free)] @ slope)).sum(axis=0)
            if kind == "prediction":
                variance += self.rss / self.dof / number(weight, "weight", above=0)
            half = quantile * np.sqrt(np.maximum(variance, 0)) * np.array([[-1], [1]])
            lower, upper = centre * np.exp(half) if self.problem.log else centre + half
        return pd.DataFrame({"age": t, "length": centre, "lower": lower, "upper": upper})

    def plot(
        self,
        ax: "Axes | None" = None,
        *,
        bands: bool = False,
        xlabel: str | None = None,
        ylabel: str | None = None,
        figure: "Figure | None" = None,
    ) -> "Axes":
        """Data and curve, with residuals beneath unless you give the `ax` to draw on."""
        from ..plots.fits import Fitted, above_residuals, plot_fit

        xlabel, ylabel = xlabel or self.labels["xlabel"], ylabel or self.labels["ylabel"]
        if ax is None:
            name = "Log residual" if self.problem.log else "Residual"
            ax, xlabel = above_residuals(figure, self.age, self.residuals, xlabel, name), ""
        t, weight = np.linspace(self.age.min(), self.age.max(), 400), np.median(self.observed.w)
        kinds = ("confidence", "prediction") if bands else ()
        limits = {f"95% {kind} band": self.band(t, kind, weight=float(weight)) for kind in kinds}
        fitted = Fitted(self.title(), (self.age, self.length), (t, self.predict(t)))
        return plot_fit(ax, fitted, limits, xlabel, ylabel)


def fit(
    age: ArrayLike,
    length: ArrayLike,
    model: ModelLike = "vbgf",
    weights: ArrayLike | None = None,
    start: Mapping[str, float] | None = None,
    fixed: Mapping[str, float] | None = None,
    bounds: Mapping[str, Any] | None = None,
    monotone: bool = False,
    *,
    error: str = "additive",
    t1: float | None = None,
    t3: float | None = None,
) -> Fit:
    """Fit a growth curve by least squares. The named models need no starting values.

    model: a name from `gl.MODELS`, or your own function of age and named parameters.
    weights: multiply the squared residuals; for mean lengths, use the number of fish.
    start: one more point to search from, such as {"K": 0.3}. Your own function needs one.
    fixed: parameters to hold, such as {"t0": 0}.
    bounds: limits, such as {"Linf": (50, 120)}; None leaves a side open.
    monotone: forbid a curve that shrinks between the youngest and the oldest age.
    error: "additive", or "multiplicative" if the spread grows in proportion to length.
    t1, t3: the ages of L1 and L3 for "schnute" and "francis"; by default the extreme ages.

    Rows with a missing value are left out and counted in `warnings`.
    """
    settings, spec = given_options(fit, locals()), model_named(model)
    settings = {name: value for name, value in settings.items() if name not in ("model", "weights")}
    t, size = column(age, "age"), column(length, "length")
    keep, w, notes = usable_rows(weights, age=t, length=size)
    t, size = t[keep], size[keep]
    if not size.any():
        raise DataError("Every length is zero.")
    ages, cell = np.unique(t, return_inverse=True)
    observed = Observations(on_error_scale(size, error), w, cell)
    held = model_values(fixed, spec, "fixed")
    anchors = {name: age for name, age in (("t1", t1), ("t3", t3)) if age is not None}
    if anchors and not spec.constants:
        raise DataError("t1 and t3 apply only to the models 'schnute' and 'francis'.")
    held |= model_values(anchors, spec, "the call")
    guess = parameter_values(start, spec.parameters, "start")
    spec = spec.for_data(ages, guess | held)
    largest = float(size.max())
    problem = problem_for(spec, ages, largest, held, bounds, monotone, error != "additive")
    notes += _check_ages(spec, problem, ages, len(t))
    means = observed.means()
    solved, search_notes = best_fit(spec, problem, ages, *means, guess)
    problem, solved = spec.refine(problem, solved, *means)
    solved, notes = in_first_period(spec, problem, solved), notes + search_notes
    if problem.log and not np.isfinite(problem.predict(solved.params)).all():
        raise DataError(
            "Multiplicative error needs a curve above zero at every age. "
            "Check for a fixed or bounded t0 that is not below the youngest age."
        )
    result = Fit(problem, observed, solved, notes)
    result.definition, result.largest, result.settings = spec, largest, settings
    result.model, result.age, result.length = model, t, size
    result.warnings[len(notes) : len(notes)] = [
        *verdicts.on_estimates(problem, result.params, result.stderr, largest),
        *verdicts.on_shape(spec, solved.params, ages, largest, problem.shrinkage is not None),
    ]
    return result


def _check_ages(model: Model, problem: Problem, ages: Array, rows: int) -> list[str]:
    needed = int(problem.free.sum())
    if len(ages) < needed or rows <= needed:
        raise DataError(
            f"Too few ages: estimating {counted(needed, 'parameter')} takes at least {needed} "
            f"different ages and {needed + 1} rows, and there are "
            f"{counted(len(ages), 'different age')} in {counted(rows, 'row')}. "
            "Add data, or hold a parameter with fixed=."
        )
    if model.seasonal:
        unknown = (problem.free & [each.seasonal for each in model.parameters]).any()
        seasons = len(np.unique(np.round(ages % 1, 3) % 1))
        if unknown and seasons == 1:
            raise DataError(
                "A seasonal curve needs samples from different times of year, and these ages all "
                "fall at one. Give ages in years with their fractions (1.25, not 1 or 15 months)."
            )
    if model.needs_years and ages[-1] > 150:
        return [f"This model needs ages in years, and the oldest is {ages[-1]:g}. Are they days?"]
    return []
