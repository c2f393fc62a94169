"""The usual method for each kind of data that `read` returns."""

from typing import Any

from .ages.data import AgeData
from .ages.models import ModelLike
from .checks import DataError
from .increments.records import Increments
from .lfq.sample import Sample
from .lfq.usual import analyse_lengths


def analyse(data: Any, model: ModelLike = "vbgf", **options: Any) -> Any:
    """Fit what `gl.read` gave: `fit` for ages, Fabens for increments, `lfq.fit` for frequencies.

    Options go to that method. For length frequencies, model="somers" insists on seasons, and
    ELEFAN's answer is shown beside the fit. method="elefan", or an option of ELEFAN's own (window,
    effort, D, seed), gives ELEFAN alone. A sample of one date or none goes to `lfq.mixture`.
    """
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
    if model != "vbgf" or options:
        raise DataError("Increments are fitted by Fabens' method, which takes no model or options.")
    return data.fabens()
