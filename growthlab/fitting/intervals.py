"""The tables in which confidence intervals are shown."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ..checks import Array
from ..output.display import Shown

COLUMNS = ["estimate", "standard error", "95% from", "to"]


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


class Estimated(Shown):
    """`params`, `stderr` and 95% `intervals`, each by name, and `warnings`.

    `units` says which estimates are a "length", a "time", a "rate" or a "speed".
    """

    params: dict[str, float]
    covariance: Array
    warnings: list[str]
    dof: float = np.inf
    units: Mapping[str, str] = {}

    @cached_property
    def stderr(self) -> dict[str, float]:
        """The standard error of each estimate."""
        return dict(zip(self.params, np.sqrt(self.covariance.diagonal()).tolist(), strict=True))

    @cached_property
    def intervals(self) -> dict[str, tuple[float, float]]:
        """The 95% limits of each estimate."""
        return {name: self.around(self.params[name], error) for name, error in self.stderr.items()}

    def around(self, value: float, error: float) -> tuple[float, float]:
        """Limits from Student's t."""
        half = float(stdtrit(min(self.dof, 1e9), 0.975) * error)
        return value - half, value + half

    def table(self) -> pd.DataFrame:
        rows = {
            name: (value, self.stderr[name], *self.intervals[name])
            for name, value in self.params.items()
        }
        return pd.DataFrame.from_dict(rows, orient="index", columns=COLUMNS)
