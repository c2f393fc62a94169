"""`gl.lfq.fit` on lengths that stray from its model: simulated faults, and then real stocks."""

import numpy as np
import pytest
from pytest import approx

import growthlab as gl
from benchmarks import aged_stocks

from .conftest import CASES

PLAINLY = {"pulses": 1, "seasonal": False}


def fitted(file, **options):
    return gl.lfq.fit(gl.read(CASES / "lengths" / f"{file}.csv"), **options)


def kinds(fit):
    return [warning.kind for warning in fit.warnings]


def holds(fit, **truth):
    return all(fit.intervals[key][0] < truth[key] < fit.intervals[key][1] for key in truth)


def test_a_drifting_catch_of_adults_is_not_taken_for_growth():
    fit = fitted("catch_drifts_with_season")
    assert kinds(fit) == ["adults_only"] and not fit.opening()  # its K is still far too high


def test_an_oldest_age_keeps_growth_and_mortality_slow():
    fit = fitted("long_lived_max_age", max_age=90, likely_Linf=70)
    assert holds(fit, Linf=70, K=0.15) and fit.params["K"] * fit.details["Z/K"] * 90 < 40


def test_lengths_that_contradict_an_oldest_age_say_so():
    quick = gl.simulate.population(Linf=15, K=1.6, fish=400)
    assert kinds(gl.lfq.fit(quick, max_age=40, **PLAINLY)) == ["too_fast_for_max_age"]
    assert not gl.lfq.fit(quick, max_age=3, **PLAINLY).warnings


def test_cohorts_that_differ_in_size_are_no_second_pulse():
    fit = fitted("cohorts_differ_in_size")
    assert fit.pulses == 1 and (fit.params["Linf"], fit.params["K"]) == approx((24, 0.4), rel=0.1)


def test_the_interval_of_k_is_about_two_standard_errors_each_way():
    fit = fitted("interval_hits_a_step")
    K = fit.params["K"]
    assert np.log(fit.intervals["K"]) - np.log(K) == approx(
        np.array([-2, 2]) * fit.stderr["K"] / K, rel=0.15
    )
    assert holds(fit, Linf=60, K=0.15) and not fit.seasonal


def test_lengths_that_contradict_a_held_linf_say_so():
    wrong = fitted("fixed_linf_too_small", fixed={"Linf": 45}, **PLAINLY)
    assert kinds(wrong) == ["far_from_held"]
    right = fitted("fixed_linf_too_small", fixed={"Linf": 60}, **PLAINLY)
    assert not right.warnings and holds(right, K=0.4)


def test_a_continuous_tail_of_large_fish_is_kept():
    fit = fitted("large_fish_left_out", **PLAINLY)
    assert not fit.warnings and fit.params["Linf"] == approx(100, rel=0.05)


def test_modes_that_stand_still_in_a_yearly_survey_show_growth():
    fit = fitted("yearly_false_alarm")
    assert not fit.warnings and holds(fit, Linf=40, K=0.5)


def test_a_yearly_survey_with_no_modes_does_not():
    mids = np.arange(4.5, 45)
    hump = mids**4 * np.exp(-mids / 4)
    counts = np.random.default_rng(0).multinomial(500, hump / hump.sum(), 8)
    dates = [f"{year}-07-01" for year in range(2012, 2020)]
    assert kinds(gl.lfq.fit(gl.lfq.Sample(mids, counts.T, dates))) == ["no_movement"]


@pytest.mark.parametrize("name", ["ns_whiting", "hake_atsea", "wb_brown_trout"])
@pytest.mark.full
def test_real_lengths_give_the_growth_of_the_ages_and_no_warning(public, name):
    fit = gl.lfq.fit(aged_stocks.lengths_of(name))
    error = aged_stocks.growth_error(name, fit.params["Linf"], fit.params["K"])
    assert abs(error) < aged_stocks.GOOD and fit.pulses == 1 and not fit.warnings


@pytest.mark.full
def test_the_port_samples_of_haddock_are_warned_of(public):
    fit = gl.lfq.fit(aged_stocks.lengths_of("norway_haddock"))
    assert kinds(fit) == ["adults_only"] and holds(fit, K=0.2134)
