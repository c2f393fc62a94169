"""A whole analysis saved as one web page, with the code that repeats it."""

import inspect
import platform
from collections.abc import Callable, Iterator, Mapping
from datetime import date
from html import escape
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from textwrap import dedent
from typing import Any

import numpy as np
import pandas as pd

from ..ages.comparison import USUAL_MODELS, compare
from ..ages.data import AgeData
from ..ages.groups import fit_groups, kimura
from ..ages.models import MODELS, ModelLike
from ..analysis import analyse
from ..checks import DataError
from ..increments.records import Increments
from ..lfq import Elefan, LengthFit
from ..output.display import Shown, html_box
from ..output.files import write_new
from ..output.pages import image, page

MOST_TO_RESAMPLE = 20_000  # rows; past this, profile intervals are as good and far quicker
EACH_GROUP = "A curve for each group"
SECOND_OPINION = "ELEFAN, for comparison"
# A heading, the code as the report prints it, and the same code to call.
Step = tuple[str, str, Callable[[], Shown]]


def report(
    data: Any,
    path: str | PathLike[str] = "growth_report.html",
    model: ModelLike = "vbgf",
    *,
    title: str = "Growth report",
    **options: Any,
) -> Path:
    """Save `gl.analyse(data, model, **options)` as a self-contained page. Returns the path used.

    It has figures, estimates, intervals, warnings, versions, and code that repeats it with the
    data written in. An existing file is kept, and the new one is numbered.
    """
    from .figures import figures

    result = analyse(data, model, **options)
    if isinstance(data, AgeData):
        code, steps = _ages(data, result, options)
    elif isinstance(data, Increments):
        code, steps = _increments(data, result)
    else:
        code, steps = _frequencies(data, result, model, options)
    warnings, sections, done = list(result.warnings), [], {}
    for heading, line, run in steps:
        try:
            done[heading] = run()
        except DataError as error:
            sections.append(f"<h2>{heading}</h2><p>Not available. {escape(str(error))}</p>")
            continue
        code.append(f"print({line})")
        if heading != SECOND_OPINION:  # its warnings are not about the estimates
            warnings += getattr(done[heading], "warnings", [])
        sections.append(f"<h2>{heading}</h2>{done[heading]._repr_html_()}")
    pictures = figures(data, result, done.get(EACH_GROUP))
    boxes = [html_box(escape(warning), "#E69F00") for warning in dict.fromkeys(warnings)]
    script = "\n".join(["import growthlab as gl", "from math import inf, nan", "", *code])
    body = [
        f"<h1>{escape(title)}</h1><p>Made on {date.today()}.</p>",
        f"<h2>Warnings</h2>{''.join(boxes) or '<p>None.</p>'}",
        f"<h2>Data</h2>{data._repr_html_()}",
        f"<h2>Estimates</h2>{result._repr_html_()}",
        *(f"<figure>{image(*p)}<figcaption>{escape(p[1])}</figcaption></figure>" for p in pictures),
        *sections,
        f"<h2>Versions</h2><p>{_versions()}</p>",
        f'<h2>Code that repeats this</h2><pre id="code">{escape(script)}</pre>',
    ]
    return write_new(path, page(title, "\n".join(body)))


def _versions() -> str:
    packages = [f"{name} {version(name)}" for name in ("growthlab", "numpy", "scipy", "pandas")]
    return ", ".join([*packages, f"Python {platform.python_version()}"])


def _plain(value: Any) -> Any:
    """A value whose repr is Python source."""
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    return value.tolist() if isinstance(value, np.ndarray | np.generic | pd.Series) else value


def _assignments(**values: Any) -> list[str]:
    return [f"{name} = {_plain(value)!r}" for name, value in values.items()]


def _as_code(model: ModelLike) -> tuple[str, list[str]]:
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


def _estimate_steps(result: Any) -> Iterator[Step]:
    if result.n > MOST_TO_RESAMPLE:
        yield "Intervals", "result.profile()", result.profile
    else:
        yield (
            "Intervals",
            'result.bootstrap(method="cases")',
            lambda: result.bootstrap(method="cases"),
        )
    yield "Residuals", "result.diagnostics()", result.diagnostics


def _ages(data: AgeData, result: Any, options: dict[str, Any]) -> tuple[list[str], list[Step]]:
    model, length, group = result.model, data.length, data.group
    age, _ = data.ages_for(model)
    models = list(dict.fromkeys([model, *USUAL_MODELS]))
    passed_on = ("weights", "error") if isinstance(model, str) else ("weights", "error", "start")
    shared = {name: options[name] for name in passed_on if name in options}
    heading = "Other models" + ", with no parameter fixed or bounded" * (len(shared) < len(options))
    if "start" in passed_on and "fixed" in options:  # there, a value once fixed is only a start
        shared["start"] = {**(options.get("start") or {}), **(options["fixed"] or {})}
    code = _assignments(age=age, length=length, options=options, shared=shared)
    written, definition = _as_code(model)
    code += definition
    listed = ", ".join([written, *map(repr, models[1:])])
    code += ["", f"result = gl.fit(age, length, {written}, **options)", "print(result)"]
    line = f"gl.compare(age, length, [{listed}], **shared)"
    steps = list(_estimate_steps(result))
    steps.append((heading, line, lambda: compare(age, length, models, **shared)))
    if group is not None:
        code[2:2] = _assignments(group=group)
        line = f"gl.kimura(age, length, group, {written}, **options)"
        steps.append(("Groups", line, lambda: kimura(age, length, group, model, **options)))
        steps.append(
            (
                EACH_GROUP,
                line.replace("kimura", "fit_groups"),
                lambda: fit_groups(age, length, group, model, **options),
            )
        )
    return code, steps


def _increments(data: Increments, result: Any) -> tuple[list[str], list[Step]]:
    code = _assignments(first=data.first, second=data.second, years=data.years)
    code += ["", "result = gl.fabens(first, second, years)", "print(result)"]
    return code, list(_estimate_steps(result))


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
        return code, [(SECOND_OPINION, "result.elefan", lambda: second)]
    return code, []
