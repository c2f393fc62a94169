"""Keys, back-calculation, repeated fish and weights. R's results are from FSA, RFishBC and nlme."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import curve_fit

import growthlab as gl

from .test_cases import case


@pytest.fixture(scope="module")
def rock_bass(public):
    return pd.read_csv(public / "RockBassLO2.csv")


def test_key_of_the_rock_bass_is_that_of_r(rock_bass):
    table = gl.age_length_key(rock_bass.age, rock_bass.tl, width=10).table().loc[4:7]
    assert list(table["proportion"]) == approx([0.24666, 0.20520, 0.16832, 0.23820], abs=1e-5)
    assert list(table["standard error"]) == approx([0.0427, 0.0469, 0.0435, 0.0466], abs=1e-4)
    assert list(table["mean length"]) == approx([177.03, 187.24, 200.12, 208.33], abs=0.01)


def test_key_by_hand_and_a_class_with_no_ages():
    age = [1, 1, 2, None, None, None, 2, None, None]
    key = gl.age_length_key(age, [11, 13, 18, 12, 14, 15, 24, 26, 35], width=10)
    assert list(key.table()["fish"]) == approx([4, 4])  # 6 x 2/3, and 6 x 1/3 + 2
    assert list(key.table()["mean length"]) == approx([12, 21])
    assert "Left out 1 fish" in key.warnings[0]


def test_allowing_for_the_design_brings_the_rock_bass_near_the_fit_to_all_ages(rock_bass, public):
    everyone = pd.read_csv(public / "RockBassLO1.csv")
    truth, fair = gl.fit(everyone.age, everyone.tl), gl.fit_stratified(rock_bass.age, rock_bass.tl)
    assert (fair.plain.params["K"], truth.params["K"]) == approx((0.185, 0.074), abs=5e-4)
    ages = np.arange(3, 12)
    errors = [np.abs(each.predict(ages) - truth.predict(ages)).max() for each in (fair, fair.plain)]
    assert errors[0] < errors[1] / 3 and fair.intervals["K"][0] < 0.074 < fair.intervals["K"][1]


def test_the_stratified_fit_is_unbiased_where_the_plain_one_is_not():
    fits = [
        gl.fit_stratified(*gl.simulate.aged_by_length(seed=seed).to_numpy().T)
        for seed in range(100, 125)
    ]
    fair, plain = np.transpose([(each.params["Linf"], each.plain.params["Linf"]) for each in fits])
    assert abs(fair.mean() - 60) < 3 * fair.std() / 5 < plain.mean() - 60
    assert np.mean([each.stderr["Linf"] for each in fits]) == approx(fair.std(), rel=0.35)


@pytest.mark.parametrize(
    ("formula", "means"),
    [("fraser_lee", [78.566, 114.153, 146.767]), ("body_proportional", [78.629, 114.263, 146.874])],
)
def test_back_calculation_is_that_of_r(formula, means, public):
    bass = pd.read_csv(public / "SMBassWB.csv").query("yearcap == 1990")
    result = gl.back_calculate(bass.lencap, bass.radcap, bass.filter(like="anu"), formula)
    assert list(result.table()["mean length"][:3]) == approx(means, abs=1e-3)
    assert result.params["a"] == approx(41.652, abs=1e-3)
    data = gl.read(bass, length="lencap", radius="radcap", rings="anu1", formula=formula)
    assert gl.analyse(data, method="back_calculation").table().equals(result.table())


def test_back_calculation_by_hand():
    rings = [[1, np.nan], [1, 2], [1, 3]]
    result = gl.back_calculate([30, 40, 50], [2, 3, 4], rings)  # the line is 10 + 10 R
    assert list(result.length) == approx([20, 20, 30, 20, 40])


def test_the_mixed_model_is_that_of_nlme(public):
    fish = pd.read_csv(public / "WalleyeML.csv").query("Year == 2002 and Sex == 'F'")
    result = gl.fit_individuals(fish.ID, fish["BC.Age"], fish["BC.Len"])
    assert list(result.params.values()) == approx([651.31, 0.27272, 0.37389], rel=1e-3)
    assert (result.stderr["Linf"], result.stderr["K"]) == approx((4.13, 0.00444), rel=0.01)
    assert list(result.spread.values()) == approx([37.01, 0.04922, -0.737, 19.125], rel=0.01)


def test_the_mixed_model_finds_a_simulated_truth_in_any_order_of_rows():
    fish = gl.simulate.histories(fish=400, seed=3).sample(frac=1, random_state=0)
    result = gl.fit_individuals("f" + fish.fish.astype(str), fish.age, fish.length)
    assert list(result.params.values()) == approx([60, 0.25, -0.5], rel=0.03)
    spread = [result.spread[name] for name in ("Linf", "K", "residual")]
    assert spread == approx([4.8, 0.03, 0.8], rel=0.15) and not result.warnings


def test_fish_that_do_not_slow_get_no_negative_linf(public):
    bass = gl.read(public / "SMBassWB.csv", length="lencap", radius="radcap", rings="anu1")
    with pytest.raises(gl.DataError, match="no Linf"):
        gl.analyse(bass, method="individuals")


def test_length_and_weight_are_those_of_r(public):
    ruffe = pd.read_csv(public / "RuffeSLRH92.csv")
    line = gl.fit_length_weight(ruffe.length, ruffe.weight)
    found = np.log(line.params["a"]), line.params["b"], line.stderr["b"], line.sigma, line.n
    assert found == approx((-10.888406, 2.922466, 0.011309, 0.16402, 736), rel=5e-5)


def test_weight_at_age_is_that_of_scipy():
    age, weight = pd.read_csv(case("10_weight_at_age")).to_numpy().T

    def log_weight(t, Winf, K, t0):
        return np.log(Winf) + 3 * np.log(1 - np.exp(-K * (t - t0)))

    best, covariance = curve_fit(log_weight, age, np.log(weight), (1000, 0.3, 0))
    for result in (gl.fit_weight(age, weight), gl.analyse(gl.read(case("10_weight_at_age")))):
        assert list(result.params.values()) == approx(best, rel=1e-4) and not result.warnings
        assert list(result.stderr.values()) == approx(np.sqrt(covariance.diagonal()), rel=1e-3)


@pytest.mark.parametrize("b", [3, 2.8])
def test_increments_in_weight_give_the_k_of_length(b):
    first, second, years = gl.simulate.tags(Linf_cv=0, error=0).to_numpy().T
    result = gl.fabens_weight(0.02 * first**b, 0.02 * second**b, years, b)
    assert result.params == approx({"Winf": 0.02 * 60**b, "K": 0.25})


def test_a_farms_weights_are_read_as_weights():
    data = gl.read(case("20_pond_weights"))
    assert not data.warnings and "as the first weight" in data.notes[0]
    assert "Winf" in gl.analyse(data).params


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: gl.age_length_key([None, None], [10, 12]), "No fish has both"),
        (lambda: gl.fit_stratified([1, 2, 3, 4], [10, 17, 22, 25]), "Every fish has an age"),
        (lambda: gl.fit_individuals([1, 1, 2], [1, 2, 1], [10, 17, 11]), "5 fish"),
        (lambda: gl.back_calculate([30, 40], [2, 3], [1, 1]), "must be a table"),
        (lambda: gl.back_calculate([30, 40], [2, 3], [[1.5, 0.4], [2, 1]]), "from the centre"),
        (lambda: gl.back_calculate([30, 40], [2, 3], [[150], [200]]), "same unit"),
        (lambda: gl.fabens_weight([0, 5, 9, 12], [4, 9, 12, 14], [1] * 4), "zero"),
    ],
)
def test_bad_input_names_its_cause(call, says):
    with pytest.raises(gl.DataError, match=says):
        call()
