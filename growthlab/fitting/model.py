"""A model is one object: a curve, its parameters, its starting values and its quirks."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

import numpy as np

from ..checks import Array, Value
from .parameter import Parameter
from .problem import Problem, Solved

Candidates = dict[str, Array]  # a table of starting values, with a column for each parameter
Limits = dict[str, tuple[float, float]]
Posed = TypeVar("Posed", bound=Problem)

# The search for the fastest loss of length.
SLOPES_PER_YEAR = 10  # on the first look: enough to see each winter
FEWEST_SLOPES = 60
MOST_SLOPES = 1000
LOOKS = 3  # each is closer than the last
ZOOM = 12  # how many times closer
SLOPE_STEP = 1e-4  # of the span of ages


@dataclass(frozen=True, eq=False)
class Model:
    """A growth curve, and what it takes to fit it with no starting values.

    The methods are for quirks: a model that has one overrides the method. A model must pickle,
    so the functions that it holds are defined at the top of a module, or are partials of such.

    Attributes
    ----------
    title : str
        Its name in tables and figures.
    curve : callable
        A function of age and the parameters, in their order, that works on arrays.
    parameters : sequence of Parameter
        What is estimated.
    candidates : callable
        From the ages, their mean lengths and their weights to a table of starting values.
    rough : tuple of str
        Parameters with local minima. Each of their candidate values gets a descent of its own.
        With none, each dip in the sum of squares along the table's first column gets one.
    flattest : float
        The least value of a rate times the span of ages. Below it the curve no longer changes.
    needs_years : bool
        Whether ages must be in years.
    can_shrink : bool
        Whether some values of the parameters make length fall with age.
    constants : mapping
        Values that the curve depends on and that are not estimated.
    source : str
        Where it was published, as a report should cite it.
    """

    title: str
    curve: Callable[..., Array]
    parameters: Sequence[Parameter]
    candidates: Callable[[Array, Array, Array], Candidates]
    rough: tuple[str, ...] = ()
    flattest: float = 1e-4
    needs_years: bool = False
    can_shrink: bool = False
    constants: Mapping[str, float] = field(default_factory=dict)
    source: str = ""
    pausing_model = ""  # the model to try where this one shrinks
    when_flat = "Length does not increase with age in these data. Check the two columns."

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The names of the parameters."""
        return tuple(parameter.name for parameter in self.parameters)

    @property
    def seasonal(self) -> bool:
        """Whether growth follows the time of year."""
        return any(parameter.periodic for parameter in self.parameters)

    @property
    def instead_of_shrinking(self) -> str:
        """The end of a sentence that offers the pausing model, if there is one."""
        if not self.pausing_model:
            return ""
        return f", and model={self.pausing_model!r} lets growth pause instead"

    def for_data(self, ages: Array, given: Mapping[str, float]) -> "Model":
        """The model made ready for these ages, with the values that the user has given."""
        return self

    def own_limits(self, constrained: Collection[str]) -> Limits:
        """Limits that follow from the user having fixed or bounded these parameters."""
        return {}

    def add_periods(self, params: Array, index: int, periods: Value) -> None:
        """Move a periodic parameter by whole periods, in place, keeping the same curve."""
        params[..., index] += periods

    def set_aside(self, problem: Problem, params: Array) -> tuple[Array, str]:
        """Which solutions are no growth curve, and what to say if one of them fits best."""
        return np.zeros(len(params), bool), ""

    def refine(self, problem: Posed, solved: Solved, y: Array, w: Array) -> tuple[Posed, Solved]:
        """A last word on the solution that the search has found."""
        return problem, solved

    def doubts(self, params: Mapping[str, float]) -> list[str]:
        """Warnings about these estimates that only this model can give."""
        return []

    def remarks(self, params: Mapping[str, float]) -> list[str]:
        """Sentences that help to read these estimates."""
        return []


def rows_in(table: Candidates) -> int:
    """How many candidates a table holds."""
    first_column = next(iter(table.values()))
    return len(first_column)


def shrinkage(model: Model, params: Sequence[Value], ages: Array, size: float) -> Array:
    """The fastest loss of length between the first and last age, in fish sizes per age span."""
    first = ages[0]
    last = ages[-1]
    span = (last - first) or 1.0
    step = SLOPE_STEP * span
    t = np.linspace(first, last, int(np.clip(SLOPES_PER_YEAR * span, FEWEST_SLOPES, MOST_SLOPES)))
    spacing = t[1] - t[0]
    for _ in range(LOOKS):
        slope = (model.curve(t + step, *params) - model.curve(t - step, *params)) / (2 * step)
        # The lowest slope lies within one spacing of the lowest seen, so look there next.
        lowest = slope.argmin(axis=-1, keepdims=True)
        centre = np.take_along_axis(np.broadcast_to(t, slope.shape), lowest, axis=-1)
        t = np.clip(centre + spacing * np.linspace(-1, 1, 2 * ZOOM + 1), first, last)
        spacing = spacing / ZOOM
    return -slope.min(axis=-1, keepdims=True) * span / size
