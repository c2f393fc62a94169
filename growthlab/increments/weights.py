"""Growth increments in weight, as a farm records them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from ..ages.models.parameters import K
from ..ages.models.weight import WINF
from ..biology import specific_growth_rate, weight_to_length
from ..checks import Array, DataError, Value, counted, number
from ..fitting.problem import Problem, Solved
from ..fitting.search import lowest
from ..fitting.settings import Bounds, Constraints, Values
from ..messages import Message
from ..output.calls import recorded
from ..output.display import figure
from ..values.time import PER_YEAR
from ..values.units import Units
from .fabens import (
    Recaptures,
    TagFit,
    increment,
    solve_lengths,
    tag_problem,
    usable_recaptures,
    with_users_start,
)
from .faults import HALVED, kept_zeros, name_recaptures
from .records import Increments

CUBE = 3.0  # b for a fish that keeps its shape as it grows
FINAL_WEIGHT = replace(WINF, linear=False)  # here the curve is no straight line in it
SLIPPED_WEIGHT = 5  # times the expected weight, or that share of it: likely a slip of the pen


def grown(first: Array, interval: Array, Winf: Value, K: Value, b: float) -> Array:
    """The weight after the interval. Its root, like a length, follows Fabens' formula."""
    root = first ** (1 / b)
    return (root + increment(root, interval, np.power(Winf, 1 / b), K)) ** b


class WeightFit(TagFit):
    """Winf and K, fitted to increments in weight. The residuals are on the log scale.

    Attributes
    ----------
    b : float
        The power in W = a L^b that was assumed.
    """

    def __init__(
        self, problem: Problem, fish: Recaptures, solved: Solved, warnings: Iterable[str], b: float
    ) -> None:
        self.b = b
        super().__init__(problem, fish, solved, warnings)
        self.measured_in = Units(weighed=True)

    def _response(self) -> Array:
        return np.log(self.second)

    def _growth_rate(self, size: Array, params: Values) -> Array:
        return self.b * params["K"] * size * ((params["Winf"] / size) ** (1 / self.b) - 1)

    def _if_fish_differ(self) -> list[Message]:
        return []  # the test, and the methods that it points to, are for lengths

    def title(self) -> str:
        return "Fabens fit to growth in weight"

    def remarks(self) -> list[str]:
        timed = self.interval > 0
        days = PER_YEAR["days"] * self.interval[timed]
        rate = specific_growth_rate(self.first[timed], self.second[timed], days)
        return [
            *super().remarks(),
            f"Weight is taken to follow length to the power b = {self.b:g}. With intervals in "
            f"years, the mean specific growth rate is {figure(rate.mean(), 3)}% a day.",
        ]

    def predict(self, first: ArrayLike, interval: ArrayLike) -> Array:
        """The weight that a fish reaches after some time.

        Parameters
        ----------
        first : number or array
            Its weight now, in the unit of the data.
        interval : number or array
            The time, in the unit of the fit.

        Returns
        -------
        number or array
            In the unit of ``first``.
        """
        return grown(np.asarray(first, float), np.asarray(interval, float), **self.params, b=self.b)

    def _facts(self) -> dict[str, object]:
        return super()._facts() | {"b": self.b}


@recorded("fabens")
def fabens_weight(
    first: ArrayLike,
    second: ArrayLike,
    interval: ArrayLike,
    b: float = CUBE,
    start: Values | None = None,
    fixed: Values | None = None,
    bounds: Bounds | None = None,
) -> WeightFit:
    """Fit Winf and K to fish that were weighed twice.

    The b-th root of a weight is in proportion to length, so it follows Fabens' formula, and K is
    the same as for the fish's length. The error is multiplicative.

    Parameters
    ----------
    first, second : array
        Each fish's two weights, in any unit. Winf is then in that unit.
    interval : array
        The time between them. Give it in years to get K per year.
    b : float
        The power in W = a L^b. It has no unit, and is not estimated.
    start, fixed, bounds : dict, optional
        As for ``gl.fabens``, for Winf and K in the units of the data. ``fixed`` may also give b.

    Returns
    -------
    WeightFit
        Winf and K, with ``predict``, ``bootstrap`` and ``profile``.

    References
    ----------
    Fabens, A. J. (1965). Properties and fitting of the von Bertalanffy growth curve. Growth 29:
    265–289.

    Examples
    --------
    >>> import growthlab as gl
    >>> fit = gl.fabens_weight([8, 216, 512], [216, 512, 729], [1, 1, 1])
    >>> round(fit.params["Winf"]), round(fit.params["K"], 3)
    (1000, 0.693)
    """
    b, fixed = _power(b, fixed)
    constraints = Constraints.of([FINAL_WEIGHT, K], start, fixed, bounds)
    fish, warnings = usable_recaptures(first, second, interval, None, constraints)
    if (fish.first * fish.second == 0).any():
        raise DataError("No weight can be zero. Leave out the fish that were not weighed.")
    problem = tag_problem(partial(_weights, fish, b), FINAL_WEIGHT, fish, constraints, log=True)
    origins = with_users_start(_starts(fish, b), problem, constraints)
    solved = lowest(problem.solve(origins, np.log(fish.second), fish.weights), problem)
    off = np.abs(np.log(fish.second) - problem.predict(solved.params))
    far = (off > np.log(SLIPPED_WEIGHT)) | (fish.second < HALVED * fish.first)
    slips = name_recaptures(fish.first[far], fish.second[far])
    zeros = kept_zeros(fish.first, fish.second, weighed=True)
    return WeightFit(problem, fish, solved, [*slips, *zeros, *warnings], b)


