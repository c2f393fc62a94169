"""Workbooks (.xlsx, .xls and .ods): their sheets, merged cells, hidden rows and formulas."""

import io
import re
import zipfile
from functools import reduce
from typing import Any, NamedTuple
from xml.etree import ElementTree

from ..checks import DataError, known
from ..messages import offered
from ..values.dates import looks_like_date
from ..values.partial_dates import is_partial
from .grid import Grid, check_shape
from .text import SAVE_AS

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
MOST_BYTES = 100_000_000
UNSAVED = "=formula"  # stands in the cell of a formula that has no saved value
_UNSAVED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')


class Sheet(NamedTuple):
    rows: list[list[Any]]
    hidden: list[int]
    merged: int


def check_size(size: int, what: str = "The file") -> None:
    if size > MOST_BYTES:
        raise DataError(f"{what} is over the limit of 100 MB. Keep only the columns you need.")


def read_workbook(content: bytes, sheet: str | None) -> Grid:
    """The sheet that holds numbers. Sheets named by date, or sheet="all", are joined."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        markup = _markup(content) if content.startswith(b"PK") else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        shown = [s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible]
        if sheet is not None:
            known(sheet, [*book.sheet_names, "all"], "sheet")
        names = [sheet] if sheet in book.sheet_names else shown
        pages = {name: _sheet(book, name, markup.get(name, b"")) for name in map(str, names)}
    except (DataError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a damaged file can raise anything, even a panic from Rust
        raise DataError(
            f"The file is not a readable workbook: it is damaged, or has a password. {SAVE_AS}"
        ) from error
    tables = [name for name, page in pages.items() if _has_numbers(page.rows)] or list(pages)[:1]
    dated = all(looks_like_date(name) or is_partial(name) for name in tables)
    if len(tables) > 1 and sheet is None and not dated:
        single = [{"sheet": name} for name in tables[:12]]
        joined = [{"sheet": "all"}]
        raise DataError(
            f"Several sheets hold numbers: {', '.join(tables)}. Choose with "
            f"{offered(single)}, or join them with {offered(joined)}.",
            kind="several_sheets",
            remedies=single + joined,
        )
    rows: list[list[Any]] = []
    hidden = []
    starts = {}
    moved = {}
    places = _match_columns([pages[name].rows for name in tables])
    for name, own in zip(tables, places, strict=True):
        if own:
            moved[len(rows)] = own
        hidden += [len(rows) + row for row in pages[name].hidden]
        starts[len(rows)] = name
        rows += pages[name].rows
    notes = []
    if len(shown) > 1:
        noun = "sheets" if len(tables) > 1 else "sheet"
        notes.append(f"Read the {noun} {', '.join(map(repr, tables))}.")
    if len(tables) > 1:
        notes.append("Rows are numbered on through the sheets.")
    if moved:
        notes.append("Matched the columns of the sheets by their headings.")
    if any(pages[name].merged for name in tables):
        notes.append("Filled merged cells downwards.")
    sheets = starts if len(tables) > 1 else {}
    return Grid.of(rows, notes=notes, hidden=hidden, sheets=sheets, moved=moved)


def _match_columns(sheets: list[list[list[Any]]]) -> list[list[int]]:
    """Put each sheet's columns in the order of the fullest, if that has all their headings.

    For each sheet that was changed, it gives the places that its columns had.
    """
    if len(sheets) < 2:
        return [[] for _ in sheets]
    tops = [_row_of_headings(rows) for rows in sheets]
    keys = [
        [str(cell).strip().casefold() for cell in rows[top]]
        for rows, top in zip(sheets, tops, strict=True)
    ]
    fullest = max(range(len(keys)), key=lambda at: len(set(keys[at])))
    wanted = keys[fullest]
    headings = sheets[fullest][tops[fullest]]
    moves = []
    for rows, top, own in zip(sheets, tops, keys, strict=True):
        places = []
        if own != wanted and 1 < len(own) == len(set(own)) and set(own) <= set(wanted):
            places = [own.index(key) if key in own else len(own) for key in wanted]
            rows[top:] = [[row[at] if at < len(row) else "" for at in places] for row in rows[top:]]
            rows[top] = list(headings)
        moves.append(places)
    return moves


def _row_of_headings(rows: list[list[Any]]) -> int:
    """The first of the top rows that has the most words."""
    texts = [sum(isinstance(cell, str) and cell != "" for cell in row) for row in rows[:20]]
    return texts.index(max(texts))


def _markup(content: bytes) -> dict[str, bytes]:
    """The XML of each sheet of an .xlsx file, for what its values do not show."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_size(sum(part.file_size for part in archive.infolist()), "The unpacked workbook")
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        paths = {
            link.get("Id"): re.sub("^/?(xl/)?", "xl/", link.attrib["Target"]) for link in links
        }
        return {
            sheet.attrib["name"]: archive.read(paths[link])
            for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iter()
            for key, link in sheet.items()
            if sheet.tag.endswith("}sheet") and key.endswith("}id") and link in paths
        }


def _sheet(book: Any, name: str, markup: bytes) -> Sheet:
    # One stray value in a far corner would have every cell before it held in memory.
    last = markup.rfind(b'<c r="', 0, markup.rfind(b"</c>"))
    if corner := re.match(rb'<c r="[A-Z]+(\d+)', markup[last : last + 20]):
        far = set(re.findall(rb'<c r="([A-Z]{2,3})\d+"[^>/]*>', markup))
        check_shape(int(corner[1]), max(map(_position, far), default=0) + 1)
    page = book.get_sheet_by_name(name)
    rows = page.to_python(skip_empty_area=False)
    for column, number in _UNSAVED.findall(markup) if b"<f" in markup else ():
        row = int(number) - 1
        at = _position(column)
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (at + 1 - len(rows[row]))
        rows[row][at] = rows[row][at] or UNSAVED
    merged = 0
    for (top, left), (bottom, _) in page.merged_cell_ranges or ():
        for below in rows[top + 1 : bottom + 1]:
            if left < min(len(below), len(rows[top])):
                below[left] = rows[top][left]
                merged = merged + 1
    hidden = []
    if b"hidden=" in markup:  # far quicker than the search itself
        hidden = re.findall(rb'<row r="(\d+)"[^>]* hidden="(?:1|true)"', markup)
    return Sheet(rows, [int(row) - 1 for row in hidden], merged)


def _position(letters: bytes) -> int:
    return reduce(lambda total, letter: 26 * total + letter - 64, letters, 0) - 1


def _has_numbers(rows: list[Any]) -> bool:
    numeric = (any(re.fullmatch(r"[\d.,]+", str(cell)) for cell in row) for row in rows[:200])
    return sum(numeric) >= 3
