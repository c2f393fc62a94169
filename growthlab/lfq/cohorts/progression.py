"""Modal progression: follow each cohort's mean length from one date to the next."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ...checks import Array, DataError, column, number
from ...increments.records import Increments
from ...values.dates import as_dates
from ..sample import Sample
from .peeling import bhattacharya


def modes(sample: Sample) -> dict[str, Array]:
    """Each date's cohort means, by Bhattacharya's method. A date with no clear peak has none."""
    found = {}
    for label, counts in zip(sample.labels, sample.counts.T, strict=True):
        try:
            found[label] = bhattacharya(sample.mids, counts).means
        except DataError:
            found[label] = np.array([])
    return found


def link_modes(means: Mapping[Any, Sequence[float] | Array], max_step: float) -> Increments:
    """Increments between the modes of successive dates, ready for `gl.ponds.gulland_holt`.

    Two modes are linked if each is the other's nearest and they differ by at most `max_step`.
    That suits samples close enough in time for a cohort to move less than halfway to the next.
    Links that go down are kept, because dropping them would bias growth upwards.
    """
    max_step = number(max_step, "max_step", above=0)
    dated = zip(as_dates(list(means)), means.values(), strict=True)
    samples = sorted(((d, column(m, "means")) for d, m in dated if len(m)), key=lambda s: s[0])
    links = []
    for (start, before), (end, after) in pairwise(samples):
        distance = np.abs(after - before[:, None])
        for i, j in enumerate(distance.argmin(axis=1)):
            if distance[:, j].argmin() == i and distance[i, j] <= max_step:
                links.append((before[i], after[j], (end - start).days, start))
    if not links:
        raise DataError(f"No mode lies within {max_step:g} of one on the next date.")
    first, second, days, date = zip(*links, strict=True)
    result = Increments(first, second, days, "days", {"date": date})
    unlinked = sum(len(before) for _, before in samples[:-1]) - len(links)
    result.notes.append(f"Modes with no link to the next date: {unlinked}.")
    return result
