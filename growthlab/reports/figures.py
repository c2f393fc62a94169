"""The figures of a saved report."""

import matplotlib.style
from matplotlib.figure import Figure

from ..ages.data import AgeData
from ..increments.records import Increments
from ..lfq import LengthFit, Separation
from ..plots.output import png
from ..plots.style import STYLE
from .study import Study


def group_figure(study: Study) -> list[tuple[str, str]]:
    """The figure of the groups as a base64 PNG, with its description."""
    with matplotlib.style.context(STYLE):
        figure = Figure((7.2, 4.6))
        if isinstance(study.data, AgeData):
            study.groups.plot(figure.subplots(), **study.data.labels(study.model))
            return [
                (png(figure), f"{study.data.size.title()} at age, with a curve for each group.")
            ]
        study.groups.plot(figure.subplots(), study.data.length_unit or "")
        return [(png(figure), "Each fish's growth against its length, with a line for each group.")]


def figures(study: Study) -> list[tuple[str, str]]:
    """Each figure of the fit to all fish as a base64 PNG, with its description."""
    data, result = study.data, study.result
    drawn: dict[str, Figure] = {}

    def new(description: str, height: float = 4.6) -> Figure:
        return drawn.setdefault(description, Figure((7.2, height)))

    with matplotlib.style.context(STYLE):
        if study.call:
            for each in (getattr(result, "catch_curve", None), result):
                if each is not None and hasattr(each, "plot"):
                    units = [data.length_unit or ""]
                    units += [data.weight_unit or ""] if hasattr(data, "weight_unit") else []
                    each.plot(new(f"{each.title()}.").subplots(), *units)
        elif isinstance(data, AgeData):
            labels = data.labels(result.model)
            about = f"{data.size.title()} at age, the curve and its 95% bands; residuals beneath."
            result.plot(figure=new(about), bands=True, **labels)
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
