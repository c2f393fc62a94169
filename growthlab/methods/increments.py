"""Methods for fish that were measured twice."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from ..core.result import Result
from ..fitting.settings import Values, by_parameter
from ..increments import ponds
from ..increments.fabens import TagFit
from ..increments.grotag import FEWEST, TERMS, grotag
from ..increments.james import james
from ..increments.records import Increments
from ..increments.trials import Gains, shows_no_curve
from ..increments.weights import CUBE
from ..messages import Message
from . import references
from .method import CONSTRAINTS, Method, Need, Option, always
from .uncertainty import checks_on


def _fabens(fit: TagFit) -> str:
    size = "weight" if fit.measured_in.weighed else "length"
    return (
        f"A growth curve (von Bertalanffy 1938) was fitted to {fit.n:,} increments in {size} by "
        "least squares (Fabens 1965)."
    )


def _fabens_parameters(data: Increments, options: Mapping[str, Any]) -> Sequence[str]:
    return ["Winf", "K", "b"] if data.size == "weight" else ["Linf", "K"]


def _fabens_by_group(data: Increments, b: float | None = None, **options: Any) -> Result:
    if b is not None:  # as `fabens` takes it for weights
        options["fixed"] = {"b": b, **(options.get("fixed") or {})}
    return data.kimura(**options)


def _grotag(data: Increments, terms: Sequence[str] = (), **options: Any) -> Result:
    release = data.release if "seasons" in terms else None
    fish = data.first, data.second, data.years
    return grotag(*fish, terms=terms, release=release, group=data.group, **options)


def _grotag_by_group(data: Increments, **options: Any) -> Result:
    """One fit to all groups, but for those that are too small."""
    sizes = {label: len(own) for label, own in data.by_group().items()}
    small = [label for label, size in sizes.items() if size < FEWEST]
    if len(small) == len(sizes):
        return _grotag(data, **options)  # which says why it cannot be done
    fit = _grotag(data.select(~pd.Index(data.group).isin(small)), **options)
    for label in small:
        text = (
            f"Left out the group {label!r}: GROTAG needs {FEWEST} fish, and it has {sizes[label]}."
        )
        fit.warnings.append(Message("group_left_out", text))
    return fit


def _grotag_parameters(data: Increments, options: Mapping[str, Any]) -> Sequence[str]:
    of_terms = [name for term in options.get("terms", ()) for name in TERMS.get(term, ())]
    return ["g_alpha", "g_beta", "nu", "s", *of_terms]


def _james(data: Increments, **options: Any) -> Result:
    return james(data.first, data.second, data.years, **options)


def _gulland_holt(
    data: Increments,
    covariates: Sequence[str] = (),
    cluster: Sequence[str] | None = None,
    fixed: Values | None = None,
) -> Result:
    names = _pond_parameters(data, {})
    held = by_parameter(fixed, names, "fixed")
    return ponds.gulland_holt(data, covariates, held.get(names[0]), cluster, held.get("b", CUBE))


def _pond_parameters(data: Increments, options: Mapping[str, Any]) -> Sequence[str]:
    return ["Winf", "b"] if data.size == "weight" else ["Linf"]


def _ponds(fit: ponds.PondFit) -> str:
    text = (
        "Growth rate was regressed on length (Gulland and Holt 1959), and on any covariates "
        "(de Graaf and Prein 2005)."
    )
    return " ".join([text, *fit.on_weights()])


def _numeric_columns(data: Increments) -> dict[str, str]:
    return {name: name for name in data.covariates.select_dtypes("number")}


def _columns(data: Increments) -> dict[str, str]:
    return {name: name for name in data.covariates}


HOLD, _, _ = CONSTRAINTS
CLUSTER = Option(
    "cluster",
    "Cluster by",
    "a column whose rows are not independent, such as the pond",
    "list",
    choices_for=_columns,
    advanced=True,
)
METHODS = {
    "gain": Method(
        "gain in weight, as in a feeding trial",
        "Growth was measured as the gain in ln weight and, where the duration is known, as the "
        "specific growth rate. Tanks, where they are named, are the replicates. Any groups were "
        "compared by a one-way analysis of variance, whose pooled variance gives the intervals.",
        kinds=["increments", "untimed"],
        run=Gains,
        options=[CLUSTER],
        in_weight=True,
        needs=Need(lambda data: data.size == "weight", "a first and a last weight"),
        usual=lambda data, options: shows_no_curve(data),
        run_groups=Gains,
    ),
    "fabens": Method(
        "Fabens: one curve for all fish",
        _fabens,
        [references.VON_BERTALANFFY_1938, references.FABENS_1965],
        kinds=["increments"],
        run=lambda data, **options: data.fabens(**options),
        options=CONSTRAINTS,
        parameters=_fabens_parameters,
        in_weight=True,
        usual=always,
        run_groups=_fabens_by_group,
        pools_groups=True,
        steps=checks_on,
    ),
    "grotag": Method(
        "GROTAG: growth rates",
        "Growth rates were fitted to the increments by maximum likelihood (Francis 1988).",
        [references.FRANCIS_1988],
        kinds=["increments"],
        run=_grotag,
        options=[
            Option("lengths", "At lengths", "the two lengths for its rates", "pair", advanced=True),
            Option("terms", "Allow for", "a further term", "list", {term: term for term in TERMS}),
            *CONSTRAINTS,
        ],
        parameters=_grotag_parameters,
        run_groups=_grotag_by_group,
    ),
    "james": Method(
        "James: fish that differ",
        "Linf and K were estimated from the increments by equations that allow fish to differ in "
        "Linf (James 1991).",
        [references.JAMES_1991],
        kinds=["increments"],
        run=_james,
        options=CONSTRAINTS,
        parameters=["Linf", "K"],
    ),
    "gulland_holt": Method(
        "Gulland-Holt plot",
        _ponds,
        [references.GULLAND_HOLT_1959, references.DE_GRAAF_PREIN_2005],
        kinds=["increments"],
        run=_gulland_holt,
        options=[
            Option(
                "covariates",
                "Allow for",
                "a column that may change growth",
                "list",
                choices_for=_numeric_columns,
            ),
            CLUSTER,
            HOLD,
        ],
        parameters=_pond_parameters,
        in_weight=True,
    ),
    "direct_k": Method(
        "K of each increment",
        "K was worked out for each increment, and regressed on the covariates "
        "(de Graaf and Prein 2005).",
        [references.DE_GRAAF_PREIN_2005],
    ),
}
