"""Commands for instructors: verify, solutions, nbgrader, mark, key, site, kit and overview."""

import json
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..checks import counted, known
from ..output.export import save_table
from ..output.files import write_new
from .learning import deliver


def add_commands(commands: Any) -> None:
    command = commands.add_parser("verify", help="recompute every published number")
    command.add_argument("--json", action="store_true", help="print every row as JSON")
    command.add_argument(
        "--html", nargs="?", const="verify.html", type=Path, metavar="FILE", help="save a report"
    )
    command.set_defaults(run=verify)

    for run, folder, about in (
        (solutions, "growthlab-solutions", "write the solved notebooks"),
        (nbgrader, "growthlab-course", "write an nbgrader course"),
        (site, "growthlab-site", "write the course as a book of web pages"),
        (kit, "growthlab-kit", "write slides, worksheets, answer sheets and solved assignments"),
    ):
        command = commands.add_parser(run.__name__, help=about)
        command.add_argument(
            "folder", nargs="?", default=folder, type=Path, help=f"default: {folder}"
        )
        command.set_defaults(run=run)
        if run is nbgrader:
            command.add_argument(
                "--roster", type=Path, help="write its ids and names to students.csv"
            )
            command.add_argument("--column", help="the roster's column of ids")
        if run in (site, kit):
            about = "run the solved lessons, for the figures that need answers; takes minutes"
            command.add_argument("--run", dest="solved", action="store_true", help=about)
        if run is site:
            about = "leave out the solutions and the instructor's pages"
            command.add_argument("--student", action="store_true", help=about)
        if run is kit:
            about = "only this lesson; may be repeated"
            command.add_argument("--lesson", action="append", default=[], help=about)
        if run is solutions:
            command.add_argument("--no-run", action="store_true", help="leave out the outputs")

    command = commands.add_parser("mark", help="set a mark by hand, in an nbgrader course's folder")
    command.add_argument("student", help="the student's id")
    command.add_argument("assignment", help="such as assignment01")
    either = command.add_mutually_exclusive_group(required=True)
    either.add_argument("score", nargs="?", type=float, help="for the whole assignment")
    either.add_argument("--clear", action="store_true", help="take back the mark set by hand")
    command.set_defaults(run=mark)

    command = commands.add_parser("key", help="write the assignments' answers for a roster")
    command.add_argument(
        "roster", type=Path, help="one student id a line, or a table with an id column"
    )
    command.add_argument("file", nargs="?", default="answer_key.csv", help=".csv or .xlsx")
    command.add_argument("--column", help="the roster's column of ids")
    command.add_argument("--lesson", action="append", help="only this lesson; may be repeated")
    command.set_defaults(run=key)

    command = commands.add_parser("overview", help="show who has done what, from saved notebooks")
    command.add_argument("folder", type=Path, help="with a folder or a notebook for each learner")
    command.add_argument("file", nargs="?", default="overview.html", help=".html, .csv or .xlsx")
    command.set_defaults(run=overview)


def verify(options: Namespace) -> bool:
    from ..course.ledger.pages import html_report, totals
    from ..course.ledger.results import everything

    ledger = everything()
    if options.json:
        print(json.dumps([result.to_json() for result in ledger.results], indent=1))
    else:
        print(totals(ledger).to_string())
        print(f"\n{len(ledger.failures)} of {len(ledger.results)} rows failed.")
    if options.html:
        print(f"Wrote {write_new(options.html, html_report(ledger))}", file=sys.stderr)
    for failure in ledger.failures:
        print(failure, file=sys.stderr)
    return bool(ledger.failures)


def solutions(options: Namespace) -> None:
    from ..course import masters, notebooks, own, papers
    from ..course.grading.course import solved_assignment

    books = {}
    for master in map(masters.read_master, masters.lesson_names()):
        books[master.name] = notebooks.lesson(master, solved=True)
        if master.assignment:
            books[f"assignment{master.name[:2]}"] = solved_assignment(master)
    for name in () if options.no_run else books:
        print(f"Running {name}", flush=True)
        books[name] = notebooks.executed(books[name])
    books["reference"] = notebooks.reference()
    books |= {name: notebooks.page(name) for name in notebooks.PAGES}
    files = {f"{name}.ipynb": notebooks.to_bytes(book) for name, book in books.items()}
    deliver(options.folder, files | papers.files() | own.source_files())


def nbgrader(options: Namespace) -> None:
    from ..course.grading.course import course_files, students_file

    files = course_files()
    if options.roster:
        files["students.csv"] = students_file(_students(options))
    deliver(options.folder, files)
    print("Next, in that folder: nbgrader generate_assignment assignment01")


def mark(options: Namespace) -> None:
    from ..course.grading.by_hand import set_mark

    set_mark(Path(), options.student, options.assignment, options.score)
    score = "no mark" if options.clear else f"a mark of {options.score:g}"
    print(f"{options.student} has {score} by hand for {options.assignment}. Next: nbgrader export")


def _students(options: Namespace) -> dict[str, dict[str, str]]:
    from ..course.grading.roster import read_people

    people = read_people(options.roster, options.column)
    ids = list(people)
    print(f"The roster has {len(ids)} ids, from {ids[0]!r} to {ids[-1]!r}.")
    return people


def site(options: Namespace) -> None:
    from ..course.site import site_files

    _publish(options.folder, site_files(not options.student, options.solved))


def kit(options: Namespace) -> None:
    from ..course.kit import kit_files

    _publish(options.folder, kit_files(options.solved, options.lesson))


def _publish(folder: Path, files: dict[str, bytes]) -> None:
    from ..course.workspace import withdraw

    deliver(folder, files)
    for name in withdraw(folder.expanduser(), files):
        print(f"Left your own {name} there, though it is no longer part of this.")
    print(f"Open {folder / 'index.html'} in a browser.")


def overview(options: Namespace) -> None:
    from ..course.kit.overview import NO_NAME, overview

    ending = Path(options.file).suffix.lower()
    known(ending, [".html", ".csv", ".xlsx"], "file ending")
    found = overview(options.folder.expanduser())
    for name in found.unread:
        print(f"Could not read {name!r}.", file=sys.stderr)
    if found.unnamed:
        print(f"{NO_NAME} {', '.join(found.unnamed)}", file=sys.stderr)
    as_page = ending == ".html"
    path = (
        write_new(options.file, found.html())
        if as_page
        else save_table(found.table(), options.file)
    )
    print(f"Wrote {path} for {counted(len(found.states), 'learner')}.")


def key(options: Namespace) -> None:
    from ..course import masters
    from ..course.grading import key_table

    lessons = [masters.lesson_named(lesson) for lesson in options.lesson or masters.lesson_names()]
    print(f"Wrote {save_table(key_table(list(_students(options)), lessons), options.file)}")
