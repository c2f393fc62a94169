"""The panel: the file, its columns, the fit and the report, in that order."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from html import escape
from os import PathLike
from typing import Any

import ipywidgets as widgets

from ...checks import DataError, counted
from ...core.dataset import Dataset
from ...messages import Settings, as_message, respell
from ...output.display import html_box
from ...plots.style import ORANGE, RED
from ...reading.column import Column
from ...reading.options import ROLES
from ...reading.reader import read
from ...reports.estimates import findings, verdict
from ...reports.page import render
from ..transfer import DownloadButton
from ..upload import Picker
from .choices import Choices, Outcome, report_name, settings
from .options import Options
from .pieces import STYLE, as_html, button, close, text_widget, wrapped
from .wording import ROLE_NAMES, in_words

STILL = "[The panel appears here when the cell runs: upload, choose, fit, and download a report.]"
MOST_COLUMNS = 40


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
        self.picker = Picker(example, self._start_again)
        self.download = DownloadButton(self._report)
        self.status = text_widget("")
        self.body = widgets.VBox()
        self.options = Options(self.choose)
        top = [text_widget(f"{STYLE}<h3>1. Your file</h3>"), self.picker.button, self.picker.box]
        self.widget = widgets.VBox([*top, self.status, self.body])
        self._start_again()

    def read(self) -> Dataset:
        """`gl.read` on the file, with the choices that have been clicked."""
        return read(self.picker.source(), **self.choices.reading)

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
        self._refresh()

    def _refresh(self) -> None:
        self.status.value = as_html("<b>Working...</b>")
        self.outcome = Outcome()
        old = self.body.children
        parts = []
        with self._guarded():
            source = self.picker.source()
            self.outcome = self.choices.run(source)
            parts += self._columns()
            parts += self._result(source)
            example = "" if self.picker.is_own else " This example stands in until you give yours."
            found = f": {self.outcome.data.title()}." if self.outcome.data is not None else ""
            self.status.value = as_html(
                f"<b>{escape(self.picker.name)}</b>{escape(found)}{example}"
            )
        self.body.children = parts
        for widget in old:
            close(widget, keep=self.download)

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
        table, data = self.outcome.table, self.outcome.data
        parts = []
        if table is not None:
            clicked = {v: k for k, v in self.choices.given.items() if k in ROLES}
            roles = {k: v for k, v in table.roles.items() if v != "covariate"} | clicked
            used = [
                column for column in table.columns[MOST_COLUMNS:] if column.heading in table.roles
            ]
            shown = [*table.columns[:MOST_COLUMNS], *used][: 2 * MOST_COLUMNS]
            more = ""
            if len(shown) < len(table.columns):
                more = f" Only {len(shown)} of its columns are shown."
            parts += [
                text_widget(
                    f"<h3>2. Its columns</h3>The table has {counted(len(table.rows), 'row')}. "
                    f"Check the menu over each column, and change any that is wrong.{more}"
                ),
                widgets.HBox(
                    [self._column(column, roles.get(column.heading)) for column in shown],
                    layout=widgets.Layout(overflow="auto"),
                ),
            ]
        if data is not None:
            parts += self._messages(data.notes)
        for problem in self.outcome.problems if data is None else []:
            parts += self._messages([problem], RED)
        return [
            *parts,
            text_widget("<h3>3. Your choices</h3>"),
            *self.options.shown(self.choices, self.outcome),
        ]

    def _column(self, column: Column, role: str | None) -> Any:
        options = {label: name for name, label in ROLE_NAMES.items()}
        role = role or "ignore"
        options |= {} if role in ROLE_NAMES else {role: role}
        menu = widgets.Dropdown(
            options=options, value=role, tooltip=column.heading, layout={"width": "9.5em"}
        )
        menu.observe(lambda change: self.choose(change["new"], column.heading), "value")
        cells = (escape(str(cell)[:18]) or "&nbsp;" for cell in column.cells.cell[column.codes[:5]])
        text = text_widget(f"<b>{escape(column.heading[:60])}</b><br>{'<br>'.join(cells)}")
        return widgets.VBox([menu, text], layout={"flex": "0 0 auto", "width": "10em"})

    def _result(self, source: Any) -> list[Any]:
        study, data = self.outcome.study, self.outcome.data
        if data is None:
            return []
        parts = [text_widget("<h3>4. The fit</h3>" + (verdict(study) if study else ""))]
        for problem in self.outcome.problems:
            parts += self._messages([problem], RED)
        for warning in study.warnings if study else data.warnings:
            parts += self._messages([warning], ORANGE)
        if study is None:
            return parts
        code = escape(self.choices.code(source, study))
        return [
            *parts,
            text_widget(findings(study, "h4")),
            text_widget(
                "<h3>5. The report</h3>It holds all this, with intervals, checks and methods. "
                "Your data are written into it."
            ),
            self.download,
            text_widget(f"<p>This code does what you have clicked:</p><pre>{code}</pre>"),
        ]

    def _messages(self, messages: Sequence[str], colour: str | None = None) -> list[Any]:
        """One paragraph of messages, and a button for each of their remedies."""

        def spell(name: str, value: object) -> str:
            return in_words(name, value) if value is None else f"[{in_words(name, value)}]"

        text = escape(respell(" ".join(messages), settings(), spell))
        remedies = [remedy for message in messages for remedy in as_message(message).remedies]
        buttons = [self._remedy_button(remedy) for remedy in remedies]
        return [text_widget(html_box(text, colour) if colour else text), wrapped(buttons)]

    def _remedy_button(self, remedy: Settings) -> Any:
        def follow() -> None:
            for name, value in remedy.items():
                self.choices.set(name, value)
            self._refresh()

        label = " and ".join(in_words(name, value) for name, value in remedy.items())
        return button(label, follow, "info")

    def _report(self) -> tuple[str, bytes] | None:
        with self._guarded():
            if study := self.outcome.study:
                return report_name(study), render(replace(study, result=study.shown, groups=None))
        return None

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return self.widget._repr_mimebundle_(**options) | {"text/plain": STILL}
