"""Feeding trials: what the fish of each diet gained, with the tank as the replicate."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..checks import Array, DataError, complete_rows, counted, known
from ..core.dataset import Dataset
from ..core.result import Result
from ..messages import Message
from ..output.calls import Call, data_call
from ..output.display import figure
from ..values.time import PER_YEAR
from .records import Increments

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ONE_DURATION = 1.1  # the longest over the shortest: all tanks are seldom weighed on one day
ONE_SIZE = 0.25  # the s.d. of ln first weight, up to which the fish cannot show how growth slows
SIGNIFICANT = 0.05
GAIN = "ln gain"
SGR = "SGR"
SGR_UNIT = "% a day"


@dataclass(repr=False, eq=False)
class UntimedWeights(Dataset):
    """The weights of a trial whose duration is not known. ``gl.read`` makes them.

    Parameters
    ----------
    first, second : array
        Each row's two weights, in ``length_unit``.
    covariates : table or dict
        Further columns, such as the tank.
    group : array, optional
        Each row's diet or other treatment.
    length_unit : str, optional
        The unit of weight, such as "g".
    repeated : str, optional
        The covariate that names the tank.
    warnings, notes : list of str
        What is in doubt, and how the file was read.

    Examples
    --------
    >>> import growthlab as gl
    >>> trial = gl.UntimedWeights([10, 12, 11], [20, 25, 21], {})
    >>> round(gl.analyse(trial).params["ln gain"], 2)
    0.69
    """

    first: Array
    second: Array
    covariates: pd.DataFrame
    group: Array | None = None
    length_unit: str | None = None
    repeated: str | None = None
    warnings: list[Message] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    kind = "untimed"
    size = "weight"

    def __post_init__(self) -> None:
        self.first = np.asarray(self.first, float)
        self.second = np.asarray(self.second, float)
        self.covariates = pd.DataFrame(self.covariates)
        self.group = None if self.group is None else np.asarray(self.group, object)

    def made_by(self) -> Call:
        return data_call(
            "UntimedWeights",
            {"first": self.first, "second": self.second, "covariates": self.covariates},
            group=self.group,
            length_unit=self.length_unit,
            repeated=self.repeated,
        )

    def to_frame(self) -> pd.DataFrame:
        """The weights as a pandas table."""
        return pd.DataFrame({"first": self.first, "second": self.second}).join(self.covariates)

    def title(self) -> str:
        return f"First and last weights, {counted(len(self.first), 'row')}"

    def table(self) -> pd.DataFrame:
        return self.to_frame()[["first", "second"]].agg(["min", "median", "max"]).T


Weighed = Increments | UntimedWeights


def is_one_duration(intervals: Array) -> bool:
    """Whether all the fish grew for about the same time."""
    timed = intervals[intervals > 0]
    return bool(timed.size and timed.max() <= ONE_DURATION * timed.min())


def shows_no_curve(data: Weighed) -> bool:
    """With one duration and fish of one size, many pairs of Winf and K give the same gain."""
    if isinstance(data, UntimedWeights):
        return True
    first = data.first[data.first > 0]
    if data.size != "weight" or not first.size:
        return False
    return is_one_duration(data.interval) and bool(np.log(first).std() < ONE_SIZE)


class Gains(Result):
    """Each group's gain in ln weight and specific growth rate, and a test of their difference.

    Attributes
    ----------
    replicates : pandas.DataFrame
        The group, gain and rate of each tank, or of each row if there are no tanks.
    test : dict
        ``F``, its two degrees of freedom and ``P``. It is empty for a single group.
    differences : dict
        For each pair of groups, such as "B - A", the difference and its 95% limits by Tukey's
        method. They are in specific growth rate, or in ln gain if the duration is not known.
    """

    def __init__(self, data: Weighed, cluster: Sequence[str] | str | None = None) -> None:
        rows, warnings = _rows(data)
        self._measures = [name for name in (GAIN, SGR) if name in rows]
        self._tested = self._measures[-1]
        self._has_groups = data.has_groups
        self._shows_no_curve = shows_no_curve(data)
        self.replicates, self._tank, unreplicated = _replicates(rows, data, cluster)
        groups = self.replicates.groupby("group")[self._measures]
        self._means = groups.mean()
        self._sizes = groups.size()
        dof = len(self.replicates) - len(self._means)
        if dof < 1:
            raise DataError("Each group has only one row, so its gain has no error and no test.")
        residuals = self.replicates[self._measures] - groups.transform("mean")
        self._variance = (residuals**2).sum() / dof
        params = {}
        stderr = {}
        for measure in self._measures:
            for label, size in self._sizes.items():
                params[self._name(measure, label)] = self._means[measure][label]
                stderr[self._name(measure, label)] = np.sqrt(self._variance[measure] / size)
        warnings += unreplicated
        super().__init__(params, stderr=stderr, dof=dof, n=len(rows), warnings=warnings)
        self.test: dict[str, float] = {}
        self.differences: dict[str, tuple[float, float, float]] = {}
        if len(self._means) > 1 and self._variance[self._tested] > 0:
            self._compare()

    def _name(self, measure: str, label: object) -> str:
        return f"{measure}[{label}]" if self._has_groups else measure

    def _compare(self) -> None:
        """A one-way analysis of variance, and then Tukey's limits."""
        from scipy import stats

        means = self._means[self._tested]
        samples = [own for _, own in self.replicates.groupby("group")[self._tested]]
        F, P = map(float, stats.f_oneway(*samples))
        self.test = {"F": F, "between": len(means) - 1, "within": self.dof, "P": P}
        reach = stats.studentized_range.ppf(1 - SIGNIFICANT, len(means), self.dof)
        for one, other in combinations(means.index, 2):
            share = (1 / self._sizes[one] + 1 / self._sizes[other]) / 2
            half = float(reach * np.sqrt(self._variance[self._tested] * share))
            gap = float(means[other] - means[one])
            self.differences[f"{other} - {one}"] = (gap, gap - half, gap + half)

    def unit_of(self, name: str) -> str:
        """The unit of an estimate. A gain in ln weight has none."""
        return SGR_UNIT if name.startswith(SGR) else ""

    def _units_remark(self) -> list[str]:
        return []  # no estimate is a weight

    def title(self) -> str:
        return "Gain in weight"

    def assumption(self) -> str:
        if self._tank:
            return "The tanks were given their treatments at random, and deaths spared no size."
        return "Each row grew independently of the others. Fish that share a tank do not."

    def verdict(self) -> str:
        """Whether the groups differ, in a sentence. It is empty for a single group."""
        if not self.test:
            return ""
        F, between, within, P = self.test.values()
        found = "The groups differ" if P < SIGNIFICANT else "The groups do not clearly differ"
        return (
            f"{found} in growth (F = {figure(F, 3)} on {between} and {within} degrees of freedom, "
            f"P = {figure(P, 2)})."
        )

    def finding(self) -> list[str]:
        what = "specific growth rate" if self._tested == SGR else "gain in ln weight"
        told = []
        for label in self._means.index:
            name = self._name(self._tested, label)
            low, high = (figure(limit, 3) for limit in self.intervals[name])
            value = f"{figure(self.params[name], 3)}{self.unit_of(name)}"
            whose = f" for {label}" if self._has_groups else ""
            told.append(f"{value}{whose} (95% interval {low} to {high})")
        rates = f"The {what} is {'; '.join(told)}."
        return [self.verdict(), rates] if self.test else [rates]

    def remarks(self) -> list[str]:
        replicate = f"The {len(self.replicates):,} replicates are the rows."
        if self._tank:
            replicate = f"The {len(self.replicates)} replicates are the means of {self._tank!r}."
        meaning = "The ln gain is ln(last weight / first weight)."
        if SGR in self._measures:
            meaning += " SGR, the specific growth rate, is 100 times that, divided by the days."
        remarks = [f"{self.verdict()} {replicate}".strip(), *self._on_differences(), meaning]
        if self._shows_no_curve:
            remarks.append(
                "No growth curve is given: Winf and K need known times, and fish of several sizes."
            )
        return remarks

    def _on_differences(self) -> list[str]:
        pairs = [
            f"{pair} = {figure(gap, 3)} ({figure(low, 3)} to {figure(high, 3)})"
            for pair, (gap, low, high) in self.differences.items()
        ]
        opening = f"Differences in {self._tested}, with 95% limits by Tukey's method"
        return [f"{opening}: {'; '.join(pairs)}."] if pairs else []

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each group's mean and interval over its replicates, on `ax` or in a new figure."""
        from ..plots.estimates import plot_replicates

        names = {str(label): self._name(self._tested, label) for label in self._means.index}
        return plot_replicates(
            ax,
            [own.to_numpy() for _, own in self.replicates.groupby("group")[self._tested]],
            {label: (self.params[name], *self.intervals[name]) for label, name in names.items()},
            f"Specific growth rate ({SGR_UNIT})" if self._tested == SGR else "Gain in ln weight",
            f"mean of one {self._tank}" if self._tank else "one row",
        )

    def _facts(self) -> dict[str, object]:
        return {"test": self.test, "differences": self.differences}


