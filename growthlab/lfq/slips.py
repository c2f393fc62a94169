"""Lengths with a slipped decimal point, which mislead a method that leans on the largest fish."""

import numpy as np

from ..ages.slips import slip_warning
from ..messages import Message
from .sample import Sample

GAP = 2  # times the class below: an empty stretch that no cohort leaves among the large fish
FEW = 0.005  # of the fish: more than this beyond a gap may be the adults above a mass of fry


def slipped_classes(sample: Sample) -> list[Message]:
    """A warning that names the few lengths that lie far above all the others."""
    counts = sample.counts.sum(axis=1)
    lengths = sample.mids[counts > 0]
    fish_from_here = np.cumsum(counts[counts > 0][::-1])[::-1]
    follows_gap = np.r_[False, lengths[1:] > GAP * lengths[:-1] + sample.width]
    are_few = fish_from_here <= max(FEW * counts.sum(), 1)
    far = lengths[np.logical_or.accumulate(follows_gap & are_few)]
    return slip_warning([f"a length of {length:g}" for length in far])
