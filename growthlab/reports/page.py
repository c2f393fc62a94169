"""A whole analysis saved as one web page, with the code that repeats it."""

import platform
from collections.abc import Iterable
from datetime import date
from html import escape
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from typing import Any

from ..ages.data import AgeData
from ..ages.models import ModelLike
from ..ages.weighed import LengthsAndWeights
from ..checks import DataError, counted
from ..increments.records import Increments
from ..lfq import Sample
from ..output.display import Shown, html_box
from ..output.files import write_new
from ..output.pages import image, page
from . import estimates, methods
from .code import code_and_steps
from .study import Study

TITLE = "Growth report"
OTHER_DOCUMENTS = {".pdf", ".doc", ".docx", ".odt", ".xls", ".xlsx", ".ods", ".csv", ".png", ".jpg"}


def report(
    data: Any,
    path: str | PathLike[str] = "growth_report.html",
    model: ModelLike = "vbgf",
    *,
    title: str = TITLE,
    **options: Any,
) -> Path:
    """Save a result, or `gl.analyse(data, model, **options)`, as a page. Returns the path used.

    It has warnings, estimates, figures, intervals, methods, settings, and code that repeats it
    with the data written in. An existing file is kept, and the new one is numbered.
    """
    check_ending(path)
    if isinstance(data, AgeData | Increments | Sample | LengthsAndWeights) or not isinstance(
        data, Shown
    ):
        study = Study.of(data, model, **options)
    elif model != "vbgf" or options:
        raise DataError("A result is reported as it is. Give the model and options when you fit.")
    else:
        study = Study.behind(data)
    return write_new(path, render(study, title))


def check_ending(path: str | PathLike[str]) -> None:
    """Refuse a name under which a web page would not open."""
    if (ending := Path(path).suffix.lower()) in OTHER_DOCUMENTS:
        raise DataError(
            f"A report is a web page, so end its name in .html, not {ending}. "
            "A browser can print it as a PDF."
        )


def render(study: Study, title: str = TITLE) -> bytes:
    """The page."""
    code, steps = code_and_steps(study)
    sections, further = [], 0
    for heading, line, run in steps:
        try:
            sections.append(f"<h2>{heading}</h2>{(done := run())._repr_html_()}")
            # The warnings of other methods and models are not about these estimates.
            further += len(done.warnings) if heading in ("Intervals", "Residuals") else 0
            code.append(f"print({line})")
        except DataError as error:
            sections.append(f"<h2>{heading}</h2><p>Not available. {escape(str(error))}</p>")
    found, account = findings(study), study.data.account
    body = [
        f"<h1>{escape(title)}</h1>",
        f"<p>Data: <b>{escape(study.name)}</b>. Made on {date.today()}.</p>",
        f"<h2>Verdict</h2>{estimates.verdict(study)}",
        _boxes(study.warnings),
        f"<p>See also {counted(further, 'note')} under Intervals and Residuals.</p>"
        * bool(further),
        found,
        *sections,
        f"<h2>Methods</h2>{methods.methods(study, 'hi-prime' in found)}",
        f"<h2>Data</h2><p>{escape(study.data.title())}</p>{study.data.table_html()}",
        *(f"<p>{escape(remark)}</p>" for remark in study.data.remarks()),
        account.table_html() if account else "",
        f"<h2>Settings</h2>{methods.settings(study)}<p>{_versions()}</p>",
        f'<h2>Code that repeats this</h2><pre id="code">{escape(chr(10).join(code))}</pre>',
    ]
    return page(title, "\n".join(body))


def findings(study: Study, heading: str = "h2") -> str:
    """The estimates and their figures as HTML, with each group first if the groups differ."""
    from .figures import figures, group_figure

    def part(name: str, fit: Any, tables: str, pictures: list[tuple[str, str]]) -> str:
        unsaid = _boxes(warning for warning in fit.warnings if warning not in study.warnings)
        drawn = (
            f"<figure>{image(*p)}<figcaption>{escape(p[1])}</figcaption></figure>" for p in pictures
        )
        return f"<{heading}>{name}</{heading}>{unsaid}{tables}{''.join(drawn)}"

    name = "All fish together" if study.tests else "Estimates"
    parts = [part(name, study.result, estimates.with_units(study, study.result), figures(study))]
    if study.tests:
        tests = study.tests.table_html() + f"<p>{escape(' '.join(study.tests.remarks()))}</p>"
        own = part(
            "A curve for each group", study.groups, estimates.each_group(study), group_figure(study)
        )
        parts.insert(
            0 if study.differ else 1, f"{own}<{heading}>{study.tests.title()}</{heading}>{tests}"
        )
    return "".join(parts)


def _boxes(warnings: Iterable[str]) -> str:
    return "".join(html_box(escape(warning), "#E69F00") for warning in warnings)


def _versions() -> str:
    packages = [f"{name} {version(name)}" for name in ("growthlab", "numpy", "scipy", "pandas")]
    return ", ".join([*packages, f"Python {platform.python_version()}"])
