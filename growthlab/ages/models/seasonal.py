"""Growth that follows the seasons: it slows, or pauses, once a year."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

import numpy as np

from ... import curves
from ...checks import Array, Value
from ...fitting.model import Candidates, Limits, Model
from ...fitting.parameter import Parameter
from ...fitting.problem import Problem
from .parameters import LINF, T0, TS, C, K, renamed
from .starts import cross, grid, origin, rates, von_bertalanffy

NGT = Parameter("NGT", "pause (years)", low=0, high=0.95, seasonal=True, usual=(0, 0.95))
D = Parameter("D", low=0.05, high=5)
EPSILON = Parameter("epsilon", low=0, high=1, seasonal=True, usual=(0, 1))
LULL = Parameter("k", low=0, high=0.95, usual=(0, 0.95))
SEASONS = np.arange(0.025, 1, 0.05)
PAUSES = [0.05, 0.2, 0.35, 0.5, 0.65, 0.85]
STAIRCASE = 30  # K' times the growing season: 95% of growth is over in a tenth of one season


@dataclass(frozen=True, eq=False)
class Seasonal(Model):
    """A curve with a winter point."""

    needs_years: bool = True
    instead_of_shrinking = ", and model='ngt' lets growth pause instead"

    def remarks(self, params: Mapping[str, float]) -> list[str]:
        if "ts" not in params:
            return []
        return [f"Winter point = {curves.winter_point(params['ts']):.2f} of the year"]


class Pausing(Seasonal):
    """A curve on a clock that stops each winter. A year added to ts adds one pause to t0."""

    def add_periods(self, params: Array, index: int, periods: Value) -> None:
        super().add_periods(params, index, periods)
        params[..., self.names.index("t0")] += periods * params[..., self.names.index("NGT")]

    def own_limits(self, constrained: Collection[str]) -> Limits:
        return {"ts": (0.0, 1 - 1e-9)} if "t0" in constrained else {}

    def set_aside(self, problem: Problem, params: Array) -> tuple[Array, str]:
        """Solutions that fit the gaps between sampling dates with near-vertical jumps."""
        rate, pause = self.names.index("K"), self.names.index("NGT")
        steep = params[:, rate] * (1 - params[:, pause]) > STAIRCASE
        return steep & np.isinf(problem.upper[rate]), (
            "A staircase, in which all growth happens within a few days, has a lower RSS. It was "
            "set aside as no growth curve. To allow it, give K an upper limit in bounds."
        )


def invert_wave(target: Array, ts: Value, C: Value, period: Value = 1.0) -> Array:
    """A time t0 at which t0 + wave(t0) equals the target, by bisection."""
    t0, reach = target, C * period / (2 * np.pi)
    for _ in range(30):
        reach = reach / 2
        t0 = t0 - reach * np.sign(t0 + curves.wave(t0, ts, C, period) - target)
    return t0


def _seasonal(
    t: Array, y: Array, w: Array, clock: Callable[[Array, Array], Array], **strength: list[float]
) -> Candidates:
    """K and the origin on each seasonal clock, over a table of seasons and strengths."""
    shapes = grid(ts=SEASONS, **strength)
    times = clock(*(values[:, None] for values in shapes.values()))
    tried = rates(t, 14)
    origins = [origin(times, np.full(len(times), rate), y, w) for rate in tried]
    return cross({"K": tried}, shapes) | {"t0": np.concatenate(origins)}


def _somers_starts(t: Array, y: Array, w: Array) -> Candidates:
    table = _seasonal(t, y, w, lambda ts, C: t + curves.wave(t, ts, C), C=[0.2, 0.6, 1, 1.8])
    return table | {"t0": invert_wave(table["t0"], table["ts"], table["C"])}


def _generalised_starts(t: Array, y: Array, w: Array) -> Candidates:
    parts = []
    for power in (0.3, 0.6, 1.0, 1.6):
        table = _somers_starts(t, y**power, w)
        parts.append(table | {"K": table["K"] / power, "D": np.full(len(table["K"]), power)})
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _step_starts(t: Array, y: Array, w: Array) -> Candidates:
    return _seasonal(t, y, w, lambda ts, NGT: curves.growing_time(t, ts, NGT), NGT=PAUSES)


def _ngt_starts(t: Array, y: Array, w: Array) -> Candidates:
    def clock(ts: Array, NGT: Array) -> Array:
        grown = curves.growing_time(t, ts, NGT)
        return grown + curves.wave(grown, ts, 1, 1 - NGT)

    table = _seasonal(t, y, w, clock, NGT=PAUSES)
    return table | {"t0": invert_wave(table["t0"], table["ts"], 1, 1 - table["NGT"])}


def _sager_starts(t: Array, y: Array, w: Array) -> Candidates:
    return cross(von_bertalanffy(t, y, w, 14), grid(ta=SEASONS, epsilon=[0.05, 0.6], k=[0.1, 0.5]))


MODELS = {
    "somers": Seasonal(
        "Somers seasonal",
        curves.somers,
        [LINF, K, T0, TS, C],
        _somers_starts,
        ("ts",),
        can_shrink=True,
        source="Somers, I. F. (1988). On a seasonally oscillating growth function. "
        "Fishbyte 6(1): 8–11.",
    ),
    "ngt": Pausing(
        "No-growth time",
        curves.ngt,
        [LINF, K, T0, TS, NGT],
        _ngt_starts,
        ("ts", "NGT"),
        source="Pauly, D., Soriano-Bartz, M., Moreau, J. and Jarre-Teichmann, A. (1992). A new "
        "model accounting for seasonal cessation of growth in fishes. Australian Journal of "
        "Marine and Freshwater Research 43: 1151–1156.",
    ),
    "step": Pausing(
        "Seasonal step", curves.step, [LINF, K, T0, TS, NGT], _step_starts, ("ts", "NGT")
    ),
    "sager": Seasonal(
        "Sager seasonal",
        curves.sager,
        [LINF, K, T0, renamed(TS, "ta"), EPSILON, LULL],
        _sager_starts,
        ("ta", "k"),
        can_shrink=True,
    ),
    "generalised": Seasonal(
        "Generalised seasonal",
        curves.generalised,
        [LINF, K, T0, TS, C, D],
        _generalised_starts,
        ("ts", "D"),
        can_shrink=True,
    ),
}
