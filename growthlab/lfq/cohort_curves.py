"""One growth curve repeated for the cohort of every year, as lines to draw."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import curves
from ..checks import Array, DataError, number


def default_max_age(K: Any) -> Array:
    """The whole years that a cohort needs to reach 95% of Linf."""
    return np.ceil(np.log(20) / K)


def cohort_curves(span: tuple[float, float], params: Mapping[str, Any]) -> tuple[Array, Array]:
    """Time and length of every cohort alive in the span, as one line with gaps between them."""
    if missing := [name for name in ("Linf", "K", "t_anchor") if name not in params]:
        raise DataError(f"The curve must also give {', '.join(missing)}.")
    Linf, K = (number(params[name], name, above=0) for name in ("Linf", "K"))
    life = min(params.get("max_age") or float(default_max_age(K)), 100)
    births = np.arange(np.floor(span[0] - life) - 1, span[1])[:, None] + params["t_anchor"] % 1
    start, end = np.maximum(births, span[0]), np.minimum(births + life, span[1])
    alive = (start < end).ravel()
    points = int(np.clip(40 * min(life, span[1] - span[0]), 40, 300))
    t = (start + (end - start) * np.r_[np.linspace(0, 1, points), np.nan])[alive]
    season = params.get("ts", 0), params.get("C", 0), params.get("D", 1)
    return t.ravel(), curves.generalised(t, Linf, K, births[alive], *season).ravel()
