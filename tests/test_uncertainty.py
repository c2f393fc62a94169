import numpy as np
import pytest
from pytest import approx
from scipy import stats

import growthlab as gl

TRUTH = {"Linf": 60, "K": 0.3, "t0": -0.5}
SNAPPER = gl.datasets.load("simulated_snapper").to_numpy().T


def fitted(seed, cv=0.08, each=8, **options):
    fish = gl.simulate.length_at_age(np.arange(1, 11), TRUTH, each=each, cv=cv, seed=seed)
    return gl.fit(fish.age, fish.length, **options)


@pytest.mark.parametrize("method", ["residuals", "cases"])
def test_bootstrap_is_seeded_and_agrees_with_the_standard_errors(method):
    fit = fitted(0, each=30, error="multiplicative")
    boot = fit.bootstrap(method=method)
    assert boot.intervals == fit.bootstrap(method=method).intervals
    assert boot.intervals != fit.bootstrap(seed=1, method=method).intervals
    assert boot.samples.std().to_dict() == approx(fit.stderr, rel=0.15)


def test_bootstrap_counts_its_failures():
    boot = gl.fit([1, 2, 3, 4, 5], [10, 17, 21, 25, 26]).bootstrap(400, method="cases")
    assert boot.failed > 10 and boot.failed + len(boot.samples) == 400
    assert "failed" in " ".join(boot.warnings)


@pytest.mark.full
def test_intervals_and_bands_cover_the_truth():
    hits = []
    for seed in range(200):
        fit = fitted(seed, error="multiplicative")
        median = float(gl.curves.vbgf(4.5, **TRUTH)) * np.exp(-(0.08**2) / 2)
        new_fish = median * np.random.default_rng(seed + 1000).lognormal(0, 0.08)
        checks = [
            (fit.bootstrap(199).intervals["K"], TRUTH["K"]),
            (fit.band(4.5).iloc[0, 2:], median),
            (fit.band(4.5, "prediction").iloc[0, 2:], new_fish),
        ]
        hits.append([low < value < high for (low, high), value in checks])
    assert np.mean(hits, axis=0) == approx(0.95, abs=0.046)  # three binomial standard errors


@pytest.mark.parametrize("level", [0.8, 0.95])
def test_profile_limits_are_where_the_f_test_rejects(level):
    fit = fitted(1)
    ceiling = fit.rss * (1 + stats.f.ppf(level, 1, fit.dof) / fit.dof)
    for name, limits in fit.profile(level).intervals.items():
        refits = [gl.fit(fit.age, fit.length, fixed={name: limit}).rss for limit in limits]
        assert refits == approx([ceiling] * 2, rel=1e-5)


def test_profile_says_when_there_is_no_limit():
    profile = gl.fit([1, 2, 3, 4, 5, 6], [10, 21, 28, 40, 47, 56]).profile()
    assert (
        profile.intervals["Linf"][1] == np.inf and "no upper limit on Linf" in profile.warnings[0]
    )


def test_aic_is_the_likelihood_of_the_lengths_for_either_error():
    fit = fitted(2, error="multiplicative")
    density = stats.lognorm(np.sqrt(fit.rss / fit.n), scale=fit.predict(fit.age))
    assert fit.aic == approx(8 - 2 * density.logpdf(fit.length).sum())
    assert fit.aicc - fit.aic == approx(40 / 75) and fit.aic < fitted(2).aic


def test_diagnostics_find_what_is_wrong():
    fit = fitted(3, each=30)
    assert fit.diagnostics().p_values["even spread"] < 0.01
    assert not fitted(3, each=30, error="multiplicative").diagnostics().warnings
    assert gl.fit(fit.age, fit.length, fixed={"t0": -3}).diagnostics().p_values["shape"] < 0.01
    spoiled = gl.fit(fit.age, np.where(np.arange(fit.n) == 7, 90, fit.length)).diagnostics()
    spoiled.plot()
    assert 7 in spoiled.outliers


def test_comparison_picks_the_true_model():
    fish = gl.simulate.length_at_age(
        np.arange(1, 13), {"Linf": 50, "K": 0.8, "ti": 4}, "logistic", 9
    )
    ranking = gl.compare(fish.age, fish.length)
    assert ranking.best.model == "logistic" and ranking.table().weight.sum() == approx(1, abs=0.002)


def test_groups_span_separate_and_pooled_fits():
    age, length, sex = SNAPPER
    apart = sum(gl.fit(age[sex == s], length[sex == s]).rss for s in "FM")
    assert gl.fit_groups(*SNAPPER).rss == approx(apart)
    assert gl.fit_groups(*SNAPPER, shared=list(TRUTH)).rss == approx(gl.fit(age, length).rss)
    shared = gl.fit_groups(*SNAPPER, shared=["K", "t0"])
    assert list(shared.params.values()) == approx([62, 55, 0.25, -0.5], rel=0.1)
    low, high = shared.bootstrap(200).intervals["Linf[M]"]
    assert low < 55 < high < 62


def test_groups_can_share_a_season_that_spans_the_new_year():
    age, truth = np.arange(4, 50) / 12, {"K": 0.6, "t0": -0.2, "C": 0.9}
    sizes = {30: 0.97, 50: 0.99, 70: 0.01, 90: 0.03}
    length = np.concatenate([gl.curves.somers(age, L, ts=ts, **truth) for L, ts in sizes.items()])
    fit = gl.fit_groups(np.tile(age, 4), length, np.repeat(list(sizes), 46), "somers", ["ts"])
    assert np.cos(2 * np.pi * fit.params["ts"]) > 0.99 and fit.params["C[30]"] > 0.8


def test_a_group_with_too_few_fish_is_named():
    tests = gl.kimura(*SNAPPER[:2], ["U", *SNAPPER[2][1:]])
    assert "Left out the group 'U'" in tests.warnings[0] and tests.fits["same curve"].n == 191
    with pytest.raises(gl.DataError, match="Group 'U': Too few ages"):
        gl.kimura(*SNAPPER[:2], ["U", *["F"] * 191])


def test_fabens_is_exact_for_long_intervals_and_keeps_negative_growth():
    first, years = np.linspace(10, 64, 20), np.linspace(4, 0.2, 20)
    fit = gl.fabens(first, 60 - (60 - first) * np.exp(-0.7 * years), years)
    assert fit.params == approx({"Linf": 60, "K": 0.7}) and "Kept 2 negative" in fit.notes[0]
    assert fit.predict(20, np.log(2) / 0.7) == approx(40)
