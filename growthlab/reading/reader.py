"""`read`: the one way in for users' files."""

import inspect
from collections.abc import Callable, Sequence
from typing import Any

from ..checks import DataError, known
from ..lfq.sample import Sample
from ..values.dates import readings
from .ages import read_ages
from .frequencies import read_frequencies
from .increments import read_increments
from .source import load
from .table import Table

KINDS: dict[str, Callable[..., Any]] = {
    "ages": read_ages,
    "increments": read_increments,
    "frequencies": read_frequencies,
}
COLUMNS = ("age", "length", "by", "first", "second", "interval", "date", "count")


def read(
    source: Any,
    kind: str | None = None,
    *,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    na: Sequence[Any] | str = (),
    **options: Any,
) -> Any:
    """Read a CSV, TSV or xlsx file, pasted text, or a pandas table.

    `kind` is taken from the headings unless you give it. Each kind has its own options:

    "ages" gives `AgeData`: age, length, by (column names), plus_group ("keep" or "drop").
    "increments" gives `Increments`: first, second, interval (column names), unit, date_order.
    "frequencies" gives `lfq.Sample`: length, date, count (column names), width,
    classes ("mid" or "lower"), date_order ("dmy" or "mdy"), pool ("month" or "none").

    `decimal` is "." or ",", and `na` lists extra spellings of "no value". The result's `notes`
    say which columns were taken. Whatever is ambiguous raises `DataError`, naming the remedy.
    """
    options = {name: value for name, value in options.items() if value is not None}
    wanted = [options[name] for name in COLUMNS if name in options]
    table = Table(load(source, sheet, encoding), wanted, decimal, na)
    kind = kind or _kind_of(table, options)
    known(kind, KINDS, "kind of data")
    for name in options:
        known(name, list(inspect.signature(KINDS[kind]).parameters)[1:], f"option for {kind}:")
    return KINDS[kind](table, **options)


def read_lengths(path: Any, **options: Any) -> Sample:
    """Read a wide table (classes by dates), a long table, or one row a fish. See `gl.read`."""
    return read(path, "frequencies", **options)


def _kind_of(table: Table, options: dict[str, Any]) -> str:
    if options.keys() & {"age", "by", "plus_group"}:
        return "ages"
    if options.keys() & {"first", "second", "interval", "unit"}:
        return "increments"
    if options.keys() & {"date", "count", "width", "classes", "pool"}:
        return "frequencies"
    timed = table.matching("interval") or table.matching("first_date")
    if (
        table.matching("first")
        and table.matching("second")
        and (timed or not table.matching("age"))
    ):
        return "increments"
    if table.matching("age"):
        return "ages"
    dated = any(cell != "" and readings(cell)[0] for cell in table.raw_headings)
    if dated or any(table.matching(role) for role in ("date", "count", "month")):
        return "frequencies"
    raise DataError(
        f"Found no age column among {', '.join(map(repr, filter(None, table.headings[:30])))}. "
        'Name it with age=, or set kind="increments" or kind="frequencies".'
    )
