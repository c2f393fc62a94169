"""Finding the best fit with no starting values: score a grid, then descend from its best points."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..checks import Array, DataError
from .model import Model
from .problem import Problem, Solved

COARSE = 200  # the search sees at most about this many ages; the final descent sees them all
DESCENTS = 24


def best_fit(
    model: Model, problem: Problem, ages: Array, y: Array, w: Array, start: Mapping[str, float]
) -> tuple[Solved, list[str]]:
    """The best solution for the mean `y` and weight `w` at each age, and notes on the search."""
    t, rough_y, rough_w = _coarsen(ages, y, w, model.seasonal)
    rough = replace(problem, curve=lambda params: model.curve(t, *params))
    starts = _starts(model, rough, t, rough_y, rough_w, start)
    for index, parameter in enumerate(model.parameters):
        if parameter.interior:
            # The sum of squares may have a kink wherever it meets an age, and be best right there.
            starts = rough.holding(index).solve(starts, rough_y, rough_w).params
    solved = rough.solve(starts, rough_y, rough_w)

    def finish(rows: Array) -> Solved:
        some = Solved(*(field[rows] for field in solved))
        if len(t) < len(ages):
            some = problem.solve(_contenders(some, len(ages)), y, w)
        return lowest(some, problem)

    aside, note = model.set_aside(problem, solved.params)
    if aside.all() or not aside.any():
        return finish(np.arange(len(aside))), []
    best = finish(~aside)
    return best, [note] if finish(aside).rss < best.rss * (1 - 1e-6) else []


def in_first_period(model: Model, problem: Problem, solved: Solved) -> Solved:
    """The same curve with its time of year in [0, 1), unless the user has placed it."""
    params = solved.params.copy()
    for index, parameter in enumerate(model.parameters):
        if parameter.periodic and np.isinf([problem.lower[index], problem.upper[index]]).all():
            model.add_periods(params, index, -np.floor(params[index]))
            params[index] = min(params[index], np.nextafter(1, 0))
    return solved._replace(params=params)


def lowest(solved: Solved, problem: Problem) -> Solved:
    """The best of several solutions."""
    at = int(solved.rss.argmin())
    if not np.isfinite(solved.rss[at]):
        wanted = "avoids shrinking" if problem.shrinkage else "can be computed"
        raise DataError(f"No curve {wanted} within these fixed values and bounds. Loosen them.")
    return Solved(*(field[at] for field in solved))


def _coarsen(ages: Array, y: Array, w: Array, seasonal: bool) -> tuple[Array, Array, Array]:
    """Merge neighbouring ages, keeping apart those that differ by a part of a season."""
    if len(ages) <= COARSE:
        return ages, y, w
    bins = np.arange(len(ages)) * COARSE // len(ages)
    if seasonal:
        width = max(1 / 24, np.ptp(ages) / 2000)
        bins = np.r_[0, np.cumsum((np.diff(bins) > 0) | (np.diff(ages // width) > 0))]
    weight = np.bincount(bins, w)
    return np.bincount(bins, w * ages) / weight, np.bincount(bins, w * y) / weight, weight


def _starts(
    model: Model, problem: Problem, t: Array, y: Array, w: Array, start: Mapping[str, float]
) -> Array:
    table = model.candidates(t, *((np.exp(y), w * np.exp(-2 * y)) if problem.log else (y, w)))
    count = len(next(iter(table.values())))
    grid = np.column_stack([table.get(name, np.ones(count)) for name in model.names])
    grid = grid.astype(float)
    for index, parameter in enumerate(model.parameters):
        if parameter.periodic and np.isfinite(low := problem.lower[index]):
            model.add_periods(grid, index, np.ceil(low - grid[:, index]))  # inside the bounds
    grid, rss = problem.score(grid, y, w)
    order = np.argsort(rss, kind="stable")
    if model.rough:
        kinds = np.column_stack([table[name] for name in model.rough])[order]
        chosen = order[np.sort(np.unique(kinds, axis=0, return_index=True)[1])[:DESCENTS]]
    else:
        by_value = rss.reshape(len(np.unique(next(iter(table.values())))), -1)
        best = np.r_[np.inf, by_value.min(axis=1), np.inf]
        dips = np.flatnonzero((best[1:-1] < best[:-2]) & (best[1:-1] <= best[2:]))
        dips = dips[np.argsort(best[dips + 1])[:3]]
        chosen = (
            dips * by_value.shape[1] + by_value[dips].argmin(axis=1) if dips.size else order[:1]
        )
    starts = grid[chosen]
    if start:
        own = [start.get(name, value) for name, value in zip(model.names, starts[0], strict=True)]
        starts = np.vstack([starts, own])
    return starts


def _contenders(solved: Solved, ages: int) -> Array:
    """The distinct solutions close enough to the best that they could win on the full data."""
    order = np.argsort(solved.rss)
    rss = solved.rss[order]
    with np.errstate(invalid="ignore"):
        distinct = np.r_[True, np.diff(rss) > 1e-6 * rss[1:]]
    return solved.params[order[distinct & (rss <= 1.1 * rss[0])][: 4 if ages < 20_000 else 1]]
