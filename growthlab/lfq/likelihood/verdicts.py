"""Plain sentences about what a fit to lengths should not be trusted for.

A warning is kept only if it goes with a bad fit: docs/performance.md says how well each does.
"""

from dataclasses import replace

import numpy as np

from ...core.result import Interval
from ...messages import Message
from ...output.display import figure
from .catch import SMALL_SHARE
from .curve import ModalCurve
from .posterior import Mode
from .priors import COLUMN, LIKELY_SD, UNKNOWN_OF
from .search import THOROUGH_STEPS

RIVAL_DEVIANCE = 8  # a rival mode is within this of the best
RIVAL_GAP = 0.4  # and at least this far from it in the log of the small fish's growth
RIVAL_YEARS = 0.25  # the time over which their growth is compared
WIDEST_K = 1.75  # the upper 95% limit of K over the lower, which is about 30% either way
MOST_PATCHINESS = 0.5  # above either of these, the samples are erratic
MOST_DISPERSION = 4
FAR_FROM_LIKELY = 2 * LIKELY_SD  # in ln Linf
FAR_FROM_HELD = 0.15  # in ln Linf
CONTRADICTION = 10  # the fall in deviance when a held Linf is let go
MOST_DEATHS = 40  # Z times the oldest age. About 5 is usual with no fishing.
LEAST_GROWN = 0.7  # the share of Linf that the oldest fish should have reached
DISAGREEMENT = 1.3  # the larger of our K and ELEFAN's over the smaller
BETTER_SAMPLES = (
    "Catch the small fish too, whose modes move fastest: about 200 fish with a fine mesh, every "
    "month or two for a year. If they spawn all year round, use ages or tags."
)


def on_evidence(curve: ModalCurve, modes: list[Mode]) -> list[Message]:
    """The gravest reason why the lengths do not support the curve, if there is one."""
    evidence = curve.evidence
    if not curve.posterior.free[COLUMN["ln K"]]:
        return []
    if not evidence.shows_growth:
        text = (
            "These lengths cannot show growth, so do not report Linf or K. The modes do not "
            "clearly move from date to date: a curve fits little better than one histogram for "
            f"all dates. {BETTER_SAMPLES}"
        )
        return [Message("no_movement", text)]
    if evidence.lacks_small_fish:
        text = (
            "These lengths cannot show growth, so do not report Linf or K. They are all of large "
            "fish, whose cohorts overlap, and a change in what is caught would look just like "
            f"growth. {BETTER_SAMPLES}"
        )
        return [Message("adults_only", text)]
    if not evidence.is_beyond_chance:
        text = (
            "Growth is poorly determined. The modes seem to move, but on so few or such uneven "
            "samples that could be chance. Sample on more dates, and from several hauls on each."
        )
        return [Message("poorly_determined", text)]
    return _on_rival(curve, modes)


def _on_rival(curve: ModalCurve, modes: list[Mode]) -> list[Message]:
    """Whether a mode with quite other growth is nearly as likely as the best."""
    best = curve.mode
    small = curve.posterior.catch.length_at(SMALL_SHARE)
    ln_growth = {mode: curve.ln_growth(small, RIVAL_YEARS, mode)[0] for mode in modes}
    others = [mode for mode in modes if abs(ln_growth[mode] - ln_growth[best]) > RIVAL_GAP]
    if not others or others[0].marginal_deviance - best.marginal_deviance >= RIVAL_DEVIANCE:
        return []
    rival = others[0]
    described = f"K = {figure(np.exp(rival.ln_K), 2)}"
    advice = "If you know how old the fish get, say so with max_age=."
    remedies = []
    if rival.variant.pulses != best.variant.pulses:
        pulses = "one pulse" if rival.variant.pulses == 1 else "two pulses"
        described += f" and {pulses} of births a year"
        advice = "If you know how often the fish spawn, say so with pulses=."
        remedies = [{"pulses": 1}, {"pulses": 2}]
    text = f"Another curve, with {described}, explains the lengths nearly as well. {advice}"
    return [Message("rival_curve", text, remedies)]


