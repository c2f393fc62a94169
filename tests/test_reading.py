import datetime as dt
import inspect
import io
import re
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import growthlab as gl
from growthlab.checks import defaults
from growthlab.reading.kinds import KINDS
from growthlab.reading.options import OF_THE_FILE, OPTIONS, REPEATED

CLEAN = "age,length\n1,10.5\n2,17.25\n3,21\n"


def workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


ROWS = [["Age", "TL (cm)"], [1, 10.5], [2, "17.25"], [3, 21]]
SAME = {
    "pasted": CLEAN.replace(",", "\t"),
    "spaces": "age   length\n1   10.5\n2  17.25\n3     21\n",
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "windows": "Edad (años);Talla (cm)\r\n1;10,5\r\n2;17,25\r\n3;21\r\n".encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r").encode(),
    "declared separator": "sep=;\nAGE;Length\n1;10.5\n2;17.25\n3;21\n",
    "quoted commas": 'age,SL\n1,"10,5"\n2,"17,25"\n3,21\n',
    "title and gaps": "Survey of 2024, length at age\n\n,,\n,age,FL\n,1,10.5\n\n,2,17.25\n,3,21\n",
    "units row": "age,length\nyears,cm\n1,10.5\n2,17.25\n3,21\n",
    "units row with others": "age,length,weight\n(yr),(cm),(g)\n1,10.5,9\n2,17.25,50\n3,21,90\n",
    "full-width digits": CLEAN.replace("10.5", "１０．５"),
    "code fence": f"```csv\n{CLEAN}```\n",
    "units in cells": "age,length\n1,10.5 cm\n2,17.25cm\n3,21\n",
    "total row": CLEAN + "Mean,16.25\n",
    "missing values": CLEAN + "4,NA\n,30\n5,n/a\n6,-\n7,#N/A\n",
    "workbook": workbook(notes=[["Read me"]], fish=[["Survey"], [], *ROWS]),
}


@pytest.mark.parametrize("name", SAME)
def test_files_as_people_save_them(name):
    data = gl.read(SAME[name])
    assert (list(data.age), list(data.length)) == ([1, 2, 3], [10.5, 17.25, 21])
    assert any("as the length" in note for note in data.notes)


def test_nothing_is_left_out_silently():
    assert gl.read(SAME["missing values"]).notes[-2:] == [
        "Left out 1 row with missing age.",
        "Left out 4 rows with missing length.",
    ]
    assert any("5 ('Mean')" in note for note in gl.read(SAME["total row"]).notes)


TAGS = "release length,recapture length,"


