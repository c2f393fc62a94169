"""Advice on simulated stocks, whose truth is known.

The stock of the case files has Linf 60 cm, K 0.3, M 0.45 and first capture at 25 cm. Its heavy
fishing is 3 times F0.1, and its light fishing 0.4 times.
"""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import growthlab as gl

from .test_cases import case

TRUTH = {"Linf": 60, "K": 0.25}


def sample(**design):
    return gl.lfq.Sample.from_fish(gl.simulate.catch(**design), width=2)


def kinds(result):
    return [warning.kind for warning in result.warnings]


@pytest.fixture(scope="module")
def fit():
    return gl.read(case("ages_cm")).fit()


@pytest.fixture(scope="module")
def heavy():
    return gl.read(case("catch_heavy_cm"))


@pytest.fixture(scope="module")
def light():
    return gl.read(case("catch_light_cm"))


@pytest.fixture(scope="module")
def too_hard(fit, heavy):
    return gl.advise(fit, catch=heavy, M=0.45, gear="flat", Lm=35)


def holds(advice, name, truth):
    low, high = advice.intervals[name]
    return low <= truth <= high


def test_heavy_fishing_is_called(too_hard):
    assert too_hard.verdict == too_hard.to_dict()["verdict"] == "above"
    assert "too hard" in too_hard.remarks()[0] and not too_hard.warnings
    assert holds(too_hard, "F / F0.1", 3) and too_hard.Lc == approx(25, abs=1)
    assert too_hard.years == 2  # at a Z of 1.5, 90% have died after 1.5 years
    assert "the 2 years up to the catch" in too_hard.opening()


def test_a_dated_catch_names_its_years():
    lengths = gl.simulate.catch(F=0.9)
    dated = gl.lfq.Sample.from_fish(lengths, ["2024-03-01", "2024-09-01"] * 1500, width=2)
    assert "2022 to 2024" in gl.advise(TRUTH, M=0.35, catch=dated, gear="flat").opening()


def test_one_number_for_m_carries_doubt(fit, light):
    advice = gl.advise(fit, catch=light, M=0.25, gear="flat")
    assert advice.verdict is None and holds(advice, "F / F0.1", 0.4)


@pytest.mark.parametrize("gear", [None, "flat", "dome"])
def test_light_fishing_is_called_whatever_the_gear(fit, light, gear):
    assert gl.advise(fit, catch=light, M=(0.4, 0.5), gear=gear).verdict == "below"


def test_a_gillnet_is_asked_about_and_never_called_too_hard(fit):
    catch = gl.read(case("catch_light_gillnet"))
    unknown = gl.advise(fit, catch=catch, M=0.45)
    assert unknown.verdict is None and kinds(unknown) == ["unknown_gear"]
    assert unknown.warnings[0].remedies == [{"gear": "flat"}, {"gear": "dome"}]
    dome = gl.advise(fit, catch=catch, M=0.45, gear="dome")
    assert dome.verdict is None and "trawl" in dome.opening() and holds(dome, "F / F0.1", 0.5)
    assert "mesh" not in str(dome)


def test_what_would_settle_it_does(fit, heavy):
    open_question = gl.advise(fit, catch=heavy, gear="flat")
    assert open_question.verdict is None
    words = open_question.opening()
    below, above = (float(words.split(f"M is {side} ")[1][:4]) for side in ("below", "above"))
    settled = [
        gl.advise(fit, catch=heavy, gear="flat", M=(M, M)).verdict
        for M in (below - 0.02, (below + above) / 2, above + 0.02)
    ]
    assert settled == ["above", None, "below"]


def test_a_result_that_cannot_be_has_no_verdict(fit, light):
    advice = gl.advise(fit, catch=light, M=1.5, gear="flat", Lm=30)
    assert advice.verdict is None and kinds(advice) == ["impossible_mortality"]
    assert np.isnan(advice.params["F"]) and "within" not in str(advice)
    assert advice.plot() and advice.to_dict()["params"]["SPR"] is None


def test_m_is_never_printed_above_z_beside_a_verdict(fit, light):
    advice = gl.advise(fit, catch=light, M=0.65, gear="flat")
    assert advice.verdict == "below" and advice.params["M"] == advice.params["Z"] < 0.65


def test_ages_with_no_unit_are_asked_about(heavy):
    months = gl.read(case("ages_in_months_unlabelled")).fit()
    asked = gl.advise(months, catch=heavy, M=0.45, gear="flat")
    assert asked.verdict is None and {"unit": "months"} in asked.warnings[0].remedies
    answered = gl.advise(months, catch=heavy, M=0.45, gear="flat", unit="months")
    assert answered.verdict == "above" and holds(answered, "F / F0.1", 3)


