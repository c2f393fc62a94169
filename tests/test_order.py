"""One way through the course, and an instructor's own pictures on that way."""

import re

import nbformat
import pytest
from matplotlib.image import imsave

import growthlab as gl
from growthlab.course import check, notebooks, order, ready
from growthlab.course.exercises import solved
from growthlab.course.kit import kit_files
from growthlab.course.masters import lesson_names, read_master
from growthlab.course.site.pages import sources
from growthlab.course.workspace import learner_files

from .conftest import ROOT, run_cells

LINKED = re.compile(r"(\d\d_\w+)\.ipynb")


def text_of(book):
    return "\n".join(cell.source for cell in book.cells)


def test_the_readme_the_map_and_the_links_have_one_order():
    readme = (ROOT / "README.md").read_text("utf-8").split("## Lessons")[1].split("\n## ")[0]
    assert LINKED.findall(readme) == LINKED.findall(order.page("map")) == lesson_names()
    assert re.findall(r"\| \*\*\d\. (.*?)\*\*", readme) == [part.title for part in order.parts()]
    onward = [LINKED.findall(order.links_after(name)) for name in lesson_names()]
    assert sum(onward, []) == lesson_names()[1:]
    assert "ending.ipynb" in order.links_after(lesson_names()[-1])


@pytest.mark.parametrize("name", lesson_names())
def test_a_lesson_needs_only_earlier_ones_and_labels_its_exercises_in_order(name):
    master = read_master(name)
    assert master.question and master.minutes and all(each < name[:2] for each in master.needs)
    text = text_of(notebooks.lesson(master))
    labels = re.findall(r"^#+ Exercise (\S+):", text, re.M)
    assert labels == [str(place + 1) for place in range(len(master.exercises))]
    assert not re.search(r"[Ee]xercises? \d+\.\d", text)


def test_labels_follow_the_page_and_ids_keep_their_meaning():
    ids = list(read_master(15).exercises)
    place = ids.index("15.4") + 1
    assert order.labelled("See exercises 15.1 and 15.4.", "15") == f"See exercises 1 and {place}."
    assert order.labelled("As in exercise 15.1.", "03") == "As in exercise 1 of lesson 15."
    reply = check("0.1", 640)
    assert repr(reply).startswith("Exercise 0.1: correct.") and "0.1" not in reply._repr_html_()


def test_a_waiting_cell_names_its_exercise_by_title(capsys):
    ready("15.1", ...)
    assert "“the weight of a cohort”" in capsys.readouterr().out


def test_the_map_runs_alone_and_names_the_next_step(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    solved.clear()
    assert "gl" in run_cells(nbformat.reads(learner_files()["map.ipynb"].decode(), 4))
    assert "lesson 00 Start here, exercise 1 " in repr(gl.course.progress())
    solved["1.1"] = True
    assert "lesson 01 The von Bertalanffy curve, exercise 2 " in repr(gl.course.progress())
    solved.update({each: True for name in lesson_names() for each in read_master(name).exercises})
    assert "ending.ipynb" in repr(gl.course.progress())
    solved.clear()


OWN = """# 21 Our lake

**How do our fish grow?** **Time:** 10 minutes.

## The lake

It is shallow. Write `![a](b.png)` for a picture.

![Our lake](photos/our%20lake.png)

$$L = 3 t$$
"""


@pytest.fixture
def own_lesson(tmp_path, monkeypatch):
    folder = tmp_path / "lesson-source" / "21_lake"
    (folder / "photos").mkdir(parents=True)
    (folder / "lesson.md").write_text(OWN)
    imsave(folder / "photos" / "our lake.png", [[0, 1]])
    monkeypatch.setenv("GROWTHLAB_LESSONS", str(folder.parent))
    book = notebooks.lesson(read_master(21))
    notebooks.stored_path("21_lake").write_bytes(notebooks.to_bytes(book))
    return folder


def test_an_own_picture_reaches_the_handout_and_a_deck_is_made(own_lesson):
    files = learner_files()
    cell = nbformat.reads(files["21_lake.ipynb"].decode(), 4).cells[1]
    assert "](attachment:picture1.png)" in cell.source and "picture1.png" in cell.attachments
    assert "lesson-source/21_lake/photos/our lake.png" in files
    deck = kit_files(lessons=["21"])["slides/21_lake.html"].decode()
    assert '<img alt="Our lake" src="data:image/png;base64,iVBOR' in deck
    assert "It is shallow" in deck and "<math" in deck


@pytest.mark.full
def test_an_own_picture_reaches_the_book(own_lesson):
    assert b"data:image/png;base64,iVBOR" in sources(False, False)["21_lake.ipynb"]


def test_a_missing_picture_is_named(own_lesson):
    (own_lesson / "photos" / "our lake.png").unlink()
    with pytest.raises(gl.DataError, match="Put the picture"):
        read_master(21)


def test_the_timetable_has_the_lessons_in_order_and_room_for_each():
    guide = (ROOT / "docs/instructors.md").read_text("utf-8")
    blocks = re.findall(r"^\| (\d+):(\d+) to (\d+):(\d+) \|(.*\d\d.*)\|$", guide, re.M)
    days = zip(*(re.findall(r"\d\d", block[-1]) for block in blocks), strict=True)
    assert [number for day in days for number in day] == [name[:2] for name in lesson_names()[1:]]
    for *clock, lessons in blocks:
        hour, minute, last_hour, last_minute = map(int, clock)
        room = 60 * (last_hour - hour) + last_minute - minute - 10
        assert all(read_master(number).minutes <= room for number in re.findall(r"\d\d", lessons))


@pytest.mark.parametrize("name", lesson_names())
def test_a_discussion_note_has_its_question(name):
    assert re.search(r"\*\*Discussion:\*\* \*[^*]+\?[^*]*\*", read_master(name).teaching)
