"""Length classes: checking them, and choosing them for fish measured one by one."""

import numpy as np

from ..checks import Array, DataError, number

MOST_CLASSES = 5000
MOST_KEPT = 150  # with more distinct values than this, midpoints are only fine measurements


def class_width(mids: Array) -> float:
    """The width of sorted classes, which must be even and leave no gap."""
    if len(mids) < 3:
        raise DataError(f"Too few length classes: 3 are needed, and there are {len(mids)}.")
    if np.isnan(mids).any():
        raise DataError("A length class has no length.")
    steps = np.diff(mids)
    if steps.min() <= 0:
        at = mids[1:][steps.argmin()]
        raise DataError(f"The length classes must rise, but {at:g} is repeated or out of order.")
    if (uneven := steps > steps.min() * 1.02).any():
        at = int(uneven.argmax())
        raise DataError(
            f"The length classes have a gap or an uneven step between {mids[at]:g} and "
            f"{mids[at + 1]:g}; elsewhere they are {steps.min():g} apart. "
            "Give every class, with a count of 0 if it is empty."
        )
    return float(steps.mean())


def classes_for(lengths: Array, width: float | None) -> tuple[float, float, list[str]]:
    """The width, the place of one edge, and a note if the width was chosen here.

    Lengths such as 2.5, 7.5 and 12.5 are midpoints, and keep their classes. Lengths that are
    multiples of their step count as lower edges.
    """
    step, notes = _step(lengths), []
    midpoints = bool(step) and not _is_multiple(lengths.min(), step)
    if width is None and midpoints and np.ptp(lengths) / step < MOST_KEPT:
        width, notes = step, [f"Took the lengths as midpoints of classes {step:g} wide."]
    elif width is None:
        width = _round_width(lengths)
        if step and not _is_multiple(width, step):  # or some classes could never hold a fish
            width = step * max(1, round(width / step))
        notes = [f"Grouped the fish into classes {width:g} wide; width= sets this."]
    width = number(width, "width", above=0)
    if np.ptp(lengths) / width > MOST_CLASSES:
        raise DataError(f"A width of {width:g} gives more than {MOST_CLASSES} classes.")
    aligned = midpoints and _is_multiple(width, step)
    return width, float(np.round(lengths.min() - step / 2, 9) % step) if aligned else 0.0, notes


def _is_multiple(values: float | Array, step: float) -> bool:
    return bool(np.allclose(values / step, np.round(values / step), 0, 1e-4))


def _step(lengths: Array) -> float:
    """The even step in which the lengths were recorded, or 0 if they show none."""
    distinct = np.unique(lengths.round(9))
    if len(distinct) < 4 or len(lengths) < 2 * len(distinct):
        return 0.0
    step = float(np.diff(distinct).min().round(9))
    return step if _is_multiple(distinct - distinct[0], step) else 0.0


def _round_width(lengths: Array) -> float:
    """A round width near 1/30 of the range that is a multiple of the step of measurement."""
    wanted = (np.ptp(lengths) or 1.0) / 30
    widths = np.outer(10.0 ** (np.floor(np.log10(wanted)) + np.arange(3)), [1, 2, 5]).ravel()
    distinct = np.unique(lengths)
    steps = [w for w in widths if np.allclose(distinct / w, np.round(distinct / w), 0, 1e-6)]
    if steps:
        widths = widths[np.isclose(widths / steps[-1], np.round(widths / steps[-1]), 0, 1e-6)]
    return float(widths[np.abs(np.log(widths / wanted)).argmin()])
