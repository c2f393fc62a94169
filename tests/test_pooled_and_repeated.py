"""Groups that must not be pooled in silence, and fish that stand in several rows."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import growthlab as gl
from benchmarks.groups import ALIKE, CROSSING, SPREADS, aged, is_warned

from .test_cases import case
from .test_questions import refusal


def of_kind(data, kind):
    return [warning for warning in data.warnings if warning.kind == kind]


@pytest.mark.parametrize(
    ("name", "column"),
    [
        ("01_sexes_differ_mostly_young", "sex"),
        ("05_length_weight_by_sex", "sex"),
        ("15_species_as_numeric_code", "SpecCode"),
        ("22_aged_by_length_and_two_sexes", "sex"),
    ],
)
def test_groups_that_differ_are_named(name, column):
    (warning,) = of_kind(gl.read(case(name)), "pooled_groups")
    assert warning.remedies[0] == {"by": column}
    assert not of_kind(gl.read(case(name), by=column), "pooled_groups")


@pytest.mark.full
@pytest.mark.parametrize("spread", SPREADS[:2])
def test_sexes_that_part_when_old_are_found_and_equal_ones_are_not(spread):
    assert sum(is_warned(aged(seed, CROSSING, spread)) for seed in range(20)) >= 18
    assert sum(is_warned(aged(seed, ALIKE, spread)) for seed in range(20)) <= 1


@pytest.mark.parametrize("heading", ["Geschlecht", "kjonn", "TypeID"])
def test_sexes_as_numbers_are_found_under_any_heading(heading):
    fish = aged(0, CROSSING)
    fish[heading] = fish.pop("sex").map({"F": 1, "M": 2})
    assert of_kind(gl.read(fish), "pooled_groups")[0].remedies[0] == {"by": heading}


def test_species_are_found_by_their_values_alone():
    fish = aged(0, ALIKE)
    fish["TL"] *= 1 + fish["net"] % 3
    fish["kode"] = fish.pop("net") * 101
    assert of_kind(gl.read(fish), "pooled_groups")[0].remedies[0] == {"by": "kode"}


def test_a_measurement_is_no_species_and_a_flag_no_weight():
    assert not gl.read(case("20_sp_in_a_heading")).warnings
    notes = gl.read(case("15_species_as_numeric_code")).notes
    assert not any(getattr(note, "kind", "") == "unused_weights" for note in notes)


def test_a_small_species_is_no_outlier():
    path = case("15_species_as_numeric_code")
    assert [warning.kind for warning in gl.read(path).warnings] == ["pooled_groups"]
    assert not gl.read(path, by="SpecCode").warnings


def test_sexes_that_differ_in_their_increments_are_named():
    rng = np.random.default_rng(0)
    first = rng.uniform(20, 45, 150)
    days = rng.integers(100, 700, 150)
    sex = rng.integers(1, 3, 150)
    gain = (np.where(sex == 1, 60, 50) - first) * (1 - np.exp(-0.3 * days / 365))
    tags = pd.DataFrame({"sex": sex, "L1": first, "L2": rng.normal(first + gain, 1), "days": days})
    assert of_kind(gl.read(tags), "pooled_groups")[0].remedies[0] == {"by": "sex"}


def test_a_group_too_small_to_fit_is_not_offered():
    fish = aged(0, ALIKE).assign(species=["ling"] * 2 + ["cod"] * 298)
    (warning,) = of_kind(gl.read(fish), "pooled_groups")
    assert warning.remedies == [{"where": {"species": "cod"}}, {"ignore": "species"}]


@pytest.mark.full
def test_lines_of_weight_are_tested_as_statsmodels_does():
    from statsmodels.formula.api import ols

    path = case("05_length_weight_by_sex")
    fish = pd.read_csv(path)
    one = ols("np.log(weight) ~ np.log(length)", fish).fit()
    each = ols("np.log(weight) ~ np.log(length) * sex", fish).fit()
    result = gl.analyse(gl.read(path, by="sex"))
    assert np.log(result.p) == approx(np.log(each.compare_f_test(one)[1]))
    assert result.differ and result.to_dict()["differ"]
    assert result.params["b[F]"] == approx(each.params["np.log(length)"])
    assert "heavier than M" in " ".join(result.finding())


@pytest.mark.full
def test_each_sex_gets_its_stratified_curve():
    data = gl.read(case("22_aged_by_length_and_two_sexes"), by="sex")
    found = gl.analyse(data, method="stratified").params
    assert [found["Linf[F]"], found["Linf[M]"]] == approx([57.5, 50], rel=0.05)


def test_a_typo_among_copies_changes_nothing():
    fish = pd.read_csv(case("07_repeated_fish_one_typo"))
    right = fish.drop_duplicates("id")
    for data in (gl.read(fish), gl.read(fish, fish="id")):
        assert data.age.tolist() == right["age"].tolist()
        assert data.length.tolist() == right["tl"].tolist()


def test_rings_with_no_id_are_noticed():
    path = case("06_row_per_ring_no_id")
    (warning,) = gl.read(path).warnings
    assert "60 fish" in warning and warning.remedies == [{"age": "ann", "length": "bclen"}]
    rings = gl.read(path, **warning.remedies[0])
    assert of_kind(rings, "repeated_fish") and rings.histories["fish"].nunique() == 60


def test_ages_in_order_are_not_taken_for_rings():
    age = np.tile(np.arange(1, 9), 20)
    length = np.random.default_rng(0).normal(gl.curves.vbgf(age, 50, 0.3, -0.5), 2)
    assert not gl.read(pd.DataFrame({"age": age, "length": length})).warnings


def test_recaptures_are_paired_by_their_number():
    path = case("16_text_column_named_age")
    assert refusal(path).remedies[0] == {"length": "CL"}
    found = gl.analyse(gl.read(path, length="CL")).params
    assert list(found.values()) == approx([33, 0.15], rel=0.02)


def test_a_number_beside_scattered_lengths_is_asked_about():
    path = case("23_crash_one_far_length")
    remedies = refusal(path).remedies
    assert remedies == [{"count": "Number"}, {"ignore": "Number"}]
    for remedy in remedies:
        (far,) = of_kind(gl.read(path, **remedy), "outlying_rows")
        assert far.remedies[0]["skip"] == [41]


def test_a_number_beside_classes_is_their_count():
    counts = [3, 9, 21, 40, 33, 18, 25, 12, 6, 2]
    assert gl.read(pd.DataFrame({"TL": range(10, 20), "Number": counts})).counts.sum() == 169
