"""A user's own function as a model."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ...checks import Array, DataError
from ...fitting.model import Candidates, Model, Posed
from ...fitting.parameter import Parameter
from ...fitting.problem import Problem, Solved
from .vectorise import Curve, UserFunction, on_arrays

SCATTERED = 200  # points tried around the starting values
SAME_RSS = 1e-8  # two fits are as good if their sums of squares differ by less than this share
ROUNDING = 1e-20  # of the data's own sum of squares: the RSS that rounding leaves in a perfect fit
NUDGE = 1e-6  # the share by which a parameter is moved to see its effect
LARGEST_SCALE = 1e3  # times the parameter's own size, for one that has almost no effect


@dataclass(frozen=True, eq=False)
class OwnCurve(Model):
    """A user's function. All that is known of it comes from trying it.

    `function` is as the user wrote it, and `start` holds the starting values so far.
    """

    function: UserFunction = field(kw_only=True)
    start: Mapping[str, float] = field(default_factory=dict)
    when_flat = (
        "The fitted curve does not rise with age. Try starting values that come nearer to the "
        "data, and check the two columns."
    )

    def for_data(self, ages: Array, given: Mapping[str, float]) -> Model:
        start = self._complete_start(given)
        curve = on_arrays(self.function, ages, start)
        multiplier = _multiplier(curve, ages, start)
        parameters = [
            replace(each, typical=abs(start[each.name]) or 1.0, linear=each.name == multiplier)
            for each in self.parameters
        ]
        candidates = partial(_around, start)
        return replace(self, curve=curve, parameters=parameters, candidates=candidates, start=start)

    def _complete_start(self, given: Mapping[str, float]) -> dict[str, float]:
        """A starting value for every parameter, in their order."""
        start = {**self.start, **given}
        missing = [name for name in self.names if name not in start]
        if missing:
            example = ", ".join(f'"{name}": ...' for name in missing)
            raise DataError(
                f"Your own curve needs a rough starting value for {', '.join(missing)}: "
                f"start={{{example}}}."
            )
        return {name: start[name] for name in self.names}

    def refine(self, problem: Posed, solved: Solved, y: Array, w: Array) -> tuple[Posed, Solved]:
        """Learn each parameter's scale, and keep to the user's start if it leads to as good a fit.

        The same curve can often be written in two ways, and the user has chosen one.
        """
        problem = replace(problem, scale=_scales(problem, solved.params))
        both = problem.solve(np.array([list(self.start.values()), solved.params]), y, w)
        from_start = both.take(0)
        from_search = both.take(1)
        as_good = from_search.rss * (1 + SAME_RSS) + ROUNDING * (w @ y**2)
        if from_start.converged and from_start.rss <= as_good:
            return problem, from_start
        return problem, from_search


def _multiplier(curve: Curve, ages: Array, start: Mapping[str, float]) -> str | None:
    """The first parameter that only scales the curve. It is solved exactly, whatever its start."""
    few_ages = ages[:: len(ages) // 10 + 1]
    for name in start:
        if _multiplies(curve, few_ages, start, name):
            return name
    return None


def _multiplies(curve: Curve, t: Array, start: Mapping[str, float], name: str) -> bool:
    """Whether length is in proportion to this parameter, at three settings of the others."""
    multiples = np.array([[1], [0], [-2], [1e-4], [1e4]])
    for factor in (1, 0.3, 3):
        others = {other: value * factor for other, value in start.items() if other != name}
        lengths = curve(t, **others, **{name: multiples})
        at_one = lengths[0]
        if not at_one.any() or not np.allclose(lengths, multiples * at_one, rtol=1e-10, atol=0):
            return False
    return True


def _around(start: Mapping[str, float], t: Array, y: Array, w: Array) -> Candidates:
    """The starting values, and others from a little to about a hundred times larger or smaller.

    The data play no part, and the seed is fixed so that a fit can be repeated.
    """
    spread = np.r_[0, np.geomspace(0.1, 3, SCATTERED)]
    draws = np.random.default_rng(0).normal(size=(len(start), len(spread))) * spread
    table = {}
    for name, draw in zip(start, draws, strict=True):
        # No multiple of zero is anything new, so a start of zero is moved instead.
        table[name] = start[name] * np.exp(draw) if start[name] else draw
    return table


def _scales(problem: Problem, best: Array) -> Array:
    """The change in each parameter that would move the curve by its own size."""
    size = np.maximum(np.abs(best), problem.scale)
    nudges = NUDGE * size
    nudged = best + np.diag(nudges)  # a row for each parameter
    with np.errstate(all="ignore"):
        curve = problem.curve(list(best))
        moved = problem.curve(list(nudged.T[..., None]))
        scales = nudges * np.linalg.norm(curve) / np.linalg.norm(moved - curve, axis=-1)
    usable = np.isfinite(scales) & (scales > 0)
    return np.where(usable, np.minimum(scales, LARGEST_SCALE * size), size)


def own_model(function: UserFunction) -> OwnCurve:
    """The first argument is age, and the others are parameters. A default is a starting value."""
    names = []
    start = {}
    for argument in _arguments_after_age(function):
        if argument.default is argument.empty:
            names.append(argument.name)
        elif _is_number(argument.default):  # any other default, such as a switch, is left alone
            names.append(argument.name)
            start[argument.name] = float(argument.default)
    title = getattr(function, "__name__", "<lambda>")
    return OwnCurve(
        title="Your own" if title == "<lambda>" else title,
        curve=function,  # type: ignore[arg-type]  # for_data makes it return arrays
        parameters=[Parameter(name, unit="unknown") for name in names],
        candidates=partial(_around, start),
        rough=tuple(names),
        can_shrink=True,
        function=function,
        start=start,
    )


def _arguments_after_age(function: UserFunction) -> list[inspect.Parameter]:
    try:
        arguments = list(inspect.signature(function).parameters.values())
    except ValueError:  # a built-in function
        arguments = []
    starred = any(each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD) for each in arguments)
    if len(arguments) < 2 or starred:
        raise DataError(
            "Your own curve must take the age and then each parameter by its name, "
            "such as: def my_curve(t, top, rate)."
        )
    return arguments[1:]


def _is_number(value: object) -> bool:
    return isinstance(value, int | float | np.number) and not isinstance(value, bool)
