"""A class at a glance, from its saved notebooks. They are read as data, and never run."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any

import pandas as pd

from ...checks import DataError, counted
from ...output.pages import page
from ..grading.submissions import read_notebook
from ..masters import lesson_names, read_master
from ..messages import MISTAKES, marked_correct
from ..order import label

DONE = "done"
TRIED = "tried"
NOT_WORK = {".ipynb_checkpoints", "backups", "lesson-source", "feedback", "papers"}
MOST_MISTAKES = 8  # shown for each lesson
STYLE = (
    "body{max-width:70em}.done{background:#cdeee3}.tried{background:#fde7c4}"
    "th{white-space:normal;vertical-align:bottom}"
)
NO_NAME = (
    "These files have no learner's name, so each has a row of its own. "
    "Put each in a folder with its learner's name:"
)
# What a browser, Jupyter, a file manager or Canvas adds to the name of a file.
ADDED = re.compile(r"\(\d+\)|[- ]+copy ?\d*\b|(_late)?_\d+_\d+_", re.I)


@dataclass
class Overview:
    """`states` holds each learner's exercises. `mistakes` maps (exercise, reply) to learners."""

    states: dict[str, dict[str, str]] = field(default_factory=dict)
    mistakes: dict[tuple[str, str], set[str]] = field(default_factory=lambda: defaultdict(set))
    unread: list[str] = field(default_factory=list)
    unnamed: list[str] = field(default_factory=list)

    def table(self) -> pd.DataFrame:
        """A row for each learner and each exercise of the lessons that anyone has begun."""
        rows = [
            (
                learner,
                title,
                name,
                state.get(name, ""),
                " | ".join(self._mistakes_of(learner, name)),
            )
            for title, exercises in self._lessons()
            for learner, state in self.states.items()
            for name in exercises
        ]
        return pd.DataFrame(rows, columns=["learner", "lesson", "exercise", "state", "mistakes"])

    def _mistakes_of(self, learner: str, name: str) -> list[str]:
        return [key[1] for key, who in self.mistakes.items() if key[0] == name and learner in who]

    def _lessons(self) -> Iterator[tuple[str, dict[str, str]]]:
        """Each lesson's title, and its exercises by id, named as the learners see them."""
        seen = sorted({name for state in self.states.values() for name in state})
        titles = {str(int(name[:2])): name for name in lesson_names()}
        for number in sorted({name.split(".")[0] for name in seen}, key=int):
            master = read_master(titles[number]) if number in titles else None
            exercises = master.exercises if master else {}
            names = {name: f"{label(name)}: {text}".strip(": ") for name, text in exercises.items()}
            for name in seen:
                if name.split(".")[0] == number:
                    names.setdefault(name, f"{name}, of another release")
            yield master.title if master else f"Lesson {number}", names

    def html(self) -> bytes:
        """How far each learner is. Then, by lesson, who did what, and the commonest mistakes."""
        body = [f"<h1>Class overview: {counted(len(self.states), 'learner')}</h1>"]
        body.append("<p>✓ done, ✗ tried. This shows what was saved, and is no proof of it.</p>")
        body += [f"<p><b>Could not read</b> {escape(name)}.</p>" for name in self.unread]
        if self.unnamed:
            body.append(f"<p><b>{NO_NAME}</b> {escape(', '.join(self.unnamed))}.</p>")
        if idle := [learner for learner, state in self.states.items() if not state]:
            about = "No lesson's exercise was tried (assignments do not count) by"
            body.append(f"<p><b>{about}:</b> {escape(', '.join(idle))}.</p>")
        lessons = dict(self._lessons())
        body += ["<h2>By learner</h2>", self._summary(lessons)]
        for title, names in lessons.items():
            body += [f"<h2>{escape(title)}</h2>", self._grid(names), *self._commonest(names)]
        return page("Class overview", "\n".join(body), STYLE)

    def _summary(self, lessons: dict[str, dict[str, str]]) -> str:
        headings = ["Learner", "Exercises done", "Tried, and not done", *lessons]
        rows = ["".join(f"<th>{escape(heading)}</th>" for heading in headings)]
        for learner, state in self.states.items():
            done = {name for name in state if state[name] == DONE}
            cells = [str(len(done)), str(len(state) - len(done))]
            cells += [f"{len(done & set(names))} of {len(names)}" for names in lessons.values()]
            rows.append(f"<th>{escape(learner)}</th>" + "".join(f"<td>{x}</td>" for x in cells))
        return _table(rows)

    def _grid(self, names: dict[str, str]) -> str:
        rows = ["".join(f"<th>{escape(shown)}</th>" for shown in ["Exercise", *names.values()])]
        for learner, state in self.states.items():
            signs = {DONE: '<td class="done">✓</td>', TRIED: '<td class="tried">✗</td>'}
            cells = (signs.get(state.get(name, ""), "<td></td>") for name in names)
            rows.append(f"<th>{escape(learner)}</th>{''.join(cells)}")
        totals = (sum(state.get(name) == DONE for state in self.states.values()) for name in names)
        rows.append("".join(f"<th>{total}</th>" for total in ["Done", *totals]))
        return _table(rows)

    def _commonest(self, names: dict[str, str]) -> Iterator[str]:
        counts = Counter({key: len(who) for key, who in self.mistakes.items() if key[0] in names})
        if counts:
            rows = ["<th>Learners</th><th>Exercise</th><th>Commonest mistakes</th>"]
            for (name, reply), count in counts.most_common(MOST_MISTAKES):
                rows.append(
                    "".join(f"<td>{escape(x)}</td>" for x in (str(count), names[name], reply))
                )
            yield _table(rows)


