"""The columns of a feeding trial: two weights, the diets and the tanks. And its duration."""

from itertools import permutations

import pandas as pd

from ..checks import DataError, Question, number
from ..core.dataset import MOST_GROUPS
from ..values import numbers
from ..values.time import PER_YEAR
from . import names, recaptures, roles, rules
from .column import SOME, Column
from .grid import TEXT
from .table import Table

UNKNOWN = "unknown"  # in place of a duration


def weight_pairs(table: Table) -> list[tuple[Column, Column]]:
    """Columns that are a first and a last weight, by their headings or by standing alone."""
    weights = [column for column in roles.weights(table)[:6] if not column.hints("increment")]
    pairs = list(permutations(weights, 2))
    headed = [
        (one, other)
        for one, other in pairs
        if names.says_when(one.text, "first") and names.says_when(other.text, "second")
    ]
    if headed or not is_farm(table) or roles.by_heading(table, "length"):
        return headed
    return [(a, b) for a, b in pairs if b.typical > rules.LEAST_TRIAL_GAIN * a.typical]


def first_and_last(table: Table, has_times: bool) -> tuple[str | None, str | None]:
    """The headings of the two weights. In a table with its own times, two lengths come first."""
    pairs = weight_pairs(table)
    if len(pairs) != 1:
        return None, None
    if has_times:
        sizes = [column for pair in recaptures.length_pairs(table) for column in pair]
        if recaptures.gains(table) or not all(column.hints("weight") for column in sizes):
            return None, None
    first, last = pairs[0]
    return first.heading, last.heading


def is_farm(table: Table) -> bool:
    """Whether some heading names a tank or a treatment."""
    columns = [column for column in table.columns[:60] if column.heading not in table.ignored]
    return any(column.hints("tank") or column.hints("treatment") for column in columns)


def take_design(table: Table) -> tuple[Column | None, Column | None]:
    """The treatments of a trial are its groups, and its tanks are their replicates."""
    treatment, tank = _design(table)
    if treatment and not table.by:
        table.take(treatment, "by")
    if tank:
        table.roles[tank.heading] = "covariate"
        table.note(f"Took {tank.heading!r} as the tank, which is the replicate.")
    return treatment, tank


def _design(table: Table) -> tuple[Column | None, Column | None]:
    """The treatments and the tanks: by their headings, or because each tank has one treatment."""
    labels = [
        column
        for column in table.free[:60]
        if 1 < column.levels < len(table.rows)
        and not (column.roles or column.hints("weight"))
        and (column.kind == TEXT or column.is_whole or column.hints("treatment"))
    ]
    tanks = [column for column in labels if column.hints("tank")]
    others = [c for c in labels if c not in tanks and c.levels <= MOST_GROUPS]
    treatments = [table.by] if table.by else [c for c in others if c.hints("treatment")]
    treatments = treatments or [c for c in others if any(_is_within(t, c) for t in labels)]
    treatment = treatments[0] if treatments else None
    if treatment and not tanks:
        few = [c for c in labels if c.levels <= len(table.rows) / 2]
        tanks = [column for column in few if _is_within(column, treatment)]
    return treatment, max(tanks, key=lambda column: column.levels, default=None)


def _is_within(tank: Column, treatment: Column) -> bool:
    """Whether the first divides the second further."""
    if not treatment.levels < tank.levels <= len(tank.codes) / 2:
        return False
    rows = pd.DataFrame({"tank": tank.groups[:SOME], "treatment": treatment.groups[:SOME]})
    return not rows.drop_duplicates()["tank"].duplicated().any()


def is_duration(table: Table, interval: str | float | None) -> bool:
    """Whether `interval` is one time for all rows, and not the name of a column."""
    if interval is None or table.lookup(interval):
        return False
    return interval == UNKNOWN or _as_number(interval) is not None


def _as_number(interval: str | float) -> float | None:
    return numbers.parse(str(interval).replace(",", "."), ".")


def duration_of(table: Table, interval: str | float, unit: str | None) -> tuple[float, str]:
    """The duration that the user gave, and its unit."""
    if interval == UNKNOWN:
        raise DataError("Growth in length needs the time. Give it with interval= and unit=.")
    duration = number(_as_number(interval), "interval", above=0)
    if unit is None:
        remedies = [{"unit": name} for name in PER_YEAR]
        raise Question(
            f"The duration of {duration:g} has no unit.", "no_unit", {"Set {}.": remedies}
        )
    table.note(f"Took the time between the two measurements as {duration:g} {unit} in all rows.")
    return duration, unit


def how_long() -> Question:
    """Only the user knows the duration, so the one answer that we can offer is to do without."""
    return Question(
        "This is a trial with a first and a last weight, but the file does not say how long it "
        "lasted. Give that as a number with interval=, and days or weeks with unit=.",
        "no_duration",
        {"To compare the gains without a rate a day, set {}.": [{"interval": UNKNOWN}]},
    )
