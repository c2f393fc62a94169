"""Columns and layouts that are easy to misjudge. The truths are those of the simulated cases."""

import io

import numpy as np
import pandas as pd
import pytest

import growthlab as gl
from tests.test_cases import case


def table(name):
    return pd.read_csv(case(name))


def warning(data, kind):
    return next((each for each in data.warnings if each.kind == kind), None)


def fish(n=120):
    rng = np.random.default_rng(1)
    age = rng.integers(1, 10, n)
    length = 80 * (1 - np.exp(-0.3 * age)) * rng.normal(1, 0.05, n)
    return pd.DataFrame({"age": age, "length": length.round(1)})


def workbook(*sheets):
    content = io.BytesIO()
    with pd.ExcelWriter(content) as book:
        for name, sheet in zip("ab", sheets, strict=True):
            sheet.to_excel(book, sheet_name=name, index=False)
    return content.getvalue()


def test_ices_length_codes_are_converted():
    rows = table("11_length_code_mm_and_cm")
    data = gl.read(case("11_length_code_mm_and_cm"))
    assert data.length == pytest.approx(rows.LngtClas / np.where(rows.LngtCode == ".", 10, 1))
    assert data.length_unit == "cm"


def test_both_lengths_of_a_tag_follow_the_column_of_units():
    rows = table("12_units_column_in_and_cm")
    data = gl.read(rows)
    factor = np.where(rows.Units == "in", 2.54, 1)
    assert data.first == pytest.approx(rows.release_FL * factor)
    assert data.second == pytest.approx(rows.recapture_FL * factor)


def test_unknown_codes_of_unit_are_judged_by_the_lengths():
    rows = fish()
    code = np.resize(["A", "B"], len(rows))
    data = gl.read(rows.assign(length=rows.length * np.where(code == "A", 10, 1), len_unit=code))
    assert data.length == pytest.approx(rows.length)
    assert warning(data, "guessed_unit")


def test_a_length_with_no_telling_heading_follows_its_units():
    rows = fish()
    unit = np.resize(["mm", "cm"], len(rows))
    width = rows.length * np.where(unit == "mm", 10, 1)
    data = gl.read(rows.drop(columns="length").assign(CW=width, unit=unit))
    assert data.length == pytest.approx(rows.length)


def test_one_unit_in_a_column_is_the_unit_of_the_data():
    data = gl.read(fish().assign(Einheit="mm", u="Months", sex="M"))
    assert (data.length_unit, data.age_unit) == ("mm", "months")
    assert gl.read(fish().assign(sex="M", mature="Y")).measured_in.length is None


def test_ages_in_mixed_units_become_years():
    rows = fish()
    unit = np.resize(["months", "years"], len(rows))
    data = gl.read(rows.assign(age=rows.age * np.where(unit == "months", 12, 1), age_unit=unit))
    assert data.age == pytest.approx(rows.age)


def test_dates_that_disagree_with_the_days():
    rows = table("13_dates_and_days_disagree")
    doubt = warning(gl.read(rows), "dates_disagree")
    assert "8 rows" in doubt
    data = gl.read(rows, **doubt.remedies[0])
    assert data.interval == pytest.approx(rows.timeoutd)
    assert not warning(data, "dates_disagree")


def test_days_that_are_used_are_held_against_the_dates():
    rows = table("13_dates_and_days_disagree").rename(columns={"timeoutd": "days"})
    doubt = warning(gl.read(rows), "dates_disagree")
    assert not warning(gl.read(rows, **doubt.remedies[0]), "dates_disagree")


@pytest.mark.parametrize("name", ["18_ring_widths", "19_first_ring_has_long_heading"])
def test_the_offered_rings_give_every_length(name):
    (note,) = (n for n in gl.read(case(name)).notes if getattr(n, "kind", "") == "unused_rings")
    found = gl.read(case(name), **note.remedies[0]).back_calculation
    radii = table("19_first_ring_has_long_heading")
    right = gl.back_calculate(radii.iloc[:, 2], radii.iloc[:, 3], radii.iloc[:, 4:])
    assert found.length == pytest.approx(right.length, rel=0.02)


