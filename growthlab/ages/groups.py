"""Curves for several groups that share some parameters, and Kimura's (1980) tests between them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import chdtrc

from ..checks import Array, DataError, Value, column, known
from ..fitting import verdicts
from ..fitting.estimate import Estimate
from ..fitting.model import Model
from ..fitting.observations import Observations, usable_rows
from ..fitting.problem import Problem
from ..fitting.search import lowest
from ..output.display import Shown
from .curve_fit import Fit, fit
from .models import ModelLike, model_named

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_GROUPS = 30


class GroupFit(Estimate):
    """One fit to all groups. A parameter that differs is named like "Linf[F]".

    `separate` holds each group's own fit, and `by_group` its parameters in this joint one.
    """

    model: ModelLike
    definition: Model
    shared: tuple[str, ...]
    separate: dict[Any, Fit]
    by_group: dict[Any, dict[str, float]]

    def title(self) -> str:
        sharing = ", ".join(self.shared) or "no parameter"
        return f"{self.definition.title} curves by group, sharing {sharing}"

    def remarks(self) -> list[str]:
        return [*super().remarks(), *self.definition.remarks({})]

    def predict(self, ages: ArrayLike, group: Any) -> Array:
        """Length at these ages in one group."""
        known(group, self.by_group, "group")
        return self.definition.curve(ages, **self.by_group[group])

    def plot(
        self, ax: "Axes | None" = None, *, xlabel: str = "Age", ylabel: str = "Length"
    ) -> "Axes":
        """Each group's fish and curve."""
        from ..plots.fits import Fitted, plot_groups

        groups = []
        for group, own in self.separate.items():
            t = np.linspace(own.age.min(), own.age.max(), 400)
            groups.append(Fitted(group, (own.age, own.length), (t, self.predict(t, group))))
        return plot_groups(ax, groups, xlabel, ylabel)


@dataclass(repr=False, eq=False)
class Kimura(Shown):
    """`fits` maps each hypothesis to its fit; "all differ" is the one the others are tested by."""

    fits: dict[str, GroupFit]
    warnings: list[str]

    def title(self) -> str:
        return "Likelihood-ratio tests between groups"

    def table(self) -> pd.DataFrame:
        general, rows = self.fits["all differ"], {}
        for name, f in self.fits.items():
            ratio = max(f.n * np.log(f.rss / general.rss), 0.0) if general.rss else np.nan
            dof = f.dof - general.dof
            test = (ratio, dof, chdtrc(dof, ratio)) if dof else (np.nan,) * 3
            rows[name] = (f.rss, f.aic, *test)
        columns = ["RSS", "AIC", "chi-squared", "d.f.", "P"]
        return pd.DataFrame.from_dict(rows, orient="index", columns=columns)

    def remarks(self) -> list[str]:
        return ["A small P speaks against that row. The tests assume equal scatter in all groups."]


def fit_groups(
    age: ArrayLike,
    length: ArrayLike,
    group: ArrayLike,
    model: ModelLike = "vbgf",
    shared: Sequence[str] = (),
    weights: ArrayLike | None = None,
    **options: Any,
) -> GroupFit:
    """Fit one curve a group, with the `shared` parameters equal in all of them.

    Other options (such as `start`, `fixed` and `error`) are those of `fit`, for every group.
    """
    shared = (shared,) if isinstance(shared, str) else tuple(shared)
    for name in shared:
        known(name, model_named(model).names, "shared parameter")
    return _joint(*_apart(age, length, group, model, weights, options), shared)


def kimura(
    age: ArrayLike,
    length: ArrayLike,
    group: ArrayLike,
    model: ModelLike = "vbgf",
    weights: ArrayLike | None = None,
    **options: Any,
) -> Kimura:
    """Test whether groups share each parameter, and whether they share the whole curve."""
    separate, pooled, notes = _apart(age, length, group, model, weights, options)
    free = tuple(np.array(pooled.problem.names)[pooled.problem.free].tolist())
    hypotheses = {"all differ": (), **{f"same {n}": (n,) for n in free}, "same curve": free}
    fits = {name: _joint(separate, pooled, notes, shared) for name, shared in hypotheses.items()}
    return Kimura(fits, fits["all differ"].warnings)


