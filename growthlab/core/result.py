"""The one result that every method gives."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ..checks import Array
from ..messages import Message, as_message
from ..output.calls import Call
from ..output.display import Shown, with_interval
from ..output.plain import as_json, plain
from ..triage import NOTES, sort_out
from ..values.units import Units
from .dataset import Dataset

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Interval = tuple[float, float]
COLUMNS = ["estimate", "standard error", "95% from", "to"]
OUTLYING = "outlying_rows"  # the kind of warning that names a length far from the rest
MOST_STATED = 4  # estimates in the finding of a method that has no words of its own
LARGE_SAMPLE = 1e9  # degrees of freedom at which Student's t is the normal distribution


class Picture(NamedTuple):
    """A figure of a report: what it shows, how to draw it, and its height in inches."""

    description: str
    draw: Callable[[Figure], object]
    height: float = 4.6

    @classmethod
    def of(cls, description: str, plot: Callable[[Axes], object], height: float = 4.6) -> Picture:
        """A figure with one pair of axes."""
        return cls(description, lambda figure: plot(figure.subplots()), height)


class Finding(NamedTuple):
    """A section of a report: results to print under their captions, and their figures."""

    heading: str
    results: Mapping[str, Result]
    pictures: Sequence[Picture]


class Result(Shown):
    """Estimates with their errors and units. Every method returns one of these.

    Parameters
    ----------
    params : dict
        The estimates, by name.
    covariance : array, optional
        Their covariance, in the same order.
    stderr : dict, optional
        Their standard errors, for a method that has no covariance.
    dof : float, optional
        The degrees of freedom of Student's t in the intervals.
    n : int, optional
        How many fish or points were used.
    warnings, notes : list of str
        Why the answer may be wrong, and what else is worth knowing.
    units : dict, optional
        Which estimates are a "length", a "time", a "rate" or a "speed".
    measured_in : Units, optional
        The units that the method itself settles, such as years.

    Attributes
    ----------
    params, stderr, intervals : dict
        The estimates, their standard errors and their 95% limits. A held parameter has an error
        of 0. Where a method gives no error, it is NaN.
    warnings : list of str
        Each also has a ``kind`` and its ``remedies``.
    notes : list of str
        What else is worth knowing, with how the file was read.
    measured_in : Units
        The units of length, weight and time, as far as they are known.
    separate : dict
        Each group's own result, if there are groups.
    method_name : str
        The method's name in ``gl.METHODS``.

    Examples
    --------
    >>> import growthlab as gl
    >>> result = gl.Result({"mean": 31.0}, stderr={"mean": 0.5})
    >>> [round(limit) for limit in result.intervals["mean"]]
    [30, 32]
    """

    method_name = ""
    params: dict[str, float] = {}
    units: Mapping[str, str] = {}
    separate: Mapping[Any, Result] = {}

    def __init__(
        self,
        params: Mapping[str, float],
        *,
        covariance: Array | None = None,
        stderr: Mapping[str, float] | None = None,
        dof: float = np.inf,
        n: int = 0,
        warnings: Iterable[str] = (),
        notes: Iterable[str] = (),
        units: Mapping[str, str] | None = None,
        measured_in: Units | None = None,
    ) -> None:
        self.params = {name: float(value) for name, value in params.items()}
        if covariance is not None:
            self.covariance = covariance
        if stderr is not None:
            self.stderr = {name: float(error) for name, error in stderr.items()}
        self.dof = dof
        self.n = n
        self.warnings: list[Message] = [as_message(warning) for warning in warnings]
        self.notes = list(notes)
        self.units = self.units if units is None else units
        self.measured_in = measured_in or Units()

    # The estimates

    @cached_property
    def covariance(self) -> Array:
        """NaN unless it was given. A method for which it is slow to work out overrides this."""
        return np.full((len(self.params), len(self.params)), np.nan)

    @cached_property
    def interval_covariance(self) -> Array:
        """The covariance that goes with the intervals. For most methods it is `covariance`."""
        return self.covariance

    @cached_property
    def stderr(self) -> dict[str, float]:
        """The standard error of each estimate."""
        errors = np.sqrt(np.maximum(self.covariance.diagonal(), 0))
        return dict(zip(self.params, errors.tolist(), strict=True))

    @cached_property
    def intervals(self) -> dict[str, Interval]:
        """The 95% limits of each estimate."""
        return self._limits()

    def _limits(self) -> dict[str, Interval]:
        """A method with better limits than Student's t overrides this."""
        return {name: self.around(value, self.stderr[name]) for name, value in self.params.items()}

    def around(self, value: float, error: float) -> Interval:
        """The 95% limits of a value with this standard error, from Student's t."""
        half = float(stdtrit(min(self.dof, LARGE_SAMPLE), 0.975) * error)
        return value - half, value + half

    def covariance_of(self, *names: str) -> Array:
        """The covariance of the estimates with these names, in this order."""
        places = [list(self.params).index(name) for name in names]
        return self.covariance[np.ix_(places, places)]

    def interval_covariance_of(self, *names: str) -> Array:
        """The part of `interval_covariance` for the estimates with these names, in this order."""
        places = [list(self.params).index(name) for name in names]
        return self.interval_covariance[np.ix_(places, places)]

    def unit_of(self, name: str) -> str:
        """The unit of an estimate, such as "per month". It is "" if it has none that is known."""
        return self.measured_in.of(self.units.get(name, ""))

    # Showing and keeping them

    def title(self) -> str:
        return "Estimates"

    def assumption(self) -> str:
        """The assumption that would hurt this result most, and that its data cannot show.

        Returns
        -------
        str
            One line. It is no warning: nothing in the data speaks for it or against it.
        """
        return ""

    def closing(self) -> str:
        assumption = self.assumption()
        return f"Assumed, and not checked: {assumption}" if assumption else ""

    def table(self) -> pd.DataFrame:
        rows = {
            name: (value, self.stderr[name], *self.intervals[name])
            for name, value in self.params.items()
        }
        return pd.DataFrame.from_dict(rows, orient="index", columns=COLUMNS)

    def shown_table(self) -> pd.DataFrame:
        table = self.table()
        units = [self.unit_of(name) for name in table.index]
        return table.assign(unit=units) if any(units) else table

    def shown_remarks(self) -> list[str]:
        of_file = self.data.notes if self.data else []
        # How a file was read is shown with its data. Rows that were left out are told here too.
        own_notes = [n for n in self.notes if n not in of_file or as_message(n).kind in NOTES]
        return [*self.remarks(), *self._units_remark(), *self.on_origin(), *own_notes]

    def on_origin(self) -> list[str]:
        """A sentence on what time is counted from, if it is not from birth."""
        if not self.measured_in.since:
            return []
        return [
            f"Every “age” here, t0 too, is the time since {self.measured_in.since}, the first "
            "date. Add the age of the fish on that day to get a true age. The final size and K do "
            "not depend on it."
        ]

    def _units_remark(self) -> list[str]:
        """A table whose rows are not the estimates has no column of units, so a sentence tells."""
        size = self.measured_in.size
        if not size or any(self.unit_of(name) == size for name in self.table().index):
            return []
        return [f"{'Weights' if self.measured_in.weighed else 'Lengths'} are in {size}."]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each estimate with its interval.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.

        Returns
        -------
        matplotlib axes
        """
        from ..plots.estimates import plot_intervals

        units = {name: self.unit_of(name) for name in self.params}
        return plot_intervals(ax, self.params, self.intervals, units)

    def to_dict(self) -> dict[str, Any]:
        """The result as plain JSON values, as ``growthlab fit --json`` prints it.

        Returns
        -------
        dict
            A number that is undetermined or infinite is None.
        """
        facts = {
            "method": self.method_name,
            "params": self.params,
            "stderr": self.stderr,
            "intervals": self.intervals,
            "units": {name: self.unit_of(name) or None for name in self.params},
            "n": self.n,
            "rss": None,
            **self._facts(),
            "table": self.table().to_dict("index"),
            "remarks": self.remarks(),
            "assumption": self.assumption(),
            "warnings": self.warnings,
            "warning_kinds": [as_message(warning).kind for warning in self.warnings],
            "remedies": [as_message(warning).remedies for warning in self.warnings],
            "notes": self.notes,
        }
        if self.measured_in.since:
            facts["ages_since"] = self.measured_in.since
        if self.data and self.data.account:
            facts["kind"] = self.data.account.kind
            facts["kind_rule"] = self.data.account.rule
            facts["columns"] = self.data.account.columns
            facts["rows"] = {fate: len(rows) for fate, rows in self.data.account.rows.items()}
        return {key: as_json(value) for key, value in facts.items()}

    def _facts(self) -> dict[str, object]:
        """What this method adds to `to_dict`."""
        return {}

    # What a report asks for

    def finding(self) -> list[str]:
        """What was found, for someone who does not know the method. A report opens with it.

        Returns
        -------
        list of str
            A few plain sentences, with numbers, units and 95% intervals.
        """
        return [f"{name} is {self.stated(name)}." for name in list(self.params)[:MOST_STATED]]

    def stated(self, name: str) -> str:
        """An estimate as a sentence gives it, such as "55.1 cm (95% interval 53 to 57.2)"."""
        return with_interval(self.params[name], self.intervals.get(name), self.unit_of(name))

    def tables(self) -> dict[str, pd.DataFrame]:
        """Further tables of its report, such as length at age, by their captions."""
        return {}

    def pictures(self) -> list[Picture]:
        """The figures of its report."""
        return [Picture.of(f"{self.title()}.", self.plot)]

    def findings(self) -> list[Finding]:
        """The sections of numbers in its report. The very first picture follows the `finding`."""
        results: dict[str, Result] = {self.title(): self}
        rows = self.table().index
        if any(name in self.units and name not in rows for name in self.intervals):
            results = {"": self._bare(), **results}
        return [Finding("Estimates", results, self.pictures())]

    def _bare(self) -> Result:
        """The estimates alone, for a result whose own table is about something else."""
        bare = Result(self.params, stderr=self.stderr, units=self.units)
        bare.intervals = self.intervals
        return bare.take_units(self.measured_in)

    def headline(self) -> str:
        """What its report says before any number, if anything."""
        return self.opening()

    def leading_warnings(self) -> list[Message]:
        """The warnings that its report puts first."""
        return [as_message(warning) for warning in self.warnings]

    def leading(self) -> Mapping[str, Result]:
        """The results that its report goes on to check, by their labels."""
        return {"": self}

    def methods_used(self) -> list[tuple[str, Result]]:
        return [(self.method_name, self)]

    # Where it came from

    def parts(self) -> dict[str, Result]:
        """The results inside this one, by the Python that reaches each, such as "fits['vbgf']"."""
        return {}

    def record(self, call: Call, method: str = "") -> None:
        self.call = call
        self.method_name = method or self.method_name
        if call.arguments is not None:
            options = call.options.items()
            self.settings = {key: each for key, each in options if key not in ("model", "weights")}
        sort_out(self)
        for path, part in self.parts().items():
            own_method = part.method_name or self.method_name
            part.record(Call(path, None, owner=call, inner=part.call), own_method)

    def carry(self, data: Dataset, settled: Collection[str] = ()) -> Self:
        """Take on the units, notes and warnings of the data that it has just been made from.

        Messages of the `settled` kinds are those that the method itself has dealt with.
        """
        self.data = data
        self.take_units(data.measured_in)
        notes = [note for note in data.notes if as_message(note).kind not in settled]
        own_notes = [note for note in self.notes if note not in data.notes]
        self.notes = [*notes, *own_notes]
        if any(as_message(each).kind == OUTLYING for each in data.warnings):
            self._drop_outliers(but=data.warnings)
        of_data = [as_message(each) for each in data.warnings if each not in self.warnings]
        unsettled = [warning for warning in of_data if warning.kind not in settled]
        self.warnings = list(dict.fromkeys([*unsettled, *self.warnings]))
        sort_out(self)
        return self

    def _drop_outliers(self, but: Collection[str]) -> None:
        """The reader has named them better: by their cells, and with a way to skip them."""
        self.warnings = [
            each for each in self.warnings if as_message(each).kind != OUTLYING or each in but
        ]
        for part in self.parts().values():
            part._drop_outliers(but)

    def take_units(self, units: Units) -> Self:
        """Fill in the units that are not known yet, here and in its parts."""
        self.measured_in = self.measured_in.filled_from(units)
        for part in self.parts().values():
            part.take_units(units)
        return self


class Composite(Result):
    """A result that is made of several fits, and has the estimates of the `main` one."""

    def __init__(self, main: Result, warnings: Iterable[str]) -> None:
        self._main = main
        super().__init__(
            main.params,
            covariance=main.covariance,
            stderr=main.stderr,
            dof=main.dof,
            n=main.n,
            warnings=warnings,
            notes=[note for note in main.notes if as_message(note).kind in NOTES],
            units=main.units,
            measured_in=main.measured_in,
        )

    @cached_property
    def interval_covariance(self) -> Array:
        """That of the main fit."""
        return self._main.interval_covariance

    def _limits(self) -> dict[str, Interval]:
        return self._main.intervals

    def assumption(self) -> str:
        return self._main.assumption()

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the main fit, on `ax` or in a new figure."""
        return self._main.plot(ax)

    def finding(self) -> list[str]:
        return self._main.finding()

    def pictures(self) -> list[Picture]:
        return self._main.pictures()

    def _facts(self) -> dict[str, object]:
        return self._main._facts()


def paths(attribute: str, results: Mapping[Any, Result]) -> dict[str, Result]:
    """The entries of a dictionary of results, as `Result.parts` lists them."""
    return {f"{attribute}[{plain(key)!r}]": result for key, result in results.items()}
