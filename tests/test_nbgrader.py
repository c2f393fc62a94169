"""The guide's commands word for word, and awkward submissions, with real nbgrader."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from nbgrader.api import Gradebook
from nbgrader.validator import Validator

import start
from growthlab.course import notebooks
from growthlab.course.masters import lesson_names, read_master
from growthlab.course.workspace import learner_files

from .conftest import ROOT

pytestmark = [pytest.mark.full, pytest.mark.skipif(os.name == "nt", reason="needs bash")]
# Written apart from the master's solutions, as a student would.
ANSWERS = {
    "Linf": 'Linf, K, t0 = gl.fit(fish["age"], fish["length"]).params.values()',
    "rate": "rate = K * Linf - 20 * K",
    "age_at_80": "age_at_80 = t0 + np.log(5) / K",
}


def nbgrader(course, *arguments, fails=False, **env):
    """By its full path, in an environment that has not been activated."""
    command = [Path(sys.executable).with_name("nbgrader"), *arguments]
    env = os.environ | {"PATH": os.defpath} | env
    result = subprocess.run(command, cwd=course, capture_output=True, text=True, env=env)
    assert bool(result.returncode) == fails, result.stderr


def answered(path, typed_id, answers):
    book = nbformat.read(path, 4)
    for cell in book.cells:
        cell.source = re.sub(r'(STUDENT_ID = .*)""', rf'\1"{typed_id}"', cell.source)
        cell.source = answers.get(cell.metadata.get("nbgrader", {}).get("grade_id"), cell.source)
    return book


def submit(course, student, name, book, assignment="assignment01"):
    (folder := course / "submitted" / student / assignment).mkdir(parents=True, exist_ok=True)
    (folder / name).write_text(book if isinstance(book, str) else nbformat.writes(book), "utf-8")


def exported(course):
    table = pd.read_csv(course / "grades.csv", dtype=str, keep_default_na=False)
    return table.set_index("student_id")


@pytest.fixture
def course(cli, tmp_path):
    assert cli("nbgrader", tmp_path)[0] == 0
    return tmp_path


def guide(label):
    """The commands of the guide's block that opens with this comment."""
    text = (ROOT / "docs" / "instructors.md").read_text("utf-8")
    return re.search(rf"```sh\n(# {label}\n.*?)```", text, re.S)[1]


def bash(script, folder, **env):
    env = os.environ | {"PATH": f"{sys.base_prefix}/bin:{os.defpath}"} | env
    result = subprocess.run(
        ["bash", "-ec", script], cwd=folder, env=env, capture_output=True, text=True
    )
    assert result.returncode == 0, result.stderr


def test_the_guide_as_a_user_of_start_py(tmp_path, monkeypatch):
    if sys.prefix == sys.base_prefix:
        pytest.skip("needs a virtual environment")
    for name in ("start.py", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / ".venv").mkdir()  # this environment, as if start.py had installed it there
    for name in ("bin", "lib", "lib64", "share", "pyvenv.cfg"):
        (tmp_path / ".venv" / name).symlink_to(Path(sys.prefix, name))
    monkeypatch.setattr(start, "ROOT", tmp_path)
    (tmp_path / ".venv" / start.STAMP.name).write_text(f"{start.fingerprint()}\ninstructor")
    (tmp_path / "roster.csv").write_text("Student,Student number\nAna,007\nBo,008\n")
    activate, course = guide("With start.py"), tmp_path / "course"
    bash(activate + guide("Set up"), tmp_path)
    released = course / "release/assignment01/assignment01.ipynb"
    assert "gl.fit(" not in released.read_text("utf-8") and 'mark(\\"' not in released.read_text()
    submit(course, "007", "assignment01.ipynb", answered(released, "007", ANSWERS))
    bash(f"{activate}cd course\n{guide('Mark')}", tmp_path)
    grades = exported(course)
    assert list(grades.score) == ["5.0", ""] and grades.note["008"] == "Nothing was submitted."
    assert (course / "feedback/007/assignment01/assignment01.html").is_file()
    assert len(pd.read_excel(course / "key.xlsx", engine="openpyxl")) == 6
    bash(f"{activate}cd course\n{guide('Set a mark')}", tmp_path)
    assert exported(course).set_index("last_name").score.to_dict() == {"Ana": "5.0", "Bo": "3.5"}


