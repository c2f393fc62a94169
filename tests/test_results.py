"""One result: whatever made it, it has the same names, and pickles, plots and makes a report."""

import json
import math
import pickle
from functools import cache

import numpy as np
import pandas as pd
import pytest
from matplotlib.axes import Axes
from numpy import exp
from pytest import approx

import growthlab as gl
from growthlab.messages import Message

from . import studies
from .studies import assert_same_numbers, rerun

AGES = np.arange(1.0, 9)
EXACT = 50 * (1 - np.exp(-0.4 * (AGES + 0.5)))
LENGTHS = EXACT + np.array([0.3, -0.4, 0.1, 0.5, -0.3, 0.2, -0.1, 0.1])
FISH = gl.datasets.load("simulated_snapper").to_numpy().T
SALMON = gl.datasets.load("atlantic_salmon").to_numpy().T
PORGY = gl.datasets.load("porgy").to_numpy().T
TAGS = gl.simulate.tags(Linf_cv=0.02, fish=100).to_numpy().T
CATCH = gl.lfq.Sample.from_fish(gl.simulate.catch(), width=2)


def reordered(t, t0, K, Linf):
    return Linf * (1 - np.exp(-K * (t - t0)))


HATCHED_AT = 3.0


def still_to_grow(t, K):
    return exp(-K * t)


def with_outside_names(t, Linf=50, K=0.5):
    return Linf - (Linf - HATCHED_AT) * still_to_grow(t, K)


@cache
def in_months():
    return gl.read(studies.by_sex(studies.aged), by="sex")


@cache
def small_sample():
    return gl.read(studies.sampled(600, 0))


@cache
def from_lengths():
    return gl.lfq.fit(small_sample(), pulses=1, seasonal=False)


# The entry points that tests/test_methods.py does not reach from a file, and parts of results.
MADE = {
    "fit": lambda: gl.fit(AGES, pd.Series(LENGTHS), "gompertz", AGES, bounds={"K": (0.7, None)}),
    "own curve": lambda: gl.fit(AGES, LENGTHS, reordered, start={"t0": 0, "K": 1, "Linf": 60}),
    "outside names": lambda: gl.fit(AGES, LENGTHS, with_outside_names),
    "numbered groups": lambda: gl.kimura(
        *FISH[:2], pd.Series([None, *[1] * 95, *[2] * 96], dtype="Int64")
    ),
    "monotone": lambda: gl.fit(AGES, LENGTHS, "biphasic_k", monotone=True, fixed={"th": 4}),
    "profile": lambda: gl.fit(AGES, LENGTHS, fixed={"t0": -0.5}).profile(0.5),
    "bootstrap": lambda: in_months().fit().bootstrap(50, method="cases"),
    "fit_weight": lambda: gl.fit_weight(AGES, 0.01 * LENGTHS**2.9, b=2.9, error="additive"),
    "fit_groups": lambda: gl.fit_groups(*FISH, "francis", shared=["L1"], t1=2),
    "one group": lambda: in_months().kimura().separate["M"],
    "compare": lambda: gl.compare(AGES, LENGTHS),
    "best curve": lambda: in_months().compare().best,
    "gulland_holt": lambda: gl.gulland_holt(AGES, LENGTHS),
    "ford_walford": lambda: gl.ford_walford(AGES, LENGTHS),
    "chapman": lambda: gl.chapman(AGES, LENGTHS),
    "von_bertalanffy_plot": lambda: gl.von_bertalanffy_plot(AGES, LENGTHS),
    "linearised_biphasic": lambda: gl.linearised_biphasic(AGES, LENGTHS, 55, 4),
    "linearised_seasonal": lambda: gl.linearised_seasonal(*SALMON),
    "seasonal_procedure": lambda: gl.seasonal_procedure(*SALMON, fixed={"Linf": 156}),
    "hatching_correction": lambda: gl.hatching_correction(180, 0.37, -1.46, 4),
    "diet_curve": lambda: gl.diet_curve(*gl.datasets.load("nile_perch_diet").to_numpy().T),
    "back_calculate": lambda: gl.back_calculate([30, 41], [2, 3], [[1, None], [1, 2]], intercept=2),
    "fabens": lambda: gl.fabens(*TAGS, weights=1 / TAGS[2]),
    "fabens_weight": lambda: gl.fabens_weight(TAGS[0] ** 3, TAGS[1] ** 3, TAGS[2], 2.9),
    "direct_k": lambda: gl.ponds.direct_k(gl.simulate.ponds(), 30.8, ["manure"], ["experiment"]),
    "bhattacharya": lambda: gl.lfq.bhattacharya(*PORGY),
    "parabola": lambda: gl.lfq.parabola(*PORGY),
    "probability_paper": lambda: gl.lfq.probability_paper(*PORGY),
    "powell_wetherall": lambda: gl.lfq.powell_wetherall(CATCH),
    "k_scan": lambda: gl.lfq.k_scan(small_sample().restructure(3), 600),
    "profile of lengths": lambda: from_lengths().profile(0.8),
    "natural_mortality": lambda: gl.natural_mortality(60, 0.25, 20, 16),
    "age_catch_curve": lambda: gl.age_catch_curve(np.repeat(range(5), [30, 90, 50, 20, 9])),
    "catch_curve": lambda: gl.catch_curve(CATCH.mids, CATCH.counts[:, 0], 60, 0.25),
    "advice in mm and months": lambda: gl.advise(in_months().fit(), Lc=200),
    "advice for one sex": lambda: gl.advise(in_months().kimura().separate["M"], Lc=200),
    "advice from lengths": lambda: gl.advise(from_lengths(), catch=small_sample()),
    "advice from means": lambda: gl.advise(gl.fit(AGES, LENGTHS, weights=AGES), 20, (0.3, 0.6)),
}


