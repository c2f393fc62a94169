"""A paper's table in its own rows and columns, with our value beside each printed one."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from html import escape
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...checks import DataError, known
from ...messages import Message
from ...output.account import listed
from ...output.display import Shown, figure
from .results import Result
from .rows import SOURCES, Row, matching, rows_of

MARKS = {"close": "≈", "differs": "≠"}
MEANINGS = {
    "differs": "The mark ≠ shows a difference.",
    "close": "The mark ≈ shows a value within a tolerance, whose reason the note gives.",
    "exact": "A value with no mark rounds to the printed digits.",
}
MOST_SIDE_BY_SIDE = 4  # columns; with more, ours goes beneath the printed value, to fit the page
CELL = "padding:.2em .5em;white-space:nowrap;text-align:right"
DIFFERS = "font-weight:bold;background:#fbe3d3;color:#000"
LEFT_EDGE = "border-left:1px solid #999"
TOP_EDGE = "border-top:1px solid #999"


def printed(pattern: str) -> float | dict[str, float]:
    """Numbers as a paper prints them, to use as inputs or to draw the printed curve.

    Parameters
    ----------
    pattern : str
        The id of one row of the ledger, or a pattern in which a star stands for any text.

    Returns
    -------
    float or dict
        For a pattern, each number under the last part of its id.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.course.printed("soriano.I.Linf")
    152.2
    >>> gl.course.printed("soriano.I.t?")
    {'t0': -0.587, 'th': 7.496}
    """
    rows = matching(pattern)
    if rows[0].id == pattern:
        return float(rows[0].printed)
    return {row.id.rsplit(".", 1)[1]: float(row.printed) for row in rows}


class Entry(NamedTuple):
    """What stands at one place of the table. `notes` are the numbers of its notes."""

    printed: str = ""
    ours: str = ""
    notes: str = ""
    differs: bool = False
    row_id: str = ""

    @property
    def text(self) -> str:
        return f"{self.ours} [{self.notes}]" if self.notes else self.ours

    def printed_html(self, style: str) -> str:
        """The ledger's id shows when the pointer rests on the cell."""
        title = f' title="{escape(self.row_id)}"' if self.row_id else ""
        return f'<td style="{CELL};{style}"{title}>{escape(self.printed)}</td>'

    def ours_html(self) -> str:
        notes = f"<sup>[{self.notes}]</sup>" if self.notes else ""
        look = DIFFERS if self.differs else ""
        # A limit, such as "under 0.0001", takes two lines, so that it does not widen its column.
        ours = re.sub(r"(over|under) ", r"\1<br>", escape(self.ours))
        return f'<td style="{CELL};{look}">{ours}{notes}</td>'


class Beside(Shown):
    """Printed values with ours. `pairs` holds them by their row and column in the table."""

    def __init__(
        self,
        pairs: Mapping[tuple[str, str], Result],
        given: pd.DataFrame,
        columns: Iterable[str],
        simulated: bool,
        with_notes: bool,
    ) -> None:
        self.pairs = dict(pairs)
        self._simulated = simulated
        self._whose = "simulated" if simulated else "ours"
        filled = {column for _, column in pairs}
        self._columns = [column for column in columns if column in filled]
        self._inputs = given.filter(self._columns)
        self._given = given.drop(columns=self._inputs.columns)
        notes = [note for pair in pairs.values() for note in pair.row.notes]
        self._notes = list(dict.fromkeys(notes)) if with_notes and not simulated else []
        changed = [pair.row.id for pair in pairs.values() if pair.failure]
        self.warnings = []
        if changed and not simulated:
            text = (
                f"Some values are not those on record: {listed(changed, 3)}. If you have changed "
                "an input, that is why, and the notes may no longer apply."
            )
            self.warnings.append(Message("not_as_recorded", text))

    def title(self) -> str:
        if self._simulated:
            return "Printed values beside those of SIMULATED data. This reproduces nothing."
        counts = Counter(pair.status for pair in self.pairs.values())
        words = {"exact": "exact", "close": "close", "differs": "different"}
        found = [f"{counts[status]} {word}" for status, word in words.items() if counts[status]]
        return f"Printed beside ours: {', '.join(found)}"

    def _entry(self, row: str, column: str) -> Entry:
        pair = self.pairs.get((row, column))
        if pair is None:
            value = self._inputs.loc[row].get(column)
            return Entry() if pd.isna(value) else Entry(figure(value, 7), "input")
        entry = Entry(pair.row.printed, pair.rounded, row_id=pair.row.id)
        if self._simulated or pair.status == "exact":
            return entry
        numbers = [str(n) for n, note in enumerate(self._notes, 1) if note in pair.row.notes]
        return entry._replace(
            ours=f"{MARKS[pair.status]} {pair.rounded}",
            notes=",".join(numbers),
            differs=pair.status == "differs",
        )

    def table(self) -> pd.DataFrame:
        table = self._given.copy()
        for column in self._columns:
            entries = [self._entry(row, column) for row in table.index]
            table[f"{column} printed".strip()] = [entry.printed for entry in entries]
            table[f"{column} {self._whose}".strip()] = [entry.text for entry in entries]
        return table

    def remarks(self) -> list[str]:
        statuses = {pair.status for pair in self.pairs.values()}
        notes = [f"[{number}] {note}" for number, note in enumerate(self._notes, 1)]
        if self._simulated or statuses == {"exact"}:
            return self._notes
        return [" ".join(words for status, words in MEANINGS.items() if status in statuses), *notes]

    def table_html(self) -> str:
        is_wide = len(self._columns) + len(self._given.columns) > MOST_SIDE_BY_SIDE
        head, body = self._stacked() if is_wide else self._side_by_side()
        rows = ["".join(f"<tr>{''.join(row)}</tr>" for row in part) for part in (head, body)]
        table = f"<table><thead>{rows[0]}</thead><tbody>{rows[1]}</tbody></table>"
        return f'<div style="overflow-x:auto">{table}</div>'

    def _labels(self, row: str | None, style: str = "") -> list[str]:
        """The cells at the start of a row, or with None their headings."""
        if row is None:
            return [_cell("th", name) for name in [self._given.index.name or "", *self._given]]
        given = [_cell("td", figure(value, 7), style) for value in self._given.loc[row]]
        return [_cell("th", row, style), *given]

    def _side_by_side(self) -> tuple[list[list[str]], list[list[str]]]:
        labels = self._labels(None)
        pair = _cell("th", "printed", LEFT_EDGE) + _cell("th", self._whose)
        head = [labels + [pair for _ in self._columns]]
        if self._columns != [""]:
            names = [
                f'<th colspan="2" style="{LEFT_EDGE};text-align:center">{escape(column)}</th>'
                for column in self._columns
            ]
            head.insert(0, [f'<th colspan="{len(labels)}"></th>', *names])
        body = []
        for row in self._given.index:
            entries = [self._entry(row, column) for column in self._columns]
            cells = [entry.printed_html(LEFT_EDGE) + entry.ours_html() for entry in entries]
            body.append(self._labels(row) + cells)
        return head, body

    def _stacked(self) -> tuple[list[list[str]], list[list[str]]]:
        labels = self._labels(None)
        head = [labels + [_cell("th", column) for column in ["", *self._columns]]]
        body = []
        for row in self._given.index:
            entries = [self._entry(row, column) for column in self._columns]
            printed = [entry.printed_html(TOP_EDGE) for entry in entries]
            body.append([*self._labels(row, TOP_EDGE), _cell("td", "printed", TOP_EDGE), *printed])
            ours = [entry.ours_html() for entry in entries]
            body.append([f'<td colspan="{len(labels)}"></td>', _cell("td", self._whose), *ours])
        return head, body


