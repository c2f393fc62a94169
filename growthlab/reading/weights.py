"""Lengths with weights, read from a table."""

from ..ages.weighed import LengthsAndWeights
from ..checks import DataError, complete_rows
from . import doubts, names, roles
from .cells import numbers_of, unit_of
from .table import Table


def read_weights(
    table: Table, length: str | None = None, weight: str | None = None
) -> LengthsAndWeights:
    heavy = roles.choose(table, "weight", weight, roles.weights(table))
    long = roles.choose(table, "length", length, [] if length else roles.lengths(table))
    size, mass = numbers_of(table, long), numbers_of(table, heavy)
    keep, warnings = complete_rows(length=size, weight=mass)
    if not keep.any():
        raise DataError("No row has both a length and a weight.")
    table.leave_out(~keep, "with no length or weight")
    table.warnings += warnings
    doubts.several_species(table)
    units = unit_of(table, long, names.LENGTH_UNITS), names.weight_unit_of(heavy.text)
    rows = table.rows[keep] + 1
    return LengthsAndWeights(size[keep], mass[keep], *units, table.notes, table.warnings, rows)
