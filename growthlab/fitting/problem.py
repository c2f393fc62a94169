"""A least-squares problem: a curve, its parameters' limits, and how to solve it for any data.

Parameters that enter a curve linearly, such as a final size, are solved exactly at every step
(variable projection). That straightens the valley between size and rate in which ordinary solvers
lose their way.

Throughout, `y` is the mean of each cell of the data on the scale of the errors, and `w` its weight.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..checks import Array, Value
from .parameter import Parameter
from .solver import minimise

CHUNK = 400_000  # array elements handled at once
LOG_STEPS = 5  # Gauss-Newton steps that solve the linear parameters on the log scale
LOG_FLOOR = 1e-3  # of the observed size: no logarithm is taken of a prediction below this
STIFFNESSES = (0.1, 3, 100, 3000)  # the penalties on shrinking, in turn, times the data's spread
SHRINKAGE_MARGIN = 5e-6  # the penalty starts this early, so its optimum is on the allowed side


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
    """A curve to fit. Arrays hold one entry a parameter, in the order the curve takes them."""

    curve: Callable[[Sequence[Value]], Array]  # parameters -> a prediction for each cell
    parameters: Sequence[Parameter]
    names: tuple[str, ...]  # as shown, which may say whose parameter it is
    lower: Array
    upper: Array
    scale: Array  # the typical size
    free: Array  # whether it is estimated
    linear: Array  # whether the curve is a straight line in it
    log: bool = False  # compare logarithms: multiplicative error
    proportional: bool = True  # the curve is zero when its linear parameters are
    shrinkage: Callable[[Sequence[Value]], Array] | None = None  # above 0 where forbidden

    def called(self, wanted: Callable[[Parameter], bool]) -> list[str]:
        """The plain names of the parameters of some kind."""
        return list(dict.fromkeys(each.name for each in self.parameters if wanted(each)))

    def holding(self, index: int) -> "Problem":
        """The same problem with one more parameter kept at its starting value."""
        free = self.free.copy()
        free[index] = False
        return replace(self, free=free)

    def predict(self, params: Array) -> Array:
        """Predictions on the scale of the errors, for parameters along the last axis."""
        with np.errstate(all="ignore"):
            values = self.curve(_columns(params))
            return np.log(values) if self.log else values

    def score(self, params: Array, y: Array, w: Array) -> tuple[Array, Array]:
        """Each row with its linear parameters solved, and its sum of squares."""
        params = np.clip(params, self.lower, self.upper)
        rss = np.empty(len(params))
        for part in _chunks(len(params), y.shape[-1]):
            columns = _columns(params[part])
            with np.errstate(all="ignore"):
                residuals = self._residuals(columns, _rows_of(y, part), _rows_of(w, part))
                rss[part] = (residuals * residuals).sum(axis=-1)
            for index in self._projected:
                params[part, index] = np.ravel(columns[index])
        return params, np.where(np.isfinite(rss), rss, np.inf)

    def solve(self, starts: Array, y: Array, w: Array) -> Solved:
        """Descend from each row of `starts`. `y` and `w` are shared, or have a row each."""
        cells = y.shape[-1]
        y = np.broadcast_to(y, (len(starts), cells))
        w = np.broadcast_to(w, (len(starts), cells))
        parts = _chunks(len(starts), cells * len(self.names))
        with np.errstate(all="ignore"):
            solved = [self._solve(starts[part], y[part], w[part]) for part in parts]
        return Solved(
            params=np.concatenate([each.params for each in solved]),
            rss=np.concatenate([each.rss for each in solved]),
            converged=np.concatenate([each.converged for each in solved]),
        )

    @cached_property
    def _projected(self) -> list[int]:
        """The indices of the parameters that are solved exactly: those both linear and free."""
        return np.flatnonzero(self.linear & self.free).tolist()

    def _solve(self, starts: Array, y: Array, w: Array) -> Solved:
        params, converged = self._descend(np.clip(starts, self.lower, self.upper), y, w)
        params, rss = self.score(params, y, w)
        on_a_bound = (params <= self.lower) | (params >= self.upper)
        if len(self._projected) > 1 and on_a_bound[:, self._projected].any():
            # Clipping one of several linear parameters leaves the others short of their best.
            plain = replace(self, linear=np.zeros_like(self.linear))
            return plain._solve(params, y, w)
        shrinks = self._shrinks(params)
        if shrinks.any():
            # A stiff penalty from the outset would stall the descent, so it is raised by stages.
            spread = np.sqrt((w * (y - y.mean()) ** 2)[shrinks].sum(axis=-1).mean())
            for stiffness in STIFFNESSES:
                params[shrinks], converged[shrinks] = self._descend(
                    params[shrinks], y[shrinks], w[shrinks], penalty=stiffness * spread
                )
            params, rss = self.score(params, y, w)
            rss[self._shrinks(params)] = np.inf
        return Solved(params, rss, converged & np.isfinite(rss))

    def _shrinks(self, params: Array) -> Array:
        """Which rows give a curve that shrinks, if that is forbidden."""
        if self.shrinkage is None:
            return np.zeros(len(params), bool)
        return self.shrinkage(_columns(params))[:, 0] > 0

    def _descend(
        self, params: Array, y: Array, w: Array, penalty: float = 0
    ) -> tuple[Array, Array]:
        """Move the non-linear parameters, in place. Returns all, and which rows converged."""
        moving = np.flatnonzero(self.free & ~self.linear)
        if not moving.size:
            return params, np.ones(len(params), bool)

        def residuals(x: Array, rows: Array) -> Array:
            columns = _columns(params[rows, None])
            for position, index in enumerate(moving):
                columns[index] = x[..., position, None]
            misfit = self._residuals(columns, y[rows, None], w[rows, None])
            if penalty and self.shrinkage:
                excess = np.maximum(self.shrinkage(columns) + SHRINKAGE_MARGIN, 0)
                return np.concatenate([misfit, penalty * excess], axis=-1)
            return misfit

        params[:, moving], converged = minimise(
            residuals, params[:, moving], self.lower[moving], self.upper[moving], self.scale[moving]
        )
        return params, converged

    def _residuals(self, columns: list[Value], y: Array, w: Array) -> Array:
        """Weighted residuals. Writes the best linear parameters into `columns`."""
        values = self._project(columns, y, w) if self._projected else self.curve(columns)
        if self.log:
            values = _soft_log(values, y)
        return np.sqrt(w) * (values - y)

    def _project(self, columns: list[Value], y: Array, w: Array) -> Array:
        """The curve with its best linear parameters, which are written into `columns`."""
        offset, basis = self._linear_form(columns)

        def regress(target: Array, weight: Array) -> Array:
            values = offset
            coefficients = _regress(basis, target - offset, weight)
            for index, term, best in zip(self._projected, basis, coefficients, strict=True):
                columns[index] = np.minimum(np.maximum(best, self.lower[index]), self.upper[index])
                values = values + columns[index] * term
            return np.asarray(values)

        if not self.log:
            return regress(y, w)
        # The logarithm of the curve is not linear in them. Near the last values it nearly is, so
        # a few weighted regressions reach the optimum, starting from the data themselves.
        values = np.exp(y)
        floor = LOG_FLOOR * values
        for _ in range(LOG_STEPS):
            values = np.maximum(values, floor)
            values = regress(values * (1 + y - np.log(values)), w / values**2)
        return values

    def _linear_form(self, columns: list[Value]) -> tuple[Value, list[Array]]:
        """The curve with its free linear parameters at 0, and what one unit of each adds to it."""
        at_zero = list(columns)
        for index in self._projected:
            at_zero[index] = 0.0
        with_one = []
        for index in self._projected:
            at_one = list(at_zero)
            at_one[index] = 1.0
            with_one.append(self.curve(at_one))
        if self.proportional and len(self._projected) == self.linear.sum():
            return 0.0, with_one  # which saves evaluating a curve that is known to be zero
        offset = self.curve(at_zero)
        return offset, [values - offset for values in with_one]


def _columns(params: Array) -> list[Value]:
    """A column for each parameter, shaped to broadcast against a row of cells."""
    return [params[..., index, None] for index in range(params.shape[-1])]


def _chunks(rows: int, elements_per_row: int) -> list[slice]:
    """Runs of rows that are short enough to keep the arrays in memory small."""
    size = max(1, CHUNK // elements_per_row)
    return [slice(first, first + size) for first in range(0, rows, size)]


def _rows_of(values: Array, part: slice) -> Array:
    """These rows of the data, unless all rows share the same data."""
    return values if values.ndim == 1 else values[part]


def _regress(basis: list[Array], y: Array, w: Array) -> list[Array]:
    """Weighted least-squares coefficients, for stacks of problems."""
    if len(basis) == 1:
        weighted = w * basis[0]
        slope = np.vecdot(weighted, y) / np.vecdot(weighted, basis[0])
        return [slope[..., None]]
    design = np.stack(np.broadcast_arrays(*basis), axis=-2)
    weighted = design * w[..., None, :]
    gram = weighted @ design.swapaxes(-1, -2)
    # One singular matrix would stop the whole stack, so each diagonal is raised by a trace.
    identity = np.eye(len(basis))
    gram = gram * (1 + 1e-14 * identity) + 1e-300 * identity
    coefficients = np.linalg.solve(gram, weighted @ y[..., None])
    return list(np.moveaxis(coefficients, -2, 0))


def _soft_log(values: Array, log_observed: Array) -> Array:
    """ln, continued as a line far below the data, so a negative prediction is pushed back up."""
    floor = LOG_FLOOR * np.exp(log_observed)
    return np.log(np.maximum(values, floor)) + np.minimum(values / floor - 1, 0)
