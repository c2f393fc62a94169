"""Cells on real data. With no data and no network they say so once, and do nothing.

Such a cell has a comment such as `# Real data: hake` as its first or second line, and is otherwise
plain Python.
"""

import ast
import re
from typing import Any

from .. import datasets
from ..plots.style import GREY
from .messages import Message

MARK = re.compile(r"\A(?:#.*\n)?# Real data: (\w+)")


def needed_by(source: str) -> str | None:
    """The name of the public file that a cell needs."""
    mark = MARK.match(source)
    return mark[1] if mark and mark[1] in datasets.PUBLIC else None


class WithoutData(ast.NodeTransformer):
    """Empties a cell whose data are missing, just before a kernel runs it."""

    def __init__(self) -> None:
        self.skip = False
        self.told_in: dict[str, str] = {}  # for each missing file, the cell that said so

    def before_cell(self, cell: Any) -> None:
        name = needed_by(cell.raw_cell)
        self.skip = False
        if name is None or datasets.is_cached(name):
            return
        this_cell = getattr(cell, "cell_id", None) or cell.raw_cell
        self.skip = self.told_in.setdefault(name, this_cell) != this_cell or not _fetched(name)

    def visit_Module(self, module: ast.Module) -> ast.Module:
        return ast.Module([], []) if self.skip else module


def _fetched(name: str) -> bool:
    try:
        datasets.fetch(name)
    except datasets.Unavailable as error:
        Message(
            f"The real data ({name}) are not here.",
            f'{error} The cells marked "Real data: {name}" will do nothing, and the rest of the '
            "lesson works. When you have a network, run this cell again.",
            GREY,
        ).show()
        return False
    return True
