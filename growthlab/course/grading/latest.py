"""Which of the files that a student handed in is their latest work, and how sure that is."""

import hashlib
import re
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import v4

from ...output.account import listed
from ..notebooks import notebook, to_bytes
from .submissions import missing, read_notebook, written_lines

SAME_TIME = 60  # seconds. Files that were copied or unpacked together have dates this close.
STAND_IN = "growthlab_stand_in"  # a key in the metadata of the one file that is not the student's


class Latest(NamedTuple):
    """The notebook to mark. The `note` is for the instructor, who must decide if it is in doubt."""

    path: Path
    book: Any
    note: str
    in_doubt: bool


def stand_in() -> bytes:
    """A notebook with no work in it, so that it can never be marked in place of the student's."""
    text = "nbgrader needs a file with this name. The student's work is in another file here."
    book = notebook([v4.new_markdown_cell(text)])
    book.metadata[STAND_IN] = True
    return to_bytes(book)


def handed_in(folder: Path) -> list[Path]:
    """The student's files, without hidden ones and those that marking adds."""
    return [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and not any(part.startswith((".", "__")) for part in path.relative_to(folder).parts)
        and path.name != "timestamp.txt"
        and not (path.suffix == ".ipynb" and STAND_IN.encode() in path.read_bytes())
    ]


def fingerprint(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def latest(folder: Path, released: Any, name: str) -> Latest | None:
    """The latest by its date or, of files that arrived together, by the number in its name.

    `name` is that of the `released` notebook. Gives None if no notebook can be read.
    """
    files = handed_in(folder)
    read = {path: read_notebook(path) for path in files if ".ipynb" in path.name.lower()}
    books = {path: book for path, book in read.items() if book}
    if not books:
        return None
    tries = _tries(books, released)
    last_saved = max(tries, key=_date)
    together = [path for path in tries if not _is_later(last_saved, path)]
    chosen = max(together, key=lambda path: (_number(path, name), _date(path)))

    rivals = [path for path in tries if _code(books[path]) != _code(books[chosen])]
    unsure = [path for path in rivals if not _follows(chosen, path, name)]
    unsure += [path for path in read if path not in books and not _is_later(chosen, path)]
    unsure += [path for path in files if path not in tries and _is_later(path, chosen)]

    def named(paths: list[Path]) -> str:
        return listed(dict.fromkeys(path.relative_to(folder).as_posix() for path in paths))

    note = ""
    if unsure:
        note = (
            f"The file to mark is in doubt: {named([chosen])} was chosen, but {named(unsure)} may "
            "be later work. Move what should not count out of the folder, and autograde with "
            "--force."
        )
    elif rivals:
        note = f"{named([chosen])} was chosen, as it is later than {named(rivals)}."
    return Latest(chosen, books[chosen], note, bool(unsure))


def _tries(books: dict[Path, Any], released: Any) -> list[Path]:
    """The notebooks that are tries at this assignment, and not blank copies or other lessons."""
    lacking = {path: len(missing(book, released)) for path, book in books.items()}
    asked = len(missing(notebook([]), released))
    worked = [p for p in books if lacking[p] < asked and written_lines(books[p], released)]
    paths = worked or list(books)
    fewest = min(lacking[path] for path in paths)
    return [path for path in paths if lacking[path] == fewest]


def _code(book: Any) -> list[str]:
    return [cell.source for cell in book.cells if cell.cell_type == "code" and cell.source.strip()]


def _date(path: Path) -> float:
    return path.stat().st_mtime


def _is_later(one: Path, other: Path) -> bool:
    return _date(one) > _date(other) + SAME_TIME


def _number(path: Path, name: str) -> int:
    """The 2 of "work (2)", "work_v2" or "assignment01-2", as a browser or a student adds it."""
    before = rf"\(|(?<![a-z])v|{re.escape(Path(name).stem)}-"
    found = re.search(rf"(?:{before})(\d{{1,2}})\)?\.ipynb", path.name, re.I)
    return int(found[1]) if found else 0


def _follows(one: Path, other: Path, name: str) -> bool:
    """Whether its date or its number shows that it came after the other, and neither denies it."""
    if _number(one, name) == _number(other, name):
        return _is_later(one, other)
    return _number(one, name) > _number(other, name) and not _is_later(other, one)
