"""Each student's simulated data."""

import pandas as pd

from growthlab import simulate
from growthlab.course.assignments import Student


def data(student: Student) -> pd.DataFrame:
    return simulate.aged_by_length(*student.truth.values(), seed=student.seed).round(1)
