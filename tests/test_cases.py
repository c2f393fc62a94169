"""Simulated files that were once misread. The right results were worked out on the clean files,
or by R; `cases/README.md` says which."""

import json
import re
import shlex

import numpy as np
import pytest
from pytest import approx

import growthlab as gl
from growthlab.course.grading.roster import read_roster
from growthlab.messages import Message, setting

from .conftest import CASES

AGES, TAGS, OTHER_TAGS = (55.08, 0.311), (61.46, 0.279), (55.62, 0.3724)


def case(name):
    (path,) = CASES.glob(f"*/{name}.*")
    return path


def fitted(cli, command):
    name, *flags = shlex.split(command)
    code, output, errors = cli("fit", case(name), *flags, "--json")
    assert code == 0, errors
    return json.loads(output)


RIGHT = {
    **dict.fromkeys(
        [
            "footer_stats",
            "footer_jumlah",
            "footer_total_n",
            "footer_unlabelled_sum",
            "foot2",
            "notes3",
            "roman",
            "merged_age_down",
        ],
        (*AGES, 32),
    ),
    **dict.fromkeys(
        [
            "clean_tags",
            "tags_T",
            "tags_time",
            "tags_tagged",
            "tags_cap",
            "tags_rel",
            "tags_es",
            "tags_fr",
        ],
        (*TAGS, 16),
    ),
    "first_col_total --ignore Zona": (*AGES, 32),
    "nul_in_text --ignore sex --ignore site": (*AGES, 32),
    "stacked --ignore '(section)'": (*AGES, 32),
    "hidden_rows --hidden skip": (*AGES, 32),
    "species --where species=lutjanus": (*AGES, 32),
    "otolith_length2 --length 'CT (cm)'": (*AGES, 32),
    "twohead_fork_first --length TL": (*AGES, 32),
    "head_tr --encoding cp1254 --age Yaş --length 'Toplam boy (cm)'": (*AGES, 32),
    "old_excel": (*AGES, 32),
    "open_document": (*AGES, 32),
    "transposed": (*AGES, 8),
    "tags_T --unit days": (*TAGS, 16),
    "ponds_footer": (29.41, 2.076, 16),
    "means_n": (58.67, 0.319, 880),
    "age_99 --na age=99": (54.39, 0.322, 30),
    "na_999.0 --na 999": (556.9, 0.295, 30),
    "01_two_species --where species=beta": (35.10, 0.6156, 32),
    "03_backcalc_wrong_length --length bclen --ignore id": (390.8, 0.7223, 171),
    "04_backcalc_duplicates --fish id": (392.3, 0.7543, 40),
    "05_tank_days_read_as_elefan --age Days": (39.96, 0.01233, 56),
    "07_age_99 --na 99": (50.29, 0.3425, 30),
    "07_length_999 --na 999": (506.3, 0.3295, 30),
    "08_clasper_length --length STL": (122.9, 0.277, 32),
    "09_age_length_counts": (55.38, 0.2964, 1070),
    "09_means_with_counts": (47.662, 0.41844, 159),
    "12_tags_zero_length --na 0": (55.36, 0.3762, 28),
    "13_tags_T1_T2": (*OTHER_TAGS, 30),
    "13_tags_lenRel --unit years": (*OTHER_TAGS, 30),
    "14_tags_long": (*OTHER_TAGS, 30),
    "16_header_missed": (507.2, 0.3285, 32),
    "21_tags_stretched_age": (*OTHER_TAGS, 30),
}


@pytest.mark.parametrize("command", RIGHT)
def test_the_right_fit_with_no_doubt_left(cli, command):
    found, (Linf, K, n) = fitted(cli, command), RIGHT[command]
    assert [found["params"]["Linf"], found["params"]["K"]] == approx([Linf, K], rel=0.002)
    assert found["n"] == n
    assert not found["warnings"]


@pytest.mark.parametrize(
    ("name", "errors"),
    [("09_age_length_counts", {"Linf": 0.926, "K": 0.0125}), ("age_length_counts", {"Linf": 1.16})],
)
def test_counted_fish_give_the_standard_errors_of_single_fish(cli, name, errors):
    found = fitted(cli, name)["stderr"]
    assert {key: found[key] for key in errors} == approx(errors, rel=0.005)


