"""The answer, hint, meaning and usual mistakes of each exercise."""

from numpy import array, exp, log, log10, polyfit

import growthlab as gl
from growthlab.checks import Array
from growthlab.course.exercises import Exercise


def by_plot(age: Array, length: Array, Linf: float) -> Array:
    params = gl.von_bertalanffy_plot(age, length, Linf).params
    return array([params["K"], params["t0"]])


def by_holt(first: Array, second: Array, years: Array) -> Array:
    slope, intercept = polyfit((first + second) / 2, (second - first) / years, 1)
    return array([-intercept / slope, -slope])


def exercises() -> dict[str, Exercise]:
    age, length = gl.datasets.load("manual_cohort").to_numpy().T
    walford, holt = gl.ford_walford(age, length).params, gl.gulland_holt(age, length).params
    K, keep = walford["K"], age != 4
    with_gap = gl.gulland_holt(age[keep], length[keep]).params
    tags = gl.datasets.load("simulated_tags")
    first, second, days = tags.to_numpy().T
    estimates = by_holt(first, second, days / 365)
    top, rate = estimates
    return {
        "2.1": Exercise(
            "b",
            "At Linf a fish no longer grows. Where is the next length equal to this one?",
            {
                "That is the intercept: the length reached in one interval from zero.": "a",
                "The largest fish measured was still growing.": "c",
            },
            meaning="On the diagonal, next year's length equals this year's: growth has stopped.",
        ),
        "2.2": Exercise(
            K,
            "Start with `b, a = np.polyfit(before, after, 1)`. Then K is `-np.log(b)`.",
            {
                "That is the slope. K is minus its natural logarithm.": exp(-K),
                "That is the Gulland-Holt formula. Here K is -ln(b).": -exp(-K),
                "That is the Gulland-Holt K. Fit the Ford-Walford line.": holt["K"],
                "That is Chapman's formula. For Ford-Walford, K is -ln(b).": -log(1 + exp(-K)),
                "That is Linf. The question asks for K.": walford["Linf"],
                "That is 1 - b. K is minus the natural logarithm of b.": 1 - exp(-K),
                "Use np.log, not np.log10.": K / log(10),
            },
            meaning="K is {} per year. Each year, the gap shrinks to 67% of what it was.",
            given={"before": length[:-1], "after": length[1:]},
        ),
        "2.3": Exercise(
            lambda b, dt: -log(1 + b) / dt,
            "The formula is in the last row of the table of methods.",
            {
                "Divide by the interval.": lambda b, dt: -log(1 + b),
                "That is the Gulland-Holt formula. Chapman's has a logarithm.": lambda b, dt: (
                    -b / dt
                ),
                "That is the logarithm of a negative number. Chapman's formula "
                "uses 1 + b.": lambda b, dt: -log(b) / dt,
                "The slope is negative already: use 1 + b.": lambda b, dt: -log(1 - b) / dt,
            },
            cases=[(-0.32751, 1), (-0.1, 0.25)],
            meaning="A slope of -0.3275 with yearly samples gives K = {} per year.",
        ),
        "2.4": Exercise(
            with_gap["Linf"],
            "Which method allows any intervals? Give it `age[keep]` and `length[keep]`, and take "
            '`.params["Linf"]` from its result.',
            {
                "That is K. The question asks for Linf.": with_gap["K"],
                "That uses all seven years. Use `age[keep]` and `length[keep]`.": holt["Linf"],
            },
            tolerance=0.002,
            meaning="Linf is {} cm. Gulland-Holt divides each increment by its own interval.",
            given={"gl": gl, "age": age, "length": length, "keep": keep},
        ),
        "2.5": Exercise(
            1 + log(1 - 25.7 / 57.1) / 0.3968,
            "Start with `1 + np.log(1 - 25.7 / 57.1)`, and divide that logarithm by K.",
            {
                "Use np.log, not np.log10.": 1 + log10(1 - 25.7 / 57.1) / 0.3968,
                "Add the logarithm; it is itself negative.": 1 - log(1 - 25.7 / 57.1) / 0.3968,
                "You left out the age, which is 1.": log(1 - 25.7 / 57.1) / 0.3968,
                "The name `age` holds all seven ages. Type 1 in its place.": (
                    age + log(1 - 25.7 / 57.1) / 0.3968
                ),
            },
            tolerance=0.02,
            meaning="t0 is {} years. It places the curve along the age axis.",
        ),
        "2.6": Exercise(
            by_plot,
            "Set `y = -np.log(1 - length / Linf)`. Then use `np.polyfit(age, y, 1)`.",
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
                "That is K alone. Return both: `return K, t0`.": lambda *given: by_plot(*given)[0],
            },
            cases=[(age, length, 57.1), (age[2:], length[2:], 62)],
            meaning="With Linf 57.1, the cohort has K = {} per year and t0 = {} years.",
        ),
        "2.7": Exercise(
            by_holt,
            "x is the mean of the two lengths, and y is their difference divided by `years`. "
            "After `b, a = np.polyfit(x, y, 1)`, the table gives Linf and K.",
            {
                "Return Linf first, and then K.": lambda *given: by_holt(*given)[::-1],
                "K is minus the slope.": lambda *given: by_holt(*given) * [1, -1],
                "x is the mean of the two lengths, and not the first length.": lambda a, b, dt: (
                    -(line := polyfit(a, (b - a) / dt, 1))[1] / line[0],
                    -line[0],
                ),
                "`years` is in years already. Leave out 365.": lambda a, b, dt: by_holt(
                    a, b, dt / 365
                ),
            },
            cases=[(length[:-1], length[1:], age[1:] - age[:-1]), (first, second, days / 365)],
            meaning="For the manual's cohort it gives Linf = {} cm and K = {} per year, as "
            "printed.",
        ),
        "2.8": Exercise(
            estimates,
            'Give your function `tags["first_cm"]`, `tags["second_cm"]` and `tags["days"] / 365`.',
            {
                "That K is per day. Divide the days by 365.": estimates / [1, 365],
                "That is the manual's cohort. Use the columns of `tags`.": (
                    holt["Linf"],
                    holt["K"],
                ),
            },
            meaning="Linf is {} cm and K is {} per year, and you needed no ages.",
            given={"tags": tags, "Linf_and_K": by_holt},
        ),
        "2.9": Exercise(
            log((top - 20) / (top - 40)) / rate,
            "Put brackets around `Linf - 20` and around `Linf - 40`. ln is `np.log`.",
            {
                "That is the time from length 0. The fish start at 20 cm.": (
                    log(top / (top - 40)) / rate
                ),
                "Those are the cohort's Linf and K. Use your `estimates`.": (
                    log((57.1 - 20) / (57.1 - 40)) / 0.3968
                ),
            },
            tolerance=0.01,
            meaning="{} years, from release to the legal length.",
            given={"estimates": estimates},
        ),
        "2.10": Exercise(
            "no",
            "Compare the range for the time with the 2 years of the plan.",
            {"The fish need about 2.8 years, and the whole range is above 2.": "yes"},
            meaning="No. The average fish needs nearly 3 years, and slow growers need longer.",
        ),
    }
