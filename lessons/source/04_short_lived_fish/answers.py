"""The answer, hint and usual mistakes of each exercise."""

from numpy import log, log10

from growthlab.course.exercises import Exercise


def exercises() -> dict[str, Exercise]:
    return {
        "4.1": Exercise(
            log(1 - 4 / 179.8) / 0.37,
            "Use np.log. Expect a small negative number.",
            {
                "Use np.log, not np.log10.": log10(1 - 4 / 179.8) / 0.37,
                "Divide by K; do not multiply.": log(1 - 4 / 179.8) * 0.37,
            },
            tolerance=0.02,
        ),
        "4.2": Exercise(
            lambda L0, L1, L2: (L1**2 - L2 * L0) / (2 * L1 - L2 - L0),
            "The top and the bottom of the fraction each need brackets.",
            {
                "The denominator ends with L0, not L1.": lambda a, b, c: (b**2 - c * a) / (b - c),
                "The numerator needs brackets.": lambda a, b, c: b**2 - c * a / (2 * b - c - a),
                "The denominator needs brackets.": lambda a, b, c: (b**2 - c * a) / 2 * b - c - a,
            },
            cases=[(4, 145.28, 168.42), (10, 60, 85)],
        ),
        "4.3": Exercise(
            (2, 4),
            "Choose the stock in the explorer, and try pairs whose second age is twice the first.",
            {
                "Ages 3 and 6 reproduce six other stocks, but not this one.": (3, 6),
                "Those are the ages. Give the younger one first.": (4, 2),
            },
        ),
        "4.4": Exercise(
            (2, 7),
            "At an anchor age, the corrected curve has the same length as the original.",
            {"That is the heading, but the two rows differ at age 5.": (2, 5)},
        ),
        "4.5": Exercise(
            (80.51 / 107.44) ** 3,
            "Divide the corrected length at age 1 by the original one, then cube the result.",
            {
                "That is the ratio of lengths. Cube it.": 80.51 / 107.44,
                "That is upside down: the corrected fish is the lighter.": (107.44 / 80.51) ** 3,
            },
            tolerance=0.02,
        ),
    }
