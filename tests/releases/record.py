"""Record the installed growthlab as a release: `python -m tests.releases.record NUMBER`.

Run it once, on the released commit. A record is never edited afterwards.
"""

import json
import os
import pkgutil
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import nbformat

import growthlab as gl
from growthlab.cli import main
from growthlab.course import notebooks, workspace
from growthlab.course.assignments import answer_key
from growthlab.course.exercises import exercises_of
from growthlab.course.masters import lesson_names, read_master

from . import examples, interface

KEPT_LESSONS = ("00_", "10_")  # the rest would add megabytes of pictures, and test nothing more
OWN_LESSON = "21_tilapia"
# The examples that are data or records, and estimate nothing.
NO_ESTIMATES = {"ages", "increments", "sample", "account", "progress", "ledger", "tags"}
NO_ESTIMATES |= {"weights at age", "lengths and weights", "weight increments", "ages with rings"}
NO_ESTIMATES |= {"frequencies"}
ANSWERS = {
    "Linf": 'Linf, K, t0 = gl.fit(fish["age"], fish["length"]).params.values()',
    "rate": "rate = K * Linf - 20 * K",
    "age_at_80": "age_at_80 = t0 + np.log(5) / K",
}


def record(folder):
    folder.mkdir()
    numbers = [name[:2] for name in lesson_names()]
    facts = {
        "modules": [
            module.name
            for module in pkgutil.walk_packages(gl.__path__, "growthlab.")
            if "__main__" not in module.name and ".answers" not in module.name
        ],
        "names": interface.names(),
        "lists": interface.lists(),
        "exercises": {
            name: _plain(exercise.outcome(exercise.answer))
            for number in numbers
            for name, exercise in exercises_of(number).items()
        },
        "assignments": {
            f"{number} {student}": interface.fingerprint(gl.course.assignment_data(number, student))
            | {"answers": answer_key(number, student)}
            for number in numbers
            for student in interface.STUDENTS
        },
    }
    (folder / "interface.json").write_text(json.dumps(facts, indent=1) + "\n", "utf-8")
    (folder / "estimates.json").write_text(json.dumps(_estimates(), indent=1) + "\n", "utf-8")
    _save_work(folder)
    _save_studies(folder / "studies")
    _save_progress(folder / "class")
    _save_own_lesson(folder / "instructor")
    _save_course(folder / "instructor")
    for path in folder.rglob("*.html"):
        page = re.sub(r"(?<=base64,)[\w+/=]+", "", path.read_text("utf-8"))  # drop the pictures
        path.write_text(page, "utf-8")


def _estimates():
    """Each result's estimates. Its table, which may be rounded, counts only if it has no others."""
    recorded = {}
    for kind, found in interface.all_estimates().items():
        if kind in NO_ESTIMATES or kind in examples.SEARCHED or not found:
            continue
        own = {name: found[name] for name in found if not name.startswith("table")}
        recorded[kind] = own if own and kind != "study: back_calculation" else found
    return recorded


def _plain(outcome):
    return outcome if isinstance(outcome, str) else outcome.tolist()


def _save_work(folder):
    """What users keep: notebooks, assignments, tables and a lesson folder."""
    main(["solutions", str(folder / "solved"), "--no-run"])
    for unwanted in (workspace.MANIFEST, "reference.ipynb"):
        (folder / "solved" / unwanted).unlink()
    for path in (folder / "solved").glob("assignment*"):
        path.unlink()
    with tempfile.TemporaryDirectory() as course:
        main(["nbgrader", course])
        (folder / "assignments").mkdir()
        for path in Path(course).glob("source/assignment*/*.ipynb"):
            shutil.copy(path, folder / "assignments")
    for kind, options in (("ages", {"by": "sex"}), ("increments", {}), ("frequencies", {})):
        data = gl.read(gl.datasets.path("porgy").parent / "templates" / f"{kind}.csv", **options)
        gl.save_table(data, folder / "tables" / f"{kind}.csv")
    workspace.deliver(folder / "lessons", workspace.learner_files())
    for path in (folder / "lessons").glob("[0-9]*.ipynb"):
        if not path.name.startswith(KEPT_LESSONS):
            path.unlink()
    edited = folder / "lessons" / "00_start_here.ipynb"
    edited.write_bytes(edited.read_bytes().replace(b"weight_at_40 = ...", b"weight_at_40 = 640"))


