"""Methods for length frequencies."""

from collections.abc import Mapping
from typing import Any

from .. import lfq
from ..checks import DataError
from ..lfq.cohorts.mixture import Mixture
from ..messages import as_message
from . import references
from .method import CONSTRAINTS, Method, Need, Option, Step, always

SEASONAL = Option(
    "seasonal",
    "Seasons",
    "whether growth follows the seasons; by default the likelihood decides",
    "choice",
    {True: "yes", False: "no"},
    unset="as the data show",
)
PULSES = Option(
    "pulses",
    "Births",
    "pulses of births a year; by default the data decide",
    "choice",
    {1: "once a year", 2: "twice a year"},
    unset="as the data show",
)
SPREAD = Option(
    "spread",
    "Spread",
    "how the cohorts' s.d. are related",
    "choice",
    {"free": "each cohort its own", "constant_cv": "a constant c.v.", "equal_sd": "an equal s.d."},
)
MAX_AGE = Option("max_age", "Oldest age", "the oldest age of the fish, in years", advanced=True)
LIKELY_LINF = Option("likely_Linf", "Likely Linf", "a value from elsewhere", advanced=True)
SEED = Option("seed", "Random seed", "for another run of the search", "whole", advanced=True)
PARAMETERS = ["Linf", "K", "t_anchor"]

USUAL_SAMPLE = 500  # fish: it stands in for the size of a sample that is given as shares


def _has_dates(sample: lfq.Sample, options: Mapping[str, Any] | None = None) -> bool:
    return sample.counts.shape[1] > 1


def _has_other_settings(sample: lfq.Sample, options: Mapping[str, Any]) -> bool:
    """ELEFAN is chosen for settings that the likelihood lacks, or for a curve from one date."""
    return bool(options) and sample.dates is not None


def _with_model(options: dict[str, Any]) -> dict[str, Any]:
    """The model "somers" is another way to insist on seasons."""
    model = options.pop("model", "vbgf")
    if model not in ("vbgf", "somers"):
        raise DataError(f"Length frequencies take the model 'vbgf' or 'somers', not {model!r}.")
    return {"seasonal": True} | options if model == "somers" else options


def _likelihood(sample: lfq.Sample, **options: Any) -> lfq.LengthFit:
    """The fit, with ELEFAN's answer within the same limits beside it."""
    fit = lfq.fit(sample, **_with_model(options))
    limited = {*(options.get("fixed") or ()), *(options.get("bounds") or ())}
    bounds = {name: limits for name, limits in fit.bounds.items() if name in limited}
    oldest = options.get("max_age")
    try:
        found = lfq.elefan(
            fit.sample, bounds=bounds, seasonal=fit.seasonal, max_age=oldest, pool="none"
        )
    except DataError as error:
        return fit.with_elefan(error.message)
    return fit.with_elefan(found)


def _elefan(sample: lfq.Sample, **options: Any) -> lfq.Elefan:
    return lfq.elefan(sample, **_with_model(options))


def _mixture(sample: lfq.Sample, **options: Any) -> Mixture:
    counts = sample.counts.sum(axis=1)
    are_shares = any(as_message(warning).kind == "shares" for warning in sample.warnings)
    if are_shares and options.get("cohorts") is None:
        as_fish = lfq.mixture(sample.mids, USUAL_SAMPLE * counts / counts.sum(), **options)
        options["cohorts"] = as_fish.means
        cohorts = lfq.mixture(sample.mids, counts, **options)
        cohorts.notes.append(f"Chose the number of cohorts as if there were {USUAL_SAMPLE} fish.")
    else:
        cohorts = lfq.mixture(sample.mids, counts, **options)
    if _has_dates(sample):
        cohorts.notes.append("All dates are added together, which blurs the cohorts.")
    else:
        cohorts.notes.append(
            "One sample shows cohorts, but no growth: that takes samples on several dates. "
            "gl.lfq.powell_wetherall gives a rough Linf."
        )
    return cohorts


