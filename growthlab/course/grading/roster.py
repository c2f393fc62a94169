"""Names and ids from a roster. An id is read exactly as shown: each has its own answers."""

import re
from pathlib import Path

import pandas as pd

from ...checks import DataError, known
from ...messages import offered
from ...reading.source import load

# Headings with only their letters, best first. "Student" often holds names, so it comes last.
ID_HEADINGS = (
    *("id", "studentid", "username", "studentnumber", "studentno", "idnumber", "userid", "login"),
    *("sisloginid", "matrikelnummer", "matricula", "matrícula", "matricule", "nim"),
    *("númerodeid", "student"),
)
LAST_NAME = ("lastname", "surname", "familyname", "nachname", "apellidos", "apellido", "nom")
FIRST_NAME = ("firstname", "givenname", "forename", "vorname", "nombre", "prénom", "nome")
WHOLE_NAME = ("name", "fullname", "studentname", "student", "nama")
EMAIL = ("email", "emailaddress", "mail")
NOT_STUDENTS = ("points possible", "student, test")  # rows that Canvas adds


def read_roster(path: Path, column: str | None = None) -> list[str]:
    """Student ids from a plain list, or from the id column of a table."""
    return list(read_people(path, column))


def read_people(path: Path, column: str | None = None) -> dict[str, dict[str, str]]:
    """Each student's `last_name`, `first_name` and `email` by their id. Any may be empty."""
    grid = load(path)
    rows = {at: [str(cell) for cell in grid.row(at)] for at in range(len(grid.codes))}
    for (at, place), digits in _padded(path, len(rows)).items():
        if place < len(rows[at]) and rows[at][place].isdecimal():
            rows[at][place] = rows[at][place].zfill(digits)
    rows = {at: row for at, row in rows.items() if any(row) and not _is_no_student(row)}
    wanted = [_letters(column)] if column else ID_HEADINGS
    for top, row in list(rows.items())[:20]:
        headings = [_letters(cell) for cell in row]
        if found := [headings.index(name) for name in wanted if name in headings]:
            ids = {at: row[found[0]] for at, row in rows.items() if at > top}
            headings[found[0]] = ""  # the id is not also a name
            break
    else:
        headings = []
        if column and rows:
            known(column, next(iter(rows.values())), "column")
        if grid.delimiter != " " and any(any(row[1:]) for row in rows.values()):
            raise DataError("The roster has no column headed id. Name the column with column=.")
        ids = {at: " ".join(filter(None, row)) for at, row in rows.items()}
        first, *others = ids.values() or [""]
        if others and not re.search(r"\d", first) and all(map(str.isdecimal, others)):
            remedies = [{"column": first}]
            raise DataError(
                f"Is {first!r} a heading or a student? If it is a heading, set "
                f"{offered(remedies)}. If not, put the heading id above it.",
                remedies=remedies,
            )
    ids = {at: student.removeprefix("#") for at, student in ids.items()}  # as Brightspace writes
    if not ids:
        raise DataError("The roster is empty.")
    for at in (at for at, student in ids.items() if not student):
        label = next(filter(None, rows[at]))
        raise DataError(
            f"Row {at + 1} of the roster ({label!r}) has no id. Add one, or delete the row."
        )
    students = pd.Series(list(ids.values()))
    if (twice := students.str.casefold().duplicated()).any():
        raise DataError(f"The id {students[twice.argmax()]!r} is in the roster twice.")
    return {ids[at]: _person(dict(zip(headings, rows[at], strict=False))) for at in ids}


def _person(row: dict[str, str]) -> dict[str, str]:
    """A name in one column is split only at a comma, as in "Silva, Ana"."""

    def under(headings: tuple[str, ...]) -> str:
        return next((row[heading] for heading in headings if row.get(heading)), "")

    last, _, first = under(WHOLE_NAME).partition(",")
    return {
        "last_name": under(LAST_NAME) or last.strip(),
        "first_name": under(FIRST_NAME) or first.strip(),
        "email": under(EMAIL),
    }


def _letters(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


def _is_no_student(row: list[str]) -> bool:
    return row[0].strip().casefold() in NOT_STUDENTS


def _padded(path: Path, rows: int) -> dict[tuple[int, int], int]:
    """The cells of a workbook that show leading zeros, with the digits that they show."""
    import openpyxl

    if path.suffix.lower() != ".xlsx":
        return {}
    try:
        sheets = openpyxl.load_workbook(path.expanduser(), data_only=True).worksheets
    except Exception:  # a text file under this ending
        return {}
    return {
        (cell.row - 1, cell.column - 1): len(cell.number_format)
        for sheet in sheets
        for row in sheet.iter_rows(max_row=rows, max_col=50)
        for cell in row
        if cell.value is not None and re.fullmatch("00+", cell.number_format)
    }
