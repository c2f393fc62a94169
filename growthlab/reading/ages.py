"""Length at age, read from a table."""

import numpy as np

from ..ages.data import AgeData
from ..checks import DataError, complete_rows, counted, known
from .names import LENGTH_UNITS, TIME_UNITS
from .table import Table
from .units import mixed_units


def read_ages(
    table: Table,
    age: str | None = None,
    length: str | None = None,
    by: str | None = None,
    plus_group: str | None = None,
) -> AgeData:
    if plus_group is not None:
        known(plus_group, ["keep", "drop"], "plus_group")
    age_at, length_at = table.choose("age", age), table.choose("length", length)
    if age_at == length_at:
        raise DataError("Age and length cannot be the same column. Name both: age= and length=.")
    t, size = table.numbers(age_at, plus=plus_group or "ask"), table.numbers(length_at)
    group = None if by is None else table.text(table.choose("by", by))
    keep, warnings = complete_rows(age=t, length=size)
    if not keep.any():
        raise DataError("No row has both an age and a length.")
    warnings += mixed_units(size, lambda row: table.where(row, length_at), t)
    if (zero := keep & (size == 0) & (t > 0)).any():
        first = table.where(int(np.argmax(zero)), length_at)
        warnings.append(
            f"Kept {counted(int(zero.sum()), 'length')} of zero. {first} is the first. "
            "If zero means not measured, list it in na=."
        )
    units = table.unit(age_at, TIME_UNITS), table.unit(length_at, LENGTH_UNITS)
    if units[0] not in (None, "years"):
        table.notes.append(
            f"Ages are in {units[0]}, so K is per {str(units[0])[:-1]} unless a fit converts them."
        )
    labels = None if group is None else group[keep]
    return AgeData(t[keep], size[keep], labels, *units, table.notes, warnings)
