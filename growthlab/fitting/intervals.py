"""The table that every kind of confidence interval shares."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..output.display import Shown


@dataclass(repr=False, eq=False)
class Intervals(Shown):
    """`intervals` maps each estimated parameter to its (lower, upper) limits."""

    params: dict[str, float]
    intervals: dict[str, tuple[float, float]]
    level: float
    warnings: list[str]

    def table(self) -> pd.DataFrame:
        rows = {name: (self.params[name], *limits) for name, limits in self.intervals.items()}
        return pd.DataFrame.from_dict(rows, orient="index", columns=["estimate", "lower", "upper"])


def percentiles(samples: pd.DataFrame, level: float) -> dict[str, tuple[float, float]]:
    """The central `level` of each column. With 999 rows, 95% runs from the 25th to the 975th."""
    low, high = np.quantile(samples, [(1 - level) / 2, (1 + level) / 2], axis=0, method="weibull")
    return {name: (float(a), float(b)) for name, a, b in zip(samples, low, high, strict=True)}
