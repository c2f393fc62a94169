"""The files that are generated and kept in the repository: student notebooks, and docs pages."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import nbformat

from .. import datasets
from ..output.files import bundled
from . import notebooks, order, papers
from .ledger.results import everything
from .masters import lesson_named, lesson_names, own_lessons, read_master
from .real_data import needed_by


def _pages() -> dict[Path, bytes]:
    if own_lessons():  # an instructor's build never writes into the package
        return {}
    return {
        bundled("lessons", "reference.ipynb"): notebooks.to_bytes(notebooks.reference()),
        **{
            bundled("lessons", f"{name}.ipynb"): notebooks.to_bytes(notebooks.page(name))
            for name in notebooks.PAGES
        },
        bundled("docs", "papers.md"): papers.index().encode(),
        bundled("docs", "differences.md"): papers.differences(everything()).encode(),
        bundled("docs", "instructors.md"): _guide().encode(),
    }


def _guide() -> str:
    """The instructor's guide, with its section on each lesson written from the teaching notes."""
    notes = "".join(
        f"### {master.title} ({master.time})\n\n{order.labelled(master.teaching, master.name)}\n\n"
        for master in map(read_master, lesson_names())
    )
    guide = bundled("docs", "instructors.md").read_text(encoding="utf-8")
    section = re.compile(r"(?<=^## Lesson by lesson\n\n).*?(?=^## )", re.M | re.S)
    return section.sub(lambda _: notes, guide)


def usual_lessons() -> list[str]:
    """One's own lessons if there are any, and otherwise the course's."""
    return list(own_lessons()) or lesson_names()


def _usual_papers() -> list[str]:
    return [] if own_lessons() else list(papers.NAMES)


def build(wanted: Sequence[str] = ()) -> Iterator[Path]:
    """Write these lessons and papers (by default all) and the generated pages, yielding each."""
    for name in wanted or [*usual_lessons(), *_usual_papers()]:
        if name in _usual_papers():
            book = papers.notebook(name)
            path = papers.stored_path(name)
        else:
            name = lesson_named(name, usual_lessons())
            book = notebooks.lesson(read_master(name))
            path = notebooks.stored_path(name)
        for needed in filter(None, (needed_by(cell.source) for cell in book.cells)):
            try:
                datasets.fetch(needed)
            except datasets.Unavailable:  # an instructor may be offline, and that cell can wait
                if name not in own_lessons():  # ours show real results, or are not written
                    raise
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(notebooks.to_bytes(notebooks.executed(book)))
        yield path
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
    sources = {
        notebooks.stored_path(name): (name, notebooks.lesson(read_master(name)))
        for name in usual_lessons()
    }
    sources |= {papers.stored_path(name): (name, papers.notebook(name)) for name in _usual_papers()}
    for path, (name, source) in sources.items():
        book = nbformat.read(path, 4) if path.is_file() else notebooks.notebook([])
        was_run = all(cell.get("execution_count", 1) for cell in book.cells)
        if not was_run or _inputs(book) != _inputs(source):
            names.append(f"{name}.ipynb")
    stored = bundled("lessons").glob("[0-9]*.ipynb")
    return names + [path.name for path in stored if path.stem not in lesson_names()]
