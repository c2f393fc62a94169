"""Simulated lengths at age."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..ages.models import ModelLike, model_named
from ..checks import DataError, column, not_negative, whole
from ..fitting.settings import model_values


def length_at_age(
    ages: ArrayLike,
    params: Mapping[str, float],
    model: ModelLike = "vbgf",
    each: int = 1,
    cv: float = 0.08,
    seed: int | None = 0,
) -> pd.DataFrame:
    """Simulated `age` and `length` of `each` fish at every age.

    Lengths are log-normal around the curve, with a coefficient of variation of about `cv`.
    """
    spec = model_named(model)
    values = model_values(params, spec, "params")
    if missing := [name for name in spec.names if name not in values]:
        raise DataError(f"params must also give {', '.join(missing)}.")
    not_negative(cv=cv)
    age = np.repeat(column(ages, "ages"), whole(each, "each"))
    scatter = np.exp(np.random.default_rng(seed).normal(-(cv**2) / 2, cv, len(age)))
    curve = spec.for_data(age, values).curve
    length = curve(age, *(values[name] for name in spec.names))
    return pd.DataFrame({"age": age, "length": length * scatter})
