"""The answer, hint and usual mistakes of each exercise."""

from numpy import log, log10

from growthlab import simulate, specific_growth_rate
from growthlab.course.exercises import Exercise
from growthlab.increments import ponds


def exercises() -> dict[str, Exercise]:
    simulated = simulate.ponds(seed=0)
    records = simulated.drop_negative()
    conditions = ["root_density", "oxygen", "area", "manure"]
    forced = ponds.gulland_holt(records.split(0.5, seed=0)[0], conditions, 30.8)
    ratio = records.rate.mean() / simulated.rate.mean()

    def daily_K(L1: float, L2: float, days: float, Linf: float) -> float:
        return float(log((Linf - L1) / (Linf - L2)) / days)

    return {
        "7.1": Exercise(
            0.00748 * 365,
            "K is minus the slope. A rate per year is 365 times the rate per day.",
            {"That is K per day.": 0.00748, "Multiply by 365; do not divide.": 0.00748 / 365},
        ),
        "7.2": Exercise(
            lambda *record: daily_K(*record) * 365,
            "The interval in years is days / 365.",
            {
                "That is K per day. Turn the days into years.": daily_K,
                "L1 goes on top, and L2 below.": lambda *record: -daily_K(*record) * 365,
            },
            cases=[(10, 11.5, 14, 30.8), (20, 26, 90, 61)],
        ),
        "7.3": Exercise(
            ponds.days_to_reach(13.3, 2.5, **forced.scenario(manure=100)),
            'Save the scenario as pond, then pass pond["Linf"] and pond["K"].',
            {
                "That is the average pond. Use the scenario.": ponds.days_to_reach(
                    13.3, 2.5, **forced.params
                ),
                "The length to reach comes first, then the start.": 0,
            },
            tolerance=0.008,
        ),
        "7.4": Exercise(
            100 * (ratio - 1),
            "Divide the one mean by the other, subtract 1, and multiply by 100.",
            {
                "That is the ratio. Subtract 1 and multiply by 100.": ratio,
                "Divide by the mean of all the records.": 100 * (1 - 1 / ratio),
            },
            tolerance=0.04,
        ),
        "7.5": Exercise(
            specific_growth_rate(20, 30, 14),
            "ln is np.log. Put brackets around the difference of the two logarithms.",
            {
                "Use np.log, not np.log10.": 100 * log10(1.5) / 14,
                "That is simple interest. Use the logarithms of the weights.": 100 * 0.5 / 14,
            },
        ),
    }
