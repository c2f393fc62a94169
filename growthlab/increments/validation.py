"""How well a pond regression predicts records that it was not fitted to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..checks import Array, counted
from ..messages import Message
from ..output.display import Shown


@dataclass(repr=False, eq=False)
class Validation(Shown):
    """Predictions for records that the fit never saw. ``PondFit.validate`` makes it.

    Parameters
    ----------
    observed, predicted : array
        Each record's response, in the units of the fit: its growth rate, or its K per year.
    correlation : float
        Between the two. It has no unit.
    slope : float
        That of predicted on observed through the origin, as in de Graaf and Prein's Figure 3.
        It has no unit.
    rmse : float
        The root mean square error, in the unit of the response.
    warnings : list of str
        What was left out of the records, kept or converted.

    Examples
    --------
    >>> import growthlab as gl
    >>> fitted, unseen = gl.simulate.ponds().split()  # simulated
    >>> len(gl.ponds.gulland_holt(fitted).validate(unseen).predicted)
    357
    """

    observed: Array
    predicted: Array
    correlation: float
    slope: float
    rmse: float
    warnings: list[Message]
    digits = 3

    def title(self) -> str:
        return f"Validation on {counted(len(self.observed), 'record')}"

    def table(self) -> pd.DataFrame:
        values = {
            "correlation": self.correlation,
            "slope through the origin": self.slope,
            "root mean square error": self.rmse,
        }
        return pd.DataFrame({"value": values})


def compared(observed: Array, predicted: Array, warnings: list[Message]) -> Validation:
    """Measure how well the predictions agree with what was observed."""
    correlation = np.nan
    if np.ptp(observed) and np.ptp(predicted):
        correlation = float(np.corrcoef(observed, predicted)[0, 1])
    slope = float(observed @ predicted / (observed @ observed))
    rmse = float(np.sqrt(np.mean((observed - predicted) ** 2)))
    return Validation(observed, predicted, correlation, slope, rmse, warnings)
