"""Plain sentences about an ELEFAN curve that scores well for the wrong reasons."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..cohort_curves import default_max_age
from ..peaks import Peaks
from ..sample import Sample
from .space import Bounds, decode

SHUFFLES, CLEARLY = 10, 2.5  # the true order must beat them by this many standard deviations
CROWDED = 0.6  # windows apart: a peak is about this wide, so closer cohorts cannot each have one
COMBED = 0.4  # the share of the score that crowded cohorts may earn
NEARLY = 0.9  # of the best score: if far fewer cohorts earn this much, the others add only chance


def on_bounds(params: Mapping[str, float], bounds: Bounds) -> list[str]:
    """Linf or K at an edge."""
    return [
        f"{name} is at the edge of its bounds. Widen them with bounds= and search again."
        for name, (low, high) in bounds.items()
        if name in ("Linf", "K") and low < high and not 1.01 * low < params[name] < high / 1.01
    ]


def on_chance(
    peaks: Peaks, K: float, bounds: Bounds, options: Mapping[str, Any], rng: np.random.Generator
) -> list[str]:
    """Shuffling the dates destroys any growth, so it shows what the score is worth without it."""
    sample = peaks.sample
    if len(sample.times) < 4:
        return []
    shuffled = [
        Sample(sample.mids, rng.permutation(sample.counts, axis=1), sample.dates)
        for _ in range(SHUFFLES)
    ]
    # Each gets the same short search, among curves with about as many cohorts as the one found.
    bounds = bounds | {"K": (max(K / 1.4, bounds["K"][0]), min(1.4 * K, bounds["K"][1]))}
    own, *chance = (
        _short_search(each, bounds, options, rng)[0]
        for each in [peaks, *(other.restructure(peaks.window) for other in shuffled)]
    )
    if own > np.mean(chance) + CLEARLY * np.std(chance, ddof=1):
        return []
    return [
        "ELEFAN scores these samples no better than the same samples with their dates shuffled, "
        "so this curve may only be following noise. Do not report it without other evidence."
    ]


def _short_search(
    peaks: Peaks, bounds: Bounds, options: Mapping[str, Any], rng: np.random.Generator
) -> tuple[float, float]:
    """The best ESP that it finds, and the K that gives it."""
    x = rng.random((1000, len(bounds)))
    for spread in (0.06, 0.03, 0.015, 0.008):
        best = x[np.argsort(-peaks.score(**decode(bounds, x), **options).esp)[:12]]
        x = np.vstack([best, *rng.normal(best, spread, (30, *best.shape)).clip(0, 1)])
    esp = peaks.score(**decode(bounds, x), **options).esp
    return float(esp.max()), float(decode(bounds, x[esp.argmax()])["K"])


def on_combing(
    peaks: Peaks,
    params: Mapping[str, float],
    bounds: Bounds,
    options: Mapping[str, Any],
    rng: np.random.Generator,
) -> list[str]:
    """A low K draws many close cohorts, and the search can thread them through chance peaks."""
    rate, gap = params["K"] * options["D"], CROWDED * peaks.window * peaks.sample.width
    # The age of the oldest cohort that is still this far above the one a year younger.
    apart = 1 + np.log(params["Linf"] * -np.expm1(-rate) / gap) / rate
    oldest = np.clip(apart, 0.01, options["max_age"] or default_max_age(params["K"]))
    score = peaks.score(**params, **options).esp
    crowded = score - peaks.score(**params, D=options["D"], max_age=oldest).esp
    combing = "The curve may have won by combing through noise, with a K that is far too low."
    if 0 < COMBED * score < crowded:
        return [
            f"{min(crowded / score, 1):.0%} of the score comes from cohorts that lie closer "
            f"together than the window can separate. {combing} Try a smaller width= or window=, "
            "or set bounds= or max_age=."
        ]
    if score > 0 and (faster := 1.5 * params["K"]) < bounds["K"][1]:
        rival, K = _short_search(peaks, bounds | {"K": (faster, bounds["K"][1])}, options, rng)
        if rival > NEARLY * score:
            return [
                f"With K = {K:.2g}, far fewer cohorts earn {rival / score:.0%} of this score. "
                f"{combing} Set bounds= or max_age= from what you know of the fish."
            ]
    return []
