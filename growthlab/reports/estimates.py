"""Estimates with their units, and phi-prime."""

from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from ..ages.data import AgeData
from ..ages.weighed import WeightAtAge
from ..biology import phi_prime
from ..fitting.intervals import Estimated
from ..fitting.solution import Solution
from ..output.display import Shown, html_box
from ..stock.advice import Advice
from ..values.time import PER_YEAR
from ..values.units import IN_MM
from .study import GivenInCode, Study


@dataclass(repr=False, eq=False)
class WithUnits(Shown):
    """A fit. A unit of None is one that the file does not give."""

    fit: Any
    heading: str
    length_unit: str | None
    time_unit: str | None
    weighed: bool

    def title(self) -> str:
        return self.heading

    def table(self) -> pd.DataFrame:
        time = self.time_unit or "units of age"
        units = {"length": self.length_unit or "as in the data", "time": time}
        units["rate"] = f"per {self.time_unit[:-1]}" if self.time_unit else "per unit of age"
        table = self.fit.table().copy()
        units["speed"] = f"{units['length']}, a year"
        if isinstance(self.fit, Estimated):
            table["unit"] = [units.get(self.fit.units.get(name, ""), "") for name in table.index]
        else:
            table["unit"] = [units.get(each.unit, "") for each in self.fit.problem.parameters]
        if self._has_phi_prime:
            Linf, K = (self.fit.params[name] for name in ("Linf", "K"))
            slope = np.array([{"Linf": 2 / Linf, "K": 1 / K}.get(name, 0) for name in table.index])
            error = np.sqrt(max(slope @ self.fit.covariance @ slope, 0)) / np.log(10)
            in_cm, yearly = (
                IN_MM[self.length_unit or "cm"] / 10,
                PER_YEAR[self.time_unit or "years"],
            )
            value = float(phi_prime(Linf * in_cm, K * yearly))
            table = table.astype(object)
            table.loc["phi-prime"] = [value, error, *[""] * (table.shape[1] - 2)]
        return table

    @property
    def _has_phi_prime(self) -> bool:
        """It is defined for von Bertalanffy's curve in length, and not for a sigmoid one."""
        params = {} if self.weighed else self.fit.params
        known = hasattr(self.fit, "covariance") and not np.isnan(self.fit.covariance).any()
        return known and "ti" not in params and params.get("Linf", 0) > 0 and params.get("K", 0) > 0

    def remarks(self) -> list[str]:
        assumed = ["lengths are in cm"] * (not self.length_unit)
        assumed += ["ages are in years"] * (not self.time_unit)
        caveat = f" The file gives no unit, so it holds only if {' and '.join(assumed)}."
        phi = "Phi-prime is log10 K + 2 log10 Linf, for Linf in cm and K per year."
        return [*self.fit.remarks(), *[phi + caveat * bool(assumed)] * self._has_phi_prime]


def with_units(study: Study, fit: Any, heading: str | None = None) -> str:
    """One of a study's fits as HTML, without its warnings."""
    data = study.data
    if isinstance(fit, Solution | Estimated):
        of_ages = isinstance(data, AgeData) and not isinstance(fit, Advice)
        time = data.unit_for(study.model) if of_ages else "years"
        time = None if isinstance(data, GivenInCode) and "t0" in fit.params else time
        weighed = isinstance(data, WeightAtAge)
        return WithUnits(fit, heading or fit.title(), data.length_unit, time, weighed)._repr_html_()
    unit = f"Lengths are in {data.length_unit or 'the unit of the file'}."
    timed = " K is per year, and times of year are shares of a year." * (
        "K" in getattr(fit, "params", ())
    )
    remarks = "".join(f"<p>{escape(remark)}</p>" for remark in [*fit.remarks(), unit + timed])
    return f"<p><b>{escape(fit.title())}</b></p>{fit.table_html()}{remarks}"


def each_group(study: Study) -> str:
    """Every group's own fit, as HTML."""
    if study.groups.shared:
        return with_units(study, study.groups)
    fits = study.groups.separate.items()
    return "".join(with_units(study, fit, f"Group {group}: {fit.title()}") for group, fit in fits)


def verdict(study: Study) -> str:
    """What to know before the numbers, apart from the warnings, as HTML."""
    doubts = len(study.warnings)
    sentences = [
        f"<b>Read the {'warning' if doubts == 1 else f'{doubts} warnings'} before the numbers.</b>"
        if doubts
        else "<b>No warnings about the fit.</b> Check on the figure that the fit follows the fish."
    ]
    if study.tests:
        advice = " Report a curve for each." if study.differ else " One curve may serve for all."
        sentences.append(escape(study.tests.verdict() + advice))
    return html_box(" ".join(sentences), "#E69F00" if doubts else "#009E73")