WARNED = {
    "01_two_species": 'species.*alpha, beta.*by="species"',
    "clean_ages": "'sex' holds groups that grow differently",
    "02_repeated_fish": '63 rows are 12 fish.*fish="fish_id"',
    "03_backcalc_wrong_length": 'length at capture.*length="bclen"',
    "06_outlier": r"Cell B31.*141.*skip=\[31\]",
    "06_outlier_quiet": "Cell B31.*70.5",
    "07_age_99": 'holds 99 in 2 rows.*na={"age": 99}',
    "lenmm_999": "holds 999 in 2 rows",
    "08_clasper_length": 'length="STL"',
    "08_otolith_length": 'length="Lngt"',
    "otolith_length2": r'length="CT \(cm\)"',
    "12_tags_outlier": "Cell B29.*69.7",
    "tags_zero": "holds 0 in 2 rows.*not measured",
    "fish_0": "holds 0 in 2 rows",
    "18_length_stratified": "9% of the measured fish were aged",
    "hidden_rows": "2 rows that the workbook hides: 34 to 35",
    "summary_below": "another table, at A35.*header=35",
    "stacked": "Females, Males",
    "two_species": 'where={"Species": "A"}',
    "one_typo": "Cell B3602.*330",
    "Jan_day_no_year": "no year.*year=",
    "wide_ddmon": "no year",
    "wide_day_month_no_year": "no year",
    "year_day_month_first": 'date_order="ydm"',
}


@pytest.mark.parametrize("name", WARNED)
def test_a_warning_names_the_cause_and_the_remedy(name):
    assert re.search(WARNED[name], " ".join(gl.read(case(name)).warnings))


def said_of(path, **options):
    """The warnings and the notes from reading a file, or else the error."""
    try:
        data = gl.read(path, **options)
    except gl.DataError as error:
        return [error.message], []
    return data.warnings, data.notes


def assert_offers_are_remedies(sentence):
    """Each setting with a value in the text is a remedy, and each remedy is in the text."""
    rest = str(sentence)
    for remedy in getattr(sentence, "remedies", []):
        for name, value in remedy.items():
            assert setting(name, value) in sentence
            rest = rest.replace(setting(name, value), "")
    offers = re.findall(r"""(\w+)=["'\[{\w-]""", rest)
    assert set(offers) <= {"n"}, sentence  # a quoted cell can say "Total (n=32)"


@pytest.mark.parametrize("path", sorted(CASES.glob("*/*")), ids=lambda path: path.name)
def test_whatever_is_offered_is_a_remedy(path):
    warnings, notes = said_of(path)
    # To take a remedy leads to further messages.
    for remedy in [remedy for each in warnings for remedy in each.remedies[:2]]:
        if "method" not in remedy:
            more_warnings, more_notes = said_of(path, **remedy)
            warnings = warnings + more_warnings
            notes = notes + more_notes
    assert all(isinstance(each, Message) and each.kind != "other" for each in warnings)
    for sentence in warnings + notes:
        assert_offers_are_remedies(sentence)


@pytest.mark.parametrize(
    ("name", "kinds"),
    [
        ("01_two_species", ["pooled_groups"]),
        ("two_species", ["pooled_groups"]),
        ("02_repeated_fish", ["repeated_fish"]),
        ("18_length_stratified", ["aged_by_length"]),
    ],
)
def test_the_kinds_that_methods_settle(name, kinds):
    data = gl.read(case(name))
    assert [warning.kind for warning in data.warnings] == kinds
    assert getattr(data, "aged_by_length", False) == ("aged_by_length" in kinds)


@pytest.mark.parametrize(
    ("command", "says"),
    [
        ("17_only_old_fish", "K is poorly determined"),
        ("weight_only --length 'Weight (g)'", "cubed curve"),
        ("13_tags_T1_T2 --interval T2 --unit years", "--first-date|first_date="),
        ("15_group_unknown_sex --by sex", "Left out the group 'U'"),
        ("11_age_mon", "K is per month"),
        ("na0_with_age0 --na 0", "Left out 2 rows with missing length"),
        ("len_-9.0 --na=-9", "Left out 2 rows"),
        ("yoy", "'YOY' as 0"),
        ("04_backcalc_duplicates", "171 rows are 40 fish.*used once"),
        ("head_zh", "from its values alone"),
        ("head_zh", "set encoding="),
    ],
)
def test_the_fit_says(cli, command, says):
    found = fitted(cli, command)
    assert re.search(says, " ".join(found["warnings"] + found["notes"]))


@pytest.mark.parametrize(
    ("command", "says"),
    [
        ("formula_nocache", "Cell C2.*formula with no saved value"),
        ("wide_one_class_date", "Cell A6.*makes dates of"),
        ("wide_class_became_date", "Cell A2.*makes dates of"),
        ("twohead_sexes", r'--length "Length \(cm\) Female"'),
        ("webexport", "web page.*Save it as .xlsx"),
        ("head_tr --age Yaş", "Unknown column.*--encoding"),
    ],
)
def test_a_refusal_names_the_true_cause(cli, command, says):
    name, *flags = shlex.split(command)
    code, _, errors = cli("fit", case(name), *flags)
    assert code and re.search(says, errors)


