"""Settings inside messages, such as length="TL".

They are written as Python arguments. The command turns them into flags, and the panel into buttons.
"""

import ast
import json
import re
from collections.abc import Callable, Collection, Iterable
from typing import Any

_TEXT = r'"(?:[^"\\]|\\.)*"'
_VALUE = rf"""{_TEXT}|'[^']*'|[{{\[](?:{_TEXT}|[^"{{}}\[\]])*[}}\]]|True|False|-?\d+(?:\.\d+)?|"""
_SETTING = re.compile(rf"""(?<![\w'"])(\w+)=({_VALUE})""")


def setting(name: str, value: Any) -> str:
    """One setting, ready to be typed."""
    written = repr(value) if isinstance(value, bool) else json.dumps(value, ensure_ascii=False)
    return f"{name}={written}"


def either(name: str, values: Iterable[Any]) -> str:
    """A choice of settings."""
    return " or ".join(setting(name, value) for value in values)


def respell(message: str, names: Collection[str], spell: Callable[[str, Any], str]) -> str:
    """The message with these settings spelled another way. One with no value is given None."""

    def replace(match: re.Match[str]) -> str:
        try:
            value = ast.literal_eval(match[2]) if match[2] else None
        except (ValueError, SyntaxError):
            return match[0]
        return spell(match[1], value) if match[1] in names else match[0]

    return _SETTING.sub(replace, message)
