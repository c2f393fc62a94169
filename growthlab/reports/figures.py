"""The figures of a saved report."""

from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from ..ages.data import AgeData
from ..increments.records import Increments
from ..lfq import LengthFit, Separation
from ..plots.output import png
from ..plots.style import STYLE


def figures(data: Any, result: Any, groups: Any) -> list[tuple[str, str]]:
    """Each figure as a base64 PNG, with its description."""
    drawn: dict[str, Figure] = {}

    def new(description: str, height: float = 4.6) -> Figure:
        return drawn.setdefault(description, Figure((7.2, height)))

    with matplotlib.style.context(STYLE):
        if isinstance(data, AgeData):
            labels = data.labels(result.model)
            about = "Length at age with the fitted curve and its 95% bands; residuals beneath."
            result.plot(figure=new(about), bands=True, **labels)
            if groups is not None:
                groups.plot(new("Length at age, with a curve for each group.").subplots(), **labels)
        elif isinstance(data, Increments):
            about = "Each fish's growth against the growth that the fit predicts."
            result.plot(new(about).subplots(), data.length_unit or "")
        elif isinstance(result, Separation):
            about = "The lengths, with the cohorts found in them."
            result.plot(new(about).subplots(), data.length_unit or "")
        elif isinstance(result, LengthFit):
            about = "Lengths by date, with the fitted histograms (orange) and the cohorts' curves."
            result.plot(new(about).subplots())
            result.plot_cohorts(new("The cohorts fitted to each sample.", 6.2))
            result.plot_profile(new("How much worse the fit is at each K.", 3.6).subplots())
        else:
            result.plot(new("Length frequencies by date, with the cohort curves.").subplots())
            result.plot(new("Their peaks and troughs, with the same curves.").subplots(), True)
        return [(png(figure), description) for description, figure in drawn.items()]
