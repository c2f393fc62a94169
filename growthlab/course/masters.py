"""The masters in lessons/source. A lesson is a folder there, which holds:

lesson.md and answers.py: its text and code, and what `check` and `hint` say of each exercise.
assignment.md and assignment.py: its graded questions, and each student's data.
teaching.md: its part of the instructor's guide.
"""

import ast
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from textwrap import dedent
from typing import Any

from ..checks import DataError
from ..output.files import bundled

REGION = re.compile(r"^( *)### BEGIN SOLUTION\n(.*?)^ *### END SOLUTION$", re.M | re.S)
CHECK = re.compile(r'^check\("([\d.]+)", .*\)$', re.M)
QUIZ = "## Quiz"


@dataclass
class Master:
    """The cells of a lesson and of its assignment, and its teaching notes."""

    name: str
    cells: list[Any]
    assignment: list[Any]
    teaching: str

    @property
    def title(self) -> str:
        return str(self.cells[0].source.split("\n")[0].removeprefix("# "))

    @property
    def exercises(self) -> dict[str, str]:
        """The title of each exercise by its number, in the order of the page."""
        text = "\n".join(cell.source for cell in self.cells)
        titles = dict(re.findall(r"^#+ Exercise ([\d.]+): (.*)$", text, re.M))
        return {name: titles.get(name, "") for name in CHECK.findall(text)}

    @property
    def lines(self) -> tuple[int, int]:
        """How many lines of code stand open for a learner to read, and how many they write."""
        cells = [c for c in self.cells if c.cell_type == "code" and not is_folded(c)]
        code = "\n".join(cell.source for cell in cells)
        parts = REGION.sub("", code), "".join(solution for _, solution in REGION.findall(code))
        read, written = (len(re.findall(r"^ *[^\s#]", part, re.M)) for part in parts)
        return read, written

    def left_over(self, exercise: str) -> set[str]:
        """Names set before the section of this exercise, which that section does not speak of."""
        text = "\n".join(cell.source for cell in self.cells if not is_folded(cell))
        sections = re.split(r"^## ", text, flags=re.M)
        at = next((at for at, each in enumerate(sections) if f'check("{exercise}"' in each), 0)
        earlier = re.findall(r"^(\w+) = ", "".join(sections[:at]), re.M)
        code = re.findall(r"`[^`]+`|^.*(?: = |return |def ).*$", sections[at], re.M)
        return set(earlier) - set(re.findall(r'(?<![".\w])\w+', " ".join(code)))

    @property
    def time(self) -> str:
        """How long the lesson says that it takes."""
        stated = re.search(r"\*\*Time:\*\*\s+([^.]+)", self.cells[0].source)
        if not stated:
            raise DataError(f'Lesson {self.name} must open with its time: "**Time:** 60 minutes."')
        return " ".join(stated[1].split())


def is_folded(cell: Any) -> bool:
    return "folded" in cell.metadata.get("tags", [])


def lesson_names() -> list[str]:
    """Names such as "01_von_bertalanffy", in order."""
    return sorted(path.parent.name for path in bundled("lessons", "source").glob("*/lesson.md"))


def lesson_named(wanted: str | int, names: list[str] | None = None) -> str:
    """The full name of a lesson given as 1, "01", its name or its file."""
    names, wanted = names or lesson_names(), re.split(r"[/\\]", str(wanted))[-1]
    for name in names:
        if wanted.removesuffix(".ipynb") == name or wanted.zfill(2) == name[:2]:
            return name
    raise DataError(f"There is no lesson {wanted!r}. Choose from: {', '.join(names)}.")


def _file(lesson: str | int, name: str) -> Path:
    path = bundled("lessons", "source", lesson_named(lesson), name)
    if not path.is_file():
        raise DataError(f"The lesson folder {path.parent.name} has no {name}.")
    return path


def _cells(path: Path) -> list[Any]:
    import jupytext

    cells = jupytext.reads(
        path.read_text("utf-8"), {"extension": ".md", "split_at_heading": True}
    ).cells
    for cell in cells:
        kept = cell.metadata.keys() & {"tags", "points", "within"}
        cell.metadata = {key: cell.metadata[key] for key in sorted(kept)}
    return list(cells)


def read_master(lesson: str | int) -> Master:
    cells, assignment = (_cells(_file(lesson, name)) for name in ("lesson.md", "assignment.md"))
    notes = _file(lesson, "teaching.md").read_text("utf-8").strip()
    return Master(lesson_named(lesson), cells, assignment, notes)


@cache
def lesson_code(lesson: str, file: str) -> dict[str, Any]:
    """The names that one of a lesson's Python files defines."""
    path = _file(lesson, file)
    names: dict[str, Any] = {"__name__": path.stem}
    exec(compile(path.read_bytes(), path, "exec"), names)
    return names


def answer_name(solution: str) -> str | None:
    """The name that a solution's last line sets; None if that line returns from a function."""
    last = ast.parse(dedent(solution)).body[-1]
    return ast.unparse(last.targets[0]) if isinstance(last, ast.Assign) else None


def blank(solution: str) -> str:
    """The line that stands in for a solution."""
    name = answer_name(solution)
    return f"{name} = ..." if name else "return ..."


def without_solutions(source: str) -> str:
    def stand_in(match: re.Match[str]) -> str:
        several = len(match[2].strip().split("\n")) > 1
        room = f"{match[1]}# Write your steps here, one on each line.\n" * several
        return f"{room}{match[1]}{blank(match[2])}  # replace the three dots"

    return REGION.sub(stand_in, source)


def with_solutions(source: str) -> str:
    return REGION.sub(lambda match: match[2].rstrip("\n"), source)


@cache
def solution_text(exercise: str) -> str:
    """The solved code of an exercise such as "1.2"."""
    for cell in read_master(exercise.split(".")[0]).cells:
        if cell.cell_type == "code" and exercise in CHECK.findall(cell.source):
            return CHECK.sub("", with_solutions(cell.source)).strip()
    raise DataError(f"There is no exercise {exercise!r}.")
