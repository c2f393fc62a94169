"""The answer, hint and usual mistakes of each exercise."""

from numpy import log

from growthlab import curves, datasets, fit, phi_prime
from growthlab.checks import Array
from growthlab.course.exercises import Exercise


def exercises() -> dict[str, Exercise]:
    age, length, fish = datasets.load("croaker_means").to_numpy().T
    Linf, K, _ = fit(age, length, weights=fish).params.values()
    snapper = datasets.load("simulated_snapper").query("sex == 'F'")
    females = fit(snapper.age_years, snapper.length_cm)
    lower, upper = females.profile().intervals["Linf"]

    def residuals(*params: float) -> Array:
        return length - curves.vbgf(age, *params)

    return {
        "3.1": Exercise(
            lambda *p: fish @ residuals(*p) ** 2,
            "Find the residuals, square them, multiply by fish, and add them with np.sum.",
            {
                "The weights are missing: multiply by fish.": lambda *p: sum(residuals(*p) ** 2),
                "Square the residuals only, not the weights.": lambda *p: sum(
                    (fish * residuals(*p)) ** 2
                ),
                "Square the residuals, or they cancel.": lambda *p: fish @ residuals(*p),
                "Add the terms up with np.sum.": lambda *p: fish * residuals(*p) ** 2,
            },
            cases=[(366, 0.3, -1.7), (400, 0.2, -3)],
        ),
        "3.2": Exercise(
            fit(age, length, weights=fish, fixed={"Linf": 420}).params["K"],
            "Move Linf to 420, then move only K while you watch RSS above the picture.",
            {"That is the best K overall. With Linf at 420, a lower one is better.": K},
            tolerance=0.08,
        ),
        "3.3": Exercise(
            phi_prime(Linf / 10, K),
            "Use np.log10, and divide Linf by 10 to get cm.",
            {
                "Linf must be in cm, and the fit is in mm.": phi_prime(Linf, K),
                "This index uses np.log10, not np.log.": phi_prime(Linf / 10, K) * log(10),
            },
        ),
        "3.4": Exercise(
            "linf",
            "Find the single parameter whose row has a P far below 0.05.",
            {
                "Sharing K hardly harms the fit: its P is large.": "k",
                "Sharing t0 hardly harms the fit: its P is large.": "t0",
                "The row for the same curve has a tiny P, so something differs.": "none",
            },
        ),
        "3.5": Exercise(
            upper,
            'Run females.profile() and look in the row "Linf", under "upper".',
            {"That is the lower limit.": lower, "That is the estimate.": females.params["Linf"]},
            tolerance=0.003,
            also=[
                fit(females.age, females.length, error="multiplicative")
                .profile()
                .intervals["Linf"][1]
            ],
        ),
    }
