"""Figures of nonlinear fits."""

from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtri

from ..checks import Array
from .fonts import drawable
from .style import (
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PALETTE,
    PINK,
    RED,
    SKY,
    axes,
    dots,
    literal,
    new_figure,
    with_unit,
)

Corner = Literal["lower right", "upper right"]


class Fitted(NamedTuple):
    """Points, and the line that was fitted to them."""

    label: object
    points: tuple[Array, Array]
    line: tuple[Array, Array]


def plot_fit(
    ax: Axes, fitted: Fitted, bands: Mapping[str, pd.DataFrame], xlabel: str, ylabel: str
) -> Axes:
    """`bands` holds the `lower` and `upper` limits along the line, narrowest first, by label."""
    dots(ax, *fitted.points, label="data")
    ax.plot(*fitted.line, color=RED, label=literal(fitted.label))
    for (label, band), shade in zip(bands.items(), (0.3, 0.1), strict=False):
        limits = fitted.line[0], band.lower, band.upper
        ax.fill_between(*limits, color=RED, alpha=shade, lw=0, label=label)
    ax.set(xlabel=literal(xlabel), ylabel=literal(ylabel))
    ax.legend(loc="lower right")
    return ax


def above_residuals(
    figure: Figure | None, x: Array, residuals: Array, xlabel: str, ylabel: str
) -> Axes:
    """Draws the residuals, and returns empty axes above them."""
    top, bottom = (figure or new_figure(6.4, 4.6)).subplots(2, sharex=True, height_ratios=[3, 1])
    bottom.axhline(0, color=GREY, lw=1)
    dots(bottom, x, residuals)
    bottom.set(xlabel=literal(xlabel), ylabel=ylabel)
    return top


def plot_groups(
    ax: Axes | None,
    groups: Sequence[Fitted],
    xlabel: str,
    ylabel: str,
    legend: Corner = "lower right",
) -> Axes:
    ax = axes(ax)
    looks = zip(cycle(PALETTE), cycle("os^Dv"), cycle(["-", "--", "-.", ":"]))
    labels, fonts = drawable([str(group.label) for group in groups])
    for group, label, (colour, marker, dashes) in zip(groups, labels, looks, strict=False):
        dots(ax, *group.points, colour, marker=marker)
        ax.plot(*group.line, dashes, color=colour, label=literal(label))
    ax.set(xlabel=literal(xlabel), ylabel=literal(ylabel))
    for text in ax.legend(loc=legend).get_texts():
        text.set_fontfamily(fonts)
    return ax


def plot_rivals(
    ax: Axes | None,
    fitted: Fitted,
    rivals: Mapping[str, Array],
    xlabel: str,
    ylabel: str,
    points: str = "data",
) -> Axes:
    """A curve with its points, and thinner `rivals` along the same ages, by their labels."""
    ax = axes(ax)
    dots(ax, *fitted.points, label=points)
    ax.plot(*fitted.line, color=RED, lw=2.5, label=literal(fitted.label))
    looks = zip(cycle(["black", GREEN, PINK, ORANGE, SKY]), cycle(["--", "-.", ":"]))
    for (label, lengths), (colour, dashes) in zip(rivals.items(), looks, strict=False):
        ax.plot(fitted.line[0], lengths, dashes, color=colour, lw=1.3, label=literal(label))
    ax.set(xlabel=literal(xlabel), ylabel=literal(ylabel))
    ax.legend(loc="lower right")
    return ax


def plot_tags(ax: Axes | None, predicted: Array, observed: Array, unit: str) -> Axes:
    ax = axes(ax)
    dots(ax, predicted, observed, label="one fish")
    ax.axline((0, 0), slope=1, color=RED, label="perfect prediction")
    ax.set(xlabel=with_unit("Predicted increment", unit))
    ax.set(ylabel=with_unit("Observed increment", unit))
    ax.legend(loc="upper left")
    return ax


def plot_regrowth(
    ax: Axes, curve: pd.DataFrame, fish: tuple[Array, Array], xlabel: str, ylabel: str
) -> Axes:
    """`curve` has a size and its limits by time. `fish` has two times and two sizes for each."""
    times, sizes = (np.vstack([ends, np.full(ends.shape[1], np.nan)]).T.ravel() for ends in fish)
    ax.plot(times, sizes, color=BLUE, lw=0.6, alpha=0.5, label="one fish")
    size, lower, upper = curve.to_numpy().T
    ax.plot(curve.index, size, color=RED, label="average growth")
    ax.fill_between(curve.index, lower, upper, color=RED, alpha=0.3, lw=0, label="95% band")
    ax.set(xlabel=literal(xlabel), ylabel=literal(ylabel))
    ax.legend(loc="lower right")
    return ax


def plot_diagnostics(fitted: Array, z: Array, unit: str) -> None:
    spread, normal = new_figure(7.4, 3.2).subplots(1, 2, sharey=True)
    spread.axhline(0, color=GREY, lw=1)
    dots(spread, fitted, z, BLUE)
    spread.set(xlabel=with_unit("Fitted value", unit), ylabel="Standardised residual")
    spread.set_title("Is the spread even?")
    normal.axline((0, 0), slope=1, color=GREY, lw=1)
    dots(normal, ndtri((np.arange(len(z)) + 0.5) / len(z)), np.sort(z), BLUE)
    normal.set(xlabel="Expected if normal", title="Do they follow the line?")
