"""What we released keeps working: each folder `versionN` is the record of one release."""

import html
import json
import os
import re
import shutil
from importlib import import_module
from pathlib import Path
from unittest import mock

import nbformat
import numpy as np
import pandas as pd
import pytest
from jupyterlab.labapp import LabApp
from pytest import approx

import growthlab as gl
from growthlab.course import assignment_data, check, hint, progress, solution
from growthlab.course.assignments import answer_key
from growthlab.course.exercises import exercises_of, solved
from growthlab.course.workspace import learner_files

from ..conftest import run_cells
from . import interface
from .record import OWN_LESSON, run

RELEASES = sorted(Path(__file__).parent.glob("version*"))
# How far an estimate may move, as a share of itself. An optimiser stops a little short of the
# best fit, and errors come from numerical slopes, so the last digits depend on the processor.
TOLERANCE = 1e-4
TOLERANCE_OF_ERRORS = 1e-3
# The model behind these has been corrected. Each estimate must stay within its released interval.
CORRECTED = {"analysed lengths", "length profile", "length bootstrap"}
CORRECTED |= {"study: likelihood", "json: likelihood"}
# Runs the handout's lesson, then gives its closing exercise a right answer and a wrong one.
LEARNER = f"""
import nbformat
import growthlab as gl
from tests.conftest import run_cells

names = run_cells(nbformat.read("{OWN_LESSON}.ipynb", 4))
Linf = gl.fit(*gl.datasets.load("simulated_tilapia").to_numpy().T).params["Linf"]
print(names["check"]("21.6", Linf).correct, names["check"]("21.6", 42).correct)
"""


def each(pattern):
    paths = [path for release in RELEASES for path in sorted(release.glob(pattern))]
    assert paths
    return pytest.mark.parametrize("path", paths, ids=label)


def label(path):
    return f"{path.relative_to(Path(__file__).parent).parts[0]}-{path.stem}"


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture
def facts(release):
    return json.loads((release / "interface.json").read_text("utf-8"))


def assert_still_takes(now, then, what):
    """Old arguments keep their names, places and defaults, and new ones are optional."""
    in_order = [argument for argument in then if "POSITIONAL" in argument]
    assert now[: len(in_order)] == in_order and set(then) <= set(now), what
    for argument in set(now) - set(then):
        assert "VAR_" in argument or len(argument.split()) > 2, (what, argument)


def test_modules_import(facts):
    for name in facts["modules"]:
        import_module(name)


def test_names_and_their_arguments(facts):
    for path, then in facts["names"].items():
        module, name = path.split(":")
        value = getattr(import_module(module), name)
        if then["arguments"]:
            assert_still_takes(interface.arguments(value), then["arguments"], path)
        now = interface.members(value) if "members" in then else {}
        for member, arguments in then.get("members", {}).items():
            assert hasattr(value, member), (path, member)
            if arguments is not None:
                assert_still_takes(now[member], arguments, (path, member))


def test_a_module_is_reached_by_dots_as_well_as_by_import(facts):
    for path in facts["names"]:
        module, name = path.split(":")
        found = gl
        for part in [*module.split(".")[1:], name]:
            found = getattr(found, part)
        assert found is getattr(import_module(module), name)


def test_attributes_flags_json_keys_models_tables_and_ledger_ids(facts):
    now = interface.lists()
    for kind, lists in facts["lists"].items():
        for name, entries in lists.items():
            assert not set(entries) - set(now[kind][name]), (kind, name)


def test_an_exercise_number_keeps_its_answer(facts):
    for name, then in facts["exercises"].items():
        exercise = exercises_of(name.split(".")[0])[name]
        if exercise.cases:
            assert exercise.outcome(exercise.answer)[: len(then)] == approx(then, rel=1e-4), name
        elif exercise.probe:  # its answer may be random
            assert exercise.matches(exercise.outcome(exercise.answer), np.array(then)), name
        else:
            assert check(name, then).correct, name
        assert hint(name).text and solution(name).text and "waiting" in repr(check(name, ...))


def test_each_student_keeps_their_data(facts):
    for key, then in facts["assignments"].items():
        now = interface.fingerprint(assignment_data(*key.split(" ", 1)))
        assert now["columns"] == then["columns"] and now["sums"] == approx(then["sums"], 1e-9), key


