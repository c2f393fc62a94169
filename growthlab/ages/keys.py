"""Age-length keys: the ages of all measured fish, from the few that were aged."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, complete_rows, number
from ..output.account import listed
from ..output.calls import remembered
from ..output.display import Shown

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_AGES = 80


def aged_and_measured(age: ArrayLike, length: ArrayLike) -> tuple[Array, Array, list[str]]:
    """Ages, which are NaN for fish that were not aged, lengths, and a note on rows left out."""
    t, size = column(age, "age"), column(length, "length")
    complete_rows(age=t, length=size)
    keep, notes = complete_rows(length=size)
    ages = np.unique(t[keep & ~np.isnan(t)])
    if not ages.size:
        raise DataError("No fish has both an age and a length.")
    if ages.size > MOST_AGES:
        raise DataError(
            f"This method needs age groups, and there are {ages.size:,} different ages. "
            "Round them, such as to whole years."
        )
    return t[keep], size[keep], notes


class AgeLengthKey(Shown):
    """`key` gives the share of each age (columns) in each length class (rows, by lower limit)."""

    def __init__(self, age: Array, length: Array, width: float, warnings: list[str]) -> None:
        self.width, self.warnings = width, warnings
        fish = pd.DataFrame({"age": age, "length": length})
        fish["class"] = np.round(np.floor(length / width + 1e-9) * width, 9)
        cells = fish.groupby(["class", "age"])["length"]
        self._aged, self._means = cells.size().unstack(fill_value=0), cells.mean().unstack()
        self.key = self._aged.div(self._aged.sum(axis=1), axis=0)
        measured = fish["class"].value_counts().sort_index()
        self.measured = measured[self.key.index]
        self.n = int(self.measured.sum())
        if len(missed := measured.drop(self.key.index)):
            self.warnings.append(
                f"Left out {int(missed.sum()):,} fish in length classes where none was aged (from "
                f"{listed(f'{each:g}' for each in missed.index)}). Age some, or use wider classes."
            )

    def title(self) -> str:
        return "Ages of all measured fish, by an age-length key"

    def table(self) -> pd.DataFrame:
        share, aged = self.measured / self.n, self._aged.sum(axis=1)
        proportion = share @ self.key
        # The variance has a part from the aged fish of each class, and one from the classes' sizes.
        within = (share**2 / (aged - 1).where(aged > 1)).fillna(0) @ (self.key * (1 - self.key))
        error = np.sqrt(within + share @ (self.key - proportion) ** 2 / self.n)
        columns = {
            "aged": self._aged.sum(),
            "fish": proportion * self.n,
            "proportion": proportion,
            "standard error": error,
            "95% from": (proportion - 1.96 * error).clip(lower=0),
            "to": (proportion + 1.96 * error).clip(upper=1),
            "mean length": share @ (self.key * self._means.fillna(0)) / proportion,
        }
        whole = (self.key.columns % 1 == 0).all()
        return pd.DataFrame(columns).rename(index=int if whole else float)

    def remarks(self) -> list[str]:
        return [
            f"{self._aged.to_numpy().sum():,} aged fish stand for {self.n:,} measured ones. "
            f"The length classes are {self.width:g} wide."
        ]

    def plot(self, ax: "Axes | None" = None, unit: str = "") -> "Axes":
        """The measured fish, with each length class shared out among the ages."""
        from ..plots.ages import plot_key

        return plot_key(ax, self.key.mul(self.measured, axis=0), self.width, unit)


@remembered
def age_length_key(age: ArrayLike, length: ArrayLike, width: float | None = None) -> AgeLengthKey:
    """Share out all fish among the ages. A missing age means that the fish was only measured.

    `width` is that of the length classes from which fish were picked for ageing. By default it is
    a round number that gives some 10 to 25 classes.
    """
    t, size, notes = aged_and_measured(age, length)
    if width is None:
        rough = (np.ptp(size) or 1) / 25
        power = 10 ** np.floor(np.log10(rough))
        width = next(step * power for step in (1, 2, 5, 10) if step * power >= rough)
    return AgeLengthKey(t, size, number(width, "width", above=0), notes)
