"""NumPy's and pandas' values as plain Python, for JSON and for printed code."""

import math
from collections.abc import Mapping
from decimal import Decimal

import numpy as np
import pandas as pd


def plain(value: object) -> object:
    """The value in lists, tuples, dictionaries, numbers and text, so that its repr is Python."""
    if isinstance(value, np.ndarray) and value.dtype.kind in "fiub":
        return value.tolist()
    if isinstance(value, np.ndarray | list | range):
        return [plain(item) for item in value]
    if isinstance(value, tuple):
        return tuple(plain(item) for item in value)
    if isinstance(value, Mapping):
        return {plain(key): plain(item) for key, item in value.items()}
    if isinstance(value, np.number | np.bool_):
        return value.item()
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, int | float):
        return value
    if value is None or value is pd.NA or value is pd.NaT:
        return None
    return str(value)  # text of any kind, and dates


def as_json(value: object) -> object:
    """The same for JSON, which has only text for keys, and no tuple, NaN or infinity."""
    value = plain(value)
    if isinstance(value, dict):
        return {str(key): as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_json(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value
