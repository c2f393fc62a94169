"""Ranking models by AIC."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import DataError, known
from ..fitting.settings import by_parameter
from ..output.display import Shown
from .curve_fit import Fit, fit
from .models import ModelLike, model_named, name_of

USUAL_MODELS = ("vbgf", "gompertz", "logistic")
BY_PARAMETER = ("start", "fixed", "bounds")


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


def named_models(models: Any) -> dict[str, ModelLike]:
    """Each model under a name of its own."""
    if isinstance(models, str) or callable(models) or not models:
        raise DataError("models must be a list of names, such as ['vbgf', 'gompertz'].")
    if isinstance(models, Mapping):
        return dict(models)
    named: dict[str, ModelLike] = {}
    for place, model in enumerate(models, 1):
        name = name_of(model)
        named[name if named.get(name, model) == model else f"{name} ({place})"] = model
    return named


def compare(
    age: ArrayLike,
    length: ArrayLike,
    models: Sequence[ModelLike] | Mapping[str, ModelLike] = USUAL_MODELS,
    criterion: str = "AICc",
    **options: Any,
) -> Comparison:
    """Fit several models to the same fish and rank them by "AICc" or "AIC".

    Other options, such as `weights` or `error`, go to every `fit`. Each model takes from `start`,
    `fixed` and `bounds` the parameters that it has. `models` may hold your own functions.
    """
    known(criterion, ["AICc", "AIC"], "criterion")
    named, fits, warnings = named_models(models), {}, []
    takes = {name: (*(m := model_named(each)).names, *m.constants) for name, each in named.items()}
    every = list(dict.fromkeys(parameter for names in takes.values() for parameter in names))
    by_name = {key: by_parameter(options.pop(key, None), every, key) for key in BY_PARAMETER}
    anchors = {key: at for key in ("t1", "t3") if (at := options.pop(key, None)) is not None}
    by_name["fixed"] = {**by_name["fixed"], **by_parameter(anchors, every, "the call")}
    for name, model in named.items():
        own: dict[str, Any] = {
            key: {parameter: given[parameter] for parameter in takes[name] if parameter in given}
            for key, given in by_name.items()
        }
        fits[name] = fit(age, length, model, **own, **options)
        warnings += [f"{name}: {warning}" for warning in fits[name].warnings]
        if lacks := {*by_name["fixed"], *by_name["bounds"]} - {*takes[name], "t1", "t3"}:
            warnings.append(f"{name}: it has no {' or '.join(sorted(lacks))} to fix or bound.")
    if criterion == "AICc" and all(f.aicc == np.inf for f in fits.values()):
        criterion = "AIC"
        warnings.append("There are too few rows for AICc, so the ranking uses AIC. It is weak.")
    ranked = sorted(fits.items(), key=lambda item: getattr(item[1], criterion.lower()))
    return Comparison(dict(ranked), criterion, warnings)
