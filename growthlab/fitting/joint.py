"""One fit to several groups that share some parameters, and the tests between such fits."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import chdtrc, fdtrc

from ..checks import Array, DataError, Value, counted
from ..output.display import Shown, figure
from . import verdicts
from .diagnostics import SIGNIFICANT
from .estimate import Estimate
from .observations import Observations
from .problem import Problem
from .search import lowest

MOST_GROUPS = 30


class JointFit(Estimate):
    """One fit to all groups. A parameter that differs has its group in brackets after its name.

    `separate` holds each group's own fit, and `by_group` its parameters in this joint one.
    """

    def __init__(
        self, separate: dict[Any, Any], pooled: Any, notes: list[str], shared: tuple[str, ...]
    ) -> None:
        base, fits = pooled.problem, list(separate.values())
        common = [
            n for n, free in zip(base.names, base.free, strict=True) if n in shared or not free
        ]
        labels = [[n if n in common else f"{n}[{group}]" for n in base.names] for group in separate]
        names = tuple(dict.fromkeys(label for row in zip(*labels, strict=True) for label in row))
        slots = np.array([[names.index(label) for label in row] for row in labels])
        problem = _joint_problem(base, [f.problem for f in fits], names, slots)
        offsets = np.cumsum([0, *(f.observed.cell.max() + 1 for f in fits)])
        observed = Observations(
            np.concatenate([f.observed.y for f in fits]),
            np.concatenate([f.observed.w for f in fits]),
            np.concatenate([f.observed.cell + at for f, at in zip(fits, offsets, strict=False)]),
        )
        own, is_common = np.array([f.vector for f in fits]), np.isin(base.names, common)
        starts = [own, pooled.vector, *own, *(np.where(is_common, row, own) for row in own)]
        solved = problem.solve(np.array([_joined(s, slots) for s in starts]), *observed.means())
        super().__init__(problem, observed, lowest(solved, problem), notes)
        self.shared, self.separate, self.pooled = shared, separate, pooled
        self.by_group = {
            group: {name: self.params[label] for name, label in zip(base.names, row, strict=True)}
            for group, row in zip(separate, labels, strict=True)
        }
        self.warnings += verdicts.on_estimates(problem, self.params, self.stderr, pooled.largest)


def _joined(rows: Any, slots: Array) -> Array:
    """Values by group and parameter, as one joint vector. Shared ones take the mean."""
    rows = np.broadcast_to(rows, slots.shape).ravel()
    return np.bincount(slots.ravel(), rows) / np.bincount(slots.ravel())


def _joint_problem(
    base: Problem, own: list[Problem], names: tuple[str, ...], slots: Array
) -> Problem:
    def each(part: str, params: Sequence[Value]) -> list[Array]:
        return [
            getattr(problem, part)([params[slot] for slot in row])
            for problem, row in zip(own, slots, strict=True)
        ]

    def curve(params: Sequence[Value]) -> Array:
        parts = each("curve", params)
        stack = np.broadcast_shapes(*(part.shape[:-1] for part in parts))
        return np.concatenate([np.broadcast_to(p, (*stack, p.shape[-1])) for p in parts], axis=-1)

    def shrinkage(params: Sequence[Value]) -> Array:
        return np.max(np.broadcast_arrays(*each("shrinkage", params)), axis=0)

    limiting = own if len(names) > len(base.names) else [base]
    return Problem(
        curve,
        [base.parameters[np.argwhere(slots == slot)[0, 1]] for slot in range(len(names))],
        names,
        _joined([problem.lower for problem in limiting], slots),
        _joined([problem.upper for problem in limiting], slots),
        _joined(base.scale, slots),
        _joined(base.free, slots) > 0,
        _joined(base.linear, slots) > 0,
        base.log,
        base.proportional,
        shrinkage=shrinkage if base.shrinkage else None,
    )


def apart(labels: Array, fit: Callable[[Array, Any], Any]) -> tuple[dict[Any, Any], Any, list[str]]:
    """Each group's own fit, the fit to all together, and notes on groups too small to fit.

    `fit` takes the rows to use, and the fit to all together once there is one.
    """
    codes, distinct = pd.factorize(labels)
    if not 2 <= len(distinct) <= MOST_GROUPS:
        raise DataError(
            f"Comparing takes 2 to {MOST_GROUPS} groups, and there are {len(distinct)}."
        )
    pooled, separate, notes = fit(codes >= 0, None), {}, []
    for at, name in sorted(enumerate(distinct), key=lambda pair: str(pair[1])):
        try:
            separate[name] = fit(codes == at, pooled)
        except DataError as error:
            rows, codes = int((codes == at).sum()), np.where(codes == at, -1, codes)
            notes.append(
                f"Left out the group {name!r}: its {counted(rows, 'row')} cannot give a curve."
            )
            if len(distinct) - len(notes) < 2:
                raise DataError(f"Group {name!r}: {error}") from None
    return separate, fit(codes >= 0, None) if notes else pooled, notes


@dataclass(repr=False, eq=False)
class Kimura(Shown):
    """`fits` maps each hypothesis to its fit; "all differ" is the one the others are tested by."""

    fits: dict[str, Any]
    warnings: list[str]

    @classmethod
    def of(
        cls, joint: type[JointFit], separate: dict[Any, Any], pooled: Any, notes: list[str]
    ) -> "Kimura":
        """Fit the groups sharing nothing, each parameter, and all of them."""
        free = tuple(np.array(pooled.problem.names)[pooled.problem.free].tolist())
        hypotheses = {"all differ": (), **{f"same {n}": (n,) for n in free}, "same curve": free}
        fits = {name: joint(separate, pooled, notes, shared) for name, shared in hypotheses.items()}
        return cls(fits, fits["all differ"].warnings)

    @property
    def differ(self) -> bool:
        """Whether the F test rejects one curve for all groups, at 5%."""
        return bool(self.table().loc["same curve", "P (F)"] < SIGNIFICANT)

    def title(self) -> str:
        return "Tests between groups"

    def table(self) -> pd.DataFrame:
        general, rows = self.fits["all differ"], {}
        for name, f in self.fits.items():
            dof, tests = f.dof - general.dof, (np.nan,) * 5
            if dof and general.rss:
                F = max(f.rss / general.rss - 1, 0.0) * general.dof / dof
                ratio = max(f.n * np.log(f.rss / general.rss), 0.0)
                tests = F, dof, fdtrc(dof, general.dof, F), ratio, chdtrc(dof, ratio)
            rows[name] = (f.rss, f.aic, *tests)
        columns = ["RSS", "AIC", "F", "d.f.", "P (F)", "chi-squared", "P"]
        return pd.DataFrame.from_dict(rows, orient="index", columns=columns)

    def verdict(self) -> str:
        """One sentence on whether the groups share a curve."""
        p = figure(self.table().loc["same curve", "P (F)"], 2)
        found = (
            "The groups differ" if self.differ else "The data do not show that the groups differ"
        )
        return f"{found} (F test of one curve for all, P = {p})."

    def remarks(self) -> list[str]:
        return [
            self.verdict(),
            "A small P (F) means that the groups do not share what that row names. The last two "
            "columns are Kimura's own test, whose P is too small with few fish. Both tests assume "
            "equal scatter in all groups.",
        ]
