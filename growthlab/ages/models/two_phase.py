"""Growth in two phases: the curves of Soriano et al. (1992)."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ... import curves
from ...checks import Array
from ...fitting.model import Candidates, Model
from ...fitting.parameter import Parameter
from .parameters import LINF, T0, K, renamed
from .starts import cross, grid, origin, rates, von_bertalanffy

TH = Parameter("th", "age of transition", "time", interior=True)
H = Parameter("h", "depth of the dip", low=0, high=0.999, usual=(0, 0.5))
# Either phase may add no length at all.
LINF1, LINF2 = (replace(renamed(LINF, name), positive=False) for name in ("Linf1", "Linf2"))


def _transitions(t: Array) -> Array:
    """Ages of transition to try: the ages themselves and the points between, 41 at most."""
    return np.quantile(t, np.linspace(0, 1, min(2 * len(t) - 1, 41)))


def _biphasic_starts(t: Array, y: Array, w: Array) -> Candidates:
    return cross(von_bertalanffy(t, y, w, 14), grid(th=_transitions(t), h=[0.03, 0.12, 0.35]))


def _segmented_common_k_starts(t: Array, y: Array, w: Array) -> Candidates:
    parts = []
    for th in _transitions(t):
        young = t <= max(th, t[min(2, len(t) - 1)])
        rate = rates(t, 14)
        parts.append(
            {"K": rate, "t0": origin(t[young], rate, y[young], w[young]), "th": th + 0 * rate}
        )
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _segmented_starts(t: Array, y: Array, w: Array) -> Candidates:
    young = _segmented_common_k_starts(t, y, w)
    return cross({"K1": young.pop("K"), **young}, {"K2": rates(t, 7)})


def _biphasic(title: str, curve: Callable[..., Array]) -> Model:
    parameters = [LINF, K, T0, TH, H]
    return Model(
        title,
        curve,
        parameters,
        _biphasic_starts,
        ("th",),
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
        ("th",),
    ),
    "segmented_common_k": Model(
        "Segmented (common K)",
        curves.segmented_common_k,
        [LINF1, K, T0, TH, LINF2],
        _segmented_common_k_starts,
        ("th",),
    ),
}
