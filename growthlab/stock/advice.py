"""From a growth curve to advice on fishing, with every doubt carried through."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..checks import Array, DataError, counted, known, number
from ..core.result import Interval, Picture, Result
from ..fitting.settings import Values
from ..lfq.sample import Sample
from ..messages import Message
from ..output.calls import recorded
from ..output.display import figure
from ..values.units import Units
from .catch import Catch, catch_of
from .catch_lengths import ogive
from .inputs import as_result, growth_of, mortality_of
from .mesh import advice_on_mesh, with_reference_points
from .verdicts import GEARS, is_impossible, judge
from .yields import relative_yield

if TYPE_CHECKING:
    from matplotlib.axes import Axes

DRAWN = 400  # draws in a figure's band
TINY_LC = 0.1  # of Linf: a smaller Lc is likely in another unit
MOST_OF_THE_CATCH = 0.9  # the share of the catch whose years of fishing a verdict speaks for
FROM_F = ["F", "F / F0.1", "best Lc", "SPR", "advised Lc"]  # none has a value if Z is below M
DOME = (
    "Large fish escape this gear, so Z and F come out too high, and the SPR too low. Read them as "
    "the worst case. The lengths of first capture are for a gear that holds large fish."
)


class Advice(Result):
    """Reference points for fishing, and with a catch also today's fishing and a verdict on it.

    Its estimates are per year, or in the unit of Linf:

    - "Z" and "F" are the total and the fishing mortality of fish that the gear holds fully.
    - "best Lc" is the length at first capture that gives the highest yield at today's F. With no
      catch, that is at F0.1.
    - "Lopt" is the length at which an unfished cohort weighs most.
    - "SPR", the spawning potential ratio, is the weight of spawners that a recruit gives, as a
      share of that with no fishing. It needs ``Lm``. With no catch it is "SPR at F0.1".
    - "advised Lc" is the best Lc, raised if need be until the SPR is 0.4. It needs ``Lm``.

    Attributes
    ----------
    verdict : {"above", "below", None}
        Today's F against F0.1. It is None where the data cannot say.
    years : int or None
        How many years of fishing the catch shows.
    samples : pandas.DataFrame
        A row for each draw of Linf, K, M and Z, with all that follows from it.
    Lc : float
        The length from which fish are caught.
    catch_curve : CatchCurve or None
        The length-converted catch curve, as a picture of the catch. Z does not come from it.
    """

    units = dict.fromkeys(["Linf", "best Lc", "Lopt", "advised Lc"], "length")
    units |= dict.fromkeys(["K", "M", "F0.1", "Fmax", "Z", "F"], "rate")

    def __init__(
        self,
        draws: pd.DataFrame,
        Lc: float,
        catch: Catch | None,
        gear: str | None,
        doubts: list[Message],
        warnings: list[Message],
        notes: list[str],
        length_unit: str | None,
    ) -> None:
        self.Lc = Lc
        self.catch_curve = catch.line if catch else None
        self.verdict = None
        self.years = None
        self._catch = catch
        self._gear = gear
        self._words = ""
        best = draws.iloc[0].to_dict()
        if catch:
            self.verdict, self._words, earned = judge(draws, Lc, gear, doubts)
            self.years = int(np.ceil(-np.log(1 - MOST_OF_THE_CATCH) / best["Z"]))
            doubts = [*doubts, *earned]
        if catch and is_impossible(draws):
            unknown = dict.fromkeys(draws.columns.intersection(FROM_F), np.nan)
            draws = draws.assign(**unknown)
            best |= unknown
        elif catch and best["Z"] < best["M"]:
            notes = [*notes, _lowered(best["M"])]
            best["M"] = best["Z"]
        if catch and gear == "dome":
            doubts = [*doubts, Message("large_fish_escape", DOME)]
        self._is_sound = not doubts
        self._draws = draws
        self.samples = draws[1:]
        # Fmax can be infinite, so the error is half the range of the middle 68%, and not an s.d.
        low, high = self._quantiles(0.16, 0.84).replace(np.inf, np.nan).to_numpy()
        super().__init__(
            best,
            stderr=dict(zip(draws, (high - low) / 2, strict=True)),
            n=round(catch.lengths.counts.sum()) if catch else 0,
            warnings=dict.fromkeys([*doubts, *warnings]),
            notes=dict.fromkeys(notes),
            measured_in=Units(length=length_unit, time="years"),
        )

    def _quantiles(self, low: float, high: float) -> pd.DataFrame:
        return self.samples.quantile([low, high], interpolation="nearest")

    def _limits(self) -> dict[str, Interval]:
        table = self._quantiles(0.025, 0.975)
        if self._catch and self._gear == "dome":  # there may be no fishing mortality at all
            table.loc[0.025, ["F", "F / F0.1"]] = 0.0
            table.loc[0.025, "Z"] = table.loc[0.025, ["M", "Z"]].min()
            table.loc[0.975, "SPR"] = 1.0
        return {name: tuple(table[name].tolist()) for name in self.params}

    @property
    def chance_too_high(self) -> float:
        """The share of the draws in which today's F is above F0.1. It needs a catch."""
        if np.isnan(self.params.get("F", np.nan)):
            return np.nan
        return float((self.samples["F / F0.1"] > 1).mean())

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
        if not self._catch:
            raise DataError("This needs today's fishing, from gl.advise(growth, catch=sample).")
        if not self.params["F"] > 0:
            raise DataError(
                "The estimate of Z is not above M, so there is no yield to compare with."
            )
        draws = self._draws[self._draws["F"] > 0][: DRAWN + 1]
        return self._yields(draws, draws[["F"]].to_numpy() * effort, Lc or self.Lc, "F")

    def _yields(self, draws: pd.DataFrame, F: Array, Lc: float, at: str) -> tuple[Array, Array]:
        """As a share of the yield with today's Lc and the F in the column `at`."""
        Linf, K, M, reference = draws[["Linf", "K", "M", at]].to_numpy().T[..., None]
        with np.errstate(all="ignore"):
            shares = relative_yield(F, K, M, Lc / Linf)
            shares = np.nan_to_num(shares / relative_yield(reference, K, M, self.Lc / Linf))
        return shares[0], shares[1:]

    def finding(self) -> list[str]:
        sentences = [
            f"The usual target for the rate of fishing, called F0.1, is {self.stated('F0.1')}. "
            "Fishing harder than that adds little to the catch."
        ]
        if np.isfinite(self.params.get("F", np.nan)):
            sentences.append(f"Today's rate of fishing, F, is {self.stated('F')}.")
        return [*sentences, *self.remarks()]

    def title(self) -> str:
        length = f"{figure(self.Lc, 3)} {self.measured_in.size}".strip()
        return f"Yield per recruit, for fish caught from a length of {length}"

    def opening(self) -> str:
        if not (self._catch and self.verdict and self.years):
            return self._words
        period = f"the {counted(self.years, 'year')} up to the catch"
        if self._catch.last_year:
            first = self._catch.last_year - self.years
            period = f"{first} to {self._catch.last_year}"
        return f"{self._words} This speaks for the average fishing of about {period}."

    def remarks(self) -> list[str]:
        verdict = [self.opening()] if self._catch else []
        if not self._is_sound:
            return verdict
        return verdict + advice_on_mesh(self._draws, self.Lc, self.measured_in.size)

    def shown_remarks(self) -> list[str]:
        return [remark for remark in super().shown_remarks() if remark != self.opening()]

    def assumption(self) -> str:
        if not self._catch:
            return "M is the same at all lengths, and as many young are born however hard we fish."
        return (
            "The catch is a fair sample of the stock's large fish. If they escape the gear or move "
            "away, F comes out too high."
        )

    def _facts(self) -> dict[str, object]:
        return {"verdict": self.verdict, "years": self.years, "Lc": self.Lc}

    def plot(self, ax: Axes | None = None, unit: str = "") -> Axes:
        """Draw yield against F, with its band, on `ax` or in a new figure. `unit` is not used."""
        from ..plots.stock import plot_yield

        F = np.linspace(0, np.fmax(4 * self.params["F0.1"], 1.2 * self.params.get("F", 0)), 120)
        marked = ["F0.1", "Fmax", "F"]
        marks = {name: self.params[name] for name in marked if name in self.params}
        best, draws = self._yields(self._draws[: DRAWN + 1], F, self.Lc, "F0.1")
        return plot_yield(ax, F, best, draws, marks)

    def plot_catch(self, ax: Axes | None = None) -> Axes:
        """Draw the lengths of the catch, what the model expects, and the gear's ogive.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.

        Returns
        -------
        matplotlib axes
        """
        from ..plots.stock import plot_catch_lengths

        if not self._catch:
            raise DataError("This needs a catch, as in gl.advise(growth, catch=sample).")
        fit = self._catch.lengths
        held = ogive(fit.mids, fit.L50, fit.L95)
        unit = self.measured_in.size
        return plot_catch_lengths(ax, fit.mids, fit.counts, fit.expected, held, unit)

    def pictures(self) -> list[Picture]:
        about = f"{self.title()}: the long-run catch at each rate of fishing, with its 95% band."
        pictures = [Picture.of(about, self.plot)]
        if self._catch:
            words = "The lengths of the catch, what the model expects, and the gear's ogive."
            pictures.append(Picture.of(words, self.plot_catch))
        if self.catch_curve:
            pictures += self.catch_curve.pictures()
        return pictures

    def parts(self) -> dict[str, Result]:
        return {"catch_curve": self.catch_curve} if self.catch_curve else {}


