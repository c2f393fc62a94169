"""López Veiga (1979): nine corrected curves, and the Galician sprat with six pairs of anchors."""

from collections.abc import Mapping

import numpy as np

from ... import datasets
from ...ages.hatching import hatching_correction
from ...curves import vbgf
from ...stock.yields import reference_F

L0 = 4  # mm
ENTRY = 93.8  # mm: the length at which the sprat enter the fishery
M = 0.479  # per year. Inferred: it gives the printed Fmax for the original curve.
# Table 2 does not state its anchor ages. These are the ones that come nearest to it, row by row.
TABLE_2 = [(3.5, 7), (1.5, 4.5), (3, 6), (2, 4), *[(3, 6)] * 5]
# Table 3 by its printed headings. The last column's numbers belong to ages 2 and 7.
TABLE_3 = {"2&4": (2, 4), "3&6": (3, 6), "2&6": (2, 6), "1&5": (1, 5), "1&6": (1, 6), "2&5": (2, 7)}


def compute(printed: Mapping[str, float]) -> dict[str, float]:
    values: dict[str, float] = {}
    stocks = datasets.load("clupeoids")[["Linf", "K", "t0"]].to_dict("records")
    for row, (stock, anchors) in enumerate(zip(stocks, TABLE_2, strict=True), 1):
        params = hatching_correction(**stock, L0=L0, anchors=anchors).params
        values |= {f"table2.{row}.{name}": value for name, value in params.items()}
    at_hatching = [vbgf(0, **stock) for stock in stocks]
    values["text.L0.low"], values["text.L0.high"] = np.quantile(at_hatching, [0.25, 0.75])
    sprat = stocks[-1]
    columns = {"original": sprat} | {
        heading: hatching_correction(**sprat, L0=L0, anchors=anchors).params
        for heading, anchors in TABLE_3.items()
    }
    for heading, params in columns.items():
        lengths = {f"L{age}": float(vbgf(age, **params)) for age in np.arange(1, 8)}
        values |= {f"table3.{heading}.{name}": value for name, value in (params | lengths).items()}
    for name, curve in (("original", sprat), ("corrected", columns["3&6"])):
        values[f"Fmax.{name}"] = float(reference_F(0, curve["K"], M, ENTRY / curve["Linf"]))
    # The anchor is the age at which the column's printed length lies on the original curve.
    gap = {age: abs(printed[f"table3.2&5.L{age}"] - vbgf(age, **sprat)) for age in range(3, 8)}
    values["table3.2&5.heading"] = min(gap, key=lambda age: float(gap[age]))
    return values
