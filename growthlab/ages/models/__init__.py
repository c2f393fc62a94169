"""The curves that `fit` knows by name. Each module here holds a family of them, whole."""

from ...checks import DataError, known
from ...fitting.model import Model
from . import classic, flexible, seasonal, two_phase, weight
from .own import own_model
from .vectorise import UserFunction

ModelLike = str | UserFunction | Model
MODELS: dict[str, Model] = {
    **classic.MODELS,
    **flexible.MODELS,
    **two_phase.MODELS,
    **seasonal.MODELS,
    **weight.MODELS,
}


def model_named(name: ModelLike) -> Model:
    """The model for a name in `MODELS`, or for a function of age and parameters."""
    if isinstance(name, Model):
        return name
    if callable(name):
        for model in MODELS.values():
            if model.curve is name:
                return model
        return own_model(name)
    if not isinstance(name, str):
        raise DataError(
            "model must be a name such as 'vbgf', or your own function with no brackets after "
            f"it, not a {type(name).__name__}."
        )
    known(name, MODELS, "model")
    return MODELS[name]


def name_of(model: ModelLike) -> str:
    """What to call a model in a table."""
    return model if isinstance(model, str) else model_named(model).title
