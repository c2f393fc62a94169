"""Warnings predict a wrong answer, one for each cause, with the gravest first."""

import numpy as np
import pandas as pd
import pytest

import growthlab as gl

from .test_generated_tables import aged, tagged

FISH = aged(np.random.default_rng(0), 80).astype(float)
TAGS = tagged(np.random.default_rng(0), 80) / [1, 1, 365]
SEX = np.arange(80) % 2


def with_a_gap(values):
    return np.r_[np.nan, values[1:]]


AGE, LENGTH = FISH["age"], with_a_gap(FISH["length"])
PAIRS = TAGS["L1"], with_a_gap(TAGS["L2"]), TAGS["days"]
WITH_A_GAP = {
    "fit": lambda: gl.fit(AGE, LENGTH),
    "compare": lambda: gl.compare(AGE, LENGTH),
    "kimura": lambda: gl.kimura(AGE, LENGTH, SEX),
    "fit_groups": lambda: gl.fit_groups(AGE, LENGTH, SEX),
    "fit_weight": lambda: gl.fit_weight(AGE, LENGTH**3),
    "fit_length_weight": lambda: gl.fit_length_weight(LENGTH, FISH["length"] ** 3 + SEX),
    "fit_stratified": lambda: gl.fit_stratified(np.r_[AGE, np.nan], np.r_[LENGTH, 50]),
    "age_length_key": lambda: gl.age_length_key(AGE, LENGTH),
    "ford_walford": lambda: gl.ford_walford([1, 2, 3, 4, 5, 6], [20, 30, 36, 39, 41, np.nan]),
    "fabens": lambda: gl.fabens(*PAIRS),
    "james": lambda: gl.james(*PAIRS),
    "grotag": lambda: gl.grotag(*PAIRS, (20, 40)),
    "a file": lambda: gl.analyse(gl.read(pd.DataFrame({"age": AGE, "length": LENGTH}))),
    "a sample": lambda: gl.lfq.Sample.from_fish(LENGTH),
}


@pytest.mark.parametrize("name", WITH_A_GAP)
def test_a_missing_value_is_a_note_and_is_shown(name):
    result = WITH_A_GAP[name]()
    assert "Left out 1 row" in repr(result)
    assert not any("Left out" in warning for warning in result.warnings)


def test_one_cause_gives_one_warning():
    rng = np.random.default_rng(0)
    ages = np.repeat([1, 2, 3, 4], 6)
    (warning,) = gl.fit(ages, 60 * -np.expm1(-0.1 * ages) + rng.normal(0, 1.5, 24)).warnings
    assert "Linf" in warning and "K" in warning


def test_codes_in_two_columns_are_one_warning_with_one_setting():
    fish = FISH.copy()
    fish.loc[3, "age"] = 99
    fish.loc[[5, 6], "length"] = [999, 9999]
    (warning,) = gl.read(fish).warnings
    assert warning.remedies == [{"na": {"age": 99, "length": [999, 9999]}}]
    data = gl.read(fish, **warning.remedies[0])
    assert len(data.age) == 77 and not data.warnings


def test_a_biased_curve_comes_before_errors_that_are_too_small():
    one, other = (gl.simulate.histories(Linf, fish=30, seed=Linf) for Linf in (40, 70))
    rows = pd.concat([one.assign(sex="M"), other.assign(sex="F", fish=other["fish"] + 100)])
    assert [each.kind for each in gl.read(rows).warnings] == ["pooled_groups", "repeated_fish"]


@pytest.mark.parametrize(("fish", "is_warned"), [(25, True), (1500, False)])
def test_an_odd_fish_is_a_warning_only_if_it_moves_the_curve(fish, is_warned):
    table = aged(np.random.default_rng(1), fish)
    table.loc[table["age"].idxmax(), "length"] *= 1.9
    data = gl.read(table)
    assert "Far from the rest" in repr(data) and bool(data.warnings) == is_warned


def test_a_guess_that_the_values_bear_out_is_a_note():
    data = gl.read(FISH.set_axis(["yosh", "uzunlik"], axis=1))
    assert not data.warnings and "from its values alone" in repr(data)
