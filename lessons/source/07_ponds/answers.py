"""The answer, hint, meaning and usual mistakes of each exercise."""

from numpy import ceil, log, log10

import growthlab as gl
from growthlab import ponds
from growthlab.course.exercises import Exercise


def daily_K(L1: float, L2: float, days: float, Linf: float) -> float:
    return float(log((Linf - L1) / (Linf - L2)) / days)


def days_needed(L1: float, L2: float, Linf: float, K: float) -> float:
    return 365 * daily_K(L1, L2, K, Linf)


def exercises() -> dict[str, Exercise]:
    simulated = gl.simulate.ponds(seed=0)
    records = simulated.drop_negative()
    conditions = ["root_density", "oxygen", "area", "manure"]
    forced = ponds.gulland_holt(records.split(0.5, seed=0)[0], conditions, 30.8)
    market = ponds.days_to_reach(13.3, 2.5, **forced.scenario(manure=100))
    ratio = records.rate.mean() / simulated.rate.mean()
    table = gl.datasets.load("simulated_feed_trial")
    trial = gl.Increments(table.first_cm, table.second_cm, 28, "days", table)
    with_feed = ponds.gulland_holt(trial, ["feed"])
    terms = with_feed.regression.coefficients
    manure = ponds.gulland_holt(simulated, ["manure"])

    def days_with(feed: float) -> float:
        return ponds.days_to_reach(20, 5, **with_feed.scenario(feed=feed))

    return {
        "7.1": Exercise(
            0.00748 * 365,
            "K is minus the slope. A rate per year is 365 times the rate per day.",
            {
                "That is K per day. Multiply by 365.": 0.00748,
                "That is the slope. K is minus the slope, times 365.": -0.00748,
                "K is minus the slope, so it is positive.": -0.00748 * 365,
                "Multiply by 365; do not divide.": 0.00748 / 365,
                "The slope is per day, and not per month.": 0.00748 * 12,
            },
            meaning="{} per year. These tilapia close half of their gap to Linf in three months.",
        ),
        "7.2": Exercise(
            lambda *record: daily_K(*record) * 365,
            "The interval in years is `days / 365`. Divide the logarithm by that.",
            {
                "That is K per day. Turn the days into years.": daily_K,
                "L1 goes on top, and L2 below.": lambda *record: -daily_K(*record) * 365,
                "Put brackets around `days / 365`, or work out the years first.": lambda *record: (
                    daily_K(*record) / 365
                ),
            },
            cases=[(10, 11.5, 14, 30.8), (20, 26, 90, 61)],
            meaning="From 10 to 11.5 cm in 14 days is a K of {} per year, if Linf is 30.8 cm.",
        ),
        "7.3": Exercise(
            market,
            'Save the scenario as pond, then pass pond["Linf"] and pond["K"].',
            {
                "That is the average pond. Use the scenario.": ponds.days_to_reach(
                    13.3, 2.5, **forced.params
                ),
                "The length to reach comes first, then the start.": 0,
            },
            tolerance=0.008,
            also=[ceil(market)],
            meaning="{} days from stocking to market, in that simulated pond.",
            retired='pond = fits["forced"].scenario(manure=100)\n'
            'days = gl.ponds.days_to_reach(13.3, 2.5, pond["Linf"], pond["K"])',
        ),
        "7.4": Exercise(
            100 * (ratio - 1),
            "Divide the one `np.mean` by the other, subtract 1, and multiply by 100.",
            {
                "That is the ratio. Subtract 1 and multiply by 100.": ratio,
                "Divide by the mean of all the records.": 100 * (1 - 1 / ratio),
                "The mean of `records` goes on top: it is the higher one.": 100 * (1 / ratio - 1),
                "That is a difference in cm a day. Divide it by the mean of all the records.": (
                    records.rate.mean() - simulated.rate.mean()
                ),
                "That is the share of records that were dropped. Compare the mean rates.": (
                    100 * simulated.negative / len(simulated)
                ),
            },
            tolerance=0.04,
            meaning="{}%. The fish grew no faster: we only removed the errors on one side.",
            given={"records": records, "simulated": simulated},
        ),
        "7.5": Exercise(
            gl.specific_growth_rate(20, 30, 14),
            "ln is np.log. Put brackets around the difference of the two logarithms.",
            {
                "Use np.log, not np.log10.": 100 * log10(1.5) / 14,
                "That is simple interest. Use the logarithms of the weights.": 100 * 0.5 / 14,
            },
            meaning="{}% of body weight a day. That rate falls as a fish grows.",
            retired="specific = 100 * (np.log(30) - np.log(20)) / 14",
        ),
        "7.6": Exercise(
            lambda a, b, c, X: ((a + c * X) / -b, -b * 365),
            "Put brackets around `a + c * X`. End with `return Linf, K`.",
            {
                "That K is per day. Multiply it by 365.": lambda a, b, c, X: ((a + c * X) / -b, -b),
                "Return both values: `return Linf, K`.": lambda a, b, c, X: (a + c * X) / -b,
                "b is negative, so both results need their minus sign.": lambda a, b, c, X: (
                    (a + c * X) / b,
                    b * 365,
                ),
            },
            cases=[(0.2, -0.008, 0.0005, 60), (0.15, -0.006, 0.002, 25)],
            meaning="In a trial, it gives Linf = {} cm and K = {} per year. Only Linf "
            "depends on X.",
        ),
        "7.7": Exercise(
            days_needed,
            "Copy the logarithm from `record_K`. Divide it by K, and multiply by 365.",
            {
                "That is in years. Multiply by 365.": lambda *given: days_needed(*given) / 365,
                "L1 goes on top, and L2 below.": lambda *given: -days_needed(*given),
            },
            cases=[(2.5, 13.3, 30.8, 2.23), (5, 20, 26, 1.5)],
            meaning="With the paper's Linf and K, a tilapia grows from 2.5 to 13.3 cm in {} days.",
        ),
        "7.8": Exercise(
            terms["feed"],
            'Start with `with_feed = gl.ponds.gulland_holt(trial, ["feed"])`. In its table, '
            "look in "
            'the row "feed", under "coefficient".',
            {
                "That is the intercept. Look in the row for feed.": terms["intercept"],
                "That is the coefficient of length.": terms["mean length"],
                "That is the standard error. Look one column to the left.": (
                    with_feed.regression.stderr["feed"]
                ),
                'That is the standardised value. Look under "coefficient".': (
                    with_feed.standardised["feed"]
                ),
                "That is the coefficient of manure. Fit `trial`.": (
                    manure.regression.coefficients["manure"]
                ),
            },
            tolerance=0.01,
            meaning="Each kg of feed adds {} cm a day. Feed was given at random, so it is a cause.",
        ),
        "7.9": Exercise(
            days_with(30),
            "Set `curve = with_feed.scenario(feed=30)`. Then give `days_needed` 5, 20, "
            '`curve["Linf"]` and `curve["K"]`.',
            {
                "That is the average pond. Use the scenario with 30 kg.": ponds.days_to_reach(
                    20, 5, **with_feed.params
                ),
                "Those are the tilapia's lengths. These fish grow from 5 to 20 cm.": (
                    ponds.days_to_reach(13.3, 2.5, **with_feed.scenario(feed=30))
                ),
                "That is `pond`, with its manure. Use the scenario of `with_feed`.": (
                    ponds.days_to_reach(20, 5, **manure.scenario(manure=100))
                ),
                "`gl.ponds.days_to_reach` takes the final length first.": 0,
            },
            tolerance=0.01,
            meaning="{} days, for the average fish in a pond with 30 kg of feed.",
            given={"with_feed": with_feed, "days_needed": days_needed},
        ),
        "7.10": Exercise(
            30,
            "Find the least feed whose whole interval is under 180 days.",
            {
                "With 10 kg, the fish need about 280 days.": 10,
                "With 20 kg, the fish need about 200 days.": 20,
                "40 kg is enough, but less will do, and costs less.": 40,
                "25 kg would be on the limit, and was not tried. Choose one of the four.": 25,
            },
            meaning="{} kg a day. With 20 kg the fish are late, and 40 kg is more than is needed.",
        ),
    }
