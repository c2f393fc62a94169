"""One fit to several groups that share some parameters, and the tests between such fits."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self, TypeVar

import numpy as np
import pandas as pd
from scipy.special import chdtrc, fdtrc

from ..checks import Array, DataError, Value, counted
from ..core.dataset import MOST_GROUPS
from ..core.derived import Measure, amount, final_size, stated_row, with_limits, with_params
from ..core.result import Composite, Finding, Result, paths
from ..messages import Message
from ..output.display import figure, p_value
from .diagnostics import SIGNIFICANT
from .observations import Observations
from .problem import Problem, Solved
from .search import lowest
from .solution import Solution
from .spread import Spread
from .weighted_test import weighted_p

Own = TypeVar("Own", bound=Solution)
OfParameters = Callable[[Sequence[Value]], Array]
ANY_SPREAD = "P (any spread)"  # the heading of the test that the verdict rests on


class JointFit(Solution):
    """One fit to all groups. A parameter that differs has its group in brackets after its name.

    Attributes
    ----------
    shared : tuple of str
        The parameters that are the same in all groups.
    by_group : dict
        Each group's parameters in this fit.
    separate : dict
        Each group's own fit.
    pooled : Result
        The fit of one curve to all fish.
    """

    separate: Mapping[Any, Solution]

    def __init__(
        self,
        separate: Mapping[Any, Solution],
        pooled: Solution,
        warnings: Iterable[str],
        shared: tuple[str, ...],
    ) -> None:
        self.shared = shared
        self.separate = dict(separate)
        self.pooled = pooled
        base = pooled.problem
        is_common = np.isin(base.names, shared) | ~base.free
        self._labels = {
            group: [
                name if common else f"{name}[{group}]"
                for name, common in zip(base.names, is_common, strict=True)
            ]
            for group in separate
        }
        by_parameter = zip(*self._labels.values(), strict=True)
        names = tuple(dict.fromkeys(label for labels in by_parameter for label in labels))
        # For each group, the places of its parameters among those of the joint fit.
        slots = np.array([[names.index(label) for label in row] for row in self._labels.values()])
        fits = list(separate.values())
        problem = _joint_problem(base, [fit.problem for fit in fits], names, slots)
        observed = _stacked([fit.observed for fit in fits])
        own = np.array([fit.vector for fit in fits])
        sharing_one_groups = [np.where(is_common, row, own) for row in own]
        starts = [_joined(rows, slots) for rows in (own, pooled.vector, *own, *sharing_one_groups)]
        self._starts = np.array(starts)
        solved = lowest(problem.solve(self._starts, *observed.means()), problem)
        values = solved.params[slots].tolist()
        self.by_group = {
            group: dict(zip(base.names, row, strict=True))
            for group, row in zip(separate, values, strict=True)
        }
        super().__init__(problem, observed, solved, warnings, pooled.largest)
        self.other_error = pooled.other_error
        self.measured_in = pooled.measured_in

    def assumption(self) -> str:
        return self.pooled.assumption()

    @cached_property
    def spread(self) -> Spread:
        """It is measured about each group's own curve, so a wrongly shared one adds nothing."""
        return Spread(list(self.separate.values()))

    def cells_by_group(self) -> list[Array]:
        counts = [own.observed.cell.max() + 1 for own in self.separate.values()]
        return np.split(np.arange(sum(counts)), np.cumsum(counts)[:-1])

    def refit(self, means: Array, weights: Array) -> Solved:
        """The same curves, fitted to cells with these means and weights."""
        starts = np.vstack([self.vector, self._starts])
        return lowest(self.problem.solve(starts, means, weights), self.problem)

    def together(self) -> Solution:
        return self.pooled

    def methods_used(self) -> list[tuple[str, Result]]:
        return [(self.method_name, self.pooled), ("joint", self)]

    def _measure(self) -> Measure:
        """What the groups are compared by, in the finding."""
        raise NotImplementedError

    def _curve_of(self, group: object) -> Solution:
        """One group's curve in this joint fit, to predict from."""
        own = self.separate[group]
        values = [self.params[label] for label in self._labels[group]]
        return with_params(own, dict(zip(own.params, values, strict=True)))

    def _measured(self, group: object) -> Array:
        return np.asarray(self._measure().of(self._curve_of(group)))

    def finding(self) -> list[str]:
        sentences = []
        for group, labels in self._labels.items():
            own = self._curve_of(group)
            if self.shared:
                limits = [self.intervals[label] for label in labels]
                own.intervals = dict(zip(own.params, limits, strict=True))
            sentences += final_size(own, own.largest, f"fish of group {group}")
        return [*sentences, self._widest_gap()]

    def _widest_gap(self) -> str:
        """By how much the two groups differ that are furthest apart."""
        values = {group: float(self._measured(group)) for group in self.separate}
        least, *_, most = sorted(values, key=values.__getitem__)
        gap = with_limits(self, lambda fit: fit._measured(most) - fit._measured(least))
        unit = self.measured_in.size
        return (
            f"The {self._measure().words} is {amount(values[most], unit)} in group {most} "
            f"and {amount(values[least], unit)} in group {least}: a difference of "
            f"{stated_row(gap.iloc[0], unit)}."
        )

    def findings(self) -> list[Finding]:
        results: dict[str, Result] = {self.title(): self}
        if not self.shared:
            results = {f"Group {group}: {own.title()}": own for group, own in self.separate.items()}
        return [Finding("A curve for each group", results, self.pictures())]

    def _facts(self) -> dict[str, object]:
        groups = {group: own.to_dict() for group, own in self.separate.items()}
        return super()._facts() | {"groups": groups}

    def parts(self) -> dict[str, Result]:
        return paths("separate", self.separate) | {"pooled": self.pooled}


