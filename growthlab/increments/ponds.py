"""Growth increments against their environment: the methods of de Graaf and Prein (2005).

Whatever the unit of the intervals, K in `params` and `scenario` is per year.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..ages.lines import long_intervals, require_slowing
from ..checks import Array, DataError, column, complete_rows, counted, known, number
from ..fitting.regression import INTERCEPT, regress
from ..output.calls import remembered
from ..output.display import Shown, figure
from ..values.time import PER_YEAR
from .records import Increments

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LENGTH, TO_GO = "mean length", "Linf - mean length"


@dataclass(repr=False, eq=False)
class Validation(Shown):
    """Predictions for records that the fit never saw.

    `slope` is that of predicted on observed through the origin, as in the paper's Figure 3.
    """

    observed: Array
    predicted: Array
    correlation: float
    slope: float
    rmse: float
    warnings: list[str]
    digits = 3

    def title(self) -> str:
        return f"Validation on {counted(len(self.observed), 'record')}"

    def table(self) -> pd.DataFrame:
        names = "correlation", "slope through the origin", "root mean square error"
        return pd.DataFrame({"value": [self.correlation, self.slope, self.rmse]}, index=names)


class PondFit(Shown):
    """A regression on increments. `params` holds Linf and K (per year) at the mean covariates."""

    def __init__(
        self,
        data: Increments,
        covariates: Sequence[str],
        Linf: float | None,
        direct: bool,
        cluster: Sequence[str] | None = None,
    ) -> None:
        if not isinstance(data, Increments):
            raise DataError("Give the records as gl.Increments(first, second, interval, unit).")
        if data.size != "length":
            raise DataError("These plots need lengths. Turn weights into them: .to_lengths(a, b).")
        chosen = cluster is not None
        cluster = [data.repeated] if cluster is None and data.repeated else cluster or []
        self.cluster = [cluster] if isinstance(cluster, str) else list(cluster)
        self.covariates = [covariates] if isinstance(covariates, str) else list(covariates)
        self.Linf = None if Linf is None else number(Linf, "Linf", above=0)
        self.direct, self.unit = direct, data.unit
        self.data, self.warnings = self._usable(data)
        self.y, self.terms = self._design(self.data)
        self._intercept = direct or Linf is None
        self.regression = regress(self.y, self.terms, self._intercept, clusters=self._clusters())
        if Linf is None:
            require_slowing(self.regression.coefficients[LENGTH])
        self.means = {n: float(values.mean()) for n, values in self._values(self.data).items()}
        self.params = self.scenario()
        if not direct:
            self.warnings += long_intervals(self.params["K"], self.data.years)
        if not 0.02 < self.params["K"] < 30:
            self.warnings.append(
                f"K is {figure(self.params['K'])} per year, which is unlikely for a fish. "
                f"Are the intervals really in {self.unit}?"
            )
        if Linf is None:
            self.warnings += _beyond(self.data, self.params["Linf"])
        if not chosen:
            self.warnings += self._if_dates_matter()

    def scenario(self, **values: float) -> dict[str, float]:
        """Linf and K (per year) under these conditions. Covariates not named take their mean."""
        for name in values:
            known(name, self.covariates, "covariate")
        at = self.means | {name: number(value, name) for name, value in values.items()}
        b = self.regression.coefficients
        level = b[INTERCEPT if self._intercept else TO_GO] + sum(b[n] * at[n] for n in at)
        if level <= 0:
            raise DataError("The regression predicts no growth under these conditions.")
        if self.Linf is None:
            return {"Linf": level / -b[LENGTH], "K": -b[LENGTH] * PER_YEAR[self.unit]}
        return {"Linf": self.Linf, "K": level * (1 if self.direct else PER_YEAR[self.unit])}

    @property
    def standardised(self) -> dict[str, float]:
        """Each coefficient in standard deviations (in root mean squares, if through the origin)."""
        size = np.std if self._intercept else np.linalg.norm
        b = self.regression.coefficients
        return {name: float(b[name] * size(x) / size(self.y)) for name, x in self.terms.items()}

    def sequential(self) -> pd.DataFrame:
        """The sum of squares that each term explains when they enter in the order given."""
        total = float(((self.y - self.y.mean() * self._intercept) ** 2).sum())
        terms = list(self.terms.items())
        left = [
            regress(self.y, dict(terms[:count]), self._intercept).rss
            for count in range(1, len(terms) + 1)
        ]
        sums = pd.Series(-np.diff([total, *left, 0]), index=[*self.terms, "unexplained"])
        return pd.DataFrame({"sum of squares": sums, "per cent": 100 * sums / total})

    def validate(self, data: Increments) -> Validation:
        """Compare predictions with other records, which may use another unit of time."""
        data, warnings = self._usable(data)
        if len(data) < 3:
            raise DataError(f"Validation needs at least 3 records, and there are {len(data)}.")
        y, terms = self._design(data)
        b = self.regression.coefficients
        guess = b.get(INTERCEPT, 0) + sum((b[name] * x for name, x in terms.items()), 0 * y)
        correlation = np.corrcoef(y, guess)[0, 1] if np.ptp(guess) and np.ptp(y) else np.nan
        rmse = np.sqrt(np.mean((y - guess) ** 2))
        slope = (y @ guess) / (y @ y)
        return Validation(y, guess, float(correlation), float(slope), float(rmse), warnings)

    def plot(self, ax: "Axes | None" = None, unit: str = "") -> "Axes":
        """Growth rate against length, with the line for mean conditions. `unit` is of length."""
        from ..plots.fits import Fitted
        from ..plots.lines import plot_rates

        (Linf, K), x, name = self.params.values(), self.data.mean_length, "Mean length"
        ends = np.array([x.min(), max(Linf, x.max())])
        rates = K / PER_YEAR[self.unit] * (Linf - ends)
        if self.Linf is not None:
            x, ends, name = Linf - x, Linf - ends, "Linf − mean length"
        label = f"Linf = {figure(Linf, 3)}, K = {figure(K, 3)} per year"
        fitted = Fitted(label, (x, self.data.rate), (ends, rates))
        return plot_rates(ax, fitted, name, unit or self.data.length_unit or "", self.unit[:-1])

    def title(self) -> str:
        kinds = ["forced"] * (self.Linf is not None) + ["extended"] * bool(self.covariates)
        name = "direct K" if self.direct else f"{' '.join(kinds) or 'standard'} Gulland-Holt plot"
        Linf, K = (figure(value, 3) for value in self.params.values())
        return f"{name[0].upper()}{name[1:]}: Linf = {Linf}, K = {K} per year"

    def table(self) -> pd.DataFrame:
        table = self.regression.table().drop(columns="t")
        limits = pd.DataFrame(self.regression.intervals, ["95% from", "to"]).T
        return table.assign(standardised=pd.Series(self.standardised)).join(limits)

    def remarks(self) -> list[str]:
        response = "K per year" if self.direct else f"growth per {self.unit[:-1]}"
        caution = "" if self._intercept else " (measured from zero: do not compare it with others)"
        alike = " or ".join(self.cluster)
        return [
            f"Response: {response}. n = {len(self.y)}, R² = {self.regression.r2:.3f}{caution}",
            *[f"The intervals allow for records that share their {alike}."] * bool(alike),
        ]

    def _clusters(self) -> list[Array]:
        if len(self.cluster) > 2:
            raise DataError("cluster takes one or two covariates, such as the fish and the date.")
        codes = []
        for name in self.cluster:
            known(name, self.data.covariates, "covariate in cluster:")
            codes.append(pd.factorize(self.data.covariates[name], use_na_sentinel=False)[0])
            if (count := codes[-1].max() + 1) < 2:
                raise DataError(f"{name!r} has only one value, so it cannot be a cluster.")
            if count < 15:
                self.warnings.append(f"With only {count} values of {name!r}, intervals are rough.")
        return codes

    def _if_dates_matter(self) -> list[str]:
        months = np.floor(12 * (np.zeros(1) if self.data.release is None else self.data.release))
        if not np.isfinite(months).all() or not 5 <= len(set(months)) <= len(months) / 3:
            return []
        by_month = regress(
            self.y, self.terms, self._intercept, clusters=[pd.factorize(months)[0]]
        ).stderr
        if all(by_month[name] < 2.5 * self.regression.stderr[name] for name in self.terms):
            return []
        return [
            "Fish that were measured at the same time grew alike, so these intervals are far too "
            "narrow. Name a column of the sampling period with cluster=."
        ]

    def _values(self, data: Increments) -> dict[str, Array]:
        for name in self.covariates:
            known(name, data.covariates, "covariate")
            if name in (INTERCEPT, LENGTH, TO_GO):
                raise DataError(f"The covariate {name!r} has the name of a term. Rename it.")
        return {name: column(data.covariates[name], name, signed=True) for name in self.covariates}

    def _usable(self, data: Increments) -> tuple[Increments, list[str]]:
        if self.covariates:
            keep, notes = complete_rows(**self._values(data))
            data = data.select(keep, *notes)
        notes = []
        if self.Linf is not None and self.direct:
            inside = np.maximum(data.first, data.second) < self.Linf
            if not inside.any():
                raise DataError(f"Every record reaches Linf ({self.Linf:g}). Check its unit.")
            if outside := int((~inside).sum()):
                note = f"Left out {counted(outside, 'record')} at or beyond Linf: K is undefined."
                data = data.select(inside, note)
        elif self.Linf is not None:
            notes += _beyond(data, self.Linf)
        if data.negative:
            notes.append(f"Kept {counted(data.negative, 'negative increment')}.")
        return data, [*data.warnings, *notes]

    def _design(self, data: Increments) -> tuple[Array, dict[str, Array]]:
        values = self._values(data)
        rate = data.rate * PER_YEAR[data.unit] / PER_YEAR[self.unit]
        if self.Linf is None:
            return rate, {LENGTH: data.mean_length, **values}
        if self.direct:
            return np.log((self.Linf - data.first) / (self.Linf - data.second)) / data.years, values
        to_go = self.Linf - data.mean_length
        return rate, {TO_GO: to_go, **{name: x * to_go for name, x in values.items()}}


def _beyond(data: Increments, Linf: float) -> list[str]:
    count = int((np.maximum(data.first, data.second) >= Linf).sum())
    return [f"Kept {counted(count, 'record')} with a length at or beyond Linf."] if count else []


@remembered
def gulland_holt(
    data: Increments,
    covariates: Sequence[str] = (),
    Linf: float | None = None,
    cluster: Sequence[str] | None = None,
) -> PondFit:
    """Regress growth rate on length: the standard Gulland-Holt plot.

    With `covariates` it is the extended plot, in which they change Linf. With `Linf` it is the
    forced plot. With both it is the forced extended plot, in which the covariates change K.

    `cluster` names one or two covariates, such as the fish or pond and the sampling period, whose
    records are not independent. By default it is the id of fish that were read from several rows.
    """
    return PondFit(data, covariates, Linf, False, cluster)


@remembered
def direct_k(
    data: Increments,
    Linf: float,
    covariates: Sequence[str] = (),
    cluster: Sequence[str] | None = None,
) -> PondFit:
    """Work out K for every increment from a known Linf, then regress it on the covariates."""
    return PondFit(data, covariates, number(Linf, "Linf", above=0), True, cluster)


def days_to_reach(length: float, start: float, Linf: float, K: float) -> float:
    """Days to grow from `start` to `length`, with K per year. Infinite if it is never reached."""
    length, start = number(length, "length", above=0), number(start, "start", above=0)
    Linf, K = number(Linf, "Linf", above=0), number(K, "K", above=0)
    if length <= start:
        return 0.0
    if length >= Linf:
        return np.inf
    return float(PER_YEAR["days"] * np.log((Linf - start) / (Linf - length)) / K)
