"""Growth from fish that were chosen for ageing by their length.

The likelihood is that of every measured fish. An aged fish counts as its age and its length, and
an unaged one as a mixture of all the ages. However the aged fish were picked from the lengths, that
choice then drops out.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_softmax

from ..checks import Array, DataError, numbers
from ..core.curve import GrowthCurve
from ..core.result import Interval, Result
from ..fitting import verdicts
from ..fitting.likelihood import Likelihood
from ..fitting.settings import Bounds, Values
from ..messages import Message
from ..output.calls import recorded
from ..output.display import figure
from .curve_fit import Fit, fit
from .keys import aged_and_measured
from .models import ModelLike

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_LENGTHS = 150  # distinct ones among the unaged fish; more are pooled in even classes
SMALLEST_MEAN = 0.02  # of the mean length: a trial curve below this still gets a spread
HIGHEST_START, HIGHEST_ASYMPTOTE = 2, 20  # times the largest fish
WELL_OUTSIDE = 0.1  # of the smallest or the largest aged fish
MAY_LIE_OUTSIDE = 0.01  # the share of unaged fish


class Unknown(NamedTuple):
    """Where the search for one unknown starts, its limits, and about its standard error."""

    start: float
    low: float
    high: float
    scale: float


class MeasuredFish:
    """The negative log-likelihood of all the fish, for a stack of trials.

    A trial holds the curve's parameters, then ln of the s.d. at the mean length, the power of
    length that the s.d. follows, and ln of each later age's share over that of the first.
    Lengths at an age are normal or log-normal. The curve is their mean either way.
    """

    def __init__(self, plain: Fit, unaged: Array, log_normal: bool) -> None:
        self.problem = plain.problem
        self.log_normal = log_normal
        self.typical = plain.length.mean()
        self.unaged, self.counts = _tallied(unaged)
        aged = plain.length
        self.change_of_scale = 0.0  # keeps the two kinds of likelihood comparable
        if log_normal:
            aged = np.log(aged)
            self.unaged = np.log(self.unaged)
            self.change_of_scale = aged.sum() + self.unaged @ self.counts
        cell = plain.observed.cell
        self.mean_at_age, self.aged_at_age = plain.observed.means(y=aged)
        self.squares_at_age = np.bincount(cell, (aged - self.mean_at_age[cell]) ** 2)

    def __call__(self, trials: Array) -> Array:
        size = len(self.problem.names)
        curve, log_sd, power, log_shares = np.split(trials, [size, size + 1, size + 2], axis=1)
        mean = self.problem.predict(curve)
        relative_mean = np.maximum(mean / self.typical, SMALLEST_MEAN)
        sd = np.exp(log_sd) * relative_mean**power
        if self.log_normal:
            sd = sd / (relative_mean * self.typical)
            mean = np.log(relative_mean * self.typical) - sd**2 / 2
        log_peak = log_softmax(np.pad(log_shares, ((0, 0), (1, 0))), axis=1) - np.log(sd)

        squares = self.squares_at_age + self.aged_at_age * (self.mean_at_age - mean) ** 2
        of_aged = self.aged_at_age * log_peak - squares / (2 * sd**2)
        z = (self.unaged[:, None] - mean[:, None]) / sd[:, None]
        of_unaged = np.log(np.exp(log_peak[:, None] - z**2 / 2).sum(axis=2) + 1e-300)
        return self.change_of_scale - of_aged.sum(axis=1) - of_unaged @ self.counts


def _tallied(lengths: Array) -> tuple[Array, Array]:
    """The distinct lengths, or the midpoints of fine classes, and the number of fish at each."""
    distinct, counts = np.unique(lengths, return_counts=True)
    if len(distinct) <= MOST_LENGTHS:
        return distinct, counts
    counts, edges = np.histogram(lengths, MOST_LENGTHS)
    return (edges[1:] + edges[:-1]) / 2, counts


class StratifiedFit(GrowthCurve):
    """A growth curve that allows for the choice of fish to age. Its intervals are by the profile.

    Attributes
    ----------
    plain : Fit
        The fit to the aged fish alone, which ignores the design.
    proportions : dict
        Each age's share of the measured fish.
    unaged : array
        The lengths of the fish that were only measured.
    """

    def __init__(
        self, plain: Fit, unaged: Array, unknowns: list[Unknown], warnings: Iterable[str]
    ) -> None:
        self.plain = plain
        self.unaged = unaged
        start, lower, upper, scale = np.transpose(unknowns)
        can_take_logs = min(plain.length.min(), unaged.min()) > 0
        found = []
        for log_normal in [False, True] if can_take_logs else [False]:
            likelihood = Likelihood(MeasuredFish(plain, unaged, log_normal), lower, upper, scale)
            found.append((likelihood, *likelihood.best([start])))
        best = min(found, key=lambda trial: trial[2])
        self._likelihood, self._vector, self.negative_log_likelihood = best

        size = len(plain.params)
        shares = np.exp(log_softmax(np.r_[0, self._vector[size + 2 :]]))
        self.proportions = dict(zip(np.unique(plain.age).tolist(), shares.tolist(), strict=True))
        super().__init__(
            dict(zip(plain.params, self._vector[:size], strict=True)),
            covariance=self._likelihood.covariance(self._vector)[:size, :size],
            dof=plain.dof,
            n=plain.n + len(unaged),
            warnings=warnings,
            units=plain.units,
        )
        self.warnings += self._doubts()
        self._check_above_zero(plain.largest)

    def _doubts(self) -> list[Message]:
        plain = self.plain
        problem = plain.problem
        doubts = verdicts.on_estimates(problem, self.params, self.stderr, plain.largest)
        stopped = self._likelihood.on_a_bound(self._vector)[: len(self.params)] & problem.free
        undetermined = False
        for index, (name, value) in enumerate(self.params.items()):
            limits = {"lower": problem.lower[index], "upper": problem.upper[index]}
            nearest = "lower" if value - limits["lower"] < limits["upper"] - value else "upper"
            if stopped[index] and abs(value - limits[nearest]) < self._likelihood.scale[index]:
                doubts.append(verdicts.at_bound(name, nearest, limits[nearest]))
            elif np.isnan(self.stderr[name]):
                undetermined = True
        if undetermined:
            text = "These data do not determine the curve. Use it only within them."
            doubts.append(Message("undetermined", text))
        smaller = self.unaged < (1 - WELL_OUTSIDE) * plain.length.min()
        outside = smaller | (self.unaged > (1 + WELL_OUTSIDE) * plain.largest)
        if outside.mean() > MAY_LIE_OUTSIDE:
            text = (
                f"{int(outside.sum()):,} unaged fish are well outside the lengths that were aged. "
                "They may be of other ages, and then the curve is wrong. Age some of them."
            )
            doubts.append(Message("unaged_classes", text))
        return doubts

    def _limits(self) -> dict[str, Interval]:
        return {
            name: self._likelihood.profile(self._vector, index, self.stderr[name], self.dof)
            for index, name in enumerate(self.params)
        }

    def predict(self, ages: ArrayLike) -> Array:
        """The mean length at these ages, in the units of the data."""
        return self.plain.definition.curve(numbers(ages, "ages", signed=True), **self.params)

    def _age_range(self) -> tuple[float, float]:
        return self.plain.age.min(), self.plain.age.max()

    def title(self) -> str:
        return f"{self.plain.title()}, allowing for the choice of fish to age"

    def assumption(self) -> str:
        return (
            "The ages are right, and the measured fish are a fair sample of the stock: this "
            "corrects for the choice of fish to age, and not for the gear."
        )

    def remarks(self) -> list[str]:
        plain = ", ".join(f"{name} = {figure(x)}" for name, x in self.plain.params.items())
        return [
            f"{self.plain.n:,} aged fish, of {self.n:,} measured. The aged fish alone give {plain}."
        ]

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw the aged fish, with this curve and the one that ignores the design.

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

        ages = np.linspace(*self._age_range(), 200)
        aged = self.plain.age, self.plain.length
        fitted = Fitted("all measured fish", aged, (ages, self.predict(ages)))
        rival = {"aged fish alone": self.plain.predict(ages)}
        labels = self.measured_in.axis_labels(unit)
        return plot_rivals(ax, fitted, rival, **labels, points="aged fish")

    def parts(self) -> dict[str, Result]:
        return {"plain": self.plain}


@recorded("stratified")
def fit_stratified(
    age: ArrayLike,
    length: ArrayLike,
    model: ModelLike = "vbgf",
    start: Values | None = None,
    fixed: Values | None = None,
    bounds: Bounds | None = None,
) -> StratifiedFit:
    """Fit a curve to a random sample of fish, of which some were picked by length to be aged.

    Lengths at each age are taken to be normal or log-normal, whichever fits better, with a spread
    that may grow with length.

    Parameters
    ----------
    age : array
        In whole units of time, such as years. It is missing for a fish that was only measured.
    length : array
        Of every measured fish, in any unit.
    model : str or function
        As for ``gl.fit``.
    start, fixed, bounds : dict, optional
        As for ``gl.fit``, in the units of the data.

    Returns
    -------
    StratifiedFit
        With the fit that ignores the design in ``plain``.

    References
    ----------
    The method is this library's own, and is described in the page on methods.

    Examples
    --------
    >>> import growthlab as gl
    >>> catch = gl.simulate.aged_by_length(Linf=60, K=0.25)  # simulated
    >>> fit = gl.fit_stratified(catch.age, catch.length)
    >>> abs(fit.params["K"] - 0.25) < abs(fit.plain.params["K"] - 0.25)
    True
    """
    age, length, warnings = aged_and_measured(age, length)
    aged = ~np.isnan(age)
    if aged.all():
        raise DataError(
            "Every fish has an age. To allow for the design, add the fish that were only measured, "
            "with their ages left empty."
        )
    plain = fit(age[aged], length[aged], model, start=start, fixed=fixed, bounds=bounds)
    unknowns = [*_of_the_curve(plain, fixed, bounds), *_of_the_stock(plain)]
    return StratifiedFit(plain, length[~aged], unknowns, warnings)


def _of_the_curve(plain: Fit, fixed: Values | None, bounds: Bounds | None) -> list[Unknown]:
    """A start with no asymptote lies so far out that the search would never come back."""
    problem = plain.problem
    upper = problem.upper.copy()
    bounds = dict(bounds or {})
    for index, parameter in enumerate(problem.parameters):
        if parameter.asymptote and np.isinf(upper[index]):
            size = max(plain.largest, problem.lower[index])
            bounds[parameter.name] = (problem.lower[index], HIGHEST_START * size)
            upper[index] = HIGHEST_ASYMPTOTE * size
    near = fit(plain.age, plain.length, plain.definition, fixed=fixed, bounds=bounds)
    errors = np.where(problem.free, list(near.stderr.values()), np.nan)
    scale = np.fmin(errors, problem.scale) / 3
    return [Unknown(*row) for row in zip(near.vector, problem.lower, upper, scale, strict=True)]


def _of_the_stock(plain: Fit) -> list[Unknown]:
    """The spread of lengths, and the shares of the ages, in the order of `MeasuredFish`."""
    sd = np.sqrt(plain.rss / plain.dof)
    if sd < 1e-6 * plain.length.mean():
        raise DataError("The aged fish lie exactly on a curve. This method needs single fish.")
    log_sd = Unknown(np.log(sd), np.log(sd) - 4, np.log(sd) + 3, scale=0.05)
    power = Unknown(0.7, 0, 1.5, scale=0.1)
    youngest, *later = np.bincount(plain.observed.cell)
    log_shares = [Unknown(np.log(aged / youngest), -25, 25, scale=0.2) for aged in later]
    return [log_sd, power, *log_shares]
