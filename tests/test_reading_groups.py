"""`by=` in every kind of table. A group must hold what `where=` reads from the same file."""

import numpy as np
import pandas as pd
import pytest

import growthlab as gl

DATES = ["2021-01-15", "2021-04-15", "2021-07-15", "2021-10-15"]
SEXES = ("F", "M")


def measured_fish():
    """Simulated lengths in whole cm, of which the females are larger."""
    rng = np.random.default_rng(1)
    sex = rng.choice(SEXES, 1200)
    length = rng.normal(np.where(sex == "F", 34, 22), 3).round()
    return pd.DataFrame({"sex": sex, "date": rng.choice(DATES, 1200), "length": length})


def long_table():
    return measured_fish().groupby(["sex", "date", "length"]).size().reset_index(name="count")


def dates_across():
    return long_table().pivot_table("count", ["sex", "length"], "date", fill_value=0).reset_index()


def classes_across():
    table = long_table().pivot_table("count", ["sex", "date"], "length", fill_value=0)
    return table.reindex(columns=np.arange(8, 50), fill_value=0).reset_index()


def fish_under_dates():
    fish = measured_fish()
    fish["row"] = fish.groupby(["sex", "date"]).cumcount()
    return fish.pivot_table("length", ["sex", "row"], "date").reset_index().drop(columns="row")


def finely_measured():
    table = long_table()
    table["length"] += np.random.default_rng(2).uniform(0, 0.9, len(table)).round(3)
    return pd.concat([table, table.assign(length=table["length"] + 0.0005)])


LAYOUTS = {
    "one row a fish": measured_fish,
    "no dates": lambda: measured_fish().drop(columns="date"),
    "long": long_table,
    "long, with an unusual heading": lambda: long_table().rename(columns={"count": "Jumlah"}),
    "long, with a class left out": lambda: long_table().query("length != 28"),
    "long, with a date of one group": lambda: long_table().query("sex == 'F' or date < '2021-09'"),
    "dates across": dates_across,
    "classes across": classes_across,
    "fish under dates": fish_under_dates,
}


def as_text(table):
    return table.to_csv(index=False)


def fish_in(sample):
    """The counts that are not 0, by class and date."""
    counts = sample.to_frame().stack()
    return counts[counts > 0].to_dict()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_group_of_frequencies_is_what_where_reads(layout):
    text = as_text(LAYOUTS[layout]())
    sample = gl.read(text, "frequencies", by="sex", width=1)
    assert list(sample.by_group()) == ["F", "M"]
    assert {warning.kind for warning in sample.warnings} <= {"guessed_column"}
    assert not any("repeated" in note for note in sample.notes)
    for sex, own in sample.by_group().items():
        alone = gl.read(text, "frequencies", where={"sex": sex}, width=1)
        assert fish_in(own) == fish_in(alone) and own.labels == alone.labels
        assert list(own.mids) == list(sample.mids)
    assert sample.counts.sum() == sum(own.counts.sum() for own in sample.by_group().values())


@pytest.mark.parametrize("layout", ["one row a fish", "long", "dates across", "classes across"])
def test_pooled_frequencies_offer_by_first(layout):
    warnings = gl.read(as_text(LAYOUTS[layout]()), "frequencies").warnings
    offers = [warning.remedies[0] for warning in warnings if warning.kind == "pooled_groups"]
    assert offers and all(offer == {"by": "sex"} for offer in offers)


def test_counted_lengths_that_are_no_classes_keep_their_groups():
    table = finely_measured()
    groups = gl.read(as_text(table), by="sex").by_group()
    totals = {sex: own.counts.sum() for sex, own in groups.items()}
    assert totals == table.groupby("sex")["count"].sum().to_dict()


def test_groups_follow_wider_classes_pooled_dates_and_the_unit():
    sample = gl.read(as_text(long_table()), by="sex", width=2, pool="month", length_unit="cm")
    groups = sample.by_group()
    assert (groups["F"].counts + groups["M"].counts == sample.counts).all()
    assert (groups["F"].width, groups["F"].length_unit) == (2, "cm")


def test_fish_with_no_group_stay_in_the_whole_and_are_counted():
    fish = measured_fish()
    fish.loc[:6, "sex"] = None
    sample = gl.read(as_text(fish), by="sex")
    assert sample.counts.sum() == 1200
    assert sample.ungrouped() == ["Left out 7 fish with missing group."]


def test_a_row_that_is_repeated_within_its_group_is_still_reported():
    for table in (long_table(), dates_across()):
        (warning,) = gl.read(as_text(pd.concat([table, table[:1]])), by="sex").warnings
        assert warning.kind == "repeated_rows" and "1 row " in warning


def test_percentages_within_each_group_are_no_counts():
    table = long_table()
    table["count"] *= 100 / table.groupby(["sex", "date"])["count"].transform("sum")
    assert [each.kind for each in gl.read(as_text(table), by="sex").warnings] == ["shares"]


def test_ids_are_refused_as_groups_of_frequencies():
    fish = measured_fish().assign(haul=[f"h{row % 40}" for row in range(1200)])
    with pytest.raises(gl.DataError, match="more than 30 groups"):
        gl.read(as_text(fish), by="haul")


