"""Figures of keys, growth histories and weights."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes

from ..checks import Array
from .style import BLUE, RED, axes, dots, with_unit

MOST_HISTORIES = 300


def plot_key(ax: Axes | None, fish: pd.DataFrame, width: float, xlabel: str, legend: str) -> Axes:
    """`fish` has a row for each length class, by its lower limit, and a column for each age."""
    ax = axes(ax)
    below = fish.cumsum(axis=1) - fish
    colours = colormaps["viridis"](np.linspace(0.05, 0.95, fish.shape[1]))
    for age, colour in zip(fish, colours, strict=True):
        look = {"color": colour, "ec": "white", "lw": 0.4, "label": f"{age:g}"}
        ax.bar(fish.index + width / 2, fish[age], width, below[age], **look)
    ax.set(xlabel=xlabel, ylabel="Number of fish")
    ax.legend(title=legend, loc="upper left", bbox_to_anchor=(1, 1), ncols=fish.shape[1] // 11 + 1)
    return ax


def plot_histories(
    ax: Axes | None,
    fish: Array,
    age: Array,
    length: Array,
    line: tuple[Array, Array],
    label: str,
    axis_labels: Mapping[str, str],
) -> Axes:
    """A thin line for each fish. Of many, an even share is drawn."""
    ax = axes(ax)
    order = np.lexsort((age, fish))
    order = order[fish[order] % (fish.max() // MOST_HISTORIES + 1) == 0]
    breaks = np.flatnonzero(np.diff(fish[order])) + 1
    x, y = (np.insert(values[order].astype(float), breaks, np.nan) for values in (age, length))
    ax.plot(x, y, ".-", color=BLUE, alpha=0.35, lw=0.7, ms=3, label="one fish")
    ax.plot(*line, color=RED, lw=2.5, label=label)
    ax.set(**axis_labels)
    ax.legend(loc="lower right")
    return ax


def plot_length_weight(
    ax: Axes | None,
    points: tuple[Array, Array],
    line: tuple[Array, Array],
    units: tuple[str | None, str | None],
) -> Axes:
    ax = axes(ax)
    dots(ax, *points, label="one fish")
    ax.plot(*line, color=RED, label="W = a L^b")
    ax.set(xlabel=with_unit("Length", units[0]), ylabel=with_unit("Weight", units[1]))
    ax.legend(loc="upper left")
    return ax
