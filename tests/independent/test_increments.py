"""Methods for fish that were measured twice, against R."""

import numpy as np
import pytest
from pytest import approx

import growthlab as gl

from .reference import (
    EXACT,
    SAME_PEAK,
    SEARCHED,
    R,
    assert_same_limits,
    assert_same_peak,
    simulated,
)


@pytest.mark.parametrize("b", [3, 3.2])
def test_fabens_in_weight(b):
    fish = simulated("weighed_twice")
    expected = R["weight_increments"][str(b)]
    fit = gl.fabens_weight(fish["first"], fish["second"], fish["interval"], b=b)
    assert fit.params == approx(expected["params"], rel=SEARCHED)
    assert fit.stderr == approx(expected["stderr"], rel=SEARCHED)
    assert_same_limits(fit.profile().intervals, expected)


def test_the_lines_of_groups_in_weight_show_the_slope_of_their_curves():
    """The slope is taken from the curve of weight at age, a moment before and after each age."""
    fish = simulated("weighed_twice")
    pen = fish.index % 2
    records = gl.WeightIncrements(
        fish["first"], fish["second"], fish["interval"], "years", group=pen
    )
    fit = records.kimura().fits["all differ"]
    lines = [line for line in fit.plot().lines if line.get_linestyle() != "None"]
    moment = 1e-5
    for line, params in zip(lines, fit.by_group.values(), strict=True):
        weight, rate = line.get_data()
        age = -np.log(1 - np.cbrt(weight / params["Winf"])) / params["K"]
        before = params["Winf"] * (1 - np.exp(-params["K"] * (age - moment))) ** 3
        after = params["Winf"] * (1 - np.exp(-params["K"] * (age + moment))) ** 3
        assert rate == approx((after - before) / (2 * moment), rel=EXACT)


def grotag(column, **options):
    tags = simulated("tags")
    return gl.grotag(tags["first"], tags[column], tags["interval"], lengths=(25, 45), **options)


@pytest.mark.parametrize(
    ("case", "terms"),
    [
        ("plain", []),
        ("seasons", ["seasons"]),
        ("outliers", ["outliers"]),
        ("bias", ["bias"]),
        ("all", ["seasons", "outliers", "bias"]),
    ],
)
def test_grotag(case, terms):
    expected = R["grotag"][case]
    fit = grotag(case, terms=terms, release=simulated("tags")["release"])
    assert_same_peak(fit, expected)
    assert_same_limits(fit.intervals, expected)
    assert fit.negative_log_likelihood == approx(expected["negative_log_likelihood"], abs=1e-3)
    assert fit.aic == approx(expected["aic"], abs=2e-3)


def test_grotag_predicts_a_length():
    expected = R["grotag"]["plain"]["from_30_in_2_years"]
    assert grotag("plain").predict(30, 2) == approx(expected, rel=SEARCHED)


def test_grotag_adds_the_bias_to_the_growth_that_it_expects():
    expected = R["grotag"]["bias"]
    gains = grotag("bias", terms=["bias"]).predicted()
    within = SAME_PEAK * expected["stderr"]["m"]
    assert gains[:5] == approx(expected["first_five_gains"], abs=within)


def test_grotag_compares_three_groups():
    expected = R["grotag"]["groups"]
    fit = grotag("plain", group=simulated("tags")["group"])
    assert_same_peak(fit, expected)
    assert_same_limits(fit.intervals, expected)
    assert fit.negative_log_likelihood == approx(expected["negative_log_likelihood"], abs=1e-3)
    assert fit.p_value == approx(expected["p_value"], rel=2e-3)


def test_james():
    tags = simulated("tags_varied")
    expected = R["james"]
    fit = gl.james(tags["first"], tags["second"], tags["interval"])
    assert fit.params == approx(expected["params"], rel=EXACT)
    assert fit.stderr == approx(expected["stderr"], rel=SEARCHED)
    assert fit.intervals["K"] == approx(expected["intervals"]["K"], rel=EXACT)
    assert_same_limits(fit.intervals, expected)


@pytest.mark.parametrize(
    ("case", "cluster"),
    [("none", None), ("pond", ["pond"]), ("pond and period", ["pond", "period"])],
)
def test_clustered_errors_of_ponds(case, cluster):
    ponds = simulated("ponds")
    expected = R["ponds"][case]
    covariates = ponds[["density", "pond", "period"]]
    records = gl.Increments(ponds["first"], ponds["second"], ponds["days"], "days", covariates)
    fit = gl.ponds.gulland_holt(records, ["density"], cluster=cluster)
    assert fit.params == approx(R["ponds"]["curve"], rel=EXACT)
    assert fit.regression.coefficients == approx(expected["params"], rel=EXACT)
    assert fit.regression.stderr == approx(expected["stderr"], rel=EXACT)
    for term, limits in expected["intervals"].items():
        assert fit.table().loc[term, ["95% from", "to"]].tolist() == approx(limits, rel=EXACT)


@pytest.fixture(scope="module")
def forced():
    ponds = simulated("ponds")
    covariates = ponds[["density"]]
    records = gl.Increments(ponds["first"], ponds["second"], ponds["days"], "days", covariates)
    return gl.ponds.gulland_holt(records, ["density"], Linf=40)


def test_a_forced_plot_in_days_gives_k_per_year(forced):
    expected = R["ponds"]["forced"]
    assert forced.params["K"] == approx(expected["K"], rel=EXACT)
    assert forced.stderr["K"] == approx(expected["stderr"], rel=SEARCHED)
    assert forced.scenario(density=5)["K"] == approx(expected["K_at_density_5"], rel=EXACT)


def test_a_forced_plot_takes_its_sums_of_squares_about_zero(forced):
    squares = np.array(R["ponds"]["forced"]["squares"])
    table = forced.sequential()
    assert table["sum of squares"].tolist() == approx(squares, rel=EXACT)
    assert table["per cent"].tolist() == approx(100 * squares / squares.sum(), rel=EXACT)
