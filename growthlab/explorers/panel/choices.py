"""What has been clicked in the panel, and what follows from it. There are no widgets here."""

import json
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...analysis import usual_method
from ...checks import DataError, defaults, number
from ...core.dataset import MOST_GROUPS, Dataset
from ...messages import Message, Settings, setting
from ...methods import METHODS, Method, all_options
from ...reading.interpretation import interpret
from ...reading.kinds import KINDS, SETTLED_BY
from ...reading.options import OF_THE_FILE, OPTIONS, ROLES
from ...reading.questions import ADDED_UP
from ...reading.reader import open_table
from ...reading.source import is_pasted, name_of
from ...reading.table import Table, as_list
from ...reports.study import Study

READING = {"kind", *OPTIONS}
MOST_COLUMNS = 200  # that are looked at for groups


@dataclass
class Outcome:
    """How far the work got. `problems` say why it stopped, if it did."""

    table: Table | None = None
    data: Dataset | None = None
    study: Study | None = None
    problems: list[Message] = field(default_factory=list)
    labels: dict[str, list[str]] = field(default_factory=dict)  # of columns that could be groups


@dataclass
class Choices:
    """`given` holds the options of `gl.read` and `gl.analyse` together."""

    given: dict[str, Any] = field(default_factory=dict)

    def set(self, name: str, value: Any) -> None:
        """Make one choice, or with None take it back. Choices that it contradicts are dropped."""
        given = self.given
        if value is None:
            given.pop(name, None)
            return
        if name in ("sheet", "header", "encoding"):  # the columns are others now
            self.given = given = {k: given[k] for k in ("sheet", "encoding") if k in given}
        kind = value if name == "kind" else next((k for k in KINDS if name in SETTLED_BY[k]), None)
        if kind:
            for other in READING - {*OF_THE_FILE, *defaults(KINDS[kind])}:
                given.pop(other, None)
        if name in (*ROLES, "ignore", "where"):
            for heading in as_list(list(value) if name == "where" else value):
                self._release(heading)
        if name in ("length", "weight") and given.get("kind") != "weights":
            given.pop("weight" if name == "length" else "length", None)
        self._store(name, value)

    def follow(self, remedy: Settings) -> None:
        """Make each of its choices."""
        for name, value in remedy.items():
            self.set(name, value)

    def _store(self, name: str, value: Any) -> None:
        option = all_options().get(name)
        if name in ADDED_UP or (option and option.form == "list"):
            before = self.given.get(name, [])
            value = [*before, *(each for each in as_list(value) if each not in before)]
        elif isinstance(value, dict):
            joined = self.given.get(name, {}) | value
            value = {key: each for key, each in joined.items() if each is not None}
        self.given[name] = value
        if value == {}:
            del self.given[name]

    def _release(self, heading: str) -> None:
        given = self.given
        for role in (role for role in ROLES if given.get(role) == heading):
            del given[role]
        if heading in given.get("ignore", ()):
            self.given["ignore"].remove(heading)
        given.get("where", {}).pop(heading, None)
        for name in (name for name in ("ignore", "where") if name in given and not given[name]):
            del given[name]

    @property
    def reading(self) -> dict[str, Any]:
        """The options for `gl.read`."""
        return {name: value for name, value in self.given.items() if name in READING}

    def method_for(self, data: Dataset) -> Method:
        """The chosen method if it suits these data, and otherwise the usual one."""
        chosen = METHODS.get(self.given.get("method", ""))
        return chosen if chosen and chosen.fits(data) else METHODS[usual_method(data, {})]

    def fitting(self, data: Dataset) -> dict[str, Any]:
        """The options for `gl.analyse` that apply to these data, this method and this curve."""
        method = self.method_for(data)
        options = {}
        if METHODS.get(self.given.get("method", "")) is method:
            options["method"] = self.given["method"]
        parameters = method.parameters_for(data, self.given)
        for option in method.options:
            value = self.given.get(option.name)
            if value is not None and option.form in ("values", "limits"):
                value = {name: each for name, each in value.items() if name in parameters} or None
            if value is not None:
                options[option.name] = value
        return options

    def run(self, source: Any, unfitted: Collection[str] = ()) -> Outcome:
        """Read and fit. Data of the `unfitted` kinds are only read."""
        outcome = Outcome()
        try:
            outcome.table = open_table(source, self.reading)
            for column in outcome.table.columns[:MOST_COLUMNS]:
                if 1 < column.levels <= MOST_GROUPS:
                    outcome.labels[column.heading] = sorted(set(column.spellings) - {None})
            outcome.data = data = interpret(outcome.table, name_of(source), self.reading)
            if data.kind in unfitted:
                return outcome
            options = self.fitting(data)
            _check_numbers(self.method_for(data), options)
            outcome.study = Study.of(data, **options)
            self.given = self.reading | options  # choices that no longer apply are dropped
        except DataError as error:
            outcome.problems = error.questions
        return outcome

    def code(self, source: Any, study: Study) -> str:
        """The lines that do the same, with the file beside the notebook."""
        file = json.dumps("my_fish.csv" if is_pasted(source) else study.name, ensure_ascii=False)
        reading = [setting(name, value) for name, value in self.reading.items()]
        made_by = study.shown.call
        assert made_by  # the panel's results all come from an entry point
        fitting = [setting(name, value) for name, value in made_by.options.items()]
        if made_by.owner:
            call = f"data.{made_by.name}({', '.join(fitting)})"
        else:
            call = f"gl.analyse({', '.join(['data', *fitting])})"
        return "\n".join(
            [
                "import growthlab as gl",
                "# First save the pasted cells as my_fish.csv." if is_pasted(source) else "",
                f"data = gl.read({', '.join([file, *reading])})",
                f"result = {call}",
                f"gl.report(result, {json.dumps(report_name(study), ensure_ascii=False)})",
            ]
        )


def _check_numbers(method: Method, options: dict[str, Any]) -> None:
    """Refuse text in a box for a number, and name the box by its label."""
    for option in method.options:
        if option.name in options and option.form in ("number", "whole"):
            number(options[option.name], f"“{option.label}”")
        if option.form == "values":
            for name, value in options.get(option.name, {}).items():
                number(value, f"“{option.label.format(name)}”")


def report_name(study: Study) -> str:
    """The name under which its report is saved."""
    return f"{Path(study.name).stem} report.html"
