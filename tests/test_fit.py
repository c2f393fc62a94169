import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import least_squares

import growthlab as gl

AGE, LENGTH, FISH = gl.datasets.load("croaker_means").to_numpy().T
NASSER = gl.datasets.load("nile_perch").query("lake == 'Nasser'").iloc[:, 1:].to_numpy().T


def random_case(model, seed, cv):
    """Simulated fish, and the random parameters they were drawn from."""
    rng = np.random.default_rng(seed)
    seasonal, size, u = gl.MODELS[model].seasonal, 10 ** rng.uniform(0.5, 3), rng.uniform
    oldest = u(3, 6) if seasonal else u(10, 25)
    K = u(1.5, 4) / oldest
    values = {"Linf": size, "Linf1": size, "Linf2": size * u(0.5, 1), "L0": size * u(0.02, 0.2)}
    values |= {"K": K, "K1": 2 * K, "K2": K * u(0.7, 1.5), "t0": u(-0.6, -0.2), "D": u(0.6, 1)}
    values |= {"ti": oldest * u(0.1, 0.3), "th": oldest * u(0.35, 0.6), "h": u(0.05, 0.15)}
    values |= {"ts": u(0, 1), "ta": u(0, 1), "C": u(0.3, 1), "NGT": u(0.1, 0.5)}
    values |= {"epsilon": u(0.1, 0.6), "k": u(0.1, 0.4)}
    values |= {"shape": u(-2.5, 0.5), "a": K, "b": u(-2, 2.5)}
    values |= {"L1": size * u(0.1, 0.3), "L2": size * u(0.7, 0.9), "L3": size, "Winf": size}
    truth = {name: values[name] for name in gl.MODELS[model].names}
    ages = np.sort(u(0.8, oldest, 120))
    return truth, gl.simulate.length_at_age(ages, truth, model, cv=cv, seed=seed)


@pytest.mark.parametrize("model", gl.MODELS)
def test_exact_data_give_back_the_curve(model):
    for seed in range(6):
        truth, fish = random_case(model, seed, cv=0)
        fit = gl.fit(fish.age, fish.length, model)
        assert fit.predict(fish.age) == approx(fish.length, rel=1e-4), seed
        assert fit.params == approx(truth, rel=1e-2, abs=1e-3), seed


@pytest.mark.parametrize("model", gl.MODELS)
@pytest.mark.full
def test_no_worse_than_scipy_started_at_the_truth(model):
    for seed in range(10, 22):
        truth, fish = random_case(model, seed, cv=0.06)
        age, length = fish.to_numpy().T
        fit = gl.fit(age, length, model)
        curve = fit.definition.curve
        with np.errstate(all="ignore"):
            rival = least_squares(
                lambda p: curve(age, *p) - length,  # noqa: B023
                list(truth.values()),
                bounds=(fit.problem.lower, fit.problem.upper),
                x_scale="jac",
            )
        assert fit.rss <= 2 * rival.cost * (1 + 1e-4), seed


