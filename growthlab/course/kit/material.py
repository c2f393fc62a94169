"""What a deck or a worksheet takes from its lesson, so that it cannot go stale.

``{{figure: words}}`` is the figure whose caption, or else whose cell, has those words.
``{{The true Z is #}}`` is the number that stands at the ``#`` in the lesson's text or results.
``{{quiz: 2}}`` is a question of the quiz.
"""

import re
from collections.abc import Iterator
from functools import cached_property
from html import escape
from typing import Any, NamedTuple

from nbformat import v4

from ...checks import DataError
from ...output.pages import image
from .. import notebooks, order, pictures
from ..masters import Master, folders, text_of
from ..quizzes import Quiz, quiz

TAKEN = re.compile(r"\{\{((?:figure|quiz):[^{}]+|[^{}]*#[^{}]*)\}\}")
NUMBER = r"(?<![\d.])([-−+]?\d+(?:,\d{3})*(?:\.\d+)?)(?!\.?\d)"


class Figure(NamedTuple):
    """A base64 PNG, its caption, and the code that drew it."""

    png: str
    caption: str
    code: str

    def html(self, description: str = "") -> str:
        """With its caption as alt text, unless that would give an answer away."""
        return f"<figure>{image(self.png, description or self.caption)}</figure>"


class Section(NamedTuple):
    """A slide or a task: what everyone sees, and what is for the teacher."""

    heading: str
    text: str
    for_teacher: str


class Material:
    """A lesson with its results. The solved lesson is run only for what the stored one lacks."""

    def __init__(self, master: Master, solved: bool = False) -> None:
        self.master = master
        self.is_solved = solved
        self.book = notebooks.with_outputs(master.name, solved)

    @cached_property
    def _solved(self) -> "Material":
        return Material(self.master, solved=True)

    @cached_property
    def words(self) -> str:
        """All its text, code and printed results, on one line."""
        texts = []
        for cell in self.book.cells:
            texts.append(cell.source)
            for output in cell.get("outputs", []):
                texts.append(output.get("text") or output.get("data", {}).get("text/plain", ""))
        return " ".join(" ".join(texts).split())

    def sections(self, file: str, mark: str) -> list[Section] | None:
        """The sections of a file in the lesson's folder. `mark` starts the teacher's part."""
        folder = folders()[self.master.name]
        if not (folder / file).is_file():
            return None
        cell = v4.new_markdown_cell(order.labelled(text_of(folder / file), self.master.name))
        pictures.attach(cell, folder)
        found = []
        for part in re.split(r"^## ", pictures.inlined(cell), flags=re.M)[1:]:
            heading, _, body = part.partition("\n")
            text, _, for_teacher = f"\n{body}".partition(f"\n{mark}")
            found.append(Section(heading.strip(), text.strip(), for_teacher.strip()))
        return found

    def filled(self, text: str, description: str = "") -> str:
        """The text with all that it asks for. `description` replaces the figures' alt text."""

        def take(asked: re.Match[str]) -> str:
            what, _, which = " ".join(asked[1].split()).partition(": ")
            if what == "figure":
                return self.figure(which).html(description)
            if what == "quiz":
                return self.question(which)
            return self.number(" ".join(asked[1].split()))

        return TAKEN.sub(take, text)

    def figure(self, words: str) -> Figure:
        figures = [figure for cell in self.book.cells for figure in figures_of(cell)]
        found = [figure for figure in figures if words in " ".join(figure.caption.split())]
        found = found or [figure for figure in figures if words in figure.code]
        if not found and not self.is_solved:
            return self._solved.figure(words)
        if len(found) != 1:
            raise self._stale(f"{len(found)} figures with the words {words!r}")
        return found[0]

    def number(self, words: str) -> str:
        before, _, after = words.partition("#")
        found = set(re.findall(re.escape(before) + NUMBER + re.escape(after), self.words))
        if not found and not self.is_solved:
            return self._solved.number(words)
        if len(found) != 1:
            raise self._stale(f"{len(found)} numbers that fit {words!r}")
        return escape(found.pop())

    def question(self, number: str) -> str:
        questions = quiz(self.master.name).questions
        found = {text: each for text, each in questions.items() if text.startswith(f"{number}.")}
        if not found:
            raise self._stale(f"no quiz question {number}")
        return Quiz(found)._repr_html_()

    def _stale(self, fault: str) -> DataError:
        advice = "Its slides.md or worksheet.md asks for just one."
        return DataError(f"Lesson {self.master.name} has {fault}. {advice}")


def figures_of(cell: Any) -> Iterator[Figure]:
    """The figures among a cell's outputs."""
    for output in cell.get("outputs", []):
        if png := output.get("data", {}).get("image/png"):
            caption = output.metadata.get("image/png", {}).get("alt", "")
            yield Figure(png.strip(), caption, cell.source)
