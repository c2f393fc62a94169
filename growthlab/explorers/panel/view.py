"""The panel: the file, its columns, what was found, and the choices and numbers behind that."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import replace
from functools import partial
from html import escape
from os import PathLike
from typing import Any, NamedTuple

import ipywidgets as widgets

from ...checks import DataError, counted
from ...core.dataset import Dataset
from ...messages import Settings, as_message
from ...output.account import UNUSED
from ...output.display import html_box
from ...plots.style import ORANGE, RED
from ...reading.column import Column
from ...reading.options import ROLES
from ...reading.questions import MOST_QUESTIONS
from ...reading.reader import read
from ...reports.estimates import caution, findings, opening, warning_boxes
from ...reports.page import render
from ...reports.study import Study
from ...reports.wording import ROLE_NAMES, in_words, plain_words, why_this_kind
from ..live import live
from ..transfer import DownloadButton
from ..upload import Picker
from .choices import Choices, Outcome, report_name
from .options import Options
from .pieces import STYLE, as_html, button, close, text_widget, wrapped
from .trials import Trials

STILL = "[The panel appears here when the cell runs: upload, choose, fit, and download a report.]"
MOST_COLUMNS = 40
UNUSED_ROLES = ("covariate", "ignore", UNUSED)
SHOWN_CELLS = 3  # of each column


class Fitted(NamedTuple):
    """The last choices that gave a result, that result, and its HTML."""

    choices: Choices
    study: Study
    opening: str
    numbers: str


class Panel:
    """Upload or paste a table, say what its columns are, fit it, and download a report.

    Parameters
    ----------
    example : str or path, optional
        A file to show until you give your own.

    Examples
    --------
    >>> import growthlab as gl
    >>> panel = gl.explorers.Panel(gl.datasets.path("simulated_snapper"))
    >>> panel.read().title()
    'Length at age, 192 rows'
    """

    def __init__(self, example: str | PathLike[str] | None = None) -> None:
        self.choices = Choices()
        self.outcome = Outcome()
        self._fitted: Fitted | None = None
        # Earlier drawings stay alive for a while, or a click made during a redraw would be lost.
        self._replaced: list[Sequence[Any]] = []
        self.picker = Picker(example, self._start_again)
        self.download = DownloadButton(self._report)
        self.status = text_widget("")
        self.body = widgets.VBox()
        self.options = Options(self.choose)
        top = [text_widget(f"{STYLE}<h3>Your file</h3>"), self.picker.button, self.picker.box]
        self.widget = widgets.VBox([*top, self.status, self.body])
        self._start_again()

    def read(self) -> Dataset:
        """`gl.read` on the file, with the choices behind the result that is shown."""
        choices = self._fitted.choices if self._fitted else self.choices
        return read(self.picker.source(), **choices.reading)

    def choose(self, name: str, value: Any) -> None:
        """Do as a click does.

        Parameters
        ----------
        name : str
            An option of ``gl.read`` or ``gl.analyse``.
        value : object
            Its value. None takes the choice back.
        """
        self.choices.set(name, value)
        self._refresh()

    def _start_again(self) -> None:
        self.choices = Choices()
        self._fitted = None
        self._refresh()

    def _follow(self, remedy: Settings) -> None:
        self.choices.follow(remedy)
        self._refresh()

    def _go_back(self) -> None:
        if self._fitted:
            self.choices = deepcopy(self._fitted.choices)
        self._refresh()

    def _refresh(self) -> None:
        self.status.value = as_html("<b>Working...</b>")
        self.outcome = Outcome()
        old = self.body.children
        parts = None
        with self._guarded():
            source = self.picker.source()
            self.outcome = self.choices.run(source)
            if study := self.outcome.study:
                numbers = findings(study, "h4")
                self._fitted = Fitted(deepcopy(self.choices), study, opening(study), numbers)
            parts = self._parts(Trials(source, self.choices, self.outcome))
            self.status.value = as_html(self._status())
        if parts is None:  # a fault of ours, which the status tells of
            parts = [*self._way_back(), *self._finding([])]
        self.body.children = parts
        self._replaced.append(old)
        if len(self._replaced) > MOST_QUESTIONS:
            for widget in self._replaced.pop(0):
                close(widget, keep=self.download)

    def _status(self) -> str:
        data = self.outcome.data
        found = ""
        if data is not None and data.account:
            found = f": {data.title()}. {why_this_kind(data.account)}"
        example = "" if self.picker.is_own else " This example stands in until you give yours."
        return f"<b>{escape(self.picker.name)}</b>{escape(found)}{example}"

    def _parts(self, trials: Trials) -> list[Any]:
        data = self.outcome.data
        study = self.outcome.study
        warned = study.warnings if study else []
        if data is not None and self._fitted is None:
            warned = data.warnings
        doubts = [part for each in warned for part in self._messages([each], trials, ORANGE)]
        choices = [
            text_widget("<h3>Your choices</h3>"),
            *self.options.shown(self.choices, self.outcome, trials.methods()),
            *(self._messages(data.notes, trials) if data is not None else []),
        ]
        if study:
            return [*self._columns(), *self._finding(doubts), *choices, *self._numbers(trials)]
        asked = [*self._questions(trials), *doubts, *self._way_back()]
        return [*self._columns(), *asked, *choices, *self._finding([]), *self._numbers(trials)]

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        """Whatever goes wrong becomes a sentence, and the panel goes on working."""
        try:
            with warnings.catch_warnings(action="ignore"):
                yield
        except Exception as error:
            ours = (
                f"This is a fault in growthlab, not in your file: {type(error).__name__}, {error}"
            )
            text = f"<b>{escape(self.picker.name)}</b> " + escape(
                str(error) if isinstance(error, DataError) else ours
            )
            self.status.value = as_html(html_box(text, RED))

    def _columns(self) -> list[Any]:
        """A menu and a few cells for each column, with those in use first."""
        table = self.outcome.table
        if table is None:
            return []
        clicked = {v: k for k, v in self.choices.given.items() if k in ROLES}
        roles = {k: v for k, v in table.roles.items() if v not in UNUSED_ROLES}
        roles |= clicked
        shown = sorted(table.columns, key=lambda each: each.heading not in roles)[:MOST_COLUMNS]
        about = (
            f"<h3>Its columns</h3>The table has {counted(len(table.rows), 'row')}. The columns in "
            "use come first. Change the menu over any that is wrong."
        )
        if len(shown) < len(table.columns):
            about += f" Only {len(shown)} of its columns are shown."
        menus = [self._column(column, roles.get(column.heading)) for column in shown]
        return [text_widget(about), widgets.HBox(menus, layout=widgets.Layout(overflow="auto"))]

    def _column(self, column: Column, role: str | None) -> Any:
        options = {label: name for name, label in ROLE_NAMES.items()}
        role = role or "ignore"
        options |= {} if role in ROLE_NAMES else {role: role}
        menu = widgets.Dropdown(
            options=options, value=role, tooltip=column.heading, layout={"width": "9.5em"}
        )
        menu.observe(lambda change: self.choose(change["new"], column.heading), "value")
        first = column.cells.cell[column.codes[:SHOWN_CELLS]]
        cells = (escape(str(cell)[:18]) or "&nbsp;" for cell in first)
        text = text_widget(f"<b>{escape(column.heading[:60])}</b><br>{'<br>'.join(cells)}")
        return widgets.VBox([menu, text], layout={"flex": "0 0 auto", "width": "10em"})

    def _questions(self, trials: Trials) -> list[Any]:
        """Each with its own buttons. Those that are still open stay when one is answered."""
        problems = self.outcome.problems
        heading = "<h3>To settle first</h3>"
        if len(problems) > 1:
            heading += f"There are {len(problems)} questions. Answer each, in any order."
        tried = None if self.outcome.data is None else trials  # the reader tries its own answers
        parts = [part for each in problems for part in self._messages([each], tried, RED)]
        return [text_widget(heading), *parts]

    def _way_back(self) -> list[Any]:
        if self._fitted is None:
            return []
        kept = "Your last choice has given no result yet. The result before it is kept below."
        return [text_widget(kept), wrapped([button("Go back to that result", self._go_back)])]

    def _finding(self, doubts: list[Any]) -> list[Any]:
        """`doubts` are the warnings with their buttons. An earlier result's have no buttons."""
        if self._fitted is None:
            return []
        doubts = doubts or [text_widget(warning_boxes(self._fitted.study.warnings))]
        heading = "What was found" if self.outcome.study else "The result before your last choice"
        about = "The report holds all this, with checks and methods. Your data are written into it."
        return [
            text_widget(f"<h3>{heading}</h3>{self._fitted.opening}"),
            *doubts,
            text_widget(f"{caution(self._fitted.study)}<p>{about}</p>"),
            self.download,
        ]

    def _numbers(self, trials: Trials) -> list[Any]:
        if self._fitted is None:
            return []
        code = escape(self._fitted.choices.code(trials.source, self._fitted.study))
        return [
            text_widget(f"<h3>The numbers</h3>{self._fitted.numbers}"),
            text_widget(f"<p>This code does what you have clicked:</p><pre>{code}</pre>"),
        ]

    def _messages(
        self, messages: Sequence[str], trials: Trials | None, colour: str | None = None
    ) -> list[Any]:
        """One paragraph of messages, and a button for each of their remedies that works."""
        text = plain_words(" ".join(messages), _as_control)
        buttons = []
        for remedy in (remedy for each in messages for remedy in as_message(each).remedies):
            label = " and ".join(in_words(name, value) for name, value in remedy.items())
            if trials is None or trials.works(remedy):
                buttons.append(button(label, partial(self._follow, remedy), "info"))
            else:
                text += f" (There is no button for “{label}”: it gives no result with these data.)"
        text = escape(text)
        return [text_widget(html_box(text, colour) if colour else text), wrapped(buttons)]

    def _report(self) -> tuple[str, bytes] | None:
        with self._guarded():
            if self._fitted:
                study = self._fitted.study
                return report_name(study), render(replace(study, result=study.shown, groups=None))
        return None

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        return live(self.widget) | {"text/plain": STILL}


def _as_control(name: str, value: object) -> str:
    """A setting as its button reads, or with no value as the place to give it."""
    return in_words(name, value) if value is None else f"[{in_words(name, value)}]"
