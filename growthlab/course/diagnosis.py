"""Naming the mistake behind a wrong answer."""

import ast
import dis
import inspect
import io
import warnings
from contextlib import redirect_stdout, suppress
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from ..output.display import Shown, figure
from . import slips
from .marking import Exercise, is_rounded, numbers
from .masters import answer_name, read_master
from .variations import variations

# Slips that any exercise can meet, by the factor they put on the answer.
FACTORS = {
    365: "You are out by a factor of 365. Check days against years.",
    12: "You are out by a factor of 12. Check months against years.",
    np.log(10): "You are out by a factor of 2.3. np.log is ln; np.log10 is the base-10 logarithm.",
    10: "You are out by a factor of 10. Check the decimal point, and mm against cm.",
    100: "You are out by a factor of 100. Check per cent against a fraction.",
    1000: "You are out by a factor of 1,000. Check your units, such as g and kg, or mm and cm.",
}
PARAMETERS = ("Linf", "K", "t0", "t_anchor", "ts", "C", "NGT", "th", "h")
EXACT = 5e-4  # a slip is named only if it gives the very number, so that chance seldom names one


def of_wrong_kind(exercise: Exercise, name: str, answer: Any) -> str:
    """For something that is not a number at all."""
    if inspect.isroutine(answer):
        return "That is a function, and not its result. Call it, with brackets after its name."
    if isinstance(answer, Shown):
        return "That is a whole result. `print` it, and give only the number that is asked for."
    if isinstance(answer, str):
        count = numbers(exercise.answer).size
        wanted = "a number" if count == 1 else f"{count} numbers"
        return (
            f"That is text, and this exercise asks for {wanted}. If you meant it as Python code, "
            f'leave out the quotation marks. To see where to begin, run `hint("{name}")`.'
        )
    return f"This exercise asks for a number or numbers, not a {type(answer).__name__}."


def of_error(function: Any, error: Exception) -> str:
    """For a function that stopped."""
    if isinstance(error, NameError) and error.name and inspect.isfunction(function):
        own = {name.casefold(): name for name in function.__code__.co_varnames}
        near = get_close_matches(error.name.casefold(), own, 1)
        if near and own[near[0]] != error.name and not slips.is_function(error.name):
            return f"Python does not know `{error.name}`. Do you mean `{own[near[0]]}`?"
    return slips.explain(error) or f"Your function stopped with {type(error).__name__}: {error}."


def of_value(exercise: Exercise, name: str, solution: str, answer: Any, given: Any) -> str:
    """For an answer of the right kind. The surest explanations come first."""
    right = exercise.outcome(exercise.answer)
    if slip := slips.in_answer(answer, np.size(right)):
        return slip
    known = {advice: exercise.outcome(each) for advice, each in exercise.mistakes.items()}
    for advice, mistake in known.items():
        if _is_exactly(exercise, given, mistake):
            return advice
    if isinstance(right, str):
        return "Give one of the choices in the question, as it is written there."
    return (
        _unused(answer)
        or _by_a_factor(exercise, given, right)
        or _varied(exercise, solution, given)
        or next((advice for advice, each in known.items() if exercise.accepts(given, each)), "")
        or _in_general(exercise, answer, given, right) + _left_over(name)
    )


def _by_a_factor(exercise: Exercise, given: Any, right: Any) -> str:
    for factor, advice in FACTORS.items():
        if any(_is_exactly(exercise, given, each) for each in (right * factor, right / factor)):
            return advice
    return ""


def _left_over(name: str) -> str:
    """A name in the learner's cell that belongs to an earlier part of the lesson."""
    used = slips.names_used() & read_master(name.split(".")[0]).left_over(name)
    if not used:
        return ""
    listed = " and ".join(f"`{each}`" for each in sorted(used))
    return f" You use {listed}, from an earlier part of the lesson. Is that what you need here?"


def _is_exactly(exercise: Exercise, given: Any, wanted: Any) -> bool:
    return exercise.matches(given, wanted, EXACT) or is_rounded(given, wanted, 3)


def _unused(function: Any) -> str:
    if not inspect.isfunction(function):
        return ""
    code = function.__code__
    used = {name for step in dis.get_instructions(code) for name in _read_by(step)}
    unused = [name for name in code.co_varnames[: code.co_argcount] if name not in used]
    if not unused:
        return ""
    listed = " or ".join(f"`{name}`" for name in unused)
    return f"Your function never uses {listed}. It must work with whatever values it is given."


def _read_by(step: dis.Instruction) -> tuple[Any, ...]:
    if "LOAD" not in step.opname or "ATTR" in step.opname or "CONST" in step.opname:
        return ()
    return step.argval if isinstance(step.argval, tuple) else (step.argval,)


