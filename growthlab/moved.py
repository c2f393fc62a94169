"""Import paths of earlier releases, which keep working."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from types import ModuleType
from typing import Any

# Each released module, and the modules that hold its names today.
MOVED = {
    "course.kit.outline": ["course.kit.material"],
    "course.site.library": ["course.site.reference"],
    "course.site.text": ["course.kit.text"],
    "display": ["output.display"],
    "explorers.panel.wording": ["reports.wording"],
    "export": ["output.export"],
    "files": ["output.files"],
    "fitting.comparison": ["ages.comparison"],
    "fitting.curve_fit": ["ages.curve_fit"],
    "fitting.estimate": ["fitting.solution"],
    "fitting.groups": ["ages.groups", "fitting.joint"],
    "fitting.models": ["ages.models", "fitting.model", "fitting.settings"],
    "fitting.starts": ["ages.models.starts", "ages.models.seasonal"],
    "fitting.tagging": ["increments.fabens"],
    "hatching": ["ages.hatching"],
    "increments": ["increments.records", "values.time"],
    "lfq.cohorts": ["lfq.cohorts.separation"],
    "lfq.evolution": ["lfq.elefan_search.evolution"],
    "lfq.likelihood": ["lfq.cohorts.mixture"],
    "lfq.likelihood.terms": ["lfq.likelihood.priors"],
    "lfq.peeling": ["lfq.cohorts.peeling"],
    "lfq.probability": ["lfq.cohorts.probability_paper"],
    "lfq.progression": ["lfq.cohorts.progression"],
    "lfq.scans": ["lfq.elefan_search.scans"],
    "lfq.search": ["lfq.elefan_search.search", "lfq.elefan_search.space"],
    "lfq.usual": ["methods.lengths"],
    "linearised": ["ages.linearised"],
    "lines": ["ages.lines"],
    "output.advice": ["messages"],
    "pages": ["output.pages"],
    "plots.reports": ["reports.estimates"],
    "ponds": ["increments.ponds"],
    "reading.dates": ["values.dates"],
    "reading.growth": ["reading.increments"],
    "reading.numbers": ["values.numbers"],
    "reading.units": ["reading.outliers"],
    "regression": ["fitting.regression"],
    "reports.figures": ["reports.estimates"],
    "reports.references": ["methods.references"],
    "seasonal": ["ages.seasonal"],
    "simulate.studies": ["simulate.aged_fish", "simulate.length_samples", "simulate.tagged_fish"],
    "stock.draws": ["stock.inputs"],
    "stock.mortality": ["stock.catch_curves"],
    "values.lengths": ["values.units"],
}


def keep_old_paths() -> None:
    """Make each old path importable. Where a package has taken the path, it lends the old names."""
    for old, homes in MOVED.items():
        path = f"{__package__}.{old}"
        module = sys.modules.setdefault(path, module_from_spec(ModuleSpec(path, None)))
        _forward(module, homes)
        parent, _, name = path.rpartition(".")
        if parent in sys.modules:
            vars(sys.modules[parent]).setdefault(name, module)


def _forward(module: ModuleType, homes: list[str]) -> None:
    def names() -> dict[str, Any]:
        held = (vars(import_module(f".{home}", __package__)) for home in reversed(homes))
        return {name: value for each in held for name, value in each.items() if name[0] != "_"}

    def find(name: str) -> Any:
        if name == "__all__":
            return list(names())
        if name[0] != "_" and name in names():
            return names()[name]
        raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

    vars(module)["__getattr__"] = find
