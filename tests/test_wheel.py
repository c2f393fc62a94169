"""The installed package, away from the checkout, and an instructor's own lesson on it."""

import os
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

import growthlab as gl

from .conftest import ROOT
from .test_nbgrader import ANSWERS, answered, bash, exported, guide, submit

pytestmark = pytest.mark.full


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The environment in which `growthlab` is the wheel's."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", folder, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target"]
    subprocess.run([*pip, folder / "site", *folder.glob("*.whl")], check=True, capture_output=True)
    path = f"{Path(sys.executable).parent}:{os.defpath}"
    return {"PYTHONPATH": str(folder / "site"), "PATH": path}


def test_the_wheel_works_away_from_the_checkout(installed, tmp_path):
    (tmp_path / "try.py").write_text("""
from growthlab.course import solution, workspace
assert "bundled" in workspace.bundled().parts
assert len(workspace.learner_files()) == 29 and "np.exp" in solution("1.2").text
assert "papers/soriano_1992.ipynb" in workspace.learner_files()
""")
    bash("python try.py; growthlab verify; growthlab site", tmp_path, **installed)
    assert (tmp_path / "growthlab-site/_static/book.css").is_file()


def test_an_instructor_adapts_builds_checks_and_grades_a_lesson(installed, tmp_path):
    def package():
        files = Path(installed["PYTHONPATH"]).rglob("*")
        return {p: p.stat().st_mtime for p in files if p.is_file() and p.suffix != ".pyc"}

    before = package()
    bash(guide("Start a lesson"), tmp_path, **installed)
    source = tmp_path / "lesson-source/21_tilapia"
    fish = gl.simulate.length_at_age(range(1, 9), {"Linf": 38, "K": 0.5, "t0": -0.2}, each=6)
    fish.set_axis(["age_years", "length_cm"], axis=1).to_csv(source / "tilapia.csv", index=False)
    words = {"simulated_bream": "tilapia", "### Exercise": "### Ejercicio", "## Quiz": "## Prueba"}
    words |= {"**Time:**": "**Duración:**", "The von Bertalanffy curve": "La curva de la tilapia"}
    for file in ("answers.py", "lesson.md"):
        text = (source / file).read_text("utf-8")
        for english, spanish in words.items():
            text = text.replace(english, spanish)
        (source / file).write_text(text, "utf-8")
        if file == "answers.py":  # the lesson still has the old fish, and the check must say so
            with pytest.raises(AssertionError, match=r'21\.6", bream_Linf.*Not yet'):
                bash("growthlab check", tmp_path, **installed)
    bash(guide("Check and build it") + "growthlab build --check", tmp_path, **installed)

    handout = tmp_path / "handout"
    assert "## Prueba" in (handout / "21_tilapia.ipynb").read_text("utf-8")
    Linf = gl.fit(fish.age, fish.length).params["Linf"]
    code = f"from growthlab.course import check; check('21.6', {Linf}).require()"
    bash(f'python -c "{code}"', handout, **installed)

    generate = "nbgrader generate_assignment '*21'"
    bash(f"growthlab nbgrader course; cd course; {generate}", tmp_path, **installed)
    course, name = tmp_path / "course", "assignment21.ipynb"
    assert not [*handout.rglob("assignment.md"), *course.glob("release/**/assignment.md")]
    work = answered(course / "release/assignment21" / name, "ana", ANSWERS)
    submit(course, "ana", name, work, "assignment21")
    lesson = nbformat.read(handout / "21_tilapia.ipynb", 4)
    for cell in lesson.cells:
        cell.source = cell.source.replace("bream_Linf = ...", f"bream_Linf = {Linf}")
    submit(course, "ana", "21_tilapia.ipynb", lesson, "lesson21")
    bash("nbgrader autograde '*21'; nbgrader export", course, **installed)
    assert list(exported(course).score) == ["5.0", "1.0"]

    bash("growthlab kit; growthlab site --student book", tmp_path, **installed)
    assert (tmp_path / "book/21_tilapia.html").is_file()
    assert not [*tmp_path.glob("book/**/answers.py"), *tmp_path.glob("book/notebooks/21*")]
    deck = (tmp_path / "growthlab-kit/slides/21_tilapia.html").read_text("utf-8")
    assert "La curva de la tilapia" in deck and "<figure>" in deck and "<h2>Prueba</h2>" in deck
    assert package() == before