@pytest.mark.parametrize(
    ("command", "groups"),
    [
        ("01_two_species --by species", {"alpha": 77.38, "beta": 35.10}),
        ("15_group_unknown_sex --by sex", {"F": 49.68, "M": 51.76}),
        ("sex_words --by sex", 2),
        ("group_nfd --by sex", 2),
        ("sex_one_unknown --by sex", 2),
        ("group_none --by feed", 3),
        ("15_tags_by_sex --by sex", 2),
    ],
)
def test_groups(cli, command, groups):
    found = {name: fit["params"]["Linf"] for name, fit in fitted(cli, command)["groups"].items()}
    assert len(found) == groups if isinstance(groups, int) else found == approx(groups, abs=0.01)


def test_the_f_test_leads_where_groups_are_small(cli):
    test = fitted(cli, "22_small_groups --by sex")["tests"]["same curve"]
    assert (test["P (F)"], test["P"]) == approx((0.116, 0.029), abs=0.001)
    assert (
        "do not show that the groups differ" in cli("fit", case("22_small_groups"), "--by=sex")[1]
    )


def counts_by_class(sample):
    return sample.to_frame().reindex(np.arange(1.0, 73, 2), fill_value=0).to_numpy()


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *((name, {}) for name in ("long_Nooffish", "fish_serial", "wide_from_to", "wide_zh")),
        *((name, {}) for name in ("wide_lower_upper", "wide_ranges_plus", "wide_romanmonth")),
        *((name, {}) for name in ("wide_transposed", "wide_year_over_month")),
        ("wide_months", {"year": 2020}),
    ],
)
def test_other_layouts_of_one_sample(name, options):
    clean, found = gl.read(case("clean_wide")), gl.read(case(name), **options)
    assert found.labels == [f"2020-{month:02}-15" for month in range(1, 12, 2)]
    assert (counts_by_class(found) == counts_by_class(clean)).all() and found.counts.sum() == 1800
    assert not found.warnings


@pytest.mark.parametrize(
    "heading",
    [
        "Frekuensi",
        "Jumlah",
        "Effectif",
        "Fréquence",
        "No.",
        "Nos",
        "n_fish",
        "Catch",
        "Quantity",
        "Total",
        "Anzahl",
        "Cantidad",
        "Individuals",
        "HLNoAtLngt",
        "尾数",
    ],
)
def test_counts_are_known_by_their_values(heading):
    text = case("long_Nooffish").read_text().replace("No. of fish", heading)
    assert gl.read(text).counts.sum() == 1800


MONTHLY = [f"2021-{month:02}-15" for month in range(1, 13)]


@pytest.mark.parametrize(
    ("name", "options", "dates"),
    [
        *((name, {}, MONTHLY) for name in ("long_catch", "fish_number_column", "daily_landings")),
        *((name, {}, MONTHLY) for name in ("year_day_month", "yyyymm", "dates_down", "plus_class")),
        ("months_only", {"year": 2021}, MONTHLY),
        ("two_species", {"where": {"Species": "A"}}, MONTHLY),
        ("year_day_month_first", {"date_order": "ydm"}, [day[:8] + "01" for day in MONTHLY]),
        ("years_as_headings", {}, [f"{year}-07-01" for year in range(2010, 2022)]),
        ("Jan_day_no_year", {"year": 2021}, ["2021-01-12", "2021-02-10"]),
        ("decimal_years", {}, ["2021-01-16", "2021-02-14"]),  # 0.04 and 0.12 of 365 days
    ],
)
def test_other_layouts_of_a_year_of_samples(name, options, dates):
    rows = np.loadtxt(case("from_to"), delimiter=",", skiprows=1)
    found = gl.read(case(name), **options)
    assert found.labels[: len(dates)] == dates and not found.warnings
    assert (found.counts == rows[:, 2:]).all() and list(found.mids) == list(rows[:, 0] + 1)


@pytest.mark.parametrize(
    ("name", "shape", "fish"),
    [
        ("class_missing", (36, 12), 3598),
        ("class_missing_long", (36, 12), 3598),
        ("long_gap", (21, 6), 1796),
        ("empty_classes_first", (5, 3), 44),
        ("doubled_tab", (5, 2), 107),
        *((name, (42, 4), 96) for name in ("fish_column_per_month_no", "fish_bulan_tahun")),
        *((name, (42, 4), 96) for name in ("merged_date_down", "sheet_per_month")),
    ],
)
def test_classes_dates_and_fish(name, shape, fish):
    found = gl.read(case(name))
    assert (found.counts.shape, found.counts.sum(), found.warnings) == (shape, fish, [])


def test_an_empty_formatted_column_costs_nothing():
    assert len(gl.read(case("formatted_last_column")).age) == 40


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("roster_float_ids", ["20231", "20232"]),
        ("roster_zeros", ["001234", "001235"]),
        ("roster_names", ["Ana Silva", "Bo Chen"]),
        ("roster_canvas", ["101"]),
    ],
)
def test_rosters_give_the_ids_that_they_show(name, ids):
    assert read_roster(case(name))[:2] == ids
