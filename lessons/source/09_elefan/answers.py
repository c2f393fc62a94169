"""The answer, hint and usual mistakes of each exercise."""

from numpy import exp

from growthlab.course.exercises import Exercise


def exercises() -> dict[str, Exercise]:
    return {
        "9.1": Exercise(
            10 / (11 / 12),
            "Eleven months are 11 / 12 of a year. Put brackets around that.",
            {
                "That is cm a month.": 10 / 11,
                "That is the growth in 11 months. Scale it up to 12.": 10,
                "Divide by 11 / 12; do not multiply.": 10 * 11 / 12,
            },
            tolerance=0.01,
        ),
        "9.2": Exercise(
            30 / 12,
            "The moving average is the mean of all five counts.",
            {
                "The average includes the middle class itself.": 30 / 7.5,
                "Divide by the mean of the five, not by their sum.": 30 / 60,
            },
        ),
        "9.3": Exercise(
            lambda esp, asp: 10 ** (esp / asp) / 10,
            "A power is **, and esp / asp needs brackets.",
            {
                "That is the plain ratio. Rn is 10 to that power, over 10.": lambda e, a: e / a,
                "Divide by 10 at the end.": lambda e, a: 10 ** (e / a),
                "The base is 10, not e.": lambda e, a: exp(e / a) / 10,
            },
            cases=[(32.0, 60.4), (-1.0, 6.5)],
        ),
        "9.4": Exercise(
            0.6 * 40**2 / 48**2,
            "Work out K * Linf**2 for the first pair, and divide by 48**2.",
            {
                "Square both lengths.": 0.6 * 40 / 48,
                "A higher Linf needs a lower K.": 0.6 * 48**2 / 40**2,
            },
            tolerance=0.01,
        ),
    }
