"""Length classes as tables give them: midpoints, limits, ranges, open ends, and some left out."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..checks import Array, DataError, known
from ..lfq.classes import MOST_CLASSES
from ..messages import Message, offered
from ..output.account import listed
from . import names
from .cells import numbers_of
from .column import Column
from .grid import DATE, MISSING
from .table import Table

FULL_OPEN_CLASS = 0.02  # the share of the fish above which an open class may bias Linf
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_UNIT = r"(?: ?[cm]m)?"
_RANGE = re.compile(
    rf"[(\[]?{_NUMBER}(?: ?(?:-|–|to|a|;|, )|,(?=.*[)\]])) ?<?{_NUMBER}[)\]]?{_UNIT}"
)
_ABOVE = re.compile(rf"(?:[>≥]=? ?{_NUMBER}|{_NUMBER} ?\+){_UNIT}")
_BELOW = re.compile(rf"[<≤]=? ?{_NUMBER}{_UNIT}")
_HEADING = re.compile(rf"(?:(?:[^\W\d]{{1,2}}|len\D*|size|class)[ _.]?)?{_NUMBER}{_UNIT}", re.I)


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def is_ranged(column: Column) -> bool:
    """Whether it holds classes such as 10-12."""
    return any(_RANGE.fullmatch(str(cell)) for cell in column.cells.cell[:50])


def go_up_evenly(values: Array) -> bool:
    """Whether most rows are one fixed step above the last, as classes are."""
    steps = np.diff(values[:200])
    return bool((steps > 0).any() and np.isclose(steps, np.median(steps[steps > 0])).mean() > 0.7)


def _limit(cell: Any) -> tuple[float, str] | None:
    """A class's first number, and whether it is a "range", open "above" or open "below"."""
    if cell == "Inf":  # as R writes the last limit
        return np.nan, "above"
    for pattern, form in ((_RANGE, "range"), (_ABOVE, "above"), (_BELOW, "below")):
        if match := pattern.fullmatch(str(cell)):
            return _number(match[1] or match[2]), form
    return None


def heading_class(column: Column) -> tuple[float, str] | None:
    """The class that a heading such as 12.5, L12 or 10-12 stands for."""
    last = str(column.parts[-1]) if column.parts else ""
    match = _HEADING.fullmatch(last)
    return _limit(last) or ((_number(match[1]), "plain") if match else None)


def upper_limits(table: Table, lower: Column) -> Column | None:
    """The column beside this one that runs a fixed step above it, as "to" does beside "from"."""
    for other in table.numeric[:200]:
        step = (other.values - lower.values)[other.filled & lower.filled]
        if other.index == lower.index + 1 and step.size > 2 and step[0] > 0:
            return other if np.isclose(step, step[0]).mean() > 0.9 else None
    return None


def midpoints_of(table: Table, column: Column, classes: str | None, paired: bool) -> Array:
    """Each row's class midpoint. `paired` says that the column holds lower limits."""
    chosen = np.flatnonzero((column.cells.kind > MISSING) & ~column.cells.plain).tolist()
    limits = {at: found for at in chosen if (found := _limit(column.cells.cell[at]))}
    dates = [at for at in chosen if column.cells.kind[at] == DATE]
    values = np.full(len(column.cells.cell), np.nan)
    given = {at: value for at, (value, _) in limits.items() if not dates}
    values[column.codes] = numbers_of(table, column, given=given or dict.fromkeys(limits, 0))
    lower = paired or (column.hints("lower") and "mid" not in column.text.lower())
    forms = [limits.get(at, (0, "plain"))[1] for at in range(len(values))]
    mids = as_midpoints(table, values, forms, classes, lower, lambda at: column.cells.cell[at])
    return np.asarray(mids[column.codes])


