"""The answer, hint and usual mistakes of each exercise."""

from numpy import exp, mean

from growthlab import datasets, read
from growthlab.ages.groups import fit_groups
from growthlab.course.exercises import Exercise


def exercises() -> dict[str, Exercise]:
    snapper = read(datasets.path("simulated_snapper"), by="sex")
    by_sex = fit_groups(snapper.age, snapper.length, snapper.group).by_group

    def growth(first: float, days: float, Linf: float, K: float) -> float:
        return float((Linf - first) * (1 - exp(-K * days / 365)))

    return {
        "10.1": Exercise(
            mean([11.6, 19.4, 25.5, 28.8]),
            'Start with gl.read(messy, length="FL (cm)"), and read the message that it gives.',
            {
                "That includes the plus group.": mean([11.6, 19.4, 25.5, 28.8, 33.9]),
                "That is the total length. Use FL.": mean([12.5, 21.0, 27.5, 31.0]),
            },
        ),
        "10.2": Exercise(
            by_sex["M"]["Linf"],
            'Set males = snapper.group == "M". Then snapper.age[males] holds their ages.',
            {
                "Those are the females.": by_sex["F"]["Linf"],
                "That is both sexes together.": snapper.fit().params["Linf"],
            },
        ),
        "10.3": Exercise(
            lambda first, *rest: first + growth(first, *rest),
            "Add the growth to the first length. The time in years is days / 365.",
            {
                "That is the growth. Add the length at release.": growth,
                "K is per year, so divide the days by 365.": lambda first, days, Linf, K: Linf,
            },
            cases=[(30, 200, 60, 0.25), (12, 700, 25, 0.8)],
        ),
        "10.4": Exercise(
            "b",
            "Do you know yet whether it is a slip or a real fish?",
            {
                "It may be real. Deleting surprises makes the fit look surer than it is.": "a",
                "If it is a typing slip, you would be modelling the slip.": "c",
            },
        ),
    }
