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
