"""Methods for size at age, and for weight against length."""

from collections.abc import Mapping, Sequence
from copy import copy
from functools import partial
from typing import Any

import numpy as np

from ..ages.back_calculation import BackCalculation
from ..ages.comparison import USUAL_MODELS, Comparison, compare
from ..ages.curve_fit import Fit
from ..ages.data import AgeData
from ..ages.groups import GroupFit, fit_groups, kimura
from ..ages.individuals import IndividualsFit, fit_individuals
from ..ages.keys import AgeLengthKey, age_length_key
from ..ages.models import MODELS, ModelLike, model_named
from ..ages.stratified import StratifiedFit, fit_stratified
from ..ages.weighed import LengthsAndWeights
from ..ages.weight_groups import WeightGroups, compare_weights
from ..ages.weights import LengthWeight, fit_length_weight
from ..checks import Array, DataError
from ..messages import Message, as_message, offered
from ..values.units import Units
from . import references
from .method import CONSTRAINTS, Method, Need, Option, Step, always
from .uncertainty import checks_on

MOST_TO_SKIP = 50  # rows in one remedy


def _curves(data: AgeData) -> dict[str, str]:
    """For weighed fish, "vbgf" already stands for the curve in weight."""
    return {name: model.title for name, model in MODELS.items() if "Winf" not in model.names}


MODEL = Option("model", "Model", ", ".join(MODELS), "choice", choices_for=_curves)
ERROR = Option(
    "error",
    "Error",
    "multiplicative, if the spread grows with length",
    "choice",
    {"additive": "even spread", "multiplicative": "spread grows with length"},
    unset="the usual one",
)
MONOTONE = Option(
    "monotone", "forbid shrinking", "forbid a curve that shrinks", "switch", advanced=True
)
UNAGED = Need(
    lambda data: data.unaged is not None,
    "fish that were measured and not aged, in rows with no age",
)
DESIGN = ("unaged_fish", "aged_by_length")  # the warnings of fish that were picked for ageing


def _parameters(data: AgeData, options: Mapping[str, Any]) -> Sequence[str]:
    return model_named(data.curve(options.get("model", "vbgf"))).names


def _sources(*fits: Fit) -> list[str]:
    return [fit.definition.source for fit in fits if fit.definition.source]


def _curve_of(fit: Fit) -> str:
    source = "".join(f" ({references.cited(source)})" for source in _sources(fit))
    return f"{fit.definition.title} curve{source}"


def _least_squares(fit: Fit) -> str:
    sizes = "weights" if fit.measured_in.weighed else "lengths"
    weighted = "weighted " if (fit.observed.w != 1).any() else ""
    error = "multiplicative (log-normal)" if fit.problem.log else "additive normal"
    return (
        f"The {_curve_of(fit)} was fitted to {fit.n:,} {sizes} at age by {weighted}least squares, "
        f"with {error} error. The standard errors assume an even spread about the curve. The "
        "limits beside them are from sandwich errors, with a spread that follows a power of size."
    )


def _after_least_squares(fit: Fit | GroupFit) -> list[Step]:
    """Its checks, and then how the usual curves compare with it."""
    one: Fit = fit.together()  # type: ignore[assignment]
    usual = list(USUAL_MODELS)
    if one.measured_in.weighed:
        usual[usual.index("vbgf")] = "vbgf_weight"
    models = list(dict.fromkeys([one.model, *usual]))
    options: dict[str, Any] = {}
    if (one.observed.w != 1).any():
        options["weights"] = one.observed.w
    if one.problem.log:
        options["error"] = "multiplicative"
    if one.model not in MODELS:
        options["start"] = one.params
    heading = "Other models"
    if one is not fit:
        heading += ", for all fish together"
    given = one.call.innermost.options if one.call else {}
    if any(given.get(name) for name in ("fixed", "bounds", "monotone", "t1", "t3")):
        heading += ", with no parameter fixed or bounded"
    others = Step(heading, lambda: compare(one.age, one.length, models, **options))
    return [*_tests_of_groups(fit), *checks_on(fit), others]


