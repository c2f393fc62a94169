"""Figures of mortality and yield."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from ..checks import Array
from .style import BLUE, GREY, RED, axes, with_unit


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


def plot_catch_lengths(
    ax: Axes | None, mids: Array, counts: Array, expected: Array, held: Array, unit: str
) -> Axes:
    """`held` is the gear's ogive, which has its own scale on the right."""
    ax = axes(ax)
    width = mids[1] - mids[0]
    tallest = max(counts.max(), expected.max())
    ax.bar(mids, counts, 0.92 * width, color=BLUE, alpha=0.45, label="caught")
    ax.plot(mids, expected, color=RED, label="expected")
    ax.plot(mids, tallest * held, "--", color="black", lw=1.2, label="held by the gear")
    to_share = (lambda fish: 100 * fish / tallest, lambda share: share * tallest / 100)
    ax.secondary_yaxis("right", functions=to_share).set_ylabel("Held by the gear (%)")
    ax.set(xlabel=with_unit("Length", unit), ylabel="Number of fish")
    ax.set_xlim(0, 1.1 * mids[counts > 0].max())
    ax.legend(loc="center right")
    return ax
