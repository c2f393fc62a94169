"""Each student's simulated data."""

from growthlab import simulate
from growthlab.course.assignments import Student
from growthlab.lfq import Sample


def data(student: Student) -> Sample:
    between = student.between
    curve = between(25, 55), between(0.5, 1.1), between(0, 1)
    return simulate.population(*curve, fish=400, seed=student.seed)
