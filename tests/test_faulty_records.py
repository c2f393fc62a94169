"""Zeros, slipped decimal points, swapped columns and negative lengths, on simulated fish."""

from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import growthlab as gl

CASES = Path(__file__).parent / "cases"


def of_kind(kind, messages):
    return [message for message in messages if getattr(message, "kind", "") == kind]


def tags(seed=0):
    return gl.simulate.tags(Linf_cv=0.03, seed=seed).round(1).to_numpy().T.copy()


def records(first, second, years):
    return gl.Increments(first, second, years, "years", group=np.arange(len(first)) % 2)


ON_TAGS = {
    "fabens": gl.fabens,
    "james": gl.james,
    "grotag": gl.grotag,
    "weights": gl.fabens_weight,
    "gulland_holt": lambda *fish: gl.ponds.gulland_holt(records(*fish)),
    "direct_k": lambda *fish: gl.ponds.direct_k(records(*fish), 70),
    "groups": lambda *fish: records(*fish).kimura(),
}


def said_of_a_slip(fit):
    """The one warning that names a slip, or the refusal that does."""
    try:
        (warning,) = of_kind("outlying_rows", fit().warnings)
    except gl.DataError as error:
        assert error.kind == "outlying_rows"
        return str(error)
    return warning


# Increments of zero


def growing(seed, largest=100):
    """Fish that grow 7.5 a year at a length of 50, and 2.5 at 70."""
    rng = np.random.default_rng(seed)
    first = rng.uniform(40, largest, 300).round(1)
    years = rng.uniform(0.3, 2.5, 300)
    gain = (80 - first) * (1 - 0.75**years) * rng.normal(1, 0.2, 300) + rng.normal(0, 0.7, 300)
    return first, gain.round(1), years


def test_grotag_does_not_collapse_on_zeros():
    first, second, days = pd.read_csv(CASES / "ages/tags_no_shrinking.csv").to_numpy().T
    fit = gl.grotag(first, second, days / 365, (50, 70))
    low, high = fit.intervals["g_alpha"]
    assert 6.5 < low < 7.5 < high < 8.5
    assert "52 of 150" in of_kind("zero_increments", fit.warnings)[0]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("fault", ["losses as zero", "copied", "copied among young fish"])
def test_grotag_allows_for_zeros_however_they_arose(fault, seed):
    first, gain, years = growing(seed, 65 if "young" in fault else 100)
    if fault == "losses as zero":
        gain = np.maximum(gain, 0)
    else:
        gain[::4] = 0
    fit = gl.grotag(first, first + gain, years, (50, 70))
    assert fit.params["g_alpha"] == approx(7.5, abs=0.45)


@pytest.mark.parametrize("method", ON_TAGS)
def test_every_method_warns_of_zeros(method):
    first, second, years = tags()
    second[::5] = first[::5]
    assert len(of_kind("zero_increments", ON_TAGS[method](first, second, years).warnings)) == 1


def test_the_remedy_for_zeros_works():
    first, gain, years = growing(0)
    data = gl.Increments(first, first + np.maximum(gain, 0), years, "years")
    (warning,) = of_kind("zero_increments", data.fabens().warnings)
    fit = gl.analyse(data, lengths=(50, 70), **warning.remedies[0])
    assert fit.params["g_alpha"] == approx(7.5, abs=0.45)


def test_zeros_from_a_coarse_ruler_are_kept():
    first, gain, years = growing(0)
    fit = gl.grotag(first.round(), (first + gain / 10).round(), years / 10)
    assert fit.n == 300 and not of_kind("zero_increments", fit.warnings)


def test_grotags_error_stops_at_that_of_rounding_and_says_so():
    first, _, years = growing(0, largest=65)
    first = first.round()
    gain = (80 - first) * (1 - 0.75**years) * np.resize([0.7, 1, 1.3], 300)
    fit = gl.grotag(first, first + gain.round(), years)
    assert fit.params["s"] == approx((2 / 12) ** 0.5)  # two uniform errors, each 1 wide
    assert of_kind("on_bound", fit.warnings)[0].startswith("s sits")


def test_a_term_that_is_not_needed_is_only_a_note():
    fit = gl.grotag(*tags(), terms=["outliers"])
    assert not fit.warnings and any(note.startswith("p sits") for note in fit.notes)


# Swapped columns


@pytest.mark.parametrize("method", ON_TAGS)
def test_swapped_lengths_or_dates_are_named(method):
    first, second, years = tags()
    for columns, named in (((second, first, years), "columns"), ((first, second, -years), "dates")):
        with pytest.raises(gl.DataError, match=f"{named}.* swapped") as refusal:
            ON_TAGS[method](*columns)
        assert refusal.value.kind == "swapped_columns"


@pytest.mark.parametrize("what", ["length", "date"])
def test_the_reader_offers_to_swap_them_back(what):
    first, second, years = tags()
    table = pd.DataFrame({"release length": first, "recapture length": second})
    table["release date"] = pd.date_range("2020-01-01", periods=200)
    table["recapture date"] = table["release date"] + pd.to_timedelta((365 * years).round(), "D")
    pair = [f"release {what}", f"recapture {what}"]
    swapped = table.rename(columns=dict(zip(pair, pair[::-1], strict=True)))
    with pytest.raises(gl.DataError, match="swapped") as refusal:
        gl.read(swapped)
    mended = gl.read(swapped, **refusal.value.remedies[0])
    assert mended.fabens().params == approx(gl.read(table).fabens().params)


# Slipped decimal points


