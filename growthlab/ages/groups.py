"""Curves for several groups that share some parameters, and Kimura's (1980) tests between them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, known
from ..core.curve import below_zero, first_age
from ..core.derived import Measure, amount, round_steps, rounded, size_word, with_limits
from ..core.result import Picture
from ..fitting import verdicts
from ..fitting.joint import JointFit, Kimura, apart
from ..fitting.observations import usable_rows
from ..messages import Message
from ..output.calls import recorded
from ..output.display import figure
from ..values.units import labelled
from .curve_fit import Fit, fit
from .models import ModelLike, model_named
from .slips import slips_among

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COMPARED_AT = 0.75  # a report compares groups at the age that this share of the fish are under


class GroupFit(JointFit):
    """Length at age in all groups. A parameter that differs is named like ``"Linf[F]"``.

    `separate` holds each group's own fit, and `by_group` its parameters in this joint one.
    """

    def __init__(
        self,
        separate: Mapping[Any, Fit],
        pooled: Fit,
        warnings: Iterable[str],
        shared: tuple[str, ...],
    ) -> None:
        self.model = pooled.model
        self.definition = pooled.definition
        self._fish = {group: (own.age, own.length) for group, own in separate.items()}
        super().__init__(separate, pooled, warnings, shared)

    def _on_shape(self, params: dict[str, float]) -> list[Message]:
        constrained = self.problem.shrinkage is not None
        warnings = []
        for group, (age, _) in self._fish.items():
            own = np.array(list(self.by_group[group].values()))
            found = verdicts.on_shape(
                self.definition, own, np.unique(age), self.largest, constrained
            )
            curve = partial(self.predict, group=group)
            negative, _ = below_zero(curve, age.min(), age.max(), self.largest)
            warnings += [warning.about(f"Group {group}") for warning in [*found, *negative]]
        return warnings

    def _measure(self) -> Measure:
        """The size at an age that every group reaches, and that most fish are under."""
        ages = [age for age, _ in self._fish.values()]
        usual = np.quantile(np.concatenate(ages), COMPARED_AT, method="nearest")
        age = rounded(min(usual, *map(np.max, ages)))
        when = self.measured_in.at(amount(age, self.measured_in.time))
        words = f"average {size_word(self)} {when}"
        return Measure(words, lambda own: self.definition.curve(np.array([age]), **own.params)[0])

    def tables(self) -> dict[str, pd.DataFrame]:
        ages = np.concatenate([age for age, _ in self._fish.values()])
        ages = round_steps(ages.min(), ages.max(), self.measured_in.time)
        index = pd.Index(map(figure, ages), name=self.measured_in.age_heading)
        size = labelled(f"average {size_word(self)} at age", self.measured_in.size)
        tables = {}
        for group in self.separate:
            table = with_limits(self, partial(GroupFit._size_in, group=group, ages=ages))
            tables[f"Group {group}: {size}"] = table.set_axis(index)
        return tables

    def _size_in(self, group: object, ages: Array) -> Array:
        return self.definition.curve(ages, **self._curve_of(group).params)

    def title(self) -> str:
        sharing = ", ".join(self.shared) or "no parameter"
        return f"{self.definition.title} curves by group, sharing {sharing}"

    def remarks(self) -> list[str]:
        return [*super().remarks(), *self.definition.remarks({})]

    def predict(self, ages: ArrayLike, group: object) -> Array:
        """The length on one group's curve.

        Parameters
        ----------
        ages : number or array
            In the unit of the fit.
        group : label
            Such as "F".

        Returns
        -------
        number or array
            In the unit of the lengths.
        """
        known(group, self.by_group, "group")
        return self.definition.curve(ages, **self.by_group[group])

    def age_at(self, length: ArrayLike, group: object) -> Array:
        """The age at which one group's curve first reaches a length.

        Parameters
        ----------
        length : number or array
            In the unit of the data.
        group : label
            Such as "F".

        Returns
        -------
        number or array
            In the unit of the ages. It is infinite for a length that is never reached.
        """
        known(group, self.by_group, "group")
        age, _ = self._fish[group]
        return first_age(partial(self.predict, group=group), length, age.min(), age.max())

    def plot(self, ax: Axes | None = None, *, xlabel: str = "Age", ylabel: str = "Length") -> Axes:
        """Draw each group's fish and curve.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.
        xlabel, ylabel : str
            The labels of the axes. The usual ones gain the units that are known.

        Returns
        -------
        matplotlib axes
        """
        from ..plots.fits import Fitted, plot_groups

        labels = self.measured_in.axis_labels()
        xlabel = labels["xlabel"] if xlabel == "Age" else xlabel
        ylabel = labels["ylabel"] if ylabel == "Length" else ylabel
        groups = []
        for group, (age, length) in self._fish.items():
            ages = np.linspace(age.min(), age.max(), 400)
            groups.append(Fitted(group, (age, length), (ages, self.predict(ages, group))))
        return plot_groups(ax, groups, xlabel, ylabel)

    def pictures(self) -> list[Picture]:
        size = "Weight" if self.measured_in.weighed else "Length"
        return [Picture.of(f"{size} at age, with a curve for each group.", self.plot)]


class GroupTests(Kimura):
    """Tests between groups of aged fish. Its curves are those of the fit in which all differ."""

    _general: GroupFit

    def predict(self, ages: ArrayLike, group: object) -> Array:
        """The length at these ages in one group, in the units of the fit."""
        return self._general.predict(ages, group)

    def age_at(self, length: ArrayLike, group: object) -> Array:
        """The age at which one group's curve first reaches a length, in the units of the fit."""
        return self._general.age_at(length, group)


