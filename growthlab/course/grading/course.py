"""An nbgrader course from the masters, and the answer key for a roster."""

import re
from copy import deepcopy
from textwrap import indent
from typing import Any

import pandas as pd
from nbformat import v4

from ...checks import DataError
from ...output.export import csv_of
from .. import notebooks
from ..assignments import EXAMPLE, SET_UP, answer_key
from ..masters import (
    CHECK,
    REGION,
    Master,
    answer_name,
    blank,
    lesson_names,
    read_master,
    with_solutions,
)
from ..own import source_files
from ..real_data import needed_by

CONFIG = """\
import os
import sysconfig

# nbgrader calls a program that is installed beside it, and needs to find it.
os.environ["PATH"] += os.pathsep + sysconfig.get_path("scripts")
# Your own lessons are marked from the course's copy of them.
os.environ["GROWTHLAB_LESSONS"] = os.path.join(os.path.dirname(__file__), "lesson-source")

c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "growthlab"
c.ClearSolutions.code_stub = {"python": "# Your code here"}
c.Execute.timeout = 120

# Find each student's work whatever its file is called, and export no 0 without a reason.
c.Autograde.pre_convert_hook = "growthlab.course.grading.plugins.give_the_right_name"
c.Autograde.sanitize_preprocessors.prepend(["growthlab.course.grading.plugins.FindTheWork"])
c.ExportApp.plugin_class = "growthlab.course.grading.plugins.Export"
"""
ID_CELL = """\
# Type your student id between the quotation marks. On your course's JupyterHub, leave it empty.
STUDENT_ID = ""
""".strip()
WHEN_VALIDATING = """\
import os

if os.environ.get("NBGRADER_EXECUTION") == "validate":
"""
RULES = (
    "Your data are **simulated** from your student id, so your answers are your own. Set each "
    "named variable to one number: let Python compute it, or type three or more significant "
    "figures. Keep four or more in the steps on the way."
)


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
    noun = "points" if points > 1 else "point"
    test = f"# {points} {noun}. Leave this cell as it is.\n{visible}"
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
            visible = f"{WHEN_VALIDATING}    {call[0]}\n"
            hidden = f"{call[0]}.require()"
            if needed := needed_by(cell.source):  # without the data, the export says why
                hidden = f'gl.datasets.fetch("{needed}")\n{hidden}'
            cells += _graded(cell, f"exercise-{call[1].replace('.', '-')}", visible, hidden)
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
        if "retired" in cell.metadata.get("tags", []):
            continue
        if cell.cell_type == "code" and (region := REGION.search(cell.source)):
            name = str(answer_name(region[2]))
            visible = f'assert {name} is not ..., "{name} has no answer yet."\n'
            visible += f'assert np.size({name}) == 1, "Give one number, with a decimal point."\n'
            hidden = f'mark("{master.name[:2]}", "{name}", {name}, STUDENT_ID)'
            cells += _graded(cell, name, visible, hidden)
        else:
            cells.append(cell)
    return notebooks.notebook(cells)


def solved_assignment(master: Master) -> Any:
    """The assignment with its solutions, for the id "example". Each cell shows its answer."""
    cells = [cell for cell in assignment(master).cells if "HIDDEN TESTS" not in cell.source]
    for cell in cells:
        if region := REGION.search(cell.source):
            solved = with_solutions(cell.source.replace(f"{blank(region[2])}\n", "", 1))
            cell.source = f"{solved}\n{answer_name(region[2])}"
        cell.source = cell.source.replace(ID_CELL, f'STUDENT_ID = "{EXAMPLE}"')
        cell.metadata = {}
    return notebooks.notebook(cells)


def course_files() -> dict[str, bytes]:
    """The files of the nbgrader course, by their paths in its folder."""
    files = {"nbgrader_config.py": CONFIG.encode()} | source_files(private=True)
    for master in map(read_master, lesson_names()):
        number = master.name[:2]
        books = {(f"lesson{number}", master.name): practice(master)}
        if master.assignment:
            books[f"assignment{number}", f"assignment{number}"] = assignment(master)
        for (folder, name), book in books.items():
            beside = {f"{name}.ipynb": notebooks.to_bytes(book)} | source_files([master.name])
            files |= {f"source/{folder}/{file}": content for file, content in beside.items()}
    return files


def students_file(students: dict[str, dict[str, str]]) -> bytes:
    """The ids and names as `nbgrader db student import` takes them."""
    for student in students:
        if re.search(r"^[-=@.]|[+*/\\]", student):
            raise DataError(f"The id {student!r} cannot name a folder for nbgrader. Change it.")
    rows = [{"id": student} | person for student, person in students.items()]
    return csv_of(pd.DataFrame(rows), "utf-8")


def key_table(students: list[str], lessons: list[str]) -> pd.DataFrame:
    """One row for each student and question."""
    rows = [
        (student, f"assignment{lesson[:2]}", name, float(f"{value:.6g}"))
        for student in students
        for lesson in lessons
        for name, value in answer_key(lesson[:2], student).items()
    ]
    return pd.DataFrame(rows, columns=["student", "assignment", "question", "answer"])
