"""A result that remembers the call that made it, so that a report can write that call out."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, ParamSpec, TypeVar

Given = ParamSpec("Given")
Result = TypeVar("Result")


class Call(NamedTuple):
    """A function's name under `gl.`, and its arguments by name."""

    name: str
    arguments: dict[str, Any]


def remembered(function: Callable[Given, Result]) -> Callable[Given, Result]:
    """Gives the function's result a `call`."""

    @wraps(function)
    def remembering(*values: Given.args, **named: Given.kwargs) -> Result:
        result: Any = function(*values, **named)
        arguments = inspect.signature(function).bind(*values, **named).arguments
        in_ponds = "ponds." * function.__module__.endswith(".ponds")
        result.call = Call(in_ponds + function.__name__, dict(arguments))
        return result

    return remembering
