"""Making a learner's function work on the stacks of parameters that the solver uses.

It may be written with NumPy, with a loop over the ages, or with `math` and `if` for one age.
"""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ...checks import Array, DataError

Curve = Callable[..., Array]
NO_VALUE = (ArithmeticError, ValueError)  # math.exp overflows, math.log of a negative, and so on


def on_arrays(function: Callable[..., Any], ages: Array, start: Mapping[str, float]) -> Curve:
    """The fastest way of calling `function` that gives the same lengths as the plainest way."""
    signature, names = inspect.signature(function), list(start)
    by_place = sum(a.kind == a.POSITIONAL_ONLY for a in list(signature.parameters.values())[1:])

    def call(t: Any, *params: Any) -> Array:
        """Copies keep a line such as `t -= t0` from changing the data."""
        t, *values = (np.array(value, dtype=float)[()] for value in (t, *params))
        named = dict(zip(names[by_place:], values[by_place:], strict=True))
        result = function(t, *values[:by_place], **named)
        if result is None or result is ...:
            raise DataError("Your curve returns nothing. End it with `return` and the length.")
        return np.asarray(result, dtype=float)

    def or_missing(t: Any, *params: Any) -> Array:
        try:
            return np.broadcast_to(call(t, *params), np.shape(t))
        except NO_VALUE:
            return np.full(np.shape(t), np.nan)

    def all_at_once(t: Any, *params: Any) -> Array:
        return call(t, *params) + np.zeros(np.broadcast_shapes(*map(np.shape, (t, *params))))

    def curve_by_curve(t: Any, *params: Any) -> Array:
        t, *stack = np.broadcast_arrays(t, *params)
        rows = [part.reshape(-1, (t.shape or (1,))[-1]) for part in (t, *stack)]
        lengths = [or_missing(row, *(p[0] for p in rest)) for row, *rest in zip(*rows, strict=True)]
        return np.reshape(lengths, t.shape)

    age_by_age = np.vectorize(or_missing, otypes=[float])
    t = ages[np.linspace(0, len(ages) - 1, min(len(ages), 40)).astype(int)]
    with np.errstate(all="ignore"):
        plain = curve_by_curve if _takes_a_column(call, t, start) else age_by_age
        _check_lengths(plain, t, start)
        stack = [np.array([[1], [1.3], [0.6]]) * (value or 0.1) for value in start.values()]
        try:
            same = np.allclose(all_at_once(t, *stack), plain(t, *stack), 1e-12, 0, equal_nan=True)
        except Exception:  # whatever went wrong, the plain way is known to work
            same = False
    chosen = all_at_once if same else plain

    def curve(t: Any, *params: Any, **named: Any) -> Array:
        with np.errstate(all="ignore"):
            return chosen(t, *params, *(named[name] for name in names[len(params) :]))

    return curve


def _takes_a_column(call: Curve, t: Array, start: Mapping[str, float]) -> bool:
    """Whether it takes all ages at once. If it takes neither all nor one, say why."""
    try:
        shape = call(t, *start.values()).shape
    except Exception:  # a learner's function may raise anything
        pass
    else:
        if shape not in (t.shape, ()):
            raise DataError("Your curve must return one length for each age, and nothing else.")
        return True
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
    return False


def _check_lengths(curve: Curve, t: Array, start: Mapping[str, float]) -> None:
    lengths = curve(t, *start.values())
    if not np.isfinite(lengths).all():
        raise DataError(
            f"At the starting values, your curve gives no length for age "
            f"{t[~np.isfinite(lengths)][0]:g}. Look for a division by zero, or the logarithm or "
            "power of a negative number, and change start=."
        )
    for part in (slice(1, None), slice(None, -1)):
        if len(t) > 2 and not np.allclose(curve(t[part], *start.values()), lengths[part]):
            raise DataError(
                "Your curve's length at one age depends on the other ages, as with t.min() or "
                "t[0], so it could not predict new ages. Write that age as a number."
            )
