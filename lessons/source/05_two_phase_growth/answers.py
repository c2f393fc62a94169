"""The answer, hint, meaning and usual mistakes of each exercise."""

import numpy as np

import growthlab as gl
from growthlab import curves
from growthlab.course.exercises import Exercise


def exercises() -> dict[str, Exercise]:
    nasser = gl.datasets.load("nile_perch").query("lake == 'Nasser'")
    single = gl.fit(nasser.age_years, nasser.length_cm)
    biphasic = gl.fit(nasser.age_years, nasser.length_cm, "biphasic_linf", monotone=True)
    ages = np.linspace(1, 6, 500)
    small, large = gl.length_to_weight([98.6, 152.2], 0.0463, 2.85) / 1000
    age, *surveys = gl.datasets.load("simulated_perch_surveys").to_numpy().T
    first, second = (gl.fit(age, lengths, "biphasic_linf") for lengths in surveys)
    limits = second.profile().intervals

    def at_age(age: float, residual: float) -> str:
        if residual > 0:
            return f"At age {age:g} the curve is too low, not too high: the residual is above zero."
        return f"At age {age:g} the curve is too high, but at another age it is higher still."

    return {
        "5.1": Exercise(
            single.age[single.residuals.argmin()],
            "A residual is the data minus the curve. Where is it furthest below zero?",
            {
                at_age(age, residual): age
                for age, residual in zip(single.age, single.residuals, strict=True)
                if residual > single.residuals.min()
            }
            | {"That is the residual. Give the age at which it lies.": single.residuals.min()},
            meaning="Age {} years. From age 6 to age 7, these perch add only 1.5 cm.",
        ),
        "5.2": Exercise(
            curves.dip,
            "The bottom of the fraction is `(t - th)**2 + 1`. Return 1 minus `h` divided by that.",
            {
                "The + 1 belongs in the denominator.": lambda t, th, h: 2 - h / (t - th) ** 2,
                "Square the distance from th.": lambda t, th, h: 1 - h / (t - th + 1),
                "The factor dips: subtract.": lambda t, th, h: curves.dip(t, th, -h),
            },
            cases=[(6.5, 7, 0.15), (5, 4, 0.6), (3, 6, 0.3)],
            meaning="Half a year before th, a dip of 0.15 leaves {} of the usual length.",
        ),
        "5.3": Exercise(
            gl.maintenance_ratio(small, large, d=0.75),
            "Raise `small / large` to the power 1 - d. Put brackets around both.",
            {
                "That is the value for d = 0.85.": gl.maintenance_ratio(small, large),
                "The power is 1 - d, not d.": gl.maintenance_ratio(small, large, d=0.25),
                "The smaller weight goes on top.": 1 / gl.maintenance_ratio(small, large, d=0.75),
                "That is the saving. Give Mr itself.": 1 - gl.maintenance_ratio(small, large, 0.75),
                "Those are the lengths. Use the weights, `small` and `large`.": (
                    (98.6 / 152.2) ** 0.25
                ),
            },
            tolerance=0.01,
            meaning="Mr is {}, a saving of 27% and not 17%. Much depends on the assumed d.",
            given={"small": small, "large": large},
        ),
        "5.4": Exercise(
            np.interp(38, biphasic.predict(ages), ages),
            "If the length is above 38, try a lower age. Ages can have decimals, such as 3.5.",
            {
                "That is th, the age at which growth changes.": biphasic.params["th"],
                "At age 2 the perch is only 33 cm long. Try ages with a decimal.": 2,
                "At age 3 the perch is 42 cm long already. Try ages with a decimal.": 3,
                "Age 4 was only an example: the perch is 51 cm long by then.": 4,
                "That is a length. Give the age that you put into `predict`.": 38,
                "That is the length at age 4. Give an age.": biphasic.predict(4),
                "`predict` takes an age, so that is the length at age 38.": biphasic.predict(38),
            },
            tolerance=0.05,
            meaning="About {} years. That is over four years before the dip in growth.",
        ),
        "5.5": Exercise(
            "c",
            "In the simulation, does any single fish slow down and speed up?",
            {
                "More fish from the same survey would show the same false dip more precisely.": "a",
                "Two phases already fit better in the simulation, where there is only one.": "b",
            },
            meaning="A real second phase must show in single fish. A fault of sampling does not.",
        ),
        "5.6": Exercise(
            curves.biphasic_linf,
            "Write the curve of lesson 01, and multiply it by `factor(t, th, h)`.",
            {
                "There, K dips. Multiply the whole curve by the factor, and not K.": (
                    curves.biphasic_k
                )
            },
            cases=[(4.0, 100, 0.3, 0, 4, 0.15), (2.5, 150, 0.1, -1, 4, 0.4)],
            meaning="At the bottom of the dip in the paper's Figure 1, it gives {} cm.",
            given={"factor": curves.dip},
        ),
        "5.7": Exercise(
            first.params["th"],
            'The ages are `surveys["age_years"]`, and the lengths are `surveys["cm_in_2018"]`. '
            'Take `.params["th"]` from the fit.',
            {
                "That is the survey of 2021. Use the column for 2018.": second.params["th"],
                "That is the starting value. Take th from the fit.": 6.5,
                "That is Lake Nasser. Use the columns of `surveys`.": biphasic.params["th"],
            },
            tolerance=0.01,
            meaning="In 2018, the dip is at age {} years.",
            given={"fit_2018": first},
        ),
        "5.8": Exercise(
            limits["th"],
            'Copy your fit, with `"cm_in_2021"`. Put `.profile().intervals["th"]` after its name.',
            {
                "That is the survey of 2018.": first.profile().intervals["th"],
                "That is the estimate. Give its lower and upper limit.": second.params["th"],
                "That is the interval for h, the depth of the dip.": limits["h"],
                "That is the interval for t0.": limits["t0"],
            },
            tolerance=0.02,
            meaning="In 2021, the dip is between ages {} and {} years.",
        ),
        "5.9": Exercise(
            "b",
            "In which year were the fish in the dip born, in each survey?",
            {
                "Then the dip would stay at the same age. It has moved by three years.": "a",
                "Each dip is well determined, and it moved just as far as the calendar.": "c",
            },
            meaning="The dip grew three years older in three years. It is the fish born in 2013.",
        ),
    }
