"""`analyse`: run a method of the table on what `read` gave."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from typing import Any

from .ages.models import ModelLike
from .checks import DataError, known
from .core.dataset import Dataset
from .core.grouped import for_each_group
from .core.result import Result
from .messages import offered
from .methods import METHODS
from .output.calls import recorded

KIND_NAMES = {
    "ages": "length at age",
    "increments": "increments in length",
    "frequencies": "length frequencies",
    "weights": "lengths with weights",
    "untimed": "weights with no duration",
}
POOLED = "This is one curve for all groups. data.kimura() fits each, and so does a report."


@recorded()
def analyse(data: Dataset, model: ModelLike = "vbgf", **options: Any) -> Result:
    """Fit what ``gl.read`` gave, by the usual method for its kind or by the one that you name.

    The result has the units, notes and warnings of the file. Data that were read with ``by=`` give
    a result for each group, with names such as ``"Linf[F]"``. Only "least_squares" and "fabens"
    give one curve for all groups here, and compare the groups in ``data.kimura()``.

    Parameters
    ----------
    data : AgeData, Increments, Sample or LengthsAndWeights
        From ``gl.read``.
    model : str or function
        The curve, as for ``gl.fit``. For length frequencies, "somers" insists on seasons.
    **options
        ``method``, and the options of that method, in the units of the data. The usual method
        stands first here:

        - Ages: "least_squares", "compare", "stratified", "key", "individuals", "back_calculation".
        - Increments: "fabens", "grotag", "james", "gulland_holt", "gain". The last is the
          usual one for weights of one size and one duration, as in a feeding trial.
        - Length frequencies: "likelihood", "elefan", "mixture". An option that only ELEFAN has
          chooses it, and a sample of one date or none goes to the mixture.
        - Lengths with weights: "length_weight".
        - Any of the first three: "advice".

        ``gl.METHODS["grotag"].arguments`` lists the options of a method.

    Returns
    -------
    Result

    Examples
    --------
    >>> import growthlab as gl
    >>> tags = gl.read(gl.simulate.tags())  # simulated
    >>> list(gl.analyse(tags).params)
    ['Linf', 'K']
    >>> list(gl.analyse(tags, method="grotag", lengths=(20, 45)).params)
    ['g_alpha', 'g_beta', 'nu', 's']
    """
    if not isinstance(data, Dataset):
        raise DataError("This needs data from gl.read, not a plain table or a file name.")
    if model != "vbgf":
        options["model"] = model
    name = options.pop("method", None) or usual_method(data, options)
    _check(name, data, options)
    method = METHODS[name]
    assert method.run  # as `_check` has seen
    if not data.has_groups:
        result = method.run(data, **options)
    elif method.pools_groups:
        result = method.run(data, **options)
        result.notes.append(POOLED)
    elif method.run_groups:
        result = method.run_groups(data, **options)
    else:
        result = for_each_group(data, partial(method.run, **options))
    result.method_name = name
    return result.carry(data, method.settles)


def runnable() -> list[str]:
    """The names of the methods that can be run on a file."""
    return [name for name, method in METHODS.items() if method.run]


def usual_method(data: Dataset, options: Mapping[str, Any]) -> str:
    """The first of the usual methods for these data that takes these options, if any does."""
    usual = [
        name
        for name, method in METHODS.items()
        if method.is_for(data) and method.usual and method.usual(data, options)
    ]
    taking = [name for name in usual if set(options) <= set(METHODS[name].arguments)]
    return (taking or usual)[0]


def _check(name: str, data: Dataset, options: Mapping[str, Any]) -> None:
    """Refuse a method that does not suit the data, or an option that it does not take."""
    known(name, runnable(), "method")
    method = METHODS[name]
    if not method.is_for(data):
        refusal = f"The method {name!r} is for {_kinds_of([name])}, and these data are not."
        if list(method.kinds) != ["weights"]:
            raise DataError(refusal)
        remedies = [{"kind": "weights"}]
        refusal += f" If they are, read them with {offered(remedies)}."
        raise DataError(refusal, remedies=remedies)
    for option in options:
        if option not in method.arguments:
            raise _misplaced(option, name, data)
    if method.needs and not method.fits(data):
        raise DataError(f"The method {name!r} needs {method.needs.words}.")


def _misplaced(option: str, name: str, data: Dataset) -> DataError:
    takers = [other for other in runnable() if option in METHODS[other].arguments]
    if not takers:
        known(option, METHODS[name].arguments, f"option of the method {name!r}:")
    if not any(data.kind in METHODS[other].kinds for other in takers):
        return DataError(f"{option}= applies only to {_kinds_of(takers)}.")
    refusal = f"{option}= does not apply to the method {name!r}."
    remedies = [{"method": other} for other in takers if METHODS[other].fits(data)]
    if remedies:
        refusal += f" It goes with {offered(remedies)}."
    return DataError(refusal, remedies=remedies)


def _kinds_of(names: list[str]) -> str:
    kinds = dict.fromkeys(kind for name in names for kind in METHODS[name].kinds)
    return " or ".join(KIND_NAMES[kind] for kind in kinds)
