"""How far counts lie from those expected, in a form that least squares can use."""

import numpy as np
from scipy.special import xlogy

from ..checks import Array


def deviance_residuals(counts: Array, expected: Array) -> Array:
    """The signed root of each count's Poisson deviance. It is positive if more were expected.

    Their sum of squares is least where the likelihood of the counts is greatest.
    """
    deviances = 2 * (xlogy(counts, counts) - counts * np.log(expected) - counts + expected)
    return np.sign(expected - counts) * np.sqrt(np.maximum(deviances, 0))


def poisson_deviance(counts: Array, expected: Array) -> float:
    """Twice the log likelihood that is lost by expecting these counts and not the observed ones."""
    return float((deviance_residuals(counts, expected) ** 2).sum())
