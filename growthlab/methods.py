"""The methods that `analyse`, the command and the panel offer besides the usual ones."""

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import lfq
from .ages.data import AgeData
from .ages.individuals import fit_individuals
from .ages.keys import age_length_key
from .ages.models import ModelLike
from .ages.stratified import fit_stratified
from .ages.weighed import LengthsAndWeights
from .ages.weights import fit_length_weight
from .checks import Array, DataError, defaults, known
from .increments import ponds
from .increments.grotag import grotag
from .increments.james import james
from .increments.records import Increments
from .messages import setting
from .stock.advice import advise
from .values.time import PER_YEAR

KIND_NAMES = {
    AgeData: "length at age",
    Increments: "increments in length",
    lfq.Sample: "length frequencies",
    LengthsAndWeights: "lengths with weights",
}


@dataclass(frozen=True)
class Method:
    """`run` takes the data, and its keyword arguments are the method's options.

    needs: a part that the data must have, and how to get it.
    settles: words from the reader's warnings that do not apply to this method.
    """

    label: str
    kinds: tuple[type, ...]
    run: Callable[..., Any]
    needs: tuple[str, str] | None = None
    settles: tuple[str, ...] = ()
    takes_groups: bool = False

    def fits(self, data: Any) -> bool:
        """Whether it can be offered for these data."""
        return type(data) in self.kinds and not (
            self.needs and getattr(data, self.needs[0]) is None
        )


def _all_measured(data: AgeData) -> tuple[Array, Array]:
    age, length, _, options = data.arguments([], {})
    if "weights" in options:
        raise DataError("This method needs single fish, and these rows are means or raised counts.")
    unaged = np.array([]) if data.unaged is None else data.unaged
    return np.r_[age, np.full(len(unaged), np.nan)], np.r_[length, unaged]


def _key(data: AgeData, key_width: float | None = None) -> Any:
    return age_length_key(*_all_measured(data), key_width)


def _stratified(data: AgeData, model: ModelLike = "vbgf") -> Any:
    return fit_stratified(*_all_measured(data), model)


def _individuals(data: Any) -> Any:
    return fit_individuals(*(data.histories[name].to_numpy() for name in ("fish", "age", "length")))


def _back_calculation(data: AgeData) -> Any:
    result: Any = copy(data.back_calculation)
    result.warnings = []  # the data have them
    return result


def _length_weight(data: Any) -> Any:
    result = fit_length_weight(data.length, data.weight)
    rows = sorted(
        {
            *data.rows[result.far][:50].tolist(),
            *np.ravel(data.account.options.get("skip", [])).tolist(),
        }
    )
    far = f"{FAR} {len(result.far)} fish. Check their records, or set {setting('skip', rows)}."
    result.warnings = [far if each.startswith(FAR) else each for each in result.warnings]
    return result


def _grotag(
    data: Increments, lengths: Sequence[float] | None = None, terms: Sequence[str] = ()
) -> Any:
    release = data.release if "seasons" in terms else None
    return grotag(data.first, data.second, data.years, lengths, terms, release, data.group)


def _james(data: Increments) -> Any:
    return james(data.first, data.second, data.years)


def _gulland_holt(
    data: Increments,
    covariates: Sequence[str] = (),
    cluster: Sequence[str] | None = None,
    fixed: Mapping[str, float] | None = None,
) -> Any:
    for name in fixed or ():
        known(name, ["Linf"], "parameter in fixed:")
    return ponds.gulland_holt(data, covariates, (fixed or {}).get("Linf"), cluster)


def _advice(
    data: Any, Lc: float | None = None, M: Any = None, fixed: Mapping[str, float] | None = None
) -> Any:
    """Growth comes from the usual fit, unless both Linf and K are held."""
    growth: Any
    if fixed and {"Linf", "K"} <= set(fixed):
        growth = dict(fixed)
    elif isinstance(data, AgeData) and not fixed and BY_LENGTH[1] in str(data.warnings):
        age, length = _all_measured(data)
        growth = fit_stratified(age / PER_YEAR[data.age_unit or "years"], length)
    elif isinstance(data, AgeData):
        growth = data.fit(fixed=fixed) if fixed else data.fit()
    elif isinstance(data, lfq.Sample) and data.counts.shape[1] > 1:
        growth = lfq.fit(data, fixed=fixed)
    elif isinstance(data, Increments) and not fixed:
        growth = data.fabens()
    else:
        raise DataError(
            "For advice from these data, hold both Linf and K, as in "
            f"{setting('fixed', {'Linf': 50, 'K': 0.3})}."
        )
    return advise(growth, Lc, M, data if isinstance(data, lfq.Sample) else None, data.length_unit)


UNAGED = "unaged", "fish that were measured and not aged, in rows with no age"
BY_LENGTH = "with missing age", "of the measured fish were aged"
METHODS = {
    "stratified": Method(
        "curve that allows for the design", (AgeData,), _stratified, UNAGED, BY_LENGTH
    ),
    "key": Method("age-length key", (AgeData,), _key, UNAGED, BY_LENGTH),
    "individuals": Method(
        "a curve for each fish",
        (AgeData,),
        _individuals,
        ("histories", "fish with several rows. Name their ids with fish="),
        ("Rows of one fish are not independent",),
    ),
    "back_calculation": Method(
        "back-calculated means",
        (AgeData,),
        _back_calculation,
        ("back_calculation", "rings. Name their columns with radius= and rings="),
    ),
    "length_weight": Method("weight from length", (LengthsAndWeights,), _length_weight),
    "grotag": Method("GROTAG: growth rates", (Increments,), _grotag, takes_groups=True),
    "james": Method("James: fish that differ", (Increments,), _james),
    "gulland_holt": Method("Gulland-Holt plot", (Increments,), _gulland_holt),
    "advice": Method(
        "mortality, yield and advice", (AgeData, Increments, lfq.Sample), _advice, None, BY_LENGTH
    ),
}


def run(name: str, data: Any, options: dict[str, Any]) -> Any:
    """One of `METHODS` on what `gl.read` gave, with the reader's warnings carried over."""
    method = METHODS[name]
    if type(data) not in method.kinds:
        kinds = " or ".join(KIND_NAMES[kind] for kind in method.kinds)
        advice = ' If they are, read them with kind="weights".' * (name == "length_weight")
        raise DataError(f"The method {name!r} is for {kinds}, and these data are not.{advice}")
    if method.needs and not method.fits(data):
        raise DataError(f"The method {name!r} needs {method.needs[1]}.")
    if unused := [option for option in options if option not in defaults(method.run)]:
        raise DataError(f"{unused[0]}= does not apply to the method {name!r}.")
    if getattr(data, "group", None) is not None and not method.takes_groups:
        raise DataError(f"The method {name!r} takes one group at a time. Choose it with where=.")
    result = method.run(data, **options)
    carried = [each for each in data.warnings if not any(part in each for part in method.settles)]
    result.warnings = list(dict.fromkeys([*carried, *result.warnings]))
    result.data, result.settings = data, {"method": name} | options
    return result
