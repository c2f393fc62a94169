"""The parameters of a growth curve that is threaded through dated samples, and their bootstrap."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from ..ages.models.parameters import LINF, TS, C, K
from ..biology import phi_prime
from ..fitting.intervals import Intervals, percentiles
from ..fitting.parameter import Parameter

T_ANCHOR = Parameter("t_anchor", "time of birth", periodic=True)
PARAMETERS = {parameter.name: parameter for parameter in (LINF, K, T_ANCHOR, C, TS)}


def performance(unit: str | None) -> str:
    """A sentence on the unit of phi-prime, which by custom is for cm."""
    if unit == "mm":
        return "Phi-prime is for Linf in mm. Subtract 2 to compare it with values for cm."
    return f"Phi-prime is log10 K + 2 log10 Linf, with Linf in {unit or 'the unit of the data'}."


@dataclass(repr=False, eq=False)
class CurveBootstrap(Intervals):
    """`samples` has a row for each refit. An interval for a time of year may cross 0 or 1."""

    samples: pd.DataFrame

    @classmethod
    def of(
        cls,
        params: Mapping[str, float],
        refits: list[dict[str, float]],
        level: float,
        bounds: Mapping[str, tuple[float, float]],
    ) -> Self:
        """The intervals around `params` from these refits, which were kept within `bounds`."""
        samples = pd.DataFrame(refits)
        for name in params:
            if PARAMETERS[name].periodic:
                samples[name] -= np.round(samples[name] - params[name])
        samples["phi_prime"] = phi_prime(samples["Linf"], samples["K"])
        intervals, warnings = percentiles(samples, level), []
        for name in ("Linf", "K"):
            low, high = bounds[name]
            edge = (high / low) ** 0.03  # a rough search stops a little short of a bound
            if (
                low < high
                and not low * edge < intervals[name][0] <= intervals[name][1] < high / edge
            ):
                warnings.append(
                    f"The interval of {name} reaches the bounds searched, {low:.3g} to {high:.3g}, "
                    "so they and not the data have set it. Widen them with bounds=."
                )
        estimates = {**params, "phi_prime": float(phi_prime(params["Linf"], params["K"]))}
        return cls(estimates, intervals, level, warnings, samples)

    def title(self) -> str:
        return f"{self.level:.0%} bootstrap intervals from {len(self.samples)} refits"
