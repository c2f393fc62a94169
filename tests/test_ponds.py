import pickle

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from matplotlib.figure import Figure
from pytest import approx
from scipy import stats

import growthlab as gl
from growthlab import ponds, simulate

CONDITIONS = ["root_density", "oxygen", "area", "manure"]
METHODS = {
    "standard": ponds.gulland_holt,
    "extended": lambda data: ponds.gulland_holt(data, CONDITIONS),
    "forced": lambda data: ponds.gulland_holt(data, CONDITIONS, 30.8),
    "direct": lambda data: ponds.direct_k(data, 30.8, CONDITIONS),
}


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.full
def test_each_method_recovers_what_it_was_simulated_from(name):
    fits = [METHODS[name](simulate.ponds(seed, name, error=0.1)) for seed in range(60)]
    means = pd.DataFrame([fit.regression.coefficients for fit in fits]).mean()
    assert means.to_dict() == approx(simulate.POND_TRUTHS[name], rel=0.03)


@pytest.mark.full
def test_measuring_error_flattens_the_extended_plot_a_little():
    K = np.mean([METHODS["extended"](simulate.ponds(seed)).params["K"] for seed in range(150)])
    assert 0.9 < K / (0.00748 * 365) < 0.99


def test_plain_plots_recover_k_at_the_full_measuring_error():
    studies = [simulate.ponds(seed, "standard") for seed in range(60)]
    for Linf in (None, 25.8):
        K = np.mean([ponds.gulland_holt(study, Linf=Linf).params["K"] for study in studies])
        assert approx(3.24, rel=0.02) == K


def test_simulation_has_the_printed_design_and_spreads():
    studies = [simulate.ponds(seed).drop_negative() for seed in range(20)]
    assert len(simulate.ponds()) == 713 and simulate.ponds().covariates.experiment.max() == 116
    found = [
        [len(s), s.rate.std(), s.mean_length.std(), *s.covariates[CONDITIONS].std()]
        for s in studies
    ]
    assert np.mean(found, axis=0) == approx([650, 0.074, 4.0, 0.145, 1.8, 300, 38], rel=0.1)


@pytest.mark.parametrize("name", METHODS)
def test_days_and_years_give_the_same_answer(name):
    days = simulate.ponds()
    years = gl.Increments(days.first, days.second, days.years, "years", days.covariates)
    fit = METHODS[name](days)
    assert METHODS[name](years).params == approx(fit.params)
    assert fit.validate(years).rmse == approx(fit.validate(days).rmse)


def test_a_wrong_or_missing_unit_is_not_silent():
    days = simulate.ponds()
    wrong = ponds.gulland_holt(gl.Increments(days.first, days.second, 14, "years"))
    assert any("really in years" in warning for warning in wrong.warnings)
    with pytest.raises(gl.DataError, match="unit of time"):
        gl.Increments(days.first, days.second, 14, None)


def test_tables_are_consistent():
    data = simulate.ponds()
    fit = METHODS["extended"](data)
    assert fit.sequential()["per cent"][:-1].sum() == approx(100 * fit.regression.r2)
    standard = ponds.gulland_holt(data)
    assert standard.standardised["mean length"] == approx(
        np.corrcoef(data.mean_length, data.rate)[0, 1]
    )
    assert fit.validate(data).correlation == approx(fit.regression.r)
    assert fit.scenario(manure=120)["Linf"] > fit.params["Linf"] == fit.scenario()["Linf"]
    assert sorted(map(len, data.split())) == [356, 357]


def test_odd_records_are_counted_and_dropped_only_where_undefined():
    data = gl.Increments([5, 10, 15, 20, 31], [8, 12, 14, 21, 32], 30, "days")
    forced, direct = ponds.gulland_holt(data, Linf=30), ponds.direct_k(data, 30)
    assert forced.regression.n == 5 and "Kept 1 record with a length at or beyond" in repr(forced)
    assert direct.regression.n == 4 and "Left out 1 record" in repr(direct)
    assert "Kept 1 negative increment" in repr(direct)
    assert "Dropped 1 negative increment" in repr(ponds.gulland_holt(data.drop_negative()))


