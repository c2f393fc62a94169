"""Length-frequency samples: counts of fish by length class and date."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, complete_rows, counted, known, number
from ..output.account import Account
from ..output.display import Shown
from ..values.dates import as_dates
from ..values.time import decimal_years
from .classes import class_width, classes_for
from .cohort_curves import cohort_curves
from .peaks import Peaks

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Sample(Shown):
    """`counts` has a row for each class midpoint in `mids`, and a column for each of the `dates`.

    `dates` may be None for a single undated sample. Samples of the same date are added together,
    and empty ones are skipped; `warnings` says so.
    """

    keep_dates = False  # whether the user has asked that its dates are not pooled
    account: Account | None = None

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
        size = size[keep]
        width, offset, notes = classes_for(size, width)
        index = np.floor((size - offset) / width + 1e-9).astype(int)
        mids = (np.arange(index.min(), index.max() + 1) + 0.5) * width + offset
        codes, dates = (0, None) if date is None else pd.factorize(columns["date"][keep])
        counts = np.zeros((len(mids), 1 if dates is None else len(dates)))
        np.add.at(counts, (index - index.min(), codes), 1)
        sample = cls(mids, counts, dates)
        sample.warnings += warnings
        sample.notes += notes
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
            raise DataError(
                "This needs the date of each sample, and the data have none. "
                "Without dates, try gl.lfq.mixture for cohorts or gl.lfq.powell_wetherall for Linf."
            )
        return self.dates

    def _derived(self, mids: Array, counts: Array, dates: Any) -> "Sample":
        sample = Sample(mids, counts, dates)
        sample.warnings, sample.length_unit = self.warnings + sample.warnings, self.length_unit
        sample.keep_dates, sample.account = self.keep_dates, self.account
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

    def pooled(self, pool: str | None = None) -> tuple["Sample", list[str]]:
        """The samples to fit, and a note if they were pooled. `pool` is "month" or "none".

        By default daily records are pooled by month, since one day's few fish show no modes.
        """
        known(pool, [None, "month", "none"], "pool")
        if self.dates is None or len(self.dates) < 2 or pool == "none":
            return self, []
        daily = np.median(np.diff(self.times)) < 6.5 / 365 and np.ptp(self.times) > 0.25
        if pool is None and (self.keep_dates or not daily):
            return self, []
        monthly = self.by_month()
        return monthly, [
            f"Pooled the {len(self.dates)} dates into {counted(len(monthly.times), 'month')}; "
            'pool="none" keeps them apart.'
        ]

    def too_brief(self) -> list[str]:
        """A warning if the dates are too few or too close together to show growth."""
        if len(self.times) < 4 or np.ptp(self.times) < 0.5:
            return ["Under four samples, or under half a year, say little about K."]
        return []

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
            shares = values / values.max(axis=0)
        else:
            shares, name = 0.7 * values / np.abs(values).max(), "Restructured value"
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


def dated(sample: Any, pool: str | None, method: str) -> tuple[Sample, list[str]]:
    """What a user has given to a method that needs dates, checked and pooled."""
    if not isinstance(sample, Sample):
        raise DataError(f"{method} needs a sample from gl.lfq.read or gl.lfq.Sample.")
    return sample.pooled(pool)
