"""The library reference, from its signatures and docstrings."""

import inspect
from collections.abc import Iterator
from functools import cached_property
from html import escape
from importlib import import_module
from types import ModuleType
from typing import Any

from .text import code, markdown

MODULES = ("", ".curves", ".lfq", ".ponds", ".simulate", ".datasets", ".explorers", ".course")
INNER = ("draw", "update", "refresh", "title", "remarks", "table_html", "nudged", "too_brief", "of")


def _members(module: ModuleType) -> dict[str, Any]:
    own = [n for n, v in vars(module).items() if getattr(v, "__module__", "") == module.__name__]
    found = {name: getattr(module, name) for name in getattr(module, "__all__", own)}
    return {name: value for name, value in found.items() if callable(value) and name[0] != "_"}


def _call(name: str, value: Any) -> str:
    if isinstance(value, property | cached_property):
        return name
    try:
        parameters = inspect.signature(value).parameters.values()
    except ValueError:  # an exception class
        return name
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    return f"{name}{inspect.Signature(bare)}"


def _about(value: Any) -> str:
    # A line that starts "name:" describes one argument, and keeps a line of its own.
    lines = (inspect.getdoc(value) or "").split("\n")
    return markdown("\n".join(f"\n{x}" if x.split(" ")[0].endswith(":") else x for x in lines))


def _methods(kind: type) -> Iterator[str]:
    for name, value in inspect.getmembers(kind):
        ours = any(name in vars(base) and "growthlab" in base.__module__ for base in kind.__mro__)
        usable = callable(value) or isinstance(value, property | cached_property)
        if ours and usable and name[0] != "_" and name not in INNER:
            yield f"<dt><code>.{escape(_call(name, value))}</code></dt><dd>{_about(value)}</dd>"


def _results(values: list[Any]) -> Iterator[type]:
    """The library's classes that these functions, or those classes' methods, return."""
    seen, waiting = set(values), list(values)
    while waiting:
        value = waiting.pop(0)
        for function in [f for _, f in inspect.getmembers(value, inspect.isfunction)] or [value]:
            kind = getattr(function, "__annotations__", {}).get("return")
            if inspect.isclass(kind) and "growthlab" in kind.__module__ and kind not in seen:
                seen.add(kind)
                waiting.append(kind)
                yield kind


def reference() -> str:
    """Every public function and class, then the results that they return."""
    parts, listed, contents = [], [], []
    for suffix in MODULES:
        module, prefix = import_module(f"growthlab{suffix}"), f"gl{suffix}"
        contents.append(f'<a href="#{prefix}">{prefix}</a>')
        parts += [f'<h2 id="{prefix}">{prefix}</h2>', _about(module)]
        for name, value in _members(module).items():
            listed.append(value)
            parts += [f'<h3 id="{prefix}.{name}">{prefix}.{name}</h3>']
            parts += [code(_call(f"{prefix}.{name}", value)), _about(value)]
            if inspect.isclass(value):
                parts += ["<dl>", *_methods(value), "</dl>"]
    parts.append('<h2 id="results">Results</h2>')
    for kind in _results(listed):
        parts += [f"<h3>{kind.__name__}</h3>", _about(kind), "<dl>", *_methods(kind), "</dl>"]
    links = f'<nav>{"".join(contents)}<a href="#results">Results</a></nav>'
    return "\n".join(["<h1>Library reference</h1>", links, *parts])
