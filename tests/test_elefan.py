import math
import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import growthlab as gl
from growthlab import lfq

from .conftest import CASES

SAMPLE = gl.simulate.fishery(months=18)
PEAKS = SAMPLE.restructure()


def plain_esp(peaks, Linf, K, t_anchor, C, ts, D, max_age):
    """The scoring rules, one cohort and one date at a time."""
    sample, total = peaks.sample, 0.0
    for now, values in zip(sample.times, peaks.values.T, strict=True):
        crossed = {}
        for born in np.arange(1950, 2030) + t_anchor:
            if 0 <= now - born <= max_age:
                length = gl.curves.generalised(now, Linf, K, born, ts, C, D)
                at = math.floor((length - sample.mids[0]) / sample.width + 0.5)
                if 0 <= at < len(values) and values[at] > 0:
                    low = high = at
                    while low > 0 and values[low - 1] > 0:
                        low -= 1
                    while high < len(values) - 1 and values[high + 1] > 0:
                        high += 1
                    crossed.setdefault((low, high + 1), []).append(values[at])
                elif 0 <= at < len(values):
                    total += values[at]
        total += sum(v[0] if len(v) == 1 else values[a:b].max() for (a, b), v in crossed.items())
    return total


def test_batched_scores_follow_the_rules():
    low, high = [30, 0.1, -1, 0, 0, 0.5, 0.5], [60, 2, 2, 1.5, 1, 1.2, 25]
    rows = np.random.default_rng(0).uniform(low, high, (150, 7))
    batched = PEAKS.score(*rows.T[:5], D=rows[:, 5], max_age=rows[:, 6])
    assert batched.esp == approx([plain_esp(PEAKS, *row) for row in rows])
    assert batched.rn == approx(10 ** (batched.esp / PEAKS.asp) / 10)


def test_restructuring_worked_by_hand():
    steps = lfq.restructuring_steps([0, 6, 0, 3, 9, 3, 0], window=3)
    # Between the first and last fish, the moving averages are 2, 3, 4, 5 and 4.
    relative = np.array([3, 0, 0.75, 1.8, 0.75]) / 1.26 - 1
    assert steps["relative"][1:-1] == approx(relative)
    lone = relative[0] / 4  # it has two empty neighbours, and the other peak has none
    balance = (lone + relative[3]) / (1 - relative[2])
    assert steps["troughs balanced"] == approx(
        [0, lone, 0, relative[2] * balance, relative[3], 0, 0]
    )
    assert lfq.Sample(range(7), [0, 6, 0, 3, 9, 3, 0]).restructure(3).asp == approx(
        lone + relative[3]
    )
    eased = lfq.restructuring_steps([2, 8, 2, 5], window=3)
    assert (
        eased["last classes eased"][2] == approx(eased["relative"][2] / 2)
        and eased["relative"][2] < 0
    )


def test_a_cohort_lives_until_it_reaches_95_per_cent_of_linf():
    # ln 20 / 0.9 is 3.3, which is rounded up.
    scores = [PEAKS.score(40, 0.9, 0.25, max_age=years).esp for years in (None, 3, 4, 5)]
    assert scores[0] == scores[2] and len(set(scores)) == 3


def test_scoring_broadcasts_in_bounded_memory():
    tracemalloc.start()
    rn = PEAKS.score(np.linspace(30, 50, 200)[:, None], np.linspace(0.1, 1, 500), 0.25).rn
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert rn.shape == (200, 500) and rn[0, -1] == PEAKS.score(30, 1, 0.25).rn
    assert peak < 30e6  # all the crossings at once would take 450 MB an array


def test_search_is_seeded_and_comes_near_the_truth():
    found = lfq.elefan(SAMPLE)
    assert found.params == lfq.elefan(SAMPLE).params
    assert found.rn == PEAKS.score(**found.params).rn >= PEAKS.score(40, 0.6, 0.25).rn
    assert gl.phi_prime(found.params["Linf"], found.params["K"]) == approx(2.98, abs=0.06)


def test_search_respects_bounds_and_says_so():
    found = lfq.elefan(SAMPLE, bounds={"Linf": (40, 40), "K": (0.45, 0.455)}, effort=0.1)
    assert found.params["Linf"] == 40 and "K is at the edge" in found.warnings[0]
    slow = lfq.elefan(SAMPLE, bounds={"K": (0.03, 0.05)}, effort=0.1)
    assert any("closer together" in warning for warning in slow.warnings)


@pytest.mark.full
def test_a_combed_curve_at_its_bound_gets_advice_that_works():
    unkind = gl.simulate.population(Linf=20, K=1.2, t_anchor=0.25)
    warning = lfq.elefan(unkind).warnings[0]
    assert warning.kind == "on_bound" and "Widen" not in warning and "max_age=" in warning
    for knowledge in ({"max_age": 3}, {"bounds": {"K": (0.6, 2.4)}}):
        advised = lfq.elefan(unkind, **knowledge)
        assert advised.params["K"] == approx(1.2, rel=0.3) and not advised.warnings


