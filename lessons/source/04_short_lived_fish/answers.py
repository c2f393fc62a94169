"""The answer, hint, meaning and usual mistakes of each exercise."""

from itertools import combinations

from numpy import log, log10

import growthlab as gl
from growthlab.course.exercises import Exercise
from growthlab.curves import vbgf

PAIRS = list(combinations(range(1, 9), 2))


def new_Linf(L0: float, L1: float, L2: float) -> float:
    return (L1**2 - L2 * L0) / (2 * L1 - L2 - L0)


def correct(L0: float, L1: float, L2: float, t1: float) -> tuple[float, float, float]:
    """By the factor by which growth shrinks from the first interval to the second."""
    Linf, K = new_Linf(L0, L1, L2), log((L1 - L0) / (L2 - L1)) / t1
    return Linf, K, log(1 - L0 / Linf) / K


def exercises() -> dict[str, Exercise]:
    sardinella = gl.datasets.load("clupeoids").set_index("stock").loc["Suez sardinella"]
    anchovy = gl.datasets.load("simulated_anchovy")
    fit = gl.fit(anchovy.age_years, anchovy.length_mm)
    corrected = gl.hatching_correction(**fit.params, L0=4, anchors=(3, 6))
    L1, L2 = fit.predict([3, 6])

    def tried(pair: tuple[int, int]) -> str:
        new = gl.hatching_correction(**sardinella[["Linf", "K", "t0"]], L0=4, anchors=pair).params
        return (
            f"For the sardinella, anchors {pair} give K = {new['K']:.2f} and "
            f"Linf = {new['Linf']:.2f}. Both must match the paper's. Try another pair."
        )

    def unequal(pair: tuple[int, int]) -> str:
        ages = " and ".join(str(age) for age in pair if age not in (2, 7))
        return f"Not {pair}. The rows must be equal at both anchors, and they differ at {ages}."

    return {
        "4.1": Exercise(
            log(1 - 4 / 179.8) / 0.37,
            "ln is `np.log`. Expect a small negative number.",
            {
                "Use np.log, not np.log10.": log10(1 - 4 / 179.8) / 0.37,
                "Divide by K; do not multiply.": log(1 - 4 / 179.8) * 0.37,
                "That is the published t0. Use the formula, with 4 mm.": -1.46,
                "Both lengths must be in mm: L0 is 4.": log(1 - 0.4 / 179.8) / 0.37,
            },
            tolerance=0.02,
            meaning="{} years, or about three weeks before hatching. The published t0 is -1.46.",
        ),
        "4.2": Exercise(
            new_Linf,
            "The top is `L1**2 - L2 * L0`. Return the top divided by the bottom.",
            {
                "The denominator ends with L0, not L1.": lambda a, b, c: (b**2 - c * a) / (b - c),
                "The numerator needs brackets.": lambda a, b, c: b**2 - c * a / (2 * b - c - a),
                "The denominator needs brackets.": lambda a, b, c: (b**2 - c * a) / 2 * b - c - a,
                "The top and the bottom each need brackets.": lambda a, b, c: (
                    b**2 - c * a / 2 * b - c - a
                ),
            },
            cases=[(4, 145.28, 168.42), (10, 60, 85)],
            meaning="Lengths of 4, 145.28 and 168.42 mm lie on a curve with Linf = {} mm.",
        ),
        "4.3": Exercise(
            (2, 4),
            "Choose the stock in the explorer, and try pairs whose second age is twice the first.",
            {tried(pair): pair for pair in PAIRS if pair != (2, 4)}
            | {"Those are K and Linf. Give the two ages that lead to them.": (1.13, 158.3)},
            also=[(4, 2)],
            meaning="Ages {} and {} years. Six of the other stocks used ages 3 and 6.",
        ),
        "4.4": Exercise(
            (2, 7),
            "At an anchor age, the corrected curve has the same length as the original.",
            {unequal(pair): pair for pair in PAIRS if pair != (2, 7) and pair[1] < 8}
            | {"Those are lengths. Give the two ages.": (129.82, 171.94)},
            also=[(7, 2)],
            meaning="Ages {} and {} years: only there are the rows equal. The heading is wrong.",
        ),
        "4.5": Exercise(
            (80.51 / 107.44) ** 3,
            "Divide the corrected length by the original one, then cube the result.",
            {
                "That is the ratio of lengths. Cube it.": 80.51 / 107.44,
                "That is upside down: the corrected fish is the lighter.": (107.44 / 80.51) ** 3,
                "That is the share that is lost. Give the share that is left.": (
                    1 - (80.51 / 107.44) ** 3
                ),
                "The power is 3, and not 2.": (80.51 / 107.44) ** 2,
            },
            tolerance=0.02,
            meaning="{} of the original weight. A quarter less length is over half less weight.",
        ),
        "4.6": Exercise(
            fit.predict(0),
            'Start with `fit = gl.fit(anchovy["age_years"], anchovy["length_mm"])`. '
            "Then use `.predict`.",
            {
                "That is t0, the age at length 0. Give the length at age 0.": fit.params["t0"],
                "That is the true length at hatching. Give what the fitted curve says.": 4,
                "That is the length at age 1. Ask for age 0.": fit.predict(1),
                "That is Linf. Use `.predict(0)`.": fit.params["Linf"],
            },
            meaning="{} mm, for a fish that hatches at 4 mm. One possible cause is the net.",
            given={"gl": gl, "anchovy": anchovy},
        ),
        "4.7": Exercise(
            correct,
            "The first line is `Linf = new_Linf(L0, L1, L2)`. The last is `return Linf, K, t0`.",
            {
                "Return three values: `return Linf, K, t0`.": lambda *given: correct(*given)[:2],
                "Return Linf first, then K, then t0.": lambda *given: [
                    correct(*given)[at] for at in (1, 0, 2)
                ],
            },
            cases=[(4, 145.28, 168.42, 3), (10, 60, 85, 2)],
            meaning="The Galician sprat gets Linf = {} mm, K = {} per year and t0 = {} years.",
            given={"new_Linf": new_Linf},
        ),
        "4.8": Exercise(
            corrected.predict(1),
            "Start with `Linf, K, t0 = correct(4, fit.predict(3), fit.predict(6), 3)`.",
            {
                "That is the uncorrected curve. Use the values from `correct`.": fit.predict(1),
                "t1 is the first anchor age, 3.": vbgf(1, *correct(4, L1, L2, 6)),
                "t1 is the first anchor age, 3, and not the age that you want.": fit.predict(3),
                "That is the Galician sprat. Use the anchovy's `fit`.": 80.51,
                "That is the new Linf. Give the length at age 1.": corrected.params["Linf"],
            },
            meaning="{} mm at age 1. The uncorrected curve says 89 mm.",
            given={"gl": gl, "fit": fit, "correct": correct},
        ),
        "4.9": Exercise(
            "b",
            "Which of the two intervals holds 74 mm?",
            {
                "That curve describes today's catch, and is 15 mm too long at age 1.": "a",
                "74 mm is inside the interval of one of the two curves.": "c",
            },
            meaning="The corrected curve. New data, and not the method, have shown it to be right.",
        ),
    }