def _save_studies(folder):
    """A report by each method, and the saved table of each kind of data."""
    saved = set()
    for name, study in examples.STUDIES.items():
        data = examples.data_of(name)
        # Version 2 wrote code that fails if a report was given the usual method by its name.
        options = {} if name == "least_squares" else study.options
        gl.report(data, folder / f"{name}.html", **options)
        if type(data) not in saved:
            saved.add(type(data))
            gl.save_table(data, folder / f"{name}.xlsx")


def _without_pictures(book):
    for cell in book.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop("image/png", None)
    return nbformat.writes(book) + "\n"


def _save_progress(folder):
    """Notebooks that were really run: ana solved lessons 00 and 01, and bo got one answer wrong."""
    wrong = notebooks.lesson(read_master("00"))
    for cell in wrong.cells:
        cell.source = cell.source.replace("weight_at_40 = ...", "weight_at_40 = 64")
    books = {
        "ana/00_start_here.ipynb": notebooks.lesson(read_master("00"), solved=True),
        "ana/01_von_bertalanffy.ipynb": notebooks.lesson(read_master("01"), solved=True),
        "bo/00_start_here.ipynb": wrong,
    }
    for name, book in books.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(_without_pictures(notebooks.executed(book)), "utf-8")
    with tempfile.TemporaryDirectory() as scratch:
        main(["overview", str(folder), f"{scratch}/overview.csv"])
        shutil.copy(f"{scratch}/overview.csv", folder / "states.csv")


def run(folder, *command):
    """Run a module as a program in a folder, on this copy of growthlab. Returns its output."""
    env = os.environ | {"PYTHONPATH": str(Path(gl.__file__).parents[1])}
    env["PYTHONDONTWRITEBYTECODE"] = "1"
    done = subprocess.run(
        [sys.executable, "-m", *command], cwd=folder, env=env, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def _save_own_lesson(folder):
    """An instructor's copy of lesson 01 with a table of their own, and its handout."""
    folder.mkdir()
    run(folder, "growthlab", "copy", "1", OWN_LESSON)
    source = folder / "lesson-source" / OWN_LESSON
    fish = gl.simulate.length_at_age(range(1, 9), {"Linf": 38, "K": 0.5, "t0": -0.2}, each=6)
    fish = fish.set_axis(["age_years", "length_cm"], axis=1).round(1)
    fish.to_csv(source / "simulated_tilapia.csv", index=False)
    for path in (source / "answers.py", source / "lesson.md"):
        text = path.read_text("utf-8").replace("simulated_bream", "simulated_tilapia")
        path.write_text(text, "utf-8")
    run(folder, "growthlab", "build")
    built = source / notebooks.BUILT
    built.write_text(_without_pictures(nbformat.read(built, 4)), "utf-8")
    for path in (folder / "handout").glob("*.ipynb"):
        if path.stem != OWN_LESSON:
            path.unlink()


def _save_course(folder):
    """An nbgrader course in which ana has handed in an assignment of ours and the instructor's."""
    run(folder, "growthlab", "nbgrader", "course")
    course = folder / "course"
    assignments = ("assignment01", "assignment21")
    for path in list((course / "source").iterdir()):
        if path.name not in assignments:
            shutil.rmtree(path)
    for name in assignments:
        run(course, "nbgrader", "generate_assignment", name)
        handed_in = shutil.copytree(course / "release" / name, course / "submitted/ana" / name)
        book = nbformat.read(handed_in / f"{name}.ipynb", 4)
        for cell in book.cells:
            question = cell.metadata.get("nbgrader", {}).get("grade_id")
            cell.source = ANSWERS.get(question, cell.source)
            cell.source = cell.source.replace('STUDENT_ID = ""', 'STUDENT_ID = "ana"')
        nbformat.write(book, handed_in / f"{name}.ipynb")
    shutil.rmtree(course / "release")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as empty:  # so that no third-party data enter the record
        os.environ |= {"GROWTHLAB_CACHE": empty, "GROWTHLAB_OFFLINE": "1"}
        record(Path(__file__).with_name(f"version{sys.argv[1]}"))
