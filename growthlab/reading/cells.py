"""A column's cells read exactly, as numbers or labels. A fault is named by its cell."""

import re

import numpy as np

from ..checks import Array, DataError, counted
from ..messages import offered
from ..output.account import listed
from ..values import numbers
from ..values.words import words
from . import bad_cells, names
from .column import Column
from .grid import MISSING, TEXT, WITH_COMMA, WITH_POINT
from .table import Table


def labels_of(table: Table, column: Column) -> Array:
    """Labels, with None where missing. Spellings of one group are merged."""
    changed = column.spellings != column.cells.cell
    pairs = zip(map(str, column.cells.cell[changed]), column.spellings[changed], strict=True)
    if merged := [f"{cell!r} as {label!r}" for cell, label in pairs if label not in (None, cell)]:
        table.note(f"In {column.heading!r}, read {listed(dict.fromkeys(merged), 6)}.")
    return np.asarray(column.spellings[column.codes])


def groups_of(table: Table, by: str | None) -> Array | None:
    """Each row's label in the column that the user has named with `by`, if there is one."""
    return labels_of(table, table.take(table.named(by), "by")) if by else None


def rows_of(values: Array | None, rows: Array | None) -> Array | None:
    """These rows of some values, where there are both."""
    return None if values is None or rows is None else values[rows]


def unit_of(table: Table, column: Column, kinds: dict[str, str]) -> str | None:
    """The unit given in a column's heading, by a column of units or, once read, in its cells."""
    unit = table.units.get(column.heading)
    return unit if unit in kinds else names.unit_of(column.text, kinds)


def agreed_unit(table: Table, column: Column, stated: str | None, unit: str | None) -> str | None:
    """The user's `unit` or the one that the file has `stated`, which must not differ."""
    if unit and stated and unit != stated:
        raise DataError(f"{table.top(column)} is in {stated}, which contradicts the unit {unit}.")
    return unit or stated


def numbers_of(
    table: Table, column: Column, signed: bool = False, given: dict[int, float] | None = None
) -> Array:
    """Numbers by row, NaN where missing. `given` has the values of cells that are already read."""
    cells = column.cells
    given = given or {}
    values = np.where(cells.kind > MISSING, cells.value, np.nan)
    others = np.flatnonzero((cells.kind > MISSING) & ~cells.plain).tolist()
    texts = _without_units(table, column, [at for at in others if at not in given])
    marked = _with_marks(column)
    mark = _decimal_mark(table, column, texts, marked)
    # A plain number was read with its own mark as decimal, which may be the other one.
    texts |= {at: cells.cell[at] for at in marked["," if mark == "." else "."]}
    for at, text in sorted(texts.items()):
        value = numbers.parse(text, mark)
        values[at] = bad_cells.read(table, column, at, mark) if value is None else value
    values[list(given)] = list(given.values())
    for at in [] if signed else np.flatnonzero(values < 0).tolist():
        values[at] = bad_cells.read(table, column, at, mark)
    return np.asarray(values[column.codes])


def ages_of(table: Table, column: Column, plus_group: str | None) -> Array:
    """Ages by row, also from Roman numerals, YOY and plus groups such as 5+."""
    cells = column.cells
    given = {}
    plus = []
    for at in np.flatnonzero((cells.kind > MISSING) & ~cells.plain).tolist():
        cell = str(cells.cell[at])
        if re.fullmatch(r"[\d.,]+ ?\+|(>=?|≥) ?[\d.,]+", cell):
            given[at] = cells.value[at]
        # Among figures, an X or an I is more likely a mark for a fish that could not be aged.
        elif (age := names.age_in_words(cell, column.kind == TEXT)) is not None:
            given[at] = age
        if at in given and re.search("[+>≥]", cell):
            plus.append(at)
    worded = [f"{cells.cell[at]!r} as {given[at]}" for at in given if np.isnan(cells.value[at])]
    if worded:
        table.note(f"Read {listed(worded, 3)}.")
    oldest = max(np.nanmax(column.rough, initial=0), *given.values(), 0)
    if plus and plus_group is None and len(plus) == 1 and given[plus[0]] >= oldest:
        remedies = [{"plus_group": "keep"}, {"plus_group": "drop"}]
        raise DataError(
            f"{table.first_with(plus[0], column)} holds {cells.cell[plus[0]]!r}: that could be one "
            f"age, or that age and all older. Settle it with {offered(remedies)}.",
            kind="plus_group",
            remedies=remedies,
        )
    if plus:
        count = counted(int(column.tally[plus].sum()), "age")
        how = "missing" if plus_group == "drop" else "the number"
        table.note(f"Read {count} with a plus sign as {how}.")
        given |= dict.fromkeys(plus if plus_group == "drop" else [], np.nan)
    return numbers_of(table, column, given=given)


def _without_units(table: Table, column: Column, chosen: list[int]) -> dict[int, str]:
    unit = names.unit_of(column.text, names.LENGTH_UNITS | names.TIME_UNITS)
    bare = {}
    for at in chosen:
        bare[at] = cell = str(column.cells.cell[at]).partition("±")[0].rstrip()
        if "±" in str(column.cells.cell[at]):
            table.note(f"In {column.heading!r}, left out what follows ±.")
        split = re.fullmatch(r"(.*\d) ?([^\W\d]+)\.?", cell)
        if split and (own := names.UNITS.get("".join(words(split[2])))):
            if unit not in (None, own):
                start = table.first_with(at, column)
                raise DataError(f"{start} holds {cell!r}, but the column is in {unit}.")
            unit = table.units[column.heading] = own
            table.note(f"Read all of {column.heading!r} as {unit}.")
            bare[at] = split[1]
    return bare


def _with_marks(column: Column) -> dict[str, Array]:
    """The plain numbers that are text with a point, and with a comma."""
    forms = np.where(column.cells.kind > MISSING, column.cells.form, -1)
    return {".": np.flatnonzero(forms == WITH_POINT), ",": np.flatnonzero(forms == WITH_COMMA)}


def _decimal_mark(
    table: Table, column: Column, texts: dict[int, str], marked: dict[str, Array]
) -> str:
    if table.decimal:
        return table.decimal
    cells = column.cells.cell
    texts = dict(texts)
    for chosen in marked.values():  # the first of them, and the first that proves its mark
        proof = next((at for at in chosen if not numbers.could_be_either(cells[at])), None)
        texts |= {at: cells[at] for at in (*chosen[:1], proof) if at is not None}
    marks = numbers.decimal_marks(texts.values())
    if len(marks) == 2:
        proves = {at: numbers.decimal_marks([text]) for at, text in texts.items()}
        comma = min(at for at in proves if proves[at] == {","})
        point = min(at for at in proves if proves[at] == {"."})
        other = table.first_with(point, column).replace("C", "c", 1)
        raise DataError(
            f"{table.first_with(comma, column)} holds {cells[comma]!r}, but {other} holds "
            f"{cells[point]!r}. Use one decimal mark throughout."
        )
    for at, text in sorted(texts.items()):
        if numbers.could_be_either(text):
            own = "," if "," in text else "."
            proven = marks or table.marks
            if proven != {own} and (own == "," or proven or table.grid.delimiter == ";"):
                remedies = [{"decimal": ","}, {"decimal": "."}]
                raise DataError(
                    f"{table.first_with(at, column)} holds {text!r}, which could be a decimal or "
                    f"thousands. Name the decimal mark with {offered(remedies)}.",
                    kind="decimal_mark",
                    remedies=remedies,
                )
            marks = {own}
    if marks == {","}:
        table.note("Read commas as decimal marks.")
    return marks.pop() if marks else "."