def as_midpoints(
    table: Table,
    values: Array,
    forms: Sequence[str],
    classes: str | None,
    lower: bool,
    written: Callable[[int], Any],
) -> Array:
    """Midpoints, from each distinct class's first number and its form."""
    known(classes, [None, "mid", "lower", "upper"], "classes")
    form = np.array(forms)
    closed = np.unique(values[np.isin(form, ["range", "plain"]) & ~np.isnan(values)])
    step = np.diff(closed).min() if len(closed) > 1 else 0
    if "range" in forms or classes == "lower" or (lower and not classes):
        table.note("Took each class to run from its lower limit to the next one.")
        closed = closed + step / 2
        values = values + step / 2
    elif classes == "upper":
        table.note("Took each class to run up to its length.")
        closed = closed - step / 2
        values = values - step / 2
    else:
        remedies = [{"classes": "lower"}]
        text = f"Took the lengths as class midpoints; {offered(remedies)} changes that."
        table.note(Message("midpoints", text, remedies))
    for side, end in (("above", closed.max(initial=0) + step), ("below", closed[:1] - step)):
        for at in np.flatnonzero(form == side)[: len(closed)]:
            values[at] = np.max(end)
            table.open_classes[written(at)] = values[at]
    return values


def with_every_class(table: Table, mids: Array, counts: Array) -> tuple[Array, Array]:
    """Rising midpoints and their counts, with zeros for the classes that the table leaves out."""
    for name, middle in table.open_classes.items():
        share = counts[np.isclose(mids, middle)].sum() / max(counts.sum(), 1)
        text = f"Took the open class {name!r} to be as wide as the others."
        if share > FULL_OPEN_CLASS:
            text += f" It holds {share:.0%} of the fish, which may bias Linf."
            table.warn("open_class", text)
        else:
            table.notes.append(text)
    mids = _unrounded(table, mids)
    steps = np.diff(mids)
    if len(mids) < 3 or steps.min() <= 0 or steps.max() < 1.5 * steps.min():
        return mids, counts
    places = (mids - mids[0]) / steps.min()
    if not np.allclose(places, places.round(), 0, 0.05) or places[-1] > MOST_CLASSES:
        return mids, counts  # the sample refuses them, and names the step
    places = places.round().astype(int)
    every = np.linspace(mids[0], mids[-1], places[-1] + 1)
    filled = np.zeros((len(every), counts.shape[1]))
    filled[places] = counts
    absent = np.delete(every, places)
    table.note(f"Took the classes that are left out to be empty: {listed(absent.round(6), 6)}.")
    fish = counts.sum(axis=1)
    if (crowded := (np.diff(places) > 1) & (np.fmin(fish[1:], fish[:-1]) > 25)).any():
        at = int(crowded.argmax())
        table.warn(
            "missing_class",
            f"No class lies between {mids[at]:g} and {mids[at + 1]:g}, though both hold many fish. "
            "If a row is lost, add it. If the classes widen there, join the narrow ones to match.",
        )
    return every, filled


def _unrounded(table: Table, mids: Array) -> Array:
    """Even classes, where their labels were rounded to whole numbers: 1, 4, 6, 9 are 2.5 wide."""
    steps = np.diff(mids)
    # Steps of 1 and 2 are classes left out. One odd step alone may be a slip.
    if len(mids) < 6 or (steps % 1).any() or steps.min() < 2 or np.ptp(steps) != 1:
        return mids
    if np.unique(steps, return_counts=True)[1].min() < 2:
        return mids
    places = np.arange(len(mids))
    slope = np.polyfit(places, mids, 1)[0]
    for width in (round(slope, 1), round(slope, 2)):
        starts = mids - width * places
        if np.ptp(starts) < 1:
            table.note(f"Took the lengths as rounded labels of classes {width:g} wide.")
            return np.asarray((starts.min() + starts.max()) / 2 + width * places)
    return mids


def length_unit(columns: Sequence[Column]) -> str | None:
    """The unit that the first of these headings to have one gives."""
    units = (names.unit_of(column.text, names.LENGTH_UNITS) for column in columns)
    return next(filter(None, units), None)


def refuse_unclassed(table: Table, column: Column, mids: Array, fish: Array) -> None:
    """Counts with no length cannot be placed."""
    if (nameless := np.isnan(mids) & (fish > 0)).any():
        raise DataError(f"{table.where(nameless.argmax(), column)} has counts but no length.")
