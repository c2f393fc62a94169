"""A report's paragraph on methods, with its references, and its list of settings."""

from html import escape
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd

from .. import lfq
from ..ages.curve_fit import Fit, fit
from ..checks import defaults
from ..increments.fabens import TagFit
from ..lfq.cohorts.mixture import Mixture
from ..methods import METHODS
from ..output.display import html_table
from .code import MOST_TO_RESAMPLE, as_code
from .references import REFERENCES
from .study import Study

# What each of the other methods did, by the name of its function.
DONE = {
    "age_length_key": "Measured fish were shared out among the ages by a forward age-length key.",
    "fit_stratified": "A growth curve was fitted to all measured fish by maximum likelihood, with "
    "each unaged fish as a mixture of the ages. Intervals are by the profile.",
    "back_calculate": "Lengths at earlier ages were back-calculated from rings (Francis 1990).",
    "fit_individuals": "A growth curve (von Bertalanffy 1938) was fitted as a mixed model, in "
    "which Linf and K vary among fish (Lindstrom and Bates 1990).",
    "fit_length_weight": "W = a L^b was fitted by regressing ln W on ln L.",
    "grotag": "Growth rates were fitted to the increments by maximum likelihood (Francis 1988).",
    "james": "Linf and K were estimated from the increments by equations that allow fish to differ "
    "in Linf (James 1991).",
    "ponds.gulland_holt": "Growth rate was regressed on length (Gulland and Holt 1959).",
    "ponds.direct_k": "K was worked out for each increment, and regressed on the covariates.",
    "natural_mortality": "M was taken from published rules (see Then et al. 2015).",
    "catch_curve": "Total mortality is the slope of a length-converted catch curve.",
    "advise": "Yield per recruit (Beverton and Holt 1957) was worked out for 2,000 draws of Linf, "
    "K and M. Unless it was given, M is from growth (Then et al. 2015). Any total mortality is "
    "from a length-converted catch curve.",
}


def methods(study: Study, has_phi_prime: bool) -> str:
    """What was done, in words that could go into a paper, as HTML."""
    sentences = _fitting(study)
    if study.tests:
        sentences.append(
            "Groups were compared by F tests on the residual sums of squares (Chen et al. 1992), "
            "with likelihood-ratio tests beside them (Kimura 1980)."
        )
    sentences += ["Growth performance is phi-prime (Pauly and Munro 1984)."] * has_phi_prime
    text = " ".join([*sentences, f"The software was growthlab {version('growthlab')}."])
    cited = {full for short, full in REFERENCES.items() if short in text}
    cited |= {study.result.definition.source} - {""} if isinstance(study.result, Fit) else set()
    items = "".join(f"<li>{escape(full)}</li>" for full in sorted(cited, key=str.casefold))
    return f"<p>{escape(text)}</p><ul>{items}</ul>"


def _fitting(study: Study) -> list[str]:
    result, data = study.result, study.data
    if study.call:
        return [DONE[study.call.name]]
    if isinstance(result, Mixture):
        return [
            f"The lengths of {result.counts.sum():,.0f} fish were split into {len(result.cohorts)} "
            "normal cohorts by maximum likelihood (Macdonald and Pitcher 1979)."
        ]
    if isinstance(result, lfq.Elefan | lfq.LengthFit):
        sample = result.peaks.sample
        start = (
            f"A {'seasonal ' * ('C' in result.params)}growth curve (von Bertalanffy 1938) was "
            f"fitted to the lengths of {sample.counts.sum():,.0f} fish on {len(sample.times)} "
            f"dates, in classes {sample.width:g} wide,"
        )
        if isinstance(result, lfq.Elefan):
            return [f"{start} by ELEFAN (Pauly and David 1981).", "Intervals are by the bootstrap."]
        return [
            f"{start} by one likelihood across all dates. Each sample is a mixture of cohorts "
            "whose means follow the curve (compare Fournier et al. 1990).",
            *["ELEFAN (Pauly and David 1981) was run for comparison."] * bool(result.elefan),
        ]
    intervals = (
        "Intervals are by the profile of the sum of squares."
        if result.n > MOST_TO_RESAMPLE
        else "Intervals are percentiles of 999 bootstrap samples of the rows (Efron and Tibshirani "
        "1993)."
    )
    if isinstance(result, TagFit):
        return [
            f"A growth curve (von Bertalanffy 1938) was fitted to {result.n:,} increments in "
            f"{data.size} by least squares (Fabens 1965). This assumes that all fish share one "
            "final size; where they differ, K tends to be too low.",
            intervals,
        ]
    source, weighted = result.definition.source, (result.observed.w != 1).any()
    cited = f" ({_cited(source)})" if source else ""
    what = "mean " * (data.means and data.count is not None) + f"{data.size}s"
    return [
        f"The {result.definition.title} curve{cited} was fitted to {result.n:,} {what} at age by "
        f"{'weighted ' * int(weighted)}least squares, with "
        f"{'multiplicative (log-normal)' if result.problem.log else 'additive normal'} error.",
        intervals,
        "Curves were ranked by AICc (Burnham and Anderson 2002).",
    ]


def _cited(reference: str) -> str:
    """Its first author and year."""
    authors, year = reference.split(" (")[0], reference.split(" (")[1][:4]
    return f"{authors.split(',')[0]}{' et al.' * (authors.count(',') > 1)} {year}"


def settings(study: Study) -> str:
    """Every setting of the fit, defaults too, and those with which the file was read, as HTML."""
    usual = {Fit: fit, lfq.LengthFit: lfq.fit, lfq.Elefan: lfq.elefan, Mixture: lfq.mixture}
    further = METHODS.get(study.options.get("method", ""))
    function: Any = further.run if further else usual.get(type(study.result))
    model = study.call.arguments.get("model", "vbgf") if study.call else study.model
    called_for = _called_for(study)
    is_usual = model in ("vbgf", called_for.get("model"))
    own = study.options | ({} if is_usual else {"model": model})
    read_with = study.data.account.options if study.data.account else {}
    layers = {
        "default": ({} if study.call else {"model": "vbgf"})
        | (defaults(function) if function else {}),
        "the data": called_for,
        "you": own | {f"{name} (reading)": value for name, value in read_with.items()},
    }
    rows = {
        name: (as_code(value)[0] if name == "model" else _short(value), who)
        for who, layer in layers.items()
        for name, value in layer.items()
    }
    return html_table(pd.DataFrame.from_dict(rows, orient="index", columns=["value", "set by"]))


def _called_for(study: Study) -> dict[str, Any]:
    """What the data add to a fit: weights for means, and a curve and error for weighed fish."""
    if not isinstance(study.result, Fit):
        return {}
    options = study.data.arguments([study.model], study.options)[3]
    curve = study.data.curve("vbgf")
    return options | ({} if curve == "vbgf" else {"model": curve})


def _short(value: Any) -> str:
    text = repr(value.tolist() if isinstance(value, np.ndarray) else value)
    return text if len(text) < 200 else "see the code below"
