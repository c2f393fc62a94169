"""The answer, hint, meaning and usual mistakes of each exercise."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.special import softmax

import growthlab as gl
from growthlab.course.exercises import Exercise

FOUR = ["vbgf", "gompertz", "logistic", "richards"]


def monod(t: Any, top: float = 70, half: float = 3) -> Any:
    return top / (1 + half / t)


def F_of(together: float, apart: float, n: int) -> float:
    return (together / apart - 1) * (n - 6) / 3


def exercises() -> dict[str, Exercise]:
    females = gl.datasets.load("simulated_snapper").query("sex == 'F'")
    age, length = females.age_years, females.length_cm
    usual, given = gl.fit(age, length).rss, gl.fit(age, length, monod).rss

    def try_curve(curve: Any) -> Any:
        """Whether it is a new curve, and whether its RSS is under twice von Bertalanffy's."""
        if (first := curve(np.float64(1))) is None or first is ...:
            return first
        rss = gl.fit(age, length, curve).rss
        return not np.isclose(rss, given), rss < 2 * usual

    return {
        "11.1": Exercise(
            monod,
            "Put brackets around `half + t`.",
            {"Put brackets around `half + t`.": lambda t, top, half: top * t / half + t},
            cases=[(3.0, 70, 3), (8.0, 60, 1.5)],
            meaning="With a top of 70 cm and a half of 3, it gives {} cm at age 3: half of "
            "the top.",
        ),
        "11.2": Exercise(
            lambda t, a=20, b=0.5: a * t**b,
            "A straight line is too stiff. Try `a` times a function of `t` that bends, and use `b` "
            "to move it or to change the bend.",
            {
                "That is the Monod curve again. Make up another.": monod,
                "That curve has the wrong shape for these fish: its RSS is over twice that of von "
                "Bertalanffy. It must rise fast at first, and then more slowly. Use both `a` and "
                "`b`.": lambda t, a=20, b=0.5: a + b * t,
            },
            probe=try_curve,
            meaning="Your curve fits. The next cell draws it beside the others, with its RSS.",
        ),
        "11.3": Exercise(
            lambda rss, n, p: n * (np.log(rss) - np.log(n)) + 2 * p,
            "ln is `np.log`, and all of `rss / n` goes between its brackets.",
            {"Each parameter costs 2: add `2 * p`.": lambda rss, n, p: n * np.log(rss / n)},
            tolerance=0.0005,
            cases=[(791.1, 96, 3), (50, 12, 5)],
            meaning="Von Bertalanffy gets {} for these females. Alone, that number means nothing.",
        ),
        "11.4": Exercise(
            lambda aics: softmax(-aics / 2),
            "Start with `delta = aics - np.min(aics)`. Then work out the support, and divide it by "
            "its own `np.sum`.",
            {
                "That is the support. Divide it by its sum.": lambda x: np.exp((x.min() - x) / 2),
                "Those are the deltas. Go on to the support and the weights.": lambda x: (
                    x - x.min()
                ),
                "The worst curve gets the most weight. Check the minus sign.": lambda x: softmax(
                    x / 2
                ),
                "Halve each delta: the support is `np.exp(-delta / 2)`.": lambda x: softmax(-x),
                "Subtract the lowest AIC first, or large values give 0 / 0.": lambda x: (
                    np.exp(-x / 2) / np.exp(-x / 2).sum()
                ),
            },
            cases=[(np.array([100.0, 102, 110]),), (np.array([9491.0, 9488.1]),)],
            meaning="Deltas of 0, 2 and 10 give Akaike weights of {}, {} and {}.",
        ),
        "11.5": Exercise(
            np.dot,
            "Use `np.sum` on `values * weights`.",
            {
                "That is the plain mean. Use the weights.": lambda values, _: np.mean(values),
                "Add them up with `np.sum`. The weights already do the dividing.": lambda x, w: (
                    np.mean(x * w)
                ),
                "Add the products up with `np.sum`.": np.multiply,
            },
            cases=[(np.array([62.0, 60, 58]), np.array([0.7, 0.2, 0.1]))],
            meaning="Lengths of 62, 60 and 58 cm, with Akaike weights of 0.7, 0.2 and 0.1, "
            "average {} cm.",
        ),
        "11.6": Exercise(
            F_of,
            "Work out `gain = (together - apart) / 3`, and then the bottom. Divide the one by the "
            "other.",
            {
                "Put brackets around the whole bottom, or give it a line of its own.": (
                    lambda together, apart, n: (together - apart) / 3 / apart / (n - 6)
                )
            },
            cases=[(1200, 1000, 66), (2836, 1585, 192)],
            meaning="With 66 fish, a fall in RSS from 1,200 to 1,000 gives F = {}.",
        ),
        "11.7": Exercise(
            "linf",
            "Find the single parameter whose row has a P (any spread) far below 0.05.",
            {
                "Sharing K hardly harms the fit: its P is large.": "k",
                "Sharing t0 hardly harms the fit: its P is large.": "t0",
                "The row for the same curve has a tiny P, so something differs.": "none",
            },
            meaning="Linf differs. The sexes can share K and t0, which makes those more precise.",
        ),
    }


