"""A table's columns and rows, with an account of what each is used for."""

import copy
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ..checks import Array, DataError, counted, known
from ..messages import Message, Settings
from ..output.account import UNUSED, Account, listed, spans
from ..values import numbers
from . import names
from .column import Column
from .grid import DATE, EMPTY, MISSING, NUMBER, Cells, Grid, letters
from .layout import find_layout
from .rules import Rule

SPOKEN = {
    "by": "group",
    "fish": "fish's id",
    "first": "first length",
    "second": "second length",
    "upper": "upper limit",
}

SKIPPED = "skipped on request"


def _key(heading: Any) -> str:
    return str(numbers.tidy(heading)).casefold()


def as_list(value: Any) -> list[Any]:
    """One value or several, as a list."""
    several = isinstance(value, Iterable) and not isinstance(value, str | Mapping)
    return list(value) if several else [] if value is None else [value]


class BadCell(NamedTuple):
    """One of a column's distinct cells, any number in it that only has a mark, and its fault."""

    column: Column
    at: int
    number: float | None
    fault: str


class Table:
    """`notes` collects what was chosen or reinterpreted, and `warnings` what is in doubt."""

    def __init__(
        self, grid: Grid, wanted: Iterable[Any], header: int | None, decimal: str | None
    ) -> None:
        known(decimal, [None, ".", ","], "decimal mark")
        layout = find_layout(grid, {_key(name) for name in wanted}, header)
        self.grid = grid
        self.decimal = decimal
        self.header = layout.header
        self.rows = layout.rows
        self.aside = layout.aside
        self.notes = [*grid.notes, *layout.notes]
        self.warnings = [*grid.warnings, *layout.warnings]
        self.roles: dict[str, str] = {}  # by heading
        self.ignored: set[str] = set()
        self.chosen_by: set[str] = set()  # the columns by which the user has chosen rows
        self.open_classes: dict[Any, float] = {}  # such as ">40", with the midpoint given to each
        self.bad_cells: dict[tuple[str, int], BadCell] = {}  # in the columns that were needed
        self.keep_marked = False
        self.codes: dict[tuple[str, float], Array] = {}  # the rows of each that may mean no value
        self.kinds: list[str] = []  # that it could be, the likeliest first
        self.units: dict[str, str] = {}  # written in the cells or in another column, by heading
        texts = [" ".join(map(str, parts)) for parts in layout.parts]
        codes = grid.rows_of_codes(self.rows)
        times = Counter(texts[: layout.beside])
        self.columns = []
        for at, (text, parts) in enumerate(zip(texts, layout.parts, strict=True)):
            beside = layout.beside is not None and at >= layout.beside
            name = (
                text
                if text and times[text] == 1 and not beside
                else f"{text or 'column'} {letters(at)}"
            )
            column = Column(at, name, parts, codes[:, at], grid.cells)
            if text or column.kind != EMPTY:
                self.columns.append(column)
                self.roles |= {name: "another table"} if beside else {}
        dates = [c for c in self.columns if c.kind == DATE or "date" in c.roles]
        # Beside another date, an empty one is a fish that was not caught again.
        others = dates if len(dates) > 1 else []
        self.columns = [c if c in others else self._dittos_filled(c) for c in self.columns]
        if layout.titles:
            name = "sheet" if grid.sheets else "section"
            part = np.searchsorted(list(layout.titles), self.rows, "right") - 1
            titles = Cells.judged(np.array(list(layout.titles.values()), object))
            self.columns.append(Column(-1, f"({name})", [name], part, titles))

    def _dittos_filled(self, column: Column) -> Column:
        """A date, an age or a place may be written once, at the top of the rows that share it."""
        if EMPTY not in column.cells.kind or column.cells.kind[column.codes[0]] <= MISSING:
            return column
        written = column.cells.kind[column.codes] != EMPTY
        heads = column.codes[written]
        if written.mean() > 0.6 or (len(heads) < 2 and column.kind != DATE):
            return column
        if "age" in column.roles:
            repeated = len(heads) > 2 and (np.diff(column.values[written]) > 0).all()
        elif column.kind == DATE or column.roles & {"year", "month", "date"}:
            repeated = np.diff(heads).all() and not names.is_moment(column.text)
        else:
            labels = any(column.hints(what) for what in ("fish", "species", "group"))
            repeated = labels and column.levels == len(heads)
        if not repeated:
            return column
        self.notes.append(f"Read an empty cell of {column.heading!r} as the one above it.")
        return column.only(np.flatnonzero(written)[np.cumsum(written) - 1])

    def trial(self) -> "Table":
        """A copy on which columns can be read, with no trace left in this one."""
        trial = copy.copy(self)
        trial.notes = []
        trial.warnings = []
        trial.bad_cells = {}
        trial.roles = dict(self.roles)
        return trial

    @property
    def free(self) -> list[Column]:
        """The columns that hold something, and have no role yet."""
        spoken_for = self.roles.keys() | self.ignored
        return [c for c in self.columns if c.heading not in spoken_for and c.kind != EMPTY]

    @property
    def by(self) -> Column | None:
        """The column of groups, if the user has named one."""
        return next((c for c in self.columns if self.roles.get(c.heading) == "by"), None)

    @property
    def besides_groups(self) -> list[Column]:
        """All columns but that of the groups, which can have no other role."""
        return [c for c in self.columns if self.roles.get(c.heading) != "by"]

    @property
    def numeric(self) -> list[Column]:
        """The free columns of numbers."""
        return [column for column in self.free if column.kind == NUMBER]

    def matching(self, role: str) -> list[Column]:
        """The columns with no role yet whose headings are usual for this one."""
        spoken_for = self.roles.keys() | self.ignored
        return [c for c in self.columns if role in c.roles and c.heading not in spoken_for]

    def lookup(self, name: Any) -> list[Column]:
        """The columns with this heading, or failing that with this letter."""
        key = _key(name)
        own = [c for c in self.columns if self.roles.get(c.heading) != "another table"]
        return (
            [c for c in own if c.heading == name]
            or [c for c in own if key in map(_key, [c.heading, c.text, *c.parts])]
            or [c for c in self.columns if c.index >= 0 and letters(c.index) == name]
        )

    def named(self, name: Any) -> Column:
        """The one column that the user means."""
        if not (found := self.lookup(name)):
            known(name, [column.heading for column in self.columns[:60]], "column", "no_column")
        if len(found) > 1:
            choices = listed(repr(column.heading) for column in found)
            raise DataError(
                f"More than one column is headed {name!r}. Name one of {choices}.",
                kind="several_columns",
            )
        return found[0]

    def take(self, column: Column, role: str, quietly: bool = False) -> Column:
        """Give a column its role."""
        spoken = SPOKEN.get(role, role.replace("_", " "))
        if role in ("first", "second") and column.hints("weight") and not column.hints("length"):
            spoken = f"{role} weight"
        if (other := self.roles.setdefault(column.heading, role)) != role:
            raise DataError(
                f"{column.heading!r} cannot be both the {SPOKEN.get(other, other)} and the "
                f"{spoken}. Name both: {other}= and {role}=."
            )
        if not quietly:
            self.notes.append(f"Took {column.heading!r} as the {spoken}.")
        return column

    def note(self, *sentences: str) -> None:
        """Add the notes that are not there already."""
        self.notes += [sentence for sentence in sentences if sentence not in self.notes]

    def warn(self, kind: str, text: str, remedies: Iterable[Settings] = ()) -> None:
        """Add a warning. `remedies` are the settings that its text offers."""
        self.warnings.append(Message(kind, text, remedies))

    def top(self, column: Column) -> str:
        """A column's heading and its cell."""
        return f"{column.heading!r} (cell {self.grid.name(self.header, max(column.index, 0))})"

    def where(self, position: Any, column: Column) -> str:
        """The start of a sentence about one data cell."""
        row = int(self.rows[position])
        if column.index < 0:
            return f"The title above cell {self.grid.name(row, 0)}"
        return f"Cell {self.grid.name(row, column.index)} ({column.heading!r})"

    def first_with(self, cell: Any, column: Column) -> str:
        """`where`, for the first row that holds one of the column's distinct cells."""
        return self.where((column.codes == cell).argmax(), column)

    def skipping(self, rows: Array) -> Settings:
        """The setting that leaves out these rows, and those that the user has skipped already."""
        chosen = np.union1d(self.aside.get(SKIPPED, self.rows[:0]), self.rows[rows][:50])
        return {"skip": (chosen + 1).tolist()}

    def mark_missing(self, na: Any) -> None:
        """The user's codes for no value: for all columns, or as {"age": 99} or "age=99"."""
        codes: list[tuple[Column | None, Any]] = []
        for code in as_list(na):
            name, _, value = str(code).rpartition("=")
            if isinstance(code, Mapping):
                codes += [(self.named(k), each) for k, v in code.items() for each in as_list(v)]
            else:
                of_column = name and (self.lookup(name) or not np.isnan(_value_of(value)))
                codes.append((self.named(name), value) if of_column else (None, code))
        for column in self.columns if codes else ():
            for only, code in codes:
                if only is column or (only is None and not self._is_real_zero(column, code)):
                    self._mark(column, code)
        self.columns = [c.only(np.arange(len(self.rows))) if codes else c for c in self.columns]

    def _mark(self, column: Column, code: Any) -> None:
        cells = column.cells
        value = _value_of(code)
        same = cells.plain & (cells.value == value)
        for at in np.flatnonzero(~cells.plain) if np.isnan(value) else ():
            same[at] = _key(cells.cell[at]) == _key(code)
        cells.kind[same] = MISSING
        cells.cell[same] = "NA"

    def _is_real_zero(self, column: Column, code: Any) -> bool:
        """A code of 0 is not meant for counts, nor for the age of the smallest fish."""
        if _value_of(code) != 0 or not (zero := column.values == 0).any():
            return False
        lengths = [c.values for c in self.matching("length") if c is not column]
        if "age" not in column.roles or not lengths or not (zero & (lengths[0] > 0)).any():
            return "count" in column.roles
        measured = lengths[0] > 0
        young = lengths[0][measured & zero]
        older = lengths[0][measured & (column.values > 0)]
        if smallest := older.size > 0 and np.median(young) < np.quantile(older, 0.1):
            self.note(f"Kept the zeros in {column.heading!r}: they are the smallest fish.")
        return bool(smallest)

    def leave_out(self, rows: Array, fate: str) -> None:
        """Account for these rows as not used. Each keeps the first fate that it is given."""
        chosen = self.rows[rows]
        if chosen.size and (chosen := chosen[~self._is_aside()[chosen]]).size:
            self.aside[fate] = np.union1d(self.aside.get(fate, chosen[:0]), chosen)

    def _is_aside(self) -> Array:
        aside = np.zeros(len(self.grid.codes), bool)
        aside[np.concatenate(list(self.aside.values()))] = True
        return aside

    def remove(self, rows: Array, fate: str) -> None:
        """Take rows out before the columns are read."""
        if rows.all():
            raise DataError(f"No row is left: all are {fate}.")
        if rows.any():
            self.leave_out(rows, fate)
            which = spans(self.rows[rows] + 1, 3)
            self.notes.append(f"Left out {counted(int(rows.sum()), 'row')} {fate}: {which}.")
            self.rows = self.rows[~rows]
            self.columns = [c.only(~rows) for c in self.columns]

    def account(self, name: str, settings: dict[str, Any], rule: Rule) -> Account:
        """The role of every column, and the fate of every row that is not empty."""
        rows = {"used": self.rows[~self._is_aside()[self.rows]], **self.aside}
        roles = {c.heading: UNUSED for c in self.columns}
        roles |= dict.fromkeys(self.chosen_by, "rows chosen") | self.roles
        numbered = {fate: at + 1 for fate, at in rows.items()}
        return Account(name, settings, roles, numbered, rule.kind, rule.name, rule.because)

    @cached_property
    def marks(self) -> set[str]:
        """The decimal marks that the top of the table proves to be in use."""
        top = np.unique(self.grid.codes[self.rows[:2000]])
        top = top[self.grid.cells.kind[top] == NUMBER][:5000]
        return numbers.decimal_marks(self.grid.cells.cell[top])


def _value_of(code: Any) -> float:
    if isinstance(code, Real):
        return float(code)
    value = numbers.parse(str(numbers.tidy(code)).replace(",", "."), ".")
    return np.nan if value is None else value
