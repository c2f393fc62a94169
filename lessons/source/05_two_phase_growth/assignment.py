"""Each student's simulated data."""

import pandas as pd

from growthlab import simulate
from growthlab.course.assignments import Student


def data(student: Student) -> pd.DataFrame:
    truth, between = student.truth, student.between
    truth |= {"Linf": between(130, 220), "K": between(0.08, 0.14)}
    truth |= {"th": between(6, 9), "h": between(0.05, 0.09)}
    fish = simulate.length_at_age(range(1, 16), truth, "biphasic_linf", 1, 0.008, student.seed)
    return fish.round(1)
