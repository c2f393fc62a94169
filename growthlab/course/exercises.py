"""`check`, `ready`, `hint` and `solution`."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from functools import cache
from html import escape
from typing import Any

import numpy as np

from ..checks import DataError, known
from ..output.display import html_box
from ..plots.style import BLUE, GREEN, GREY, ORANGE
from . import slips
from .masters import lesson_code, solution_text

# Slips that any exercise can meet, by the factor they put on the answer.
SLIPS = {
    -1: "The size is right, but the sign is lost.",
    365: "You are out by a factor of 365. Check days against years.",
    12: "You are out by a factor of 12. Check months against years.",
    np.log(10): "You are out by a factor of 2.3. np.log is ln; np.log10 is the base-10 logarithm.",
    10: "You are out by a factor of 10. Check mm against cm.",
    100: "You are out by a factor of 100. Check per cent against a fraction.",
    1000: "You are out by a factor of 1,000. Check grams against kilograms.",
}


@dataclass(frozen=True)
class Exercise:
    """The `answer` is a number, numbers, a word, or a function that is tried on `cases`.

    `mistakes` maps what to say to a wrong answer of the same kind. `tolerance` is relative.
    `also` holds other answers that are right.
    """

    answer: Any
    hint: str
    mistakes: Mapping[str, Any]
    tolerance: float = 0.005
    cases: Sequence[tuple[Any, ...]] = field(default_factory=list)
    also: Sequence[Any] = ()

    def outcome(self, answer: Any) -> Any:
        """An answer in a form that can be compared; None where it is still blank."""
        if self.cases:
            with np.errstate(all="ignore"):
                results = [answer(*deepcopy(case)) for case in self.cases]
            if any(result is ... or result is None for result in results):
                return None
            return np.concatenate([np.ravel(np.asarray(r, dtype=float)) for r in results])
        if isinstance(self.answer, str):
            return str(answer).strip(" .()").casefold()
        return np.ravel(np.asarray(answer, dtype=float))

    def matches(self, given: Any, wanted: Any) -> bool:
        if isinstance(wanted, str):
            return bool(given == wanted)
        same = given.shape == wanted.shape
        return same and np.allclose(given, wanted, self.tolerance, 1e-9, equal_nan=True)


@dataclass(frozen=True, repr=False)
class Message:
    """A reply to a learner."""

    heading: str
    text: str
    colour: str
    code: bool = False

    @property
    def correct(self) -> bool:
        return self.colour == GREEN

    def require(self) -> "Message":
        """Raise unless the answer was right. Solved notebooks and graders use this."""
        if not self.correct:
            raise AssertionError(repr(self))
        return self

    def __repr__(self) -> str:
        return f"{self.heading}{chr(10) if self.code else ' '}{self.text}".strip()

    def _repr_html_(self) -> str:
        text = f"<pre>{escape(self.text)}</pre>" if self.code else escape(self.text)
        return html_box(f"<b>{escape(self.heading)}</b> {text}", self.colour)


@cache
def exercises_of(lesson: str) -> dict[str, Exercise]:
    return dict(lesson_code(lesson, "answers.py")["exercises"]())


def _exercise(name: str) -> Exercise:
    lesson = str(name).split(".")[0]
    if not lesson.isdecimal():
        raise DataError(f'Name an exercise by its number, such as "1.2", not {name!r}.')
    known(str(name), exercises_of(lesson), "exercise")
    return exercises_of(lesson)[str(name)]


def check(name: str, answer: Any) -> Message:
    """Say whether `answer` solves the exercise and, if not, what seems to have gone wrong."""
    exercise = _exercise(name)
    help_ = f'For help, run hint("{name}") or solution("{name}") in a new cell.'
    waiting = Message(
        f"Exercise {name} is waiting.", f"Put your answer in and run the cell. {help_}", GREY
    )

    def wrong(text: str) -> Message:
        return Message("Not yet.", f"{text} {help_}", ORANGE)

    if answer is ... or answer is None:
        return waiting
    if exercise.cases and not callable(answer):
        return wrong("This exercise asks for a function. Give its name, with no brackets.")
    try:
        given = exercise.outcome(answer)
    except Exception as error:  # a learner's function may raise anything
        if exercise.cases:
            stopped = f"Your function stopped with {type(error).__name__}: {error}."
            return wrong(slips.explain(error) or stopped)
        return wrong(f"This exercise asks for a number or numbers, not a {type(answer).__name__}.")
    if given is None:
        return waiting if answer(*deepcopy(exercise.cases[0])) is ... else wrong(slips.RETURN)
    right = exercise.outcome(exercise.answer)
    if any(
        exercise.matches(given, each) for each in [right, *map(exercise.outcome, exercise.also)]
    ):
        return Message(f"Exercise {name}: correct.", "", GREEN)
    return wrong(slips.in_answer(answer, np.size(right)) or _diagnose(exercise, given, right))


def _diagnose(exercise: Exercise, given: Any, right: Any) -> str:
    for advice, mistake in exercise.mistakes.items():
        if exercise.matches(given, exercise.outcome(mistake)):
            return advice
    if isinstance(right, str):
        return (
            "Give one of the choices in the question, as it is written there, in quotation marks."
        )
    if given.shape != right.shape:
        return "That is the wrong number of values."
    if not np.isfinite(given).all():
        return "The result is not a number. Look for the logarithm of a negative value, or 0/0."
    for factor, advice in SLIPS.items():
        if exercise.matches(given, right * factor) or exercise.matches(given, right / factor):
            return advice
    if exercise.cases or right.size > 1:
        at = int(np.argmax(np.abs(given - right) / (np.abs(right) + 1e-9)))
        return f"One of your values is {given[at]:.4g}, where it should be {right[at]:.4g}."
    near = np.allclose(given, right, 4 * exercise.tolerance)
    side = "high" if given[0] > right[0] else "low"
    return f"{given[0]:.4g} is too {side}." + " It is close: did you round too early?" * near


def ready(name: str, answer: Any) -> bool:
    """Whether the exercise is solved, so that a cell can use the answer. If not, it says so."""
    if not (solved := check(name, answer).correct):
        from IPython.display import display

        display(
            Message(
                f"This cell runs on your answer to {name}.", "Solve that, then run it again.", GREY
            )
        )
    return solved


def hint(name: str) -> Message:
    """A nudge towards the answer."""
    return Message(f"Hint for {name}.", _exercise(name).hint, BLUE)


def solution(name: str) -> Message:
    """The worked answer, as code to read or copy."""
    _exercise(name)
    return Message(f"Solution to {name}:", solution_text(str(name)), BLUE, code=True)
