"""How fish are put into classes and dates."""

import numpy as np
import pandas as pd
import pytest

import growthlab as gl
from growthlab import lfq

MONTHLY = gl.simulate.fishery(fish=150)


def daily_fish():
    """The simulated fish, each caught on some day of its month."""
    mids, dates = np.meshgrid(MONTHLY.mids, MONTHLY.dates, indexing="ij")
    times = MONTHLY.counts.ravel().astype(int)
    days = pd.to_timedelta(np.random.default_rng(0).integers(-14, 14, times.sum()), "D")
    return pd.DataFrame(
        {"date": dates.ravel().repeat(times) + days, "length": mids.ravel().repeat(times)}
    )


def test_daily_records_are_pooled_by_month_unless_the_user_says_otherwise():
    read = gl.read(daily_fish())
    assert read.to_frame().equals(MONTHLY.to_frame()) and "into 12 months" in repr(read)
    kept = gl.read(daily_fish(), pool="none")
    assert len(kept.pooled()[0].dates) == len(kept.rebin(2).pooled()[0].dates) > 300
    own = lfq.Sample(kept.mids, kept.counts, kept.dates)
    for found in (lfq.elefan(own, effort=0.05), lfq.fit(own, pulses=1, seasonal=False)):
        assert len(found.peaks.sample.dates) == 12 and "into 12 months" in repr(found)


@pytest.mark.parametrize(("days", "samples"), [(7, 30), (1, 20)])
def test_weekly_samples_and_short_daily_studies_are_left_alone(days, samples):
    dates = pd.date_range("2020-01-01", periods=samples, freq=f"{days}D")
    sample = lfq.Sample([1, 2, 3], np.ones((3, samples)), dates)
    assert sample.pooled() == (sample, []) and len(sample.pooled("month")[0].dates) < samples


@pytest.mark.parametrize(("first", "width"), [(2.5, 5), (1, 2), (10.25, 0.5), (12, 5), (0.5, 1)])
def test_fish_recorded_at_midpoints_keep_their_classes(first, width):
    mids, counts = first + width * np.arange(70), np.arange(70) % 7
    sample = lfq.Sample.from_fish(mids.repeat(counts))
    assert list(sample.mids) == list(mids[1:]) and list(sample.counts[:, 0]) == list(counts[1:])
    wider = lfq.Sample.from_fish(mids.repeat(counts), width=2 * width)
    assert np.allclose((wider.mids - first + width / 2) % width, 0)


def test_no_class_is_left_empty_by_the_step_of_measurement():
    assert lfq.Sample.from_fish(np.arange(9, 70, 3).repeat(5)).counts.all()


def by_sex():
    """The males are caught only in the second year, and one fish has no sex."""
    lengths = [10.2, 11.5, 13.1, 15.9, 12.4, 14.0]
    dates = ["2020-01-03", "2020-01-20", "2021-02-01", "2021-02-01", "2021-02-09", "2021-02-09"]
    return lfq.Sample.from_fish(lengths, dates, 1, group=["F", "F", "F", "M", "M", None])


def test_groups_share_the_classes_and_units_of_the_whole():
    sample = by_sex()
    sample.length_unit = "mm"
    females, males = sample.by_group().values()
    assert sample.has_groups and not males.has_groups and sample.counts.sum() == 6
    assert list(females.counts.sum(axis=1)) == [1, 1, 0, 1, 0, 0]
    assert list(males.counts.sum(axis=1)) == [0, 0, 1, 0, 0, 1]
    assert males.labels == ["2021-02-01", "2021-02-09"] and males.warnings == []
    assert (males.measured_in.length, males.measured_in.time) == ("mm", "years")
    assert sample.ungrouped() == ["Left out 1 fish with missing group."]


def test_groups_are_rebinned_and_pooled_with_the_whole():
    sample = by_sex()
    assert list(sample.rebin(2).by_group()["M"].counts.sum(axis=1)) == [0, 1, 1]
    assert sample.by_month(across_years=True).by_group()["M"].labels == ["2020-02-15"]
    pooled, (note,) = sample.pooled("month")
    assert pooled.by_group()["F"].labels == ["2020-01-15", "2021-02-15"]
    assert note.remedies == [{"pool": "none"}]


def test_a_class_in_two_groups_is_no_repeated_row():
    sample = lfq.Sample.from_long([1, 2, 3, 1], None, [4, 5, 6, 7], ["F", "F", "F", "M"])
    assert sample.warnings == [] and list(sample.counts[:, 0]) == [11, 5, 6]
    assert list(sample.by_group()["M"].counts[:, 0]) == [7, 0, 0]
    with pytest.raises(gl.DataError, match="group has 2"):
        lfq.Sample.from_long([1, 2, 3], None, [4, 5, 6], ["F", "M"])


def test_the_call_of_a_sample_builds_it_again():
    def built(call):
        arguments = dict(call.arguments)
        if "groups" in arguments:
            arguments["groups"] = {sex: built(own) for sex, own in arguments["groups"].items()}
        return lfq.Sample(**arguments)

    sample = by_sex()
    sample.length_unit = "mm"
    sample.keep_dates = True
    again = built(sample.made_by())
    assert again.to_frame().equals(sample.to_frame())
    assert again.by_group()["M"].to_frame().equals(sample.by_group()["M"].to_frame())
    assert again.length_unit == "mm" and again.by_group()["M"].keep_dates
