"""The answer, hint and usual mistakes of each exercise."""

from numpy import array, exp, log, log10

from growthlab import datasets, ford_walford, gulland_holt, von_bertalanffy_plot
from growthlab.checks import Array
from growthlab.course.exercises import Exercise


def by_plot(age: Array, length: Array, Linf: float) -> Array:
    params = von_bertalanffy_plot(age, length, Linf).params
    return array([params["K"], params["t0"]])


def exercises() -> dict[str, Exercise]:
    age, length = datasets.load("manual_cohort").to_numpy().T
    K, keep = ford_walford(age, length).params["K"], age != 4
    with_gap = gulland_holt(age[keep], length[keep]).params
    return {
        "2.1": Exercise(
            "b",
            "At Linf a fish no longer grows. Where is the next length equal to this one?",
            {
                "That is the intercept: the length reached in one interval from zero.": "a",
                "The largest fish measured was still growing.": "c",
            },
        ),
        "2.2": Exercise(
            K,
            "b, a = np.polyfit(before, after, 1), and then K is -ln(b) divided by the interval.",
            {
                "That is the slope. K is minus its natural logarithm.": exp(-K),
                "That is the Gulland-Holt K. Fit the new line first.": gulland_holt(
                    age, length
                ).params["K"],
                "Use np.log, not np.log10.": K / log(10),
            },
        ),
        "2.3": Exercise(
            lambda b, dt: -log(1 + b) / dt,
            "The formula is in the last row of the table of methods.",
            {
                "Divide by the interval.": lambda b, dt: -log(1 + b),
                "That is the Gulland-Holt formula. Chapman's has a logarithm.": lambda b, dt: (
                    -b / dt
                ),
                "The slope is negative already: use 1 + b.": lambda b, dt: -log(1 - b) / dt,
            },
            cases=[(-0.32751, 1), (-0.1, 0.25)],
        ),
        "2.4": Exercise(
            with_gap["Linf"],
            'Only one method allows unequal intervals. Its result has .params["Linf"].',
            {"That is K. The question asks for Linf.": with_gap["K"]},
            tolerance=0.002,
        ),
        "2.5": Exercise(
            1 + log(1 - 25.7 / 57.1) / 0.3968,
            "Here t is 1 and L is 25.7. The logarithm is negative.",
            {
                "Use np.log, not np.log10.": 1 + log10(1 - 25.7 / 57.1) / 0.3968,
                "Add the logarithm; it is itself negative.": 1 - log(1 - 25.7 / 57.1) / 0.3968,
                "You left out the age, t = 1.": log(1 - 25.7 / 57.1) / 0.3968,
            },
            tolerance=0.02,
        ),
        "2.6": Exercise(
            by_plot,
            "Fit -np.log(1 - length / Linf) against age. K is the slope, and t0 is "
            "-intercept / slope.",
            {
                "Return K first, and then t0.": lambda *given: by_plot(*given)[::-1],
                "That is the intercept. t0 is -intercept / slope.": lambda *given: (
                    by_plot(*given) * [1, -by_plot(*given)[0]]
                ),
                "t0 has the wrong sign: it is -intercept / slope.": lambda *given: (
                    by_plot(*given) * [1, -1]
                ),
                "K has the wrong sign. Put a minus before np.log.": lambda *given: (
                    by_plot(*given) * [-1, 1]
                ),
                "Use np.log, not np.log10.": lambda *given: by_plot(*given) / [log(10), 1],
            },
            cases=[(age, length, 57.1), (age[2:], length[2:], 62)],
        ),
    }