@each("assignments/*.ipynb")
@pytest.mark.full
def test_an_assignment_handed_out_marks_as_before(path, monkeypatch):
    number, student = path.stem[-2:], interface.STUDENTS[0]
    monkeypatch.setenv("JUPYTERHUB_USER", student)
    names = run_cells(nbformat.read(path, 4))  # with its solutions and its hidden tests
    facts = json.loads((path.parents[1] / "interface.json").read_text("utf-8"))
    for student in interface.STUDENTS:
        for name, answer in facts["assignments"][f"{number} {student}"]["answers"].items():
            if number == "14" and name != "flat_deviance":  # these come from the corrected model
                assert answer_key(number, student)[name] == approx(answer, rel=0.1)
            else:
                names["mark"](number, name, answer, student)


@each("solved/*.ipynb")
@pytest.mark.full
def test_a_saved_lesson_runs_and_its_answers_pass(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    book = nbformat.read(path, 4)
    assert sum(cell.source.count(".require()") for cell in book.cells) >= 4
    run_cells(book)


def repeat(page):
    """Run the code in a report, and give the names that it sets."""
    names = {}
    exec(html.unescape(re.search(r'<pre id="code">(.*)</pre>', page, re.S)[1]), names)
    return names


def moved(now, then, kind=""):
    """The recorded estimates that are now missing or different, with both values."""
    if kind in CORRECTED:
        return strayed(now, then)
    if "advice" in kind:
        return advice_moved(now, then)
    changes = {}
    for name, values in then.items():
        share = TOLERANCE if name.startswith("params") else TOLERANCE_OF_ERRORS
        today = now.get(name, [])[: len(values)]  # a table may gain rows
        if today != approx(values, rel=share, abs=1e-6, nan_ok=True):
            changes[name] = f"{values} is now {today}"
    return changes


def advice_moved(now, then):
    """Its doubts were too narrow, and its "best Lc" was Lopt. With no catch, the rest stands.

    With a catch, Z has been corrected, and each released estimate must be within today's interval.
    """
    changes = dict.fromkeys(then.keys() - now.keys(), "is missing")
    for name in then:
        if name.startswith("params"):
            today = name.replace("best Lc", "Lopt")
            low, high = now[today.replace("params", "intervals")]
            is_same = now[today] == approx(then[name], rel=TOLERANCE)
            if not (is_same or ("params[Z]" in then and low < then[name][0] < high)):
                changes[name] = f"{then[name]} is now {now[today]}"
    return changes


def strayed(now, then):
    """Those that are now missing, or outside the interval that they had."""
    changes = dict.fromkeys(then.keys() - now.keys(), "is missing")
    for name in then:
        if name.startswith("params"):
            low, high = then[name.replace("params", "intervals")]
            if not low < now[name][0] < high:
                changes[name] = f"{then[name]} is now {now[name]}"
    return changes


@each("estimates.json")
def test_no_estimate_has_moved(path):
    now = interface.all_estimates()
    recorded = json.loads(path.read_text("utf-8"))
    changes = {kind: moved(now[kind], then, kind) for kind, then in recorded.items()}
    assert {kind: found for kind, found in changes.items() if found} == {}


@each("studies/*.html")
def test_the_report_of_each_method_can_be_repeated(path, short_bootstrap):
    page = path.read_text("utf-8")
    result = repeat(page)["result"]
    if path.stem == "elefan":  # another processor may end on another curve of the same score
        assert result.rn == approx(float(re.search(r"Rn = ([\d.]+)", page)[1]), abs=0.01)
    else:
        recorded = json.loads((path.parents[1] / "estimates.json").read_text("utf-8"))
        kind = f"study: {path.stem}"
        assert moved(interface.estimates(result), recorded[kind], kind) == {}


@each("reports/*.html")
def test_the_code_in_a_report_gives_its_estimates(path, short_bootstrap):
    page = path.read_text("utf-8")
    names = repeat(page)
    estimates = page.split("<h2>Estimates</h2>")[1].split("</table>")[0]
    printed = {name: float(x) for name, x in re.findall(r"<th>(\w+)</th><td>(.*?)<", estimates)}
    if rn := re.search(r"ELEFAN: Rn = ([\d.]+)", estimates):
        # Another processor may end on a neighbouring curve of the same score.
        assert names["result"].rn == approx(float(rn[1]), abs=0.01)
    else:
        assert names["result"].params == approx(printed, rel=1e-3)


@each("tables/*.csv")
def test_a_saved_table_reads_back(path):
    saved = np.genfromtxt(path, delimiter=",", skip_header=1)
    table = gl.read(path).to_frame()
    table = table.reset_index() if table.index.name else table
    assert table.to_numpy() == approx(saved[:, ~np.isnan(saved).all(axis=0)])


@each("studies/*.xlsx")
def test_a_saved_workbook_reads_back(path):
    reading = {"weight_at_age": {"weight": "weight"}, "length_weight": {"kind": "weights"}}
    table = gl.read(path, **reading.get(path.stem, {})).to_frame()
    table = table.reset_index() if table.index.name else table
    assert table.to_numpy() == approx(pd.read_excel(path, engine="openpyxl").to_numpy())


@each("class")
def test_saved_progress_still_counts(path, cli, tmp_path, monkeypatch):
    then = pd.read_csv(path / "states.csv", dtype=str).dropna(subset="state")
    assert set(then.state) == {"done", "tried"}
    assert cli("overview", path, tmp_path / "now.csv")[0] == 0
    now = pd.read_csv(tmp_path / "now.csv", dtype=str).dropna(subset="state")
    columns = ["learner", "exercise", "state", "mistakes"]
    assert sorted(now[columns].fillna("").values.tolist()) == sorted(
        then[columns].fillna("").values.tolist()
    )
    for learner, rows in then.groupby("learner"):
        monkeypatch.chdir(path / learner)
        with mock.patch.dict(solved, clear=True):  # as in a new kernel
            assert progress().done == sum(rows.state == "done")


@each("instructor")
def test_a_handout_opens_with_the_instructors_lesson(path, cli, tmp_path, monkeypatch):
    folder = shutil.copytree(path / "handout", tmp_path / "handout")
    lesson = (folder / f"{OWN_LESSON}.ipynb").read_bytes()
    monkeypatch.setattr(LabApp, "launch_instance", lambda arguments: None)
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "1")
    with mock.patch.dict(os.environ):  # the command points the kernels to the handout's lessons
        assert cli("lab", folder)[0] == 0
    assert (folder / f"{OWN_LESSON}.ipynb").read_bytes() == lesson
    assert (folder / "00_start_here.ipynb").is_file()


