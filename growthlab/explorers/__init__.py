"""Sliders and live pictures. End a notebook cell with an explorer to show it."""

from .base import Explorer
from .cohorts import CohortExplorer
from .curve import CurveExplorer
from .elefan import ElefanExplorer
from .hatching import HatchingExplorer
from .likelihood import LikelihoodExplorer
from .lines import LineExplorer
from .panel import Panel
from .pond import PondExplorer
from .seasons import SeasonExplorer
from .surface import SurfaceExplorer
from .upload import Upload

__all__ = [
    "CohortExplorer",
    "CurveExplorer",
    "ElefanExplorer",
    "Explorer",
    "HatchingExplorer",
    "LikelihoodExplorer",
    "LineExplorer",
    "Panel",
    "PondExplorer",
    "SeasonExplorer",
    "SurfaceExplorer",
    "Upload",
]
