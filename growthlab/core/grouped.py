"""Any method, run on each group of fish by itself."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, known
from ..messages import Message
from .curve import GrowthCurve
from .dataset import MOST_GROUPS, Dataset
from .result import Finding, Interval, Result, paths

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Grouped(Result):
    """The same method on each group. An estimate is named like ``"Linf[F]"``.

    Attributes
    ----------
    separate : dict
        Each group's own result, by its label.
    """

    def __init__(self, separate: Mapping[Any, Result], left_out: Iterable[Message]) -> None:
        self.separate = dict(separate)
        first = next(iter(separate.values()))
        warnings = list(left_out)
        for group, own in separate.items():
            warnings += [warning.about(f"Group {group}") for warning in own.warnings]
        super().__init__(
            self._joined(lambda own: own.params),
            stderr=self._joined(lambda own: own.stderr),
            n=sum(own.n for own in separate.values()),
            warnings=warnings,
            units=self._joined(lambda own: own.units),
            measured_in=first.measured_in,
        )
        self.digits = first.digits

    def _joined(self, values_of: Callable[[Result], Mapping[str, Any]]) -> dict[str, Any]:
        return {
            f"{name}[{group}]": value
            for group, own in self.separate.items()
            for name, value in values_of(own).items()
        }

    def _limits(self) -> dict[str, Interval]:
        return self._joined(lambda own: own.intervals)

    def predict(self, ages: ArrayLike, group: object) -> Array:
        """The length at these ages in one group, if the method gives a curve of length at age."""
        return self._curve(group).predict(ages)

    def age_at(self, length: ArrayLike, group: object) -> Array:
        """The age at which one group's curve first reaches this length."""
        return self._curve(group).age_at(length)

    def _curve(self, group: object) -> GrowthCurve:
        known(group, self.separate, "group")
        own = self.separate[group]
        if not isinstance(own, GrowthCurve):
            raise DataError("This method gives no curve of length at age. See .separate.")
        return own

    def title(self) -> str:
        return "A result for each group"

    def assumption(self) -> str:
        return next(iter(self.separate.values())).assumption()

    def table(self) -> pd.DataFrame:
        tables = []
        for group, own in self.separate.items():
            table = own.table()
            tables.append(table.set_axis([f"{row}[{group}]" for row in table.index]))
        return pd.concat(tables)

    def remarks(self) -> list[str]:
        remarks = []
        for group, own in self.separate.items():
            remarks.append(" ".join([f"Group {group}: {own.title()}.", *own.remarks(), *own.notes]))
        return [*remarks, self.headline()]

    def headline(self) -> str:
        return "Each group was fitted by itself, and the groups were not tested against each other."

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each group's own figure, one above another.

        Parameters
        ----------
        ax : matplotlib axes, optional
            The place to share out among the groups. By default, a new figure.

        Returns
        -------
        matplotlib axes
            Those of the first group.
        """
        from ..plots.estimates import group_panels

        panels = group_panels(ax, list(self.separate), [own.plot for own in self.separate.values()])
        return panels[0]

    def finding(self) -> list[str]:
        told = [f"Group {group}: {' '.join(own.finding())}" for group, own in self.separate.items()]
        return [*told, self.headline()]

    def findings(self) -> list[Finding]:
        findings = []
        for group, own in self.separate.items():
            first, *others = own.findings()
            findings.append(first._replace(heading=f"Group {group}"))
            findings += [each._replace(heading=f"Group {group}: {each.heading}") for each in others]
        return findings

    def leading(self) -> Mapping[str, Result]:
        return {f"Group {group}": own for group, own in self.separate.items()}

    def methods_used(self) -> list[tuple[str, Result]]:
        return [used for own in self.separate.values() for used in own.methods_used()]

    def _facts(self) -> dict[str, object]:
        return {"groups": {group: own.to_dict() for group, own in self.separate.items()}}

    def parts(self) -> dict[str, Result]:
        return paths("separate", self.separate)


def for_each_group(data: Dataset, run: Callable[[Any], Result]) -> Grouped:
    """Run a method on each group. One that it refuses is left out, unless it refuses them all."""
    groups = data.by_group()
    if not 1 <= len(groups) <= MOST_GROUPS:
        raise DataError(f"There can be 1 to {MOST_GROUPS} groups, and there are {len(groups)}.")
    separate = {}
    refusals = {}
    for label, own in groups.items():
        try:
            separate[label] = run(own)
        except DataError as error:
            refusals[label] = error
    if not separate:
        raise next(iter(refusals.values()))
    left_out = [
        Message("group_left_out", f"Left out the group {label!r}. {error}", error.remedies)
        for label, error in refusals.items()
    ]
    return Grouped(separate, [*data.ungrouped(), *left_out])
