"""`check`, `ready`, `hint` and `solution`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

from ..checks import DataError, known
from ..datasets import Unavailable
from ..output.display import figure
from ..plots.style import BLUE, GREEN, GREY, ORANGE
from . import diagnosis, order, slips
from .identity import is_validating
from .marking import Exercise
from .masters import lesson_code, read_master, solution_text
from .messages import Message

solved: dict[str, bool] = {}  # the last verdict on each exercise that this kernel has checked
_mistakes: dict[str, dict[str, None]] = {}  # the replies to its wrong answers, in order


@cache
def exercises_of(lesson: str, real: bool = False) -> dict[str, Exercise]:
    """A lesson's exercises; with `real`, those that need downloaded data."""
    make: Callable[[], Any] = lesson_code(lesson, "answers.py").get(
        "on_real_data" if real else "exercises", dict
    )
    return dict(make())


def exercise_named(name: str) -> Exercise:
    lesson = str(name).split(".")[0]
    if not lesson.isdecimal():
        raise DataError(f'Name an exercise by its number, such as "1.2", not {name!r}.')
    found = exercises_of(lesson)
    if str(name) not in found:
        try:
            found = found | exercises_of(lesson, real=True)
        except Unavailable as error:
            raise DataError(f"Exercise {name} may need real data. {error}") from None
    known(str(name), found, "exercise")
    return found[str(name)]


def check(name: str, answer: Any) -> Message:
    """Say whether an answer solves an exercise and, if not, what seems to have gone wrong.

    A wrong or missing answer raises no error, so the rest of the notebook still runs.

    Parameters
    ----------
    name : str
        The exercise's id, as in its ``check``, such as "1.2".
    answer : number, list, str or function
        Your answer, in the unit that the question asks for. Give a function by its name, with no
        brackets.

    Returns
    -------
    Message
        The reply, which a notebook shows. Its ``correct`` is True or False.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.course.check("0.1", 160)
    Not yet. Twice the length is not twice the weight: the length is cubed.
    >>> gl.course.check("0.1", 0.01 * 40**3).correct
    True
    """
    reply = _reply(name, answer)
    if is_validating():  # nbgrader's Validate passes any cell that raises no error
        reply.require()
    solved[str(name)] = reply.correct
    earlier = _mistakes.setdefault(str(name), {})
    if reply.colour == ORANGE:
        earlier[reply.text] = None
    reply = replace(reply, mistakes=list(earlier))
    if reply.correct:
        return reply
    helps = replace(hint(name), heading="Hint"), replace(solution(name), heading="Solution")
    return replace(reply, more=helps)


def meaning(exercise: Exercise, given: Any) -> str:
    """What a right answer is told."""
    return exercise.meaning.format(*([] if isinstance(given, str) else map(figure, given)))


def _reply(name: str, answer: Any, explain: bool = True) -> Message:
    """To `explain` a wrong value, many slips are tried, which can take a second."""
    exercise = exercise_named(name)
    waiting = Message(
        f"Exercise {name} is waiting.",
        "Put your answer in place of the three dots.",
        GREY,
        title="This exercise is waiting.",
    )

    def said(text: str) -> str:
        return order.labelled(text, str(name).split(".")[0])

    def wrong(text: str) -> Message:
        return Message("Not yet.", said(text), ORANGE)

    if answer is ...:
        return waiting
    if answer is None:
        return wrong(slips.NOTHING) if slips.cell_has("print(", ".plot") else waiting
    if exercise.wants_function and not callable(answer):
        return wrong("This exercise asks for a function. Give `check` its name, with no brackets.")
    try:
        given = exercise.outcome(answer)
    except Exception as error:  # a learner's function may raise anything
        if exercise.wants_function:
            return wrong(diagnosis.of_error(answer, error))
        return wrong(diagnosis.of_wrong_kind(exercise, str(name), answer))
    if given is None:
        if exercise.results(answer)[0] is not ...:
            return wrong(slips.RETURN)
        return wrong(slips.DOTS) if slips.wrote_past_dots(answer) else waiting
    if not any(
        exercise.accepts(given, exercise.outcome(each))
        for each in (exercise.answer, *exercise.also)
    ):
        if not explain:
            return wrong("")
        return wrong(diagnosis.of_value(exercise, str(name), solution(name).text, answer, given))
    return Message(
        f"Exercise {name}: correct.", said(meaning(exercise, given)), GREEN, title="Correct."
    )


def ready(name: str, answer: Any) -> bool:
    """Say whether an exercise is solved, so that a later cell can use the answer.

    If it is not, the learner is asked to solve it first.

    Parameters
    ----------
    name : str
        The exercise's id, as in its ``check``, such as "1.2".
    answer : number, list, str or function
        Your answer, in the unit that the question asks for. Give a function by its name, with no
        brackets.

    Returns
    -------
    bool
        Whether the answer is right.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.course.ready("0.1", 640)
    True
    """
    if not (done := _reply(name, answer, explain=False).correct):
        heading = f"This cell runs on your answer to {_called(str(name))}."
        Message(heading, "Solve that, then run this cell again.", GREY).show()
    return done


def _called(name: str) -> str:
    """By its title, which is the same in notebooks that label the exercises differently."""
    title = read_master(name.split(".")[0]).exercises.get(name)
    return f"the exercise “{title}”" if title else name


def hint(name: str) -> Message:
    """Give a nudge towards the answer to an exercise.

    Parameters
    ----------
    name : str
        The exercise's id, as in its ``check``, such as "1.2".

    Returns
    -------
    Message
        The hint, which a notebook shows.

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.course.hint("0.1")
    Hint for 0.1. Copy the calculation of `weight_g`, with 40 in place of `length_cm`.
    """
    text = order.labelled(exercise_named(name).hint, str(name).split(".")[0])
    return Message(f"Hint for {name}.", text, BLUE)


def solution(name: str) -> Message:
    """Give the worked answer to an exercise, as code to read or copy.

    Parameters
    ----------
    name : str
        The exercise's id, as in its ``check``, such as "1.2".

    Returns
    -------
    Message
        The solution, which a notebook shows. Its ``text`` is the code.

    Examples
    --------
    >>> import growthlab as gl
    >>> "0.01" in gl.course.solution("0.1").text
    True
    """
    code = exercise_named(name).retired or solution_text(str(name))
    return Message(f"Solution to {name}:", code, BLUE, code=True)
