"""What a course's nbgrader_config.py adds to nbgrader. Saved courses name these, so they stay."""

from pathlib import Path
from typing import Any

import pandas as pd
from nbgrader.api import Gradebook, MissingEntry
from nbgrader.plugins import ExportPlugin
from nbgrader.preprocessors import NbGraderPreprocessor

from ...output.export import csv_of
from .by_hand import Mark, read_marks
from .latest import stand_in
from .submissions import with_tests
from .verdicts import Submission, Verdict


def _submission_in(folder: Path) -> Submission:
    return Submission(folder.parents[2], folder.parent.name, folder.name)


def give_the_right_name(notebooks: list[str], **_: Any) -> None:
    """nbgrader marks only a file with the released name, so one stands in for the work."""
    folder = Path(notebooks[0]).parent
    submission = _submission_in(folder)
    if submission.work and not (path := folder / submission.name).exists():
        path.write_bytes(stand_in())
        notebooks.append(str(path))


class FindTheWork(NbGraderPreprocessor):
    """Takes the student's latest work, and gives it the tests that it lacks."""

    def preprocess(self, nb: Any, resources: Any) -> tuple[Any, Any]:
        submission = _submission_in(Path(resources["metadata"]["path"]).absolute())
        if not (work := submission.work):
            return nb, resources
        self.log.info("Marking %s", work.path)
        if work.note:
            self.log.warning("%s: %s", submission.folder.parent.name, work.note)
        submission.record_marking(work)
        return with_tests(work.book, submission.released), resources


class Export(ExportPlugin):
    """nbgrader's table with a `note`. The `score` is empty where there is no mark to give."""

    def export(self, gradebook: Gradebook) -> None:
        course = Path(self.parent.coursedir.root)
        marks = read_marks(course)
        people = {student.id: student for student in gradebook.students}
        ids = people.keys() | {path.parent.name for path in course.glob("submitted/*/*")}
        ids |= {key.split("/")[0] for key in marks}
        rows = []
        for assignment in gradebook.assignments:
            for student in sorted(ids):
                wanted = (self.assignment, assignment.name), (self.student, student)
                if all(not only or name in map(str, only) for only, name in wanted):
                    work = _in_gradebook(gradebook, assignment.name, student)
                    submission = Submission(course, student, assignment.name)
                    verdict = _verdict(submission, work, marks.get(f"{student}/{assignment.name}"))
                    if verdict.note:
                        about = "No mark for" if verdict.score is None else "A note on"
                        self.log.warning(
                            "%s %s, %s: %s", about, student, assignment.name, verdict.note
                        )
                    rows.append(_row(assignment, student, people.get(student), work, verdict))
        Path(self.to or "grades.csv").write_bytes(csv_of(pd.DataFrame(rows), "utf-8"))
        self.log.info("Exported grades to %s", self.to or "grades.csv")


def _in_gradebook(gradebook: Gradebook, assignment: str, student: str) -> Any:
    try:
        return gradebook.find_submission(assignment, student)
    except MissingEntry:
        return None


def _verdict(submission: Submission, work: Any, mark: Mark | None) -> Verdict:
    if mark:
        return submission.by_hand(mark)
    if not work:
        return submission.verdict(None, is_full=False, is_reviewed=False)
    grades = [grade for book in work.notebooks for grade in book.grades]
    return submission.verdict(
        max(0.0, work.score - work.late_submission_penalty),
        is_full=work.score >= work.max_score,
        is_reviewed=any(grade.manual_score is not None or grade.extra_credit for grade in grades),
    )


def _row(assignment: Any, student: str, person: Any, work: Any, verdict: Verdict) -> dict[str, Any]:
    return {
        "assignment": assignment.name,
        "duedate": assignment.duedate,
        "timestamp": work and work.timestamp,
        "student_id": student,
        **{name: getattr(person, name, None) for name in ("last_name", "first_name", "email")},
        "raw_score": work and work.score,
        "late_submission_penalty": work and work.late_submission_penalty,
        "score": verdict.score,
        "max_score": assignment.max_score,
        "note": verdict.note or None,
    }
