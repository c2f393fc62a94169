import math
import re

import nbformat
import numpy as np
import pandas as pd
import pytest

import growthlab as gl
from growthlab.course import check, exercises, for_each, hint, progress, quiz, ready, solution
from growthlab.course.exercises import exercises_of
from growthlab.course.masters import lesson_names, read_master
from growthlab.course.order import labelled


def assert_whole(name, exercise):
    reply = check(name, exercise.answer)
    assert reply.correct and len(reply.text) > 20, name
    assert "{}" in exercise.meaning or isinstance(exercise.answer, str) or exercise.probe, name
    assert exercise.mistakes and hint(name).text
    assert solution(name).text and "###" not in solution(name).text
    for advice, mistake in exercise.mistakes.items():
        reply = check(name, mistake)
        assert not reply.correct and labelled(advice, name.split(".")[0]) == reply.text, name


@pytest.mark.parametrize("lesson", lesson_names())
def test_each_answer_has_a_meaning_and_each_usual_mistake_its_own_advice(lesson):
    found = exercises_of(lesson[:2].lstrip("0") or "0")
    for name, exercise in found.items():
        assert_whole(name, exercise)
        assert bool(exercise.retired) != (name in read_master(lesson).exercises)


@pytest.mark.full
@pytest.mark.parametrize("lesson", lesson_names())
def test_the_same_on_real_data(lesson, cached):
    number = lesson[:2].lstrip("0") or "0"
    for name, exercise in exercises_of(number, real=True).items():
        assert_whole(name, exercise)
    assert set(read_master(lesson).exercises) <= {
        *exercises_of(number),
        *exercises_of(number, True),
    }


@pytest.mark.full
def test_text_for_an_interval_is_told_what_is_wanted_and_a_typed_range_is_read():
    reply = check("14.6", "south").text
    assert "2 numbers" in reply and 'hint("14.6")' in reply
    assert check("14.6", "0.59-0.78").correct


def misspelt(t, Linf, K, t0):
    return linf * (1 - np.exp(-K * (t - t0)))  # noqa: F821


@pytest.mark.parametrize(
    ("name", "answer", "says"),
    [
        ("1.1", ..., "waiting"),
        ("1.2", lambda *_: ..., "waiting"),
        ("1.2", lambda *_: None, "gives nothing back"),
        ("1.1", -29, "wrong way round"),
        ("1.1", 29 / 365, "days against years"),
        ("4.5", 0.4208 * 2.3026, "np.log10"),
        ("1.1", 29.3, "not far off"),
        ("1.1", 5, "too low"),
        ("1.1", "length", "asks for a number"),
        ("1.1", "fast", "asks for a number"),
        ("1.1", [29, 29], "wrong number of values"),
        ("1.1", np.nan, "not a number"),
        ("1.1", np.mean, "function, and not its result"),
        ("1.6", gl.fit([1, 2, 3, 4], [5, 8, 9.5, 10]), "a whole result"),
        ("1.2", 250, "asks for a function"),
        ("1.2", lambda t: t, "stopped with TypeError"),
        ("1.2", misspelt, "Do you mean `Linf`"),
        ("1.5", "maybe", "one of the choices"),
        ("1.5", "a or c", "one of the choices"),
        # No one has listed these: they are found by trying slips in the solution.
        ("1.1", 0.25 * (366 + 250), "Check a sign.*`366 \\+ 250`"),
        ("1.7", lambda L, Linf, K, t0: t0 - np.log((1 - L) / Linf + 2) / K, "part by part"),
        ("1.7", lambda L, Linf, K, t0: (t0 - np.log(1 - L / Linf)) / K, "brackets"),
        ("1.7", lambda L, Linf, K, t0: t0 - np.log(1 - L / Linf) * K, "an operation"),
        ("1.7", lambda L, Linf, K, t0: -np.log(1 - L / Linf) / K, "never uses `t0`"),
        ("2.9", np.log(59.82 - 20 / 59.82 - 40) / 0.2501, "brackets"),
        ("2.3", lambda b, dt: -np.log((1 + b) / dt), "They go like this"),
        ("4.2", lambda L0, L1, L2: (L1**2 - L2 * L0) / (2 * (L1 - L2 - L0)), "brackets"),
        ("9.2", 30 / (4 + 10 + 30 + 12 + 4 / 5), "brackets"),
        ("1.6", 0.3527, 'params\\["K"\\]'),
        ("0.2", 12.5, "np.mean"),
    ],
)
def test_replies(name, answer, says):
    reply = check(name, answer)
    assert re.search(says, repr(reply))
    with pytest.raises(AssertionError):
        reply.require()


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("1.5", " C "),
        ("1.5", "(c)"),
        ("2.2", 0.40),
        ("3.3", 2.6),
        ("10.2", 54),
        ("10.2", "54,5 cm"),
        ("7.3", 66),
        ("7.4", "12.1%"),
        ("4.5", "42%"),
        ("4.3", [4, 2]),
        ("6.5", True),
        ("6.10", 0.002519),  # with the dates as twelfths of a year
        ("6.10", 0.001887),  # with the dates as days
        ("3.4", "L_inf"),
        ("11.7", "L∞"),
        ("14.5", "the South port"),
        ("3.5", 64.51),  # with multiplicative error
        ("1.1", pd.Series([29])),
        ("5.2", lambda t, th, h: [1 - h / ((age - th) ** 2 + 1) for age in t]),
        ("1.2", lambda t, Linf, K, t0: Linf - Linf * math.exp(K * (t0 - t))),
        ("3.6", lambda table: table.iloc[np.random.randint(len(table), size=len(table))]),
        ("11.2", lambda t, a=20, b=0.5: a * np.tanh(b * t)),
    ],
)
def test_a_right_answer_in_another_form_passes(name, answer):
    assert check(name, answer).correct


