"""Bias and coverage of the methods for stratified ages, repeated fish and tags."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

import growthlab as gl

from .timing import line, public, seconds

FIRST_SEED = 20_000  # the methods were designed on smaller seeds
Trial = tuple[str, Any, str, float]  # a label, a result, one of its parameters, and the truth


def stock(seed: int) -> tuple[float, float, Callable[[float, float], float]]:
    """A simulated stock's Linf and K, and a way to draw more about it."""
    between = np.random.default_rng([seed, 1]).uniform
    return between(30, 100), between(0.18, 0.45), between


def repeated_fish(seed: int) -> Iterator[Trial]:
    Linf, K, _ = stock(seed)
    rows = gl.simulate.histories(Linf, K, error=Linf / 75, seed=seed)
    mixed = gl.fit_individuals(rows.fish, rows.age, rows.length)
    for name, truth in (("Linf", Linf), ("K", K)):
        yield "repeated fish: plain fit", mixed.plain, name, truth
        yield "repeated fish: fit_individuals", mixed, name, truth


def trials(seed: int) -> Iterator[Trial]:
    """One simulated stock, studied in every other way."""
    Linf, K, between = stock(seed)
    fish = gl.simulate.aged_by_length(Linf, K, Z=between(0.3, 0.6), width=Linf / 20, seed=seed)
    fair = gl.fit_stratified(fish.age, fish.length)
    for name, truth in (("Linf", Linf), ("K", K)):
        yield "aged by length: plain fit", fair.plain, name, truth
        yield "aged by length: fit_stratified", fair, name, truth
    for cv, count in ((0, 200), (0.1, 200), (0.1, 1000)):
        tags = gl.simulate.tags(Linf, K, Linf_cv=cv, error=Linf / 120, fish=count, seed=seed)
        label = f"{count} tags, Linf varies {cv:.0%}"
        yield f"{label}: fabens", gl.fabens(*tags.to_numpy().T), "K", K
        with suppress(gl.DataError):  # counted by the number of answers
            yield f"{label}: james", gl.james(*tags.to_numpy().T), "K", K


def accuracy(studied: Callable[[int], Iterator[Trial]], stocks: int) -> None:
    found = defaultdict(list)
    for seed in range(FIRST_SEED, FIRST_SEED + stocks):
        for label, result, name, truth in studied(seed):
            low, high = (result.profile() if hasattr(result, "profile") else result).intervals[name]
            warned = bool(result.warnings)
            found[label, name].append((result.params[name] / truth - 1, low < truth < high, warned))
    for (label, name), rows in found.items():
        error, held, warned = 100 * np.transpose(rows)
        print(
            f"{label}, {name}: {len(rows)} answers, median bias {np.median(error):+.1f}%, typical "
            f"error {np.median(np.abs(error)):.1f}%, held {held.mean():.1f}%, "
            f"warned {warned.mean():.1f}%"
        )


def speed() -> None:
    fish = pd.read_csv(public("WalleyeML.csv")).query("Year == 2002 and Sex == 'F'")
    taken = seconds(lambda: gl.fit_individuals(fish.ID, fish["BC.Age"], fish["BC.Len"]))
    line("mixed model, 311 walleye", f"{taken:.2f} s", "nlme's 0.4 s")
    for count in (300, 3000, 30_000):
        rows = gl.simulate.histories(fish=count).to_numpy().T
        taken = seconds(lambda: gl.fit_individuals(*rows), 3)  # noqa: B023
        line(f"mixed model, {count:,} simulated fish", f"{taken:.2f} s", "linear")


if __name__ == "__main__":
    accuracy(trials, 200)
    accuracy(repeated_fish, 2000)  # these fits are quick
    speed()
