"""The von Bertalanffy curve in weight."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ... import curves
from ...checks import Array, number
from ...fitting.model import Candidates, Model
from .classic import SOURCE
from .parameters import LINF, T0, K
from .starts import von_bertalanffy

WINF = replace(LINF, name="Winf", meaning="final weight", power=3)


@dataclass(frozen=True, eq=False)
class InWeight(Model):
    """`b`, the power in W = a L^b, is not estimated: ages and weights alone hardly show it."""

    constants: Mapping[str, float] = field(default_factory=lambda: {"b": 3.0})
    when_flat = "Weight does not increase with age in these data. Check the two columns."

    def for_data(self, ages: Array, given: Mapping[str, float]) -> Model:
        b = number(given.get("b", self.constants["b"]), "b", above=1, below=5)
        return replace(
            self,
            curve=partial(curves.vbgf_weight, b=b),
            candidates=partial(_weight_starts, b=b),
            constants={"b": b},
        )

    def remarks(self, params: Mapping[str, float]) -> list[str]:
        return [f"Weight is taken to follow length to the power b = {self.constants['b']:g}."]


def _weight_starts(t: Array, y: Array, w: Array, b: float) -> Candidates:
    """The b-th root of weight is in proportion to length, so it has the same K and t0."""
    return von_bertalanffy(t, np.abs(y) ** (1 / b), w)


MODELS = {
    "vbgf_weight": InWeight(
        "von Bertalanffy (weight)",
        curves.vbgf_weight,
        [WINF, K, T0],
        von_bertalanffy,
        source=SOURCE,
    )
}
