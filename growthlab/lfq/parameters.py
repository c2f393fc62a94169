"""The parameters of a growth curve that is threaded through dated samples, and their bootstrap."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Self

import numpy as np
import pandas as pd

from ..ages.models.parameters import LINF, TS, C, K
from ..biology import phi_prime
from ..core.result import Interval, Result
from ..fitting.intervals import Refits, percentiles
from ..fitting.parameter import Parameter
from ..messages import Message
from ..values.units import Units

T_ANCHOR = Parameter("t_anchor", "time of birth", periodic=True)
PARAMETERS = {parameter.name: parameter for parameter in (LINF, K, T_ANCHOR, C, TS)}
UNITS = {"Linf": "length", "K": "rate"}  # the others are shares of a year or of the growth rate
IN_YEARS = Units(time="years")
# A rough search stops a little short of a bound. This share of the range, on a log scale, is "at".
NEAR_BOUND = 0.03

MOVING_PEAKS = (
    "The peaks are cohorts, and they move because the fish grow, and not because the gear or "
    "migration picks out certain sizes."
)


def performance(unit: str | None) -> str:
    """A sentence on the unit of phi-prime, which by custom is for cm."""
    if unit == "mm":
        return "Phi-prime is for Linf in mm. Subtract 2 to compare it with values for cm."
    return f"Phi-prime is log10 K + 2 log10 Linf, with Linf in {unit or 'the unit of the data'}."


class CurveBootstrap(Refits):
    """Bootstrap intervals for a growth curve from dated lengths, and for its phi-prime.

    An interval for a time of year may cross 0 or 1.

    Parameters
    ----------
    fit : Result
        The fit to the real sample.
    refits : list of dict
        The parameters of each refit.
    level : float
        The share of the refits that an interval covers, such as 0.95.
    bounds : dict
        The lower and upper limit within which each parameter was searched for.

    Attributes
    ----------
    samples : pandas.DataFrame
        A row for each refit.
    """

    def __init__(
        self,
        fit: Result,
        refits: list[dict[str, float]],
        level: float,
        bounds: Mapping[str, Interval],
    ) -> None:
        samples = pd.DataFrame(refits)
        for name, estimate in fit.params.items():
            if PARAMETERS[name].periodic:  # 0.98 lies just before 0.01, so it is counted as -0.02
                samples[name] -= np.round(samples[name] - estimate)
        samples["phi_prime"] = phi_prime(samples["Linf"], samples["K"])
        estimates = fit.params | {
            "phi_prime": float(phi_prime(fit.params["Linf"], fit.params["K"]))
        }
        warnings = _on_bounds(percentiles(samples, level), bounds)
        super().__init__(fit, samples, level, warnings, estimates)

    @classmethod
    def of(
        cls,
        params: Mapping[str, float],
        refits: list[dict[str, float]],
        level: float,
        bounds: Mapping[str, Interval],
    ) -> Self:
        """The same intervals, for estimates that are only a dictionary.

        Parameters
        ----------
        params : dict
            The estimates, with K per year.
        refits, level, bounds
            As for the class.

        Returns
        -------
        CurveBootstrap
        """
        return cls(Result(params, units=UNITS, measured_in=IN_YEARS), refits, level, bounds)

    def title(self) -> str:
        return f"{self.level:.0%} bootstrap intervals from {len(self.samples)} refits"


def _on_bounds(intervals: Mapping[str, Interval], bounds: Mapping[str, Interval]) -> list[Message]:
    """A warning for each of Linf and K whose interval reaches a bound of the search."""
    warnings = []
    for name in ("Linf", "K"):
        low, high = bounds[name]
        lower, upper = intervals[name]
        margin = (high / low) ** NEAR_BOUND
        if low < high and not low * margin < lower <= upper < high / margin:
            text = (
                f"The interval of {name} reaches the bounds searched, {low:.3g} to {high:.3g}, "
                "so they and not the data have set it. Widen them with bounds=, but only to "
                "values that these fish could have."
            )
            warnings.append(Message("interval_at_bound", text))
    return warnings
