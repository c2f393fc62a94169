"""Every entry point records its call, so that a report can print code that repeats it."""

import inspect
from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass, field
from functools import wraps
from typing import ParamSpec, Protocol, TypeVar

import numpy as np
import pandas as pd

LONG_LIST = 100  # a longer list is a column of plain values, with nothing inside it to copy


@dataclass(frozen=True, eq=False)
class Call:
    """How something was made.

    Attributes
    ----------
    name : str
        A function under ``gl.``, or a method or an attribute of `owner`.
    arguments : dict or None
        Copies of the arguments, by name. Data and results stand here as their own calls.
        An attribute has None.
    owner : Call or None
        How the object was made whose method or attribute this is.
    defaults : dict
        The function's optional arguments, with their defaults.
    inner : Call or None
        The call that this one passed the work on to, as ``data.fit()`` does to ``gl.fit``.
    noun : str
        What to name its value in code.
    """

    name: str
    arguments: Mapping[str, object] | None
    owner: "Call | None" = None
    defaults: Mapping[str, object] = field(default_factory=dict)
    inner: "Call | None" = None
    noun: str = "fit"

    @property
    def options(self) -> dict[str, object]:
        """The optional arguments that were given other values than their defaults."""
        arguments = self.arguments or {}
        return {name: value for name, value in arguments.items() if name in self.defaults}

    @property
    def outermost_options(self) -> dict[str, object]:
        """The options that the user gave. Those of a part are the options of the whole."""
        if self.arguments is None and self.owner:
            return self.owner.outermost_options
        return self.options

    @property
    def innermost(self) -> "Call":
        """The call that did the work."""
        return self.inner.innermost if self.inner else self

    def __repr__(self) -> str:
        return f"Call({self.name})"


class Recordable(Protocol):
    """Data or a result: it can say how it was made."""

    def made_by(self) -> Call | None: ...

    def record(self, call: Call, method: str = "") -> None: ...


Given = ParamSpec("Given")
Made = TypeVar("Made", bound=Recordable)


def recorded(
    method: str = "", under: str = ""
) -> Callable[[Callable[Given, Made]], Callable[Given, Made]]:
    """Mark a function or a method as an entry point.

    `method` is its name in the table of methods, and `under` the module in which users find it,
    such as "lfq".
    """

    def decorate(function: Callable[Given, Made]) -> Callable[Given, Made]:
        signature = inspect.signature(function)
        name = f"{under}.{function.__name__}" if under else function.__name__

        @wraps(function)
        def recording(*values: Given.args, **named: Given.kwargs) -> Made:
            made = function(*values, **named)
            made.record(_call(name, signature.bind(*values, **named), made.made_by()), method)
            return made

        return recording

    return decorate


def _call(name: str, bound: inspect.BoundArguments, inner: Call | None) -> Call:
    arguments: dict[str, object] = {}
    defaults: dict[str, object] = {}
    for key, parameter in bound.signature.parameters.items():
        if parameter.kind == parameter.VAR_KEYWORD:
            options = bound.arguments.get(key, {})
            arguments |= options
            defaults |= dict.fromkeys(options)
            continue
        if parameter.default is not parameter.empty:
            defaults[key] = parameter.default
        if key in bound.arguments and not is_default(bound.arguments[key], parameter.default):
            arguments[key] = bound.arguments[key]
    copies = {key: copied(value, arguments) for key, value in arguments.items()}
    owner = copies.pop("self", None)
    return Call(name, copies, owner if isinstance(owner, Call) else None, defaults, inner)


def is_default(value: object, default: object) -> bool:
    """The types are compared first, because an array cannot be compared as a whole."""
    return type(value) is type(default) and value == default


def data_call(constructor: str, required: Mapping[str, object], **optional: object) -> Call:
    """The call that builds some data again. Optional arguments of None or False are left out."""
    arguments = dict(required)
    for name, value in optional.items():
        if value is not None and value is not False:
            arguments[name] = value
    return Call(
        constructor, {name: copied(value) for name, value in arguments.items()}, noun="data"
    )


def copied(value: object, options: Mapping[str, object] | None = None) -> object:
    """A value as it is now, whatever the user does to it later.

    Data and results become their own calls. Data keep only what a call with these `options` uses.
    """
    if isinstance(value, np.ndarray | pd.DataFrame):
        return value.copy()
    if isinstance(value, pd.Series | pd.Index | pd.api.extensions.ExtensionArray):
        is_numpy = isinstance(value.dtype, np.dtype)  # pandas' own integers must stay whole
        return value.to_numpy(None if is_numpy else object, copy=True)
    if isinstance(value, Mapping):
        return {key: copied(item) for key, item in value.items()}
    if isinstance(value, list | tuple | Set):
        items = list(value) if len(value) > LONG_LIST else [copied(item) for item in value]
        return tuple(items) if isinstance(value, tuple) else items
    if hasattr(value, "made_for"):
        return value.made_for(options or {})
    return value
