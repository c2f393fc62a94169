"""A line of weight on length for each group, and the test of whether one would do for all."""

from collections.abc import Callable

import numpy as np
from scipy.special import fdtrc

from ..core.grouped import Grouped, for_each_group
from ..fitting.diagnostics import SIGNIFICANT
from ..output.display import figure
from .weighed import LengthsAndWeights
from .weights import LengthWeight


class WeightGroups(Grouped):
    """W = a L^b in each group. An estimate is named like ``"b[F]"``.

    Attributes
    ----------
    p : float
        Of the F test of one line for all groups (an analysis of covariance of ln W on ln L).
    separate : dict
        Each group's own fit, by its label.
    pooled : LengthWeight
        One line for the fish of all these groups.
    """

    def __init__(self, groups: Grouped, pooled: LengthWeight) -> None:
        super().__init__(groups.separate, [])
        self.warnings = groups.warnings
        self.pooled = pooled
        self._lines = {
            label: own for label, own in groups.separate.items() if isinstance(own, LengthWeight)
        }
        dof = sum(own.dof for own in self._lines.values())
        rss = sum(own.dof * own.sigma**2 for own in self._lines.values())
        gain = max(pooled.dof * pooled.sigma**2 - rss, 0)
        terms = pooled.dof - dof
        self.p = float(fdtrc(terms, dof, gain / terms / (rss / dof))) if terms and rss else np.nan

    @property
    def differ(self) -> bool:
        """Whether one line for all groups is rejected at 5%."""
        return self.p < SIGNIFICANT

    def title(self) -> str:
        return "Weight from length, with a line for each group"

    def headline(self) -> str:
        if np.isnan(self.p):
            return super().headline()
        test = f"(F test of one line for all: P = {figure(self.p, 2)})"
        if self.differ:
            return f"The groups differ in weight at the same length {test}."
        return f"The data do not show that the groups differ {test}."

    def remarks(self) -> list[str]:
        return [*super().remarks(), *self._at_one_length()]

    def finding(self) -> list[str]:
        powers = [
            f"In group {label}, b is {own.stated('b')}." for label, own in self._lines.items()
        ]
        return [self.headline(), *self._at_one_length(), *powers]

    def _at_one_length(self) -> list[str]:
        """The heaviest group against the lightest, at the median length if both reach it."""
        length = float(np.median(self.pooled.length))
        weights = {
            label: float(own.predict(length))
            for label, own in self._lines.items()
            if own.length.min() <= length <= own.length.max()
        }
        if len(weights) < 2 or not self.differ:
            return []
        lightest, *_, heaviest = sorted(weights, key=weights.__getitem__)
        more = weights[heaviest] / weights[lightest] - 1
        at = f"{figure(length, 3)} {self.measured_in.length or ''}".strip()
        return [f"At a length of {at}, group {heaviest} is {more:.0%} heavier than {lightest}."]

    def _facts(self) -> dict[str, object]:
        return super()._facts() | {"p": self.p, "differ": self.differ}


def compare_weights(
    data: LengthsAndWeights, fit: Callable[[LengthsAndWeights], LengthWeight]
) -> WeightGroups:
    """Fit each group, and then all the fish of the groups that could be fitted."""
    groups = for_each_group(data, fit)
    return WeightGroups(groups, fit(data.of_groups(list(groups.separate))))
