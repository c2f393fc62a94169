"""A curve whose first two parameters differ from one individual to the next.

This is the method of Lindstrom and Bates (1990), as in R's nlme. It takes turns: find each
individual's likeliest parameters, then fit the linear mixed model that holds near them. Each step
works on a few sums for each individual, so the time is in proportion to their number.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..checks import Array

# From the parameters of each observation, one a row, to its prediction and its derivatives.
Curve = Callable[[Array], tuple[Array, Array]]


class Mixed(NamedTuple):
    """The mean parameters and their covariance; the individuals' departures and theirs."""

    mean: Array
    covariance: Array
    departures: Array
    between: Array
    residual_sd: float
    converged: bool


def fit_mixed(curve: Curve, y: Array, who: Array, start: Array, scale: Array) -> Mixed:
    """`who` numbers the individuals from 0. `scale` is a rough spread of each parameter."""
    from scipy.optimize import minimize

    count, size = who.max() + 1, len(start)
    mean, own = start, np.zeros((count, 2))  # departures are `own @ root.T`, in units of `scale`
    noise = np.std(y - curve(np.tile(start, (len(y), 1)))[0]) / 2
    entries, converged = np.array([1, 0, 1]) / noise, False

    def linearised(mean: Array, departures: Array) -> tuple[Array, Array]:
        """Each individual's sums of products of the derivatives and the working response."""
        shift = np.pad(departures, ((0, 0), (0, size - 2)))[who]
        value, slopes = curve(mean + shift * scale)
        slopes = slopes * scale
        columns = [*slopes.T, y - value + (slopes * shift).sum(axis=1)]
        sums = np.empty((count, size + 1, size + 1))
        for a, b in zip(*np.triu_indices(size + 1), strict=True):
            sums[:, a, b] = sums[:, b, a] = np.bincount(who, columns[a] * columns[b], count)
        return sums, np.sum((y - value) ** 2)

    for _ in range(100):
        before, root = np.r_[mean / scale, entries * noise], _root(entries)
        for _ in range(2):
            mean, own = _descend(linearised, mean, own, root, scale)
        sums = linearised(mean, own @ root.T)[0]
        entries = (
            minimize(
                lambda x, sums=sums: _solve(sums, _root(x / noise)).deviance(len(y)),
                entries * noise,
                method="L-BFGS-B",
            ).x
            / noise
        )
        solved = _solve(sums, _root(entries))
        mean, own = mean + solved.step * scale, solved.own
        if converged := np.abs(np.r_[mean / scale, entries * noise] - before).max() < 2e-3:
            break
    variance, root = solved.rss / len(y), _root(entries) * scale[:2, None]
    covariance = variance * np.linalg.inv(solved.information) * np.outer(scale, scale)
    return Mixed(mean, covariance, own @ root.T, variance * root @ root.T, variance**0.5, converged)


def _root(entries: Array) -> Array:
    """The triangular root of the departures' covariance, in units of the residual variance."""
    return np.array([[entries[0], 0], [entries[1], entries[2]]])


class Linear(NamedTuple):
    """The linear mixed model, solved for one covariance of the departures."""

    step: Array
    own: Array
    information: Array
    rss: float
    log_determinant: float

    def deviance(self, n: int) -> float:
        return float(n * np.log(self.rss) + self.log_determinant)


def _solve(sums: Array, root: Array) -> Linear:
    cross = root.T @ sums[:, :2]
    (a, b), (_, d) = np.moveaxis(cross[:, :, :2] @ root + np.eye(2), 0, -1)
    determinant = a * d - b * b
    given = np.moveaxis(np.array([[d, -b], [-b, a]]) / determinant, -1, 0) @ cross
    left = sums.sum(axis=0) - np.einsum("nai,naj->ij", cross, given)
    step = np.linalg.solve(left[:-1, :-1], left[:-1, -1])
    rss = max(left[-1, -1] - left[-1, :-1] @ step, 1e-300)
    own = given[:, :, -1] - given[:, :, :-1] @ step
    return Linear(step, own, left[:-1, :-1], rss, np.log(determinant).sum())


def _descend(
    linearised: Callable[[Array, Array], tuple[Array, Array]],
    mean: Array,
    own: Array,
    root: Array,
    scale: Array,
) -> tuple[Array, Array]:
    """One Gauss-Newton step on all parameters, halved until the fit is no worse."""
    sums, rss = linearised(mean, own @ root.T)
    solved = _solve(sums, root)
    for share in 0.5 ** np.arange(8):
        trial = mean + share * solved.step * scale, own + share * (solved.own - own)
        new = linearised(trial[0], trial[1] @ root.T)[1]
        if new + np.sum(trial[1] ** 2) <= rss + np.sum(own**2):
            return trial
    return mean, own
