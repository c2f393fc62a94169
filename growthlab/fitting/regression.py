"""Linear regression, with the whole table that a spreadsheet prints."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..checks import Array, DataError, counted
from ..output.display import Shown, figure

INTERCEPT = "intercept"


@dataclass(repr=False, eq=False)
class Regression(Shown):
    """A fitted line. The first four fields, and the 95% `intervals`, are dictionaries by term.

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
    intervals: dict[str, tuple[float, float]]
    covariance: Array
    dof: int  # of Student's t in the intervals
    digits = 7

    @property
    def r(self) -> float:
        """The multiple correlation coefficient."""
        return float(np.sqrt(max(self.r2, 0)))

    @property
    def vector(self) -> Array:
        """The coefficients, in the order of `covariance`."""
        return np.array(list(self.coefficients.values()))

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
    design, scale = _scaled_design(columns, len(y))

    def by_term(values: Array) -> dict[str, float]:
        return dict(zip(columns, values.tolist(), strict=True))

    with np.errstate(all="ignore"):
        model = WLS(y, design, 1.0 if weights is None else weights, hasconst=intercept)
        if clusters:
            codes = {"groups": np.squeeze(np.transpose(clusters))}
            line = model.fit(cov_type="cluster", cov_kwds=codes, use_t=True)
        else:
            line = model.fit()
        limits = (line.conf_int() / scale[:, None]).tolist()
        return Regression(
            coefficients=by_term(line.params / scale),
            stderr=by_term(line.bse / scale),
            t=by_term(line.tvalues),
            p=by_term(line.pvalues),
            r2=float(line.rsquared),
            adjusted_r2=float(line.rsquared_adj),
            residual_se=float(line.scale**0.5),
            rss=float(line.ssr),
            n=len(y),
            intervals={name: (a, b) for name, (a, b) in zip(columns, limits, strict=True)},
            covariance=line.cov_params() / np.outer(scale, scale),
            dof=int(getattr(line, "df_resid_inference", line.df_resid)),
        )


def _scaled_design(columns: Mapping[str, Array], rows: int) -> tuple[Array, Array]:
    """The terms as a matrix whose columns reach 1 at most, and what each was divided by."""
    if rows <= len(columns):
        raise DataError(
            f"Too few points: a regression with {counted(len(columns), 'coefficient')} needs "
            f"at least {len(columns) + 1}, and there are {rows}."
        )
    design = np.column_stack(list(columns.values()))
    scale = np.abs(design).max(axis=0)
    design = design / np.where(scale > 0, scale, 1)
    for count, name in enumerate(columns, 1):
        if np.linalg.matrix_rank(design[:, :count]) < count:
            raise DataError(
                f"{name!r} is constant or repeats other terms, so its effect cannot be estimated."
            )
    return design, scale