@pytest.mark.parametrize("times", [10, 0.1])
@pytest.mark.parametrize("method", ON_TAGS)
def test_a_slip_in_a_tag_is_named(method, times):
    first, second, years = tags()
    second[7] *= times
    assert f"to {second[7]:g}" in said_of_a_slip(lambda: ON_TAGS[method](first, second, years))


@pytest.mark.full
@pytest.mark.parametrize("times", [10, 0.1])
@pytest.mark.parametrize("seed", range(4))
def test_a_slip_among_repeated_fish_is_named(seed, times):
    rows = gl.simulate.histories(fish=30, seed=seed)
    rows.loc[20, "length"] *= times
    said = said_of_a_slip(lambda: gl.fit_individuals(rows.fish, rows.age, rows.length))
    assert f"{rows.length[20]:g} for fish {rows.fish[20]} at age {rows.age[20]:g}" in said


ON_AGES = {
    "fit": gl.fit,
    "compare": gl.compare,
    "kimura": lambda age, length: gl.kimura(age, length, np.arange(len(age)) % 2),
    "key": gl.age_length_key,
    "stratified": gl.fit_stratified,
}


@pytest.mark.parametrize("times", [10, 0.1])
@pytest.mark.parametrize(
    ("method", "aged"), [*((name, True) for name in ON_AGES), ("key", False), ("stratified", False)]
)
def test_a_slip_among_aged_fish_is_named(method, aged, times):
    fish = gl.simulate.aged_by_length(fish=400)
    row = fish.index[(fish.age.notna() == aged) & fish.length.between(25, 35)][0]
    fish.loc[row, "length"] *= times
    assert f"{fish.length[row]:g}" in said_of_a_slip(lambda: ON_AGES[method](fish.age, fish.length))


def test_a_slip_in_a_file_is_named_once_and_by_its_cell():
    data = gl.read(CASES / "ages/06_outlier.csv")
    for result in (data.fit(), data.compare(), data.compare().best):
        assert all(warning.remedies for warning in of_kind("outlying_rows", result.warnings))
    assert len(of_kind("outlying_rows", data.fit().warnings)) == 1


def test_a_hatchling_among_mean_lengths_is_no_slip():
    assert not gl.fit(range(7), [0.4, 15, 26, 34, 41, 46, 49]).warnings


def test_a_slip_in_length_frequencies_is_named():
    sample = gl.simulate.population(40, 0.6, fish=300, width=2)
    mids = sample.mids[0] + 2 * np.arange(100)
    counts = np.pad(sample.counts, ((0, 100 - len(sample.mids)), (0, 0)))
    counts[-1, 0] = 1
    slipped = gl.lfq.Sample(mids, counts, sample.dates)
    for method in (gl.lfq.powell_wetherall, partial(gl.lfq.elefan, effort=0.1)):
        assert f"a length of {mids[-1]:g}" in said_of_a_slip(partial(method, slipped))
        assert not of_kind("outlying_rows", method(sample).warnings)


def test_a_date_with_only_a_wild_length_is_named():
    with pytest.raises(gl.DataError, match="length of 35 or more"):
        gl.lfq.fit(gl.read(CASES / "lengths/one_far_date.csv", count="Number"))


@pytest.mark.full
def test_clean_studies_get_none_of_these_warnings():
    results = []
    for seed in range(30):
        results += [method(*tags(seed)) for method in (gl.fabens, gl.grotag)]
        fish = gl.simulate.aged_by_length(seed=seed)
        results += [gl.fit(fish.age, fish.length), gl.age_length_key(fish.age, fish.length)]
    kinds = {warning.kind for result in results for warning in result.warnings}
    assert not kinds & {"outlying_rows", "zero_increments", "negative_length", "on_bound"}


# Negative lengths


def test_a_curve_that_is_far_below_zero_when_young_says_so():
    age, length = pd.read_csv(CASES / "ages/negative_when_young.csv").to_numpy().T
    unaged = np.r_[age, age * np.nan], np.r_[length, length]
    for result in (gl.fit(age, length), gl.compare(age, length), gl.fit_stratified(*unaged)):
        assert "below an age of about 3," in of_kind("negative_length", result.warnings)[0]
    groups = gl.fit_groups(age, length, np.arange(len(age)) % 2)
    assert len(of_kind("negative_length", groups.warnings)) == 2


def test_a_curve_that_is_negative_within_the_data_says_so():
    fit = gl.fit(range(1, 8), [1, 2, 9, 25, 33, 36, 37], fixed={"t0": 1.5})
    assert "misses the young fish" in of_kind("negative_length", fit.warnings)[0]


@pytest.mark.parametrize(("t0", "notes"), [(-0.5, 0), (0.1, 0), (0.6, 1)])
def test_a_small_positive_t0_is_no_warning(t0, notes):
    age = np.arange(2, 10)
    fit = gl.fit(age, (60 * (1 - np.exp(-0.3 * (age - t0)))).round(1))
    assert not fit.warnings and len(of_kind("negative_length", fit.notes)) == notes


@pytest.mark.parametrize("formula", ["fraser_lee", "body_proportional"])
def test_back_calculation_warns_of_negative_lengths(formula):
    length = np.linspace(20, 60, 20)
    fish = length, (length + 25) / 10 + np.sin(length) / 20, np.tile([1.5, 3], (20, 1))
    (warning,) = gl.back_calculate(*fish, formula).warnings
    assert warning.kind == "negative_length" and "20 negative lengths" in warning
    assert not gl.back_calculate(*fish, intercept=2).warnings


def test_rings_may_be_lists_of_different_lengths():
    found = gl.back_calculate([30, 40, 50], [2, 4, 5], [[1], [1, 2], [1, 2, 3]], intercept=0)
    assert found.length.tolist() == [15, 10, 20, 10, 20, 30]
