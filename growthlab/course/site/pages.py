"""The book's sources: lessons with their outputs, the docs, and the contents."""

import io
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from typing import Any
from zipfile import ZipFile, ZipInfo

from nbformat import v4

from ...checks import DataError
from ...output.files import OWN, bundled
from .. import notebooks, order, papers, pictures
from ..exercises import hint
from ..ledger.pages import html_report
from ..ledger.results import everything
from ..masters import CHECK, is_folded, lesson_names, own_lessons, read_master, solution_text
from ..own import source_files
from ..workspace import learner_files
from .reference import reference

GUIDES = {
    "Guides": ["install", "which-method", "glossary", "other-software", "files"],
    "Reference": ["library", "api", "commands", "methods", "performance"],
    "The five papers": ["papers", *(f"papers/{name}" for name in papers.NAMES)],
    "The published numbers": ["ledger", "differences", "verify"],
}
FOR_INSTRUCTORS = {"Teaching and developing": ["instructors", "contributing"]}
INTRODUCTION = """# growthlab

A course on fish growth: from ages, tags, ponds and length frequencies to a curve you can defend,
and to advice on fishing. This book is for reading, so its explorers are still pictures. To do the
exercises, [install the course](install.md). Each lesson has a link to its notebook.

If you have one of the five papers open, [find its tables and figures here](papers.md).
"""


def sources(solutions: bool, run: bool) -> dict[str, bytes]:
    """Each file that Sphinx reads, by name."""
    parts = {"The course": ["map"]}
    for number, (part, lessons) in enumerate(order.parts().items(), 1):
        parts[f"Part {number}: {part.title}"] = lessons
    parts |= {"At the end": ["ending"]} | GUIDES | (FOR_INSTRUCTORS if solutions else {})
    names = [name for part in parts.values() for name in part]
    texts = {path.stem: path.read_text("utf-8") for path in bundled("docs").glob("*.md")}
    texts |= {"verify": _ledger(), "index": _contents(parts)}
    files = {
        f"{name}.md": _linked(texts[name], names).encode()
        for name in ["index", *names]
        if name in texts
    }
    files["api.rst"] = reference().encode()
    books = {name: _lesson(name, solutions, run) for name in lesson_names()}
    books |= {f"papers/{name}": _paper(name) for name in papers.NAMES}
    books |= {name: _page(name) for name in notebooks.PAGES}
    for name, book in books.items():
        for cell in book.cells:
            cell.source = _linked(pictures.inlined(cell), names)
            cell.pop("attachments", None)
        files[f"{name}.ipynb"] = notebooks.to_bytes(book)
    return files | {f"downloads/notebooks/{name}": x for name, x in _downloads(solutions).items()}


def _downloads(solutions: bool) -> dict[str, bytes]:
    """An own lesson runs only beside its source, which holds its solutions."""
    files = {name: x for name, x in learner_files().items() if not name.startswith(OWN)}
    for name in own_lessons():
        parts = {f"{name}.ipynb": files.pop(f"{name}.ipynb")} | source_files([name])
        with ZipFile(buffer := io.BytesIO(), "w") as archive:
            for part, content in parts.items():
                archive.writestr(ZipInfo(part), content)
        files |= {f"{name}.zip": buffer.getvalue()} if solutions else {}
    return files


def _contents(parts: dict[str, list[str]]) -> str:
    trees = (
        "\n".join(["```{toctree}", f':caption: "{caption}"', ":maxdepth: 1", "", *names, "```"])
        for caption, names in parts.items()
    )
    return "\n\n".join([INTRODUCTION, *trees])


