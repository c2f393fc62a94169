"""A lesson's quiz. It is drawn by a cell, so that the notebook's source holds no answers."""

from __future__ import annotations

import re
from dataclasses import dataclass

from .masters import OPTION, is_quiz, read_master
from .messages import as_html, on_a_click


@dataclass(frozen=True, repr=False)
class Quiz:
    """`questions` maps each question to its options: a mark that is "x" if right, text, reason."""

    questions: dict[str, list[tuple[str, str, str]]]

    def __repr__(self) -> str:
        return "\n".join(self.questions)

    def _repr_html_(self) -> str:
        parts = []
        for question, options in self.questions.items():
            parts.append(f'<p style="margin:.9em 0 .3em"><b>{as_html(question)}</b></p>')
            for mark, option, reason in options:
                verdict = "Right." if mark == "x" else "No."
                parts.append(on_a_click(option, f"<b>{verdict}</b> {as_html(reason)}"))
        return f'<div style="max-width:55em">{"".join(parts)}</div>'


def quiz(lesson: str | int) -> Quiz:
    """Show the questions that end a lesson.

    In a notebook, each option opens on a click, to say whether it is right and why.

    Parameters
    ----------
    lesson : int or str
        The lesson's number or name, such as 1, "01" or "01_von_bertalanffy".

    Returns
    -------
    Quiz
        Its ``questions`` map each question to its options.

    Examples
    --------
    >>> import growthlab as gl
    >>> first, *others = gl.course.quiz(1).questions
    >>> first.startswith("1.")
    True
    """
    text = "".join(c.source for c in read_master(lesson).cells if is_quiz(c))
    parts = re.split(r"^(\d+\. .*)$", text, flags=re.M)[1:]
    return Quiz(dict(zip(parts[::2], map(OPTION.findall, parts[1::2]), strict=True)))
