"""Slides, sheets, and the class overview."""

import html
import re

import nbformat
import pandas as pd
import pytest
from nbclient import NotebookClient
from nbformat import v4

from growthlab.course.assignments import answer_key
from growthlab.course.masters import lesson_names, read_master, solution_text

from .conftest import ROOT


def text_of(path):
    return html.unescape(re.sub(r"<[^>]*>", "", path.read_text("utf-8")))


@pytest.mark.full
def test_the_kit_has_every_exercise_and_keeps_answers_to_their_sheets(cli, tmp_path, browser):
    assert cli("kit", tmp_path)[0] == 0
    page, asked = browser.new_page(viewport={"width": 1280, "height": 720}), []
    page.on("request", lambda request: asked.append(request.url))
    for name in lesson_names():
        kinds = "slides", "worksheets", "answers", "assignments"
        slides, sheet, answers, graded = (text_of(tmp_path / k / f"{name}.html") for k in kinds)
        for number in read_master(name).exercises:
            assert all(f"Exercise {number}:" in text for text in (slides, sheet, answers))
            assert solution_text(number) in answers
            assert solution_text(number) not in sheet + slides, number
        assert "☒" in answers and "☒" not in sheet and "$" not in sheet + answers
        assert all(
            f"{question} is " in graded
            for question in answer_key(name[:2], "example")
            if question != "chi_squared"
        )
        page.goto((tmp_path / "slides" / f"{name}.html").as_uri())
        page.keyboard.press("ArrowRight")
        assert page.evaluate("scrollY") == 720
        sizes = page.evaluate(
            "slides.map(s => [s.scrollHeight, parseFloat(getComputedStyle(s).fontSize)])"
        )
        assert all(height <= 720 and font >= 16 for height, font in sizes), (name, sizes)
    assert all(url.startswith(("file:", "data:")) for url in asked)


def saved(path, *cells):
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(v4.new_notebook(cells=list(cells)), path)


def cell(exercise, reply, source="x = 1"):
    output = v4.new_output("execute_result", {"text/plain": reply}, execution_count=1)
    return v4.new_code_cell(f'{source}\ncheck("{exercise}", x)', outputs=[output])


def test_overview_counts_learners_runs_nothing_and_keeps_text_as_text(cli, tmp_path):
    work, trap = tmp_path / "class", f"open({str(tmp_path / 'ran')!r}, 'w')"
    saved(work / "ana/00.ipynb", cell("0.1", "Exercise 0.1: correct.", trap))
    saved(work / "ana/.ipynb_checkpoints/00.ipynb", cell("0.2", "Exercise 0.2: correct."))
    saved(work / "=bo 00_start_here.ipynb", cell("0.1", "Not yet. 900 is too high."))
    saved(work / "cy & co/a.ipynb", cell("0.1", "Not yet. 701 is too high."))
    saved(work / "cy & co/b.ipynb", cell("0.2", "Not yet. <script>alert(1)</script>"))
    (work / "damaged.ipynb").write_text("{")
    for file in ("o.html", "o.csv"):
        code, _, errors = cli("overview", work, tmp_path / file)
        assert code == 0 and "damaged.ipynb" in errors and not (tmp_path / "ran").exists()
    page = (tmp_path / "o.html").read_text("utf-8")
    assert "<td>2</td><td>0.1</td><td>The answer is too high." in page
    assert "<script" not in page and "cy &amp; co" in page
    table = pd.read_csv(tmp_path / "o.csv", dtype=str).dropna(subset="state")
    states = {(row.learner, row.exercise): row.state for row in table.itertuples()}
    tried = [("'=bo", "0.1"), ("cy & co", "0.1"), ("cy & co", "0.2")]
    assert states == {("ana", "0.1"): "done"} | dict.fromkeys(tried, "tried")


@pytest.mark.full
def test_overview_sees_a_mistake_that_was_then_mended(cli, tmp_path):
    sources = "from growthlab.course import check\ncheck('0.1', 80)", "check('0.1', 640)"
    book = NotebookClient(v4.new_notebook(cells=[*map(v4.new_code_cell, sources)])).execute()
    saved(tmp_path / "class/ana.ipynb", book.cells[1])
    assert cli("overview", tmp_path / "class", tmp_path / "o.csv")[0] == 0
    row = pd.read_csv(tmp_path / "o.csv").iloc[0]
    assert row.state == "done" and "fish of 20 cm" in row.mistakes


def test_overview_reads_the_first_release_and_names_an_empty_folder(cli, tmp_path):
    assert cli("overview", ROOT / "tests/releases/version1/lessons", tmp_path / "o.html")[0] == 0
    assert "no notebooks" in cli("overview", tmp_path)[2]
