"""The library reference, from its signatures and docstrings."""

import inspect
from collections.abc import Iterator
from functools import cached_property
from importlib import import_module
from types import ModuleType
from typing import Any

MODULES = ("", ".curves", ".lfq", ".ponds", ".simulate", ".datasets", ".explorers", ".course")
INNER = {
    "draw",
    "update",
    "refresh",
    "pose",
    "title",
    "remarks",
    "table_html",
    "of",
    "nudged",
    "too_brief",
}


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
    return "\n".join(f"\n{x}" if x.split(" ")[0].endswith(":") else x for x in lines)


def _entry(name: str, value: Any) -> str:
    """A function, or a class with its methods, as a directive of Sphinx's Python domain."""
    if not inspect.isclass(value):
        return f"````{{py:function}} {_call(name, value)}\n\n{_about(value)}\n````"
    heading = _call(name, value) if name.startswith("gl.") else name
    return "\n\n".join([f"````{{py:class}} {heading}", _about(value), *_methods(value), "````"])


def _methods(kind: type) -> Iterator[str]:
    for name, value in inspect.getmembers(kind):
        ours = any(name in vars(base) and "growthlab" in base.__module__ for base in kind.__mro__)
        usable = callable(value) or isinstance(value, property | cached_property)
        if ours and usable and name[0] != "_" and name not in INNER:
            role = "method" if callable(value) else "property"
            options = ":no-index:\n:no-contents-entry:"
            yield f"```{{py:{role}}} {_call(name, value)}\n{options}\n\n{_about(value)}\n```"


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
    """Every public function and class, then the results that they return, as MyST Markdown."""
    parts = ["# Library reference"]
    listed: list[Any] = []
    for suffix in MODULES:
        module, prefix = import_module(f"growthlab{suffix}"), f"gl{suffix}"
        parts += [f"## {prefix}", _about(module)]
        parts += [_entry(f"{prefix}.{name}", value) for name, value in _members(module).items()]
        listed += _members(module).values()
    results = {kind.__name__: kind for kind in _results(listed)}
    return "\n\n".join([*parts, "## Results", *(_entry(*each) for each in results.items())])
