"""Growth from length frequencies, on the counts to expect of stocks whose growth is known.

The counts have no noise, but they come from single fish, where the fit has bells and priors. So it
should come near the truth, and need not reach it.
"""

import math

import pytest
from pytest import approx

import growthlab as gl

from .reference import EXACT, simulated

TRUTH = {"Linf": 40, "K": 0.7, "t_anchor": 0.28}
SEASONS = {"C": 0.8, "ts": 0.05}
HALF_A_MONTH = 1 / 24  # the samples are a month apart


def fit(stock, **options):
    counts = simulated(f"lengths_{stock}").set_index("mid")
    return gl.lfq.fit(gl.lfq.Sample(counts.index, counts, counts.columns), pulses=1, **options)


def phi_prime(Linf, K):
    return math.log10(K) + 2 * math.log10(Linf)


def width(limits):
    return limits[1] - limits[0]


def log_width(limits):
    return math.log10(limits[1] / limits[0])


def assert_near_the_truth(result):
    assert result.params["Linf"] == approx(TRUTH["Linf"], rel=0.05)
    assert result.params["K"] == approx(TRUTH["K"], rel=0.1)
    assert result.params["t_anchor"] == approx(TRUTH["t_anchor"], abs=HALF_A_MONTH)


@pytest.fixture(scope="module")
def steady():
    return fit("steady", seasonal=False)


@pytest.fixture(scope="module")
def seasonal():
    return fit("seasonal", seasonal=True)


def test_a_stock_with_no_seasons(steady):
    assert_near_the_truth(steady)


def test_a_stock_that_is_born_at_the_crest_of_the_seasonal_wave(seasonal):
    """There, a curve that leaves out the wave at birth puts t_anchor 0.13 year late."""
    assert_near_the_truth(seasonal)
    assert seasonal.params["C"] == approx(SEASONS["C"], abs=0.1)
    assert seasonal.params["ts"] == approx(SEASONS["ts"], abs=HALF_A_MONTH)


@pytest.mark.parametrize("stock", ["steady", "seasonal"])
@pytest.mark.parametrize("name", ["Linf", "K", "t_anchor"])
def test_the_limits_hold_the_truth(request, stock, name):
    low, high = request.getfixturevalue(stock).intervals[name]
    assert low < TRUTH[name] < high


def test_phi_prime_is_better_known_than_k(steady):
    """Linf and K err in opposite ways, and at best their errors cancel in full."""
    limits = steady.intervals
    assert steady.phi_prime == approx(phi_prime(steady.params["Linf"], steady.params["K"]))
    assert limits["phi_prime"][0] < phi_prime(TRUTH["Linf"], TRUTH["K"]) < limits["phi_prime"][1]
    least = abs(log_width(limits["K"]) - 2 * log_width(limits["Linf"]))
    assert least < width(limits["phi_prime"]) < log_width(limits["K"])


def test_with_k_held_the_limits_of_phi_prime_are_those_of_linf():
    limits = fit("steady", seasonal=False, fixed={"K": 0.7}).intervals
    expected = [phi_prime(Linf, 0.7) for Linf in limits["Linf"]]
    assert limits["phi_prime"] == approx(expected, rel=EXACT)


def test_with_linf_held_the_limits_of_phi_prime_are_those_of_k():
    """K's come from a profile and phi-prime's from the curvature, so they agree only nearly."""
    limits = fit("steady", seasonal=False, fixed={"Linf": 40}).intervals
    expected = [phi_prime(40, K) for K in limits["K"]]
    assert limits["phi_prime"] == approx(expected, abs=0.1 * width(expected))
