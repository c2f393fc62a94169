"""Plain sentences about what a fit should not be trusted for."""

from collections.abc import Mapping

import numpy as np

from ..checks import Array
from ..messages import Message, Settings
from ..output.display import figure
from .model import Model, shrinkage
from .parameter import Parameter
from .problem import Problem, Solved

NO_ASYMPTOTE = 10  # an asymptote beyond this many times the largest fish estimates nothing
FAR_ASYMPTOTE = 2  # and one beyond this many times is poorly determined
POOR = 0.5  # so is any estimate whose standard error is over this share of it
ON_BOUND = 1e-8  # of a parameter's typical size: a value this near a bound is on it
FLAT = 1e-3  # of the largest fish: a curve that rises less does not grow
SHRINKS = 1e-5  # in fish sizes over the span of ages: a faster loss is no rounding error
LEVEL = 1e-4  # in the same unit: a slope below this is level


def at_bound(name: str, side: str, limit: float) -> Message:
    """An estimate that its "lower" or "upper" bound has stopped."""
    text = (
        f"{name} sits on its {side} bound, {figure(limit)}. "
        "The bound chose this value, and its standard error is unreliable."
    )
    return Message("on_bound", text)


def on_solution(problem: Problem, solved: Solved, undetermined: Array) -> list[Message]:
    """Parameters on a bound or left undetermined, and a search that did not settle."""
    warnings = []
    for index in np.flatnonzero(problem.free):
        for side, limit in (("lower", problem.lower[index]), ("upper", problem.upper[index])):
            if abs(solved.params[index] - limit) <= ON_BOUND * problem.scale[index]:
                warnings.append(at_bound(problem.names[index], side, limit))
    if undetermined.any():
        names = ", ".join(np.array(problem.names)[undetermined])
        text = (
            f"These data do not determine {names}: other values fit just as well, so no standard "
            "error is given. Hold a parameter at a known value, or use a simpler model."
        )
        warnings.append(Message("undetermined", text))
    if not solved.converged:
        text = "The search was still improving slowly when it stopped."
        warnings.append(Message("not_converged", text))
    return warnings


def on_estimates(
    problem: Problem, params: Mapping[str, float], stderr: Mapping[str, float], largest: float
) -> list[Message]:
    """Estimates that the data determine badly or not at all."""
    estimated = [
        (name, parameter, scale)
        for name, parameter, scale in zip(
            problem.names, problem.parameters, problem.scale, strict=True
        )
        if stderr[name] != 0
    ]
    endless = [
        name
        for name, parameter, _ in estimated
        if parameter.asymptote and params[name] > NO_ASYMPTOTE**parameter.power * largest
    ]
    warnings = []
    for name, parameter, scale in estimated:
        value = params[name]
        error = stderr[name]
        if name in endless:
            warnings.append(_no_asymptote(name, parameter, problem))
        elif parameter.asymptote:
            if value > FAR_ASYMPTOTE**parameter.power * largest or error > POOR * value:
                ending = f", where the largest fish is {figure(largest)}."
                warnings.append(_poorly_determined(name, value, error, ending))
        elif parameter.unit == "rate" and parameter.positive:
            if error > POOR * value and not endless:
                ending = ". It takes both small and large fish to show how fast growth slows."
                warnings.append(_poorly_determined(name, value, error, ending))
        elif parameter.unit == "unknown" and error > POOR * scale:
            warnings.append(_poorly_determined(name, value, error, "."))
    return warnings


def _poorly_determined(name: str, value: float, error: float, ending: str) -> Message:
    numbers = f"{figure(value)} with a standard error of {figure(error, 3)}"
    return Message("poorly_determined", f"{name} is poorly determined: {numbers}{ending}")


def _no_asymptote(name: str, parameter: Parameter, problem: Problem) -> Message:
    times = NO_ASYMPTOTE**parameter.power
    rates = problem.called(lambda other: other.unit == "rate")
    text = (
        f"The data do not determine an asymptote: {name} is over {times:,.0f} times "
        "the largest fish, because growth hardly slows in this sample. Use the curve only "
        f"within the data, and do not report {' or '.join([name, *rates])}. "
        f"Add older fish, or hold {name} at a known value."
    )
    return Message("no_asymptote", text)


def on_shape(
    model: Model, params: Array, ages: Array, size: float, constrained: bool
) -> list[Message]:
    """A curve that does not grow, shrinks, or is held back from shrinking by the constraint."""
    with np.errstate(all="ignore"):
        first, last = model.curve(ages[[0, -1]], *params)
        loss = shrinkage(model, list(params), ages, size)[0] if model.can_shrink else -np.inf
    if len(ages) > 1 and last - first < FLAT * size:
        return [Message("no_growth", model.when_flat)]
    if loss > SHRINKS and not constrained:
        text = (
            "The fitted curve shrinks at some ages, which fish rarely do. "
            f"monotone=True forbids it{model.instead_of_shrinking}."
        )
        remedies: list[Settings] = [{"monotone": True}]
        if model.pausing_model:
            remedies.append({"model": model.pausing_model})
        return [Message("shrinks", text, remedies)]
    if constrained and loss > -LEVEL:
        text = (
            "The no-shrinkage constraint is active: the curve is flat at one age. "
            "The standard errors ignore the constraint."
        )
        return [Message("constraint_active", text)]
    doubts = model.doubts(dict(zip(model.names, params, strict=True)))
    return [Message("unreliable_errors", doubt) for doubt in doubts]
