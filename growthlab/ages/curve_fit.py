"""`fit`: a growth curve from ages and lengths."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from ..checks import Array, DataError, column, counted, known, number, numbers
from ..core.curve import GrowthCurve
from ..core.derived import LIMITED
from ..core.result import Picture
from ..fitting import verdicts
from ..fitting.curve_problem import CurveProblem, problem_for
from ..fitting.model import Model
from ..fitting.observations import Observations, on_error_scale, usable_rows
from ..fitting.problem import Solved
from ..fitting.search import best_fit, in_first_period
from ..fitting.settings import Bounds, Values, model_values, parameter_values
from ..fitting.solution import Solution
from ..messages import Message
from ..output.calls import recorded
from ..values.units import Units
from .assumptions import TRUE_AGES
from .models import ModelLike, model_named
from .slips import slipped_lengths

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

OLDEST_IN_YEARS = 150  # older fish were surely aged in days


@dataclass(frozen=True)
class AgedFish(Observations):
    """Observations with each fish's own `age` and `length`. A cell is one age."""

    age: Array
    length: Array


ONE_COHORT = (
    "The fish are one cohort: none joined it, and neither deaths, grading nor the net chose by "
    "size. Each fish counts as a replicate, even if it shares a tank."
)


class Fit(Solution, GrowthCurve):
    """A growth curve fitted to length at age. ``gl.fit`` makes it.

    Besides what every ``Result`` has, it has these.

    Attributes
    ----------
    age, length : array
        The rows that it used.
    model : str or function
        The model, as you named it.
    definition : Model
        Its equation and parameters.
    residuals : array
        Observed less fitted length, on the log scale if the error is multiplicative.
    rss : float
        The weighted sum of their squares.

    Examples
    --------
    >>> import growthlab as gl
    >>> fit = gl.fit([1, 2, 3, 4, 5], [20, 30, 35, 37.5, 38.75])
    >>> fit.predict([1.5, 6]).round(1).tolist()
    [25.9, 39.4]
    """

    def __init__(
        self,
        problem: CurveProblem,
        observed: AgedFish,
        solved: Solved,
        notes: Iterable[str],
        model: ModelLike | None = None,
    ) -> None:
        self.definition = problem.model
        self.model = model or problem.model
        self.age = observed.age
        self.length = observed.length
        self._ages = problem.ages
        super().__init__(problem, observed, solved, notes, float(observed.length.max()))
        self.other_error = None if problem.log else "multiplicative"
        self.measured_in = Units(weighed="Winf" in self.params)
        self._check_above_zero(self.largest)

    def _on_shape(self, params: dict[str, float]) -> list[Message]:
        constrained = self.problem.shrinkage is not None
        return verdicts.on_shape(
            self.definition, self.vector, self._ages, self.largest, constrained
        )

    def _age_range(self) -> tuple[float, float]:
        return self._ages[0], self._ages[-1]

    @cached_property
    def labels(self) -> dict[str, str]:
        """The `xlabel` and `ylabel` of its plot, with the units that are known."""
        return self.measured_in.axis_labels()

    def _sizes_at(self, ages: Array) -> pd.DataFrame:
        return self.band(ages).drop(columns="age").set_axis(LIMITED, axis=1)

    def title(self) -> str:
        return f"{self.definition.title} curve"

    def assumption(self) -> str:
        return ONE_COHORT if self.measured_in.since else TRUE_AGES

    def remarks(self) -> list[str]:
        remarks = [*super().remarks(), *self.definition.remarks(self.params)]
        if self.measured_in.weighed and "Winf" not in self.params:
            remarks.append(
                "This curve was fitted to the weights themselves. What it calls a length, such as "
                "Linf, is a weight, and its rates are not those of growth in length."
            )
        return remarks

    def predict(self, ages: ArrayLike) -> Array:
        """The length on the curve: the mean, or the median if the error is multiplicative.

        Parameters
        ----------
        ages : number or array
            In the unit of the fit.

        Returns
        -------
        number or array
            In the unit of the lengths.
        """
        with np.errstate(over="ignore"):
            return self.definition.curve(numbers(ages, "ages", signed=True), **self.params)

    def band(
        self, ages: ArrayLike, kind: str = "confidence", level: float = 0.95, weight: float = 1
    ) -> pd.DataFrame:
        """Limits for the curve, or for one new fish, by the delta method.

        Like the intervals, they allow for a spread that changes with length.

        Parameters
        ----------
        ages : number or array
            In the unit of the fit.
        kind : {"confidence", "prediction"}
            Limits for the curve itself, or for the length of one new fish.
        level : float
            The confidence level, from 0 to 1.
        weight : float
            The weight that a new observation would have had in the fit.

        Returns
        -------
        pandas.DataFrame
            With the columns age, length, lower and upper.
        """
        known(kind, ["confidence", "prediction"], "kind of band")
        level = number(level, "level", above=0, below=1)
        age = column(np.atleast_1d(ages), "ages", signed=True)
        length = self.predict(age)
        free = self.problem.free
        nudged, width = self.nudged()
        with np.errstate(all="ignore"):
            up, down = self.definition.curve(age, *np.moveaxis(nudged, -1, 0)[..., None])
            slopes = (up - down) / width
            if self.problem.log:
                slopes = slopes / length
            covariance = self.interval_covariance[np.ix_(free, free)]
            variance = (slopes * (covariance @ slopes)).sum(axis=0)
            if kind == "prediction":
                of_one_fish = self.spread.variance_at(length[None])
                variance += of_one_fish / number(weight, "weight", above=0)
            half = stdtrit(self.dof, (1 + level) / 2) * np.sqrt(np.maximum(variance, 0))
            lower = length * np.exp(-half) if self.problem.log else length - half
            upper = length * np.exp(half) if self.problem.log else length + half
        return pd.DataFrame({"age": age, "length": length, "lower": lower, "upper": upper})

    def plot(
        self,
        ax: Axes | None = None,
        *,
        bands: bool = False,
        xlabel: str | None = None,
        ylabel: str | None = None,
        figure: Figure | None = None,
    ) -> Axes:
        """Draw the fish and the curve, with the residuals beneath.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. The residuals are then left out.
        bands : bool
            Whether to add the 95% confidence and prediction bands.
        xlabel, ylabel : str, optional
            In place of our own labels.
        figure : matplotlib figure, optional
            An empty figure to draw in. By default, a new one.

        Returns
        -------
        matplotlib axes
        """
        from ..plots.fits import Fitted, above_residuals, plot_fit

        xlabel = xlabel or self.labels["xlabel"]
        ylabel = ylabel or self.labels["ylabel"]
        if ax is None:
            name = "Log residual" if self.problem.log else "Residual"
            ax = above_residuals(figure, self.age, self.residuals, xlabel, name)
            xlabel = ""
        ages = np.linspace(*self._age_range(), 400)
        limits = {}
        if bands:
            weight = float(np.median(self.observed.w))
            for kind in ("confidence", "prediction"):
                limits[f"95% {kind} band"] = self.band(ages, kind, weight=weight)
        fitted = Fitted(self.title(), (self.age, self.length), (ages, self.predict(ages)))
        return plot_fit(ax, fitted, limits, xlabel, ylabel)

    def pictures(self) -> list[Picture]:
        size = "Weight" if self.measured_in.weighed else "Length"
        description = f"{size} at age, the curve and its 95% bands; residuals beneath."
        return [Picture(description, lambda figure: self.plot(figure=figure, bands=True))]


