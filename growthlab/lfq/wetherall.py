"""The Powell-Wetherall plot: a first Linf from the right-hand tail of the pooled lengths."""

import numpy as np

from ..ages.lines import LineFit
from ..checks import DataError, number
from ..fitting.regression import regress
from .sample import Sample


def powell_wetherall(sample: Sample, smallest: float | None = None) -> LineFit:
    """Linf and Z/K, from how far the mean length of the fish above a cut-off exceeds it.

    `smallest` is the first length that the gear catches fully; by default, the class after the
    mode. Each point is weighted by its number of fish. The method assumes a steady population,
    so pool a whole year, and treat the result as a first guess.
    """
    counts, cuts = sample.counts.sum(axis=1), sample.mids - sample.width / 2
    above = np.cumsum(counts[::-1])[::-1]
    if smallest is None:
        smallest = cuts[counts.argmax()] + sample.width
    use = (cuts >= number(smallest, "smallest") - 1e-9) & (above > 0)
    if use.sum() < 3:
        raise DataError(f"Fewer than 3 classes lie above {smallest:g}. Set smallest= lower.")
    x = cuts[use]
    y = np.cumsum((counts * sample.mids)[::-1])[::-1][use] / above[use] - x
    line = regress(y, {"slope": x}, weights=above[use])
    a, b = line.coefficients.values()
    if not -1 < b < 0:
        raise DataError(
            f"The Powell-Wetherall slope is {b:.3g}, and must lie between -1 and 0. "
            "Set smallest= to a length above the last large peak."
        )
    params = {"Linf": -a / b, "Z/K": -(1 + b) / b}
    labels = "Cut-off length", "Mean length above it, less the cut-off"
    return LineFit("Powell-Wetherall", params, line, x, y, labels, list(sample.warnings))
