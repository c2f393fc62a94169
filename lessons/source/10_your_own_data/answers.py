"""The answer, hint, meaning and usual mistakes of each exercise."""

from typing import Any

from numpy import exp, mean

import growthlab as gl
from growthlab.course.exercises import Exercise


def growth(first: float, days: float, Linf: float, K: float) -> float:
    return float((Linf - first) * (1 - exp(-K * days / 365)))


def fitted(name: str, **options: Any) -> Any:
    return gl.analyse(gl.read(gl.datasets.path(f"simulated_{name}"), **options))


def exercises() -> dict[str, Exercise]:
    males = fitted("snapper", where={"sex": "M"})
    right = {"length": "TL (cm)", "skip": [59], "where": {"Site": "reef"}}
    reef = fitted("field_sheet", **right)
    limits = reef.profile().intervals
    slips: dict[str, dict[str, Any]] = {
        "That is the standard length. Use TL.": {"length": "SL (cm)"},
        "The bad row is still in. Add `skip=[59]`.": {"skip": None},
        'That is both sites together. Add `where={"Site": "reef"}`.': {"where": None},
        "That is the lagoon. Read the reef.": {"where": {"Site": "lagoon"}},
        "That is both sites, with the bad row. Add both options.": {"skip": None, "where": None},
    }
    others = {advice: fitted("field_sheet", **right | slip) for advice, slip in slips.items()}
    return {
        "10.1": Exercise(
            mean([11.6, 19.4, 25.5, 28.8]),
            'Start with `tidy = gl.read(messy, length="FL (cm)")`, and read the message that it '
            "gives. Put a comma between two options.",
            {
                "That includes the plus group. Drop it.": mean([11.6, 19.4, 25.5, 28.8, 33.9]),
                "That is the total length. Use FL.": mean([12.5, 21.0, 27.5, 31.0]),
                "That is the total length, with the plus group. Use FL, and drop that row.": mean(
                    [12.5, 21.0, 27.5, 31.0, 36.5]
                ),
                "That is the mean age. Use `tidy.length`.": 2.5,
                "That is the median. Use `np.mean`.": 22.45,
                "That is the sum. Use `np.mean`.": 85.3,
            },
            meaning="{} cm, from four fish. The reader also understood the decimal commas.",
        ),
        "10.2": Exercise(
            males.params["Linf"],
            'Start with `males = gl.read(file, where={"sex": "M"})`. Give that to `gl.analyse`.',
            {
                "Those are the females.": fitted("snapper", where={"sex": "F"}).params["Linf"],
                "That is both sexes together. Analyse only the males.": (
                    fitted("snapper").params["Linf"]
                ),
                "That is K. Give Linf.": males.params["K"],
                "That is the largest male. Linf comes from the fit.": males.length.max(),
            },
            meaning="{} cm. The females reach 62 cm, so one curve for both would fit neither.",
        ),
        "10.3": Exercise(
            lambda first, *rest: first + growth(first, *rest),
            "Add the growth to the first length. The time in years is `days / 365`.",
            {
                "That is the growth. Add the length at release.": growth,
                "K is per year, so divide the days by 365.": lambda first, days, Linf, K: Linf,
                "Divide the days by 365, and add the length at release.": lambda L, _, Linf, K: (
                    Linf - L
                ),
            },
            cases=[(30, 200, 60, 0.25), (12, 700, 25, 0.8)],
            meaning="With Linf 60 and K 0.25, a fish of 30 cm is {} cm long after 200 days.",
        ),
        "10.4": Exercise(
            "b",
            "Do you know yet whether it is a slip or a real fish?",
            {
                "It may be real. Deleting surprises makes the fit look surer than it is.": "a",
                "If it is a typing slip, you would be modelling the slip.": "c",
            },
            meaning="Look it up. If you must leave it out, say so in your report.",
        ),
        "10.5": Exercise(
            59,
            'Write `print(gl.read(sheet, length="TL (cm)"))`, and read the first warning.',
            {
                "That is the value in the cell. Give the number of its row.": 347,
                "Give the row as the warning gives it: the headings are row 1.": 58,
                "That is Python's count. Give the row as the warning gives it.": 57,
            },
            meaning="Row {}. Its 347 is probably 34.7 cm, typed in mm.",
        ),
        "10.6": Exercise(
            reef.params["Linf"],
            'Add `skip=[59]` and `where={"Site": "reef"}` to your `gl.read( )`, with commas '
            "between.",
            {advice: fit.params["Linf"] for advice, fit in others.items()}
            | {"That is K. Give Linf.": reef.params["K"]},
            meaning="{} cm in total length, and now there is no warning.",
        ),
        "10.7": Exercise(
            limits["Linf"],
            'Write `reef_fit.profile().intervals["Linf"]`.',
            {
                "That is the estimate. Give its lower and upper limit.": reef.params["Linf"],
                "That is the interval for K.": limits["K"],
                "That is the quick rule. Use the profile.": [
                    reef.params["Linf"] + times * reef.stderr["Linf"] for times in (-2, 2)
                ],
            },
            tolerance=0.01,
            meaning="From {} to {} cm. The true Linf of the reef is very likely in that range.",
        ),
        "10.8": Exercise(
            "no",
            "Is 40 cm inside your interval?",
            {"The whole interval is above 40 cm.": "yes"},
            meaning="No: the reef fish grow larger. Try the lagoon, where the rule may be right.",
        ),
    }
