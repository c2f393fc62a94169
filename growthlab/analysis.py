"""The usual method for each kind of data that `read` returns."""

from typing import Any

from .ages.data import AgeData
from .ages.models import ModelLike
from .checks import DataError
from .increments.records import Increments
from .lfq.elefan_search.search import elefan
from .lfq.sample import Sample


def analyse(data: Any, model: ModelLike = "vbgf", **options: Any) -> Any:
    """Fit what `gl.read` gave: `fit` for ages, Fabens for increments, ELEFAN for frequencies.

    Options go to that method. For length frequencies, model="somers" makes the search seasonal.
    """
    if isinstance(data, AgeData):
        return data.fit(model, **options)
    if isinstance(data, Sample):
        if model not in ("vbgf", "somers"):
            raise DataError(f"Length frequencies take the model 'vbgf' or 'somers', not {model!r}.")
        return elefan(data, **{"seasonal": model == "somers", **options})
    if not isinstance(data, Increments):
        raise DataError("This needs data from gl.read, not a plain table or a file name.")
    if model != "vbgf" or options:
        raise DataError("Increments are fitted by Fabens' method, which takes no model or options.")
    return data.fabens()
