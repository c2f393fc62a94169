"""The lessons: under nbval as shipped and with the library broken on purpose, and solved."""

import ast
import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from growthlab.course import build, notebooks, quiz
from growthlab.course.masters import CHECK, is_folded, lesson_names, read_master
from growthlab.course.real_data import needed_by
from growthlab.course.workspace import learner_files

from .conftest import PUBLIC, ROOT, run_cells

each_lesson = pytest.mark.parametrize("name", lesson_names())


def nbval(path, **env):
    command = [sys.executable, "-m", "pytest", "-p", "nbval.plugin", "-q", path.name]
    command += ["--nbval-lax", "--nbval-current-env"]
    env = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"} | env
    folders = [env.get("PYTHONPATH"), str(ROOT / "tests" / "without")]
    env["PYTHONPATH"] = os.pathsep.join(filter(None, folders))
    options = {"capture_output": True, "encoding": "utf-8", "errors": "replace"}
    return subprocess.run(command, cwd=path.parent, env=env, **options)


def copied(name, folder):
    shutil.copy(ROOT / "lessons" / f"{name}.ipynb", folder)
    return folder / f"{name}.ipynb"


@each_lesson
def test_student_copy_gives_its_stored_outputs(name, tmp_path):
    result = nbval(copied(name, tmp_path))
    assert result.returncode == 0, result.stdout


@each_lesson
@pytest.mark.full
def test_solved_copy_passes_every_check_and_bears_out_its_text(name, tmp_path, monkeypatch, cache):
    master = read_master(name)
    book = notebooks.lesson(master, solved=True)
    required = sum(cell.source.count(".require()") for cell in book.cells)
    assert required == sum(len(CHECK.findall(cell.source)) for cell in master.cells) >= 4
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GROWTHLAB_CACHE", str(cache))  # if it is empty, real cells are skipped
    names = run_cells(book)
    if name.startswith("09"):
        assert names["combed"].params["K"] < 0.3 and names["combed"].rn > names["true_score"]
    if name.startswith("09") and PUBLIC.is_dir():
        assert names["free"].rn > names["informed"].rn and names["free"].params["K"] < 0.15
        assert round(names["aged"].params["K"], 2) == 1.05
    if name.startswith("14"):
        assert sum(34 <= row["Linf"] <= 36 and not row["warnings"] for row in names["rows"]) == 3
        assert names["best"][1] == pytest.approx(0.6, rel=0.1)  # "close" to the truth
    if name.startswith("14") and PUBLIC.is_dir():
        real = names["real"]
        assert [real.params["K"], *real.intervals["K"]] == pytest.approx([1, 0.3, 3], abs=0.06)
        assert real.seasonal and real.elefan.params["K"] < 0.2 and "poorly" in repr(real)


@pytest.mark.parametrize(
    ("name", "file", "right", "wrong"),
    [
        ("05_two_phase_growth", "growthlab/curves.py", "** 2 + 1)", "** 2 + 2)"),
        ("02_straight_lines", "datasets/manual_cohort.csv", "4,47.5", "4,47.6"),
    ],
)
@pytest.mark.full
def test_a_wrong_formula_or_value_fails_the_lesson(name, file, right, wrong, tmp_path):
    project = tmp_path / "project"
    for folder in ("growthlab", "datasets", "lessons"):
        shutil.copytree(ROOT / folder, project / folder)
    text = (project / file).read_text("utf-8")
    assert text.count(right) == 1
    (project / file).write_text(text.replace(right, wrong), "utf-8")
    result = nbval(copied(name, tmp_path), PYTHONPATH=str(project))
    assert result.returncode == 1
    assert "is recorded as exact, but is now differs" in result.stdout


def test_generated_files_are_current():
    assert build.stale() == []


def test_an_edited_master_makes_its_notebook_stale(monkeypatch):
    def edited(name):
        master = read_master(name)
        master.cells[0].source += " More." * name.startswith("04")
        return master

    monkeypatch.setattr(build, "read_master", edited)
    assert build.stale() == ["04_short_lived_fish.ipynb"]


