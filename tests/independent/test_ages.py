"""Methods for aged fish, against R."""

import math

import pytest
from pytest import approx

import growthlab as gl

from .reference import (
    EXACT,
    SEARCHED,
    R,
    assert_same,
    assert_same_limits,
    assert_same_peak,
    simulated,
)


def assert_same_columns(table, expected):
    for name, values in expected.items():
        assert table[name].tolist() == approx(values, rel=EXACT), name


def test_age_length_key():
    fish = simulated("stratified_normal")
    table = gl.age_length_key(fish["age"], fish["length"], width=5).table()
    assert table.index.tolist() == [1, 2, 3, 4, 5, 6]
    assert_same_columns(table, R["key"])


@pytest.mark.parametrize("shape", ["normal", "lognormal"])
def test_stratified_fit(shape):
    fish = simulated(f"stratified_{shape}")
    expected = R["stratified"][shape]
    fit = gl.fit_stratified(fish["age"], fish["length"])
    assert_same_peak(fit, expected)
    assert_same_limits(fit.intervals, expected)
    # growthlab leaves out the normal density's constant, which moves no estimate. R keeps it.
    in_full = fit.negative_log_likelihood + len(fish) * math.log(2 * math.pi) / 2
    assert in_full == approx(expected["negative_log_likelihood"], abs=1e-3)
    assert list(fit.proportions.values()) == approx(expected["proportions"], abs=2e-4)


def test_stratified_limits_count_only_the_aged_fish_as_degrees_of_freedom():
    fish = simulated("stratified_normal")
    first_two_of_a_class = fish.groupby(fish["length"] // 5).cumcount() < 2
    expected = R["stratified"]["few_aged"]
    fit = gl.fit_stratified(fish["age"].where(first_two_of_a_class), fish["length"])
    assert_same_peak(fit, expected)
    assert_same_limits(fit.intervals, expected)


@pytest.mark.parametrize(
    ("case", "options"),
    [
        ("fraser_lee", {}),
        ("body_proportional", {"formula": "body_proportional"}),
        ("given_intercept", {"intercept": 12}),
    ],
)
def test_back_calculation(case, options):
    fish = simulated("scales")
    expected = R["back_calculation"][case]
    result = gl.back_calculate(fish["length"], fish["radius"], fish.filter(like="ring"), **options)
    assert result.length.tolist() == approx(expected["lengths"], rel=EXACT)
    assert_same_columns(result.table(), expected["table"])


def test_back_calculation_has_a_line_that_misses_the_origin():
    fish = simulated("scales")
    result = gl.back_calculate(fish["length"], fish["radius"], fish.filter(like="ring"))
    assert result.params == approx(R["back_calculation"]["line"], rel=EXACT)
    assert result.params["a"] > 0.25 * fish["length"].min()


def test_individuals_against_nlme():
    """Both take turns between two steps, and stop when little moves, so 1 to 2% may be left."""
    fish = simulated("individuals")
    expected = R["individuals"]
    fit = gl.fit_individuals(fish["fish"], fish["age"], fish["length"])
    assert_same_peak(fit, expected, within=0.02)
    assert_same_limits(fit.intervals, expected)
    assert fit.spread["correlation"] == approx(expected["correlation"], abs=0.01)
    for name, spread in expected["spread"].items():
        assert fit.spread[name] == approx(spread, rel=0.01), name
    for name, values in expected["own"].items():
        assert fit.individuals[name].tolist() == approx(values, abs=0.02 * expected["spread"][name])


def test_length_weight():
    fish = simulated("aged")
    expected = R["length_weight"]
    fit = gl.fit_length_weight(fish["length"], fish["weight"])
    assert_same(fit, expected)
    assert fit.sigma == approx(expected["sigma"], rel=EXACT)
    assert fit.predict(40) == approx(expected["mean_at_40"], rel=EXACT)


@pytest.mark.parametrize("b", [3, 3.2])
def test_weight_at_age(b):
    fish = simulated("aged")
    expected = R["weight_at_age"][str(b)]
    fit = gl.fit_weight(fish["age"], fish["weight"], b=b)
    assert fit.params == approx(expected["params"], rel=SEARCHED)
    assert fit.stderr == approx(expected["stderr"], rel=SEARCHED)
    assert_same_limits(fit.profile().intervals, expected)
