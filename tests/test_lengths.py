"""`gl.lfq.fit` on simulated fish with a known truth. benchmarks/lengths.py does it at scale."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import growthlab as gl
from benchmarks.populations import drawn, noise
from growthlab import lfq
from growthlab.lfq.likelihood.catch import Catch, prepare
from growthlab.lfq.likelihood.noise import Noise
from growthlab.lfq.likelihood.population import Population
from growthlab.lfq.likelihood.priors import COLUMN
from growthlab.lfq.parameters import CurveBootstrap
from growthlab.messages import Message

from .conftest import CASES

TRUTH = {"Linf": 40, "K": 0.6, "t_anchor": 0.25}
SAMPLE = gl.simulate.population(**TRUTH, fish=400)
PLAINLY = {"pulses": 1, "seasonal": False}  # four times as quick


@pytest.fixture(scope="module")
def fit():
    return lfq.fit(SAMPLE)


def warns(result, kind, text=""):
    return any(warning.kind == kind and text in warning for warning in result.warnings)


def notes(result, kind):
    return any(getattr(note, "kind", "") == kind for note in result.notes)


def test_no_settings_give_the_truth_and_no_warning(fit):
    assert list(fit.params) == list(fit.stderr) == list(TRUTH) and not fit.warnings
    for name, value in (TRUTH | {"phi_prime": np.log10(0.6 * 40**2)}).items():
        low, high = fit.intervals[name]
        assert low < value < high and high - low < 0.4 * value
    assert (fit.n, fit.pulses, fit.seasonal) == (4800, 1, False)
    assert fit.details["Linf cv"] == approx(0.08, rel=0.3)
    assert fit.details["birth sd"] == approx(0.1, rel=0.3)


@pytest.mark.full
def test_fresh_plain_populations():
    errors, held = [], 0
    for seed in range(90_000, 90_006):
        truth, sample = drawn("plain", seed)
        found = lfq.fit(sample)
        errors.append(abs(found.params["K"] / truth["K"] - 1))
        held += found.intervals["K"][0] < truth["K"] < found.intervals["K"][1]
    assert np.median(errors) < 0.1 and max(errors) < 0.3 and held >= 5


@pytest.mark.parametrize(
    ("file", "Linf", "K"), [("low_K_no_warning", 12, 1.8), ("low_K_no_warning_medium", 40, 0.5)]
)
def test_where_elefan_is_far_too_low(file, Linf, K):
    both = gl.analyse(gl.read(CASES / "lengths" / f"{file}.csv"))
    assert (both.params["Linf"], both.params["K"]) == approx((Linf, K), rel=0.1)
    assert not both.warnings and notes(both, "elefan_disagrees")
    assert both.elefan.params["K"] < K / 2 and both.elefan.warnings
    assert both.table().loc["K", "ELEFAN"] == both.elefan.params["K"]


def test_a_fish_that_is_grown_in_half_a_year():
    sample = gl.simulate.population(10, 8, width=0.25, birth_sd=0.04, fish=400, seed=1)
    assert lfq.fit(sample, **PLAINLY).params["K"] == approx(8, rel=0.05)


def test_seasons_and_a_second_pulse_are_found():
    seasons = lfq.fit(gl.simulate.population(**TRUTH, C=0.8, ts=0.6, fish=400))
    assert seasons.params == approx(TRUTH | {"C": 0.8, "ts": 0.6}, rel=0.1, abs=0.1)
    twice = lfq.fit(gl.simulate.population(**TRUTH, second_pulse=0.3, year_class_sd=0, fish=400))
    assert twice.params == approx(TRUTH, rel=0.15) and twice.pulses == 2
    assert twice.details["second pulse"] == approx(0.75, abs=0.05)
    assert twice.details["second pulse share"] == approx(0.3, abs=0.05)


@pytest.mark.parametrize("seed", range(90_000, 90_005))
def test_noise_is_warned_of(seed):
    assert warns(lfq.fit(noise(seed), **PLAINLY), "no_movement")


def test_patchy_samples_widen_the_interval_and_get_a_note(fit):
    patchy = lfq.fit(gl.simulate.population(**TRUTH, fish=400, schooling=1), **PLAINLY)
    assert patchy.stderr["K"] > 1.3 * fit.stderr["K"] and notes(patchy, "erratic_samples")


def test_the_noise_is_recovered():
    rng, mids = np.random.default_rng(0), np.arange(10.5, 50)
    near = np.exp(-0.5 * ((mids[:, None] - mids) / 5) ** 2)  # a tenth of the largest fish
    chances = np.exp(rng.multivariate_normal(0 * mids, 0.3**2 * near, 60))
    counts = 3 * rng.multinomial(800, chances / chances.sum(axis=1)[:, None])  # in threes
    catch = Catch(np.arange(60) / 12, np.arange(10, 51), counts, 50, [], [])
    found = Noise.of(catch).fitted(catch, catch.pooled)
    assert (found.dispersion, found.patchiness) == approx((3, 0.3), rel=0.12)


def test_few_fish_cannot_show_growth_and_it_says_that_first():
    few = lfq.fit(gl.simulate.population(60, 0.25, fish=15), **PLAINLY)
    assert repr(few).splitlines()[1].startswith("Warning: These lengths cannot show growth")
    assert "fine mesh" in few.warnings[0] and not few.opening()
    assert few.intervals["K"][0] < 0.25 < few.intervals["K"][1]


def test_the_result_opens_with_the_growth_of_the_sampled_fish(fit):
    growth = fit.growth()
    lengths = np.repeat(SAMPLE.mids, SAMPLE.counts.sum(axis=1).astype(int))
    assert growth.index.to_numpy() == approx(np.percentile(lengths, [5, 50, 95]), abs=0.6)
    for years in (1, 0.25):
        truth = (40 - growth.index) * (1 - np.exp(-0.6 * years))
        found = fit.growth(years)
        assert all(found["lower"] < truth) and all(truth < found["upper"])
    to_grow = fit.params["Linf"] - growth.index.to_numpy()
    assert growth["growth"].to_numpy() == approx(to_grow * (1 - np.exp(-fit.params["K"])))
    assert repr(fit).splitlines()[1].startswith("In a year, a fish of 9.4")
    assert fit.opening() in fit._repr_html_() and fit.headline() == fit.opening()
    assert fit.to_dict()["growth_in_a_year"][0]["growth"] == growth["growth"].iloc[0]


def usual_row(population, **unknowns):
    x = np.array([prior.mean for prior in population.priors], dtype=float)
    x[[COLUMN[name] for name in unknowns]] = list(unknowns.values())
    return x[None]


def test_a_cohort_has_the_mean_and_spread_of_its_fish():
    population = Population(prepare(SAMPLE), 1)
    x = usual_row(population, **{"ln Linf": 0, "ln K": np.log(1.5), "t_anchor": 0.25, "C": 0})
    mean, sd, skew, _ = population.cohorts(x, np.full((1, 12, 1), -1), 3)[:, 0, 0, 0]
    rng, age = np.random.default_rng(0), 0.75 + 14 / 366
    K, since = rng.normal([1.5, age], [0.15, 0.1], (400_000, 2)).T
    Linf = rng.lognormal(-(0.09**2) / 2, 0.09, 400_000)
    fish = Linf * (1 - np.exp(-K * since))
    assert (mean, sd) == approx((fish.mean(), fish.std()), rel=0.02)
    assert -3 * skew == approx(stats.skew(fish), abs=0.1)


@pytest.mark.parametrize("max_age", [np.inf, 3])
def test_the_slopes_are_those_of_the_expected_counts(max_age):
    population = Population(prepare(SAMPLE), 2, max_age)
    x = usual_row(population) + np.random.default_rng(0).normal(0, 0.1, len(population.priors))
    expected, slopes = population.with_slopes(x)
    moves = 1e-6 * np.eye(x.shape[1])
    by_differences = (population.expected(x + moves) - population.expected(x - moves)) / 2e-6
    assert slopes[0].swapaxes(0, 1) == approx(by_differences, rel=1e-3, abs=1e-3)
    assert expected.sum(axis=-1) == approx(400)


def test_the_expected_counts_do_not_jump_when_a_cohort_is_added():
    population = Population(prepare(SAMPLE), 1)
    x = usual_row(population, **{"ln K": np.log(1.8), "ln birth sd": np.log(0.25), "C": 0})
    x = x.repeat(1001, axis=0)
    x[:, COLUMN["t_anchor"]] = np.linspace(0, 1, 1001)
    expected = population.expected(x)
    assert np.abs(np.diff(expected, 2, axis=0)).max() < 0.5  # half a fish, of 400


def test_nor_when_a_strong_year_class_of_a_slow_fish_joins_the_old_ones():
    population = Population(prepare(SAMPLE), 1)
    x = usual_row(population, **{"ln K": np.log(0.15), "C": 0}).repeat(1001, axis=0)
    x[:, len(COLUMN) :] = 2 * (np.arange(population.year_classes) % 2)
    x[:, COLUMN["t_anchor"]] = np.linspace(0, 1, 1001)
    steps = np.abs(np.diff(population.expected(x)[:, 0], axis=0)).sum(axis=-1)
    assert steps.max() < 3 * np.median(steps)


def test_units_years_and_raised_counts_change_nothing():
    plain = lfq.fit(SAMPLE, **PLAINLY)
    raised = SAMPLE.counts * np.arange(10.3, 22)
    other = lfq.fit(
        lfq.Sample(SAMPLE.mids * 10, raised, SAMPLE.dates + pd.DateOffset(years=4)), **PLAINLY
    )
    assert other.params == approx(plain.params | {"Linf": 10 * plain.params["Linf"]}, rel=1e-3)
    assert other.stderr["K"] == approx(plain.stderr["K"], rel=0.01) and "raised" in repr(other)


def test_one_slip_of_the_pen_is_named_and_moves_nothing():
    counts = np.pad(SAMPLE.counts, ((0, 300), (0, 0)))
    counts[-1, 3] = 1
    slipped = lfq.Sample(SAMPLE.mids[0] + np.arange(len(counts)), counts, SAMPLE.dates)
    found = lfq.fit(slipped, **PLAINLY)
    assert found.params == approx(lfq.fit(SAMPLE, **PLAINLY).params, rel=0.01)
    assert warns(found, "outliers", f"Left out 1 fish of length {slipped.mids[-1]:g}")


def test_what_the_user_knows(fit):
    fixed = lfq.fit(SAMPLE, fixed={"Linf": 44, "t_anchor": 1.2}, **PLAINLY)
    assert (fixed.params["Linf"], fixed.params["t_anchor"], fixed.stderr["Linf"]) == (44, 1.2, 0)
    assert fixed.params["K"] * 44**2 == approx(0.6 * 40**2, rel=0.1)
    bounded = lfq.fit(SAMPLE, bounds={"K": (None, 0.45)}, **PLAINLY)
    assert bounded.params["K"] == approx(0.45) and warns(
        bounded, "on_bound", "K sits on its upper bound"
    )
    likely = lfq.fit(SAMPLE, likely_Linf=60, **PLAINLY)
    assert fit.params["Linf"] + 1 < likely.params["Linf"] < 60 and warns(likely, "far_from_likely")
    assert lfq.fit(SAMPLE, max_age=2, **PLAINLY).params["K"] > 1.1 * fit.params["K"]
    assert "C" in lfq.fit(SAMPLE, pulses=1, fixed={"ts": 0.5}).params


def test_the_profile_is_the_cost_of_holding_k(fit):
    profile = fit.profile(0.8)
    assert profile.allowance == approx(stats.t.ppf(0.9, 11) ** 2)
    best, *held = (
        lfq.fit(SAMPLE, fixed={"K": K}, **PLAINLY).deviance()
        for K in (fit.params["K"], 0.75 * fit.params["K"], 1.3 * fit.params["K"])
    )
    assert min(held) > best
    low, high = np.log(profile.intervals["K"])
    assert high - low == approx(
        2 * profile.allowance**0.5 * fit.stderr["K"] / fit.params["K"], 0.15
    )
    assert fit.profile(0.999).intervals["K"][0] < fit.intervals["K"][0] < np.exp(low)


def test_a_program_written_for_elefan_runs_on_it(fit):
    score = fit.peaks.score(**fit.params, **fit.options)
    assert (fit.rn, fit.esp) == (score.rn, score.esp) and list(fit.bounds) == list(fit.params)
    boot = fit.bootstrap(40, 1, 0.9, 0.15, False)
    assert list(boot.samples) == [*TRUTH, "phi_prime"] and not boot.warnings
    assert boot.samples.K.std() == approx(fit.stderr["K"], rel=0.5)
    assert fit.plot(None, True, "cm").get_ylabel() == "Length (cm)"


def test_figures_show_the_fit(fit):
    lengths, bells = fit.bells()
    assert np.trapezoid(bells.sum(axis=1), lengths) == approx(400, rel=0.01)
    assert fit.plot().lines[-1].get_ydata()[:150] == approx(lengths)
    assert [ax.get_title() for ax in fit.plot_cohorts()] == SAMPLE.labels
    K, cost = fit.plot_profile().lines[0].get_data()
    assert K[cost.argmin()] == approx(fit.params["K"], rel=0.03)


def test_the_fit_and_its_intervals_are_results_with_units(fit):
    results = {
        "likelihood": fit,
        "length_profile": fit.profile(0.8),
        "length_bootstrap": fit.bootstrap(3, progress=False),
    }
    for method, result in results.items():
        copy = pickle.loads(pickle.dumps(result))
        facts = json.loads(json.dumps(copy.to_dict()))
        assert facts["method"] == method
        assert (facts["units"]["Linf"], facts["units"]["K"]) == ("cm", "per year")
        assert list(facts["intervals"]) == [*TRUTH, "phi_prime"]
        assert repr(copy) == repr(result)
    assert fit.call.name == "lfq.fit"
    assert fit.plot().get_ylabel() == "Length (cm)"


def test_age_at_counts_from_length_zero(fit):
    half_grown = np.log(2) / fit.params["K"]
    lengths = fit.params["Linf"] * np.array([0, 0.5, 1.1])
    assert fit.age_at(lengths) == approx([0, half_grown, np.inf])


def test_the_covariance_gives_the_three_intervals_back(fit):
    estimates = np.array([fit.params["Linf"], fit.params["K"]])
    of_logarithms = fit.covariance_of("Linf", "K") / np.outer(estimates, estimates)
    for weights, limits in (
        ([1, 0], np.log(fit.intervals["Linf"])),
        ([0, 1], np.log(fit.intervals["K"])),
        ([2, 1], np.log(10) * np.array(fit.intervals["phi_prime"])),
    ):
        sd = np.sqrt(weights @ of_logarithms @ weights)
        assert 2 * 1.96 * sd == approx(limits[1] - limits[0])
    assert fit.covariance[2] == approx([0, 0, fit.stderr["t_anchor"] ** 2])


def test_a_start_finds_a_curve_that_the_grid_misses(monkeypatch):
    monkeypatch.setattr("growthlab.lfq.likelihood.search.GRID_K", (0.03, 0.04))
    monkeypatch.setattr("growthlab.lfq.likelihood.search.BANDS", 1)
    sample = gl.simulate.population(Linf=12, K=3, fish=400, width=0.5)
    assert lfq.fit(sample, **PLAINLY).params["K"] < 1
    found = lfq.fit(sample, start={"Linf": 13, "K": 2.5, "t_anchor": 2020.3}, **PLAINLY)
    assert (found.params["Linf"], found.params["K"]) == approx((12, 3), rel=0.15)


def test_a_poor_start_does_no_harm(fit):
    found = lfq.fit(SAMPLE, start={"Linf": 100, "K": 9, "t_anchor": 0.7, "C": 1, "ts": 0.1})
    assert found.params == approx(fit.params, rel=0.01)


def test_elefan_is_put_beside_a_copy(fit):
    near = lfq.elefan(SAMPLE, bounds={"K": (0.55, 0.65)}, effort=0.05)
    far = lfq.elefan(SAMPLE, bounds={"K": (1, 1.2)}, effort=0.05)
    assert not notes(fit.with_elefan(near), "elefan_disagrees")
    both = fit.with_elefan(far)
    assert both.parts() == {"elefan": far}
    assert notes(both, "elefan_disagrees") and not both.warnings
    assert both.to_dict()["elefan"]["params"] == far.params
    refused = fit.with_elefan(Message("bad_input", "No peaks."))
    assert refused.elefan is None and refused.notes[-1] == "ELEFAN gave no answer. No peaks."
    assert fit.elefan is None and not fit.warnings and fit.notes == SAMPLE.notes


def test_a_bootstrap_goes_round_the_year_and_names_a_bound():
    refits = [{"Linf": 30, "K": 0.4, "t_anchor": 0.98}, {"Linf": 34, "K": 0.6, "t_anchor": 0.03}]
    estimates = {"Linf": 32, "K": 0.5, "t_anchor": 0.01}
    boot = CurveBootstrap.of(estimates, refits, 0.95, {"Linf": (30, 50), "K": (0.1, 3)})
    assert boot.intervals["t_anchor"] == approx((-0.02, 0.03))
    assert boot.params["phi_prime"] == approx(np.log10(0.5 * 32**2))
    assert len(boot.warnings) == 1 and warns(boot, "interval_at_bound", "of Linf")


def test_which_method_analyse_uses():
    for options in ({"method": "elefan", "fixed": {"Linf": 40}}, {"window": 7, "effort": 0.05}):
        assert isinstance(gl.analyse(SAMPLE, **options), lfq.Elefan)
    for dates in (None, ["2020-01-15"]):
        found = gl.analyse(lfq.Sample(SAMPLE.mids, SAMPLE.counts[:, 0], dates))
        assert found.method == "maximum likelihood" and "no growth" in repr(found)
    with pytest.raises(gl.DataError, match="window= does not apply to the method 'likelihood'"):
        gl.analyse(SAMPLE, window=5, pulses=2)


@pytest.mark.parametrize(
    ("options", "says"),
    [
        ({"pulses": 3}, "number of pulses"),
        ({"fixed": {"t0": 0}}, "Unknown parameter in fixed"),
        ({"fixed": {"K": 3}, "bounds": {"K": (0, 1)}}, "outside its bounds"),
        ({"fixed": {"Linf": 400}}, "Check its unit"),
        ({"likely_Linf": 4}, "Check its unit"),
        ({"max_age": -1}, "max_age must be above"),
        ({"seasonal": False, "fixed": {"C": 0.5}}, "seasonal growth"),
        ({"seasonal": False, "start": {"ts": 0.5}}, "seasonal growth"),
        ({"start": {"t0": 0}}, "Unknown parameter in start"),
        ({"start": {"K": 0}}, "K in start must be above"),
        ({"start": {"Linf": 400}}, "Check its unit"),
        ({"pool": "week"}, "Unknown pool"),
        ({"sample": lfq.Sample([1, 2, 3], [1, 5, 2])}, "gl.lfq.mixture"),
        ({"sample": lfq.Sample([1, 2, 3], [1, 5, 2], ["2020-01-15"])}, "gl.lfq.mixture"),
        ({"sample": SAMPLE.to_frame()}, "needs a sample"),
    ],
)
def test_bad_input(options, says):
    with pytest.raises(gl.DataError, match=says):
        lfq.fit(**{"sample": SAMPLE} | options)


def test_synlfq4_gives_the_growth_that_tropfishr_simulated(public):
    found = lfq.fit(gl.read(public / "synLFQ4.csv"))
    truth = {"Linf": 80, "K": 0.5, "t_anchor": 0.25, "C": 0.75, "ts": 0.5}
    assert found.params == approx(truth, rel=0.06) and not found.warnings


def test_the_clam_is_not_given_a_confident_answer(public):
    found = lfq.fit(gl.read(public / "alba.csv"))
    assert 0.3 < found.params["K"] < 4 and found.warnings  # the range that TropFishR's users search