@recorded("least_squares")
def fit(
    age: ArrayLike,
    length: ArrayLike,
    model: ModelLike = "vbgf",
    weights: ArrayLike | None = None,
    start: Values | None = None,
    fixed: Values | None = None,
    bounds: Bounds | None = None,
    monotone: bool = False,
    *,
    error: str = "additive",
    t1: float | None = None,
    t3: float | None = None,
) -> Fit:
    """Fit a growth curve to length at age, by least squares.

    The named models need no starting values. Rows with a missing value are left out, and
    counted in the result's warnings.

    Parameters
    ----------
    age : array
        Each fish's age, in any unit of time. K is then per that unit. The seasonal and
        biphasic curves need years.
    length : array
        Each fish's length, in any unit. Linf is then in that unit.
    model : str or function
        A name from ``gl.MODELS``, or your own function of age and named parameters.
    weights : array, optional
        They multiply the squared residuals. For mean lengths, give the number of fish.
    start : dict, optional
        One more point to search from, such as ``{"K": 0.3}``. Your own function needs one.
    fixed : dict, optional
        Parameters to hold, such as ``{"t0": 0}``, in the units of the data.
    bounds : dict, optional
        Limits, such as ``{"Linf": (50, 120)}``. None leaves a side open.
    monotone : bool
        Whether to forbid a curve that shrinks between the youngest and the oldest age.
    error : {"additive", "multiplicative"}
        Choose "multiplicative" if the spread grows in proportion to length.
    t1, t3 : float, optional
        The ages of L1 and L3 for "schnute" and "francis", in the unit of ``age``. By default,
        the youngest and the oldest.

    Returns
    -------
    Fit
        With ``params``, ``stderr``, ``intervals``, ``warnings``, ``predict``, ``age_at`` and
        ``plot``.

    References
    ----------
    von Bertalanffy, L. (1938). A quantitative theory of organic growth. Human Biology 10: 181–213.
    Other curves name their own source, as in ``gl.MODELS["somers"].source``.

    Examples
    --------
    >>> import growthlab as gl
    >>> fish = gl.datasets.load("croaker_means")
    >>> fit = gl.fit(fish.age_years, fish.length_mm)
    >>> round(fit.params["Linf"], 1), round(fit.params["K"], 3)
    (366.2, 0.254)
    """
    definition = model_named(model)
    age = column(age, "age")
    length = column(length, "length")
    keep, weights, warnings = usable_rows(weights, age=age, length=length)
    age = age[keep]
    length = length[keep]
    if not length.any():
        raise DataError("Every length is zero.")
    warnings += slipped_lengths(age, length)
    ages, cell = np.unique(age, return_inverse=True)
    observed = AgedFish(on_error_scale(length, error), weights, cell, age, length)

    held = model_values(fixed, definition, "fixed") | _anchors(definition, t1, t3)
    guess = parameter_values(start, definition.parameters, "start")
    definition = definition.for_data(ages, guess | held)
    log = error == "multiplicative"
    problem = problem_for(definition, ages, float(length.max()), held, bounds, monotone, log)
    warnings += _check_ages(problem, len(age))

    means = observed.means()
    solved, set_aside = best_fit(definition, problem, ages, *means, guess)
    warnings += [Message("solution_set_aside", sentence) for sentence in set_aside]
    problem, solved = definition.refine(problem, solved, *means)
    solved = in_first_period(definition, problem, solved)
    if log and not np.isfinite(problem.predict(solved.params)).all():
        raise DataError(
            "Multiplicative error needs a curve above zero at every age. "
            "Check for a fixed or bounded t0 that is not below the youngest age."
        )
    return Fit(problem, observed, solved, warnings, model)


