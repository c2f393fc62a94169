"""The further steps of a report, each with the code that repeats it."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from textwrap import dedent
from typing import Any

import numpy as np
import pandas as pd

from ..ages.comparison import USUAL_MODELS, compare
from ..ages.curve_fit import Fit
from ..ages.data import AgeData
from ..ages.models import MODELS, ModelLike
from ..increments.fabens import TagFit
from ..increments.ponds import PondFit
from ..increments.records import Increments
from ..lfq import Elefan, LengthFit, Sample
from ..output.calls import Call
from ..values.time import PER_YEAR
from .study import Study

MOST_TO_RESAMPLE = 20_000  # rows; past this, profile intervals are as good and far quicker
# A heading, the code as the report prints it, and the same code to call.
Step = tuple[str, str, Callable[[], Any]]


def code_and_steps(study: Study) -> tuple[list[str], list[Step]]:
    """The lines that repeat the fits, with the data written in, and the steps that follow."""
    if study.call:
        code, steps = [*_making("result", study.result), "print(result)"], []
        if line := getattr(study.result, "catch_curve", None):
            steps.append(("Catch curve", "result.catch_curve", lambda: line))
    elif isinstance(study.data, AgeData):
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


def _making(name: str, value: Any) -> list[str]:
    """The lines that make a value again under this name, with all that it was made from."""
    if name == "model":
        written, definition = as_code(value)
        return [*definition, f"model = {written}"]
    if (call := _call_of(value)) is None:
        if isinstance(value, pd.DataFrame):
            value = value.to_dict("list") if name == "covariates" else value.to_numpy(float)
        return _assignments(**{name: value})
    given = {key: each for key, each in call.arguments.items() if each is not None}
    lines = [line for key, each in given.items() for line in _making(key, each)]
    return [*lines, f"{name} = gl.{call.name}({', '.join(f'{key}={key}' for key in given)})"]


def _call_of(value: Any) -> Call | None:
    def own(*names: str) -> dict[str, Any]:
        return {name: getattr(value, name) for name in names}

    if isinstance(value, PondFit):
        name = "ponds.direct_k" if value.direct else "ponds.gulland_holt"
        named = dict.fromkeys([*value.covariates, *value.cluster])
        records = value.data.select(slice(None))
        records.covariates = records.covariates[list(named)].fillna(np.nan)
        return Call(name, {"data": records, **own("covariates", "Linf", "cluster")})
    if isinstance(value, Increments):
        return Call("Increments", own("first", "second", "interval", "unit", "covariates"))
    if isinstance(value, Sample):
        dates = None if value.dates is None else value.labels
        return Call("lfq.Sample", own("mids", "counts") | {"dates": dates})
    if isinstance(value, LengthFit):
        return Call("lfq.fit", {"sample": value.data, **value.settings})
    if isinstance(value, TagFit):
        return Call("fabens", own("first", "second", "interval"))
    if isinstance(value, Fit):
        years = value.age / PER_YEAR[getattr(value.data, "age_unit", None) or "years"]
        weights = value.observed.w if (value.observed.w != 1).any() else None
        return Call(
            "fit", {"age": years, "weights": weights, **own("length", "model"), **value.settings}
        )
    return getattr(value, "call", None)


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
    model = study.data.curve(study.model)
    age, length, group, options = study.data.arguments([model], study.options)
    models = list(dict.fromkeys([model, *map(study.data.curve, USUAL_MODELS)]))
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
    weighed = data.size == "weight"
    call = (
        f"fabens_weight(first, second, years, {study.result.b})"
        if weighed
        else "fabens(first, second, years)"
    )
    code += ["", f"result = gl.{call}", "print(result)"]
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
