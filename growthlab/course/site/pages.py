"""The pages of the site: lessons as they are stored, the docs, and the way between them."""

from collections.abc import Iterator
from html import escape
from typing import Any

import nbformat

from ...output.files import bundled
from ...output.pages import image, page
from ..exercises import hint, solution
from ..ledger.pages import html_report
from ..ledger.results import everything
from ..masters import CHECK, is_folded, lesson_names
from .library import reference
from .text import CODE_STYLE, code, markdown

NAVIGATION = {
    "index": "Contents",
    "which-method": "Which method?",
    "glossary": "Glossary",
    "api": "Library reference",
}
INTRODUCTION = """
# growthlab

A course on fish growth: from ages, tags, ponds and length frequencies to a curve you can defend.
This copy is for reading. Its explorers are still pictures, and each exercise has its hint and
solution beneath it. To run the lessons, see [how to install](install.md).
"""


def _output(output: Any) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        return image(data["image/png"], output.metadata["image/png"]["alt"])
    if "text/html" in data:
        return str(data["text/html"]).replace(
            ": run the cell to get the controls", " of an explorer"
        )
    return f'<pre class="output">{escape(output.get("text") or data["text/plain"])}</pre>'


def _cell(cell: Any) -> Iterator[str]:
    if cell.cell_type == "markdown":
        yield markdown(cell.source).replace('"reference.html"', '"glossary.html"')
    elif call := CHECK.search(cell.source):
        yield code(CHECK.sub("", cell.source).strip())
        yield f"<details><summary>Hint</summary><p>{escape(hint(call[1]).text)}</p></details>"
        yield f"<details><summary>Solution</summary>{code(solution(call[1]).text)}</details>"
    else:
        folded = is_folded(cell)
        source = code(cell.source)
        yield f"<details><summary>Code</summary>{source}</details>" if folded else source
        yield from map(_output, cell.outputs)


def site_files() -> dict[str, bytes]:
    """Every file of the site, by name."""
    lessons, docs = {}, {}
    for name in lesson_names():
        cells = nbformat.read(bundled("lessons", f"{name}.ipynb"), 4).cells
        lessons[name] = cells[0].source, "\n".join(part for cell in cells for part in _cell(cell))
    for path in sorted(bundled("docs").glob("*.md")):
        text = path.read_text(encoding="utf-8")
        docs[path.stem] = text, markdown(text)
    docs["api"] = "# Library reference", reference()
    pages = {
        name: (text.split("\n")[0].removeprefix("# "), body)
        for name, (text, body) in (lessons | docs).items()
    }
    contents = [INTRODUCTION]
    for heading, names in (("Lessons", lessons), ("Guides and reference", docs)):
        contents += [f"\n## {heading}\n", *(f"- [{pages[n][0]}]({n}.html)" for n in names)]
    contents.append("- [Every published number, recomputed](verify.html)")
    pages["index"] = "growthlab", markdown("\n".join(contents))
    bar = "".join(f'<a href="{name}.html">{label}</a>' for name, label in NAVIGATION.items())
    foot = "<footer><p><small>By the growthlab developers, under CC BY 4.0.</small></p></footer>"
    files = {
        f"{name}.html": page(
            title, f"<nav>{bar}</nav><main>{body}</main>{foot}", "".join(CODE_STYLE)
        )
        for name, (title, body) in pages.items()
    }
    return files | {"verify.html": html_report(everything())}
