import numpy as np
import pytest

import growthlab as gl
from growthlab.course import check, hint, ready, solution
from growthlab.course.exercises import exercises_of
from growthlab.course.masters import CHECK, lesson_names, read_master


@pytest.mark.parametrize("lesson", lesson_names())
def test_each_usual_mistake_is_refused_with_its_own_advice(lesson):
    exercises = exercises_of(lesson)
    asked = [name for cell in read_master(lesson).cells for name in CHECK.findall(cell.source)]
    assert asked == list(exercises)
    for name, exercise in exercises.items():
        assert check(name, exercise.answer).correct
        assert exercise.mistakes and hint(name).text
        assert solution(name).text and "###" not in solution(name).text
        for advice, mistake in exercise.mistakes.items():
            reply = check(name, mistake)
            assert not reply.correct and advice in reply.text, name


@pytest.mark.parametrize(
    ("name", "answer", "says"),
    [
        ("1.1", ..., "waiting"),
        ("1.2", lambda *_: ..., "waiting"),
        ("1.2", lambda *_: None, "gives nothing back"),
        ("1.1", -29, "sign is lost"),
        ("1.1", 29 / 365, "days against years"),
        ("4.5", 0.4208 * 2.303, "np.log10"),
        ("1.1", 29.3, "round too early"),
        ("1.1", 5, "too low"),
        ("1.1", "fast", "asks for a number"),
        ("1.1", [29, 29], "wrong number of values"),
        ("1.1", np.nan, "not a number"),
        ("1.2", 250, "asks for a function"),
        ("1.2", lambda t: t, "stopped with TypeError"),
        ("1.5", "maybe", "one of the choices"),
    ],
)
def test_replies(name, answer, says):
    reply = check(name, answer)
    assert says in repr(reply)
    with pytest.raises(AssertionError):
        reply.require()


def test_a_cell_that_needs_an_answer_waits_for_it(capsys):
    assert ready("1.1", 29) and not capsys.readouterr().out
    assert not ready("1.1", 5) and "runs on your answer to 1.1" in capsys.readouterr().out


def test_a_choice_may_be_typed_loosely():
    assert check("1.5", " C ").correct


@pytest.mark.parametrize("name", ["1.9", "99.1", "one"])
def test_unknown_exercise(name):
    with pytest.raises(gl.DataError):
        hint(name)


def test_following_the_lessons_own_advice_is_right_too():
    assert check("3.5", 64.94).correct and check("3.5", 64.51).correct  # additive, multiplicative
