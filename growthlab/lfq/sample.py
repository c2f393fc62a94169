"""Length-frequency samples: counts of fish by length class and date."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, complete_rows, counted, number
from ..output.display import Shown
from ..values.dates import as_dates
from ..values.time import decimal_years
from .cohort_curves import cohort_curves
from .peaks import Peaks

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_CLASSES = 5000


def class_width(mids: Array) -> float:
    """The width of sorted classes, which must be even and leave no gap."""
    if len(mids) < 3:
        raise DataError(f"Too few length classes: 3 are needed, and there are {len(mids)}.")
    if np.isnan(mids).any():
        raise DataError("A length class has no length.")
    steps = np.diff(mids)
    if steps.min() <= 0:
        at = mids[1:][steps.argmin()]
        raise DataError(f"The length classes must rise, but {at:g} is repeated or out of order.")
    if (uneven := steps > steps.min() * 1.02).any():
        at = int(uneven.argmax())
        raise DataError(
            f"The length classes have a gap or an uneven step between {mids[at]:g} and "
            f"{mids[at + 1]:g}; elsewhere they are {steps.min():g} apart. "
            "Give every class, with a count of 0 if it is empty."
        )
    return float(steps.mean())


class Sample(Shown):
    """`counts` has a row for each class midpoint in `mids`, and a column for each of the `dates`.

    `dates` may be None for a single undated sample. Samples of the same date are added together,
    and empty ones are skipped; `warnings` says so.
    """

    def __init__(self, mids: ArrayLike, counts: ArrayLike, dates: Any = None) -> None:
        self.mids = column(mids, "mids")
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self.length_unit: str | None = None
        try:
            table = np.array(counts, dtype=float)
        except (TypeError, ValueError):
            raise DataError("counts must be a table of numbers, classes by dates.") from None
        table = table[:, None] if table.ndim == 1 else table
        self.dates = None if dates is None else as_dates(dates)
        shape = len(self.mids), 1 if self.dates is None else len(self.dates)
        if table.shape != shape:
            raise DataError(f"counts must be {shape} (classes, dates), and is {table.shape}.")
        if self.dates is not None and self.dates.hasnans:
            raise DataError("A sample has no date.")
        if (bad := ~(np.isfinite(table) & (table >= 0))).any():
            row, col = np.argwhere(bad)[0]
            raise DataError(
                f"A count cannot be negative, missing or infinite: found {table[row, col]:g} "
                f"in class {self.mids[row]:g} of {self.labels[col]}."
            )
        order = np.argsort(self.mids)
        self.mids, self.counts = self.mids[order], table[order]
        self.width = class_width(self.mids)
        if not table.any():
            raise DataError("There are no fish: every count is zero.")
        if self.dates is not None:
            self._tidy(self.dates)

    def _tidy(self, dates: pd.DatetimeIndex) -> None:
        if dates.has_duplicates:
            twice = ", ".join(dates[dates.duplicated()].unique().strftime("%Y-%m-%d"))
            self.warnings.append(f"Added together the samples that share a date: {twice}.")
        table = pd.DataFrame(self.counts.T).groupby(dates).sum()
        empty = table.sum(axis=1) == 0
        self.warnings += [f"Skipped the empty sample of {d:%Y-%m-%d}." for d in table.index[empty]]
        self.dates, self.counts = pd.DatetimeIndex(table.index[~empty]), table[~empty].to_numpy().T

    @classmethod
    def from_fish(cls, length: ArrayLike, date: Any = None, width: float | None = None) -> "Sample":
        """From one length and date for each fish. By default there are about 30 classes."""
        size = column(length, "length")
        columns = {"length": size} | ({} if date is None else {"date": as_dates(date).to_numpy()})
        keep, warnings = complete_rows(**columns)
        if not keep.any():
            raise DataError("There are no fish with both a length and a date.")
        size, chosen = size[keep], width is None
        width = _round_width(size) if width is None else number(width, "width", above=0)
        if np.ptp(size) / width > MOST_CLASSES:
            raise DataError(f"A width of {width:g} gives more than {MOST_CLASSES} classes.")
        index = np.floor(size / width + 1e-9).astype(int)
        mids = (np.arange(index.min(), index.max() + 1) + 0.5) * width
        codes, dates = (0, None) if date is None else pd.factorize(columns["date"][keep])
        counts = np.zeros((len(mids), 1 if dates is None else len(dates)))
        np.add.at(counts, (index - index.min(), codes), 1)
        sample = cls(mids, counts, dates)
        sample.warnings += warnings
        if chosen:
            sample.notes.append(f"Grouped the fish into classes {width:g} wide; width= sets this.")
        return sample

    @classmethod
    def from_long(cls, mid: ArrayLike, date: Any, count: ArrayLike) -> "Sample":
        """From one row for each class and date. A class not listed on a date has no fish then."""
        columns = {"mid": column(mid, "mid"), "count": column(count, "count")}
        columns["date"] = (
            np.zeros(len(columns["mid"])) if date is None else as_dates(date).to_numpy()
        )
        keep, warnings = complete_rows(**columns)
        rows = pd.DataFrame(columns)[keep]
        if repeated := int(rows.duplicated(["mid", "date"]).sum()):
            warnings.append(f"Added up {counted(repeated, 'row')} with a repeated class and date.")
        table = rows.groupby(["mid", "date"])["count"].sum().unstack(fill_value=0)
        sample = cls(table.index, table, None if date is None else table.columns)
        sample.warnings += warnings
        return sample

    @property
    def labels(self) -> list[str]:
        """Each sample's date as text."""
        return ["the sample"] if self.dates is None else list(self.dates.strftime("%Y-%m-%d"))

    @property
    def times(self) -> Array:
        """Each sample's date in decimal years."""
        return decimal_years(self._dated())

    def _dated(self) -> pd.DatetimeIndex:
        if self.dates is None:
            raise DataError("This needs the date of each sample, and the data have none.")
        return self.dates

    def _derived(self, mids: Array, counts: Array, dates: Any) -> "Sample":
        sample = Sample(mids, counts, dates)
        sample.warnings, sample.length_unit = self.warnings + sample.warnings, self.length_unit
        return sample

    def rebin(self, width: float) -> "Sample":
        """Wider classes, starting from the same lowest edge. Classes cannot be split."""
        times = number(width, "width", above=0) / self.width
        if round(times) < 1 or abs(times - round(times)) > 1e-6:
            raise DataError(f"The new width must be a whole multiple of {self.width:g}.")
        counts = np.add.reduceat(self.counts, np.arange(0, len(self.mids), round(times)))
        mids = self.mids[0] - self.width / 2 + (np.arange(len(counts)) + 0.5) * width
        return self._derived(mids, counts, self.dates)

    def by_month(self, across_years: bool = False) -> "Sample":
        """One sample a month, dated the 15th. `across_years` lays all years over the first."""
        dates = self._dated()
        year = np.full(len(dates), dates.year.min()) if across_years else dates.year
        middle = pd.to_datetime(pd.DataFrame({"year": year, "month": dates.month, "day": 15}))
        table = pd.DataFrame(self.counts.T).groupby(middle).sum()
        return self._derived(self.mids, table.to_numpy().T, table.index)

    def restructure(self, window: int = 5) -> Peaks:
        """ELEFAN's peaks and troughs, found with a moving average over `window` classes."""
        return Peaks(self, window)

    def plot(
        self,
        ax: "Axes | None" = None,
        curve: Any = None,
        unit: str = "",
        *,
        values: Array | None = None,
    ) -> "Axes":
        """Dated histograms; `curve` takes growth parameters to draw through them.

        Restructured `values` are drawn in place of the counts, if you give them.
        """
        from ..plots.frequencies import plot_dated, plot_histogram

        unit = unit or self.length_unit or ""
        if values is None:
            values, name = self.counts, "Number of fish"
            shares = 0.85 * values / values.max(axis=0)
        else:
            shares, name = 0.6 * values / np.abs(values).max(), "Restructured value"
        if self.dates is None and curve is None:
            return plot_histogram(ax, self.mids, values[:, 0], unit, name)
        ax = plot_dated(ax, self.mids, self.times, shares, unit)
        if curve is not None:
            ax.plot(*cohort_curves(ax.get_xlim(), curve), color="black", lw=1.1)
        return ax

    def to_frame(self) -> pd.DataFrame:
        """The counts as a wide table, classes by dates."""
        columns = ["count"] if self.dates is None else self.labels
        return pd.DataFrame(self.counts, pd.Index(self.mids, name="mid_length"), columns)

    def title(self) -> str:
        return "Length frequencies"

    def table(self) -> pd.DataFrame:
        facts = {
            "fish": f"{self.counts.sum():,.0f}",
            "classes": f"{len(self.mids)}, each {self.width:g} wide",
            "midpoints": f"{self.mids[0]:g} to {self.mids[-1]:g}",
        }
        if self.dates is not None:
            facts["samples"] = f"{len(self.dates)}, from {self.labels[0]} to {self.labels[-1]}"
        return pd.DataFrame({"": facts})

    def remarks(self) -> list[str]:
        return [" ".join(self.notes)] if self.notes else []


def _round_width(lengths: Array) -> float:
    """A round width near 1/30 of the range that is a multiple of the step of measurement."""
    wanted = (np.ptp(lengths) or 1.0) / 30
    widths = np.outer(10.0 ** (np.floor(np.log10(wanted)) + np.arange(3)), [1, 2, 5]).ravel()
    distinct = np.unique(lengths)
    steps = [w for w in widths if np.allclose(distinct / w, np.round(distinct / w), 0, 1e-6)]
    if steps:
        widths = widths[np.isclose(widths / steps[-1], np.round(widths / steps[-1]), 0, 1e-6)]
    return float(widths[np.abs(np.log(widths / wanted)).argmin()])
