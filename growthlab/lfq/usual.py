"""The usual analysis of length frequencies: the likelihood fit, with ELEFAN beside it."""

from typing import Any

import numpy as np

from ..checks import DataError, defaults, known
from ..output.display import figure
from .cohorts.mixture import Mixture, mixture
from .elefan_search.search import Elefan, elefan
from .likelihood.estimate import fit
from .likelihood.priors import user_limits
from .likelihood.result import LengthFit
from .sample import Sample

METHODS = ("likelihood", "elefan", "mixture")
ONLY_ELEFAN = {"window", "effort", "D", "seed"}
DISAGREE = 1.3  # the larger K over the smaller


def analyse_lengths(
    sample: Sample, method: str | None = None, **options: Any
) -> LengthFit | Elefan | Mixture:
    """Without a `method`, ELEFAN's own options give ELEFAN, and one date or none the mixture."""
    dates, one_sample = sample.counts.shape[1], options.keys() & {"cohorts", "spread"}
    if method is None:
        # Of the methods that give a curve, only ELEFAN takes a single date.
        wants_curve = dates == 1 and options.keys() & {"bounds", "max_age", "seasonal"}
        own = (options.keys() & ONLY_ELEFAN or wants_curve) and not one_sample
        method = "elefan" if own else "mixture" if dates == 1 or one_sample else "likelihood"
    known(method, METHODS, "method")
    if method == "elefan" and "fixed" in options:
        options["bounds"] = user_limits(options.pop("fixed"), options.get("bounds"))
    function: Any = {"likelihood": fit, "elefan": elefan, "mixture": mixture}[method]
    if unused := [name for name in options if name not in defaults(function)]:
        why = ", which is for a sample of one date or none" * (method == "mixture")
        raise DataError(f"{unused[0]}= does not apply to the method {method!r}{why}.")
    if method == "mixture":
        return _cohorts(sample, options)
    return elefan(sample, **options) if method == "elefan" else _both(sample, options)


def _cohorts(sample: Sample, options: dict[str, Any]) -> Mixture:
    result = mixture(sample.mids, sample.counts.sum(axis=1), **options)
    result.about_data, result.data = list(sample.warnings), sample
    result.notes = [
        "All dates are added together, which blurs the cohorts."
        if sample.counts.shape[1] > 1
        else "One sample shows cohorts, but no growth: that takes samples on several dates. "
        "gl.lfq.powell_wetherall gives a rough Linf."
    ]
    return result


def _both(sample: Sample, options: dict[str, Any]) -> LengthFit:
    result = fit(sample, **options)
    given = user_limits(options.get("fixed"), options.get("bounds"))
    bounds = {name: result.bounds[name] for name in given if name in result.bounds}
    try:
        result.elefan = elefan(
            result.sample, 5, bounds, result.seasonal, max_age=options.get("max_age"), pool="none"
        )
    except DataError as error:
        result.notes.append(f"ELEFAN gave no answer. {error}")
        return result
    ours, theirs = result.params["K"], result.elefan.params["K"]
    if abs(np.log(theirs / ours)) > np.log(DISAGREE):
        advice = (
            "With the other warnings, trust neither until you have seen the plot."
            if set(result.warnings) - set(sample.warnings)
            else "In our simulations it was then nearly always ELEFAN that was wrong, but check "
            "on the plot that the curves follow the modes."
        )
        result.warnings.append(
            f"ELEFAN disagrees: its K is {figure(theirs, 2)}, against {figure(ours, 2)}. {advice}"
        )
    return result
