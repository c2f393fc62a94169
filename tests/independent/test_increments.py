"""Methods for fish that were measured twice, against R."""

import pytest
from pytest import approx

import growthlab as gl

from .reference import EXACT, SEARCHED, R, assert_same_limits, assert_same_peak, simulated


@pytest.mark.parametrize("b", [3, 3.2])
def test_fabens_in_weight(b):
    fish = simulated("weighed_twice")
    expected = R["weight_increments"][str(b)]
    fit = gl.fabens_weight(fish["first"], fish["second"], fish["interval"], b=b)
    assert fit.params == approx(expected["params"], rel=SEARCHED)
    assert fit.stderr == approx(expected["stderr"], rel=SEARCHED)
    assert_same_limits(fit.profile().intervals, expected)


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
