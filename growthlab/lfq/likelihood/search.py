"""Finding the best curve: a grid, descents from its best points, then other model variants.

The posterior has many modes, because the peaks of two dates can be joined in more than one way.
The noise is not known either, so it is learnt from the best mode so far, in rounds.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
from scipy.special import expit

from ...ages.models.starts import grid
from ...checks import Array
from .catch import Catch
from .posterior import Mode, Posterior, Variant, best_first
from .priors import COLUMN, PRIORS, UNKNOWN_OF

# The grid
GRID_K = (0.08, 8)  # per year: the slowest and the fastest
BANDS = 6  # ranges of K, of which each gives one start
PER_BAND = 4  # values of K in each
BIRTH_DATES = 8  # in a year
GRID_LN_LINF = np.array([-0.13, 0.08])  # from the prior mean
GRID_C = np.array([0.8])
GRID_TS = np.arange(4) / 4

# The descents
FIRST_SEASONAL_STARTS = 2  # from the grid, while seasons are only a possibility
MORE_SEASONAL_STARTS = 4  # once they are in the lead
ADDED_TS = np.arange(3) / 3  # tried when seasons are added to a curve that had none
QUICK_STEPS = 8  # enough to see whether a start has promise
USUAL_STEPS = 12
THOROUGH_STEPS = 15
GEAR_ALONE_STARTS = 3  # the best modes, from each of which that variant is tried
GEAR_BELOW_JOINING = 0.12  # how far the gear's L50 lies below the joining length

MODES_KEPT = 6  # from one round to the next
SAME_MODE = 0.1  # two modes that are closer than this in ln K are one
# What a new start takes over from a mode. The other unknowns go back to their prior means.
INHERITED = (*UNKNOWN_OF.values(), "joining length", "L50", "ln selection width")


def search(
    posterior: Posterior, pulses: Sequence[int], seasons: Sequence[bool], start: Mapping[str, float]
) -> tuple[Posterior, list[Mode]]:
    """The posterior with its noise learnt, and the different modes found, best first.

    `pulses` and `seasons` hold the choices that are open, with the plainer one first.
    `start` holds the user's values of any unknowns.
    """
    modes = []
    for count in pulses:
        modes += _from_grid(posterior.of(Variant(count, seasons[0])), BANDS, QUICK_STEPS)
    if len(seasons) > 1:
        seasonal = posterior.of(Variant(pulses[0], True))
        modes += _from_grid(seasonal, FIRST_SEASONAL_STARTS, QUICK_STEPS)
    posterior, modes = _another_round(posterior, modes)

    leader = modes[0]
    for count in pulses:
        modes += _with_other_births(posterior, leader, count)
    if True in seasons:
        modes += _with_seasons(posterior, best_first(modes)[0])
    if best_first(modes)[0].variant.seasonal:  # there are more ways to go wrong, so look further
        for count in pulses:
            seasonal = posterior.of(Variant(count, True))
            modes += _from_grid(seasonal, MORE_SEASONAL_STARTS, THOROUGH_STEPS)
    if start:
        leader = best_first(modes)[0]
        for choice in product(pulses, seasons):
            modes += _from_user_start(posterior.of(Variant(*choice)), leader, start)

    posterior, modes = _another_round(posterior, modes)
    modes += _with_gear_alone(posterior, modes)
    return _another_round(posterior, modes)


def _another_round(posterior: Posterior, modes: list[Mode]) -> tuple[Posterior, list[Mode]]:
    """Learn the noise from the best mode so far, and go on downhill from the best few."""
    modes = _distinct(modes)
    expected = posterior.of(modes[0].variant).expected_at(modes[0].unknowns)
    posterior = replace(posterior, noise=posterior.noise.fitted(posterior.catch, expected))
    further = []
    for variant in dict.fromkeys(mode.variant for mode in modes):
        starts = np.array([mode.unknowns for mode in modes if mode.variant == variant])
        further += posterior.of(variant).descend_from(starts, USUAL_STEPS)
    return posterior, _distinct(further)


def _distinct(modes: list[Mode]) -> list[Mode]:
    """The best modes, leaving out any that repeats a better one of its variant."""
    kept: list[Mode] = []
    for mode in best_first(modes):
        alike = [other for other in kept if other.variant == mode.variant]
        if not any(abs(mode.ln_K - other.ln_K) < SAME_MODE for other in alike):
            kept.append(mode)
    return kept[:MODES_KEPT]


def _from_grid(posterior: Posterior, count: int, steps: int) -> list[Mode]:
    """Take the best trial in each band of K, and descend from the best `count` of those."""
    trials = []
    scores = []
    for band in _grid_bands(posterior):
        band_scores = _movement_scores(posterior, band)
        trials.append(band[band_scores.argmin()])
        scores.append(band_scores.min())
    best = np.argsort(scores, kind="stable")[:count]
    return posterior.descend_from(np.array(trials)[best], steps)


def _grid_bands(posterior: Posterior) -> list[Array]:
    """The trials of the grid, in bands from slow growth to fast."""
    priors = posterior.priors
    typical = priors.mean.copy()
    entry = _first_common_length(posterior.catch)
    typical[COLUMN["joining length"]] = entry
    typical[COLUMN["L50"]] = entry - GEAR_BELOW_JOINING

    column = COLUMN["ln K"]
    slowest, fastest = np.clip(np.log(GRID_K), priors.low[column], priors.high[column])
    ln_K = np.linspace(slowest, fastest, BANDS * PER_BAND)
    # With two pulses, the second covers the other half of the year.
    axes = {"t_anchor": np.arange(BIRTH_DATES // posterior.variant.pulses) / BIRTH_DATES}
    if posterior.variant.seasonal:
        ln_K = ln_K[1::2]  # fewer rates and one size, to leave time for the seasons
        axes |= {"C": GRID_C, "ts": GRID_TS}
    else:
        axes["ln Linf"] = typical[COLUMN["ln Linf"]] + GRID_LN_LINF

    bands = []
    for band in ln_K.reshape(BANDS, -1):
        combinations = grid(**axes, **{"ln K": band})
        trials = np.tile(typical, (len(combinations["ln K"]), 1))
        for name, values in combinations.items():
            trials[:, COLUMN[name]] = values
        bands.append(posterior.within_limits(trials))
    return bands


def _movement_scores(posterior: Posterior, trials: Array) -> Array:
    """How badly the peaks of each trial move with those of the catch: minus a log likelihood.

    Mortality and selectivity are not fitted yet, so the overall shape is left out of it.
    """
    catch = posterior.catch
    scores = []
    for rows in posterior.population.batches(trials):
        expected = catch.movement_only(posterior.population.expected(trials[rows]))
        scores.append(-np.tensordot(np.log(expected), catch.counts))
    return np.concatenate(scores)


def _inheriting(posterior: Posterior, mode: Mode, changes: Mapping[str, float]) -> Array:
    """A start with the curve and selectivity of a mode of any variant, and these changes."""
    start = posterior.priors.mean.copy()
    inherited = {name: mode.value(name) for name in INHERITED}
    for name, value in (inherited | dict(changes)).items():
        start[COLUMN[name]] = value
    return start


def _with_other_births(posterior: Posterior, mode: Mode, pulses: int) -> list[Mode]:
    """Descents from the same curve with this many pulses: its own are split, joined or moved."""
    first = mode.value("t_anchor")
    gap = mode.value("pulse gap")
    second_share = expit(mode.value("ln second pulse"))
    mean_birth = first + second_share * gap
    main_birth = first + gap if second_share > 0.5 else first
    # Each way is the date of the first pulse, and the log of the second's size beside it.
    if pulses == 1:
        ways = [
            (main_birth, 0),  # the larger pulse alone
            (mean_birth + 0.5, 0),  # the opposite time of year
        ]
    else:
        ways = [
            (main_birth, -1),  # the larger pulse, and a small second one
            (mean_birth - 0.25, 0),  # equal pulses, on both sides of the mean date
            (main_birth + 0.12, 0),  # equal pulses, a little later
        ]
    posterior = posterior.of(Variant(pulses, mode.variant.seasonal))
    starts = [
        _inheriting(posterior, mode, {"t_anchor": date % 1, "ln second pulse": ln_size})
        for date, ln_size in ways
    ]
    return posterior.descend_from(np.array(starts), USUAL_STEPS)


def _with_seasons(posterior: Posterior, mode: Mode) -> list[Mode]:
    """Descents from the same curve, with its fastest growth at different times of year."""
    starts = np.tile(mode.unknowns, (len(ADDED_TS), 1))
    starts[:, COLUMN["C"]] = PRIORS["C"].mean
    starts[:, COLUMN["ts"]] = ADDED_TS
    return posterior.of(Variant(mode.variant.pulses, True)).descend_from(starts, QUICK_STEPS)


def _with_gear_alone(posterior: Posterior, modes: list[Mode]) -> list[Mode]:
    """Descents from the best curves, if it is only the gear that keeps small fish out."""
    further = []
    for mode in modes[:GEAR_ALONE_STARTS]:
        start = mode.unknowns.copy()
        start[COLUMN["L50"]] = _first_common_length(posterior.catch)
        gear_alone = posterior.of(mode.variant._replace(joining=False))
        further += gear_alone.descend_from(start[None], THOROUGH_STEPS)
    return further


def _first_common_length(catch: Catch) -> float:
    """Where the catch has half risen to its peak, as a share of the largest fish."""
    by_class = catch.counts.sum(axis=0)
    return float(catch.mids[np.argmax(by_class > by_class.max() / 2)] / catch.largest)


def _from_user_start(posterior: Posterior, leader: Mode, start: Mapping[str, float]) -> list[Mode]:
    """A descent from the user's values. The leading mode supplies those that are missing."""
    changes = dict(start)
    if "t_anchor" in changes:
        changes["t_anchor"] %= 1  # the year classes are counted from the first year
    if not leader.variant.seasonal:
        changes.setdefault("C", PRIORS["C"].mean)  # at its own C of 0, ts would have no effect
    return posterior.descend_from(_inheriting(posterior, leader, changes)[None], THOROUGH_STEPS)
