"""The usual method for each kind of data that `read` returns, or another by its name."""

from typing import Any

from . import methods
from .ages.data import AgeData
from .ages.models import ModelLike
from .ages.weighed import LengthsAndWeights
from .checks import DataError, known
from .increments.records import Increments
from .increments.weights import WeightIncrements
from .lfq.sample import Sample
from .lfq.usual import analyse_lengths


def analyse(data: Any, model: ModelLike = "vbgf", **options: Any) -> Any:
    """Fit what `gl.read` gave: `fit` for ages, Fabens for increments, `lfq.fit` for frequencies.

    Options go to that method. For length frequencies, model="somers" insists on seasons, and
    ELEFAN's answer is shown beside the fit. method="elefan", or an option of ELEFAN's own (window,
    effort, D, seed), gives ELEFAN alone. A sample of one date or none goes to `lfq.mixture`.

    Other methods, with their options:
    ages: "stratified", "key" (key_width), "individuals" and "back_calculation".
    increments: "grotag" (lengths, terms), "james", and "gulland_holt" (covariates, cluster, fixed).
    all: "advice" (Lc, M, fixed), which goes on from growth to mortality and yield.
    """
    method = options.get("method") or ("length_weight" if type(data) is LengthsAndWeights else None)
    if method in methods.METHODS:
        options = {name: value for name, value in options.items() if name != "method"}
        return methods.run(method, data, options | ({} if model == "vbgf" else {"model": model}))
    if not isinstance(data, Sample):
        usual = ["least_squares"] if isinstance(data, AgeData) else ["fabens"]
        known(options.pop("method", None) or usual[0], [*usual, *methods.METHODS], "method")
    if isinstance(data, AgeData):
        return data.fit(model, **options)
    if isinstance(data, Sample):
        if model not in ("vbgf", "somers"):
            raise DataError(f"Length frequencies take the model 'vbgf' or 'somers', not {model!r}.")
        if model == "somers":
            options.setdefault("seasonal", True)
        return analyse_lengths(data, **options)
    if not isinstance(data, Increments):
        raise DataError("This needs data from gl.read, not a plain table or a file name.")
    if isinstance(data, WeightIncrements) and set(options.get("fixed") or ()) == {"b"}:
        return data.fabens(options["fixed"]["b"])
    if model != "vbgf" or options:
        raise DataError("Fabens' method takes no model or options. Choose another with method=.")
    return data.fabens()
