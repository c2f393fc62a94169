"""Back-calculation: a fish's earlier lengths, from the rings in a scale or an otolith."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import zip_longest
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from ..checks import Array, DataError, column, complete_rows, counted, known, number
from ..core.derived import stated_row
from ..core.result import Result
from ..fitting.regression import regress
from ..messages import Message
from ..output.calls import recorded
from ..output.display import figure
from ..values.units import Units
from .slips import slipped_lengths

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMULAS = {"fraser_lee": "Fraser-Lee", "body_proportional": "body-proportional"}
WIDTHS = 0.2  # if more fish than this have rings out of order, the rings are widths
OTHER_UNIT = 0.5  # if more than this have rings beyond the radius, the units differ
EDGE = 1.001  # of the radius: a ring may lie on the edge, give or take rounding
SUMMED_EDGE = 1.03  # the same for a sum of widths, each of which was rounded
WEAK_R2 = 0.5  # below this, the radius says too little about length


class BackCalculation(Result):
    """Lengths at earlier ages. `params` holds the line of length on radius, a + b R.

    Attributes
    ----------
    fish, age, length : array
        An entry for each ring. A fish is named by its row, from 0.
    """

    units = {"a": "length"}

    def __init__(
        self, formula: str, lengths: Array, line: Result, warnings: Iterable[str] = ()
    ) -> None:
        self.formula = formula
        self._lengths = lengths
        self._line = line
        self.fish, ring = np.nonzero(~np.isnan(lengths))
        self.age = ring + 1.0
        self.length = lengths[self.fish, ring]
        super().__init__(
            line.params,
            covariance=line.covariance,
            dof=line.dof,
            n=len(np.unique(self.fish)),
            warnings=warnings,
            measured_in=Units(time="years"),
        )

    def of_fish(self, fish: ArrayLike) -> BackCalculation:
        """The same back-calculation for only these fish, which are named as in `fish`."""
        chosen = np.isin(np.arange(len(self._lengths)), fish)
        lengths = np.where(chosen[:, None], self._lengths, np.nan)
        return BackCalculation(self.formula, lengths, self._line)

    def to_frame(self) -> pd.DataFrame:
        """One row for each ring."""
        return pd.DataFrame({"fish": self.fish, "age": self.age.astype(int), "length": self.length})

    def finding(self) -> list[str]:
        rows = self.table().drop(columns="fish")
        told = [
            f"{stated_row(rows.loc[age], self.measured_in.size)} at age {age}"
            for age in rows.index[sorted({0, len(rows) // 2})]
        ]
        return [f"By their growth rings, the average length was {', and '.join(told)}."]

    def title(self) -> str:
        return f"Lengths at age by {FORMULAS[self.formula]} back-calculation"

    def assumption(self) -> str:
        return (
            "Each ring marks one year, and the fish that lived to be caught grew like those that "
            "did not."
        )

    def table(self) -> pd.DataFrame:
        by_age = self.to_frame().groupby("age")["length"]
        mean = by_age.mean()
        half = stdtrit(by_age.size() - 1, 0.975) * by_age.sem()
        return pd.DataFrame(
            {"fish": by_age.size(), "mean length": mean, "95% from": mean - half, "to": mean + half}
        )

    def remarks(self) -> list[str]:
        return [
            f"{self.n:,} fish. At a radius of 0, a fish is taken to be {figure(self.params['a'])} "
            "long. One fish gives many lengths, so fit them with gl.fit_individuals."
        ]

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw each fish's history, and the mean at each age.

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
        from ..plots.ages import plot_histories

        means = self.table()["mean length"]
        line = means.index.to_numpy(), means.to_numpy()
        labels = self.measured_in.axis_labels(unit)
        return plot_histories(ax, self.fish, self.age, self.length, line, "mean", labels)


@recorded("back_calculation")
def back_calculate(
    length: ArrayLike,
    radius: ArrayLike,
    rings: ArrayLike,
    formula: str = "fraser_lee",
    intercept: float | None = None,
) -> BackCalculation:
    """Work out each fish's earlier lengths from the rings in a scale or an otolith.

    Parameters
    ----------
    length : array
        Each fish's length at capture, in any unit. The results are in that unit.
    radius : array
        The radius of its scale or otolith at capture, in any unit.
    rings : table
        A row for each fish, and a column for the radius at each age from 1 year, in the unit of
        ``radius``. A ring that a fish does not have is missing, or its row ends sooner.
    formula : {"fraser_lee", "body_proportional"}
        The second keeps each fish at the same share of the usual length for its radius.
    intercept : float, optional
        Fraser-Lee's length at a radius of 0, in the unit of ``length``. By default it comes from
        these fish.

    Returns
    -------
    BackCalculation
        ``table()`` has the mean length at each age, and ``to_frame()`` a row for each ring.

    References
    ----------
    Francis, R. I. C. C. (1990). Back-calculation of fish length: a critical review. Journal of
    Fish Biology 36: 883–902.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.back_calculate([30], [2], rings=[[1, 1.5]], intercept=4).length.tolist()
    [17.0, 23.5]
    """
    known(formula, FORMULAS, "formula")
    length = column(length, "length")
    radius = column(radius, "radius")
    radius = np.where(radius > 0, radius, np.nan)
    rings = _table_of_rings(rings)
    complete_rows(length=length, rings=rings[:, 0])  # only to refuse unequal numbers of rows
    keep, warnings = complete_rows(length=length, radius=radius)
    rings = np.where(keep[:, None] & (rings > 0), rings, np.nan)
    if np.isnan(rings).all():
        raise DataError("No fish has a length, a radius and a ring.")
    impossible = _impossible(rings, radius)
    if impossible.any():
        rings[impossible] = np.nan
        text = (
            f"Left out {counted(int(impossible.sum()), 'row')} whose rings are out of order or "
            f"beyond the radius. The first is at position {impossible.argmax() + 1}."
        )
        warnings.append(Message("impossible_rings", text))

    warnings += slipped_lengths(radius[keep], length[keep], order="radius")
    if intercept is None:
        line = _length_on_radius(length[keep], radius[keep])
    elif formula == "fraser_lee":
        given = {"a": number(intercept, "intercept"), "b": np.nan}
        line = Result(given, covariance=np.diag([0, np.nan]))
    else:
        raise DataError('intercept= goes with formula="fraser_lee". This one fits its own line.')
    a, b = line.params.values()
    length = length[:, None]
    radius = radius[:, None]
    if formula == "fraser_lee":
        earlier = a + (length - a) * rings / radius
    else:
        earlier = length * (a + b * rings) / (a + b * radius)
    warnings += [*line.warnings, *_if_negative(earlier, a)]
    return BackCalculation(formula, earlier, line, warnings)


def _if_negative(earlier: Array, intercept: float) -> list[Message]:
    negative = int((earlier < 0).sum())
    if not negative:
        return []
    text = (
        f"Back-calculation gave {counted(negative, 'negative length')}, since the line of length "
        f"on radius starts at {figure(intercept)}. It does not hold for small fish, so the other "
        "early lengths are too low as well. Add small fish, or call gl.back_calculate with "
        "Fraser-Lee's formula, and the length at which the scale or otolith forms as its intercept."
    )
    return [Message("negative_length", text)]


def _table_of_rings(rings: ArrayLike) -> Array:
    """A row for each fish. Those of young fish, which have fewer rings, are filled with NaN."""
    rows = np.asarray(rings, dtype=object)
    if rows.ndim == 1 and all(np.ndim(row) == 1 for row in rows):
        rows = np.array(list(zip_longest(*rows, fillvalue=np.nan)), dtype=object).T
    if rows.ndim != 2 or not rows.size:
        raise DataError("rings must be a table: a row for each fish, and a column for each ring.")
    return np.column_stack([column(each, "a ring's radius") for each in rows.T])


def are_widths(rings: Array, radius: Array) -> bool:
    """Whether many fish have rings that shrink with age, and that add up to within the radius."""
    several = ((rings > 0).sum(axis=1) > 1) & (radius > 0)
    if not several.any():
        return False
    rings = np.where(rings > 0, rings, np.nan)[several]
    fit_within = np.nansum(rings, axis=1) <= SUMMED_EDGE * radius[several]
    return bool(_shrinking(rings).mean() > WIDTHS and fit_within.mean() > OTHER_UNIT)


def added_up(widths: Array, radius: Array) -> Array:
    """Each ring's distance from the centre. A sum that rounding takes past the edge lies on it."""
    rings = np.where(widths > 0, widths, np.nan).cumsum(axis=1)
    edge = radius[:, None]
    return np.where(rings <= SUMMED_EDGE * edge, np.minimum(rings, edge), rings)


