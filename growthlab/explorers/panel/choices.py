"""What has been clicked in the panel, and what follows from it. There are no widgets here."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ... import lfq
from ...ages.curve_fit import fit
from ...ages.data import AgeData
from ...ages.models import MODELS
from ...checks import DataError, defaults
from ...fitting.joint import MOST_GROUPS
from ...messages import setting
from ...methods import METHODS
from ...reading.kinds import SETTLED_BY
from ...reading.reader import KINDS, OF_THE_FILE, ROLES, interpret, open_table
from ...reading.source import is_pasted, name_of
from ...reading.table import Table, as_list
from ...reports.study import Study

READING = {"kind", *OF_THE_FILE, *(name for read in KINDS.values() for name in defaults(read))}
FITTING = {AgeData: set(defaults(fit)), lfq.Sample: {"model", *defaults(lfq.fit)} - READING}
SETTINGS = READING | FITTING[AgeData] | FITTING[lfq.Sample] | {"method"}
SETTINGS |= {name for method in METHODS.values() for name in defaults(method.run)}


@dataclass
class Outcome:
    """How far the work got. `problem` says why it stopped, if it did."""

    table: Table | None = None
    data: Any = None
    study: Study | None = None
    problem: str = ""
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
        if name == "model" and "Linf" not in MODELS[value].names:
            given.pop("fixed", None)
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
        if name in ("na", "skip", "ignore", "terms", "covariates"):
            before = given.get(name, [])
            given[name] = [*before, *(each for each in as_list(value) if each not in before)]
        else:
            given[name] = given.get(name, {}) | value if isinstance(value, dict) else value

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

    def fitting(self, data: Any) -> dict[str, Any]:
        """The options for `gl.analyse` that apply to this kind of data."""
        if (method := METHODS.get(self.given.get("method", ""))) and method.fits(data):
            return {k: v for k, v in self.given.items() if k in ("method", *defaults(method.run))}
        usual = next((names for kind, names in FITTING.items() if isinstance(data, kind)), ())
        chosen = {k: v for k, v in self.given.items() if k in usual}
        if isinstance(data, lfq.Sample):
            chosen.pop("model", None)
        return chosen

    def run(self, source: Any) -> Outcome:
        """Read and fit."""
        outcome = Outcome()
        try:
            outcome.table = open_table(source, self.reading)
            for column in outcome.table.columns[:200]:
                if 1 < column.levels <= MOST_GROUPS:
                    outcome.labels[column.heading] = sorted(set(column.spellings) - {None})
            outcome.data = interpret(outcome.table, name_of(source), self.reading)
            outcome.study = Study.of(outcome.data, **self.fitting(outcome.data))
            unused = self.given.keys() - self.reading.keys() - self.fitting(outcome.data).keys()
            self.given = {name: value for name, value in self.given.items() if name not in unused}
        except DataError as error:
            outcome.problem = str(error)
        return outcome

    def code(self, source: Any, study: Study) -> str:
        """The lines that do the same, with the file beside the notebook."""
        reading, fitting = (
            [setting(*pair) for pair in part.items()]
            for part in (self.reading, self.fitting(study.data))
        )
        file = json.dumps("my_fish.csv" if is_pasted(source) else study.name, ensure_ascii=False)
        remark = "# First save the pasted cells as my_fish.csv." * is_pasted(source)
        call = "data.kimura(" if study.tests else "gl.analyse(data" + ", " * bool(fitting)
        return "\n".join(
            [
                "import growthlab as gl",
                remark,
                f"data = gl.read({', '.join([file, *reading])})",
                f"result = {call}{', '.join(fitting)})",
                f"gl.report(result, {json.dumps(report_name(study), ensure_ascii=False)})",
            ]
        )


def report_name(study: Study) -> str:
    """The name under which its report is saved."""
    return f"{Path(study.name).stem} report.html"
