"""A table of growth increments: two lengths, the time between them, and any covariates."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, complete_rows, counted, known, number
from ..core.dataset import NO_GROUPS, Dataset
from ..core.result import OUTLYING
from ..fitting.joint import Kimura, apart
from ..fitting.settings import Bounds, Values
from ..messages import Message, as_message
from ..output.calls import Call, data_call, recorded
from ..triage import sort_out
from ..values.time import PER_YEAR
from ..values.units import Units
from .fabens import TagFit, TagGroups, fabens
from .faults import ZEROS, intervals_of

Rows = Array | Sequence[int] | slice


class Increments(Dataset):
    """Fish that were measured twice, such as tagged fish. ``gl.read`` makes them from a file.

    Incomplete rows are left out, and counted in ``warnings``. Negative increments are kept unless
    you call ``drop_negative``. Whatever the unit of the intervals, results are per year.

    Parameters
    ----------
    first, second : array
        Each record's two lengths, in ``length_unit``.
    interval : number or array
        The time between them, in ``unit``.
    unit : {"days", "weeks", "months", "quarters", "years"}
        It has no default, so that it is never assumed.
    covariates : table or dict, optional
        The conditions during each increment, in any units, with a row for each.
    group : array, optional
        Each record's label, such as the fish's sex.
    release : array, optional
        The date of each first length, in years such as 2021.25.
    length_unit : {"mm", "cm", "m", "in"}, optional
        The unit of the lengths, if it is known.
    repeated : str, optional
        The covariate that names the fish, where a fish has several increments.

    Examples
    --------
    >>> import growthlab as gl
    >>> tags = gl.Increments([20, 30, 35], [30, 35, 37.5], 12, "months", length_unit="cm")
    >>> fit = tags.fabens()
    >>> round(fit.params["K"], 3), fit.unit_of("K")
    (0.693, 'per year')
    """

    kind = "increments"

    def __init__(
        self,
        first: ArrayLike,
        second: ArrayLike,
        interval: ArrayLike,
        unit: str,
        covariates: pd.DataFrame | Mapping[str, ArrayLike] | None = None,
        group: ArrayLike | None = None,
        release: ArrayLike | None = None,
        *,
        length_unit: str | None = None,
        repeated: str | None = None,
    ) -> None:
        known(unit, PER_YEAR, "unit of time")
        first = column(first, "first")
        second = column(second, "second")
        if np.ndim(interval) == 0:
            interval = np.full(len(first), interval)
        interval = intervals_of(interval)
        keep, self.warnings = _usable_rows(first, second, interval)
        self.first = first[keep]
        self.second = second[keep]
        self.interval = interval[keep]
        self.unit = unit
        self.length_unit = length_unit
        self.repeated = repeated
        self.notes = []
        sort_out(self)
        conditions = {}
        if covariates is not None:
            for name, values in covariates.items():
                conditions[name] = _kept(np.asarray(values), keep, f"covariate {name}")
        self.covariates = pd.DataFrame(conditions)
        self.group = None
        if group is not None:
            self.group = _kept(np.asarray(group, dtype=object), keep, "group")
        self.release: Array | None = None
        if release is not None:
            self.release = _kept(column(release, "release", signed=True), keep, "release")

    def __len__(self) -> int:
        return len(self.first)

    @property
    def years(self) -> Array:
        """Each interval in years of 365 days."""
        return self.interval / PER_YEAR[self.unit]

    @property
    def mean_length(self) -> Array:
        """The length halfway through each increment."""
        return (self.first + self.second) / 2

    @property
    def rate(self) -> Array:
        """Growth per ``unit`` of time."""
        return (self.second - self.first) / self.interval

    @property
    def negative(self) -> int:
        """How many increments are negative."""
        return int((self.second < self.first).sum())

    @property
    def measured_in(self) -> Units:
        return replace(super().measured_in, time="years")

    # Other records from these

    def select(self, rows: Rows, note: str | None = None) -> Self:
        """Only some of the records.

        Parameters
        ----------
        rows : array
            Their positions, or True or False for each record.
        note : str, optional
            A sentence that says why. It is added to the warnings.

        Returns
        -------
        Increments
        """
        chosen = type(self)(
            self.first[rows],
            self.second[rows],
            self.interval[rows],
            self.unit,
            {name: values.to_numpy()[rows] for name, values in self.covariates.items()},
            None if self.group is None else self.group[rows],
            None if self.release is None else self.release[rows],
            length_unit=self.length_unit,
            repeated=self.repeated,
        )
        chosen.account = self.account
        chosen.warnings = list(self.warnings)
        if note:
            chosen.warnings.append(as_message(note))
        return chosen

    def drop_negative(self) -> Self:
        """The records without the negative increments. This biases growth upwards."""
        text = f"Dropped {counted(self.negative, 'negative increment')} on request."
        return self.select(self.second >= self.first, Message("negative_dropped", text))

    def split(self, share: float = 0.5, seed: int | None = 0) -> tuple[Self, Self]:
        """Two random parts: one to fit, and one to validate on.

        Parameters
        ----------
        share : float
            The share of the records in the first part, from 0 to 1.
        seed : int or None
            The same seed gives the same parts.

        Returns
        -------
        pair of Increments
        """
        order = np.random.default_rng(seed).permutation(len(self))
        cut = round(len(self) * number(share, "share", above=0, below=1))
        return self.select(np.sort(order[:cut])), self.select(np.sort(order[cut:]))

    def _only(self, label: object) -> Self:
        own = self.select(pd.Index(self.group).isin([label]))
        own.group = None
        own.warnings = []
        return own

    def _measured_as(self, first: Array, second: Array, length_unit: str | None) -> Increments:
        """The same records, with these lengths in place of their sizes."""
        records = Increments(
            first,
            second,
            self.interval,
            self.unit,
            self.covariates,
            self.group,
            self.release,
            length_unit=length_unit,
            repeated=self.repeated,
        )
        records.account = self.account
        records.warnings = list(self.warnings)
        records.notes = list(self.notes)
        return records

    # Fitting them

    @recorded()
    def fabens(
        self,
        *,
        start: Values | None = None,
        fixed: Values | None = None,
        bounds: Bounds | None = None,
    ) -> TagFit:
        """Fit Linf and K to these records, by ``gl.fabens``.

        Parameters
        ----------
        start, fixed, bounds : dict, optional
            As for ``gl.fabens``, with Linf in the unit of the data and K per year.

        Returns
        -------
        TagFit
            K is per year.
        """
        return self._fabens_on(np.arange(len(self)), start, fixed, bounds).carry(self)

    @recorded("fabens")
    def kimura(
        self,
        *,
        start: Values | None = None,
        fixed: Values | None = None,
        bounds: Bounds | None = None,
    ) -> Kimura:
        """Fit each group by Fabens' method, and test whether they share their final size and K.

        Parameters
        ----------
        start, fixed, bounds : dict, optional
            As for ``fabens``. They hold for every group. For weights, ``fixed`` may give b.

        Returns
        -------
        Kimura
            ``differ`` gives the verdict, and ``params`` each group's estimates, with K per year.

        References
        ----------
        Kimura, D. K. (1980). Likelihood methods for the von Bertalanffy growth curve. Fishery
        Bulletin 77: 765–776.
        """
        if self.group is None:
            raise DataError(NO_GROUPS)

        def fit_rows(rows: Array, pooled: TagFit | None) -> TagFit:
            return self._fabens_on(rows, start, fixed, bounds)

        separate, pooled, left_out = apart(self.group, fit_rows)
        faults = [each for each in pooled.warnings if each.kind in (OUTLYING, ZEROS)]
        warnings = [*self.warnings, *self.ungrouped(), *faults, *left_out]
        return Kimura.of(TagGroups, separate, pooled, warnings).carry(self)

    def _fabens_on(
        self, rows: Array, start: Values | None, fixed: Values | None, bounds: Bounds | None
    ) -> TagFit:
        fish = self.first[rows], self.second[rows], self.years[rows]
        return fabens(*fish, start=start, fixed=fixed, bounds=bounds)

    # Showing and keeping them

    def made_by(self) -> Call:
        return self._call_with(self.covariates)

    def made_for(self, options: Mapping[str, object]) -> Call:
        """A report is sent on to others, so its code leaves out the columns that were not used."""
        named = [options.get("covariates"), options.get("cluster"), self.repeated]
        used = [name for names in named for name in np.ravel(np.array(names, dtype=object))]
        return self._call_with(self.covariates.loc[:, self.covariates.columns.isin(used)])

    def _call_with(self, covariates: pd.DataFrame) -> Call:
        required = {
            "first": self.first,
            "second": self.second,
            "interval": self.interval,
            "unit": self.unit,
        }
        return data_call(
            type(self).__name__,
            required,
            covariates=None if covariates.empty else covariates,
            group=self.group,
            release=self.release,
            length_unit=self.length_unit,
            repeated=self.repeated,
        )

    def to_frame(self) -> pd.DataFrame:
        """The records as a pandas table."""
        lengths = {"first": self.first, "second": self.second, self.unit: self.interval}
        return pd.concat([pd.DataFrame(lengths), self.covariates], axis=1)

    def title(self) -> str:
        return f"{counted(len(self), 'growth increment')}, {self.negative} of them negative"

    def table(self) -> pd.DataFrame:
        return self.to_frame().select_dtypes("number").describe().T[["mean", "std", "min", "max"]]


def _usable_rows(first: Array, second: Array, interval: Array) -> tuple[Array, list[Message]]:
    """Which rows are increments, and warnings that count the others."""
    columns = {"first length": first, "second length": second, "interval": interval}
    keep, warnings = complete_rows(**columns)
    instant = keep & (interval == 0)
    if instant.any():
        text = f"Left out {counted(int(instant.sum()), 'row')} with an interval of zero."
        warnings.append(Message("zero_values", text))
    keep &= ~instant
    if not keep.any():
        raise DataError(" ".join(["There are no increments.", *warnings]))
    return keep, warnings


def _kept(values: Array, keep: Array, name: str) -> Array:
    """The usable rows of a further column, which may have gaps of its own."""
    complete_rows(**{"first": keep, name: values})  # refuses a column of another length
    return values[keep]
