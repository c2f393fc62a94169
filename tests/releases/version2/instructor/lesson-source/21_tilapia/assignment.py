"""Each student's simulated data."""

import pandas as pd

from growthlab.course.assignments import Student


def data(student: Student) -> pd.DataFrame:
    return student.two_sexes().query("sex == 'F'").drop(columns="sex")
