"""From a growth curve to advice on fishing, with the doubt in Linf, K and M carried through."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..checks import Array, DataError, known, number
from ..core.result import Interval, Picture, Result
from ..fitting.settings import Values, interval
from ..lfq.sample import Sample
from ..messages import Message
from ..output.calls import recorded
from ..output.display import figure
from ..values.units import IN_MM, Units, length_factor
from .catch_curves import CatchCurve, catch_curve
from .draws import of_growth, of_total_mortality, within_factor
from .mortality import BY_GROWTH, from_growth
from .yields import reference_F, relative_yield

if TYPE_CHECKING:
    from matplotlib.axes import Axes

TOO_HARD, WITHIN = 0.9, 0.1  # the shares of draws above F0.1 that give a verdict
DRAWN = 400  # draws in a figure's band
LARGE_FOR_CM = 150  # a larger Linf with no unit may well be in mm
TINY_LC = 0.1  # of Linf: a smaller Lc is likely in another unit


class Advice(Result):
    """Reference points for fishing, and with a catch also Z and today's F.

    "best Lc" is the length at which a cohort weighs most, the best for heavy fishing.

    Attributes
    ----------
    samples : pandas.DataFrame
        A row for each draw of Linf, K and M, with all that follows from it.
    Lc : float
        The length from which fish are caught.
    catch_curve : CatchCurve or None
        Where Z comes from.
    """

    units = {"Linf": "length", "best Lc": "length"}
    units |= dict.fromkeys(["K", "M", "F0.1", "Fmax", "Z", "F"], "rate")

    def __init__(
        self,
        draws: pd.DataFrame,
        Lc: float,
        line: CatchCurve | None,
        notes: Iterable[str],
        warnings: Iterable[str],
        length_unit: str | None,
    ) -> None:
        self.Lc = Lc
        self.catch_curve = line
        self._draws = _with_reference_points(draws, Lc)
        self.samples = self._draws[1:]
        # Fmax can be infinite, so the error is half the range of the middle 68%, and not an s.d.
        low, high = self._quantiles(0.16, 0.84).replace(np.inf, np.nan).to_numpy()
        super().__init__(
            self._draws.iloc[0].to_dict(),
            stderr=dict(zip(self._draws, (high - low) / 2, strict=True)),
            warnings=warnings,
            notes=notes,
            measured_in=Units(length=length_unit, time="years"),
        )
        if self.params.get("F") == 0:
            text = "Z is below M, which cannot be. One of them, or K, is wrong."
            self.warnings.append(Message("impossible_mortality", text))

    def _quantiles(self, low: float, high: float) -> pd.DataFrame:
        return self.samples.quantile([low, high], interpolation="nearest")

    def _limits(self) -> dict[str, Interval]:
        limits = self._quantiles(0.025, 0.975)
        return {name: tuple(limits[name].tolist()) for name in self.params}

    @property
    def chance_too_high(self) -> float:
        """The share of the draws in which today's F is above F0.1. It needs a catch."""
        return float((self.samples["F / F0.1"] > 1).mean()) if self.catch_curve else np.nan

    def against_today(self, effort: Array, Lc: float | None = None) -> tuple[Array, Array]:
        """The yield with other effort or another mesh, as a share of today's. It needs a catch.

        Parameters
        ----------
        effort : array
            Shares of today's effort.
        Lc : float, optional
            A new length at first capture, in the unit of Linf.

        Returns
        -------
        estimate, draws : array
            The second has a row for each of some 400 draws.
        """
        if not self.params.get("F"):
            raise DataError("This needs today's fishing, from gl.advise(growth, catch=sample).")
        draws = self._draws[self._draws["F"] > 0][: DRAWN + 1]
        return self._yields(draws, draws[["F"]].to_numpy() * effort, Lc or self.Lc, "F")

    def _yields(self, draws: pd.DataFrame, F: Array, Lc: float, at: str) -> tuple[Array, Array]:
        """As a share of the yield with today's Lc and the F in the column `at`."""
        Linf, K, M, reference = draws[["Linf", "K", "M", at]].to_numpy().T[..., None]
        with np.errstate(all="ignore"):
            shares = relative_yield(F, K, M, Lc / Linf)
            shares = np.nan_to_num(shares / relative_yield(reference, K, M, self.Lc / Linf))
        return shares[0], shares[1:]

    def title(self) -> str:
        length = f"{figure(self.Lc, 3)} {self.measured_in.size}".strip()
        return f"Yield per recruit, for fish caught from a length of {length}"

    def remarks(self) -> list[str]:
        scope = "Yield per recruit ignores spawning: a stock can fail well below Fmax."
        if not self.catch_curve:
            return [scope]
        chance = self.chance_too_high
        if chance > TOO_HARD:
            verdict = "Fishing is too hard"
        elif chance < WITHIN:
            verdict = "Fishing is within F0.1"
        else:
            verdict = "These data cannot say if fishing is too hard"
        return [f"{verdict}: F is above F0.1 in {chance:.0%} of the draws.", scope]

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw yield against F, with its band, on `ax` or in a new figure. `unit` is not used."""
        from ..plots.stock import plot_yield

        F = np.linspace(0, max(4 * self.params["F0.1"], 1.2 * self.params.get("F", 0)), 120)
        marked = ["F0.1", "Fmax", "F"]
        marks = {name: self.params[name] for name in marked if name in self.params}
        best, draws = self._yields(self._draws[: DRAWN + 1], F, self.Lc, "F0.1")
        return plot_yield(ax, F, best, draws, marks)

    def pictures(self) -> list[Picture]:
        of_catch = self.catch_curve.pictures() if self.catch_curve else []
        return [*of_catch, *super().pictures()]

    def parts(self) -> dict[str, Result]:
        return {"catch_curve": self.catch_curve} if self.catch_curve else {}


def _with_reference_points(draws: pd.DataFrame, Lc: float) -> pd.DataFrame:
    table = draws.copy()
    K = draws["K"].to_numpy()
    M = draws["M"].to_numpy()
    caught_from = Lc / draws["Linf"].to_numpy()
    if "Z" in draws:
        table["F"] = (draws["Z"] - M).clip(lower=0)
    table["F0.1"] = reference_F(0.1, K, M, caught_from)
    table["Fmax"] = reference_F(0, K, M, caught_from)
    if "Z" in draws:
        table["F / F0.1"] = table["F"] / table["F0.1"]
    table["best Lc"] = draws["Linf"] * 3 * K / (3 * K + M)
    return table


@recorded("advice")
def advise(
    growth: Result | Values,
    Lc: float | None = None,
    M: float | tuple[float, float] | None = None,
    catch: Sample | None = None,
    length_unit: str | None = None,
) -> Advice:
    """F0.1, Fmax and the best length at first capture, with intervals.

    With a catch, it also says how hard the stock is fished. Rates come out per year, whatever the
    unit of the ages, and a catch in another unit of length is converted to that of the curve.

    Parameters
    ----------
    growth : Result or dict
        A von Bertalanffy fit to ages, tags or lengths. If it has no unit of time, years are
        assumed. Or exact values, as in ``{"Linf": 60, "K": 0.25}``, with K per year.
    Lc : float, optional
        The length from which fish are caught, in the unit of Linf. By default it is read from
        the catch.
    M : float or pair of float, optional
        Natural mortality per year, or its 95% limits. By default it comes from growth.
    catch : Sample, optional
        The lengths of a whole year's catch.
    length_unit : {"mm", "cm", "m", "in"}, optional
        The unit of Linf, if the fit does not know it. Failing that it is the unit of the catch,
        and failing that, cm.

    Returns
    -------
    Advice

    References
    ----------
    Beverton, R. J. H. and Holt, S. J. (1957). On the Dynamics of Exploited Fish Populations.
    Fishery Investigations, Series II, 19. HMSO, London.

    Examples
    --------
    >>> import growthlab as gl
    >>> advice = gl.advise({"Linf": 60, "K": 0.3}, Lc=25, M=0.45)
    >>> round(advice.params["F0.1"], 2)
    0.35
    """
    if catch is not None and not isinstance(catch, Sample):
        raise DataError("catch must be length frequencies, from gl.read or gl.lfq.Sample.")
    growth = _as_result(growth)
    unit = _unit_of_length(growth, catch, length_unit)
    rng = np.random.default_rng(0)
    draws = of_growth(growth, rng)
    Linf, K = draws.iloc[0]
    warnings = list(growth.warnings)

    draws["M"], notes = _natural_mortality(M, draws, unit, rng)
    if M is None and not unit and Linf > LARGE_FOR_CM:
        text = 'M assumes that lengths are in cm. If not, set length_unit="mm".'
        warnings.append(Message("doubtful_unit", text, [{"length_unit": "mm"}]))
    if not growth.covariance_of("Linf", "K").any():
        notes.append("Linf and K are taken as exact.")

    line = None
    if catch is not None:
        factor = length_factor(catch.length_unit, unit)
        if factor != 1:
            notes.append(f"Converted the catch from {catch.length_unit} to {unit}.")
        counts = catch.counts.sum(axis=1)
        line = catch_curve(catch.mids * factor, counts, Linf, K).take_units(Units(length=unit))
        draws["Z"] = of_total_mortality(line, counts, draws, rng)
        warnings += line.warnings
        notes.append("Z assumes even recruitment, and a gear that takes all large fish equally.")

    if Lc is None:
        if line is None:
            raise DataError("Advice needs the length from which fish are caught. Set it with Lc=.")
        Lc = line.Lc
    Lc = number(Lc, "Lc", above=0, below=Linf)
    if Lc < TINY_LC * Linf and line is None:
        text = f"Lc is {Lc:g}, and Linf is {figure(Linf)}. Are both in one unit?"
        warnings.append(Message("doubtful_unit", text))
    return Advice(draws, Lc, line, notes, warnings, unit)


def _as_result(growth: object) -> Result:
    """Values that are typed in have no error."""
    if isinstance(growth, Mapping):
        params = {name: number(value, name) for name, value in growth.items()}
        return Result(params, covariance=np.zeros((len(params), len(params))))
    if not isinstance(growth, Result):
        raise DataError("This needs the Linf and K of a von Bertalanffy curve in length.")
    return growth


def _unit_of_length(growth: Result, catch: Sample | None, given: str | None) -> str | None:
    own = growth.measured_in.length
    if given:
        known(given, IN_MM, "unit of length")
    if given and own and given != own:
        raise DataError(f"The curve was fitted to lengths in {own!r}, not in {given!r}.")
    return own or given or (catch.length_unit if catch else None)


def _natural_mortality(
    M: float | tuple[float, float] | None,
    growth: pd.DataFrame,
    unit: str | None,
    rng: np.random.Generator,
) -> tuple[Array, list[str]]:
    """A value of M for each draw of growth, and notes on where it comes from."""
    if M is None:
        Linf_in_cm = growth["Linf"].to_numpy() * length_factor(unit, "cm")
        note = (
            f"M is from growth (Then et al. 2015), with lengths in {unit or 'cm'}, and is taken to "
            f"be right to a factor of {BY_GROWTH}."
        )
        by_rule = from_growth(Linf_in_cm, growth["K"].to_numpy())
        return by_rule * within_factor(BY_GROWTH, rng), [note]
    ends = interval(M, "M") if np.ndim(M) else (M, M)
    low, high = (number(end, "M", above=0) for end in ends)
    draws = np.sqrt(low * high) * within_factor(np.sqrt(high / low), rng)
    if low == high:
        return draws, ["M is taken as exact."]
    return draws, []