def test_the_guide_on_a_hub(tmp_path):
    def as_user(name, script):
        (settings := tmp_path / name / ".jupyter").mkdir(parents=True, exist_ok=True)
        lines = [f"c.Exchange.root = {str(tmp_path / 'exchange')!r}"]
        lines += [f"c.CourseDirectory.student_id = {name!r}"] * (name != "teacher")  # their account
        (settings / "nbgrader_config.py").write_text("\n".join(lines))
        env = {"JUPYTER_CONFIG_DIR": str(settings), "JUPYTER_DATA_DIR": str(settings)}
        path = f"{Path(sys.executable).parent}:{os.defpath}"
        bash(script, tmp_path / name, **env, JUPYTERHUB_USER=name, PATH=path)

    (tmp_path / "exchange").mkdir()
    (tmp_path / "teacher").mkdir()
    (tmp_path / "teacher/roster.csv").write_text("ana\nbo\n")
    as_user("teacher", guide("Set up") + guide("Hand out"))
    as_user("ana", guide("A student fetches"))
    work = tmp_path / "ana/assignment01/assignment01.ipynb"
    nbformat.write(answered(work, "", ANSWERS), work)
    as_user("ana", guide("A student submits"))
    as_user("teacher", "cd course\n" + guide("Collect") + guide("Mark") + guide("Hand back"))
    as_user("ana", guide("A student reads the feedback"))
    assert list(exported(tmp_path / "teacher/course").score) == ["5.0", ""]
    assert list(work.parent.glob("feedback/*/assignment01.html"))


def test_every_submission_gets_its_mark_or_a_reason(course):
    nbgrader(course, "generate_assignment", "assignment01")
    name = "assignment01.ipynb"
    released = course / "release/assignment01" / name
    bare = answered(released, "bare", ANSWERS)
    bare.cells = [cell for cell in bare.cells if "Leave this cell" not in cell.source]
    for cell in bare.cells:
        cell.metadata = {}
    submit(course, "partly", name, answered(released, "", ANSWERS | {"rate": "rate = K * 20"}))
    submit(course, "blank", name, answered(released, "", {}))
    submit(course, "renamed", "assignment01 (1).ipynb", answered(released, "renamed", ANSWERS))
    submit(course, "two", name, answered(released, "", {}))
    submit(course, "two", "assignment01-Copy1.ipynb", answered(released, "two", ANSWERS))
    submit(course, "bare", name, bare)
    submit(course, "copier", name, answered(released, "renamed", ANSWERS))
    submit(course, "pdf", "=work.pdf", "%PDF")
    submit(course, "damaged", name, released.read_text("utf-8")[:500])
    submit(course, "other", name, notebooks.reference())
    handed_in = {path: path.read_bytes() for path in course.glob("submitted/*/*/*")}
    nbgrader(course, "autograde", "assignment01", fails=True, JUPYTERHUB_USER="teacher")
    nbgrader(course, "export")
    grades = exported(course)
    marks = {"partly": "3.0", "blank": "0.0", "renamed": "5.0", "two": "5.0", "bare": "5.0"}
    reasons = {"copier": "for the id 'renamed'", "pdf": "=work.pdf", "damaged": "can be read"}
    reasons["other"] = "lacks Linf"
    assert grades.score.to_dict() == marks | dict.fromkeys(reasons, "")
    assert all(reasons[student] in grades.note[student] for student in reasons)
    assert all(path.read_bytes() == content for path, content in handed_in.items())


