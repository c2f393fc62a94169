"""Slides: one web page for each lesson, which needs nothing else."""

from collections.abc import Iterator

from ...output.pages import page
from ..masters import Master
from ..quizzes import Quiz, quiz
from .outline import Part, Section
from .text import CODE_STYLE, markdown

FULL = 520  # characters of text on one slide
STYLE = """
html{scroll-snap-type:y mandatory}body{max-width:none;padding:0;counter-reset:slide}
section{box-sizing:border-box;height:100vh;padding:4vh 7vw;overflow:auto;position:relative;
scroll-snap-align:start;font-size:min(4vh,2.4vw);line-height:1.4;counter-increment:slide}
section::after{content:counter(slide);position:absolute;right:2vw;top:2vh;font-size:2vh;color:#555}
h1,h2{margin:0 0 .7em;color:#005a8f;border:0}h2{font-size:1.3em}h1{font-size:1.8em}
figure{margin:0;text-align:center}img{height:62vh;width:100%;object-fit:contain}
pre{white-space:pre-wrap;font-size:.75em}figcaption{font-size:.7em}section>div{max-width:none!important}
@page{size:landscape}@media print{section{break-after:page}}
"""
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
  const step = {ArrowRight: 1, ArrowDown: 1, PageDown: 1, " ": 1, ArrowLeft: -1, ArrowUp: -1,
    PageUp: -1}[event.key];
  if (!step) return;
  event.preventDefault();
  slides[Math.round(scrollY / innerHeight) + step]?.scrollIntoView();
});
"""


def slides(master: Master, sections: list[Section]) -> bytes:
    """The lesson's equations, figures, questions and exercises, in its own order."""
    shown = []
    for section in sections:
        heading = markdown(f"{'#' if section is sections[0] else '##'} {section.heading}")
        shown += [f"<section>{heading}{body}</section>" for body in _bodies(master, section)]
    body = "\n".join([*shown, f"<script>{SCRIPT}</script>"])
    return page(master.title, body, STYLE + CODE_STYLE)


def _bodies(master: Master, section: Section) -> Iterator[str]:
    if section.quiz:
        for question, options in quiz(master.name).questions.items():
            yield Quiz({question: options})._repr_html_()
        return
    slide: list[Part] = []
    for part in (part for part in section.parts if part.needed):
        if slide and section.heading != master.title and _starts_a_slide(part, slide):
            yield _html(slide)
            slide = []
        slide.append(part)
    if slide:
        yield _html(slide)


def _starts_a_slide(part: Part, slide: list[Part]) -> bool:
    if {"figure", "still"} & {part.kind, slide[-1].kind}:
        return True
    full = sum(len(each.text) for each in [*slide, part]) > FULL
    return full and part.kind in ("prose", "question", "result")  # others stay with their lead


def _html(slide: list[Part]) -> str:
    first, *others = slide  # an answer that opens a slide has no question to hide from
    return markdown("\n\n".join([first.opened, *(part.text for part in others)]))
