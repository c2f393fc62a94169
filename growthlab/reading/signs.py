"""The tests behind the reader's `rules`: what the headings and values of a table show."""

from collections.abc import Collection
from functools import cached_property

import numpy as np
import pandas as pd

from ..checks import Array, DataError
from . import (
    cohort,
    increments,
    length_doubts,
    names,
    recaptures,
    repeats,
    roles,
    rules,
    times,
    trials,
    wide_tables,
)
from .column import SOME, Column, agreement
from .grid import MISSING, NUMBER, TEXT
from .rings import series_of
from .table import Table


class Signs:
    """Each public property is the test of the rule of that name. `named` are the user's options."""

    def __init__(self, table: Table, named: Collection[str]) -> None:
        self.table = table
        self.named = named

    # Ages

    @cached_property
    def headed_age(self) -> bool:
        return self._is_aged and not self._only_paired_lengths

    @cached_property
    def hinted_age(self) -> bool:
        ages = self._ages
        is_hinted = len(ages) == 1 and ages[0].hints("age") and ages[0].kind == NUMBER
        has_lengths = is_hinted and bool(roles.lengths(self.table, ages[0]))
        return has_lengths and not self._only_paired_lengths

    @cached_property
    def unnamed_age(self) -> bool:
        is_unnamed = not self.table.matching("age") and bool(self._ages)
        is_better_explained = self._is_wide or self.captures or self.gains_with_time
        return is_unnamed and not (self._has_sample_headings or is_better_explained)

    @cached_property
    def any_age(self) -> bool:
        return bool(self._ages)

    # Increments

    @cached_property
    def headed_pair(self) -> bool:
        """With no time, L1 and L2 may be a fish's lengths at its first two rings."""
        first = self.table.matching("first")
        if not (first and self.table.matching("second")):
            return False
        return self._is_timed or not (self._is_aged or len(series_of(self.table, first[0])) > 3)

    @cached_property
    def timed_pair(self) -> bool:
        table = self.table
        if "length" in self.named or not self._is_timed or not self._pairs or self._is_wide:
            return False
        are_named = all(roles.is_signed(column, "length") for column in self._pairs[0])
        if self._is_aged:
            return are_named and bool(recaptures.moments(table) or table.matching("interval"))
        return are_named or len(recaptures.moments(table)) > 1 or not self._is_dated

    @cached_property
    def fish_across_dates(self) -> bool:
        return self._is_wide and not self._has_ages and increments.rows_are_fish(self.table)

    @cached_property
    def captures(self) -> bool:
        if not self._is_dated or self._has_ages or self._is_wide:
            return False
        if "fish" in self.named:
            return True
        return {"date", "year", "month", "day"}.isdisjoint(self.named) and self._ids_come_again()

    @cached_property
    def gains_with_time(self) -> bool:
        if "length" in self.named or self._is_dated or self._has_ages:
            return False
        gains = recaptures.gains(self.table)
        others = [column for column in self.table.numeric[:20] if column not in gains]
        rises = any(
            agreement(gain.some, other.some) > rules.GAIN_WITH_TIME
            for gain in gains[:3]
            for other in others
            if not roles.is_signed(other, "length")
        )
        return (bool(gains) and self._is_timed) or rises or recaptures.grow_with_time(self.table)

    @cached_property
    def two_weights(self) -> bool:
        has_two = sum(c.hints("weight") for c in self.table.numeric) > 1
        return has_two and (self._is_timed or bool(trials.weight_pairs(self.table)))

    @cached_property
    def dated_weights(self) -> bool:
        has_one = "weight" in self.named or (len(self._weights) == 1 and not self._is_measured)
        return has_one and self._is_dated and "length" not in self.named and not self.one_cohort

    # One cohort

    @cached_property
    def kept_cohort(self) -> bool:
        """A wild stock of one cohort a year looks the same, until its next recruits come."""
        if not self.one_cohort or self._days is None:
            return False
        is_long = np.nanmax(self._days) - np.nanmin(self._days) > rules.NEXT_COHORT
        return bool(is_long or trials.is_farm(self.table) or self._is_only_weighed)

    @cached_property
    def one_cohort(self) -> bool:
        if not self._is_dated or self._is_wide or self._has_ages or self.captures:
            return False
        sizes = self._weights if self._is_only_weighed else roles.lengths(self.table)
        if not sizes or self._days is None or self.two_weights:
            return False
        size = sizes[0]
        days = self._days[:: len(self._days) // SOME + 1]
        if not cohort.grows_as_one(
            days, np.cbrt(size.some) if self._is_only_weighed else size.some
        ):
            return False
        if self._is_only_weighed:
            return not self._is_followed(self._days)
        return size.hints("mean") or not roles.counts(self.table, [size.values, self._days])

    # Length frequencies

    @cached_property
    def wide(self) -> bool:
        return self._is_wide and not self._has_ages and not self.fish_across_dates

    @cached_property
    def dated_or_counted(self) -> bool:
        return self._is_dated or self._has_sample_headings or "count" in self.named

    @cached_property
    def one_sample(self) -> bool:
        """Lengths alone, or classes with their counts."""
        table = self.table
        if len(table.rows) < rules.FEWEST_IN_SAMPLE or self._has_ages:
            return False
        lengths = [c for c in roles.lengths(table) if roles.is_signed(c, "length")]
        others = [c for c in table.numeric[:50] if c not in lengths and not c.is_serial]
        if not lengths:
            return len(others) <= 2
        # Whatever else rises with length may be an age that we cannot name.
        return all(
            agreement(c.some, lengths[0].some) < rules.CLOSELY or roles.is_weight(c, lengths[0])
            for c in others
        )

    # Lengths with weights

    @cached_property
    def named_weight(self) -> bool:
        has_lengths = self._is_measured and not self._is_aged
        return "weight" in self.named and ("length" in self.named or has_lengths)

    @cached_property
    def weights_alone(self) -> bool:
        has_time = any(roles.is_signed(column, "age") for column in self._ages)
        return self.any_weight and not (self.dated_or_counted or has_time or self.two_weights)

    @cached_property
    def weights_by_year(self) -> bool:
        is_finer = self._has_sample_headings or bool(times.date_columns(self.table))
        by_year = [set(parts) for parts in times.date_parts(self.table)] == [{"year"}]
        return self.any_weight and by_year and not is_finer

    @cached_property
    def any_weight(self) -> bool:
        """A column headed as a weight must also rise with a length, as a haul's weight does not."""
        lengths = roles.lengths(self.table) if self._weights else []
        return any(
            agreement(weight.some, length.some) > rules.CLOSELY
            for weight in self._weights[:5]
            for length in lengths[:5]
            if length is not weight
        )

    # What several rules look at

    @cached_property
    def _is_aged(self) -> bool:
        return any(map(_holds_ages, self.table.matching("age")))

    @cached_property
    def _ages(self) -> list[Column]:
        return roles.ages(self.table)

    @cached_property
    def _has_ages(self) -> bool:
        return self.headed_age or self.hinted_age

    @cached_property
    def _pairs(self) -> list[tuple[Column, Column]]:
        return recaptures.length_pairs(self.table)

    @cached_property
    def _only_paired_lengths(self) -> bool:
        """An age beside a release and a recapture belongs to them, unless it has its own length."""
        if not (self.headed_pair or self.timed_pair):
            return False
        paired = [column for pair in self._pairs for column in pair]
        return all(column in paired for column in self.table.matching("length"))

    @cached_property
    def _is_timed(self) -> bool:
        return recaptures.has_time(self.table)

    @cached_property
    def _is_dated(self) -> bool:
        return "date" in self.named or times.has_dates(self.table)

    @cached_property
    def _is_wide(self) -> bool:
        return bool(wide_tables.dated_columns(self.table) or wide_tables.class_columns(self.table))

    @cached_property
    def _has_sample_headings(self) -> bool:
        return any(self.table.matching(role) for role in ("date", "count", "month"))

    @cached_property
    def _weights(self) -> list[Column]:
        return roles.weights(self.table)

    @cached_property
    def _is_measured(self) -> bool:
        return roles.has_lengths(self.table) or bool(wide_tables.class_columns(self.table))

    def _ids_come_again(self) -> bool:
        """Whether most of the fish were measured again, or some were and their ids are tags."""
        table = self.table
        lengths = roles.lengths(table)
        if not lengths or not repeats.id_columns(table):
            return False
        if self._days is None:
            return False
        found = length_doubts.recaptured_by(table, lengths[0].values, self._days)
        return bool(found and (found[1] > rules.MOSTLY or found[0].hints("tag")))

    def _is_followed(self, days: Array) -> bool:
        """Whether some fish or pond has one row on each date, so that its rows can be paired."""
        labels = [c for c in self.table.free[:60] if c.kind == TEXT or repeats.is_id(c)]
        for column in labels:
            rows = pd.DataFrame({"day": days[:SOME], "label": column.codes[:SOME]})
            if 1 < column.levels < len(days) and rows.duplicated().mean() < rules.MOST_REPEATS:
                return True
        return False

    @cached_property
    def _is_only_weighed(self) -> bool:
        return "weight" in self.named or not self._is_measured

    @cached_property
    def _days(self) -> Array | None:
        """The day of each row, if the dates can be read."""
        for order in (None, "dmy"):  # the real reading will ask about the order
            try:
                dates = times.dates_of_rows(self.table.trial(), None, order, {})
            except DataError:
                continue
            return None if dates is None else times.day_numbers(dates)
        return None


def _holds_ages(column: Column) -> bool:
    """Numbers, or mostly such words as IV and YOY."""
    if column.kind != TEXT:
        return column.kind == NUMBER
    cells = column.cells.cell[column.cells.kind > MISSING][:50]
    are_ages = [names.age_in_words(str(cell)) is not None for cell in cells]
    return bool(np.mean(are_ages) > rules.MOSTLY)