def test_corrected_work_gets_a_new_mark_and_marks_by_hand_stay(course, cli, monkeypatch):
    nbgrader(course, "generate_assignment", "assignment01")
    released = course / "release/assignment01/assignment01.ipynb"
    wrong = answered(released, "", ANSWERS | {"rate": "rate = K * 20"})
    submit(course, "replaced", "mine.ipynb", wrong)
    submit(course, "beside", "assignment01.ipynb", wrong)
    submit(course, "copier", "assignment01.ipynb", answered(released, "beside", ANSWERS))
    submit(course, "paper", "work.pdf", "%PDF")
    nbgrader(course, "autograde", "assignment01")
    monkeypatch.chdir(course)
    assert cli("mark", "paper", "assignment01", "4")[0] == 0
    with Gradebook(f"sqlite:///{course}/gradebook.db") as gradebook:  # as Formgrader does
        gradebook.find_grade("test-Linf", "assignment01", "assignment01", "copier").manual_score = 1
        gradebook.db.commit()
    submit(course, "replaced", "mine.ipynb", answered(released, "", ANSWERS))
    submit(course, "beside", "assignment01 (1).ipynb", answered(released, "", ANSWERS))
    by_hand = {"paper": "4.0", "copier": "1.0"}
    nbgrader(course, "export")
    assert exported(course).score.to_dict() == by_hand | {"replaced": "", "beside": ""}
    nbgrader(course, "autograde", "assignment01", "--force")
    nbgrader(course, "export")
    grades = exported(course)
    assert grades.score.to_dict() == by_hand | {"replaced": "5.0", "beside": "5.0"}
    assert "assignment01 (1).ipynb was chosen" in grades.note["beside"]


@pytest.mark.parametrize("copy", ["released", "from lab"])
def test_validate_fails_each_exercise_that_is_not_done(course, copy):
    path = course / "release/lesson00/00_start_here.ipynb"
    if copy == "released":
        nbgrader(course, "generate_assignment", "lesson00")
        text = path.read_text("utf-8")
    else:
        path = course / path.name
        text = learner_files()[path.name].decode()
    path.write_text(text.replace("weight_at_40 = ...", "weight_at_40 = 640"), "utf-8")
    failed = Validator().validate(str(path))["failed"]
    assert len(failed) == len(read_master(0).exercises) - 1
    assert not any('"0.1"' in cell["source"] for cell in failed)


def test_a_lesson_is_marked_whichever_copy_was_used(course):
    nbgrader(course, "generate_assignment", "lesson00")
    name = "00_start_here.ipynb"
    one = answered(course / "release/lesson00" / name, "", {"exercise-0-1": "weight_at_40 = 640"})
    submit(course, "released", name, one, "lesson00")
    submit(course, "lab", name, notebooks.lesson(read_master(0), solved=True), "lesson00")
    old = (ROOT / "tests/releases/version1/solved" / name).read_text("utf-8")
    submit(course, "old", name, old, "lesson00")
    nbgrader(course, "autograde", "lesson00")
    nbgrader(course, "export")
    grades = exported(course)
    assert grades.score.to_dict() == {"lab": "7.0", "old": "", "released": "1.0"}
    assert grades.raw_score["old"] == "4.0" and "lacks 0.5, 0.6" in grades.note["old"]


def test_a_course_of_the_first_release_marks_as_before_and_also_on_a_hub(tmp_path):
    (source := tmp_path / "source/assignment01").mkdir(parents=True)
    shutil.copy(ROOT / "tests/releases/version1/assignments/assignment01.ipynb", source)
    (tmp_path / "nbgrader_config.py").write_text('c.CourseDirectory.course_id = "growthlab"')
    path = {"PATH": f"{Path(sys.executable).parent}:{os.defpath}"}
    nbgrader(tmp_path, "generate_assignment", "assignment01", **path)
    book = answered(tmp_path / "release/assignment01/assignment01.ipynb", "ana", ANSWERS)
    for student in ("ana", "copier"):
        submit(tmp_path, student, "assignment01.ipynb", book)
    nbgrader(tmp_path, "autograde", "assignment01", **path)
    nbgrader(tmp_path, "export", **path)
    assert exported(tmp_path).score.to_dict() == {"ana": "5.0", "copier": "0.0"}
    again = "autograde", "assignment01", "--student=ana", "--force"
    nbgrader(tmp_path, *again, **path, JUPYTERHUB_USER="teacher")
    nbgrader(tmp_path, "export", **path)
    assert exported(tmp_path).score["ana"] == "5.0"


def test_every_assignment_can_be_released(course):
    nbgrader(course, "generate_assignment", "*")
    released = list((course / "release").glob("*/*.ipynb"))
    assert len(released) == 2 * len(lesson_names())
    for path in released:
        for cell in nbformat.read(path, 4).cells:
            assert "SOLUTION" not in cell.source and "HIDDEN" not in cell.source
            if cell.cell_type == "code":
                compile(cell.source, path.name, "exec")
