"""Pages to print: a lesson's worksheet, its answer sheet, and its solved assignment."""

from collections.abc import Iterator
from contextlib import suppress
from html import escape

from ...checks import DataError
from ...output.display import figure
from ...output.pages import page
from ..assignments import EXAMPLE, answer_key
from ..exercises import exercise_named, meaning
from ..grading import course
from ..masters import Master, solution_text
from ..messages import as_html
from ..quizzes import quiz
from .outline import Section
from .text import CODE_STYLE, code, markdown

STYLE = f"""{CODE_STYLE}
body{{font-size:11pt;line-height:1.4}}h2,h3{{break-after:avoid;margin:1.1em 0 .4em}}
figure{{margin:.5em 0;break-inside:avoid}}img{{max-height:55mm}}figcaption{{font-size:.85em}}
pre{{white-space:pre-wrap}}.part,table,pre{{break-inside:avoid}}
.lines{{height:1.7em;border-bottom:1px solid #999}}
.answer{{border-left:3px solid #009E73;padding-left:.8em}}
@page{{margin:18mm}}@media print{{body{{max-width:none;padding:0}}}}
"""
LINE = '<div class="lines"></div>'


def worksheet(master: Master, sections: list[Section], answers: bool) -> bytes:
    """The lesson in short, up to its last question: with room to write, or with the answers."""
    title = f"{'Answers' if answers else 'Worksheet'}: {master.title}"
    body = [f"<h1>{escape(title)}</h1>", "" if answers else f"<p>Name:</p>{LINE}"]
    last = ""
    asking = [at for at, each in enumerate(sections) if {"blank", "question"} & each.kinds]
    for at, section in enumerate(sections):
        if section.quiz:
            parts = "".join(_quiz(master, answers))
        elif 0 < at <= max(asking, default=0):
            parts = "".join(_parts(section, answers))
        else:
            continue
        if parts and section.exercise:
            body.append(f'<div class="part">{markdown(f"### {section.heading}")}{parts}</div>')
        elif parts:
            if section.heading != last:
                parts = markdown(f"## {section.heading}") + parts
            body.append(parts)
            last = section.heading
    if answers and master.teaching:
        body += ["<h2>Teaching notes</h2>", markdown(master.teaching)]
    return page(title, "\n".join(body), STYLE)


def _parts(section: Section, answers: bool) -> Iterator[str]:
    asked = False
    for part in (part for part in section.parts if part.needed):
        asked |= part.kind == "question"
        if part.kind in ("figure", "still"):  # after a question, a picture may give the answer
            if answers or (part.kind == "figure" and not asked):
                yield markdown(part.text)
        elif part.kind == "result":
            if answers or not asked:
                yield markdown(part.text)
        elif part.kind == "reveal":
            if answers:
                yield _answer(markdown(part.opened))
        elif part.kind == "question" and not section.exercise:
            yield markdown(part.text)
            if not answers:
                yield 2 * LINE
        elif part.kind == "blank" and answers:
            yield _answer(code(solution_text(section.exercise)) + _result(section.exercise))
        elif part.kind == "blank":
            yield markdown(part.text) + LINE * min(
                len(solution_text(section.exercise).split("\n")), 5
            )
        else:
            yield markdown(part.text)


def _answer(html: str) -> str:
    return f'<div class="answer">{html}</div>'


def _result(name: str) -> str:
    with suppress(DataError):
        exercise = exercise_named(name)
        return f"<p>{as_html(meaning(exercise, exercise.outcome(exercise.answer)))}</p>"
    return (
        "<p>Its result needs real data. Run <code>growthlab data</code>, and make this again.</p>"
    )


def _quiz(master: Master, answers: bool) -> Iterator[str]:
    for question, options in quiz(master.name).questions.items():
        lines = []
        for mark, option, reason in options:
            box = "☒" if answers and mark == "x" else "☐"
            line = f"{box} {as_html(option)}"
            if answers:
                line += f" <i>{as_html(reason)}</i>"
            lines.append(line)
        yield f'<p class="part"><b>{as_html(question)}</b><br>{"<br>".join(lines)}</p>'


def solved_assignment(master: Master) -> bytes:
    """Each question with its solution, and its answer for the example id."""
    key = answer_key(master.name[:2], EXAMPLE)
    body = []
    for cell in course.solved_assignment(master).cells:
        steps, _, name = cell.source.rpartition("\n")
        if cell.cell_type == "markdown":
            body.append(markdown(cell.source))
        elif name in key:
            result = f"<p>For the id “{EXAMPLE}”, {name} is {figure(key[name], 5)}.</p>"
            body.append(_answer(code(steps) + result))
        else:
            body.append(code(cell.source))
    return page(f"Solved assignment: {master.title}", "\n".join(body), STYLE)
