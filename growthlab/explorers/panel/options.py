"""The panel's menus and boxes, and the buttons that take a choice back."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import ipywidgets as widgets

from ...core.dataset import Dataset
from ...methods import Option
from ...reading.names import LENGTH_UNITS, TIME_UNITS
from ...reading.questions import ADDED_UP
from ...reports.wording import BOXES, KIND_NAMES, MENUS, SAYINGS, as_typed, in_words
from .choices import Choices, Outcome
from .pieces import button, wrapped

MOST_COLUMNS_OF_ROWS = 10  # whose labels the menu of rows offers
# The reader's boxes for each kind of data, besides those that every file has.
FURTHER_BOXES = {"ages": [], "frequencies": ["width", "year"]}
LABEL_STYLE = {"description_width": "11em"}
LAYOUT = {"width": "26em"}
PROMPTS = dict.fromkeys(["pair", "limits"], "low:high, then Enter")
PROMPTS["guess"] = "a number, or low:high"


class Options:
    """`choose` is called with an option's name and its new value."""

    def __init__(self, choose: Callable[[str, Any], None]) -> None:
        self.choose = choose
        self.choices = Choices()
        self._more_is_open = False

    def shown(
        self, choices: Choices, outcome: Outcome, methods: Mapping[str, str]
    ) -> list[widgets.Widget]:
        """The controls that apply to these data. `methods` are those to offer, with labels."""
        self.choices = choices
        data = outcome.data
        controls = self._for_reading(outcome)
        boxes = [
            "na",
            "skip",
            "encoding",
            "header",
            *FURTHER_BOXES.get(data.kind if data else "", ["year"]),
        ]
        advanced = [self._reading_box(name) for name in boxes]
        advanced.append(self._menu(MENUS["bad_cells"], "bad_cells", SAYINGS["bad_cells"], "ask me"))
        if data is not None:
            if len(methods) > 1 or (methods and outcome.study is None):
                controls.append(self._menu(MENUS["method"], "method", methods, "the usual one"))
            for option in choices.method_for(data).options:
                place = advanced if option.advanced else controls
                place += self._controls(option, data)
        undo = [
            button(f"Undo “{in_words(name, value)}”", partial(self.choose, name, None))
            for name, value in choices.given.items()
        ]
        return [wrapped(controls), self._folded(advanced), wrapped(undo)]

    def _for_reading(self, outcome: Outcome) -> list[widgets.Widget]:
        menus = [self._menu(MENUS["kind"], "kind", KIND_NAMES, "as found")]
        roles = outcome.table.roles if outcome.table else {}
        labels = {
            column: found
            for column, found in outcome.labels.items()
            if roles.get(column, "by") in ("by", "covariate")
        }
        if labels:
            menus.append(self._menu("Groups", "by", {column: column for column in labels}, "none"))
            rows = [
                ({column: label}, f"{column}: {label}")
                for column in list(labels)[:MOST_COLUMNS_OF_ROWS]
                for label in labels[column]
            ]
            menus.append(self._menu_of(MENUS["where"], "where", [(None, "all"), *rows]))
        data = outcome.data
        given = self.choices.given
        if data is not None:
            if data.size == "length" and (not data.length_unit or "length_unit" in given):
                units = {unit: unit for unit in LENGTH_UNITS}
                menus.append(self._menu(MENUS["length_unit"], "length_unit", units, "not given"))
            if data.kind == "ages" and (not data.measured_in.time or "unit" in given):
                units = {unit: unit for unit in TIME_UNITS}
                menus.append(self._menu(MENUS["unit"], "unit", units, "not given"))
        asked = any(problem.kind == "no_duration" for problem in outcome.problems)
        if asked or ("interval" in given and "interval" not in roles.values()):
            units = {unit: unit for unit in TIME_UNITS}
            menus.append(self._reading_box("interval"))
            menus.append(self._menu(MENUS["unit"], "unit", units, "not given"))
        if "rings" in roles.values():
            menus.append(self._menu("Formula", "formula", SAYINGS["formula"]))
        return menus

    def _controls(self, option: Option, data: Dataset) -> list[widgets.Widget]:
        """The controls for one option of a method, according to its form."""
        name = option.name
        chosen = self.choices.given.get(name)
        choices = option.choices_for(data) if option.choices_for else option.choices
        if option.form == "choice":
            return [self._menu(option.label, name, choices, option.unset)]
        if option.form == "list":
            left = [
                ([each], words) for each, words in choices.items() if each not in (chosen or ())
            ]
            return [self._dropdown(option.label, name, [(None, "nothing more"), *left], 0)]
        if option.form == "switch":
            switch = widgets.Checkbox(bool(chosen), description=option.label)
            switch.observe(lambda change: self.choose(name, change["new"] or None), "value")
            return [switch]
        if option.form not in ("values", "limits"):
            return [_box(option.label, chosen, partial(self.choose, name), option.form)]
        parameters = self.choices.method_for(data).parameters_for(data, self.choices.given)
        return [
            _box(
                option.label.format(parameter),
                (chosen or {}).get(parameter),
                partial(self._choose_for, name, parameter),
                option.form,
            )
            for parameter in parameters
        ]

    def _choose_for(self, name: str, parameter: str, value: object) -> None:
        self.choose(name, {parameter: value})

    def _reading_box(self, name: str) -> widgets.Widget:
        chosen = None if name in ADDED_UP else self.choices.given.get(name)
        form = "text" if name in ("na", "encoding") else "number"
        return _box(BOXES[name], chosen, partial(self.choose, name), form)

    def _menu(
        self, label: str, name: str, choices: Mapping[Any, str], unset: str = ""
    ) -> widgets.Widget:
        """`unset` is the first entry, which takes the choice back."""
        first = [(None, unset)] if unset else []
        return self._menu_of(label, name, [*first, *choices.items()])

    def _menu_of(self, label: str, name: str, entries: list[tuple[Any, str]]) -> widgets.Widget:
        """Each entry is a value and its words. The menu shows the choice that is in force."""
        chosen = self.choices.given.get(name)
        values = [value for value, _ in entries]
        if chosen is None:
            return self._dropdown(label, name, entries, 0)
        if chosen in values:
            return self._dropdown(label, name, entries, values.index(chosen))
        own = (chosen, in_words(name, chosen))
        return self._dropdown(label, name, [*entries, own], len(entries))

    def _dropdown(
        self, label: str, name: str, entries: list[tuple[Any, str]], index: int
    ) -> widgets.Widget:
        words = [words for _, words in entries]
        menu = widgets.Dropdown(
            options=words, index=index, description=label, style=LABEL_STYLE, layout=LAYOUT
        )
        menu.observe(lambda change: self.choose(name, entries[change["new"]][0]), "index")
        return menu

    def _folded(self, controls: list[widgets.Widget]) -> widgets.Widget:
        """The box of further settings, which stays open when the panel is drawn again."""
        more = widgets.Accordion(
            [wrapped(controls)],
            titles=["More settings"],
            selected_index=0 if self._more_is_open else None,
        )

        def remember(change: Mapping[str, Any]) -> None:
            self._more_is_open = change["new"] == 0

        more.observe(remember, "selected_index")
        return more


def _box(label: str, value: object, entered: Callable[[object], None], form: str) -> widgets.Widget:
    """A box for "text", or for an option's form. When it is emptied, `entered` is given None."""
    is_pair = form in ("pair", "limits")
    box = widgets.Text(
        as_typed(value),
        description=label,
        placeholder=PROMPTS.get(form, "type, then press Enter"),
        continuous_update=False,
        style=LABEL_STYLE,
        layout=LAYOUT,
    )

    def typed(change: Mapping[str, Any]) -> None:
        text = change["new"].strip()
        if not text:
            entered(None)
        elif is_pair or (form == "guess" and ":" in text):
            entered([_number(end) if end.strip() else None for end in text.split(":")])
        else:
            entered(text if form == "text" else _number(text))

    box.observe(typed, "value")
    return box


def _number(text: str) -> float | str:
    """With either decimal mark. Text that is no number is kept, to be refused with its reason."""
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        return text
    return int(value) if value.is_integer() else value
