"""Recomputing the ledger, and showing it."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cache
from html import escape
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd

from ...output.display import Shown
from ..messages import on_a_click
from .rows import SOURCES, STATUSES, Row, matching, rows_of


@dataclass(frozen=True)
class Result:
    """A printed result and our value for it; None if the paper does not give its inputs."""

    row: Row
    computed: float | None

    @property
    def status(self) -> str:
        return self.row.status_of(self.computed)

    @property
    def failure(self) -> str:
        """Why the row fails, or nothing if it is as recorded."""
        row = self.row
        if self.status != row.recorded:
            return (
                f"{row.id} is recorded as {row.recorded}, but is now {self.status}: "
                f"printed {row.printed}, computed {self.computed}."
            )
        if self.computed is None or self.status == "exact" or row.holds_pin(self.computed):
            return ""
        return f"{row.id} has moved from its pinned value {row.pinned} to {self.computed}."

    @property
    def text(self) -> str:
        """Our value, with one digit more than was printed."""
        return self._written(more_digits=1)

    @property
    def rounded(self) -> str:
        """Our value, to the printed digits."""
        return self._written(more_digits=0)

    def _written(self, more_digits: int) -> str:
        row = self.row
        if self.computed is None:
            return "–"
        if row.pinned[:1] in ("<", ">") and not self.failure:
            return ("over " if row.pinned[0] == ">" else "under ") + row.pinned[1:]
        if "E" in row.printed:
            decimals = len(row.printed.split("E")[0].partition(".")[2])
            return f"{self.computed:.{decimals + more_digits}E}"
        decimals = -round(np.log10(row.last_digit))
        return f"{self.computed:z.{max(0, decimals + more_digits)}f}"

    def to_json(self) -> dict[str, Any]:
        row = self.row
        return {
            "id": row.id,
            "source": row.source,
            "where": row.where,
            "quantity": row.quantity,
            "printed": row.printed,
            "computed": self.computed,
            "status": self.status,
            "kind": row.kind,
            "note": " ".join(row.notes),
        }


@cache
def _recompute(key: str) -> tuple[Result, ...]:
    rows = rows_of(key)
    printed = {row.id.removeprefix(f"{key}."): float(row.printed) for row in rows}
    values = import_module(f".{key}", __package__).compute(printed)
    return tuple(
        Result(row, float(values[name]) if name in values else None)
        for row, name in zip(rows, printed, strict=True)
    )


@dataclass(repr=False, eq=False)
class Ledger(Shown):
    """Some rows of the ledger, printed beside computed."""

    results: list[Result]

    @property
    def failures(self) -> list[str]:
        return [result.failure for result in self.results if result.failure]

    @property
    def totals(self) -> dict[str, int]:
        counts = Counter(result.status for result in self.results)
        return {status: counts[status] for status in STATUSES}

    @property
    def from_data(self) -> Ledger:
        """Only the rows that test a method against the paper."""
        return Ledger([result for result in self.results if result.row.kind == "data"])

    def by(self, field: str) -> dict[str, Ledger]:
        """The rows grouped by "source" or by "where"."""
        groups: dict[str, Ledger] = {}
        for result in self.results:
            groups.setdefault(getattr(result.row, field), Ledger([])).results.append(result)
        return groups

    def _notes(self) -> list[str]:
        return list(dict.fromkeys(note for result in self.results for note in result.row.notes))

    def title(self) -> str:
        counts = ", ".join(f"{n} {status}" for status, n in self.totals.items() if n)
        return f"{', '.join(self.by('source'))}, {'; '.join(self.by('where'))}: {counts}"

    def table(self) -> pd.DataFrame:
        numbers = {note: str(n) for n, note in enumerate(self._notes(), 1)}
        rows = [
            (r.row.printed, r.text, r.status, ", ".join(numbers[note] for note in r.row.notes))
            for r in self.results
        ]
        labels = [result.row.quantity for result in self.results]
        table = pd.DataFrame(rows, labels, ["printed", "computed", "status", "note"])
        return table if numbers else table.drop(columns="note")

    def remarks(self) -> list[str]:
        return [f"Note {n}. {note}" for n, note in enumerate(self._notes(), 1)]

    def _repr_html_(self) -> str:
        """A long ledger shows the rows that differ, and the whole on a click."""
        whole = super()._repr_html_()
        if len(self.results) <= 20:
            return whole
        differing = Ledger([result for result in self.results if result.status == "differs"])
        notes = "".join(f"<p>{escape(remark)}</p>" for remark in differing.remarks())
        shown = differing.table_html() + notes if differing.results else ""
        rest = on_a_click(f"Show all {len(self.results)} rows", whole)
        return (
            f'<div style="max-width:55em"><p><b>{escape(self.title())}</b></p>{shown}{rest}</div>'
        )


def everything() -> Ledger:
    """The whole ledger, recomputed."""
    return Ledger([result for key in SOURCES for result in _recompute(key)])


def published(*patterns: str) -> Ledger:
    """Recompute numbers that a paper prints, and show them side by side.

    Parameters
    ----------
    *patterns : str
        Ids of rows of the ledger, in which a star stands for any text, as in ``"soriano.D.*"``.
        An id starts with its source: manual, lopez, soriano, pauly or degraaf.

    Returns
    -------
    Ledger
        A table of each printed value, the computed one, and how well they agree.

    Raises
    ------
    AssertionError
        If a row is no longer as recorded, which is how a lesson tests itself.

    Examples
    --------
    >>> import growthlab as gl
    >>> ledger = gl.course.published("manual.gh.*")
    >>> list(ledger.table().columns[:3])
    ['printed', 'computed', 'status']
    """
    results = []
    for pattern in patterns:
        rows = matching(pattern)
        results += [result for result in _recompute(pattern.split(".")[0]) if result.row in rows]
    ledger = Ledger(results)
    if ledger.failures:
        raise AssertionError(" ".join(ledger.failures))
    return ledger
