"""A table of growth increments: two lengths, the time between them, and any covariates."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, complete_rows, counted, known, number
from ..fitting.joint import Kimura, apart
from ..output.account import Account
from ..output.display import Shown
from ..values.time import PER_YEAR
from .fabens import TagFit, TagGroups, fabens


class Increments(Shown):
    """Lengths `first` and `second`, measured `interval` apart.

    `unit` ("days", "weeks", "months" or "years") has no default, so that it is never assumed.
    `covariates` is a table with a row for each increment, and `group` a label for each.
    `release` is the date of each first length, in years such as 2021.25.
    Incomplete rows are left out and counted in `warnings`; negative increments are kept unless
    you call `drop_negative`.
    """

    account: Account | None = None
    repeated: str | None = None  # the covariate that names fish which have several increments
    size = "length"  # what was measured

    def __init__(
        self,
        first: ArrayLike,
        second: ArrayLike,
        interval: ArrayLike,
        unit: str,
        covariates: pd.DataFrame | Mapping[str, ArrayLike] | None = None,
        group: ArrayLike | None = None,
        release: ArrayLike | None = None,
    ) -> None:
        known(unit, PER_YEAR, "unit of time")
        self.notes: list[str] = []
        self.length_unit: str | None = None
        L1, L2 = column(first, "first"), column(second, "second")
        dt = column([interval] * len(L1) if np.ndim(interval) == 0 else interval, "interval")
        keep, self.warnings = complete_rows(
            **{"first length": L1, "second length": L2}, interval=dt
        )
        others = {} if covariates is None else {k: np.asarray(v) for k, v in covariates.items()}
        complete_rows(**{"first": L1, **{f"covariate {k}": v for k, v in others.items()}})
        labels = None if group is None else np.asarray(group, dtype=object)
        complete_rows(first=L1, group=L1 if labels is None else labels)
        if instant := int((keep & (dt == 0)).sum()):
            self.warnings.append(f"Left out {counted(instant, 'row')} with an interval of zero.")
        keep &= dt != 0
        if not keep.any():
            raise DataError(" ".join(["There are no increments.", *self.warnings]))
        self.first, self.second, self.interval, self.unit = L1[keep], L2[keep], dt[keep], unit
        self.group = None if labels is None else labels[keep]
        dates = None if release is None else column(release, "release", signed=True)
        complete_rows(first=L1, release=L1 if dates is None else dates)
        self.release = None if dates is None else dates[keep]
        self.covariates = pd.DataFrame({name: values[keep] for name, values in others.items()})

    def __len__(self) -> int:
        return len(self.first)

    @property
    def years(self) -> Array:
        """Each interval in years of 365 days."""
        return self.interval / PER_YEAR[self.unit]

    @property
    def mean_length(self) -> Array:
        """The length halfway through each increment."""
        return (self.first + self.second) / 2

    @property
    def rate(self) -> Array:
        """Growth per `unit` of time."""
        return (self.second - self.first) / self.interval

    @property
    def negative(self) -> int:
        """How many increments are negative."""
        return int((self.second < self.first).sum())

    def select(self, rows: Any, note: str | None = None) -> "Increments":
        """Only these rows, given as positions or as a True/False mask."""
        lengths = self.first[rows], self.second[rows], self.interval[rows]
        others = {name: values.to_numpy()[rows] for name, values in self.covariates.items()}
        group, release = (
            None if each is None else each[rows] for each in (self.group, self.release)
        )
        result = type(self)(*lengths, self.unit, others, group, release)
        result.repeated = self.repeated
        result.warnings = [*self.warnings, *([note] if note else [])]
        result.length_unit, result.account = self.length_unit, self.account
        return result

    def drop_negative(self) -> "Increments":
        """Without the negative increments. This biases growth upwards."""
        note = f"Dropped {counted(self.negative, 'negative increment')} on request."
        return self.select(self.second >= self.first, note)

    def split(self, share: float = 0.5, seed: int | None = 0) -> tuple["Increments", "Increments"]:
        """Two random parts: one to fit, holding `share` of the rows, and one to validate on."""
        order = np.random.default_rng(seed).permutation(len(self))
        cut = round(len(self) * number(share, "share", above=0, below=1))
        return self.select(np.sort(order[:cut])), self.select(np.sort(order[cut:]))

    def fabens(self) -> TagFit:
        """`gl.fabens` on these records, with K per year."""
        result = fabens(self.first, self.second, self.years)
        result.warnings[:0], result.data = self.warnings, self
        return result

    def kimura(self) -> Kimura:
        """Fabens' method for each group, and tests of whether they share Linf and K."""
        if self.group is None:
            raise DataError("There are no groups to compare. Name their column with by=.")
        columns = self.first, self.second, self.years
        separate, pooled, notes = apart(
            self.group, lambda rows, _: fabens(*(c[rows] for c in columns))
        )
        notes = [*self.warnings, *complete_rows(group=self.group)[1], *notes]
        result = Kimura.of(TagGroups, separate, pooled, notes)
        result.data = self
        return result

    def to_frame(self) -> pd.DataFrame:
        """The records as a pandas table."""
        lengths = {"first": self.first, "second": self.second, self.unit: self.interval}
        return pd.concat([pd.DataFrame(lengths), self.covariates], axis=1)

    def title(self) -> str:
        return f"{counted(len(self), 'growth increment')}, {self.negative} of them negative"

    def table(self) -> pd.DataFrame:
        return self.to_frame().select_dtypes("number").describe().T[["mean", "std", "min", "max"]]

    def remarks(self) -> list[str]:
        return [" ".join(self.notes)] if self.notes else []
