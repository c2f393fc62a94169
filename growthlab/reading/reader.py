"""`read`: the one way in for users' files."""

from collections.abc import Callable
from typing import Any

from ..checks import DataError, defaults, known
from ..lfq.sample import Sample
from ..messages import Message, offered
from ..output.account import UNUSED, listed
from .ages import read_ages
from .frequencies import read_frequencies
from .headers import is_turned
from .increments import read_increments
from .kinds import kind_of
from .names import LENGTH_UNITS
from .roles import weights
from .selection import select
from .source import load, name_of
from .table import SPOKEN, Table
from .text import GARBLED, GUESSED, has_kind
from .weights import read_weights

KINDS: dict[str, Callable[..., Any]] = {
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


def read(
    source: Any,
    kind: str | None = None,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    na: Any = (),
    **options: Any,
) -> Any:
    """Read a CSV, TSV, .xlsx, .xls or .ods file, pasted text, or a pandas table.

    `kind` is judged from the headings and values unless you give it. These options name columns:

    "ages" gives `AgeData`: age, length or weight, by, count, fish. To back-calculate: radius, rings
    (the first or only such column) and formula.
    "increments" gives `Increments`: first, second or increment, by, and interval or first_date and
    second_date. With one row a capture: fish, length or weight, and date or year, month and day.
    "frequencies" gives `lfq.Sample`: length, upper, count, and date or year, month and day.
    "weights" gives each fish's length and weight: length, weight.

    where: the rows to use, such as {"species": "hake"}. skip: row numbers to leave out.
    ignore: columns to leave unused, with no warning. header: the number of the headings' row.
    na: codes for no value, such as [-9, "lost"], or for one column, such as {"age": 99}.
    unit, length_unit: of time and of length, where the file gives none.
    Also: sheet, encoding, decimal, hidden, plus_group, date_order, width, classes and pool.

    The result's `notes` say what was chosen, its `warnings` what is in doubt, and its `account`
    what became of each row and column. What is ambiguous raises `DataError`, naming the remedy.
    """
    given = {"kind": kind, "sheet": sheet, "encoding": encoding, "decimal": decimal, "na": na}
    given |= options
    settings = {
        k: v for k, v in given.items() if v is not None and not (type(v) is tuple and not v)
    }
    return interpret(open_table(source, settings), name_of(source), settings)


def open_table(source: Any, settings: dict[str, Any]) -> Table:
    """The first half of `read`: the table, with no roles yet."""
    grid = load(source, settings.get("sheet"), settings.get("encoding"))
    if "header" not in settings and is_turned(grid):
        grid = grid.turn()
        grid.notes.append("The headings run down the side, so each column was read as a row.")
    wanted = [settings[role] for role in ROLES if role in settings]
    return Table(grid, wanted, settings.get("header"), settings.get("decimal"))


def interpret(table: Table, name: str, settings: dict[str, Any]) -> Any:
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


def read_lengths(path: Any, **options: Any) -> Sample:
    """Read a wide table (classes by dates), a long table, or one row a fish. See `gl.read`."""
    return read(path, "frequencies", **options)
