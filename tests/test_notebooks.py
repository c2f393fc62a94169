"""The lessons: under nbval as shipped and with the library broken on purpose, and solved."""

import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from growthlab.course import build, notebooks
from growthlab.course.masters import CHECK, lesson_names, read_master

from .conftest import ROOT, run_cells

each_lesson = pytest.mark.parametrize("name", lesson_names())


def nbval(path, **env):
    command = [sys.executable, "-m", "pytest", "-p", "nbval.plugin", "-q", path.name]
    command += ["--nbval-lax", "--nbval-current-env"]
    env = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"} | env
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
def test_solved_copy_passes_every_check(name, tmp_path, monkeypatch):
    master = read_master(name)
    book = notebooks.lesson(master, solved=True)
    required = sum(cell.source.count(".require()") for cell in book.cells)
    assert required == sum(len(CHECK.findall(cell.source)) for cell in master.cells) >= 4
    monkeypatch.chdir(tmp_path)
    run_cells(book)


@pytest.mark.full
def test_elefan_lesson_runs_on_the_real_mosquitofish(public, tmp_path, monkeypatch):
    shutil.copy(public / "Mosquitofish.csv", tmp_path)
    monkeypatch.setenv("GROWTHLAB_CACHE", str(tmp_path))
    names = run_cells(notebooks.lesson(read_master(9)))
    assert names["free"].rn > names["informed"].rn and round(names["aged"].params["K"], 2) == 1.05


@pytest.mark.full
def test_what_lesson_14_says_of_its_fits(public, tmp_path, monkeypatch):
    shutil.copy(public / "Mosquitofish.csv", tmp_path)
    monkeypatch.setenv("GROWTHLAB_CACHE", str(tmp_path))
    names = run_cells(notebooks.lesson(read_master(14), solved=True))
    real, alone = names["real"], names["alone"]
    assert [real.params["K"], *real.intervals["K"]] == pytest.approx([1.4, 0.8, 2.5], abs=0.06)
    assert real.seasonal and real.elefan.params["K"] < 0.2 and "date to date" in repr(real)
    assert not alone.warnings and alone.params["Linf"] == pytest.approx(36, abs=1)
    assert names["best"][1] == pytest.approx(0.6, rel=0.1)  # "close" to the truth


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
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                assert len(output.metadata["image/png"]["alt"]) > 30
    stored = re.sub(r'"image/png": ".*"', "", path.read_text("utf-8"))
    assert not re.search(r"/(tmp|home|Users|work|root)/|site-packages", stored)


@each_lesson
def test_each_quiz_question_has_one_right_option_and_a_reason_for_all(name):
    quiz = next(
        cell.source for cell in read_master(name).cells if cell.source.startswith("## Quiz")
    )
    questions = re.split(r"^\d\. ", quiz, flags=re.M)[1:]
    assert len(questions) >= 2
    for question in questions:
        options = question.strip().split("\n")[1:]
        assert all(re.fullmatch(r"- \[[ x]\] .+ \| .{15,}", option) for option in options)
        assert len(options) >= 3 and question.count("[x]") == 1
