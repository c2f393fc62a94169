"""An exercise, and which answers to it count as right."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any
from unittest import mock

import numpy as np

from ..checks import Array

NUMBER = re.compile(r"-?\d*\.?\d+(?:e-?\d+)?")
RANGE_DASH = re.compile(r"(?<=\d)-")  # straight after a digit, a dash is no minus sign
NO_LINE = (
    "some of the x values in `np.polyfit` are not numbers. The logarithm of 0 or of a negative "
    "number gives that"
)
SAME_WORDS = {"true": "yes", "y": "yes", "false": "no", "n": "no"}


@dataclass(frozen=True)
class Exercise:
    """The `answer` is a number, numbers, a word, or a function that is tried on `cases`.

    mistakes: maps what to say to a wrong answer of the same kind.
    tolerance: relative. The answer rounded to two or more figures is always right.
    also: other answers that are right.
    meaning: what a right answer is told. Each {} takes one of its numbers, and is followed by a
        unit; for a function, these are its results for the first case.
    given: the values of the names that the solution uses. With them, slips in the solution can be
        tried out, to find the one that gives a wrong answer. Give a slow fit, and not `gl`.
    probe: in place of `cases`, takes a function and returns numbers that describe what it does.
    retired: the solution of an exercise that only saved notebooks still hold.
    """

    answer: Any
    hint: str
    mistakes: Mapping[str, Any]
    tolerance: float = 0.005
    cases: Sequence[tuple[Any, ...]] = field(default_factory=list)
    also: Sequence[Any] = ()
    meaning: str = ""
    given: Mapping[str, Any] = field(default_factory=dict)
    probe: Callable[[Any], Any] | None = None
    retired: str = ""

    @property
    def wants_function(self) -> bool:
        return bool(self.cases or self.probe)

    def results(self, function: Any) -> list[Any]:
        """What a function gives when it is tried. Anything that it prints is dropped."""
        with np.errstate(all="ignore"), redirect_stdout(io.StringIO()), _careful_polyfit():
            if self.probe:
                return [self.probe(function)]
            return [call(function, *deepcopy(case)) for case in self.cases]

    def outcome(self, answer: Any) -> Any:
        """An answer in a form that can be compared; None where it is still blank."""
        if self.wants_function:
            results = self.results(answer)
            if any(result is ... or result is None for result in results):
                return None
            return np.concatenate([numbers(result) for result in results])
        if isinstance(self.answer, str):
            return self._choice(answer)
        return self._typed(answer) if isinstance(answer, str) else numbers(answer)

    def _choice(self, answer: Any) -> str:
        """The one choice that the answer names, as in "(b)" or "the south port"."""
        text = re.sub(r"[_\s-]*(∞|inf(inity|ty)?\b)", "inf", str(answer).casefold())
        words = re.findall(r"[^\W_]+", text)
        choices = [each.casefold() for each in (self.answer, *self.mistakes.values())]
        whole = "".join(words)
        named = {word for word in words if word in choices}
        if len(named) > 1 and "a" in named and words[0] != "a":  # "b: it is a slip"
            named.remove("a")
        return named.pop() if len(named) == 1 else SAME_WORDS.get(whole, whole)

    def _typed(self, text: str) -> Array:
        """The numbers in text such as "54 cm", "2,7", "12.1%" or "3-5"."""
        right = numbers(self.answer)
        text = text.replace("−", "-").replace(",", "." if right.size == 1 else " ")
        text = RANGE_DASH.sub(" ", text)
        found = np.array([float(each) for each in NUMBER.findall(text)])
        if not found.size:
            raise TypeError(text)
        return found / 100 if "%" in text and self.accepts(found / 100, right) else found

    def matches(self, given: Any, wanted: Any, tolerance: float | None = None) -> bool:
        if isinstance(wanted, str):
            return bool(given == wanted)
        allowed = self.tolerance if tolerance is None else tolerance
        same = wanted is not None and given.shape == wanted.shape
        return same and np.allclose(given, wanted, allowed, 1e-9, equal_nan=True)

    def accepts(self, given: Any, right: Any) -> bool:
        return self.matches(given, right) or is_rounded(given, right, 2)


@contextmanager
def _careful_polyfit() -> Iterator[None]:
    """With a NaN, NumPy's own prints lines from LAPACK that mean nothing to a learner."""
    polyfit = np.polyfit

    def careful(x: Any, y: Any, *more: Any, **options: Any) -> Any:
        if not np.isfinite(np.asarray(x, float)).all():
            raise ValueError(NO_LINE)
        return polyfit(x, y, *more, **options)

    with mock.patch.object(np, "polyfit", careful):
        yield


def numbers(value: Any) -> Array:
    """A number, or those in a list, column or dictionary, as one flat array."""
    if isinstance(value, Mapping | set):
        value = list(value.values()) if isinstance(value, Mapping) else sorted(value)
    if isinstance(value, list | tuple) and value:
        return np.concatenate([numbers(each) for each in value])
    if value is None or value is ...:
        raise TypeError(value)
    return np.ravel(np.asarray(value, dtype=float))


def is_rounded(given: Any, exact: Any, fewest: int) -> bool:
    """Whether each given number is the exact one, rounded to at least `fewest` figures."""
    if isinstance(exact, str) or exact is None or given.shape != exact.shape:
        return False
    return all(
        any(np.isclose(a, float(f"{b:.{figures}g}"), 1e-9, 0) for figures in range(fewest, 13))
        for a, b in zip(given, exact, strict=True)
    )


def call(function: Any, first: Any, *rest: Any) -> Any:
    """Call a learner's function, which may expect a list where it is given one number."""
    try:
        return function(first, *rest)
    except (TypeError, IndexError):
        if np.ndim(first) == 0 and not callable(first):
            with suppress(Exception):
                return function(np.array([first]), *rest)
        raise


def for_each(function: Any) -> Callable[..., Array]:
    """Make a learner's function of single numbers work on whole columns.

    A function with an ``if`` in it fails on an array. This calls it once for each row.

    Parameters
    ----------
    function : function
        It takes one or more numbers, and returns one.

    Returns
    -------
    function
        It takes arrays in place of those numbers, and returns an array.

    Examples
    --------
    >>> import growthlab as gl
    >>> def growing_time(age):
    ...     return age - 0.25 if age > 0.25 else 0
    >>> gl.course.for_each(growing_time)([0.1, 1, 2]).tolist()
    [0.0, 0.75, 1.75]
    """
    return np.vectorize(lambda *given: numbers(call(function, *given))[0], otypes=[float])
