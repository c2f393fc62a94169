"""A lesson's deck, and its speaker's notes. Each is one web page that needs nothing else."""

import re
from collections.abc import Iterator
from html import escape

from ...output.pages import page
from .. import pictures
from ..masters import is_quiz
from ..quizzes import quiz
from .material import Material, Section, figures_of
from .text import CODE_STYLE, markdown

STYLE = """
html{scroll-snap-type:y mandatory}body{max-width:none;padding:0;counter-reset:slide}
section{box-sizing:border-box;height:100vh;padding:4vh 6vw;overflow:auto;position:relative;
display:flex;flex-direction:column;scroll-snap-align:start;font-size:min(4.4vh,2.5vw);
line-height:1.35;counter-increment:slide}
section::after{content:counter(slide);position:absolute;right:2vw;top:2vh;font-size:2vh;color:#555}
section>*{flex:none;margin:.35em 0}section>:nth-child(2){margin-top:auto}
section>:nth-last-child(2){margin-bottom:auto}li{margin:.3em 0}
h1,h2{margin:0 0 .4em;color:#005a8f;border:0}h2{font-size:1.3em}
h1{font-size:2em;margin-top:auto}h1+p{font-size:1.3em;margin-top:0!important}
section>figure{flex:1 1 0;min-height:45vh}figure img{height:100%;width:100%;object-fit:contain}
section>img,p>img{max-height:60vh;object-fit:contain}table{align-self:center}
pre{white-space:pre-wrap;font-size:.75em}section>div{max-width:none!important}
math[display=block]{margin:.3em 0;font-size:1.25em}
aside{display:none;position:absolute;inset:auto 0 0;margin:0;padding:1vh 6vw;background:#fff8dc;
font-size:2.6vh}.with-notes aside{display:block}
@page{size:landscape}@media print{section{break-after:page}}
"""
NOTES_STYLE = "img{max-height:35mm}figure{margin:0}h2{font-size:1.1em}div{break-inside:avoid}"
SCRIPT = """
const slides = [...document.querySelectorAll("section")];
function shrinkToFit() {
  for (const slide of slides) {
    slide.style.fontSize = "";
    let size = parseFloat(getComputedStyle(slide).fontSize);
    while (slide.scrollHeight > slide.clientHeight && size > 12)
      slide.style.fontSize = `${--size}px`;
  }
}
for (const event of ["load", "resize", "toggle"]) addEventListener(event, shrinkToFit, true);
addEventListener("keydown", (event) => {
  if (event.key.toLowerCase() == "n") document.body.classList.toggle("with-notes");
  const step = {ArrowRight: 1, ArrowDown: 1, PageDown: 1, " ": 1, ArrowLeft: -1, ArrowUp: -1,
    PageUp: -1}[event.key];
  if (!step) return;
  event.preventDefault();
  slides[Math.round(scrollY / innerHeight) + step]?.scrollIntoView();
});
"""


def deck(material: Material) -> list[Section]:
    """The slides of the lesson's `slides.md`, or else plain ones made from the lesson."""
    written = material.sections("slides.md", "Notes:") or list(_plain(material))
    return [Section(*map(material.filled, slide)) for slide in written]


def _plain(material: Material) -> Iterator[Section]:
    """Each section's first paragraph with its equations, and each figure and picture."""
    heading = material.master.title
    quizzes = [cell.source.split("\n")[0] for cell in material.master.cells if is_quiz(cell)]
    for cell in material.book.cells:
        for figure in figures_of(cell):
            yield Section(heading, figure.html(), escape(figure.caption))
        text = pictures.inlined(cell) if cell.cell_type == "markdown" else ""
        first, *paragraphs = text.split("\n\n")
        if first in quizzes:
            for number in range(1, len(quiz(material.master.name).questions) + 1):
                yield Section(first.lstrip("# "), f"{{{{quiz: {number}}}}}", "")
        elif first.startswith("## ") and paragraphs:
            heading = first.removeprefix("## ")
            shown = [each for each in paragraphs[:1] if "<img" not in each]
            shown += [each for each in paragraphs[1:] if each.startswith("$$")]
            yield Section(heading, "\n\n".join(shown), "")
        for picture in re.findall(r"<img\b[^>]*>", text):
            yield Section(heading, f"<figure>{picture}</figure>", "")


def slides(material: Material, written: list[Section]) -> bytes:
    """The key N shows the notes."""
    master = material.master
    shown = [f"{markdown(f'# {master.title}')}{markdown(master.question)}<aside></aside>"]
    for heading, text, notes in written:
        shown.append(f"{markdown(f'## {heading}')}{markdown(text)}<aside>{markdown(notes)}</aside>")
    body = [f"<section>{slide}</section>" for slide in shown]
    return page(master.title, "\n".join([*body, f"<script>{SCRIPT}</script>"]), STYLE + CODE_STYLE)


def speakers_notes(material: Material, written: list[Section]) -> bytes:
    """To print, or to read on a second screen."""
    title = f"Speaker's notes: {material.master.title}"
    body = [f"<h1>{escape(title)}</h1>"]
    for number, (heading, text, notes) in enumerate(written, 2):
        figures = "".join(re.findall(r"<figure>.*?</figure>", text))
        body.append(
            f"<div>{markdown(f'## Slide {number}: {heading}')}{figures}{markdown(notes)}</div>"
        )
    return page(title, "\n".join(body), NOTES_STYLE + CODE_STYLE)
