"""Plain sentences about an ELEFAN curve that scores well for the wrong reasons."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ...messages import Message
from ..cohort_curves import default_max_age
from ..peaks import Peaks
from ..sample import FEWEST_DATES, Sample
from .space import Bounds, Space

EDGE = 1.01  # an estimate within this factor of a bound is at it

SHUFFLES = 10
CLEARLY = 2.5  # the true order of the dates must beat the shuffles by this many standard deviations
SIMILAR_K = 1.4  # curves whose K is within this factor have about as many cohorts

CROWDED = 0.6  # windows apart: a peak is about this wide, so closer cohorts cannot each have one
COMBED = 0.4  # the share of the score that crowded cohorts may earn
FASTER = 1.5  # a K this many times higher draws far fewer cohorts
NEARLY = 0.9  # of the best score: if far fewer cohorts earn this much, the others add only chance
COMBING = "The curve may have won by combing through noise, with a K that is far too low."
USE_KNOWLEDGE = "Set max_age=, or bounds= for K, from what you know of the fish."

# A short search tries random curves. In each round it keeps the best, and tries others near them.
FIRST_TRIES = 1000
KEPT = 12
TRIES_NEAR_EACH = 30
SPREADS = (0.06, 0.03, 0.015, 0.008)  # of the bounds, by round


def on_bounds(params: Mapping[str, float], bounds: Bounds, follows_noise: bool) -> list[Message]:
    """Linf or K at an edge. Noise draws a search to a low K and a high Linf, however far away."""
    warnings = []
    for name in ("Linf", "K"):
        low, high = bounds[name]
        is_low = params[name] <= EDGE * low
        is_high = params[name] >= high / EDGE
        if low == high or not (is_low or is_high):
            continue
        is_slow_edge = is_low if name == "K" else is_high
        if follows_noise and is_slow_edge:
            advice = f"Wider ones may only let the search follow noise further. {USE_KNOWLEDGE}"
        else:
            advice = "Widen them with bounds= and search again."
        warnings.append(Message("on_bound", f"{name} is at the edge of its bounds. {advice}"))
    return warnings


def on_chance(space: Space, K: float, rng: np.random.Generator) -> list[Message]:
    """Shuffling the dates destroys any growth, so it shows what the score is worth without it."""
    if len(space.peaks.sample.times) < FEWEST_DATES:
        return []
    similar = space.with_K(K / SIMILAR_K, SIMILAR_K * K)
    shuffled = [replace(similar, peaks=_shuffled(space.peaks, rng)) for _ in range(SHUFFLES)]
    own, _ = _short_search(similar, rng)
    by_chance = [_short_search(each, rng)[0] for each in shuffled]
    if own > np.mean(by_chance) + CLEARLY * np.std(by_chance, ddof=1):
        return []
    text = (
        "ELEFAN scores these samples no better than the same samples with their dates shuffled, "
        "so this curve may only be following noise. Do not report it without other evidence."
    )
    return [Message("no_better_than_chance", text)]


def on_combing(
    space: Space, params: Mapping[str, float], rng: np.random.Generator
) -> list[Message]:
    """A low K draws many close cohorts, and the search can thread them through chance peaks."""
    esp = space.peaks.score(**params, **space.options).esp
    if esp <= 0:
        return []
    oldest = _oldest_apart(space, params)
    crowded = esp - space.peaks.score(**params, D=space.options["D"], max_age=oldest).esp
    if crowded > COMBED * esp:
        text = (
            f"{min(crowded / esp, 1):.0%} of the score comes from cohorts that lie closer "
            f"together than the window can separate. {COMBING} {USE_KNOWLEDGE} "
            "If the classes are too wide to show the young modes, use a smaller width=."
        )
        return [Message("crowded_cohorts", text)]
    faster = FASTER * params["K"]
    if faster >= space.bounds["K"][1]:
        return []
    rival, K = _short_search(space.with_K(faster, np.inf), rng)
    if rival <= NEARLY * esp:
        return []
    text = (
        f"With K = {K:.2g}, far fewer cohorts earn {rival / esp:.0%} of this score. "
        f"{COMBING} {USE_KNOWLEDGE}"
    )
    return [Message("faster_rival", text)]


def _shuffled(peaks: Peaks, rng: np.random.Generator) -> Peaks:
    sample = peaks.sample
    counts = rng.permutation(sample.counts, axis=1)
    return Peaks(Sample(sample.mids, counts, sample.dates), peaks.window)


def _oldest_apart(space: Space, params: Mapping[str, float]) -> float:
    """The age of the oldest cohort that the window can tell from the one a year younger."""
    rate = params["K"] * space.options["D"]
    least_gap = CROWDED * space.peaks.window * space.peaks.sample.width
    first_year = params["Linf"] * -np.expm1(-rate)
    age = 1 + np.log(first_year / least_gap) / rate
    return float(np.clip(age, 0.01, space.options["max_age"] or default_max_age(params["K"])))


def _short_search(space: Space, rng: np.random.Generator) -> tuple[float, float]:
    """The best ESP that it finds, and the K that gives it."""
    points = rng.random((FIRST_TRIES, len(space.bounds)))
    for spread in SPREADS:
        best = points[np.argsort(-space.esp(points))[:KEPT]]
        nearby = rng.normal(best, spread, (TRIES_NEAR_EACH, *best.shape)).clip(0, 1)
        points = np.vstack([best, *nearby])
    esp = space.esp(points)
    return float(esp.max()), space.curve(points[esp.argmax()])["K"]
