"""Aged fish as the reader gives them, with their units."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from ..checks import Array, DataError, counted
from ..output.display import Shown
from ..values.time import PER_YEAR
from .comparison import USUAL_MODELS, Comparison, compare, named_models
from .curve_fit import Fit, fit
from .groups import Kimura, kimura
from .models import ModelLike, model_named


@dataclass(repr=False, eq=False)
class AgeData(Shown):
    """`age`, `length` and any `group`, in the file's units. `notes` tell how they were read."""

    age: Array
    length: Array
    group: Array | None
    age_unit: str | None
    length_unit: str | None
    notes: list[str]
    warnings: list[str]

    def fit(self, model: ModelLike = "vbgf", **options: Any) -> Fit:
        """`gl.fit` on these fish, carrying over the file's warnings."""
        age, warnings = self.ages_for(model)
        result = fit(age, self.length, model, **options)
        result.labels = self.labels(model)
        result.warnings[:0] = warnings
        return result

    def compare(self, models: Any = USUAL_MODELS, **options: Any) -> Comparison:
        """`gl.compare` on these fish."""
        age, warnings = self.ages_for(*named_models(models).values())
        result = compare(age, self.length, models, **options)
        result.warnings[:0] = warnings
        return result

    def kimura(self, model: ModelLike = "vbgf", **options: Any) -> Kimura:
        """`gl.kimura` between the groups."""
        if self.group is None:
            raise DataError("There are no groups to compare. Name their column with by=.")
        age, warnings = self.ages_for(model)
        result = kimura(age, self.length, self.group, model, **options)
        result.warnings[:0] = warnings
        return result

    def unit_for(self, *models: ModelLike) -> str | None:
        """The unit of age in a fit: the file's own, unless a model needs years."""
        needs_years = any(model_named(model).needs_years for model in models)
        return "years" if needs_years and self.age_unit else self.age_unit

    def labels(self, model: ModelLike = "vbgf") -> dict[str, str]:
        """`xlabel` and `ylabel` for a plot of this model, with the units that are known."""
        named = {"xlabel": ("Age", self.unit_for(model)), "ylabel": ("Length", self.length_unit)}
        return {axis: f"{name} ({unit})" if unit else name for axis, (name, unit) in named.items()}

    def ages_for(self, *models: ModelLike) -> tuple[Array, list[str]]:
        """The ages in `unit_for` these models, and the warnings to pass on."""
        if self.age_unit is None or self.unit_for(*models) == self.age_unit:
            return self.age, self.warnings
        note = f"Converted ages from {self.age_unit} to years, as the model needs."
        return self.age / PER_YEAR[self.age_unit], [*self.warnings, note]

    def to_frame(self) -> pd.DataFrame:
        """The fish as a pandas table."""
        table = pd.DataFrame({"age": self.age, "length": self.length})
        return table if self.group is None else table.assign(group=self.group)

    def title(self) -> str:
        return f"Length at age, {counted(len(self.age), 'row')}"

    def table(self) -> pd.DataFrame:
        table = self.to_frame()[["age", "length"]].agg(["min", "median", "max"]).T
        return table.assign(unit=[self.age_unit or "not given", self.length_unit or "not given"])

    def remarks(self) -> list[str]:
        return [" ".join(self.notes)]