def _lowered(guess: float) -> str:
    return (
        f"M cannot be above Z, so it is lowered from {figure(guess, 2)}, which its limits allow. "
        "F is then 0."
    )


@recorded("advice")
def advise(
    growth: Result | Values,
    Lc: float | None = None,
    M: float | tuple[float, float] | None = None,
    catch: Sample | None = None,
    length_unit: str | None = None,
    gear: str | None = None,
    Lm: float | None = None,
    unit: str | None = None,
) -> Advice:
    """F0.1, Fmax and the best length at first capture, and with a catch a verdict on the fishing.

    Today's F comes from all the lengths of the catch, with the gear's ogive. The doubt in growth,
    in M and in the strength of the year classes is carried through. There is a verdict only if 90%
    of the draws agree, and otherwise the result says what would settle it.

    Rates come out per year, whatever the unit of the ages. A catch in another unit of length is
    converted to that of the curve.

    Parameters
    ----------
    growth : Result or dict
        A von Bertalanffy fit to ages, tags or lengths, with or without Somers' seasons. Or exact
        values, as in ``{"Linf": 60, "K": 0.25}``.
    Lc : float, optional
        The length from which fish are caught, in the unit of Linf. By default it is the length at
        which the gear holds half of the fish, as the catch shows it.
    M : float or pair of float, optional
        Natural mortality per year. One number is a best guess, taken to be right to a factor of
        2. A pair is its 95% limits. By default it comes from growth, to a factor of 3.
    catch : Sample, optional
        The lengths of a whole year's catch.
    length_unit : {"mm", "cm", "m", "in"}, optional
        The unit of Linf, if the fit does not know it. Failing that it is the unit of the catch,
        and failing that, cm.
    gear : {"flat", "dome"}, optional
        "flat" if the gear holds all large fish, as a trawl or a seine nearly does. "dome" if large
        fish escape, as from a gillnet. Only "flat" can give the verdict "above".
    Lm : float, optional
        The length at maturity, in the unit of Linf. It gives the spawning potential ratio.
    unit : {"years", "quarters", "months", "weeks", "days"}, optional
        The unit of the ages, if the fit does not know it. By default, years.

    Returns
    -------
    Advice

    References
    ----------
    Beverton, R. J. H. and Holt, S. J. (1957). On the Dynamics of Exploited Fish Populations.
    Fishery Investigations, Series II, 19. HMSO, London.

    Hordyk, A. R., Ono, K., Prince, J. D. and Walters, C. J. (2016). A simple length-structured
    model based on life history ratios and incorporating size-dependent selectivity: application to
    spawning potential ratios for data-poor stocks. Canadian Journal of Fisheries and Aquatic
    Sciences 73: 1787–1799.

    Examples
    --------
    >>> import growthlab as gl
    >>> round(gl.advise({"Linf": 60, "K": 0.3}, Lc=25, M=0.45).params["F0.1"], 2)
    0.35
    >>> simulated = gl.lfq.Sample.from_fish(gl.simulate.catch(F=0.9), width=2)
    >>> gl.advise({"Linf": 60, "K": 0.25}, M=0.35, catch=simulated, gear="flat").verdict
    'above'
    """
    if catch is not None and not isinstance(catch, Sample):
        raise DataError("catch must be length frequencies, from gl.read or gl.lfq.Sample.")
    if gear is not None:
        known(gear, GEARS, "gear")
    fit = as_result(growth)
    curve = growth_of(fit, length_unit, unit)
    length_unit = curve.length_unit or (catch.length_unit if catch else None)
    mortality = mortality_of(M, curve, length_unit)
    doubts = [*curve.doubts, *mortality.doubts]
    warnings = list(fit.warnings)
    is_asked = any(doubt.kind == "doubtful_unit" for doubt in curve.doubts)
    if not fit.measured_in.time and (unit or is_asked):
        warnings = [each for each in warnings if each.kind != "doubtful_unit"]
    notes = [*mortality.notes, *curve.notes]
    if curve.C:
        notes.append("The yield and the SPR use the curve without its seasons. Z allows for them.")

    rng = np.random.default_rng(0)
    if catch is None:
        caught = None
        draws = curve.draws(rng)
    else:
        caught = catch_of(catch, curve, float(mortality.best(curve.Linf, curve.K)))
        draws = caught.lengths.draws(rng)
        doubts += caught.doubts
        warnings += catch.warnings
        notes += caught.notes
    draws.insert(2, "M", mortality.draws(draws, rng))

    Linf = draws["Linf"].iloc[0]
    if Lc is not None:
        Lc = number(Lc, "Lc", above=0, below=Linf)
        doubts += _in_another_unit("Lc", Lc, Linf)
    elif caught:
        Lc = caught.lengths.L50
    else:
        raise DataError("Advice needs the length from which fish are caught. Set it with Lc=.")
    if Lm is not None:
        Lm = number(Lm, "Lm", above=0, below=Linf)
        doubts += _in_another_unit("Lm", Lm, Linf)
    draws = with_reference_points(draws, Lc, Lm)
    return Advice(draws, Lc, caught, gear, doubts, warnings, notes, length_unit)


def _in_another_unit(name: str, length: float, Linf: float) -> list[Message]:
    if length >= TINY_LC * Linf:
        return []
    text = f"{name} is {length:g}, and Linf is {figure(Linf)}. Are both in one unit?"
    return [Message("doubtful_unit", text)]
