"""Every curve and unit against a value worked out another way: by hand, or from its growth rate."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.integrate import quad, solve_ivp

import growthlab as gl
from growthlab import curves
from growthlab.values.time import decimal_years

HALVING = math.log(2)  # with this K, the length still to go halves each year
BY_HAND = {
    "vbgf": [(3, (80, HALVING, 1), 60), (0, (80, HALVING, -1), 40)],
    "vbgf_weight": [(2, (80, HALVING, 1), 10)],  # half the length is an eighth of the weight
    "vbgf_l0": [(2, (80, HALVING, 16), 64)],
    "gompertz": [(2, (80, 0.7, 2), 80 / math.e), (3, (80, HALVING, 2), 80 / math.e**0.5)],
    "logistic": [(2, (80, 0.7, 2), 40), (4, (80, HALVING, 2), 64)],
    "richards": [
        (3, (80, HALVING, 2, 0.5), 45),  # 80 (1 - 1/4)²
        (4, (80, HALVING, 2, 3), 80 * 0.25 ** (1 / 3)),
        (1, (80, HALVING, 2, -4), 80 / 3**0.5),  # 80 (1 + 8)^(-1/4)
        (3, (80, HALVING, 2, 0), 80 / math.e**0.5),
        (1, (80, HALVING, 2, 1), -80),
    ],
    # At age 2 the dip of depth 0.5 at age 4 is 1 - 0.5/5 = 0.9.
    "biphasic_linf": [(2, (80, HALVING, 0, 4, 0.5), 54)],
    "biphasic_k": [(2, (80, HALVING / 0.9, 0, 4, 0.5), 60)],
    "segmented": [(t, (80, HALVING, 1, 3, 40, 2 * HALVING), L) for t, L in ((2, 40), (4, 90))],
    "segmented_common_k": [(4, (80, HALVING, 1, 3, 40), 80)],
    # A quarter of a year after ts the sine is 1, so a C of π/2 adds a quarter of a year.
    "somers": [(0.35, (80, 2 * HALVING, 0.1, 0.1, math.pi / 2), 40)],
    "generalised": [(0.35, (80, 4 * HALVING, 0.1, 0.1, math.pi / 2, 0.5), 20)],
    # The pause runs from 0.3 to 0.7, so 1.6 years hold 0.3 + 0.6 of growing time.
    "step": [(1.6, (80, HALVING, -0.1, 0, 0.4), 40)],
    "ngt": [(1.6, (80, HALVING / 0.9, 0, 0, 0.4), 40)],
    # The base is 40 and its slope 40 K. The inner sine is 1, so the outer one is of π/2 - k.
    "sager": [
        (1, (80, HALVING, 0, 0.75, 0.2, 0.6), 40 - 40 * HALVING * math.cos(0.6) / math.pi),
    ],
}
ANCHORED = {"schnute", "francis"}


def test_every_model_has_a_value_worked_by_hand():
    assert set(BY_HAND) | ANCHORED == set(gl.MODELS)


@pytest.mark.parametrize("name", BY_HAND)
def test_values_worked_by_hand(name):
    for age, params, length in BY_HAND[name]:
        assert gl.MODELS[name].curve(age, *params) == approx(length), params


@pytest.mark.parametrize(
    ("a", "b", "length"),
    [
        (0, 1, 50),  # a straight line
        (0, 0, 30),  # exponential growth: the geometric mean of 10 and 90
        (0, 2, 4100**0.5),
        (HALVING / 2, 1, 10 + 80 * 2 / 3),  # (1 - 1/2) / (1 - 1/4) of the way
        (-HALVING / 2, 1, 10 + 80 / 3),
        (HALVING / 2, 0, 10 * 9 ** (2 / 3)),
        (HALVING / 2, -1, 1 / (1 / 30 + 2 / 270)),
    ],
)
def test_schnutes_four_cases(a, b, length):
    assert curves.schnute([1, 3, 5], 10, 90, a, b, t1=1, t3=5) == approx([10, length, 90])


def test_francis_is_the_von_bertalanffy_curve_through_three_lengths():
    assert curves.francis([1, 2, 3, 4, 0], 40, 60, 70, t1=1, t3=3) == approx([40, 60, 70, 75, 0])
    assert curves.francis(5, 40, 50, 60, t1=1, t3=3) == approx(80)


def seasonal_rate(t, ts, C):
    return 1 + C * math.cos(2 * math.pi * (t - ts))


def pausing_rate(t, ts, NGT):
    """One wave of the cosine squeezed into the growing season, which is centred on ts."""
    since = (t - ts + 0.5) % 1 - 0.5
    return (1 + math.cos(2 * math.pi * since / (1 - NGT))) * (abs(since) < (1 - NGT) / 2)


@pytest.mark.parametrize(
    ("curve", "rate"),
    [
        (curves.somers, seasonal_rate),
        (curves.ngt, pausing_rate),
        (curves.step, lambda t, ts, NGT: pausing_rate(t, ts, NGT) > 0),
    ],
)
def test_seasonal_curves_are_the_integrals_of_their_rates(curve, rate):
    for ts, strength in ((0.15, 0.3), (0.8, 0.55)):
        first, last = curve([0.4, 2.9], 50, 0.7, -0.2, ts, strength)
        edges = [ts + year + side * (1 - strength) / 2 for year in range(4) for side in (-1, 1)]
        grown = quad(rate, 0.4, 2.9, (ts, strength), points=edges, limit=200)[0]
        assert (50 - last) / (50 - first) == approx(math.exp(-0.7 * grown), rel=1e-6)


@pytest.mark.parametrize("shape", [-3, -1, 0.4, 1, 2.5])
def test_richards_solves_its_differential_equation(shape):
    def rate(t, L):
        return 0.4 / shape * L * ((60 / L) ** shape - 1)

    first, last = curves.richards([4, 9], 60, 0.4, 1, shape)
    assert solve_ivp(rate, (4, 9), [first], rtol=1e-9).y[0, -1] == approx(last, rel=1e-6)


@pytest.mark.parametrize(
    ("unit", "interval", "years"),
    [("days", 73, 0.2), ("weeks", 73, 1.4), ("months", 18, 1.5), ("years", 3, 3)],
)
def test_units_of_time(unit, interval, years):
    assert gl.Increments([10], [12], interval, unit).years == approx([years])
    fish = gl.read(f"age ({unit}),length\n{interval},10\n{2 * interval},15\n")
    assert fish.ages_for("somers")[0] == approx([years, 2 * years])


def test_dates_as_years():
    dates = pd.DatetimeIndex(["2021-01-01", "2021-03-15", "2020-07-02"])
    assert decimal_years(dates) - np.array([2021, 2021, 2020]) == approx([0, 73 / 365, 183 / 366])


def test_the_winter_point_is_half_a_year_from_ts():
    assert [curves.winter_point(ts) for ts in (0.2, 0.9)] == approx([0.7, 0.4])
