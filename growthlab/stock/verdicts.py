"""Whether fishing is too hard, or why the data cannot say and what would settle it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..messages import Message, offered
from ..output.display import figure
from .yields import LEAST_M_OVER_F, bisect, slope_left

GEARS = {"flat": "holds all large fish", "dome": "lets large fish escape"}
SURE = 0.9  # the share of the draws that a verdict needs
IMPOSSIBLE = 0.75  # if Z is below M in this share of the draws, one of the inputs is wrong
CANNOT_SAY = "These data cannot say if fishing is too hard"


class Verdict(NamedTuple):
    """The `side` of F0.1 that F is on, or None; that in words; and the warnings that it earns."""

    side: str | None
    words: str
    warnings: Sequence[Message] = ()


def judge(draws: pd.DataFrame, Lc: float, gear: str | None, doubts: Sequence[Message]) -> Verdict:
    """`doubts` are the warnings that must be dealt with before there can be a verdict.

    Large fish that escape look like fish that have died. So with such gear F seems too high: a
    verdict of "below" still holds, and one of "above" does not.
    """
    if is_impossible(draws):
        words = "There is no verdict until the inputs agree with each other."
        return Verdict(None, words, [_below_M(draws.iloc[0])])
    if doubts:
        return Verdict(None, "There is no verdict until the warnings above are dealt with.")
    chance = (draws["F / F0.1"] > 1).mean()
    evidence = f"F is above F0.1 in {chance:.0%} of the draws"
    if chance < 1 - SURE:
        return Verdict("below", f"Fishing is within F0.1: {evidence}.")
    if gear == "dome":
        words = (
            f"{CANNOT_SAY}, because large fish that escape look like fish that have died. Lengths "
            "from a gear that holds all large fish, such as a trawl, would settle it."
        )
        return Verdict(None, words)
    if chance <= SURE:
        return Verdict(None, f"{CANNOT_SAY}: {evidence}. {_what_would_settle_it(draws, Lc, gear)}")
    if gear is None:
        words = f"The verdict depends on the gear. If it holds all large fish, {evidence}."
        return Verdict(None, words, [_ask_for_gear()])
    return Verdict("above", f"Fishing is too hard: {evidence}.")


def is_impossible(draws: pd.DataFrame) -> bool:
    """Whether Z is below M by more than their doubt allows."""
    return bool((draws["Z"] < draws["M"]).mean() > IMPOSSIBLE)


def _below_M(best: pd.Series) -> Message:
    text = (
        f"Z ({figure(best['Z'], 2)} a year) is below M ({figure(best['M'], 2)}), which cannot be. "
        "Either M is too high, or K is too low. Check the unit of the ages first."
    )
    return Message("impossible_mortality", text)


def _ask_for_gear() -> Message:
    remedies = [{"gear": gear} for gear in GEARS]
    text = (
        "The catch has few large fish. They may have died, or they may escape the gear, as they do "
        "from gillnets and from many hooks and traps. Does your gear hold all large fish? Answer "
        f"yes or no, with {offered(remedies)}."
    )
    return Message("unknown_gear", text, remedies)


def _what_would_settle_it(draws: pd.DataFrame, Lc: float, gear: str | None) -> str:
    """Each draw has an M at which its Z would leave F at just F0.1. Below that, F is above it."""
    Z = draws["Z"].to_numpy()
    K = draws["K"].to_numpy()
    caught_from = Lc / draws["Linf"].to_numpy()
    balance = bisect(lambda M: slope_left(Z - M, K, M, caught_from) < 0.1, Z / LEAST_M_OVER_F, Z)
    low, high = np.quantile(balance, [1 - SURE, SURE])
    proviso = "" if gear else " and the gear holds all large fish"
    outcomes = (
        f"fishing is too hard if M is below {figure(low, 2)} a year{proviso}, and within F0.1 if M "
        f"is above {figure(high, 2)}"
    )
    if low < draws["M"].iloc[0] < high:
        return (
            f"Fishing may well be near F0.1. Only a different M would settle it: {outcomes}. "
            "Better data on growth bring those two values closer."
        )
    return (
        f"A better M would settle it: {outcomes}. Tags or an unfished area can give M. The oldest "
        "fish of a fished stock cannot."
    )
