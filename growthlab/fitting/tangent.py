"""A curve near its estimates, where it is nearly a straight line in its parameters."""

from typing import NamedTuple

import numpy as np

from ..checks import Array
from .problem import Problem

NUDGE = 1e-5  # of a parameter's size: the step for a derivative
UNSEEN = 1e-13  # the data say nothing about a mix of parameters whose eigenvalue is below this
INVOLVED = 1e-4  # a parameter with more than this share in such a mix is undetermined


class Tangent(NamedTuple):
    """The independent mixes of parameters that the data determine, each with an error of 1.

    `root` and `basis` have a column for each mix: how far it moves each parameter, and how far it
    moves the prediction for each cell. `undetermined` marks parameters that they do not settle.
    """

    root: Array
    basis: Array
    undetermined: Array


def nudged(problem: Problem, params: Array) -> tuple[Array, Array]:
    """Each free parameter moved up, then down, a little; and the width of each move."""
    steps = NUDGE * np.maximum(np.abs(params), problem.scale / 100)
    moves = np.diag(steps)[problem.free]
    return np.stack([params + moves, params - moves]), 2 * steps[problem.free, None]


def tangent_at(problem: Problem, params: Array, weights: Array) -> Tangent:
    """The tangent at these parameters, for cells with these total weights."""
    free = problem.free
    undetermined = np.zeros_like(free)
    if not free.any():
        return Tangent(np.zeros((len(free), 0)), np.zeros((len(weights), 0)), undetermined)
    (up, down), width = nudged(problem, params)
    slopes = np.nan_to_num((problem.predict(up) - problem.predict(down)) / width)
    jacobian = slopes * np.sqrt(weights)
    # With each row scaled to a length of 1, the units of the parameters no longer matter.
    norm = np.linalg.norm(jacobian, axis=1)
    norm[norm == 0] = 1
    jacobian /= norm[:, None]
    eigenvalues, directions = np.linalg.eigh(jacobian @ jacobian.T)
    seen = eigenvalues > UNSEEN
    undetermined[free] = (directions[:, ~seen] ** 2).sum(axis=1) > INVOLVED
    root = np.zeros((len(free), seen.sum()))
    root[free] = directions[:, seen] / np.sqrt(eigenvalues[seen]) / norm[:, None]
    return Tangent(root, slopes.T @ root[free], undetermined)
