"""The masters in lessons/source. A lesson is a folder there, which holds:

lesson.md and answers.py: its text and code, and what `check` and `hint` say of each exercise.
assignment.md and assignment.py: its graded questions, and each student's data.
teaching.md: its part of the instructor's guide.
slides.md and worksheet.md: its deck, and its tasks for paper.

An instructor's own lessons are such folders too, in `lesson-source`. Only the first two files are
needed, and no word of English is.
"""

import ast
import re
from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from textwrap import dedent
from typing import Any

from ..checks import DataError
from ..output.files import bundled, own_source
from . import pictures

REGION = re.compile(r"^( *)### BEGIN SOLUTION\n(.*?)^ *### END SOLUTION$", re.M | re.S)
CHECK = re.compile(r'^check\("([\d.]+)", .*\)$', re.M)
OPTION = re.compile(r"^ *- \[([ x])\] (.*?) \| (.*)$", re.M)  # of a quiz: mark, text and reason
NAME = re.compile(r"\d\d_\w+")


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
        titles = dict(re.findall(r"^#+ \D*(\d+\.\d+) ?[:：] ?(.*)$", text, re.M))
        return {name: titles.get(name, "") for name in CHECK.findall(text)}

    @property
    def lines(self) -> tuple[int, int]:
        """How many lines of code stand open for a learner to read, and how many they write."""
        cells = [c for c in self.cells if c.cell_type == "code" and not is_folded(c)]
        code = "\n".join(cell.source for cell in cells)
        read = REGION.sub("", code)
        written = "".join(solution for _, solution in REGION.findall(code))
        return _lines_of_code(read), _lines_of_code(written)

    def left_over(self, exercise: str) -> set[str]:
        """Names set before the section of this exercise, which that section does not speak of."""
        text = "\n".join(cell.source for cell in self.cells if not is_folded(cell))
        sections = re.split(r"^## ", text, flags=re.M)
        at = next((at for at, each in enumerate(sections) if f'check("{exercise}"' in each), 0)
        earlier = re.findall(r"^(\w+) = ", "".join(sections[:at]), re.M)
        code = re.findall(r"`[^`]+`|^.*(?: = |return |def ).*$", sections[at], re.M)
        return set(earlier) - set(re.findall(r'(?<![".\w])\w+', " ".join(code)))

    @property
    def question(self) -> str:
        """The question in bold with which the lesson opens, if it has one."""
        asked = re.search(r"\*\*([^*]+[?？])\*\*", self.cells[0].source)
        return " ".join(asked[1].split()) if asked else ""

    @property
    def needs(self) -> list[str]:
        """The numbers of the lessons that it says it needs."""
        stated = re.search(r"\*\*You need\*\*(.*?)\*\*Time", self.cells[0].source, re.S)
        text = " ".join(stated[1].split()) if stated else ""
        numbers = {int(number) for number in re.findall(r"\b\d\d\b", text)}
        for first, last in re.findall(r"\b(\d\d) to (\d\d)\b", text):
            numbers |= set(range(int(first), int(last)))
        return [f"{number:02}" for number in sorted(numbers)]

    @property
    def minutes(self) -> int | None:
        """The first number of minutes in its stated time."""
        stated = re.search(r"\*\*Time:\*\*\D*(\d+)", self.cells[0].source)
        return int(stated[1]) if stated else None

    @property
    def time(self) -> str:
        """How long the lesson says that it takes."""
        stated = re.search(r"\*\*Time:\*\*\s+([^.]+)", self.cells[0].source)
        if not stated:
            raise DataError(f'Lesson {self.name} must open with its time: "**Time:** 60 minutes."')
        return " ".join(stated[1].split())


def is_folded(cell: Any) -> bool:
    return "folded" in cell.metadata.get("tags", [])


def is_quiz(cell: Any) -> bool:
    return cell.cell_type == "markdown" and bool(OPTION.search(cell.source))


def own_lessons() -> dict[str, Path]:
    """An instructor's lesson folders, by name."""
    return {path.parent.name: path.parent for path in sorted(own_source().glob("*/lesson.md"))}


def folders() -> dict[str, Path]:
    """Every lesson's folder, by name. An own lesson replaces ours of the same name."""
    ours = bundled("lessons", "source").glob("*/lesson.md")
    found = {path.parent.name: path.parent for path in ours}
    for name, path in own_lessons().items():
        require_free(name, found)
        found[name] = path
    return dict(sorted(found.items()))


def require_free(name: str, taken: Iterable[str]) -> None:
    """A lesson's name starts with a number that no other lesson has."""
    if not NAME.fullmatch(name):
        raise DataError(f"Name a lesson by two digits and a word, as in 21_tilapia, not {name!r}.")
    for other in taken:
        if other != name and other[:2] == name[:2]:
            raise DataError(
                f"{name} has the number of {other}. Give it that name, or a new number."
            )


def lesson_names() -> list[str]:
    """Names such as "01_von_bertalanffy", in order."""
    return list(folders())


def lesson_named(wanted: str | int, names: list[str] | None = None) -> str:
    """The full name of a lesson given as 1, "01", its name or its file."""
    names = names or lesson_names()
    wanted = re.split(r"[/\\]", str(wanted))[-1]
    for name in names:
        if wanted.removesuffix(".ipynb") == name or wanted.zfill(2) == name[:2]:
            return name
    raise DataError(f"There is no lesson {wanted!r}. Choose from: {', '.join(names)}.")


def _file(lesson: str | int, name: str) -> Path:
    path = folders()[lesson_named(lesson)] / name
    if not path.is_file():
        raise DataError(f"The lesson folder {path.parent.name} has no {name}.")
    return path


def text_of(path: Path) -> str:
    try:
        return path.read_text("utf-8-sig")
    except UnicodeDecodeError:
        raise DataError(f"Save {path.parent.name}/{path.name} as UTF-8 text.") from None


def cells_of(path: Path) -> list[Any]:
    cells = cells_in(text_of(path))
    for cell in cells:
        if cell.cell_type == "markdown":
            pictures.attach(cell, path.parent)
    return cells


def cells_in(text: str) -> list[Any]:
    return deepcopy(_parsed(text))


@cache
def _parsed(text: str) -> list[Any]:
    import jupytext

    cells = jupytext.reads(text, {"extension": ".md", "split_at_heading": True}).cells
    for cell in cells:
        kept = cell.metadata.keys() & {"tags", "points", "within"}
        cell.metadata = {key: cell.metadata[key] for key in sorted(kept)}
    return list(cells)


def read_master(lesson: str | int) -> Master:
    name = lesson_named(lesson)
    graded = folders()[name] / "assignment.md"
    notes = folders()[name] / "teaching.md"
    assignment = cells_of(graded) if graded.is_file() else []
    teaching = text_of(notes).strip() if notes.is_file() else ""
    return Master(name, cells_of(_file(name, "lesson.md")), assignment, teaching)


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


def _lines_of_code(source: str) -> int:
    return len(re.findall(r"^ *[^\s#]", source, re.M))


def blank(solution: str) -> str:
    """The line that stands in for a solution."""
    name = answer_name(solution)
    return f"{name} = ..." if name else "return ..."


def without_solutions(source: str) -> str:
    def stand_in(match: re.Match[str]) -> str:
        indent, solution = match.groups()
        line = f"{indent}{blank(solution)}  # replace the three dots"
        if "\n" in solution.strip():
            return f"{indent}# Write your steps here, one on each line.\n{line}"
        return line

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
