"""Recorded calls, written out as a program."""

import inspect
from collections.abc import Mapping
from importlib import import_module
from numbers import Real
from textwrap import dedent

import numpy as np
import pandas as pd

from ..ages.models import MODELS
from ..fitting.model import Model
from ..output.calls import Call
from ..output.plain import plain

LONGEST_INLINE = 60  # characters; a longer value gets a name of its own
MISSING = object()
RESERVED = {"result", "groups", "gl", "pd", "np", "math", "inf", "nan"}


class Program:
    """Lines of Python that make results again, with their data written in."""

    def __init__(self) -> None:
        self._imports = ["import growthlab as gl", "from math import inf, nan"]
        self._lines: list[str] = []
        self._names: dict[str, str] = {}  # by the expression that each was given
        self._defined: set[str] = set()  # a user's functions, and the names that they use
        self._expressions: dict[Call, str] = {}

    def __str__(self) -> str:
        return "\n".join([*dict.fromkeys(self._imports), "", *self._lines])

    def assign(self, name: str, call: Call) -> None:
        """Add the lines that make a result under this very name, and print it."""
        expression = self._expression(call)
        self._names[expression] = name
        self._lines += ["", f"{name} = {expression}", f"print({name})"]

    def show(self, call: Call) -> None:
        """Add the lines that print a further result."""
        expression = self._expression(call)
        self._lines.append(f"print({expression})")

    def _expression(self, call: Call) -> str:
        if call not in self._expressions:
            owner = self._value(call.owner.noun, call.owner) if call.owner else "gl"
            expression = f"{owner}.{call.name}"
            if call.arguments is not None:
                given = [f"{key}={self._value(key, each)}" for key, each in call.arguments.items()]
                expression += f"({', '.join(given)})"
            self._expressions[call] = expression
        return self._expressions[call]

    def _value(self, name: str, value: object) -> str:
        """A short way to write the value: itself, or a name that it has been given."""
        written = self._written(name, value)
        if written in self._names:
            return self._names[written]
        is_attribute = isinstance(value, Call) and value.arguments is None
        if is_attribute or (len(written) <= LONGEST_INLINE and not isinstance(value, Call)):
            return written
        self._names[written] = self._unused(name)
        self._lines.append(f"{self._names[written]} = {written}")
        return self._names[written]

    def _written(self, name: str, value: object) -> str:
        if isinstance(value, Call):
            return self._expression(value)
        if isinstance(value, pd.DataFrame):
            self._imports.append("import pandas as pd")
            return f"pd.DataFrame({plain(value.to_dict('list'))!r})"
        if callable(value) or isinstance(value, Model):
            return self._curve(value)
        if isinstance(value, Mapping) and not all(map(_is_plain, value.values())):
            items = [f"{plain(key)!r}: {self._value(name, each)}" for key, each in value.items()]
            return f"{{{', '.join(items)}}}"
        if isinstance(value, list | tuple) and not all(map(_is_plain, value)):
            return f"[{', '.join(self._value(name, each) for each in value)}]"
        return repr(plain(value))

    def _curve(self, model: object) -> str:
        """One of our models by its name, or a user's own function by its source."""
        name = curve_name(model)
        if name in MODELS:
            return repr(name)
        self._define(name, model)
        return name

    def _define(self, name: str, value: object) -> None:
        """Add the lines that give a name its value: an import, a function or a plain value."""
        if name in self._defined:
            return
        self._defined.add(name)
        source = _source(value)
        package = _package_of(value)
        if inspect.ismodule(value):
            self._imports.append(f"import {value.__name__} as {name}")
        elif package:
            self._imports.append(
                f"from {package} import {getattr(value, '__name__', '')} as {name}"
            )
        elif source and inspect.isfunction(value):
            outside = inspect.getclosurevars(value)
            for used, its_value in {**outside.globals, **outside.nonlocals}.items():
                self._define(used, its_value)
            self._lines += ["", source]
            if name != value.__name__:
                self._lines.append(f"{name} = {value.__name__}")
        elif isinstance(value, np.ndarray):
            self._define("np", np)
            self._lines.append(f"{name} = np.array({plain(value)!r})")
        elif isinstance(value, Real | str | list | tuple | dict):
            self._lines.append(f"{name} = {plain(value)!r}")
        else:
            self._lines.append(f"{name} = ...  # put your own code here")

    def _unused(self, name: str) -> str:
        taken = RESERVED | self._defined | set(self._names.values())
        numbered = (f"{name}_{number}" for number in range(2, len(taken) + 3))
        return next(each for each in (name, *numbered) if each not in taken)


def _is_plain(value: object) -> bool:
    return not (callable(value) or isinstance(value, Call | Model))


def curve_name(model: object) -> str:
    """The name of one of our models, or of a user's own function."""
    for name, ours in MODELS.items():
        if model is ours or model is ours.curve:
            return name
    source = _source(model)
    return source.removeprefix("def ").split("(")[0] if source else "my_curve"


def _package_of(value: object) -> str:
    """Where a well-known function can be imported from, or "" for any other value."""
    name = getattr(value, "__name__", "")
    for package in ("numpy", "math", "scipy.special", "growthlab.curves"):
        if getattr(import_module(package), name, MISSING) is value:
            return package
    return ""


def _source(function: object) -> str:
    """The definition of a plain function, or "" if it cannot be had."""
    if not inspect.isfunction(function):
        return ""
    try:
        source = dedent(inspect.getsource(function))
    except OSError:
        return ""
    return source if source.startswith("def ") else ""
