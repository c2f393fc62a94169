"""Figures of length frequencies."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from ..checks import Array
from ..values.time import decimal_years
from .style import BLUE, GREY, ORANGE, RED, SKY, axes, new_figure, with_unit

WIDE = (7.6, 4.2)
REACH = 0.85  # of the gap between two dates: the length of the longest bar


def plot_histogram(ax: Axes | None, mids: Array, heights: Array, unit: str, ylabel: str) -> Axes:
    ax = axes(ax, WIDE)
    ax.bar(mids, heights, mids[1] - mids[0], color=SKY, edgecolor="white")
    ax.set(xlabel=with_unit("Length", unit), ylabel=ylabel)
    return ax


def plot_dated(ax: Axes | None, mids: Array, times: Array, shares: Array, unit: str) -> Axes:
    """Histograms on their sides. `shares` (classes by dates) are 1 for the longest bar."""
    ax, width = axes(ax, WIDE), mids[1] - mids[0]
    gap = _gap(times)
    edges = np.r_[mids, mids[-1] + width] - width / 2
    for time, bar in zip(times, REACH * gap * np.vstack([shares, shares[-1]]).T, strict=True):
        ax.axvline(time, color=GREY, lw=0.5)
        for part, colour in ((np.maximum(bar, 0), BLUE), (np.minimum(bar, 0), ORANGE)):
            ax.fill_betweenx(edges, time, time + part, step="post", color=colour, lw=0, alpha=0.75)
    span = times[0] - 0.7 * gap, times[-1] + gap
    _date_ticks(ax, span)
    ax.set(xlim=span, ylim=(0, edges[-1]), xlabel="Date of sample")
    ax.set_ylabel(with_unit("Length", unit))
    return ax


def _gap(times: Array) -> float:
    return float(np.median(np.diff(times))) if len(times) > 1 else 1 / 12


def outlines(lengths: Array, times: Array, shares: Array) -> tuple[Array, Array]:
    """Fitted histograms to lay over those of `plot_dated`, as one line with gaps."""
    across = np.vstack([times + REACH * _gap(times) * shares, np.full(len(times), np.nan)])
    return across.T.ravel(), np.tile(np.r_[lengths, np.nan], len(times))


def _date_ticks(ax: Axes, span: tuple[float, float]) -> None:
    wanted = 12 * (span[1] - span[0]) / 8
    every = next((n for n in (1, 2, 3, 6, 12, 24, 60) if n >= wanted), 120)
    months = pd.date_range(f"{int(span[0])}-01-01", f"{int(span[1])}-12-31", freq=f"{every}MS")
    ax.set_xticks(decimal_years(months), months.strftime("%Y" if every >= 12 else "%b\n%Y"))


def plot_surface(ax: Axes | None, Linf: Array, K: Array, rn: Array, unit: str) -> Axes:
    """`rn` has a row for each Linf and a column for each K."""
    ax, (row, column) = axes(ax), np.unravel_index(rn.argmax(), rn.shape)
    if len(Linf) == 1:
        ax.plot(K, rn[0], color=BLUE)
        ax.plot(K[column], rn.max(), "D", color=RED, label=f"best K = {K[column]:.3g}")
        ax.set_ylabel("Score Rn")
        ax.margins(y=0.17)
    else:
        mesh = ax.pcolormesh(K, Linf, rn, cmap="cividis")
        ax.figure.colorbar(mesh, ax=ax, label="Score Rn")
        ax.plot(K[column], Linf[row], "D", color=RED, mec="white", label="best score")
        ax.set_ylabel(with_unit("Linf", unit))
    _rate_axis(ax, K)
    ax.legend(frameon=True, loc="upper right")
    return ax


def plot_profile(
    ax: Axes | None, branches: Sequence[Array], allowance: float, level: float
) -> Axes:
    """Each branch has a row of ln K and a row of costs above the best."""
    ax = axes(ax)
    shown: list[float] = []
    bottoms = np.array([rates[costs.argmin()] for rates, costs in branches])
    for place, (rates, costs) in enumerate(branches):
        if (np.abs(bottoms[:place] - bottoms[place]) < 0.05).any():  # the same valley again
            continue
        x, lowest = np.linspace(rates[0], rates[-1], 200), costs.min()
        y = np.interp(x, rates, np.sqrt(costs - lowest)) ** 2 + lowest
        label = {0: "best curve", 2: "rival curves"}.get(len(shown))
        ax.plot(np.exp(x), y, "--" if place else "-", color=BLUE, label=label)
        shown += [rates[0] - 0.05, rates[-1] + 0.05]
    ax.axhline(allowance, color=RED, lw=1, label=f"limit of the {level:.0%} interval")
    ax.set(ylabel="Rise in deviance", ylim=(-0.3, 2.6 * allowance))
    _rate_axis(ax, np.exp(shown))
    ax.legend(loc="upper center", frameon=True, framealpha=1)
    return ax


def _rate_axis(ax: Axes, K: Array) -> None:
    ax.set(xlabel="K (per year, log scale)", xscale="log")
    decades = np.ptp(np.log10(K))
    ticks = LogLocator(subs=(1, 2, 3, 5, 7) if decades < 1.3 else (1, 2, 5))
    ax.xaxis.set(
        major_locator=ticks if decades > 0.7 else MaxNLocator(6), minor_locator=NullLocator()
    )
    ax.xaxis.set_major_formatter("{x:g}")


def plot_cohorts(
    ax: Axes | None, mids: Array, counts: Array, x: Array, bells: Array, unit: str, title: str
) -> Axes:
    """A histogram, and a row of `bells` along `x` for each cohort."""
    ax = axes(ax)
    _draw_cohorts(ax, mids, counts, x, bells)
    ax.set(xlabel=with_unit("Length", unit), ylabel="Number of fish", title=title)
    ax.legend()
    return ax


def plot_cohort_panels(
    figure: Figure | None,
    mids: Array,
    x: Array,
    panels: Mapping[str, tuple[Array, Array]],
    unit: str,
) -> Figure:
    """The same for several dates: `panels` holds the counts and the bells of each."""
    rows = -(-len(panels) // 3)
    figure = figure or new_figure(8, 1 + 1.3 * rows)
    grid = figure.subplots(rows, 3, sharex=True, squeeze=False).ravel()
    for ax, (title, (counts, bells)) in zip(grid, panels.items(), strict=False):
        _draw_cohorts(ax, mids, counts, x, bells[bells.max(axis=1) > 0.01 * bells.max()])
        ax.set_title(title, fontsize=9)
        ax.set_xlim(mids[0] - 2 * (mids[1] - mids[0]), min(mids[-1] * 1.05, x[-1]))
    for spare in range(len(panels), len(grid)):
        grid[spare].remove()
        grid[spare - 3].tick_params(labelbottom=True)
    figure.supxlabel(with_unit("Length", unit), fontsize=10)
    figure.supylabel("Number of fish", fontsize=10)
    figure.legend(*grid[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def _draw_cohorts(ax: Axes, mids: Array, counts: Array, x: Array, bells: Array) -> None:
    ax.bar(mids, counts, mids[1] - mids[0], color=SKY, alpha=0.5, ec="white", label="sample")
    for count, y in enumerate(bells):
        ax.plot(x, y, color=BLUE, lw=1, label=None if count else "cohorts")
    ax.plot(x, bells.sum(axis=0), "--", color=RED, label="their sum")
