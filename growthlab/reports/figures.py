"""The figures of a saved report."""

from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from ..ages.data import AgeData
from ..increments.records import Increments
from ..plots.output import png
from ..plots.style import STYLE


def figures(data: Any, result: Any, groups: Any) -> list[tuple[str, str]]:
    """Each figure as a base64 PNG, with its description."""
    drawn: dict[str, Figure] = {}

    def new(description: str) -> Figure:
        return drawn.setdefault(description, Figure((7.2, 4.6)))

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
        else:
            result.plot(new("Length frequencies by date, with the cohort curves.").subplots())
            result.plot(new("Their peaks and troughs, with the same curves.").subplots(), True)
        return [(png(figure), description) for description, figure in drawn.items()]
