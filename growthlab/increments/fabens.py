"""Fabens' (1965) method: Linf and K from fish measured twice, with no ages."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..ages.models import starts
from ..ages.models.parameters import LINF, K
from ..ages.slips import slips_among
from ..checks import Array, DataError, Value, column, counted
from ..core.derived import Measure
from ..core.result import Picture
from ..fitting.joint import JointFit
from ..fitting.observations import Observations, usable_rows
from ..fitting.parameter import Parameter
from ..fitting.problem import Problem, Solved
from ..fitting.search import lowest
from ..fitting.settings import Bounds, Constraints, Values
from ..fitting.solution import Solution
from ..messages import Message, offered
from ..output.calls import recorded
from ..values.units import labelled
from .faults import intervals_of, kept_zeros, refuse_swapped, slipped_recaptures
from .findings import Regrowth

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FEWEST = 3  # fish: two for the estimates, and one for their errors
SLOWEST = 1e-5  # K times the longest interval: growth that slows less is a straight line

# What it takes to say that fish differ in Linf.
FEWEST_TO_DIFFER = 30  # fish
VARIED_TIMES = 0.01  # the least range in how much of a fish's own Linf shows in its growth
BEYOND_CHANCE = 2.9  # standard errors, which chance exceeds 1 time in 500
NOTABLE_CV = 0.03  # of Linf among fish: less than this hardly biases K


def increment(first: Array, interval: Array, Linf: ArrayLike, K: ArrayLike) -> Array:
    """The length that a fish of length `first` gains in the interval."""
    return np.subtract(Linf, first) * (1 - np.exp(-np.multiply(K, interval)))


class Recaptures(NamedTuple):
    """Each fish's size at release and at recapture, its time at liberty and its weight in a fit."""

    first: Array
    second: Array
    interval: Array
    weights: Array

    @property
    def largest(self) -> float:
        return float(max(self.first.max(), self.second.max()))


