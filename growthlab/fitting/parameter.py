"""All that the engine knows about a parameter."""

from dataclasses import dataclass
from typing import Literal

import numpy as np


@dataclass(frozen=True)
class Parameter:
    """One parameter of a curve.

    Attributes
    ----------
    name : str
        As the curve's argument is named.
    meaning : str
        A few words for its slider.
    unit : str
        "length", "time" or "rate" (per unit of time), from which the data give its typical size.
        It is "none" for a pure number, and "unknown" in a user's own curve.
    low, high : float
        The values it can take. A user's bounds are kept inside these.
    positive : bool
        Zero itself is not allowed.
    linear : bool
        The curve is a straight line in it, so it is solved exactly and needs no start.
    asymptote : bool
        It is a final size, which the data may fail to determine.
    periodic : bool
        It is a time of year, so adding 1 changes nothing.
    seasonal : bool
        It can be estimated only from samples at different times of year.
    interior : bool
        It is an age at which the curve turns, kept two ages inside the data by default.
    shrinks_above : float
        The value beyond which the fish shrinks.
    usual : pair of float, optional
        The range of its slider, if it has no unit.
    typical : float
        Its typical size, if it has no unit.
    power : float
        The power of length that a final size goes with, which is 3 for a weight.
    """

    name: str
    meaning: str = ""
    unit: Literal["length", "time", "rate", "none", "unknown"] = "none"
    low: float = -np.inf
    high: float = np.inf
    positive: bool = False
    linear: bool = False
    asymptote: bool = False
    periodic: bool = False
    seasonal: bool = False
    interior: bool = False
    shrinks_above: float = np.inf
    usual: tuple[float, float] | None = None
    typical: float = 1.0
    power: float = 1.0

    @property
    def label(self) -> str:
        """Its name and meaning."""
        return f"{self.name}, {self.meaning}" if self.meaning else self.name

    def scale(self, size: float, span: float) -> float:
        """Its typical size, for fish of about `size` over a `span` of ages."""
        by_unit = {"length": size, "time": span, "rate": 1 / span}
        return by_unit.get(self.unit, self.typical)
