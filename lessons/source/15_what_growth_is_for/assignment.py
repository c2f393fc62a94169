"""Each student's simulated data."""

import numpy as np
import pandas as pd

from growthlab import simulate
from growthlab.course.assignments import Student


def data(student: Student) -> pd.DataFrame:
    lengths = simulate.catch(60, 0.3, M=0.4, F=student.between(0.15, 0.9), seed=student.seed)
    counts, edges = np.histogram(lengths, np.arange(14, 72, 2))
    return pd.DataFrame({"length": edges[:-1] + 1, "fish": counts})
