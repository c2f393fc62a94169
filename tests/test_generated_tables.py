"""The reader on seeded, generated tables, whose fish are known."""

import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import growthlab as gl

from .test_reading import workbook

JUNK = [
    *("", "", "NA", "-", "0", "-9", "999", "1e400", "5+", "YOY", "IV", "10-12", ">40", "Total"),
    *("age", "length", "n", "date", "tag", "L1", "L2", "days", "year", "month", "Jan", "2020"),
    *("2021-03-15", "03/04/2021", "1,234", "12 cm", "cm", "09:30", '"', "a note, in words", "魚"),
]


def aged(rng, n):
    age = rng.integers(1, 11, n)
    length = 60 * (1 - np.exp(-0.3 * (age + 0.5))) * rng.lognormal(0, 0.06, n)
    return pd.DataFrame({"age": age, "length": length.round(1)})


def tagged(rng, n):
    first, days = rng.uniform(15, 45, n), rng.integers(60, 900, n)
    second = first + (60 - first) * (1 - np.exp(-0.3 * days / 365)) + rng.normal(0, 0.7, n)
    return pd.DataFrame({"L1": first.round(1), "L2": second.round(1), "days": days})


def dated(rng, n):
    dates = rng.choice([f"2021-{month:02}-15" for month in range(1, 13, 2)], n)
    return pd.DataFrame({"date": dates, "length": rng.gamma(20, 1.5, n).round(1)})


def classed(rng, n):
    dates = [f"2021-{month:02}-15" for month in range(1, 13, 3)]
    table = pd.DataFrame(rng.poisson(9, (n, 4)), columns=dates)
    return pd.concat([pd.Series(np.arange(n) * 2 + 11, name="length"), table], axis=1)


MAKERS = aged, tagged, dated, classed


def with_harmless_columns(rng, table):
    n = len(table)
    extras = {
        "sex": rng.choice(["F", "M"], n),
        "site": rng.choice(["North", "South", "East"], n),
        "fish_id": rng.permutation(n) + 100,
        "depth": rng.integers(5, 80, n),
        "remarks": rng.choice(["", "", "", "fin damaged"], n),
    }
    return table.assign(**{name: values for name, values in extras.items() if rng.random() < 0.5})


def damaged(rng, table):
    """Its rows, with junk in random places."""
    rows = [list(table), *table.astype(object).to_numpy().tolist()]
    for _ in range(rng.geometric(0.3)):
        at, column, harm = rng.integers(len(rows)), rng.integers(table.shape[1]), rng.integers(5)
        if harm == 0:
            rows.insert(at, rng.choice(JUNK, rng.integers(table.shape[1] + 2)).tolist())
        elif harm == 1:
            rows.insert(rng.integers(len(rows)), list(rows[at]))
        else:
            for row in [[rows[at]], rows[at:], rows[:1]][harm - 2]:
                row[column : column + 1] = [str(rng.choice(JUNK))]
    return rows


def saved(rows, form):
    if form == "xlsx":
        return workbook(fish=rows)
    csv.writer(text := io.StringIO(), delimiter=form).writerows(rows)
    return text.getvalue()


def assert_accounted_for(data, rows):
    filled = [at for at, row in enumerate(rows, 1) if any(str(cell).strip() for cell in row)]
    if not any("down the side" in note for note in data.notes):
        assert sorted(np.concatenate(list(data.account.rows.values()))) == filled
    if isinstance(data, gl.AgeData):
        assert len(data.age) == len(data.account.rows["used"])


@pytest.mark.full
@settings(max_examples=300)
@given(st.integers(0, 2**32), st.sampled_from(MAKERS), st.sampled_from([",", ";", "\t", "xlsx"]))
def test_a_damaged_table_gives_data_or_a_data_error(seed, make, form):
    rng = np.random.default_rng(seed)
    table = with_harmless_columns(rng, make(rng, rng.choice([1, 3, 8, 25])))
    rows = damaged(rng, table)
    try:
        data = gl.read(saved(rows, form))
    except gl.DataError:
        return
    assert_accounted_for(data, rows)


@settings(max_examples=80)
@given(st.integers(0, 2**32), st.sampled_from(MAKERS), st.sampled_from([",", ";", "xlsx"]))
@pytest.mark.full
def test_titles_notes_and_summaries_in_any_words_change_nothing(seed, make, form):
    rng = np.random.default_rng(seed)
    table = make(rng, rng.integers(15, 40))
    clean = gl.read(table).to_frame()
    rows = [["", *table], *([f"A{at}", *row] for at, row in enumerate(table.to_numpy(object)))]
    rows += [[]] * rng.integers(2)
    for statistic in ["sum", "mean", "std", "min", "max"][rng.integers(3) :][: rng.integers(6)]:
        cells = [round(table[c].agg(statistic), 2) if c != "date" else "" for c in table]
        rows.append(["".join(rng.choice(list("bcfgkqwzéжλ"), 6)), *cells])
    rows = [["Survey of the bay"], []][: rng.integers(3)] + rows + [["Data: our own"]]
    data = gl.read(saved(rows, form))
    assert data.to_frame().equals(clean)
    assert_accounted_for(data, rows)


@pytest.mark.parametrize("make", [aged, tagged, dated])
@pytest.mark.full
def test_clean_tables_hardly_ever_get_a_warning(make):
    rng = np.random.default_rng(1)
    tables = (with_harmless_columns(rng, make(rng, rng.integers(15, 300))) for _ in range(100))
    assert sum(bool(gl.read(table).warnings) for table in tables) <= 2


@pytest.mark.parametrize("tail", ["", "Mean,5.5,40,,\n", '3,30,F,1,"two\nlines"\n'])
def test_a_long_file_is_read_as_a_short_one_is(tail):
    rng = np.random.default_rng(0)
    table = aged(rng, 3000).assign(sex=rng.choice(["F", "M"], 3000), id=range(3000), note="")
    table["length"] *= rng.uniform(0.99, 1.01, 3000)
    data = gl.read(table.to_csv(index=False) + tail, by="sex")
    assert list(data.age[:3000]) == list(table.age) and list(data.group[:3000]) == list(table.sex)
    assert data.length[:3000] == approx(table.length.to_numpy(), rel=1e-14)
    assert len(data.age) == 3000 + ("two" in tail)
    with pytest.raises(gl.DataError, match="Row 3002 has more cells"):
        gl.read(table.to_csv(index=False) + "3,30,5,F,1,x\n")
