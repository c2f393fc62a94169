"""Cells that should hold a measurement and do not. All are listed, and one setting settles them."""

import re

import numpy as np

from ..checks import DataError, Question, counted
from ..messages import Settings
from ..output.account import listed
from ..values import numbers
from .column import Column
from .grid import DATE, NUMBER, TEXT
from .table import BadCell, Table
from .workbooks import UNSAVED

MOST_LISTED = 20
MARKED = re.compile(r"[*~≈?#†(\[ ]*(?:ca?\.? ?)?(\d[\d.,]*)[*?#†)\] ]*")  # as in 12.5* or (12.5)
NO_DATE = "is not a date such as 2024-03-31"
MADE_A_DATE = (
    "A spreadsheet makes dates of entries such as 2-4 or 1.5: format the column as text, and type "
    "it again."
)


def read(table: Table, column: Column, at: int, decimal: str) -> float:
    """Keep a record of one of a column's distinct cells, and give the value that it is to have."""
    cell = column.cells.cell[at]
    if cell == UNSAVED:
        raise DataError(
            f"{table.first_with(at, column)} holds a formula with no saved value. "
            "Open the workbook in a spreadsheet program, and save it again."
        )
    marked = MARKED.fullmatch(str(cell))
    number = numbers.parse(marked[1], decimal) if marked else None
    if column.kind == TEXT and not (number or (column.cells.kind == NUMBER).any()):
        raise DataError(
            f"{table.first_with(at, column)} holds {str(cell)[:60]!r}. That column has text and "
            "no numbers.",
            kind="text_column",
        )
    fault = "is negative" if column.cells.value[at] < 0 else "is not a number"
    table.bad_cells[column.heading, at] = BadCell(column, at, number, fault)
    return number if number is not None and table.keep_marked else np.nan


def question(table: Table) -> DataError:
    """List the bad cells in all the columns that were needed."""
    bad = list(table.bad_cells.values())
    remedies: list[Settings] = [{"bad_cells": "drop"}]
    if len(bad) == 1:
        column = bad[0].column
        at = bad[0].at
        cell = column.cells.cell[at]
        # A word means the same in every column, and a number may not.
        is_word = column.cells.kind[at] == TEXT and "=" not in str(cell)
        if column.cells.kind[at] != DATE and len(str(cell)) <= 60:
            remedies = [{"na": str(cell) if is_word else {column.heading: cell}}]
    sentences = [_described(table, each) for each in bad[:MOST_LISTED]]
    if len(bad) > MOST_LISTED:
        sentences.append(f"There are {len(bad) - MOST_LISTED:,} more kinds of bad cell.")
    if any(map(_is_made_a_date, bad)):
        sentences.append(MADE_A_DATE)
    it, means = ("it", "it means") if len(bad) == 1 else ("them", "they mean")
    sentences.append(f"Correct {it} in the file.")
    offers: dict[str, list[Settings]] = {}
    if len(bad) > 1 and all(each.column.codes[0] == each.at for each in bad):
        offers["If that row holds the headings, set {}."] = [{"header": int(table.rows[0]) + 1}]
    offers[f"Or set {{}} if {means} that there is no value."] = remedies
    if any(each.number is not None for each in bad):
        offers["To use the numbers without their marks, set {}."] = [{"bad_cells": "keep"}]
    return Question(" ".join(sentences), "bad_cell", offers)


def _described(table: Table, bad: BadCell) -> str:
    column = bad.column
    at = bad.at
    cell = str(column.cells.cell[at])[:60]
    more = column.tally[at] - 1
    others = f", as in {counted(more, 'more row')}" if more else ""
    if _is_made_a_date(bad):
        return f"{table.first_with(at, column)} holds the date {cell[:30]!r}{others}."
    return f"{table.first_with(at, column)} holds {cell!r}, which {bad.fault}{others}."


def _is_made_a_date(bad: BadCell) -> bool:
    return bool(bad.column.cells.kind[bad.at] == DATE) and bad.fault != NO_DATE


def notes(table: Table) -> list[str]:
    """What was done with them, once the user has said."""
    done: dict[str, list[BadCell]] = {}
    for bad in table.bad_cells.values():
        is_kept = table.keep_marked and bad.number is not None
        done.setdefault("without the marks" if is_kept else "as having no value", []).append(bad)
    sentences = []
    for how, cells in done.items():
        count = counted(sum(bad.column.tally[bad.at] for bad in cells), "cell")
        which = listed((repr(str(bad.column.cells.cell[bad.at])[:30]) for bad in cells), 4)
        sentences.append(f"Read {count} {how}: {which}.")
    return sentences
