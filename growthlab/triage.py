"""Which messages are warnings, which of those have one cause, and which comes first."""

from collections.abc import Iterable
from typing import Protocol

from .messages import Message, as_message

# These tell what was done with the rows, and predict no wrong answer. They are notes.
NOTES = {
    *("missing_values", "unaged_fish", "zero_values", "negative_increments"),
    *("empty_sample", "repeated_dates", "copied_rows"),
}
# Each row is a step down in how much the answer may change. Other kinds come after `BIASED`.
MISREAD = (
    *("garbled_text", "weight_as_length", "doubtful_unit", "guessed_column", "length_at_capture"),
    *("unused_counts", "unused_ages", "unused_recaptures", "unread_dates", "likely_code"),
    *("guessed_unit", "dates_disagree", "outlying_rows"),
)
NO_ANSWER = ("impossible_mortality", "no_growth", "no_asymptote", "no_movement", "undetermined")
BIASED = ("pooled_groups", "aged_by_length", "fish_differ", "zero_increments")
ERRORS_ONLY = ("repeated_fish", "repeated_release", "not_independent", "shares", "raised_counts")
# The data say too little about the curve. One warning says so for all the estimates.
TOO_LITTLE = {"no_asymptote", "undetermined", "poorly_determined", "no_standard_errors"}
FOLLOW_FROM_NO_ASYMPTOTE = {"on_bound", "not_converged"}


class Speaks(Protocol):
    """Data or a result."""

    warnings: list[Message]
    notes: list[str]


def sort_out(speaker: Speaks) -> None:
    """Leave only real warnings, one for each cause, with the gravest first."""
    messages = [as_message(each) for each in speaker.warnings]
    notes = [each for each in messages if each.kind in NOTES]
    speaker.notes = list(dict.fromkeys([*speaker.notes, *notes]))
    warnings = sorted((each for each in messages if each.kind not in NOTES), key=_rank)
    speaker.warnings = _one_for_each_cause(warnings)


def _rank(warning: Message) -> int:
    for rank, kinds in enumerate([MISREAD, NO_ANSWER, BIASED]):
        if warning.kind in kinds:
            return rank
    return 4 if warning.kind in ERRORS_ONLY else 3


def _ask_for_one_unit(one: Message, other: Message) -> bool:
    """The reader doubts the unit of great ages, and a method that of the slow K which they give."""
    is_shared = any(remedy in other.remedies for remedy in one.remedies)
    return one.kind == other.kind == "doubtful_unit" and is_shared


def _one_for_each_cause(warnings: Iterable[Message]) -> list[Message]:
    kept: list[Message] = []
    too_little = None  # the place of the warning that says so
    for warning in warnings:
        if any(warning in earlier or _ask_for_one_unit(warning, earlier) for earlier in kept):
            continue
        is_of_all = warning == warning.bare  # and not of one group or model
        kinds = TOO_LITTLE
        if too_little is not None and kept[too_little].kind == "no_asymptote":
            kinds = TOO_LITTLE | FOLLOW_FROM_NO_ASYMPTOTE
        if not (is_of_all and warning.kind in kinds):
            kept.append(warning)
        elif too_little is None:
            too_little = len(kept)
            kept.append(warning)
        else:
            first = kept[too_little]
            remedies = [*first.remedies, *warning.remedies]
            kept[too_little] = Message(first.kind, f"{first} {warning}", remedies)
    return kept
