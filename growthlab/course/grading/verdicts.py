"""Whether a submission's score stands, and what the instructor is told about it."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ...output.account import listed
from .by_hand import Mark
from .latest import Latest, fingerprint, handed_in, latest
from .submissions import missing, read_notebook

MARKED = ".marked"  # beside an autograded notebook: the fingerprint of the file that it came from
# Errors that are no fault in the student's answer.
NOT_MARKED = {
    "WrongId": "{}",
    "Unavailable": "Real data are missing here. Run growthlab data, then autograde with --force.",
    "CellTimeoutError": "A cell ran out of time.",
    "ModuleNotFoundError": "The notebook needs a package that is not here: {}.",
}


class Verdict(NamedTuple):
    """The `score` is None where no fair mark can be given."""

    score: float | None
    note: str


class Submission:
    """One student's folders for one assignment, and the work to mark, if there is any."""

    def __init__(self, course: Path, student: str, assignment: str) -> None:
        self.folder = course / "submitted" / student / assignment
        self.autograded = course / "autograded" / student / assignment
        paths = list((course / "release" / assignment).glob("*.ipynb"))
        # An assignment of several notebooks is left to nbgrader.
        self.released: Any = read_notebook(paths[0]) if len(paths) == 1 else None
        self.name = paths[0].name if self.released else ""
        self.work: Latest | None = self.released and latest(self.folder, self.released, self.name)

    def record_marking(self, work: Latest) -> None:
        self.autograded.mkdir(parents=True, exist_ok=True)
        (self.autograded / MARKED).unlink(missing_ok=True)  # nbgrader makes it read-only
        (self.autograded / MARKED).write_text(fingerprint(work.path))

    def by_hand(self, mark: Mark) -> Verdict:
        """The verdict where the instructor has set the whole mark."""
        if mark.is_for(self.folder):
            return Verdict(mark.score, "Set by hand.")
        return Verdict(
            None,
            f"New work came after the mark of {mark.score:g} was set by hand. "
            "Set it again, or take it back, with growthlab mark.",
        )

    def verdict(self, score: float | None, is_full: bool, is_reviewed: bool) -> Verdict:
        """On nbgrader's score. It `is_reviewed` if some of its points were set in Formgrader."""
        if self.work and self._is_outdated(self.work):
            about = f"{self.work.path.name} is not the work that was marked."
            return Verdict(None, f"{about} Autograde again, with --force.")
        unmarked = self._why_unmarked()
        doubts = [unmarked] if unmarked else list(dict.fromkeys(self._doubts()))
        notes = [self.work.note] if self.work and self.work.note else []
        if is_reviewed:
            about = "Has points set by hand in Formgrader, which stay even if the work changes."
            return Verdict(score, " ".join([about, *doubts, *notes]))
        if is_full and not unmarked:
            return Verdict(score, " ".join(notes))
        is_fair = not doubts and not (self.work and self.work.in_doubt)
        return Verdict(score if is_fair else None, " ".join([*doubts, *notes]))

    def _graded(self) -> list[Path]:
        return list(self.autograded.glob("*.ipynb"))

    def _is_outdated(self, work: Latest) -> bool:
        if (self.autograded / MARKED).is_file():
            return (self.autograded / MARKED).read_text() != fingerprint(work.path)
        # An earlier release kept no record, and chose among several files in another way.
        saved = work.path.stat().st_mtime
        return any(work.note or saved > path.stat().st_mtime for path in self._graded())

    def _why_unmarked(self) -> str:
        if not (files := handed_in(self.folder)):
            return "Nothing was submitted."
        if self.released and not self.work:
            return f"No notebook can be read among {listed(path.name for path in files)}."
        if not self._graded():
            return (
                "It has not been autograded. Put a readable .ipynb file directly in its folder, "
                "remove any damaged one, and autograde."
            )
        return ""

    def _doubts(self) -> Iterator[str]:
        """Why points may have been lost through no fault in the answers."""
        if self.work and (absent := missing(self.work.book, self.released)):
            name = self.work.path.name
            yield f"{name} is another notebook or release: it lacks {listed(absent)}."
        for book in filter(None, map(read_notebook, self._graded())):
            for output in (output for cell in book.cells for output in cell.get("outputs", [])):
                if output.get("ename") in NOT_MARKED:
                    yield NOT_MARKED[output.ename].format(output.evalue)