@pytest.mark.parametrize("name", MADE)
def test_a_result_is_whole(name, tmp_path):
    result = MADE[name]()
    assert isinstance(result, gl.Result) and result.method_name in gl.METHODS
    assert result.params and list(result.stderr) == list(result.params)
    for parameter, (low, high) in result.intervals.items():
        assert not low > result.params[parameter] and not high < result.params[parameter]
    assert all(isinstance(warning, str) and warning.kind != "other" for warning in result.warnings)
    assert all(isinstance(note, str) for note in result.notes)
    assert isinstance(result.plot(), Axes)
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False)) == result.to_dict()
    copy = pickle.loads(pickle.dumps(result))
    assert copy.to_dict() == result.to_dict()
    assert_same_numbers(rerun(gl.report(copy, tmp_path / "r.html"))["result"], result)


def test_a_pickled_fit_goes_on_working():
    fit = gl.fit(*SALMON, "somers", monotone=True)
    copy = pickle.loads(pickle.dumps(fit))
    assert copy.bootstrap(20).intervals == fit.bootstrap(20).intervals


def test_a_report_repeats_the_data_as_they_were_at_the_fit(tmp_path):
    age = AGES.copy()
    fixed = {"t0": -0.5}
    fit = gl.fit(age, LENGTHS, fixed=fixed)
    age *= 12
    fixed["t0"] = 0
    assert rerun(gl.report(fit, tmp_path / "r.html"))["result"].params == fit.params


def test_a_report_holds_only_the_columns_that_were_used(tmp_path):
    tags = gl.read(studies.tagged(600, 0).assign(angler="Private Name", depth=np.arange(120) % 7))
    for options in ({}, {"method": "gulland_holt", "covariates": ["depth"]}):
        page = gl.report(tags, tmp_path / "r.html", **options)
        assert "Private Name" not in page.read_text("utf-8")
    assert "depth" in rerun(page)["result"].table().index