@each("instructor")
@pytest.mark.full
def test_a_handout_runs_and_marks_the_instructors_exercise(path, tmp_path):
    folder = shutil.copytree(path / "handout", tmp_path / "handout")
    (folder / "learner.py").write_text(LEARNER)
    assert run(folder, "learner").splitlines()[-1] == "True False"


@each("instructor")
@pytest.mark.full
def test_an_instructors_lesson_still_checks_and_builds(path, tmp_path):
    shutil.copytree(path / "lesson-source", tmp_path / "lesson-source")
    assert f"{OWN_LESSON}: 9 exercises pass, and 3 questions" in run(tmp_path, "growthlab", "check")
    run(tmp_path, "growthlab", "build")
    run(tmp_path, "growthlab", "build", "--check")
    assert "simulated_tilapia" in (tmp_path / f"handout/{OWN_LESSON}.ipynb").read_text("utf-8")


@each("instructor")
@pytest.mark.full
def test_an_nbgrader_course_still_marks_what_was_handed_in(path, tmp_path):
    course = shutil.copytree(path / "course", tmp_path / "course")
    run(course, "nbgrader", "autograde", "assignment*")
    run(course, "nbgrader", "export")
    grades = pd.read_csv(course / "grades.csv").set_index("assignment")
    assert grades.score.to_dict() == {"assignment01": 5, "assignment21": 5}


def test_an_upgrade_renews_a_lesson_folder_but_not_the_edited_lesson(
    release, cli, tmp_path, monkeypatch
):
    folder = shutil.copytree(release / "lessons", tmp_path / "lessons")
    edited = (folder / "00_start_here.ipynb").read_bytes()
    assert b"weight_at_40 = 640" in edited
    # A blank line more makes every file newer than the release's, whether or not it has changed.
    newer = {name: content + b"\n" for name, content in learner_files().items()}
    monkeypatch.setattr("growthlab.course.workspace.learner_files", lambda: newer)
    monkeypatch.setattr(LabApp, "launch_instance", lambda arguments: None)
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "1")
    code, output, _ = cli("lab", folder)
    assert code == 0 and "Left your own 00_start_here.ipynb alone" in output
    found = {name: (folder / name).read_bytes() for name in newer}
    assert found == newer | {"00_start_here.ipynb": edited}
