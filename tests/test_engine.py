"""What every method relies on: models that pickle, and likelihoods with held parameters."""

import math
import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import growthlab as gl
from growthlab.ages.models import model_named
from growthlab.fitting.likelihood import Likelihood

AGES = np.arange(1.0, 9)
VALUES = np.array([3.1, 4.7, 5.2, 6.9, 4.4, 5.8, 6.1, 3.9])


def copied(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("name", gl.MODELS)
def test_a_named_model_pickles_before_and_after_it_meets_data(name):
    assert copied(gl.MODELS[name]).names == gl.MODELS[name].names
    model = gl.MODELS[name].for_data(AGES, {"b": 2.8})
    data = AGES, gl.curves.vbgf(AGES, 50, 0.3), np.ones(len(AGES))
    np.testing.assert_equal(copied(model).candidates(*data), model.candidates(*data))
    params = np.array([0.2, 0.5, 0.6, 0.7, 0.8, 0.9])[: len(model.names)]
    np.testing.assert_equal(copied(model).curve(AGES, *params), model.curve(AGES, *params))


def with_numpy(t, top, rate=0.5):
    return top * (1 - np.exp(-rate * t))


def with_a_loop(t, top, rate=0.5):
    return [top * (1 - math.exp(-rate * age)) for age in t]


def for_one_age(t, top, rate=0.5):
    return top * (1 - math.exp(-rate * t))


@pytest.mark.parametrize("function", [with_numpy, with_a_loop, for_one_age])
def test_an_own_curve_pickles_however_it_is_written(function):
    model = copied(copied(model_named(function)).for_data(AGES, {"top": 40}))
    assert model.curve(AGES, 50, rate=0.3) == approx(50 * (1 - np.exp(-0.3 * AGES)))
    table = model.candidates(AGES, AGES, AGES)
    assert (table["top"][0], table["rate"][0]) == (40, 0.5)


def normal_cost(stack):
    return -stats.norm.logpdf(VALUES, stack[:, :1], stack[:, 1:]).sum(axis=1)


def normal(mean=(-np.inf, np.inf), sd=(0.01, np.inf), scale=(0.3, 0.3)):
    lower, upper = np.array([mean, sd], dtype=float).T
    return Likelihood(normal_cost, lower, upper, np.array(scale))


@pytest.mark.parametrize("unused_scale", [0.3, 0, np.nan])
def test_equal_limits_hold_a_parameter_of_a_likelihood(unused_scale):
    likelihood = copied(normal(sd=(0.7, 0.7), scale=(0.3, unused_scale)))
    params, _ = likelihood.best([np.array([1.0, 5.0])])
    assert params[0] == approx(VALUES.mean(), abs=1e-4) and params[1] == 0.7
    error = 0.7 / np.sqrt(len(VALUES))  # of a mean, with the spread known
    assert likelihood.covariance(params) == approx(np.array([[error**2, 0], [0, 0]]))
    assert not likelihood.on_a_bound(params).any()
    assert likelihood.profile(params, 1, 0, 7) == (0.7, 0.7)
    limits = stats.t.interval(0.95, 7, VALUES.mean(), error)
    assert likelihood.profile(params, 0, error, 7) == approx(limits, abs=1e-3)


def test_a_parameter_stopped_by_a_bound_has_no_variance_and_a_held_one_has_zero():
    likelihood = normal(mean=(0, 4), sd=(2, 2))
    params, _ = likelihood.best([np.array([1.0, 2.0])])
    assert params == approx([4, 2])
    np.testing.assert_equal(likelihood.covariance(params), [[np.nan, 0], [0, 0]])


def test_every_parameter_of_a_likelihood_may_be_held():
    likelihood = normal(mean=(5, 5), sd=(2, 2))
    params, cost = likelihood.best([np.array([1.0, 1.0])])
    assert list(params) == [5, 2] and cost == approx(-stats.norm.logpdf(VALUES, 5, 2).sum())
    assert not likelihood.covariance(params).any()
