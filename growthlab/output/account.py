"""What became of each row and column of a file."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..checks import Array
from .display import Shown

UNUSED = "not used"


@dataclass(repr=False, eq=False)
class Account(Shown):
    """`columns` gives each heading's role, and `rows` the row numbers under each fate.

    `name` is the file's, and `options` are those with which it was read. `rule` names the rule
    that decided its `kind`, and `because` puts that in words.
    """

    name: str
    options: dict[str, Any]
    columns: dict[str, str]
    rows: dict[str, Array]
    kind: str = ""
    rule: str = ""
    because: str = ""

    def title(self) -> str:
        return f"What was read from {self.name}"

    def remarks(self) -> list[str]:
        return [f'It was read as {self.kind}, because {self.because} (the rule "{self.rule}").']

    def table(self) -> pd.DataFrame:
        roles: dict[str, list[str]] = {}
        for heading, role in self.columns.items():
            roles.setdefault(role, []).append(heading)
        facts = {f"columns: {role}": (len(names), listed(names)) for role, names in roles.items()}
        facts |= {f"rows: {fate}": (len(rows), spans(rows)) for fate, rows in self.rows.items()}
        return pd.DataFrame.from_dict(facts, orient="index", columns=["how many", "which"])


def listed(items: Iterable[Any], most: int = 12) -> str:
    """The first few, with commas between them."""
    texts = [str(item) for item in items]
    first = ", ".join(texts[:most])
    return f"{first} and {len(texts) - most:,} more" if len(texts) > most else first


def spans(numbers: Array, most: int = 6) -> str:
    """Rising whole numbers as "2 to 33, 40"."""
    starts = np.flatnonzero(np.diff(numbers, prepend=-9) != 1)[: most + 1]
    ends = np.r_[starts[1:], len(numbers)] - 1
    pairs = zip(numbers[starts[:most]], numbers[ends], strict=False)
    runs = [f"{first}" if first == last else f"{first} to {last}" for first, last in pairs]
    if len(starts) > most:
        runs.append("...")
    return ", ".join(runs)
