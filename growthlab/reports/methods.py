"""A report's paragraph on methods, with its references, and its list of settings."""

from html import escape
from importlib.metadata import version
from typing import Any

import pandas as pd

from .. import lfq
from ..ages.curve_fit import Fit, fit
from ..ages.models.classic import SOURCE
from ..checks import defaults
from ..increments.fabens import TagFit
from ..lfq.cohorts.mixture import Mixture
from ..output.display import html_table
from .code import MOST_TO_RESAMPLE, as_code
from .study import Study

REFERENCES = {
    "Burnham and Anderson 2002": "Burnham, K. P. and Anderson, D. R. (2002). Model Selection and "
    "Multimodel Inference, 2nd edition. Springer, New York.",
    "Chen et al. 1992": "Chen, Y., Jackson, D. A. and Harvey, H. H. (1992). A comparison of von "
    "Bertalanffy and polynomial functions in modelling fish growth data. Canadian Journal of "
    "Fisheries and Aquatic Sciences 49: 1228–1235.",
    "Efron and Tibshirani 1993": "Efron, B. and Tibshirani, R. J. (1993). An Introduction to the "
    "Bootstrap. Chapman and Hall, New York.",
    "Fabens 1965": "Fabens, A. J. (1965). Properties and fitting of the von Bertalanffy growth "
    "curve. Growth 29: 265–289.",
    "Fournier et al. 1990": "Fournier, D. A., Sibert, J. R., Majkowski, J. and Hampton, J. (1990). "
    "MULTIFAN, a likelihood-based method for estimating growth parameters and age composition from "
    "multiple length frequency data sets. Canadian Journal of Fisheries and Aquatic Sciences 47: "
    "301–317.",
    "Kimura 1980": "Kimura, D. K. (1980). Likelihood methods for the von Bertalanffy growth curve. "
    "Fishery Bulletin 77: 765–776.",
    "Macdonald and Pitcher 1979": "Macdonald, P. D. M. and Pitcher, T. J. (1979). Age-groups from "
    "size-frequency data: a versatile and efficient method of analyzing distribution mixtures. "
    "Journal of the Fisheries Research Board of Canada 36: 987–1001.",
    "Pauly and David 1981": "Pauly, D. and David, N. (1981). ELEFAN I, a BASIC program for the "
    "objective extraction of growth parameters from length-frequency data. Meeresforschung 28: "
    "205–211.",
    "Pauly and Munro 1984": "Pauly, D. and Munro, J. L. (1984). Once more on the comparison of "
    "growth in fish and invertebrates. Fishbyte 2: 21.",
    "von Bertalanffy 1938": SOURCE,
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
            f"A growth curve (von Bertalanffy 1938) was fitted to {result.n:,} increments by least "
            "squares (Fabens 1965). This assumes that all fish share one Linf; where they differ, "
            "K tends to be too low.",
            intervals,
        ]
    source, weighted = result.definition.source, (result.observed.w != 1).any()
    cited = f" ({_cited(source)})" if source else ""
    what = "mean lengths" if data.means and data.count is not None else "lengths"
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
    function: Any = usual.get(type(study.result))
    chosen = (defaults(function) if function else {}) | study.options
    rows = {name: (_short(value), name in study.options) for name, value in chosen.items()}
    rows["model"] = as_code(study.model)[0], study.model != "vbgf"
    read_with = study.data.account.options if study.data.account else {}
    rows |= {f"{name} (reading)": (_short(value), True) for name, value in read_with.items()}
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["value", "set by"])
    return html_table(
        table.assign(**{"set by": table["set by"].map({True: "you", False: "default"})})
    )


def _short(value: Any) -> str:
    text = repr(value)
    return text if len(text) < 200 else "see the code below"