@pytest.mark.parametrize("model", ["vbgf", "vbgf_l0", "gompertz", "logistic", "segmented_common_k"])
@pytest.mark.parametrize("seed", range(4))
def test_units_and_row_order_do_not_matter(model, seed):
    _, fish = random_case(model, seed, cv=0.08)
    fit, shuffled = gl.fit(fish.age, fish.length, model), fish.sample(frac=1, random_state=seed)
    other = gl.fit(shuffled.age * 365, shuffled.length * 10, model)
    assert other.rss == approx(fit.rss * 100, rel=1e-6)
    assert other.params["K"] * 365 == approx(fit.params["K"], rel=1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_no_growth_fit_is_never_negative_and_ts_is_in_the_year(seed):
    truth = {"Linf": 40, "K": 0.6, "t0": -0.2, "ts": seed / 8 - 0.01, "C": 0.4}
    fish = gl.simulate.length_at_age(np.arange(4, 50) / 12, truth, "somers", cv=0.02, seed=seed)
    fit = gl.fit(fish.age, fish.length, "ngt")
    assert fit.params["NGT"] >= 0 and 0 <= fit.params["ts"] < 1
    assert fit.rss == approx(sum((fit.predict(fish.age) - fish.length) ** 2))


def test_weights_act_as_repeated_rows():
    repeated = gl.fit(AGE.repeat(FISH.astype(int)), LENGTH.repeat(FISH.astype(int)))
    weighted = gl.fit(AGE, LENGTH, weights=FISH)
    assert weighted.params == approx(repeated.params, rel=1e-6)
    assert weighted.rss == approx(repeated.rss)


def test_fixed_bounded_and_badly_started():
    fixed = gl.fit(AGE, LENGTH, fixed={"t0": 0})
    assert (fixed.params["t0"], fixed.stderr["t0"], fixed.dof) == (0, 0, 8)
    bounded = gl.fit(AGE, LENGTH, bounds={"Linf": (None, 350)})
    assert bounded.params["Linf"] == 350 and "Linf sits on its upper bound" in bounded.warnings[0]
    assert gl.fit(AGE, LENGTH, start={"K": 90, "t0": 9}).rss == approx(gl.fit(AGE, LENGTH).rss)


@pytest.mark.parametrize("model", ["biphasic_linf", "biphasic_k"])
def test_shrinking_is_reported_and_can_be_forbidden(model):
    assert any("shrinks" in warning for warning in gl.fit(*NASSER, model).warnings)
    curve = gl.fit(*NASSER, model, monotone=True).predict(np.linspace(1, 15, 20_000))
    assert np.diff(curve).min() > -1e-9


def test_an_asymptote_far_above_the_largest_fish_is_doubted():
    age = np.arange(1, 9)
    fit = gl.fit(age, gl.curves.vbgf(age, 100, 0.05) + np.sin(age) / 20)  # the largest is 33
    assert fit.warnings[0].startswith("Linf is poorly determined")


def test_the_transition_stays_two_ages_inside_the_data():
    age = np.arange(1, 13)
    length = gl.curves.biphasic_linf(age, 100, 0.15, 0, 2, 0.2)
    fit = gl.fit(age, length, "biphasic_linf")
    assert 3 <= fit.params["th"] <= 10
    assert gl.fit(age, length, "biphasic_linf", bounds={"th": (1, 12)}).params["th"] == approx(2)


def test_simulated_lengths_have_the_curve_as_their_mean():
    fish = gl.simulate.length_at_age([1], {"Linf": 80, "K": np.log(2), "t0": 0}, each=10**5, cv=0.2)
    assert fish.length.mean() == approx(40, abs=0.1) and fish.length.std() == approx(8, rel=0.03)


def test_missing_values_are_counted():
    fit = gl.fit(pd.Series([*AGE, None, 3], dtype="Float64"), [*LENGTH, 300, np.nan])
    assert fit.n == 10 and fit.notes[0] == "Left out 2 rows with missing age or length."


@pytest.mark.parametrize(
    ("change", "says"),
    [
        ({"age": [1, 1, 2, 2], "length": [1, 2, 3, 4]}, "Too few ages"),
        ({"age": [], "length": []}, "no rows"),
        ({"age": AGE[:-1]}, "age has 9, length has 10"),
        ({"length": -LENGTH}, "negative"),
        ({"length": LENGTH * np.inf}, "infinite"),
        ({"age": ["1", "5+", *AGE[2:]]}, "'5\\+' at position 2"),
        ({"weights": -FISH}, "weights cannot be negative"),
        ({"model": "gompetz"}, "Did you mean 'gompertz'"),
        ({"model": "somers"}, "different times of year"),
        ({"fixed": {"linf": 3}}, "Did you mean 'Linf'"),
        ({"bounds": {"K": (2, 1)}}, "in that order"),
        ({"fixed": {"K": 3}, "bounds": {"K": (0, 1)}}, "outside its bounds"),
        ({"error": "log"}, "Unknown error"),
    ],
)
def test_bad_input(change, says):
    with pytest.raises(gl.DataError, match=says):
        gl.fit(**{"age": AGE, "length": LENGTH} | change)


def test_result_shows_and_plots_itself():
    fit = gl.fit(*NASSER)
    assert "do not determine an asymptote" in fit._repr_html_() and "standard error" in repr(fit)
    top, bottom = fit.plot(bands=True).figure.axes
    assert bottom.lines[-1].get_ydata() == approx(NASSER[1] - fit.predict(NASSER[0]))
    assert fit.plot(ax=top) is top
