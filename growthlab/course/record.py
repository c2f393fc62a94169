"""Which exercises a learner has done. The saved notebooks are the only record."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from ..output.display import Shown
from . import order
from .exercises import solved
from .masters import Master, lesson_names, read_master
from .messages import marked_correct


@dataclass(repr=False, eq=False)
class Progress(Shown):
    """A table of exercises, and how many of them are done."""

    rows: pd.DataFrame
    done: int
    total: int
    next_step: str = ""
    labelled: pd.DataFrame | None = None  # the rows as a learner sees them, with no ids

    def title(self) -> str:
        return f"You have done {self.done} of {self.total} exercises"

    def table(self) -> pd.DataFrame:
        return self.rows

    def shown_table(self) -> pd.DataFrame:
        return self.rows if self.labelled is None else self.labelled

    def opening(self) -> str:
        return self.next_step

    def remarks(self) -> list[str]:
        return ["Run this cell again to update it. Save a lesson (Ctrl+S) to keep its record."]


def solved_in(path: Path) -> set[str]:
    """The exercises that a saved notebook shows as correct. None of its code is run."""
    try:
        outputs = [cell.get("outputs") for cell in json.loads(path.read_bytes())["cells"]]
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return set()
    return set(marked_correct(json.dumps(outputs)))


def progress(lesson: str | int | None = None) -> Progress:
    """Show which exercises you have done.

    It counts those that you have solved since the kernel started, and those that are marked
    correct in the notebooks saved in the working folder.

    Parameters
    ----------
    lesson : int or str, optional
        A lesson's number or name, to list its exercises. By default, each lesson has one row.

    Returns
    -------
    Progress
        A table, with the counts ``done`` and ``total``.

    Examples
    --------
    >>> import growthlab as gl
    >>> reply = gl.course.check("0.1", 640)
    >>> gl.course.progress(0).table().loc["0.1"].iloc[-1]
    '✓ done'
    """
    saved = set().union(*map(solved_in, Path.cwd().glob("[0-9]*.ipynb")))
    done = saved | {name for name, correct in solved.items() if correct}
    masters = [read_master(name) for name in (lesson_names() if lesson is None else [lesson])]
    if lesson is None:
        table = _by_lesson(masters, done, str)
        labelled = _by_lesson(masters, done, order.label)
    else:
        titles = masters[0].exercises
        marks = ["✓ done" if name in done else "to do" for name in titles]
        table = pd.DataFrame({"exercise": titles.values(), "": marks}, index=list(titles))
        labelled = table.rename(index=order.label)
    names = [name for master in masters for name in master.exercises]
    step = _next_step(masters, done) if lesson is None else ""
    return Progress(table, len(done & set(names)), len(names), step, labelled)


def _by_lesson(masters: list[Master], done: set[str], called: Callable[[str], str]) -> pd.DataFrame:
    rows = {}
    for master in masters:
        left = [called(name) for name in master.exercises if name not in done]
        total = len(master.exercises)
        rows[master.title] = (f"{total - len(left)} of {total}", ", ".join(left))
    return pd.DataFrame.from_dict(rows, "index", columns=["done", "still to do"])


def _next_step(masters: list[Master], done: set[str]) -> str:
    """It follows the last exercise that was done, so one that was passed over is no obstacle."""
    steps = [(master, name) for master in masters for name in master.exercises]
    last = max((at for at, (_, name) in enumerate(steps) if name in done), default=-1)
    for master, name in steps[last + 1 :] + steps[: last + 1]:
        if name not in done:
            about = f"exercise {order.label(name)} ({master.exercises[name]})"
            return f"Your next step: lesson {master.title}, {about}."
    return "You have done them all. Open ending.ipynb to finish the course."
