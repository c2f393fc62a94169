"""The masters in lessons/source: one jupytext Markdown file for each lesson and its assignment."""

import ast
import re
from dataclasses import dataclass
from textwrap import dedent
from typing import Any

from ..checks import DataError
from ..output.files import bundled

REGION = re.compile(r"^( *)### BEGIN SOLUTION\n(.*?)^ *### END SOLUTION$", re.M | re.S)
CHECK = re.compile(r'^check\("([\d.]+)", .*\)$', re.M)
ASSIGNMENT = "## Graded assignment"


@dataclass
class Master:
    """`cells` is the lesson; `assignment` is what follows the heading of its graded assignment."""

    name: str
    cells: list[Any]
    assignment: list[Any]

    @property
    def title(self) -> str:
        return str(self.cells[0].source.split("\n")[0].removeprefix("# "))


def lesson_names() -> list[str]:
    """Names such as "01_von_bertalanffy", in order."""
    return sorted(path.stem for path in bundled("lessons", "source").glob("*.md"))


def lesson_named(wanted: str | int, names: list[str] | None = None) -> str:
    """The full name of a lesson given as 1, "01", its name or its file."""
    names, wanted = names or lesson_names(), re.split(r"[/\\]", str(wanted))[-1]
    for name in names:
        if wanted.removesuffix(".ipynb") == name or wanted.zfill(2) == name[:2]:
            return name
    raise DataError(f"There is no lesson {wanted!r}. Choose from: {', '.join(names)}.")


def read_master(lesson: str | int) -> Master:
    import jupytext

    name = lesson_named(lesson)
    text = bundled("lessons", "source", f"{name}.md").read_text(encoding="utf-8")
    cells = jupytext.reads(text, {"extension": ".md", "split_at_heading": True}).cells
    for cell in cells:
        cell.metadata = {
            key: cell.metadata[key] for key in ("tags", "points") if key in cell.metadata
        }
    cut = next(at for at, cell in enumerate(cells) if cell.source.startswith(ASSIGNMENT))
    return Master(name, cells[:cut], cells[cut:])


def answer_name(solution: str) -> str | None:
    """The name that a solution's last line sets; None if that line returns from a function."""
    last = ast.parse(dedent(solution)).body[-1]
    return ast.unparse(last.targets[0]) if isinstance(last, ast.Assign) else None


def blank(solution: str) -> str:
    """The line that stands in for a solution."""
    name = answer_name(solution)
    return f"{name} = ..." if name else "return ..."


def without_solutions(source: str) -> str:
    return REGION.sub(lambda m: f"{m[1]}{blank(m[2])}  # replace the three dots", source)


def with_solutions(source: str) -> str:
    return REGION.sub(lambda match: match[2].rstrip("\n"), source)


def solution_text(exercise: str) -> str:
    """The solved code of an exercise such as "1.2"."""
    for cell in read_master(exercise.split(".")[0]).cells:
        if cell.cell_type == "code" and exercise in CHECK.findall(cell.source):
            return CHECK.sub("", with_solutions(cell.source)).strip()
    raise DataError(f"There is no exercise {exercise!r}.")
