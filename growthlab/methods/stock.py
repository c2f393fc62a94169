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
from ..stock.draws import DRAWS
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
    data: Dataset, Lc: float | None = None, M: float | None = None, **options: Any
) -> Advice:
    """Growth comes from the data, unless both Linf and K are held. Frequencies are the catch."""
    fixed = options.get("fixed") or {}
    is_known = {"Linf", "K"} <= set(fixed)
    growth = fixed if is_known else GROWTH[data.kind](data, **options)
    catch = data if isinstance(data, lfq.Sample) else None
    advice = advise(growth, Lc, M, catch, data.length_unit)
    if is_known and data.measured_in.time not in (None, "years"):
        text = (
            "With Linf and K both held, the ages are not used, and K is taken to be per year. "
            f"If yours is {data.measured_in.of('rate')}, convert it."
        )
        advice.warnings.append(Message("doubtful_unit", text))
    return advice


def _after_advice(advice: Advice) -> list[Step]:
    line = advice.catch_curve
    return [Step("Catch curve", lambda: line)] if line else []


METHODS = {
    "advice": Method(
        "mortality, yield and advice",
        f"Yield per recruit (Beverton and Holt 1957) was worked out for {DRAWS:,} draws of Linf, "
        "K and M. Unless it was given, M is from growth (Then et al. 2015).",
        [references.BEVERTON_HOLT_1957, references.THEN_2015],
        kinds=list(GROWTH),
        run=_advice,
        options=[
            Option("Lc", "Caught from length", "the length at first capture"),
            Option("M", "Natural mortality", "natural mortality a year"),
            *CONSTRAINTS,
        ],
        parameters=["Linf", "K"],
        settles=DESIGN,
        steps=_after_advice,
    ),
    "catch_curve": Method(
        "length-converted catch curve",
        "Total mortality is the slope of a length-converted catch curve.",
    ),
    "natural_mortality": Method(
        "natural mortality by rule",
        "M was taken from published rules (Then et al. 2015, and with a temperature, Pauly 1980).",
        [references.THEN_2015, references.PAULY_1980],
    ),
}
