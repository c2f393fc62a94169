"""From a growth curve to advice on fishing, with the doubt in Linf, K and M carried through."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..checks import Array, DataError, known, number
from ..fitting.intervals import Estimated
from ..fitting.settings import interval
from ..lfq.sample import Sample
from ..output.calls import remembered
from ..output.display import figure
from ..values.units import IN_MM
from .draws import DRAWS, of_growth, of_total_mortality
from .mortality import BY_GROWTH, CatchCurve, catch_curve, from_growth
from .yields import reference_F, relative_yield

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Advice(Estimated):
    """`samples` has a row for each draw of Linf, K and M, with all that follows from it.

    "best Lc" is the length at which a cohort weighs most, the best for heavy fishing.
    With a catch, there are also Z, today's F, and `catch_curve`.
    """

    units = {"Linf": "length", "best Lc": "length"}
    units |= dict.fromkeys(["K", "M", "F0.1", "Fmax", "Z", "F"], "rate")

    def __init__(
        self,
        draws: pd.DataFrame,
        Lc: float,
        line: CatchCurve | None,
        notes: list[str],
        warnings: list[str],
    ) -> None:
        K, M, share = draws["K"].to_numpy(), draws["M"].to_numpy(), Lc / draws["Linf"].to_numpy()
        if line:
            draws["F"] = (draws["Z"] - M).clip(lower=0)
        draws["F0.1"], draws["Fmax"] = reference_F(0.1, K, M, share), reference_F(0, K, M, share)
        if line:
            draws["F / F0.1"] = draws["F"] / draws["F0.1"]
        draws["best Lc"] = draws["Linf"] * 3 * K / (3 * K + M)
        self._draws, self.samples, self.Lc, self.catch_curve = draws, draws[1:], Lc, line
        self.params, self.notes, self.warnings = draws.iloc[0].to_dict(), notes, warnings
        limits = self.samples.quantile([0.025, 0.16, 0.84, 0.975], interpolation="nearest")
        self.intervals = {name: tuple(limits[name].iloc[[0, -1]].tolist()) for name in self.params}
        self.stderr = (limits.replace(np.inf, np.nan).diff().iloc[2] / 2).to_dict()
        if line and self.params["F"] == 0:
            self.warnings.append("Z is below M, which cannot be. One of them, or K, is wrong.")

    @property
    def chance_too_high(self) -> float:
        """The share of the draws in which today's F is above F0.1. It needs a catch."""
        return float((self.samples["F / F0.1"] > 1).mean()) if self.catch_curve else np.nan

    def against_today(self, effort: Array, Lc: float | None = None) -> tuple[Array, Array]:
        """The yield with these shares of today's effort and a new Lc, as a share of today's.

        It gives the estimate, and a row for each of some 400 draws. It needs a catch.
        """
        if not self.params.get("F"):
            raise DataError("This needs today's fishing, from gl.advise(growth, catch=sample).")
        draws = self._draws[self._draws["F"] > 0][:401]
        return self._yields(draws, draws[["F"]].to_numpy() * effort, Lc or self.Lc, "F")

    def _yields(self, draws: pd.DataFrame, F: Array, Lc: float, at: str) -> tuple[Array, Array]:
        Linf, K, M, reference = draws[["Linf", "K", "M", at]].to_numpy().T[..., None]
        with np.errstate(all="ignore"):
            shares = relative_yield(F, K, M, Lc / Linf)
            shares = np.nan_to_num(shares / relative_yield(reference, K, M, self.Lc / Linf))
        return shares[0], shares[1:]

    def title(self) -> str:
        return f"Yield per recruit, for fish caught from a length of {figure(self.Lc, 3)}"

    def remarks(self) -> list[str]:
        verdict = []
        if self.catch_curve:
            chance = self.chance_too_high
            said = "too hard" if chance > 0.9 else "within F0.1" if chance < 0.1 else None
            found = f"Fishing is {said}" if said else "These data cannot say if fishing is too hard"
            verdict = [f"{found}: F is above F0.1 in {chance:.0%} of the draws."]
        scope = "Yield per recruit ignores spawning: a stock can fail well below Fmax."
        return [*verdict, " ".join([*self.notes, scope])]

    def plot(self, ax: "Axes | None" = None, unit: str = "") -> "Axes":
        """Yield against fishing mortality, with its 95% band."""
        from ..plots.stock import plot_yield

        F = np.linspace(0, max(4 * self.params["F0.1"], 1.2 * self.params.get("F", 0)), 120)
        names = ["F0.1", "Fmax", "F"]
        marks = {name: self.params[name] for name in names if name in self.params}
        return plot_yield(ax, F, *self._yields(self._draws[:401], F, self.Lc, "F0.1"), marks)


@remembered
def advise(
    growth: Any,
    Lc: float | None = None,
    M: float | tuple[float, float] | None = None,
    catch: Sample | None = None,
    length_unit: str | None = None,
) -> Advice:
    """F0.1, Fmax and the best length at first capture, with intervals.

    growth: a von Bertalanffy fit to ages, tags or lengths, or a dictionary of exact Linf and K.
    Lc: the length from which fish are caught. By default it is read from the `catch`.
    M: natural mortality per year, or its 95% limits. By default it comes from growth.
    catch: the lengths of a whole year's catch, which give today's fishing mortality.
    length_unit: needed for M from growth, if the data do not say. Without it, cm is assumed.
    """
    rng = np.random.default_rng(0)
    draws, notes = of_growth(growth, rng), []
    (Linf, K), warnings = draws.iloc[0], list(getattr(growth, "warnings", []))
    chance = np.r_[0, rng.normal(size=DRAWS)] / 1.96
    if M is None:
        sources = getattr(growth, "data", None), catch
        unit = length_unit or next(
            filter(None, (getattr(s, "length_unit", "") for s in sources)), ""
        )
        known(unit or "cm", IN_MM, "unit of length")
        if not unit and Linf > 150:
            warnings.append('M assumes that lengths are in cm. If not, set length_unit="mm".')
        in_cm = draws["Linf"] * IN_MM[unit or "cm"] / 10
        draws["M"] = from_growth(in_cm, draws["K"]) * BY_GROWTH**chance
        notes.append(
            f"M is from growth (Then et al. 2015), with lengths in {unit or 'cm'}, and is taken to "
            f"be right to a factor of {BY_GROWTH}."
        )
    else:
        ends = interval(M, "M") if np.ndim(M) else (M, M)
        low, high = (number(each, "M", above=0) for each in ends)
        draws["M"] = np.sqrt(low * high) * np.sqrt(high / low) ** chance
        notes += ["M is taken as exact."] * (low == high)
    notes += ["Linf and K are taken as exact."] * isinstance(growth, Mapping)
    line = None
    if catch is not None:
        if not isinstance(catch, Sample):
            raise DataError("catch must be length frequencies, from gl.read or gl.lfq.Sample.")
        line = catch_curve(catch.mids, catch.counts.sum(axis=1), Linf, K)
        draws["Z"] = of_total_mortality(line, catch, draws, rng)
        warnings += line.warnings
        notes.append("Z assumes even recruitment, and a gear that takes all large fish equally.")
    if Lc is None and line is None:
        raise DataError("Advice needs the length from which fish are caught. Set it with Lc=.")
    Lc = number(line.Lc if Lc is None and line else Lc, "Lc", above=0, below=Linf)
    if Lc < 0.1 * Linf and line is None:
        warnings.append(f"Lc is {Lc:g}, and Linf is {figure(Linf)}. Are both in one unit?")
    return Advice(draws, Lc, line, notes, warnings)