def _anchors(model: Model, t1: float | None, t3: float | None) -> dict[str, float]:
    anchors = {name: age for name, age in (("t1", t1), ("t3", t3)) if age is not None}
    if anchors and not model.constants:
        raise DataError("t1 and t3 apply only to the models 'schnute' and 'francis'.")
    return model_values(anchors, model, "the call")


def _check_ages(problem: CurveProblem, rows: int) -> list[Message]:
    """Refuse ages that cannot give this curve, and warn of ages in the wrong unit."""
    model = problem.model
    ages = problem.ages
    needed = int(problem.free.sum())
    if len(ages) < needed or rows <= needed:
        raise DataError(
            f"Too few ages: estimating {counted(needed, 'parameter')} takes at least {needed} "
            f"different ages and {needed + 1} rows, and there are "
            f"{counted(len(ages), 'different age')} in {counted(rows, 'row')}. "
            "Add data, or hold a parameter with fixed=."
        )
    estimates_seasons = (problem.free & [each.seasonal for each in model.parameters]).any()
    if model.seasonal and estimates_seasons and times_of_year(ages) == 1:
        raise DataError(
            "A seasonal curve needs samples from different times of year, and these ages all "
            "fall at one. Give ages in years with their fractions (1.25, not 1 or 15 months)."
        )
    if model.needs_years and ages[-1] > OLDEST_IN_YEARS:
        text = f"This model needs ages in years, and the oldest is {ages[-1]:g}. Are they days?"
        return [Message("doubtful_unit", text)]
    return []


def times_of_year(ages: Array) -> int:
    """How many different times of year these ages fall at, to within a day."""
    return len(np.unique(np.round(ages % 1, 3) % 1))