class TagFit(Solution):
    """Linf and K, fitted to growth increments. K is per unit of ``interval``.

    Attributes
    ----------
    first, second, interval : array
        The sizes at release and at recapture, and the times at liberty, of the fish used.
    """

    def __init__(
        self, problem: Problem, fish: Recaptures, solved: Solved, warnings: Iterable[str]
    ) -> None:
        self.first = fish.first
        self.second = fish.second
        self.interval = fish.interval
        observed = Observations(self._response(), fish.weights, np.arange(len(fish.first)))
        super().__init__(problem, observed, solved, warnings, fish.largest)
        if not slips_among(self.warnings):  # one wild length would pass for fish that differ
            self.warnings += self._if_fish_differ()

    def _response(self) -> Array:
        """What is fitted, on the scale of the errors."""
        return self.second - self.first

    def sizes(self) -> Array:
        """The spread may change with the size at recapture, or with the growth expected."""
        expected = self.predict(self.first, self.interval)
        return np.array([expected, expected - self.first])

    def _growth_rate(self, size: Array, params: Values) -> Array:
        """How fast a fish of this size is growing, on the curve with these parameters."""
        return params["K"] * (params["Linf"] - size)

    def _if_fish_differ(self) -> list[Message]:
        """If fish differ in Linf, their increments scatter more the longer they were free.

        The variance of Linf enters that of an increment times (1 - exp(-K t))², so it is the
        slope of the squared residuals on that factor.
        """
        factor = np.expm1(-self.params["K"] * self.interval) ** 2
        squares = self.observed.w * self.residuals**2
        if self.n < FEWEST_TO_DIFFER or np.ptp(factor) < VARIED_TIMES or not np.ptp(squares):
            return []
        rank_correlation = pd.Series(factor).rank().corr(pd.Series(squares).rank())
        z = rank_correlation * np.sqrt(self.n - 1)
        variance = max(np.polyfit(factor, squares, 1)[0], 0)
        if not (z > BEYOND_CHANCE and np.sqrt(variance) > NOTABLE_CV * self.params["Linf"]):
            return []
        remedies = [{"method": "james"}, {"method": "grotag"}]
        text = (
            "These fish seem to differ in Linf: growth scatters more the longer they were free. "
            "Then Fabens' K tends to be too low and Linf too high, and the standard errors do not "
            "show it. James's method (gl.james) gives a curve of length at age, and GROTAG "
            f"(gl.grotag) gives growth rates. For a file, analyse with {offered(remedies)}."
        )
        return [Message("fish_differ", text, remedies)]

    def _regrowth(self) -> Regrowth:
        return Regrowth(self, self.first, self.second, self.interval, type(self).predict)

    def finding(self) -> list[str]:
        return self._regrowth().finding()

    def tables(self) -> dict[str, pd.DataFrame]:
        return self._regrowth().tables()

    def title(self) -> str:
        return "Fabens fit to growth increments"

    def assumption(self) -> str:
        return (
            "All fish share one final size, and tagging did not slow their growth. If either is "
            "untrue, K comes out too low."
        )

    def predict(self, first: ArrayLike, interval: ArrayLike) -> Array:
        """The length that a fish reaches after some time.

        Parameters
        ----------
        first : number or array
            Its length now, in the unit of the data.
        interval : number or array
            The time, in the unit of the fit.

        Returns
        -------
        number or array
            In the unit of ``first``.
        """
        first = np.asarray(first, float)
        return first + increment(first, np.asarray(interval, float), **self.params)

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw each fish's growth against the growth that the fit predicts.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.
        unit : str
            The unit of size, if the data did not give it.

        Returns
        -------
        matplotlib axes
        """
        from ..plots.fits import plot_tags

        predicted = self.predict(self.first, self.interval) - self.first
        return plot_tags(ax, predicted, self.second - self.first, unit or self.measured_in.size)

    def pictures(self) -> list[Picture]:
        about = "Each fish's growth against the growth that the fit predicts."
        return [self._regrowth().picture(), Picture.of(about, self.plot)]


class TagGroups(JointFit):
    """Fabens' method with a curve for each group. Estimates are named like ``"Linf[F]"``.

    ``separate`` holds each group's own fit, and ``by_group`` its parameters in this joint one.
    """

    def __init__(
        self,
        separate: Mapping[Any, TagFit],
        pooled: TagFit,
        warnings: Iterable[str],
        shared: tuple[str, ...],
    ) -> None:
        self._own_fits = dict(separate)
        self._all_fish = pooled
        super().__init__(separate, pooled, warnings, shared)

    @property
    def _size(self) -> str:
        return "weight" if self.measured_in.weighed else "length"

    def _measure(self) -> Measure:
        return self._all_fish._regrowth().measure()

    def title(self) -> str:
        return f"Fabens fits by group, sharing {', '.join(self.shared) or 'no parameter'}"

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw each group's growth a year against its size, with the line that its fit implies.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.
        unit : str
            The unit of size, if the data did not give it.

        Returns
        -------
        matplotlib axes
        """
        from ..plots.fits import Fitted, plot_groups

        groups = []
        for group, own in self._own_fits.items():
            mean_size = (own.first + own.second) / 2
            rate = (own.second - own.first) / own.interval
            sizes = np.linspace(mean_size.min(), mean_size.max(), 100)
            line = sizes, own._growth_rate(sizes, self.by_group[group])
            groups.append(Fitted(group, (mean_size, rate), line))
        unit = unit or self.measured_in.size
        xlabel = labelled(f"Mean {self._size}", unit)
        return plot_groups(ax, groups, xlabel, labelled("Growth a year", unit), "upper right")

    def pictures(self) -> list[Picture]:
        about = f"Each fish's growth against its {self._size}, with a line for each group."
        pictures = [Picture.of(about, self.plot)]
        if not self.shared:
            for group, own in self._own_fits.items():
                curve = own._regrowth().picture()
                pictures.append(curve._replace(description=f"Group {group}: {curve.description}"))
        return pictures


