"""Saving a table for a spreadsheet program, so that text stays text."""

from __future__ import annotations

import io
import re
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from ..checks import known
from .display import Shown
from .files import write_new


def save_table(result: Shown | pd.DataFrame, path: str | PathLike[str]) -> Path:
    """Save data, a result or a pandas table for a spreadsheet program.

    A result is saved as it is printed, with its units, but is not rounded. Text that a spreadsheet
    would run as a formula is stored as text; in a CSV file that takes a leading apostrophe.

    Parameters
    ----------
    result : Result, Dataset or pandas.DataFrame
        What to save. Data are saved whole.
    path : str or path
        A name that ends in .csv or .xlsx. An existing file is kept, and the new one is numbered.

    Returns
    -------
    pathlib.Path
        The file that was written.

    Examples
    --------
    >>> import growthlab as gl
    >>> from tempfile import TemporaryDirectory
    >>> fit = gl.read(gl.datasets.path("simulated_carp")).fit()
    >>> with TemporaryDirectory() as folder:
    ...     first = gl.save_table(fit, f"{folder}/carp.csv")
    ...     second = gl.save_table(fit, f"{folder}/carp.csv")
    >>> first.name, second.name
    ('carp.csv', 'carp-2.csv')
    """
    suffix = Path(path).suffix.lower()
    known(suffix, [".csv", ".xlsx"], "file ending")
    table = _table_of(result)
    if table.index.name or not isinstance(table.index, pd.RangeIndex):
        table = table.reset_index(allow_duplicates=True)
    return write_new(path, csv_of(table) if suffix == ".csv" else _workbook(_rows(table)))


def _table_of(result: Shown | pd.DataFrame) -> pd.DataFrame:
    if isinstance(result, pd.DataFrame):
        return result
    if hasattr(result, "to_frame"):
        return result.to_frame()
    if hasattr(result, "shown_table"):
        return result.shown_table()
    return result.table()


def _rows(table: pd.DataFrame) -> list[Any]:
    return [list(table.columns), *table.astype(object).where(table.notna(), None).to_numpy()]


def csv_of(table: pd.DataFrame, encoding: str = "utf-8-sig") -> bytes:
    """A table as CSV, with an apostrophe before text that a spreadsheet would run."""

    def guarded(cell: Any) -> Any:
        return f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[-+=@]|[\t\r]", cell) else cell

    cells = pd.DataFrame([[guarded(cell) for cell in row] for row in _rows(table)], dtype=object)
    return cells.to_csv(index=False, header=False).encode(encoding)


def _workbook(rows: list[Any]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book = Workbook()
    buffer = io.BytesIO()
    for r, row in enumerate(rows, 1):
        for c, value in enumerate(row, 1):
            if isinstance(value, str) or value in (float("inf"), -float("inf")):
                book.active.cell(r, c, ILLEGAL_CHARACTERS_RE.sub(" ", str(value))).data_type = "s"
            else:
                book.active.cell(r, c, value)
    book.save(buffer)
    return buffer.getvalue()