def test_a_fits_intervals_stay_within_the_bounds():
    bounded = gl.fit(AGES, LENGTHS, fixed={"t0": -0.5}, bounds={"Linf": (0, 50.2)})
    assert bounded.intervals["Linf"][1] == 50.2 and bounded.intervals["t0"] == (-0.5, -0.5)
    weak = gl.fit(*gl.datasets.load("croaker_means").to_numpy().T[:2])
    assert weak.intervals["K"][0] == 0 < weak.params["K"] < 2.3 * weak.stderr["K"]


def test_the_errors_of_a_straight_line_method_follow_by_hand():
    line = gl.gulland_holt(AGES, LENGTHS)
    (slope, intercept), covariance = np.polyfit(line.x, line.y, 1, cov=True)
    gradient = np.array([intercept / slope**2, -1 / slope])
    assert line.stderr["K"] == approx(covariance[0, 0] ** 0.5)
    assert line.stderr["Linf"] == approx((gradient @ covariance @ gradient) ** 0.5)
    assert gl.chapman(AGES, LENGTHS).stderr == approx(gl.ford_walford(AGES, LENGTHS).stderr)


def test_a_warning_is_a_string_with_a_kind_and_remedies_that_work():
    (warning,) = gl.fit(*SALMON, "somers").warnings
    assert warning.kind == "shrinks" and warning.remedies == [{"monotone": True}, {"model": "ngt"}]
    for remedy in warning.remedies:
        after = gl.fit(*SALMON, **{"model": "somers"} | remedy).warnings
        assert "shrinks" not in [each.kind for each in after]
    copy = pickle.loads(pickle.dumps(warning))
    assert (copy, copy.kind, copy.remedies) == (str(warning), warning.kind, warning.remedies)
    assert json.dumps(warning) == json.dumps(str(warning))
    labelled = gl.compare(*SALMON, ["somers"]).warnings[0]
    assert labelled == f"somers: {warning}" and labelled.remedies == warning.remedies


def test_a_warning_that_a_user_adds_is_carried_over():
    data = gl.read(studies.aged(600, 0))
    data.warnings.append("Two readers disagreed.")
    assert data.fit().warnings == [Message("other", "Two readers disagreed.")]


# Units


def test_units_reach_a_results_parts_and_what_is_made_from_it():
    fit = in_months().fit()
    for result in (fit, fit.profile(), in_months().kimura().pooled, in_months().compare().best):
        assert [result.unit_of(name) for name in result.params] == ["mm", "per month", "months"]
    ax = in_months().kimura().plot()
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Age (months)", "Length (mm)")


def test_advice_is_the_same_in_any_units():
    fish = gl.simulate.length_at_age(np.arange(4, 40) / 4, {"Linf": 60, "K": 0.25, "t0": 0}, each=3)

    def advice(per_year, time, per_cm, length, model="vbgf", **options):
        table = {f"age ({time})": per_year * fish.age, f"length ({length})": per_cm * fish.length}
        catch = gl.lfq.Sample(CATCH.mids / 2.54, CATCH.counts, length_unit="in")
        found = gl.advise(gl.read(pd.DataFrame(table)).fit(model, **options), catch=catch)
        return [found.params[name] for name in ("K", "M", "Z", "F0.1")]

    plain = gl.advise(gl.fit(fish.age, fish.length), catch=CATCH).params
    expected = [plain[name] for name in ("K", "M", "Z", "F0.1")]
    assert advice(12, "months", 10, "mm") == approx(expected, rel=1e-4)
    # A seasonal curve is fitted in years, so its K must not be converted a second time.
    no_seasons = {"fixed": {"C": 0, "ts": 0}}
    assert advice(12, "months", 1, "cm", "somers", **no_seasons) == approx(expected, rel=1e-4)


def test_advice_from_a_fits_intervals_is_that_from_the_fit():
    fit = in_months().fit()
    assert gl.advise(fit.profile(), Lc=200).intervals == gl.advise(fit, Lc=200).intervals


