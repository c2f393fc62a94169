"""Length-frequency samples: counts of fish by length class and date."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from typing import TYPE_CHECKING, Any, Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, complete_rows, counted, known, number
from ..core.dataset import NO_GROUPS, Dataset
from ..messages import Message
from ..output.calls import Call, data_call, recorded
from ..triage import sort_out
from ..values.dates import as_dates
from ..values.time import decimal_years
from ..values.units import Units
from .classes import class_width, into_classes
from .cohort_curves import Curve, cohort_curves
from .peaks import Peaks

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Dates: TypeAlias = Sequence[object] | Array | pd.Index | pd.Series

# Records are "daily", and pooled by month, if they are under a week apart for over a season.
DAILY_GAP = 6.5 / 365  # years
DAILY_SPAN = 0.25  # years
# Fewer dates than this, or a shorter span, cannot show growth.
FEWEST_DATES = 4
SHORTEST_SPAN = 0.5  # years
LONGEST_PEAK = 0.7  # of the longest bar, so that peaks and the next date's troughs seldom touch


class Sample(Dataset):
    """Counts of fish by length class and date. ``gl.lfq.read`` makes one from a file.

    Samples of the same date are added together, and empty ones are skipped. ``notes`` says so.

    Parameters
    ----------
    mids : array
        The midpoint of each length class, in ``length_unit``. They must be evenly spaced.
    counts : array
        Numbers of fish, with a row for each class and a column for each date.
    dates : list, optional
        Dates, or text such as ``"2024-03-31"``. Leave them out for a single undated sample.
    length_unit : {"mm", "cm", "m", "in"}, optional
        Results and figures take it over.
    keep_dates : bool
        Whether daily records stay apart. Otherwise a fit pools them by month.
    groups : dict, optional
        Each group's own sample, by its label. ``counts`` still holds all the fish together.

    Attributes
    ----------
    mids, counts, dates
        As above, in order of length and of date.
    width : float
        The width of a class, in ``length_unit``.

    Examples
    --------
    >>> import growthlab as gl
    >>> counts = [[8, 1], [3, 7], [1, 4]]
    >>> sample = gl.lfq.Sample([10, 12, 14], counts, ["2024-01-15", "2024-04-15"], length_unit="cm")
    >>> sample.width, sample.labels
    (2.0, ['2024-01-15', '2024-04-15'])
    """

    kind = "frequencies"

    def __init__(
        self,
        mids: ArrayLike,
        counts: ArrayLike,
        dates: Dates | None = None,
        *,
        length_unit: str | None = None,
        keep_dates: bool = False,
        groups: Mapping[Any, Sample] | None = None,
    ) -> None:
        self.mids = column(mids, "mids")
        self.dates = None if dates is None else as_dates(dates)
        self.length_unit = length_unit
        self.keep_dates = keep_dates
        self.groups = None if groups is None else dict(groups)
        self.warnings = []
        self.notes = []
        table = self._checked(counts)
        order = np.argsort(self.mids)
        self.mids = self.mids[order]
        self.counts = table[order]
        self.width = class_width(self.mids)
        if not table.any():
            raise DataError("There are no fish: every count is zero.")
        if self.groups and not all(isinstance(own, Sample) for own in self.groups.values()):
            raise DataError("groups must give a Sample for each label.")
        if self.dates is not None:
            self._tidy(self.dates)
        sort_out(self)

    def _checked(self, counts: ArrayLike) -> Array:
        """The counts as a table that matches the classes and the dates."""
        try:
            table = np.array(counts, dtype=float)
        except (TypeError, ValueError):
            raise DataError("counts must be a table of numbers, classes by dates.") from None
        if table.ndim == 1:
            table = table[:, None]
        shape = (len(self.mids), 1 if self.dates is None else len(self.dates))
        if table.shape != shape:
            raise DataError(f"counts must be {shape} (classes, dates), and is {table.shape}.")
        if self.dates is not None and self.dates.hasnans:
            raise DataError("A sample has no date.")
        bad = ~(np.isfinite(table) & (table >= 0))
        if bad.any():
            row, col = np.argwhere(bad)[0]
            raise DataError(
                f"A count cannot be negative, missing or infinite: found {table[row, col]:g} "
                f"in class {self.mids[row]:g} of {self.labels[col]}."
            )
        return table

    def _tidy(self, dates: pd.DatetimeIndex) -> None:
        """Put the dates in order, each once and each with some fish."""
        if dates.has_duplicates:
            twice = ", ".join(dates[dates.duplicated()].unique().strftime("%Y-%m-%d"))
            text = f"Added together the samples that share a date: {twice}."
            self.warnings.append(Message("repeated_dates", text))
        table = pd.DataFrame(self.counts.T).groupby(dates).sum()
        empty = table.sum(axis=1) == 0
        for date in table.index[empty]:
            text = f"Skipped the empty sample of {date:%Y-%m-%d}."
            self.warnings.append(Message("empty_sample", text))
        self.dates = pd.DatetimeIndex(table.index[~empty])
        self.counts = table[~empty].to_numpy().T

    # Other ways to make one

    @classmethod
    def from_fish(
        cls,
        length: ArrayLike,
        date: Dates | None = None,
        width: float | None = None,
        group: ArrayLike | None = None,
    ) -> Self:
        """Count fish that were measured one by one.

        Parameters
        ----------
        length : array
            Of each fish, in any one unit.
        date : list, optional
            When each was caught.
        width : float, optional
            The width of a class, in the unit of length. By default there are about 30 classes.
        group : array, optional
            Each fish's label, such as its sex. All groups get the same classes.

        Returns
        -------
        Sample

        Examples
        --------
        >>> import growthlab as gl
        >>> sample = gl.lfq.Sample.from_fish([10.2, 11.7, 12.1, 15.3], width=2)
        >>> sample.mids.tolist(), sample.counts.ravel().tolist()
        ([11.0, 13.0, 15.0], [2.0, 1.0, 1.0])
        """
        columns = {"length": column(length, "length")}
        if date is not None:
            columns["date"] = as_dates(date).to_numpy()
        keep, warnings = complete_rows(**columns)
        if not keep.any():
            raise DataError("There are no fish with both a length and a date.")
        mids, classes, notes = into_classes(columns["length"][keep], width)
        dates = None if date is None else columns["date"][keep]
        fish = np.ones(len(classes))
        sample = cls._counted(mids, classes, dates, fish, _labels(group, columns, keep))
        sample.warnings += warnings
        sort_out(sample)
        sample.notes += notes
        return sample

    @classmethod
    def from_long(
        cls, mid: ArrayLike, date: Dates | None, count: ArrayLike, group: ArrayLike | None = None
    ) -> Self:
        """Take one row for each class and date. A class not listed on a date has no fish then.

        Parameters
        ----------
        mid : array
            The midpoint of each row's class, in any one unit.
        date : list or None
            Each row's date.
        count : array
            Each row's number of fish.
        group : array, optional
            Each row's label, such as a sex. All groups get the same classes.

        Returns
        -------
        Sample

        Examples
        --------
        >>> import growthlab as gl
        >>> sample = gl.lfq.Sample.from_long([10, 12, 14], None, [5, 9, 2], group=["F", "M", "F"])
        >>> sample.by_group()["F"].counts.ravel().tolist()
        [5.0, 0.0, 2.0]
        """
        columns = {"mid": column(mid, "mid"), "count": column(count, "count")}
        if date is not None:
            columns["date"] = as_dates(date).to_numpy()
        keep, warnings = complete_rows(**columns)
        labels = _labels(group, columns, keep)
        mids, classes = np.unique(columns["mid"][keep], return_inverse=True)
        dates = None if date is None else columns["date"][keep]
        cells = pd.DataFrame({"class": classes, "date": dates, "group": labels})
        repeated = int(cells.duplicated().sum())
        if repeated:
            text = f"Added up {counted(repeated, 'row')} with a repeated class and date."
            warnings.append(Message("repeated_rows", text))
        sample = cls._counted(mids, classes, dates, columns["count"][keep], labels)
        sample.warnings += warnings
        sort_out(sample)
        return sample

    @classmethod
    def _counted(
        cls, mids: Array, classes: Array, dates: Array | None, fish: Array, labels: Array | None
    ) -> Self:
        """Add up rows. Each has its place in `mids`, a date, a number of fish and a label."""
        if dates is None:
            places = np.zeros(len(classes), int)
            distinct = None
        else:
            places, distinct = pd.factorize(dates)

        def table_of(rows: Array | slice) -> Array:
            counts = np.zeros((len(mids), 1 if distinct is None else len(distinct)))
            np.add.at(counts, (classes[rows], places[rows]), fish[rows])
            return counts

        groups = None
        if labels is not None:
            groups = {}
            for label in pd.unique(labels[pd.notna(labels) & (fish > 0)]):
                rows = pd.Series(labels).eq(label).to_numpy()
                groups[label] = cls(mids, table_of(rows), distinct)
        return cls(mids, table_of(slice(None)), distinct, groups=groups)

    # What all data have

    @property
    def measured_in(self) -> Units:
        return Units(length=self.length_unit, time="years")

    @property
    def has_groups(self) -> bool:
        return self.groups is not None

    def by_group(self) -> dict[object, Self]:
        """The sample of each group, by its label. They leave the file's warnings to the whole."""
        if self.groups is None:
            raise DataError(NO_GROUPS)
        separate: dict[object, Any] = {}
        for label in sorted(self.groups, key=str):
            own = copy(self.groups[label])
            own.length_unit = self.length_unit
            own.keep_dates = self.keep_dates
            own.account = self.account
            own.warnings = []
            own.notes = []
            separate[label] = own
        return separate

    def ungrouped(self) -> list[Message]:
        """A warning that counts the fish which belong to no group."""
        if self.groups is None:
            return []
        in_groups = sum(own.counts.sum() for own in self.groups.values())
        others = round(self.counts.sum() - in_groups)
        if others <= 0:
            return []
        return [Message("missing_values", f"Left out {others:,} fish with missing group.")]

    def made_by(self) -> Call:
        return data_call(
            "lfq.Sample",
            {"mids": self.mids, "counts": self.counts},
            dates=None if self.dates is None else self.labels,
            length_unit=self.length_unit,
            keep_dates=self.keep_dates,
            groups=self.groups,
        )

    # Its dates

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

    def too_brief(self) -> list[Message]:
        """A warning if the dates are too few or too close together to show growth."""
        times = self.times
        if len(times) >= FEWEST_DATES and np.ptp(times) >= SHORTEST_SPAN:
            return []
        text = "Under four samples, or under half a year, say little about K."
        return [Message("too_brief", text)]

    # The same fish, counted in another way

    def rebin(self, width: float) -> Sample:
        """Join classes into wider ones, starting from the same lowest edge.

        Parameters
        ----------
        width : float
            In the unit of length. It must be a whole multiple of the present width.

        Returns
        -------
        Sample
        """
        ratio = number(width, "width", above=0) / self.width
        joined = round(ratio)
        if joined < 1 or abs(ratio - joined) > 1e-6:
            raise DataError(f"The new width must be a whole multiple of {self.width:g}.")
        counts = np.add.reduceat(self.counts, np.arange(0, len(self.mids), joined))
        mids = self.mids[0] - self.width / 2 + (np.arange(len(counts)) + 0.5) * width
        return self._derived(mids, counts, self.dates, lambda own: own.rebin(width))

    def by_month(self, across_years: bool = False) -> Sample:
        """Add up the samples of each month, and date them the 15th.

        Parameters
        ----------
        across_years : bool
            Whether to lay all years over the first.

        Returns
        -------
        Sample
        """
        dates = self._dated()
        return self._monthly(dates.year.min() if across_years else None)

    def _monthly(self, only_year: int | None) -> Sample:
        dates = self._dated()
        year = dates.year if only_year is None else only_year
        middle = pd.to_datetime(pd.DataFrame({"year": year, "month": dates.month, "day": 15}))
        table = pd.DataFrame(self.counts.T).groupby(middle).sum()
        counts = table.to_numpy().T
        return self._derived(self.mids, counts, table.index, lambda own: own._monthly(only_year))

    def _derived(
        self, mids: Array, counts: Array, dates: Dates | None, change: Callable[[Sample], Sample]
    ) -> Sample:
        """New counts of these fish. `change` does the same to the sample of a group."""
        sample = Sample(
            mids, counts, dates, length_unit=self.length_unit, keep_dates=self.keep_dates
        )
        if self.groups is not None:
            sample.groups = {label: change(own) for label, own in self.groups.items()}
        sample.warnings = self.warnings + sample.warnings
        sample.account = self.account
        return sample

    def pooled(self, pool: str | None = None) -> tuple[Sample, list[Message]]:
        """The samples that a fit uses.

        Parameters
        ----------
        pool : {"month", "none"}, optional
            By default daily records are pooled by month, since one day's few fish show no modes.

        Returns
        -------
        sample : Sample
        notes : list of str
            A note, if the dates were pooled.
        """
        known(pool, [None, "month", "none"], "pool")
        if self.dates is None or len(self.dates) < 2 or pool == "none":
            return self, []
        times = self.times
        daily = np.median(np.diff(times)) < DAILY_GAP and np.ptp(times) > DAILY_SPAN
        if pool is None and (self.keep_dates or not daily):
            return self, []
        monthly = self.by_month()
        text = (
            f"Pooled the {len(times)} dates into {counted(len(monthly.times), 'month')}; "
            'pool="none" keeps them apart.'
        )
        return monthly, [Message("pooled_dates", text, [{"pool": "none"}])]

    @recorded()
    def restructure(self, window: int = 5) -> Peaks:
        """Find ELEFAN's peaks and troughs.

        Parameters
        ----------
        window : int
            The odd number of classes in the moving average.

        Returns
        -------
        Peaks
        """
        return Peaks(self, window)

    # Showing it

    def plot(
        self,
        ax: Axes | None = None,
        curve: Curve | None = None,
        unit: str = "",
        *,
        values: Array | None = None,
    ) -> Axes:
        """Draw a histogram for each date.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.
        curve : dict, optional
            Linf, K and t_anchor, and perhaps C and ts, of a curve to draw for each year's cohort.
        unit : str, optional
            The unit of length on the axis, in place of the sample's own.
        values : array, optional
            Restructured values to draw in place of the counts.

        Returns
        -------
        matplotlib axes
        """
        from ..plots.frequencies import plot_dated, plot_histogram

        unit = unit or self.length_unit or ""
        if values is None:
            values = self.counts
            name = "Number of fish"
            shares = values / values.max(axis=0)
        else:
            name = "Restructured value"
            shares = LONGEST_PEAK * values / np.abs(values).max()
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
        if self.groups is not None:
            facts["groups"] = ", ".join(sorted(map(str, self.groups)))
        return pd.DataFrame({"": facts})


def _labels(group: ArrayLike | None, columns: Mapping[str, Array], keep: Array) -> Array | None:
    """The group of each row that is kept. A row with no group still counts in the whole."""
    if group is None:
        return None
    labels = np.asarray(group, object)
    if labels.ndim != 1:
        raise DataError("group must be one column of labels, such as ['F', 'M', 'F'].")
    complete_rows(**columns, group=labels)  # refuses columns of different sizes
    return labels[keep]


def dated(sample: object, pool: str | None, method: str) -> tuple[Sample, list[Message]]:
    """What a user has given to a method that needs dates, checked and pooled."""
    return checked_sample(sample, method).pooled(pool)


def checked_sample(sample: object, method: str) -> Sample:
    """Refuse anything else than a sample."""
    if not isinstance(sample, Sample):
        raise DataError(f"{method} needs a sample from gl.lfq.read or gl.lfq.Sample.")
    return sample
