"""Units of time."""

import numpy as np
import pandas as pd

from ..checks import Array

PER_YEAR = {"days": 365.0, "weeks": 365 / 7, "months": 12.0, "quarters": 4.0, "years": 1.0}


def decimal_years(dates: pd.DatetimeIndex) -> Array:
    """Each date as its year plus the elapsed fraction of that year."""
    return np.asarray(dates.year + (dates.day_of_year - 1) / (365 + dates.is_leap_year))
