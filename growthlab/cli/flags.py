"""The library's options as flags of `growthlab fit`."""

import re
import shlex
from argparse import Namespace
from typing import Any

from .. import methods
from ..checks import DataError
from ..increments.grotag import TERMS
from ..lfq.cohorts.mixture import SPREADS
from ..lfq.usual import METHODS
from ..messages import respell

READING = {
    "age": "the column of ages",
    "length": "the column of lengths",
    "weight": "the column of weights, to fit them in place of lengths",
    "radius": "back-calculation: the column of the radius at capture",
    "rings": "back-calculation: the first, or only, column of rings",
    "formula": "back-calculation: fraser_lee or body_proportional",
    "by": "a column of groups, such as sex, to fit apart and compare",
    "count": "the column that counts the fish of each row",
    "fish": "the column of ids, where a fish has several rows",
    "date": "the column of dates",
    "year": "the column of years, or the year of dates that have none",
    "month": "the column of months",
    "day": "the column of days of the month",
    "first": "increments: the column of first lengths",
    "second": "increments: the column of second lengths",
    "increment": "increments: the column of growth, in place of second lengths",
    "interval": "increments: the column of time between them",
    "first_date": "increments: the column of first dates or times",
    "second_date": "increments: the column of second dates or times",
    "upper": "frequencies: the column of the classes' upper limits",
    "unit": "of ages or intervals: days, weeks, months or years",
    "length_unit": "mm, cm, m or in, if the file does not say",
    "plus_group": 'keep or drop an age such as "5+"',
    "width": "frequencies: the width of a length class",
    "classes": "frequencies: mid, lower or upper, for what a class's length marks",
    "pool": "frequencies: month or none; by default daily records are pooled by month",
    "date_order": "dmy, mdy or ydm",
    "sheet": "the sheet of a workbook, or all",
    "hidden": "keep or skip the rows that a workbook hides",
    "header": "the number of the row of headings",
    "encoding": "the text's encoding, such as cp1251",
    "decimal": 'the decimal mark, "." or ","',
    "na": "a code for no value, or COLUMN=CODE",
    "where": "COLUMN=VALUE, to use only those rows",
    "skip": "the number of a row to leave out",
    "ignore": "a column to leave unused, with no warning",
}
REPEATED = ("na", "where", "skip", "ignore")
CURVES: dict[str, dict[str, Any]] = {
    "fixed": {"action": "append", "metavar": "NAME=VALUE", "help": "hold a parameter"},
    "bounds": {"action": "append", "metavar": "NAME=LOW:HIGH", "help": "limit a parameter"},
}
AGES: dict[str, dict[str, Any]] = {
    "error": {"choices": ["additive", "multiplicative"]},
    "monotone": {"action": "store_const", "const": True, "help": "forbid a curve that shrinks"},
}
LENGTHS: dict[str, dict[str, Any]] = {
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
OTHER: dict[str, dict[str, Any]] = {
    "method": {
        "choices": ["least_squares", "fabens", *METHODS, *methods.METHODS],
        "metavar": "NAME",
        "help": "%(choices)s; default: the usual one for the data",
    },
    "key_width": {"type": float, "metavar": "WIDTH", "help": "key: of its length classes"},
    "lengths": {"type": float, "nargs": 2, "metavar": "LENGTH", "help": "grotag: for its rates"},
    "terms": {"action": "append", "choices": list(TERMS), "help": "grotag: may be repeated"},
    "covariates": {
        "action": "append",
        "metavar": "COLUMN",
        "help": "gulland_holt: may be repeated",
    },
    "cluster": {"action": "append", "metavar": "COLUMN", "help": "gulland_holt: such as the pond"},
    "Lc": {"type": float, "metavar": "LENGTH", "help": "advice: the length at first capture"},
    "M": {"type": float, "metavar": "RATE", "help": "advice: natural mortality a year"},
}


def flag(name: str) -> str:
    return f"--{name.replace('_', '-').lower()}"


def as_flags(message: str) -> str:
    """A library message with its `name="value"` arguments spelled as flags."""
    return respell(
        message, [*READING, *CURVES, *AGES, *LENGTHS, *OTHER, "kind", "model", "column"], _typed
    )


def _typed(name: str, value: Any) -> str:
    if value is None or value is True:
        return flag(name)
    if isinstance(value, dict):
        value = [f"{key}={each}" for key, each in value.items()]
    typed = []
    for text in map(str, value if isinstance(value, list) else ["no" if value is False else value]):
        if not re.fullmatch(r"\w[\w.=+-]*", text):  # double quotes also work on Windows
            text = shlex.quote(text) if re.search(r'["$`\\!]', text) else f'"{text}"'
        typed.append(f"{flag(name)} {text}")
    return " ".join(typed)


def reading(options: Namespace) -> dict[str, Any]:
    """The options for the reader that were given as flags."""
    given = {name: value for name in READING if (value := getattr(options, name)) is not None}
    where: dict[str, list[str]] = {}
    for pair in given.pop("where", ()):
        column, equals, value = pair.partition("=")
        if not equals:
            raise DataError("Write --where COLUMN=VALUE, such as --where sex=F.")
        where.setdefault(column, []).append(value)
    return given | ({"where": where} if where else {})


def settings(options: Namespace) -> dict[str, Any]:
    """The options for the method that were given as flags."""
    given = {name: getattr(options, name) for name in CURVES | AGES | LENGTHS | OTHER}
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