def test_quarters_are_a_unit_of_time():
    data = gl.read(case("24_ages_in_quarters"))
    assert data.age_unit == "quarters"
    assert data.ages_for("somers")[0] == pytest.approx(data.age / 4)


def test_ages_too_great_for_years_are_asked_about():
    rows = fish()
    assert not warning(gl.read(rows), "doubtful_unit")
    months = rows.assign(age=12 * rows.age)
    for remedy in warning(gl.read(months), "doubtful_unit").remedies:
        assert not warning(gl.read(months, **remedy), "doubtful_unit")


@pytest.mark.parametrize("heading", ["Dosage (mg)", "passage", "agent"])
def test_age_inside_a_word_is_no_sign_of_an_age(heading):
    rows = fish()
    doses = rows.assign(age=1.15 * rows.age).rename(columns={"age": heading})
    assert warning(gl.read(doses), "guessed_column")


def test_a_last_fish_of_average_size_is_kept():
    assert len(gl.read(case("08_last_fish_is_average")).age) == 81


def test_sheets_are_joined_by_heading():
    assert len(gl.read(case("14_sheets_columns_in_other_order"), sheet="all").first) == 70
    rows = fish()
    data = gl.read(workbook(rows[:50], rows[50:].assign(boat="x").iloc[:, ::-1]), sheet="all")
    assert data.length == pytest.approx(rows.length)


def test_a_cell_of_a_reordered_sheet_keeps_its_name():
    later = fish()[["length", "age"]].astype(object)
    later.iloc[3, 0] = "lost"
    with pytest.raises(gl.DataError, match="A5 of the sheet 'b'"):
        gl.read(workbook(fish(), later), sheet="all")


def test_a_spaced_header_over_tabs():
    assert len(gl.read(case("17_comment_above_spaced_table")).age) == 40


def test_a_nameless_column_of_counts_is_offered():
    rows = table("count_column_unused")
    remedy = warning(gl.read(rows), "unused_counts").remedies[0]
    assert gl.read(rows, **remedy).counts.sum() == rows.RF.sum()


def test_weeks_and_days_of_the_year_date_the_samples():
    rows = table("weeks_unused")
    by_week = gl.read(rows).dates
    assert (len(by_week), by_week[0]) == (12, pd.Timestamp("2020-03-14"))
    by_day = gl.read(rows.assign(doy=7 * rows.week - 3).drop(columns="week"))
    assert list(by_day.dates) == list(by_week)
    assert list(gl.read(rows.assign(quarter=rows.week // 13 + 1)).dates) == list(by_week)


@pytest.mark.full
def test_counts_scaled_to_their_peak_are_shares():
    data = gl.read(case("scaled_to_peak"))
    assert warning(data, "shares")
    assert gl.analyse(data).means == pytest.approx([12, 19, 26], abs=0.5)


@pytest.mark.parametrize(
    ("name", "dates"),
    [
        ("year_headings_single_fish", 8),
        ("longitud_is_longitude", 12),
        ("one_marked_year", 8),
        ("class_heading_starts_with_year", 12),
    ],
)
def test_wide_layouts(name, dates):
    assert len(gl.read(case(name)).dates) == dates


def test_the_odd_heading_among_years_is_named():
    rows = table("one_marked_year").rename(columns={"#2014": "2014 partial"})
    with pytest.raises(gl.DataError, match="2014 partial") as refusal:
        gl.read(rows)
    assert len(gl.read(rows, **refusal.value.remedies[0]).dates) == 7


def test_rounded_labels_are_evened_out():
    assert gl.read(case("rounded_class_labels")).mids[:3] == pytest.approx([1.25, 3.75, 6.25])


def test_counts_that_belong_to_the_unaged_rows():
    aged = fish().assign(count=0, share=np.resize([0.5, 1.5, 2], 120))
    rows = pd.concat([aged, aged.assign(age=np.nan, count=3, share=0)])
    with pytest.raises(gl.DataError, match="'count' counts no fish") as refusal:
        gl.read(rows, count="count")
    assert {"count": "share"} in refusal.value.remedies
