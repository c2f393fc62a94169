"""From a file, bytes, pasted text or a pandas table to a grid of cells."""

from os import PathLike
from pathlib import Path
from typing import IO, Any, NamedTuple, TypeAlias

import pandas as pd

from ..checks import DataError
from .grid import Grid, check_shape
from .text import decode, split
from .workbooks import MOST_BYTES, SIGNATURES, check_size, read_workbook


class Named(NamedTuple):
    """A file's content with its name, as an upload gives them."""

    name: str
    content: bytes


Source: TypeAlias = str | PathLike[str] | bytes | IO[bytes] | IO[str] | pd.DataFrame | Named


def is_pasted(source: Source) -> bool:
    """Text with a line break is a table; text without one is a file's name."""
    return isinstance(source, str) and ("\n" in source or "\r" in source)


def name_of(source: Source) -> str:
    """What a report calls this source."""
    if is_pasted(source):
        return "pasted text"
    if isinstance(source, pd.DataFrame):
        return "a pandas table"
    path = source if isinstance(source, str | PathLike) else getattr(source, "name", None)
    return Path(path).name if isinstance(path, str | PathLike) else "an unnamed file"


def load(source: Any, sheet: str | None = None, encoding: str | None = None) -> Grid:
    """The cells of a path, an open file, bytes, pasted text or a pandas table."""
    if isinstance(source, pd.DataFrame):
        return _frame(source.reset_index(allow_duplicates=True) if source.index.name else source)
    if isinstance(source, Named):
        source = source.content
    elif isinstance(source, str | PathLike) and not is_pasted(source):
        try:
            check_size(Path(source).expanduser().stat().st_size)
            with Path(source).expanduser().open("rb") as file:
                source = file.read(MOST_BYTES + 1)
        except OSError as error:
            raise DataError(f"Cannot open {str(source)!r}: {error.strerror}.") from None
    elif hasattr(source, "read"):
        source = source.read(MOST_BYTES + 1)
    if not isinstance(source, str | bytes | bytearray | memoryview):
        raise DataError(f"Cannot read a {type(source).__name__}. Give a file name or a table.")
    check_size(len(source))
    if isinstance(source, str):
        return split(source, [])
    if (content := bytes(source)).startswith(SIGNATURES):
        return read_workbook(content, sheet)
    return split(*decode(content, encoding))


def _frame(table: pd.DataFrame) -> Grid:
    check_shape(*table.shape)
    headings = [" ".join(map(str, name)) if isinstance(name, tuple) else name for name in table]
    return Grid.of([headings], table)
