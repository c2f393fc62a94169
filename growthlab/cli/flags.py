"""The library's options as flags of `growthlab fit`."""

import re
import shlex
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from ..analysis import runnable
from ..checks import DataError
from ..messages import respell
from ..methods import METHODS, Option, all_options
from ..reading.kinds import KINDS
from ..reading.options import OPTIONS, REPEATED

NUMERIC = {"width": float, "header": int, "skip": int}  # the reader's other options are text
# What argparse needs to know of each form of option.
FORMS: dict[str, dict[str, Any]] = {
    "number": {"type": float, "metavar": "NUMBER"},
    "whole": {"type": int, "metavar": "N"},
    "pair": {"type": float, "nargs": 2, "metavar": "NUMBER"},
    "guess": {"metavar": "NUMBER|LOW:HIGH"},
    "choice": {},
    "switch": {"action": "store_const", "const": True},
    "list": {"action": "append"},
    "values": {"action": "append", "metavar": "NAME=VALUE"},
    "limits": {"action": "append", "metavar": "NAME=LOW:HIGH"},
}


def flag(name: str) -> str:
    return f"--{name.replace('_', '-').lower()}"


def add_flags(command: ArgumentParser) -> None:
    """A flag for each option in the table of methods, and for each of the reader's."""
    fitting = command.add_argument_group("the method, and in brackets the methods of each option")
    fitting.add_argument(
        "--method",
        choices=runnable(),
        metavar="NAME",
        help="%(choices)s; default: the usual one for the data",
    )
    for option in all_options().values():
        details: dict[str, Any] = FORMS[option.form] | {"dest": option.name, "help": _help(option)}
        if option.choices:
            details["choices"] = [_typed(choice) for choice in option.choices]
        fitting.add_argument(flag(option.name), **details)
    reading = command.add_argument_group("reading the file")
    reading.add_argument(
        "--kind", choices=list(KINDS), help="default: judged from the headings and values"
    )
    for name, about in OPTIONS.items():
        if name in REPEATED:
            details = {"action": "append", "help": f"{about}; may be repeated"}
        else:
            details = {"help": about}
        reading.add_argument(flag(name), type=NUMERIC.get(name, str), **details)


def with_limits_joined(arguments: list[str]) -> list[str]:
    """`--m 0.3 0.6` as `--m 0.3:0.6`. If argparse took any count, it would take the file too."""
    guesses = [flag(name) for name, option in all_options().items() if option.form == "guess"]
    joined: list[str] = []
    for word in arguments:
        follows_a_guess = len(joined) > 1 and joined[-2] in guesses
        if follows_a_guess and isinstance(_number(word), float):
            joined[-1] += f":{word}"
        else:
            joined.append(word)
    return joined


def _help(option: Option) -> str:
    takers = [name for name, method in METHODS.items() if option.name in method.arguments]
    repeated = "; may be repeated" if FORMS[option.form].get("action") == "append" else ""
    return f"{option.help}{repeated} ({', '.join(takers)})".replace("%", "%%")


def _typed(value: object) -> str:
    """A value as it is typed after its flag."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value)


def reading(arguments: Namespace) -> dict[str, Any]:
    """The options for the reader that were given as flags."""
    given = _given(arguments, OPTIONS)
    if "where" in given:
        where: dict[str, list[str]] = {}
        for pair in given["where"]:
            column, equals, value = pair.partition("=")
            if not equals:
                raise DataError("Write --where COLUMN=VALUE, such as --where sex=F.")
            where.setdefault(column, []).append(value)
        given["where"] = where
    return given


def settings(arguments: Namespace) -> dict[str, Any]:
    """The method and its options, as far as they were given as flags."""
    options = all_options()
    given = {
        name: _value(options[name], typed) for name, typed in _given(arguments, options).items()
    }
    return _given(arguments, ["method"]) | given


def _given(arguments: Namespace, names: Iterable[str]) -> dict[str, Any]:
    values = {name: getattr(arguments, name) for name in names}
    return {name: value for name, value in values.items() if value is not None}


def _value(option: Option, typed: Any) -> object:
    """What the library takes for what was typed."""
    choices = {_typed(choice): choice for choice in option.choices}
    if option.form == "choice":
        return choices.get(typed, typed)
    if option.form == "guess":
        return [_number(end) for end in typed.split(":")] if ":" in typed else _number(typed)
    if option.form == "list":
        return [choices.get(each, each) for each in typed]
    if option.form in ("values", "limits"):
        pairs = [each.partition("=") for each in typed]
        if option.form == "values":
            return {name: _number(value) for name, _, value in pairs}
        return {name: _limits(option, name, value) for name, _, value in pairs}
    return typed


def _limits(option: Option, name: str, typed: str) -> list[object]:
    ends = typed.split(":")
    if len(ends) != 2:
        raise DataError(
            f"Write {flag(option.name)} {name}=LOW:HIGH. Either number may be left out."
        )
    return [_number(end) if end else None for end in ends]


def _number(typed: str) -> float | str:
    """Text that is no number is left for the library to refuse by name."""
    with suppress(ValueError):
        return float(typed)
    return typed


def as_flags(message: str) -> str:
    """A library message with its `name="value"` arguments spelled as flags."""
    return respell(message, [*OPTIONS, *all_options(), "method", "kind", "column"], _as_flag)


def _as_flag(name: str, value: object) -> str:
    option = all_options().get(name)
    if value is None or (value is True and (option is None or option.form == "switch")):
        return flag(name)
    if isinstance(value, dict):
        value = [f"{key}={each}" for key, each in value.items()]
    values = value if isinstance(value, list) else [value]
    return " ".join(f"{flag(name)} {_quoted(_typed(each))}" for each in values)


def _quoted(text: str) -> str:
    if re.fullmatch(r"\w[\w.=+-]*", text):
        return text
    if re.search(r'["$`\\!]', text):
        return shlex.quote(text)
    return f'"{text}"'  # double quotes also work on Windows