@pytest.mark.full
def test_bounds_that_shut_out_the_truth_are_to_be_widened():
    kind = gl.simulate.fishery(Linf=40, K=0.6)
    warning = lfq.elefan(kind, bounds={"K": (0.8, 1.5)}, effort=0.3).warnings[0]
    assert warning.kind == "on_bound" and "Widen" in warning
    wider = lfq.elefan(kind, bounds={"K": (0.25, 1.5)}, effort=0.3)
    assert wider.params["K"] == approx(0.6, rel=0.3)


def test_a_kind_fishery_gets_no_warning_and_shows_its_settings():
    found = lfq.elefan(gl.simulate.fishery())
    assert not found.warnings and "window is 5 classes" in repr(found)
    assert f"Phi-prime = {np.log10(found.params['K'] * found.params['Linf'] ** 2):.2f}" in repr(
        found
    )


def test_a_score_no_better_than_with_shuffled_dates_is_named():
    found = lfq.elefan(
        gl.read(CASES / "lengths" / "no_signal.csv"), bounds={"K": (0.5, 2)}, effort=0.3
    )
    assert any("dates shuffled" in warning for warning in found.warnings)


def test_a_curve_that_wins_by_combing_is_named():
    for sample in (
        gl.simulate.population(20, 1.2),
        gl.read(CASES / "lengths" / "low_K_no_warning.csv"),
    ):
        found = lfq.elefan(sample)
        assert found.params["K"] < 0.6 and any("combing" in warning for warning in found.warnings)


def test_bootstrap_limits_that_reach_the_bounds_are_named():
    found = lfq.elefan(SAMPLE, bounds={"Linf": (40, 40), "K": (0.45, 0.5)}, effort=0.1)
    (warning,) = found.bootstrap(4, effort=0.05, progress=False).warnings
    assert "interval of K reaches the bounds" in warning


def test_scans_use_the_same_score():
    surface = lfq.response_surface(PEAKS, [38, 40, 42], [0.5, 0.6, 0.7])
    assert surface.rn.max() == PEAKS.score(**surface.params).rn
    assert np.array_equal(lfq.k_scan(PEAKS, 40, [0.5, 0.6, 0.7]).rn[0], surface.rn[1])


def test_bootstrap_shows_progress_and_is_seeded(capsys):
    found = lfq.elefan(SAMPLE, bounds={"Linf": (35, 50), "K": (0.4, 0.9)}, effort=0.2)
    boot = found.bootstrap(5)
    assert "5/5" in capsys.readouterr().err and boot.samples.K.nunique() == 5
    assert boot.intervals == found.bootstrap(5, progress=False).intervals


def test_powell_wetherall_on_a_steady_population():
    ages = np.random.default_rng(0).exponential(1 / 1.2, 200_000)
    sample = lfq.Sample.from_fish(gl.curves.vbgf(ages, 50, 0.6), width=1)
    assert lfq.powell_wetherall(sample, 10).params == approx({"Linf": 50, "Z/K": 2}, rel=0.03)


def test_powell_wetherall_weights_each_point_by_its_fish():
    found = lfq.powell_wetherall(lfq.Sample([1, 3, 5, 7], [30, 6, 3, 3]), 0)
    excess = [84 / 42, 54 / 12 - 2, 36 / 6 - 4, 1]
    slope, intercept = np.polyfit([0, 2, 4, 6], excess, 1, w=np.sqrt([42, 12, 6, 3]))
    assert found.params["Linf"] == approx(-intercept / slope)


def test_drawn_curves_start_at_the_anchor():
    line = SAMPLE.plot(curve={"Linf": 40, "K": 0.6, "t_anchor": 0.3}).lines[-1]
    t, length = line.get_data()
    assert t[length == 0] == approx([2020.3, 2021.3])
    born = t + np.log(1 - length / 40) / 0.6
    assert born[~np.isnan(born)] % 1 == approx(0.3)


def test_bootstrap_limits_for_a_birth_at_new_year_stay_together():
    sample = gl.simulate.fishery(t_anchor=0)
    found = lfq.elefan(sample, bounds={"Linf": (35, 50), "K": (0.4, 0.9)}, effort=0.2)
    for estimate in (0.01, 0.99):  # each refit lies on the far side of New Year from one of these
        found.params["t_anchor"] = estimate
        refits = found.bootstrap(3, effort=0.05, progress=False).samples.t_anchor
        assert list(refits) == approx([estimate] * 3, abs=0.2)


def test_rebinning_and_pooling_lose_no_fish():
    wide, pooled = SAMPLE.rebin(3), SAMPLE.by_month(across_years=True)
    assert wide.width == 3 and wide.mids[0] == SAMPLE.mids[1] and len(pooled.dates) == 12
    assert pooled.labels[:2] == ["2020-01-15", "2020-02-15"]
    assert wide.counts.sum() == pooled.counts.sum() == SAMPLE.counts.sum()


