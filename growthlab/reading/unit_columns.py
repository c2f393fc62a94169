"""A column that gives the unit of each row's length or age. Mixed units are converted to one."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..checks import Array, DataError, counted
from ..messages import offered
from ..output.account import listed
from ..values.time import PER_YEAR
from ..values.units import IN_MM
from ..values.words import words
from . import names, roles, rules
from .column import Column
from .grid import MISSING, NUMBER, TEXT, Cells
from .table import Table

# The column LngtCode of ICES's trawl surveys (DATRAS).
ICES_CODES = {".": "mm", "0": "mm", "1": "cm", "2": "cm", "5": "cm"}


class Quantity(NamedTuple):
    """The size of each of its units, the one to prefer, and the test of a column that holds it."""

    sizes: Mapping[str, float]
    usual: str
    is_in: Callable[[Column], bool]


LENGTH = Quantity(IN_MM, "cm", lambda column: roles.is_signed(column, "length"))
TIME = Quantity(
    {unit: 1 / times for unit, times in PER_YEAR.items()},
    "years",
    lambda column: bool(column.roles & {"age", "interval"}),
)


def apply_units(table: Table, length_unit: str | None, time_unit: str | None) -> None:
    """Give columns the unit that another column names. The arguments are the user's choices."""
    labels = [
        column
        for column in table.columns[:200]
        if len(column.tally) <= rules.MOST_UNITS and column.heading not in table.ignored
    ]
    for quantity, wanted in ((LENGTH, length_unit), (TIME, time_unit)):
        found = {column: units for column in labels if (units := _units_in(column, quantity))}
        measured = _without_a_unit(table, quantity) if found or quantity is LENGTH else []
        if measured and not found and quantity is LENGTH:
            found = _coded_units(table, labels, measured[0])
        if found and not measured and quantity is LENGTH:
            measured = _nameless_length(table)
        for column in measured if found else ():
            # Of several columns of units, each follows the values that it belongs to.
            source = next((c for c in found if c.index > column.index), list(found)[-1])
            _convert(table, column, source, found[source], quantity, wanted)


def _without_a_unit(table: Table, quantity: Quantity) -> list[Column]:
    return [
        column
        for column in table.numeric[:200]
        if quantity.is_in(column)
        and not (names.is_about(column.text) or column.hints("weight"))
        and not names.unit_of(column.text, names.LENGTH_UNITS | names.TIME_UNITS)
    ]


def _nameless_length(table: Table) -> list[Column]:
    """The only column that could be the length, if no heading says which is."""
    found = roles.lengths(table)
    return found if len(found) == 1 and not roles.is_signed(found[0], "length") else []


def _units_in(column: Column, quantity: Quantity) -> dict[int, str]:
    """The unit that each distinct cell names, if they all name one."""
    if column.kind != TEXT:
        return {}
    filled = np.flatnonzero(column.cells.kind > MISSING).tolist()
    texts = {at: "".join(words(column.cells.cell[at])) for at in filled}
    units = {at: names.UNITS.get(text, text) for at, text in texts.items()}
    # With no heading to say so, M is a male, Y is yes, and IN is a place.
    is_plain = any(len(text) > 1 and text != "in" for text in texts.values())
    is_headed = column.has_word("unit", "units")
    are_units = set(units.values()) <= set(quantity.sizes)
    return units if are_units and (is_plain or is_headed) else {}


def _coded_units(
    table: Table, labels: list[Column], length: Column
) -> dict[Column, dict[int, str]]:
    """Codes for mm and cm: those of ICES, or any whose fish differ tenfold in length."""
    for column in labels:
        codes = list(map(str, column.cells.cell))
        if "".join(words(column.text)) == "lngtcode" and set(codes) & set(ICES_CODES):
            return {column: {at: ICES_CODES[c] for at, c in enumerate(codes) if c in ICES_CODES}}
        if not (column.has_word("unit", "units") or column.hints("length")):
            continue
        if not names.is_about(column.text):
            continue
        usual = pd.Series(length.values).groupby(column.codes).median().dropna()
        times = usual / usual.min()
        in_mm = times.between(*rules.TENFOLD)
        if in_mm.any() and (in_mm | (times < rules.SAME_UNIT)).all():
            remedies = [{"ignore": column.heading}]
            table.warn(
                "guessed_unit",
                f"Lengths differ about tenfold between the codes of {column.heading!r}, so these "
                f"were taken to mean mm and cm. If they do not, set {offered(remedies)}.",
                remedies,
            )
            units = np.where(in_mm, "mm", "cm").tolist()
            return {column: dict(zip(usual.index, units, strict=True))}
    return {}


def _convert(
    table: Table,
    column: Column,
    source: Column,
    units: dict[int, str],
    quantity: Quantity,
    wanted: str | None,
) -> None:
    table.roles.setdefault(source.heading, "units")
    present = sorted(set(units.values()), key=lambda unit: quantity.sizes[unit])
    if len(present) == 1:
        table.units[column.heading] = present[0]
        table.note(f"By {source.heading!r}, {column.heading!r} is in {present[0]}.")
        return
    unit = quantity.usual if quantity.usual in present else present[0]
    if wanted in quantity.sizes:
        unit = str(wanted)
    sizes = np.full(len(source.tally), np.nan)
    sizes[list(units)] = [quantity.sizes[each] for each in units.values()]
    factors = sizes[source.codes] / quantity.sizes[unit]
    table.columns[table.columns.index(column)] = _scaled(table, column, factors)
    table.units[column.heading] = unit
    table.note(
        f"By {source.heading!r}, {column.heading!r} is in {listed(present)}. "
        f"Converted it all to {unit}."
    )
    if unknown := int((np.isnan(factors) & column.filled).sum()):
        table.note(f"Read {column.heading!r} as missing in {counted(unknown, 'row')} with no unit.")


def _scaled(table: Table, column: Column, factors: Array) -> Column:
    """The column with each number times its row's factor, and missing where there is none."""
    changed = (column.cells.kind == NUMBER)[column.codes] & (factors != 1)
    if (worded := changed & ~column.cells.plain[column.codes]).any():
        cell = column.cells.cell[column.codes[worded.argmax()]]
        raise DataError(
            f"{table.where(worded.argmax(), column)} holds {cell!r}, which cannot be converted to "
            "the unit of the other rows. Write it as a plain number."
        )
    values = (column.values * factors)[changed].round(9)
    places, distinct = pd.factorize(values, use_na_sentinel=False)
    converted = Cells.of_numbers(distinct)
    converted.kind[np.isnan(distinct)] = MISSING
    converted.cell[np.isnan(distinct)] = "NA"
    codes = column.codes.copy()
    codes[changed] = len(column.tally) + places
    return replace(column, codes=codes, cells=Cells.joined([column.cells, converted]))