def steps_of(exercise: Exercise, solution: str) -> str:
    """A solution without the lines that only show something, or that make a given value."""
    steps = [
        step
        for step in ast.parse(solution).body
        if not isinstance(step, ast.Expr) and answer_name(ast.unparse(step)) not in exercise.given
    ]
    return ast.unparse(ast.Module(steps, []))


def run_solution(exercise: Exercise, code: str) -> Any:
    """The outcome of a solution's code, with the exercise's given names; None if it fails."""
    last = ast.parse(code).body[-1]
    names = {"np": np, "pd": pd, **exercise.given}
    with suppress(Exception), warnings.catch_warnings(), redirect_stdout(io.StringIO()):
        warnings.simplefilter("ignore")
        exec(code, names)
        name = last.name if isinstance(last, ast.FunctionDef) else answer_name(code)
        return exercise.outcome(names[str(name)])
    return None


def _varied(exercise: Exercise, solution: str, given: Any) -> str:
    """The one slip in the solution that gives this answer."""
    code = steps_of(exercise, solution)
    if run_solution(exercise, code) is None or not np.isfinite(given).all():
        return ""
    values = {name: each for name, each in exercise.given.items() if not inspect.ismodule(each)}
    tables = [each for each in values.values() if isinstance(each, pd.DataFrame)]
    keys = dict.fromkeys([*PARAMETERS, *(name for table in tables for name in table)])
    found = [
        (advice, slipped)
        for advice, slipped in variations(code, values, keys)
        if _is_exactly(exercise, given, run_solution(exercise, slipped))
    ]
    # Of several slips that give the same number, name the one that looks most like their code.
    return max(found, key=lambda each: slips.likeness(each[1]))[0] if found else ""


def _in_general(exercise: Exercise, answer: Any, given: Any, right: Any) -> str:
    if given.shape != right.shape:
        return _of_count(exercise, answer, given, right)
    if not np.isfinite(given).all():
        return (
            "The result is not a number. Look for the logarithm or the square root of a negative "
            "value, or a division by 0. Print each step, to see where it starts."
        )
    if _is_exactly(exercise, given, -right):
        return "The size is right, but the sign is wrong."
    if exercise.probe:
        return "Your function runs, but does not do what the text above asks."
    if exercise.cases:
        return _of_a_case(exercise, answer)
    if right.size > 1 and exercise.accepts(given[::-1], right):
        return "Those are the right numbers, in the wrong order."
    if right.size > 1:
        sides = [_side(exercise, *pair) for pair in zip(given, right, strict=True)]
        return f"Your first value is {sides[0]}, and your last is {sides[-1]}."
    near = exercise.tolerance < 0.03 and np.allclose(
        given, right, max(4 * exercise.tolerance, 0.02)
    )
    text = f"{figure(given[0])} is {_side(exercise, given[0], right[0])}."
    if near:
        text += (
            " It is not far off. Check that you used the data, the method and the exact values "
            "that the question names."
        )
    return text


def _side(exercise: Exercise, given: float, right: float) -> str:
    if exercise.accepts(np.array([given]), np.array([right])):
        return "right"
    return "too high" if given > right else "too low"


def _of_count(exercise: Exercise, answer: Any, given: Any, right: Any) -> str:
    if exercise.cases:
        given = numbers(exercise.results(answer)[0])
        right = numbers(exercise.results(exercise.answer)[0])
    text = f"That is the wrong number of values: {given.size}, where {right.size} "
    text += "is wanted." if right.size == 1 else "are wanted."
    if exercise.cases and given.size < right.size <= 3:
        return f"{text} Return them on one line, with commas between them."
    if isinstance(answer, dict):
        return f'{text} Pick by name, in square brackets, as in `["K"]`.'
    if right.size <= 2 and given.size > 4:
        return f"{text} Some step still leaves a whole list, column or table."
    if right.size == 1:
        return f"{text} Give only the one that is asked for."
    return text


def _of_a_case(exercise: Exercise, function: Any) -> str:
    """The first case in which a function is wrong, so that the learner can follow it by hand."""
    tried = exercise.cases, exercise.results(function), exercise.results(exercise.answer)
    for case, given, right in zip(*tried, strict=True):
        given = numbers(given)
        right = numbers(right)
        if given.shape == right.shape and not exercise.accepts(given, right):
            at = int(np.argmax(np.abs(given - right) / (np.abs(right) + 1e-9)))
            simple = all(isinstance(each, int | float) for each in case)
            start = f"For ({', '.join(figure(x, 6) for x in case)})" if simple else "In one trial"
            if 1 < right.size <= 3:
                start += f", look at result {at + 1}"
            return (
                f"{start}: your function gives {figure(given[at])} where "
                f"{figure(right[at])} is right. Compare it with the formula, part by part."
            )
    return "Your function gives the wrong number of values."
