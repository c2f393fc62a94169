"""The answer, hint, meaning and usual mistakes of each exercise."""

import numpy as np
from numpy import cos, pi, sin

import growthlab as gl
from growthlab.checks import Array
from growthlab.course.exercises import Exercise

FACTORS = [1.0, 2.0, 0.5, 0.0, 1.5]


def grow(factors: list[float], L: float, Linf: float, K: float) -> Array:
    return Linf - (Linf - L) * np.cumprod(1 - np.array(factors) * K / 365)


def exercises() -> dict[str, Exercise]:
    age, length = gl.datasets.load("atlantic_salmon").to_numpy().T
    salmon, step = gl.fit(age, length, "ngt"), gl.fit(age, length, "step")
    NGT = salmon.params["NGT"]
    trout = gl.datasets.load("simulated_trout").to_numpy().T
    plain, wave, paused = (gl.fit(trout[0], trout[1], model) for model in ("vbgf", "somers", "ngt"))
    limits = paused.profile().intervals

    def winter(fit: gl.Fit, november: float = 1.58, march: float = 1.92) -> float:
        return float(fit.predict(march) - fit.predict(november))

    by_months = winter(paused, 1 + 7 / 12, 1 + 11 / 12)
    by_days = winter(paused, 1 + 214 / 365, 1 + 334 / 365)

    return {
        "6.1": Exercise(
            lambda t, ts, C: 1 + C * cos(2 * pi * (t - ts)),
            "All of `2 * np.pi * (t - ts)` goes inside `np.cos( )`.",
            {
                "The rate uses the cosine.": lambda t, ts, C: 1 + C * sin(2 * pi * (t - ts)),
                "A year is a whole turn: include 2 * np.pi.": lambda t, ts, C: 1 + C * cos(t - ts),
                "Growth is fastest at ts: add.": lambda t, ts, C: 1 - C * cos(2 * pi * (t - ts)),
                "`np.cos` does not take degrees. A whole turn is 2 * np.pi.": lambda t, ts, C: (
                    1 + C * cos(360 * (t - ts))
                ),
            },
            cases=[(0.3, 0.1, 0.6), (1.7, 0.2, 1.5)],
            meaning="With C = 0.6, growth is {} times its usual rate at 0.2 years after ts.",
        ),
        "6.6": Exercise(
            grow,
            "Start with `lengths = []`. In the loop, write `L = L + factor * K * (Linf - L) "
            "/ 365`, "
            "and then `lengths.append(L)`. The `return` lines up with the `for`.",
            {
                "That is only the first day. Move `return` left, in line with the `for`.": (
                    lambda *given: grow(*given)[:1]
                ),
                "That is only the last day. Append `L` inside the loop, and return the list. "
                "`lengths = []` goes before the loop.": lambda *given: grow(*given)[-1:],
                "Append `L` after you have added the day's growth, not before.": lambda *given: (
                    np.r_[given[1], grow(*given)[:-1]]
                ),
                "`L` never changes. Write `L = L + ...`, so that each day starts from the last.": (
                    lambda days, L, Linf, K: L + np.array(days) * K * (Linf - L) / 365
                ),
                "That is each day's growth. Append the length, `L`.": lambda *given: np.diff(
                    np.r_[given[1], grow(*given)]
                ),
                "That is each day's growth. Add it to `L`, and append `L`.": (
                    lambda days, L, Linf, K: np.array(days) * K * (Linf - L) / 365
                ),
                "K is per year, so divide the growth by 365.": lambda days, L, Linf, K: grow(
                    days, L, Linf, 365 * K
                ),
            },
            cases=[(FACTORS, 10, 120, 1.2), (FACTORS, 1, 50, 30)],
            also=[lambda *given: np.r_[given[1], grow(*given)]],
            meaning="In a trial, a fish of 10 mm is {} mm after one day, and {} mm after two.",
        ),
        "6.7": Exercise(
            lambda away, NGT: (1 + cos(2 * pi * away / (1 - NGT))) * (away < (1 - NGT) / 2),
            "Start with `turn = np.minimum(away / (1 - NGT), 0.5)`.",
            {
                "Your fish starts to grow again in the pause. Apply `np.minimum` after "
                "you divide.": lambda a, NGT: 1 + cos(2 * pi * a / (1 - NGT)),
            },
            cases=[(0.1, 0.3), (0.45, 0.3), (0.2, 0.15)],
            meaning="With a pause of 0.3, growth is {} times its usual rate at 0.1 years from ts.",
        ),
        "6.2": Exercise(
            1.32 * (1 - 0.37),
            "The fish grows for 1 - NGT of the year.",
            {
                "NGT is the share of the year with no growth. Use the rest.": 1.32 * 0.37,
                "Multiply: spread over the whole year, the rate is lower.": 1.32 / (1 - 0.37),
                "Multiply, and by the share of the year with growth: 1 - NGT.": 1.32 / 0.37,
            },
            meaning="{} per year. That is the number to compare with the K of a plain curve.",
        ),
        "6.3": Exercise(
            NGT * 365,
            "NGT is a fraction of a year of 365 days.",
            {
                "That is the printed pause. Use our fit.": 0.27 * 365,
                "That is in months. Give days.": NGT * 12,
                "That is in years. Multiply by 365.": NGT,
                "Those are the days on which it does grow.": (1 - NGT) * 365,
            },
            tolerance=0.015,
            meaning="{} days, or over four months. The printed curve has three.",
            given={"salmon_fit": salmon},
        ),
        "6.4": Exercise(
            step.params["NGT"],
            'Fit with `gl.fit(age, length, "step")`, and take `.params["NGT"]`.',
            {
                'That is the pause of the smooth curve. Fit `"step"`.': NGT,
                "That is in days. Give it in years.": step.params["NGT"] * 365,
            },
            tolerance=0.01,
            meaning="{} years. It is too long, because this model counts slow growth as none.",
            given={"step_fit": step},
        ),
        "6.5": Exercise(
            "yes",
            'Look in the row "NGT", under "lower".',
            {"Look again at the lower limit of NGT: the data allow no pause at all.": "no"},
            meaning="Yes. These data cannot show that the pout ever stops growing.",
        ),
        "6.8": Exercise(
            wave.params["C"],
            'Start with `wave = gl.fit(trout["age_years"], trout["length_cm"], "somers")`.',
            {
                "That is the salmon. Use the columns of `trout`.": (
                    gl.fit(age, length, "somers").params["C"]
                )
            },
            tolerance=0.01,
            meaning="C is {}. Above 1, this curve shrinks, which is the sign of a pause.",
            given={"wave": wave},
        ),
        "6.9": Exercise(
            limits["NGT"],
            'Copy your fit, with `"ngt"` in place of `"somers"` and `paused` as its name.',
            {
                "That is the estimate. Give its lower and upper limit.": paused.params["NGT"],
                "That is in days. Give it in years.": np.multiply(limits["NGT"], 365),
                "That is the interval for ts.": limits["ts"],
                "That is the salmon. Use the columns of `trout`.": (
                    salmon.profile().intervals["NGT"]
                ),
            },
            tolerance=0.02,
            meaning="From {} to {} years: three or four months. That is far from zero.",
        ),
        "6.10": Exercise(
            winter(paused),
            "Subtract the length at age 1.58 from the length at age 1.92.",
            {
                "That is Somers' curve, which shrinks. Use `paused`.": winter(wave),
                "That curve has no seasons. Use `paused`.": winter(plain),
                "That is the time between the dates. Subtract the lengths.": 1.92 - 1.58,
                "That is the length at age 0.34. Use `.predict` at each age, and then subtract.": (
                    paused.predict(0.34)
                ),
            },
            tolerance=0.3,
            also=[0, by_months, by_days],
            meaning="{} cm in four months. The pause fills almost all of that time.",
            given={"paused": paused},
        ),
        "6.11": Exercise(
            "november",
            "Compare the growth over the winter with the 2 cm that she needs.",
            {"The trout add almost nothing by March, and she needs 2 cm.": "march"},
            meaning="In November. A curve with no seasons would have told her to wait.",
        ),
    }