def _shrinking(rings: Array) -> Array:
    return np.asarray((rings < np.fmax.accumulate(rings, axis=1)).any(axis=1))


def _impossible(rings: Array, radius: Array) -> Array:
    """Which fish have rings that shrink or lie beyond the edge. Too many of them are refused."""
    shrinking = _shrinking(rings)
    if shrinking.mean() > WIDTHS:
        raise DataError(
            "The rings of many fish get smaller with age. Give each ring's distance from the "
            "centre, and not from the ring before it."
        )
    impossible = shrinking | (rings > EDGE * radius[:, None]).any(axis=1)
    if impossible.mean() > OTHER_UNIT:
        raise DataError("Most rings lie beyond the radius. Are the two in the same unit?")
    return np.asarray(impossible)


def _length_on_radius(length: Array, radius: Array) -> Result:
    line = regress(length, {"radius": radius})
    a, b = line.vector
    warnings = []
    if b <= 0 or line.r2 < WEAK_R2:
        text = (
            f"Length follows radius only weakly (R² = {line.r2:.2f}), so these lengths are "
            "unreliable. Add small and large fish, or give a published intercept=."
        )
        warnings.append(Message("weak_relation", text))
    return Result({"a": a, "b": b}, covariance=line.covariance, dof=line.dof, warnings=warnings)
