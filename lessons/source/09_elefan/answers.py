"""The answer, hint, meaning and usual mistakes of each exercise."""

import numpy as np
from numpy import exp

import growthlab as gl
from growthlab.checks import Array
from growthlab.course.exercises import Exercise


def moving_average(counts: Array) -> Array:
    return np.maximum(np.convolve(counts, np.ones(5) / 5, mode="same"), 1e-9)


def cohort_lengths(now: float, Linf: float, K: float, t_anchor: float) -> Array:
    return gl.curves.vbgf((now - t_anchor) % 1 + np.arange(5), Linf, K)


def exercises() -> dict[str, Exercise]:
    sample = gl.simulate.fishery(Linf=40, K=0.6, t_anchor=0.25)
    dates, values = sample.times, sample.restructure(5).values
    sardine = gl.lfq.read(gl.datasets.path("simulated_sardine"))
    search = gl.lfq.elefan(sardine, bounds={"Linf": (22, 32), "K": (0.2, 2)})

    def points_at(now: float, lengths: Array) -> Array:
        in_class = np.floor(np.asarray(lengths)[..., None]) == np.floor(sample.mids)
        return in_class @ values[:, np.abs(dates - now).argmin()]

    def by_date(*curve: float) -> Array:
        return np.array([points_at(now, cohort_lengths(now, *curve)) for now in dates])

    def relative(counts: Array) -> Array:
        return gl.lfq.restructuring_steps(counts)["relative"]

    return {
        "9.1": Exercise(
            10 / (11 / 12),
            "Eleven months are 11 / 12 of a year. Put brackets around that.",
            {
                "That is cm a month. A year has 12.": 10 / 11,
                "That is the growth in 11 months. Scale it up to 12.": 10,
                "Divide by 11 / 12; do not multiply.": 10 * 11 / 12,
                "13 cm is the new cohort. The January cohort has reached 25 cm.": -2 * 12 / 11,
                "The time is in months, and not in days.": 10 / 11 * 365,
            },
            tolerance=0.01,
            meaning="{} cm a year. ELEFAN looks for a curve that follows every mode in this way.",
        ),
        "9.2": Exercise(
            30 / 12,
            "The moving average is the mean of all five counts.",
            {
                "The average includes the middle class itself.": 30 / 7.5,
                "Divide by the mean of the five, not by their sum.": 30 / 60,
                "That is the moving average. Divide the middle count by it.": 12,
                "The middle count is 30, and not 12 or 10.": 1,
                "Give the quotient itself, and subtract nothing.": 1.5,
            },
            meaning="{} times the average, so this class is a peak.",
        ),
        "9.3": Exercise(
            lambda esp, asp: 10 ** (esp / asp) / 10,
            "A power is `**`, and `esp / asp` needs brackets.",
            {
                "That is the plain ratio. Rn is 10 to that power, over 10.": lambda e, a: e / a,
                "Divide by 10 at the end.": lambda e, a: 10 ** (e / a),
                "The base is 10, not e.": lambda e, a: exp(e / a) / 10,
            },
            cases=[(32.0, 60.4), (-1.0, 6.5)],
            meaning="A curve that wins about half of the points scores {}. All of them would "
            "score 1.",
        ),
        "9.4": Exercise(
            0.6 * 40**2 / 48**2,
            "Work out K * Linf**2 for the first pair, and divide by 48**2.",
            {
                "Square both lengths.": 0.6 * 40 / 48,
                "A higher Linf needs a lower K.": 0.6 * 48**2 / 40**2,
            },
            tolerance=0.01,
            meaning="K is {} per year: another point on the same ridge.",
            retired="K_at_48 = 0.6 * 40**2 / 48**2",
        ),
        "9.5": Exercise(
            relative,
            "Start with `quotients = counts / moving_average(counts)`.",
            {
                "Those are the quotients. Divide them by their mean, and subtract 1.": lambda y: (
                    y / moving_average(y)
                ),
                "Subtract 1 at the end.": lambda y: relative(y) + 1,
            },
            cases=[(np.array([4.0, 10, 30, 12, 4, 9, 2]),)],
            meaning="Counts of 4, 10, 30, 12 and 4 become {}, {}, {}, {} and {} points.",
            given={"moving_average": moving_average},
        ),
        "9.6": Exercise(
            lambda *curve: by_date(*curve).sum(),
            "In the loop, write `lengths = cohort_lengths(now, Linf, K, t_anchor)`, and then "
            "`total = total + np.sum(points_at(now, lengths))`.",
            {
                "That is January alone. Move `return` left, in line with "
                "the `for`.": lambda *curve: by_date(*curve)[0].sum(),
                "That is December alone. Put `total = 0` before the loop, and "
                "`total = total + ...` inside it.": lambda *curve: by_date(*curve)[-1].sum(),
                "That is one total for each cohort. Use `np.sum` on the points.": lambda *curve: (
                    by_date(*curve).sum(axis=0)
                ),
            },
            cases=[(40, 0.6, 0.25), (44, 0.45, 0.3)],
            meaning="The true curve wins {} points in the twelve months.",
            given={"dates": dates, "cohort_lengths": cohort_lengths, "points_at": points_at},
        ),
        "9.7": Exercise(
            search.params["K"],
            'Set `sardine_bounds = {"Linf": (22, 32), "K": (0.2, 2)}`. Then write '
            "`search = gl.lfq.elefan(sardine, bounds=sardine_bounds)`.",
            {
                "That is Linf. Give K.": search.params["Linf"],
                "That is t_anchor. Give K.": search.params["t_anchor"],
                "That is the report's K. Give the K of your search.": 0.3,
            },
            tolerance=0.06,
            meaning="K is {} per year. The curves follow the modes, and there is no warning.",
        ),
        "9.8": Exercise(
            gl.phi_prime(30, 0.3),
            "Use `np.log10`, with the report's 0.3 and 30.",
            {
                "This index uses np.log10, not np.log.": gl.phi_prime(30, 0.3) * np.log(10),
                "That is your own phi-prime. Use the report's values.": gl.phi_prime(
                    search.params["Linf"], search.params["K"]
                ),
                "The 2 goes with Linf, and not with K.": gl.phi_prime(0.3, 30),
            },
            meaning="Phi-prime is {}. Compare that with your interval for it, above.",
        ),
        "9.9": Exercise(
            "b",
            "Is the report's phi-prime inside your interval for `phi_prime`?",
            {
                "The report's phi-prime is 0.3 below your whole interval: a factor of two.": "a",
                "A higher phi-prime means faster growth, and yours is the higher.": "c",
            },
            meaning="They grow about twice as fast. The report may have combed: ask for its plots.",
        ),
    }
