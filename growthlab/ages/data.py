"""Aged fish as the reader gives them, with their units."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from ..checks import Array, DataError, counted
from ..output.account import Account
from ..output.display import Shown
from ..values.time import PER_YEAR
from .back_calculation import BackCalculation
from .comparison import USUAL_MODELS, Comparison, compare, named_models
from .curve_fit import Fit, fit
from .groups import Kimura, kimura
from .models import ModelLike, model_named

MOST_FISH = 5_000_000  # larger counts are raised to the catch, and serve only as weights
Result = TypeVar("Result", Fit, Comparison, Kimura)


@dataclass(repr=False, eq=False)
class AgeData(Shown):
    """`age`, `length` and any `group`, in the file's units. `notes` tell how they were read.

    With a `count`, each row stands for that many fish: of that length, or if `means` is true, of
    that mean length. The methods here allow for it.
    """

    age: Array
    length: Array
    group: Array | None
    age_unit: str | None
    length_unit: str | None
    notes: list[str]
    warnings: list[str]
    count: Array | None = None
    means: bool = False
    account: Account | None = None
    unaged: Array | None = None  # the lengths of fish that were only measured
    histories: pd.DataFrame | None = None  # fish, age and length, where fish have several rows
    back_calculation: BackCalculation | None = None  # where the lengths come from rings
    size = "length"  # what was measured

    def curve(self, model: ModelLike) -> ModelLike:
        """The model that a name stands for with these data."""
        return model

    def fit(self, model: ModelLike = "vbgf", **options: Any) -> Fit:
        """`gl.fit` on these fish, carrying over the file's warnings."""
        age, length, _, given = self.arguments([model], options)
        result = fit(age, length, self.curve(model), **given)
        result.labels = self.labels(model)
        return self._marked(result, [model], options)

    def compare(self, models: Any = USUAL_MODELS, **options: Any) -> Comparison:
        """`gl.compare` on these fish."""
        asked = named_models(models)
        each = list(asked.values())
        age, length, _, given = self.arguments(each, options)
        named = {name: self.curve(model) for name, model in asked.items()}
        return self._marked(compare(age, length, named, **given), each, options)

    def kimura(self, model: ModelLike = "vbgf", **options: Any) -> Kimura:
        """`gl.kimura` between the groups."""
        age, length, group, given = self.arguments([model], options)
        if group is None:
            raise DataError("There are no groups to compare. Name their column with by=.")
        return self._marked(
            kimura(age, length, group, self.curve(model), **given), [model], options
        )

    def arguments(
        self, models: Sequence[ModelLike], options: dict[str, Any]
    ) -> tuple[Array, Array, Array | None, dict[str, Any]]:
        """The age, length, group and options to fit. Your own weights replace the counts."""
        age, count = self.ages_for(*models)[0], self.count
        if count is None or options.get("weights") is not None:
            return age, self.length, self.group, options
        if self.means or (count % 1).any() or count.sum() > MOST_FISH:
            return age, self.length, self.group, options | {"weights": count}
        rows = np.repeat(np.arange(len(age)), count.astype(int))
        return (
            age[rows],
            self.length[rows],
            None if self.group is None else self.group[rows],
            options,
        )

    def _marked(self, result: Result, models: Sequence[ModelLike], options: Any) -> Result:
        result.warnings[:0] = self.ages_for(*models)[1]
        result.data, result.settings = self, options
        return result

    def unit_for(self, *models: ModelLike) -> str | None:
        """The unit of age in a fit: the file's own, unless a model needs years."""
        needs_years = any(model_named(model).needs_years for model in models)
        return "years" if needs_years and self.age_unit else self.age_unit

    def labels(self, model: ModelLike = "vbgf") -> dict[str, str]:
        """`xlabel` and `ylabel` for a plot of this model, with the units that are known."""
        named = {
            "xlabel": ("Age", self.unit_for(model)),
            "ylabel": (self.size.title(), self.length_unit),
        }
        return {axis: f"{name} ({unit})" if unit else name for axis, (name, unit) in named.items()}

    def ages_for(self, *models: ModelLike) -> tuple[Array, list[str]]:
        """The ages in `unit_for` these models, and the warnings to pass on."""
        if self.age_unit is None or self.unit_for(*models) == self.age_unit:
            return self.age, self.warnings
        note = f"Converted ages from {self.age_unit} to years, as the model needs."
        return self.age / PER_YEAR[self.age_unit], [*self.warnings, note]

    def to_frame(self) -> pd.DataFrame:
        """The fish as a pandas table."""
        table = pd.DataFrame({"age": self.age, self.size: self.length})
        table = table if self.count is None else table.assign(count=self.count)
        return table if self.group is None else table.assign(group=self.group)

    def title(self) -> str:
        fish = "" if self.count is None else f" for {self.count.sum():,.0f} fish"
        return f"{self.size.title()} at age, {counted(len(self.age), 'row')}{fish}"

    def table(self) -> pd.DataFrame:
        table = self.to_frame()[["age", self.size]].agg(["min", "median", "max"]).T
        return table.assign(unit=[self.age_unit or "not given", self.length_unit or "not given"])

    def remarks(self) -> list[str]:
        return [" ".join(self.notes)]
