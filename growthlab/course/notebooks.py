"""From a master to the student's notebook and the solved one."""

import os
import re
import tempfile
from copy import deepcopy
from html import escape
from typing import Any

import nbformat
from nbformat import v4

from ..checks import DataError
from ..output.files import bundled
from ..plots.output import caption
from .masters import CHECK, Master, lesson_names, with_solutions, without_solutions

WIDGET = "application/vnd.jupyter.widget-view+json"
KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
REFERENCE_PAGES = ("which-method", "glossary", "other-software")


def notebook(cells: list[Any]) -> Any:
    """A notebook whose cell ids do not change from one build to the next."""
    for at, cell in enumerate(cells):
        cell.id = f"cell-{at}"
    metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    return v4.new_notebook(cells=cells, metadata=metadata)


def to_bytes(book: Any) -> bytes:
    return str(nbformat.writes(book) + "\n").encode()


def lesson_cells(master: Master) -> list[Any]:
    """The lesson with its quiz clickable and its plotting folded. Solution markers stay in."""
    cells = deepcopy(master.cells)
    for cell in cells:
        if cell.source.startswith("## Quiz"):
            cell.source = _quiz(cell.source)
        if "folded" in cell.metadata.get("tags", []):
            cell.metadata.jupyter = {"source_hidden": True}
    return cells


def lesson(master: Master, solved: bool = False) -> Any:
    """The notebook, not yet run. In the solved one, a check that fails is an error."""
    cells = lesson_cells(master)
    for cell in cells:
        if cell.cell_type == "code" and solved:
            cell.source = CHECK.sub(r"\g<0>.require()", with_solutions(cell.source))
        elif cell.cell_type == "code":
            cell.source = without_solutions(cell.source)
    links = ["[Course map](00_start_here.ipynb)", "[Glossary and guides](reference.ipynb)"]
    if later := [name for name in lesson_names() if name > master.name]:
        links.insert(0, f"**[Next lesson]({later[0]}.ipynb)**")
    return notebook([*cells, v4.new_markdown_cell(" · ".join(links))])


def reference() -> Any:
    """The learners' pages of the docs, as one notebook beside the lessons."""
    texts = (bundled("docs", f"{name}.md").read_text(encoding="utf-8") for name in REFERENCE_PAGES)
    return notebook([v4.new_markdown_cell(text.strip()) for text in texts])


def _quiz(source: str) -> str:
    """Options written "- [x] option | reason" open on a click to give their reason."""

    def option(match: re.Match[str]) -> str:
        verdict = "Right." if match[1] == "x" else "No."
        summary = f'<summary style="cursor:pointer">{escape(match[2], quote=False)}</summary>'
        return f"\n<details>{summary}\n\n> **{verdict}** {match[3]}\n\n</details>"

    source = re.sub(r"^(\d\. .*)$", r"#### \1", source, flags=re.M)
    source = source.replace("## Quiz", "## Quiz\n\nChoose an answer, then click it to see why.")
    return re.sub(r"^ *- \[([ x])\] (.*?) \| (.*)$", option, source, flags=re.M)


def executed(book: Any) -> Any:
    """The notebook after a run with no network, in a scratch folder, ready to store."""
    from nbclient import NotebookClient

    book = deepcopy(book)
    metadata = deepcopy(book.metadata)
    with tempfile.TemporaryDirectory() as folder:
        env = os.environ | {"GROWTHLAB_OFFLINE": "1", "GROWTHLAB_CACHE": folder}
        env.pop("MPLBACKEND", None)
        client = NotebookClient(book, timeout=300, extra_arguments=["--log-level=ERROR"])
        client.record_timing, client.store_widget_state, client.coalesce_streams = (
            False,
            False,
            True,
        )
        client.execute(cwd=folder, env=env)
    book.metadata = metadata
    for cell in book.cells:
        if cell.cell_type == "code":
            _store(cell)
    return book


def _store(cell: Any) -> None:
    """Swap live widgets for their stills, and have nbval compare every cell of plain results."""
    outputs, comparable = [], bool(cell.outputs)
    for output in cell.outputs:
        if output.get("name") == "stderr":  # it would alarm learners, and names local paths
            raise DataError(f"A cell of the lesson printed a warning: {output.text}")
        data = output.get("data", {})
        live = data.pop(WIDGET, None)
        comparable &= not (live or "image/png" in data)
        if not (live and "%|" in data["text/plain"]):  # a progress bar has nothing to keep
            outputs.append(output)
        if live and "image/png" in data:
            text = f"{data['text/plain']} (A still picture: run the cell to get the controls.)"
            outputs.append(
                v4.new_output("display_data", {"text/html": caption(text), "text/plain": text})
            )
    cell.outputs = outputs
    if comparable and "nbval-ignore-output" not in cell.metadata.get("tags", []):
        cell.metadata.tags = [*cell.metadata.get("tags", []), "nbval-check-output"]
