"""The one way through the course: its parts, the map, and the labels of the exercises."""

import re
from functools import cache
from typing import NamedTuple

from ..output.files import bundled
from .masters import lesson_names, read_master


class Part(NamedTuple):
    """Lessons are taken in the order of their numbers. A part runs up to the next one's first."""

    first: str
    title: str
    about: str


PARTS = [
    Part("00", "Foundations", "What a growth curve is, how to fit one, and how far to trust it."),
    Part("04", "Four papers", "Four fish that do not follow the plain curve, and what was done."),
    Part("08", "Lengths alone", "Two classic ways to find growth when no fish can be aged."),
    Part("10", "Real studies", "Your own files, and the traps in groups, ages and tags."),
    Part("14", "From lengths to advice", "A modern fit to lengths, and advice on fishing."),
    Part("16", "Further lessons", "Your instructor's own."),
]
MENTION = re.compile(r"\b([Ee]xercises?)\s+(\d+\.\d+(?:(?:,|\s+and|\s+to|\s+or)\s+\d+\.\d+)*)")
ID = re.compile(r"\d+\.\d+")


def parts() -> dict[Part, list[str]]:
    """The names of each part's lessons."""
    found: dict[Part, list[str]] = {}
    for name in lesson_names():
        found.setdefault([part for part in PARTS if part.first <= name][-1], []).append(name)
    return found


def links_after(name: str) -> str:
    """The last lines of a lesson, as Markdown."""
    later = [other for other in lesson_names() if other > name]
    onward = "**[Finish the course](ending.ipynb)**"
    if later:
        onward = f"**[Next lesson: {read_master(later[0]).title}]({later[0]}.ipynb)**"
    links = f"{onward} · [Course map](map.ipynb) · [Glossary and guides](reference.ipynb)"
    for number, (part, names) in enumerate(parts().items(), 1):
        if name == names[-1]:
            return f"That ends part {number}, *{part.title}*.\n\n{links}"
    return links


def page(name: str) -> str:
    """The text of the "map" or of the "ending", with the table of lessons written in."""
    sections = []
    for number, (part, names) in enumerate(parts().items(), 1):
        rows = ["| Lesson | The question | Needs | Minutes |", "|---|---|---|---|"]
        for master in map(read_master, names):
            cells = [f"[{master.title}]({master.name}.ipynb)", master.question]
            cells += [", ".join(master.needs), str(master.minutes or "")]
            rows.append(f"| {' | '.join(cells)} |")
        sections.append(f"## Part {number}: {part.title}\n\n{part.about}\n\n" + "\n".join(rows))
    text = bundled("lessons", "source", f"{name}.md").read_text("utf-8")
    return text.replace("{{lessons}}", "\n\n".join(sections))


@cache
def _ids(lesson: str) -> list[str]:
    names = [name for name in lesson_names() if name[:2] == lesson.zfill(2)]
    return list(read_master(names[0]).exercises) if names else []


def label(exercise: str) -> str:
    """An exercise's place in its lesson, such as "2". One that is no longer there keeps its id."""
    ids = _ids(exercise.split(".")[0])
    return str(ids.index(exercise) + 1) if exercise in ids else exercise


def labelled(text: str, lesson: str) -> str:
    """Text from this lesson, with "exercise 6.6" written as the learner sees it: "exercise 2"."""

    def relabel(mention: re.Match[str]) -> str:
        first = ID.findall(mention[2])[0]
        words = f"{mention[1]} {ID.sub(lambda found: label(found[0]), mention[2])}"
        its_lesson = first.split(".")[0].zfill(2)
        is_elsewhere = its_lesson != lesson[:2].zfill(2) and label(first) != first
        return f"{words} of lesson {its_lesson}" if is_elsewhere else words

    return MENTION.sub(relabel, text)
