"""Each student's simulated data."""

import pandas as pd

from growthlab import simulate
from growthlab.course.assignments import Student


def data(student: Student) -> pd.DataFrame:
    Linf, K = student.between(52, 75), student.truth["K"]
    return simulate.tags(Linf, K, fish=800, seed=student.seed).round(2)
