"""From a master to the student's notebook and the solved one."""

import os
import re
import tempfile
from copy import deepcopy
from pathlib import Path
from typing import Any

import nbformat
from nbformat import v4

from ..checks import DataError
from ..output.files import bundled, own_source
from ..plots.output import caption
from . import order
from .masters import (
    CHECK,
    Master,
    cells_in,
    is_folded,
    is_quiz,
    own_lessons,
    read_master,
    with_solutions,
    without_solutions,
)
from .real_data import needed_by

WIDGET = "application/vnd.jupyter.widget-view+json"
STILL = "(A still picture: run the cell in JupyterLab to get the controls.)"
BUILT = "built.ipynb"
PROGRESS = "## Your progress"
KERNEL = {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}
TESTED = {"schema_version": 3, "grade": True, "solution": False, "locked": False, "points": 1}
PAGES = ("map", "ending")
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
    """The lesson with its quiz, its progress and its plotting folded. Solution markers stay in."""
    cells = []
    number = master.name[:2]
    for cell in deepcopy(master.cells):
        if not is_quiz(cell):
            cell.source = order.labelled(cell.source, number)
            cells.append(cell)
            continue
        folded = {"tags": ["folded"]}
        heading = cell.source.split("\n")[0]
        cells += [
            v4.new_markdown_cell(f"{heading}\n\nRun the cell. Choose an answer, then click it."),
            v4.new_code_cell(f'# Show the quiz.\ngl.course.quiz("{number}")', metadata=folded),
            v4.new_markdown_cell(PROGRESS),
            v4.new_code_cell(
                f'# List my exercises.\ngl.course.progress("{number}")', metadata=folded
            ),
        ]
    for cell in filter(is_folded, cells):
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
    return notebook([*cells, v4.new_markdown_cell(order.links_after(master.name))])


def page(name: str) -> Any:
    """The "map" or the "ending". Their code runs on a fresh kernel."""
    cells = cells_in(order.page(name))
    for cell in filter(is_folded, cells):
        cell.metadata.jupyter = {"source_hidden": True}
    return notebook(cells)


def reference() -> Any:
    """The learners' pages of the docs, as one notebook beside the lessons."""
    texts = (bundled("docs", f"{name}.md").read_text(encoding="utf-8") for name in REFERENCE_PAGES)
    return notebook([v4.new_markdown_cell(text.strip()) for text in texts])


def stored_path(name: str) -> Path:
    """Where `growthlab build` keeps a lesson's student notebook, with its outputs."""
    own = own_lessons().get(name)
    return own / BUILT if own else bundled("lessons", f"{name}.ipynb")


def with_outputs(name: str, solved: bool = False) -> Any:
    """The stored notebook. The solved one is run afresh, and has the figures that need answers."""
    if solved:
        return executed(lesson(read_master(name), solved=True))
    if not stored_path(name).is_file():
        raise DataError(f"The lesson {name} has not been built. Run: growthlab build")
    return nbformat.read(stored_path(name), 4)


def not_run(content: bytes) -> bytes:
    """A stored notebook as a learner gets it: no result shows before they have tried."""
    book = nbformat.reads(content.decode(), 4)
    for cell in book.cells:
        if cell.cell_type == "code":
            cell.outputs = []
            cell.execution_count = None
            if call := CHECK.search(cell.source):  # nbgrader's Validate looks only at such cells
                cell.metadata.nbgrader = TESTED | {"grade_id": f"check-{call[1].replace('.', '-')}"}
    return to_bytes(book)


def executed(book: Any) -> Any:
    """The notebook after a run in a scratch folder, on the cached real data, ready to store."""
    from nbclient import NotebookClient
    from nbclient.exceptions import CellExecutionError

    book = deepcopy(book)
    metadata = deepcopy(book.metadata)
    with tempfile.TemporaryDirectory() as folder:
        env = os.environ | {"GROWTHLAB_OFFLINE": "1", "GROWTHLAB_STILLS": "1"}
        env["GROWTHLAB_LESSONS"] = str(own_source())
        env.pop("MPLBACKEND", None)
        client = NotebookClient(book, timeout=300, extra_arguments=["--log-level=ERROR"])
        client.record_timing = False
        client.store_widget_state = False
        client.coalesce_streams = True
        try:
            client.execute(cwd=folder, env=env)
        except CellExecutionError as error:
            failed = [cell for cell in book.cells if cell.get("execution_count")][-1].source
            raise DataError(
                f"In “{book.cells[0].source.splitlines()[0].lstrip('# ')}”, the cell that ends "
                f"`{failed.splitlines()[-1]}` failed. {error.ename}: {error.evalue}"
            ) from None
    book.metadata = metadata
    for cell in book.cells:
        if cell.cell_type == "code":
            _store(cell)
    return book


def _store(cell: Any) -> None:
    """Swap live widgets for their stills, and have nbval compare every cell of plain results."""
    exercise = CHECK.search(cell.source)
    outputs = []
    comparable = bool(cell.outputs) and not (exercise or needed_by(cell.source))
    for output in cell.outputs:
        if output.get("name") == "stderr":  # it would alarm learners, and names local paths
            raise DataError(f"A cell of the lesson printed a warning: {output.text}")
        data = output.get("data", {})
        if exercise and "text/html" in data:  # the stored notebook holds no solution
            data["text/html"] = re.sub("<details>.*</details>", "", data["text/html"], flags=re.S)
        live = data.pop(WIDGET, None)
        comparable &= not (live or "image/png" in data)
        if not (live and "%|" in data["text/plain"]):  # a progress bar has nothing to keep
            outputs.append(output)
        if live and "image/png" in data:
            text = f"{data['text/plain']} {STILL}"
            outputs.append(
                v4.new_output("display_data", {"text/html": caption(text), "text/plain": text})
            )
    cell.outputs = outputs
    if comparable and "nbval-ignore-output" not in cell.metadata.get("tags", []):
        cell.metadata.tags = [*cell.metadata.get("tags", []), "nbval-check-output"]
