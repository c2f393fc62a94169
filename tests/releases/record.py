"""Record the installed growthlab as a release: `python -m tests.releases.record NUMBER`.

Run it once, on the released commit. A record is never edited afterwards.
"""

import json
import pkgutil
import shutil
import sys
import tempfile
from pathlib import Path

import growthlab as gl
from growthlab.cli import main
from growthlab.course.assignments import answer_key
from growthlab.course.exercises import exercises_of
from growthlab.course.masters import lesson_names

from . import interface

KEPT_LESSONS = ("00_", "10_")  # the rest would add megabytes of pictures, and test nothing more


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
    _save_work(folder)


def _plain(outcome):
    return outcome if isinstance(outcome, str) else outcome.tolist()


def _save_work(folder):
    """What users keep: notebooks, assignments, reports, a table and a lesson folder."""
    from growthlab.course import workspace

    main(["solutions", str(folder / "solved"), "--no-run"])
    for unwanted in (workspace.MANIFEST, "reference.ipynb"):
        (folder / "solved" / unwanted).unlink()
    with tempfile.TemporaryDirectory() as course:
        main(["nbgrader", course])
        (folder / "assignments").mkdir()
        for path in Path(course).glob("source/assignment*/*.ipynb"):
            shutil.copy(path, folder / "assignments")
    for kind, options in (("ages", {"by": "sex"}), ("increments", {}), ("frequencies", {})):
        data = gl.read(gl.datasets.path("porgy").parent / "templates" / f"{kind}.csv", **options)
        gl.save_table(data, folder / "tables" / f"{kind}.csv")
        gl.report(data, folder / "reports" / f"{kind}.html")
    workspace.deliver(folder / "lessons", workspace.learner_files())
    for path in (folder / "lessons").glob("[0-9]*.ipynb"):
        if not path.name.startswith(KEPT_LESSONS):
            path.unlink()
    edited = folder / "lessons" / "00_start_here.ipynb"
    edited.write_bytes(edited.read_bytes().replace(b"weight_at_40 = ...", b"weight_at_40 = 640"))


if __name__ == "__main__":
    record(Path(__file__).with_name(f"version{sys.argv[1]}"))
