"""Weighed fish as the reader gives them, with their units."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from ..checks import Array, counted
from ..core.dataset import Dataset
from ..messages import Message
from ..output.account import Account
from ..output.calls import Call, data_call
from ..values.units import Units
from .data import AgeData
from .models import ModelLike


class WeightAtAge(AgeData):
    """Aged fish that were weighed. ``gl.read`` makes it.

    The model "vbgf" means that curve in weight, and the error is multiplicative unless you say
    otherwise.

    Parameters
    ----------
    length : array
        The weight of each row, in ``length_unit``.
    length_unit : str or None
        The unit of weight, such as "g".
    age, age_unit, group, count, means, notes, warnings, account, since
        As for ``AgeData``.
    unaged, unaged_group, aged_by_length, histories, back_calculation
        As for ``AgeData``. The methods that use them are for lengths only.

    Examples
    --------
    >>> import growthlab as gl
    >>> fish = gl.read("age,weight (g)\\n1,40\\n2,190\\n3,370\\n4,560\\n5,700")
    >>> fish.fit().unit_of("Winf")
    'g'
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
class LengthsAndWeights(Dataset):
    """The length and the weight of each fish. ``gl.read`` makes it.

    Parameters
    ----------
    length, weight : array
        Of each fish, in ``length_unit`` and ``weight_unit``.
    length_unit, weight_unit : str or None
        Such as "cm" and "g". None if not known.
    notes, warnings : list of str
        How the file was read, and what is in doubt.
    rows : array
        The number of each fish's row in the file.
    account : Account, optional
        What became of each row and column of the file.
    group : array, optional
        Each fish's label, such as its sex.

    Examples
    --------
    >>> import growthlab as gl
    >>> fish = gl.read("length (cm),weight (g)\\n10,11\\n14,33\\n20,92\\n31,370", "weights")
    >>> round(gl.analyse(fish).params["b"], 1)
    3.1
    """

    length: Array
    weight: Array
    length_unit: str | None = field()
    weight_unit: str | None
    notes: list[str]
    warnings: list[Message]
    rows: Array
    account: Account | None = None
    group: Array | None = None
    kind = "weights"

    def __post_init__(self) -> None:
        self.length = np.asarray(self.length, float)
        self.weight = np.asarray(self.weight, float)
        self.rows = np.asarray(self.rows, int)
        if self.group is not None:
            self.group = np.asarray(self.group, object)

    @property
    def measured_in(self) -> Units:
        return Units(length=self.length_unit, weight=self.weight_unit)

    def _only(self, label: object) -> Self:
        return self.of_groups([label])

    def of_groups(self, labels: Sequence[object]) -> Self:
        """The fish of these groups together, with no groups, warnings or notes.

        Parameters
        ----------
        labels : list
            Such as ``["F", "M"]``.

        Returns
        -------
        LengthsAndWeights
        """
        own = pd.Series(self.group).isin(labels).to_numpy()
        return replace(
            self,
            length=self.length[own],
            weight=self.weight[own],
            rows=self.rows[own],
            group=None,
            notes=[],
            warnings=[],
        )

    def made_by(self) -> Call:
        required: dict[str, object] = {
            "length": self.length,
            "weight": self.weight,
            "length_unit": self.length_unit,
            "weight_unit": self.weight_unit,
            "notes": [],
            "warnings": [],
            "rows": self.rows,
        }
        return data_call("LengthsAndWeights", required, group=self.group)

    def to_frame(self) -> pd.DataFrame:
        """The fish as a pandas table."""
        table = pd.DataFrame({"length": self.length, "weight": self.weight})
        return table if self.group is None else table.assign(group=self.group)

    def title(self) -> str:
        return f"Lengths and weights, {counted(len(self.length), 'row')}"

    def table(self) -> pd.DataFrame:
        table = self.to_frame()[["length", "weight"]].agg(["min", "median", "max"]).T
        return table.assign(unit=[self.length_unit or "not given", self.weight_unit or "not given"])
