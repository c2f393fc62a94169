"""A user's `start`, `fixed` and `bounds`: checking them, and keeping a fit within them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, Protocol, TypeVar

import numpy as np

from ..checks import DataError, known, number
from ..core.result import Interval
from ..messages import Message
from .model import Model
from .parameter import Parameter
from .verdicts import at_bound

Values = Mapping[str, float]
Bounds = Mapping[str, Sequence[float | None]]


class Candidate(Protocol):
    """One solution: its parameters, and how badly it fits."""

    @property
    def params(self) -> Values: ...

    @property
    def cost(self) -> float: ...


Solved = TypeVar("Solved", bound=Candidate)


@dataclass(frozen=True)
class Constraints:
    """What the user has said about the parameters, checked."""

    start: dict[str, float]
    fixed: dict[str, float]
    bounds: dict[str, Interval]

    @classmethod
    def of(
        cls,
        parameters: Sequence[Parameter],
        start: Values | None,
        fixed: Values | None,
        bounds: Bounds | None,
    ) -> "Constraints":
        named = {parameter.name: parameter for parameter in parameters}
        pairs = by_parameter(bounds, list(named), "bounds")
        limits = {name: within_range(named[name], pair) for name, pair in pairs.items()}
        held = parameter_values(fixed, parameters, "fixed")
        for name, (low, high) in limits.items():
            if name in held:
                require_within(name, held[name], (low, high), "its bounds")
            elif low == high:
                held[name] = low
        return cls(parameter_values(start, parameters, "start"), held, limits)

    def limits(self, name: str, low: float = -np.inf, high: float = np.inf) -> Interval:
        """A method's own limits, or an interval, cut down to what the user allows.

        The two are equal for a parameter that is held.
        """
        if name in self.fixed:
            return self.fixed[name], self.fixed[name]
        lowest, highest = self.bounds.get(name, (-np.inf, np.inf))
        return float(np.clip(low, lowest, highest)), float(np.clip(high, lowest, highest))

    def best(self, solve: Callable[[Values], Solved]) -> Solved:
        """The best solution within the bounds, for a method that can only hold parameters.

        `solve` takes the values to hold. If its answer is out of bounds, the best one inside lies
        on a bound, so each way of holding parameters at their bounds is tried.
        """
        bounded = {name: ends for name, ends in self.bounds.items() if name not in self.fixed}
        choices = [[None, *filter(np.isfinite, ends)] for ends in bounded.values()]
        allowed = []
        refusal = DataError("No curve can be found within these bounds. Loosen them.")
        for choice in product(*choices):
            held = {name: end for name, end in zip(bounded, choice, strict=True) if end is not None}
            try:
                with np.errstate(all="ignore"):
                    solved = solve(self.fixed | held)
            except DataError as error:
                refusal = refusal if held else error
                continue
            if all(low <= solved.params[name] <= high for name, (low, high) in bounded.items()):
                if not held:
                    return solved
                allowed.append(solved)
        if not allowed:
            raise refusal
        return min(allowed, key=lambda solved: np.nan_to_num(solved.cost, nan=np.inf))

    def on_bounds(self, params: Values) -> list[Message]:
        """A warning for each estimate that one of the user's bounds has stopped."""
        return [
            at_bound(name, side, limit)
            for name, (low, high) in self.bounds.items()
            for side, limit in (("lower", low), ("upper", high))
            if name not in self.fixed and np.isclose(params[name], limit, rtol=1e-6, atol=1e-9)
        ]


def by_parameter(given: object, names: Sequence[str], argument: str) -> Mapping[str, Any]:
    """A user's dictionary, checked to hold only these parameters."""
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise DataError(f"{argument} must be a dictionary by parameter name: {', '.join(names)}.")
    for name in given:
        known(name, names, f"parameter in {argument}:")
    return given


def parameter_values(
    given: object, parameters: Sequence[Parameter], argument: str
) -> dict[str, float]:
    """A user's `start` or `fixed`, checked to be values the parameters can take."""
    named = {parameter.name: parameter for parameter in parameters}
    values = {}
    for name, value in by_parameter(given, list(named), argument).items():
        parameter = named[name]
        floor = 0 if parameter.positive else -np.inf
        values[name] = number(value, f"{name} in {argument}", above=floor)
        if not parameter.low <= values[name] <= parameter.high:
            raise DataError(
                f"{name} in {argument} must be from {parameter.low:g} to {parameter.high:g}, "
                f"not {value}."
            )
    return values


def model_values(given: object, model: Model, argument: str) -> dict[str, float]:
    """The same for a model, whose constants may be given too."""
    constants = [Parameter(name) for name in model.constants]
    return parameter_values(given, [*model.parameters, *constants], argument)


def interval(pair: Any, name: str) -> Interval:
    """A user's (low, high) pair. None means no limit on that side."""
    try:
        low, high = pair
        low = -np.inf if low is None else float(low)
        high = np.inf if high is None else float(high)
    except (TypeError, ValueError):
        raise DataError(f"The bounds of {name} must be a pair (low, high), not {pair!r}.") from None
    if not low <= high:
        raise DataError(f"The bounds of {name} must be (low, high) in that order, not {pair!r}.")
    return low, high


def within_range(parameter: Parameter, pair: object, highest: float = np.inf) -> Interval:
    """A user's bounds, if any, cut down to the values that the parameter can take."""
    lowest = parameter.low
    highest = min(parameter.high, highest)
    if pair is None:
        return lowest, highest
    low, high = interval(pair, parameter.name)
    if low > highest or high < lowest or (parameter.positive and high <= 0):
        raise DataError(
            f"The bounds of {parameter.name} are outside its range, {lowest:g} to {highest:g}."
        )
    return max(lowest, low), min(highest, high)


def require_within(name: str, value: float, limits: Interval, cause: str) -> None:
    """Refuse a fixed value that other settings rule out."""
    low, high = limits
    if not low <= value <= high:
        raise DataError(f"{name} is fixed at {value:g}, outside {cause}: {low:g} to {high:g}.")
