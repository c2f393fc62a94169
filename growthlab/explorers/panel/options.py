"""The panel's menus and boxes, and the buttons that take a choice back."""

from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial
from typing import Any

import ipywidgets as widgets

from ...ages.data import AgeData
from ...ages.models import MODELS
from ...checks import defaults
from ...increments.grotag import TERMS
from ...lfq import Sample
from ...methods import METHODS
from ...reading.names import LENGTH_UNITS, TIME_UNITS
from .choices import Choices, Outcome
from .pieces import button, wrapped
from .wording import BOXES, KIND_NAMES, OPEN_BOXES, SAYINGS, in_words


class Options:
    """`choose` is called with an option's name and its new value."""

    def __init__(self, choose: Callable[[str, Any], None]) -> None:
        self.choose, self.choices, self._more_is_open = choose, Choices(), False

    def shown(self, choices: Choices, outcome: Outcome) -> list[Any]:
        """The controls that apply to these data."""
        self.choices, table, data = choices, outcome.table, outcome.data
        menus = [self._menu("Kind of data", "kind", {"as found": None} | _turned(KIND_NAMES))]
        roles = table.roles if table else {}
        labels = {
            k: v for k, v in outcome.labels.items() if roles.get(k, "by") in ("by", "covariate")
        }
        if labels and not isinstance(data, Sample):
            menus.append(self._menu("Groups", "by", {"none": None} | {k: k for k in labels}))
        if labels:
            rows = {f"{k}: {label}": {k: label} for k in list(labels)[:10] for label in labels[k]}
            menus.append(self._menu("Rows", "where", {"all": None} | rows))
        if (
            getattr(data, "size", "length") == "length"
            and data is not None
            and (not data.length_unit or "length_unit" in self.choices.given)
        ):
            units = {"not given": None} | {unit: unit for unit in LENGTH_UNITS}
            menus.append(self._menu("Lengths in", "length_unit", units))
        if isinstance(data, AgeData) and (not data.age_unit or "unit" in self.choices.given):
            units = {"not given": None} | {unit: unit for unit in TIME_UNITS}
            menus.append(self._menu("Ages in", "unit", units))
        if offered := {each.label: name for name, each in METHODS.items() if each.fits(data)}:
            menus.append(self._menu("Method", "method", {"the usual one": None} | offered))
        if "rings" in roles.values():
            menus.append(self._menu("Formula", "formula", _turned(SAYINGS["formula"])))
        if "terms" in self._takes:
            menus.append(self._adder("terms", list(TERMS)))
        if "covariates" in self._takes:
            menus.append(self._adder("covariates", list(data.covariates.select_dtypes("number"))))
        if isinstance(data, AgeData) and "method" not in self.choices.given:
            models = {
                model.title: name for name, model in MODELS.items() if "Winf" not in model.names
            }
            errors = _turned(SAYINGS["error"])
            menus += [self._menu("Model", "model", models), self._menu("Error", "error", errors)]
        if isinstance(data, Sample) and data.counts.shape[1] > 1 and not self._takes:
            seasons = {"as the data show": None, "yes": True, "no": False}
            pulses = {"as the data show": None, "once a year": 1, "twice a year": 2}
            menus += [
                self._menu("Seasons", "seasonal", seasons),
                self._menu("Births", "pulses", pulses),
            ]
        more = widgets.Accordion(
            [wrapped([self._box(name) for name in self._boxes_for(data)])],
            titles=["More settings"],
            selected_index=0 if self._more_is_open else None,
        )
        more.observe(
            lambda change: setattr(self, "_more_is_open", change["new"] == 0), "selected_index"
        )
        undo = [
            button(f"Undo “{in_words(name, value)}”", partial(self.choose, name, None))
            for name, value in self.choices.given.items()
        ]
        menus += [self._box(name) for name in OPEN_BOXES if name in self._takes]
        return [wrapped(menus), more, wrapped(undo)]

    @property
    def _takes(self) -> Collection[str]:
        """The options of the chosen method, if it is not the usual one."""
        method = METHODS.get(self.choices.given.get("method", ""))
        return defaults(method.run) if method else ()

    def _adder(self, name: str, choices: list[str]) -> Any:
        """A menu that adds one more item to a list."""
        left = [each for each in choices if each not in self.choices.given.get(name, ())]
        menu = widgets.Dropdown(options=["nothing more", *left], description="Allow for")
        menu.observe(lambda change: self.choose(name, [change["new"]]), "value")
        return menu

    def _boxes_for(self, data: Any) -> list[str]:
        names = ["na", "encoding", "header"]
        if "method" in self.choices.given:
            return names + ["fixed", "fixed K"] * (self.choices.given["method"] == "advice")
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
        held = {"fixed": "Linf", "fixed K": "K"}.get(name)
        chosen = self.choices.given.get(name, "") if name != "na" else ""  # codes add up
        box = widgets.Text(
            str(self.choices.given.get("fixed", {}).get(held, "") if held else chosen),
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
            self.choose(name.split()[0], None if value == "" else {held: value} if held else value)

        box.observe(typed, "value")
        return box


def _turned(names: dict[str, str]) -> dict[str, str]:
    return {label: name for name, label in names.items()}
