"""What must hold for any data. The examples are seeded: see conftest.py."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

import growthlab as gl
from growthlab import curves, lfq

seeds = st.integers(0, 10**6)
curve_params = st.fixed_dictionaries(
    {"Linf": st.floats(5, 2000), "K": st.floats(0.1, 0.8), "t0": st.floats(-1.5, 0.3)}
)
simple_models = st.sampled_from(["vbgf", "gompertz", "logistic", "richards", "schnute", "francis"])
counts = st.lists(st.integers(0, 500), min_size=6, max_size=40).filter(any)


@st.composite
def fish(draw):
    ages = np.arange(1, draw(st.integers(8, 15)))
    table = gl.simulate.length_at_age(ages, draw(curve_params), each=4, cv=0.04, seed=draw(seeds))
    return table.to_numpy().T


@given(curve_params, fish(), st.floats(0.2, 5))
def test_no_curve_fits_better_than_the_fitted_one(other, data, weight):
    age, length = data
    weights = weight ** np.sin(np.arange(len(age)))
    fit = gl.fit(age, length, weights=weights)
    near = {name: value * (1 + 1e-3 * np.sin(other[name])) for name, value in fit.params.items()}
    for params in (other, near):
        assert fit.rss <= weights @ (length - curves.vbgf(age, **params)) ** 2 * (1 + 1e-9)


@given(fish(), simple_models, st.sampled_from([12, 365]), st.floats(0.01, 100), seeds)
def test_units_order_and_the_scale_of_weights_change_nothing(data, model, per_year, size, seed):
    age, length = data
    order, fit = np.random.default_rng(seed).permutation(len(age)), gl.fit(age, length, model)
    assume(not fit.warnings)
    other = gl.fit(age[order] * per_year, length[order] * size, model, np.full(len(age), 7))
    assert other.band(3 * per_year).iloc[0, 1:].to_numpy() == approx(
        fit.band(3).iloc[0, 1:].to_numpy() * size, rel=1e-3
    )


@given(fish())
@pytest.mark.full
def test_a_wider_family_fits_no_worse(data):
    rss = {name: gl.fit(*data, name).rss for name in list(gl.MODELS)[:7]}
    classic = min(rss[name] for name in ("vbgf", "gompertz", "logistic"))
    assert rss["schnute"] <= rss["richards"] * (1 + 1e-5) <= classic * (1 + 2e-5)
    assert rss["francis"] == approx(rss["vbgf"], rel=1e-6) == rss["vbgf_l0"]


@given(st.floats(-3, 3), st.floats(0, 0.9), st.floats(0, 1))
def test_seasonal_fish_never_shrink_and_grow_alike_each_year(ts, NGT, C):
    t = np.linspace(0, 3, 301)
    for length in (curves.ngt(t, 50, 0.6, -0.1, ts, NGT), curves.somers(t, 50, 0.6, -0.1, ts, C)):
        to_go = 50 - length
        assert np.diff(length).min() > -1e-9 and np.ptp(to_go[100:] / to_go[:-100]) < 1e-9


@given(curve_params, seeds, st.sampled_from(["days", "weeks", "months", "years"]))
def test_fabens_is_exact_on_exact_data_in_any_unit(params, seed, unit):
    age, years = np.random.default_rng(seed).uniform(0.5, 4, (2, 10))
    per_year = {"days": 365, "weeks": 365 / 7, "months": 12, "years": 1}[unit]
    lengths = curves.vbgf([age, age + years], **params)
    found = gl.Increments(*lengths, years * per_year, unit).fabens().params
    assert list(found.values()) == approx([params["Linf"], params["K"]], rel=1e-4)


@given(counts, st.sampled_from([3, 5, 9]), st.integers(2, 50))
def test_restructuring_ignores_the_size_of_a_sample_and_empty_ends(sample, window, times):
    values = lfq.restructuring_steps(sample, window)["troughs balanced"]
    padded = lfq.restructuring_steps(np.pad(sample, 3) * times, window)["troughs balanced"]
    assert padded == approx(np.pad(values, 3), abs=1e-9)


@given(st.lists(st.floats(1, 99), min_size=1, max_size=60), st.sampled_from([0.5, 1, 2, 5]))
def test_grouping_keeps_every_fish_within_half_a_class(lengths, width):
    lengths = np.sort([0.5, 100, *lengths])
    sample = lfq.Sample.from_fish(lengths, width=width)
    grouped = sample.mids.repeat(sample.counts[:, 0].astype(int))
    assert np.abs(grouped - lengths).max() <= width / 2 + 1e-6
    assert sample.rebin(3 * width).counts.sum() == len(lengths)


@given(fish(), st.sampled_from([(",", "."), (";", ","), ("\t", "."), ("\t", ",")]))
def test_a_table_reads_back_with_any_separator(data, marks):
    table = pd.DataFrame({"age": data[0], "length": data[1].round(1)})
    found = gl.read(table.to_csv(sep=marks[0], decimal=marks[1], index=False))
    assert found.to_frame().to_numpy() == approx(table.to_numpy())