def _cell(tag: str, text: object, style: str = "") -> str:
    return f'<{tag} style="{CELL};{style}">{escape(str(text))}</{tag}>'


def beside(
    ids: str,
    ours: pd.DataFrame | Mapping[str, float],
    labels: Mapping[object, str] | None = None,
    given: pd.DataFrame | None = None,
    simulated: bool = False,
    notes: bool = True,
) -> Beside:
    """Set your values beside those that a paper prints, and mark where they differ.

    A value that is not the one on record gives a warning and no error, so an input can be changed.

    Parameters
    ----------
    ids : str
        The ids of the ledger's rows, with ``{row}`` and ``{column}`` where the table's own labels
        go, as in ``"soriano.{row}.{column}"``.
    ours : pandas.DataFrame or dict
        Your values in the paper's rows and columns, and in its units. A dictionary is one column.
        A cell is left blank where the paper prints nothing.
    labels : dict, optional
        The paper's own words for any of the rows and columns. The rows of a dictionary have the
        ledger's words by default.
    given : pandas.DataFrame, optional
        Further columns of the paper's table, such as inputs, to show first. It has the same rows.
        A column that ``ours`` also has gives the printed inputs that stand in that column.
    simulated : bool
        Whether the values come from simulated data. They are then called so, and not marked.
    notes : bool
        Whether to give the ledger's notes, which a table nearby may have given already.

    Returns
    -------
    Beside
        A table with the ledger's notes beneath it.

    Examples
    --------
    >>> import growthlab as gl
    >>> cohort = gl.datasets.load("manual_cohort")
    >>> line = gl.gulland_holt(cohort.age_years, cohort.length_cm)
    >>> gl.course.beside("manual.gh.{row}", line.params).title()
    'Printed beside ours: 2 exact'
    """
    source = ids.split(".")[0]
    known(source, SOURCES, "source")
    ledger = {row.id: row for row in rows_of(source)}
    is_list = not isinstance(ours, pd.DataFrame)
    table = pd.DataFrame({"": pd.Series(ours)}) if is_list else pd.DataFrame(ours)
    names = dict(labels or {})
    pairs = {}
    shown_rows = {}
    for row in table.index:
        for column in table.columns:
            entry = ledger.get(ids.format(row=row, column=column))
            if entry is None:
                continue
            shown_rows[row] = names.get(row, entry.quantity if is_list else str(row))
            place = shown_rows[row], names.get(column, str(column))
            pairs[place] = Result(entry, _value(table.loc[row, column], entry, simulated))
    if not pairs:
        raise DataError(f"No row of the ledger matches {ids!r} with these rows and columns.")
    extra = pd.DataFrame(index=table.index) if given is None else given
    extra = extra.reindex(list(shown_rows)).rename(index=shown_rows, columns=names)
    columns = [names.get(column, str(column)) for column in table.columns]
    return Beside(pairs, extra.rename_axis(table.index.name), columns, simulated, notes)


def _value(value: float, row: Row, simulated: bool) -> float:
    if row.recorded == "unavailable" and not simulated:
        raise DataError(f"The paper gives no data for {row.id}, so it cannot be recomputed.")
    if np.isnan(value):
        raise DataError(f"The paper prints {row.id}, and there is no value to set beside it.")
    return float(value)
