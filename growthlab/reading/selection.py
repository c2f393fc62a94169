"""The rows and columns that the user has chosen to leave out."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..checks import DataError, counted, known, whole
from ..messages import offered
from ..output.account import spans
from ..values.labels import one_spelling
from .roles import millimetres
from .table import SKIPPED, Table, as_list


def select(table: Table, where: Any, skip: Any, hidden: str | None, ignore: Any) -> None:
    """Apply the options of `gl.read` that have these names."""
    known(hidden, [None, "keep", "skip"], "choice for hidden")
    table.ignored = {table.named(name).heading for name in as_list(ignore)}
    table.ignored |= _longitudes(table)
    numbers = [whole(row, "A row in skip") for row in as_list(skip)]
    if absent := set(numbers) - set(table.rows + 1 if numbers else ()):
        raise DataError(f"Row {min(absent)} cannot be skipped, because it is no row of data.")
    table.remove(np.isin(table.rows + 1, numbers), SKIPPED)
    unseen = np.isin(table.rows, table.grid.hidden)
    if hidden == "skip":
        table.remove(unseen, "hidden in the workbook")
    elif hidden is None and unseen.any():
        remedies = [{"hidden": "skip"}, {"hidden": "keep"}]
        table.warn(
            "hidden_rows",
            f"Used {counted(int(unseen.sum()), 'row')} that the workbook hides: "
            f"{spans(table.rows[unseen] + 1)}. Settle it with {offered(remedies)}.",
            remedies,
        )
    if not isinstance(where, Mapping | None):
        raise DataError('where must give a column and its value, such as {"sex": "F"}.')
    for name, values in (where or {}).items():
        column = table.named(name)
        wanted = [str(value) for value in as_list(values)]
        present = [label for label in pd.unique(column.spellings) if label is not None]
        wanted = one_spelling([*present, *wanted])[len(present) :]
        for value in set(wanted) - set(present):
            known(value, present[:40], f"value of {column.heading!r}:")
        chosen = pd.Index(column.spellings).isin(wanted)[column.codes]
        table.chosen_by.add(column.heading)
        table.remove(~chosen, f"whose {column.heading!r} is not {' or '.join(wanted)}")


def _longitudes(table: Table) -> set[str]:
    """In Spanish a length and a longitude are one word. The longitude is beside the latitude."""
    latitudes = [c.index for c in table.columns[:200] if c.has_word("lat", "latitud", "latitude")]
    places = [c for c in table.columns[:200] if c.has_word("lon", "long", "longitud", "longitude")]
    beside = [
        column
        for column in places
        if any(abs(column.index - at) == 1 for at in latitudes) and not millimetres(column)
    ]
    if len(beside) > 1:  # a latitude between the two
        beside = [column for column in beside if column.typical < 0]
    return {column.heading for column in beside if "length" in column.roles}
