"""Figures of length frequencies."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import Locator, LogLocator, MaxNLocator, NullLocator

from ..checks import Array
from ..values.time import decimal_years
from .style import BLUE, GREY, ORANGE, RED, SKY, axes, new_figure, with_unit

WIDE = (7.6, 4.2)  # inches
LONGEST_BAR = 0.85  # of the usual gap between two dates
MOST_DATE_TICKS = 8
TICK_MONTHS = (1, 2, 3, 6, 12, 24, 60, 120)  # the steps that a date axis may have
# Up to so many powers of ten, an axis of K has evenly spaced ticks, and then five in each power.
EVEN_TICK_DECADES = 0.7
CLOSE_TICK_DECADES = 1.3
SAME_VALLEY = 0.05  # in ln K: two branches of a profile that bottom out this close are drawn once
PROFILE_MARGIN = 0.05  # in ln K
PANEL_COLUMNS = 3
FAINTEST_COHORT = 0.01  # of the height of the tallest: a panel leaves out any lower one


# Histograms by date


def plot_histogram(ax: Axes | None, mids: Array, heights: Array, unit: str, ylabel: str) -> Axes:
    """One upright histogram."""
    ax = axes(ax, WIDE)
    ax.bar(mids, heights, mids[1] - mids[0], color=SKY, edgecolor="white")
    ax.set(xlabel=with_unit("Length", unit), ylabel=ylabel)
    return ax


def plot_dated(ax: Axes | None, mids: Array, times: Array, shares: Array, unit: str) -> Axes:
    """Histograms on their sides. `shares` (classes by dates) are 1 for the longest bar."""
    ax = axes(ax, WIDE)
    width = mids[1] - mids[0]
    edges = np.r_[mids, mids[-1] + width] - width / 2
    gap = _usual_gap(times)
    bars = LONGEST_BAR * gap * np.vstack([shares, shares[-1]])  # a value for every edge
    for time, bar in zip(times, bars.T, strict=True):
        ax.axvline(time, color=GREY, lw=0.5)
        for part, colour in ((np.maximum(bar, 0), BLUE), (np.minimum(bar, 0), ORANGE)):
            ax.fill_betweenx(edges, time, time + part, step="post", color=colour, lw=0, alpha=0.75)
    span = (times[0] - 0.7 * gap, times[-1] + gap)
    _date_ticks(ax, *span)
    ax.set(xlim=span, ylim=(0, edges[-1]), xlabel="Date of sample")
    ax.set_ylabel(with_unit("Length", unit))
    return ax


def outlines(lengths: Array, bells: Array, times: Array, counts: Array) -> tuple[Array, Array]:
    """Fitted histograms to lay over those of `plot_dated`, as one line with gaps.

    `bells` are by date, cohort and length, and the sample's `counts` by class and date.
    """
    shares = bells.sum(axis=1).T / counts.max(axis=0)
    breaks = np.full(len(times), np.nan)
    across = np.vstack([times + LONGEST_BAR * _usual_gap(times) * shares, breaks])
    return across.T.ravel(), np.tile(np.r_[lengths, np.nan], len(times))


def _usual_gap(times: Array) -> float:
    """In years. A single date is given a month."""
    return float(np.median(np.diff(times))) if len(times) > 1 else 1 / 12


def _date_ticks(ax: Axes, first: float, last: float) -> None:
    least_step = 12 * (last - first) / MOST_DATE_TICKS
    step = min((months for months in TICK_MONTHS if months >= least_step), default=TICK_MONTHS[-1])
    dates = pd.date_range(f"{int(first)}-01-01", f"{int(last)}-12-31", freq=f"{step}MS")
    ax.set_xticks(decimal_years(dates), dates.strftime("%Y" if step >= 12 else "%b\n%Y"))


# How good each K is


def plot_surface(ax: Axes | None, Linf: Array, K: Array, rn: Array, unit: str) -> Axes:
    """ELEFAN's score. `rn` has a row for each Linf and a column for each K."""
    ax = axes(ax)
    row, column = np.unravel_index(rn.argmax(), rn.shape)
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
    ax: Axes | None,
    branches: Sequence[Array],
    allowance: float,
    level: float,
    limits: tuple[float, float],
) -> Axes:
    """Each branch has a row of ln K and a row of deviances above the best. The best is first."""
    ax = axes(ax)
    labels = {0: "best curve", 1: "rival curves"}
    ends = [np.log(limits[0]) - PROFILE_MARGIN, np.log(limits[1]) + PROFILE_MARGIN]
    for place, (ln_K, deviances) in enumerate(_distinct_valleys(branches)):
        fine = np.linspace(ln_K[0], ln_K[-1], 200)
        floor = deviances.min()
        # A valley is nearly a parabola, so the root of its rise is nearly straight between points.
        smooth = np.interp(fine, ln_K, np.sqrt(deviances - floor)) ** 2 + floor
        ax.plot(np.exp(fine), smooth, "--" if place else "-", color=BLUE, label=labels.get(place))
        ends += [ln_K[0] - PROFILE_MARGIN, ln_K[-1] + PROFILE_MARGIN]
    ax.axhline(allowance, color=RED, lw=1, label="limit for chance")
    ax.axvspan(*limits, color="0.9", zorder=0, label=f"{level:.0%} interval")
    ax.set(ylabel="Rise in deviance", ylim=(-0.3, 2.6 * allowance))
    _rate_axis(ax, np.exp(ends))
    ax.legend(loc="upper center", frameon=True, framealpha=1)
    return ax


