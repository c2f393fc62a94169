"""Assignments, ids, rounding and rosters. `test_nbgrader.py` runs nbgrader itself."""

import ast
import itertools
import re

import nbformat
import pandas as pd
import pytest

import growthlab as gl
from growthlab.course import assignment_data, mark
from growthlab.course.assignments import SET_UP, WrongId, answer_key
from growthlab.course.grading.roster import read_roster
from growthlab.course.masters import lesson_names, read_master


@pytest.mark.full
@pytest.mark.parametrize("lesson", [name[:2] for name in lesson_names()])
def test_each_student_has_answers_of_their_own(lesson):
    students, passes, tries = [f"student{n}" for n in range(8)], 0, 0
    for student, other in itertools.product(students, repeat=2):
        for name, value in answer_key(lesson, other).items():
            if student == other:
                mark(lesson, name, float(f"{value:.3g}"), student)
                continue
            tries += 1
            try:
                mark(lesson, name, value, student)
                passes += 1
            except AssertionError:
                pass
    assert tries and passes / tries < 0.05


class FromTheScreen(ast.NodeTransformer):
    """Rounds every number in a solution to four figures, as a student who copies each step does."""

    def visit(self, node):
        node = self.generic_visit(node)
        is_value = isinstance(node, ast.Call | ast.Subscript | ast.Attribute | ast.Name)
        if is_value and not isinstance(getattr(node, "ctx", None), ast.Store):
            return ast.Call(ast.Name("four"), [node], [])
        return node


def four(value):
    return float(f"{value:.4g}") if isinstance(value, float) else value


@pytest.mark.parametrize("lesson", [name[:2] for name in lesson_names()])
def test_rounding_at_every_step_loses_no_mark(lesson):
    cells = [cell.source for cell in read_master(lesson).assignment if cell.cell_type == "code"]
    code = ast.unparse(FromTheScreen().visit(ast.parse("\n".join(cells))))
    for student in (f"student{n}" for n in range(40 if lesson == "04" else 2)):
        exec(f"{SET_UP}\n{code}", names := {"STUDENT_ID": student, "four": four})
        for name in answer_key(lesson, student):
            mark(lesson, name, names[name], student)


@pytest.mark.parametrize(("lesson", "name"), [("06", "pause_days"), ("07", "days")])
def test_whole_days_pass_and_wrong_ones_do_not(lesson, name):
    for student in (f"student{n}" for n in range(8)):
        days = int(answer_key(lesson, student)[name])
        mark(lesson, name, days, student), mark(lesson, name, days + 1, student)
        with pytest.raises(AssertionError):
            mark(lesson, name, days + 3, student)


def linf(student):
    return answer_key("01", student)["Linf"]


def data_are_of(student, typed):
    fish = assignment_data(1, typed)
    return gl.fit(fish.age, fish.length).params["Linf"] == linf(student)


def test_a_typed_id_beats_the_login_and_binders_login_is_no_id(monkeypatch):
    monkeypatch.setenv("JUPYTERHUB_USER", "ana")
    assert data_are_of("ana", "") and data_are_of("bo", "bo")
    monkeypatch.setenv("BINDER_SERVICE_HOST", "binder")
    assert data_are_of("bo", "bo")
    for typed in ("", "ana"):
        with pytest.raises(gl.DataError, match="Binder"):
            assignment_data(1, typed)


@pytest.fixture
def marking(tmp_path, monkeypatch):
    """Stands where nbgrader runs a student's notebook, on a hub whose user is the teacher."""

    def stand(student):
        for name in ("submitted/jsmyth", f"submitted/{student}", f"autograded/{student}/a"):
            (tmp_path / name).mkdir(parents=True)
        monkeypatch.chdir(tmp_path / f"autograded/{student}/a")
        monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
        monkeypatch.setenv("JUPYTERHUB_USER", "teacher")

    return stand


@pytest.mark.parametrize(
    ("folder", "typed", "saw"),
    [
        ("jsmith", "", "jsmith"),
        ("jsmith", "teacher", "jsmith"),
        ("jsmith", "jsmtih", "jsmtih"),
        ("jsmith", "J.Smith@uni.example", "J.Smith@uni.example"),
        ("001234", "1234", "1234"),
        ("jupyter-ana", "", "ana"),
    ],
)
def test_an_honest_student_is_marked_on_the_data_that_they_saw(marking, folder, typed, saw):
    marking(folder)
    assert data_are_of(saw, typed)
    mark("01", "Linf", linf(saw), typed)


@pytest.mark.parametrize("typed", ["jsmyth", "somebody else"])
def test_answers_for_another_id_are_left_to_the_instructor(marking, typed):
    marking("jsmith")
    with pytest.raises(WrongId, match=typed):
        mark("01", "Linf", linf(typed), typed)
    mark("01", "Linf", linf("jsmith"), typed)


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
    "text",
    [
        "Student,Student number\nAna Silva,s1\nBo Chen,s2\n",
        "Matrikelnummer\ns1\ns2\n",
        "Username,End-of-Line Indicator\n#s1,#\n#s2,#\n",
        'Student,ID\n    Points Possible,\n"Silva, Ana",s1\n"Chen, Bo",s2\n"Student, Test",9\n',
    ],
)
def test_rosters_as_other_programs_save_them(tmp_path, text):
    (tmp_path / "roster.csv").write_text(text)
    assert read_roster(tmp_path / "roster.csv") == ["s1", "s2"]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("a\nA\n", "twice"),
        ("x,y\n1,2\n", "column="),
        ("", "empty"),
        ("name,id\nAna,1\nBo,\n", "Row 3.*Bo"),
        ("Opiskelijanumero\n101\n102\n", "heading or a student"),
    ],
)
def test_bad_rosters(tmp_path, text, says):
    (tmp_path / "roster.csv").write_text(text)
    with pytest.raises(gl.DataError, match=says):
        read_roster(tmp_path / "roster.csv")


@pytest.mark.full
def test_solutions_command(cli, tmp_path, monkeypatch):
    for module in ("masters", "order"):
        monkeypatch.setattr(f"growthlab.course.{module}.lesson_names", lambda: ["00_start_here"])
    assert cli("solutions", tmp_path)[0] == 0 and (tmp_path / "map.ipynb").is_file()
    assert (tmp_path / "00_start_here.ipynb").read_text("utf-8").count("<b>Correct.</b>") == 7
    mean = assignment_data(0, "example")["length"].mean()
    cells = nbformat.read(tmp_path / "assignment00.ipynb", 4).cells
    (shown,) = next(cell for cell in cells if "mean_length" in cell.source).outputs
    assert float(re.findall(r"\d+\.\d+", shown.data["text/plain"])[-1]) == pytest.approx(mean)
