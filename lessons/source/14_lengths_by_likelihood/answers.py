"""The answer, hint, meaning and usual mistakes of each exercise."""

import numpy as np
from scipy.special import xlogy
from scipy.stats import norm

from growthlab import curves, datasets, lfq, simulate
from growthlab.checks import Array
from growthlab.course.exercises import Exercise

YEARS = np.arange(6)
RELEASED_INTERVAL = (0.624, 0.771)  # for K, with no model error: saved notebooks may have typed it


def means(now: float, Linf: float, K: float, t_anchor: float) -> Array:
    return curves.vbgf((now - t_anchor) % 1 + YEARS, Linf, K)


def deviance(counts: Array, expected: Array) -> float:
    return float(2 * xlogy(counts, counts / expected).sum())


def exercises() -> dict[str, Exercise]:
    sample = simulate.fishery(seed=0)
    mids, table = sample.mids[sample.mids > 10], sample.counts[sample.mids > 10]
    north, south = (
        lfq.fit(lfq.read(datasets.path(f"simulated_{port}_port"))) for port in ("north", "south")
    )
    Linf, K, t_anchor = south.params.values()

    def by_month(*curve: float, swapped: bool = False) -> list[float]:
        found = []
        for now, counts in zip(sample.times, table.T, strict=True):
            centres = means(now, *curve)
            bells = norm.pdf(mids[:, None], centres, 0.06 * centres + 0.01) @ 3.0**-YEARS + 1e-5
            pair = counts, bells / bells.sum() * counts.sum()
            found.append(deviance(*(pair[::-1] if swapped else pair)))
        return found

    return {
        "14.1": Exercise(
            means,
            "Set ages = (now - t_anchor) % 1 + np.arange(6). Then use np.exp(-K * ages).",
            {
                "Those are the ages. Return the lengths at those ages.": lambda now, L, K, t: (
                    (now - t) % 1 + YEARS
                ),
                "Put brackets around now - t_anchor, and % 1 after them.": lambda now, L, K, t: (
                    curves.vbgf(now - t + YEARS, L, K)
                ),
                "The ages must count from t_anchor.": lambda now, L, K, t: means(now, L, K, 0),
                "Use now and t_anchor, not the numbers of the example.": lambda now, L, K, t: means(
                    2020.75, L, K, 0.25
                ),
                "Add np.arange(6), to get the older cohorts too.": lambda *a: means(*a)[0],
            },
            cases=[(2020.75, 40, 0.6, 0.25), (2021.1, 25, 1.1, 0.8)],
            meaning="In October 2020, the three youngest cohorts are {}, {} and {} cm long.",
        ),
        "14.2": Exercise(
            deviance,
            "In xlogy(a, b), a is counts and b is counts / expected. Then use np.sum.",
            {
                "np.log has no value for an empty class. Use xlogy.": lambda c, e: (
                    2 * c @ np.log(c / e)
                ),
                "Multiply the sum by 2.": lambda c, e: deviance(c, e) / 2,
                "Add the classes up with np.sum.": lambda c, e: 2 * xlogy(c, c / e),
                "The logarithm is of counts / expected.": lambda c, e: 2 * xlogy(c, e).sum(),
            },
            cases=[(np.array([0, 12, 30, 8]), np.array([2.0, 15, 24, 9]))],
            meaning="A trial sample has a deviance of {}. A perfect match would give 0.",
            given={"xlogy": xlogy},
        ),
        "14.3": Exercise(
            lambda *curve: sum(by_month(*curve)),
            "Start with total = 0. In the loop, find the means, then expected = "
            "expected_counts(means, counts), and add deviance(counts, expected) to total.",
            {
                "That is January alone. Move return to the left, out of the loop.": lambda *curve: (
                    by_month(*curve)[0]
                ),
                "In deviance, counts comes first and expected second.": lambda *curve: sum(
                    by_month(*curve, swapped=True)
                ),
                "Pass on Linf, K and t_anchor, not the true values.": lambda *_: sum(
                    by_month(40, 0.6, 0.25)
                ),
                "That is December alone. Inside the loop, write total = total + ...": (
                    lambda *curve: by_month(*curve)[-1]
                ),
            },
            cases=[(40, 0.6, 0.25), (44, 0.45, 0.3)],
            meaning="The true curve has a deviance of {} over the twelve months.",
        ),
        "14.4": Exercise(
            lambda e, t: np.median(100 * abs(e - t) / t),
            "Subtract, drop the sign, divide by truths, multiply by 100, and take the median.",
            {
                "Use np.abs, or high and low errors cancel.": lambda e, t: np.median(
                    100 * (e / t - 1)
                ),
                "Use np.abs before np.median, not after.": lambda e, t: abs(
                    np.median(100 * (e / t - 1))
                ),
                "That is the mean. Use np.median.": lambda e, t: np.mean(100 * abs(e - t) / t),
                "Divide by the truths, not the estimates.": lambda e, t: np.median(
                    100 * abs(1 - t / e)
                ),
                "Divide each error by its truth.": lambda e, t: np.median(100 * abs(e - t)),
            },
            cases=[(np.array([0.7, 0.7, 0.3]), np.array([0.5, 0.8, 1.5]))],
            meaning="Errors of 40%, 12.5% and 80% have a median of {}%.",
        ),
        "14.5": Exercise(
            "south",
            "Run print(gl.lfq.fit(north)), and the same for south. Read the warnings.",
            {"That fit warns that the modes do not move, so its curve means little.": "north"},
            meaning="The south. In the north the modes do not move, so its boxes were mixed up.",
        ),
        "14.6": Exercise(
            south.intervals["K"],
            'Set fit = gl.lfq.fit(south). The answer is then fit.intervals["K"].',
            {
                "That is the port whose fit cannot be trusted.": north.intervals["K"],
                "That is the interval for Linf.": south.intervals["Linf"],
                "That is the estimate. Give its lower and upper limit.": K,
            },
            tolerance=0.02,
            also=[RELEASED_INTERVAL],
            meaning="K is between {} and {} per year. Lengths can do that well when the "
            "modes move.",
        ),
        "14.7": Exercise(
            curves.vbgf(2, Linf, K),
            'Use fit.params["Linf"] and fit.params["K"] in the formula of exercise 14.1, with an '
            "age of 2.",
            {
                "t_anchor is a time of year, and not t0. Leave it out.": curves.vbgf(
                    2, Linf, K, t_anchor
                ),
                "That is the length still to go. Subtract it from Linf.": Linf * np.exp(-2 * K),
            },
            tolerance=0.02,
            meaning="{} cm, for the average fish when it first spawns.",
            given={"fit": south},
        ),
        "14.8": Exercise(
            "b",
            "Can a fish be caught legally before it has reached your length of exercise 14.7?",
            {
                "The average fish passes 22 cm months before it first spawns.": "a",
                "The south port's fit has no warning, and the gap is several centimetres.": "c",
            },
            meaning="The minimum should be higher: near 26 cm, if the average fish is to spawn.",
        ),
    }
