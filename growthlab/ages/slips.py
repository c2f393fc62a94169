"""Lengths with a slipped decimal point. One of them can ruin a whole fit.

They are named and kept, since only the user can look up the record. They are found with no
curve, because a curve would be bent by the very length that it is to judge.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..checks import Array, DataError
from ..core.result import OUTLYING
from ..messages import Message
from ..output.display import figure

SLIPPED = 5  # times its neighbours, or that share of them: nearer to tenfold than to nature
FAR = 7  # it must also be this many usual jumps from them, which is about as many s.d.
JUMP = 2  # times the next fish in order of age: a smaller jump is not looked into
MOST_JUDGED = 20_000  # among more fish than this, one slip hardly moves a curve
NEIGHBOURS = 2  # on each side, in order of age
MUCH_OLDER = 1.3  # times: fish that differ so much in age may truly differ fivefold in size
BEYOND_THE_AGED = 2  # times the largest aged fish, or that share of the smallest
MOST_NAMED = 3


def slip_warning(records: Sequence[str]) -> list[Message]:
    """One warning for these records, if there are any. Each is a phrase that says which it is."""
    if not records:
        return []
    named = "; ".join(records[:MOST_NAMED])
    if len(records) > MOST_NAMED:
        named += f"; and {len(records) - MOST_NAMED:,} more"
    text = (
        f"Far from the rest: {named}. That may be a slipped decimal point, and one outlier can "
        "ruin the estimates. Check the record, and correct it or leave it out."
    )
    return [Message(OUTLYING, text)]


def slips_among(warnings: Sequence[Message]) -> list[Message]:
    """Those of the warnings that name a slip."""
    return [warning for warning in warnings if warning.kind == OUTLYING]


@contextmanager
def blaming_slips(warnings: Sequence[Message]) -> Iterator[None]:
    """If a fit fails on data with a slip, give the slip as the first cause."""
    try:
        yield
    except DataError:
        slips = slips_among(warnings)
        if not slips:
            raise
        raise DataError(f"These data give no fit. {slips[0]}", kind=OUTLYING) from None


def slipped_lengths(
    age: Array, length: Array, fish: Array | None = None, order: str = "age"
) -> list[Message]:
    """A warning that names each length which is about tenfold off those at like ages.

    `fish` has the id of each row, and `order` names what stands in place of age, if anything.
    """
    records = []
    for row, usual in zip(*_far_from_neighbours(age, length), strict=True):
        whose = "" if fish is None else f" for fish {fish[row]}"
        records.append(
            f"{length[row]:g}{whose} at {order} {age[row]:g}, "
            f"where about {figure(usual, 2)} is usual"
        )
    return slip_warning(records)


def _far_from_neighbours(age: Array, length: Array) -> tuple[Array, Array]:
    """The rows that are far out, and the median length of each one's neighbours in age."""
    rows = np.flatnonzero(length > 0)
    if not 2 * NEIGHBOURS < len(rows) <= MOST_JUDGED:
        return rows[:0], length[:0]
    rows = rows[np.argsort(age[rows])]
    jumps = np.abs(np.diff(np.log(length[rows])))
    before_a_jump = np.flatnonzero(jumps > np.log(JUMP))
    if not before_a_jump.size:
        return rows[:0], length[:0]
    places = np.union1d(before_a_jump, before_a_jump + 1)
    suspects = rows[places]
    padded = np.pad(rows, NEIGHBOURS, mode="reflect")
    neighbours = sliding_window_view(padded, 2 * NEIGHBOURS + 1)[places]
    usual = np.median(length[neighbours], axis=1)
    usual_age = np.median(age[neighbours], axis=1)
    off = np.log(length[suspects] / usual)
    limit = max(np.log(SLIPPED), FAR * np.median(jumps))
    too_long = (off > limit) & (age[suspects] <= MUCH_OLDER * usual_age)
    too_short = (off < -limit) & (MUCH_OLDER * age[suspects] >= usual_age)
    far = too_long | too_short
    return suspects[far], usual[far]


def slipped_unaged(unaged: Array, aged: Array) -> list[Message]:
    """A warning for a few unaged fish far beyond all the aged ones. Many would be another age."""
    too_long = unaged > BEYOND_THE_AGED * aged.max()
    too_short = unaged < aged.min() / BEYOND_THE_AGED
    far = unaged[too_long | too_short]
    if len(far) > MOST_NAMED:
        return []
    span = f"{figure(aged.min())} to {figure(aged.max())}"
    return slip_warning([f"an unaged fish of {each:g}, where the aged are {span}" for each in far])