def _table(rows: list[str]) -> str:
    return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


def overview(folder: Path) -> Overview:
    """Each folder inside is one learner's. A loose notebook has its learner's name in its own."""
    paths = [path.relative_to(folder) for path in sorted(folder.rglob("*.ipynb")) if path.is_file()]
    if not (paths := [path for path in paths if not NOT_WORK & set(path.parts)]):
        raise DataError(f"There are no notebooks in {folder}.")
    found = Overview()
    for path in paths:
        learner = path.parts[0] if len(path.parts) > 1 else _owner(path.stem)
        try:
            replies = list(_replies(read_notebook(folder / path)))
        except (AttributeError, TypeError, ValueError):  # no notebook, or one of a wrong form
            found.unread.append(str(path))
            replies = []
        if not learner and not replies:
            continue
        if not learner:
            found.unnamed.append(path.name)
            learner = path.stem
        state = found.states.setdefault(learner, {})
        for name, done, mistakes in replies:
            state[name] = DONE if done or state.get(name) == DONE else TRIED
            for mistake in mistakes:
                found.mistakes[name, mistake].add(learner)
    return found


def _owner(stem: str) -> str:
    """What is left of a file's name without that of its lesson, and without the sign of a copy."""
    ours = "|".join([*lesson_names(), r"assignment\d\d", "^(?:map|ending|reference)$"])
    return re.sub(rf"(?:{ours})(?:-\d$)?", "", ADDED.sub(" ", stem).strip()).strip(" _-")


def _replies(book: Any) -> Iterator[tuple[str, bool, list[str]]]:
    """Each exercise that was tried, whether it is done, and the replies to its wrong answers."""
    for cell in book.cells:
        if not (call := re.search(r"""check\(\s*["'](\d{1,2}\.\d+)["']""", cell.source)):
            continue
        done = False
        mistakes = []
        for output in cell.get("outputs", []):
            text = output.get("data", {}).get("text/plain", "")
            done |= call[1] in marked_correct(text)
            mistakes += output.get("metadata", {}).get(MISTAKES, [])
            if text.startswith("Not yet. "):
                mistakes.append(text.removeprefix("Not yet. "))
            if output.get("output_type") == "error":
                mistakes.append(f"{output.ename}: {output.evalue}")
        if done or mistakes:
            yield call[1], done, [_alike(mistake) for mistake in mistakes]


def _alike(reply: str) -> str:
    """Without the learner's own number, so that the same mistake counts as one."""
    return re.sub(r"\A[-\d.e+]+ is too", "The answer is too", reply)[:300]
