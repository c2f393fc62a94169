"""Making a learner's function work on the stacks of parameters that the solver uses.

It may be written with NumPy, with a loop over the ages, or with `math` and `if` for one age.
"""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...checks import Array, DataError, Value

Curve = Callable[..., Array]
UserFunction = Callable[..., ArrayLike]
NO_VALUE = (ArithmeticError, ValueError)  # math.exp overflows, math.log of a negative, and so on
TRIAL_AGES = 40  # the function is tried at no more than this many of the ages
TRIAL_FACTORS = np.array([[1], [1.3], [0.6]])  # times the starting values, for a stack of curves


@dataclass(frozen=True)
class Caller:
    """The ways to call a learner's function. Its first `by_place` parameters take no names."""

    function: UserFunction
    names: tuple[str, ...]
    by_place: int

    def once(self, t: Value, *params: Value) -> Array:
        """One call, with the arguments as they are."""
        values = [_copied(value) for value in params]
        named = dict(zip(self.names[self.by_place :], values[self.by_place :], strict=True))
        result: object = self.function(_copied(t), *values[: self.by_place], **named)
        if result is None or result is ...:
            raise DataError("Your curve returns nothing. End it with `return` and the length.")
        return np.asarray(result, dtype=float)

    def all_at_once(self, t: Value, *params: Value) -> Array:
        """One call for the whole stack of curves. This is the fastest way."""
        shape = np.broadcast_shapes(np.shape(t), *[np.shape(value) for value in params])
        return self.once(t, *params) + np.zeros(shape)  # even if it ignores a parameter

    def curve_by_curve(self, t: Value, *params: Value) -> Array:
        """One call for each curve, with all the ages and one number for each parameter."""
        ages, *stack = np.broadcast_arrays(t, *params)
        ages_per_curve = ages.shape[-1] if ages.ndim else 1
        columns = [values.reshape(-1, ages_per_curve)[:, 0] for values in stack]
        lengths = []
        for row, row_ages in enumerate(ages.reshape(-1, ages_per_curve)):
            lengths.append(self._or_missing(row_ages, *[values[row] for values in columns]))
        return np.reshape(lengths, ages.shape)

    def age_by_age(self, t: Value, *params: Value) -> Array:
        """One call for each length. This is the slowest way."""
        return np.vectorize(self._or_missing, otypes=[float])(t, *params)

    def _or_missing(self, t: Value, *params: Value) -> Array:
        try:
            return np.broadcast_to(self.once(t, *params), np.shape(t))
        except NO_VALUE:
            return np.full(np.shape(t), np.nan)


@dataclass(frozen=True)
class ArrayCurve:
    """A learner's function that behaves as the library's own curves do."""

    evaluate: Curve  # one of the methods of a `Caller`
    names: tuple[str, ...]

    def __call__(self, t: Value, *params: Value, **named: Value) -> Array:
        others = [named[name] for name in self.names[len(params) :]]
        with np.errstate(all="ignore"):
            return self.evaluate(t, *params, *others)


def on_arrays(function: UserFunction, ages: Array, start: Mapping[str, float]) -> ArrayCurve:
    """The fastest way of calling `function` that gives the same lengths as the plainest way."""
    parameters = list(inspect.signature(function).parameters.values())[1:]
    by_place = sum(each.kind == each.POSITIONAL_ONLY for each in parameters)
    caller = Caller(function, tuple(start), by_place)
    t = ages[np.linspace(0, len(ages) - 1, min(len(ages), TRIAL_AGES)).astype(int)]
    with np.errstate(all="ignore"):
        if _takes_a_column(caller.once, t, start):
            plain = caller.curve_by_curve
        else:
            _check_each_age(caller.once, t, start)
            plain = caller.age_by_age
        _check_lengths(plain, t, start)
        if _agree(caller.all_at_once, plain, t, start):
            return ArrayCurve(caller.all_at_once, caller.names)
    return ArrayCurve(plain, caller.names)


def _copied(value: Value) -> Value:
    """A copy, so that a line such as `t -= t0` cannot change the data. A number stays a number."""
    return np.array(value, dtype=float)[()]


def _agree(fast: Curve, plain: Curve, t: Array, start: Mapping[str, float]) -> bool:
    """Whether two ways of calling give the same lengths for a small stack of curves."""
    stack = [TRIAL_FACTORS * (value or 0.1) for value in start.values()]  # so a start of 0 varies
    try:
        return np.allclose(fast(t, *stack), plain(t, *stack), rtol=1e-12, atol=0, equal_nan=True)
    except Exception:  # whatever went wrong, the plain way is known to work
        return False


def _takes_a_column(call: Curve, t: Array, start: Mapping[str, float]) -> bool:
    """Whether the function takes all the ages at once."""
    try:
        shape = call(t, *start.values()).shape
    except Exception:  # a learner's function may raise anything
        return False
    if shape not in (t.shape, ()):
        raise DataError("Your curve must return one length for each age, and nothing else.")
    return True


def _check_each_age(call: Curve, t: Array, start: Mapping[str, float]) -> None:
    """If the function fails even for one age at a time, say where and why."""
    for age in t:
        try:
            float(call(age, *start.values()))
        except DataError:
            raise
        except Exception as error:
            raise DataError(
                f"Your curve stopped at age {age:g} and the starting values, with "
                f"{type(error).__name__}: {error}."
            ) from error


def _check_lengths(curve: Curve, t: Array, start: Mapping[str, float]) -> None:
    """Refuse a curve that has no length at some age, or whose lengths depend on the other ages."""
    lengths = curve(t, *start.values())
    if not np.isfinite(lengths).all():
        raise DataError(
            f"At the starting values, your curve gives no length for age "
            f"{t[~np.isfinite(lengths)][0]:g}. Look for a division by zero, or the logarithm or "
            "power of a negative number, and change start=."
        )
    if len(t) <= 2:
        return
    without_youngest = slice(1, None)
    without_oldest = slice(None, -1)
    for part in (without_youngest, without_oldest):
        if not np.allclose(curve(t[part], *start.values()), lengths[part]):
            raise DataError(
                "Your curve's length at one age depends on the other ages, as with t.min() or "
                "t[0], so it could not predict new ages. Write that age as a number."
            )
