"""Each student's simulated data."""

import pandas as pd

from growthlab import simulate
from growthlab.course.assignments import Student


def data(student: Student) -> pd.DataFrame:
    return simulate.length_at_age(range(1, 8), student.truth, cv=0.004, seed=student.seed).round(1)