def on_real_data() -> dict[str, Exercise]:
    everyone = pd.read_csv(gl.datasets.fetch("hake"))
    hake = everyone[everyone.Sex != "U"]
    tests = gl.kimura(hake.Age_yrs, hake.Length_cm, hake.Sex)
    joint, F = tests.fits["all differ"], tests.table()["F"]
    she, he, together = joint.separate["F"], joint.separate["M"], joint.pooled
    assert isinstance(she, gl.Fit) and isinstance(he, gl.Fit)
    ranking = gl.compare(he.age, he.length, FOUR).table()

    def best_weight(fit: gl.Fit, curves: list[str]) -> float:
        return float(gl.compare(fit.age, fit.length, curves).table().weight.max())

    return {
        "11.8": Exercise(
            ranking.weight.max(),
            'Copy the line with `gl.compare`, and give it `he["Age_yrs"]` and `he["Length_cm"]`. '
            "Read the last column of the top row.",
            {
                "That is for the females. Use `he`.": best_weight(she, FOUR),
                'That is with three curves. Add `"richards"`.': best_weight(he, FOUR[:3]),
                "That is for von Bertalanffy. Read the top row.": ranking.weight["vbgf"],
                "That is its delta. Read the last column.": 0,
                "That is its AICc. Read the last column.": ranking.AICc.min(),
            },
            tolerance=0.01,
            meaning="An Akaike weight of only {}. All four deltas are under 2, so no curve wins.",
        ),
        "11.9": Exercise(
            F["same curve"],
            "`together` is the `.rss` of the fit to `hake`. `apart` is `she_fit.rss + he_fit.rss`.",
            {
                "That is the test of Linf alone. Test the whole curve.": F["same Linf"],
                "`apart` is the sum of the two RSS, and not their mean.": F_of(
                    together.rss, joint.rss / 2, joint.n
                ),
                "n is the number of all the hake, and not of one sex.": F_of(
                    together.rss, joint.rss, he.n
                ),
            },
            meaning="F is {}, where chance seldom gives more than 3. The sexes surely differ.",
            given={"she_fit": she, "he_fit": he, "one_fit": together, "F_of": F_of}
            | {"hake": hake, "she": she.age, "he": he.age},
        ),
        "11.10": Exercise(
            she.predict(10) - he.predict(10),
            "Use `.predict(10)` on each fit, and subtract the male from the female.",
            {
                "That is the difference in Linf. Use the lengths at age 10.": (
                    she.params["Linf"] - he.params["Linf"]
                ),
                "That is the female's length. Subtract the male's.": she.predict(10),
            },
            tolerance=0.01,
            meaning="{} cm, or a tenth of the male's length.",
            given={"she_fit": she, "he_fit": he, "one_fit": together},
        ),
        "11.11": Exercise(
            "no",
            "Compare the whole interval with the manager's 2 cm.",
            {"The difference is about 5 cm, and its whole interval is far above 2.": "yes"},
            meaning="No. The difference is both real and large, so each sex needs its own curve.",
        ),
    }
