"""Back-calculation: a fish's earlier lengths, from the rings in a scale or an otolith."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from ..checks import Array, DataError, column, complete_rows, counted, known, number
from ..fitting.regression import INTERCEPT, regress
from ..output.calls import remembered
from ..output.display import Shown, figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMULAS = {"fraser_lee": "Fraser-Lee", "body_proportional": "body-proportional"}


class BackCalculation(Shown):
    """`fish` (its row, from 0), `age` and `length` have an entry for each ring.

    `params` holds the line of length on radius, a + b R.
    """

    def __init__(self, formula: str, lengths: Array, a: float, b: float, notes: list[str]) -> None:
        self.formula, self.params, self.warnings = formula, {"a": a, "b": b}, notes
        self.fish, ring = np.nonzero(~np.isnan(lengths))
        self.age, self.length = ring + 1.0, lengths[self.fish, ring]
        self.n = len(np.unique(self.fish))

    def to_frame(self) -> pd.DataFrame:
        """One row for each ring."""
        return pd.DataFrame({"fish": self.fish, "age": self.age.astype(int), "length": self.length})

    def title(self) -> str:
        return f"Lengths at age by {FORMULAS[self.formula]} back-calculation"

    def table(self) -> pd.DataFrame:
        by_age = self.to_frame().groupby("age")["length"]
        mean, half = by_age.mean(), stdtrit(by_age.size() - 1, 0.975) * by_age.sem()
        return pd.DataFrame(
            {"fish": by_age.size(), "mean length": mean, "95% from": mean - half, "to": mean + half}
        )

    def remarks(self) -> list[str]:
        return [
            f"{self.n:,} fish. At a radius of 0, a fish is taken to be {figure(self.params['a'])} "
            "long. One fish gives many lengths, so fit them with gl.fit_individuals."
        ]

    def plot(self, ax: "Axes | None" = None, unit: str = "") -> "Axes":
        """Each fish's history, and the mean at each age."""
        from ..plots.ages import plot_histories

        means = self.table()["mean length"]
        line = means.index.to_numpy(), means.to_numpy()
        return plot_histories(ax, self.fish, self.age, self.length, line, "mean", unit)


@remembered
def back_calculate(
    length: ArrayLike,
    radius: ArrayLike,
    rings: ArrayLike,
    formula: str = "fraser_lee",
    intercept: float | None = None,
) -> BackCalculation:
    """Earlier lengths, from each fish's `length` and `radius` at capture and its `rings`.

    rings: a table with a row for each fish, and a column for the radius at each age from 1.
    formula: "fraser_lee", or "body_proportional", which keeps each fish at the same share of the
        usual length for its radius.
    intercept: Fraser-Lee's length at a radius of 0. By default it comes from these fish.
    """
    known(formula, FORMULAS, "formula")
    size, edge = column(length, "length"), column(radius, "radius")
    edge = np.where(edge > 0, edge, np.nan)
    if np.ndim(rings) != 2:
        raise DataError("rings must be a table: a row for each fish, and a column for each ring.")
    marks = np.column_stack([column(each, "a ring's radius") for each in np.asarray(rings).T])
    complete_rows(length=size, rings=marks[:, 0])
    keep, notes = complete_rows(length=size, radius=edge)
    marks = np.where(keep[:, None] & (marks > 0), marks, np.nan)
    if np.isnan(marks).all():
        raise DataError("No fish has a length, a radius and a ring.")
    disordered = (marks < np.fmax.accumulate(marks, axis=1)).any(axis=1)
    if disordered.mean() > 0.2:
        raise DataError(
            "The rings of many fish get smaller with age. Give each ring's distance from the "
            "centre, and not from the ring before it."
        )
    if (odd := disordered | (marks > 1.001 * edge[:, None]).any(axis=1)).any():
        if odd.mean() > 0.5:
            raise DataError("Most rings lie beyond the radius. Are the two in the same unit?")
        marks[odd] = np.nan
        notes.append(
            f"Left out {counted(int(odd.sum()), 'row')} whose rings are out of order or beyond "
            f"the radius. The first is at position {odd.argmax() + 1}."
        )
    if intercept is None:
        line = regress(size[keep], {"radius": edge[keep]})
        a, b = line.coefficients[INTERCEPT], line.coefficients["radius"]
        if b <= 0 or line.r2 < 0.5:
            notes.append(
                f"Length follows radius only weakly (R² = {line.r2:.2f}), so these lengths are "
                "unreliable. Add small and large fish, or give a published intercept=."
            )
    elif formula == "fraser_lee":
        a, b = number(intercept, "intercept"), np.nan
    else:
        raise DataError('intercept= goes with formula="fraser_lee". This one fits its own line.')
    size, edge = size[:, None], edge[:, None]
    if formula == "fraser_lee":
        return BackCalculation(formula, a + (size - a) * marks / edge, a, b, notes)
    return BackCalculation(formula, size * (a + b * marks) / (a + b * edge), a, b, notes)
