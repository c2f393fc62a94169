"""A simulated tagging study."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..checks import not_negative, number, whole
from ..curves import vbgf

# The study is designed for a fish with this K. For a faster fish it is shorter in proportion.
DESIGN_K = 0.25
AGES_AT_TAGGING = (1, 8)  # years
TIMES_AT_LIBERTY = (0.2, 3)  # years


def tags(
    Linf: float = 60.0,
    K: float = 0.25,
    *,
    Linf_cv: float = 0.1,
    error: float = 0.5,
    fish: int = 200,
    seed: int | None = 0,
) -> pd.DataFrame:
    """Simulate the lengths of tagged fish at release and at recapture.

    Each fish has its own ``Linf``. With K = 0.25, fish are tagged at 1 to 8 years old and are free
    for 0.2 to 3 years. With another K, these times scale with 1 / K.

    Parameters
    ----------
    Linf : float
        Mean asymptotic length, in any unit of length.
    K : float
        Growth coefficient, per year.
    Linf_cv : float
        Coefficient of variation of ``Linf`` between fish. It has no unit.
    error : float
        Standard deviation of the normal error in each length, in the unit of ``Linf``.
    fish : int
        Number of fish recaptured.
    seed : int or None
        Seed of the random numbers. The same seed gives the same data, and None gives new data.

    Returns
    -------
    pandas.DataFrame
        A row for each fish: its ``first`` and ``second`` length, and the ``years`` between them.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.tags(Linf=60, K=0.25)
    >>> simulated.head(3).round(1)
       first  second  years
    0   43.8    46.8    1.1
    1   28.4    33.7    0.7
    2   17.7    36.4    2.1
    """
    not_negative(Linf_cv=Linf_cv, error=error)
    fish = whole(fish, "fish")
    K = number(K, "K", above=0)
    Linf = number(Linf, "Linf", above=0)
    rng = np.random.default_rng(seed)
    pace = K / DESIGN_K
    age = rng.uniform(*AGES_AT_TAGGING, fish) / pace
    years = rng.uniform(*TIMES_AT_LIBERTY, fish) / pace
    own_Linf = Linf * (1 + Linf_cv * rng.normal(size=fish))
    first = vbgf(age, own_Linf, K) + error * rng.normal(size=fish)
    second = vbgf(age + years, own_Linf, K) + error * rng.normal(size=fish)
    return pd.DataFrame({"first": np.abs(first), "second": np.abs(second), "years": years})
