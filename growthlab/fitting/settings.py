"""From a user's `start`, `fixed`, `bounds` and `monotone` to the problem to solve."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..checks import Array, DataError, known, number
from .model import Model, shrinkage
from .parameter import Parameter
from .problem import Problem


def by_parameter(given: Any, names: Sequence[str], argument: str) -> Mapping[str, Any]:
    """A user's dictionary, checked to hold only these parameters."""
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise DataError(f"{argument} must be a dictionary by parameter name: {', '.join(names)}.")
    for name in given:
        known(name, names, f"parameter in {argument}:")
    return given


def parameter_values(
    given: Any, parameters: Sequence[Parameter], argument: str
) -> dict[str, float]:
    """A user's `start` or `fixed`, checked to be values the parameters can take."""
    values, named = {}, {parameter.name: parameter for parameter in parameters}
    for name, value in by_parameter(given, list(named), argument).items():
        low, high = named[name].low, named[name].high
        floor = 0 if named[name].positive else -np.inf
        values[name] = number(value, f"{name} in {argument}", above=floor)
        if not low <= values[name] <= high:
            raise DataError(f"{name} in {argument} must be from {low:g} to {high:g}, not {value}.")
    return values


def model_values(given: Any, model: Model, argument: str) -> dict[str, float]:
    """The same for a model, whose constants may be given too."""
    constants = [Parameter(name) for name in model.constants]
    return parameter_values(given, [*model.parameters, *constants], argument)


def interval(pair: Any, name: str) -> tuple[float, float]:
    """A user's (low, high) pair. None means no limit on that side."""
    try:
        low, high = pair
        low, high = float(-np.inf if low is None else low), float(np.inf if high is None else high)
    except (TypeError, ValueError):
        raise DataError(f"The bounds of {name} must be a pair (low, high), not {pair!r}.") from None
    if not low <= high:
        raise DataError(f"The bounds of {name} must be (low, high) in that order, not {pair!r}.")
    return low, high


def within_range(parameter: Parameter, pair: Any, highest: float = np.inf) -> tuple[float, float]:
    """A user's bounds, if any, cut down to the values that the parameter can take."""
    low, high = parameter.low, min(parameter.high, highest)
    wanted = (low, high) if pair is None else interval(pair, parameter.name)
    if wanted[0] > high or wanted[1] < low or (parameter.positive and wanted[1] <= 0):
        raise DataError(
            f"The bounds of {parameter.name} are outside its range, {low:g} to {high:g}."
        )
    return max(low, wanted[0]), min(high, wanted[1])


def problem_for(
    model: Model,
    ages: Array,
    size: float,
    fixed: Mapping[str, float],
    bounds: Any,
    monotone: bool = False,
    log: bool = False,
) -> Problem:
    """The problem of fitting `model` at these sorted, distinct ages to fish of about `size`."""
    span = float(np.ptp(ages) or ages[-1] or 1.0)
    bounds = by_parameter(bounds, model.names, "bounds")
    own, limits = model.own_limits({*fixed, *bounds}), []
    for parameter in model.parameters:
        name, highest = parameter.name, parameter.shrinks_above if monotone else np.inf
        low, high = within_range(parameter, bounds.get(name), highest)
        if parameter.interior and bounds.get(name) is None and len(ages) >= 5:
            # Nearer the ends, it only bends the curve towards one or two points.
            low, high = ages[2], ages[-3]
        if parameter.unit == "rate" and low == 0:
            low = min(model.flattest / span, high / 2)
        if name in own and name not in bounds:
            low, high = own[name]
        if name in fixed:
            if (name in bounds or highest < np.inf) and not low <= fixed[name] <= high:
                cause = "its bounds" if name in bounds else "what monotone=True allows"
                raise DataError(
                    f"{name} is fixed at {fixed[name]:g}, outside {cause}: {low:g} to {high:g}."
                )
            low = high = fixed[name]
        limits.append((low, high))
    lower, upper = np.array(limits).T
    by_bound = any(parameter.shrinks_above < np.inf for parameter in model.parameters)
    constrained = monotone and model.can_shrink and not by_bound
    return Problem(
        curve=lambda params: model.curve(ages, *params),
        parameters=model.parameters,
        names=model.names,
        lower=lower,
        upper=upper,
        scale=np.array([parameter.scale(size, span) for parameter in model.parameters]),
        free=lower < upper,
        linear=np.array([parameter.linear for parameter in model.parameters]),
        log=log,
        shrinkage=(lambda p: shrinkage(model, p, ages, size)) if constrained else None,
    )