def _rows(data: Weighed) -> tuple[pd.DataFrame, list[Message]]:
    """The group, gain and rate of each usable row, and warnings that count the others."""
    first = np.where(data.first > 0, data.first, np.nan)
    second = np.where(data.second > 0, data.second, np.nan)
    group = np.full(len(first), "all", object) if data.group is None else data.group
    keep, warnings = complete_rows(weight=first + second, group=group)
    rows = pd.DataFrame({"group": group.astype(str), GAIN: np.log(second / first)})
    if isinstance(data, Increments):
        rows[SGR] = 100 * rows[GAIN] / (data.years * PER_YEAR["days"])
        if not is_one_duration(data.interval):  # gains over different times cannot be compared
            del rows[GAIN]
    return rows[keep], warnings


def _replicates(
    rows: pd.DataFrame, data: Weighed, cluster: Sequence[str] | str | None
) -> tuple[pd.DataFrame, str | None, list[Message]]:
    """The means of the tanks and the name of their column, or else the rows, with any warning."""
    names = [cluster] if isinstance(cluster, str) else cluster
    if names is None:
        names = [data.repeated] if data.repeated else []
    if not names:
        return rows, None, []
    for name in names:
        known(name, data.covariates, "covariate in cluster:")
    tank = " and ".join(names)
    tanks = {name: data.covariates[name][rows.index].to_numpy() for name in names}
    _, unplaced = complete_rows(**tanks)
    means = (
        rows.drop(columns="group")
        .groupby([rows["group"], *tanks.values()])
        .mean()
        .reset_index("group")
    )
    if means["group"].duplicated().any():
        return means.reset_index(drop=True), tank, unplaced
    text = (
        f"Each group has only one value of {tank!r}, so a treatment cannot be told from its tank. "
        "The intervals and the test take each row as a replicate, and speak only for these tanks."
    )
    return rows, None, [Message("no_replicates", text)]
