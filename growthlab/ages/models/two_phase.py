"""Growth in two phases: the curves of Soriano et al. (1992)."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ... import curves
from ...checks import Array
from ...fitting.model import Candidates, Model
from ...fitting.parameter import Parameter
from .parameters import LINF, T0, K, renamed
from .starts import cross, grid, origin, rates, stacked, von_bertalanffy

TH = Parameter("th", "age of transition", "time", interior=True)
H = Parameter("h", "depth of the dip", low=0, high=0.999, usual=(0, 0.5))
# Either phase may add no length at all.
LINF1 = replace(renamed(LINF, "Linf1"), positive=False)
LINF2 = replace(renamed(LINF, "Linf2"), positive=False)
MOST_TRANSITIONS = 41  # candidates for th
DEPTHS = [0.03, 0.12, 0.35]  # candidates for h


def _transitions(t: Array) -> Array:
    """Ages of transition to try: the ages themselves and the points between."""
    count = min(2 * len(t) - 1, MOST_TRANSITIONS)
    return np.quantile(t, np.linspace(0, 1, count))


def _biphasic_starts(t: Array, y: Array, w: Array) -> Candidates:
    return cross(von_bertalanffy(t, y, w, 14), grid(th=_transitions(t), h=DEPTHS))


def _segmented_common_k_starts(t: Array, y: Array, w: Array) -> Candidates:
    """For each age of transition, t0 comes from the younger fish: three ages at least."""
    tried = rates(t, 14)
    third_age = t[min(2, len(t) - 1)]
    tables = []
    for th in _transitions(t):
        young = t <= max(th, third_age)
        t0 = origin(t[young], tried, y[young], w[young])
        tables.append({"K": tried, "t0": t0, "th": np.full(len(tried), th)})
    return stacked(tables)


def _segmented_starts(t: Array, y: Array, w: Array) -> Candidates:
    common = _segmented_common_k_starts(t, y, w)
    first_phase = {"K1": common["K"], "t0": common["t0"], "th": common["th"]}
    return cross(first_phase, {"K2": rates(t, 7)})


def _biphasic(title: str, curve: Callable[..., Array]) -> Model:
    return Model(
        title,
        curve,
        [LINF, K, T0, TH, H],
        _biphasic_starts,
        rough=("th",),
        needs_years=True,
        can_shrink=True,
        source="Soriano, M., Moreau, J., Hoenig, J. M. and Pauly, D. (1992). New functions for the "
        "analysis of two-phase growth of juvenile and adult fishes, with application to Nile "
        "perch. Transactions of the American Fisheries Society 121: 486–493.",
    )


MODELS = {
    "biphasic_linf": _biphasic("Biphasic (Linf dips)", curves.biphasic_linf),
    "biphasic_k": _biphasic("Biphasic (K dips)", curves.biphasic_k),
    "segmented": Model(
        "Segmented",
        curves.segmented,
        [LINF1, renamed(K, "K1"), T0, TH, LINF2, renamed(K, "K2")],
        _segmented_starts,
        rough=("th",),
    ),
    "segmented_common_k": Model(
        "Segmented (common K)",
        curves.segmented_common_k,
        [LINF1, K, T0, TH, LINF2],
        _segmented_common_k_starts,
        rough=("th",),
    ),
}
