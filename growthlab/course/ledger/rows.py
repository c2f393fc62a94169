"""One printed result, and the rules that give it a status."""

import csv
from dataclasses import dataclass
from decimal import Decimal
from fnmatch import fnmatchcase
from typing import Any

from ...checks import DataError, known
from ...output.files import bundled

SOURCES = {
    "manual": "Sathianandan (2014)",
    "soriano": "Soriano et al. (1992)",
    "lopez": "López Veiga (1979)",
    "pauly": "Pauly et al. (1992)",
    "degraaf": "de Graaf and Prein (2005)",
}
STATUSES = {
    "exact": "rounds to the printed digits",
    "close": "within a tolerance whose reason is stated",
    "differs": "outside any such tolerance; the note gives the evidence",
    "unavailable": "the paper does not give the inputs",
}
# Only the first kind tests a method against the paper, so only it counts in the totals.
KINDS = {
    "data": "recomputed from the paper's data, or from its table of inputs",
    "arithmetic": "plain arithmetic on other printed results",
    "copy": "a printed number, printed again",
    "repeat": "the same result as another row",
    "construction": "fixed by how it is worked out",
    "weak": "its tolerance is so wide that it can hardly fail",
}
DRIFT = 2e-3  # how far a value may move from its pin, as a share of it


@dataclass(frozen=True)
class Row:
    """A line of a file in datasets/published/.

    `pinned` is our own value where it is not the printed one, so that a change is noticed. Where
    the data do not determine a value, it is a limit such as ">1360".
    """

    id: str
    where: str
    quantity: str
    printed: str
    recorded: str
    tolerance: str
    pinned: str
    notes: tuple[str, ...]
    kind: str = "data"

    @property
    def source(self) -> str:
        return SOURCES[self.id.split(".")[0]]

    @property
    def last_digit(self) -> float:
        """The size of one unit in the last printed digit."""
        return 10.0 ** int(Decimal(self.printed).as_tuple().exponent)

    def status_of(self, computed: float | None) -> str:
        if computed is None:
            return "unavailable"
        gap = abs(computed - float(self.printed))
        if gap <= self.last_digit / 2 * (1 + 1e-9):
            return "exact"
        return "close" if self.tolerance and gap <= float(self.tolerance) else "differs"

    def holds_pin(self, computed: float) -> bool:
        if self.pinned[:1] in ("<", ">"):
            return (computed > float(self.pinned[1:])) == (self.pinned[0] == ">")
        return bool(self.pinned) and abs(computed / float(self.pinned) - 1) <= DRIFT


def rows_of(key: str) -> list[Row]:
    """The printed results of one source. Rows share their notes through the keys in notes.csv."""

    def table(name: str) -> list[dict[str, Any]]:
        with bundled("datasets", "published", name).open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    notes = {line["key"]: line["note"] for line in table("notes.csv")}
    lines = table(f"{key}.csv")
    for line in lines:
        line["notes"] = tuple(notes[name] for name in line["notes"].split())
    return [Row(**line) for line in lines]


def matching(pattern: str) -> list[Row]:
    """The rows whose ids match a pattern, in which a star stands for any text."""
    source = pattern.split(".")[0]
    known(source, SOURCES, "source")
    rows = [row for row in rows_of(source) if fnmatchcase(row.id, pattern)]
    if not rows:
        raise DataError(f"No row of the ledger matches {pattern!r}.")
    return rows