@pytest.mark.parametrize(
    ("source", "says", "remedy", "field", "value"),
    [
        ("age,TL,FL\n1,10,9\n", "cell B1.*cell C1.*length=", {"length": "fl"}, "length", [9]),
        ("age,TL\n1,10\n5+,30\n", "Cell A3.*plus_group=", {"plus_group": "keep"}, "age", [1, 5]),
        (
            'age,TL\n1,"1,234"\n2,900\n',
            "Cell B2.*decimal=",
            {"decimal": "."},
            "length",
            [1234, 900],
        ),
        ("age,TL\n1,10\n2,-99\n", "Cell B3.*negative.*na=", {"na": -99}, "length", [10]),
        ("years,TL\n1,10\n", "no age column.*age=", {"age": "years"}, "age", [1]),
        (workbook(a=ROWS, b=ROWS[::-1]), "a, b.*sheet=", {"sheet": "a"}, "age", [1, 2, 3]),
        (TAGS + "interval\n10,12,73\n", "Cell C1.*unit=", {"unit": "days"}, "years", [0.2]),
        (
            TAGS + "release date,recapture date\n10,12,01/02/2024,01/03/2024\n",
            "Cell C2.*date_order=",
            {"date_order": "dmy"},
            "interval",
            [29],
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and "=" in value else "",
)
def test_ambiguity_names_the_cell_and_the_remedy(source, says, remedy, field, value):
    with pytest.raises(gl.DataError, match=says):
        gl.read(source)
    assert list(getattr(gl.read(source, **remedy), field)) == value


@pytest.mark.parametrize(
    ("source", "says"),
    [
        (b"", "empty"),
        ("age,length\n", "no rows"),
        ("1,10\n2,17\n3,21\n", "no header"),
        ("age,length\n1,10,5\n2,17,25\n", "more cells"),
        ("age;length\n1;10,5\n2;17.25\n", "one decimal mark"),
        ("age,length (cm)\n1,105 mm\n", "column is in cm"),
        (b"\xd0\xcf\x11\xe0 and so on", "damaged, or has a password"),
        (b"PK\x03\x04 broken", "not a readable"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a text table"),
        ("no such file.csv", "Cannot open"),
    ],
)
def test_unreadable(source, says):
    with pytest.raises(gl.DataError, match=says):
        gl.read(source)


def test_mixed_units_are_flagged_and_fast_growth_is_not():
    assert "Cell B4" in gl.read("age,length\n1,10\n2,17\n2,180\n3,21\n").warnings[0]
    assert not gl.read("age,length\n0.02,0.5\n1,10\n2,17\n3,21\n").warnings


def test_ages_in_months_become_years_where_a_model_needs_them():
    fit = gl.read(gl.datasets.path("norway_pout")).fit("ngt")
    assert fit.params["K"] == pytest.approx(1.018, abs=0.001) and "to years" in fit.warnings[0]


@pytest.mark.parametrize(
    "date",
    ["2024-03-31", "31/03/2024", "3/31/24", "31.3.2024", "31-Mar-24", "March 31 2024", "20240331"]
    + [
        "31 de marzo de 2024",
        "45382",
        "31/3/2567",
        "2024-03-31 10:15:00",
        dt.datetime(2024, 3, 31, 9),
    ],
)
def test_date_spellings(date):
    rows = [["date", "length"], *([date, length] for length in (10, 11, 12))]
    assert gl.read(workbook(fish=rows)).labels == ["2024-03-31"]


def test_wide_long_and_single_fish_give_one_sample():
    wide = gl.read("class,2020-12-20,2021-01-20\n10-12,2,\n12-14,1,1\n14-16,0,2\nTotal,3,3\n")
    long = "date,length,n\n2020-12-20,11,2\n2020-12-20,13,1\n2021-01-20,13,1\n2021-01-20,15,2\n"
    fish = "fecha;talla\n" + "".join(f"20/12/2020;{x}\n" for x in (10, "11,9", 12))
    fish += "".join(f"20/01/2021;{x}\n" for x in (13, 14, 15))
    for other in (gl.lfq.read(long), gl.lfq.read(fish, width=2)):
        assert other.to_frame().equals(wide.to_frame())
    assert np.array_equal(wide.mids, [11, 13, 15])


def test_size_limits(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(100_000_001)
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(tmp_path / "big.csv", "xl/worksheets/sheet1.xml")
    for name in ("big.csv", "big.xlsx"):
        with pytest.raises(gl.DataError, match="100 MB"):
            gl.read(tmp_path / name)
    with pytest.raises(gl.DataError, match="two million rows"):
        gl.read("age,length\n" + "1,2\n" * 2_000_001)


GROWING = "1,10\n2,17\n3,21\n4,24\n"
MONTHS = "".join(f"2023-{month:02}-15,{size}\n" for month in range(1, 9) for size in range(9, 19))


@pytest.mark.parametrize(
    ("source", "says"),
    [
        ("age,length\nx,12\n" + GROWING, "Cell A2.*'x'"),  # no Roman ten among figures
        ("age,length\n" + GROWING + "2,bent\n" + GROWING, "Cell B6.*'bent'"),  # 2 is the mean age
        ("age,length,sex\nlost,bent,F\n1,10,F\n2,17,M\n", "Cell A2.*'lost'"),
        ("length,Spring 2020,Autumn 2020\n10,1,2\n12,3,4\n14,0,2\n", "Cell B1.*'Spring 2020'"),
        ("length,1,2,3,4\n10,5,0,0,0\n12,3,4,0,0\n14,0,2,7,1\n", "months.*year=.*ages"),
        ("length,age 1,age 2,age 3,age 4\n10,5,0,0,0\n12,3,4,0,0\n", "a column for each age"),
    ],
)
def test_a_refusal_names_the_true_cell(source, says):
    with pytest.raises(gl.DataError, match=says):
        gl.read(source)


@pytest.mark.parametrize(
    ("source", "says"),
    [
        ("length,2020-01-15,2020-06-15\n10,20.5,10\n12,50,45.5\n14,29.5,44.5\n", "are shares"),
        ("length,2020-01-15,2020-06-15\n10-12,2,1\n12-14,5,4\n14+,9,9\n", "open class '14\\+'"),
        ("length,2020-01-15\n10,40\n12,50\n16,45\n18,30\n", "No class lies between 12 and 16"),
        ("date,length\n" + MONTHS + "2032-03-15,12\n", r"9 years from.*skip=\[82\]"),
        (
            "length,n\n" + "".join(f"{size},\n" for size in range(10, 30)),
            "looks like length classes",
        ),
        ("when,length\n" + MONTHS.replace("-15", "?").replace("-", " m"), "'when' holds years"),
        ("Возраст,TL\n".encode("cp1251") + (GROWING * 3).encode(), '"cp1251" for Cyrillic'),
        (
            "year,year class,TL\n"
            + "".join(
                f"{2020 + n % 2},{2019 - n % 5},{n % 5 * 4 + n % 2 * 4 + 9}\n" for n in range(30)
            ),
            "'year' less 'year class' looks like the age",
        ),
        ("L1,L2,L3,days\n10,14,17,90\n20,23,,80\n15,18,20,70\n", "'L3' looks like a later"),
        ("tag,L1,L2,days\n" + "".join(f"T{n % 6},{n % 6 + 9},20,90\n" for n in range(8)), "2 rows"),
    ],
)
def test_a_warning_names_what_could_change_the_answer(source, says):
    assert re.search(says, " ".join(gl.read(source).warnings))


@pytest.mark.parametrize(
    "source",
    [
        "start length,growth,days\n10,4,90\n20,3,80\n15,3,70\n",
        "Release,,Recapture,\nDate,Length,Date,Length\n2020-01-01,10,2020-03-31,14\n"
        "2020-01-01,20,2020-03-21,23\n2020-01-01,15,2020-03-11,18\n",
        "rel_year,rel_month,rel_day,L1,rec_year,rec_month,rec_day,L2\n2020,1,1,10,2020,3,31,14\n"
        "2020,1,1,20,2020,3,21,23\n2020,1,1,15,2020,3,11,18\n",
        "Tag date,Tag length,Recap date,Recap length\n2020-01-01,10,2020-03-31,14\n"
        + "2020-06-01,12,,\n" * 4
        + "2020-01-01,20,2020-03-21,23\n2020-01-01,15,2020-03-11,18\n",
        "L1,L2,day1,day2\n10,14,5,95\n20,23,0,80\n15,18,10,80\n",
        "tag,2020-01-01,2020-03-11,2020-03-21,2020-03-31\nA,10,,,14\nB,20,,23,\nC,15,18,,\n",
    ],
)
def test_other_layouts_of_three_increments(source):
    found = gl.read(source).to_frame()[["first", "second", "days"]]
    assert found.to_numpy().tolist() == [[10, 14, 90], [20, 23, 80], [15, 18, 70]]


@pytest.mark.parametrize(
    "source",
    [
        "# Hake, from the bay\n# TL in cm at each age\n\nage  TL\n" + GROWING.replace(",", "  "),
        "Species:,Hake\nYear:,2020\nVessel,Mary\n\nage,TL\n" + GROWING,
        'age TL\n"1" 1 10\n"2" 2 17\n"3" 3 21\n"4" 4 24\n',
        "Age group,I,II,III,IV\nMean FL ± SE,10 ± 0.1,17 ± 0.2,21 ± 0.2,24 ± 0.3\n",
        "age,TL\n1+,10\n2+,17\n3+,21\n4+,24\n",
    ],
)
def test_other_layouts_of_four_ages(source):
    assert (
        gl.read(source).to_frame().to_csv(index=False, header=False, float_format="%g") == GROWING
    )


def test_rows_are_chosen_and_accounted_for():
    rows = [["age", "TL", "sex", "", "age", "n"], [1, 10, "F", "", 1, 3], [1, 11, "male"]]
    rows += [[2, 17, "female"], [None, 19, "F"], [3, 21, "F"], [4, 24, "♀"], ["Checked in May"]]
    data = gl.read(workbook(fish=rows), where={"sex": "Female"}, skip=6)
    assert list(data.length) == [10, 17, 24]
    assert {fate: list(at) for fate, at in data.account.rows.items()} == {
        "used": [2, 4, 7],
        "header": [1],
        "note": [8],
        "skipped on request": [6],
        "whose 'sex' is not F": [3],
        "with no age or length": [5],
    }
    assert list(data.account.columns.values()) == [
        "age",
        "length",
        "rows chosen",
        *["another table"] * 2,
    ]


def test_one_value_in_a_far_corner_is_refused_before_it_fills_the_memory():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1000000"] = "age", 1
    book.save(buffer)
    with pytest.raises(gl.DataError, match="too many cells"):
        gl.read(buffer.getvalue())


def test_advice_to_skip_a_row_keeps_the_rows_already_skipped():
    text = "age,length\n" + GROWING * 5 + "3,52\n"
    assert "skip=[2, 22]" in gl.read(text, skip=2).warnings[0]


def test_a_pandas_table_may_have_gaps_and_columns_of_any_type():
    table = pd.DataFrame({"age": pd.array([1, None, 3], "Int64"), "length": [10.5, 17, 21]})
    data = gl.read(table.assign(rings=[[1], [], [1, 2]], ripe=[True, False, True]))
    assert (list(data.age), list(data.length)) == ([1, 3], [10.5, 21])


def test_unaged_fish_are_counted_apart_from_rows_with_no_length():
    data = gl.read(CLEAN + ",12\n,19\n4,\n")
    assert [(note.kind, note) for note in data.notes[-2:]] == [
        ("unaged_fish", "Left out 2 rows with missing age."),
        ("missing_values", "Left out 1 row with missing length."),
    ]
    assert list(data.unaged) == [12, 19] and not data.aged_by_length


@pytest.mark.parametrize(
    ("content", "is_garbled"), [("año".encode("cp1252"), False), ("место".encode("cp1251"), True)]
)
def test_an_error_keeps_its_remedies_when_the_encoding_is_blamed(content, is_garbled):
    with pytest.raises(gl.DataError, match="encoding=") as caught:
        gl.read(b"age,TL,FL," + content + b"\n1,10,9,a\n2,17,16,b\n3,21,20,c\n")
    assert caught.value.remedies[:2] == [{"length": "TL"}, {"length": "FL"}]
    assert ({"encoding": "cp1251"} in caught.value.remedies) == is_garbled


def options_of(function):
    parameters = inspect.signature(function).parameters.values()
    return {each.name for each in parameters if each.kind == each.KEYWORD_ONLY}


def options_in_the_help(function):
    return set(re.findall(r"^(\w+) : ", function.__doc__, re.M)) - {"source", "path", "kind"}


def test_the_table_the_signature_and_the_help_name_the_same_options():
    taken = {name for reader in KINDS.values() for name in defaults(reader)} | set(OF_THE_FILE)
    assert taken == set(OPTIONS) == options_of(gl.read) == options_in_the_help(gl.read)
    taken = {*defaults(KINDS["frequencies"]), *OF_THE_FILE}
    assert taken == options_of(gl.lfq.read) == options_in_the_help(gl.lfq.read)
    assert set(REPEATED) < set(OPTIONS)


@pytest.mark.parametrize("read", [gl.read, gl.lfq.read])
def test_a_misspelt_option_is_named(read):
    with pytest.raises(gl.DataError, match="'lenght'. Did you mean 'length'"):
        read(CLEAN, lenght="length")
