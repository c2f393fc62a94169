"""The findings of a result as HTML: its verdict, tables with units and phi-prime, and figures."""

from collections.abc import Iterable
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

ALL_WELL = "#009E73"
FIGURE_WIDTH = 7.2  # inches
NOT_KNOWN = {"length": "as in the data", "time": "units of age", "rate": "per unit of age"}


def verdict(study: Study) -> str:
    """What to know before the numbers, apart from the warnings."""
    count = len(study.warnings)
    if count == 0:
        lead = (
            "<b>No warnings about the fit.</b> Check on the figure that the fit follows the fish."
        )
    elif count == 1:
        lead = "<b>Read the warning before the numbers.</b>"
    else:
        lead = f"<b>Read the {count} warnings before the numbers.</b>"
    text = f"{lead} {escape(study.shown.headline())}".strip()
    box = html_box(text, WARNING_COLOUR if count else ALL_WELL)
    closing = study.shown.closing()
    return f"{box}<p>{escape(closing)}</p>" if closing else box


def warning_boxes(warnings: Iterable[str]) -> str:
    return "".join(html_box(escape(warning), WARNING_COLOUR) for warning in warnings)


def findings(study: Study, tag: str = "h2") -> str:
    """Each finding under a heading of this level."""
    parts = []
    for finding in study.shown.findings():
        parts.append(f"<{tag}>{escape(finding.heading)}</{tag}>")
        for caption, result in finding.results.items():
            parts.append(_estimates(caption, result, study.further_warnings(result)))
        parts += [_figure(picture) for picture in finding.pictures]
    return "".join(parts)


def _estimates(caption: str, result: Result, warnings: Iterable[str]) -> str:
    table = result.shown_table()
    units = [_unit(result, name) for name in table.index]
    if any(units):
        table["unit"] = units
    remarks = result.shown_remarks()
    if has_phi_prime(result):
        table = pd.concat([table.astype(object), _phi_prime(result, table.columns)])
        remarks.append(_about_phi_prime(result))
    parts = [
        f"<p><b>{escape(caption)}</b></p>" if caption else "",
        warning_boxes(warnings),
        html_table(table, result.digits),
        *(f"<p>{escape(remark)}</p>" for remark in remarks),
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
