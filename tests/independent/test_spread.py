"""Intervals, bands and the test of groups where the spread is uneven, against spread.R."""

import numpy as np
from pytest import approx

import growthlab as gl

from .reference import SEARCHED, simulated

FISH = simulated("uneven_spread")


def test_intervals_allow_for_the_spread():
    intervals = gl.fit(FISH.age, FISH.length).intervals
    assert intervals["Linf"] == approx((53.8748190, 60.6992954), rel=SEARCHED)
    assert intervals["K"] == approx((0.2733361, 0.4918451), rel=SEARCHED)
    assert intervals["t0"] == approx((-0.6806765, 0.1550787), rel=SEARCHED)


def test_bands_allow_for_the_spread():
    fit = gl.fit(FISH.age, FISH.length)
    for kind, half in {"confidence": 2.417420, "prediction": 9.845699}.items():
        limits = fit.band(10, kind).loc[0, ["lower", "upper"]].to_numpy()
        assert limits == approx(fit.predict(10) + np.array([-half, half]), rel=SEARCHED)


def test_three_groups_with_unequal_spread():
    tests = gl.kimura(FISH.age, FISH.length, FISH.group)
    assert tests.p_values["same curve"] == approx(0.3554054, rel=SEARCHED)
