"""Length classes: checking them, and choosing them for fish measured one by one."""

import numpy as np

from ..checks import Array, DataError, number
from ..messages import Message

MOST_CLASSES = 5000
MOST_KEPT = 150  # with more distinct values than this, midpoints are only fine measurements
USUAL_CLASSES = 30  # about this many are made when no width is given
UNEVEN = 1.02  # a step this many times the smallest is more than the rounding of midpoints
ON_EDGE = 1e-9  # of a class: added to a length, so that a lower edge belongs to its class


def class_width(mids: Array) -> float:
    """The width of sorted classes, which must be even and leave no gap."""
    if len(mids) < 3:
        raise DataError(f"Too few length classes: 3 are needed, and there are {len(mids)}.")
    if np.isnan(mids).any():
        raise DataError("A length class has no length.")
    steps = np.diff(mids)
    if steps.min() <= 0:
        repeated = mids[1:][steps.argmin()]
        raise DataError(
            f"The length classes must rise, but {repeated:g} is repeated or out of order."
        )
    uneven = steps > steps.min() * UNEVEN
    if uneven.any():
        at = int(uneven.argmax())
        raise DataError(
            f"The length classes have a gap or an uneven step between {mids[at]:g} and "
            f"{mids[at + 1]:g}; elsewhere they are {steps.min():g} apart. "
            "Give every class, with a count of 0 if it is empty."
        )
    return float(steps.mean())


def into_classes(lengths: Array, width: float | None) -> tuple[Array, Array, list[str]]:
    """The midpoints, each fish's place among them, and a note if the width was chosen here."""
    width, edge, notes = classes_for(lengths, width)
    classes = np.floor((lengths - edge) / width + ON_EDGE).astype(int)
    mids = (np.arange(classes.min(), classes.max() + 1) + 0.5) * width + edge
    return mids, classes - classes.min(), notes


def classes_for(lengths: Array, width: float | None) -> tuple[float, float, list[str]]:
    """The width, the place of one edge, and a note if the width was chosen here.

    Lengths such as 2.5, 7.5 and 12.5 are midpoints, and keep their classes. Lengths that are
    multiples of their step count as lower edges.
    """
    step = _step(lengths)
    are_midpoints = step > 0 and not _is_multiple(lengths.min(), step)
    notes: list[str] = []
    if width is None and are_midpoints and np.ptp(lengths) / step < MOST_KEPT:
        width = step
        notes.append(f"Took the lengths as midpoints of classes {step:g} wide.")
    elif width is None:
        width = _round_width(lengths)
        if step and not _is_multiple(width, step):  # or some classes could never hold a fish
            width = step * max(1, round(width / step))
        text = f"Grouped the fish into classes {width:g} wide; width= sets this."
        notes.append(Message("class_width", text))
    width = number(width, "width", above=0)
    if np.ptp(lengths) / width > MOST_CLASSES:
        raise DataError(f"A width of {width:g} gives more than {MOST_CLASSES} classes.")
    edge = 0.0
    if are_midpoints and _is_multiple(width, step):
        edge = float(np.round(lengths.min() - step / 2, 9) % step)
    return width, edge, notes


def _is_multiple(values: float | Array, step: float, within: float = 1e-4) -> bool:
    return bool(np.allclose(values / step, np.round(values / step), rtol=0, atol=within))


def _step(lengths: Array) -> float:
    """The even step in which the lengths were recorded, or 0 if too few repeat to show one."""
    distinct = np.unique(lengths.round(9))
    if len(distinct) < 4 or len(lengths) < 2 * len(distinct):
        return 0.0
    step = float(np.diff(distinct).min().round(9))
    return step if _is_multiple(distinct - distinct[0], step) else 0.0


def _round_width(lengths: Array) -> float:
    """A round width that gives about the usual number of classes, and splits no measurement."""
    wanted = (np.ptp(lengths) or 1.0) / USUAL_CLASSES
    powers_of_ten = 10.0 ** (np.floor(np.log10(wanted)) + np.arange(3))
    widths = np.outer(powers_of_ten, [1, 2, 5]).ravel().tolist()
    distinct = np.unique(lengths)
    steps = [width for width in widths if _is_multiple(distinct, width, 1e-6)]
    if steps:
        widths = [width for width in widths if _is_multiple(width, steps[-1], 1e-6)]
    return float(min(widths, key=lambda width: abs(np.log(width / wanted))))
