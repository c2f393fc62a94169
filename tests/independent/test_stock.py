"""Mortality, yield and advice, against R's regressions, integrals and random draws."""

import math

import numpy as np
import pytest
from pytest import approx

import growthlab as gl

from .reference import EXACT, SEARCHED, R, assert_same, simulated

PER_CM = {"cm": 1, "mm": 10}
LENGTHS = (
    "Linf",
    "best Lc",
    "Lopt",
    "advised Lc",
)  # the parts of the advice that change with the unit
# Four standard errors of the 2.5% point of 2,000 normal draws, in their standard deviations.
DRAWN_LIMIT = 0.24


@pytest.mark.parametrize(("case", "lengths"), [("default", None), ("chosen", (29, 51))])
def test_catch_curve(case, lengths):
    catch = simulated("catch")
    expected = R["catch_curve"][case]
    line = gl.catch_curve(catch["mid"], catch["count"], Linf=60, K=0.35, lengths=lengths)
    assert line.used.sum() == expected["n"]
    assert_same(line, expected)
    assert line.Lc == approx(expected["Lc"], rel=EXACT)


def test_natural_mortality():
    result = gl.natural_mortality(Linf=60, K=0.35, temperature=24, oldest=12)
    assert_same(result, R["natural_mortality"])


def test_yield_per_recruit():
    found = gl.yield_per_recruit([0.1, 0.5, 2], Winf=2500, K=0.35, t0=-0.4, M=0.45, tr=0.5, tc=1.5)
    assert found.tolist() == approx(R["yield"]["per_recruit"], rel=EXACT)


@pytest.mark.parametrize(("case", "tc"), [("early_capture", 1.5), ("late_capture", 5)])
def test_reference_points(case, tc):
    found = gl.reference_points(K=0.35, t0=-0.4, M=0.45, tc=tc)
    assert found == approx(R["yield"][case], rel=EXACT)


@pytest.fixture(scope="module", params=PER_CM)
def unit(request):
    return request.param


@pytest.fixture(scope="module")
def advice(unit):
    scale = np.array([PER_CM[unit], 1])
    curve = [R["advice"]["params"][name] for name in ("Linf", "K")] * scale
    covariance = np.reshape(R["advice"]["covariance"], (2, 2)) * np.outer(scale, scale)
    growth = gl.Result(dict(zip(["Linf", "K"], curve, strict=True)), covariance=covariance)
    return gl.advise(growth, Lc=20 * PER_CM[unit], Lm=42 * PER_CM[unit], length_unit=unit)


def in_cm(name, value, unit):
    return value / PER_CM[unit] if name in LENGTHS else value


def test_estimates_of_the_advice(advice, unit):
    for name, value in R["advice"]["params"].items():
        assert in_cm(name, advice.params[name], unit) == approx(value, rel=SEARCHED), name


def test_doubt_in_the_advice(advice, unit):
    """R gives the band in which each figure from 2,000 draws should fall, whatever their seed."""
    for name in R["advice"]["lower"]:
        lower, upper = advice.intervals[name]
        for part, value in {"lower": lower, "upper": upper, "stderr": advice.stderr[name]}.items():
            least, most = R["advice"][part][name]
            assert least <= in_cm(name, value, unit) <= most, (name, part)


def test_the_lengths_give_the_stock_that_r_simulated():
    """All its fish die at the rate 0.95, and the gear is logistic about 20 cm."""
    catch = gl.lfq.Sample(*simulated("catch").to_numpy().T)
    advice = gl.advise({"Linf": 60, "K": 0.35}, M=0.9, catch=catch)
    low, high = advice.intervals["Z"]
    assert low < 0.95 < high and high / low < 2
    assert advice.Lc == approx(20, abs=1)  # half a class


@pytest.mark.parametrize(
    ("M", "limits"),
    [
        (None, R["natural_mortality"]["intervals"]["Then, growth"]),
        ((0.2, 0.6), (0.2, 0.6)),
        (0.4, (0.2, 0.8)),
    ],
)
def test_the_limits_of_m_come_back_when_growth_is_exact(M, limits):
    advice = gl.advise({"Linf": 60, "K": 0.35}, Lc=20, M=M, length_unit="cm")
    low, high = limits
    log_sd = math.log(high / low) / (2 * 1.96)
    assert advice.params["M"] == approx(math.sqrt(low * high), rel=EXACT)
    for found, expected in zip(advice.intervals["M"], limits, strict=True):
        assert math.log(found) == approx(math.log(expected), abs=DRAWN_LIMIT * log_sd)
