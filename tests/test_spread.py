"""Intervals and the verdict on groups hold whatever the spread. All fish are simulated."""

import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from statsmodels.stats.oneway import anova_oneway

import growthlab as gl

AGE = np.tile(np.arange(1.0, 11), 3)
MEAN = gl.curves.vbgf(AGE, 60, 0.3, -0.5)
LENGTH = np.random.default_rng(0).normal(MEAN, 0.08 * MEAN)


def level(t, mean=30):
    return mean + 0 * t


def test_for_level_curves_the_test_of_groups_is_welchs():
    samples = [[31, 29, 30.5, 28, 30], [36, 25, 41, 33], [33, 34, 31, 35, 32, 33.5]]
    group = np.repeat(["a", "b", "c"], [5, 4, 6])
    tests = gl.kimura(np.arange(15), np.concatenate(samples), group, level)
    welch = anova_oneway(samples, use_var="unequal")
    assert tests.p_values["same curve"] == approx(welch.pvalue, rel=1e-6)
    own = stats.ttest_1samp(samples[1], 0).confidence_interval()
    assert tests.intervals["mean[b]"] == approx(tuple(own), rel=1e-6)


def test_the_verdict_and_the_report_follow_the_test_for_any_spread(tmp_path):
    """Forty fish lie close to one curve, and eight scatter widely about it and a little above."""
    age = np.tile(np.repeat([1.0, 3, 5, 9], 2), 6)
    group = np.repeat(["close", "wide"], [40, 8])
    off = np.tile([-1, 1], 24) * np.where(group == "wide", 5, 0.5) + 3 * (group == "wide")
    tests = gl.kimura(age, gl.curves.vbgf(age, 60, 0.3, -0.5) + off, group)
    assert tests.table().loc["same curve", "P (F)"] < 0.05
    assert not tests.differ
    assert f"any spread: P = {tests.p_values['same curve']:.2f}" in tests.verdict()
    assert tests.to_dict()["p_values"] == tests.p_values
    assert "<th>P (any spread)</th>" in gl.report(tests, tmp_path / "r.html").read_text("utf-8")


@pytest.mark.parametrize("error", ["additive", "multiplicative"])
def test_units_and_the_scale_of_weights_change_no_limit(error):
    in_cm = gl.fit(AGE, LENGTH, error=error)
    in_mm = gl.fit(AGE, 10 * LENGTH, weights=np.full(30, 7), error=error)
    assert in_mm.intervals["K"] == approx(in_cm.intervals["K"], rel=1e-4)
    limits = in_mm.band(3, "prediction", weight=7).upper[0]
    assert limits == approx(10 * in_cm.band(3, "prediction").upper[0], rel=1e-4)


def test_the_spread_waits_until_it_is_needed_and_then_pickles():
    fit = gl.fit(AGE, LENGTH)
    assert "spread" not in vars(fit)
    intervals = fit.intervals
    assert pickle.loads(pickle.dumps(fit)).intervals == intervals


def test_the_covariance_of_the_intervals_is_laid_out_like_the_classical_one():
    ranking = gl.compare(AGE, LENGTH, ["vbgf"], fixed={"K": 0.3})
    assert (ranking.interval_covariance != 0).tolist() == (ranking.covariance != 0).tolist()
    of_t0 = ranking.interval_covariance_of("t0", "Linf")[0, 0]
    assert of_t0 == ranking.best.interval_covariance[2, 2]


def test_fish_on_the_curve_and_a_curve_through_zero():
    age = np.arange(0.0, 8)
    exact = gl.curves.vbgf(age, 60, 0.3, 0)
    assert gl.fit(age, exact).intervals["Linf"] == approx((60, 60))
    both = np.concatenate([exact, 1.5 * exact + np.tile([0.1, -0.1], 4)])
    assert gl.kimura(np.tile(age, 2), both, np.repeat(["a", "b"], 8)).differ


@pytest.mark.full
@pytest.mark.parametrize("follows", ["growth", "length"])
def test_fabens_intervals_hold_when_the_spread_follows_growth_or_length(follows):
    rng = np.random.default_rng(1)
    held = []
    for _ in range(400):
        first = rng.uniform(15, 50, 100)
        years = rng.uniform(0.2, 3, 100)
        growth = (60 - first) * (1 - np.exp(-0.3 * years))
        sd = 0.25 * growth if follows == "growth" else 0.04 * (first + growth)
        intervals = gl.fabens(first, rng.normal(first + growth, sd), years).intervals
        held.append(
            [
                low < true < high
                for true, (low, high) in zip((60, 0.3), intervals.values(), strict=True)
            ]
        )
    assert np.mean(held, axis=0) == approx(0.95, abs=0.03)  # nearly three standard errors


@pytest.mark.full
def test_equal_groups_seldom_differ_when_the_smaller_varies_more():
    rng = np.random.default_rng(1)
    group = np.repeat(["a", "b"], [20, 10])
    cv = np.where(group == "a", 0.06, 0.15)
    studies = [gl.kimura(AGE, rng.normal(MEAN, cv * MEAN), group) for _ in range(150)]
    ours = np.mean([tests.differ for tests in studies])
    classical = np.mean([tests.table()["P (F)"]["same curve"] < 0.05 for tests in studies])
    assert ours < 0.09 < classical  # the 95% range of a true 5% in 150 trials is 2% to 9%


def test_grotags_verdict_is_welchs_when_each_group_is_one_slope():
    """With nu at 0, a year at liberty and no growth at 60, growth is g_alpha (60 - first) / 40."""
    rng = np.random.default_rng(0)
    first = rng.uniform(15, 50, 42)
    group = np.repeat(["a", "b"], [30, 12])
    x = (60 - first) / 40
    gain = rng.normal(10 * x, np.where(group == "a", 0.3, 1.2))
    summaries = []
    for own in (group == "a", group == "b"):
        (slope,), (rss,), *_ = np.linalg.lstsq(x[own, None], gain[own])
        dof = own.sum() - 2
        error = np.sqrt(rss / dof / (x[own] @ x[own]))
        summaries += [slope, error * np.sqrt(dof + 1), dof + 1]
    welch = stats.ttest_ind_from_stats(*summaries, equal_var=False)
    held = {"nu": 0, "g_beta": 0}
    fit = gl.grotag(first, first + gain, np.ones(42), (20, 60), group=group, fixed=held)
    assert fit.p_any_spread == approx(welch.pvalue, rel=1e-3)
    assert f"any spread: P = {welch.pvalue:.2g}" in str(fit)
