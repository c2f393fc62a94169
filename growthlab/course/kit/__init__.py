"""The teacher's kit: slides, worksheets and answer sheets, all made from the lessons."""

from html import escape

from ...output.pages import page
from ..masters import lesson_names, read_master
from ..notebooks import with_outputs
from .outline import sections
from .sheets import solved_assignment, worksheet
from .slides import slides


def kit_files(run: bool = False) -> dict[str, bytes]:
    """Every file of the kit, by name. With `run`, slides have the figures that need answers."""
    files: dict[str, bytes] = {}
    rows = []
    for master in map(read_master, lesson_names()):
        parts = sections(master, with_outputs(master.name, run))
        pages = {
            "slides": slides(master, parts),
            "worksheets": worksheet(master, parts, answers=False),
            "answers": worksheet(master, parts, answers=True),
        }
        if master.assignment:
            pages["assignments"] = solved_assignment(master)
        files |= {f"{kind}/{master.name}.html": content for kind, content in pages.items()}
        links = (
            f'<td><a href="{kind}/{master.name}.html">{kind.title()}</a></td>' for kind in pages
        )
        rows.append(f"<tr><th>{escape(master.title)}</th>{''.join(links)}</tr>")
    body = (
        "<h1>Teacher's kit</h1><p>Each page is one file, and needs no network. Move through slides "
        "with the arrow keys. Answers and assignments hold solutions.</p>"
    )
    return files | {"index.html": page("Teacher's kit", f"{body}<table>{''.join(rows)}</table>")}