def _stacked(groups: Sequence[Observations]) -> Observations:
    """The observations of all groups, each keeping cells of its own."""
    cells = []
    first_cell = 0
    for own in groups:
        cells.append(own.cell + first_cell)
        first_cell += own.cell.max() + 1
    y = np.concatenate([own.y for own in groups])
    w = np.concatenate([own.w for own in groups])
    return Observations(y, w, np.concatenate(cells))


def _joined(rows: Array | Sequence[Array], slots: Array) -> Array:
    """Values by group and parameter, as one joint vector. Shared ones take the mean."""
    values = np.broadcast_to(rows, slots.shape).ravel()
    return np.bincount(slots.ravel(), values) / np.bincount(slots.ravel())


@dataclass(frozen=True)
class _EachGroup:
    """A function of each group's own parameters, called with the joint ones."""

    functions: Sequence[OfParameters]
    slots: Array

    def values(self, params: Sequence[Value]) -> list[Array]:
        return [
            function([params[slot] for slot in row])
            for function, row in zip(self.functions, self.slots, strict=True)
        ]

    def side_by_side(self, params: Sequence[Value]) -> Array:
        parts = self.values(params)
        stack = np.broadcast_shapes(*(part.shape[:-1] for part in parts))
        parts = [np.broadcast_to(part, (*stack, part.shape[-1])) for part in parts]
        return np.concatenate(parts, axis=-1)

    def greatest(self, params: Sequence[Value]) -> Array:
        return np.max(np.broadcast_arrays(*self.values(params)), axis=0)


def _joint_problem(
    base: Problem, own: list[Problem], names: tuple[str, ...], slots: Array
) -> Problem:
    curves = _EachGroup([problem.curve for problem in own], slots)
    shrinkages = _EachGroup([problem.shrinkage for problem in own if problem.shrinkage], slots)
    limiting = own if len(names) > len(base.names) else [base]
    in_base = [np.argwhere(slots == slot)[0, 1] for slot in range(len(names))]
    return Problem(
        curve=curves.side_by_side,
        parameters=[base.parameters[index] for index in in_base],
        names=names,
        lower=_joined([problem.lower for problem in limiting], slots),
        upper=_joined([problem.upper for problem in limiting], slots),
        scale=base.scale[in_base],
        free=base.free[in_base],
        linear=base.linear[in_base],
        log=base.log,
        proportional=base.proportional,
        shrinkage=shrinkages.greatest if base.shrinkage else None,
    )


def apart(
    labels: Array, fit: Callable[[Array, Own | None], Own]
) -> tuple[dict[Any, Own], Own, list[Message]]:
    """Each group's own fit, the fit to all together, and warnings on groups too small to fit.

    `fit` takes the rows to use, and the fit to all together once there is one.
    """
    codes, groups = pd.factorize(labels)
    if not 2 <= len(groups) <= MOST_GROUPS:
        raise DataError(f"Comparing takes 2 to {MOST_GROUPS} groups, and there are {len(groups)}.")
    used = codes >= 0
    pooled = fit(used, None)
    separate = {}
    left_out = []
    for code, group in sorted(enumerate(groups), key=lambda pair: str(pair[1])):
        rows = codes == code
        try:
            separate[group] = fit(rows, pooled)
        except DataError as error:
            size = counted(int(rows.sum()), "row")
            text = f"Left out the group {group!r}: its {size} cannot give a curve."
            left_out.append(Message("group_left_out", text))
            used &= ~rows
            if len(groups) - len(left_out) < 2:
                raise DataError(f"Group {group!r}: {error}", remedies=error.remedies) from None
    if left_out:
        pooled = fit(used, None)
    return separate, pooled, left_out