def _linked(text: str, pages: Collection[str]) -> str:
    """A link to a page that is left out becomes plain text.

    The book's anchors are in lower case, and it has the lessons and the docs in one folder.
    """
    text = text.replace("](../lessons/", "](")
    text = re.sub(r"(?<=\.ipynb)#[\w-]+(?=\))", lambda anchor: anchor[0].lower(), text)
    text = re.sub(r"(?<=\]\()#[\w-]+(?=\))", lambda anchor: anchor[0].lower(), text)
    return re.sub(
        r"\[([^\[\]]*)\]\(([\w-]+)\.(?:md|ipynb)(?:#[\w-]+)?\)",
        lambda link: link[0] if link[2] in pages else link[1],
        text.replace("(reference.ipynb)", "(glossary.md)"),
    )


def _ledger() -> str:
    body = html_report(everything()).decode().split("<body>")[1].split("</body>")[0]
    return re.sub(r"<h(\d)>(.*?)</h\d>", lambda m: f"\n\n{'#' * int(m[1])} {m[2]}\n\n", body)


def _lesson(name: str, solutions: bool, run: bool) -> Any:
    blank = notebooks.lesson(read_master(name)).cells
    first, *others = notebooks.with_outputs(name, run).cells[:-1]  # the last cell holds links
    cells = [first]
    file = f"{name}.zip" if name in own_lessons() else f"{name}.ipynb"
    if solutions or name not in own_lessons():
        link = f'<a href="notebooks/{file}" download>Download this lesson as a notebook</a>'
        cells.append(v4.new_markdown_cell(link))
    for cell, asked in zip(others, blank[1:], strict=False):
        if "gl.course.progress(" in cell.source or cell.source == notebooks.PROGRESS:
            continue
        if cell.cell_type == "markdown":
            cells.append(cell)
        elif call := CHECK.search(asked.source):
            cells.append(v4.new_code_cell(CHECK.sub("", asked.source).strip()))
            cells.append(v4.new_markdown_cell("\n\n".join(_helps(call[1], solutions))))
        else:
            cells.append(_for_reading(cell))
    return _book(cells)


def _page(name: str) -> Any:
    """A book has no progress to show."""
    cells = [cell for cell in notebooks.page(name).cells if cell.cell_type == "markdown"]
    return _book([cell for cell in cells if not cell.source.startswith(notebooks.PROGRESS)])


def _paper(name: str) -> Any:
    first, *others = papers.stored(name).cells
    link = f'<a href="../notebooks/papers/{name}.ipynb" download>Download this as a notebook</a>'
    others = [cell if cell.cell_type == "markdown" else _for_reading(cell) for cell in others]
    return _book([first, v4.new_markdown_cell(link), *others])


def _book(cells: list[Any]) -> Any:
    book = notebooks.notebook(cells)
    book.metadata.language_info.pygments_lexer = "ipython3"
    return book


def _helps(exercise: str, solutions: bool) -> Iterator[str]:
    def on_a_click(label: str, text: str) -> str:
        return f"<details><summary>{label}</summary>\n\n{text}\n\n</details>"

    with suppress(DataError):  # the hints on real data come with those data
        yield on_a_click("Hint", hint(exercise).text)
    if solutions:
        yield on_a_click("Solution", f"```python\n{solution_text(exercise)}\n```")


def _for_reading(cell: Any) -> Any:
    """Folded code opens on a click, under its first comment, and pictures get their alt text."""
    options: dict[str, Any] = {}
    if is_folded(cell):
        about = cell.source.split("\n")[0].lstrip("# ").split(". ")[0].rstrip(".")
        options = {"code_prompt_show": f"Code: {about}", "code_prompt_hide": "Hide the code"}
    for output in cell.outputs:
        if alt := output.get("metadata", {}).get("image/png", {}).get("alt"):
            options.setdefault("image", {"alt": alt})
        if "text/html" in (data := output.get("data", {})):
            data["text/html"] = data["text/html"].replace(
                "Solve that,", "In JupyterLab, solve that,"
            )
    tags = ["hide-input"] if is_folded(cell) else []
    cell.metadata = {"mystnb": options, "tags": tags}
    return cell
