"""Labelled sliders and menus of one size."""

from collections.abc import Iterable
from typing import Any

import ipywidgets as widgets
import numpy as np


def _look(wide: bool = False) -> dict[str, Any]:
    layout = widgets.Layout(width="748px" if wide else "372px")
    return {"style": {"description_width": "150px"}, "layout": layout}


def slider(
    label: str, value: float, low: float, high: float, step: float | None = None, wide: bool = False
) -> widgets.FloatSlider:
    """A slider with some hundreds of round steps, unless `step` is given."""
    step = step or 10.0 ** np.floor(np.log10((high - low) / 200))
    digits = max(0, -int(np.floor(np.log10(step))))
    slack = 1e-9 * step  # so that a rounding error does not move an end up by a whole step
    low = round(np.ceil((low - slack) / step) * step, digits)
    high = round(np.ceil((high - slack) / step) * step, digits)
    value = round(np.round(value / step) * step, digits)
    return widgets.FloatSlider(
        value=value,
        min=low,
        max=high,
        step=step,
        description=label,
        readout_format=f".{digits}f",
        **_look(wide),
    )


def menu(label: str, options: Iterable[Any], value: Any = None) -> widgets.Dropdown:
    """A drop-down menu, on `value` or its first option."""
    options = list(options)
    chosen = {} if value is None else {"value": value}
    return widgets.Dropdown(options=options, description=label, **chosen, **_look())


def run_picker(label: str, options: list[float], value: tuple[float, float]) -> Any:
    """A slider with two handles, which pick the first and last of a run of options."""
    named = [(f"{option:g}", option) for option in options]
    return widgets.SelectionRangeSlider(
        options=named, value=value, description=label, **_look(wide=True)
    )
