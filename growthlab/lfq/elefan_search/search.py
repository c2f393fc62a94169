"""ELEFAN's search for the best-scoring curve, and its bootstrap."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...biology import phi_prime
from ...checks import Array, DataError, number, whole
from ...fitting.intervals import Intervals, percentiles
from ...fitting.settings import by_parameter, interval
from ...output.display import Shown
from ..parameters import PARAMETERS
from ..peaks import Peaks
from ..sample import Sample
from .evolution import maximise

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Bounds = dict[str, tuple[float, float]]
TIMES_OF_YEAR = [name for name, parameter in PARAMETERS.items() if parameter.periodic]


@dataclass(repr=False, eq=False)
class ElefanBootstrap(Intervals):
    """`samples` has a row for each search. An interval for a time of year may cross 0 or 1."""

    samples: pd.DataFrame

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
        samples, params = pd.DataFrame(rows), dict(self.params)
        for name in set(TIMES_OF_YEAR) & set(params):
            samples[name] -= np.round(samples[name] - params[name])
        samples["phi_prime"] = phi_prime(samples["Linf"], samples["K"])
        params["phi_prime"] = float(phi_prime(params["Linf"], params["K"]))
        return ElefanBootstrap(params, percentiles(samples, level), level, [], samples)

    def plot(self, ax: "Axes | None" = None, restructured: bool = False, unit: str = "") -> "Axes":
        """The dated histograms, or their peaks and troughs, with the cohort curves."""
        drawn = self.peaks if restructured else self.peaks.sample
        return drawn.plot(ax, self.params | self.options, unit)

    def title(self) -> str:
        return f"ELEFAN: Rn = {self.rn:.3f}"

    def table(self) -> pd.DataFrame:
        searched = {name: f"{low:.3g} to {high:.3g}" for name, (low, high) in self.bounds.items()}
        return pd.DataFrame({"estimate": self.params, "searched": searched})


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
) -> Elefan:
    """Search for the Linf, K and t_anchor (and C and ts, if `seasonal`) with the highest Rn.

    `bounds` overrides `default_bounds`; equal limits hold a parameter fixed. `effort` scales the
    number of curves tried. The same seed gives the same result.
    """
    if not isinstance(sample, Sample):
        raise DataError("elefan needs a sample from gl.lfq.read or gl.lfq.Sample.")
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
    params = _search(peaks, limits, options, np.random.default_rng(seed), effort)
    score, warnings = peaks.score(**params, **options), list(sample.warnings)
    for name in ("Linf", "K"):
        low, high = limits[name]
        if low < high and not 1.01 * low < params[name] < high / 1.01:
            warnings.append(f"{name} is at the edge of its bounds. Widen them and search again.")
    smallest = sample.mids[sample.counts.any(axis=1)][0]
    if (params["Linf"] - smallest) * -np.expm1(-params["K"] * D) < window * sample.width:
        warnings.append(
            "These cohorts lie closer together than the window can separate, so the curves may "
            "only be combing through noise. Use narrower classes, or bound K or set max_age."
        )
    if len(sample.times) < 4 or np.ptp(sample.times) < 0.5:
        warnings.append("Under four samples, or under half a year, say little about K.")
    return Elefan(params, float(score.esp), float(score.rn), peaks, limits, options, warnings)


def default_bounds(sample: Sample, seasonal: bool = False) -> Bounds:
    """Limits drawn from the data.

    Linf runs from 0.8 to 1.5 times the largest fish. K runs from growth of one class a year
    (at least 0.1) to growth that is over in three sampling intervals (kept within 2 to 10).
    """
    largest = float(sample.mids[sample.counts.any(axis=1)][-1] + sample.width / 2)
    gap = np.median(np.diff(sample.times)) if len(sample.times) > 1 else 1
    limits = {
        "Linf": (0.8 * largest, 1.5 * largest),
        "K": (max(0.1, sample.width / largest), float(np.clip(1 / gap, 2, 10))),
        "t_anchor": (0.0, 1.0),
    }
    return limits | ({"C": (0.0, 1.0), "ts": (0.0, 1.0)} if seasonal else {})


def _search(
    peaks: Peaks, bounds: Bounds, options: dict[str, Any], rng: np.random.Generator, effort: float
) -> dict[str, float]:
    def decode(x: Array) -> dict[str, Any]:
        """From the unit cube to parameters. Logarithms make the Linf-K ridge nearly straight."""
        params = {}
        for (name, (low, high)), share in zip(bounds.items(), np.moveaxis(x, -1, 0), strict=True):
            logged = name in ("Linf", "K")
            value = low * (high / low) ** share if logged else low + (high - low) * share
            params[name] = np.minimum(value, high)
        return params

    circular = np.array([n in TIMES_OF_YEAR and b - a == 1 for n, (a, b) in bounds.items()])
    effort = number(effort, "effort", above=0)
    best = maximise(lambda x: peaks.score(**decode(x), **options).esp, circular, rng, effort)
    return {name: float(value) for name, value in decode(best).items()}
