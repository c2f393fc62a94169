"""Do the intervals and the verdict on groups hold, in simulated fish with an uneven spread?

`python -m benchmarks.spread [studies] [first seed]`
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

import growthlab as gl
from growthlab.checks import Array

from .timing import line, seconds

TRUTH = {"Linf": 60.0, "K": 0.3, "t0": -0.5}
AGES = np.arange(1, 13)
SIZES = (16, 60, 300)  # fish in a study, in all its groups together
CV = 0.08
EVEN_SD = 3.5  # cm: the same c.v. at a middling length
FEWEST_AGES = 4  # in a group; a sample with fewer is drawn again
STUDIES = 600  # for each verdict
MORE_FOR_INTERVALS = 3  # times as many, since they are quick
FIRST_SEED = 200_000  # the method was developed on seeds below 1,000


@dataclass(frozen=True)
class Design:
    """How the fish of a study arise."""

    spreads: tuple[float, ...] = (1,)  # each group's, as a multiple of the usual
    even: bool = False
    mortality: float = 0.3  # a year: it sets how few the old fish are
    gap: float = 0  # the last group is longer by this many times the c.v. over the root of n


INTERVALS = {
    "constant c.v.": Design(),
    "constant c.v., few old fish": Design(mortality=0.6),
    "even spread": Design(even=True),
}
VERDICTS = {
    "two equal groups, constant c.v.": Design((1, 1)),
    "three equal groups, constant c.v.": Design((1, 1, 1)),
    "two equal groups, one with twice the c.v.": Design((1, 2)),
    "three equal groups, one with twice the c.v.": Design((1, 1, 2)),
    "two equal groups, even spread": Design((1, 1), even=True),
    "a true difference, constant c.v.": Design((1, 1), gap=8),
    "a true difference, even spread": Design((1, 1), even=True, gap=8),
}


def ages_of(n: int, mortality: float, rng: np.random.Generator) -> Array:
    """The ages of a random sample from a stock that dies off at this rate."""
    alive = np.exp(-mortality * AGES)
    while True:
        age = rng.choice(AGES, n, p=alive / alive.sum())
        if len(set(age)) >= FEWEST_AGES:
            return age


def fish_of(design: Design, n: int, seed: int) -> tuple[Array, Array, Array]:
    """Each fish's age, length and group."""
    rng = np.random.default_rng([seed, n])
    groups = len(design.spreads)
    counts = [len(part) for part in np.array_split(np.arange(n), groups)]
    if design.spreads == (1, 2):  # the F test suffers most when the smaller group varies more
        counts = [n - round(n / 3), round(n / 3)]
    group = np.repeat(np.arange(groups), counts)
    age = np.concatenate([ages_of(count, design.mortality, rng) for count in counts])
    mean = gl.curves.vbgf(age, **TRUTH)
    mean[group == groups - 1] *= 1 + design.gap * CV / np.sqrt(n)
    sd = EVEN_SD if design.even else CV * mean
    length = rng.normal(mean, sd * np.array(design.spreads)[group])
    return age, length, group


def holds(design: Design, n: int, seed: int) -> dict[str, bool]:
    """Whether our intervals hold the truth, and whether Student's t on `stderr` does."""
    age, length, _ = fish_of(design, n, seed)
    fit = gl.fit(age, length)
    held = {}
    for name in ("Linf", "K"):
        low, high = fit.intervals[name]
        held[name] = low <= TRUTH[name] <= high
        low, high = fit.around(fit.params[name], fit.stderr[name])
        held[f"{name}, classical"] = low <= TRUTH[name] <= high
    return held


def differ(design: Design, n: int, seed: int) -> dict[str, bool]:
    """Whether our verdict is that the groups differ, and whether the F test's is."""
    tests = gl.kimura(*fish_of(design, n, seed))
    return {"verdict": tests.differ, "F test": tests.table()["P (F)"]["same curve"] < 0.05}


def report(
    designs: dict[str, Design], study: Callable[[Design, int, int], dict[str, bool]], seeds: range
) -> None:
    for name, design in designs.items():
        shares = {
            f"{n} fish": pd.DataFrame(map(partial(study, design, n), seeds)).mean() for n in SIZES
        }
        print(name, (100 * pd.DataFrame(shares)).round(1), "", sep="\n", flush=True)


def main(studies: int = STUDIES, first_seed: int = FIRST_SEED) -> None:
    age, length, _ = fish_of(Design(), 300, first_seed)
    plain = seconds(lambda: gl.fit(age, length), 99)
    with_intervals = seconds(lambda: gl.fit(age, length).intervals, 99)
    line("A plain fit to 300 fish", f"{1000 * plain:.1f} ms")
    line("The same, with its intervals", f"{1000 * with_intervals:.1f} ms")
    print("\nPer cent of intervals that hold the truth. Target: 92, and 86 with few old fish.\n")
    report(INTERVALS, holds, range(first_seed, first_seed + MORE_FOR_INTERVALS * studies))
    print("Per cent of studies in which the groups are said to differ. Target: 7.5 if equal.\n")
    report(VERDICTS, differ, range(first_seed, first_seed + studies))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
