"""Fish growth from ages, tags, ponds and length frequencies. Start with `read` and `fit`."""

from importlib import import_module
from typing import Any

from . import curves, datasets, lfq, simulate
from .ages.back_calculation import back_calculate
from .ages.bertalanffy_plot import von_bertalanffy_plot
from .ages.comparison import compare
from .ages.curve_fit import Fit, fit
from .ages.data import AgeData
from .ages.groups import fit_groups, kimura
from .ages.hatching import hatching_correction
from .ages.individuals import fit_individuals
from .ages.keys import age_length_key
from .ages.linearised import linearised_biphasic, linearised_seasonal
from .ages.lines import chapman, ford_walford, gulland_holt
from .ages.models import MODELS
from .ages.seasonal import seasonal_procedure
from .ages.stratified import fit_stratified
from .ages.weighed import LengthsAndWeights, WeightAtAge
from .ages.weights import fit_length_weight, fit_weight
from .analysis import analyse
from .biology import (
    diet_curve,
    length_to_weight,
    maintenance_ratio,
    phi_prime,
    specific_growth_rate,
    weight_to_length,
)
from .checks import DataError
from .core.result import Result
from .increments import ponds
from .increments.fabens import fabens
from .increments.grotag import grotag
from .increments.james import james
from .increments.records import Increments
from .increments.trials import UntimedWeights
from .increments.weights import WeightIncrements, fabens_weight
from .methods import METHODS, Method, Option
from .moved import keep_old_paths
from .output.export import save_table
from .reading.reader import read, read_lengths
from .reports.page import report
from .stock.advice import advise
from .stock.age_catch_curves import age_catch_curve
from .stock.catch_curves import catch_curve
from .stock.mortality import natural_mortality
from .stock.yields import reference_points, yield_per_recruit

__all__ = [
    "read",
    "AgeData",
    "WeightAtAge",
    "LengthsAndWeights",
    "UntimedWeights",
    "Result",
    "fit",
    "Fit",
    "MODELS",
    "compare",
    "fit_groups",
    "kimura",
    "age_length_key",
    "fit_stratified",
    "back_calculate",
    "fit_individuals",
    "fit_length_weight",
    "fit_weight",
    "fabens",
    "grotag",
    "james",
    "fabens_weight",
    "WeightIncrements",
    "natural_mortality",
    "catch_curve",
    "age_catch_curve",
    "yield_per_recruit",
    "reference_points",
    "advise",
    "Increments",
    "gulland_holt",
    "ford_walford",
    "chapman",
    "von_bertalanffy_plot",
    "linearised_biphasic",
    "linearised_seasonal",
    "seasonal_procedure",
    "hatching_correction",
    "length_to_weight",
    "weight_to_length",
    "phi_prime",
    "maintenance_ratio",
    "specific_growth_rate",
    "diet_curve",
    "analyse",
    "METHODS",
    "Method",
    "Option",
    "report",
    "save_table",
    "DataError",
    "curves",
    "datasets",
    "lfq",
    "ponds",
    "simulate",
]

lfq.read = read_lengths
keep_old_paths()


def __getattr__(name: str) -> Any:
    """Load the parts that need matplotlib, ipywidgets or package metadata on first use."""
    if name in ("plots", "explorers", "course"):
        return import_module(f".{name}", __name__)
    if name == "__version__":
        return import_module("importlib.metadata").version(__name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
