"""Linear regression, with the whole table that a spreadsheet prints."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..checks import Array, DataError, counted
from ..output.display import Shown, figure

INTERCEPT = "intercept"


@dataclass(repr=False, eq=False)
class Regression(Shown):
    """The first four fields are dictionaries by term.

    Without an intercept, `r2` is measured from zero and not from the mean, as statistics
    packages report it. The two kinds cannot be compared.
    """

    coefficients: dict[str, float]
    stderr: dict[str, float]
    t: dict[str, float]
    p: dict[str, float]
    r2: float
    adjusted_r2: float
    residual_se: float
    rss: float
    n: int
    intervals: dict[str, tuple[float, float]] = field(default_factory=dict)  # 95%, by term
    digits = 7

    @property
    def r(self) -> float:
        """The multiple correlation coefficient."""
        return float(np.sqrt(max(self.r2, 0)))

    def title(self) -> str:
        return "Linear regression"

    def table(self) -> pd.DataFrame:
        p = {term: figure(value, 3) for term, value in self.p.items()}
        return pd.DataFrame(
            {"coefficient": self.coefficients, "standard error": self.stderr, "t": self.t, "P": p}
        )

    def remarks(self) -> list[str]:
        return [
            f"n = {self.n}, R = {self.r:.6f}, R² = {self.r2:.6f}, "
            f"adjusted R² = {self.adjusted_r2:.6f}, "
            f"residual standard error = {figure(self.residual_se, 5)}"
        ]


def regress(
    y: Array,
    terms: Mapping[str, Array],
    intercept: bool = True,
    weights: Array | None = None,
    clusters: Sequence[Array] = (),
) -> Regression:
    """Least squares of `y` on the terms.

    `clusters` holds one or two columns of codes. Rows that share a code need not be independent.
    """
    from statsmodels.regression.linear_model import WLS

    columns = {INTERCEPT: np.ones(len(y)), **terms} if intercept else dict(terms)
    if len(y) <= len(columns):
        raise DataError(
            f"Too few points: a regression with {counted(len(columns), 'coefficient')} needs "
            f"at least {len(columns) + 1}, and there are {len(y)}."
        )
    design = np.column_stack(list(columns.values()))
    scale = np.abs(design).max(axis=0)
    for count, name in enumerate(columns, 1):
        if not scale[count - 1] or np.linalg.matrix_rank(design[:, :count] / scale[:count]) < count:
            raise DataError(
                f"{name!r} is constant or repeats other terms, so its effect cannot be estimated."
            )
    with np.errstate(all="ignore"):
        model = WLS(y, design / scale, 1.0 if weights is None else weights, hasconst=intercept)
        codes = {"groups": np.squeeze(np.transpose(clusters))}
        result = (
            model.fit(cov_type="cluster", cov_kwds=codes, use_t=True) if clusters else model.fit()
        )
        limits = (result.conf_int() / scale[:, None]).tolist()
        b, se, t, p = (
            dict(zip(columns, map(float, values), strict=True))
            for values in (
                result.params / scale,
                result.bse / scale,
                result.tvalues,
                result.pvalues,
            )
        )
        r2, adjusted = float(result.rsquared), float(result.rsquared_adj)
    return Regression(
        b,
        se,
        t,
        p,
        r2,
        adjusted,
        float(result.scale**0.5),
        float(result.ssr),
        len(y),
        {name: (low, high) for name, (low, high) in zip(columns, limits, strict=True)},
    )
