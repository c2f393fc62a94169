"""Ranking models by AIC."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import DataError, known
from ..output.display import Shown
from .curve_fit import Fit, fit

USUAL_MODELS = ("vbgf", "gompertz", "logistic")


@dataclass(repr=False, eq=False)
class Comparison(Shown):
    """`fits` maps each model's name to its fit, best first."""

    fits: dict[str, Fit]
    criterion: str
    warnings: list[str]
    digits = 5

    @property
    def best(self) -> Fit:
        """The fit with the lowest criterion."""
        return next(iter(self.fits.values()))

    def title(self) -> str:
        return f"Models ranked by {self.criterion}"

    def table(self) -> pd.DataFrame:
        rows = {name: (f.n - f.dof, f.rss, f.aic, f.aicc) for name, f in self.fits.items()}
        columns = ["parameters", "RSS", "AIC", "AICc"]
        table = pd.DataFrame.from_dict(rows, orient="index", columns=columns)
        delta = (table[self.criterion] - table[self.criterion].min()).fillna(0)
        support = np.exp(-delta / 2)
        return table.assign(delta=delta.round(2), weight=(support / support.sum()).round(3))

    def remarks(self) -> list[str]:
        return ["Lower is better. The data hardly separate models whose delta is under 2."]


def compare(
    age: ArrayLike,
    length: ArrayLike,
    models: Sequence[str] = USUAL_MODELS,
    criterion: str = "AICc",
    **options: Any,
) -> Comparison:
    """Fit several models to the same fish and rank them by "AICc" or "AIC".

    Other options, such as `weights` or `error`, go to every `fit`.
    """
    known(criterion, ["AICc", "AIC"], "criterion")
    if isinstance(models, str) or not models:
        raise DataError("models must be a list of names, such as ['vbgf', 'gompertz'].")
    fits = {model: fit(age, length, model, **options) for model in models}
    warnings = [f"{name}: {warning}" for name, f in fits.items() for warning in f.warnings]
    if criterion == "AICc" and all(f.aicc == np.inf for f in fits.values()):
        criterion = "AIC"
        warnings.append("There are too few rows for AICc, so the ranking uses AIC. It is weak.")
    ranked = sorted(fits.items(), key=lambda item: getattr(item[1], criterion.lower()))
    return Comparison(dict(ranked), criterion, warnings)
