"""ELEFAN's search for the best-scoring curve, and its bootstrap."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ... import curves
from ...biology import phi_prime
from ...checks import Array, DataError, number, whole
from ...core.curve import GrowthCurve
from ...core.result import Picture
from ...fitting import settings
from ...messages import Message
from ...output.calls import Call, recorded
from ..cohort_curves import default_max_age
from ..parameters import MOVING_PEAKS, PARAMETERS, UNITS, CurveBootstrap, performance
from ..peaks import Peaks
from ..sample import Sample, dated
from ..slips import slipped_classes
from . import verdicts
from .evolution import Evolution
from .space import Bounds, Options, Space, chosen_bounds, default_bounds

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NO_ERRORS = "ELEFAN has no standard errors; bootstrap() gives intervals."


class ElefanBootstrap(CurveBootstrap):
    """``samples`` has a row for each search. An interval for a time of year may cross 0 or 1."""

    def title(self) -> str:
        return f"{self.level:.0%} bootstrap intervals from {len(self.samples)} ELEFAN searches"


class Elefan(GrowthCurve):
    """The curve with the best score that ELEFAN found. ``gl.lfq.elefan`` makes it.

    A score is no likelihood, so the standard errors are NaN, or 0 for a held parameter.
    ``bootstrap`` gives intervals.

    Parameters
    ----------
    params : dict
        Linf in the unit of the sample, K per year, and t_anchor as a fraction of the year.
        A seasonal curve also has C, with no unit, and ts as a fraction of the year.
    esp, rn : float
        The explained sum of peaks, and the score Rn. They have no unit.
    peaks : Peaks
        The restructured sample.
    bounds : dict
        The limits within which each parameter was searched for.
    options : dict
        The ``D`` and ``max_age`` of the curves.
    warnings, notes : list of str
        Why the answer may be wrong, and what else is worth knowing.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.fishery(Linf=40, K=0.6)
    >>> found = gl.lfq.elefan(simulated, fixed={"Linf": 40, "K": 0.6}, effort=0.1)
    >>> found.predict([1, 2]).round().tolist(), round(found.phi_prime, 2)
    ([18.0, 28.0], 2.98)
    """

    units = UNITS

    def __init__(
        self,
        params: dict[str, float],
        esp: float,
        rn: float,
        peaks: Peaks,
        bounds: Bounds,
        options: Options,
        warnings: Iterable[str],
        notes: Sequence[str] = (),
    ) -> None:
        held = [name for name, (low, high) in bounds.items() if low == high]
        super().__init__(
            params,
            stderr={name: 0.0 if name in held else np.nan for name in params},
            n=round(peaks.sample.counts.sum()),
            warnings=warnings,
            notes=notes,
            measured_in=peaks.sample.measured_in,
        )
        self.esp = esp
        self.rn = rn
        self.peaks = peaks
        self.bounds = bounds
        self.options = options

    @property
    def phi_prime(self) -> float:
        """Growth performance, which moves far less than Linf and K do."""
        return float(phi_prime(self.params["Linf"], self.params["K"]))

    def predict(self, ages: ArrayLike) -> Array:
        """The mean length at these ages, with no seasons.

        Parameters
        ----------
        ages : number or array
            In years, counted from length 0. Lengths alone do not tell the true age.

        Returns
        -------
        number or array
            In the unit of the sample.
        """
        Linf = self.params["Linf"]
        K = self.params["K"]
        if self.options["D"] == 1:
            return curves.vbgf(ages, Linf, K)
        return curves.generalised(ages, Linf, K, t0=0, ts=0, C=0, D=self.options["D"])

    def _age_range(self) -> tuple[float, float]:
        return 0.0, float(self.options["max_age"] or default_max_age(self.params["K"]))

    @recorded("elefan_bootstrap")
    def bootstrap(
        self,
        n: int = 100,
        seed: int | None = 0,
        level: float = 0.95,
        effort: float = 0.15,
        progress: bool = True,
    ) -> ElefanBootstrap:
        """Redraw the fish of each date, and search each redrawn sample afresh.

        The counts must be numbers of fish measured: raised counts give too narrow intervals.

        Parameters
        ----------
        n : int
            How many samples to draw.
        seed : int or None
            The same seed gives the same result.
        level : float
            The share of the searches that an interval covers.
        effort : float
            Scales the number of curves that each search tries, as in ``gl.lfq.elefan``.
        progress : bool
            Whether to show a progress bar.

        Returns
        -------
        ElefanBootstrap
            It has ``intervals``, for phi-prime too, and each search's answer in ``samples``.
        """
        from tqdm.auto import tqdm

        n = whole(n, "n", 2)
        level = number(level, "level", above=0, below=1)
        sample = self.peaks.sample
        if not np.allclose(sample.counts, np.round(sample.counts)):
            raise DataError("The bootstrap needs counts of fish measured; these are not whole.")
        totals = sample.counts.sum(axis=0)
        shares = (sample.counts / totals).T
        rng = np.random.default_rng(seed)
        refits = []
        for _ in tqdm(range(n), desc="ELEFAN bootstrap", disable=not progress):
            counts = rng.multinomial(totals.round().astype(int), shares).T
            peaks = Peaks(Sample(sample.mids, counts, sample.dates), self.peaks.window)
            refits.append(_search(Space(peaks, self.bounds, self.options), rng, effort, {}))
        return ElefanBootstrap(self, refits, level, self.bounds)

    def plot(self, ax: Axes | None = None, restructured: bool = False, unit: str = "") -> Axes:
        """Draw the dated histograms, with the curve of each year's cohort.

        Parameters
        ----------
        ax : matplotlib axes, optional
            Where to draw. By default, in a new figure.
        restructured : bool
            Whether to draw the peaks and troughs in place of the counts.
        unit : str
            The unit of length, if the data did not give it.

        Returns
        -------
        matplotlib axes
        """
        curve = self.params | {"D": self.options["D"], "max_age": self._age_range()[1]}
        drawn = self.peaks if restructured else self.peaks.sample
        return drawn.plot(ax, curve, unit or self.measured_in.size)

    def pictures(self) -> list[Picture]:
        restructured = partial(self.plot, restructured=True)
        return [
            Picture.of("Length frequencies by date, with the cohort curves.", self.plot),
            Picture.of("Their peaks and troughs, with the same curves.", restructured),
        ]

    def finding(self) -> list[str]:
        caution = "Age counts from a length of zero. ELEFAN by itself gives no intervals."
        return [*super().finding(), caution]

    def title(self) -> str:
        return f"ELEFAN: Rn = {self.rn:.3f}"

    def assumption(self) -> str:
        return MOVING_PEAKS

    def table(self) -> pd.DataFrame:
        searched = {name: f"{low:.3g} to {high:.3g}" for name, (low, high) in self.bounds.items()}
        return pd.DataFrame({"estimate": self.params, "searched": searched})

    def remarks(self) -> list[str]:
        remarks = [
            f"Phi-prime = {self.phi_prime:.2f}. The window is {self.peaks.window} classes, "
            f"each {self.peaks.sample.width:g} wide."
        ]
        if self.measured_in.length == "mm":
            remarks.append(performance("mm"))
        return remarks

    def _facts(self) -> dict[str, object]:
        return {"phi_prime": self.phi_prime, "rn": self.rn}

    def record(self, call: Call, method: str = "") -> None:
        super().record(call, method)
        self.settings = {"method": "elefan", **self.settings}


@recorded("elefan", under="lfq")
def elefan(
    sample: Sample,
    window: int = 5,
    bounds: settings.Bounds | None = None,
    seasonal: bool = False,
    seed: int | None = 0,
    *,
    D: float = 1,
    max_age: float | None = None,
    effort: float = 1,
    pool: str | None = None,
    fixed: settings.Values | None = None,
    start: settings.Values | None = None,
) -> Elefan:
    """Search for the growth curve that passes through the most peaks of dated length samples.

    Each sample is restructured into peaks and troughs. One curve is drawn for the cohort of every
    year, and it gains at each peak that it crosses and loses at each trough. The search is
    random, and looks for the highest score Rn. Warnings say if noise could have earned that score.

    Parameters
    ----------
    sample : Sample
        Length frequencies by date.
    window : int
        The odd number of classes in the moving average.
    bounds : dict, optional
        A pair (low, high) for any parameter, in place of ``default_bounds``. Linf is in the unit
        of the sample, K is per year, t_anchor and ts are fractions of the year, and C has no
        unit. None keeps the default on that side.
    seasonal : bool
        Whether growth swings with the seasons, which adds C and ts.
    seed : int or None
        The same seed gives the same result.
    D : float
        Pauly's surface factor, with no unit. 1 gives von Bertalanffy's curve.
    max_age : float, optional
        The years that a cohort lives. By default, those that it needs to reach 95% of Linf.
    effort : float
        Scales the number of curves that are tried. It has no unit.
    pool : {"month", "none"}, optional
        By default daily records are pooled by month.
    fixed : dict, optional
        Parameters to hold at given values, such as ``{"Linf": 40}``.
    start : dict, optional
        One more curve to search from, after the usual search. Parameters that it leaves out are
        those of the best curve so far. A value beyond a bound is moved to that bound.

    Returns
    -------
    Elefan

    References
    ----------
    Pauly, D. and David, N. (1981). ELEFAN I, a BASIC program for the objective extraction of
    growth parameters from length-frequency data. Meeresforschung 28: 205–211.

    Examples
    --------
    >>> import growthlab as gl
    >>> simulated = gl.simulate.fishery(Linf=40, K=0.6)
    >>> found = gl.lfq.elefan(simulated, fixed={"Linf": 40}, effort=0.2)
    >>> round(found.params["K"], 1)
    0.6
    """
    pooled, notes = dated(sample, pool, "elefan")
    peaks = pooled.restructure(window)
    limits = chosen_bounds(default_bounds(pooled, seasonal), bounds, fixed)
    start = settings.parameter_values(start, [PARAMETERS[name] for name in limits], "start")
    options = Options(D=D, max_age=max_age)
    space = Space(peaks, limits, options)

    rng = np.random.default_rng(seed)
    params = _search(space, rng, effort, start)
    score = peaks.score(**params, **options)
    of_noise = [
        *verdicts.on_chance(space, params["K"], rng),
        *verdicts.on_combing(space, params, rng),
    ]
    warnings = [
        *pooled.warnings,
        *slipped_classes(pooled),
        *verdicts.on_bounds(params, limits, follows_noise=bool(of_noise)),
        *of_noise,
        *pooled.too_brief(),
    ]
    notes.append(Message("no_standard_errors", NO_ERRORS))
    found = Elefan(
        params, float(score.esp), float(score.rn), peaks, limits, options, warnings, notes
    )
    return found.carry(sample)


def _search(
    space: Space, rng: np.random.Generator, effort: float, start: settings.Values
) -> dict[str, float]:
    """The parameters of the best curve that is found."""
    evolution = Evolution(space.esp, space.circular, rng, number(effort, "effort", above=0))
    best = evolution.best()
    if start:
        first = space.point({**space.curve(best), **start})
        rival = evolution.best_near(first[None])
        if space.esp(rival) > space.esp(best):
            best = rival
    return space.curve(best)
