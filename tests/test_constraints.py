"""`start`, `fixed` and `bounds` in the fits on ages that least squares alone does not serve."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import growthlab as gl

CATCH = gl.simulate.aged_by_length(fish=500)
HISTORIES = gl.simulate.histories(fish=30)
LENGTH = np.linspace(10, 40, 25)
WEIGHT = 0.012 * LENGTH**2.9 * np.exp(np.sin(LENGTH) / 15)
SALMON = gl.datasets.load("atlantic_salmon").to_numpy().T
FITS = {
    "stratified": (lambda **given: gl.fit_stratified(CATCH.age, CATCH.length, **given), "K"),
    "individuals": (lambda **given: gl.fit_individuals(*HISTORIES.to_numpy().T, **given), "K"),
    "length_weight": (lambda **given: gl.fit_length_weight(LENGTH, WEIGHT, **given), "b"),
    "seasonal_procedure": (lambda **given: gl.seasonal_procedure(*SALMON, **given), "K"),
}


@pytest.mark.parametrize("method", FITS)
def test_a_bound_gives_the_fit_with_the_value_held_there(method):
    fit, name = FITS[method]
    free = fit()
    best = free.params[name]
    assert fit(start={name: 1.5 * best}).params == approx(free.params, rel=2e-3)
    assert fit(bounds={name: (best / 2, 2 * best)}).params == approx(free.params, rel=2e-3)
    assert fit(fixed={name: best}).params == approx(free.params, rel=2e-3)

    limit = 0.9 * best
    held, bounded = fit(fixed={name: limit}), fit(bounds={name: (None, limit)})
    assert (held.params[name], held.stderr[name]) == (limit, 0)
    assert held.intervals[name] == (limit, limit) and held.params != approx(free.params, rel=1e-2)
    assert bounded.params == approx(held.params, rel=2e-3) and bounded.intervals[name][1] <= limit
    assert [warning.kind for warning in bounded.warnings] == ["on_bound"] and not held.warnings


@pytest.mark.parametrize("method", FITS)
def test_settings_that_cannot_be_are_refused(method):
    fit, name = FITS[method]
    with pytest.raises(gl.DataError, match="Unknown parameter in fixed"):
        fit(fixed={"Lmax": 1})
    with pytest.raises(gl.DataError, match="outside its bounds"):
        fit(fixed={name: 3}, bounds={name: (1, 2)})


def test_with_b_held_at_3_a_is_the_geometric_mean_of_the_condition_factor():
    fit = gl.fit_length_weight(LENGTH, WEIGHT, fixed={"b": 3})
    logs = np.log(WEIGHT / LENGTH**3)
    assert fit.params["a"] == approx(stats.gmean(WEIGHT / LENGTH**3))
    assert fit.intervals["a"] == approx(
        np.exp(stats.t.interval(0.95, 24, logs.mean(), stats.sem(logs)))
    )


def test_of_two_bounds_only_the_one_that_binds_is_used():
    # Both estimates are out of bounds. With b pushed up to its bound, a falls inside its own.
    fit = gl.fit_length_weight(LENGTH, WEIGHT, bounds={"b": (3, None), "a": (None, 0.011)})
    assert fit.params == approx({"a": stats.gmean(WEIGHT / LENGTH**3), "b": 3})


def test_an_own_curve_can_allow_for_the_design():
    def own(t, top, rate, origin):
        return top * (1 - np.exp(-rate * (t - origin)))

    start = {"top": 50, "rate": 0.4, "origin": 0}
    found = gl.fit_stratified(CATCH.age, CATCH.length, own, start=start).params
    assert list(found.values()) == approx(list(FITS["stratified"][0]().params.values()), rel=2e-3)


def test_holding_the_strength_of_the_seasons_chooses_somers_curve():
    found = gl.seasonal_procedure(*SALMON, fixed={"C": 1})
    assert found.params == approx(gl.fit(*SALMON, "somers", fixed={"C": 1}).params, rel=1e-4)
