"""Mortality and yield. R's results are from TropFishR and FSA."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.integrate import quad

import growthlab as gl

STOCK = {"Winf": 286, "K": 0.37, "t0": -0.2, "M": 1.1, "tr": 0.4, "tc": 1}


def test_natural_mortality_is_that_of_r():
    rules = gl.natural_mortality(80, 0.5, temperature=25, oldest=30).params
    assert list(rules.values()) == approx([0.585, 0.819, 0.217, 0.139, 0.18], abs=1e-3)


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


def test_the_rules_from_the_oldest_age_say_what_they_need():
    rules = gl.natural_mortality(oldest=15)
    assert rules.params["Hamel and Cope"] == approx(0.36)  # as FSA's metaM prints it
    assert [warning.kind for warning in rules.warnings] == ["needs_unfished_stock"]
    assert gl.natural_mortality(oldest=900).warnings[0].kind == "doubtful_unit"
    assert not gl.natural_mortality(60, 0.25).warnings


def test_chapman_robson_is_that_of_fsa():
    """The brook trout of the example in FSA's chapmanRobson, with its Z and S for ages 2 to 6."""
    found = gl.age_catch_curve(np.repeat(range(7), [39, 93, 112, 45, 58, 12, 8]), first_age=2)
    assert (found.params["Z"], found.survival) == approx((0.7018264, 0.4946004), rel=1e-6)
    # By hand: chance alone gives an error of 0.04673, and chi-square is 32.94 on 4 degrees.
    assert found.stderr["Z"] == approx(0.04673 * np.sqrt(32.94 / 4), rel=1e-3)


def test_chapman_robson_starts_after_the_commonest_age_and_drops_parts_of_a_year():
    ages = 1.5 + np.random.default_rng(0).exponential(1 / 0.6, 20_000)
    found = gl.age_catch_curve(np.r_[ages, np.nan])
    assert found.first_age == 3 and found.params["Z"] == approx(0.6, abs=3 * found.stderr["Z"])


def test_the_interval_from_ages_allows_for_uneven_year_classes():
    rng = np.random.default_rng(0)
    held = []
    for _ in range(200):
        numbers = np.exp(-0.7 * np.arange(20)) * rng.lognormal(0, 0.6, 20)
        ages = rng.choice(20, 300, p=numbers / numbers.sum())
        low, high = gl.age_catch_curve(ages, first_age=0).intervals["Z"]
        held.append(low < 0.7 < high)
    assert np.mean(held) > 0.9


def test_fish_chosen_by_age_are_no_catch():
    assert gl.age_catch_curve(np.repeat(range(1, 9), 10)).warnings[0].kind == "missed_pattern"


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: gl.natural_mortality(), "Linf and K, or the oldest"),
        (lambda: gl.yield_per_recruit(-1, **STOCK), "F"),
        (lambda: gl.yield_per_recruit(1, **STOCK | {"tc": 0.2}), "before they recruit"),
        (lambda: gl.age_catch_curve([3] * 50), "at least 2 ages"),
        (lambda: gl.age_catch_curve([]), "no ages"),
        (lambda: gl.age_catch_curve(range(100, 900)), "in years"),
        (lambda: gl.catch_curve([10, 12, 14, 16], [5, 9, 20, 40], 60, 0.25), "classes"),
    ],
)
def test_bad_input_names_its_cause(call, says):
    with pytest.raises(gl.DataError, match=says):
        call()
