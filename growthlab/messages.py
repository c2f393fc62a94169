"""Sentences for the user that a program can act on without reading them."""

import ast
import json
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Self

Settings = Mapping[str, object]  # options of `gl.read` or `gl.analyse`, by name


class Message(str):
    """A warning or a note. It is a string, and also has a kind and its remedies.

    Attributes
    ----------
    kind : str
        A name for what it is about, such as ``"pooled_groups"``. It stays when the wording changes.
    remedies : list of dict
        Each is a choice of settings for ``gl.read`` or ``gl.analyse`` that deals with it, such as
        ``{"by": "sex"}``. The list is empty if no setting helps, or if only you know the value.
    """

    kind: str
    remedies: list[dict[str, object]]
    bare: str  # without the name of the group or model that it is about

    def __new__(cls, kind: str, text: str, remedies: Iterable[Settings] = ()) -> Self:
        message = super().__new__(cls, text)
        message.kind = kind
        message.remedies = [dict(remedy) for remedy in remedies]
        message.bare = str(text)
        return message

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        """For pickle, which then restores the attributes."""
        return self.kind, str(self)

    def about(self, subject: str) -> "Message":
        """The same message, said of one group or one model."""
        message = Message(self.kind, f"{subject}: {self}", self.remedies)
        message.bare = self.bare
        return message


def as_message(text: str) -> Message:
    """A sentence that a user has added to a list of warnings is of the kind "other"."""
    return text if isinstance(text, Message) else Message("other", text)


def setting(name: str, value: object) -> str:
    """One setting as Python, ready to be typed: ``length="TL"``."""
    if isinstance(value, bool):
        return f"{name}={value}"
    return f"{name}={json.dumps(value, ensure_ascii=False)}"


def offered(remedies: Iterable[Settings]) -> str:
    """Remedies as a message offers them: ``by="sex" or ignore="sex"``."""
    choices = []
    for remedy in remedies:
        choices.append(" and ".join(setting(name, value) for name, value in remedy.items()))
    return " or ".join(choices)


_TEXT = r'"(?:[^"\\]|\\.)*"'
_VALUE = rf"""{_TEXT}|'[^']*'|[{{\[](?:{_TEXT}|[^"{{}}\[\]])*[}}\]]|True|False|-?\d+(?:\.\d+)?|"""
_SETTING = re.compile(rf"""(?<![\w'"])(\w+)=({_VALUE})""")


def respell(text: str, names: Collection[str], spell: Callable[[str, object], str]) -> str:
    """The text with its Python settings spelled as flags, or as the panel's labels.

    This is only typesetting: what a message offers is in its `remedies`.
    A setting with no value, such as ``bounds=``, is spelled with the value None.
    """

    def replace(match: re.Match[str]) -> str:
        whole, name, written = match[0], match[1], match[2]
        if name not in names:
            return whole
        try:
            value = ast.literal_eval(written) if written else None
        except (ValueError, SyntaxError):
            return whole
        return spell(name, value)

    return _SETTING.sub(replace, text)
