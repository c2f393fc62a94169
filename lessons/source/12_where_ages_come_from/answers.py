"""The answer, hint, meaning and usual mistakes of each exercise."""

from typing import Any

import numpy as np
import pandas as pd

import growthlab as gl
from growthlab.course.exercises import Exercise

LENGTH = np.array([10.0, 14, 20, 31])
WEIGHT = np.array([11.0, 33, 92, 370])


def slope(x: Any, y: Any) -> float:
    return float(np.cov(x, y)[0, 1] / np.var(x, ddof=1))


def exercises() -> dict[str, Exercise]:
    truth = {"Linf": 70, "K": 0.35, "t0": -0.2}
    carp = gl.simulate.length_at_age(range(1, 9), truth, each=8, seed=12)
    carp["weight"] = (0.015 * carp.pop("length") ** 3).round()
    carp_fit = gl.fit_weight(carp.age, carp.weight)
    return {
        "12.1": Exercise(
            6,
            "Count along a line from the centre to the right. Leave out the edge.",
            {
                "You counted the faint line, or the edge. Neither is a year's ring.": 7,
                "You counted the faint line and the edge. Neither is a year's ring.": 8,
                "You missed one. Look closely near the edge, where the rings are crowded.": 5,
            },
            meaning="{} years. The faint line is a false ring: it does not go all the way round.",
        ),
        "12.10": Exercise(
            4.75,
            "Count the months from 1 May to the next 1 February. Divide by 12, and add the rings.",
            {
                "That is the count of rings. Add the time since the last birthday.": 4,
                "It is 3 months to the next birthday. Count from the last one.": 4.25,
                "The last birthday was in May of the year before. Count forward from it.": 3.75,
                "Count the months from 1 May, and not from 1 January.": 4 + 1 / 12,
                "Divide the months by 12, to turn them into years.": 13,
                "A year has 12 months, so 9 months are 9 / 12 of a year.": 4.9,
            },
            meaning="{} years: 4 whole years, and the 9 months from May to February.",
        ),
        "12.2": Exercise(
            lambda aged, measured: measured / aged.sum() * aged,
            "First divide `aged` by `np.sum(aged)`. Then multiply by `measured`.",
            {
                "Those are the shares. Multiply them by `measured`.": lambda x, _: x / x.sum(),
                "Divide by the number that were aged, `np.sum(aged)`.": np.multiply,
                "Use `np.sum(aged)`: not every class has 10 aged fish.": lambda x, n: x * n / 10,
            },
            cases=[(np.array([7.0, 3]), 80), (np.array([1.0, 0, 3]), 6)],
            meaning="Of 80 fish, {} are taken to be of age 2, and {} of age 3.",
        ),
        "12.3": Exercise(
            lambda L, ring, radius, a: np.interp(ring, [0, radius], [a, L]),
            "Multiply `(L - a)` by `ring / radius`, and then add `a`.",
            {
                "That leaves out `a`. A fish already has a length when its otolith starts.": (
                    lambda L, ring, radius, a: L * ring / radius
                )
            },
            cases=[(42, 1, 2, 2), (300, 2.4, 5.2, 41)],
            meaning="A fish of 42 cm, with a = 2, was {} cm long at half of its radius.",
        ),
        "12.4": Exercise(
            lambda length, weight: slope(np.log(length), np.log(weight)),
            "x is `np.log(length)`, and y is `np.log(weight)`. Return the slope.",
            {
                "Take the logarithm of both length and weight.": slope,
                "Take the logarithm of length too.": lambda L, W: slope(L, np.log(W)),
                "Take the logarithm of weight too.": lambda L, W: slope(np.log(L), W),
                "Length is x, and comes first.": lambda L, W: slope(np.log(W), np.log(L)),
                "That is the intercept, ln a. Return the slope.": lambda L, W: np.polyfit(
                    np.log(L), np.log(W), 1
                )[1],
            },
            cases=[(LENGTH, WEIGHT)],
            meaning="Four fish give b = {}. Above 3, fish get stouter as they grow.",
        ),
        "12.5": Exercise(
            carp_fit.params["K"],
            'Give `gl.fit_weight` the two columns of `carp`. Then take `.params["K"]`.',
            {
                "That is the curve for length, fitted to weights. Use `gl.fit_weight`.": gl.fit(
                    carp.age, carp.weight
                ).params["K"],
                "That is Winf, the final weight. Give K.": carp_fit.params["Winf"],
            },
            meaning="{} per year, with a standard error of 0.03. The true K is 0.35.",
            given={"carp_fit": carp_fit},
        ),
    }


def on_real_data() -> dict[str, Exercise]:
    rock = pd.read_csv(gl.datasets.fetch("rock_bass"))
    fair = gl.fit_stratified(rock.age, rock.tl)
    plain = fair.plain
    return {
        "12.6": Exercise(
            fair.params["K"],
            'Write `fair = gl.fit_stratified(rock["age"], rock["tl"])`. K is in `fair.params`.',
            {
                "That is the plain fit. Use `gl.fit_stratified`.": plain.params["K"],
                "That is Linf. Give K.": fair.params["Linf"],
            },
            tolerance=0.01,
            meaning="{} per year: about half of the plain fit's K, from the same aged fish.",
        ),
        "12.7": Exercise(
            fair.intervals["K"],
            'Pick by name, as in `fair.intervals["K"]`.',
            {
                "That is for the plain fit. Use `fair`.": plain.profile().intervals["K"],
                "That is the interval of Linf. Give that of K.": fair.intervals["Linf"],
            },
            tolerance=0.03,
            also=[np.round(fair.intervals["K"], 3), np.round(fair.intervals["K"], 2)],
            meaning="{} to {} per year. These fish hardly slow down, so they say little about K.",
        ),
        "12.8": Exercise(
            fair.predict(4) - plain.predict(4),
            "Use `.predict(4)` on each fit, and subtract `plain` from `fair`.",
            {
                "That is the length by `fair`. Subtract the one by `plain`.": fair.predict(4),
                "That is the difference in Linf. Use the lengths at age 4.": (
                    fair.params["Linf"] - plain.params["Linf"]
                ),
            },
            tolerance=0.01,
            meaning="{} mm, which is nearly a year's growth for these fish.",
            given={"fair": fair, "plain": plain},
        ),
        "12.9": Exercise(
            "c",
            "Is the plain fit fair to these fish? And how wide was the interval of K?",
            {
                "A small standard error does not cover a bias. The plain fit ignores "
                "the plan.": "a",
                "The interval of that K runs from almost 0 to 0.25. It is not firm.": "b",
            },
            meaning="Lengths inside the data are far better known than K or Linf.",
        ),
    }
