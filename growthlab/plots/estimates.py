"""Figures that suit any method: its intervals, its bootstrap, and a panel for each group."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from ..checks import Array
from ..output.display import figure
from .fonts import drawable
from .style import BLUE, RED, axes, dots, literal, with_unit

PANEL_HEIGHT = 3.2  # inches


def plot_intervals(
    ax: Axes | None,
    params: Mapping[str, float],
    intervals: Mapping[str, tuple[float, float]],
    units: Mapping[str, str],
) -> Axes:
    """A row for each estimate. Rows share an axis only if all have one unit."""
    ax = axes(ax, (6.4, 1.2 + 0.55 * len(params)))
    shared_unit = next(iter(units.values())) if len(set(units.values())) == 1 else ""
    for row, (name, value) in enumerate(params.items()):
        low, high = intervals.get(name, (np.nan, np.nan))
        numbers = np.array([low, value, high])
        places = numbers if shared_unit else _on_own_scale(numbers)
        ax.plot(places, [row] * 3, "-", color=BLUE, lw=2)
        ax.plot(places[1], row, "o", color=RED)
        look = {"textcoords": "offset points", "ha": "center", "fontsize": 9}
        ax.annotate(figure(value, 3), (places[1], row), (0, 6), **look)  # type: ignore[arg-type]
        if low < high:
            for end in (0, 2):
                label = figure(numbers[end], 3)
                ax.annotate(label, (places[end], row), (0, -13), **look)  # type: ignore[arg-type]
    ax.set_yticks(range(len(params)), [with_unit(name, units[name]) for name in params])
    ax.set_ylim(len(params) - 0.4, -0.6)
    ax.margins(x=0.1)
    if shared_unit:
        ax.set_xlabel(with_unit("Estimate and interval", shared_unit))
    else:
        ax.set(xticks=[], xlabel="Estimate and interval, each on its own scale")
    return ax


def _on_own_scale(numbers: Array) -> Array:
    """The estimate at 0, and the further limit at a distance of 1. An open side goes beyond it."""
    distances = numbers - numbers[1]
    reach = np.abs(distances[np.isfinite(distances)]).max(initial=0)
    return np.clip(distances / (reach or 1), -1.5, 1.5)


def plot_refits(
    ax: Axes | None, refits: tuple[Array, Array], best: Sequence[float], labels: Sequence[str]
) -> Axes:
    """The cloud of a bootstrap, for two parameters."""
    ax = axes(ax)
    dots(ax, *refits, label="one refit")
    ax.plot(*best, "D", color=RED, label="estimate")
    ax.set(xlabel=literal(labels[0]), ylabel=literal(labels[1]))
    ax.legend()
    return ax


def group_panels(
    ax: Axes | None, groups: Sequence[object], plots: Sequence[Callable[[Axes], object]]
) -> list[Axes]:
    """Share out the place of `ax` among the groups, and let each draw its own figure."""
    ax = axes(ax, (6.8, PANEL_HEIGHT * len(groups)))
    place = ax.get_subplotspec() or ax.figure.add_gridspec()[0]
    rows = place.subgridspec(len(groups), 1)
    panels = [ax.figure.add_subplot(rows[row]) for row in range(len(groups))]
    ax.remove()
    labels, fonts = drawable([f"Group {group}" for group in groups])
    for panel, label, plot in zip(panels, labels, plots, strict=True):
        plot(panel)
        panel.set_title(literal(label), fontfamily=fonts)
    return panels


def plot_replicates(
    ax: Axes | None,
    replicates: Sequence[Array],
    means: Mapping[str, tuple[float, float, float]],
    ylabel: str,
    replicate: str,
) -> Axes:
    """Each group's replicates, beside its mean with the lower and the upper limit."""
    ax = axes(ax)
    places = np.arange(len(means))
    beside = np.repeat(places - 0.1, [len(own) for own in replicates])
    ax.plot(beside, np.concatenate(replicates), "o", color=BLUE, alpha=0.5, label=replicate)
    mean, low, high = np.transpose(list(means.values()))
    arms = [mean - low, high - mean]
    ax.errorbar(places, mean, arms, fmt="s", color=RED, capsize=4, label="mean, with 95% limits")
    ax.set_xticks(places, list(means))
    ax.set(xlim=(-0.6, len(means) - 0.4), ylabel=ylabel)
    ax.legend()
    return ax