def test_a_catch_in_inches_is_converted_or_doubted(fit):
    inches = gl.read(case("catch_light_inches"))
    assert holds(gl.advise(fit, catch=inches, M=(0.4, 0.5)), "F / F0.1", 0.4)
    bare = gl.advise(fit, catch=gl.lfq.Sample(inches.mids, inches.counts), M=0.45, gear="flat")
    assert bare.verdict is None and kinds(bare) == ["doubtful_unit"]


def test_the_unit_of_length_is_asked_for_where_m_rests_on_it():
    small = {"Linf": 120, "K": 1}
    assert gl.advise(small, Lc=60).warnings[0].remedies[0] == {"length_unit": "mm"}
    in_mm = gl.advise(small, Lc=60, length_unit="mm")
    in_cm = gl.advise({"Linf": 12, "K": 1}, Lc=6)
    assert in_mm.params["F0.1"] == approx(in_cm.params["F0.1"])
    assert not in_mm.warnings and not in_cm.warnings and not gl.advise(small, 60, M=1).warnings
    assert kinds(gl.advise({"Linf": 600, "K": 0.25}, M=0.35, Lc=20)) == ["doubtful_unit"]


def test_the_warnings_of_the_catch_carry_over():
    catch = sample(F=0.1)
    catch.warnings.append("Two boats measured to the nearest inch.")
    assert catch.warnings[0] in gl.advise(TRUTH, M=0.35, catch=catch).warnings


def test_two_gears_in_one_catch_are_noticed():
    rng = np.random.default_rng(0)
    lengths = np.r_[gl.simulate.catch(F=0.9), rng.normal(47, 1, 1500)]
    advice = gl.advise(TRUTH, M=0.35, catch=gl.lfq.Sample.from_fish(lengths, width=1), gear="flat")
    assert advice.verdict is None and "misfitted_catch" in kinds(advice)


@pytest.mark.parametrize("ts", [0, 0.75])
def test_seasons_are_used(ts):
    rng = np.random.default_rng(0)
    born = 0.08 * rng.normal(size=24_000)
    now = born + rng.exponential(1 / 2.5, len(born))
    lengths = gl.curves.somers(now, 20 * rng.normal(1, 0.05, len(born)), 1.2, born, ts, 0.5)
    catch = gl.lfq.Sample.from_fish(lengths[lengths > rng.logistic(6, 0.4, len(born))], width=0.8)
    curve = {"Linf": 20, "K": 1.2, "C": 0.5, "ts": ts}
    advice = gl.advise(curve | {"t0": 0}, catch=catch, M=1.25)
    assert advice.params["Z"] == approx(2.5, rel=0.15)  # without them: 3.5 and 1.5
    assert "unknown_birthday" in kinds(gl.advise(curve, catch=catch, M=1.25))


def test_a_wide_ogive_does_not_make_z_low():
    rng = np.random.default_rng(0)
    ages = np.arange(0, 20, 0.01)
    lengths = gl.curves.vbgf(ages, 60 * rng.normal(1, 0.1, (300, 1)), 0.25)
    held = 1 / (1 + np.exp(-(lengths - 27) / 4))
    caught = held * np.exp(-0.01 * np.cumsum(0.35 + 0.7 * held, axis=1))
    counts, edges = np.histogram(lengths, np.arange(0, 80, 2), weights=caught)
    catch = gl.lfq.Sample(edges[:-1] + 1, 3000 * counts / counts.sum())
    advice = gl.advise(TRUTH, M=0.35, catch=catch)
    assert advice.params["Z"] == approx(1.05, rel=0.05) and advice.Lc == approx(27, abs=1)
    assert advice.catch_curve.params["Z"] < 0.9 * 1.05


def test_raised_counts_give_no_more_certainty_than_a_large_sample():
    catch = sample(fish=5000)
    raised = gl.lfq.Sample(catch.mids, 1000 * catch.counts)
    one, other = (gl.advise(TRUTH, M=0.35, catch=each).intervals["Z"] for each in (catch, raised))
    assert other == approx(one, rel=1e-3)


def test_the_best_mesh_is_for_the_fishing_that_there_is(too_hard):
    Linf, K, M, F = (too_hard.params[name] for name in ("Linf", "K", "M", "F"))
    lengths = np.arange(20, 50, 0.05)
    ages = -np.log(1 - lengths / Linf) / K
    yields = [gl.yield_per_recruit(F, 1, K, 0, M, 0, age) for age in ages]
    assert too_hard.params["best Lc"] == approx(lengths[np.argmax(yields)], abs=0.05)
    assert too_hard.params["best Lc"] < too_hard.params["Lopt"] == approx(Linf * 3 / (3 + M / K))


