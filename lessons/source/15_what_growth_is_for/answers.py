"""The answer, hint, meaning and usual mistakes of each exercise."""

from typing import Any

import numpy as np

import growthlab as gl
from growthlab.course.exercises import Exercise

LINF, K, M = 60, 0.25, 0.35
MIDS, COUNTS = np.array([27.0, 33, 39, 45]), np.array([380.0, 240, 110, 42])


def weight(t: Any) -> Any:
    return 0.01 * gl.curves.vbgf(t, LINF, K) ** 3


def cohort_weight(t: Any) -> Any:
    return weight(t) / np.exp(M * t)


def age_at(L: Any) -> Any:
    return np.log(LINF / (LINF - L)) / K


def falls_by(x: Any, y: Any) -> float:
    return float(-np.polyfit(x, np.log(y), 1)[0])


def in_class(mids: Any) -> Any:
    return age_at(mids + 1) - age_at(mids - 1)


def summed(F: float, tc: float) -> float:
    since = np.arange(0, 40 - tc, 0.01)
    return float(F * cohort_weight(tc + since) @ np.exp(-F * since) / 100)


def exercises() -> dict[str, Exercise]:
    given = {"Linf": LINF, "K": K, "M": M, "age_at": age_at, "cohort_weight": cohort_weight}
    catch = gl.lfq.Sample.from_fish(gl.simulate.catch(), width=2)
    truth = {"Linf": 42, "K": 0.45, "t0": 0}
    survey = gl.simulate.length_at_age(range(1, 9), truth, each=15, seed=15)
    lengths = gl.simulate.catch(42, 0.45, M=0.6, F=1.3, Lc=13, seed=15)
    landings, bay_fit = gl.lfq.Sample.from_fish(lengths, width=1), gl.fit(survey.age, survey.length)
    bay = gl.advise(bay_fit, catch=landings, M=(0.5, 0.75))

    def ratio(K: float, M: float | None) -> float:
        return gl.advise({"Linf": LINF, "K": K}, catch=catch, M=M).params["F / F0.1"]

    def interval(catch: gl.lfq.Sample = landings, M: Any = (0.5, 0.75)) -> tuple[float, float]:
        return gl.advise(bay_fit, catch=catch, M=M).intervals["F / F0.1"]

    return {
        "15.1": Exercise(
            cohort_weight,
            "Work out `length`, and then `alive = np.exp(-M * t)`. Return "
            "`alive * 0.01 * length**3`.",
            {"That is the weight of one fish. Multiply by the share that is alive.": weight},
            cases=[(2.0,), (7.0,)],
            meaning="At age 2, there are {} g of fish for each one that started.",
            given=given,
        ),
        "15.2": Exercise(
            lambda mids, counts: falls_by(age_at(mids), counts / in_class(mids)),
            "Start with `time = age_at(mids + 1) - age_at(mids - 1)`. y is "
            "`np.log(counts / time)`, and Z is minus the slope.",
            {
                "Divide each count by the time in its class.": lambda mids, counts: falls_by(
                    age_at(mids), counts
                ),
                "x is the age, `age_at(mids)`, and not the length.": lambda mids, counts: falls_by(
                    mids, counts / in_class(mids)
                ),
                "Z is minus the slope.": lambda mids, counts: (
                    -falls_by(age_at(mids), counts / in_class(mids))
                ),
            },
            cases=[(MIDS, COUNTS)],
            meaning="Four classes give Z = {} per year. Only about 40% survive each year.",
            given=given,
        ),
        "15.3": Exercise(
            summed,
            "After the line for `t`, work out `left = cohort_weight(t) * np.exp(-F * (t - tc))`. "
            "Return the `np.sum` of `F * left * 0.01`.",
            {"Multiply by the step, 0.01.": lambda F, tc: 100 * summed(F, tc)},
            tolerance=0.01,
            cases=[(0.6, 1.6), (0.2, 3.0)],
            meaning="With F = 0.6 from the age of 1.6 years, each recruit gives {} g.",
            given=given,
        ),
        "15.4": Exercise(
            ratio(K / 2, M),
            'Copy the call, with `"K": 0.125`. Give the result a name, and then pick from its '
            "`.params`.",
            {
                "That is with the true K. Use 0.125.": ratio(K, M),
                "That takes M from growth. Add `M=0.35`.": ratio(K / 2, None),
                "That is with twice the true K. Use half: 0.125.": ratio(2 * K, M),
            },
            meaning="{}. The advice has turned round: it now says that fishing could rise, in a "
            "stock that is fished far too hard. Half the K gives half the Z, and M takes "
            "most of it.",
        ),
        "15.5": Exercise(
            bay_fit.params["K"],
            'Use `gl.fit` on `survey["age"]` and `survey["length"]`.',
            {"That is the K of the first stock. Fit the `survey`.": K},
            meaning="{} per year. These fish grow faster than those of the first stock.",
            given={"bay_fit": bay_fit},
        ),
        "15.6": Exercise(
            bay.intervals["F / F0.1"],
            "Write `bay = gl.advise(bay_fit, catch=landings, M=(0.5, 0.75))`.",
            {
                "That takes M from growth. Add `M=(0.5, 0.75)`.": interval(M=None),
                "That is the first stock's M. Use 0.5 and 0.75.": interval(M=(0.28, 0.45)),
                "That is the interval of F. Give that of its ratio to F0.1.": bay.intervals["F"],
            },
            meaning="Fishing is {} to {} times the careful level.",
        ),
        "15.7": Exercise(
            bay.params["best Lc"] - bay.Lc,
            'Subtract `bay.Lc` from `bay.params["best Lc"]`.',
            {"That is the best length. Subtract today's.": bay.params["best Lc"]},
            meaning="{} cm. Fish are caught at less than half of the length at the peak.",
            given={"bay": bay},
        ),
        "15.8": Exercise(
            "b",
            "Is the whole interval of F / F0.1 on one side of 1?",
            {
                "Fishing is already far above F0.1. More would lower the catch.": "a",
                "The interval is wide, but all of it is above 1.": "c",
            },
            meaning="Both would raise the catch in the long run, after a loss in the first years.",
        ),
    }
