"""Growth without ages: one likelihood across dated length samples, ELEFAN, and cohorts."""

from collections.abc import Callable

from .cohorts.mixture import mixture
from .cohorts.peeling import bhattacharya, parabola
from .cohorts.probability_paper import probability_paper
from .cohorts.progression import link_modes, modes
from .cohorts.separation import Cohort, Separation
from .elefan_search.scans import k_scan, response_surface
from .elefan_search.search import Elefan, elefan
from .elefan_search.space import default_bounds
from .likelihood.estimate import fit
from .likelihood.result import LengthFit
from .peaks import Peaks, restructuring_steps
from .sample import Sample
from .wetherall import powell_wetherall

__all__ = [
    "read",
    "Sample",
    "fit",
    "LengthFit",
    "bhattacharya",
    "parabola",
    "probability_paper",
    "mixture",
    "Separation",
    "Cohort",
    "modes",
    "link_modes",
    "restructuring_steps",
    "Peaks",
    "elefan",
    "Elefan",
    "default_bounds",
    "k_scan",
    "response_surface",
    "powell_wetherall",
]


# The reader builds on this package, so `growthlab/__init__.py` fills this in.
read: Callable[..., Sample]
