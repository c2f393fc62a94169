"""Roles and settings in the panel's words."""

from typing import Any

from ...ages.back_calculation import FORMULAS
from ...ages.models import MODELS
from ...methods import METHODS
from ...output.account import UNUSED, listed
from ...reading.table import as_list

ROLE_NAMES = {
    "ignore": UNUSED,
    "age": "age",
    "length": "length",
    "weight": "weight",
    "radius": "radius at capture",
    "rings": "rings",
    "by": "group",
    "count": "number of fish",
    "fish": "id of the fish",
    "date": "date",
    "year": "year",
    "month": "month",
    "day": "day",
    "upper": "upper limit",
    "first": "first length",
    "second": "second length",
    "increment": "increment",
    "interval": "interval",
    "first_date": "first date",
    "second_date": "second date",
}
KIND_NAMES = {
    "ages": "ages",
    "increments": "tags or ponds",
    "frequencies": "length frequencies",
    "weights": "lengths with weights",
}
# The settings that are typed, and their boxes.
BOXES = {
    "na": "Code for no value",
    "encoding": "Encoding",
    "header": "Row of headings",
    "year": "Year",
    "width": "Class width",
    "max_age": "Oldest age",
    "likely_Linf": "Likely Linf",
    "fixed": "Hold Linf at",
    "fixed K": "Hold K at",
    "key_width": "Class width of key",
    "Lc": "Caught from length",
    "M": "Natural mortality",
}
OPEN_BOXES = ("key_width", "Lc", "M")  # the others are under More settings
SAYINGS: dict[str, dict[Any, str]] = {
    "date_order": {"dmy": "day first", "mdy": "month first", "ydm": "year, day, month"},
    "plus_group": {"keep": "keep it as that age", "drop": "leave it out"},
    "hidden": {"keep": "use hidden rows", "skip": "leave out hidden rows"},
    "decimal": {",": "decimal comma", ".": "decimal point"},
    "error": {"additive": "even spread", "multiplicative": "spread grows with length"},
    "model": {name: model.title for name, model in MODELS.items()},
    "monotone": {True: "forbid shrinking"},
    "pool": {"none": "keep the dates apart"},
    "kind": KIND_NAMES,
    "method": {name: method.label for name, method in METHODS.items()},
    "formula": FORMULAS,
}


def _place_of(name: str) -> str:
    if name in ROLE_NAMES and name != "year":
        return "the menu over its column"
    if name in OPEN_BOXES:
        return f"the box “{BOXES[name]}”"
    return f"the box “{BOXES[name]}” under More settings" if name in BOXES else f"the code ({name})"


def in_words(name: str, value: Any) -> str:
    """A setting as a button's label. One with no value is named by where to give it."""
    if value is None:
        return _place_of(name)
    if name in ("terms", "covariates"):
        return f"allow for {listed(value)}"
    if name in SAYINGS and value in SAYINGS[name]:
        return SAYINGS[name][value]
    if name in ("na", "where", "fixed"):
        each = [v if isinstance(v, dict) else {"any column": v} for v in as_list(value)]
        form = {"na": "{1} in {0} is missing", "where": "only {0} {1}", "fixed": "{0} held at {1}"}
        return listed(form[name].format(*pair) for codes in each for pair in codes.items())
    if name in ("skip", "ignore"):
        return ("leave out row " if name == "skip" else "do not use ") + listed(as_list(value))
    if name == "by":
        return f"compare by {value}"
    return f"{ROLE_NAMES.get(name) or BOXES.get(name, name).lower()}: {value}"


def in_labels(message: str) -> str:
    """A message about a typed value, with its box's label in place of the option's name."""
    for name in ("max_age", "likely_Linf", "Linf in fixed", "Lc"):
        message = message.replace(f"{name} must", f"“{BOXES[name.split()[-1]]}” must")
    return message
