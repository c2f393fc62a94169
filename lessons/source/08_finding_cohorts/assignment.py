"""Each student's simulated data."""

import numpy as np
import pandas as pd

from growthlab.course.assignments import Student


def data(student: Student) -> pd.DataFrame:
    rng, between = student.rng, student.between
    means = between(9, 22) + np.array([0, between(10, 14), between(20, 25)])
    fish = rng.normal(means, between(1.3, 2.2, 3), (3000, 3))
    caught = rng.random((3000, 3)) < between([0.5, 0.3, 0.1], [1, 0.5, 0.3])
    counts = np.histogram(fish[caught], np.arange(71))[0]
    return pd.DataFrame({"mid": np.arange(0.5, 70), "count": counts})
