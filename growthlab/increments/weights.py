"""Growth increments in weight, as a farm records them."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..ages.models.parameters import K
from ..ages.models.weight import WINF
from ..biology import specific_growth_rate, weight_to_length
from ..checks import Array, DataError, Value, column, counted, number
from ..fitting import verdicts
from ..fitting.joint import Kimura
from ..fitting.observations import Observations
from ..fitting.search import lowest
from ..output.display import figure
from .fabens import TagFit, fabens, increment
from .records import Increments


def grown(first: Array, interval: Array, Winf: Value, K: Value, b: float) -> Array:
    """The weight after the interval. Its root, like a length, follows Fabens' formula."""
    root = first ** (1 / b)
    return (root + increment(root, interval, np.power(Winf, 1 / b), K)) ** b


class WeightFit(TagFit):
    """Winf and K fitted to increments in weight. The residuals are on the log scale."""

    b: float

    def title(self) -> str:
        return "Fabens fit to growth in weight"

    def remarks(self) -> list[str]:
        timed = self.interval > 0
        rate = specific_growth_rate(
            self.first[timed], self.second[timed], 365 * self.interval[timed]
        )
        return [
            *super().remarks(),
            f"Weight is taken to follow length to the power b = {self.b:g}. With intervals in "
            f"years, the mean specific growth rate is {figure(rate.mean(), 3)}% a day.",
        ]

    def predict(self, first: ArrayLike, interval: ArrayLike) -> Array:
        """The weight that a fish of weight `first` reaches after the interval."""
        return grown(np.asarray(first, float), np.asarray(interval, float), **self.params, b=self.b)


def fabens_weight(
    first: ArrayLike, second: ArrayLike, interval: ArrayLike, b: float = 3.0
) -> WeightFit:
    """Fit Winf and K to pairs of weights, with `interval` in years. The error is multiplicative.

    `b` is the power in W = a L^b. K is the same as that of the fish's length.
    """
    b = number(b, "b", above=1, below=5)
    roots = fabens(column(first, "first") ** (1 / b), column(second, "second") ** (1 / b), interval)
    W1, W2, dt = roots.first**b, roots.second**b, roots.interval
    if (W1 * W2 == 0).any():
        raise DataError("No weight can be zero. Leave out the fish that were not weighed.")
    largest, w = roots.largest**b, np.ones(len(dt))
    problem = replace(
        roots.problem,
        curve=lambda params: grown(W1, dt, params[0], params[1], b),
        parameters=[WINF, K],
        names=("Winf", "K"),
        scale=np.array([largest, roots.problem.scale[1]]),
        linear=np.zeros(2, bool),
        log=True,
    )
    starts = np.array([roots.vector ** [b, 1], [2 * largest, 0.5 / dt.mean()]])
    solved = lowest(problem.solve(starts, np.log(W2), w), problem)
    notes = [note for note in roots.warnings if note.startswith(("Left out", "Kept"))]
    result = WeightFit(problem, Observations(np.log(W2), w, np.arange(len(w))), solved, notes)
    result.first, result.second, result.interval, result.largest, result.b = W1, W2, dt, largest, b
    result.warnings += verdicts.on_estimates(problem, result.params, result.stderr, largest)
    return result


class WeightIncrements(Increments):
    """`Increments` in which `first` and `second` are weights, and `length_unit` is of weight."""

    size = "weight"

    def fabens(self, b: float = 3.0) -> WeightFit:
        """`gl.fabens_weight` on these records, with K per year."""
        result = fabens_weight(self.first, self.second, self.years, b)
        result.warnings[:0], result.data = self.warnings, self
        return result

    def kimura(self) -> Kimura:
        """Groups are compared only in length."""
        raise DataError("Weights are fitted one group at a time. Choose its rows with where=.")

    def to_lengths(self, a: float, b: float = 3.0) -> Increments:
        """The same records in length, by W = a L^b, for `gl.ponds` and `gl.grotag`."""
        first, second = (weight_to_length(each, a, b) for each in (self.first, self.second))
        result = Increments(
            first, second, self.interval, self.unit, self.covariates, self.group, self.release
        )
        result.warnings, result.account, result.repeated = (
            list(self.warnings),
            self.account,
            self.repeated,
        )
        return result

    def title(self) -> str:
        return f"{counted(len(self), 'increment')} in weight, {self.negative} of them negative"
