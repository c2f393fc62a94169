"""Slides, sheets, and the class overview."""

import html
import re

import nbformat
import pandas as pd
import pytest
from nbclient import NotebookClient
from nbformat import v4

import growthlab as gl
from growthlab.course.assignments import answer_key
from growthlab.course.kit.material import NUMBER, TAKEN, Material
from growthlab.course.masters import folders, lesson_names, read_master, solution_text
from growthlab.course.order import MENTION

from .conftest import ROOT


def text_of(path):
    return html.unescape(re.sub(r"<[^>]*>", "", path.read_text("utf-8")))


def typed_numbers(lesson):
    """The numbers that a deck types in itself, and that its lesson does not have."""
    material = Material(read_master(lesson))
    deck = (folders()[material.master.name] / "slides.md").read_text("utf-8")
    typed = re.findall(NUMBER, MENTION.sub("", TAKEN.sub("", deck)))
    known = {number.lstrip("-−+") for number in re.findall(NUMBER, material.words)}
    return sorted({number.lstrip("-−+") for number in typed if len(number) > 2} - known)


@pytest.mark.parametrize("name", lesson_names())
def test_a_deck_is_short_has_notes_and_keeps_to_its_lessons_numbers(name):
    material = Material(read_master(name))
    slides = material.sections("slides.md", "Notes:")
    assert 12 <= len(slides) <= 19 and all(len(slide.for_teacher) > 40 for slide in slides)
    assert sum("{{figure:" in slide.text for slide in slides) >= 5
    assert typed_numbers(name) == []
    tasks = material.sections("worksheet.md", "Answer:")
    assert len(tasks) >= 4 and all(task.for_teacher for task in tasks)
    needs_a_computer = r"(?i)\b(slider|press|click|cell|notebook|gl\.)"
    assert not any(re.search(needs_a_computer, TAKEN.sub("", task.text)) for task in tasks)


def test_a_deck_takes_from_its_lesson_or_says_what_is_gone():
    material = Material(read_master(15))
    material.is_solved = True  # so that it looks no further
    assert material.filled("Z is {{The true Z is #,}}.") == "Z is 0.95."
    assert 'alt="Both classes are 2 cm wide.' in material.filled("{{figure: Draw two classes}}")
    for gone in ("{{The true Q is #}}", "{{figure: a whale}}", "{{figure: Draw}}", "{{quiz: 9}}"):
        with pytest.raises(gl.DataError, match="slides.md"):
            material.filled(gone)


@pytest.mark.full
def test_the_kit_fits_the_screen_and_keeps_answers_to_their_sheets(cli, tmp_path, browser):
    assert cli("kit", tmp_path)[0] == 0
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    for name in lesson_names():
        kinds = "slides", "worksheets", "answers", "assignments"
        slides, sheet, answers, graded = (text_of(tmp_path / k / f"{name}.html") for k in kinds)
        for number in read_master(name).exercises:
            assert solution_text(number) in answers
            assert solution_text(number) not in sheet + slides, number
        assert "☒" in answers and "☒" not in sheet and "Answer:" not in sheet
        assert "$" not in sheet + answers and "{{" not in slides + sheet + answers
        assert all(
            f"{question} is " in graded
            for question in answer_key(name[:2], "example")
            if question != "chi_squared"
        )
        page.goto((tmp_path / "slides" / f"{name}.html").as_uri())
        page.keyboard.press("ArrowRight")
        assert page.evaluate("scrollY") == 720
        notes = page.locator("aside").nth(1)
        assert not notes.is_visible()
        page.keyboard.press("n")
        assert notes.is_visible()
        sizes = page.evaluate(
            "slides.map(s => [s.scrollHeight, parseFloat(getComputedStyle(s).fontSize)])"
        )
        assert all(height <= 720 and font >= 22 for height, font in sizes), (name, sizes)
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
    assert re.search("<td>2</td><td>1: [^<]+</td><td>The answer is too high.", page)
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


def test_overview_sums_up_each_learner_and_takes_no_copy_for_a_learner(cli, tmp_path):
    work = tmp_path / "class"
    saved(work / "ana 00_start_here.ipynb", cell("0.1", "Exercise 0.1: correct."))
    saved(work / "ana 00_start_here (1).ipynb", cell("0.2", "Exercise 0.2: correct."))
    saved(work / "ana_12_345_00_start_here-1.ipynb", cell("0.3", "Not yet. No."))
    saved(work / "00_start_here (1).ipynb", cell("0.1", "Not yet. No."))
    saved(work / "00_start_here-Copy1.ipynb")
    saved(work / "map.ipynb")
    _, output, errors = cli("overview", work, tmp_path / "o.html")
    assert "2 learners" in output and "00_start_here (1).ipynb" in errors
    page = (tmp_path / "o.html").read_text("utf-8")
    assert "<th>ana</th><td>2</td><td>1</td><td>2 of " in page and "<th>(1)" not in page


def test_overview_reads_the_first_release_and_names_an_empty_folder(cli, tmp_path):
    assert cli("overview", ROOT / "tests/releases/version1/lessons", tmp_path / "o.html")[0] == 0
    assert "no notebooks" in cli("overview", tmp_path)[2]
