"""What all figures share: colours, labels and axes."""

from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..values.units import labelled

# Okabe and Ito's palette, which colour-blind readers can tell apart.
PALETTE = BLUE, RED, GREEN, PINK, ORANGE, SKY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
)
GREY = "#777777"
STYLE = Path(__file__).with_name("lesson.mplstyle")
MOST_POINTS = 20_000


def literal(text: Any) -> str:
    """Text that matplotlib will draw as it stands: not as mathematics, and not hidden."""
    text = str(text).replace("$", r"\$")
    return f" {text}" if text.startswith("_") else text


def with_unit(name: str, unit: str | None) -> str:
    """An axis label such as "Length (cm)"."""
    return literal(labelled(name, unit))


def axes(ax: Axes | None, size: tuple[float, float] = (6.4, 3.8)) -> Axes:
    """The given axes, or new ones."""
    if ax is not None:
        return ax
    import matplotlib.pyplot as plt

    return plt.subplots(figsize=size, layout="constrained")[1]


def dots(ax: Axes, x: Any, y: Any, colour: str = BLUE, **options: Any) -> None:
    """Data points, fainter when there are many. Past 20,000, an even share of them is drawn."""
    every = len(x) // MOST_POINTS + 1
    look = {"ms": 5, "alpha": 1} if len(x) < 60 else {"ms": 3.5, "alpha": 0.45}
    options = {"marker": "o", "mew": 0, **look, **options}
    ax.plot(x[::every], y[::every], linestyle="none", color=colour, **options)


def new_figure(width: float, height: float) -> Figure:
    """A figure that a notebook will show."""
    import matplotlib.pyplot as plt

    return plt.figure(figsize=(width, height), layout="constrained")
