"""How far counts lie from those expected, in a form that least squares can use."""

import numpy as np
from scipy.special import xlogy

from ..checks import Array


def deviance_residuals(counts: Array, expected: Array) -> Array:
    """Their sum of squares is least where the likelihood of the counts is greatest."""
    deviance = 2 * (xlogy(counts, counts) - counts * np.log(expected) - counts + expected)
    return np.sign(expected - counts) * np.sqrt(np.maximum(deviance, 0))
