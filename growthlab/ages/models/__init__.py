"""The curves that `fit` knows by name. Each module here holds a family of them, whole."""

from ...checks import known
from ...fitting.model import Model
from . import classic, seasonal, two_phase

MODELS: dict[str, Model] = {**classic.MODELS, **two_phase.MODELS, **seasonal.MODELS}


def model_named(name: str) -> Model:
    known(name, MODELS, "model")
    return MODELS[name]
