"""Natural mortality from published rules, and total mortality from a catch curve."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..checks import Array, DataError, Value, number
from ..fitting.intervals import Estimated
from ..fitting.regression import INTERCEPT, regress
from ..fitting.settings import interval
from ..lfq.cohorts.separation import histogram
from ..output.calls import remembered

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Our assumption: for 95% of stocks, the true M is within this factor of a rule's value.
BY_GROWTH, BY_AGE = 3, 2
# Shares of Linf. Past the first, fish with a high Linf of their own flatten the catch curve. Past
# the second, a length says little about age.
LARGE, NEAR_LINF = 0.8, 0.95


def from_growth(Linf: Value, K: Value) -> Value:
    """The rule of Then et al. (2015), for Linf in cm and K per year."""
    return 4.118 * K**0.73 * Linf**-0.33


class NaturalMortality(Estimated):
    """M per year by each rule. The rules are averages over many stocks, so the limits are wide."""

    def __init__(self, rules: dict[str, tuple[float, int]]) -> None:
        self.params = {name: float(M) for name, (M, _) in rules.items()}
        self.stderr = {name: float(M * np.log(by) / 1.96) for name, (M, by) in rules.items()}
        self.intervals = {name: (float(M / by), float(M * by)) for name, (M, by) in rules.items()}
        self.units, self.warnings = dict.fromkeys(rules, "rate"), []

    def title(self) -> str:
        return "Natural mortality M, per year"

    def remarks(self) -> list[str]:
        return [
            f"The limits assume that a rule on growth is right to a factor of {BY_GROWTH}, and one "
            f"on the oldest age to a factor of {BY_AGE}."
        ]


@remembered
def natural_mortality(
    Linf: float | None = None,
    K: float | None = None,
    temperature: float | None = None,
    oldest: float | None = None,
) -> NaturalMortality:
    """M by each rule for which you give the inputs.

    Linf is in **cm**, K per year, the mean water `temperature` in °C, and `oldest` in years.
    """
    rules = {}
    if Linf is not None or K is not None or temperature is not None:
        Linf, K = number(Linf, "Linf", above=0), number(K, "K", above=0)
        rules["Then, growth"] = float(from_growth(Linf, K)), BY_GROWTH
        if temperature is not None:
            warmth = number(temperature, "temperature in °C", above=0, below=40) ** 0.4634
            rules["Pauly"] = 10**-0.0066 * Linf**-0.279 * K**0.6543 * warmth, BY_GROWTH
    if oldest is not None:
        oldest = number(oldest, "oldest", above=0)
        rules["Then, oldest age"] = 4.899 * oldest**-0.916, BY_AGE
        rules["Hoenig"] = np.exp(1.46) * oldest**-1.01, BY_AGE
    if not rules:
        raise DataError("Give Linf and K, or the oldest age.")
    result = NaturalMortality(rules)
    if Linf is not None and Linf > 300:
        result.warnings.append(f"These rules need Linf in cm. Is {Linf:g} in mm?")
    return result


def converted(
    mids: Array, counts: Array, width: float, Linf: Value, K: Value
) -> tuple[Array, Array]:
    """Each class's age since length 0, and ln of its catch for each year that a fish is in it."""
    with np.errstate(all="ignore"):
        lower, age, upper = (-np.log(1 - (mids + at * width) / Linf) / K for at in (-0.5, 0, 0.5))
        return age, np.log(counts / (upper - lower))


class CatchCurve(Estimated):
    """Total mortality Z. `used` marks the classes in the line.

    `Lc` is the length at which the catch reaches half of what the line expects.
    """

    units = {"Z": "rate"}

    def __init__(self, mids: Array, age: Array, height: Array, used: Array) -> None:
        self.mids, self.age, self.height, self.used = mids, age, height, used
        line = regress(height[used], {"age": age[used]})
        self.params, self.stderr = {"Z": -line.coefficients["age"]}, {"Z": line.stderr["age"]}
        self.n, self.dof, self.warnings = line.n, line.n - 2, []
        if self.params["Z"] <= 0:
            raise DataError("The catch does not fall with age. Check Linf, and the classes used.")
        self.line = line.coefficients[INTERCEPT] - self.params["Z"] * age
        rising = slice(0, used.argmax() + 1)
        taken = np.maximum.accumulate(np.exp(height[rising] - self.line[rising]))
        self.Lc = float(np.interp(0.5, taken, mids[rising]))
        if line.r2 < 0.8:
            self.warnings.append(f"The catch curve is far from a line (R² = {line.r2:.2f}).")

    def title(self) -> str:
        return "Length-converted catch curve"

    def remarks(self) -> list[str]:
        first, last = self.mids[self.used][[0, -1]]
        return [
            f"From {self.n} classes, {first:g} to {last:g}. The interval takes Linf and K as known."
            " It assumes even recruitment, and a gear that takes all large fish equally."
        ]

    def plot(self, ax: "Axes | None" = None, unit: str = "") -> "Axes":
        """The converted catch against age, with its line."""
        from ..plots.stock import plot_catch_curve

        return plot_catch_curve(ax, self.age, self.height, self.line, self.used)


@remembered
def catch_curve(
    mids: ArrayLike,
    counts: ArrayLike,
    Linf: float,
    K: float,
    lengths: tuple[float, float] | None = None,
) -> CatchCurve:
    """Total mortality Z per year, from the length classes of a whole year's catch.

    `lengths` gives the first and last midpoint to use. By default the line starts one class after
    the highest point, and ends before the first class that is near Linf or has under 5 fish.
    """
    x, y, width = histogram(mids, counts)
    Linf, K = number(Linf, "Linf", above=0), number(K, "K", above=0)
    age, height = converted(x, y, width, Linf, K)
    used = np.isfinite(height)
    if lengths is None:
        used &= x + width / 2 < NEAR_LINF * Linf
        used &= np.arange(len(x)) > np.where(used, height, -np.inf).argmax()
        used &= np.cumsum(used & (y < 5)) == 0
        if (smaller := used & (x + width / 2 < LARGE * Linf)).sum() >= 5:
            used = smaller
    else:
        low, high = interval(lengths, "lengths")
        used &= (x > low - width / 100) & (x < high + width / 100)
    if used.sum() < 3:
        raise DataError(
            "A catch curve needs 3 full classes between the commonest length and Linf, and there "
            f"are {used.sum()}. Check that Linf ({Linf:g}) is in the unit of the lengths."
        )
    result = CatchCurve(x, age, height, used)
    if x[y > 0].max() < 0.3 * Linf:
        result.warnings.append(
            f"The largest fish is {x[y > 0].max():g} long, and Linf is {Linf:g}. Are both in one "
            "unit? If not, Z is far too high."
        )
    return result
