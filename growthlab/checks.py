"""Checks on what users pass in, and the one error they raise."""

import difflib
import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .messages import Message, Settings, offered

Array = NDArray[Any]
Value = float | Array


class DataError(ValueError):
    """The input cannot be used. The message names the cause.

    Parameters
    ----------
    *args : str
        The message.
    kind : str
        A name for the cause, for programs.
    remedies : list of dict
        Each is a choice of settings that deals with it, as for a warning.
    questions : list of str
        Its parts, if it asks several things at once. Each has its own kind and remedies.

    Examples
    --------
    >>> import growthlab as gl
    >>> try:
    ...     gl.fit([1, 2, 3, 4], [12, 21, -27, 31])
    ... except gl.DataError as error:
    ...     print(error)
    length cannot be negative: found -27 at position 3 (1 such value in all).
    """

    def __init__(
        self,
        *args: object,
        kind: str = "bad_input",
        remedies: Iterable[Settings] = (),
        questions: Iterable[Message] = (),
    ) -> None:
        super().__init__(*args)
        self.kind = kind
        self.remedies = [dict(remedy) for remedy in remedies]
        self.questions = list(questions) or [self.message]

    @property
    def message(self) -> Message:
        """What it says, with its kind and its remedies."""
        return Message(self.kind, str(self), self.remedies)


class Question(DataError):
    """A choice that only the user can make. The reader drops any answer that leads nowhere.

    Each of the `offers` is a sentence with ``{}`` in it, and the answers that go there. `otherwise`
    says what else the user can do.
    """

    def __init__(
        self,
        cause: str,
        kind: str = "bad_input",
        offers: Mapping[str, Sequence[Settings]] | None = None,
        otherwise: str = "",
    ) -> None:
        self.cause = cause
        self.offers = {words: answers for words, answers in (offers or {}).items() if answers}
        self.otherwise = otherwise
        sentences = [words.format(offered(answers)) for words, answers in self.offers.items()]
        remedies = [answer for answers in self.offers.values() for answer in answers]
        text = " ".join([cause, *sentences, otherwise]).strip()
        super().__init__(text, kind=kind, remedies=remedies)

    def keeping(self, working: Sequence[Settings]) -> Message:
        """What it says, with only these answers."""
        offers = {
            words: [answer for answer in answers if answer in working]
            for words, answers in self.offers.items()
        }
        return Question(self.cause, self.kind, offers, self.otherwise).message


def known(name: Any, choices: Iterable[Any], what: str, kind: str = "bad_input") -> None:
    """Refuse a name that is not one of the choices, and suggest the nearest."""
    choices = list(choices)
    if name in choices:
        return
    spelled = {str(choice).lower(): choice for choice in choices}
    near = difflib.get_close_matches(str(name).lower(), spelled, n=1)
    hint = f" Did you mean {spelled[near[0]]!r}?" if near else ""
    text = f"Unknown {what} {name!r}.{hint} Choose from: {', '.join(map(str, choices))}."
    raise DataError(text, kind=kind)


def number(value: Any, name: str, *, above: float = -np.inf, below: float = np.inf) -> float:
    """One finite number, strictly between the limits."""
    try:
        result = float(value)
    except (TypeError, ValueError):
        raise DataError(f"{name} must be a number, not {value!r}.") from None
    if not np.isfinite(result):
        raise DataError(f"{name} must be a finite number, not {result}.")
    if result <= above:
        raise DataError(f"{name} must be above {above:g}, not {result:g}.")
    if result >= below:
        raise DataError(f"{name} must be below {below:g}, not {result:g}.")
    return result


def not_negative(**values: Any) -> None:
    """Refuse any of these that is not a number of zero or more."""
    for name, value in values.items():
        result = number(value, name)
        if result < 0:
            raise DataError(f"{name} cannot be negative, and is {result:g}.")


def whole(value: Any, name: str, least: int = 1) -> int:
    """One whole number, no smaller than `least`."""
    result = number(value, name)
    if result != int(result) or result < least:
        raise DataError(f"{name} must be a whole number, {least} or more, not {value!r}.")
    return int(result)


def positive(values: Any, name: str) -> Array:
    """A number or an array of any shape, all finite and above zero."""
    try:
        result = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise DataError(f"{name} must be a number or numbers, not {values!r}.") from None
    bad = ~(np.isfinite(result) & (result > 0))
    if bad.any():
        raise DataError(f"{name} must be finite and above 0, not {result[bad].flat[0]:g}.")
    return result


def column(values: Any, name: str, *, signed: bool = False) -> Array:
    """One column of numbers. Missing values become NaN; other faults are refused."""
    if np.ma.isMaskedArray(values):
        values = np.ma.filled(values.astype(float), np.nan)
    try:
        raw = np.asarray(values)
    except ValueError:
        raw = np.empty((0, 0))
    if raw.ndim != 1:
        raise DataError(f"{name} must be one column of numbers, such as [1, 2, 3].")
    if raw.dtype.kind in "mMc":
        raise DataError(f"{name} must hold plain numbers, not values of type {raw.dtype}.")
    if raw.dtype.kind not in "fiub":
        parsed = pd.to_numeric(pd.Series(raw, dtype=object), errors="coerce")
        text = parsed.isna().to_numpy() & ~pd.isna(raw)
        if text.any():
            at = int(text.argmax())
            raise DataError(f"{name} holds {str(raw[at])!r} at position {at + 1}: not a number.")
        raw = parsed.to_numpy(dtype=float, na_value=np.nan)
    result = raw.astype(float)
    _refuse(np.isinf(result), result, f"{name} cannot be infinite")
    if not signed:
        _refuse(result < 0, result, f"{name} cannot be negative")
    return result


def _refuse(bad: Array, values: Array, reason: str) -> None:
    if bad.any():
        at = int(bad.argmax())
        raise DataError(
            f"{reason}: found {values[at]:g} at position {at + 1} "
            f"({counted(int(bad.sum()), 'such value')} in all)."
        )


def numbers(values: Any, name: str, *, signed: bool = False) -> Array:
    """A number or an array of any shape, checked as a column is."""
    return column(np.ravel(values), name, signed=signed).reshape(np.shape(values))


def complete_rows(**columns: Array) -> tuple[Array, list[Message]]:
    """Which rows have every value, and a sentence that counts the others."""
    if len({len(values) for values in columns.values()}) > 1:
        sizes = ", ".join(f"{name} has {len(values)}" for name, values in columns.items())
        raise DataError(f"The columns must have the same number of values: {sizes}.")
    missing = {name: pd.isna(values) for name, values in columns.items()}
    keep = ~np.logical_or.reduce(list(missing.values()))
    if keep.all():
        return keep, []
    names = " or ".join(name for name, gaps in missing.items() if gaps.any())
    rows = counted(int((~keep).sum()), "row")
    return keep, [Message("missing_values", f"Left out {rows} with missing {names}.")]


@cache
def defaults(function: Callable[..., Any]) -> dict[str, Any]:
    """A function's optional arguments, with their defaults."""
    parameters = inspect.signature(function).parameters.values()
    return {each.name: each.default for each in parameters if each.default is not each.empty}


def counted(n: int, noun: str) -> str:
    """'1 row', '2 rows'."""
    return f"{n:,} {noun}" + ("" if n == 1 else "s")
