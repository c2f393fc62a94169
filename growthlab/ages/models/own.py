"""A user's own function as a model."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...checks import Array, DataError, Value
from ...fitting.model import Candidates, Model
from ...fitting.parameter import Parameter
from ...fitting.problem import Problem, Solved
from .vectorise import Curve, on_arrays

SCATTERED = 200  # points tried around the starting values


@dataclass(frozen=True, eq=False)
class OwnCurve(Model):
    """All that is known of it comes from trying it. `start` holds the starting values so far."""

    function: Callable[..., Any] = print
    start: Mapping[str, float] = field(default_factory=dict)
    when_flat = (
        "The fitted curve does not rise with age. Try starting values that come nearer to the "
        "data, and check the two columns."
    )

    def for_data(self, ages: Array, given: Mapping[str, float]) -> Model:
        start = {**self.start, **given}
        if missing := [name for name in self.names if name not in start]:
            example = ", ".join(f'"{name}": ...' for name in missing)
            raise DataError(
                f"Your own curve needs a rough starting value for {', '.join(missing)}: "
                f"start={{{example}}}."
            )
        start = {name: start[name] for name in self.names}
        curve = on_arrays(self.function, ages, start)
        factor = next((name for name in start if _multiplies(curve, ages, start, name)), None)
        return replace(
            self,
            curve=curve,
            parameters=[
                replace(each, typical=abs(start[each.name]) or 1.0, linear=each.name == factor)
                for each in self.parameters
            ],
            candidates=lambda t, y, w: _around(start),
            start=start,
        )

    def refine(
        self, problem: Problem, solved: Solved, y: Array, w: Array
    ) -> tuple[Problem, Solved]:
        """Learn each parameter's scale, and keep to the user's start if it leads to as good a fit.

        The same curve can often be written in two ways, and the user has chosen one.
        """
        problem = replace(problem, scale=_scales(problem, solved.params))
        both = problem.solve(np.array([list(self.start.values()), solved.params]), y, w)
        own = both.converged[0] and both.rss[0] <= both.rss[1] * (1 + 1e-8) + 1e-20 * (w @ y**2)
        return problem, Solved(*(part[0 if own else 1] for part in both))


def _multiplies(curve: Curve, ages: Array, start: Mapping[str, float], name: str) -> bool:
    """Whether this parameter only scales the curve. If so, a poor start for it does no harm."""
    t, times = ages[:: len(ages) // 10 + 1], np.array([[1], [0], [-2], [1e-4], [1e4]])
    for factor in (1, 0.3, 3):
        lengths = curve(
            t, **{other: value * factor for other, value in start.items()} | {name: times}
        )
        if not (lengths[0].any() and np.allclose(lengths, times * lengths[0], 1e-10, 0)):
            return False
    return True


def _around(start: Mapping[str, float]) -> Candidates:
    """The starting values, and others from a little to about a hundred times larger or smaller."""
    spread = np.r_[0, np.geomspace(0.1, 3, SCATTERED)]
    draws = np.random.default_rng(0).normal(size=(len(start), len(spread))) * spread
    return {
        name: value * np.exp(draw) if value else draw
        for (name, value), draw in zip(start.items(), draws, strict=True)
    }


def _scales(problem: Problem, best: Array) -> Array:
    """The change in each parameter that would move the curve by its own size."""
    reach = np.maximum(np.abs(best), problem.scale)
    with np.errstate(all="ignore"):
        curve: Value = problem.curve(list(best))
        moved = problem.curve(list((best + np.diag(1e-6 * reach)).T[..., None]))
        scales = 1e-6 * reach * np.linalg.norm(curve) / np.linalg.norm(moved - curve, axis=-1)
    return np.where(np.isfinite(scales) & (scales > 0), np.minimum(scales, 1e3 * reach), reach)


def own_model(function: Callable[..., Any]) -> OwnCurve:
    """The first argument is age, and the others are parameters. A default is a starting value."""
    try:
        arguments = list(inspect.signature(function).parameters.values())
    except ValueError:  # a built-in function
        arguments = []
    if len(arguments) < 2 or any(a.kind in (a.VAR_POSITIONAL, a.VAR_KEYWORD) for a in arguments):
        raise DataError(
            "Your own curve must take the age and then each parameter by its name, "
            "such as: def my_curve(t, top, rate)."
        )
    # A default that is not a number, such as a switch, is left as it is.
    defaults = {a.name: a.default for a in arguments[1:]}
    start = {name: float(value) for name, value in defaults.items() if _is_number(value)}
    names = [name for name in defaults if name in start or defaults[name] is arguments[0].empty]
    name = getattr(function, "__name__", "<lambda>")
    return OwnCurve(
        "Your own" if name == "<lambda>" else name,
        function,
        [Parameter(name, unit="unknown") for name in names],
        lambda t, y, w: {},
        tuple(names),
        can_shrink=True,
        function=function,
        start=start,
    )


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | np.number) and not isinstance(value, bool)
