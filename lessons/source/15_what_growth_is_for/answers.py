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
    landings = gl.lfq.Sample.from_fish(lengths, width=1)
    bay_fit = gl.fit(survey.age, survey.length)
    bay = gl.advise(bay_fit, catch=landings, M=(0.5, 0.75))
    aged = gl.simulate.length_at_age(range(1, 11), {"Linf": LINF, "K": K, "t0": 0}, each=10)
    growth = gl.fit(aged.age, aged.length)
    careful = gl.advise(growth, catch=catch, M=(0.28, 0.45), Lm=36).params
    in_lake = gl.simulate.catch(F=0.05, fish=9000, seed=2)
    trawl = gl.lfq.Sample.from_fish(in_lake[:1000], width=2)
    by_trawl = gl.advise(growth, catch=trawl, M=(0.28, 0.45)).params

    def ratio(K: float, M: float | None) -> float:
        return gl.advise({"Linf": LINF, "K": K}, catch=catch, M=M).params["F / F0.1"]

    def interval(M: tuple[float, float] | None) -> tuple[float, float]:
        return gl.advise(bay_fit, catch=landings, M=M).intervals["F / F0.1"]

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
                "x is the age and y is the logarithm. `np.polyfit` takes x first.": (
                    lambda mids, counts: (
                        -np.polyfit(np.log(counts / in_class(mids)), age_at(mids), 1)[0]
                    )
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
            also=[0.36142],  # by the catch curve, as saved notebooks have it
            meaning="{}. The estimate is now below 1, in a stock that is fished far too hard. With "
            "half the K, each length seems twice as old. So Z is halved, and M takes most of it.",
        ),
        "15.5": Exercise(
            bay_fit.params["K"],
            'Use `gl.fit` on `survey["age"]` and `survey["length"]`.',
            {
                "That is the K of the first stock. Fit the `survey`.": K,
                "The columns are swapped. `gl.fit` takes the ages first.": gl.fit(
                    survey.length, survey.age
                ).params["K"],
            },
            meaning="{} per year. These fish grow faster than those of the first stock.",
            given={"bay_fit": bay_fit},
        ),
        "15.6": Exercise(
            bay.intervals["F / F0.1"],
            'Write `bay = gl.advise(bay_fit, catch=landings, M=(0.5, 0.75), gear="flat", Lm=24)`.',
            {
                "That takes M from growth. Add `M=(0.5, 0.75)`.": interval(M=None),
                "That is the first stock's M. Use 0.5 and 0.75.": interval(M=(0.28, 0.45)),
                "That is the interval of F. Give that of its ratio to F0.1.": bay.intervals["F"],
            },
            also=[(2.3007, 4.4419)],  # by the catch curve, as saved notebooks have it
            meaning="Fishing is {} to {} times the careful level.",
        ),
        "15.7": Exercise(
            bay.params["best Lc"] - bay.Lc,
            'Subtract `bay.Lc` from `bay.params["best Lc"]`.',
            {"That is the best length. Subtract today's.": bay.params["best Lc"]},
            also=[15.919],  # to Lopt, as saved notebooks have it
            meaning="{} cm. Fish are caught at about half of the best length, and long before they "
            "mature.",
            given={"bay": bay},
        ),
        "15.8": Exercise(
            "b",
            "Is the whole interval of F / F0.1 on one side of 1?",
            {
                "Fishing is already far above F0.1. More would lower the catch.": "a",
                "The interval is wide, but all of it is above 1.": "c",
            },
            meaning="Both would raise the catch in the long run, after a loss in the first years. "
            "Both would also leave more fish to spawn.",
        ),
        "15.9": Exercise(
            careful["advised Lc"],
            "Copy the call, and put `Lm=36` before its last bracket. Give the result a name, and "
            "then pick from its `.params`.",
            {
                'That is the best length for yield alone. Give "advised Lc".': careful["best Lc"],
                'That is the SPR itself. Give "advised Lc".': careful["SPR"],
            },
            meaning="{} cm. The best mesh for yield is not wide enough for spawning, unless the "
            "effort also falls.",
        ),
        "15.10": Exercise(
            by_trawl["F / F0.1"],
            "Copy her call, with `catch=trawl` in place of `catch=gillnets`. Give the result a "
            "name, and then pick from its `.params`.",
            {"That is F itself. Give its ratio to F0.1.": by_trawl["F"]},
            meaning="{}. By the trawl, the same lake is fished very lightly. The fishers are "
            "right: the true ratio is 0.2.",
        ),
        "15.11": Exercise(
            "c",
            "What is the only thing that differs between her call and yours?",
            {
                "Both calls used the same M, and they disagree.": "a",
                "She measured more fish than the trawl did. More would only make her surer.": "b",
            },
            meaning="The method read the missing fish as dead fish.",
        ),
    }
