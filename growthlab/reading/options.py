"""The reader's options, each described once: for the help of `gl.read`, and for the flags."""

import inspect
import textwrap
from collections.abc import Callable
from typing import TypeVar

OPTIONS: dict[str, str] = {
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
    "interval": "increments: the column of time between them, or one duration for all rows",
    "first_date": "increments: the column of first dates or times",
    "second_date": "increments: the column of second dates or times",
    "upper": "frequencies: the column of the classes' upper limits",
    "unit": "the unit of ages or intervals: days, weeks, months, quarters or years",
    "length_unit": "the unit of length, if the file does not say: mm, cm, m or in",
    "plus_group": 'keep or drop an age such as "5+"',
    "width": "frequencies: the width of a length class, in the unit of length",
    "classes": "frequencies: mid, lower or upper, for what a class's length marks",
    "pool": "frequencies: month or none; by default daily records are pooled by month",
    "date_order": "the order of day, month and year in dates: dmy, mdy or ydm",
    "sheet": "the sheet of a workbook, or all",
    "hidden": "keep or skip the rows that a workbook hides",
    "header": "the number of the row of headings",
    "encoding": "the text's encoding, such as cp1251",
    "decimal": 'the decimal mark, "." or ","',
    "na": "a code for no value, such as 999; age=99 is a code for the column age alone",
    "bad_cells": "drop cells that are no measurement, or keep the numbers in such as 12.5*",
    "where": 'the rows to use: {"sex": "F"} in Python, and sex=F on the command line',
    "skip": "the number of a row to leave out",
    "ignore": "a column to leave unused, with no warning",
}
ROLES = (
    *("age", "length", "by", "count", "fish", "date", "year", "month", "day", "upper"),
    *("first", "second", "increment", "interval", "first_date", "second_date"),
    *("weight", "radius", "rings"),
)
OF_THE_FILE = (
    *("sheet", "encoding", "decimal", "na", "bad_cells", "header", "length_unit"),
    *("where", "skip", "hidden", "ignore"),
)
REPEATED = ("na", "where", "skip", "ignore")  # these take several values

Reader = TypeVar("Reader", bound=Callable[..., object])


def with_option_help(function: Reader) -> Reader:
    """Describe each of a function's options in its help, in place of the line "{options}"."""
    entries = []
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind == parameter.KEYWORD_ONLY:
            entries.append(f"{name} : {parameter.annotation.removesuffix(' | None')}, optional")
            sentence = f"{OPTIONS[name][0].upper()}{OPTIONS[name][1:]}."
            entries.append(textwrap.indent(sentence, "    "))
    text = inspect.cleandoc(function.__doc__ or "")
    function.__doc__ = text.replace("{options}", "\n".join(entries))
    return function
