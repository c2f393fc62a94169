"""How far the groups of a column lie from the curve of all fish, and whether that is chance."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from ..checks import Array
from ..core.dataset import MOST_GROUPS
from .column import SOME, Column

# Where a group's line is judged, as quantiles of its ages, sizes or dates. The old fish are few,
# but they set Linf, so they count as much as all the young ones.
YOUNG_AND_OLD = (0.25, 0.95)
FEWEST_FOR_LINE = 4  # rows of a group
BORROWED_ROWS = 3  # a group's spread is steadied by that of all fish, counted as so many rows
TINY = 1e-12


def relative_misfit(x: Array, length: Array) -> Array:
    """The log of each length over the usual one at its `x`, for some of the rows."""
    rows = np.flatnonzero(~np.isnan(x) & (length > 0))
    rows = rows[:: len(rows) // (3 * SOME) + 1]
    misfit = np.full(len(x), np.nan)
    if rows.size:
        edges = np.unique(x[rows])
        if len(edges) > max(12, len(rows) / 8):
            bands = min(30, len(rows) // 6 + 2)
            edges = np.unique(np.quantile(x[rows], np.arange(bands) / bands, method="lower"))
        band = np.searchsorted(edges, x[rows], "right") - 1
        y = np.log(length[rows])
        n = np.bincount(band)
        misfit[rows] = y - np.interp(
            x[rows], np.bincount(band, x[rows]) / n, np.bincount(band, y) / n
        )
    return misfit


def misfit_of_weight(length: Array, weight: Array) -> Array:
    """The log of each weight over that of one line for all fish, for some of the rows."""
    rows = np.flatnonzero((length > 0) & (weight > 0))
    rows = rows[:: len(rows) // (3 * SOME) + 1]
    misfit = np.full(len(length), np.nan)
    if rows.size:
        line = Line.through(np.log(length[rows]), np.log(weight[rows]), np.ones(len(rows)))
        misfit[rows] = np.log(weight[rows]) - line.at(np.log(length[rows]))
    return misfit


def each_group(by: Column | None, size: Array) -> list[Array]:
    """The sizes of each group of a column, with none in the rows of the others."""
    if by is None or not 0 < by.levels <= MOST_GROUPS:
        return [size]
    return [np.where(by.groups == group, size, np.nan) for group in range(by.groups.max() + 1)]


def misfit_within(by: Column | None, x: Array, length: Array) -> Array:
    """The misfit that is left once the named groups have their own usual lengths."""
    return np.asarray(np.fmax.reduce([relative_misfit(x, own) for own in each_group(by, length)]))


def position(x: Array) -> Array:
    """Each `x` from 0 to 1, halfway between its rank and its value.

    By rank alone the old fish would be squeezed together, and by value a few would rule the line.
    """
    rank = pd.Series(x).rank(pct=True).to_numpy()
    low, high = np.quantile(x, [0.01, 0.99])
    return np.asarray(rank + (x.clip(low, high) - low) / max(high - low, TINY)) / 2


class Line(NamedTuple):
    """A straight line by weighted least squares."""

    centre: float  # the mean of x
    level: float  # the mean of y
    slope: float
    total: float  # of the weights
    squares: float  # of x about its mean

    @classmethod
    def through(cls, x: Array, y: Array, w: Array) -> "Line":
        total = w.sum()
        centre = w @ x / total
        squares = w @ (x - centre) ** 2
        slope = w @ ((x - centre) * y) / squares if squares > TINY * total else 0.0
        return cls(centre, w @ y / total, slope, total, max(squares, TINY))

    def at(self, x: Array) -> Array:
        return self.level + self.slope * (x - self.centre)

    def variance_at(self, x: Array) -> Array:
        """Of the line, as a multiple of the variance of a row whose weight is 1."""
        return 1 / self.total + (x - self.centre) ** 2 / self.squares


class Difference(NamedTuple):
    """The test of a line for each group against one line for all."""

    p: float
    size: float  # the groups' usual distance from all fish, in the young or the old if that is more
    bound: float  # the share of the variance of x that lies between the groups
    left: Array  # of y, about the groups' lines


def difference(group: Array, x: Array, y: Array, fish: Array) -> Difference:
    """An F test that allows the spread of `y` to change with `x`, and from group to group."""
    members = [np.flatnonzero(group == label) for label in range(group.max() + 1)]
    members = [rows for rows in members if len(rows) >= FEWEST_FOR_LINE]
    if len(members) < 2:
        return Difference(1, 0, 0, y)
    used = np.concatenate(members)
    w = fish * _precision(members, x, y, fish)
    left = _about_lines(members, x, y, w)
    pooled = Line.through(x[used], y[used], w[used])
    terms = 2 * (len(members) - 1)
    dof = len(used) - 2 * len(members)
    rss = max(w[used] @ left[used] ** 2, TINY)
    gain = max(w[used] @ (y[used] - pooled.at(x[used])) ** 2 - rss, 0)
    noise = rss / dof

    distances = []  # squared, less what chance would give
    for rows in members:
        own = Line.through(x[rows], y[rows], w[rows])
        ends = np.quantile(x[rows], YOUNG_AND_OLD)
        distances.append((own.at(ends) - pooled.at(ends)) ** 2 - noise * own.variance_at(ends))
    by_end = np.average(distances, axis=0, weights=[fish[rows].sum() for rows in members])
    within = sum(len(rows) * x[rows].var() for rows in members) / len(used)
    return Difference(
        p=fdtrc(terms, min(dof, _welch_dof(members, w)), gain / terms / noise),
        size=np.sqrt(max(by_end.max(), 0)),
        bound=1 - within / max(x[used].var(), TINY),
        left=left,
    )


def _welch_dof(members: list[Array], w: Array) -> float:
    """Welch's degrees of freedom, which are few if a small group's spread has to be estimated."""
    totals = np.array([w[rows].sum() for rows in members])
    dofs = np.array([len(rows) - 2 + BORROWED_ROWS for rows in members])
    return float((len(members) ** 2 - 1) / (3 * np.sum((1 - totals / totals.sum()) ** 2 / dofs)))


def _about_lines(members: list[Array], x: Array, y: Array, w: Array) -> Array:
    left = y.copy()
    for rows in members:
        left[rows] -= Line.through(x[rows], y[rows], w[rows]).at(x[rows])
    return left


def _precision(members: list[Array], x: Array, y: Array, fish: Array) -> Array:
    """One over the variance of each row, from the scatter at its `x` and in its group."""
    scatter = np.abs(_about_lines(members, x, y, fish)) * np.sqrt(fish) + TINY
    spread = Line.through(x, scatter, np.ones(len(x))).at(x).clip(scatter.mean() / 2)
    squares = (scatter / spread) ** 2
    variance = (spread / spread.mean()) ** 2
    for rows in members:
        own = squares[rows].sum() / squares.mean()
        variance[rows] *= (own + BORROWED_ROWS) / (len(rows) - 2 + BORROWED_ROWS)
    return np.asarray(1 / variance)
