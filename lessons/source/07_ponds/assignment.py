"""Each student's simulated data."""

from growthlab import Increments, simulate
from growthlab.course.assignments import Student


def data(student: Student) -> Increments:
    return simulate.ponds(student.seed)
