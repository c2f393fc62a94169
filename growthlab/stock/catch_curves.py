"""Total mortality from how the catch falls with age."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..checks import Array, DataError, Value, number
from ..core.result import Result
from ..fitting.regression import regress
from ..fitting.settings import interval
from ..lfq.cohorts.separation import histogram
from ..messages import Message
from ..output.calls import recorded
from ..values.units import Units
from .findings import deaths

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LARGE = 0.8  # of Linf. Past it, fish with a high Linf of their own flatten the catch curve
NEAR_LINF = 0.95  # of Linf. Past it, a length says little about age
FEWEST_FISH = 5  # in a class that is used
FEWEST_CLASSES = 3
ENOUGH_CLASSES = 5  # with this many below LARGE, the larger ones are left out
STRAIGHT_R2 = 0.8
TOO_SMALL = 0.3  # of Linf. If no fish is larger, the two are likely in different units


def converted(
    mids: Array, counts: Array, width: float, Linf: Value, K: Value
) -> tuple[Array, Array]:
    """Each class's age since length 0, and ln of its catch for each year that a fish is in it."""

    def age_at(length: Array) -> Array:
        return -np.log(1 - length / Linf) / K

    with np.errstate(all="ignore"):
        years_in_class = age_at(mids + width / 2) - age_at(mids - width / 2)
        return age_at(mids), np.log(counts / years_in_class)


class CatchCurve(Result):
    """Total mortality Z, per year.

    Attributes
    ----------
    mids, age, height : array
        Each class's midpoint, its age since length 0, and ln of its catch a year.
    used : array
        Which classes are in the line.
    line : array
        The height of the line at each class.
    Lc : float
        The length at which the catch reaches half of what the line expects.
    """

    units = {"Z": "rate"}

    def __init__(
        self, mids: Array, age: Array, height: Array, used: Array, warnings: Iterable[str] = ()
    ) -> None:
        self.mids = mids
        self.age = age
        self.height = height
        self.used = used
        regression = regress(height[used], {"age": age[used]})
        intercept, slope = regression.vector
        if slope >= 0:
            raise DataError("The catch does not fall with age. Check Linf, and the classes used.")
        self.line = intercept + slope * age
        rising = slice(0, used.argmax() + 1)
        share_caught = np.maximum.accumulate(np.exp(height[rising] - self.line[rising]))
        self.Lc = float(np.interp(0.5, share_caught, mids[rising]))
        bent = []
        if regression.r2 < STRAIGHT_R2:
            text = f"The catch curve is far from a line (R² = {regression.r2:.2f})."
            bent.append(Message("missed_pattern", text))
        super().__init__(
            {"Z": -slope},
            covariance=regression.covariance[1:, 1:],
            dof=regression.dof,
            n=regression.n,
            warnings=[*bent, *warnings],
            measured_in=Units(time="years"),
        )

    def finding(self) -> list[str]:
        return deaths(self)

    def title(self) -> str:
        return "Length-converted catch curve"

    def remarks(self) -> list[str]:
        first, last = self.mids[self.used][[0, -1]]
        return [
            f"From {self.n} classes, {first:g} to {last:g}. The interval takes Linf and K as known,"
            " and the year classes as even."
        ]

    def assumption(self) -> str:
        return "The gear takes all large fish equally. If they escape it, Z comes out too high."

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw the converted catch against age, on `ax` or in a new figure. `unit` is not used."""
        from ..plots.stock import plot_catch_curve

        return plot_catch_curve(ax, self.age, self.height, self.line, self.used)


@recorded("catch_curve")
def catch_curve(
    mids: ArrayLike,
    counts: ArrayLike,
    Linf: float,
    K: float,
    lengths: tuple[float, float] | None = None,
) -> CatchCurve:
    """Total mortality Z, from the length classes of a whole year's catch.

    Each class is given an age by the growth curve. The catch falls with age at the rate Z.

    Parameters
    ----------
    mids : array
        The midpoint of each length class, in any unit.
    counts : array
        The number of fish in each.
    Linf : float
        In the unit of ``mids``.
    K : float
        Per year.
    lengths : pair of float, optional
        The first and the last midpoint to use, in the unit of ``mids``. By default the line starts
        one class after the highest point, and ends before the first class that is near Linf or
        has under 5 fish.

    Returns
    -------
    CatchCurve
        Z per year, and the length at first capture in ``Lc``.

    References
    ----------
    This is Pauly's length-converted catch curve, as in FiSAT and the R package TropFishR.

    Examples
    --------
    >>> import growthlab as gl
    >>> lengths = gl.simulate.catch(Linf=60, K=0.25, M=0.35, F=0.6)  # simulated
    >>> catch = gl.lfq.Sample.from_fish(lengths, width=2)
    >>> round(gl.catch_curve(catch.mids, catch.counts[:, 0], Linf=60, K=0.25).params["Z"], 1)
    0.9
    """
    mids, counts, width = histogram(mids, counts)
    Linf = number(Linf, "Linf", above=0)
    K = number(K, "K", above=0)
    age, height = converted(mids, counts, width, Linf, K)
    if lengths is None:
        used = _fully_caught(counts, height, (mids + width / 2) / Linf)
    else:
        low, high = interval(lengths, "lengths")
        used = np.isfinite(height) & (mids > low - width / 100) & (mids < high + width / 100)
    if used.sum() < FEWEST_CLASSES:
        raise DataError(
            f"A catch curve needs {FEWEST_CLASSES} full classes between the commonest length and "
            f"Linf, and there are {used.sum()}. Check that Linf ({Linf:g}) is in the unit of the "
            "lengths."
        )
    warnings = []
    largest = mids[counts > 0].max()
    if largest < TOO_SMALL * Linf:
        text = (
            f"The largest fish is {largest:g} long, and Linf is {Linf:g}. Are both in one "
            "unit? If not, Z is far too high."
        )
        warnings.append(Message("doubtful_unit", text))
    return CatchCurve(mids, age, height, used, warnings)


def _fully_caught(counts: Array, height: Array, share_of_Linf: Array) -> Array:
    """The classes from just after the highest point, until they thin out or come near Linf."""
    used = np.isfinite(height) & (share_of_Linf < NEAR_LINF)
    highest = np.where(used, height, -np.inf).argmax()
    used &= np.arange(len(counts)) > highest
    thin_so_far = np.cumsum(used & (counts < FEWEST_FISH))
    used &= thin_so_far == 0
    smaller = used & (share_of_Linf < LARGE)
    return smaller if smaller.sum() >= ENOUGH_CLASSES else used