@each_lesson
def test_student_copy_is_a_whole_lesson_with_no_answers(name):
    path = ROOT / "lessons" / f"{name}.ipynb"
    cells = nbformat.read(path, 4).cells
    text = "\n".join(cell.source for cell in cells)
    for part in (
        "you will",
        "Time:",
        "## For discussion",
        "## Take-aways",
        "## Quiz",
        "## References",
    ):
        assert part in text
    assert "SOLUTION" not in text and "Graded assignment" not in text
    assert any("nbval-check-output" in cell.metadata.get("tags", []) for cell in cells)
    for cell in cells:
        if CHECK.search(cell.source):
            assert "is waiting" in cell.outputs[-1].data["text/plain"]
            assert "<pre>" not in cell.outputs[-1].data["text/html"]
        for output in cell.get("outputs", []):
            if "nbval-check-output" in cell.metadata.get(
                "tags", []
            ):  # machines differ that far out
                shown = output.get("text") or output.data.get("text/plain", "")
                assert not re.search(r"\.0*[1-9]\d{9}", shown), cell.source
            if "image/png" in output.get("data", {}):
                assert len(output.metadata["image/png"]["alt"]) > 30
    stored = re.sub(r'"image/png": ".*"', "", path.read_text("utf-8"))
    assert not re.search(r"/(tmp|home|Users|work|root)/|site-packages", stored)


@each_lesson
def test_a_learner_gets_a_lesson_that_has_not_run_and_holds_no_answers(name):
    cells = nbformat.reads(learner_files()[f"{name}.ipynb"].decode(), 4).cells
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in cells)
    text = "\n".join(cell.source for cell in cells)
    assert not any(option[2] in text for each in quiz(name).questions.values() for option in each)


@each_lesson
def test_the_learner_does_the_work(name):
    master = read_master(name)
    read, written = master.lines
    code = "\n".join(cell.source for cell in master.cells if cell.cell_type == "code")
    functions = re.findall(r"^def (\w+)\(.*\n +### BEGIN", code, re.M)
    assert read <= 3 * written
    assert any(re.search(rf'ready\("[\d.]+", {function}\)', code) for function in functions)
    assert any(cell.source.startswith("## Your turn") for cell in master.cells)


def trees(name, folded):
    cells = [cell for cell in read_master(name).cells if cell.cell_type == "code"]
    return [ast.parse(cell.source) for cell in cells if is_folded(cell) == folded]


@each_lesson
def test_open_cells_use_only_python_that_is_taught_and_draw_nothing_by_hand(name):
    untaught = ast.If, ast.IfExp, ast.Try, ast.Lambda, ast.comprehension, ast.JoinedStr, ast.Starred
    for node in (node for tree in trees(name, folded=False) for node in ast.walk(tree)):
        assert not isinstance(node, untaught), ast.unparse(node)
        assert not (isinstance(node, ast.keyword) and node.arg is None), ast.unparse(node)
        assert getattr(node, "id", getattr(node, "attr", "")) not in ("zip", "groupby", "plt")


def names_set(node):
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        yield node.id
    elif isinstance(node, ast.FunctionDef):
        yield node.name
    elif not isinstance(node, ast.comprehension):
        for child in ast.iter_child_nodes(node):
            yield from names_set(child)


@each_lesson
def test_a_folded_cell_changes_no_name_of_the_learners(name):
    hidden, theirs = (
        {each for tree in trees(name, folded) for each in names_set(tree)}
        for folded in (True, False)
    )
    assert not hidden & (theirs | {"t", "L", "Linf", "K", "t0", "a", "b", "x", "y", "fit"})


@each_lesson
def test_stored_cells_on_real_data_show_real_results(name):
    for cell in nbformat.read(ROOT / "lessons" / f"{name}.ipynb", 4).cells:
        if needed_by(cell.source):
            assert cell.outputs and "are not here" not in str(cell.outputs)
