"""Which work is marked, and when a mark stands. `test_nbgrader.py` runs nbgrader itself."""

import os
from functools import cache

import pytest

from growthlab.course.grading.by_hand import read_marks
from growthlab.course.grading.course import CONFIG, assignment
from growthlab.course.grading.latest import stand_in
from growthlab.course.grading.roster import read_people
from growthlab.course.grading.verdicts import Submission
from growthlab.course.masters import read_master
from growthlab.course.notebooks import to_bytes

NAME = "assignment01.ipynb"
DAY = 86400


@cache
def blank():
    return to_bytes(assignment(read_master(1)))


def work(answer):
    return blank().replace(b"rate = ...", f"rate = {answer}".encode())


@pytest.fixture
def course(tmp_path, monkeypatch):
    for folder in ("source", "release"):
        (tmp_path / folder / "assignment01").mkdir(parents=True)
        (tmp_path / folder / "assignment01" / NAME).write_bytes(blank())
    (tmp_path / "nbgrader_config.py").write_text(CONFIG)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def hand_in(course, name, content, day=0):
    path = course / "submitted/ana/assignment01" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    os.utime(path, (1e9 + day * DAY,) * 2)
    return Submission(course, "ana", "assignment01")


def autograde(submission):
    submission.record_marking(submission.work)
    (submission.autograded / NAME).write_bytes(blank())


@pytest.mark.parametrize(
    ("first", "second", "days", "in_doubt"),
    [
        (NAME, "assignment01 (1).ipynb", 0, False),
        ("assignment01 (9).ipynb", "assignment01 (10).ipynb", 0, False),
        (NAME, "ana_12_34_assignment01-1.ipynb", 0, False),
        ("work_v1.ipynb", "work_v2.ipynb", 0, False),
        (NAME, "corrected.ipynb", 1, False),
        (NAME, f"again/{NAME}", 1, False),
        (NAME, "assignment01.ipynb.json", 1, False),
        ("mine.ipynb", NAME, 1, False),
        ("assignment01 (1).ipynb", NAME, 1, True),
        (NAME, "corrected.ipynb", 1 / DAY, True),
    ],
)
def test_the_later_file_is_marked_though_it_is_shorter(course, first, second, days, in_doubt):
    hand_in(course, first, work(r"1\nmore = 2\nlines = 3"))
    submission = hand_in(course, second, work(2), days)
    autograde(submission)
    score, note = submission.verdict(3, is_full=False, is_reviewed=False)
    assert submission.work.path == submission.folder / second
    assert score == (None if in_doubt else 3) and first in note and second in note


@pytest.mark.parametrize("name", ["assignment01 (1).ipynb", "corrected.zip", "corrected.pdf"])
def test_a_later_file_that_cannot_be_marked_is_named(course, name):
    autograde(hand_in(course, NAME, work(1)))
    score, note = hand_in(course, name, b"{", 1).verdict(3, is_full=False, is_reviewed=False)
    assert score is None and name in note


def test_copies_blanks_and_our_own_file_raise_no_doubt(course):
    hand_in(course, "blank (3).ipynb", blank())
    hand_in(course, "mine.ipynb", work(1))
    hand_in(course, "mine (1).ipynb", work(1))
    hand_in(course, "mine.pdf", b"%PDF")
    hand_in(course, ".ipynb_checkpoints/mine.ipynb", work(2), 1)
    found = hand_in(course, NAME, stand_in(), 1).work
    assert found.path.name == "mine (1).ipynb" and not found.note


def test_even_full_marks_do_not_pass_to_other_work(course):
    autograde(hand_in(course, NAME, work(1)))
    score, note = hand_in(course, NAME, work(2)).verdict(5, is_full=True, is_reviewed=False)
    assert score is None and "--force" in note


def test_a_mark_by_hand_holds_until_new_work_comes(course, cli):
    submission = hand_in(course, "work.pdf", b"%PDF")
    assert cli("mark", "ana", "assignment01", "0")[0] == 0
    mark = read_marks(course)["ana/assignment01"]
    assert submission.by_hand(mark).score == 0
    assert hand_in(course, NAME, work(1)).by_hand(mark).score is None
    assert cli("mark", "ana", "assignment01", "--clear")[0] == 0 and not read_marks(course)


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("anna assignment01 3", "anna"),
        ("ana assignment1 3", "assignment01"),
        ("ana assignment01 35", "0 to 5"),
        ("ana assignment01 nan", "0 to 5"),
    ],
)
def test_a_mistyped_mark_is_refused(course, cli, words, says):
    hand_in(course, NAME, work(1))
    code, _, errors = cli("mark", *words.split())
    assert code and says in errors and not read_marks(course)


@pytest.mark.parametrize(
    ("text", "person"),
    [
        ('Student,ID\n"Sá, Ana",s1\n', ["Sá", "Ana", ""]),
        ("First name,Surname,ID number,Email address\nAna,Sá,s1,a@b.c\n", ["Sá", "Ana", "a@b.c"]),
        ("Name;id\nAna de Sá;s1\n", ["Ana de Sá", "", ""]),
        ("Student\ns1\n", ["", "", ""]),
    ],
)
def test_the_rosters_names_are_kept(tmp_path, text, person):
    (tmp_path / "roster.csv").write_text(text, "utf-8")
    assert list(read_people(tmp_path / "roster.csv")["s1"].values()) == person
