"""From a file to a report by clicking."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from html import escape
from os import PathLike
from typing import Any

import ipywidgets as widgets

from ..ages.data import AgeData
from ..ages.models import MODELS
from ..checks import DataError, counted
from ..lfq import Sample
from ..output.advice import respell
from ..output.display import html_box
from ..plots.style import ORANGE, RED
from ..reading.column import Column
from ..reading.names import LENGTH_UNITS, TIME_UNITS
from ..reading.reader import ROLES, read
from ..reading.table import Table
from ..reports.estimates import verdict
from ..reports.page import findings, render
from .choices import SETTINGS, Choices, Outcome, report_name
from .transfer import DownloadButton
from .upload import Picker
from .wording import BOXES, KIND_NAMES, ROLE_NAMES, SAYINGS, in_labels, in_words

STILL = "[The panel appears here when the cell runs: upload, choose, fit, and download a report.]"
MOST_COLUMNS = 40
STYLE = """<style>
.growthlab-text{line-height:1.45;max-width:55em;overflow-wrap:anywhere}
.growthlab-text h3{margin:.9em 0 .2em}.growthlab-text p{margin:.4em 0}
.growthlab-text figure{margin:.5em 0}.growthlab-text img{max-width:100%}
.growthlab-text table{border-collapse:collapse}.growthlab-text pre{white-space:pre-wrap}
.growthlab-text td,.growthlab-text th{padding:.15em .7em;text-align:left;
border-bottom:1px solid #ccc}
</style>"""


class Panel:
    """Upload or paste a table, say what its columns are, fit it, and download a report.

    `example` is a file to show until then. `read()` gives the data as they are now being read.
    """

    def __init__(self, example: str | PathLike[str] | None = None) -> None:
        self.choices, self.outcome = Choices(), Outcome()
        self.picker = Picker(example, self._start_again)
        self.download = DownloadButton(self._report)
        self.status, self.body = _text(""), widgets.VBox()
        self._more_is_open = False
        top = [_text(f"{STYLE}<h3>1. Your file</h3>"), self.picker.button, self.picker.box]
        self.widget = widgets.VBox([*top, self.status, self.body])
        self._start_again()

    def read(self) -> Any:
        """`gl.read` on the file, with the choices that have been clicked."""
        return read(self.picker.source(), **self.choices.reading)

    def choose(self, name: str, value: Any) -> None:
        """Do as a click does: set one option of `gl.read` or `gl.analyse`. None takes it back."""
        self.choices.set(name, value)
        self._refresh()

    def _start_again(self) -> None:
        self.choices = Choices()
        self._refresh()

    def _refresh(self) -> None:
        self.status.value, self.outcome = _html("<b>Working...</b>"), Outcome()
        old, parts = self.body.children, []
        with self._guarded():
            source = self.picker.source()
            self.outcome = self.choices.run(source)
            parts += self._columns()
            parts += self._result(source)
            example = "" if self.picker.is_own else " This example stands in until you give yours."
            found = f": {self.outcome.data.title()}." if self.outcome.data is not None else ""
            self.status.value = _html(f"<b>{escape(self.picker.name)}</b>{escape(found)}{example}")
        self.body.children = parts
        for widget in old:
            _close(widget, keep=self.download)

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
            self.status.value = _html(html_box(text, RED))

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
            more = f" Only {len(shown)} of its columns are shown." * (
                len(shown) < len(table.columns)
            )
            parts += [
                _text(
                    f"<h3>2. Its columns</h3>The table has {counted(len(table.rows), 'row')}. "
                    f"Check the menu over each column, and change any that is wrong.{more}"
                ),
                widgets.HBox(
                    [self._column(column, roles.get(column.heading)) for column in shown],
                    layout=widgets.Layout(overflow="auto"),
                ),
            ]
        if data is not None:
            parts += self._message(" ".join(data.notes))
        elif self.outcome.problem:
            parts += self._message(self.outcome.problem, RED)
        return [*parts, _text("<h3>3. Your choices</h3>"), *self._options(table, data)]

    def _column(self, column: Column, role: str | None) -> Any:
        options = {label: name for name, label in ROLE_NAMES.items()}
        role = role or "ignore"
        options |= {} if role in ROLE_NAMES else {role: role}
        menu = widgets.Dropdown(
            options=options, value=role, tooltip=column.heading, layout={"width": "9.5em"}
        )
        menu.observe(lambda change: self.choose(change["new"], column.heading), "value")
        cells = (escape(str(cell)[:18]) or "&nbsp;" for cell in column.cells.cell[column.codes[:5]])
        text = _text(f"<b>{escape(column.heading[:60])}</b><br>{'<br>'.join(cells)}")
        return widgets.VBox([menu, text], layout={"flex": "0 0 auto", "width": "10em"})

    def _options(self, table: Table | None, data: Any) -> list[Any]:
        menus = [self._menu("Kind of data", "kind", {"as found": None} | _turned(KIND_NAMES))]
        roles = table.roles if table else {}
        labels = {
            k: v
            for k, v in self.outcome.labels.items()
            if roles.get(k, "by") in ("by", "covariate")
        }
        if labels and not isinstance(data, Sample):
            menus.append(self._menu("Groups", "by", {"none": None} | {k: k for k in labels}))
        if labels:
            rows = {f"{k}: {label}": {k: label} for k in list(labels)[:10] for label in labels[k]}
            menus.append(self._menu("Rows", "where", {"all": None} | rows))
        if data is not None and (not data.length_unit or "length_unit" in self.choices.given):
            units = {"not given": None} | {unit: unit for unit in LENGTH_UNITS}
            menus.append(self._menu("Lengths in", "length_unit", units))
        if isinstance(data, AgeData) and (not data.age_unit or "unit" in self.choices.given):
            units = {"not given": None} | {unit: unit for unit in TIME_UNITS}
            menus.append(self._menu("Ages in", "unit", units))
        if isinstance(data, AgeData):
            models = {model.title: name for name, model in MODELS.items()}
            errors = _turned(SAYINGS["error"])
            menus += [self._menu("Model", "model", models), self._menu("Error", "error", errors)]
        if isinstance(data, Sample) and data.counts.shape[1] > 1:
            seasons = {"as the data show": None, "yes": True, "no": False}
            pulses = {"as the data show": None, "once a year": 1, "twice a year": 2}
            menus += [
                self._menu("Seasons", "seasonal", seasons),
                self._menu("Births", "pulses", pulses),
            ]
        more = widgets.Accordion(
            [_wrapped([self._box(name) for name in self._boxes_for(data)])],
            titles=["More settings"],
            selected_index=0 if self._more_is_open else None,
        )
        more.observe(
            lambda change: setattr(self, "_more_is_open", change["new"] == 0), "selected_index"
        )
        undo = [
            _button(f"Undo “{in_words(name, value)}”", self._clicked(name, None))
            for name, value in self.choices.given.items()
        ]
        return [_wrapped(menus), more, _wrapped(undo)]

    def _boxes_for(self, data: Any) -> list[str]:
        names = ["na", "encoding", "header"]
        if isinstance(data, AgeData):
            return names + ["fixed"] * (
                "Linf" in MODELS[self.choices.given.get("model", "vbgf")].names
            )
        if isinstance(data, Sample):
            return [*names, "width", "year", "max_age", "likely_Linf", "fixed"]
        return [*names, "year"]

    def _menu(self, label: str, name: str, options: dict[str, Any]) -> Any:
        chosen = self.choices.given.get(name)
        if chosen is not None and chosen not in options.values():
            options = options | {in_words(name, chosen): chosen}
        values = list(options.values())
        menu = widgets.Dropdown(
            options=list(options),
            index=values.index(chosen) if chosen in values else 0,
            description=label,
        )
        menu.observe(lambda change: self.choose(name, values[change["new"]]), "index")
        return menu

    def _box(self, name: str) -> Any:
        chosen = self.choices.given.get(name, "") if name != "na" else ""  # codes add up
        box = widgets.Text(
            str(chosen["Linf"] if isinstance(chosen, dict) else chosen),
            description=BOXES[name],
            placeholder="type, then press Enter",
            continuous_update=False,
            style={"description_width": "9em"},
        )

        def typed(change: dict[str, Any]) -> None:
            value: Any = change["new"].strip()
            if name not in ("na", "encoding"):
                with suppress(ValueError):
                    value = float(value.replace(",", "."))
                    value = int(value) if value.is_integer() else value
            self.choose(
                name, None if value == "" else {"Linf": value} if name == "fixed" else value
            )

        box.observe(typed, "value")
        return box

    def _result(self, source: Any) -> list[Any]:
        study, data = self.outcome.study, self.outcome.data
        if data is None:
            return []
        parts = [_text("<h3>4. The fit</h3>" + (verdict(study) if study else ""))]
        parts += [] if study else self._message(self.outcome.problem, RED)
        for warning in study.warnings if study else data.warnings:
            parts += self._message(warning, ORANGE)
        if study is None:
            return parts
        code = escape(self.choices.code(source, study))
        return [
            *parts,
            _text(findings(study, "h4")),
            _text(
                "<h3>5. The report</h3>It holds all this, with intervals, checks and methods. "
                "Your data are written into it."
            ),
            self.download,
            _text(f"<p>This code does what you have clicked:</p><pre>{code}</pre>"),
        ]

    def _message(self, message: str, colour: str | None = None) -> list[Any]:
        """The message, and a button for each setting that it offers."""
        buttons = []

        def offered(name: str, value: Any) -> str:
            if value is not None:
                buttons.append(_button(in_words(name, value), self._clicked(name, value), "info"))
            return in_words(name, value) if value is None else f"[{in_words(name, value)}]"

        text = escape(in_labels(respell(message, SETTINGS, offered)))
        return [_text(html_box(text, colour) if colour else text), _wrapped(buttons)]

    def _clicked(self, name: str, value: Any) -> Callable[[Any], None]:
        return lambda _: self.choose(name, value)

    def _report(self) -> tuple[str, bytes] | None:
        with self._guarded():
            if study := self.outcome.study:
                return report_name(study), render(study)
        return None

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        return self.widget._repr_mimebundle_(**options) | {"text/plain": STILL}


def _html(content: str) -> str:
    """Jupyter would typeset a user's $...$ as mathematics."""
    return f'<div class="growthlab-text tex2jax_ignore mathjax_ignore">{content}</div>'


def _text(content: str) -> Any:
    return widgets.HTML(_html(content))


def _button(label: str, clicked: Callable[[Any], None], style: str = "") -> Any:
    button = widgets.Button(description=label[:90], button_style=style, layout={"width": "auto"})
    button.on_click(clicked)
    return button


def _wrapped(children: list[Any]) -> Any:
    return widgets.HBox(children, layout={"flex_flow": "row wrap"})


def _turned(names: dict[str, str]) -> dict[str, str]:
    return {label: name for name, label in names.items()}


def _close(widget: Any, keep: Any) -> None:
    """Free a widget that is no longer shown, with all that it holds."""
    if widget is not keep:
        for child in getattr(widget, "children", ()):
            _close(child, keep)
        widget.close()
