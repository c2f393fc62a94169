"""The further steps of a report, each with the code that repeats it."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from textwrap import dedent
from typing import Any

import numpy as np
import pandas as pd

from ..ages.comparison import USUAL_MODELS, compare
from ..ages.data import AgeData
from ..ages.models import MODELS, ModelLike
from ..increments.records import Increments
from ..lfq import Elefan, LengthFit
from .study import Study

MOST_TO_RESAMPLE = 20_000  # rows; past this, profile intervals are as good and far quicker
# A heading, the code as the report prints it, and the same code to call.
Step = tuple[str, str, Callable[[], Any]]


def code_and_steps(study: Study) -> tuple[list[str], list[Step]]:
    """The lines that repeat the fits, with the data written in, and the steps that follow."""
    if isinstance(study.data, AgeData):
        code, steps = _ages(study)
    elif isinstance(study.data, Increments):
        code, steps = _increments(study)
    else:
        code, steps = _frequencies(study.data, study.result, study.model, study.options)
    return ["import growthlab as gl", "from math import inf, nan", "", *code], steps


def _plain(value: Any) -> Any:
    """A value whose repr is Python source."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    return value.tolist() if isinstance(value, np.ndarray | np.generic | pd.Series) else value


def _assignments(**values: Any) -> list[str]:
    return [f"{name} = {_plain(value)!r}" for name, value in values.items()]


def as_code(model: ModelLike) -> tuple[str, list[str]]:
    """A model as an argument, and the lines that define it if it is the user's own."""
    for name, ours in MODELS.items():
        if model in (name, ours, ours.curve):
            return repr(name), []
    try:
        source = dedent(inspect.getsource(model))  # type: ignore[arg-type]
    except (OSError, TypeError):
        source = ""
    if not source.startswith("def "):
        return "my_curve", ["", "my_curve = ...  # put your own curve here"]
    imports = ["import math", "import numpy as np", "# Add anything else that your curve uses."]
    return source.removeprefix("def ").split("(")[0], ["", *imports, source]


def _estimate_steps(study: Study) -> Iterator[Step]:
    """Intervals and residuals, of the groups' curves if these differ."""
    name, fit = ("groups", study.groups) if study.differ else ("result", study.result)
    if study.result.n > MOST_TO_RESAMPLE:
        yield "Intervals", f"{name}.profile()", fit.profile
    else:
        yield (
            "Intervals",
            f'{name}.bootstrap(method="cases")',
            lambda: fit.bootstrap(method="cases"),
        )
    yield "Residuals", f"{name}.diagnostics()", fit.diagnostics


def _ages(study: Study) -> tuple[list[str], list[Step]]:
    model = study.model
    age, length, group, options = study.data.arguments([model], study.options)
    models = list(dict.fromkeys([model, *USUAL_MODELS]))
    passed_on = ("weights", "error") if isinstance(model, str) else ("weights", "error", "start")
    shared = {name: options[name] for name in passed_on if name in options}
    heading = "Other models" + ", for all fish together" * study.differ
    heading += ", with no parameter fixed or bounded" * (len(shared) < len(options))
    if "start" in passed_on and "fixed" in options:  # there, a value once fixed is only a start
        shared["start"] = {**(options.get("start") or {}), **(options["fixed"] or {})}
    code = _assignments(age=age, length=length, options=options, shared=shared)
    written, definition = as_code(model)
    code += definition
    listed = ", ".join([written, *map(repr, models[1:])])
    code += ["", f"result = gl.fit(age, length, {written}, **options)", "print(result)"]
    if study.tests:
        code[2:2] = _assignments(group=group)
        call = f"age, length, group, {written}"
        code += [f"groups = gl.fit_groups({call}, {study.groups.shared!r}, **options)"]
        code += ["print(groups)", f"print(gl.kimura({call}, **options))"]
    line = f"gl.compare(age, length, [{listed}], **shared)"
    others = heading, line, lambda: compare(age, length, models, **shared)
    return code, [*_estimate_steps(study), others]


def _increments(study: Study) -> tuple[list[str], list[Step]]:
    data = study.data
    code = _assignments(first=data.first, second=data.second, years=data.years)
    code += ["", "result = gl.fabens(first, second, years)", "print(result)"]
    if study.tests:
        code[3:3] = _assignments(group=data.group)
        code += ['tests = gl.Increments(first, second, years, "years", group=group).kimura()']
        code += ['groups = tests.fits["all differ"]', "print(groups)", "print(tests)"]
    return code, list(_estimate_steps(study))


def _frequencies(
    data: Any, result: Any, model: ModelLike, options: dict[str, Any]
) -> tuple[list[str], list[Step]]:
    dates = None if data.dates is None else data.labels
    code = _assignments(mids=data.mids, counts=data.counts, dates=dates, options=options)
    code += ["", "sample = gl.lfq.Sample(mids, counts, dates)"]
    code += ["sample.keep_dates = True"] * data.keep_dates
    code += [f"result = gl.analyse(sample, {model!r}, **options)", "print(result)"]
    if isinstance(result, Elefan):
        return code, [("Intervals", "result.bootstrap()", result.bootstrap)]
    if isinstance(result, LengthFit) and (second := result.elefan):
        return code, [("ELEFAN, for comparison", "result.elefan", lambda: second)]
    return code, []
