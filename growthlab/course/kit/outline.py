"""A lesson as sections of parts. They are told apart by form, so any language will do."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape
from typing import Any

from ...output.pages import image
from .. import notebooks
from ..masters import CHECK, Master, is_folded, is_quiz

BLOCK = re.compile(r"<details>.*?</details>|\$\$.*?\$\$|\S.*?(?=\n\n|\Z)", re.S)
MOST = 15  # lines of a result that is worth showing
KINDS = {
    "reveal": r"\A<details>",
    "equation": r"\A\$\$",
    "table": r"\A\|",
    "list": r"\A(?:- |\d+\. )",
    "question": r"\*\*Predict|\A\*\*[^*]+\.\*\*.*[?？]|[?？]\Z",
}


@dataclass
class Part:
    """Its `kind` is a key of KINDS, or prose, code, result, figure, still or blank."""

    kind: str
    text: str  # Markdown
    needed: bool = True  # False for prose that leads to nothing, and defines nothing

    @property
    def opened(self) -> str:
        """The text, with nothing behind a click."""
        return re.sub(r"<summary>.*?</summary>|</?details>", "", self.text)


@dataclass
class Section:
    """All under one heading. An exercise has its number, and ends at the cell that checks it."""

    heading: str
    parts: list[Part] = field(default_factory=list)
    exercise: str = ""
    quiz: bool = False

    @property
    def kinds(self) -> set[str]:
        return {part.kind for part in self.parts}


def sections(master: Master, book: Any) -> list[Section]:
    """From the notebook of this master, which has its outputs."""
    found = [Section(master.title)]
    topic = ""
    quiz = next((cell.source.split("\n")[0] for cell in master.cells if is_quiz(cell)), None)
    blank = notebooks.lesson(master).cells[:-1]  # the last cell holds links
    for cell, asked in zip(book.cells, blank, strict=False):
        if cell.cell_type == "code":
            found[-1].parts += _of_code(cell, asked.source)
            if call := CHECK.search(asked.source):
                found[-1].exercise = call[1]
                found.append(Section(topic))
            continue
        for block in BLOCK.findall(cell.source):
            if heading := re.match(r"(#+) (.*)", block):
                topic = heading[2] if len(heading[1]) < 3 else topic
                found.append(Section(heading[2], quiz=block == quiz))
            else:
                kinds = (kind for kind, sign in KINDS.items() if re.search(sign, block, re.S))
                found[-1].parts.append(Part(next(kinds, "prose"), block))
    for section, following in zip(found, [*found[1:], Section("")], strict=True):
        _mark_the_needed(section, bool(following.exercise))
    return [section for section in found if section.parts]


def _of_code(cell: Any, source: str) -> Iterator[Part]:
    is_exercise = bool(CHECK.search(source))
    is_explorer = notebooks.STILL in str(cell.outputs)
    if not is_folded(cell) and not is_explorer:
        shown = re.sub(r"(?m)^ *#.*\n|  # replace the three dots", "", CHECK.sub("", source))
        yield Part("blank" if is_exercise else "code", f"```python\n{shown.strip()}\n```")
    for output in cell.outputs:
        text = (output.get("text") or output.get("data", {}).get("text/plain", "")).rstrip()
        if (
            not (is_exercise or is_explorer or is_folded(cell))
            and 0 < len(text.splitlines()) <= MOST
        ):
            yield Part("result", f"```text\n{text}\n```")
        if png := output.get("data", {}).get("image/png"):
            about = output.metadata.get("image/png", {}).get("alt", "")
            html = f"{image(png.strip(), about)}<figcaption>{escape(about)}</figcaption>"
            yield Part("still" if is_explorer else "figure", f"<figure>{html}</figure>")


def _mark_the_needed(section: Section, before_an_exercise: bool) -> None:
    following = "exercise" if before_an_exercise else ""
    kinds = ["", *(part.kind for part in section.parts), following]
    for before, part, after in zip(kinds, section.parts, kinds[2:], strict=False):
        leads = after in ("equation", "table", "list", "question", "code", "exercise")
        defines = before == "equation" or "**" in part.text
        part.needed = part.kind != "prose" or bool(section.exercise) or leads or defines
