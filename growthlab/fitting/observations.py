"""Observations grouped into cells that share one prediction, such as all fish of one age.

Least squares needs only each cell's total weight and weighted mean, so a fit costs as much as
the number of distinct ages, however many fish there are.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, complete_rows, counted, known
from ..messages import Message


@dataclass(frozen=True)
class Observations:
    """Each observation's value (on the scale of the errors), weight and cell."""

    y: Array
    w: Array
    cell: Array

    def means(self, y: Array | None = None, w: Array | None = None) -> tuple[Array, Array]:
        """Each cell's mean and total weight. Stacks of `y` or `w` give a row each."""
        y = self.y if y is None else y
        w = self.w if w is None else w
        y, w = np.broadcast_arrays(y, w)
        # Each row of a stack gets cell numbers of its own, so that one count sums them all.
        cells = int(self.cell.max()) + 1
        rows = y.size // len(self.cell)
        index = (self.cell + cells * np.arange(rows)[:, None]).ravel()
        shape = (*y.shape[:-1], cells)
        total = np.bincount(index, (w * y).ravel()).reshape(shape)
        weight = np.bincount(index, w.ravel()).reshape(shape)
        mean = np.divide(total, weight, out=np.zeros_like(total), where=weight > 0)
        return mean, weight


def usable_rows(weights: ArrayLike | None, **columns: Array) -> tuple[Array, Array, list[Message]]:
    """The rows to fit, their weights, and sentences that count the rows left out."""
    if weights is not None:
        columns["weights"] = column(weights, "weights")
    keep, notes = complete_rows(**columns)
    w = columns.get("weights", np.ones(len(keep)))
    weightless = keep & (w == 0)
    if weightless.any():
        text = f"Left out {counted(int(weightless.sum()), 'row')} with a weight of zero."
        notes.append(Message("zero_values", text))
    keep &= ~weightless
    if not keep.any():
        raise DataError(" ".join(["There are no rows to fit.", *notes]))
    return keep, w[keep], notes


def on_error_scale(length: Array, error: str) -> Array:
    """The lengths themselves, or their logarithms if the error is multiplicative."""
    known(error, ["additive", "multiplicative"], "error")
    if error == "additive":
        return length
    if (length == 0).any():
        raise DataError("Multiplicative error takes logarithms, so no length can be zero.")
    return np.log(length)
