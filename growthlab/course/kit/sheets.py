"""Pages to print: a lesson's worksheet, its answer sheet, and its solved assignment."""

from collections.abc import Iterator
from contextlib import suppress
from html import escape

from ...checks import DataError
from ...output.display import figure
from ...output.pages import page
from .. import order, pictures
from ..assignments import EXAMPLE, answer_key
from ..exercises import exercise_named, meaning
from ..grading import course
from ..masters import Master, solution_text
from ..messages import as_html
from ..quizzes import quiz
from .material import Material
from .text import CODE_STYLE, code, markdown

STYLE = f"""{CODE_STYLE}
body{{font-size:11pt;line-height:1.4}}h2,h3{{break-after:avoid;margin:1.1em 0 .4em}}
figure{{margin:.5em 0;break-inside:avoid}}img{{max-height:70mm}}figcaption{{font-size:.85em}}
pre{{white-space:pre-wrap}}.part,table,pre{{break-inside:avoid}}
.lines{{height:1.7em;border-bottom:1px solid #999}}
.answer{{border-left:3px solid #009E73;padding-left:.8em}}
@page{{margin:18mm}}@media print{{body{{max-width:none;padding:0}}}}
"""
LINE = '<div class="lines"></div>'
NEEDED = "<p>You need a calculator and a ruler, and no computer.</p>"
FEWEST_LINES = 2  # to write on, under a task
MOST_LINES = 6
LETTERS_A_LINE = 70


def worksheet(material: Material, answers: bool) -> bytes:
    """The tasks of the lesson's `worksheet.md` and its quiz: with room to write, or answered."""
    master = material.master
    title = f"{'Answers' if answers else 'Worksheet'}: {master.title}"
    body = [f"<h1>{escape(title)}</h1>", "" if answers else f"{NEEDED}<p>Name:</p>{LINE}"]
    tasks = material.sections("worksheet.md", "Answer:") or []
    for number, (heading, text, answer) in enumerate(tasks, 1):
        task = markdown(f"## Task {number}: {heading}")
        task += markdown(material.filled(text, description=f"The figure for task {number}."))
        room = LINE * min(FEWEST_LINES + len(answer) // LETTERS_A_LINE, MOST_LINES)
        ending = _answer(markdown(material.filled(answer))) if answers else room
        body.append(f'<div class="part">{task}{ending}</div>')
    if questions := "".join(_quiz(master, answers)):
        body += ["<h2>Quiz</h2>", questions]
    if answers:
        body += ["<h2>The exercises in the notebook</h2>", *_solutions(master)]
    if answers and master.teaching:
        body += ["<h2>Teaching notes</h2>", markdown(order.labelled(master.teaching, master.name))]
    return page(title, "\n".join(body), STYLE)


def _solutions(master: Master) -> Iterator[str]:
    for name, about in master.exercises.items():
        heading = markdown(f"### Exercise {order.label(name)}: {about}")
        answer = _answer(code(solution_text(name)) + _result(name))
        yield f'<div class="part">{heading}{answer}</div>'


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
            body.append(markdown(pictures.inlined(cell)))
        elif name in key:
            result = f"<p>For the id “{EXAMPLE}”, {name} is {figure(key[name], 5)}.</p>"
            body.append(_answer(code(steps) + result))
        else:
            body.append(code(cell.source))
    return page(f"Solved assignment: {master.title}", "\n".join(body), STYLE)
