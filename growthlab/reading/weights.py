"""Lengths with weights, read from a table."""

import numpy as np

from ..ages.weighed import LengthsAndWeights
from ..checks import DataError, complete_rows
from . import differences, names, pooling, roles
from .cells import groups_of, numbers_of, rows_of, unit_of
from .table import Table


def read_weights(
    table: Table, length: str | None = None, weight: str | None = None, by: str | None = None
) -> LengthsAndWeights:
    groups = groups_of(table, by)
    heavy = roles.choose(table, "weight", weight, roles.weights(table))
    long = roles.choose(table, "length", length, [] if length else roles.lengths(table))
    size = numbers_of(table, long)
    mass = numbers_of(table, heavy)
    keep, warnings = complete_rows(length=size, weight=mass)
    if not keep.any():
        raise DataError("No row has both a length and a weight.")
    table.leave_out(~keep, "with no length or weight")
    table.warnings += warnings
    misfits = [
        differences.misfit_of_weight(own, mass) for own in differences.each_group(table.by, size)
    ]
    pooling.groups_that_differ(table, "weights", pooling.Rows(size, mass, np.fmax.reduce(misfits)))
    return LengthsAndWeights(
        size[keep],
        mass[keep],
        unit_of(table, long, names.LENGTH_UNITS),
        names.weight_unit_of(heavy.text),
        table.notes,
        table.warnings,
        rows=table.rows[keep] + 1,
        group=rows_of(groups, keep),
    )
