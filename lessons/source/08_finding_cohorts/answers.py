"""The answer, hint, meaning and usual mistakes of each exercise."""

import numpy as np
from numpy import sqrt

import growthlab as gl
from growthlab.checks import Array
from growthlab.course.exercises import Exercise


def cohort_sd(b: float, c: float) -> float:
    return float(sqrt(-c / b - c**2 / 12))


def cohort(x: Array, y: Array, c: float) -> Array:
    slope = np.cov(x, y)[0, 1] / np.var(x, ddof=1)
    return np.array([np.mean(x) - np.mean(y) / slope + c / 2, cohort_sd(slope, c)])


def exercises() -> dict[str, Exercise]:
    mids, counts = gl.datasets.load("porgy").to_numpy().T
    change = np.diff(np.log(counts))
    runs = [(9.5, 11.5), (13.5, 15.5)]
    first, second = gl.lfq.bhattacharya(mids, counts, runs, subtract=False).means
    means = gl.lfq.mixture(mids, counts, 5).means
    sizes, numbers = gl.datasets.load("simulated_mackerel").to_numpy().T
    young = gl.lfq.bhattacharya(sizes, numbers, [sizes[[1, 4]]]).cohorts[0]
    steps, sides = np.diff(np.log(numbers)), np.array([-1, 1])
    return {
        "8.1": Exercise(
            second,
            "Copy the two lines for the first cohort, with `[4:7]` in place of `[0:3]`.",
            {
                "That is where the line crosses zero. Add half a class.": second - 0.5,
                "Add the half class; do not subtract it.": second - 1,
                "That is the first cohort. Fit a new line, to positions `[4:7]`.": first,
                "That is the middle of the run. Use the formula for the mean.": 14.5,
            },
            meaning="{} cm. That is the second peak of the histogram.",
            given={"mids": mids, "change": change, "counts": counts},
        ),
        "8.2": Exercise(
            cohort_sd,
            "The slope b is negative, so `-c / b` is positive. Finish with `np.sqrt`.",
            {
                "That is the variance. Take its square root.": lambda b, c: -c / b - c**2 / 12,
                "Subtract c**2 / 12, for the grouping.": lambda b, c: sqrt(-c / b),
                "That holds only for a width of 1. Use c.": lambda b, c: sqrt(-1 / b - 1 / 12),
                "That is the root of a negative number. Check the signs: `-c / b` is "
                "positive.": lambda b, c: sqrt(c / b),
            },
            cases=[(-1.4, 1), (-0.5, 2)],
            meaning="A slope of -1.4 gives an s.d. of {} cm. A steeper line is a narrower cohort.",
        ),
        "8.3": Exercise(
            means[3],
            "Subtract the runs 9.5 to 11.5, 13.5 to 15.5 and 18.5 to 20.5. Then pick the next run.",
            {
                "That is the second cohort.": means[1],
                "That is the third cohort, which has a peak. Subtract it, and go on.": means[2],
                "That is the last cohort. The hidden one lies before it.": means[4],
                "That is the number of the cohort. Give its mean length.": 4,
            },
            tolerance=0.045,
            meaning="About {} cm. The tails of its two neighbours had hidden it.",
        ),
        "8.4": Exercise(
            (26.87 - 23.41) / ((1.34 + 1.33) / 2),
            "Divide the gap between the means by the average of the two s.d.",
            {
                "Divide by the average s.d., not by their sum.": 3.46 / (1.34 + 1.33),
                "Put brackets around the whole average.": 3.46 / (1.34 + 1.33) / 2,
            },
            tolerance=0.01,
            meaning="{} s.d. These are the two oldest porgy cohorts, and they only just separate.",
        ),
        "8.5": Exercise(
            cohort,
            "Start with `b, a = np.polyfit(x, y, 1)`. End with `return mean, cohort_sd(b, c)`.",
            {
                "Return the mean first, and then the s.d.": lambda *run: cohort(*run)[::-1],
                "Return both the mean and the s.d.": lambda *run: cohort(*run)[0],
                "Add half a class, `c / 2`, to the mean.": lambda x, y, c: (
                    cohort(x, y, c) - [c / 2, 0]
                ),
                "Half a class is `c / 2`, and not always 1 / 2.": lambda x, y, c: (
                    cohort(x, y, c) - [(c - 1) / 2, 0]
                ),
            },
            cases=[(mids[:3], change[:3], 1), (2 * mids[4:7], change[4:7], 2)],
            meaning="The first porgy cohort has a mean of {} cm, and an s.d. of {} cm.",
            given={"cohort_sd": cohort_sd},
        ),
        "8.6": Exercise(
            3,
            "Start with `mixture = gl.lfq.mixture(sizes, numbers)`. Count the rows of its table.",
            {
                "That is the porgy. Fit `sizes` and `numbers`.": 5,
                "There is a smaller peak too. Count the rows of the table.": 2,
                "The line that adds them up is not a cohort. Count the rows of the table.": 4,
            },
            meaning="{} cohorts, each with a separation index well above 2.",
        ),
        "8.7": Exercise(
            (young.mean, young.sd),
            "Set `steps = np.diff(np.log(numbers))`. Then call `cohort(sizes[1:5], "
            "steps[1:5], 1)`.",
            {
                "Those are the porgy's `mids`. Use `sizes`.": cohort(mids[1:5], steps[1:5], 1),
                "Give both results of `cohort`: the mean and the s.d.": young.mean,
            },
            tolerance=0.01,
            meaning="A mean of {} cm and an s.d. of {} cm, very near those of the mixture.",
            given={"cohort": cohort, "sizes": sizes, "numbers": numbers},
        ),
        "8.8": Exercise(
            young.mean + 2 * young.sd * sides,
            "The lower end is `mean - 2 * sd`. Put a comma between the two ends.",
            {
                "That is one s.d. on each side. Use two.": young.mean + young.sd * sides,
                "Give both ends, with a comma between them.": young.mean + 2 * young.sd,
                "That is the width of the range. Give its two ends.": 4 * young.sd,
            },
            tolerance=0.01,
            meaning="From {} to {} cm. Only 1 in 40 of these young fish is longer.",
            given={"youngest": (young.mean, young.sd)},
        ),
        "8.9": Exercise(
            15,
            "The minimum must be above the range of the young fish, and below most older ones.",
            {
                "12 cm is the mean of the young cohort, so half of it could be caught.": 12,
                "19 cm would also forbid over half of the second cohort.": 19,
            },
            meaning="{} cm. It lies in the gap between the first two cohorts, at this time "
            "of year.",
        ),
    }
