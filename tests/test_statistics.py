"""Every statistic of a fit against R's printed results, SciPy, or its textbook formula."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats

import growthlab as gl
from growthlab.fitting.intervals import percentiles
from growthlab.fitting.regression import regress

# Simulated means, with very unequal numbers of fish.
AGE = np.arange(1.0, 9)
MEAN = np.array([16.8, 27.1, 34.9, 38.7, 41.1, 42.5, 45.9, 50.6])
FISH = np.array([40, 55, 30, 18, 9, 4, 2, 1])
FIT = gl.fit(AGE, MEAN, weights=FISH)


def vbgf(t, Linf, K, t0):
    return Linf * (1 - np.exp(-K * (t - t0)))


def by_scipy(age, length, weights, curve=vbgf, start=(48, 0.4, 0)):
    tight = {"xtol": 1e-13, "ftol": 1e-13}
    return optimize.curve_fit(curve, age, length, start, weights**-0.5, **tight)


def test_a_weighted_fit_is_that_of_r():
    assert list(FIT.params.values()) == approx([47.6622, 0.418444, -0.034523], rel=2e-4)
    assert list(FIT.stderr.values()) == approx([1.69414, 0.044095, 0.093793], rel=2e-4)
    assert FIT.aic == approx(27.0337, abs=1e-4)
    assert FIT.profile().intervals["Linf"] == approx((43.915, 53.081), rel=1e-3)


@pytest.mark.parametrize("log", [False, True])
def test_bands_use_students_t_and_the_delta_method(log):
    scale = np.log if log else np.asarray
    (Linf, K, t0), _ = by_scipy(AGE, scale(MEAN), FISH, lambda *a: scale(vbgf(*a)))
    fit = gl.fit(AGE, MEAN, weights=FISH, error="multiplicative" if log else "additive")
    decay, centre = np.exp(-K * (2.5 - t0)), vbgf(2.5, Linf, K, t0)
    slope = np.array([1 - decay, Linf * (2.5 - t0) * decay, -Linf * K * decay]) / centre**log
    covariance = fit.interval_covariance
    scatter = fit.spread.variance_at(np.array([[centre]]))[0]
    for kind, extra in (("confidence", 0), ("prediction", scatter / 4)):
        half = 2.015048 * np.sqrt(slope @ covariance @ slope + extra)  # t for 90% on 5 d.f.
        limits = fit.band(2.5, kind, 0.9, weight=4).iloc[0, 2:].to_numpy(float)
        assert scale(limits) - scale(centre) == approx([-half, half], rel=1e-3)


def test_the_residual_bootstrap_weights_centres_and_scales_its_errors():
    fitted = vbgf(AGE, *by_scipy(AGE, MEAN, FISH)[0])
    errors = (MEAN - fitted) * FISH**0.5
    errors = (errors - errors.mean()) * (8 / 5) ** 0.5
    picks = np.random.default_rng(3).integers(8, size=(6, 8))
    refits = [by_scipy(AGE, fitted + errors[row] / FISH**0.5, FISH)[0] for row in picks]
    assert FIT.bootstrap(6, seed=3).samples.to_numpy() == approx(np.array(refits), abs=1e-4)


def test_the_case_bootstrap_keeps_each_rows_weight():
    age, length, fish = AGE.repeat(3), MEAN.repeat(3) + np.tile([-1, 0, 2], 8), np.tile(FISH, 3)
    picks = np.random.default_rng(3).integers(24, size=(6, 24))
    refits = [by_scipy(age[row], length[row], fish[row])[0] for row in picks]
    samples = gl.fit(age, length, weights=fish).bootstrap(6, 3, "cases").samples
    assert samples.to_numpy() == approx(np.array(refits), abs=1e-3)


def test_percentile_limits_of_999_values():
    assert percentiles(pd.DataFrame({"x": range(1, 1000)}), 0.95)["x"] == approx((25, 975))


def test_akaike_weights():
    curves = {
        "vbgf": (vbgf, (48, 0.4, 0)),
        "gompertz": (lambda t, a, k, i: a * np.exp(-np.exp(k * (i - t))), (45, 0.6, 1)),
    }
    rss = np.array(
        [
            FISH @ (MEAN - curve(AGE, *by_scipy(AGE, MEAN, FISH, curve, start)[0])) ** 2
            for curve, start in curves.values()
        ]
    )
    likelihood = rss**-4.0  # RSS^(-n/2): the models have as many parameters
    table = gl.compare(AGE, MEAN, list(curves), weights=FISH).table().loc[list(curves)]
    assert list(table.weight) == approx(likelihood / likelihood.sum(), abs=6e-4)
    assert list(table.AICc - table.AIC) == approx([2 * 4 * 5 / 3] * 2)


def test_kimuras_ratio_and_degrees_of_freedom_for_three_groups():
    rng, group = np.random.default_rng(0), np.arange(3).repeat(16)
    age, ones = np.tile(AGE, 6), np.ones(48)
    length = vbgf(age, 48 + group, 0.4, 0) + rng.normal(0, 1.5, 48)

    def rss(curve, start):
        return sum((length - curve(age, *by_scipy(age, length, ones, curve, start)[0])) ** 2)

    apart = rss(lambda t, *p: vbgf(t, *np.reshape(p, (3, 3))[group].T), [48, 0.4, 0] * 3)
    same_k = rss(
        lambda t, K, *p: vbgf(t, *np.insert(np.reshape(p, (3, 2)), 1, K, 1)[group].T),
        [0.4, *[48, 0] * 3],
    )
    table = gl.kimura(age, length, group).table()
    for row, restricted, dof in (("same K", same_k, 2), ("same curve", rss(vbgf, (48, 0.4, 0)), 6)):
        ratio = 48 * np.log(restricted / apart)
        expected = [ratio, dof, stats.chi2.sf(ratio, dof)]
        assert list(table.loc[row, ["chi-squared", "d.f.", "P"]]) == approx(expected, rel=1e-4)


def test_fabens_standard_errors_with_weights():
    first, years = MEAN - 5, np.array([0.5, 1, 2, 0.7, 1.5, 3, 1, 2])
    gain = (50 - first) * (1 - np.exp(-0.3 * years)) + np.sin(AGE) / 2

    def increment(_, Linf, K):
        return (Linf - first) * (1 - np.exp(-K * years))

    params, covariance = by_scipy(AGE, gain, FISH, increment, (50, 0.3))
    fit = gl.fabens(first, first + gain, years, FISH)
    assert list(fit.params.values()) == approx(params, rel=1e-5)
    assert list(fit.stderr.values()) == approx(covariance.diagonal() ** 0.5, rel=1e-4)


def test_lack_of_fit_is_the_f_test_against_pure_error():
    age = AGE.repeat(3)
    length = MEAN.repeat(3) + np.tile([-1, 0, 1], 8)
    fit = gl.fit(age, length)
    F = ((fit.rss - 16) / 5) / (16 / 16)  # pure error is 2 at each of 8 ages, on 16 d.f.
    checks = fit.diagnostics()
    assert checks.p_values["shape"] == approx(stats.f.sf(F, 5, 16))
    assert checks.standardised == approx((length - fit.predict(age)) / (fit.rss / 21) ** 0.5)


def test_weighted_residuals_are_tested_for_spread_and_normality():
    fitted = vbgf(AGE, *by_scipy(AGE, MEAN, FISH)[0])
    errors = (MEAN - fitted) * FISH**0.5
    checks = FIT.diagnostics()
    assert checks.standardised == approx(errors / (errors @ errors / 5) ** 0.5, abs=1e-5)
    assert checks.p_values["normality"] == approx(stats.shapiro(errors).pvalue, rel=1e-3)
    assert checks.p_values["even spread"] == approx(stats.spearmanr(fitted, abs(errors)).pvalue)


def test_with_no_repeated_ages_the_shape_is_judged_by_runs_of_signs():
    age = np.arange(1.0, 13)
    signs = np.array([1, 1, 1, -1, -1, -1, -1, 1, 1, 1, -1, -1])
    fit = gl.fit(
        age, vbgf(age, 48, 0.2, 0) + signs * (1 + age / 100), fixed={"Linf": 48, "K": 0.2, "t0": 0}
    )
    p = fit.diagnostics().p_values["shape"]
    # Six of each sign give 7 runs on average, with a variance of 30/11. There are 4.
    assert p == approx(stats.norm.cdf((4.5 - 7) / (30 / 11) ** 0.5))


def test_regression_is_that_of_scipy():
    line, theirs = regress(MEAN, {"x": AGE}), stats.linregress(AGE, MEAN)
    assert list(line.coefficients.values()) == approx([theirs.intercept, theirs.slope])
    assert list(line.stderr.values()) == approx([theirs.intercept_stderr, theirs.stderr])
    assert (line.r, line.p["x"]) == approx((theirs.rvalue, theirs.pvalue))
    assert line.adjusted_r2 == approx(1 - (1 - theirs.rvalue**2) * 7 / 6)
    weighted = regress(MEAN, {"x": AGE}, weights=FISH).coefficients.values()
    assert list(weighted)[::-1] == approx(np.polyfit(AGE, MEAN, 1, w=FISH**0.5))


@pytest.mark.full
def test_the_f_test_between_groups_rejects_a_true_null_at_its_stated_rate():
    rng, age = np.random.default_rng(0), np.tile(np.arange(1.0, 9), 2)
    mean, sex = 50 * (1 - np.exp(-0.35 * age)), np.repeat(["F", "M"], 8)
    tables = (gl.kimura(age, rng.normal(mean, 2), sex).table() for _ in range(150))
    by_f, by_ratio = np.mean([t.loc["same curve", ["P (F)", "P"]] < 0.05 for t in tables], axis=0)
    assert 0.01 < by_f < 0.09 < by_ratio  # the 95% range of a true 5% in 150 trials is 2% to 9%


def test_the_f_test_between_tagged_groups_against_scipy():
    from scipy import optimize, stats

    rng, sex = np.random.default_rng(0), np.repeat(["F", "M"], 20)
    first, years = rng.uniform(15, 45, 40), rng.uniform(0.3, 2, 40)
    gain = (np.where(sex == "F", 62, 58) - first) * (1 - np.exp(-0.3 * years)) + rng.normal(
        0, 1, 40
    )

    def rss(rows):
        def misfit(p):
            return ((p[0] - first) * (1 - np.exp(-p[1] * years)) - gain)[rows]

        return 2 * optimize.least_squares(misfit, [60, 0.3]).cost

    apart, together = rss(sex == "F") + rss(sex == "M"), rss(sex != "")
    tests = gl.Increments(first, first + gain, years, "years", group=sex).kimura()
    expected = stats.f.sf((together - apart) / 2 / (apart / 36), 2, 36)
    assert tests.table().loc["same curve", "P (F)"] == pytest.approx(expected, rel=1e-4)
