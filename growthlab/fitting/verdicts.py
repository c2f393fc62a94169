"""Plain sentences about what a fit should not be trusted for."""

from collections.abc import Mapping

import numpy as np

from ..checks import Array
from ..output.display import figure
from .model import Model, shrinkage
from .problem import Problem, Solved

NO_ASYMPTOTE = 10  # an asymptote beyond this many times the largest fish estimates nothing


def on_solution(problem: Problem, solved: Solved, undetermined: Array) -> list[str]:
    """Parameters on a bound or left undetermined, and a search that did not settle."""
    sentences = []
    for index in np.flatnonzero(problem.free):
        for side, limit in (("lower", problem.lower[index]), ("upper", problem.upper[index])):
            if abs(solved.params[index] - limit) <= 1e-8 * problem.scale[index]:
                sentences.append(
                    f"{problem.names[index]} sits on its {side} bound, {figure(limit)}. "
                    "The bound chose this value, and its standard error is unreliable."
                )
    if undetermined.any():
        names = ", ".join(np.array(problem.names)[undetermined])
        sentences.append(
            f"These data do not determine {names}: other values fit just as well, so no standard "
            "error is given. Hold a parameter at a known value, or use a simpler model."
        )
    if not solved.converged:
        sentences.append("The search was still improving slowly when it stopped.")
    return sentences


def on_estimates(
    problem: Problem, params: Mapping[str, float], stderr: Mapping[str, float], largest: float
) -> list[str]:
    """Estimates that the data determine badly or not at all."""
    sentences, rates = [], problem.called(lambda parameter: parameter.unit == "rate")
    endless = any(
        parameter.asymptote
        and stderr[name] != 0
        and params[name] > NO_ASYMPTOTE**parameter.power * largest
        for name, parameter in zip(problem.names, problem.parameters, strict=True)
    )
    for name, parameter, scale in zip(
        problem.names, problem.parameters, problem.scale, strict=True
    ):
        value, error = params[name], stderr[name]
        poorly = f"{name} is poorly determined: {figure(value)} with a standard error of "
        if parameter.unit == "unknown" and error > 0.5 * scale:
            sentences.append(f"{poorly}{figure(error, 3)}.")
        if parameter.unit == "rate" and parameter.positive and error > 0.5 * value and not endless:
            sentences.append(
                f"{poorly}{figure(error, 3)}. It takes both small and large fish to show how fast "
                "growth slows."
            )
        if not parameter.asymptote or error == 0:
            continue
        if value > (far := NO_ASYMPTOTE**parameter.power) * largest:
            sentences.append(
                f"The data do not determine an asymptote: {name} is over {far:,.0f} times "
                "the largest fish, because growth hardly slows in this sample. Use the curve only "
                f"within the data, and do not report {' or '.join([name, *rates])}. "
                f"Add older fish, or hold {name} at a known value."
            )
        elif value > 2**parameter.power * largest or error > 0.5 * value:
            sentences.append(
                f"{poorly}{figure(error, 3)}, where the largest fish is {figure(largest)}."
            )
    return sentences


def on_shape(model: Model, params: Array, ages: Array, size: float, constrained: bool) -> list[str]:
    """A curve that does not grow, shrinks, or is held back from shrinking by the constraint."""
    with np.errstate(all="ignore"):
        first, last = model.curve(ages[[0, -1]], *params)
        loss = shrinkage(model, list(params), ages, size)[0] if model.can_shrink else -np.inf
    if len(ages) > 1 and last - first < 1e-3 * size:
        return [model.when_flat]
    if loss > 1e-5 and not constrained:
        return [
            "The fitted curve shrinks at some ages, which fish rarely do. "
            f"monotone=True forbids it{model.instead_of_shrinking}."
        ]
    if constrained and loss > -1e-4:
        return [
            "The no-shrinkage constraint is active: the curve is flat at one age. "
            "The standard errors ignore the constraint."
        ]
    return model.doubts(dict(zip(model.names, params, strict=True)))