def _apart(
    age: ArrayLike,
    length: ArrayLike,
    group: ArrayLike,
    model: ModelLike,
    weights: Any,
    options: Any,
) -> tuple[dict[Any, Fit], Fit, list[str]]:
    """Each group's own fit, the fit to all together, and notes on rows left out."""
    t, size, labels = column(age, "age"), column(length, "length"), np.asarray(group, dtype=object)
    if labels.ndim != 1:
        raise DataError("group must be one column, with a label for every fish.")
    keep, w, notes = usable_rows(weights, age=t, length=size, group=labels)
    t, size, labels = t[keep], size[keep], labels[keep]
    names = sorted(pd.unique(labels), key=str)
    if not 2 <= len(names) <= MOST_GROUPS:
        raise DataError(f"Comparing takes 2 to {MOST_GROUPS} groups, and there are {len(names)}.")
    pooled, separate = fit(t, size, model, w, **options), {}
    for name in names:
        rows = labels == name
        try:
            separate[name] = fit(t[rows], size[rows], pooled.definition, w[rows], **options)
            separate[name].model = model
        except DataError as error:
            raise DataError(f"Group {name!r}: {error}") from None
    return separate, pooled, notes


def _joint(
    separate: dict[Any, Fit], pooled: Fit, notes: list[str], shared: tuple[str, ...]
) -> GroupFit:
    base, fits = pooled.problem, list(separate.values())
    common = [n for n, free in zip(base.names, base.free, strict=True) if n in shared or not free]
    labels = [[n if n in common else f"{n}[{group}]" for n in base.names] for group in separate]
    names = tuple(dict.fromkeys(label for row in zip(*labels, strict=True) for label in row))
    slots = np.array([[names.index(label) for label in row] for row in labels])

    def joined(rows: Any) -> Array:
        """Values by group and parameter, as one joint vector. Shared ones take the mean."""
        rows = np.broadcast_to(rows, slots.shape).ravel()
        return np.bincount(slots.ravel(), rows) / np.bincount(slots.ravel())

    def each(part: str, params: Sequence[Value]) -> list[Array]:
        return [
            getattr(f.problem, part)([params[slot] for slot in row])
            for f, row in zip(fits, slots, strict=True)
        ]

    def curve(params: Sequence[Value]) -> Array:
        parts = each("curve", params)
        stack = np.broadcast_shapes(*(part.shape[:-1] for part in parts))
        return np.concatenate([np.broadcast_to(p, (*stack, p.shape[-1])) for p in parts], axis=-1)

    def shrinkage(params: Sequence[Value]) -> Array:
        return np.max(np.broadcast_arrays(*each("shrinkage", params)), axis=0)

    problem = Problem(
        curve,
        [base.parameters[np.argwhere(slots == slot)[0, 1]] for slot in range(len(names))],
        names,
        joined([f.problem.lower if len(common) < len(base.names) else base.lower for f in fits]),
        joined([f.problem.upper if len(common) < len(base.names) else base.upper for f in fits]),
        joined(base.scale),
        joined(base.free) > 0,
        joined(base.linear) > 0,
        base.log,
        shrinkage=shrinkage if base.shrinkage else None,
    )
    offsets = np.cumsum([0, *(f.observed.cell.max() + 1 for f in fits)])
    observed = Observations(
        np.concatenate([f.observed.y for f in fits]),
        np.concatenate([f.observed.w for f in fits]),
        np.concatenate([f.observed.cell + at for f, at in zip(fits, offsets, strict=False)]),
    )
    own = np.array([f.vector for f in fits])
    is_common = np.isin(base.names, common)
    starts = [own, pooled.vector, *own, *(np.where(is_common, row, own) for row in own)]
    solved = problem.solve(np.array([joined(start) for start in starts]), *observed.means())
    result = GroupFit(problem, observed, lowest(solved, problem), notes)
    result.model, result.shared, result.separate = pooled.model, shared, separate
    result.definition = pooled.definition
    result.by_group = {
        group: {name: result.params[label] for name, label in zip(base.names, row, strict=True)}
        for group, row in zip(separate, labels, strict=True)
    }
    result.warnings += verdicts.on_estimates(
        problem, result.params, result.stderr, pooled.length.max()
    )
    for group, row in zip(separate, slots, strict=True):
        shape = verdicts.on_shape(
            pooled.definition,
            result.vector[row],
            np.unique(separate[group].age),
            pooled.length.max(),
            base.shrinkage is not None,
        )
        result.warnings += [f"Group {group}: {sentence}" for sentence in shape]
    return result
