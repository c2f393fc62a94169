"""Plain sentences about what a fit to lengths should not be trusted for.

The thresholds were set on simulated populations other than those of the benchmark.
"""

from collections.abc import Mapping

import numpy as np

from ...checks import Array
from ...output.display import figure
from ..deviance import deviance_residuals
from .posterior import Found, Posterior
from .terms import AT, LIKELY_SPREAD, TERM_OF

MOVEMENT = 36  # the gain from moving modes that chance hardly ever reaches, in a year of samples
WIDEST = 1.75  # the upper 95% limit of K over the lower, which is about 30% either way
RIVAL_COST, RIVAL_GAP = 8, 0.3  # a rival is nearly as likely, and this far away in ln K
PATCHIEST, NOISIEST = 0.5, 4
MORE_DATA = (
    "Measure more fish, above all small ones, or give what you know with likely_Linf= or max_age=."
)


def on_evidence(posterior: Posterior, found: list[Found], limits: tuple[float, float]) -> list[str]:
    """Reasons why the data do not support the curve, the gravest first."""
    best, noise, sentences = found[0], posterior.noise, []
    erratic = noise.patchiness > PATCHIEST or noise.dispersion > NOISIEST
    if posterior.free[AT["ln K"]]:
        gain, explained = _movement(posterior, best.x)
        # Each year adds cohorts to fit. An erratic catch that mostly moves gets its own warning.
        if gain < MOVEMENT + 4 * np.ptp(posterior.catch.times) and not (
            erratic and explained > 1 / 3
        ):
            sentences.append(
                "The modes do not clearly move from date to date: a curve fits little better than "
                "one histogram for all dates. These lengths cannot show growth, so do not report "
                "Linf or K. Use ages or tags, or sample the small fish, whose modes move fastest."
            )
        rivals = [each for each in found if abs(each.ln_K - best.ln_K) > RIVAL_GAP]
        if rivals and rivals[0].cost - best.cost < RIVAL_COST:
            pulses = rivals[0].story.pulses
            other = f" and {'one pulse' if pulses == 1 else 'two pulses'} of births a year"
            advice = "If you know how often the fish spawn, say so with pulses=."
            if pulses == best.story.pulses:
                other, advice = "", MORE_DATA
            sentences.append(
                f"Another curve, with K = {figure(np.exp(rivals[0].ln_K), 2)}{other}, explains the "
                f"lengths nearly as well. {advice}"
            )
        elif limits[1] > WIDEST * limits[0]:
            sentences.append(
                f"K is poorly determined: it could be anywhere from {figure(limits[0], 2)} to "
                f"{figure(limits[1], 2)}. {MORE_DATA}"
            )
    if erratic:
        spare = " If the fish spawn once a year, try pulses=1." * (best.story.pulses == 2)
        sentences.append(
            "The samples differ from date to date far more than growth and counting explain, so "
            "the estimates may be further out than their intervals say. Look at the plot, and "
            f"for mixed species, sexes, gears or sites.{spare}"
        )
    return sentences


def _movement(posterior: Posterior, x: Array) -> tuple[float, float]:
    """How far the fitted movements improve on one histogram for all dates.

    Gives the gain in likelihood, each with its own noise, and the share of deviance explained.
    """
    catch = posterior.catch
    both = catch.pooled, catch.moves_only(posterior.population.expected(x[None])[0])
    still, moving = (posterior.noise.fitted(catch, each, catch.pooled).misfit for each in both)
    before, after = ((deviance_residuals(catch.counts, each) ** 2).sum() for each in both)
    return still - moving, 1 - after / max(before, 1e-9)


def on_knowledge(
    posterior: Posterior, best: Found, params: Mapping[str, float], likely_Linf: float | None
) -> list[str]:
    """Estimates that a limit has chosen, or that contradict what the user expected."""
    sentences, (_, _, low, high) = [], posterior.terms
    for name in params:
        at = AT[TERM_OF[name]]
        natural = name == "C" and params[name] in (0, 1)
        if low[at] < high[at] and best.x[at] in (low[at], high[at]) and not natural:
            sentences.append(
                f"{name} sits on its {'lower' if best.x[at] == low[at] else 'upper'} bound, "
                f"{figure(params[name])}. The bound chose this value: widen it with bounds=."
            )
    if likely_Linf and abs(np.log(params["Linf"] / float(likely_Linf))) > 2 * LIKELY_SPREAD:
        sentences.append(
            f"The lengths pull Linf to {figure(params['Linf'], 3)}, well away from the "
            f"{float(likely_Linf):g} that you thought likely. Check its unit and source."
        )
    oldest = posterior.max_age
    if posterior.free[AT["ln K"]] and -np.expm1(-params["K"] * oldest) < 0.7:
        sentences.append(
            f"On this curve a fish of {oldest:g} years is still under 70% of Linf, so Linf lies "
            "far beyond the data. Check max_age=."
        )
    return sentences
