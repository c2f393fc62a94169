"""The answer, hint and usual mistakes of each exercise."""

import numpy as np

from growthlab import curves, datasets, fit, maintenance_ratio
from growthlab.course.exercises import Exercise


def exercises() -> dict[str, Exercise]:
    nasser = datasets.load("nile_perch").query("lake == 'Nasser'")
    single = fit(nasser.age_years, nasser.length_cm)
    biphasic = fit(nasser.age_years, nasser.length_cm, "biphasic_linf", monotone=True)
    ages, weights = np.linspace(1, 6, 500), (98.6**2.85, 152.2**2.85)
    return {
        "5.1": Exercise(
            single.age[single.residuals.argmin()],
            "A residual is the data minus the curve. Where is it furthest below zero?",
            {"There the curve is too low, not too high.": single.age[single.residuals.argmax()]},
        ),
        "5.2": Exercise(
            curves.dip,
            "Start from the line that defines A, with th in place of 4 and h in place of 0.15.",
            {
                "The + 1 belongs in the denominator.": lambda t, th, h: 2 - h / (t - th) ** 2,
                "Square the distance from th.": lambda t, th, h: 1 - h / (t - th + 1),
                "The factor dips: subtract.": lambda t, th, h: curves.dip(t, th, -h),
            },
            cases=[(6.5, 7, 0.15), (5, 4, 0.6)],
        ),
        "5.3": Exercise(
            maintenance_ratio(*weights, d=0.75),
            "Raise small / large to the power 1 - d. Put brackets around both.",
            {
                "That is the value for d = 0.85.": maintenance_ratio(*weights),
                "The power is 1 - d, not d.": maintenance_ratio(*weights, d=0.25),
                "The smaller weight goes on top.": 1 / maintenance_ratio(*weights, d=0.75),
            },
            tolerance=0.01,
        ),
        "5.4": Exercise(
            np.interp(38, biphasic.predict(ages), ages),
            "Table 1 shows that it lies between ages 2 and 3. Try biphasic.predict(2.5).",
            {"That is th, the age at which growth changes.": biphasic.params["th"]},
            tolerance=0.05,
        ),
        "5.5": Exercise(
            "c",
            "In the simulation, does any single fish slow down and speed up?",
            {
                "More fish from the same survey would show the same false dip more precisely.": "a",
                "AICc already prefers two phases in the simulation, where there is only one.": "b",
            },
        ),
    }
