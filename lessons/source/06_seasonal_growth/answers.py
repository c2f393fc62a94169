"""The answer, hint and usual mistakes of each exercise."""

from numpy import cos, pi, sin

from growthlab import datasets, fit
from growthlab.course.exercises import Exercise


def exercises() -> dict[str, Exercise]:
    age, length = datasets.load("atlantic_salmon").to_numpy().T
    NGT = fit(age, length, "ngt").params["NGT"]
    return {
        "6.1": Exercise(
            lambda t, ts, C: 1 + C * cos(2 * pi * (t - ts)),
            "All of 2 * np.pi * (t - ts) goes inside np.cos( ).",
            {
                "The rate uses the cosine.": lambda t, ts, C: 1 + C * sin(2 * pi * (t - ts)),
                "A year is a whole turn: include 2 * np.pi.": lambda t, ts, C: 1 + C * cos(t - ts),
                "Growth is fastest at ts: add.": lambda t, ts, C: 1 - C * cos(2 * pi * (t - ts)),
            },
            cases=[(0.3, 0.1, 0.6), (1.7, 0.2, 1.5)],
        ),
        "6.2": Exercise(
            1.32 * (1 - 0.37),
            "The fish grows for 1 - NGT of the year.",
            {
                "NGT is the share of the year with no growth. Use the rest.": 1.32 * 0.37,
                "Multiply: spread over the whole year, the rate is lower.": 1.32 / (1 - 0.37),
            },
        ),
        "6.3": Exercise(
            NGT * 365,
            "NGT is a fraction of a year of 365 days.",
            {"That is the printed pause. Use our fit.": 0.27 * 365, "That is in months.": NGT * 12},
            tolerance=0.015,
        ),
        "6.4": Exercise(
            fit(age, length, "step").params["NGT"],
            'Add .params["NGT"] to the fit.',
            {"That is the smooth curve's pause.": NGT},
            tolerance=0.01,
        ),
        "6.5": Exercise(
            "yes",
            'Look in the row "NGT", under "lower".',
            {"Look again at the lower limit of NGT: the data allow no pause at all.": "no"},
        ),
    }
