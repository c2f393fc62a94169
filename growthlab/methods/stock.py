"""Methods that go on from growth to mortality and yield."""

from collections.abc import Callable
from typing import Any

from .. import lfq
from ..ages.data import AgeData
from ..checks import DataError
from ..core.dataset import Dataset
from ..core.result import Result
from ..increments.records import Increments
from ..messages import Message, setting
from ..stock.advice import Advice, advise
from ..stock.catch_lengths import YEAR_CLASS_SD
from ..stock.inputs import DRAWS
from ..stock.verdicts import GEARS, SURE
from . import references
from .ages import DESIGN, stratified
from .method import CONSTRAINTS, Method, Option, Step


def _from_ages(data: AgeData, **options: Any) -> Result:
    if data.aged_by_length and data.unaged is not None:
        return stratified(data, **options).carry(data, DESIGN)
    return data.fit(**options)


def _from_lengths(sample: lfq.Sample, **options: Any) -> Result:
    if sample.counts.shape[1] == 1:
        example = setting("fixed", {"Linf": 50, "K": 0.3})
        raise DataError(f"For advice from these data, hold both Linf and K, as in {example}.")
    return lfq.fit(sample, **options)


GROWTH: dict[str, Callable[..., Result]] = {
    "ages": _from_ages,
    "increments": Increments.fabens,
    "frequencies": _from_lengths,
}


def _advice(
    data: Dataset,
    Lc: float | None = None,
    M: float | tuple[float, float] | None = None,
    gear: str | None = None,
    Lm: float | None = None,
    **options: Any,
) -> Advice:
    """Growth comes from the data, unless both Linf and K are held. Frequencies are the catch."""
    fixed = options.get("fixed") or {}
    is_known = {"Linf", "K"} <= set(fixed)
    growth = fixed if is_known else GROWTH[data.kind](data, **options)
    catch = data if isinstance(data, lfq.Sample) else None
    advice = advise(growth, Lc, M, catch, data.length_unit, gear, Lm)
    if is_known and data.measured_in.time not in (None, "years"):
        text = (
            "With Linf and K both held, the ages are not used, and K is taken to be per year. "
            f"If yours is {data.measured_in.of('rate')}, convert it."
        )
        advice.warnings.append(Message("doubtful_unit", text))
    return advice


def _paragraph(advice: Advice) -> str:
    text = (
        f"Yield per recruit (Beverton and Holt 1957) was worked out for {DRAWS:,} draws of Linf, "
        "K and M. Unless it was given, M is from growth (Then et al. 2015)."
    )
    if advice.n:
        text += (
            " Total mortality and a logistic ogive for the gear were fitted to all the lengths of "
            "the catch, with a spread of Linf between fish as in Hordyk et al. (2016), and with "
            f"year classes whose logarithms have an s.d. of {YEAR_CLASS_SD}. A verdict needs "
            f"{SURE:.0%} of the draws."
        )
    return text


def _after_advice(advice: Advice) -> list[Step]:
    line = advice.catch_curve
    return [Step("The catch curve, as a picture of the catch", lambda: line)] if line else []


METHODS = {
    "advice": Method(
        "mortality, yield and advice",
        _paragraph,
        [references.BEVERTON_HOLT_1957, references.THEN_2015],
        kinds=list(GROWTH),
        run=_advice,
        options=[
            Option("Lc", "Caught from length", "the length at first capture"),
            Option(
                "M",
                "Natural mortality",
                "natural mortality a year: a best guess, or its 95% limits",
                "guess",
            ),
            Option(
                "gear", "The gear", "whether large fish escape", "choice", GEARS, unset="not known"
            ),
            Option(
                "Lm", "Length at maturity", "the length at maturity, for the spawning potential"
            ),
            *CONSTRAINTS,
        ],
        parameters=["Linf", "K"],
        settles=DESIGN,
        steps=_after_advice,
        sources=lambda advice: [references.HORDYK_2016] if advice.n else [],
    ),
    "catch_curve": Method(
        "length-converted catch curve",
        "Total mortality is the slope of a length-converted catch curve.",
    ),
    "age_catch_curve": Method(
        "catch curve from ages",
        "Total mortality is from the mean age of the fully caught fish (Chapman and Robson 1960), "
        "with the correction and standard error of Smith et al. (2012).",
        [references.CHAPMAN_ROBSON_1960, references.SMITH_2012],
    ),
    "natural_mortality": Method(
        "natural mortality by rule",
        "M was taken from published rules: on growth (Then et al. 2015, and with a temperature, "
        "Pauly 1980), or on the oldest age (Hoenig 1983, Then et al. 2015, Hamel and Cope 2022).",
        [
            references.THEN_2015,
            references.PAULY_1980,
            references.HOENIG_1983,
            references.HAMEL_COPE_2022,
        ],
    ),
}
