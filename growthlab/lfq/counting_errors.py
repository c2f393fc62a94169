"""Standard errors for any estimate that is worked out from counts of fish."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..checks import Array, DataError

NUDGE = 1e-5  # of a count: the step for a derivative


def counting_covariance(estimate: Callable[[Array], ArrayLike], counts: Array) -> Array:
    """The covariance of what `estimate` gives, by the delta method.

    The counts are taken as independent Poisson variables, so the variance of each is the count.
    """
    values = np.ravel(estimate(counts))
    slopes = np.zeros((len(values), len(counts)))
    for index in np.flatnonzero(counts):
        move = np.zeros(len(counts))
        move[index] = NUDGE * counts[index]
        try:
            above = np.ravel(estimate(counts + move)) - values
            below = values - np.ravel(estimate(counts - move))
        except DataError:  # the estimate only just exists
            return np.full((len(values), len(values)), np.nan)
        # A point that joins or leaves a line makes a jump on one side, and that is no slope.
        gentler = np.where(np.abs(above) < np.abs(below), above, below)
        slopes[:, index] = gentler / move[index]
    return (slopes * counts) @ slopes.T
