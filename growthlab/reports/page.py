"""A whole analysis saved as one web page, with the code that repeats it."""

from __future__ import annotations

import platform
from datetime import date
from html import escape
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from ..ages.models import ModelLike
from ..checks import DataError, counted
from ..core.dataset import Dataset
from ..core.result import Result
from ..methods import METHODS
from ..output.display import Shown
from ..output.files import write_new
from ..output.pages import page
from . import estimates, methods
from .code import Program
from .study import Study
from .wording import plain_words, why_this_kind

TITLE = "Growth report"
STYLE = """
.finding{font-size:1.08em}.finding p{margin:.4em 0}figure{margin:1em 0}
figcaption{font-size:.9em;color:#444}.in-print{display:none}
@page{size:A4;margin:18mm}
@media print{body{font-size:10pt;line-height:1.4;max-width:none;padding:0}
h2{margin-top:1.1em}h2,h3,.caption,p:has(+table){break-after:avoid}
figure,table{break-inside:avoid}table{display:table}td{overflow-wrap:anywhere}
th,td{padding:.12em .6em}img{max-height:105mm}#code{display:none}.in-print{display:block}}
"""
OTHER_DOCUMENTS = {".pdf", ".doc", ".docx", ".odt", ".xls", ".xlsx", ".ods", ".csv", ".png", ".jpg"}


def report(
    data: Result | Dataset,
    path: str | PathLike[str] = "growth_report.html",
    model: ModelLike = "vbgf",
    *,
    title: str = TITLE,
    **options: Any,
) -> Path:
    """Save a result as one web page, which needs no network.

    It opens with the finding in plain sentences, and its figure. Then come the warnings,
    estimates, checks and methods, and last the code that repeats it, with the data written in.

    Parameters
    ----------
    data : Result, or data from ``gl.read``
        A result is reported as it is. Data are first fitted by ``gl.analyse``.
    path : str or path
        An existing file is kept, and the new one is numbered.
    model : str or function
        For data, as for ``gl.analyse``.
    title : str
        The heading of the page.
    **options
        For data, those of ``gl.analyse``.

    Returns
    -------
    pathlib.Path
        The file that was written.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> import growthlab as gl
    >>> fit = gl.read(gl.datasets.path("simulated_snapper")).fit()
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     gl.report(fit, pathlib.Path(folder, "snapper.html")).name
    'snapper.html'
    """
    check_ending(path)
    if isinstance(data, Dataset):
        study = Study.of(data, model=model, **options)
    elif not isinstance(data, Result):
        raise DataError(
            "A report is made from a result, or from data that gl.read gave, and not from a "
            f"{type(data).__name__}."
        )
    elif model != "vbgf" or options:
        raise DataError("A result is reported as it is. Give the model and options when you fit.")
    else:
        study = Study.behind(data)
    return write_new(path, render(study, title))


def check_ending(path: str | PathLike[str]) -> None:
    """Refuse a name under which a web page would not open."""
    ending = Path(path).suffix.lower()
    if ending in OTHER_DOCUMENTS:
        raise DataError(
            f"A report is a web page, so end its name in .html, not {ending}. "
            "A browser can print it as a PDF."
        )


class Further(NamedTuple):
    """The sections after the findings, their results, and how many doubts they raise."""

    html: str
    results: list[Shown]
    doubts: int


def render(study: Study, title: str = TITLE) -> bytes:
    """The page."""
    further = _further(study.shown)
    body = [
        f"<h1>{escape(title)}</h1>",
        f"<p>Data: <b>{escape(study.name)}</b>. Made on {date.today()}.</p>",
        f"<h2>What was found</h2>{estimates.opening(study)}",
        "<h2>Warnings</h2>" if study.warnings else "",
        estimates.warning_boxes(study.warnings),
        estimates.caution(study),
    ]
    if further.doubts:
        notes = counted(further.doubts, "note")
        body.append(f"<p>See also {notes} under Intervals and Residuals.</p>")
    body += [
        estimates.findings(study),
        further.html,
        f"<h2>Methods</h2>{methods.paragraph(study.shown, further.results)}",
        f"<h2>Data</h2>{_data(study.result.data)}",
        "<h2>For those who use Python</h2>",
        f"<h3>Settings</h3>{methods.settings(study.result)}<p>{_versions()}</p>",
        f"<h3>Code that repeats this</h3>{_code(study, further.results)}",
    ]
    return page(title, "\n".join(body), STYLE)


def _further(result: Result) -> Further:
    """Run the steps that each method asks for."""
    sections = []
    results = []
    doubts = 0
    for label, leading in result.leading().items():
        method = METHODS.get(leading.method_name)
        for step in method.steps(leading) if method and method.steps else []:
            heading = f"{label}: {step.heading}" if label else step.heading
            sections.append(f"<h2>{escape(heading)}</h2>")
            try:
                done = step.run()
            except DataError as error:
                sections.append(f"<p>Not available. {estimates.text(str(error))}</p>")
                continue
            sections.append(done.html(closed=False, worded=plain_words))
            results.append(done)
            if step.judges:
                doubts += len(done.shown_warnings())
    return Further("".join(sections), results, doubts)


def _data(data: Dataset | None) -> str:
    if data is None:
        return "<p>The data are written into the code below.</p>"
    remarks = "".join(f"<p>{estimates.text(remark)}</p>" for remark in data.remarks())
    account = ""
    if data.account:
        account = f"<p>{escape(why_this_kind(data.account))}</p>{data.account.table_html()}"
    return f"<p>{escape(data.title())}</p>{data.table_html()}{remarks}{account}"


def _code(study: Study, further: list[Shown]) -> str:
    if study.result.call is None:
        return "<p>This result was put together by hand, so there is no call to repeat.</p>"
    program = Program()
    program.assign("result", study.result.call)
    if study.groups and study.groups.call:
        program.assign("groups", study.groups.call)
    for shown in further:
        if shown.call:
            program.show(shown.call)
    in_print = '<p class="in-print">The code holds all the data, so it is left out of print.</p>'
    return f'{in_print}<pre id="code">{escape(str(program))}</pre>'


def _versions() -> str:
    packages = [f"{name} {version(name)}" for name in ("growthlab", "numpy", "scipy", "pandas")]
    return ", ".join([*packages, f"Python {platform.python_version()}"])