def _curve_through(sample: lfq.Sample, params: Mapping[str, float]) -> str:
    curve = "seasonal growth curve" if "C" in params else "growth curve"
    return (
        f"A {curve} (von Bertalanffy 1938) was fitted to the lengths of "
        f"{sample.counts.sum():,.0f} fish on {len(sample.times)} dates, in classes "
        f"{sample.width:g} wide,"
    )


def _by_likelihood(fit: lfq.LengthFit) -> str:
    return (
        f"{_curve_through(fit.sample, fit.params)} by one likelihood across all dates. Each "
        "sample is a mixture of cohorts whose means follow the curve (compare Fournier et al. "
        "1990). The method has priors on Linf, K, Z/K and the model's other unknowns, so weak data "
        "give an answer that leans on them. The intervals include an allowance for error in the "
        "model. Growth performance is phi-prime (Pauly and Munro 1984)."
    )


def _by_elefan(found: lfq.Elefan) -> str:
    return f"{_curve_through(found.peaks.sample, found.params)} by ELEFAN (Pauly and David 1981)."


def _beside_the_likelihood(fit: lfq.LengthFit) -> list[Step]:
    found = fit.elefan
    return [Step("ELEFAN, for comparison", lambda: found)] if found else []


def _split(found: lfq.Separation) -> str:
    fish = found.counts.sum()
    return f"The lengths of {fish:,.0f} fish were split into {len(found.cohorts)} normal cohorts"


METHODS = {
    "likelihood": Method(
        "one likelihood across all dates",
        _by_likelihood,
        [references.VON_BERTALANFFY_1938, references.FOURNIER_1990, references.PAULY_MUNRO_1984],
        kinds=["frequencies"],
        run=_likelihood,
        options=[SEASONAL, PULSES, MAX_AGE, LIKELY_LINF, *CONSTRAINTS],
        code_only=["model", "pool"],
        parameters=PARAMETERS,
        needs=Need(_has_dates, "samples from two or more dates"),
        usual=_has_dates,
        steps=_beside_the_likelihood,
    ),
    "elefan": Method(
        "ELEFAN",
        _by_elefan,
        [references.VON_BERTALANFFY_1938, references.PAULY_DAVID_1981],
        kinds=["frequencies"],
        run=_elefan,
        options=[
            SEASONAL,
            MAX_AGE,
            Option("window", "Window", "the classes in its moving average", "whole"),
            Option("effort", "Effort", "how hard to search; default: 1", advanced=True),
            SEED,
            *CONSTRAINTS,
        ],
        code_only=["model", "pool", "D"],
        parameters=PARAMETERS,
        needs=Need(lambda sample: sample.dates is not None, "the date of each sample"),
        usual=_has_other_settings,
        steps=lambda found: [Step("Intervals", found.bootstrap, judges=True)],
    ),
    "mixture": Method(
        "cohorts in one sample",
        lambda found: f"{_split(found)} by maximum likelihood (Macdonald and Pitcher 1979).",
        [references.MACDONALD_PITCHER_1979],
        kinds=["frequencies"],
        run=_mixture,
        options=[Option("cohorts", "Cohorts", "how many", "whole"), SPREAD, SEED],
        usual=always,
    ),
    # These are called from code.
    "bhattacharya": Method(
        "Bhattacharya's method",
        lambda found: f"{_split(found)} by the method of Bhattacharya (1967).",
        [references.BHATTACHARYA_1967],
    ),
    "parabola": Method(
        "parabola method",
        lambda found: f"{_split(found)} by parabolas through the log counts (Tanaka 1962).",
        [references.TANAKA_1962],
    ),
    "probability_paper": Method(
        "probability paper",
        lambda found: f"{_split(found)} on probability paper (Harding 1949; Cassie 1950).",
        [references.HARDING_1949, references.CASSIE_1950],
    ),
    "elefan_scan": Method(
        "ELEFAN's scores on a grid",
        "Curves on a grid of Linf and K were scored by ELEFAN (Pauly and David 1981).",
        [references.PAULY_DAVID_1981],
    ),
    "powell_wetherall": Method(
        "Powell-Wetherall plot",
        "Linf and Z/K come from a Powell-Wetherall plot of the mean length above each cut-off.",
    ),
}
