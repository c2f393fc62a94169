"""Headings that take more than one row: a row of units, or one heading that spans several."""

from typing import Any

import numpy as np

from ..checks import Array
from ..values.words import words
from . import names
from .grid import DATE, EMPTY, MISSING, TEXT
from .headers import Headers


def header_rows(heads: Headers, row: int) -> list[int]:
    """A row of headings, with the neighbours that belong to it."""
    rows = [row]
    used = heads.below(row) > MISSING
    if row > 0 and heads.filled[row - 1] and _belong(heads, row - 1, row, used):
        rows.insert(0, row - 1)
    for after in (np.flatnonzero(heads.filled[row + 1 : row + 4])[:2] + row + 1).tolist():
        second = after == row + 1 and _could_head(heads, after) and _belong(heads, row, after, used)
        if not (second or _are_units(heads, after)):
            break
        rows.append(after)
    return rows


def heading_parts(heads: Headers, rows: list[int]) -> list[list[Any]]:
    """Each column's headings, from the top down. An upper one spans the gap to its right."""
    lines = [heads.grid.row(row) for row in rows]
    if len(rows) > 1 and 2 * _units(lines[1]) < heads.filled[rows[1]]:
        for at in range(1, len(lines[0])):
            if lines[0][at] == "" and lines[1][at] != "":
                lines[0][at] = lines[0][at - 1]
    return [[c for c in dict.fromkeys(cells) if c != ""] for cells in zip(*lines, strict=True)]


def _could_head(heads: Headers, row: int) -> bool:
    """A fish with slips in its numbers still shares its sex or site with the rows below."""
    codes = heads.grid.codes
    shared = (codes[row + 1 : row + 30] == codes[row]) & (heads.kinds[row] == TEXT)
    over_numbers = heads.contrast(row) > 0 or (heads.kinds[row] > DATE).any()
    return bool(over_numbers and heads.filled[row] > 1 and not (heads.numeric[row] or shared.any()))


def _belong(heads: Headers, upper: int, lower: int, used: Array) -> bool:
    """Whether the upper row spans or completes the lower one, and is no mere title."""
    top = heads.kinds[upper] != EMPTY
    bottom = heads.kinds[lower] != EMPTY
    above = heads.key(upper)
    own = [cell for cell in heads.key(lower) if cell]
    years = heads.is_under_years(lower)
    title = heads.filled[upper] == 1 and top[used.argmax()]
    facts = any(cell.endswith(":") for cell in above) or (heads.numeric[upper] and not years)
    if title or facts or heads.is_comment(upper):
        return False
    merged = top & (heads.grid.codes[upper] == heads.grid.codes[lower])
    if (
        (merged | (used & top & ~bottom)).any()
        or len(set(own)) < len(own)
        or (years and not top[0])
    ):
        return True
    named = any(names.roles_of(cell) & {"age", "length"} for cell in above)
    spans = (used & ~top & bottom).any()
    return bool(named and not years and (spans or heads.recognised(lower) < 2))


def _units(cells: list[Any]) -> int:
    return sum(" ".join(words(cell)) in names.UNITS for cell in cells)


def _are_units(heads: Headers, row: int) -> bool:
    """A lone M beside missing values is a male that was not measured, and not metres."""
    kinds = heads.kinds[row]
    return _units(heads.grid.row(row)) > (kinds == MISSING).any() and not (kinds >= DATE).any()