class Kimura(Composite):
    """Tests of what groups share. Its estimates are those of the fit in which all differ.

    Attributes
    ----------
    differ : bool
        The verdict. It rests on ``p_values["same curve"]``.
    p_values : dict
        The P of each hypothesis, by a test that holds whatever the spread. ``table()`` has the
        classical tests, which assume one even spread.
    fits : dict
        The fit under each hypothesis. The others are tested against ``fits["all differ"]``.
    separate : dict
        Each group's own fit.
    pooled : Result
        The fit of one curve to all fish.
    """

    def __init__(self, fits: Mapping[str, JointFit], warnings: Iterable[str]) -> None:
        self.fits = dict(fits)
        self._general = general = fits["all differ"]
        self.separate = general.separate
        self.pooled = general.pooled
        super().__init__(general, warnings)

    @classmethod
    def of(
        cls, joint: type[JointFit], separate: Mapping[Any, Any], pooled: Any, notes: list[Message]
    ) -> Self:
        """Fit the groups sharing nothing, each parameter, and all of them."""
        free = tuple(np.array(pooled.problem.names)[pooled.problem.free].tolist())
        hypotheses: dict[str, tuple[str, ...]] = {"all differ": ()}
        hypotheses |= {f"same {name}": (name,) for name in free}
        hypotheses["same curve"] = free
        fits = {name: joint(separate, pooled, notes, shared) for name, shared in hypotheses.items()}
        return cls(fits, fits["all differ"].warnings)

    @cached_property
    def _p_of_one_curve(self) -> float:
        return weighted_p(self.fits["same curve"], self._general)

    @cached_property
    def p_values(self) -> dict[str, float]:
        """The P of each hypothesis, by a test that holds whatever the spread."""
        sharing_one = [name for name in self.fits if name not in ("all differ", "same curve")]
        p_values = {name: weighted_p(self.fits[name], self._general) for name in sharing_one}
        return p_values | {"same curve": self._p_of_one_curve}

    @property
    def differ(self) -> bool:
        """Whether one curve for all groups is rejected at 5%, whatever their spread."""
        return self._p_of_one_curve < SIGNIFICANT

    def title(self) -> str:
        return "Tests between groups"

    def table(self) -> pd.DataFrame:
        rows = {name: (fit.rss, fit.aic, *self._tests(fit)) for name, fit in self.fits.items()}
        columns = ["RSS", "AIC", "F", "d.f.", "P (F)", "chi-squared", "P"]
        return pd.DataFrame.from_dict(rows, orient="index", columns=columns)

    def shown_table(self) -> pd.DataFrame:
        return self.table().assign(**{ANY_SPREAD: pd.Series(self.p_values)})

    def _tests(self, simpler: JointFit) -> tuple[float, ...]:
        """F, its degrees of freedom and its P; then the likelihood ratio and its P."""
        general = self._general
        dof = simpler.dof - general.dof
        if not dof or not general.rss:
            return (np.nan,) * 5
        ratio = max(simpler.rss / general.rss, 1.0)
        F = (ratio - 1) * general.dof / dof
        chi_squared = simpler.n * np.log(ratio)
        return F, dof, fdtrc(dof, general.dof, F), chi_squared, chdtrc(dof, chi_squared)

    def verdict(self) -> str:
        """One sentence on whether the groups share a curve."""
        p = figure(self._p_of_one_curve, 2)
        test = f"(test of one curve for all, allowing for any spread: P = {p})"
        if self.differ:
            return f"The groups differ {test}."
        return f"The data do not show that the groups differ {test}."

    def remarks(self) -> list[str]:
        return [
            self.verdict(),
            f"Read {ANY_SPREAD}: if it is small, the groups do not share what that row names. "
            "P (F) is from the classical F test, and P from Kimura's chi-squared. Those two assume "
            "the same spread at all sizes and in all groups, and are often too small.",
        ]

    def _units_remark(self) -> list[str]:
        return []  # tests have no unit

    def findings(self) -> list[Finding]:
        """The groups come first only if they differ."""
        groups = [*self._general.findings(), Finding(self.title(), {"": self}, [])]
        pooled = self.pooled
        together = Finding("All fish together", {pooled.title(): pooled}, pooled.pictures())
        return [*groups, together] if self.differ else [together, *groups]

    def finding(self) -> list[str]:
        p = p_value(self._p_of_one_curve)
        if self.differ:
            verdict = f"The groups differ in growth by more than chance would give ({p})."
            return [verdict, *self._general.finding()]
        verdict = f"The data do not show that the groups differ ({p}), so one curve may serve."
        return [*self.pooled.finding(), verdict, self._general._widest_gap()]

    def headline(self) -> str:
        advice = "Report a curve for each." if self.differ else "One curve may serve for all."
        return f"{self.verdict()} {advice}"

    def leading(self) -> Mapping[str, Result]:
        return {"": self._general if self.differ else self.pooled}

    def methods_used(self) -> list[tuple[str, Result]]:
        return [(self.method_name, self.pooled), ("kimura", self)]

    def leading_warnings(self) -> list[Message]:
        """If one curve serves for all, doubts about each group's own curve can wait."""
        if self.differ:
            return self.warnings
        of_data = self.data.warnings if self.data else []
        left_out = [w for w in self.warnings if w.kind == "group_left_out"]
        return list(dict.fromkeys([*of_data, *self.pooled.warnings, *left_out]))

    def _facts(self) -> dict[str, object]:
        return super()._facts() | {
            "tests": self.table().to_dict("index"),
            "p_values": self.p_values,
            "differ": self.differ,
        }

    def parts(self) -> dict[str, Result]:
        return paths("fits", self.fits)
