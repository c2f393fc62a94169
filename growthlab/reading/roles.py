"""Which column is the length, the age or the count: by its heading, and by its values."""

import numpy as np
import pandas as pd

from ..checks import Array, DataError, Question
from ..messages import Message, Settings, offered
from ..output.account import listed
from ..values.units import IN_MM
from . import names, rules
from .column import Column, agreement, power
from .grid import EMPTY, NUMBER
from .table import SPOKEN, Table

MOST_MEANS = 400  # rows; a longer table is not one of mean lengths
MOSTLY_FILLED = 0.7  # a length in fewer of the rows than this may be a side measurement
MOST_OFFERED = 8  # columns, in one question


def choose(table: Table, role: str, given: str | None, found: list[Column]) -> Column:
    """The column `given` by name, or else the only one `found`. If there are several, ask."""
    if given is not None:
        return table.take(table.named(given), role)
    spoken = SPOKEN.get(role, role.replace("_", " "))
    if not found:
        headings = listed((repr(column.heading) for column in table.columns), 30)
        text = f"Found no {spoken} column among {headings}. Name it with {role}=."
        raise DataError(text, kind="no_column")
    remedies: list[Settings] = [{role: column.heading} for column in found[:MOST_OFFERED]]
    if len(found) > 1:
        cause = f"More than one column could be the {spoken}: {listed(map(table.top, found), 8)}."
        otherwise = f"Any column can be named with {role}=."
        if len({str(column.parts[-1:]).casefold() for column in found}) == 1:
            otherwise = "To use tables that stand side by side, put one under the other."
        none: Settings = {"ignore": [column.heading for column in found]}
        offers = {"Choose one with {}.": remedies, "If it is none of these, set {}.": [none]}
        raise Question(cause, "several_columns", offers, otherwise)
    if not is_signed(found[0], role):
        text = (
            f"Took {found[0].heading!r} as the {spoken} from its values alone. If that is right, "
            f"{offered(remedies)} confirms it."
        )
        said = table.notes if _leaves_no_doubt(found[0], role) else table.warnings
        said.append(Message("guessed_column", text, remedies))
    return table.take(found[0], role, quietly=not is_signed(found[0], role))


def _leaves_no_doubt(column: Column, role: str) -> bool:
    """Whether its values are as good as a heading, given that no other column could have the role.

    A size is known by rising with the age, or by its pair. An age needs small whole numbers too.
    """
    if role == "age":
        return column.is_whole and column.lies_in(0, rules.OLDEST_UNNAMED) and column.levels > 5
    return role in ("length", "first", "second")


def is_signed(column: Column, role: str) -> bool:
    """Whether the heading gives some sign of this role, if only by its unit."""
    if role in ("first", "second") and column.hints("weight"):
        return names.says_when(column.text, role)
    if role in ("length", "first", "second"):
        return bool(
            column.roles & {role, "length"} or column.hints("length") or millimetres(column)
        )
    if role in ("age", "interval"):
        timed = names.unit_of(column.text, names.TIME_UNITS)
        return bool(role in column.roles or timed or column.hints("age"))
    if role == "weight":
        return column.hints("weight")
    return role != "count" or role in column.roles or (column.hints("count") and column.is_whole)


def by_heading(table: Table, role: str) -> list[Column]:
    """The columns with a usual heading. Of several, those that hold numbers."""
    found = table.matching(role)
    filled = [column for column in found if column.kind != EMPTY]
    return [column for column in found if column.kind == NUMBER] or filled or found


def millimetres(column: Column) -> float:
    """The unit of length in its heading, in mm, or 0."""
    return IN_MM.get(names.unit_of(column.text, names.LENGTH_UNITS) or "", 0)


def size_ratio(one: Column, other: Column) -> float:
    """How many times larger the first is, allowing for their units if both have one."""
    units = millimetres(one) / millimetres(other) if millimetres(one) * millimetres(other) else 1
    return units * one.typical / other.typical if other.typical > 0 else np.nan


def is_calendar(column: Column) -> bool:
    """Whether it is a date in figures, or a part of one."""
    named = column.roles & {"date", "year", "month", "day"}
    return bool(named) or column.lies_in(1900, 2100) or column.hints("quarter")


def measurements(table: Table) -> list[Column]:
    """The free columns that could be a length of the fish or of a part of it."""
    return [
        column
        for column in table.numeric[:200]
        if column.levels >= min(4, len(table.rows))
        and column.typical > 0
        and (column.cells.plain.any() or is_signed(column, "length"))
        and (
            is_signed(column, "length")
            or not (column.roles or column.is_serial or is_calendar(column) or column.hints("fish"))
        )
        and (millimetres(column) or not column.hints("weight") or column.hints("length"))
        and not names.is_about(column.text)
    ]


def lengths(table: Table, age: Column | None = None) -> list[Column]:
    """The columns that could be the fish's length."""
    if found := by_heading(table, "length"):
        found = [c for c in found if not c.has_word("min", "max", "minimum", "maximum")] or found
        found = [c for c in found if c.cells.plain.any() and not is_calendar(c)] or found
        found.sort(key=lambda column: column.filled.mean() < 0.5)
        plain = [column for column in found if names.is_plain_length(column.text)]
        found = [c for c in found if c in plain or not (plain and size_ratio(c, plain[0]) < 0.5)]
        return [*_fuller_lengths(table, found), *found]
    found = [c for c in measurements(table) if not names.unit_of(c.text, names.TIME_UNITS)]
    if age and age.kind == NUMBER:
        found = [column for column in found if agreement(age.some, column.some) > rules.LOOSELY]
    found = [column for column in found if is_signed(column, "length")] or found
    found = [c for c in found[:20] if not any(is_weight(c, other) for other in found[:20])]
    if all(is_signed(column, "length") for column in found):  # the rest are organs, or mesh
        found = [c for c in found if not any(size_ratio(c, other) < 0.3 for other in found)]
    return found


