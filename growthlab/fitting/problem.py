"""A least-squares problem: a curve, its parameters' limits, and how to solve it for any data.

Parameters that enter a curve linearly, such as a final size, are solved exactly at every step
(variable projection). That straightens the valley between size and rate in which ordinary solvers
lose their way.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..checks import Array, Value
from .parameter import Parameter
from .solver import minimise

CHUNK = 400_000  # array elements handled at once


class Solved(NamedTuple):
    """One row for each start: the parameters, their sum of squares, and convergence."""

    params: Array
    rss: Array
    converged: Array

    def take(self, rows: int | Array) -> "Solved":
        """Only these rows. One index gives a single solution."""
        return Solved(self.params[rows], self.rss[rows], self.converged[rows])


@dataclass(frozen=True)
class Problem:
    """Arrays hold one entry a parameter, in the order the curve takes them."""

    curve: Callable[[Sequence[Value]], Array]  # parameters -> a prediction for each cell
    parameters: Sequence[Parameter]
    names: tuple[str, ...]  # as shown, which may say whose parameter it is
    lower: Array
    upper: Array
    scale: Array
    free: Array
    linear: Array
    log: bool = False  # compare logarithms: multiplicative error
    proportional: bool = True  # the curve is zero when its linear parameters are
    shrinkage: Callable[[Sequence[Value]], Array] | None = None  # above 0 where forbidden

    def called(self, wanted: Callable[[Parameter], bool]) -> list[str]:
        """The plain names of the parameters of some kind."""
        return list(dict.fromkeys(each.name for each in self.parameters if wanted(each)))

    def holding(self, index: int) -> "Problem":
        """The same problem with one more parameter kept at its starting value."""
        return replace(self, free=self.free & (np.arange(len(self.names)) != index))

    def predict(self, params: Array) -> Array:
        """Predictions on the scale of the errors, for parameters along the last axis."""
        with np.errstate(all="ignore"):
            values = self.curve(_split(params))
            return np.log(values) if self.log else values

    def score(self, params: Array, y: Array, w: Array) -> tuple[Array, Array]:
        """Each row with its linear parameters solved, and its sum of squares."""
        params, rss = np.clip(params, self.lower, self.upper), np.empty(len(params))
        linear = np.flatnonzero(self.linear & self.free)
        size = max(1, CHUNK // y.shape[-1])
        for first in range(0, len(params), size):
            part = slice(first, first + size)
            columns = _split(params[part])
            with np.errstate(all="ignore"):
                r = self._residuals(columns, *(a if a.ndim == 1 else a[part] for a in (y, w)))
                rss[part] = (r * r).sum(axis=-1)
            for index in linear:
                params[part, index] = np.ravel(columns[index])
        return params, np.where(np.isfinite(rss), rss, np.inf)

    def solve(self, starts: Array, y: Array, w: Array) -> Solved:
        """Descend from each row of `starts`. `y` and `w` are shared, or have a row each."""
        y, w = (np.broadcast_to(a, (len(starts), y.shape[-1])) for a in (y, w))
        size = max(1, CHUNK // (y.shape[-1] * len(self.names)))
        parts = (slice(first, first + size) for first in range(0, len(starts), size))
        with np.errstate(all="ignore"):
            solved = [self._solve(starts[part], y[part], w[part]) for part in parts]
        return Solved(*(np.concatenate(field) for field in zip(*solved, strict=True)))

    def _solve(self, starts: Array, y: Array, w: Array) -> Solved:
        params, converged = self._descend(np.clip(starts, self.lower, self.upper), y, w)
        params, rss = self.score(params, y, w)
        linear = self.linear & self.free
        if linear.sum() > 1 and ((params <= self.lower) | (params >= self.upper))[:, linear].any():
            # Clipping one of several linear parameters leaves the others short of their best.
            plain = replace(self, linear=np.zeros_like(self.linear))
            return plain._solve(params, y, w)
        if self.shrinkage:
            bad = self.shrinkage(_split(params))[:, 0] > 0
            if bad.any():
                spread = np.sqrt((w * (y - y.mean()) ** 2)[bad].sum(axis=-1).mean())
                for stiffness in (0.1, 3, 100, 3000):
                    params[bad], converged[bad] = self._descend(
                        params[bad], y[bad], w[bad], penalty=stiffness * spread
                    )
                params, rss = self.score(params, y, w)
                rss[self.shrinkage(_split(params))[:, 0] > 0] = np.inf
        return Solved(params, rss, converged & np.isfinite(rss))

    def _descend(
        self, params: Array, y: Array, w: Array, penalty: float = 0
    ) -> tuple[Array, Array]:
        moving = np.flatnonzero(self.free & ~self.linear)
        if not moving.size:
            return params, np.ones(len(params), bool)

        def residuals(x: Array, rows: Array) -> Array:
            columns = _split(params[rows, None])
            for position, index in enumerate(moving):
                columns[index] = x[..., position, None]
            r = self._residuals(columns, y[rows, None], w[rows, None])
            if penalty and self.shrinkage:
                # The margin lands the penalised optimum on the allowed side.
                excess = np.maximum(self.shrinkage(columns) + 5e-6, 0)
                r = np.concatenate([r, penalty * excess], axis=-1)
            return r

        limits = self.lower[moving], self.upper[moving], self.scale[moving]
        params[:, moving], converged = minimise(residuals, params[:, moving], *limits)
        return params, converged

    def _residuals(self, columns: list[Value], y: Array, w: Array) -> Array:
        """Weighted residuals. Writes the best linear parameters into `columns`."""
        linear = np.flatnonzero(self.linear & self.free)
        values = self._project(columns, linear, y, w) if linear.size else self.curve(columns)
        return np.sqrt(w) * ((_soft_log(values, y) if self.log else values) - y)

    def _project(self, columns: list[Value], linear: Array, y: Array, w: Array) -> Array:
        for index in linear:
            columns[index] = 0.0
        no_offset = self.proportional and linear.size == self.linear.sum()
        offset: Value = 0.0 if no_offset else self.curve(columns)
        basis = []
        for index in linear:
            unit = self.curve([*columns[:index], 1.0, *columns[index + 1 :]])
            basis.append(unit if no_offset else unit - offset)

        def regress(target: Array, weight: Array) -> Array:
            values = offset
            coefficients = _regress(basis, target - offset, weight)
            for index, term, best in zip(linear, basis, coefficients, strict=True):
                columns[index] = np.minimum(np.maximum(best, self.lower[index]), self.upper[index])
                values = values + columns[index] * term
            return np.asarray(values)

        if not self.log:
            return regress(y, w)
        values = np.exp(y)
        for _ in range(5):  # Gauss-Newton steps on the log scale, starting from the data
            values = np.maximum(values, 1e-3 * np.exp(y))
            values = regress(values * (1 + y - np.log(values)), w / values**2)
        return values


def _split(params: Array) -> list[Value]:
    return [params[..., index, None] for index in range(params.shape[-1])]


def _regress(basis: list[Array], y: Array, w: Array) -> list[Array]:
    """Weighted least-squares coefficients, for stacks of problems."""
    if len(basis) == 1:
        weighted = w * basis[0]
        return [(np.vecdot(weighted, y) / np.vecdot(weighted, basis[0]))[..., None]]
    design = np.stack(np.broadcast_arrays(*basis), axis=-2)
    weighted = design * w[..., None, :]
    gram = weighted @ design.swapaxes(-1, -2)
    identity = np.eye(len(basis))
    gram = gram * (1 + 1e-14 * identity) + 1e-300 * identity  # never exactly singular
    return list(np.moveaxis(np.linalg.solve(gram, weighted @ y[..., None]), -2, 0))


def _soft_log(values: Array, log_observed: Array) -> Array:
    """ln, continued as a line far below the data, so a negative prediction is pushed back up."""
    floor = 1e-3 * np.exp(log_observed)
    return np.log(np.maximum(values, floor)) + np.minimum(values / floor - 1, 0)
