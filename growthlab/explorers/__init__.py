"""Sliders and live pictures. End a notebook cell with an explorer to show it."""

from .ageing import AgeingExplorer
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
from .tags import TagExplorer
from .upload import Upload
from .yields import YieldExplorer

__all__ = [
    "AgeingExplorer",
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
    "TagExplorer",
    "Upload",
    "YieldExplorer",
]
