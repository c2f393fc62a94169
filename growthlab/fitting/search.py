"""Finding the best fit with no starting values: score a grid, then descend from its best points."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..checks import Array, DataError
from .model import Candidates, Model, rows_in
from .problem import Problem, Solved

COARSE = 200  # the search sees at most about this many ages; the final descent sees them all
SEASON_WIDTH = 1 / 24  # years: for a seasonal curve, ages further apart than this are not merged
MOST_SEASONS = 2000  # unless that would leave more than this many ages
DESCENTS = 24  # the most starts for a model with rough parameters
DIPS = 3  # the most starts for any other model
SAME_RSS = 1e-6  # sums of squares that differ by less than this share are the same minimum
CONTENDING = 1.1  # a minimum within this multiple of the lowest RSS may win on the full data
CONTENDERS = 4  # the most minima that are tried on the full data
MANY_AGES = 20_000  # from this many distinct ages on, only the lowest is tried


def best_fit(
    model: Model, problem: Problem, ages: Array, y: Array, w: Array, start: Mapping[str, float]
) -> tuple[Solved, list[str]]:
    """The best solution for the mean `y` and weight `w` at each age, and notes on the search."""
    coarse_ages, coarse_y, coarse_w = _coarsen(ages, y, w, model.seasonal)
    coarse = replace(problem, curve=lambda params: model.curve(coarse_ages, *params))
    starts = _starts(model, coarse, coarse_ages, coarse_y, coarse_w, start)
    for index, parameter in enumerate(model.parameters):
        if parameter.interior:
            # The sum of squares may have a kink wherever it meets an age, and be best right there.
            starts = coarse.holding(index).solve(starts, coarse_y, coarse_w).params
    solved = coarse.solve(starts, coarse_y, coarse_w)

    def finish(minima: Solved) -> Solved:
        """The best of these minima on the full data."""
        if len(coarse_ages) < len(ages):
            minima = problem.solve(_contenders(minima, len(ages)), y, w)
        return lowest(minima, problem)

    aside, note = model.set_aside(problem, solved.params)
    if aside.all() or not aside.any():
        return finish(solved), []
    best = finish(solved.take(~aside))
    best_aside = finish(solved.take(aside))
    if best_aside.rss < best.rss * (1 - SAME_RSS):
        return best, [note]
    return best, []


def in_first_period(model: Model, problem: Problem, solved: Solved) -> Solved:
    """The same curve with its time of year in [0, 1), unless the user has placed it."""
    params = solved.params.copy()
    unbounded = np.isinf(problem.lower) & np.isinf(problem.upper)
    for index, parameter in enumerate(model.parameters):
        if parameter.periodic and unbounded[index]:
            model.add_periods(params, index, -np.floor(params[index]))
            # A value just below 0 rounds to exactly 1 when a year is added.
            params[index] = min(params[index], np.nextafter(1, 0))
    return solved._replace(params=params)


def lowest(solved: Solved, problem: Problem) -> Solved:
    """The best of several solutions."""
    best = solved.take(int(solved.rss.argmin()))
    if not np.isfinite(best.rss):
        wanted = "avoids shrinking" if problem.shrinkage else "can be computed"
        raise DataError(f"No curve {wanted} within these fixed values and bounds. Loosen them.")
    return best


def _coarsen(ages: Array, y: Array, w: Array, seasonal: bool) -> tuple[Array, Array, Array]:
    """Merge neighbouring ages, keeping apart those that differ by a part of a season."""
    if len(ages) <= COARSE:
        return ages, y, w
    bins = np.arange(len(ages)) * COARSE // len(ages)
    if seasonal:
        season = ages // max(SEASON_WIDTH, np.ptp(ages) / MOST_SEASONS)
        starts_a_bin = (np.diff(bins) > 0) | (np.diff(season) > 0)
        bins = np.r_[0, np.cumsum(starts_a_bin)]
    weight = np.bincount(bins, w)
    mean_age = np.bincount(bins, w * ages) / weight
    mean_y = np.bincount(bins, w * y) / weight
    return mean_age, mean_y, weight


def _starts(
    model: Model, problem: Problem, t: Array, y: Array, w: Array, start: Mapping[str, float]
) -> Array:
    """The points to descend from: the model's most promising candidates, and the user's start."""
    if problem.log:
        # Candidates come from plain lengths. Weights of 1 / length² mimic an error in logarithms.
        table = model.candidates(t, np.exp(y), w * np.exp(-2 * y))
    else:
        table = model.candidates(t, y, w)
    grid, rss = problem.score(_grid(model, problem, table), y, w)
    if model.rough:
        starts = grid[_best_of_each_value(table, model.rough, rss)]
    else:
        starts = grid[_deepest_dips(table, rss)]
    if not start:
        return starts
    # What the user's start leaves out is taken from the best candidate.
    own = [start.get(name, value) for name, value in zip(model.names, starts[0], strict=True)]
    return np.vstack([starts, own])


def _grid(model: Model, problem: Problem, table: Candidates) -> Array:
    """The candidates as rows of parameters, with each time of year moved inside its bounds."""
    unset = np.ones(rows_in(table))  # for a linear parameter, which needs no candidates
    grid = np.column_stack([table.get(name, unset) for name in model.names]).astype(float)
    for index, parameter in enumerate(model.parameters):
        low = problem.lower[index]
        if parameter.periodic and np.isfinite(low):
            model.add_periods(grid, index, np.ceil(low - grid[:, index]))
    return grid


def _best_of_each_value(table: Candidates, rough: tuple[str, ...], rss: Array) -> Array:
    """The best row for each combination of the rough parameters, from the lowest RSS up."""
    order = np.argsort(rss, kind="stable")
    combinations = np.column_stack([table[name] for name in rough])[order]
    _, first_of_each = np.unique(combinations, axis=0, return_index=True)
    return order[np.sort(first_of_each)[:DESCENTS]]


def _deepest_dips(table: Candidates, rss: Array) -> Array:
    """The best row in each dip of the RSS along the table's first column, deepest first.

    The table must have the same number of rows for each value of that column, side by side.
    """
    first_column = next(iter(table.values()))
    by_value = rss.reshape(len(np.unique(first_column)), -1)
    best = by_value.min(axis=1)
    before = np.r_[np.inf, best[:-1]]
    after = np.r_[best[1:], np.inf]
    dips = np.flatnonzero((best < before) & (best <= after))
    if not dips.size:  # no candidate can be computed, so any will do
        return np.array([0])
    dips = dips[np.argsort(best[dips])[:DIPS]]
    return dips * by_value.shape[1] + by_value[dips].argmin(axis=1)


def _contenders(solved: Solved, distinct_ages: int) -> Array:
    """The distinct solutions close enough to the best that they could win on the full data."""
    params, rss, _ = solved.take(np.argsort(solved.rss))
    with np.errstate(invalid="ignore"):  # an RSS may be infinite
        distinct = np.r_[True, np.diff(rss) > SAME_RSS * rss[1:]]
    close = rss <= CONTENDING * rss[0]
    most = CONTENDERS if distinct_ages < MANY_AGES else 1
    return params[distinct & close][:most]
