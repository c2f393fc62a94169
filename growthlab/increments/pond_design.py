"""What each pond method regresses on what, and how Linf and K follow from the coefficients."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..checks import Array, DataError, column, complete_rows, counted, known
from ..fitting.regression import INTERCEPT
from ..messages import Message
from ..values.time import PER_YEAR
from .records import Increments

LENGTH = "mean length"
TO_GO = "Linf - mean length"


@dataclass(frozen=True)
class Design:
    """One of the regressions of de Graaf and Prein (2005).

    Attributes
    ----------
    covariates : list of str
        The conditions that enter it.
    Linf : float or None
        A known value, which makes it a forced plot.
    direct : bool
        Whether the response is each record's own K, and not its growth rate.
    unit : str
        The unit of time of the growth rates.
    """

    covariates: Sequence[str]
    Linf: float | None
    direct: bool
    unit: str

    @property
    def has_intercept(self) -> bool:
        """A forced plot goes through the origin."""
        return self.direct or self.Linf is None

    @property
    def name(self) -> str:
        """What the method is called."""
        if self.direct:
            return "Direct K"
        if self.Linf is None:
            kind = "Extended" if self.covariates else "Standard"
        else:
            kind = "Forced extended" if self.covariates else "Forced"
        return f"{kind} Gulland-Holt plot"

    def conditions(self, records: Increments) -> dict[str, Array]:
        """The values of each covariate."""
        conditions = {}
        for name in self.covariates:
            known(name, records.covariates, "covariate")
            if name in (INTERCEPT, LENGTH, TO_GO):
                raise DataError(f"The covariate {name!r} has the name of a term. Rename it.")
            conditions[name] = column(records.covariates[name], name, signed=True)
        return conditions

    def usable(self, data: Increments) -> tuple[Increments, list[Message]]:
        """The records that can be used, and warnings on what was left out or kept."""
        records = data
        if self.covariates:
            keep, missing = complete_rows(**self.conditions(records))
            records = records.select(keep, *missing)
        kept = []
        if self.Linf is not None and self.direct:
            records = _below(records, self.Linf)
        elif self.Linf is not None:
            kept += beyond(records, self.Linf)
        if records.negative:
            text = f"Kept {counted(records.negative, 'negative increment')}."
            kept.append(Message("negative_increments", text))
        records.notes = data.notes
        return records, [*records.warnings, *kept]

    def variables(self, records: Increments) -> tuple[Array, dict[str, Array]]:
        """The response, and the terms to regress it on."""
        conditions = self.conditions(records)
        rate = records.rate * PER_YEAR[records.unit] / PER_YEAR[self.unit]
        if self.Linf is None:
            return rate, {LENGTH: records.mean_length, **conditions}
        if self.direct:
            K = np.log((self.Linf - records.first) / (self.Linf - records.second)) / records.years
            return K, conditions
        to_go = self.Linf - records.mean_length
        return rate, {TO_GO: to_go} | {name: values * to_go for name, values in conditions.items()}

    def growth(
        self, coefficients: Mapping[str, float], conditions: Mapping[str, float]
    ) -> dict[str, float]:
        """Linf, and K per year, with each covariate at this value."""
        effect = sum(coefficients[name] * value for name, value in conditions.items())
        if self.Linf is None:
            K = -coefficients[LENGTH]
            return {"Linf": (coefficients[INTERCEPT] + effect) / K, "K": K * PER_YEAR[self.unit]}
        if self.direct:
            return {"Linf": self.Linf, "K": coefficients[INTERCEPT] + effect}
        return {"Linf": self.Linf, "K": (coefficients[TO_GO] + effect) * PER_YEAR[self.unit]}


def _reaches(records: Increments, Linf: float) -> Array:
    return np.maximum(records.first, records.second) >= Linf


def _below(records: Increments, Linf: float) -> Increments:
    """The records that have a K of their own."""
    outside = _reaches(records, Linf)
    if outside.all():
        raise DataError(f"Every record reaches Linf ({Linf:g}). Check its unit.")
    if not outside.any():
        return records
    text = f"Left out {counted(int(outside.sum()), 'record')} at or beyond Linf: K is undefined."
    return records.select(~outside, Message("beyond_asymptote", text))


def beyond(records: Increments, Linf: float) -> list[Message]:
    """A warning that counts the records which the curve cannot reach."""
    count = int(_reaches(records, Linf).sum())
    if not count:
        return []
    text = f"Kept {counted(count, 'record')} with a length at or beyond Linf."
    return [Message("beyond_asymptote", text)]
