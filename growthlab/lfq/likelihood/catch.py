"""A sample made ready for the likelihood."""

from dataclasses import dataclass

import numpy as np

from ...checks import Array, DataError
from ...messages import Message
from ..sample import Sample

MOST_CLASSES = 40  # finer classes add time, and next to no information
USUAL_SHARE = 0.995  # of all fish are no longer than "the largest", which one slip cannot move
FAR = 1.5  # times that length: beyond this lies a slip of the pen, if there is a gap as well
GAP = 1.25  # a length over the next below it. A true tail of large fish has no such gap.
SMALL_SHARE = 0.05  # of all fish are "the small ones"
ADULT = 0.5  # of the largest fish: if even the small ones are longer, the catch is of adults
EMPTY_MARGIN = 0.2  # of the greatest length: how far the empty classes go on above it
RAISED_COUNT = 5  # if a date's rarest class usually has this many fish, the counts were raised
SMOOTH_DEGREE = 4  # enough for a lopsided hump, and too few for a row of cohorts
NEVER_ZERO = 1e-9  # fish added to an expected count, so that it has a logarithm
HALF_A_FISH = 0.5  # added to both counts in a ratio, so that an empty class does not wreck it


@dataclass(frozen=True)
class Catch:
    """The counts that the model has to explain.

    Attributes
    ----------
    times : array
        The dates, in years since the New Year before the first.
    edges : array
        The limits of the length classes.
    counts : array
        A row for each date, and a column for each class.
    largest : float
        The length that all but one fish in 200 stay under. The model's lengths are shares of it.
    notes, warnings : list of Message
        What was done to the sample.
    """

    times: Array
    edges: Array
    counts: Array
    largest: float
    notes: list[Message]
    warnings: list[Message]

    @property
    def mids(self) -> Array:
        """The middle of each class."""
        return (self.edges[1:] + self.edges[:-1]) / 2

    @property
    def totals(self) -> Array:
        """The number of fish on each date, as a column."""
        return self.counts.sum(axis=-1, keepdims=True)

    @property
    def pooled(self) -> Array:
        """The counts to expect if every date had the histogram of all dates together."""
        return self.totals * (self.counts.sum(axis=0) + NEVER_ZERO) / self.counts.sum()

    @property
    def without_peaks(self) -> Array:
        """The same, if that histogram were smooth: its logarithm is a low polynomial in length."""
        by_class = self.counts.sum(axis=0) + HALF_A_FISH
        degree = min(SMOOTH_DEGREE, len(by_class) - 1)
        curve = np.polynomial.Polynomial.fit(self.mids, np.log(by_class), degree, w=by_class**0.5)
        smooth = np.exp(np.minimum(curve(self.mids), np.log(by_class.sum())))
        return self.totals * (smooth / smooth.sum() + NEVER_ZERO)

    def length_at(self, share: float) -> float:
        """The length that this share of all the fish stay under."""
        below = np.r_[0, np.cumsum(self.counts.sum(axis=0))]
        return float(np.interp(share * below[-1], below, self.edges))

    @property
    def part_of_year(self) -> float:
        """How much of the calendar the dates span. It is near 0 for a survey made once a year."""
        times_of_year = np.sort(self.times % 1)
        gaps = np.diff(times_of_year, append=times_of_year[0] + 1)
        return float(1 - gaps.max())

    @property
    def is_of_adults(self) -> bool:
        """Whether the catch lacks small fish, whose modes stand apart and move fast."""
        return self.length_at(SMALL_SHARE) > ADULT * self.largest

    def movement_only(self, expected: Array) -> Array:
        """Expected counts rescaled to the pooled histogram, so that they say only what moves."""
        observed_by_class = self.counts.sum(axis=0) + HALF_A_FISH
        expected_by_class = expected.sum(axis=-2, keepdims=True) + HALF_A_FISH
        rescaled = expected * (observed_by_class / expected_by_class)
        return rescaled * self.totals / rescaled.sum(axis=-1, keepdims=True)


def prepare(sample: Sample) -> Catch:
    """The sample as numbers of fish measured, in few enough classes, and with no wild lengths."""
    counts, notes = _as_fish_measured(sample.counts.T)
    by_class = counts.sum(axis=0)
    upper_edges = sample.mids + sample.width / 2
    usual = upper_edges[np.searchsorted(np.cumsum(by_class), USUAL_SHARE * by_class.sum())]

    filled = np.flatnonzero(by_class)
    is_wild = _wild(upper_edges[filled], usual, sample.width)
    wild = filled[is_wild]
    warnings = []
    if wild.size:
        text = (
            f"Left out {sample.counts[wild].sum():g} fish of length {sample.mids[wild[0]]:g} "
            "or more, far beyond all the others. Check those records."
        )
        warnings.append(Message("outliers", text))
        _require_others(sample, wild[0])

    kept = filled[~is_wild]
    # Where the fry are many, all the adults together can be under one fish in 200.
    largest = float(max(usual, upper_edges[kept[-1]] / FAR))
    span = slice(kept[0], kept[-1] + 1)
    edges, counts = _reclassed(upper_edges[span], counts[:, span], sample.width)
    times = sample.times - np.floor(sample.times[0])
    return Catch(times, edges, counts, largest, notes, warnings)


def _require_others(sample: Sample, first_wild: int) -> None:
    """Refuse a date that has only wild lengths, since it would be left with no fish."""
    for label, counts in zip(sample.labels, sample.counts.T, strict=True):
        if not counts[:first_wild].any():
            raise DataError(
                f"Every fish of {label} has a length of {sample.mids[counts > 0][0]:g} or more, "
                "far beyond those of the other dates. That may be a slipped decimal point, or "
                "another unit. Correct those records, or leave them out.",
                kind="outliers",
            )


def _wild(lengths: Array, usual: float, width: float) -> Array:
    """Which of the filled classes lie far above the usual fish, and beyond a gap with no fish."""
    is_far = lengths > FAR * usual + width
    follows_gap = np.r_[False, lengths[1:] > GAP * lengths[:-1] + width]
    return np.logical_or.accumulate(is_far & follows_gap)


def _reclassed(upper_edges: Array, counts: Array, width: float) -> tuple[Array, Array]:
    """The edges and counts of merged classes, which go on well past the largest fish.

    The empty classes are data too: that no fish is larger says much about Linf.
    """
    filled = len(upper_edges)
    empty = np.ceil(EMPTY_MARGIN * upper_edges[-1] / width)
    per_class = int(np.ceil(filled / MOST_CLASSES))  # old classes in each new one
    classes = int(np.ceil((filled + empty) / per_class))
    padded = np.pad(counts, ((0, 0), (0, classes * per_class - filled)))
    merged = padded.reshape(len(counts), classes, per_class).sum(axis=-1)
    edges = upper_edges[0] + width * (per_class * np.arange(classes + 1) - 1)
    return edges, merged


def _as_fish_measured(counts: Array) -> tuple[Array, list[Message]]:
    """Percentages and raised counts, scaled back so that each date's rarest class is one fish."""
    rarest = np.where(counts > 0, counts, np.inf).min(axis=1, keepdims=True)
    if np.allclose(counts, np.round(counts)) and np.median(rarest) < RAISED_COUNT:
        return counts, []
    text = "The counts look raised or scaled, so each date's rarest class was taken as one fish."
    return counts / rarest, [Message("raised_counts", text)]
