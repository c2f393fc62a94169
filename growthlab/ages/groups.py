"""Curves for several groups that share some parameters, and Kimura's (1980) tests between them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, known
from ..fitting import verdicts
from ..fitting.joint import JointFit, Kimura, apart
from ..fitting.observations import usable_rows
from .curve_fit import Fit, fit
from .models import ModelLike, model_named

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class GroupFit(JointFit):
    """Length at age in all groups. A parameter that differs is named like "Linf[F]".

    `separate` holds each group's own fit, and `by_group` its parameters in this joint one.
    """

    def __init__(
        self, separate: dict[Any, Fit], pooled: Fit, notes: list[str], shared: tuple[str, ...]
    ) -> None:
        super().__init__(separate, pooled, notes, shared)
        self.model, self.definition = pooled.model, pooled.definition
        constrained = pooled.problem.shrinkage is not None
        for group, own in separate.items():
            params, ages = np.array(list(self.by_group[group].values())), np.unique(own.age)
            shape = verdicts.on_shape(self.definition, params, ages, pooled.largest, constrained)
            self.warnings += [f"Group {group}: {sentence}" for sentence in shape]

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
    return GroupFit(*_apart(age, length, group, model, weights, options), shared)


def kimura(
    age: ArrayLike,
    length: ArrayLike,
    group: ArrayLike,
    model: ModelLike = "vbgf",
    weights: ArrayLike | None = None,
    **options: Any,
) -> Kimura:
    """Test whether groups share each parameter, and whether they share the whole curve."""
    return Kimura.of(GroupFit, *_apart(age, length, group, model, weights, options))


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

    def some(rows: Array, pooled: Fit | None) -> Fit:
        result = fit(
            t[rows], size[rows], pooled.definition if pooled else model, w[rows], **options
        )
        result.model = model
        return result

    separate, pooled, small = apart(labels, some)
    return separate, pooled, notes + small
