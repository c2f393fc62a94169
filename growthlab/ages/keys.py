"""Age-length keys: the ages of all measured fish, from the few that were aged."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, complete_rows, number
from ..core.derived import amount
from ..core.result import Interval, Result
from ..messages import Message
from ..output.account import listed
from ..output.calls import recorded
from .slips import slipped_lengths, slipped_unaged

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_AGES = 80
MOST_CLASSES = 25  # where the user gives no width
Z_95 = 1.96


def aged_and_measured(age: ArrayLike, length: ArrayLike) -> tuple[Array, Array, list[Message]]:
    """Ages, which are NaN for fish that were not aged, lengths, and warnings about the rows."""
    age = column(age, "age")
    length = column(length, "length")
    complete_rows(age=age, length=length)  # only to refuse unequal numbers of rows
    keep, warnings = complete_rows(length=length)
    ages = np.unique(age[keep & ~np.isnan(age)])
    if not ages.size:
        raise DataError("No fish has both an age and a length.")
    if ages.size > MOST_AGES:
        raise DataError(
            f"This method needs age groups, and there are {ages.size:,} different ages. "
            "Round them, such as to whole years."
        )
    aged = keep & ~np.isnan(age)
    warnings += slipped_lengths(age[aged], length[aged])
    warnings += slipped_unaged(length[keep & ~aged], length[aged])
    return age[keep], length[keep], warnings


class AgeLengthKey(Result):
    """The share of each age in the catch. An estimate is named like ``"proportion at age 3"``.

    Attributes
    ----------
    key : pandas.DataFrame
        The share of each age (columns) in each length class (rows, by lower limit).
    measured : pandas.Series
        The number of fish in each class.
    width : float
        Of a class.
    """

    def __init__(self, age: Array, length: Array, width: float, warnings: Iterable[str]) -> None:
        self.width = width
        fish = pd.DataFrame({"age": age, "length": length})
        fish["class"] = np.round(np.floor(length / width + 1e-9) * width, 9)
        cells = fish.groupby(["class", "age"])["length"]
        self._aged = cells.size().unstack(fill_value=0)
        aged_in_class = self._aged.sum(axis=1)
        self.key = self._aged.div(aged_in_class, axis=0)
        measured = fish["class"].value_counts().sort_index()
        self.measured = measured[self.key.index]
        n = int(self.measured.sum())

        class_share = self.measured / n
        proportion = class_share @ self.key
        self._mean_length = class_share @ (self.key * cells.mean().unstack().fillna(0)) / proportion
        # The variance has a part from the aged fish of each class, and one from the classes' sizes.
        class_weight = (class_share**2 / (aged_in_class - 1).where(aged_in_class > 1)).fillna(0)
        within = class_weight @ (self.key * (1 - self.key))
        between = class_share @ (self.key - proportion) ** 2 / n
        names = [f"proportion at age {age:g}" for age in self.key.columns]
        super().__init__(
            dict(zip(names, proportion, strict=True)),
            stderr=dict(zip(names, np.sqrt(within + between), strict=True)),
            n=n,
            warnings=[*warnings, *_on_unaged_classes(measured.drop(self.key.index))],
        )

    def _limits(self) -> dict[str, Interval]:
        halves = {name: Z_95 * error for name, error in self.stderr.items()}
        return {
            name: (max(share - halves[name], 0.0), min(share + halves[name], 1.0))
            for name, share in self.params.items()
        }

    def finding(self) -> list[str]:
        table = self.table()
        age = table["proportion"].idxmax()
        share, low, high, length = table.loc[age, ["proportion", "95% from", "to", "mean length"]]
        return [
            f"The most common age among the {self.n:,} measured fish is "
            f"{amount(age, self.measured_in.time)}, with {share:.0%} of them "
            f"(95% interval {low:.0%} to {high:.0%}).",
            f"Fish of that age have an average length of {amount(length, self.measured_in.size)}.",
        ]

    def title(self) -> str:
        return "Ages of all measured fish, by an age-length key"

    def assumption(self) -> str:
        return (
            "The ages are right, and the gear took all sizes alike. Errors in ageing blur strong "
            "year classes into weak ones, and the shares are those of the catch."
        )

    def table(self) -> pd.DataFrame:
        table = super().table().set_axis(self.key.columns)
        table = table.rename(columns={"estimate": "proportion"})
        table.insert(0, "aged", self._aged.sum())
        table.insert(1, "fish", table["proportion"] * self.n)
        table["mean length"] = self._mean_length
        whole_ages = (self.key.columns % 1 == 0).all()
        return table.rename(index=int if whole_ages else float)

    def remarks(self) -> list[str]:
        return [
            f"{self._aged.to_numpy().sum():,} aged fish stand for {self.n:,} measured ones. "
            f"The length classes are {self.width:g} wide."
        ]

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw the measured fish, with each length class shared out among the ages.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.
        unit : str
            The unit of length, if the data did not give it.

        Returns
        -------
        matplotlib axes
        """
        from ..plots.ages import plot_key

        fish = self.key.mul(self.measured, axis=0)
        labels = self.measured_in.axis_labels(unit)
        return plot_key(ax, fish, self.width, labels["ylabel"], labels["xlabel"])


def _on_unaged_classes(fish: pd.Series) -> list[Message]:
    if fish.empty:
        return []
    text = (
        f"Left out {int(fish.sum()):,} fish in length classes where none was aged (from "
        f"{listed(f'{limit:g}' for limit in fish.index)}). Age some, or use wider classes."
    )
    return [Message("unaged_classes", text)]


@recorded("key")
def age_length_key(age: ArrayLike, length: ArrayLike, width: float | None = None) -> AgeLengthKey:
    """Share out all measured fish among the ages, by a forward age-length key.

    Parameters
    ----------
    age : array
        In whole units of time, such as years. It is missing for a fish that was only measured.
    length : array
        Of every fish, in any unit.
    width : float, optional
        Of the length classes from which fish were picked for ageing, in the unit of ``length``.
        By default it is a round number that gives some 10 to 25 classes.

    Returns
    -------
    AgeLengthKey
        ``table()`` has each age's proportion and mean length, and ``key`` the key itself.

    References
    ----------
    This is the usual method of fisheries work, as in the R package FSA (D. H. Ogle and others).

    Examples
    --------
    >>> import growthlab as gl
    >>> key = gl.age_length_key([1, None, None, 2], [11, 12, 13, 24], width=10)
    >>> key.params
    {'proportion at age 1': 0.75, 'proportion at age 2': 0.25}
    """
    age, length, warnings = aged_and_measured(age, length)
    if width is None:
        narrowest = (np.ptp(length) or 1) / MOST_CLASSES
        round_widths = 10 ** np.floor(np.log10(narrowest)) * np.array([1, 2, 5, 10])
        width = round_widths[round_widths >= narrowest][0]
    return AgeLengthKey(age, length, number(width, "width", above=0), warnings)