@pytest.mark.parametrize("heading", ["n", "age", "size class", "month", "weight", "G1", "2020"])
@pytest.mark.parametrize("layout", ["one row a fish", "dates across", "classes across"])
def test_the_column_of_groups_takes_no_other_role(layout, heading):
    table = LAYOUTS[layout]()
    expected = gl.read(as_text(table), by="sex").by_group()["M"]
    table["sex"] = table["sex"].map({"F": 1, "M": 2})
    sample = gl.read(as_text(table.rename(columns={"sex": heading})), by=heading, header=1)
    assert sample.account.columns[heading] == "by"
    assert fish_in(sample.by_group()["2"]) == fish_in(expected)


def test_lengths_with_weights():
    fish = measured_fish().drop(columns="date").rename(columns={"sex": "species"})
    text = as_text(fish.assign(weight=(0.01 * fish["length"] ** 3).round()))
    assert gl.read(text, "weights").warnings[0].remedies[0] == {"by": "species"}
    data = gl.read(text, "weights", by="species")
    assert not data.warnings and list(data.by_group()) == ["F", "M"]
    for label, own in data.by_group().items():
        alone = gl.read(text, "weights", where={"species": label})
        assert own.to_frame().equals(alone.to_frame()) and list(own.rows) == list(alone.rows)


def histories():
    """Thirty simulated fish, each at the ages 1 to 4."""
    rng = np.random.default_rng(3)
    fish = np.repeat(np.arange(30), 4)
    age = np.tile([1, 2, 3, 4], 30)
    length = rng.normal(50, 4, 30)[fish] * (1 - np.exp(-0.4 * age))
    sex = np.where(fish % 3, "F", "M")
    return pd.DataFrame({"id": fish + 101, "sex": sex, "age": age, "length": length.round(1)})


def test_histories_keep_their_groups():
    text = as_text(histories())
    groups = gl.read(text, by="sex", fish="id").by_group()
    for sex in SEXES:
        alone = gl.read(text, where={"sex": sex}, fish="id").histories
        assert groups[sex].histories[list(alone)].values.tolist() == alone.values.tolist()


@pytest.mark.parametrize("counted", [False, True])
def test_unaged_fish_keep_their_groups(counted):
    fish = histories().drop(columns="id")
    fish.loc[::5, "age"] = None
    options = {}
    if counted:
        fish["n"] = np.arange(120) % 4
        options = {"count": "n"}
    groups = gl.read(as_text(fish), by="sex", **options).by_group()
    for sex in SEXES:
        alone = gl.read(as_text(fish), where={"sex": sex}, **options)
        assert len(alone.unaged) > 5 and list(groups[sex].unaged) == list(alone.unaged)


def test_unaged_fish_with_no_group_are_counted():
    data = gl.read("age,length,sex\n1,10,F\n2,17,M\n3,21,F\n,12,\n,15,M\n", by="sex")
    assert "No group can use 1 row with neither age nor group." in data.notes


def rings(layout):
    """Length is exactly 2 + 10 x radius, so any of these fish give the same line."""
    table = histories().rename(columns={"length": "earlier"})
    table["ring"] = (table["earlier"] - 2) / 10
    table["length"] = table.groupby("id")["earlier"].transform("max") + 1
    table["radius"] = (table["length"] - 2) / 10
    if layout == "long":
        return table.drop(columns="earlier")
    wide = table.pivot_table("ring", ["id", "sex", "length", "radius"], "age")
    return wide.add_prefix("ring").reset_index()


@pytest.mark.parametrize(("layout", "first"), [("long", "ring"), ("wide", "ring1")])
def test_rings(layout, first):
    text = as_text(rings(layout))
    groups = gl.read(text, radius="radius", rings=first, by="sex").by_group()
    for sex in SEXES:
        alone = gl.read(text, radius="radius", rings=first, where={"sex": sex})
        assert groups[sex].length == pytest.approx(alone.length)
        assert groups[sex].back_calculation.length == pytest.approx(alone.back_calculation.length)
        true = histories().query("sex == @sex")["length"]
        assert list(groups[sex].histories["length"]) == pytest.approx(list(true))


def test_one_line_of_length_on_radius_serves_all_groups():
    table = rings("wide")
    table.loc[table["sex"] == "M", "length"] += 5
    options = {"radius": "radius", "rings": "ring1"}
    grouped = gl.read(as_text(table), by="sex", **options)
    assert list(grouped.length) == list(gl.read(as_text(table), **options).length)


def test_rings_of_fish_that_each_group_numbers_afresh_or_that_have_no_group():
    table = rings("long")
    table["id"] = table.groupby("sex")["id"].rank(method="dense")
    table.loc[:3, ["id", "sex"]] = [77, None]
    data = gl.read(as_text(table), radius="radius", rings="ring", by="sex", fish="id")
    assert {sex: len(own.age) for sex, own in data.by_group().items()} == {"F": 20, "M": 9}
    assert data.ungrouped() == ["Left out 1 row with missing group."]
