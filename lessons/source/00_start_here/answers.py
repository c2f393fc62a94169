"""The answer, hint, meaning and usual mistakes of each exercise."""

import growthlab as gl
from growthlab.course.exercises import Exercise


def exercises() -> dict[str, Exercise]:
    croaker, carp = gl.datasets.load("croaker_means"), gl.datasets.load("simulated_carp")
    age, length, fish = croaker.to_numpy().T
    curve, carp_fit = gl.fit(age, length), gl.fit(carp.age_years, carp.length_cm)
    at_3 = float(carp_fit.predict(3))
    return {
        "0.1": Exercise(
            0.01 * 40**3,
            "Copy the calculation of `weight_g`, with 40 in place of `length_cm`.",
            {
                "Twice the length is not twice the weight: the length is cubed.": 160,
                "That is the fish of 20 cm. Use 40 in place of `length_cm`.": 80,
                "One star multiplies. A power takes two: `40**3`.": 0.01 * 40 * 3,
                "In Python a power is written **, not ^.": 0.01 * (40 ^ 3),
                "The power is 3, and not 2.": 16,
            },
            meaning="{} g. Twice the length gives eight times the weight.",
        ),
        "0.2": Exercise(
            fish[age >= 7].sum(),
            'Start with `old = croaker[croaker["age_years"] >= 7]`. Then use `np.sum` on a column.',
            {
                "Age 7 counts too: use >= and not >.": fish[age > 7].sum(),
                'That is the number of rows. Add up the "fish" column.': (age >= 7).sum(),
                "That is all the fish. Add up the column of `old`.": fish.sum(),
                "Those are the young fish. Pick the old ones first.": fish[age <= 3].sum(),
                "Those are the right fish. Add them up with `np.sum`.": fish[age >= 7],
            },
            meaning="{} fish, of the 114 in the sample.",
            given={"croaker": croaker},
        ),
        "0.3": Exercise(
            lambda first, second, days: (second - first) / days * 365,
            "Find the growth per day first. Brackets make the subtraction happen first.",
            {
                "That is growth per day. Multiply by 365.": lambda a, b, days: (b - a) / days,
                "Put brackets around the subtraction.": lambda a, b, days: b - a / days * 365,
                "Divide by the days, and multiply by 365. You did the opposite.": (
                    lambda a, b, days: (b - a) * days / 365
                ),
            },
            cases=[(10, 12, 73), (31.5, 40, 500)],
            meaning="From 10 to 12 cm in 73 days is {} cm a year.",
        ),
        "0.4": Exercise(
            float(curve.predict(4)),
            "Find 4 on the age axis, go up to the orange curve, and read across to the left.",
            {
                "That is Linf, the length that old fish approach.": curve.params["Linf"],
                "That is the curve at age 3. Read it at age 4.": curve.predict(3),
                "That is the curve at age 5. Read it at age 4.": curve.predict(5),
                "That is in cm. Give it in mm.": curve.predict(4) / 10,
                "That is a dot, which is a sample of fish. Read the orange curve.": length[3],
            },
            tolerance=0.022,
            meaning="About {} mm. That is the average fish of age 4, and single fish differ.",
        ),
        "0.5": Exercise(
            at_3,
            'Start with `carp_fit = gl.fit(carp["age_years"], carp["length_cm"])`. '
            "The table above shows how to plot and to predict.",
            {
                "That is the croaker. Use `carp_fit`, and not `fit`.": curve.predict(3),
                "That is Linf. Use `.predict` for the length at an age.": carp_fit.params["Linf"],
                "That is the length at age 4. Ask for age 3.": carp_fit.predict(4),
                "That is the mean of all ages. Use the curve.": carp.length_cm.mean(),
                "That is the mean of the fish of age 3. Use the curve.": (
                    carp.length_cm[carp.age_years == 3].mean()
                ),
            },
            meaning="{} cm. The curve uses the fish of every age to find that.",
            given={"gl": gl, "carp": carp},
        ),
        "0.6": Exercise(
            0.01 * at_3**3,
            "Write `weight( )`, with the name of your length between the brackets.",
            {
                "That is the weight of a fish of 3 cm. Give `weight` the length, not "
                "the age.": 0.27,
                "That is the weight of the croaker. Use `length_at_3`.": 0.01 * 300**3,
                "That is the length. Turn it into a weight.": at_3,
                "That is the example's fish of 30 cm. Use your own length.": 270,
                "That is the fish of 40 cm. Use your own length.": 640,
                "The length is cubed: `**3`, and not `*3`.": 0.03 * at_3,
            },
            tolerance=0.01,
            meaning="{} g, for a carp of average length at age 3.",
        ),
        "0.7": Exercise(
            "no",
            "Compare your weight with the 800 g that the buyer wants.",
            {"The average carp is about 200 g too light at age 3.": "yes"},
            meaning="No: even the upper limit is far below 800 g. Try age 4 in your code.",
        ),
    }
