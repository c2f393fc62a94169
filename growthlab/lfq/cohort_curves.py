"""One growth curve repeated for the cohort of every year, as lines to draw."""

from collections.abc import Mapping

import numpy as np

from .. import curves
from ..checks import Array, DataError, Value, number

Curve = Mapping[str, float]  # Linf, K and t_anchor, and perhaps C, ts, D and max_age
LONGEST_DRAWN = 100  # years of a cohort's life
POINTS_A_YEAR = 40
MOST_POINTS = 300  # on one cohort's line


def default_max_age(K: Value) -> Array:
    """The whole years that a cohort needs to reach 95% of Linf."""
    return np.ceil(np.log(20) / K)


def cohort_curves(span: tuple[float, float], params: Curve) -> tuple[Array, Array]:
    """Time and length of every cohort alive in the span, as one line with gaps between them."""
    missing = [name for name in ("Linf", "K", "t_anchor") if name not in params]
    if missing:
        raise DataError(f"The curve must also give {', '.join(missing)}.")
    Linf = number(params["Linf"], "Linf", above=0)
    K = number(params["K"], "K", above=0)
    life = min(params.get("max_age") or float(default_max_age(K)), LONGEST_DRAWN)

    first, last = span
    years = np.arange(np.floor(first - life) - 1, last)
    births = years[:, None] + params["t_anchor"] % 1
    start = np.maximum(births, first)
    end = np.minimum(births + life, last)
    alive = (start < end).ravel()

    points = int(np.clip(POINTS_A_YEAR * min(life, last - first), POINTS_A_YEAR, MOST_POINTS))
    along = np.r_[np.linspace(0, 1, points), np.nan]
    times = (start + (end - start) * along)[alive]
    lengths = curves.generalised(
        times, Linf, K, births[alive], params.get("ts", 0), params.get("C", 0), params.get("D", 1)
    )
    return times.ravel(), lengths.ravel()