def _power(b: float, fixed: Values | None) -> tuple[float, Values | None]:
    """b, whichever way it was given, and the other values to hold."""
    b = number(b, "b", above=1, below=5)
    if not isinstance(fixed, Mapping) or "b" not in fixed:
        return b, fixed
    others = dict(fixed)
    held = number(others.pop("b"), "b", above=1, below=5)
    if b not in (CUBE, held):
        raise DataError(f"b is given twice, as {b:g} and as {held:g} in fixed. Give it once.")
    return held, others


def _weights(fish: Recaptures, b: float, params: Sequence[Value]) -> Array:
    Winf, K = params
    return grown(fish.first, fish.interval, Winf, K, b)


def _starts(fish: Recaptures, b: float) -> Array:
    """Fabens' fit to the roots of the weights, and a rough guess in case that has no asymptote."""
    roots = fish._replace(first=fish.first ** (1 / b), second=fish.second ** (1 / b))
    _, solved = solve_lengths(roots, Constraints(start={}, fixed={}, bounds={}))
    final_root, K = solved.params
    return np.array([[final_root**b, K], [2 * fish.largest, 0.5 / fish.interval.mean()]])


class WeightIncrements(Increments):
    """Growth increments in weight. ``gl.read`` makes them from a file of weights.

    Parameters
    ----------
    first, second : array
        Each fish's two weights, in ``length_unit``.
    interval, unit, covariates, group, release, repeated
        As for ``gl.Increments``.
    length_unit : str, optional
        Here it is the unit of weight, such as "g".

    Examples
    --------
    >>> import growthlab as gl
    >>> farm = gl.WeightIncrements([8, 216, 512], [216, 512, 729], 12, "months", length_unit="g")
    >>> fit = farm.fabens()
    >>> round(fit.params["Winf"]), fit.unit_of("Winf")
    (1000, 'g')
    """

    size = "weight"

    @recorded()
    def fabens(
        self,
        b: float = CUBE,
        *,
        start: Values | None = None,
        fixed: Values | None = None,
        bounds: Bounds | None = None,
    ) -> WeightFit:
        """Fit Winf and K to these records, by ``gl.fabens_weight``.

        Parameters
        ----------
        b : float
            The power in W = a L^b. It has no unit.
        start, fixed, bounds : dict, optional
            As for ``gl.fabens_weight``, with Winf in the unit of the data and K per year.

        Returns
        -------
        WeightFit
            K is per year.
        """
        fit = fabens_weight(self.first, self.second, self.years, b, start, fixed, bounds)
        return fit.carry(self)

    def _fabens_on(
        self, rows: Array, start: Values | None, fixed: Values | None, bounds: Bounds | None
    ) -> WeightFit:
        fish = self.first[rows], self.second[rows], self.years[rows]
        return fabens_weight(*fish, start=start, fixed=fixed, bounds=bounds)

    def to_lengths(self, a: float, b: float = CUBE) -> Increments:
        """The same records in length, as ``gl.grotag`` needs them.

        Parameters
        ----------
        a, b : float
            Those of W = a L^b, with W in the unit of these records.

        Returns
        -------
        Increments
            In the unit of length that ``a`` was found for.
        """
        first = weight_to_length(self.first, a, b)
        second = weight_to_length(self.second, a, b)
        return self._measured_as(first, second, length_unit=None)

    def title(self) -> str:
        return f"{counted(len(self), 'increment')} in weight, {self.negative} of them negative"
