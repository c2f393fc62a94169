"""An nbgrader course from the masters, and the answer key for a roster."""

import re
from copy import deepcopy
from pathlib import Path
from textwrap import indent
from typing import Any

import pandas as pd
from nbformat import v4

from ..checks import DataError, known
from ..reading.source import load
from ..values.numbers import tidy
from . import notebooks
from .assignments import SET_UP, answer_key
from .masters import (
    CHECK,
    REGION,
    Master,
    answer_name,
    blank,
    lesson_names,
    read_master,
)

CONFIG = """\
c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "growthlab"
c.ClearSolutions.code_stub = {"python": "# Your code here"}
c.Execute.timeout = 120
"""
ID_CELL = """\
import os

# On JupyterHub this finds your id. Elsewhere, type it between the last two quotation marks.
STUDENT_ID = os.environ.get("JUPYTERHUB_USER", "")"""
RULES = (
    "Your data are **simulated** from your student id, so your answers are your own. Set each "
    "named variable to one number: let Python compute it, "
    "or type four or more significant figures."
)
ID_HEADINGS = ("id", "student_id", "student id", "username", "student")


def _tagged(cell: Any, name: str, role: str, points: int = 0) -> Any:
    """The cell with nbgrader's metadata for a "solution", a "test" or a "locked" cell."""
    flags = {"grade": role == "test", "solution": role == "solution", "locked": role != "solution"}
    tag = {"schema_version": 3, "grade_id": name, "task": False, **flags}
    cell.metadata = {"nbgrader": tag | ({"points": points} if role == "test" else {})}
    return cell


def _graded(cell: Any, name: str, visible: str, hidden: str) -> list[Any]:
    """An answer cell, in which a blank outlives the removal of the solution, and its test."""

    def with_blank(match: re.Match[str]) -> str:
        line = indent(blank(match[2]), match[1])
        return f"{line}\n{match[0]}" if answer_name(match[2]) else f"{match[0]}\n{line}"

    points = cell.metadata.get("points", 1)
    cell.source = REGION.sub(with_blank, cell.source)
    test = f"# {points} point{'s' * (points > 1)}. Leave this cell as it is.\n{visible}"
    test += f"### BEGIN HIDDEN TESTS\n{hidden}\n### END HIDDEN TESTS"
    return [
        _tagged(cell, name, "solution"),
        _tagged(v4.new_code_cell(test), f"test-{name}", "test", points),
    ]


def practice(master: Master) -> Any:
    """The whole lesson, with a point for each exercise."""
    cells = []
    for cell in notebooks.lesson_cells(master):
        if cell.cell_type == "code" and (call := CHECK.search(cell.source)):
            cells += _graded(
                cell, f"exercise-{call[1].replace('.', '-')}", "", f"{call[0]}.require()"
            )
        else:
            cells.append(cell)
    return notebooks.notebook(cells)


def assignment(master: Master) -> Any:
    """The lesson's graded assignment."""
    cells = [
        v4.new_markdown_cell(f"# Assignment for {master.title}\n\n{RULES}"),
        _tagged(v4.new_code_cell(SET_UP), "set-up", "locked"),
        v4.new_code_cell(ID_CELL),
    ]
    for cell in deepcopy(master.assignment):
        if cell.cell_type == "code" and (region := REGION.search(cell.source)):
            name = str(answer_name(region[2]))
            visible = f'assert {name} is not ..., "{name} has no answer yet."\n'
            hidden = f'mark("{master.name[:2]}", "{name}", {name}, STUDENT_ID)'
            cells += _graded(cell, name, visible, hidden)
        else:
            cells.append(cell)
    return notebooks.notebook(cells)


def course_files() -> dict[str, bytes]:
    """The files of the nbgrader course, by their paths in its folder."""
    files = {"nbgrader_config.py": CONFIG.encode()}
    for master in map(read_master, lesson_names()):
        number = master.name[:2]
        books = {
            f"lesson{number}/{master.name}": practice(master),
            f"assignment{number}/assignment{number}": assignment(master),
        }
        files |= {f"source/{name}.ipynb": notebooks.to_bytes(book) for name, book in books.items()}
    return files


def read_roster(path: Path, column: str | None = None) -> list[str]:
    """Student ids from a plain list, or from the id column of a table."""
    rows = [[str(tidy(cell)) for cell in row] for row in load(path).rows]
    rows = [row for row in rows if any(row)]
    wanted = [column.casefold()] if column else ID_HEADINGS
    for at, row in enumerate(rows[:20]):
        headings = [cell.casefold() for cell in row]
        if found := [headings.index(name) for name in wanted if name in headings]:
            ids = [(row + [""] * len(headings))[found[0]] for row in rows[at + 1 :]]
            break
    else:
        if column and rows:
            known(column, rows[0], "column")
        if any(any(row[1:]) for row in rows):
            raise DataError("The roster has no column headed id. Name the column with column=.")
        ids = [row[0] for row in rows]
    if not ids or "" in ids:
        raise DataError("The roster is empty, or has a student with no id.")
    folded = pd.Series(ids).str.casefold()
    if folded.duplicated().any():
        raise DataError(f"The id {ids[folded.duplicated().argmax()]!r} is in the roster twice.")
    return ids


def key_table(students: list[str], lessons: list[str]) -> pd.DataFrame:
    """One row for each student and question."""
    rows = [
        (student, f"assignment{lesson[:2]}", name, float(f"{value:.6g}"))
        for student in students
        for lesson in lessons
        for name, value in answer_key(lesson[:2], student).items()
    ]
    return pd.DataFrame(rows, columns=["student", "assignment", "question", "answer"])
