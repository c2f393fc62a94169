"""Faults in the records of fish measured twice, which would mislead every method on them."""

import numpy as np
from numpy.typing import ArrayLike

from ..ages.slips import slip_warning
from ..checks import Array, DataError, column
from ..messages import Message, offered

SWAPPED = "swapped_columns"
ZEROS = "zero_increments"

MOSTLY = 3  # times as many fish shrank as grew; or their mean loss is this many standard errors

# What a slipped decimal point does to the second length over the first.
HALVED = 0.5  # no fish shrinks this much
TENFOLD = 8  # and few grow this much
BEYOND_THE_FAST = 3  # times the ratio that 9 fish in 10 stay under, since fry can all grow tenfold

# What it takes to say that increments of zero are too many for chance.
FEWEST_ZEROS = 5
SHARE_OF_ZEROS = 0.05
HEAPED = 2  # times as many as of the commonest other increment
FINE_RULER = 2  # steps in the median increment: with fewer, rounding alone makes many zeros
DECIMALS = 6  # beyond these, a length is not taken to be rounded


def intervals_of(interval: ArrayLike) -> Array:
    """The times at liberty as a column, checked."""
    times = column(interval, "interval", signed=True)
    if run_backwards(times):
        raise DataError(
            "Most times at liberty are negative. Are the dates of release and recapture swapped? "
            "The interval is the date of recapture less that of release.",
            kind=SWAPPED,
        )
    return column(times, "interval")


def run_backwards(times: Array) -> bool:
    """Whether most of these times at liberty are negative, which one slip would not explain."""
    return bool((times < 0).sum() > max((times > 0).sum(), 1))


def look_swapped(first: Array, second: Array) -> bool:
    """Whether so many fish shrank that the sizes must be in the wrong order."""
    gain = (second - first)[~np.isnan(second - first)]
    shrank = (gain < 0).sum()
    grew = (gain > 0).sum()
    if shrank <= max(grew, 1):
        return False
    error = gain.std(ddof=1) / np.sqrt(len(gain))
    return bool(shrank > MOSTLY * grew or gain.mean() < -MOSTLY * error)


def refuse_swapped(first: Array, second: Array) -> None:
    """Stop a fit to sizes that look swapped."""
    if look_swapped(first, second):
        raise DataError(
            f"{(second < first).sum():,} of {len(first):,} fish are smaller at recapture than at "
            "release. Are the two columns swapped? Give the size at release first, and both in "
            "the same unit.",
            kind=SWAPPED,
        )


def check_recaptures(first: Array, second: Array) -> list[Message]:
    """Refuse swapped lengths, and warn of slips and of zeros, for a method that keeps them."""
    refuse_swapped(first, second)
    return [*slipped_recaptures(first, second), *kept_zeros(first, second)]


def slipped_recaptures(first: Array, second: Array) -> list[Message]:
    """A warning that names each fish whose two lengths are about tenfold apart."""
    measured = (first > 0) & (second > 0)
    if not measured.any():
        return []
    ratio = second[measured] / first[measured]
    highest = max(TENFOLD, BEYOND_THE_FAST * np.quantile(ratio, 0.9, method="lower"))
    far = (ratio < HALVED) | (ratio > highest)
    return name_recaptures(first[measured][far], second[measured][far])


def name_recaptures(first: Array, second: Array) -> list[Message]:
    """The warning of a slip, for these fish."""
    pairs = zip(first, second, strict=True)
    return slip_warning([f"a fish that went from {one:g} to {other:g}" for one, other in pairs])


def measuring_step(first: Array, second: Array) -> float:
    """What the lengths were rounded to, such as 0.5. It is tiny if they were not rounded."""
    whole = np.round(np.r_[first, second] * 10**DECIMALS).astype(np.int64)
    return float(np.gcd.reduce(whole) / 10**DECIMALS)


def too_many_zeros(first: Array, second: Array) -> bool:
    """Whether far more increments are exactly zero than rounding and chance would give."""
    gain = second - first
    zeros = (gain == 0).sum()
    if not max(FEWEST_ZEROS, SHARE_OF_ZEROS * len(gain)) <= zeros < len(gain):
        return False
    steps = np.round(gain[gain != 0] / measuring_step(first, second))
    _, counts = np.unique(steps, return_counts=True)
    return bool(zeros > HEAPED * counts.max() and np.median(np.abs(steps)) > FINE_RULER)


def about_zeros(first: Array, second: Array) -> str:
    """The opening of a warning on too many zeros."""
    return (
        f"{(first == second).sum():,} of {len(first):,} increments are exactly zero, which is too "
        "many for chance. Were losses written as zero, or first sizes copied?"
    )


def kept_zeros(first: Array, second: Array, weighed: bool = False) -> list[Message]:
    """The warning of a method that takes such zeros as they stand."""
    if not too_many_zeros(first, second):
        return []
    text = f"{about_zeros(first, second)} Either biases K. Use the sizes as they were measured."
    if weighed:
        return [Message(ZEROS, text)]
    remedies = [{"method": "grotag"}]
    text += f" Or analyse with {offered(remedies)} (gl.grotag), which allows for the zeros."
    return [Message(ZEROS, text, remedies)]
