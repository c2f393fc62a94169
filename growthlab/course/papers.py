"""The notebook of each source, which follows it table by table, and the pages that index them.

A master is a file in lessons/source/papers. Each of its `##` headings is a place in the paper, such
as "Table 2", and the text beneath opens with a few words in bold that say what is there.
"""

import re
from html import unescape
from pathlib import Path
from typing import Any, NamedTuple

import nbformat

from ..output.files import bundled
from . import notebooks
from .ledger.pages import totals
from .ledger.results import Ledger
from .ledger.rows import SOURCES
from .masters import cells_of

# Each notebook, and the first part of its ids in the ledger.
NAMES = {
    "sathianandan_2014": "manual",
    "lopez_veiga_1979": "lopez",
    "soriano_1992": "soriano",
    "pauly_1992": "pauly",
    "de_graaf_prein_2005": "degraaf",
}
SECTION = re.compile(r"## ([^\n]+)\n+\*\*(.+?)\*\*", re.S)


class Place(NamedTuple):
    """A table, a figure or a passage of a paper, and the ids of the printed values shown there."""

    paper: str
    heading: str
    about: str
    ids: list[str]

    @property
    def link(self) -> str:
        """From a page of the docs."""
        anchor = self.heading.replace(" ", "-")
        return f"[{self.heading}](../lessons/papers/{self.paper}.ipynb#{anchor})"


def notebook(name: str) -> Any:
    """The notebook as its master gives it, not yet run."""
    return notebooks.notebook(cells_of(bundled("lessons", "source", "papers", f"{name}.md")))


def stored_path(name: str) -> Path:
    return bundled("lessons", "papers", f"{name}.ipynb")


def stored(name: str) -> Any:
    """The notebook with its outputs."""
    return nbformat.read(stored_path(name), 4)


def files() -> dict[str, bytes]:
    """As a learner gets them. They keep their outputs, since they are there to be looked up."""
    return {f"papers/{name}.ipynb": stored_path(name).read_bytes() for name in NAMES}


def places(name: str) -> list[Place]:
    """The sections of a stored notebook, in the paper's order."""
    found: list[Place] = []
    for cell in stored(name).cells:
        section = SECTION.match(cell.source) if cell.cell_type == "markdown" else None
        if section:
            found.append(Place(name, section[1], " ".join(section[2].split()), []))
        for output in cell.get("outputs", []):
            ids = re.findall(
                r'<td [^>]* title="([^"]+)"', output.get("data", {}).get("text/html", "")
            )
            if ids:
                found[-1].ids.extend(map(unescape, ids))
    return found


def index() -> str:
    """Every table and figure of the five papers, with a link to its place, as Markdown."""
    lines = [
        "# Find a table or a figure",
        "",
        "Each source has a notebook that follows it in its own order, with our value beside each",
        "printed one. In a learner's folder they are under `papers`.",
        "`growthlab build` writes this page.",
        "",
    ]
    for name, key in NAMES.items():
        rows = [[place.link, place.about] for place in places(name)]
        lines += [f"## {SOURCES[key]}", "", *_table(["Place", "What is there"], rows)]
    return "\n".join(lines)


def differences(ledger: Ledger) -> str:
    """Each printed value that we do not reproduce, with a link to its explanation, as Markdown."""
    lines = [
        "# Differences from the papers",
        "",
        "Each printed value that we do not reproduce is listed here, and is explained at its place",
        "in [the paper's notebook](papers.md). `growthlab build` writes this page from those.",
        "",
        "The first four columns count only results recomputed from data. The last counts the",
        "differences among [other kinds of row](ledger.md), such as copies and plain arithmetic.",
        "",
    ]
    counts = totals(ledger).drop(columns=["other kinds", "rows"])
    parts = ledger.by("source") | {"All": ledger}
    counts["other differences"] = [
        part.totals["differs"] - part.from_data.totals["differs"] for part in parts.values()
    ]
    counts = counts.rename_axis("Source").reset_index().astype(str)
    lines += _table(list(counts), counts.to_numpy().tolist())
    differing = {result.row.id: result for result in ledger.results if result.status == "differs"}
    for name, key in NAMES.items():
        rows = []
        for place in places(name):
            for row_id in place.ids:
                result = differing.pop(row_id, None)  # a value may be shown twice
                if result:
                    rows.append(
                        [place.link, result.row.quantity, result.row.printed, result.rounded]
                    )
        lines += [f"## {SOURCES[key]}", "", *_table(["Where", "Quantity", "Printed", "Ours"], rows)]
    return "\n".join(lines)


def _table(headings: list[str], rows: list[list[str]]) -> list[str]:
    lines = [f"| {' | '.join(row)} |" for row in [headings, *rows]]
    return [lines[0], "|" + "---|" * len(headings), *lines[1:], ""]
