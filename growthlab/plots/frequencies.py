"""Figures of length frequencies."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

from ..checks import Array
from ..values.time import decimal_years
from .style import BLUE, GREY, ORANGE, RED, SKY, axes, with_unit

WIDE = (7.6, 4.2)


def plot_histogram(ax: Axes | None, mids: Array, heights: Array, unit: str, ylabel: str) -> Axes:
    ax = axes(ax, WIDE)
    ax.bar(mids, heights, mids[1] - mids[0], color=SKY, edgecolor="white")
    ax.set(xlabel=with_unit("Length", unit), ylabel=ylabel)
    return ax


def plot_dated(ax: Axes | None, mids: Array, times: Array, shares: Array, unit: str) -> Axes:
    """Histograms on their sides. `shares` (classes by dates) are of the gap between two dates."""
    ax, width = axes(ax, WIDE), mids[1] - mids[0]
    gap = float(np.median(np.diff(times))) if len(times) > 1 else 1 / 12
    edges = np.r_[mids, mids[-1] + width] - width / 2
    for time, bar in zip(times, gap * np.vstack([shares, shares[-1]]).T, strict=True):
        ax.axvline(time, color=GREY, lw=0.5)
        for part, colour in ((np.maximum(bar, 0), BLUE), (np.minimum(bar, 0), ORANGE)):
            ax.fill_betweenx(edges, time, time + part, step="post", color=colour, lw=0, alpha=0.75)
    span = times[0] - 0.7 * gap, times[-1] + gap
    _date_ticks(ax, span)
    ax.set(xlim=span, ylim=(0, edges[-1]), xlabel="Date of sample")
    ax.set_ylabel(with_unit("Length", unit))
    return ax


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


def _rate_axis(ax: Axes, K: Array) -> None:
    ax.set(xlabel="K (per year, log scale)", xscale="log")
    steps = (1, 2, 3, 5, 7) if np.ptp(np.log10(K)) < 1.3 else (1, 2, 5)
    ax.xaxis.set(major_locator=LogLocator(subs=steps), minor_formatter=NullFormatter())
    ax.xaxis.set_major_formatter("{x:g}")


def plot_cohorts(
    ax: Axes | None, mids: Array, counts: Array, x: Array, bells: Array, unit: str, title: str
) -> Axes:
    """A histogram, and a row of `bells` along `x` for each cohort."""
    ax = axes(ax)
    ax.bar(mids, counts, mids[1] - mids[0], color=SKY, alpha=0.5, ec="white", label="sample")
    for count, y in enumerate(bells):
        ax.plot(x, y, color=BLUE, lw=1, label=None if count else "cohorts")
    ax.plot(x, bells.sum(axis=0), "--", color=RED, label="their sum")
    ax.set(xlabel=with_unit("Length", unit), ylabel="Number of fish", title=title)
    ax.legend()
    return ax
