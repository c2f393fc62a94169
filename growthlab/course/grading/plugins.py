"""What a course's nbgrader_config.py adds to nbgrader. Saved courses name these, so they stay."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd
from nbgrader.api import Gradebook, MissingEntry
from nbgrader.plugins import ExportPlugin
from nbgrader.preprocessors import NbGraderPreprocessor

from ...output.account import listed
from ...output.export import csv_of
from . import submissions

# Errors that are no fault in the student's answer.
NOT_MARKED = {
    "WrongId": "{}",
    "Unavailable": "Real data are missing here. Run growthlab data, then autograde with --force.",
    "CellTimeoutError": "A cell ran out of time.",
    "ModuleNotFoundError": "The notebook needs a package that is not here: {}.",
}


def _released(course: Path, assignment: str) -> tuple[str, Any] | None:
    """The name and content of an assignment's notebook, unless it has several."""
    paths = list((course / "release" / assignment).glob("*.ipynb"))
    book = submissions.read_notebook(paths[0]) if len(paths) == 1 else None
    return (paths[0].name, book) if book else None


def give_the_right_name(notebooks: list[str], **_: Any) -> None:
    """nbgrader marks only a file with the released name, so the work gets a copy with it."""
    folder = Path(notebooks[0]).parent
    if released := _released(folder.parents[2], folder.name):
        name, book = released
        if not (folder / name).exists() and (found := submissions.chosen(folder, book, name)):
            shutil.copyfile(found[0], folder / name)
            notebooks.append(str(folder / name))


class FindTheWork(NbGraderPreprocessor):
    """Takes the notebook that holds the student's work, and gives it the tests that it lacks."""

    def preprocess(self, nb: Any, resources: Any) -> tuple[Any, Any]:
        folder = Path(resources["metadata"]["path"]).resolve()
        released = _released(folder.parents[2], folder.name)
        found = released and submissions.chosen(folder, released[1], released[0])
        if not released or not found:
            return nb, resources
        self.log.info("Marking %s", found[0])
        return submissions.with_tests(found[1], released[1]), resources


class Export(ExportPlugin):
    """nbgrader's table with a `note`. The `score` is empty where there is no mark to give."""

    def export(self, gradebook: Gradebook) -> None:
        course = Path(self.parent.coursedir.root)
        rows = []
        people = {student.id: student for student in gradebook.students}
        ids = people.keys() | {path.parent.name for path in course.glob("submitted/*/*")}
        for assignment in gradebook.assignments:
            for student in sorted(ids):
                wanted = (self.assignment, assignment.name), (self.student, student)
                if all(not only or name in map(str, only) for only, name in wanted):
                    row = _row(gradebook, assignment, student, people.get(student))
                    reasons = " ".join(dict.fromkeys(_reasons(course, assignment.name, student)))
                    if reasons and row["raw_score"] != row["max_score"]:
                        row |= {"score": None, "note": reasons}
                        self.log.warning(
                            "No mark for %s, %s: %s", student, assignment.name, reasons
                        )
                    rows.append(row)
        Path(self.to or "grades.csv").write_bytes(csv_of(pd.DataFrame(rows), "utf-8"))
        self.log.info("Exported grades to %s", self.to or "grades.csv")


def _row(gradebook: Gradebook, assignment: Any, student: str, person: Any) -> dict[str, Any]:
    try:
        work = gradebook.find_submission(assignment.name, student)
    except MissingEntry:
        work = None
    return {
        "assignment": assignment.name,
        "duedate": assignment.duedate,
        "timestamp": work and work.timestamp,
        "student_id": student,
        **{name: getattr(person, name, None) for name in ("last_name", "first_name", "email")},
        "raw_score": work and work.score,
        "late_submission_penalty": work and work.late_submission_penalty,
        "score": work and max(0.0, work.score - work.late_submission_penalty),
        "max_score": assignment.max_score,
        "note": None,
    }


def _reasons(course: Path, assignment: str, student: str) -> Iterator[str]:
    """Why this submission's score cannot be trusted."""
    folder = course / "submitted" / student / assignment
    released = _released(course, assignment)
    if not (files := sorted(path.name for path in folder.glob("*"))):
        yield "Nothing was submitted."
        return
    found = released and submissions.chosen(folder, released[1], released[0])
    graded = list((course / "autograded" / student / assignment).glob("*.ipynb"))
    if released and not found:
        yield f"No notebook can be read among {listed(files)}."
    elif not graded:
        yield (
            "It has not been autograded. Put a readable .ipynb file directly in its folder, "
            "remove any damaged one, and autograde."
        )
    elif released and found and (absent := submissions.missing(found[1], released[1])):
        yield f"{found[0].name} is another notebook or release: it lacks {listed(absent)}."
    for book in filter(None, map(submissions.read_notebook, graded)):
        for output in (output for cell in book.cells for output in cell.get("outputs", [])):
            if output.get("ename") in NOT_MARKED:
                yield NOT_MARKED[output.ename].format(output.evalue)
