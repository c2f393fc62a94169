"""From a model, some ages and a user's settings to the problem to solve."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..checks import Array, Value
from ..core.result import Interval
from .model import Model, shrinkage
from .parameter import Parameter
from .problem import Problem
from .settings import Bounds, by_parameter, require_within, within_range

FEWEST_FOR_INTERIOR = 5  # ages, so that two can lie on each side of a turn in the curve


@dataclass(frozen=True, kw_only=True)
class CurveProblem(Problem):
    """The problem of fitting a `model` at some sorted, distinct `ages`."""

    model: Model
    ages: Array


def problem_for(
    model: Model,
    ages: Array,
    size: float,
    fixed: Mapping[str, float],
    bounds: Bounds | None,
    monotone: bool = False,
    log: bool = False,
) -> CurveProblem:
    """The problem for fish of about this `size`. `log` makes the error multiplicative."""
    span = float(np.ptp(ages) or ages[-1] or 1.0)
    bounds = by_parameter(bounds, model.names, "bounds")
    models_own = model.own_limits({*fixed, *bounds})
    limits = []
    for parameter in model.parameters:
        name = parameter.name
        highest = parameter.shrinks_above if monotone else np.inf
        low, high = _limits(parameter, bounds.get(name), highest, ages, model.flattest / span)
        if name in models_own and name not in bounds:
            low, high = models_own[name]
        if name in fixed:
            if name in bounds:
                require_within(name, fixed[name], (low, high), "its bounds")
            elif highest < np.inf:
                require_within(name, fixed[name], (low, high), "what monotone=True allows")
            low = high = fixed[name]
        limits.append((low, high))
    lower, upper = np.array(limits).T
    a_bound_stops_it = any(parameter.shrinks_above < np.inf for parameter in model.parameters)
    needs_penalty = monotone and model.can_shrink and not a_bound_stops_it
    return CurveProblem(
        model=model,
        ages=ages,
        curve=partial(_lengths, model, ages),
        parameters=model.parameters,
        names=model.names,
        lower=lower,
        upper=upper,
        scale=np.array([parameter.scale(size, span) for parameter in model.parameters]),
        free=lower < upper,
        linear=np.array([parameter.linear for parameter in model.parameters]),
        log=log,
        shrinkage=partial(shrinkage, model, ages=ages, size=size) if needs_penalty else None,
    )


def _lengths(model: Model, ages: Array, params: Sequence[Value]) -> Array:
    return model.curve(ages, *params)


def _limits(
    parameter: Parameter, pair: object, highest: float, ages: Array, slowest_rate: float
) -> Interval:
    """The limits of a parameter that is estimated, given the user's `pair` of bounds, if any."""
    low, high = within_range(parameter, pair, highest)
    if parameter.interior and pair is None and len(ages) >= FEWEST_FOR_INTERIOR:
        return ages[2], ages[-3]  # nearer the ends, it only bends the curve to one or two points
    if parameter.unit == "rate" and low == 0:
        return min(slowest_rate, high / 2), high
    return low, high
