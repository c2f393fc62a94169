"""The questions and the work in a submitted notebook, whichever copy it began as."""

import re
import warnings
from collections.abc import Iterator
from copy import deepcopy
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
from nbformat import v4

from ..masters import CHECK
from ..notebooks import notebook


class Question(NamedTuple):
    """A graded question's name, its test cell, and what shows that a cell answers it."""

    name: str
    test: Any
    sign: str


def read_notebook(path: Path) -> Any | None:
    """The notebook, or None if the file holds none. Nothing in it is run."""
    try:
        with warnings.catch_warnings(action="ignore"):
            book = nbformat.reads(path.read_text("utf-8-sig"), 4)
        return book if all(isinstance(cell.source, str) for cell in book.cells) else None
    except Exception:  # any file at all may be handed in
        return None


def _id(cell: Any) -> str:
    return str(cell.get("metadata", {}).get("nbgrader", {}).get("grade_id", ""))


def questions(released: Any) -> Iterator[Question]:
    """Each test cell of a released notebook, which follows the cell that it tests."""
    for answer, test in zip(released.cells, released.cells[1:], strict=False):
        if test.metadata.get("nbgrader", {}).get("grade"):
            call = CHECK.search(answer.source)
            name = call[1] if call else _id(answer)
            sign = (
                rf"""check\(\s*["']{re.escape(name)}["']"""
                if call
                else rf"(?m)^(?:assert {name} is not|[\w, ]*\b{name}\b[\w, ]*=)"
            )
            yield Question(name, test, sign)


def _place(book: Any, question: Question) -> int | None:
    """The question's own test cell, or else the last cell that answers it."""
    cells = list(enumerate(book.cells))
    tests = [at for at, cell in cells if _id(cell) == _id(question.test)]
    answers = [
        at
        for at, cell in cells
        if cell.cell_type == "code" and re.search(question.sign, cell.source)
    ]
    return max(tests or answers, default=None)


def missing(book: Any, released: Any) -> list[str]:
    """The questions that are nowhere in this notebook."""
    return [each.name for each in questions(released) if _place(book, each) is None]


def written_lines(book: Any, released: Any) -> list[str]:
    """The student's own lines of code. A blank, a comment or an id is no work."""
    code = "\n".join(cell.source for cell in book.cells if cell.cell_type == "code")
    given = {line for cell in released.cells for line in cell.source.split("\n")}
    no_work = re.compile(r"^\s*(#|$|STUDENT_ID)|(= |return )\.\.\.")
    return [line for line in code.split("\n") if line not in given and not no_work.search(line)]


def with_tests(book: Any, released: Any) -> Any:
    """The notebook with each of the release's test cells that it lacks, after its answer."""
    book = deepcopy(book)
    known = {_id(cell) for cell in released.cells}
    for cell in book.cells:
        if _id(cell) not in known:  # from another release or another assignment
            cell.metadata.pop("nbgrader", None)
    for question in questions(released):
        at = _place(book, question)
        if at is None or _id(book.cells[at]) != _id(question.test):
            test = v4.new_code_cell(question.test.source, metadata=question.test.metadata)
            book.cells.insert(len(book.cells) if at is None else at + 1, test)
    return notebook(book.cells)
