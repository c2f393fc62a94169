"""The answer, hint, meaning and usual mistakes of each exercise."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

import growthlab as gl
from growthlab.course.exercises import Exercise

TAGS = np.array([20.0, 31, 42, 50]), np.array([29.0, 43, 44, 55]), np.array([1.0, 2.5, 0.5, 3])


@cache
def study(cv: float, seed: int) -> dict[str, float]:
    return gl.fabens(*gl.simulate.tags(Linf_cv=cv, seed=seed).to_numpy().T).params


def studies(name: str = "K", seeds: Any = range(100), cv: Any = None) -> Callable[[float], Any]:
    return lambda given: [study(given if cv is None else cv, seed)[name] for seed in seeds]


def summary(experiment: Any) -> Any:
    """The mean and the spread of the results, and their number."""
    if (results := experiment(0.1)) is None or results is ...:
        return results
    if any(result is ... for result in np.ravel(results)):  # the loop's steps are still blank
        return ...
    return np.mean(results), np.std(results), np.size(results), np.mean(experiment(0))


def residuals(K: float, first: Any, second: Any, years: Any) -> Any:
    share = -np.expm1(-K * years)
    left = second - first + first * share
    return left - share * left.mean() / share.mean()


def exercises() -> dict[str, Exercise]:
    first, second, years = gl.simulate.tags(Linf_cv=0.1, fish=1000, seed=1).to_numpy().T
    paused = gl.james(first, second, years + 1 / 12)
    return {
        "13.1": Exercise(
            studies(),
            "Step 1 is like the line that made `alike`, with `cv` and `seed` in place of its "
            'numbers. Step 2 is `gl.fabens` on the columns of `tags`. Step 3 is `fit.params["K"]`.',
            {
                "Every study is the same. Give the simulation `seed=seed`.": studies(
                    seeds=[0] * 100
                ),
                "Every study is the same. Write `seed=seed`, and not 1.": studies(seeds=[1] * 100),
                "These fish are all alike. Write `Linf_cv=cv`.": studies(cv=0),
                "Write `Linf_cv=cv`, so that it works for any cv.": studies(cv=0.1),
                "Those are values of Linf. Keep K.": studies("Linf"),
                "That is only the first study. Move `return` left, in line with the `for`.": (
                    studies(seeds=[0])
                ),
                "That is only the last study. Put `.append` inside the loop.": studies(seeds=[99]),
            },
            probe=summary,
            meaning="Where fish differ by 10%, the mean K is {} per year, and the truth is 0.25.",
        ),
        "13.2": Exercise(
            lambda K, first, second, years: residuals(K, first, second, years) @ years,
            "Write one line for each of the five steps. Both sums in step 3 use `np.sum`.",
            {
                "That is always zero. Step 3 needs both sums, and step 5 needs `years`.": (
                    lambda *given: residuals(*given).sum()
                ),
                "Add the products up with `np.sum`.": lambda *given: residuals(*given) * given[3],
            },
            cases=[(0.1, *TAGS), (0.6, *TAGS)],
            meaning="At a trial K of 0.1, four fish give a trend of {}. The right K gives zero.",
        ),
        "13.8": Exercise(
            paused.params["K"],
            'Write `longer = varied["years"] + 1 / 12`. Give `gl.james` the two lengths and '
            '`longer`, and take `.params["K"]`.',
            {
                "That has no pause. Give `gl.james` the longer times.": (
                    gl.james(first, second, years).params["K"]
                ),
                "That is Fabens' K, which the pause changes far less. Use `gl.james`.": (
                    gl.fabens(first, second, years + 1 / 12).params["K"]
                ),
                "That is Linf. Give K.": paused.params["Linf"],
            },
            meaning="{} per year, where the truth is 0.25. That is further off than Fabens' K.",
        ),
        "13.9": Exercise(
            "no",
            "Fabens' K was biased in all those studies. How often would her rule have missed it?",
            {"In the simulated studies the two mostly agreed, though the bias was real.": "yes"},
            meaning="No. In these studies her rule misses a real bias four times in five, since "
            "James's interval is so wide. And a pause would lower both estimates.",
        ),
    }


def on_real_data() -> dict[str, Exercise]:
    snapper = pd.read_csv(gl.datasets.fetch("snapper_tags"))
    tags = snapper.L1, snapper.L2, snapper.dt
    careful, usual = gl.james(*tags), gl.fabens(*tags)
    rates, plain = (gl.grotag(*tags, (30, 45), terms) for terms in (["outliers"], []))
    return {
        # The salmon take long to load. A test holds these standard errors to statsmodels'.
        "13.3": Exercise(
            0.004445 / 0.0003405,
            'In each table, read the row "temperature" and the column "standard error".',
            {
                "Divide the new standard error by the old one.": 0.0003405 / 0.004445,
                "That is the new standard error. Divide it by the old one.": 0.004445,
                'That allows for the fish only. Add `"survey"`.': 0.0002827 / 0.0003405,
                "That is for flow. Read the row of temperature.": 0.1242 / 0.007836,
                "The coefficient stays the same. Compare the standard errors.": 1,
            },
            tolerance=0.04,
            meaning="{} times. There are thousands of fish, but only about 40 surveys.",
        ),
        "13.4": Exercise(
            careful.intervals["K"],
            'Write `careful = gl.analyse(recaptures, method="james")`. Or give `gl.james` the '
            'columns "L1", "L2" and "dt", in that order.',
            {
                "That is Fabens' interval. Use James's method.": usual.intervals["K"],
                "That is Fabens' profile. Use James's method.": usual.profile().intervals["K"],
                "That is the interval of Linf. Give that of K.": careful.intervals["Linf"],
            },
            meaning="{} to {} per year. That holds Fabens' 0.237, but it also holds values well "
            "above and below it. So it cannot tell you whether Fabens' K is biased.",
        ),
        "13.5": Exercise(
            rates.params["g_alpha"],
            'Growth at the first of your two lengths is `rates.params["g_alpha"]`.',
            {
                "That is the growth at 45 cm. Give `g_alpha`.": rates.params["g_beta"],
                "That is the new length. Give only the growth.": 30 + rates.params["g_alpha"],
            },
            also=[plain.params["g_alpha"]],
            meaning="{} cm in a year. Single fish differ from that by about 30%, which is `nu`.",
        ),
        "13.6": Exercise(
            rates.intervals["g_alpha"],
            "Use `rates.intervals`, with the same name as in 13.5.",
            {"That is at 45 cm. Use `g_alpha`.": rates.intervals["g_beta"]},
            also=[plain.intervals["g_alpha"]],
            meaning="{} to {} cm. Growth at a length is known far better than K.",
        ),
        "13.7": Exercise(
            "yes",
            "Compare the whole interval with her 6 cm.",
            {
                "The fish gain over 7 cm, and she asks for 6.": "no",
                "K is unsure, but her question is on growth. That interval is all "
                "above 6.": "unsure",
            },
            meaning="Yes. The whole interval is above 6 cm.",
        ),
    }
