"""Pauly et al. (1992): three seasonal fits, on points model-digitised from the figures."""

from collections.abc import Mapping

from ... import datasets
from ...ages.seasonal import seasonal_procedure

SERIES = {
    "halfbeak": ("halfbeak", 12),
    "pout": ("norway_pout", 12),
    "salmon": ("atlantic_salmon", 1),
}


def compute(printed: Mapping[str, float]) -> dict[str, float]:
    values: dict[str, float] = {}
    for fish, (name, per_year) in SERIES.items():
        age, length = datasets.load(name).to_numpy().T
        fit = seasonal_procedure(age / per_year, length).fit
        found = {**fit.params, **{f"{n}_se": se for n, se in fit.stderr.items()}, "RSS": fit.rss}
        values |= {f"{fish}.{name}": value for name, value in found.items()}
    values["salmon.RSS"] /= 100  # from mm² to cm²
    values["pout.weeks"] = values["pout.NGT"] * 365 / 7
    values["salmon.months"] = values["salmon.NGT"] * 12
    return values
