"""Tagged fish that differ. R's results are from fishmethods."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy.optimize import fsolve

import growthlab as gl


def tags(**design):
    return gl.simulate.tags(**design).to_numpy().T


@pytest.mark.parametrize(
    ("terms", "cost", "params"),
    [
        ([], 227.3, {"g_alpha": 8.61, "g_beta": 6.20, "nu": 0.440, "s": 0.991}),
        (
            ["bias", "outliers", "seasons"],
            205.3,
            {"g_alpha": 11.0, "g_beta": 7.48, "nu": 0.353, "s": 0.757}
            | {"m": -0.725, "p": 0, "u": 0.660, "w": 0.653},
        ),
    ],
)
def test_grotag_reaches_the_likelihood_of_r(terms, cost, params, public):
    fish = pd.read_csv(public / "bonito_tags.csv")
    result = gl.grotag(fish.L1, fish.L2, fish.T2 - fish.T1, (35, 55), terms, fish.T1)
    assert result.negative_log_likelihood == approx(cost, abs=0.06)
    assert result.params == approx(params, rel=0.01, abs=0.003)
    data = gl.read(fish, first_date="T1", second_date="T2", unit="years")
    read = gl.analyse(data, method="grotag", lengths=(35, 55), terms=terms)
    assert read.params["g_alpha"] == approx(params["g_alpha"], rel=0.01)


def test_grotag_gives_the_growth_of_each_group_and_tests_them():
    fast, slow = tags(Linf_cv=0, K=0.3, seed=1), tags(Linf_cv=0, seed=2)
    result = gl.grotag(*np.hstack([fast, slow]), (20, 40), group=np.repeat(["a", "b"], 200))
    truth = [(60 - L) * (1 - np.exp(-K)) for K in (0.3, 0.25) for L in (20, 40)]
    assert list(result.params.values())[:4] == approx(truth, rel=0.03) and result.p_value < 1e-6
    assert gl.grotag(*slow, group=np.arange(200) % 2).p_value > 0.01


def test_grotag_sees_outliers_and_sets_them_aside():
    first, second, years = tags(Linf_cv=0)
    assert not gl.grotag(first, second, years).warnings
    second = second + 25 * (np.arange(200) < 2)
    assert "outliers" in gl.grotag(first, second, years).warnings[0]
    robust = gl.grotag(first, second, years, (20, 40), ["outliers"])
    assert robust.params["g_alpha"] == approx(40 * (1 - np.exp(-0.25)), rel=0.02)


def test_james_solves_his_two_equations():
    first, second, years = tags(fish=1000, seed=2)

    def sums(params):
        left = np.exp(-params[1] * years)
        residual = (second - params[0] + (params[0] - first) * left) / (1 + left**2)
        return residual.sum(), residual @ years

    assert list(gl.james(first, second, years).params.values()) == approx(fsolve(sums, (60, 0.25)))


def test_where_fish_differ_fabens_is_low_and_says_so_and_james_is_not():
    studies = [tags(fish=600, seed=seed) for seed in range(500, 560)]
    usual, fair = ([method(*study) for study in studies] for method in (gl.fabens, gl.james))
    assert np.mean([each.params["K"] for each in usual]) == approx(0.20, abs=0.01)
    assert np.mean(["seem to differ" in str(each.warnings) for each in usual]) > 0.9
    assert np.median([each.params["K"] for each in fair]) == approx(0.25, abs=0.02)
    assert np.mean([each.intervals["K"][0] < 0.25 < each.intervals["K"][1] for each in fair]) > 0.87


def test_fish_that_are_alike_get_no_such_warning():
    fits = [gl.fabens(*tags(Linf_cv=0, seed=seed)) for seed in range(60)]
    assert not any("seem to differ" in str(each.warnings) for each in fits)


def test_the_snapper(public):
    fish = pd.read_csv(public / "cleaned_tagging_data_for_bayes.csv")
    assert gl.fabens(fish.L1, fish.L2, fish.dt).params == approx({"Linf": 65.93, "K": 0.237}, 2e-3)


def by_statsmodels(records, names, clusters):
    x = sm.add_constant(records.covariates[names].assign(length=records.mean_length))
    groups = np.column_stack([pd.factorize(records.covariates[name])[0] for name in clusters])
    return sm.OLS(records.rate, x).fit(cov_type="cluster", cov_kwds={"groups": groups.squeeze()})


def test_fish_that_share_their_weather_get_a_warning_or_wider_intervals():
    rng, month = np.random.default_rng(0), np.repeat(np.arange(24), 30)
    warmth, luck, first = rng.normal(20, 3, 24), rng.normal(0, 1, 24), rng.uniform(10, 30, 720)
    second = first + (40 - first) / 10 + (warmth / 10 + luck / 2)[month] + rng.normal(0, 0.2, 720)
    covariates = {"warmth": warmth[month], "month": month}
    records = gl.Increments(first, second, 30, "days", covariates, release=2020.04 + month / 12)
    plain, wide = (gl.ponds.gulland_holt(records, ["warmth"], cluster=c) for c in (None, ["month"]))
    assert "far too narrow" in plain.warnings[-1] and "narrow" not in str(wide.warnings)
    error = by_statsmodels(records, ["warmth"], ["month"]).bse["warmth"]
    assert wide.regression.stderr["warmth"] == approx(error, rel=0.01)


@pytest.mark.full
def test_the_salmon_bear_out_lessons_13_and_14(cached):
    salmon = pd.read_csv(gl.datasets.fetch("west_brook"), parse_dates=["date"])
    before = salmon.dropna(subset="tag")
    pairs = before.merge(before.assign(survey=before.survey - 1), on=["tag", "survey"])
    pairs = pairs.sort_values("date_x").drop_duplicates(["tag", "survey"], keep="last")
    covariates = pairs[["tag", "survey"]].assign(T=pairs.temperature_x, flow=pairs.flow_x)
    days = (pairs.date_y - pairs.date_x).dt.days
    covariates["T2"] = covariates["T"] ** 2
    brook = gl.Increments(pairs.length_mm_x, pairs.length_mm_y, days, "days", covariates)
    fits = [gl.ponds.gulland_holt(brook, names) for names in (["T", "flow"], ["T", "T2", "flow"])]
    assert [each.regression.r2 for each in fits] == approx([0.38, 0.51], abs=0.006)
    wide = by_statsmodels(fits[0].data, ["T", "flow"], ["tag", "survey"]).bse["T"]
    assert (fits[0].regression.stderr["T"], wide) == approx((0.0003405, 0.004445), rel=0.02)
    cohort, early = salmon[salmon.cohort == 1998], salmon[salmon.date < "2001"]
    paused, whole, young = (
        gl.fit(fish.age_years, fish.length_mm, "ngt").params
        for fish in (cohort, early, early[early.age_years < 2])
    )
    assert (paused["NGT"], paused["Linf"]) == approx((0.43, 245), rel=0.005)
    assert (round(whole["Linf"]), round(young["Linf"])) == (189, 159)


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda a, b, t: gl.james(a, b, np.ones(200)), "different times"),
        (lambda a, b, t: gl.james(a[:4], b[:4], t[:4]), "Too few"),
        (lambda a, b, t: gl.grotag(a, b, 365 * t), "Are they days"),
        (lambda a, b, t: gl.grotag(a, b, t, terms=["seasons"]), "date of each release"),
        (lambda a, b, t: gl.grotag(a, b, t, terms=["season"]), "seasons"),
        (lambda a, b, t: gl.grotag(a, b, t, (30, 30)), "lengths"),
    ],
)
def test_bad_input_names_its_cause(call, says):
    with pytest.raises(gl.DataError, match=says):
        call(*tags())
