"""Each student's simulated data."""

from growthlab import simulate
from growthlab.course.assignments import Student
from growthlab.lfq import Sample


def data(student: Student) -> Sample:
    between = student.between
    return simulate.fishery(between(30, 60), between(0.4, 0.9), between(0, 1), seed=student.seed)