def _tests_of_groups(fit: Fit | GroupFit) -> list[Step]:
    """`gl.fit_groups` takes it as given what the groups share, so its report tests that."""
    if not (fit.call and fit.call.name == fit_groups.__name__):
        return []
    arguments: dict[str, Any] = dict(fit.call.arguments or {})
    arguments.pop("shared", None)
    return [Step("Tests between groups", lambda: kimura(**arguments))]


def _compared(comparison: Comparison) -> str:
    return (
        f"Curves were fitted by least squares and ranked by {comparison.criterion} "
        "(Burnham and Anderson 2002)."
    )


def _all_measured(data: AgeData, *models: ModelLike) -> tuple[Array, Array]:
    """The ages and lengths of all fish, with no age for those that were only measured."""
    age, length, _, options = data.arguments(models, {})
    if "weights" in options:
        raise DataError("This method needs single fish, and these rows are means or raised counts.")
    unaged = np.array([]) if data.unaged is None else data.unaged
    return np.r_[age, np.full(len(unaged), np.nan)], np.r_[length, unaged]


def _key(data: AgeData, key_width: float | None = None) -> AgeLengthKey:
    return age_length_key(*_all_measured(data), key_width)


def stratified(data: AgeData, model: ModelLike = "vbgf", **options: Any) -> StratifiedFit:
    if data.unaged is None:  # only in a group, since the entry needs some in the whole
        raise DataError(
            "No unaged fish belongs to this group. To fit groups, the fish that were only measured "
            "need their group too."
        )
    fit = fit_stratified(*_all_measured(data, model), model, **options)
    return fit.take_units(Units(time=data.unit_for(model)))


def _stratified(fit: StratifiedFit) -> str:
    return (
        f"The {_curve_of(fit.plain)} was fitted to all {fit.n:,} measured fish by maximum "
        "likelihood, with each unaged fish as a mixture of the ages. Intervals are by the profile."
    )


def _individuals(data: AgeData, **options: Any) -> IndividualsFit:
    rows = data.histories
    assert rows is not None  # as the entry's `needs` has seen
    for warning in data.warnings:
        if as_message(warning).kind == "negative_length":
            raise DataError(warning, kind="negative_length")
    return fit_individuals(rows["fish"], rows["age"], rows["length"], **options)


def _back_calculation(data: AgeData) -> BackCalculation:
    assert data.back_calculation  # as the entry's `needs` has seen
    return copy(data.back_calculation)


def _length_weight(data: LengthsAndWeights, **options: Any) -> LengthWeight:
    """Fish that are far from the line are named by their rows in the file."""
    fit = fit_length_weight(data.length, data.weight, **options)
    skipped = np.ravel(data.account.options.get("skip", [])).tolist() if data.account else []
    remedies = [{"skip": sorted({*data.rows[fit.far][:MOST_TO_SKIP].tolist(), *skipped})}]
    text = (
        f"Far from the line: {len(fit.far)} fish. Check their records, or set {offered(remedies)}."
    )
    far = Message("far_from_line", text, remedies)
    fit.warnings = [far if warning.kind == far.kind else warning for warning in fit.warnings]
    return fit


def _length_weight_by_group(data: LengthsAndWeights, **options: Any) -> WeightGroups:
    return compare_weights(data, partial(_length_weight, **options))


