"""Curves with a free shape (Richards, Schnute), or with lengths as parameters (Francis)."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ... import curves
from ...checks import Array, DataError
from ...fitting.model import Candidates, Model
from ...fitting.parameter import Parameter
from .classic import sigmoid_starts
from .parameters import LINF, TI, K
from .starts import cross, grid, rates

SHAPE = Parameter("shape", "0 is Gompertz", low=-20, high=20, usual=(-3, 4))
L1 = Parameter("L1", "length at t1", "length", low=0, positive=True)
L2 = Parameter("L2", "length at mid-age", "length", low=0, positive=True)
L3 = Parameter("L3", "length at t3", "length", low=0, positive=True)
A = Parameter("a", "rate of slowing", "rate")
B = replace(SHAPE, name="b", meaning="shape")
SHAPES = [-6, -2.5, -1, -0.4, 0.1, 0.5, 1, 1.6, 2.5, 4, 8]  # candidates for the shape
LEAST_LENGTH = 1e-3  # of the largest: stands in for a length of 0, which has no negative power
NO_GAP = 1e-3  # of the growth from L1 to L3: L2 and L3 are the same if they differ by less


@dataclass(frozen=True, eq=False)
class Anchored(Model):
    """A curve given by its lengths at two ages, t1 and t3: by default the youngest and oldest.

    An age is NaN until the user or the data have settled it.
    """

    constants: Mapping[str, float] = field(default_factory=lambda: {"t1": np.nan, "t3": np.nan})

    def for_data(self, ages: Array, given: Mapping[str, float]) -> Model:
        usual = {"t1": float(ages.min()), "t3": float(ages.max())}
        settled = {name: age for name, age in self.constants.items() if not np.isnan(age)}
        chosen = {**usual, **settled, **given}
        anchors = {"t1": chosen["t1"], "t3": chosen["t3"]}
        if not anchors["t1"] < anchors["t3"]:
            raise DataError(
                f"t1 must be a younger age than t3, and they are {anchors['t1']:g} and "
                f"{anchors['t3']:g}. By default they are the youngest and oldest age in the data."
            )
        curve = partial(self.curve, **anchors)
        candidates = partial(self.candidates, **anchors)
        return replace(self, curve=curve, candidates=candidates, constants=anchors)

    def remarks(self, params: Mapping[str, float]) -> list[str]:
        t1 = self.constants["t1"]
        t3 = self.constants["t3"]
        middle = f", L2 at age {(t1 + t3) / 2:g}," if "L2" in self.names else ""
        return [f"L1 is the length at age t1 = {t1:g}{middle} and L3 at age t3 = {t3:g}."]


class Francis(Anchored):
    """The rate comes from the gap between L2 and L3, so that gap must be there."""

    def doubts(self, params: Mapping[str, float]) -> list[str]:
        if abs(params["L3"] - params["L2"]) > NO_GAP * abs(params["L3"] - params["L1"]):
            return []
        return [
            "Growth is over by the middle age, so L2 and L3 are the same and the standard errors "
            "are unreliable. Choose a younger t3."
        ]


def _richards_starts(t: Array, y: Array, w: Array) -> Candidates:
    return cross(sigmoid_starts(t, y, w), grid(shape=SHAPES))


def _ends(progress: Array, y: Array, w: Array) -> tuple[Array, Array]:
    """The best straight line of `y` on each row of `progress`, read off at 0 (t1) and 1 (t3)."""
    w = w / w.sum(axis=-1, keepdims=True)
    mean = (w * progress).sum(axis=-1)
    centred = progress - mean[:, None]
    slope = (w * centred * y).sum(axis=-1) / (w * centred**2).sum(axis=-1)
    first = (w * y).sum(axis=-1) - slope * mean
    return first, first + slope


def _either_sign(t: Array, n: int) -> Array:
    """`n` rates for growth that slows down, after the gentler of them for growth that speeds up."""
    slowing = rates(t, n) / 3
    speeding = -slowing[: 3 * n // 4]
    return np.concatenate([speeding[::-1], slowing])


def _schnute_starts(t: Array, y: Array, w: Array, t1: float = 0, t3: float = 1) -> Candidates:
    """For given a and b, length to the power b is a straight line, whose ends give L1 and L3."""
    table = grid(a=_either_sign(t, 16), b=SHAPES)
    a = table["a"][:, None]
    b = table["b"][:, None]
    y = np.maximum(y, LEAST_LENGTH * y.max())
    with np.errstate(all="ignore"):
        weight = w * y ** (2 - 2 * b)  # undoes the stretching of the errors by the power
        first, last = _ends(curves.progress(t, a, t1, t3), y**b, weight)
        # An end below zero is no power of a length. The data's own length there must do.
        table["L1"] = np.where(first > 0, first ** (1 / table["b"]), np.interp(t1, t, y))
        table["L3"] = np.where(last > 0, last ** (1 / table["b"]), np.interp(t3, t, y))
    return table


def _francis_starts(t: Array, y: Array, w: Array, t1: float = 0, t3: float = 1) -> Candidates:
    """The three lengths of the best curve at each rate. The search looks for dips along "rate"."""
    rate = _either_sign(t, 48)
    with np.errstate(all="ignore"):
        first, last = _ends(curves.progress(t, rate[:, None], t1, t3), y, w)
        first = np.maximum(first, 0)
        middle = first + (last - first) * curves.progress((t1 + t3) / 2, rate, t1, t3)
    return {"rate": rate, "L1": first, "L2": middle, "L3": last}


MODELS = {
    "richards": Model(
        "Richards",
        curves.richards,
        [LINF, K, TI, SHAPE],
        _richards_starts,
        rough=("shape",),
        source="Richards, F. J. (1959). A flexible growth function for empirical use. "
        "Journal of Experimental Botany 10: 290–300.",
    ),
    "schnute": Anchored(
        "Schnute",
        curves.schnute,
        [L1, L3, A, B],
        _schnute_starts,
        rough=("b",),
        source="Schnute, J. (1981). A versatile growth model with statistically stable parameters. "
        "Canadian Journal of Fisheries and Aquatic Sciences 38: 1128–1140.",
    ),
    "francis": Francis(
        "Francis",
        curves.francis,
        [L1, L2, L3],
        _francis_starts,
        source="Francis, R. I. C. C. (1988). Are growth parameters estimated from tagging and "
        "age-length data comparable? Canadian Journal of Fisheries and Aquatic Sciences 45: "
        "936–942.",
    ),
}
