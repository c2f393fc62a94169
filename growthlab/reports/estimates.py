"""The findings of a result as HTML: its verdict, tables with units and phi-prime, and figures."""

import re
from collections.abc import Iterable, Sequence
from html import escape

import numpy as np
import pandas as pd

from ..biology import phi_prime
from ..core.result import Picture, Result
from ..output.display import WARNING_COLOUR, html_box, html_table
from ..output.pages import image
from ..values.time import PER_YEAR
from ..values.units import length_factor
from .study import Study
from .wording import plain_words

ALL_WELL = "#009E73"
FIGURE_WIDTH = 7.2  # inches
MOST_DOUBTS = 2  # warnings whose first sentence stands before the finding
SENTENCE_END = re.compile(r"(?<=[.?]) (?=[A-Z])")
MEANINGS = {
    "Linf": "Linf is the average size at which growth levels off.",
    "Winf": "Winf is the average weight at which growth levels off.",
    "K": "K is the rate at which fish near their final size.",
    "t0": "t0 is an age that places the curve in time.",
}
NOT_KNOWN = {"length": "as in the data", "time": "units of age", "rate": "per unit of age"}


def opening(study: Study) -> str:
    """Any doubt in brief, then the finding, and then its figure."""
    sentences = [*study.shown.finding(), *study.shown.on_origin()]
    finding = "".join(f"<p>{text(sentence)}</p>" for sentence in sentences)
    pictures = [picture for each in study.shown.findings() for picture in each.pictures]
    figures = "".join(map(_figure, pictures[:1]))
    return f'{_doubts(study.warnings)}<div class="finding">{finding}</div>{figures}'


def _doubts(warnings: Sequence[str]) -> str:
    if not warnings:
        return ""
    causes = [SENTENCE_END.split(plain_words(each))[0] for each in warnings[:MOST_DOUBTS]]
    where = f"See the {'warning' if len(warnings) == 1 else f'{len(warnings)} warnings'}"
    told = escape(f"{' '.join(causes)} {where} under the figure.")
    return html_box(f"<b>The answer may be wrong.</b> {told}", WARNING_COLOUR)


def caution(study: Study) -> str:
    """What to bear in mind, apart from the warnings."""
    parts = []
    if not study.warnings:
        lead = "<b>No warnings about the fit.</b> Check on the figure that it follows the fish."
        parts.append(html_box(lead, ALL_WELL))
    if closing := study.shown.closing():
        parts.append(f"<p>{text(closing)}</p>")
    return "".join(parts)


def text(sentences: str) -> str:
    """As HTML, with words in place of any Python."""
    return escape(plain_words(sentences))


def warning_boxes(warnings: Iterable[str]) -> str:
    return "".join(html_box(text(warning), WARNING_COLOUR) for warning in warnings)


def findings(study: Study, tag: str = "h2") -> str:
    """Each section of numbers under a heading of this level, less the figure of the `opening`."""
    sections = study.shown.findings()
    pictures = [picture for section in sections for picture in section.pictures]
    parts = []
    for section in sections:
        parts.append(f"<{tag}>{escape(section.heading)}</{tag}>")
        for caption, result in section.results.items():
            parts.append(_estimates(caption, result, study.further_warnings(result)))
            parts += [_captioned(*table) for table in result.tables().items()]
        parts += [_figure(picture) for picture in section.pictures if picture is not pictures[0]]
    return "".join(parts)


def _captioned(caption: str, table: pd.DataFrame) -> str:
    return f'<p class="caption"><b>{escape(caption)}</b></p>{html_table(table, 3)}'


def _estimates(caption: str, result: Result, warnings: Iterable[str]) -> str:
    table = result.shown_table()
    units = [_unit(result, name) for name in table.index]
    if any(units):
        table["unit"] = units
    remarks = result.shown_remarks()
    if meanings := [MEANINGS[name] for name in table.index if name in MEANINGS]:
        remarks.insert(0, " ".join(meanings))
    if has_phi_prime(result):
        table = pd.concat([table.astype(object), _phi_prime(result, table.columns)])
        remarks.append(_about_phi_prime(result))
    parts = [
        f'<p class="caption"><b>{escape(caption)}</b></p>' if caption else "",
        warning_boxes(warnings),
        html_table(table, result.digits),
        *(f"<p>{text(remark)}</p>" for remark in remarks),
    ]
    return "".join(parts)


def _unit(result: Result, name: str) -> str:
    return result.unit_of(name) or NOT_KNOWN.get(result.units.get(name, ""), "")


def has_phi_prime(result: Result) -> bool:
    """Whether to add it. It is for von Bertalanffy's curve in length, and not for a sigmoid one."""
    params = result.params
    if result.measured_in.weighed or "ti" in params or "phi_prime" in result.intervals:
        return False
    if not {"Linf", "K"} <= set(params) & set(result.table().index):
        return False
    has_errors = not np.isnan(result.covariance_of("Linf", "K")).any()
    return has_errors and params["Linf"] > 0 and params["K"] > 0


def _phi_prime(result: Result, columns: pd.Index) -> pd.DataFrame:
    """Its row of the table, for Linf in cm and K per year."""
    Linf = result.params["Linf"]
    K = result.params["K"]
    units = result.measured_in
    in_cm = Linf * length_factor(units.length, "cm")
    value = float(phi_prime(in_cm, K * PER_YEAR[units.time or "years"]))
    slopes = np.array([2 / Linf, 1 / K]) / np.log(10)
    error = np.sqrt(max(slopes @ result.covariance_of("Linf", "K") @ slopes, 0))
    variance = slopes @ result.interval_covariance_of("Linf", "K") @ slopes
    low, high = result.around(value, np.sqrt(max(variance, 0)))
    row = {"estimate": value, "standard error": error, "95% from": low, "to": high}
    return pd.DataFrame([[row.get(name, "") for name in columns]], ["phi-prime"], columns, object)


def _about_phi_prime(result: Result) -> str:
    about = "Phi-prime is log10 K + 2 log10 Linf, for Linf in cm and K per year."
    assumed = []
    if not result.measured_in.length:
        assumed.append("lengths are in cm")
    if not result.measured_in.time:
        assumed.append("ages are in years")
    if assumed:
        about += f" The data give no unit, so it holds only if {' and '.join(assumed)}."
    return about


def _figure(picture: Picture) -> str:
    import matplotlib.style
    from matplotlib.figure import Figure

    from ..plots.output import png
    from ..plots.style import STYLE

    with matplotlib.style.context(STYLE):
        figure = Figure((FIGURE_WIDTH, picture.height))
        picture.draw(figure)
        drawn = image(png(figure), picture.description)
    return f"<figure>{drawn}<figcaption>{escape(picture.description)}</figcaption></figure>"
