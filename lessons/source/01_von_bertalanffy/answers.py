"""The answer, hint, meaning and usual mistakes of each exercise."""

from numpy import exp, log, log10

import growthlab as gl
from growthlab.course.exercises import Exercise
from growthlab.curves import vbgf


def age_at(L: float, Linf: float, K: float, t0: float) -> float:
    return float(t0 - log(1 - L / Linf) / K)


def exercises() -> dict[str, Exercise]:
    age, length, _ = gl.datasets.load("croaker_means").to_numpy().T
    croaker = gl.fit(age, length).params
    Linf, K, t0 = croaker.values()
    bream = gl.datasets.load("simulated_bream")
    bream_fit = gl.fit(bream.age_years, bream.length_cm)
    own = bream_fit.params
    return {
        "1.1": Exercise(
            0.25 * (366 - 250),
            "Multiply K by the gap between 366 and 250.",
            {
                "K multiplies the gap that is left, and not the length reached.": 0.25 * 250,
                "K multiplies the gap that is left, and not all of Linf.": 0.25 * 366,
                "Put brackets around Linf - L.": 0.25 * 366 - 250,
                "That is the gap. Multiply it by K.": 116,
            },
            meaning="{} mm a year. As the fish grows, its gap shrinks, and so does this rate.",
        ),
        "1.2": Exercise(
            vbgf,
            "The gap is `Linf * np.exp( )`, with `-K * (t - t0)` between the brackets.",
            {
                "The sign of t0 is wrong: use t - t0.": lambda t, L, K, t0: vbgf(t, L, K, -t0),
                "t0 is missing.": lambda t, L, K, t0: vbgf(t, L, K),
                "The exponent needs its minus sign.": lambda t, L, K, t0: vbgf(t, L, -K, t0),
                "Put brackets around t - t0.": lambda t, L, K, t0: L * (1 - exp(-K * t - t0)),
                "That is the gap. Return Linf minus the gap.": lambda t, L, K, t0: (
                    L - vbgf(t, L, K, t0)
                ),
                "Put brackets around all of `1 - np.exp( )`, or multiply the gap by Linf.": (
                    lambda t, L, K, t0: L - exp(-K * (t - t0))
                ),
                "Linf is counted twice: the gap already holds it.": lambda t, L, K, t0: (
                    L * (1 - L * exp(-K * (t - t0)))
                ),
            },
            cases=[(2.0, 366, 0.25, -3.0), (0.5, 20, 1.2, 0.1)],
            meaning="With Linf 366, K 0.25 and t0 -3, it gives {} mm at age 2.",
        ),
        "1.3": Exercise(
            log(2) / K,
            "ln is `np.log`, and the name `K` already holds the fitted value.",
            {
                "Divide by K; do not multiply.": log(2) * K,
                "Use np.log, not np.log10.": log10(2) / K,
                "The top is ln(2), and not 1.": 1 / K,
                "The top is ln(2), and not one half.": 0.5 / K,
            },
            tolerance=0.02,
            meaning="{} years. In twice that time, the fish closes three quarters of its gap.",
            given=croaker,
        ),
        "1.4": Exercise(
            age_at(300, Linf, K, t0),
            "The names `Linf`, `K` and `t0` already hold the fitted values. L is 300.",
            {
                "You left out t0.": age_at(300, Linf, K, 0),
                "Use np.log, not np.log10.": t0 - log10(1 - 300 / Linf) / K,
                "Subtract the logarithm; it is itself negative.": t0 + log(1 - 300 / Linf) / K,
                "t0 is negative. Keep its sign.": age_at(300, Linf, K, -t0),
                "The fit is in mm, so L is 300, and not 30.": age_at(30, Linf, K, t0),
                "Use the fitted `Linf`, `K` and `t0`, not rounded values.": age_at(
                    300, 366, 0.25, -3
                ),
            },
            tolerance=0.02,
            meaning="{} years. About half of the males are shorter than 300 mm at that age.",
            given=croaker,
        ),
        "1.5": Exercise(
            "c",
            'Write `print(gl.fit(young["age_years"], young["length_mm"]))`, and read the warning.',
            {
                "Print the fit to `young`, and compare its Linf with 366 mm.": "a",
                "Linf comes from how the curve bends, not from the largest fish. Print "
                "the fit.": "b",
            },
            meaning="Up to age 6 the means rise in a straight line, so they show no final length.",
        ),
        "1.6": Exercise(
            own["Linf"],
            'Start with `bream_fit = gl.fit(bream["age_years"], bream["length_cm"])`.',
            {
                "That is the croaker's Linf. Use `bream_fit`, and the bream's columns.": Linf,
                "That is the largest fish. Linf comes from the fit.": bream.length_cm.max(),
                "That is the curve at age 10. Linf is in `.params`.": bream_fit.predict(10),
            },
            meaning="Linf is {} cm. The curve levels off within the data, so we can trust that.",
            given={"gl": gl, "bream": bream},
        ),
        "1.7": Exercise(
            age_at,
            "Copy your answer to exercise 1.4, with `return` before it and `L` in place of 300.",
            {"Use `L` in place of 300.": lambda L, *curve: age_at(300, *curve)},
            cases=[(300, 366, 0.25, -3), (250, 400, 0.6, 0.5)],
            meaning="With Linf 366, K 0.25 and t0 -3, a fish of 300 mm is {} years old.",
        ),
        "1.8": Exercise(
            age_at(25, **own),
            'Give `age_at` 25, and then `bream_fit.params["Linf"]`, and the same for K and t0.',
            {
                "That uses the croaker's K and t0.": age_at(25, own["Linf"], K, t0),
                "That uses the croaker's Linf.": age_at(25, **own | {"Linf": Linf}),
                "That uses the croaker's t0.": age_at(25, own["Linf"], own["K"], t0),
                "That uses the croaker's K.": age_at(25, own["Linf"], K, own["t0"]),
                "Those are the croaker's parameters. Use the bream's.": age_at(25, **croaker),
                "You left out t0.": age_at(25, **own | {"t0": 0}),
                "That is the length at age 25. Use `age_at`.": bream_fit.predict(25),
                "That is the length at age 3. Find the age at 25 cm.": bream_fit.predict(3),
            },
            tolerance=0.01,
            meaning="{} years. From that age, the average bream can be caught.",
            given={"age_at": age_at, "bream_fit": bream_fit, "bream_Linf": own["Linf"]},
        ),
        "1.9": Exercise(
            "b",
            "Which comes first: the legal length, or the age of 3?",
            {
                "The average bream is legal at about 2.2 years, before it spawns at 3.": "a",
                "The whole interval lies below 3 years, so the data do say.": "c",
            },
            meaning="The minimum should be higher. The average bream is 29 cm long at age 3.",
        ),
    }