def test_an_empty_sample_is_named_and_skipped():
    sample = lfq.Sample([1, 2, 3], [[1, 0], [5, 0], [2, 0]], ["2020-01-15", "2020-02-15"])
    assert sample.labels == ["2020-01-15"]
    assert sample.notes == ["Skipped the empty sample of 2020-02-15."]


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: lfq.Sample([1, 2, 3], [1, -5, 2]), "found -5 in class 2"),
        (lambda: lfq.Sample([1, 2, 4], [1, 5, 2]), "gap or an uneven step between 2 and 4"),
        (lambda: lfq.elefan(lfq.Sample([1, 2, 3], [1, 5, 2])), "date of each sample"),
        (lambda: SAMPLE.restructure(4), "odd"),
        (lambda: SAMPLE.rebin(1.5), "whole multiple"),
        (lambda: PEAKS.score(40, -1, 0), "K must be"),
        (lambda: lfq.elefan(SAMPLE, bounds={"C": (0, 1)}), "Unknown parameter"),
        (lambda: lfq.elefan(SAMPLE, start={"k": 1}), "Did you mean 'K'"),
        (lambda: lfq.elefan(SAMPLE, fixed={"K": 0}), "K in fixed must be above 0"),
        (lambda: lfq.elefan(SAMPLE, bounds={"K": (1, 2)}, fixed={"K": 3}), "outside its bounds"),
        (lambda: lfq.powell_wetherall([1, 2, 3]), "needs a sample"),
    ],
)
def test_bad_input(call, says):
    with pytest.raises(gl.DataError, match=says):
        call()


def test_powell_wetherall_errors_match_the_scatter_of_simulated_samples():
    edges = np.arange(51.0)
    expected = -20_000 * np.diff((1 - edges / 50) ** 2)  # a steady stock with Linf 50 and Z/K 2
    samples = np.random.default_rng(0).poisson(expected, (200, 50))
    lines = [lfq.powell_wetherall(lfq.Sample(edges[1:] - 0.5, counts), 10) for counts in samples]
    scatter = pd.DataFrame([line.params for line in lines]).std().to_dict()
    # The scatter of 200 samples is itself known to 5%, and four times that is allowed.
    assert pickle.loads(pickle.dumps(lines[0])).stderr == approx(scatter, rel=0.2)


def test_a_fixed_parameter_is_the_same_as_equal_bounds():
    found = lfq.elefan(SAMPLE, fixed={"Linf": 90}, effort=0.05)
    assert found.params == lfq.elefan(SAMPLE, bounds={"Linf": (90, 90)}, effort=0.05).params
    assert found.intervals["Linf"] == (90, 90) and math.isnan(found.stderr["K"])
    assert found.settings == {"method": "elefan", "fixed": {"Linf": 90}, "effort": 0.05}


def test_a_start_is_searched_from_and_cannot_lower_the_score():
    best = lfq.elefan(SAMPLE, seasonal=True, effort=0.5)
    hasty = {"seasonal": True, "effort": 0.01, "seed": 1}
    alone = lfq.elefan(SAMPLE, **hasty)
    a_year_on = best.params | {"t_anchor": best.params["t_anchor"] + 1}
    assert alone.esp < best.esp <= lfq.elefan(SAMPLE, start=a_year_on, **hasty).esp
    beyond = lfq.elefan(SAMPLE, start={"K": 500}, **hasty)
    assert beyond.esp >= alone.esp and beyond.params["K"] <= beyond.bounds["K"][1]


@pytest.mark.parametrize("D", [1, 0.7])
def test_the_curve_is_read_in_both_directions(D):
    found = lfq.elefan(SAMPLE, fixed={"Linf": 40, "K": 0.6}, D=D, effort=0.01)
    at_two = 40 * (1 - math.exp(-0.6 * D * 2)) ** (1 / D)
    assert found.predict([0, 2]) == approx([0, at_two])
    assert found.age_at([at_two, 41]) == approx([2, math.inf])


def test_the_results_pickle_with_their_units_and_calls():
    found = lfq.elefan(SAMPLE, effort=0.05)
    results = {
        "elefan": found,
        "elefan_bootstrap": found.bootstrap(2, effort=0.01, progress=False),
        "elefan_scan": lfq.k_scan(PEAKS, 40),
    }
    for method, result in pickle.loads(pickle.dumps(results)).items():
        facts = result.to_dict()
        assert facts["method"] == method and facts["n"] == 18 * 300
        assert (facts["units"]["Linf"], facts["units"]["K"]) == ("cm", "per year")
    assert found.to_dict()["rn"] == found.rn and len(found.pictures()) == 2
    assert "bootstrap() gives intervals" in repr(found)


def test_a_scan_records_how_its_peaks_were_made():
    peaks = lfq.k_scan(SAMPLE.restructure(7), 40).call.arguments["peaks"]
    assert (peaks.name, peaks.arguments) == ("restructure", {"window": 7})
    assert peaks.owner.name == "lfq.Sample"
    assert lfq.Peaks(SAMPLE, 7).made_by().arguments["window"] == 7
