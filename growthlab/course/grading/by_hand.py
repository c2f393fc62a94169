"""Marks that the instructor sets. They lie beside nbgrader's own, so marking again keeps them."""

import json
from pathlib import Path
from typing import NamedTuple

from ...checks import DataError, known
from .latest import fingerprint, handed_in
from .roster import read_roster
from .submissions import read_notebook

FILE = "marks_by_hand.json"


class Mark(NamedTuple):
    """A score, and the fingerprints of the files that the student had handed in by then."""

    score: float
    files: list[str]

    def is_for(self, folder: Path) -> bool:
        """Whether nothing new has been handed in since."""
        return all(fingerprint(path) in self.files for path in handed_in(folder))


def read_marks(course: Path) -> dict[str, Mark]:
    """The marks by "student/assignment"."""
    if not (course / FILE).exists():
        return {}
    try:
        saved = json.loads((course / FILE).read_bytes())
        return {key: Mark(float(each["score"]), each["files"]) for key, each in saved.items()}
    except (ValueError, KeyError, TypeError, AttributeError):
        raise DataError(f"{FILE} is damaged. Move it away, and set its marks again.") from None


def set_mark(course: Path, student: str, assignment: str, score: float | None) -> None:
    """Record a mark for the whole assignment. A score of None takes it back."""
    _require_course(course)
    known(student, _students(course), "student")
    known(assignment, sorted(path.name for path in course.glob("source/*")), "assignment")
    marks = read_marks(course)
    key = f"{student}/{assignment}"
    if score is None:
        marks.pop(key, None)
    else:
        most = _points(course / "source" / assignment)
        if not 0 <= score <= most:
            raise DataError(f"A mark for {assignment} lies from 0 to {most:g}, not {score:g}.")
        marks[key] = Mark(score, [fingerprint(p) for p in handed_in(course / "submitted" / key)])
    saved = {key: mark._asdict() for key, mark in marks.items()}
    (course / FILE).write_text(json.dumps(saved, indent=1), "utf-8")


def _require_course(course: Path) -> None:
    config = course / "nbgrader_config.py"
    if not config.is_file():
        raise DataError("Run this in the course's folder, which holds nbgrader_config.py.")
    if b"grading.plugins.Export" not in config.read_bytes():
        raise DataError(
            "This course would not export the mark. Add this line to nbgrader_config.py: "
            'c.ExportApp.plugin_class = "growthlab.course.grading.plugins.Export"'
        )


def _students(course: Path) -> list[str]:
    roster = course / "students.csv"
    enrolled = read_roster(roster) if roster.is_file() else []
    return sorted({*enrolled, *(path.name for path in course.glob("submitted/*"))})


def _points(source: Path) -> float:
    books = filter(None, map(read_notebook, source.glob("*.ipynb")))
    cells = [cell for book in books for cell in book.cells]
    return float(sum(cell.metadata.get("nbgrader", {}).get("points", 0) for cell in cells))