METHODS = {
    "least_squares": Method(
        "one curve, by least squares",
        _least_squares,
        sources=_sources,
        kinds=["ages"],
        run=AgeData.fit,
        options=[MODEL, ERROR, MONOTONE, *CONSTRAINTS],
        code_only=["weights", "t1", "t3"],
        parameters=_parameters,
        in_weight=True,
        usual=always,
        run_groups=AgeData.kimura,
        pools_groups=True,
        steps=_after_least_squares,
    ),
    "compare": Method(
        "several curves, ranked",
        _compared,
        [references.BURNHAM_ANDERSON_2002],
        sources=lambda comparison: _sources(*comparison.fits.values()),
        kinds=["ages"],
        run=AgeData.compare,
        options=[
            Option("models", "Compare", "a curve to compare", "list", choices_for=_curves),
            ERROR,
            MONOTONE,
            *CONSTRAINTS,
        ],
        code_only=["criterion", "weights", "t1", "t3"],
        parameters=_parameters,
        in_weight=True,
    ),
    "stratified": Method(
        "curve that allows for the design",
        _stratified,
        sources=lambda fit: _sources(fit.plain),
        kinds=["ages"],
        run=stratified,
        options=[MODEL, *CONSTRAINTS],
        parameters=_parameters,
        needs=UNAGED,
        settles=DESIGN,
    ),
    "key": Method(
        "age-length key",
        "Measured fish were shared out among the ages by a forward age-length key.",
        kinds=["ages"],
        run=_key,
        options=[Option("key_width", "Class width of key", "the width of its length classes")],
        needs=UNAGED,
        settles=DESIGN,
    ),
    "individuals": Method(
        "a curve for each fish",
        "A growth curve (von Bertalanffy 1938) was fitted as a mixed model, in which Linf and K "
        "vary among fish (Lindstrom and Bates 1990).",
        [references.VON_BERTALANFFY_1938, references.LINDSTROM_BATES_1990],
        kinds=["ages"],
        run=_individuals,
        options=CONSTRAINTS,
        parameters=["Linf", "K", "t0"],
        needs=Need(
            lambda data: data.histories is not None,
            "fish with several rows. Name their ids with fish=",
        ),
        settles=["repeated_fish"],
    ),
    "back_calculation": Method(
        "back-calculated means",
        "Lengths at earlier ages were back-calculated from rings (Francis 1990).",
        [references.FRANCIS_1990],
        kinds=["ages"],
        run=_back_calculation,
        needs=Need(
            lambda data: data.back_calculation is not None,
            "rings. Name their columns with radius= and rings=",
        ),
    ),
    "length_weight": Method(
        "weight from length",
        "W = a L^b was fitted by regressing ln W on ln L, and b = 3 was tested by Student's t. "
        "Condition is Fulton's factor, 100 W / L³.",
        kinds=["weights"],
        run=_length_weight,
        run_groups=_length_weight_by_group,
        options=CONSTRAINTS,
        parameters=["a", "b"],
        usual=always,
    ),
    # The papers' methods, which are called from code.
    "gulland_holt_ages": Method(
        "Gulland-Holt plot of mean lengths",
        "Growth rate was regressed on mean length (Gulland and Holt 1959).",
        [references.GULLAND_HOLT_1959],
    ),
    "ford_walford": Method(
        "Ford-Walford plot",
        "Each mean length was regressed on the one before (see Sathianandan 2014).",
        [references.SATHIANANDAN_2014],
    ),
    "chapman": Method(
        "Chapman's plot",
        "Each increment was regressed on the length before it (see Sathianandan 2014).",
        [references.SATHIANANDAN_2014],
    ),
    "von_bertalanffy_plot": Method(
        "von Bertalanffy plot",
        "K and t0 come from a regression of −ln(1 − L/Linf) on age (von Bertalanffy 1938).",
        [references.VON_BERTALANFFY_1938],
    ),
    "linearised_biphasic": Method(
        "linearised two-phase curve",
        "A two-phase curve was fitted by regression, with Linf and th given (Soriano et al. 1992).",
        [references.SORIANO_1992],
    ),
    "linearised_seasonal": Method(
        "linearised seasonal curve",
        "A seasonal curve was fitted by regression on ln(1 − L/Linf) (Pauly et al. 1992).",
        [references.PAULY_1992],
    ),
    "seasonal_procedure": Method(
        "seasonal curve, as the paper chooses it",
        "A seasonal curve was chosen by a linearised fit, and then fitted by least squares "
        "(Pauly et al. 1992).",
        [references.PAULY_1992],
    ),
    "hatching_correction": Method(
        "hatching-length correction",
        "The curve was made to start from the length at hatching (López Veiga 1979).",
        [references.LOPEZ_VEIGA_1979],
    ),
    "diet_curve": Method(
        "logistic diet curve",
        "The logits of the shares of the diet were regressed on length (Soriano et al. 1992).",
        [references.SORIANO_1992],
    ),
}
