"""Intervals and tests that follow a fit."""

from ..fitting.bootstrap import Bootstrap
from ..fitting.solution import Solution
from . import references
from .method import Method, Step

MOST_TO_RESAMPLE = 20_000  # rows; past this, profile intervals are as good and far quicker


def checks_on(fit: Solution) -> list[Step]:
    """The intervals and the residuals of any fit by least squares."""
    if fit.n > MOST_TO_RESAMPLE:
        intervals = Step("Intervals", fit.profile, judges=True)
    else:
        intervals = Step("Intervals", lambda: fit.bootstrap(method="cases"), judges=True)
    return [intervals, Step("Residuals", fit.diagnostics, judges=True)]


def _resampled(found: Bootstrap) -> str:
    what = "rows" if found.method == "cases" else "residuals"
    return (
        f"Bootstrap intervals are percentiles of {len(found.samples) + found.failed:,} samples of "
        f"the {what} (Efron and Tibshirani 1993)."
    )


METHODS = {
    "bootstrap": Method("bootstrap", _resampled, [references.EFRON_TIBSHIRANI_1993]),
    "profile": Method("profile", "Profile intervals follow the rise in the sum of squares."),
    "joint": Method(
        "one fit to all groups",
        "The groups were then fitted together, each with its own value of any parameter that is "
        "not shared.",
    ),
    "kimura": Method(
        "tests between groups",
        "Groups were compared by weighted least squares, with a spread that follows a power of "
        "size and has its own scale in each group (Johansen 1980). Beside that test stand F tests "
        "(Chen et al. 1992) and likelihood-ratio tests (Kimura 1980), which assume an even spread.",
        [references.JOHANSEN_1980, references.CHEN_1992, references.KIMURA_1980],
    ),
    "elefan_bootstrap": Method(
        "bootstrap of ELEFAN",
        "Intervals are percentiles of fresh searches, each with the fish of every date redrawn.",
    ),
    "length_bootstrap": Method(
        "bootstrap of the fit to lengths",
        "Intervals are percentiles of refits, with the dates reweighted and the priors redrawn.",
    ),
    "length_profile": Method(
        "profile of the fit to lengths",
        "The interval of K follows its profile, and the others the curvature of the posterior.",
    ),
}
