"""The teacher's kit: slides, worksheets and answer sheets, all made from the lessons."""

from collections.abc import Sequence
from html import escape

from ...output.pages import page
from ..masters import lesson_names, read_master
from .material import Material
from .sheets import solved_assignment, worksheet
from .slides import deck, slides, speakers_notes


def kit_files(run: bool = False, lessons: Sequence[str] = ()) -> dict[str, bytes]:
    """The kit for these lessons, or all, by file name. With `run`, each is solved afresh."""
    files: dict[str, bytes] = {}
    rows = []
    for master in map(read_master, lessons or lesson_names()):
        material = Material(master, run)
        written = deck(material)
        pages = {
            "slides": slides(material, written),
            "notes": speakers_notes(material, written),
            "worksheets": worksheet(material, answers=False),
            "answers": worksheet(material, answers=True),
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
        "with the arrow keys, and press N for the notes. Notes, answers and assignments hold "
        "solutions.</p>"
    )
    return files | {"index.html": page("Teacher's kit", f"{body}<table>{''.join(rows)}</table>")}
