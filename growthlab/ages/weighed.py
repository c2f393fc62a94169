"""Weighed fish as the reader gives them, with their units."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ..checks import Array, counted
from ..output.account import Account
from ..output.display import Shown
from .data import AgeData
from .models import ModelLike


class WeightAtAge(AgeData):
    """Aged fish that were weighed. `length` and `length_unit` are then those of the weights.

    "vbgf" means that curve in weight, and the error is multiplicative unless you say otherwise.
    """

    size = "weight"

    @property
    def weight(self) -> Array:
        """The weights."""
        return self.length

    def curve(self, model: ModelLike) -> ModelLike:
        return "vbgf_weight" if model == "vbgf" else model

    def arguments(
        self, models: Sequence[ModelLike], options: dict[str, Any]
    ) -> tuple[Array, Array, Array | None, dict[str, Any]]:
        return super().arguments(models, {"error": "multiplicative"} | options)


@dataclass(repr=False, eq=False)
class LengthsAndWeights(Shown):
    """The `length` and `weight` of each fish, with their units, and its row in the file."""

    length: Array
    weight: Array
    length_unit: str | None
    weight_unit: str | None
    notes: list[str]
    warnings: list[str]
    rows: Array
    account: Account | None = None

    def to_frame(self) -> pd.DataFrame:
        """The fish as a pandas table."""
        return pd.DataFrame({"length": self.length, "weight": self.weight})

    def title(self) -> str:
        return f"Lengths and weights, {counted(len(self.length), 'row')}"

    def table(self) -> pd.DataFrame:
        table = self.to_frame().agg(["min", "median", "max"]).T
        return table.assign(unit=[self.length_unit or "not given", self.weight_unit or "not given"])

    def remarks(self) -> list[str]:
        return [" ".join(self.notes)]
