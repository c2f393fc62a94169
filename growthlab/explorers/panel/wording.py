"""Roles and settings in the panel's words. Those of the methods come from their table."""

from typing import Any

from ...ages.back_calculation import FORMULAS
from ...ages.models import MODELS
from ...methods import METHODS, Option, all_options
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
# The reader's settings that are typed, and their boxes.
BOXES = {
    "na": "Code for no value",
    "encoding": "Encoding",
    "header": "Row of headings",
    "year": "Year",
    "width": "Class width",
}
SAYINGS: dict[str, dict[Any, str]] = {
    "date_order": {"dmy": "day first", "mdy": "month first", "ydm": "year, day, month"},
    "plus_group": {"keep": "keep it as that age", "drop": "leave it out"},
    "hidden": {"keep": "use hidden rows", "skip": "leave out hidden rows"},
    "decimal": {",": "decimal comma", ".": "decimal point"},
    "model": {name: model.title for name, model in MODELS.items()},
    "pool": {"none": "keep the dates apart"},
    "kind": KIND_NAMES,
    "formula": FORMULAS,
}


def in_words(name: str, value: Any) -> str:
    """A setting as a button's label. One with no value is named by where to give it."""
    option = all_options().get(name)
    if value is None:
        return _place_of(name, option)
    if name == "method" and value in METHODS:
        return METHODS[value].label
    if name in SAYINGS and value in SAYINGS[name]:
        return SAYINGS[name][value]
    if option:
        return _option_in_words(option, value)
    if name == "na":
        codes = [
            each if isinstance(each, dict) else {"any column": each} for each in as_list(value)
        ]
        pairs = [pair for by_column in codes for pair in by_column.items()]
        return listed(f"{code} in {column} is missing" for column, code in pairs)
    if name == "where":
        return listed(f"only {column} {label}" for column, label in value.items())
    if name == "skip":
        return f"leave out row {listed(as_list(value))}"
    if name == "ignore":
        return f"do not use {listed(as_list(value))}"
    if name == "by":
        return f"compare by {value}"
    return f"{ROLE_NAMES.get(name) or BOXES.get(name, name).lower()}: {value}"


def _option_in_words(option: Option, value: Any) -> str:
    label = option.label[0].lower() + option.label[1:]
    if option.form == "switch":
        return label
    if option.form == "list":
        return f"{label} {listed(value)}"
    if option.form in ("values", "limits"):
        return listed(f"{label.format(name)} {as_typed(each)}" for name, each in value.items())
    return f"{label}: {option.choices.get(value, value) if option.choices else as_typed(value)}"


def as_typed(value: object) -> str:
    """A value as it stands in its box. Two numbers have a colon between them."""
    if isinstance(value, list | tuple):
        return ":".join(map(as_typed, value))
    return "" if value is None else str(value)


def _place_of(name: str, option: Option | None) -> str:
    if name in ROLE_NAMES and name != "year":
        return "the menu over its column"
    if name in BOXES:
        return f"the box “{BOXES[name]}” under More settings"
    if option is None:
        return f"the code ({name})"
    control = "menu" if option.form in ("choice", "list") else "box"
    place = f"the {control} “{option.label.format('...')}”"
    return f"{place} under More settings" if option.advanced else place
