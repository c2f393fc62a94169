"""The fitting procedure of Pauly et al. (1992), with its steps on show."""

from __future__ import annotations

import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array
from ..core.curve import GrowthCurve
from ..core.result import Composite, Result
from ..fitting.settings import Bounds, Values, by_parameter
from ..output.calls import recorded
from ..output.display import figure
from .curve_fit import Fit, fit
from .linearised import Linearised, linearised_seasonal
from .models import MODELS

NO_PAUSE = 1e-8  # years
PARAMETERS = (*MODELS["somers"].names, "NGT")


class SeasonalProcedure(Composite, GrowthCurve):
    """The linearised `start`, the `steps` in words, and the final `fit`, whose estimates it has."""

    def __init__(self, start: Linearised, steps: list[str], fit: Fit) -> None:
        self.start = start
        self.steps = steps
        self.fit = fit
        super().__init__(fit, dict.fromkeys([*start.warnings, *fit.warnings]))

    def predict(self, ages: ArrayLike) -> Array:
        """The length on the final curve at these ages in years, in the unit of the data."""
        return self.fit.predict(ages)

    def _age_range(self) -> tuple[float, float]:
        return self.fit.age.min(), self.fit.age.max()

    def tables(self) -> dict[str, pd.DataFrame]:
        return self.fit.tables()

    def title(self) -> str:
        return f"Pauly et al.'s procedure: {self.fit.title()}"

    def table(self) -> pd.DataFrame:
        return self.fit.table()

    def remarks(self) -> list[str]:
        numbered = [f"Step {n}. {step}" for n, step in enumerate(self.steps, 1)]
        return [*self.fit.remarks(), *numbered]

    def _facts(self) -> dict[str, object]:
        return super()._facts() | {"steps": self.steps}

    def parts(self) -> dict[str, Result]:
        return {"start": self.start, "fit": self.fit}


@recorded("seasonal_procedure")
def seasonal_procedure(
    age: ArrayLike,
    length: ArrayLike,
    weights: ArrayLike | None = None,
    start: Values | None = None,
    fixed: Values | None = None,
    bounds: Bounds | None = None,
) -> SeasonalProcedure:
    """Choose between Somers' curve and the no-growth curve as the paper does, and fit it.

    Parameters
    ----------
    age : array
        In years with their fractions.
    length : array
        The mean length at each age, in any unit.
    weights : array, optional
        They multiply the squared residuals in every step. The paper suggests 1/s.e. of each mean
        length, and 1/s.e.² is the usual statistical choice.
    start, fixed, bounds : dict, optional
        As for ``gl.fit``, in the units of the data. They apply to the final fit, which takes the
        parameters that its curve has. To hold or bound only one of C and NGT chooses its curve.

    Returns
    -------
    SeasonalProcedure
        With the ``steps`` in words, and the final ``fit``.

    References
    ----------
    Pauly, D., Soriano-Bartz, M., Moreau, J. and Jarre-Teichmann, A. (1992). A new model accounting
    for seasonal cessation of growth in fishes. Australian Journal of Marine and Freshwater Research
    43: 1151–1156.

    Examples
    --------
    >>> import growthlab as gl
    >>> salmon = gl.datasets.load("atlantic_salmon")  # model-digitised
    >>> round(gl.seasonal_procedure(salmon.age_years, salmon.length_mm).params["NGT"], 2)
    0.37
    """
    rough = linearised_seasonal(age, length, weights)
    given = {
        "start": rough.params | dict(by_parameter(start, PARAMETERS, "start")),
        "fixed": by_parameter(fixed, PARAMETERS, "fixed"),
        "bounds": by_parameter(bounds, PARAMETERS, "bounds"),
    }

    def fit_curve(model: str) -> Fit:
        names = MODELS[model].names
        own = {
            key: {name: value for name, value in values.items() if name in names}
            for key, values in given.items()
        }
        return fit(age, length, model, weights, own["start"], own["fixed"], own["bounds"])

    steps = _first_steps(rough)
    chosen_by = {"C", "NGT"} & {*given["fixed"], *given["bounds"]}
    if len(chosen_by) == 1:
        final = fit_curve("somers" if chosen_by == {"C"} else "ngt")
        steps.append(f"You have set {chosen_by.pop()}, so fit the curve that has it.")
    elif rough.params["C"] <= 1:
        steps.append("C is at most 1, so growth never stops: fit Somers' curve.")
        final = fit_curve("somers")
    else:
        steps.append("C is above 1, which would mean shrinking: fit the no-growth curve.")
        final = fit_curve("ngt")
        if final.params["NGT"] < NO_PAUSE:
            steps.append("The no-growth time came out as zero: go back to Somers' curve.")
            final = fit_curve("somers")
    return SeasonalProcedure(rough, steps, final)


def _first_steps(rough: Linearised) -> list[str]:
    found = [f"{name} = {figure(rough.params[name], 3)}" for name in ("Linf", "K", "ts", "C")]
    *on_the_way, last = rough.t0_steps
    path = " → ".join(f"{t0:.3f}" for t0 in [*on_the_way[:3], last])
    return [
        f"The linearised regression gives {', '.join(found)}.",
        f"Newton-Raphson for t0: {path}.",
    ]
