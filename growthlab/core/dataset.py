"""What all data have, whatever their kind."""

from typing import Self

import pandas as pd

from ..checks import Array, DataError, complete_rows
from ..messages import Message
from ..output.account import Account
from ..output.calls import Call
from ..output.display import Shown
from ..values.units import Units

MOST_GROUPS = 30
NO_GROUPS = "There are no groups to compare. Name their column with by=."


class Dataset(Shown):
    """Measurements of fish with their units, as ``gl.read`` gives them.

    Attributes
    ----------
    kind : str
        "ages", "increments", "frequencies" or "weights".
    size : str
        What was measured: "length" or "weight".
    length_unit : str or None
        The unit of that.
    group : array or None
        A label for each row, if the data were read with ``by=``.
    warnings, notes : list of str
        What is in doubt, and how the file was read. Results carry them over.
    account : Account or None
        What became of each row and column of the file.
    """

    kind: str
    size = "length"
    length_unit: str | None = None
    group: Array | None = None
    warnings: list[Message]
    notes: list[str]
    account: Account | None = None

    @property
    def measured_in(self) -> Units:
        """The units that results from these data are in."""
        if self.size == "weight":
            return Units(weight=self.length_unit, weighed=True)
        return Units(length=self.length_unit)

    @property
    def has_groups(self) -> bool:
        """Whether the fish were read in groups."""
        return self.group is not None

    def by_group(self) -> dict[object, Self]:
        """The data of each group, by its label. They leave the file's warnings to the whole."""
        if self.group is None:
            raise DataError(NO_GROUPS)
        labels = sorted(pd.unique(self.group[pd.notna(self.group)]), key=str)
        return {label: self._only(label) for label in labels}

    def ungrouped(self) -> list[Message]:
        """A warning that counts the rows which belong to no group."""
        return [] if self.group is None else complete_rows(group=self.group)[1]

    def _only(self, label: object) -> Self:
        """The fish of one group, with no groups, warnings or notes."""
        raise NotImplementedError

    def made_by(self) -> Call:
        """A call that builds the same numbers and units again, with no file."""
        raise NotImplementedError

    def to_frame(self) -> pd.DataFrame:
        """The data as a pandas table."""
        raise NotImplementedError

    def remarks(self) -> list[str]:
        return [" ".join(self.notes)] if self.notes else []