@recorded("least_squares")
def fit_groups(
    age: ArrayLike,
    length: ArrayLike,
    group: ArrayLike,
    model: ModelLike = "vbgf",
    shared: Sequence[str] = (),
    weights: ArrayLike | None = None,
    **options: Any,
) -> GroupFit:
    """Fit a curve for each group, with some parameters equal in all of them.

    Parameters
    ----------
    age, length : array
        Each fish's age and length, in any units, as for ``gl.fit``.
    group : array
        Each fish's label, such as its sex.
    model : str or function
        As for ``gl.fit``.
    shared : list of str
        The parameters that all groups share, such as ``["K", "t0"]``.
    weights : array, optional
        They multiply the squared residuals.
    **options
        Those of ``gl.fit``, such as ``start``, ``fixed``, ``bounds`` and ``error``. They hold for
        every group.

    Returns
    -------
    GroupFit
        A parameter that differs is named like ``"Linf[F]"``.

    References
    ----------
    Kimura, D. K. (1980). Likelihood methods for the von Bertalanffy growth curve. Fishery
    Bulletin 77: 765–776.

    Examples
    --------
    >>> import growthlab as gl
    >>> fish = gl.read(gl.datasets.path("simulated_snapper"), by="sex")
    >>> list(gl.fit_groups(fish.age, fish.length, fish.group, shared=["K", "t0"]).params)
    ['Linf[F]', 'Linf[M]', 'K', 't0']
    """
    shared = (shared,) if isinstance(shared, str) else tuple(shared)
    for name in shared:
        known(name, model_named(model).names, "shared parameter")
    separate, pooled, warnings = _apart(age, length, group, model, weights, options)
    return GroupFit(separate, pooled, warnings, shared)


@recorded("least_squares")
def kimura(
    age: ArrayLike,
    length: ArrayLike,
    group: ArrayLike,
    model: ModelLike = "vbgf",
    weights: ArrayLike | None = None,
    **options: Any,
) -> GroupTests:
    """Test whether groups share each parameter, and whether they share the whole curve.

    Parameters
    ----------
    age, length : array
        Each fish's age and length, in any units, as for ``gl.fit``.
    group : array
        Each fish's label, such as its sex.
    model : str or function
        As for ``gl.fit``.
    weights : array, optional
        They multiply the squared residuals.
    **options
        Those of ``gl.fit``, such as ``start``, ``fixed``, ``bounds`` and ``error``. They hold for
        every group.

    Returns
    -------
    GroupTests
        ``differ`` gives the verdict, ``table()`` the tests, and ``params`` each group's estimates.

    References
    ----------
    Kimura, D. K. (1980). Likelihood methods for the von Bertalanffy growth curve. Fishery
    Bulletin 77: 765–776.

    Chen, Y., Jackson, D. A. and Harvey, H. H. (1992). A comparison of von Bertalanffy and
    polynomial functions in modelling fish growth data. Canadian Journal of Fisheries and Aquatic
    Sciences 49: 1228–1235.

    Examples
    --------
    >>> import growthlab as gl
    >>> fish = gl.read(gl.datasets.path("simulated_snapper"), by="sex")
    >>> gl.kimura(fish.age, fish.length, fish.group).differ
    True
    """
    separate, pooled, warnings = _apart(age, length, group, model, weights, options)
    return GroupTests.of(GroupFit, separate, pooled, warnings)


def _apart(
    age: ArrayLike,
    length: ArrayLike,
    group: ArrayLike,
    model: ModelLike,
    weights: ArrayLike | None,
    options: Mapping[str, Any],
) -> tuple[dict[Any, Fit], Fit, list[Message]]:
    """Each group's own fit, the fit to all together, and warnings on what was left out."""
    labels = np.asarray(group, dtype=object)
    if labels.ndim != 1:
        raise DataError("group must be one column, with a label for every fish.")
    age = column(age, "age")
    length = column(length, "length")
    keep, weights, warnings = usable_rows(weights, age=age, length=length, group=labels)
    fish = age[keep], length[keep], weights

    def fit_rows(rows: Array, pooled: Fit | None) -> Fit:
        own_age, own_length, own_weights = (values[rows] for values in fish)
        own_options = dict(options)
        if pooled:  # a curve's constants, such as Schnute's two ages, are the same for all groups
            own_options["fixed"] = {**pooled.definition.constants, **(options.get("fixed") or {})}
        return fit(own_age, own_length, model, own_weights, **own_options)

    separate, pooled, left_out = apart(labels[keep], fit_rows)
    return separate, pooled, [*warnings, *slips_among(pooled.warnings), *left_out]
