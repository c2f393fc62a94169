"""ELEFAN's search for the best-scoring curve, and its bootstrap."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...biology import phi_prime
from ...checks import DataError, given_options, number, whole
from ...fitting.settings import by_parameter, interval
from ...output.display import Shown
from ..parameters import PARAMETERS, CurveBootstrap, performance
from ..peaks import Peaks
from ..sample import Sample, dated
from . import verdicts
from .evolution import maximise
from .space import Bounds, decode, default_bounds

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class ElefanBootstrap(CurveBootstrap):
    """`samples` has a row for each search. An interval for a time of year may cross 0 or 1."""

    def title(self) -> str:
        return f"{self.level:.0%} bootstrap intervals from {len(self.samples)} ELEFAN searches"


@dataclass(repr=False, eq=False)
class Elefan(Shown):
    """The best `params` found, their `esp` and `rn`, and the `bounds` searched."""

    params: dict[str, float]
    esp: float
    rn: float
    peaks: Peaks
    bounds: Bounds
    options: dict[str, Any]
    warnings: list[str]
    notes: Sequence[str] = ()

    @property
    def phi_prime(self) -> float:
        """Growth performance, which moves far less than Linf and K do."""
        return float(phi_prime(self.params["Linf"], self.params["K"]))

    def bootstrap(
        self,
        n: int = 100,
        seed: int | None = 0,
        level: float = 0.95,
        effort: float = 0.15,
        progress: bool = True,
    ) -> ElefanBootstrap:
        """Redraw the fish of each date `n` times, and search each redrawn sample afresh.

        The counts must be numbers of fish measured: raised counts give too narrow intervals.
        """
        from tqdm.auto import tqdm

        n, level = whole(n, "n", 2), number(level, "level", above=0, below=1)
        sample, rng, rows = self.peaks.sample, np.random.default_rng(seed), []
        if not np.allclose(sample.counts, np.round(sample.counts)):
            raise DataError("The bootstrap needs counts of fish measured; these are not whole.")
        totals = sample.counts.sum(axis=0)
        for _ in tqdm(range(n), desc="ELEFAN bootstrap", disable=not progress):
            counts = rng.multinomial(totals.round().astype(int), (sample.counts / totals).T).T
            peaks = Sample(sample.mids, counts, sample.dates).restructure(self.peaks.window)
            rows.append(_search(peaks, self.bounds, self.options, rng, effort))
        return ElefanBootstrap.of(self.params, rows, level, self.bounds)

    def plot(self, ax: "Axes | None" = None, restructured: bool = False, unit: str = "") -> "Axes":
        """The dated histograms, or their peaks and troughs, with the cohort curves."""
        drawn = self.peaks if restructured else self.peaks.sample
        return drawn.plot(ax, self.params | self.options, unit)

    def title(self) -> str:
        return f"ELEFAN: Rn = {self.rn:.3f}"

    def table(self) -> pd.DataFrame:
        searched = {name: f"{low:.3g} to {high:.3g}" for name, (low, high) in self.bounds.items()}
        return pd.DataFrame({"estimate": self.params, "searched": searched})

    def remarks(self) -> list[str]:
        sample = self.peaks.sample
        return [
            f"Phi-prime = {self.phi_prime:.2f}. The window is {self.peaks.window} classes, "
            f"each {sample.width:g} wide.",
            *([performance("mm")] if sample.length_unit == "mm" else []),
            *self.notes,
        ]


def elefan(
    sample: Sample,
    window: int = 5,
    bounds: Mapping[str, Any] | None = None,
    seasonal: bool = False,
    seed: int | None = 0,
    *,
    D: float = 1,
    max_age: float | None = None,
    effort: float = 1,
    pool: str | None = None,
) -> Elefan:
    """Search for the Linf, K and t_anchor (and C and ts, if `seasonal`) with the highest Rn.

    `bounds` overrides `default_bounds`; equal limits hold a parameter fixed. `effort` scales the
    number of curves tried. The same seed gives the same result. Daily records are pooled by month,
    unless `pool` is "none".
    """
    settings = {"method": "elefan"} | given_options(elefan, locals())
    data, (sample, notes) = sample, dated(sample, pool, "elefan")
    peaks, limits = sample.restructure(window), default_bounds(sample, seasonal)
    for name, pair in by_parameter(bounds, list(limits), "bounds").items():
        low, high = (
            given if np.isfinite(given) else usual
            for given, usual in zip(interval(pair, name), limits[name], strict=True)
        )
        if name in ("Linf", "K"):
            number(low, f"The lower bound of {name}", above=0)
        limits[name] = interval((low, high), name)
    options: dict[str, Any] = {"D": D, "max_age": max_age}
    rng = np.random.default_rng(seed)
    params = _search(peaks, limits, options, rng, effort)
    score = peaks.score(**params, **options)
    warnings = [
        *sample.warnings,
        *verdicts.on_bounds(params, limits),
        *verdicts.on_chance(peaks, params["K"], limits, options, rng),
        *verdicts.on_combing(peaks, params, limits, options, rng),
        *sample.too_brief(),
    ]
    esp, rn = float(score.esp), float(score.rn)
    result = Elefan(params, esp, rn, peaks, limits, options, warnings, notes)
    result.data, result.settings = data, settings
    return result


def _search(
    peaks: Peaks, bounds: Bounds, options: dict[str, Any], rng: np.random.Generator, effort: float
) -> dict[str, float]:
    circular = np.array([PARAMETERS[n].periodic and b - a == 1 for n, (a, b) in bounds.items()])
    effort = number(effort, "effort", above=0)
    best = maximise(
        lambda x: peaks.score(**decode(bounds, x), **options).esp, circular, rng, effort
    )
    return {name: float(value) for name, value in decode(bounds, best).items()}
