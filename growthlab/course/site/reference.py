"""The library reference. This lists what is public, and Sphinx's autodoc writes the rest."""

import inspect
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from operator import attrgetter
from types import ModuleType

import growthlab

from ...output.display import Shown

PARTS = ("curves", "lfq", "ponds", "simulate", "datasets", "explorers", "course")
# Members that the library calls for itself. Users have no need of them.
HOOKS = """
    title opening remarks shown_table shown_remarks shown_warnings table_html table_text
    record carry take_units made_by parts pictures findings headline leading_warnings
    sizes cells_by_group refit
    nudged around of too_brief ungrouped arguments pass_on unit_for ages_for
    closing html draw update refresh pose
""".split()  # noqa: SIM905
# What a class inherits from these is told once, under them.
BASES = "Result, Dataset, Shown, Explorer, OSError, BaseException, tuple"
MEMBERS = f"""
   :members:
   :inherited-members: {BASES}
   :exclude-members: {", ".join(HOOKS)}"""
AUTODOC = {
    "autodoc_typehints": "none",  # the help gives each type in words
    "autodoc_preserve_defaults": True,  # a default is shown by its name, and not spelled out
    "autodoc_member_order": "bysource",
    "napoleon_google_docstring": False,
    # This style allows several attributes on one line, as in "age, length : array".
    "napoleon_custom_sections": [("Attributes", "params_style")],
    "default_role": "code",
}
INTRODUCTION = """\
Library reference
=================

Start with ``import growthlab as gl``. In a notebook, ``gl.fit?`` shows the same help as this page.
Every estimate is a :class:`gl.Result`, and `Results`_ lists what each method adds to that.
"""
RESULTS = """\
The functions above return these, so you never build one yourself. An estimate also has all
that a :class:`gl.Result` has.
"""


def modules() -> dict[str, ModuleType]:
    """The public modules, by the names that users type."""
    return {"gl": growthlab} | {f"gl.{part}": getattr(growthlab, part) for part in PARTS}


@contextmanager
def short_names() -> Iterator[None]:
    """Let autodoc import the modules by those names, so that it prints ``gl.lfq.fit``."""
    names = modules()
    sys.modules.update(names)
    try:
        yield
    finally:
        for name in names:
            del sys.modules[name]


def public(module: ModuleType) -> dict[str, object]:
    """The functions and classes in its ``__all__``, or else those that it defines."""
    if hasattr(module, "__all__"):
        found = {name: getattr(module, name) for name in module.__all__}
    else:
        found = {
            name: value
            for name, value in vars(module).items()
            if inspect.getmodule(value) is module and not name.startswith("_")
        }
    return {name: value for name, value in found.items() if callable(value)}


def reference() -> str:
    """The page, as reStructuredText: each public name, and then the other kinds of result."""
    parts = [INTRODUCTION]
    listed: list[object] = []
    for prefix, module in modules().items():
        parts += [_heading(prefix), f".. automodule:: {prefix}"]
        for name, value in public(module).items():
            parts.append(_directive(f"{prefix}.{name}", value))
            listed.append(value)
    parts += [_heading("Results"), RESULTS]
    for kind in sorted(_kinds_of(Shown), key=attrgetter("__name__")):
        if kind not in listed:
            parts.append(f".. autoclass:: {kind.__module__}.{kind.__name__}(){MEMBERS}")
    return "\n\n".join(parts) + "\n"


def _heading(text: str) -> str:
    return f"{text}\n{'-' * len(text)}"


def _directive(name: str, value: object) -> str:
    if not inspect.isclass(value):
        return f".. autofunction:: {name}"
    if "Parameters\n" in (value.__doc__ or ""):
        return f".. autoclass:: {name}{MEMBERS}"
    return f".. autoclass:: {name}(){MEMBERS}"  # only the library needs its arguments


def _kinds_of(base: type) -> set[type]:
    """The classes that derive from this one, but for those that only lay out a report."""
    found: set[type] = set()
    subclasses: list[type] = base.__subclasses__()
    for kind in subclasses:
        found |= _kinds_of(kind)
        package, *folders = kind.__module__.split(".")
        if package == "growthlab" and "reports" not in folders and kind.__name__[0] != "_":
            found.add(kind)
    return found
