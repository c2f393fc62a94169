"""What the course says to a learner."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

from ..output.display import html_box
from ..plots.style import GREEN

MISTAKES = "growthlab_mistakes"  # a key in the metadata of a reply


def marked_correct(saved: str) -> list[str]:
    """The exercises that saved output calls correct. Learners keep notebooks with these words."""
    return re.findall(r"Exercise (\d+\.\d+): correct\.", saved)


def as_html(text: str) -> str:
    """Plain text, with `code` between backticks."""
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(text, quote=False))


def on_a_click(label: str, html: str) -> str:
    """HTML that stays hidden until its label is clicked."""
    summary = f'<summary style="cursor:pointer">{as_html(label)}</summary>'
    return f'<details>{summary}<div style="margin:.2em 0 .5em 1.2em">{html}</div></details>'


@dataclass(frozen=True, repr=False)
class Message:
    """A reply to a learner. In a notebook, each message in `more` opens on a click.

    The `heading` can hold an exercise's id, which is the saved record. A notebook shows `title`.
    """

    heading: str
    text: str
    colour: str
    code: bool = False
    more: Sequence["Message"] = ()
    mistakes: Sequence[str] = ()  # replies to earlier tries, saved unseen for the class overview
    title: str = ""

    @property
    def correct(self) -> bool:
        return self.colour == GREEN

    def require(self) -> "Message":
        """Raise unless the answer was right. Solved notebooks and graders use this."""
        if not self.correct:
            raise AssertionError(repr(self))
        return self

    def show(self) -> None:
        """Show it now, from the middle of a cell."""
        from IPython.display import display

        display(self)

    def __repr__(self) -> str:
        return f"{self.heading}{chr(10) if self.code else ' '}{self.text}".strip()

    def _body(self) -> str:
        return f"<pre>{escape(self.text)}</pre>" if self.code else as_html(self.text)

    def _repr_html_(self) -> str:
        more = "".join(on_a_click(each.heading, each._body()) for each in self.more)
        title = escape(self.title or self.heading)
        return html_box(f"<b>{title}</b> {self._body()}{more}", self.colour)

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, str], dict[str, list[str]]]:
        return {}, {MISTAKES: list(self.mistakes)} if self.mistakes else {}
