"""Asking once: all that stands in the way of a reading, with answers that have been tried.

A reading stops at its first question. So we answer that for the user, only to see what would be
asked next, and go on until the table can be read. Then all the questions are put together.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import reduce
from itertools import islice, product
from typing import Any

from ..checks import DataError, Question
from ..messages import Message, Settings, setting
from ..output.account import UNUSED, listed
from .kinds import GIVES, Data
from .table import as_list
from .text import has_kind

Attempt = Callable[[Settings], Data]  # reads the table afresh with these further settings

MOST_QUESTIONS = 6
MOST_REMEDIES = 32  # combinations of answers
ADDED_UP = ("na", "skip", "ignore")  # a second choice of these joins the first
OF_THE_GRID = {"sheet", "encoding"}  # these give another table, so nothing can be tried on this one


def joined(earlier: Settings, later: Settings) -> dict[str, Any]:
    """Both sets of settings, with nothing lost where they add up."""
    both = dict(earlier) | dict(later)
    for name in earlier.keys() & later.keys():
        first, second = earlier[name], later[name]
        if name in ADDED_UP:
            before = as_list(first)
            both[name] = before + [each for each in as_list(second) if each not in before]
        elif isinstance(first, Mapping) and isinstance(second, Mapping):
            both[name] = {**first, **second}
    return both


def on_top_of(settings: Settings, message: Message) -> Message:
    """The message with remedies that keep what the user has set, if they replace it."""
    text = str(message)
    remedies = []
    for remedy in message.remedies:
        together = joined(settings, remedy)
        whole = {name: together[name] for name in remedy}
        for name, value in remedy.items():
            if whole[name] != value and setting(name, whole[name]) not in text:
                text = text.replace(setting(name, value), setting(name, whole[name]))
        remedies.append(whole)
    return message if remedies == message.remedies else Message(message.kind, text, remedies)


def follow(attempt: Attempt, answers: Settings) -> tuple[list[DataError], Data | None]:
    """The questions that come up if each gets its first answer, and the data if that ends well."""
    asked: list[DataError] = []
    while len(asked) < MOST_QUESTIONS:
        try:
            return asked, attempt(answers)
        except DataError as error:
            if asked and str(error) == str(asked[-1]):
                break
            asked.append(error)
            if not error.remedies or OF_THE_GRID & set(error.remedies[0]):
                break
            answers = joined(answers, error.remedies[0])
    return asked, None


def all_at_once(attempt: Attempt, first: DataError) -> DataError:
    """One error for this and all that would follow it."""
    questions: list[Message] = []
    answers: Settings = {}
    error: DataError | None = first
    data = None
    while error and len(questions) < MOST_QUESTIONS:
        question = _with_answers_that_work(attempt, answers, error)
        if question in questions:
            break
        questions.append(question)
        # If no answer works, something else is wrong too, and any answer will show what.
        remedies = question.remedies or (error.remedies if error.kind != "bad_cell" else [])
        if not remedies or OF_THE_GRID & set(remedies[0]):
            break
        answers = joined(answers, remedies[0])
        try:
            data = attempt(answers)
            error = None
        except DataError as next_error:
            error = next_error
    codes = [each for each in data.warnings if each.kind == "likely_code"] if data else []
    return _as_one(attempt, questions, codes)


def _works(attempt: Attempt, answers: Settings) -> bool:
    return bool(OF_THE_GRID & set(answers)) or follow(attempt, answers)[1] is not None


def _with_answers_that_work(attempt: Attempt, earlier: Settings, error: DataError) -> Message:
    """If none works because of a later fault, the words still say how it can be answered."""
    working = [each for each in error.remedies if _works(attempt, joined(earlier, each))]
    if isinstance(error, Question) and (working or error.kind == "bad_cell"):
        return error.keeping(working)
    return Message(error.kind, str(error), working)


def _as_one(attempt: Attempt, questions: Sequence[Message], codes: Sequence[Message]) -> DataError:
    """Each remedy answers all the questions. A likely code need not be one, so it may be left."""
    choices: list[list[Any]] = [question.remedies for question in questions]
    choices += [[*code.remedies, {}] for code in codes]
    parts = [*questions, *codes]
    remedies = []
    for answers in islice(product(*choices), MOST_REMEDIES):
        remedy = reduce(joined, answers)
        if OF_THE_GRID & set(remedy):
            remedies.append(remedy)
            continue
        further, data = follow(attempt, remedy)
        if data is None:
            continue
        # Another column than the first that was offered may have bad cells of its own.
        if [error.kind for error in further] == ["bad_cell"]:
            parts = list(dict.fromkeys([*parts, further[0].message]))
            remedies += [joined(remedy, answer) for answer in further[0].remedies]
        else:
            remedies.append(remedy)
    if len(parts) == 1:
        return DataError(str(parts[0]), kind=parts[0].kind, remedies=remedies)
    lines = [f"({number}) {part}" for number, part in enumerate(parts, 1)]
    text = "\n".join([f"There are {len(parts)} things to settle.", *lines])
    return DataError(text, kind=questions[0].kind, remedies=remedies, questions=parts)


def readings(
    attempt: Attempt, kinds: Iterable[str], likely: Collection[str] = ()
) -> dict[str, str]:
    """What each of these kinds would give, for those as which the table can be read.

    Almost any table can be read if its columns are guessed, so only the `likely` kinds may guess.
    """
    found = {}
    for kind in kinds:
        asked, data = follow(attempt, {"kind": kind})
        if data is None or data.account is None:
            continue
        is_guessed = has_kind([*data.warnings, *data.notes], "guessed_column")
        is_chosen = any(error.kind == "several_columns" for error in asked)
        if kind not in likely and (is_guessed or is_chosen):
            continue
        roles = data.account.columns
        used = [repr(name) for name, role in roles.items() if role not in (UNUSED, "covariate")]
        after = ", after a further question" if asked else ""
        choice = setting("kind", kind)
        found[kind] = f"{choice} gives {GIVES[kind]}, by {listed(used, 4)}{after}."
    return found