@recorded("fabens")
def fabens(
    first: ArrayLike,
    second: ArrayLike,
    interval: ArrayLike,
    weights: ArrayLike | None = None,
    start: Values | None = None,
    fixed: Values | None = None,
    bounds: Bounds | None = None,
) -> TagFit:
    """Fit Linf and K to the lengths of tagged fish at release and at recapture.

    A fish gains ``(Linf - first) * (1 - exp(-K * interval))``, and this is fitted by least
    squares. It needs no ages, and so gives no t0. Where fish differ in Linf, K comes out too
    low: see ``gl.james`` and ``gl.grotag``.

    Parameters
    ----------
    first, second : array
        Each fish's length at release and at recapture, in any unit. Linf is then in that unit.
    interval : array
        Its time at liberty, in any unit. K is then per that unit, so years are usual.
    weights : array, optional
        They multiply the squared residuals, and have no unit.
    start : dict, optional
        A further place to start the search, such as ``{"K": 0.3}``. None is needed.
    fixed : dict, optional
        Values to hold, such as ``{"Linf": 60}``, in the units of the data.
    bounds : dict, optional
        Limits, such as ``{"K": (0.1, None)}``, in the units of the data.

    Returns
    -------
    TagFit
        Linf and K, with ``predict``, ``bootstrap`` and ``profile``.

    References
    ----------
    Fabens, A. J. (1965). Properties and fitting of the von Bertalanffy growth curve. Growth 29:
    265–289.

    Examples
    --------
    >>> import growthlab as gl
    >>> fit = gl.fabens([20, 30, 35, 20], [30, 35, 37.5, 35], [1, 1, 1, 2])
    >>> round(fit.params["Linf"], 1), round(fit.params["K"], 3)
    (40.0, 0.693)
    """
    constraints = Constraints.of([LINF, K], start, fixed, bounds)
    fish, warnings = usable_recaptures(first, second, interval, weights, constraints)
    problem, solved = solve_lengths(fish, constraints)
    faults = [*slipped_recaptures(fish.first, fish.second), *kept_zeros(fish.first, fish.second)]
    return TagFit(problem, fish, solved, [*faults, *warnings])


def usable_recaptures(
    first: ArrayLike,
    second: ArrayLike,
    interval: ArrayLike,
    weights: ArrayLike | None,
    constraints: Constraints,
) -> tuple[Recaptures, list[Message]]:
    """The fish to fit, and warnings on what was left out or kept."""
    first = column(first, "first")
    second = column(second, "second")
    interval = intervals_of(interval)
    keep, weights, warnings = usable_rows(weights, first=first, second=second, interval=interval)
    fish = Recaptures(first[keep], second[keep], interval[keep], weights)
    needs_more_sizes = np.ptp(fish.first) == 0 and not constraints.fixed
    if (fish.interval > 0).sum() < FEWEST or needs_more_sizes:
        raise DataError(
            f"Too few fish: Fabens' method needs at least {FEWEST} with time at liberty, "
            "released at different lengths."
        )
    refuse_swapped(fish.first, fish.second)
    shrunk = int((fish.second < fish.first).sum())
    if shrunk:
        text = f"Kept {counted(shrunk, 'negative increment')}: dropping them biases growth."
        warnings.append(Message("negative_increments", text))
    return fish, warnings


def solve_lengths(fish: Recaptures, constraints: Constraints) -> tuple[Problem, Solved]:
    """Try a range of K, each with its best Linf, and descend from the best of them."""
    problem = tag_problem(partial(_increments, fish), LINF, fish, constraints)
    gain = fish.second - fish.first
    rates = starts.rates(np.array([0, fish.interval.max()]))
    grid = np.column_stack([np.full(len(rates), fish.largest), rates])
    grid, rss = problem.score(grid, gain, fish.weights)
    origins = with_users_start(grid[[rss.argmin()]], problem, constraints)
    return problem, lowest(problem.solve(origins, gain, fish.weights), problem)


def _increments(fish: Recaptures, params: Sequence[Value]) -> Array:
    return increment(fish.first, fish.interval, *params)


def tag_problem(
    curve: Callable[[Sequence[Value]], Array],
    final_size: Parameter,
    fish: Recaptures,
    constraints: Constraints,
    log: bool = False,
) -> Problem:
    """The problem of fitting a final size and K. `log` makes the error multiplicative."""
    longest = fish.interval.max()
    limits = [constraints.limits(final_size.name, 0), constraints.limits("K", SLOWEST / longest)]
    lower, upper = np.array(limits).T
    return Problem(
        curve=curve,
        parameters=[final_size, K],
        names=(final_size.name, "K"),
        lower=lower,
        upper=upper,
        scale=np.array([fish.largest, 1 / longest]),
        free=lower < upper,
        linear=np.array([final_size.linear, False]),
        log=log,
        proportional=False,
    )


def with_users_start(origins: Array, problem: Problem, constraints: Constraints) -> Array:
    """Rows of starting values, and the user's beneath them. The first row fills its gaps."""
    if not constraints.start:
        return origins
    own = dict(zip(problem.names, origins[0], strict=True)) | constraints.start
    return np.vstack([origins, list(own.values())])
