"""The curves that a search may try."""

from typing import Any

import numpy as np

from ...checks import Array
from ..parameters import PARAMETERS
from ..sample import Sample

Bounds = dict[str, tuple[float, float]]


def default_bounds(sample: Sample, seasonal: bool = False) -> Bounds:
    """Limits drawn from the data.

    Linf runs from 0.8 to 1.5 times the largest fish. K runs from growth of one class a year
    (at least 0.1) to growth that is over in three sampling intervals (kept within 2 to 10).
    """
    largest = float(sample.mids[sample.counts.any(axis=1)][-1] + sample.width / 2)
    gap = np.median(np.diff(sample.times)) if len(sample.times) > 1 else 1
    limits = {
        "Linf": (0.8 * largest, 1.5 * largest),
        "K": (max(0.1, sample.width / largest), float(np.clip(1 / gap, 2, 10))),
        "t_anchor": (0.0, 1.0),
    }
    return limits | ({"C": (0.0, 1.0), "ts": (0.0, 1.0)} if seasonal else {})


def decode(bounds: Bounds, x: Array) -> dict[str, Any]:
    """From the unit cube to parameters. Logarithms make the Linf-K ridge nearly straight."""
    params = {}
    for (name, (low, high)), share in zip(bounds.items(), np.moveaxis(x, -1, 0), strict=True):
        logged = PARAMETERS[name].positive
        value = low * (high / low) ** share if logged else low + (high - low) * share
        params[name] = np.minimum(value, high)
    return params
