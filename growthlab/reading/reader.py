"""`read`: the one way in for users' files."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, cast

from ..lfq.sample import Sample
from .headers import is_turned
from .interpretation import interpret, table_for
from .kinds import Data
from .options import OPTIONS, with_option_help
from .source import Source, load, name_of
from .table import Table


@with_option_help
def read(
    source: Source,
    kind: str | None = None,
    *,
    age: str | None = None,
    length: str | None = None,
    weight: str | None = None,
    radius: str | None = None,
    rings: str | None = None,
    formula: str | None = None,
    by: str | None = None,
    count: str | None = None,
    fish: str | None = None,
    date: str | None = None,
    year: str | int | None = None,
    month: str | None = None,
    day: str | None = None,
    first: str | None = None,
    second: str | None = None,
    increment: str | None = None,
    interval: str | float | None = None,
    first_date: str | None = None,
    second_date: str | None = None,
    upper: str | None = None,
    unit: str | None = None,
    length_unit: str | None = None,
    plus_group: str | None = None,
    width: float | None = None,
    classes: str | None = None,
    pool: str | None = None,
    date_order: str | None = None,
    sheet: str | None = None,
    hidden: str | None = None,
    header: int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    na: object = (),
    where: Mapping[str, object] | None = None,
    skip: int | Iterable[int] | None = None,
    ignore: str | Iterable[str] | None = None,
    bad_cells: str | None = None,
    **options: object,
) -> Data:
    """Read a spreadsheet, a text file, pasted cells or a pandas table.

    Each column is judged by its heading and its values, so most files need no option. An option
    names a column by its heading or its letter. Lengths and ages keep the units of the file.

    Parameters
    ----------
    source : str, path, bytes, open file or pandas.DataFrame
        A CSV, TSV, .xlsx, .xls or .ods file, or a table. Text with a line break is pasted cells.
    kind : {"ages", "increments", "frequencies", "weights", "cohort"}, optional
        What the table holds. By default this is judged too.
    {options}
    **options
        There are no others. A misspelt one is refused, and the nearest is named.

    Returns
    -------
    AgeData, Increments, lfq.Sample or LengthsAndWeights
        For the first four kinds, in that order. A cohort gives AgeData, and a trial with
        ``interval="unknown"`` gives UntimedWeights.
        Its ``notes`` say what was chosen, its ``warnings`` what
        is in doubt, and its ``account`` what became of each row and column.

    Raises
    ------
    DataError
        If the file could mean two things. It lists all that is open, and each of its ``remedies``
        is a set of options that settles all of it.

    Notes
    -----
    ``na``, ``skip`` and ``ignore`` also take lists, as do the values in ``where``. Codes for single
    columns can be a dictionary, such as ``na={"age": 99}``.

    Examples
    --------
    >>> import growthlab as gl
    >>> cells = "Sex,Age,TL (cm)\\nF,1,12.5\\nM,1,11\\nF,2,999\\nM,2,18\\nF,3,26"
    >>> fish = gl.read(cells, by="Sex", na=999)
    >>> fish.kind, fish.length_unit
    ('ages', 'cm')
    >>> fish.by_group()["F"].length.tolist()
    [12.5, 26.0]
    >>> fish.notes[-1]
    'Left out 1 row with missing length.'
    """
    settings = _given(locals())
    return interpret(open_table(source, settings), name_of(source), settings)


@with_option_help
def read_lengths(
    path: Source,
    *,
    length: str | None = None,
    by: str | None = None,
    count: str | None = None,
    date: str | None = None,
    year: str | int | None = None,
    month: str | None = None,
    day: str | None = None,
    upper: str | None = None,
    length_unit: str | None = None,
    width: float | None = None,
    classes: str | None = None,
    pool: str | None = None,
    date_order: str | None = None,
    sheet: str | None = None,
    hidden: str | None = None,
    header: int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    na: object = (),
    where: Mapping[str, object] | None = None,
    skip: int | Iterable[int] | None = None,
    ignore: str | Iterable[str] | None = None,
    bad_cells: str | None = None,
    **options: object,
) -> Sample:
    """Read length frequencies, as ``gl.read`` does with ``kind="frequencies"``.

    The table may have classes by dates, dates by classes, a row for each class and date, or a row
    for each fish. An option names a column by its heading or its letter.

    Parameters
    ----------
    path : str, path, bytes, open file or pandas.DataFrame
        A CSV, TSV, .xlsx, .xls or .ods file, or a table. Text with a line break is pasted cells.
    {options}
    **options
        There are no others. A misspelt one is refused, and the nearest is named.

    Returns
    -------
    Sample
        All the fish, with their lengths in the unit of the file. After ``by=``, its ``by_group()``
        gives each group's own sample, on the same classes.

    Examples
    --------
    >>> import growthlab as gl
    >>> cells = "Length (cm),2024-01-15,2024-04-15\\n10,8,1\\n12,3,7\\n14,1,4"
    >>> sample = gl.lfq.read(cells, classes="lower")
    >>> sample.mids.tolist(), sample.labels
    ([11.0, 13.0, 15.0], ['2024-01-15', '2024-04-15'])
    """
    settings = _given(locals())
    return cast(Sample, read(path, "frequencies", **settings))


def _given(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The settings among the arguments of `read` or `read_lengths` that have been given a value."""
    named = {name: value for name, value in arguments.items() if name in ("kind", *OPTIONS)}
    settings = {}
    for name, value in (named | arguments["options"]).items():
        empty = isinstance(value, tuple) and not value
        if value is not None and not empty:
            settings[name] = value
    return settings


def open_table(source: Source, settings: dict[str, Any]) -> Table:
    """The first half of `read`: the table, with no roles yet."""
    grid = load(source, settings.get("sheet"), settings.get("encoding"))
    if "header" not in settings and is_turned(grid):
        grid = grid.turn()
        grid.notes.append("The headings run down the side, so each column was read as a row.")
    return table_for(grid, settings)
