"""The fitting procedure of Pauly et al. (1992), with its steps on show."""

from dataclasses import dataclass

import pandas as pd
from numpy.typing import ArrayLike

from ..output.display import Shown, figure
from .curve_fit import Fit, fit
from .linearised import Linearised, linearised_seasonal


@dataclass(repr=False, eq=False)
class SeasonalProcedure(Shown):
    """The linearised `start`, the `steps` in words, and the final `fit`."""

    start: Linearised
    steps: list[str]
    fit: Fit
    warnings: list[str]

    @property
    def params(self) -> dict[str, float]:
        """The final estimates."""
        return self.fit.params

    def title(self) -> str:
        return f"Pauly et al.'s procedure: {self.fit.title()}"

    def table(self) -> pd.DataFrame:
        return self.fit.table()

    def remarks(self) -> list[str]:
        numbered = [f"Step {n}. {step}" for n, step in enumerate(self.steps, 1)]
        return [*self.fit.remarks(), *numbered]


def seasonal_procedure(
    age: ArrayLike, length: ArrayLike, weights: ArrayLike | None = None
) -> SeasonalProcedure:
    """Choose between Somers' curve and the no-growth curve as the paper does, and fit it.

    Ages are in years. `weights` multiply squared residuals in every step. The paper suggests
    1/s.e. of each mean length; 1/s.e.² is the usual statistical choice.
    """
    start = linearised_seasonal(age, length, weights)
    rough = start.params
    found = ", ".join(f"{name} = {figure(rough[name], 3)}" for name in ("Linf", "K", "ts", "C"))
    path = " → ".join(f"{t0:.3f}" for t0 in [*start.t0_steps[:-1][:3], rough["t0"]])
    steps = [f"The linearised regression gives {found}.", f"Newton-Raphson for t0: {path}."]
    if rough["C"] <= 1:
        steps.append("C is at most 1, so growth never stops: fit Somers' curve.")
        result = fit(age, length, "somers", weights, start=rough)
    else:
        steps.append("C is above 1, which would mean shrinking: fit the no-growth curve.")
        shared = {name: value for name, value in rough.items() if name != "C"}
        result = fit(age, length, "ngt", weights, start=shared)
        if result.params["NGT"] < 1e-8:
            steps.append("The no-growth time came out as zero: go back to Somers' curve.")
            result = fit(age, length, "somers", weights, start=rough)
    warnings = list(dict.fromkeys([*start.warnings, *result.warnings]))
    return SeasonalProcedure(start, steps, result, warnings)
