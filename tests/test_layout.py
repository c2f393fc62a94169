"""The promises of docs/contributing.md about where things live."""

import ast
import re
import shutil

import nbformat
import pytest

import growthlab as gl
from growthlab.course import build, check, grading, mark
from growthlab.course.masters import lesson_names, read_master

from .conftest import ROOT, run_cells


def test_the_engine_names_no_parameter():
    names = {name for model in gl.MODELS.values() for name in model.names}
    names.remove("shape")  # also the name of a test of the residuals
    for path in (ROOT / "growthlab" / "fitting").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                assert node.value not in names, (path.name, node.value)
                assert not re.search(r"\b(Linf|K|t0|ts|NGT)\b", node.value), path.name


def test_the_curve_in_the_contributors_guide_can_be_added(monkeypatch):
    text = (ROOT / "docs" / "contributing.md").read_text("utf-8")
    names = dict(vars(gl.ages.models.classic)) | {"MODELS": {}}
    exec(re.search(r"```python\n(.*?)```", text, re.S)[1], names)
    monkeypatch.setitem(gl.MODELS, "monod", names["MODELS"]["monod"])
    fit = gl.fit([1, 2, 3, 6, 10], [20, 30, 36, 45, 50], "monod")
    assert fit.params == pytest.approx({"Linf": 60, "half": 2})
    assert list(gl.explorers.CurveExplorer(fit.age, fit.length, "monod").controls) == list(
        fit.params
    )


@pytest.mark.full
def test_adding_a_lesson_is_adding_a_folder(tmp_path, monkeypatch):
    for folder in ("lessons/source", "docs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    source = tmp_path / "lessons" / "source"
    for path in shutil.copytree(source / "00_start_here", source / "77_new").iterdir():
        text = re.sub(r'"0\.(\d)"', r'"77.\1"', path.read_text("utf-8"))
        path.write_text(text.replace('"00"', '"77"').replace("# 00 ", "# 77 "), "utf-8")
    for module in ("masters", "build", "notebooks"):
        monkeypatch.setattr(f"growthlab.course.{module}.bundled", tmp_path.joinpath)
    assert lesson_names()[-1] == "77_new" and check("77.1", 640).correct
    assert {"77_new.ipynb", "instructors.md"} <= set(build.stale())
    book = nbformat.reads(grading.course_files()["source/assignment77/assignment77.ipynb"], 4)
    monkeypatch.setenv("JUPYTERHUB_USER", "ana")
    assert run_cells(book)["mark"] is mark  # its hidden tests have passed
    (source / "77_new").rename(source / "78_new").joinpath("answers.py").unlink()
    with pytest.raises(gl.DataError, match="78_new has no answers.py"):
        check("78.1", 640)


def test_a_copy_never_replaces_work_nor_takes_anothers_number(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli("copy", "1")[0] == 0 and "there already" in cli("copy", "1")[2]
    assert "number of 02_straight_lines" in cli("copy", "1", "02_tilapia")[2]
    assert "two digits" in cli("copy", "1", "../tilapia")[2]
    lesson = tmp_path / "lesson-source/01_von_bertalanffy/lesson.md"
    lesson.write_bytes("# 01 La curva de crecimiento\n".encode("utf-8-sig"))
    assert read_master(1).title == "01 La curva de crecimiento"
    lesson.write_bytes("# 01 Años\n".encode("cp1252"))
    assert "as UTF-8" in cli("check")[2]


def test_an_own_table_may_be_as_excel_saves_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (folder := tmp_path / "lesson-source/21_x").mkdir(parents=True)
    (folder / "peces.csv").write_bytes("años;talla\r\n1;10,5\r\n".encode("cp1252"))
    assert gl.datasets.load("peces").to_dict("list") == {"años": [1], "talla": [10.5]}