@pytest.mark.full
def test_a_limit_near_zero_may_be_rounded_like_the_other_limit(public):
    assert check("12.7", [0.002, 0.254]).correct
    assert not check("12.7", [0.02, 0.254]).correct


@pytest.mark.parametrize(("name", "answer"), [("3.3", 3), ("1.1", 30), ("4.5", 42), ("6.5", False)])
def test_a_rough_guess_does_not(name, answer):
    assert not check(name, answer).correct


def test_a_fit_to_lengths_predicts_as_a_fit_to_ages_does():
    south = gl.lfq.fit(gl.read(gl.datasets.path("simulated_south_port")))
    assert south.predict(2) == pytest.approx(34 * (1 - np.exp(-0.7 * 2)), rel=0.05)  # the truth


def test_a_right_answer_shows_its_value_and_unit():
    assert repr(check("1.1", 29.0)).startswith("Exercise 1.1: correct. 29 mm a year. ")


@pytest.mark.parametrize("name", ["4.3", "4.4"])
def test_a_wrong_pair_does_not_give_the_right_one_away(name):
    for pair in [(2, 6), (1, 4), (3, 7), (2.5, 9)]:
        assert not re.search(r"\(2, [47]\)|should be|2 and [47]", repr(check(name, pair)))


@pytest.mark.parametrize("answer", [..., 5])
def test_hint_and_solution_are_a_click_away_and_not_in_view(answer):
    reply = check("1.1", answer)
    hidden = re.findall(r"<details><summary.*?>(\w+)</summary>(.*?)</details>", reply._repr_html_())
    assert [label for label, _ in hidden] == ["Hint", "Solution"]
    assert "0.25 * (366 - 250)" in hidden[1][1] and "366" not in repr(reply)


def test_a_cell_that_needs_an_answer_waits_for_it(capsys):
    assert ready("1.1", 29) and not capsys.readouterr().out
    assert not ready("1.1", 5) and "the exercise “the rate of growth”" in capsys.readouterr().out


@pytest.mark.parametrize(
    "double", [lambda x: 2 * x, lambda x: math.ldexp(x, 1), lambda x: [2 * x[0]]]
)
def test_any_form_of_a_function_can_be_drawn(double):
    assert for_each(double)([1.0, 4.0]).tolist() == [2, 8]


@pytest.mark.parametrize("name", ["1.99", "99.1", "one"])
def test_unknown_exercise(name):
    with pytest.raises(gl.DataError):
        hint(name)


def test_progress_joins_this_kernel_and_the_saved_notebooks(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    said = nbformat.v4.new_output("display_data", {"text/plain": repr(check("0.1", 640))})
    cells = [nbformat.v4.new_code_cell("# Exercise 0.2: correct.", outputs=[said])]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "00_start_here.ipynb")
    (tmp_path / "01_broken.ipynb").write_text("[")
    exercises.solved.clear()
    check("1.1", 29), check("1.3", 0)
    assert progress().done == 2 and progress().table()["done"].iloc[0] == "1 of 7"
    assert progress(1).table().iloc[:3, 1].tolist() == ["✓ done", "to do", "to do"]


@pytest.mark.parametrize("lesson", lesson_names())
def test_each_quiz_question_has_one_right_option_and_a_reason_for_all(lesson):
    questions = quiz(lesson).questions
    assert len(questions) >= 2 and "$" not in quiz(lesson)._repr_html_()
    for options in questions.values():
        marks, _, reasons = zip(*options, strict=True)
        assert len(marks) >= 3 and marks.count("x") == 1 and min(map(len, reasons)) >= 15


def test_a_line_through_missing_values_is_explained_without_lapack(capfd):
    def total_mortality(mids, counts):
        return -np.polyfit(-np.log(1 - counts / 60) / 0.25, np.log(mids), 1)[0]

    assert "not numbers" in check("15.2", total_mortality).text
    assert "DLASCL" not in "".join(capfd.readouterr())
