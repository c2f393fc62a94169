"""The Powell-Wetherall plot: a first Linf from the right-hand tail of the pooled lengths."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..ages.lines import LineFit, Points
from ..ages.slips import blaming_slips
from ..checks import Array, DataError, number
from ..fitting.regression import regress
from ..output.calls import recorded
from ..output.display import figure
from .counting_errors import counting_covariance
from .sample import Sample, checked_sample
from .slips import slipped_classes

FEWEST_CLASSES = 3  # the least for a line with errors
LABELS = ("Cut-off length", "Mean length above it, less the cut-off")


class Wetherall(LineFit):
    """Linf and Z/K from a Powell-Wetherall plot. ``gl.lfq.powell_wetherall`` makes it.

    The points of the line share their fish, so the errors in its table are far too small.
    Those in ``stderr`` and ``intervals`` come from the counts, and allow for that.
    """

    def __init__(self, mids: Array, counts: Array, cutoffs: Array) -> None:
        self._mids = mids
        self._counts = counts
        excess, fish = _above(mids, counts, cutoffs)
        line = regress(excess, {"slope": cutoffs}, weights=fish)
        intercept, slope = line.vector
        if not -1 < slope < 0:
            raise DataError(
                f"The Powell-Wetherall slope is {slope:.3g}, and must lie between -1 and 0. "
                "Set smallest= to a length above the last large peak."
            )
        params = _from_line(intercept, slope)
        super().__init__(
            "Powell-Wetherall", params, None, line, Points(cutoffs, excess, LABELS), []
        )
        self.dof = np.inf  # the errors do not rest on the scatter about the line

    def assumption(self) -> str:
        return "The stock is steady, and the gear takes all large fish alike."

    @cached_property
    def covariance(self) -> Array:
        """The covariance of Linf and Z/K."""
        return counting_covariance(self._estimates, self._counts)

    def _estimates(self, counts: Array) -> list[float]:
        excess, fish = _above(self._mids, counts, self.x)
        slope, intercept = np.polyfit(self.x, excess, 1, w=np.sqrt(fish))
        return list(_from_line(intercept, slope).values())

    def remarks(self) -> list[str]:
        errors = " and ".join(
            f"{figure(error, 2)} for {name}" for name, error in self.stderr.items()
        )
        return [
            *super().remarks(),
            "The points share their fish, so the errors in the table are too small. "
            f"From the counts, the standard error is {errors}.",
        ]


@recorded("powell_wetherall", under="lfq")
def powell_wetherall(sample: Sample, smallest: float | None = None) -> LineFit:
    """Linf and Z/K, from how far the mean length of the fish above a cut-off exceeds it.

    That excess falls along a straight line, and reaches zero at Linf. Each point is weighted by
    its number of fish. The method assumes a steady population in which all fish have the same
    Linf, so pool a whole year, and treat the result as a first guess.

    Parameters
    ----------
    sample : Sample
        Numbers of fish measured. Its dates, if it has any, are added together.
    smallest : float, optional
        The first length that the gear catches fully, in the unit of the sample. By default, the
        class after the mode.

    Returns
    -------
    LineFit
        Linf in the unit of the sample, and Z/K, which has no unit. Their standard errors cover
        the chance in the counts, and not a failure of the assumptions.

    References
    ----------
    Powell, D. G. (1979). Estimation of mortality and growth parameters from the length frequency
    of a catch. Rapports et Procès-verbaux des Réunions, Conseil International pour l'Exploration
    de la Mer 175: 167–169.

    Wetherall, J. A. (1986). A new method for estimating growth and mortality parameters from
    length-frequency data. Fishbyte 4(1): 12–14.

    Examples
    --------
    A simulated catch of fish with a Linf of 60 cm:

    >>> import growthlab as gl
    >>> lengths = gl.simulate.catch(Linf=60, Linf_cv=0, fish=50_000)
    >>> line = gl.lfq.powell_wetherall(gl.lfq.Sample.from_fish(lengths, width=1), smallest=28)
    >>> round(line.params["Linf"], -1)
    60.0
    """
    sample = checked_sample(sample, "powell_wetherall")
    counts = sample.counts.sum(axis=1)
    cutoffs = sample.mids - sample.width / 2
    if smallest is None:
        smallest = cutoffs[counts.argmax()] + sample.width
    smallest = number(smallest, "smallest")
    use = (cutoffs >= smallest - 1e-9) & (_from_the_top(counts) > 0)
    if use.sum() < FEWEST_CLASSES:
        raise DataError(
            f"Fewer than {FEWEST_CLASSES} classes lie above {smallest:g}. Set smallest= lower."
        )
    slips = slipped_classes(sample)
    with blaming_slips(slips):
        line = Wetherall(sample.mids[use], counts[use], cutoffs[use])
    line.warnings += slips
    return line.carry(sample)


def _from_the_top(values: Array) -> Array:
    """The sum of each class and all the classes above it."""
    return np.cumsum(values[::-1])[::-1]


def _above(mids: Array, counts: Array, cutoffs: Array) -> tuple[Array, Array]:
    """How far the mean length above each cut-off exceeds it, and the number of those fish."""
    fish = _from_the_top(counts)
    return _from_the_top(counts * mids) / fish - cutoffs, fish


def _from_line(intercept: float, slope: float) -> dict[str, float]:
    return {"Linf": -intercept / slope, "Z/K": -(1 + slope) / slope}
