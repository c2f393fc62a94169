"""The answer, hint and usual mistakes of each exercise."""

from numpy import sqrt

from growthlab import datasets, lfq
from growthlab.course.exercises import Exercise


def exercises() -> dict[str, Exercise]:
    mids, counts = datasets.load("porgy").to_numpy().T
    second = lfq.bhattacharya(mids, counts, [(13.5, 15.5)]).means[0]
    means = lfq.mixture(mids, counts, 5).means
    return {
        "8.1": Exercise(
            second,
            "Copy the lines for the first cohort, with [4:7] in place of [:3].",
            {
                "That is where the line crosses zero. Add half a class.": second - 0.5,
                "Add the half class; do not subtract it.": second - 1,
            },
        ),
        "8.2": Exercise(
            lambda b, c: sqrt(-c / b - c**2 / 12),
            "The slope b is negative, so -c / b is positive. Finish with np.sqrt.",
            {
                "That is the variance. Take its square root.": lambda b, c: -c / b - c**2 / 12,
                "Subtract c**2 / 12, for the grouping.": lambda b, c: sqrt(-c / b),
                "That holds only for a width of 1. Use c.": lambda b, c: sqrt(-1 / b - 1 / 12),
            },
            cases=[(-1.4, 1), (-0.5, 2)],
        ),
        "8.3": Exercise(
            means[3],
            "Subtract the runs 9.5 to 11.5, 13.5 to 15.5 and 18.5 to 20.5. Then read the next one.",
            {"That is the third cohort.": means[2], "That is the last cohort.": means[4]},
            tolerance=0.045,
        ),
        "8.4": Exercise(
            (26.87 - 23.41) / ((1.34 + 1.33) / 2),
            "Divide the gap between the means by the average of the two s.d.",
            {"Divide by the average s.d., not by their sum.": (26.87 - 23.41) / (1.34 + 1.33)},
            tolerance=0.01,
        ),
    }
