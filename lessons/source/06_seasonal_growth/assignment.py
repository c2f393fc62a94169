"""Each student's simulated data."""

import numpy as np
import pandas as pd

from growthlab import simulate
from growthlab.course.assignments import Student


def data(student: Student) -> pd.DataFrame:
    truth, between = student.truth, student.between
    truth |= {"K": between(0.7, 1.3), "t0": -0.1}
    truth |= {"ts": between(0.1, 0.4), "NGT": between(0.15, 0.4)}
    fish = simulate.length_at_age(np.arange(3, 37) / 12, truth, "ngt", 3, 0.02, student.seed)
    return fish.round(3)
