"""Aged fish as the reader gives them, with their units."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeVar

import numpy as np
import pandas as pd

from ..checks import Array, DataError, counted
from ..core.dataset import NO_GROUPS, Dataset
from ..core.result import Result
from ..messages import Message
from ..output.account import Account
from ..output.calls import Call, data_call, recorded
from ..values.time import PER_YEAR
from ..values.units import Units
from .back_calculation import BackCalculation
from .comparison import USUAL_MODELS, Comparison, Models, compare, named_models
from .curve_fit import Fit, fit
from .groups import GroupTests, kimura
from .models import ModelLike, model_named

MOST_FISH = 5_000_000  # larger counts are raised to the catch, and serve only as weights
Made = TypeVar("Made", bound=Result)


@dataclass(repr=False, eq=False)
class AgeData(Dataset):
    """Length at age, in the units of its file. ``gl.read`` makes it.

    Its own ``fit``, ``compare`` and ``kimura`` pass the units, counts and warnings to the result.

    Parameters
    ----------
    age, length : array
        Of each row, in ``age_unit`` and ``length_unit``.
    group : array or None
        Each row's label, such as its sex.
    age_unit : {"days", "weeks", "months", "quarters", "years", None}
        None if it is not known.
    length_unit : {"mm", "cm", "m", "in", None}
        None if it is not known.
    notes, warnings : list of str
        How the file was read, and what is in doubt.
    count : array, optional
        The number of fish that each row stands for.
    means : bool
        Whether a row's length is the mean of its fish, and not the length of each.
    account : Account, optional
        What became of each row and column of the file.
    unaged : array, optional
        The lengths of fish that were only measured, in ``length_unit``.
    histories : pandas.DataFrame, optional
        The fish, age, length and any group of every row, where fish have several.
    back_calculation : BackCalculation, optional
        Where the lengths come from rings.
    unaged_group : array, optional
        The label of each fish that was only measured.
    aged_by_length : bool
        Whether a fish's chance of being aged depended on its length.
    since : str, optional
        For one cohort of unknown age, the date from which its "ages" are counted.

    Examples
    --------
    >>> import growthlab as gl
    >>> fish = gl.read(gl.datasets.path("simulated_snapper"))
    >>> fish.length_unit, fish.fit().unit_of("K")
    ('cm', 'per year')
    """

    age: Array
    length: Array
    group: Array | None = field()
    age_unit: str | None
    length_unit: str | None = field()
    notes: list[str]
    warnings: list[Message]
    count: Array | None = None
    means: bool = False
    account: Account | None = None
    unaged: Array | None = None
    histories: pd.DataFrame | None = None
    back_calculation: BackCalculation | None = None
    unaged_group: Array | None = None
    aged_by_length: bool = False
    since: str | None = None
    kind = "ages"

    def __post_init__(self) -> None:
        self.age = np.asarray(self.age, float)
        self.length = np.asarray(self.length, float)
        self.count = _optional(self.count, float)
        self.unaged = _optional(self.unaged, float)
        self.group = _optional(self.group, object)
        self.unaged_group = _optional(self.unaged_group, object)

    @recorded()
    def fit(self, model: ModelLike = "vbgf", **options: Any) -> Fit:
        """Fit one curve to all these fish.

        Parameters
        ----------
        model : str or function
            As for ``gl.fit``. Ages are converted to years if the model needs them.
        **options
            Those of ``gl.fit``.

        Returns
        -------
        Fit
        """
        age, length, _, given = self.arguments([model], options)
        return self.pass_on(fit(age, length, self.curve(model), **given), model)

    @recorded()
    def compare(self, models: Models = USUAL_MODELS, **options: Any) -> Comparison:
        """Rank several curves on these fish.

        Parameters
        ----------
        models : list or dict
            As for ``gl.compare``.
        **options
            Those of ``gl.compare``.

        Returns
        -------
        Comparison
        """
        asked = named_models(models)
        age, length, _, given = self.arguments(list(asked.values()), options)
        curves = {name: self.curve(model) for name, model in asked.items()}
        return self.pass_on(compare(age, length, curves, **given), *asked.values())

    @recorded()
    def kimura(self, model: ModelLike = "vbgf", **options: Any) -> GroupTests:
        """Fit a curve for each group, and test what the groups share.

        Parameters
        ----------
        model : str or function
            As for ``gl.fit``.
        **options
            Those of ``gl.fit``.

        Returns
        -------
        GroupTests
        """
        age, length, group, given = self.arguments([model], options)
        if group is None:
            raise DataError(NO_GROUPS)
        return self.pass_on(kimura(age, length, group, self.curve(model), **given), model)

    def curve(self, model: ModelLike) -> ModelLike:
        """The model that a name stands for with these data."""
        return model

    def arguments(
        self, models: Sequence[ModelLike], options: dict[str, Any]
    ) -> tuple[Array, Array, Array | None, dict[str, Any]]:
        """The age, length, group and options to fit. Your own weights replace the counts."""
        age, _ = self.ages_for(*models)
        count = self.count
        if count is None or options.get("weights") is not None:
            return age, self.length, self.group, options
        if self.means or (count % 1).any() or count.sum() > MOST_FISH:
            return age, self.length, self.group, options | {"weights": count}
        rows = np.repeat(np.arange(len(age)), count.astype(int))
        return age[rows], self.length[rows], _rows(self.group, rows), options

    def pass_on(self, result: Made, *models: ModelLike) -> Made:
        """Give a fit of these models the units, notes and warnings of these data."""
        _, warnings = self.ages_for(*models)
        result.warnings = [*warnings, *result.warnings]
        return result.take_units(Units(time=self.unit_for(*models))).carry(self)

    @property
    def measured_in(self) -> Units:
        return replace(super().measured_in, time=self.age_unit, since=self.since)

    def unit_for(self, *models: ModelLike) -> str | None:
        """The unit of age in a fit: the file's own, unless a model needs years."""
        needs_years = any(model_named(model).needs_years for model in models)
        return "years" if needs_years and self.age_unit else self.age_unit

    def labels(self, model: ModelLike = "vbgf") -> dict[str, str]:
        """`xlabel` and `ylabel` for a plot of this model, with the units that are known."""
        return replace(self.measured_in, time=self.unit_for(model)).axis_labels()

    def ages_for(self, *models: ModelLike) -> tuple[Array, list[Message]]:
        """The ages in `unit_for` these models, and the warnings to pass on."""
        if self.age_unit is None or self.unit_for(*models) == self.age_unit:
            return self.age, self.warnings
        text = (
            f"Converted ages from {self.age_unit} to years, as the model needs. Held values, "
            "bounds, predict and age_at are then in years too."
        )
        return self.age / PER_YEAR[self.age_unit], [*self.warnings, Message("converted", text)]

    def _only(self, label: object) -> Self:
        rows = np.flatnonzero(self.group == label)
        unaged = None
        if self.unaged is not None and np.any(self.unaged_group == label):
            unaged = self.unaged[self.unaged_group == label]
        histories = self.histories
        back_calculation = self.back_calculation
        if histories is not None:
            histories = histories[histories["group"] == label]
            back_calculation = back_calculation and back_calculation.of_fish(histories["fish"])
        return replace(
            self,
            age=self.age[rows],
            length=self.length[rows],
            count=_rows(self.count, rows),
            unaged=unaged,
            histories=histories,
            back_calculation=back_calculation,
            group=None,
            unaged_group=None,
            notes=[],
            warnings=[],
        )

    def made_by(self) -> Call:
        required: dict[str, object] = {
            "age": self.age,
            "length": self.length,
            "group": self.group,
            "age_unit": self.age_unit,
            "length_unit": self.length_unit,
            "notes": [],
            "warnings": [],
        }
        return data_call(
            type(self).__name__,
            required,
            count=self.count,
            means=self.means,
            unaged=self.unaged,
            histories=self.histories,
            back_calculation=self.back_calculation,
            unaged_group=self.unaged_group,
            aged_by_length=self.aged_by_length,
            since=self.since,
        )

    def to_frame(self) -> pd.DataFrame:
        """The fish as a pandas table."""
        table = pd.DataFrame({"age": self.age, self.size: self.length})
        if self.count is not None:
            table["count"] = self.count
        if self.group is not None:
            table["group"] = self.group
        return table

    def title(self) -> str:
        fish = "" if self.count is None else f" for {self.count.sum():,.0f} fish"
        when = f"by time since {self.since}" if self.since else "at age"
        return f"{self.size.title()} {when}, {counted(len(self.age), 'row')}{fish}"

    def table(self) -> pd.DataFrame:
        table = self.to_frame()[["age", self.size]].agg(["min", "median", "max"]).T
        return table.assign(unit=[self.age_unit or "not given", self.length_unit or "not given"])


def _optional(values: Array | None, dtype: type) -> Array | None:
    return None if values is None else np.asarray(values, dtype)


def _rows(values: Array | None, rows: Array) -> Array | None:
    return None if values is None else values[rows]
