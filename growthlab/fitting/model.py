"""A model is one object: a curve, its parameters, its starting values and its quirks."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..checks import Array, Value
from .parameter import Parameter
from .problem import Problem, Solved

Candidates = dict[str, Array]  # a table of starting values, with a column for each parameter
Limits = dict[str, tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Model:
    """A growth curve, and what it takes to fit it with no starting values.

    curve: a function of age and the `parameters`, in their order, that works on arrays.
    candidates: from the ages, their mean lengths and their weights to a table of starting values.
    rough: parameters with local minima. Each of their candidate values gets a descent of its own.
    With none, each dip in the sum of squares along the table's first column gets one.
    flattest: where a rate times the span of ages stops. Below it the curve no longer changes.
    constants: values that the curve depends on and that are not estimated.
    source: where it was published, as a report should cite it.

    The methods are for quirks: a model that has one overrides the method.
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
    instead_of_shrinking = ""  # advice on a curve that shrinks
    when_flat = "Length does not increase with age in these data. Check the two columns."

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The names of the parameters."""
        return tuple(parameter.name for parameter in self.parameters)

    @property
    def seasonal(self) -> bool:
        """Whether growth follows the time of year."""
        return any(parameter.periodic for parameter in self.parameters)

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

    def refine(
        self, problem: Problem, solved: Solved, y: Array, w: Array
    ) -> tuple[Problem, Solved]:
        """A last word on the solution that the search has found."""
        return problem, solved

    def doubts(self, params: Mapping[str, float]) -> list[str]:
        """Warnings about these estimates that only this model can give."""
        return []

    def remarks(self, params: Mapping[str, float]) -> list[str]:
        """Sentences that help to read these estimates."""
        return []


def shrinkage(model: Model, params: Sequence[Value], ages: Array, size: float) -> Array:
    """The fastest loss of length between the first and last age, in fish sizes per age span."""
    first, last = ages[0], ages[-1]
    span = (last - first) or 1.0
    t = np.linspace(first, last, int(np.clip(10 * span, 60, 1000)))
    reach, h = t[1] - t[0], 1e-4 * span
    for _ in range(3):  # look again, closer, around the lowest slope
        slope = (model.curve(t + h, *params) - model.curve(t - h, *params)) / (2 * h)
        at = np.take_along_axis(np.broadcast_to(t, slope.shape), slope.argmin(-1)[..., None], -1)
        t, reach = np.clip(at + reach * np.linspace(-1, 1, 25), first, last), reach / 12
    return -slope.min(axis=-1, keepdims=True) * span / size