def _distinct_valleys(branches: Sequence[Array]) -> list[Array]:
    """The branches that do not repeat an earlier one."""
    bottoms = np.array([ln_K[deviances.argmin()] for ln_K, deviances in branches])
    return [
        branch
        for place, branch in enumerate(branches)
        if not (np.abs(bottoms[:place] - bottoms[place]) < SAME_VALLEY).any()
    ]


def _rate_axis(ax: Axes, K: Array) -> None:
    ax.set(xlabel="K (per year, log scale)", xscale="log")
    ax.xaxis.set(major_locator=_rate_ticks(np.ptp(np.log10(K))), minor_locator=NullLocator())
    ax.xaxis.set_major_formatter("{x:g}")


def _rate_ticks(decades: float) -> Locator:
    if decades <= EVEN_TICK_DECADES:
        return MaxNLocator(6)
    if decades < CLOSE_TICK_DECADES:
        return LogLocator(subs=(1, 2, 3, 5, 7))
    return LogLocator(subs=(1, 2, 5))


# Cohorts


def plot_cohorts(
    ax: Axes | None, mids: Array, counts: Array, lengths: Array, bells: Array, unit: str, title: str
) -> Axes:
    """A histogram, and a row of `bells` along `lengths` for each cohort."""
    ax = axes(ax)
    _draw_cohorts(ax, mids, counts, lengths, bells)
    ax.set(xlabel=with_unit("Length", unit), ylabel="Number of fish", title=title)
    ax.legend()
    return ax


def plot_cohort_panels(
    figure: Figure | None,
    mids: Array,
    lengths: Array,
    panels: Mapping[str, tuple[Array, Array]],
    unit: str,
) -> Figure:
    """The same for several dates: `panels` holds the counts and the bells of each."""
    rows = int(np.ceil(len(panels) / PANEL_COLUMNS))
    figure = figure or new_figure(8, 1 + 1.3 * rows)
    grid = figure.subplots(rows, PANEL_COLUMNS, sharex=True, squeeze=False).ravel()
    width = mids[1] - mids[0]
    for ax, (title, (counts, bells)) in zip(grid, panels.items(), strict=False):
        visible = bells.max(axis=1) > FAINTEST_COHORT * bells.max()
        _draw_cohorts(ax, mids, counts, lengths, bells[visible])
        ax.set_title(title, fontsize=9)
        ax.set_xlim(mids[0] - 2 * width, min(mids[-1] * 1.05, lengths[-1]))
    for spare in range(len(panels), len(grid)):
        grid[spare].remove()
        grid[spare - PANEL_COLUMNS].tick_params(labelbottom=True)  # the panel above it
    figure.supxlabel(with_unit("Length", unit), fontsize=10)
    figure.supylabel("Number of fish", fontsize=10)
    figure.legend(*grid[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


def _draw_cohorts(ax: Axes, mids: Array, counts: Array, lengths: Array, bells: Array) -> None:
    ax.bar(mids, counts, mids[1] - mids[0], color=SKY, alpha=0.5, ec="white", label="sample")
    for place, bell in enumerate(bells):
        ax.plot(lengths, bell, color=BLUE, lw=1, label="cohorts" if place == 0 else None)
    ax.plot(lengths, bells.sum(axis=0), "--", color=RED, label="their sum")
