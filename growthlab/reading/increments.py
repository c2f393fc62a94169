"""Growth increments, read from a table."""

import numpy as np

from ..checks import Array, DataError
from ..increments.records import Increments
from .names import LENGTH_UNITS, TIME_UNITS
from .table import Table, cell_name
from .units import TENFOLD, mixed_units


def read_increments(
    table: Table,
    first: str | None = None,
    second: str | None = None,
    interval: str | None = None,
    unit: str | None = None,
    date_order: str | None = None,
) -> Increments:
    used = [table.choose("first", first), table.choose("second", second)]
    if used[0] == used[1]:
        raise DataError("The two lengths cannot be one column. Name both: first= and second=.")
    L1, L2 = (table.numbers(column) for column in used)
    units = {table.unit(column, LENGTH_UNITS) for column in used} - {None}
    if len(units) > 1:
        raise DataError(
            f"The two length columns are in {' and '.join(sorted(map(str, units)))}. Use one unit."
        )
    if interval is None and not table.matching("interval") and table.matching("first_date"):
        used += [table.choose("first_date"), table.choose("second_date")]
        start, end = (table.dates(column, date_order) for column in used[2:])
        dt, stated = (end - start).days.to_numpy(float), "days"
        if (dt < 0).any():
            raise DataError(
                f"{table.where(int((dt < 0).argmax()), used[3])} is before the first date."
            )
    else:
        used.append(table.choose("interval", interval))
        dt, stated = table.numbers(used[2]), table.unit(used[2], TIME_UNITS) or ""
    heading = f"Cell {cell_name(table.header_row, used[-1])} ({table.headings[used[-1]]!r})"
    if not (unit or stated):
        raise DataError(f'{heading} gives no unit of time. Set unit="days" or unit="years".')
    if unit and stated and unit != stated:
        raise DataError(f"{heading} is in {stated}, which contradicts unit={unit!r}.")
    covariates = {
        _unique(table, column): _covariate(table, column)
        for column, name in enumerate(table.headings)
        if name and column not in used
    }
    data = Increments(L1, L2, dt, unit or stated, covariates)
    data.notes[:0] = table.notes
    data.length_unit = units.pop() if units else None
    data.warnings += mixed_units(L1, lambda row: table.where(row, used[0]))
    if (odd := (np.fmax(L1, L2) > TENFOLD * np.fmin(L1, L2))).any():
        at = int(odd.argmax())
        data.warnings.append(
            f"The lengths may mix mm and cm. {table.where(at, used[1])} holds {L2[at]:g}, "
            f"after {L1[at]:g}. Nothing was converted."
        )
    return data


def _unique(table: Table, column: int) -> str:
    name = table.headings[column]
    return (
        name if table.headings.count(name) == 1 else f"{name} {cell_name(table.header_row, column)}"
    )


def _covariate(table: Table, column: int) -> Array:
    try:
        return table.numbers(column, signed=True)
    except DataError as error:
        labels = table.text(column)
        if any(str(label)[0].isdigit() for label in labels[:100]):
            table.notes.append(f"Kept {table.headings[column]!r} as text. {error}")
        return labels
