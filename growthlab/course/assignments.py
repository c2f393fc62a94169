"""Graded assignments: simulated data for each student, and the answers that go with it."""

import hashlib
import os
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .. import simulate
from ..checks import DataError
from .masters import REGION, answer_name, lesson_code, lesson_named, read_master

TOLERANCE = 0.002  # relative: four significant figures always pass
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


def assignment_data(lesson: str | int, student_id: str) -> Any:
    """Simulated data for one lesson's assignment. The same id always gives the same data."""
    name, student = lesson_named(lesson), str(student_id).strip().casefold()
    if not student:
        raise DataError("Type your student id between the quotation marks above, and run again.")
    return lesson_code(name, "assignment.py")["data"](Student(name[:2], student))


@cache
def answer_key(lesson: str, student_id: str) -> dict[str, float]:
    """A student's answers, found by running the master's solutions on that student's data."""
    names: dict[str, Any] = {"STUDENT_ID": student_id}
    exec(SET_UP, names)
    key = {}
    for cell in read_master(lesson).assignment:
        if cell.cell_type == "code":
            exec(cell.source, names)
            if region := REGION.search(cell.source):
                name = str(answer_name(region[2]))
                key[name] = float(names[name])
    return key


def mark(lesson: str, name: str, answer: Any, student_id: str) -> None:
    """Raise AssertionError unless `answer` is right for this student's data.

    While nbgrader autogrades, the id comes from the submission's folder and not from the
    notebook, so answers copied from another student do not pass.
    """
    if os.environ.get("NBGRADER_EXECUTION") == "autograde":
        student_id = Path.cwd().parent.name
    right = answer_key(lesson, student_id)[name]
    try:
        given = np.asarray(answer, dtype=float).item()
    except (TypeError, ValueError):
        raise AssertionError(f"{name} should be one number.") from None
    if not abs(given - right) <= TOLERANCE * abs(right):
        raise AssertionError(f"{name} is {given:.5g}; for your data it should be {right:.5g}.")
