import json
import pickle
import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import growthlab as gl
from growthlab import lfq

from .conftest import CASES

PORGY = gl.datasets.load("porgy").to_numpy().T
METHODS = [lfq.bhattacharya, lfq.parabola, lfq.probability_paper, lfq.mixture]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("width", [0.5, 2])
def test_known_cohorts_are_recovered(method, width):
    truth = [lfq.Cohort(15, 2, 6000), lfq.Cohort(28, 2.6, 3000), lfq.Cohort(42, 3, 1500)]
    mids = np.arange(6, 56, width)
    found = method(mids, sum(cohort.expected(mids, width) for cohort in truth).round())
    assert np.array(found.cohorts) == approx(np.array(truth), rel=0.04)
    assert found.separation_index == approx([13 / 2.3, 14 / 2.8], rel=0.04)


def test_bhattacharya_on_the_porgy():
    runs = [(9.5, 11.5), (13.5, 15.5), (18.5, 20.5), (26.5, 28.5)]
    means, sds, _ = np.transpose(lfq.bhattacharya(*PORGY, runs, subtract=False).cohorts)
    assert means == approx([11.05, 15.32, 19.88, 26.57], abs=0.005)
    assert sds == approx([0.79, 1.16, 1.60, 1.50], abs=0.005)
    for method in (lfq.bhattacharya, lfq.mixture):
        assert method(*PORGY).means[3] == approx(23.5, abs=0.6)  # the hidden cohort


@pytest.mark.parametrize(
    ("counts", "says"),
    [
        ([90, 40, 40, 90], "does not fall"),
        ([1e-6, 1e6, 1e6, 1e-6], "variance is negative"),
        ([5, 0, 9, 3], "no logarithm"),
    ],
)
def test_an_impossible_range_is_explained(counts, says):
    with pytest.raises(gl.DataError, match=says):
        lfq.bhattacharya([1, 2, 3, 4], counts, [(1, 3)])


def test_the_mixtures_deviance_and_bic_are_those_of_its_likelihood():
    (mids, counts), found = PORGY, lfq.mixture(*PORGY, 4)
    edges = np.r_[-np.inf, mids[:-1] + 0.5, np.inf]
    expected = sum(n * np.diff(stats.norm.cdf(edges, mean, sd)) for mean, sd, n in found.cohorts)
    assert found.deviance == approx(2 * counts @ np.log(counts / expected), rel=1e-4)
    assert found.dof == 21 - 1 - 11 and found.bic == approx(found.deviance + 11 * np.log(13963))


@pytest.mark.parametrize(
    ("spread", "sds"), [("constant_cv", [1.6, 2.4, 3.04, 3.6]), ("equal_sd", [2.5] * 4)]
)
def test_a_shared_spread_separates_cohorts_that_overlap(spread, sds):
    truth = np.transpose([[20, 30, 38, 45], sds, [600, 2300, 1500, 550]])
    mids = np.arange(11.0, 60, 2)
    found = lfq.mixture(
        mids, sum(lfq.Cohort(*row).expected(mids, 2) for row in truth), spread=spread
    )
    assert np.array(found.cohorts) == approx(truth, rel=0.005)
    assert found.dof == 25 - 9 and found.bic == approx(8 * np.log(4950), abs=0.1)


@pytest.fixture
def pike(public):
    return np.arange(25) * 2 + 18.75, pd.read_csv(
        public / "pike65.csv"
    ).freq  # given by upper limit


def test_the_pike_as_in_mixdist(pike):
    found = lfq.mixture(*pike, 5, spread="constant_cv")
    assert found.means == approx([22.749, 32.967, 39.780, 48.628, 60.126], abs=0.002)


@pytest.mark.parametrize("method", METHODS[:3])
def test_the_graphical_methods_say_how_many_pike_they_get_wrong(pike, method):
    assert "523" in method(*pike).warnings[0]


@pytest.mark.parametrize("method", METHODS[:2])
def test_missed_cohorts_are_counted_and_placed(method):
    found = method(*pd.read_csv(CASES / "lengths" / "five_cohorts.csv").to_numpy().T)
    missed, low, high = re.search(r"leave (\d+) .* from (\d+) to (\d+)", found.warnings[0]).groups()
    # The two oldest simulated cohorts hold 80 fish, around 47 and 56.
    assert int(missed) == approx(80, rel=0.15) and 35 < int(low) < 47 and int(high) > 56
    assert not method(*PORGY).warnings


def test_cohorts_that_hold_more_fish_than_the_sample_are_named():
    mids = np.arange(10.0, 30)
    counts = lfq.Cohort(20, 2, 500).expected(mids, 1)
    found = lfq.Separation("eye", mids, counts, [lfq.Cohort(20, 2, 540)])
    assert "hold 540 fish, and the sample only 500" in found.warnings[0]


