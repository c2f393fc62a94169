"""What we released keeps working: each folder `versionN` is the record of one release."""

import html
import json
import re
import shutil
from importlib import import_module
from pathlib import Path

import nbformat
import numpy as np
import pytest
from jupyterlab.labapp import LabApp
from pytest import approx

import growthlab as gl
from growthlab.course import assignment_data, check, hint, solution
from growthlab.course.exercises import exercises_of
from growthlab.course.workspace import learner_files

from ..conftest import run_cells
from . import interface

RELEASES = sorted(Path(__file__).parent.glob("version*"))


def each(pattern):
    paths = [path for release in RELEASES for path in sorted(release.glob(pattern))]
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda p: f"{p.parents[1].name}-{p.stem}")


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
        else:
            assert check(name, then).correct, name
        assert hint(name).text and solution(name).text and "waiting" in repr(check(name, ...))


def test_each_student_keeps_their_data(facts):
    for key, then in facts["assignments"].items():
        now = interface.fingerprint(assignment_data(*key.split(" ", 1)))
        assert now["columns"] == then["columns"] and now["sums"] == approx(then["sums"], 1e-9), key


@each("assignments/*.ipynb")
def test_an_assignment_handed_out_marks_as_before(path, monkeypatch):
    number, student = path.stem[-2:], interface.STUDENTS[0]
    monkeypatch.setenv("JUPYTERHUB_USER", student)
    names = run_cells(nbformat.read(path, 4))  # with its solutions and its hidden tests
    facts = json.loads((path.parents[1] / "interface.json").read_text("utf-8"))
    for student in interface.STUDENTS:
        for name, answer in facts["assignments"][f"{number} {student}"]["answers"].items():
            names["mark"](number, name, answer, student)


@each("solved/*.ipynb")
@pytest.mark.full
def test_a_saved_lesson_runs_and_its_answers_pass(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    book = nbformat.read(path, 4)
    assert sum(cell.source.count(".require()") for cell in book.cells) >= 4
    run_cells(book)


@each("reports/*.html")
def test_the_code_in_a_report_gives_its_estimates(path, short_bootstrap):
    page, names = path.read_text("utf-8"), {}
    exec(html.unescape(re.search(r'<pre id="code">(.*)</pre>', page, re.S)[1]), names)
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