def test_days_to_reach():
    days = ponds.days_to_reach(13, 2.5, 30.8, 2.2)
    assert gl.curves.vbgf_l0(days / 365, 30.8, 2.2, 2.5) == approx(13)
    assert ponds.days_to_reach(31, 2.5, 30.8, 2.2) == np.inf


def test_validation_and_a_forced_plot_worked_by_hand():
    first = np.array([8, 18, 28])  # mean lengths of 10, 20 and 30, so 30, 20 and 10 to go
    forced = ponds.gulland_holt(gl.Increments(first, first + 4, [1, 2, 2], "months"), Linf=40)
    slope = (30 * 4 + 20 * 2 + 10 * 2) / 1400
    assert forced.params["K"] == approx(12 * slope)
    assert list(forced.standardised.values()) == approx([slope * (1400 / 24) ** 0.5])
    checked = forced.validate(gl.Increments(first, first + 4, 1, "months"))  # every rate is 4
    assert checked.slope == approx(slope * 60 * 4 / 48)
    assert checked.rmse == approx(np.mean((4 - slope * np.array([30, 20, 10])) ** 2) ** 0.5)


@pytest.mark.parametrize("cluster", [None, "experiment"])
def test_the_errors_of_linf_and_k_follow_from_the_regression(cluster):
    data = simulate.ponds()
    manure = data.covariates.manure - data.covariates.manure.mean()
    model = sm.OLS(data.rate, np.column_stack([np.ones(len(data)), data.mean_length, manure]))
    line = model.fit()
    dof = len(data) - 3
    if cluster:
        line = model.fit(cov_type="cluster", cov_kwds={"groups": data.covariates.experiment})
        dof = data.covariates.experiment.nunique() - 1
    intercept, slope, _ = line.params
    slopes = np.array([[-1 / slope, intercept / slope**2, 0], [0, -365, 0]])
    covariance = slopes @ line.cov_params() @ slopes.T
    fit = ponds.gulland_holt(data, ["manure"], cluster=cluster)
    assert fit.covariance == approx(covariance)
    limits = stats.t.interval(0.95, dof, -365 * slope, covariance[1, 1] ** 0.5)
    assert fit.intervals["K"] == approx(limits)


def test_direct_k_has_the_error_of_a_mean_and_a_known_linf_has_none():
    data = simulate.ponds()
    each_K = np.log((40 - data.first) / (40 - data.second)) / data.years
    fit = ponds.direct_k(data, "40")
    assert fit.stderr == approx({"Linf": 0, "K": stats.sem(each_K)})
    assert fit.intervals["Linf"] == ponds.gulland_holt(data, Linf=40).intervals["Linf"] == (40, 40)


def measured_in(length_unit, per_cm):
    data = simulate.ponds()
    columns = per_cm * data.first, per_cm * data.second, data.interval, data.unit, data.covariates
    return gl.Increments(*columns, length_unit=length_unit)


@pytest.mark.parametrize("name", METHODS)
def test_validation_converts_lengths_and_both_results_pickle(name):
    fit = pickle.loads(pickle.dumps(METHODS[name](measured_in("cm", 1))))
    converted = pickle.loads(pickle.dumps(fit.validate(measured_in("mm", 10))))
    assert converted.predicted == approx(fit.validate(measured_in("cm", 1)).predicted)
    assert "converted" in [warning.kind for warning in converted.warnings]
    assert fit.method_name == ("direct_k" if name == "direct" else "gulland_holt")
    assert fit.to_dict()["units"] == {"Linf": "cm", "K": "per year"}


def test_a_fit_keeps_to_the_records_that_it_used():
    data = gl.Increments([5, 10, 15, 20, 31], [8, 12, 16, 21, 32], 30, "days", length_unit="cm")
    data.notes = ["A note on the file."]
    fit = ponds.direct_k(data, 30)
    assert len(fit.data) == 4 and fit.notes == data.notes
    printed = repr(fit)
    ax = fit.carry(data).plot(Figure().subplots())
    assert repr(fit) == printed
    assert ax.lines[1].get_xdata().tolist() == [23.5, 19, 14.5, 9.5]
    assert ax.get_ylabel() == "Growth (cm per day)"
