"""Modal progression: follow each cohort's mean length from one date to the next."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ...checks import Array, DataError, column, number
from ...increments.records import Increments
from ...values.dates import as_dates
from ..sample import Sample, checked_sample
from .peeling import bhattacharya


class Modes(dict[str, Array]):
    """A dictionary of mean lengths by date, which remembers their unit."""

    def __init__(self, means: Mapping[str, Array], length_unit: str | None = None) -> None:
        super().__init__(means)
        self.length_unit = length_unit


def modes(sample: Sample) -> dict[str, Array]:
    """Find the mean length of each cohort on each date, by Bhattacharya's method.

    Parameters
    ----------
    sample : Sample
        Length frequencies by date.

    Returns
    -------
    dict
        The means of each date, in the unit of the sample, which ``link_modes`` takes over.
        A date with no clear peak has none.

    References
    ----------
    Bhattacharya, C. G. (1967). A simple method of resolution of a distribution into Gaussian
    components. Biometrics 23: 115–135.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.fishery(months=2, fish=2000)
    >>> round(gl.lfq.modes(simulated)["2020-01-15"][0], -1).item()
    20.0
    """
    sample = checked_sample(sample, "modes")
    means = {}
    for label, counts in zip(sample.labels, sample.counts.T, strict=True):
        try:
            means[label] = bhattacharya(sample.mids, counts).means
        except DataError:
            means[label] = np.array([])
    return Modes(means, sample.length_unit)


def link_modes(means: Mapping[Any, Sequence[float] | Array], max_step: float) -> Increments:
    """Turn the modes of successive dates into increments, for ``gl.ponds.gulland_holt``.

    Two modes are linked if each is the other's nearest. That suits samples close enough in time
    for a cohort to move less than halfway to the next. Links that go down are kept, because
    dropping them would bias growth upwards.

    Parameters
    ----------
    means : dict
        The mean lengths of each date, in any one unit, as ``modes`` gives them.
    max_step : float
        The largest change that is linked, in the same unit.

    Returns
    -------
    Increments
        Their intervals are in days, and the covariate "date" is the start of each.

    Examples
    --------
    >>> import growthlab as gl
    >>> links = gl.lfq.link_modes({"2024-01-15": [10, 20], "2024-02-15": [12, 21, 30]}, max_step=3)
    >>> links.second.tolist(), links.interval.tolist()
    ([12.0, 21.0], [31.0, 31.0])
    """
    max_step = number(max_step, "max_step", above=0)
    samples = []
    for date, lengths in zip(as_dates(list(means)), means.values(), strict=True):
        if len(lengths):
            samples.append((date, column(lengths, "means")))
    samples.sort(key=lambda sample: sample[0])

    links = []
    for (start, before), (end, after) in pairwise(samples):
        for first, second in _nearest_pairs(before, after, max_step):
            links.append((first, second, (end - start).days, start))
    if not links:
        raise DataError(f"No mode lies within {max_step:g} of one on the next date.")

    firsts, seconds, days, dates = zip(*links, strict=True)
    unit = means.length_unit if isinstance(means, Modes) else None
    increments = Increments(firsts, seconds, days, "days", {"date": dates}, length_unit=unit)
    unlinked = sum(len(before) for _, before in samples[:-1]) - len(links)
    increments.notes.append(f"Modes with no link to the next date: {unlinked}.")
    return increments


def _nearest_pairs(before: Array, after: Array, max_step: float) -> list[tuple[float, float]]:
    """The lengths of two dates that are each other's nearest, and near enough."""
    distance = np.abs(after - before[:, None])
    pairs = []
    for earlier, later in enumerate(distance.argmin(axis=1)):
        if distance[:, later].argmin() == earlier and distance[earlier, later] <= max_step:
            pairs.append((before[earlier], after[later]))
    return pairs
