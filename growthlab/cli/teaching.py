"""Commands for instructors and authors: verify, solutions, nbgrader, key, site and build."""

import json
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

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
        (site, "growthlab-site", "write the course as a static site"),
    ):
        command = commands.add_parser(run.__name__, help=about)
        command.add_argument(
            "folder", nargs="?", default=folder, type=Path, help=f"default: {folder}"
        )
        command.set_defaults(run=run)
        if run is nbgrader:
            command.add_argument("--roster", type=Path, help="write its ids to students.csv")
            command.add_argument("--column", help="the roster's column of ids")
        if run is solutions:
            command.add_argument("--no-run", action="store_true", help="leave out the outputs")

    command = commands.add_parser("key", help="write the assignments' answers for a roster")
    command.add_argument(
        "roster", type=Path, help="one student id a line, or a table with an id column"
    )
    command.add_argument("file", nargs="?", default="answer_key.csv", help=".csv or .xlsx")
    command.add_argument("--column", help="the roster's column of ids")
    command.add_argument("--lesson", action="append", help="only this lesson; may be repeated")
    command.set_defaults(run=key)

    command = commands.add_parser("build", help="for authors: regenerate notebooks from masters")
    command.add_argument("lessons", nargs="*", help="default: all")
    command.add_argument("--check", action="store_true", help="write nothing; fail if stale")
    command.set_defaults(run=build)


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
    from ..course import masters, notebooks

    books = {"reference": notebooks.reference()}
    for name in masters.lesson_names():
        books[name] = notebooks.lesson(masters.read_master(name), solved=True)
        if not options.no_run:
            print(f"Running {name}", flush=True)
            books[name] = notebooks.executed(books[name])
    deliver(options.folder, {f"{name}.ipynb": notebooks.to_bytes(b) for name, b in books.items()})


def nbgrader(options: Namespace) -> None:
    from ..course.grading.course import course_files, students_file

    files = course_files()
    if options.roster:
        files["students.csv"] = students_file(_students(options))
    deliver(options.folder, files)
    print("Next, in that folder: nbgrader generate_assignment assignment01")


def _students(options: Namespace) -> list[str]:
    from ..course.grading.roster import read_roster

    students = read_roster(options.roster, options.column)
    print(f"The roster has {len(students)} ids, from {students[0]!r} to {students[-1]!r}.")
    return students


def site(options: Namespace) -> None:
    from ..course.site import site_files

    deliver(options.folder, site_files())
    print(f"Open {options.folder / 'index.html'} in a browser.")


def key(options: Namespace) -> None:
    from ..course import masters
    from ..course.grading import key_table

    lessons = [masters.lesson_named(lesson) for lesson in options.lesson or masters.lesson_names()]
    print(f"Wrote {save_table(key_table(_students(options), lessons), options.file)}")


def build(options: Namespace) -> bool:
    from ..course import build

    if options.check:
        if stale := build.stale():
            print(f"Stale: {', '.join(stale)}. Run: growthlab build", file=sys.stderr)
        return bool(stale)
    for path in build.build(options.lessons):
        print(f"Wrote {path.name}", flush=True)
    return False
