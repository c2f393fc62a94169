"""Figures of the straight-line methods."""

from matplotlib.axes import Axes

from ..output.display import figure
from .fits import Fitted
from .style import GREY, RED, axes, dots, with_unit


def plot_line(
    ax: Axes | None,
    fitted: Fitted,
    crossing: tuple[float, float],
    labels: tuple[str, str],
    unit: str,
    diagonal: bool,
    guide: str | None,
    name: str = "Linf",
) -> Axes:
    """The line meets a guide, which is level or `diagonal`, at the `crossing` that gives `name`."""
    ax = axes(ax)
    x, _ = fitted.line
    if diagonal:
        ax.plot(x, x, color=GREY, lw=1, label=guide)
    else:
        ax.axhline(0, color=GREY, lw=1, label=guide)
    ax.plot(*fitted.line, color=RED)
    dots(ax, *fitted.points)
    ax.plot(*crossing, "D", color=RED, label=f"{name} = {figure(crossing[0], 3)}")
    xname, yname = labels
    ax.set(xlabel=with_unit(xname, unit), ylabel=with_unit(yname, unit), title=fitted.label)
    ax.legend()
    return ax


def plot_rates(ax: Axes | None, fitted: Fitted, xname: str, unit: str, time_unit: str) -> Axes:
    """Growth rates, with the legend in the corner that their line leaves free."""
    ax = axes(ax)
    x, y = fitted.line
    ax.axhline(0, color=GREY, lw=1)
    dots(ax, *fitted.points)
    ax.plot(x, y, color=RED, label=fitted.label)
    rate_unit = f"{unit} per {time_unit}".strip()
    ax.set(xlabel=with_unit(xname, unit), ylabel=with_unit("Growth", rate_unit))
    ax.margins(y=0.14)
    rises = y[x.argmax()] > y[x.argmin()]
    ax.legend(loc="upper left" if rises else "upper right")
    return ax
