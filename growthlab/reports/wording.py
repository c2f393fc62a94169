"""Roles and settings in words, for reports and the panel. The methods' come from their table."""

import re
from collections.abc import Callable
from typing import Any

from ..ages.back_calculation import FORMULAS
from ..ages.models import MODELS
from ..messages import respell
from ..methods import METHODS, Option, all_options
from ..output.account import UNUSED, Account, listed
from ..reading.options import OPTIONS
from ..reading.table import as_list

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
    "cohort": "one cohort on several dates",
}
# The reader's settings that are typed, and their boxes.
BOXES = {
    "na": "Code for no value",
    "encoding": "Encoding",
    "header": "Row of headings",
    "skip": "Leave out row",
    "year": "Year",
    "width": "Class width",
    "interval": "Duration",
}
MENUS = {
    "kind": "Kind of data",
    "method": "Method",
    "where": "Rows",
    "unit": "Time in",
    "length_unit": "Lengths in",
    "bad_cells": "Bad cells",
}
SAYINGS: dict[str, dict[Any, str]] = {
    "date_order": {"dmy": "day first", "mdy": "month first", "ydm": "year, day, month"},
    "plus_group": {"keep": "keep it as that age", "drop": "leave it out"},
    "hidden": {"keep": "use hidden rows", "skip": "leave out hidden rows"},
    "decimal": {",": "decimal comma", ".": "decimal point"},
    "model": {name: model.title for name, model in MODELS.items()},
    "bad_cells": {"drop": "leave out all such cells", "keep": "keep the numbers in such cells"},
    "classes": {
        "mid": "lengths mark the middle of a class",
        "lower": "lengths mark the start of a class",
        "upper": "lengths mark the end of a class",
    },
    "pool": {"month": "pool the dates by month", "none": "keep the dates apart"},
    "interval": {"unknown": "the duration is not known"},
    "kind": KIND_NAMES,
    "formula": FORMULAS,
}
# The reader's other settings.
LABELS = {"unit": "unit of time", "length_unit": "unit of length", "classes": "what a class marks"}
# The functions that messages name, in words.
FUNCTIONS = {
    "gl.fit": "an ordinary fit",
    "gl.fit_individuals": "the method “a curve for each fish”",
    "gl.back_calculate": "for a back-calculation",
    "gl.lfq.mixture": "the method “cohorts in one sample”",
    "gl.lfq.powell_wetherall": "the Powell-Wetherall plot",
    "data.kimura()": "the test between groups",
    "bootstrap()": "the bootstrap",
    "profile()": "the profile",
}
FUNCTION = r"(?:gl(?:\.[a-zA-Z_]+)+|(?:data\.)?[a-z_]+\(\))"


def plain_words(text: str, spell: Callable[[str, object], str] | None = None) -> str:
    """A message with words for its settings and functions. `spell` can word the settings."""
    text = respell(text, {"kind", "method", *OPTIONS, *all_options()}, spell or _quoted)
    text = re.sub(rf" \({FUNCTION}\)", "", text)  # a method's function, after its name
    return re.sub(rf"(\. )?\b({FUNCTION})", _function_in_words, text)


def _function_in_words(match: re.Match[str]) -> str:
    full_stop, name = match.groups()
    if name not in FUNCTIONS:
        return match[0]
    words = FUNCTIONS[name]
    return f". {words[0].upper()}{words[1:]}" if full_stop else words


def _quoted(name: str, value: object) -> str:
    if value is not None:
        return f"“{in_words(name, value)}”"
    option = all_options().get(name)
    return f"the setting “{option.label.format('...') if option else _label(name)}”"


def _label(name: str) -> str:
    return (ROLE_NAMES | BOXES | LABELS).get(name, name.replace("_", " ")).lower()


def why_this_kind(account: Account) -> str:
    """The rule that decided the kind of table, as a sentence."""
    if not account.because:
        return ""
    kind = KIND_NAMES.get(account.kind, account.kind)
    return f"It was read as {kind}, because {account.because}."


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
    return f"{_label(name)}: {as_typed(value)}"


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
    if name == "interval":
        return "the box “Duration” or the menu over its column"
    if name in ROLE_NAMES and name != "year":
        return "the menu over its column"
    if name in BOXES:
        return f"the box “{BOXES[name]}” under More settings"
    if name in MENUS:
        return f"the menu “{MENUS[name]}”"
    if option is None:
        return _quoted(name, None)
    control = "menu" if option.form in ("choice", "list") else "box"
    place = f"the {control} “{option.label.format('...')}”"
    return f"{place} under More settings" if option.advanced else place
