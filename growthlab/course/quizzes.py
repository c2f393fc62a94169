"""A lesson's quiz. It is drawn by a cell, so that the notebook's source holds no answers."""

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
    """The questions that end a lesson. An option opens on a click, to give its reason."""
    text = "".join(c.source for c in read_master(lesson).cells if is_quiz(c))
    parts = re.split(r"^(\d+\. .*)$", text, flags=re.M)[1:]
    return Quiz(dict(zip(parts[::2], map(OPTION.findall, parts[1::2]), strict=True)))
