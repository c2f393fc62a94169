"""Mortality, yield and advice. R's results are from TropFishR and FSA."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.integrate import quad

import growthlab as gl

STOCK = {"Winf": 286, "K": 0.37, "t0": -0.2, "M": 1.1, "tr": 0.4, "tc": 1}
TRUTH = {"Linf": 60, "K": 0.25}


def sample(**design):
    return gl.lfq.Sample.from_fish(gl.simulate.catch(**design), width=2)


def test_natural_mortality_is_that_of_r():
    rules = gl.natural_mortality(80, 0.5, temperature=25, oldest=30).params
    assert list(rules.values()) == approx([0.585, 0.819, 0.217, 0.139], abs=1e-3)


def test_the_catch_curve_is_that_of_r(public):
    fish = pd.read_csv(public / "goatfish.csv")
    line = gl.catch_curve(fish["mid"], fish["catch"], 23.1, 0.59, lengths=(13.5, 19.5))
    assert (line.params["Z"], line.stderr["Z"]) == approx((4.194984, 0.301466), rel=1e-5)


def test_yield_is_that_of_r():
    assert gl.yield_per_recruit(1, **STOCK) == approx(7.3193356)
    assert gl.yield_per_recruit([0, 1], **STOCK) == approx([0, 7.3193356])
    assert gl.reference_points(0.37, -0.2, 1.1, 1) == approx({"Fmax": 2.279, "F0.1": 0.854}, 1e-3)


@pytest.mark.parametrize(("F", "tc"), [(0.3, 0.4), (5, 2.5)])
def test_yield_is_the_sum_of_the_catch_at_every_age(F, tc):
    def caught(t):
        alive = np.exp(-1.1 * (t - 0.4) - F * (t - tc))
        return F * alive * 286 * (1 - np.exp(-0.37 * (t + 0.2))) ** 3

    assert gl.yield_per_recruit(F, **STOCK | {"tc": tc}) == approx(quad(caught, tc, 60)[0])


def test_a_yield_that_never_falls_has_no_fmax():
    assert gl.reference_points(0.37, -0.2, 1.1, 3)["Fmax"] == np.inf


@pytest.mark.parametrize(("F", "says"), [(0.9, "too hard"), (0.05, "within F0.1")])
def test_advice_finds_the_fishing_of_a_simulated_stock(F, says):
    advice = gl.advise(TRUTH, M=0.35, catch=sample(F=F, fish=20_000, Linf_cv=0))
    assert advice.params["F"] == approx(F, abs=0.05) and advice.Lc == approx(20, abs=1)
    assert says in advice.remarks()[0] and advice.params["best Lc"] == approx(60 * 0.75 / 1.1)


def test_a_large_catch_of_fish_that_differ_does_not_flatten_the_line():
    catch = sample(F=0.9, fish=20_000, Linf_cv=0.1)
    assert gl.advise(TRUTH, M=0.35, catch=catch).params["Z"] == approx(1.25, rel=0.1)


def test_lengths_in_another_unit_than_linf_are_doubted():
    in_mm = {"Linf": 600, "K": 0.25}
    assert "one unit" in str(gl.advise(in_mm, M=0.35, catch=sample()).warnings)
    assert "one unit" in str(gl.advise(in_mm, M=0.35, Lc=20).warnings)
    assert not gl.advise(TRUTH, M=0.35, catch=sample()).warnings


def test_advice_from_fish_aged_by_length_allows_for_that():
    advice = gl.analyse(gl.read(gl.simulate.aged_by_length().round(1)), method="advice", Lc=20)
    assert advice.params["Linf"] == approx(60, abs=2.5) and not advice.warnings


def test_half_the_k_gives_half_the_z():
    right, wrong = (gl.advise(TRUTH | {"K": K}, M=0.35, catch=sample()) for K in (0.25, 0.125))
    assert wrong.params["Z"] == approx(right.params["Z"] / 2)
    assert wrong.params["F / F0.1"] < 1 < right.params["F / F0.1"]


def test_doubt_in_growth_is_carried_through_in_the_units_of_the_data():
    fish = gl.simulate.length_at_age(range(1, 11), TRUTH | {"t0": 0}, each=10)
    growth = gl.fit(fish.age, fish.length)
    advice = gl.advise(growth, Lc=20, M=0.35)
    assert advice.intervals["K"] == approx(growth.profile().intervals["K"], rel=0.04)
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
    ("call", "says"),
    [
        (lambda: gl.natural_mortality(), "Linf and K, or the oldest"),
        (lambda: gl.yield_per_recruit(-1, **STOCK), "F"),
        (lambda: gl.yield_per_recruit(1, **STOCK | {"tc": 0.2}), "before they recruit"),
        (lambda: gl.advise(TRUTH), "Lc="),
        (lambda: gl.advise(TRUTH, Lc=70), "Lc"),
        (lambda: gl.advise({"Linf": 60, "K": 0.25, "ti": 1}, Lc=20), "von Bertalanffy"),
        (lambda: gl.catch_curve([10, 12, 14, 16], [5, 9, 20, 40], 60, 0.25), "classes"),
    ],
)
def test_bad_input_names_its_cause(call, says):
    with pytest.raises(gl.DataError, match=says):
        call()
