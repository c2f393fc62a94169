"""The files that are generated and kept in the repository: student notebooks, and docs pages."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import nbformat

from .. import datasets
from ..output.files import bundled
from . import notebooks
from .ledger.pages import differences
from .ledger.results import everything
from .masters import lesson_named, lesson_names, read_master
from .real_data import needed_by


def _pages() -> dict[Path, bytes]:
    return {
        bundled("lessons", "reference.ipynb"): notebooks.to_bytes(notebooks.reference()),
        bundled("docs", "differences.md"): differences(everything()).encode(),
        bundled("docs", "instructors.md"): _guide().encode(),
    }


def _guide() -> str:
    """The instructor's guide, with its section on each lesson written from the teaching notes."""
    notes = "".join(
        f"### {master.title} ({master.time})\n\n{master.teaching}\n\n"
        for master in map(read_master, lesson_names())
    )
    guide = bundled("docs", "instructors.md").read_text(encoding="utf-8")
    section = re.compile(r"(?<=^## Lesson by lesson\n\n).*?(?=^## )", re.M | re.S)
    return section.sub(lambda _: notes, guide)


def build(lessons: Sequence[str] = ()) -> Iterator[Path]:
    """Write these lessons (by default all) and the generated pages, yielding each path."""
    for name in [lesson_named(lesson) for lesson in lessons] or lesson_names():
        book = notebooks.lesson(read_master(name))
        for needed in filter(None, (needed_by(cell.source) for cell in book.cells)):
            datasets.fetch(needed)  # a stored notebook shows real results, or is not written
        book = notebooks.executed(book)
        bundled("lessons", f"{name}.ipynb").write_bytes(notebooks.to_bytes(book))
        yield bundled("lessons", f"{name}.ipynb")
    for path, content in _pages().items():
        path.write_bytes(content)
        yield path


def _inputs(book: Any) -> list[tuple[str, str, bool]]:
    return [
        (cell.cell_type, cell.source, "nbval-ignore-output" in cell.metadata.get("tags", []))
        for cell in book.cells
    ]


def stale() -> list[str]:
    """Generated files that no longer match their sources. nbval compares the notebooks' outputs."""
    names = [
        path.name
        for path, content in _pages().items()
        if not path.exists() or path.read_text(encoding="utf-8") != content.decode()
    ]
    stored = {path.stem: path for path in bundled("lessons").glob("[0-9]*.ipynb")}
    for name in lesson_names():
        book = nbformat.read(stored.pop(name), 4) if name in stored else notebooks.notebook([])
        was_run = all(cell.get("execution_count", 1) for cell in book.cells)
        if not was_run or _inputs(book) != _inputs(notebooks.lesson(read_master(name))):
            names.append(f"{name}.ipynb")
    return names + [path.name for path in stored.values()]