def notes_on(curve: ModalCurve, limits_of_K: Interval) -> list[Message]:
    """What is worth knowing, but comes with good fits to real fish as often as with bad ones."""
    notes = []
    lower, upper = limits_of_K
    if upper > WIDEST_K * lower and curve.evidence.supports_a_curve:
        text = (
            "K is not well known by itself, because a higher Linf can make up for a lower K. "
            "A value from elsewhere, as likely_Linf=, helps to tell them apart."
        )
        notes.append(Message("wide_interval", text))
    noise = curve.posterior.noise
    if noise.patchiness > MOST_PATCHINESS or noise.dispersion > MOST_DISPERSION:
        text = (
            "The samples differ from date to date by more than growth and counting explain, as "
            "real ones often do. The intervals allow for that."
        )
        notes.append(Message("erratic_samples", text))
    return notes


def on_knowledge(curve: ModalCurve, likely_Linf: float | None) -> list[Message]:
    """Estimates that a limit has chosen, or that contradict what the user said."""
    warnings = _on_bounds(curve) + _on_held_linf(curve) + _on_max_age(curve)
    Linf = curve.params["Linf"]
    if likely_Linf and abs(np.log(Linf / float(likely_Linf))) > FAR_FROM_LIKELY:
        text = (
            f"The lengths pull Linf to {figure(Linf, 3)}, well away from the "
            f"{float(likely_Linf):g} that you thought likely. Check its unit and source."
        )
        warnings.append(Message("far_from_likely", text))
    return warnings


def _on_held_linf(curve: ModalCurve) -> list[Message]:
    """Let a held Linf go, and see whether it runs far off to a much better fit."""
    posterior = curve.posterior
    if posterior.free[COLUMN["ln Linf"]]:
        return []
    others = {name: prior for name, prior in posterior.user_priors.items() if name != "ln Linf"}
    let_go = replace(posterior, user_priors=others)
    (free,) = let_go.descend_from(curve.mode.unknowns[None], THOROUGH_STEPS)
    shift = free.value("ln Linf") - curve.mode.value("ln Linf")
    gain = curve.mode.penalised_deviance - free.penalised_deviance
    if abs(shift) <= FAR_FROM_HELD or gain <= CONTRADICTION:
        return []
    held = curve.params["Linf"]
    text = (
        f"The lengths contradict the Linf of {held:g} that you fixed: they fit much better with "
        f"about {figure(held * np.exp(shift), 2)}. If yours is wrong, so is K. "
        "Check its unit and source, or leave Linf free."
    )
    return [Message("far_from_held", text)]


def _on_max_age(curve: ModalCurve) -> list[Message]:
    max_age = curve.posterior.max_age
    if max_age == np.inf or not curve.posterior.free[COLUMN["ln K"]]:
        return []
    K = curve.params["K"]
    Z = K * np.exp(curve.mode.value("ln Z/K"))
    if Z * max_age > MOST_DEATHS:
        text = (
            f"This curve needs a mortality of {figure(Z, 2)} a year, at which no fish would reach "
            f"{max_age:g} years. Unless max_age= is wrong, K is far too high."
        )
        return [Message("too_fast_for_max_age", text)]
    if -np.expm1(-K * max_age) < LEAST_GROWN:
        text = (
            f"On this curve a fish of {max_age:g} years is still under {LEAST_GROWN:.0%} of Linf, "
            "so Linf lies far beyond the data. Check max_age=."
        )
        return [Message("no_asymptote", text)]
    return []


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


def on_elefan(K: float, elefan_K: float) -> list[Message]:
    """A note if ELEFAN's K is far from ours."""
    if abs(np.log(elefan_K / K)) <= np.log(DISAGREEMENT):
        return []
    text = (
        f"ELEFAN disagrees: its K is {figure(elefan_K, 2)}, against {figure(K, 2)}. That is "
        "common, and does not show which is right. See on the plot which curve follows the modes."
    )
    return [Message("elefan_disagrees", text)]
