"""How the reader decides, and that its questions come at once and have answers that work."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import growthlab as gl
from growthlab.reading.options import OPTIONS
from growthlab.reading.rules import RULES
from growthlab.reading.signs import Signs

from .conftest import CASES
from .test_cases import case
from .test_generated_tables import (
    MAKERS,
    aged,
    damaged,
    dated,
    saved,
    tagged,
    with_harmless_columns,
)

ROUNDS = 3


def refusal(source, **options):
    with pytest.raises(gl.DataError) as raised:
        gl.read(source, **options)
    return raised.value


def test_each_rule_has_its_test_and_each_test_its_rule():
    assert {rule.name for rule in RULES} == {name for name in vars(Signs) if name[0] != "_"}


@pytest.mark.parametrize("name", ["03_length_weight_only", "05_length_weight_by_sex"])
def test_lengths_and_weights_alone_are_that(name):
    data = gl.read(case(name))
    fish = pd.read_csv(case(name))
    slope = np.polyfit(np.log(fish["length"]), np.log(fish["weight"]), 1)[0]
    assert gl.analyse(data).params["b"] == approx(slope)
    assert data.account.rule == "weights_alone" and "no ages or dates" in str(data.account)


def test_the_account_says_when_the_user_decided():
    assert gl.read(case("03b_length_weight_rounded")).kind == "weights"
    assert gl.read(case("03b_length_weight_rounded"), "frequencies").account.rule == "kind"
    assert gl.read(case("03b_length_weight_rounded"), width=10).account.rule == "options"


@pytest.mark.parametrize(
    ("name", "kinds"),
    [
        ("04_length_weight_with_year", ["frequencies", "weights"]),
        ("27_ages_taken_for_tags", ["ages", "increments"]),
    ],
)
def test_kinds_that_are_as_likely_are_asked_about(name, kinds):
    error = refusal(case(name))
    assert error.kind == "which_kind" and error.remedies == [{"kind": kind} for kind in kinds]
    assert str(error).count(" gives ") == 2 and "none of these" in str(error)


def test_a_fork_and_a_total_length_are_not_growth():
    path = case("02_fork_and_total_length_read_as_growth")
    assert refusal(path).remedies[:2] == [{"length": "FL"}, {"length": "TL"}]
    found = gl.analyse(gl.read(path, length="FL")).params
    assert list(found.values()) == approx([133.7, 1.86], rel=0.005)


def test_a_refusal_does_not_hide_the_right_kind():
    error = refusal(case("clean_tags"), kind="weights")
    assert {"kind": "increments"} in error.remedies


def test_all_marked_cells_are_listed_and_one_setting_settles_them():
    path = case("26_marked_cells_one_at_a_time")
    error = refusal(path)
    assert all(f"Cell A{row} " in str(error) for row in (7, 24, 42, 63))
    assert error.remedies == [{"bad_cells": "drop"}, {"bad_cells": "keep"}]
    clean = gl.read(path.read_text().replace("*", ""))
    assert gl.read(path, bad_cells="keep").to_frame().equals(clean.to_frame())
    assert len(gl.read(path, bad_cells="drop").to_frame()) == 76


def test_everything_is_asked_at_once_and_one_remedy_settles_it():
    fish = aged(np.random.default_rng(0), 60).astype(object).rename(columns={"length": "TL"})
    fish["FL"] = fish["TL"] - 1
    fish["depth"] = [*range(59), "deep"]
    fish.loc[fish["age"] == 10, "age"] = "10+"
    fish.loc[3, "age"] = "?3"
    fish.loc[[5, 6, 7], "TL"] = ["lost", "eaten", 999]
    error = refusal(fish)
    kinds = {question.kind for question in error.questions}
    assert kinds == {"several_columns", "plus_group", "bad_cell", "likely_code"}
    assert all(cell in str(error) for cell in ("'?3'", "'lost'", "'eaten'"))
    assert "deep" not in str(error)
    for remedy in error.remedies:
        assert gl.read(fish, **remedy).kind == "ages"
    assert gl.read(fish, **error.remedies[0]).length.max() < 100


def test_all_bad_dates_are_listed():
    fish = dated(np.random.default_rng(0), 60)
    fish.loc[[3, 9], "date"] = ["2021-02-31", "lost"]
    error = refusal(fish)
    assert "'2021-02-31'" in str(error) and "'lost'" in str(error)
    assert gl.read(fish, **error.remedies[0]).counts.sum() == 58


def test_none_of_these_is_an_answer():
    fish = aged(np.random.default_rng(0), 60)
    table = pd.DataFrame({"age of boat": fish.age, "age of net": fish.age + 1, "TL": fish.length})
    none = refusal(table).remedies[-1]
    assert none == {"ignore": ["age of boat", "age of net"]}
    assert gl.read(table, **none).kind == "frequencies"


def test_a_remedy_keeps_what_was_set_before():
    fish = pd.read_csv(case("01_two_species")).assign(notes="x")
    (warning,) = gl.read(fish, ignore="notes").warnings
    assert warning.remedies[-1] == {"ignore": ["notes", "species"]}
    assert 'ignore=["notes", "species"]' in warning


def assert_remedies_work(source, fit, given=None, rounds=ROUNDS):
    """Follow every remedy, as a program would: in place of any setting of the same name.

    With `fit`, the data are also fitted. A refusal with no remedy may end the trail only if it is
    the first word on a table, or if the usual method finds too little in the data.
    """
    given = given or {}
    reading = {name: value for name, value in given.items() if name in ("kind", *OPTIONS)}
    fitting = {name: value for name, value in given.items() if name not in reading}
    try:
        data = gl.read(source, **reading)
    except gl.DataError as error:
        is_new_table = not given or "header" in given or "sheet" in given
        assert rounds and (error.remedies or is_new_table), (given, str(error))
        for remedy in error.remedies:
            assert given | remedy != given, str(error)
            assert_remedies_work(source, fit, given | remedy, rounds - 1)
        return
    messages = [*data.warnings, *data.notes]
    if fit and (data.kind != "frequencies" or len(data.labels) == 1):
        try:
            messages += gl.analyse(data, **fitting).warnings
        except gl.DataError as error:
            assert not fitting, (given, str(error))
            messages.append(error.message)
    if not given:
        offers = [remedy for each in messages for remedy in getattr(each, "remedies", [])]
        for remedy in {repr(remedy): remedy for remedy in offers}.values():
            assert_remedies_work(source, fit, remedy, rounds - 1)


FILES = sorted(CASES.glob("*/*"))


@pytest.mark.full
@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_every_remedy_for_a_case_works(path):
    assert_remedies_work(path, fit=True)


@pytest.mark.full
@settings(max_examples=300)
@given(st.integers(0, 2**32), st.sampled_from(MAKERS))
def test_every_remedy_for_a_damaged_table_works(seed, make):
    rng = np.random.default_rng(seed)
    rows = damaged(rng, with_harmless_columns(rng, make(rng, rng.choice([3, 8, 25, 60]))))
    assert_remedies_work(saved(rows, ","), fit=True)


def test_a_bad_cell_in_a_covariate_stops_nothing():
    tags = tagged(np.random.default_rng(0), 40).assign(depth=[*range(5, 44), "deep"])
    assert len(gl.read(tags).first) == 40


def test_the_bad_cells_of_every_column_on_offer_are_listed():
    fish = aged(np.random.default_rng(0), 60).astype(object).rename(columns={"length": "TL"})
    fish["FL"] = ["no tail", *fish["TL"][1:] - 1]
    assert {"length": "FL", "na": "no tail"} in refusal(fish).remedies


def test_a_fish_that_two_people_aged_is_one_fish():
    fish = aged(np.random.default_rng(0), 60).assign(fish=[f"F{n}" for n in range(60)])
    again = fish.assign(age=fish["age"] + (np.arange(60) % 4 == 0))
    assert {"fish": "fish"} in gl.read(pd.concat([fish, again])).warnings[0].remedies


def test_fish_numbered_afresh_on_each_date_are_not_followed():
    rng = np.random.default_rng(0)
    days = np.repeat(np.arange(6) * 40, 20)
    length = 30 * -np.expm1(-1.5 * (days / 365 + 0.2)) * rng.lognormal(0, 0.05, 120)
    dates = pd.Timestamp("2023-03-01") + pd.to_timedelta(days, "D")
    pond = pd.DataFrame(
        {"date": dates, "pond": 3, "fish_no": np.arange(120) % 20 + 1, "TL": length}
    )
    assert not gl.read(pond).warnings


def test_an_increment_is_known_beside_a_time_with_no_telling_heading():
    tags = tagged(np.random.default_rng(0), 80)
    table = pd.DataFrame({"L1": tags["L1"], "DAL": tags["days"], "dL": tags["L2"] - tags["L1"]})
    assert refusal(table).kind == "no_unit"
    assert gl.read(table, unit="days").second == approx(tags["L2"].to_numpy())


def test_a_key_with_bare_ages_as_headings_is_named():
    key = "length / age,1,2,3,4,5\n10,9,0,0,0,0\n12,5,3,0,0,0\n14,1,8,2,1,0\n16,0,2,6,3,1\n"
    assert "a column for each age" in str(refusal(key))
