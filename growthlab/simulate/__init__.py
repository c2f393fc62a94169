"""Simulated data with a known truth, for testing methods. None of it reproduces a paper."""

from .aged_fish import aged_by_length, histories, length_at_age, misread
from .length_samples import catch, fishery
from .pond_records import POND_TRUTHS, TILAPIA_A, TILAPIA_LINF, ponds
from .populations import population
from .tagged_fish import tags

__all__ = [
    "length_at_age",
    "ponds",
    "fishery",
    "population",
    "aged_by_length",
    "misread",
    "catch",
    "histories",
    "tags",
    "POND_TRUTHS",
    "TILAPIA_A",
    "TILAPIA_LINF",
]
