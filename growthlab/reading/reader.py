"""`read`: the one way in for users' files."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, cast

from ..ages.data import AgeData
from ..ages.weighed import LengthsAndWeights
from ..checks import DataError, defaults, known
from ..increments.records import Increments
from ..lfq.sample import Sample
from ..messages import Message, offered
from ..output.account import UNUSED, listed
from .ages import read_ages
from .frequencies import read_frequencies
from .headers import is_turned
from .increments import read_increments
from .kinds import kind_of
from .names import LENGTH_UNITS
from .options import OPTIONS, with_option_help
from .roles import weights
from .selection import select
from .source import Source, load, name_of
from .table import SPOKEN, Table
from .text import GARBLED, GUESSED, has_kind
from .weights import read_weights

Data = AgeData | Increments | Sample | LengthsAndWeights

KINDS: dict[str, Callable[..., Data]] = {
    "ages": read_ages,
    "increments": read_increments,
    "frequencies": read_frequencies,
    "weights": read_weights,
}
ROLES = (
    *("age", "length", "by", "count", "fish", "date", "year", "month", "day", "upper"),
    *("first", "second", "increment", "interval", "first_date", "second_date"),
    *("weight", "radius", "rings"),
)
OF_THE_FILE = (
    *("sheet", "encoding", "decimal", "na", "header", "length_unit"),
    *("where", "skip", "hidden", "ignore"),
)
# The kinds of error that misread headings can cause.
OF_HEADINGS = ("no_column", "several_columns", "text_column")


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
    interval: str | None = None,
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
    **options: object,
) -> Data:
    """Read a spreadsheet, a text file, pasted cells or a pandas table.

    Each column is judged by its heading and its values, so most files need no option. An option
    names a column by its heading or its letter. Lengths and ages keep the units of the file.

    Parameters
    ----------
    source : str, path, bytes, open file or pandas.DataFrame
        A CSV, TSV, .xlsx, .xls or .ods file, or a table. Text with a line break is pasted cells.
    kind : {"ages", "increments", "frequencies", "weights"}, optional
        What the table holds. By default this is judged too.
    {options}
    **options
        There are no others. A misspelt one is refused, and the nearest is named.

    Returns
    -------
    AgeData, Increments, lfq.Sample or LengthsAndWeights
        For the four kinds, in that order. Its ``notes`` say what was chosen, its ``warnings`` what
        is in doubt, and its ``account`` what became of each row and column.

    Raises
    ------
    DataError
        If the file could mean two things. It names the option that settles the matter.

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
    >>> fish.warnings
    ['Left out 1 row with missing length.']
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
    wanted = [settings[role] for role in ROLES if role in settings]
    return Table(grid, wanted, settings.get("header"), settings.get("decimal"))


def interpret(table: Table, name: str, settings: dict[str, Any]) -> Data:
    """The second half of `read`: the data in the table."""
    options = {key: value for key, value in settings.items() if key not in (*OF_THE_FILE, "kind")}
    try:
        table.mark_missing(settings.get("na"))
        select(table, *(settings.get(key) for key in ("where", "skip", "hidden", "ignore")))
        if options.get("by"):  # first, so that it is not mistaken for anything else
            table.take(table.named(options["by"]), "by", quietly=True)
        kind = settings.get("kind") or kind_of(table, options)
        known(kind, KINDS, "kind of data")
        for option in options:
            if option in ROLES and option not in defaults(KINDS[kind]):
                spoken = SPOKEN.get(option, option.replace("_", " "))
                raise DataError(f"A table of {kind} has no use for a column of {spoken}.")
            known(option, [*defaults(KINDS[kind]), *OF_THE_FILE], f"option for {kind}:")
        data = KINDS[kind](table, **options)
    except DataError as error:
        _blame_the_encoding(table, error)
        raise
    if unit := settings.get("length_unit"):
        known(unit, LENGTH_UNITS, "unit of length")
        if data.length_unit not in (None, unit):
            raise DataError(f"The file gives its lengths in {data.length_unit!r}, not in {unit!r}.")
        data.length_unit = unit
    data.account = table.account(name, settings)
    if unused := [heading for heading, role in data.account.columns.items() if role == UNUSED]:
        data.notes.append(f"Did not use {listed(map(repr, unused))}.")
        heavy = [column.heading for column in weights(table) if column.heading in unused]
        if heavy and "weight" not in table.roles.values():
            remedies = [{"weight": heavy[0]}]
            text = f"To fit the weights, set {offered(remedies)}."
            data.notes.append(Message("unused_weights", text, remedies))
    return data


def _blame_the_encoding(table: Table, error: DataError) -> None:
    """Raise the error again with advice, if a wrong encoding could be its cause."""
    if has_kind(table.warnings, GARBLED.kind):
        remedies = error.remedies + GARBLED.remedies
        raise DataError(f"{error} {GARBLED}", kind=error.kind, remedies=remedies) from None
    plain_headings = all(column.text.isascii() for column in table.columns)
    if has_kind(table.notes, GUESSED.kind) and not plain_headings and error.kind in OF_HEADINGS:
        text = f"{error} If the headings look wrong, set encoding=."
        raise DataError(text, kind=error.kind, remedies=error.remedies) from None
