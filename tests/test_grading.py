"""The instructor's commands, with real nbgrader from release to exported grades."""

import itertools
import shutil
import subprocess
import sys

import nbformat
import pandas as pd
import pytest

import growthlab as gl
from growthlab.course import assignment_data, mark
from growthlab.course.assignments import answer_key
from growthlab.course.masters import lesson_names
from growthlab.course.roster import read_roster

# Written apart from the master's solutions, as a student would.
ANSWERS = {
    "Linf": 'Linf, K, t0 = gl.fit(fish["age"], fish["length"]).params.values()',
    "rate": "rate = K * Linf - 20 * K",
    "age_at_80": "age_at_80 = t0 + np.log(5) / K",
}


def nbgrader(course, *arguments):
    command = [sys.executable, "-m", "nbgrader", *arguments]
    result = subprocess.run(command, cwd=course, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


@pytest.fixture
def course(cli, tmp_path):
    assert cli("nbgrader", tmp_path)[0] == 0
    return tmp_path


def submit(course, assignment, student, typed_id, answers):
    (released,) = (course / "release" / assignment).glob("*.ipynb")
    book = nbformat.read(released, 4)
    for cell in book.cells:
        cell.source = cell.source.replace(
            '"JUPYTERHUB_USER", ""', f'"JUPYTERHUB_USER", "{typed_id}"'
        )
        cell.source = answers.get(cell.metadata.get("nbgrader", {}).get("grade_id"), cell.source)
    (folder := course / "submitted" / student / assignment).mkdir(parents=True)
    nbformat.write(book, folder / released.name)


def grades(course, assignment):
    nbgrader(course, "autograde", assignment)
    nbgrader(course, "export")
    table = pd.read_csv(course / "grades.csv").query("assignment == @assignment")
    return {row.student_id: (row.score, row.max_score) for row in table.itertuples()}


@pytest.mark.full
def test_right_partial_blank_and_copied_submissions(course):
    nbgrader(course, "generate_assignment", "assignment01")
    released = (course / "release/assignment01/assignment01.ipynb").read_text("utf-8")
    assert "gl.fit(" not in released and 'mark(\\"' not in released
    submit(course, "assignment01", "right", "right", ANSWERS)
    submit(course, "assignment01", "partly", "partly", ANSWERS | {"rate": "rate = K * 20"})
    submit(course, "assignment01", "blank", "", {})
    shutil.copytree(course / "submitted/right", course / "submitted/copier")
    expected = {"right": (5, 5), "partly": (3, 5), "blank": (0, 5), "copier": (0, 5)}
    assert grades(course, "assignment01") == expected


@pytest.mark.full
def test_a_lessons_exercises_earn_points(course):
    nbgrader(course, "generate_assignment", "lesson00")
    submit(course, "lesson00", "s1", "", {"exercise-0-1": "weight_at_40 = 640"})
    assert grades(course, "lesson00") == {"s1": (1, 7)}


@pytest.mark.full
def test_every_assignment_can_be_released(course):
    nbgrader(course, "generate_assignment", "*")
    released = list((course / "release").glob("*/*.ipynb"))
    assert len(released) == 2 * len(lesson_names())
    for path in released:
        for cell in nbformat.read(path, 4).cells:
            assert "SOLUTION" not in cell.source and "HIDDEN" not in cell.source
            if cell.cell_type == "code":
                compile(cell.source, path.name, "exec")


@pytest.mark.parametrize("lesson", [name[:2] for name in lesson_names()])
def test_each_student_has_answers_of_their_own(lesson):
    students, passes, tries = [f"student{n}" for n in range(12)], 0, 0
    for student, other in itertools.product(students, repeat=2):
        for name, value in answer_key(lesson, other).items():
            if student == other:
                mark(lesson, name, float(f"{value:.4g}"), student)
                continue
            tries += 1
            try:
                mark(lesson, name, value, student)
                passes += 1
            except AssertionError:
                pass
    assert tries and passes / tries < 0.05


def test_an_id_is_needed_and_its_case_is_not():
    assert assignment_data(1, " AB12 ").equals(assignment_data("01", "ab12"))
    with pytest.raises(gl.DataError, match="student id"):
        assignment_data(1, "")


@pytest.mark.parametrize(
    "text", ["007\n=s2\n", "Class list\n\nName;ID\nx;007\ny;=s2\n", "\ufeffid\r\n007\r\n=s2\r\n"]
)
def test_answer_key_for_a_roster(cli, tmp_path, text):
    (tmp_path / "roster.csv").write_bytes(text.encode())
    assert cli("key", tmp_path / "roster.csv", tmp_path / "key.xlsx", "--lesson", "1")[0] == 0
    key = pd.read_excel(tmp_path / "key.xlsx", engine="openpyxl", dtype={"student": str})
    fish = assignment_data(1, "007")
    assert list(key.student.unique()) == ["007", "=s2"]
    assert key.answer[0] == pytest.approx(gl.fit(fish.age, fish.length).params["Linf"], rel=1e-5)


@pytest.mark.parametrize(
    ("text", "says"), [("a\nA\n", "twice"), ("x,y\n1,2\n", "column="), ("", "empty")]
)
def test_bad_rosters(tmp_path, text, says):
    (tmp_path / "roster.csv").write_text(text)
    with pytest.raises(gl.DataError, match=says):
        read_roster(tmp_path / "roster.csv")


def test_solutions_command(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("growthlab.course.masters.lesson_names", lambda: ["00_start_here"])
    assert cli("solutions", tmp_path)[0] == 0
    assert (tmp_path / "00_start_here.ipynb").read_text("utf-8").count(": correct.</b>") == 7
