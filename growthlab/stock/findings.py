"""Mortality in plain words."""

import numpy as np

from ..core.result import Result


def deaths(result: Result) -> list[str]:
    """What a total mortality Z means for the fish."""
    share, low, high = -np.expm1(-np.array([result.params["Z"], *result.intervals["Z"]]))
    return [
        f"About {share:.0%} of the fish die each year, from fishing and all other causes "
        f"(95% interval {max(low, 0):.0%} to {high:.0%}).",
        f"That is a total mortality Z of {result.stated('Z')}.",
    ]
