"""Graded assignments: simulated data for each student, and the answers that go with it."""

from __future__ import annotations

import hashlib
import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .. import simulate
from .identity import ids_for
from .masters import REGION, answer_name, lesson_code, lesson_named, read_master

TOLERANCE = 0.002  # relative
EXAMPLE = "example"  # the id of the solved assignments
SET_UP = """\
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import growthlab as gl
from growthlab.course import assignment_data, mark"""


class Student:
    """The random draws from which a lesson's `assignment.py` makes one student's data.

    Students keep their data from one release to the next, so the order of draws must not change.
    """

    def __init__(self, number: str, student_id: str) -> None:
        digest = hashlib.sha256(f"{number} {student_id}".encode()).digest()
        self.rng = np.random.default_rng(int.from_bytes(digest[:8]))
        self.seed = int(self.rng.integers(2**31))
        between = self.between = self.rng.uniform
        self.truth = {"Linf": between(35, 110), "K": between(0.2, 0.5), "t0": between(-0.9, -0.2)}

    def two_sexes(self) -> pd.DataFrame:
        """The age, length and sex of 120 fish. Females follow `truth`, and males stay smaller."""
        smaller = self.truth | {"Linf": self.truth["Linf"] * self.between(0.8, 0.93)}
        sexes = [
            simulate.length_at_age(range(1, 13), truth, each=5, seed=seed).assign(sex=sex)
            for sex, truth, seed in (("F", self.truth, self.seed), ("M", smaller, self.seed + 1))
        ]
        return pd.concat(sexes, ignore_index=True).round(1)


class WrongId(AssertionError):
    """The answers are for another id than the submission's. The instructor must decide."""


class Answer(NamedTuple):
    """A right value. `within` allows for rounding in the steps that lead to it."""

    value: float
    within: float

    def accepts(self, given: float) -> bool:
        """Whether it is near enough, or is the value rounded in a usual way."""
        size = abs(self.value)
        rounded = [float(f"{self.value:.3g}")]
        if size > 0.1:  # two decimals would say too little of a smaller value
            rounded.append(round(self.value, 0 if size >= 10 else 2))
        near = abs(given - self.value) <= max(TOLERANCE * size, self.within)
        return near or any(np.isclose(given, each, 1e-9, 0) for each in rounded)


def assignment_data(lesson: str | int, student_id: str) -> Any:
    """Simulate one student's data for a lesson's assignment.

    The same id always gives the same data, and another id gives other data.

    Parameters
    ----------
    lesson : int or str
        The lesson's number or name, such as 1, "01" or "01_von_bertalanffy".
    student_id : str
        Your id. On a JupyterHub, an empty id stands for your login.

    Returns
    -------
    pandas.DataFrame or other data
        The assignment says what they hold, and in which units.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.course.assignment_data(0, "example")
    >>> list(simulated.columns), len(simulated)
    (['age', 'length'], 60)
    """
    return _data(lesson, ids_for(student_id).data)


def _data(lesson: str | int, student: str) -> Any:
    name = lesson_named(lesson)
    return lesson_code(name, "assignment.py")["data"](Student(name[:2], student.strip().casefold()))


@contextmanager
def _unseen(plt: Any) -> Iterator[None]:
    """With no printing, figures or warnings. nbgrader takes any warning for a failure."""
    figures = set(plt.get_fignums())
    with warnings.catch_warnings(action="ignore"), redirect_stdout(io.StringIO()):
        yield
    for figure in set(plt.get_fignums()) - figures:
        plt.close(figure)


@cache
def _answers(lesson: str, student: str) -> dict[str, Answer]:
    names: dict[str, Any] = {"STUDENT_ID": student}
    exec(SET_UP, names)
    names["assignment_data"] = _data
    key = {}
    with _unseen(names["plt"]):
        for cell in read_master(lesson).assignment:
            if cell.cell_type == "code":
                exec(cell.source, names)
                if region := REGION.search(cell.source):
                    name = str(answer_name(region[2]))
                    key[name] = Answer(float(names[name]), cell.metadata.get("within", 0))
    return key


def answer_key(lesson: str, student_id: str) -> dict[str, float]:
    """A student's answers, found by running the master's solutions on that student's data."""
    return {name: answer.value for name, answer in _answers(lesson, student_id).items()}


def mark(lesson: str, name: str, answer: Any, student_id: str) -> None:
    """Mark one answer of an assignment against that student's own data.

    While nbgrader autogrades, the submission's folder says who the student is, so answers copied
    from another student do not pass.

    Parameters
    ----------
    lesson : str
        The lesson's number, such as "01".
    name : str
        The name that the assignment gives to the answer.
    answer : float
        The student's value, in the unit that the question asks for.
    student_id : str
        Your id. On a JupyterHub, an empty id stands for your login.

    Returns
    -------
    None
        If the answer is right.

    Raises
    ------
    AssertionError
        If it is not. nbgrader then gives no points.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.course.assignment_data("00", "example")
    >>> gl.course.mark("00", "mean_length", simulated["length"].mean(), "example")
    """
    ids = ids_for(student_id)
    typed = str(student_id).strip().casefold()
    try:
        given = np.asarray(answer, dtype=float).item()
    except (TypeError, ValueError):
        raise AssertionError(f"{name} should be one number.") from None
    if any(_answers(lesson, each)[name].accepts(given) for each in ids.marks):
        return
    if typed and typed not in ids.marks and _answers(lesson, typed)[name].accepts(given):
        raise WrongId(f"The answers are for the id {typed!r}, and not for {ids.marks[0]!r}.")
    right = _answers(lesson, ids.marks[0])[name].value
    raise AssertionError(f"{name} is {given:.5g}; for your data it should be {right:.5g}.")