def test_linked_modes_feed_a_gulland_holt_plot():
    months = np.arange(12)
    means = {
        f"2021-{m + 1:02}-15": gl.curves.vbgf(m / 12 + np.array([0.5, 1.5]), 40, 0.6)
        for m in months
    }
    increments = lfq.link_modes(means, max_step=3)
    assert len(increments) == 22
    assert gl.ponds.gulland_holt(increments).params == approx({"Linf": 40, "K": 0.6}, rel=0.04)


def test_the_unit_of_a_sample_reaches_its_linked_modes():
    sample = gl.simulate.fishery(months=4, fish=1000)
    sample.length_unit = "mm"
    means = lfq.modes(sample)
    assert lfq.link_modes(means, 3).length_unit == "mm"
    assert lfq.link_modes(dict(means), 3).length_unit is None


MIDS = np.arange(6.0, 40)
EDGES = np.arange(5.5, 40)
TWO_COHORTS = 2000 * np.diff(stats.norm.cdf(EDGES, 15, 2))
TWO_COHORTS += 1200 * np.diff(stats.norm.cdf(EDGES, 27, 2.6))


@pytest.mark.parametrize(
    ("method", "held"),
    [
        (lfq.bhattacharya, [(23, 30), (12, 17)]),
        (lfq.parabola, [(12, 18), (23, 31)]),
        (lfq.probability_paper, [20.5]),
        (lfq.mixture, [27, 15]),
    ],
)
def test_standard_errors_match_the_scatter_of_simulated_samples(method, held):
    samples = np.random.default_rng(0).poisson(TWO_COHORTS, (200, len(MIDS)))
    estimates = pd.DataFrame([method(MIDS, counts, held).params for counts in samples])
    assert list(estimates) == ["mean 1", "sd 1", "n 1", "mean 2", "sd 2", "n 2"]
    # The scatter of 200 samples is itself known to 5%, and four times that is allowed.
    assert method(MIDS, TWO_COHORTS, held).stderr == approx(estimates.std().to_dict(), rel=0.2)


@pytest.mark.parametrize("spread", ["free", "constant_cv", "equal_sd"])
def test_one_cohort_has_the_errors_of_a_normal_sample(spread):
    counts = 900 * np.diff(stats.norm.cdf(EDGES, 22, 3))
    found = lfq.mixture(MIDS, counts, 1, spread=spread)
    grouped_variance = 3**2 + 1 / 12
    of_mean = np.sqrt(grouped_variance / 900)
    of_sd = grouped_variance / 3 / np.sqrt(2 * 900)
    assert found.stderr == approx({"mean 1": of_mean, "sd 1": of_sd, "n 1": 30}, rel=0.001)
    assert found.intervals["n 1"] == approx((900 - 1.96 * 30, 900 + 1.96 * 30), abs=0.05)


def test_a_spread_at_its_limit_has_no_error():
    counts = np.where(MIDS == 35, 200, 900 * np.diff(stats.norm.cdf(EDGES, 15, 2)))
    errors = lfq.mixture(MIDS, counts, [15, 35]).stderr
    assert np.isnan(errors["sd 2"]) and errors["n 1"] == approx(30, rel=0.01)


def test_a_point_on_the_edge_of_the_paper_does_not_inflate_the_errors():
    counts = [1, 6, 24, 38, 24, 6, 1]  # exactly 1% in each tail
    errors = lfq.probability_paper(np.arange(10, 17), counts, []).stderr
    assert errors["mean 1"] == approx(1 / np.sqrt(100), rel=0.2)


@pytest.mark.parametrize("method", METHODS)
def test_a_separation_pickles_and_takes_the_units_of_its_sample(method):
    sample = lfq.Sample(MIDS, TWO_COHORTS.round(), length_unit="mm")
    sample.warnings.append("A doubt.")
    found = pickle.loads(pickle.dumps(method(MIDS, TWO_COHORTS.round()).carry(sample)))
    facts = json.loads(json.dumps(found.to_dict(), allow_nan=False))
    assert facts["method"] == method.__name__ and facts["n"] == TWO_COHORTS.round().sum()
    assert facts["cohorts"][1] == approx({"mean": 27, "sd": 2.6, "n": 1200}, rel=0.03)
    assert facts["units"]["sd 2"] == "mm" and facts["units"]["n 2"] is None
    assert facts["stderr"]["mean 2"] > 0 and found.about_data == found.warnings == ["A doubt."]
    assert found.plot().get_xlabel() == "Length (mm)"


def test_a_poor_separation_offers_the_mixture():
    (warning,) = lfq.bhattacharya(MIDS, TWO_COHORTS, [(12, 17)]).warnings
    assert warning.kind == "fish_unexplained"
    assert warning.remedies == [{"method": "mixture", "spread": "constant_cv"}]
