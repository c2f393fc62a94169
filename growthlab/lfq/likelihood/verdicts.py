"""Plain sentences about what a fit to lengths should not be trusted for.

The thresholds were set on simulated populations other than those of the benchmark.
"""

import numpy as np

from ...core.result import Interval
from ...messages import Message
from ...output.display import figure
from ..deviance import poisson_deviance
from .curve import ModalCurve
from .posterior import Mode, Posterior
from .priors import COLUMN, LIKELY_SD, UNKNOWN_OF

CHANCE_GAIN = 36  # the fall in deviance from moving peaks that chance hardly ever reaches
CHANCE_GAIN_PER_YEAR = 4  # more, since each year of samples adds cohorts to fit
MOSTLY_MOVING = 1 / 3  # the share of deviance that movement explains, where it is plainly there
LEAST_DEVIANCE = 1e-9  # avoids a division by zero if all dates have the same histogram
RIVAL_DEVIANCE = 8  # a rival mode is within this of the best
RIVAL_GAP = 0.3  # and at least this far from it in ln K
WIDEST_K = 1.75  # the upper 95% limit of K over the lower, which is about 30% either way
MOST_PATCHINESS = 0.5  # above either of these, the samples are erratic
MOST_DISPERSION = 4
FAR_FROM_LIKELY = 2 * LIKELY_SD  # in ln Linf
LEAST_GROWN = 0.7  # the share of Linf that the oldest fish should have reached
DISAGREEMENT = 1.3  # the larger of our K and ELEFAN's over the smaller
MORE_DATA = (
    "Measure more fish, above all small ones, or give what you know with likely_Linf= or max_age=."
)


def on_evidence(posterior: Posterior, modes: list[Mode], limits_of_K: Interval) -> list[Message]:
    """Reasons why the data do not support the curve, the gravest first."""
    best = modes[0]
    noise = posterior.noise
    erratic = noise.patchiness > MOST_PATCHINESS or noise.dispersion > MOST_DISPERSION
    warnings = []
    if posterior.free[COLUMN["ln K"]]:
        warnings += _on_movement(posterior, best, erratic)
        warnings += _on_rival(modes) or _on_width(limits_of_K)
    if erratic:
        warnings.append(_erratic(best))
    return warnings


def _on_movement(posterior: Posterior, best: Mode, erratic: bool) -> list[Message]:
    """Whether the fitted movements improve on one histogram for all dates by more than chance."""
    catch = posterior.catch
    still = catch.pooled
    moving = catch.movement_only(posterior.expected_at(best.unknowns))

    # Each of the two is given the noise that suits it best.
    noise_if_still = posterior.noise.fitted(catch, still, dof_from=still)
    noise_if_moving = posterior.noise.fitted(catch, moving, dof_from=still)
    gain = noise_if_still.deviance - noise_if_moving.deviance
    if gain >= CHANCE_GAIN + CHANCE_GAIN_PER_YEAR * np.ptp(catch.times):
        return []

    to_explain = max(poisson_deviance(catch.counts, still), LEAST_DEVIANCE)
    explained = 1 - poisson_deviance(catch.counts, moving) / to_explain
    if erratic and explained > MOSTLY_MOVING:  # such a catch gets its own warning
        return []
    text = (
        "The modes do not clearly move from date to date: a curve fits little better than "
        "one histogram for all dates. These lengths cannot show growth, so do not report "
        "Linf or K. Use ages or tags, or sample the small fish, whose modes move fastest."
    )
    return [Message("no_movement", text)]


def _on_rival(modes: list[Mode]) -> list[Message]:
    """Whether a mode with quite another K is nearly as likely as the best."""
    best = modes[0]
    others = [mode for mode in modes if abs(mode.ln_K - best.ln_K) > RIVAL_GAP]
    if not others or others[0].marginal_deviance - best.marginal_deviance >= RIVAL_DEVIANCE:
        return []
    rival = others[0]
    described = f"K = {figure(np.exp(rival.ln_K), 2)}"
    advice = MORE_DATA
    if rival.variant.pulses != best.variant.pulses:
        pulses = "one pulse" if rival.variant.pulses == 1 else "two pulses"
        described += f" and {pulses} of births a year"
        advice = "If you know how often the fish spawn, say so with pulses=."
    text = f"Another curve, with {described}, explains the lengths nearly as well. {advice}"
    return [Message("rival_curve", text)]


def _on_width(limits_of_K: Interval) -> list[Message]:
    lower, upper = limits_of_K
    if upper <= WIDEST_K * lower:
        return []
    text = (
        f"K is poorly determined: it could be anywhere from {figure(lower, 2)} to "
        f"{figure(upper, 2)}. {MORE_DATA}"
    )
    return [Message("poorly_determined", text)]


def _erratic(best: Mode) -> Message:
    text = (
        "The samples differ from date to date far more than growth and counting explain, so "
        "the estimates may be further out than their intervals say. Look at the plot, and "
        "for mixed species, sexes, gears or sites."
    )
    remedies = []
    if best.variant.pulses == 2:
        text += " If the fish spawn once a year, try pulses=1."
        remedies.append({"pulses": 1})
    return Message("erratic_samples", text, remedies)


def on_knowledge(curve: ModalCurve, likely_Linf: float | None) -> list[Message]:
    """Estimates that a limit has chosen, or that contradict what the user expected."""
    warnings = _on_bounds(curve)
    Linf = curve.params["Linf"]
    if likely_Linf and abs(np.log(Linf / float(likely_Linf))) > FAR_FROM_LIKELY:
        text = (
            f"The lengths pull Linf to {figure(Linf, 3)}, well away from the "
            f"{float(likely_Linf):g} that you thought likely. Check its unit and source."
        )
        warnings.append(Message("far_from_likely", text))
    max_age = curve.posterior.max_age
    grown = -np.expm1(-curve.params["K"] * max_age)
    if curve.posterior.free[COLUMN["ln K"]] and grown < LEAST_GROWN:
        text = (
            f"On this curve a fish of {max_age:g} years is still under {LEAST_GROWN:.0%} of Linf, "
            "so Linf lies far beyond the data. Check max_age=."
        )
        warnings.append(Message("no_asymptote", text))
    return warnings


def _on_bounds(curve: ModalCurve) -> list[Message]:
    priors = curve.posterior.priors
    warnings = []
    for name, value in curve.params.items():
        column = COLUMN[UNKNOWN_OF[name]]
        is_natural = name == "C" and value in (0, 1)  # no seasons, or a full stop in winter
        if is_natural or not curve.posterior.free[column]:
            continue
        for side, limit in (("lower", priors.low[column]), ("upper", priors.high[column])):
            if curve.mode.unknowns[column] == limit:
                text = (
                    f"{name} sits on its {side} bound, {figure(value)}. "
                    "The bound chose this value: widen it with bounds=."
                )
                warnings.append(Message("on_bound", text))
    return warnings


def on_elefan(K: float, elefan_K: float, in_doubt: bool) -> list[Message]:
    """A warning if ELEFAN's K is far from ours. `in_doubt` is whether ours has warnings too."""
    if abs(np.log(elefan_K / K)) <= np.log(DISAGREEMENT):
        return []
    if in_doubt:
        advice = "With the other warnings, trust neither until you have seen the plot."
    else:
        advice = (
            "In our simulations it was then nearly always ELEFAN that was wrong, but check "
            "on the plot that the curves follow the modes."
        )
    text = f"ELEFAN disagrees: its K is {figure(elefan_K, 2)}, against {figure(K, 2)}. {advice}"
    return [Message("elefan_disagrees", text)]
