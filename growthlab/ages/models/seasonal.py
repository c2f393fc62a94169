"""Growth that follows the seasons: it slows, or pauses, once a year."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from ... import curves
from ...checks import Array, Value
from ...fitting.model import Candidates, Limits, Model
from ...fitting.parameter import Parameter
from ...fitting.problem import Problem
from .parameters import LINF, T0, TS, C, K, renamed
from .starts import cross, grid, origin, rates, stacked, von_bertalanffy

NGT = Parameter("NGT", "pause (years)", low=0, high=0.95, seasonal=True, usual=(0, 0.95))
D = Parameter("D", low=0.05, high=5)
EPSILON = Parameter("epsilon", low=0, high=1, seasonal=True, usual=(0, 1))
LULL = Parameter("k", low=0, high=0.95, usual=(0, 0.95))

# Candidate starting values.
SEASONS = np.arange(0.025, 1, 0.05)  # of ts
STRENGTHS = [0.2, 0.6, 1, 1.8]  # of C
PAUSES = [0.05, 0.2, 0.35, 0.5, 0.65, 0.85]  # of NGT
SURFACE_FACTORS = [0.3, 0.6, 1.0, 1.6]  # of D

BISECTIONS = 30  # these find t0 to within a second
YEAR_END = 1 - 1e-9  # the last time of year that is not the start of the next
STAIRCASE = 30  # K' times the growing season: 95% of growth is over in a tenth of one season


@dataclass(frozen=True, eq=False)
class Seasonal(Model):
    """A curve with a winter point."""

    needs_years: bool = True
    pausing_model = "ngt"

    def remarks(self, params: Mapping[str, float]) -> list[str]:
        if "ts" not in params:
            return []
        return [f"Winter point = {curves.winter_point(params['ts']):.2f} of the year"]


class Pausing(Seasonal):
    """A curve on a clock that stops each winter. A year added to ts adds one pause to t0."""

    def add_periods(self, params: Array, index: int, periods: Value) -> None:
        super().add_periods(params, index, periods)
        pause = params[..., self.names.index("NGT")]
        params[..., self.names.index("t0")] += periods * pause

    def own_limits(self, constrained: Collection[str]) -> Limits:
        """A given t0 has a meaning only if the year of ts is settled, so ts stays in the first."""
        return {"ts": (0.0, YEAR_END)} if "t0" in constrained else {}

    def set_aside(self, problem: Problem, params: Array) -> tuple[Array, str]:
        """Solutions that fit the gaps between sampling dates with near-vertical jumps."""
        K_index = self.names.index("K")
        growing_season = 1 - params[:, self.names.index("NGT")]
        steep = params[:, K_index] * growing_season > STAIRCASE
        K_unbounded = np.isinf(problem.upper[K_index])
        note = (
            "A staircase, in which all growth happens within a few days, has a lower RSS. It was "
            "set aside as no growth curve. To allow it, give K an upper limit in bounds."
        )
        return steep & K_unbounded, note


def invert_wave(target: Array, ts: Value, C: Value, period: Value = 1.0) -> Array:
    """A time t0 at which t0 + wave(t0) equals the target, by bisection."""
    t0 = target
    reach = C * period / (2 * np.pi)  # the wave's height, so t0 is no further from the target
    for _ in range(BISECTIONS):
        reach = reach / 2
        t0 = t0 - reach * np.sign(t0 + curves.wave(t0, ts, C, period) - target)
    return t0


def _on_clocks(t: Array, y: Array, w: Array, seasons: Candidates, clocks: Array) -> Candidates:
    """Values of K for each row of `seasons`, and the best t0 as read on that row's clock.

    A seasonal curve is a plain von Bertalanffy curve on a clock that runs fast in summer and slow
    in winter. `clocks` has a row for each row of `seasons`: the ages `t` as that clock shows them.
    """
    tried = rates(t, 14)
    origins = [origin(clocks, np.full(len(clocks), rate), y, w) for rate in tried]
    table = cross({"K": tried}, seasons)
    table["t0"] = np.concatenate(origins)
    return table


def _somers_starts(t: Array, y: Array, w: Array) -> Candidates:
    seasons = grid(ts=SEASONS, C=STRENGTHS)
    clocks = t + curves.wave(t, seasons["ts"][:, None], seasons["C"][:, None])
    table = _on_clocks(t, y, w, seasons, clocks)
    table["t0"] = invert_wave(table["t0"], table["ts"], table["C"])
    return table


def _generalised_starts(t: Array, y: Array, w: Array) -> Candidates:
    """Length to the power D follows Somers' curve, with a rate of K D."""
    tables = []
    for power in SURFACE_FACTORS:
        table = _somers_starts(t, y**power, w)
        table["K"] = table["K"] / power
        table["D"] = np.full(len(table["K"]), power)
        tables.append(table)
    return stacked(tables)


def _step_starts(t: Array, y: Array, w: Array) -> Candidates:
    seasons = grid(ts=SEASONS, NGT=PAUSES)
    clocks = curves.growing_time(t, seasons["ts"][:, None], seasons["NGT"][:, None])
    return _on_clocks(t, y, w, seasons, clocks)


def _ngt_starts(t: Array, y: Array, w: Array) -> Candidates:
    seasons = grid(ts=SEASONS, NGT=PAUSES)
    ts = seasons["ts"][:, None]
    pause = seasons["NGT"][:, None]
    growing = curves.growing_time(t, ts, pause)
    clocks = growing + curves.wave(growing, ts, C=1, period=1 - pause)
    table = _on_clocks(t, y, w, seasons, clocks)
    table["t0"] = invert_wave(table["t0"], table["ts"], C=1, period=1 - table["NGT"])
    return table


def _sager_starts(t: Array, y: Array, w: Array) -> Candidates:
    return cross(von_bertalanffy(t, y, w, 14), grid(ta=SEASONS, epsilon=[0.05, 0.6], k=[0.1, 0.5]))


MODELS = {
    "somers": Seasonal(
        "Somers seasonal",
        curves.somers,
        [LINF, K, T0, TS, C],
        _somers_starts,
        rough=("ts",),
        can_shrink=True,
        source="Somers, I. F. (1988). On a seasonally oscillating growth function. "
        "Fishbyte 6(1): 8–11.",
    ),
    "ngt": Pausing(
        "No-growth time",
        curves.ngt,
        [LINF, K, T0, TS, NGT],
        _ngt_starts,
        rough=("ts", "NGT"),
        source="Pauly, D., Soriano-Bartz, M., Moreau, J. and Jarre-Teichmann, A. (1992). A new "
        "model accounting for seasonal cessation of growth in fishes. Australian Journal of "
        "Marine and Freshwater Research 43: 1151–1156.",
    ),
    "step": Pausing(
        "Seasonal step",
        curves.step,
        [LINF, K, T0, TS, NGT],
        _step_starts,
        rough=("ts", "NGT"),
    ),
    "sager": Seasonal(
        "Sager seasonal",
        curves.sager,
        [LINF, K, T0, renamed(TS, "ta"), EPSILON, LULL],
        _sager_starts,
        rough=("ta", "k"),
        can_shrink=True,
    ),
    "generalised": Seasonal(
        "Generalised seasonal",
        curves.generalised,
        [LINF, K, T0, TS, C, D],
        _generalised_starts,
        rough=("ts", "D"),
        can_shrink=True,
    ),
}
