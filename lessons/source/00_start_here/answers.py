"""The answer, hint and usual mistakes of each exercise."""

from growthlab import datasets, fit
from growthlab.course.exercises import Exercise


def exercises() -> dict[str, Exercise]:
    age, length, fish = datasets.load("croaker_means").to_numpy().T
    curve = fit(age, length)
    return {
        "0.1": Exercise(
            0.01 * 40**3,
            "Copy the calculation of weight_g, with 40 in place of length_cm.",
            {
                "Twice the length is not twice the weight: the length is cubed.": 160,
                "One star multiplies. A power takes two: 40**3.": 0.01 * 40 * 3,
                "In Python a power is written **, not ^.": 0.01 * (40 ^ 3),
            },
        ),
        "0.2": Exercise(
            fish[age >= 7].sum(),
            'Start with old = croaker[croaker["age_years"] >= 7]. Then use np.sum on a column.',
            {
                "Age 7 counts too: use >= and not >.": fish[age > 7].sum(),
                'That is the number of rows. Add up the "fish" column.': (age >= 7).sum(),
            },
        ),
        "0.3": Exercise(
            lambda first, second, days: (second - first) / days * 365,
            "Find the growth per day first. Brackets make the subtraction happen first.",
            {
                "That is growth per day. Multiply by 365.": lambda a, b, days: (b - a) / days,
                "Put brackets around the subtraction.": lambda a, b, days: b - a / days * 365,
            },
            cases=[(10, 12, 73), (31.5, 40, 500)],
        ),
        "0.4": Exercise(
            float(curve.predict(4)),
            "Find 4 on the age axis, go up to the orange curve, and read across to the left.",
            {"That is Linf, the length that old fish approach.": curve.params["Linf"]},
            tolerance=0.03,
        ),
    }