def test_advice_warns_that_a_known_curve_is_per_year_where_ages_are_not():
    known = {"method": "advice", "Lc": 200, "fixed": {"Linf": 600, "K": 0.25}}
    (warning,) = gl.analyse(gl.read(studies.aged(600, 0)), **known).warnings
    assert warning.kind == "doubtful_unit" and "per month" in warning


def test_advice_refuses_a_unit_that_contradicts_the_fit():
    with pytest.raises(gl.DataError, match="in 'mm', not in 'cm'"):
        gl.advise(in_months().fit(), Lc=20, length_unit="cm")


def test_advice_reads_the_covariance_by_name():
    own = gl.fit(*FISH[:2], reordered, start={"t0": 0, "K": 0.4, "Linf": 60})
    ours, theirs = (gl.advise(fit, 25, 0.45).intervals for fit in (gl.fit(*FISH[:2]), own))
    assert theirs["Linf"] == approx(ours["Linf"], rel=1e-4)


# Curves in both directions, and their average


@pytest.mark.parametrize(
    "model", ["vbgf", "gompertz", "logistic", "schnute", "richards", reordered]
)
def test_age_at_undoes_predict(model):
    start = {"t0": 0, "K": 1, "Linf": 60} if callable(model) else None
    fit = gl.fit(AGES, LENGTHS, model, start=start)
    ages = np.array([[0.2, 1], [4.4, 12]])
    assert fit.age_at(fit.predict(ages)) == approx(ages)


def test_age_at_by_hand_and_beyond_the_curve():
    fit = gl.fit(AGES, EXACT)
    assert fit.age_at(25) == approx(math.log(2) / 0.4 - 0.5) and np.ndim(fit.age_at(25)) == 0
    assert fit.age_at([0, fit.params["Linf"], 60, None]) == approx(
        [-0.5, np.inf, np.inf, np.nan], nan_ok=True
    )
    with pytest.raises(gl.DataError, match="cannot be negative"):
        fit.age_at(-1)
    assert np.isnan(gl.fit(AGES, EXACT, "gompertz").age_at(0))


def test_age_at_is_the_first_age_where_growth_pauses_or_reverses():
    paused = gl.fit(*SALMON, "ngt")
    ts, pause = paused.params["ts"], paused.params["NGT"]
    begins = 1 + ts + (1 - pause) / 2
    assert paused.age_at(paused.predict(begins + pause / 2) - 1e-9) == approx(begins, abs=1e-3)
    shrinking = gl.fit(*SALMON, "somers")
    ages = np.linspace(SALMON[0].min(), 2, 20_000)
    winter = shrinking.predict(shrinking.params["ts"] + 0.5)
    first = ages[np.argmax(shrinking.predict(ages) >= winter)]
    assert shrinking.age_at(winter) == approx(first, abs=1e-3) and first < 0.6


def test_every_curve_of_length_at_age_has_age_at():
    names = "von_bertalanffy_plot", "linearised_biphasic", "hatching_correction", "compare"
    repeated = gl.analyse(gl.read(studies.repeated(600, 0), fish="id"), method="individuals")
    for curve in [*(MADE[name]() for name in names), from_lengths(), repeated]:
        assert curve.age_at(curve.predict(2.5)) == approx(2.5)
    for groups in (gl.fit_groups(*FISH), gl.kimura(*FISH)):
        assert groups.age_at(groups.predict(3, "M"), "M") == approx(3)


def test_the_model_average_weights_each_curve_by_its_support():
    comparison = gl.compare(AGES, LENGTHS + np.sin(AGES))
    fits = comparison.fits.values()
    support = np.exp([-fit.aicc / 2 for fit in fits])
    expected = np.average([fit.predict([0.5, 20]) for fit in fits], axis=0, weights=support)
    assert comparison.predict([0.5, 20]) == approx(expected)
    assert comparison.predict(20) != approx(comparison.best.predict(20), abs=1e-3)
    assert len(comparison.plot().get_lines()) == 5  # the fish, the average and three curves