@pytest.mark.parametrize("Lm", [15, 35])
def test_spawning_is_summed_over_the_ages_and_tempers_the_mesh(Lm):
    advice = gl.advise(TRUTH, M=0.35, catch=sample(), gear="flat", Lm=Lm)
    ages = np.arange(0, 60, 0.001)
    lengths = gl.curves.vbgf(ages, **TRUTH)

    def ratio(Lc):
        unfished = np.exp(-0.35 * ages) * lengths**3 * (lengths > Lm)
        spared = np.exp(-advice.params["F"] * 0.001 * np.cumsum(lengths > Lc))
        return (unfished @ spared) / unfished.sum()

    assert advice.params["SPR"] == approx(ratio(advice.Lc), abs=1e-3)
    advised, best = advice.params["advised Lc"], advice.params["best Lc"]
    assert ratio(advised) == approx(max(ratio(best), 0.4), abs=1e-3)
    assert ("fish less" in str(advice)) == (ratio(best) < 0.4)


@pytest.mark.parametrize("limits", [["0.4:0.5"], ["0.4", "0.5"]])
def test_the_command_takes_limits_the_gear_and_maturity(cli, limits):
    known = ["--method", "advice", "--fixed", "Linf=60", "--fixed", "K=0.3", "--lm", "35"]
    flags = [*known, "--gear", "flat", "--json", "--m", *limits]
    found = json.loads(cli("fit", *flags, case("catch_heavy_cm"))[1])
    assert found["verdict"] == "above" and "SPR" in found["params"]
    assert found["intervals"]["M"] == approx([0.4, 0.5], abs=0.01)


def test_advice_from_fish_aged_by_length_allows_for_that():
    advice = gl.analyse(gl.read(gl.simulate.aged_by_length().round(1)), method="advice", Lc=20)
    assert advice.params["Linf"] == approx(60, abs=2.5) and not advice.warnings


def test_half_the_k_gives_half_the_z():
    right, wrong = (gl.advise(TRUTH | {"K": K}, M=1.4 * K, catch=sample()) for K in (0.25, 0.125))
    assert wrong.params["Z"] == approx(right.params["Z"] / 2, rel=0.05)


def test_doubt_in_growth_is_carried_through_in_the_units_of_the_data():
    fish = gl.simulate.length_at_age(range(1, 11), TRUTH | {"t0": 0}, each=10)
    growth = gl.fit(fish.age, fish.length)
    advice = gl.advise(growth, Lc=20, M=0.35)
    assert advice.intervals["K"] == approx(growth.intervals["K"], rel=0.04)
    assert advice.samples["Linf"].corr(advice.samples["K"]) < -0.8
    other = gl.read(pd.DataFrame({"age (months)": 12 * fish.age, "length (mm)": 10 * fish.length}))
    same = gl.advise(gl.analyse(other), Lc=200).params["F0.1"]
    assert same == approx(gl.advise(growth, Lc=20).params["F0.1"], rel=1e-4)


def test_a_new_mesh_and_effort_against_todays():
    advice = gl.advise(TRUTH, M=0.35, catch=sample())

    def grams(share, Lc):
        tc = -np.log(1 - Lc / 60) / 0.25
        return gl.yield_per_recruit(share * advice.params["F"], 1, 0.25, 0, 0.35, 0, tc)

    expected = grams(0.5, 32) / grams(1, advice.Lc)
    assert advice.against_today(np.array([0.5]), 32)[0] == approx([expected])


@pytest.mark.parametrize(
    ("settings", "says"),
    [
        ({}, "Lc="),
        ({"Lc": 70}, "Lc"),
        ({"Lc": 20, "Lm": 300}, "Lm"),
        ({"Lc": 20, "gear": "gillnet"}, "flat, dome"),
        ({"Lc": 20, "M": (0.5, 0.2)}, "in that order"),
        ({"Lc": 20, "M": "high"}, "M must be a number"),
        ({"Lc": 20, "unit": "moons"}, "unit of ages"),
        ({"Lc": 20, "growth": TRUTH | {"ti": 1}}, "von Bertalanffy"),
        ({"Lc": 20, "growth": TRUTH | {"C": 1}}, "needs ts"),
        ({"catch": gl.lfq.Sample([20, 22, 24], [50, 30, 10])}, "5 length classes"),
        ({"catch": gl.lfq.Sample(range(200, 500, 50), [50] * 6)}, "one unit"),
    ],
)
def test_bad_input_names_its_cause(settings, says):
    with pytest.raises(gl.DataError, match=says):
        gl.advise(**{"growth": TRUTH} | settings)
