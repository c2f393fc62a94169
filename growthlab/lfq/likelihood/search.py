"""Finding the best curve: a grid, descents from its best points, then other stories of each."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import expit

from ...ages.models.starts import grid
from ...checks import Array
from .posterior import Found, Posterior, Story
from .terms import AT, TERMS

BANDS, PER_BAND = 6, 4  # ranges of K that each get a descent, and the values tried in each
KEPT = 6  # solutions carried from one round to the next
LN_K, ANCHOR = AT["ln K"], AT["t_anchor"]


def search(
    posterior: Posterior, pulses: Sequence[int], seasons: Sequence[bool]
) -> tuple[Posterior, list[Found]]:
    """The posterior with its noise learnt, and the different solutions found, best first."""
    found = []
    for story in dict.fromkeys(
        [*(Story(n, seasons[0]) for n in pulses), Story(pulses[0], seasons[-1])]
    ):
        told = replace(posterior, story=story)
        found += told.solve(_grid_starts(told)[: BANDS if story.seasonal == seasons[0] else 2], 8)
    posterior, found = _another_round(posterior, found)
    found += _with_other_births(posterior, found[0], pulses)
    if True in seasons:
        found += _with_seasons(posterior, _distinct(found)[0])
    if _distinct(found)[0].story.seasonal:  # there are more ways to go wrong, so look further
        for count in pulses:
            told = replace(posterior, story=Story(count, True))
            found += told.solve(_grid_starts(told)[:4], 15)
    for _ in range(2):
        posterior, found = _another_round(posterior, found)
    return posterior, found


def _distinct(found: list[Found]) -> list[Found]:
    """The best solutions, leaving out any that repeats a better one."""
    kept: list[Found] = []
    for each in sorted(found, key=lambda each: each.cost):
        if not any(each.story == k.story and abs(each.ln_K - k.ln_K) < 0.1 for k in kept):
            kept.append(each)
    return kept[:KEPT]


def _another_round(posterior: Posterior, found: list[Found]) -> tuple[Posterior, list[Found]]:
    """Learn the noise from the best solution so far, and go on downhill from the best few."""
    found = _distinct(found)
    expected = replace(posterior, story=found[0].story).population.expected(found[0].x[None])[0]
    posterior = replace(posterior, noise=posterior.noise.fitted(posterior.catch, expected))
    further = []
    for story in dict.fromkeys(each.story for each in found):
        starts = np.array([each.x for each in found if each.story == story])
        further += replace(posterior, story=story).solve(starts, 12)
    return posterior, _distinct(further)


def _grid_starts(posterior: Posterior) -> Array:
    """In each band of K, the trial whose modes move most as those of the catch do. Best first."""
    catch, population, (usual, _, low, high) = (
        posterior.catch,
        posterior.population,
        posterior.terms,
    )
    usual, pooled = usual.copy(), catch.counts.sum(axis=0)
    usual[AT["gear length"]] = catch.mids[np.argmax(pooled > pooled.max() / 2)] / catch.largest
    slowest, fastest = np.clip(np.log([0.08, 8]), low[LN_K], high[LN_K])
    rates = np.linspace(slowest, fastest, BANDS * PER_BAND)
    axes = {"t_anchor": np.arange(8 // population.pulses) / 8}
    if posterior.story.seasonal:  # fewer rates and sizes, to leave time for the seasons
        rates, axes = rates[1::2], axes | {"C": np.array([0.8]), "ts": np.arange(4) / 4}
    else:
        axes["ln Linf"] = usual[AT["ln Linf"]] + np.array([-0.13, 0.08])
    best = []
    for band in rates.reshape(BANDS, -1):
        table = grid(**axes, **{"ln K": band})
        x = np.tile(usual, (len(table["ln K"]), 1))
        x[:, [AT[name] for name in table]] = np.column_stack(list(table.values()))
        x = posterior.inside(x)
        moving = (catch.moves_only(population.expected(x[rows])) for rows in population.batches(x))
        misfit = -np.concatenate([np.tensordot(np.log(each), catch.counts) for each in moving])
        best.append((misfit.min(), x[misfit.argmin()]))
    return np.array([x for _, x in sorted(best, key=lambda pair: pair[0])])


def _with_other_births(posterior: Posterior, found: Found, pulses: Sequence[int]) -> list[Found]:
    """Descents from the same curve, with its pulses split, joined or moved."""
    x, gap = found.x, found.x[AT["pulse gap"]]
    second = expit(x[AT["ln second pulse"]])
    middle, main = x[ANCHOR] + second * gap, x[ANCHOR] + gap * (second > 0.5)
    # Each way gives the first pulse's date, and the log of the second's size beside it.
    ways = {
        1: [(main, 0), (middle + 0.5, 0)],
        2: [(main, -1), (middle - 0.25, 0), (main + 0.12, 0)],
    }
    kept = [AT[name] for name in ("ln Linf", "ln K", "C", "ts", "gear length", "ln gear range")]
    results = []
    for count in pulses:
        told = replace(posterior, story=found.story._replace(pulses=count))
        starts = np.tile(told.terms[0], (len(ways[count]), 1))
        starts[:, kept], starts[:, [ANCHOR, AT["ln second pulse"]]] = x[kept], ways[count]
        starts[:, ANCHOR] %= 1
        results += told.solve(starts, 12)
    return results


def _with_seasons(posterior: Posterior, found: Found) -> list[Found]:
    starts = np.tile(found.x, (3, 1))
    starts[:, AT["C"]], starts[:, AT["ts"]] = TERMS["C"].usual, np.arange(3) / 3
    return replace(posterior, story=found.story._replace(seasonal=True)).solve(starts, 8)
