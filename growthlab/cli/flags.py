"""The library's options as flags of `growthlab fit`."""

import re
from argparse import Namespace
from typing import Any

from ..checks import DataError
from ..lfq.cohorts.mixture import SPREADS
from ..lfq.usual import METHODS

READING = {
    "age": "the column of ages",
    "length": "the column of lengths",
    "by": "a column of groups, such as sex, to fit apart and compare",
    "plus_group": 'keep or drop an age such as "5+"',
    "first": "increments: the column of first lengths",
    "second": "increments: the column of second lengths",
    "interval": "increments: the column of time between them",
    "unit": "increments: days, weeks, months or years",
    "date": "frequencies: the column of dates",
    "count": "frequencies: the column of counts",
    "width": "frequencies: the width of a length class",
    "classes": "frequencies: mid or lower, for what a class's length marks",
    "pool": "frequencies: month or none; by default daily records are pooled by month",
    "date_order": "dmy or mdy",
    "sheet": "the sheet of a workbook",
    "encoding": "the text's encoding, such as cp1251",
    "decimal": 'the decimal mark, "." or ","',
    "na": "a spelling of no value; may be repeated",
}
CURVES: dict[str, dict[str, Any]] = {
    "fixed": {"action": "append", "metavar": "NAME=VALUE", "help": "hold a parameter"},
    "bounds": {"action": "append", "metavar": "NAME=LOW:HIGH", "help": "limit a parameter"},
}
AGES: dict[str, dict[str, Any]] = {
    "error": {"choices": ["additive", "multiplicative"]},
    "monotone": {"action": "store_const", "const": True, "help": "forbid a curve that shrinks"},
}
LENGTHS: dict[str, dict[str, Any]] = {
    "method": {"choices": METHODS, "help": "default: likelihood, or mixture for one date"},
    "seasonal": {"choices": ["yes", "no"], "help": "default: the data decide"},
    "pulses": {
        "type": int,
        "choices": [1, 2],
        "help": "of births a year; default: the data decide",
    },
    "max_age": {"type": float, "metavar": "YEARS", "help": "the oldest age that the fish reach"},
    "likely_Linf": {"type": float, "metavar": "LENGTH", "help": "a value from elsewhere"},
    "window": {"type": int, "help": "ELEFAN: the classes in its moving average"},
    "effort": {"type": float, "help": "ELEFAN: how hard to search; default: 1"},
    "seed": {"type": int, "help": "ELEFAN: for another run of its random search"},
    "cohorts": {"type": int, "help": "mixture: how many"},
    "spread": {"choices": SPREADS, "help": "mixture: how the cohorts' s.d. are related"},
}


def flag(name: str) -> str:
    return f"--{name.replace('_', '-').lower()}"


def as_flags(message: str) -> str:
    """A library message with its `name="value"` arguments spelled as flags."""
    names = "|".join([*READING, *CURVES, *AGES, *LENGTHS, "kind", "model", "column"])

    def spelled(match: re.Match[str]) -> str:
        value = match[2] if match[2] in ('","', '"."') else match[2].strip("\"'")
        return f"{flag(match[1])} {value.removeprefix('True').replace('False', 'no')}".strip()

    return re.sub(rf"""(?<![\w'"])({names})=("[^"]*"|'[^']*'|True|False|\d+|)""", spelled, message)


def settings(options: Namespace) -> dict[str, Any]:
    """The options for the method that were given as flags."""
    given = {name: getattr(options, name) for name in CURVES | AGES | LENGTHS}
    given = {name: value for name, value in given.items() if value is not None}
    for name in given.keys() & CURVES:
        given[name] = {
            key: value for key, _, value in (pair.partition("=") for pair in given[name])
        }
    for name, pair in given.get("bounds", {}).items():
        if len(ends := pair.split(":")) != 2:
            raise DataError(f"Write --bounds {name}=LOW:HIGH. Either number may be left out.")
        given["bounds"][name] = [end or None for end in ends]
    if "seasonal" in given:
        given["seasonal"] = given["seasonal"] == "yes"
    return given
