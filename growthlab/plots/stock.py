"""Figures of mortality and yield."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from ..checks import Array
from .style import BLUE, GREY, RED, axes


def plot_catch_curve(ax: Axes | None, age: Array, height: Array, line: Array, used: Array) -> Axes:
    ax = axes(ax)
    ax.plot(age[used], height[used], "o", color=BLUE, label="used")
    ax.plot(age[~used], height[~used], "o", mfc="none", color=GREY, label="not used")
    ax.plot(age[used], line[used], color=RED, label="slope = −Z")
    ax.set(xlabel="Age since length 0 (years)", ylabel="ln(catch / time in the class)")
    ax.legend(loc="upper right")
    return ax


def plot_yield(
    ax: Axes | None, F: Array, best: Array, draws: Array, marks: Mapping[str, float]
) -> Axes:
    """`marks` holds values of F to point out."""
    ax, (low, high) = axes(ax), 100 * np.percentile(draws, [2.5, 97.5], axis=0)
    ax.fill_between(F, low, high, color=BLUE, alpha=0.15, lw=0, label="95% band")
    ax.plot(F, 100 * best, color=BLUE)
    for (name, value), dashes in zip(marks.items(), ["--", ":", "-"], strict=False):
        if value <= F[-1]:
            label = "today's F" if name == "F" else name
            ax.axvline(value, color=RED if name == "F" else "black", ls=dashes, lw=1.2, label=label)
    ax.set(xlabel="Fishing mortality F (per year)", ylabel="Yield (% of that at F0.1)")
    ax.set(xlim=(0, F[-1]), ylim=(0, None))
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return ax