def _fuller_lengths(table: Table, headed: list[Column]) -> list[Column]:
    """Larger lengths that far more rows have. Beside one, TL may be the length of a tail."""
    length = headed[0]
    most = max(column.filled.mean() for column in headed)
    if most > MOSTLY_FILLED:
        return []
    return [
        column
        for column in measurements(table)
        if column.filled.mean() * MOSTLY_FILLED > most
        and size_ratio(column, length) > 1.4
        and power(length.some, column.some) < rules.WEIGHT_POWERS[0]
        and agreement(length.some, column.some) > rules.AS_WEIGHT
    ]


def is_weight(column: Column, length: Column) -> bool:
    """Whether it rises with the other as weight does with length."""
    least, most = rules.WEIGHT_POWERS
    is_steep = least < power(length.some, column.some) < most
    return is_steep and agreement(length.some, column.some) > rules.AS_WEIGHT


def ages(table: Table) -> list[Column]:
    """The columns that could be the age: length rises with it."""
    if found := by_heading(table, "age"):
        return found
    sizes = by_heading(table, "length") or measurements(table)
    found = [
        column
        for column in table.numeric[:200]
        if not (column.roles - {"interval", "year", "month", "day"} or is_signed(column, "length"))
        and not (column.hints("weight") or column.lies_in(1900, 2100) or column.levels < 3)
        and any(
            agreement(column.some, size.some)
            > (rules.LOOSELY if column.hints("age") else rules.CLOSELY)
            for size in sizes[:10]
            if size is not column
        )
    ]
    hinted = [column for column in found if column.hints("age")]
    hinted = [column for column in hinted if "age" in column.text.lower()] or hinted
    timed = [c for c in found if is_signed(c, "age") and not is_calendar(c)]
    small = [c for c in found if c.lies_in(0, rules.OLDEST_UNNAMED)]
    small = [c for c in small if not (is_calendar(c) or c.hints("fish"))]
    small = [c for c in small if not any(size_ratio(c, size) > 1 for size in sizes if size.roles)]
    fewest = [c for c in small if c.levels == min(each.levels for each in small)]
    return hinted or timed or [c for c in small if c.is_whole and c.levels < 30] or fewest


def counts(table: Table, keys: list[Array]) -> list[Column]:
    """The columns that could count the fish of each row. Rows of counts differ in their `keys`."""
    found = [
        column
        for column in table.numeric[:200]
        if column.lies_in(0, np.inf)
        and not (column.is_serial or is_calendar(column) or column.roles - {"count"})
        and not (column.hints("weight") or millimetres(column) or names.is_about(column.text))
        and not (column.levels == len(table.rows) > 40 and column.is_whole)
    ]
    if named := [column for column in found if "count" in column.roles]:
        return named
    if not found or not is_tabulated(table, keys, found):
        return []
    found = [c for c in found if c.levels > 2 and not c.hints("group") and not is_signed(c, "age")]
    hinted = [column for column in found if column.hints("count")]
    whole = [c for c in found if c.is_whole and abs(agreement(c.values, keys[0])) < 0.9]
    return [column for column in hinted if column.is_whole] or hinted or whole


def is_tabulated(table: Table, keys: list[Array], counters: list[Column], ties: float = 3) -> bool:
    """Whether each row is a class: hardly any repeats, where single fish would give `ties`.

    The first key holds the classes, which must be even.
    """
    most = slice(0, 20_000)
    steps = np.diff(np.unique(keys[0][most][~np.isnan(keys[0][most])]))
    if ties and not (len(steps) > 1 and np.isclose(steps, steps.min()).mean() > 0.6):
        return False
    labels = [
        column.codes
        for column in table.free[:30]
        if 1 < column.levels < len(table.rows) / 4
        and (column not in counters or column.hints("group"))
        and abs(agreement(column.values[most], keys[0][most])) < 0.8
    ]
    for columns in (keys, keys + labels):
        rows = pd.DataFrame(dict(enumerate(column[most] for column in columns)))
        others = len(rows.iloc[:, 1:].drop_duplicates()) if len(columns) > 1 else 1
        expected = len(rows) ** 2 / (2 * (len(steps) + 1) * others)
        if expected >= ties and rows.duplicated().sum() <= min(expected / 10, len(rows) / 50):
            return True
    return False


def weights(table: Table) -> list[Column]:
    """The free columns whose headings say that they hold weights."""
    found = [c for c in table.numeric[:200] if c.hints("weight") and not is_signed(c, "length")]
    found = [column for column in found if not names.is_about(column.text)]
    return [column for column in found if not _is_flag(column)]


def _is_flag(column: Column) -> bool:
    """Whether it holds only such codes as 0, 1 and -9, and so no measurements."""
    return not (column.rough > 0).any() or (column.levels <= 3 and np.nanmax(column.rough) == 1)


def has_lengths(table: Table) -> bool:
    """Whether some free column other than a weight could be the length."""
    heavy = weights(table)
    return any(column not in heavy for column in lengths(table))
