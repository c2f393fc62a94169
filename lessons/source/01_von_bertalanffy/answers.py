"""The answer, hint and usual mistakes of each exercise."""

from numpy import exp, log, log10

from growthlab import curves, datasets, fit
from growthlab.course.exercises import Exercise


def exercises() -> dict[str, Exercise]:
    age, length, _ = datasets.load("croaker_means").to_numpy().T
    Linf, K, t0 = fit(age, length).params.values()
    return {
        "1.1": Exercise(
            0.25 * (366 - 250),
            "Multiply K by the length that the fish still has to go.",
            {
                "K multiplies the length still to go, not the length reached.": 0.25 * 250,
                "Put brackets around Linf - L.": 0.25 * 366 - 250,
            },
        ),
        "1.2": Exercise(
            curves.vbgf,
            "Start from the line that defines formula, and put (t - t0) in place of ages.",
            {
                "The sign of t0 is wrong: use t - t0.": lambda t, L, K, t0: curves.vbgf(
                    t, L, K, -t0
                ),
                "t0 is missing.": lambda t, L, K, t0: curves.vbgf(t, L, K),
                "The exponent needs its minus sign.": lambda t, L, K, t0: curves.vbgf(t, L, -K, t0),
                "Put brackets around t - t0.": lambda t, L, K, t0: L * (1 - exp(-K * t - t0)),
            },
            cases=[(2.0, 366, 0.25, -3.0), (0.5, 20, 1.2, 0.1)],
        ),
        "1.3": Exercise(
            log(2) / K,
            "The gap halves every ln 2 / K years, and ln is np.log.",
            {
                "Divide by K; do not multiply.": log(2) * K,
                "Use np.log, not np.log10.": log10(2) / K,
            },
            tolerance=0.02,
        ),
        "1.4": Exercise(
            t0 - log(1 - 300 / Linf) / K,
            "The names Linf, K and t0 already hold the fitted values. L is 300.",
            {
                "You left out t0.": -log(1 - 300 / Linf) / K,
                "Use np.log, not np.log10.": t0 - log10(1 - 300 / Linf) / K,
                "Subtract the logarithm; it is itself negative.": t0 + log(1 - 300 / Linf) / K,
            },
            tolerance=0.02,
        ),
        "1.5": Exercise(
            "c",
            'Run gl.fit(young["age_years"], young["length_mm"]) in a new cell. Read its warning.',
            {
                "Run the fit: Linf moves a very long way.": "a",
                "Linf comes from how the curve bends, not from the largest fish. Run the fit.": "b",
            },
        ),
    }
