"""Natural mortality from published rules."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from ..checks import DataError, Value, number
from ..core.result import Interval, Result
from ..messages import Message
from ..output.calls import recorded
from ..values.units import Units

# Our assumption: for 95% of stocks, the true M is within this factor of a rule's value.
BY_GROWTH = 3
BY_AGE = 2
Z_95 = 1.96
LARGEST_IN_CM = 300  # a larger Linf is more likely in mm
OLDEST_IN_YEARS = 150  # hardly any fish lives longer, so a greater age is more likely in days
HAMEL_COPE_SD = 0.31  # of ln M, as they give it
NEEDS_AN_UNFISHED_STOCK = (
    "The rules from the oldest age need a stock that is hardly fished. In a fished stock the "
    "oldest fish shows Z, so M comes out too high and the fishing looks too light. Use the oldest "
    "age from before the fishery, or from a closed area."
)


class Rule(NamedTuple):
    """The M that a rule gives, and the factor by which it may be wrong."""

    M: float
    factor: float


def from_growth(Linf: Value, K: Value) -> Value:
    """The rule of Then et al. (2015), for Linf in cm and K per year."""
    return 4.118 * K**0.73 * Linf**-0.33


class NaturalMortality(Result):
    """M per year by each rule. The rules are averages over many stocks, so the limits are wide."""

    def __init__(self, rules: Mapping[str, Rule], warnings: Iterable[str]) -> None:
        self._rules = dict(rules)
        super().__init__(
            {name: rule.M for name, rule in rules.items()},
            stderr={name: rule.M * np.log(rule.factor) / Z_95 for name, rule in rules.items()},
            warnings=warnings,
            units=dict.fromkeys(rules, "rate"),
            measured_in=Units(time="years"),
        )

    def _limits(self) -> dict[str, Interval]:
        return {name: (M / factor, M * factor) for name, (M, factor) in self._rules.items()}

    def finding(self) -> list[str]:
        told = [f"{self.stated(rule)} by {rule}" for rule in self.params]
        return [f"The rate at which these fish die of natural causes is {'; '.join(told)}."]

    def title(self) -> str:
        return "Natural mortality M, per year"

    def remarks(self) -> list[str]:
        return [
            f"The limits assume that a rule on growth is right to a factor of {BY_GROWTH}, and one "
            f"on the oldest age to a factor of {BY_AGE}. Hamel and Cope give their own."
        ]

    def assumption(self) -> str:
        return "Your stock is like the average of the stocks from which the rules were made."


@recorded("natural_mortality")
def natural_mortality(
    Linf: float | None = None,
    K: float | None = None,
    temperature: float | None = None,
    oldest: float | None = None,
) -> NaturalMortality:
    """Natural mortality M, by each published rule for which you give the inputs.

    Parameters
    ----------
    Linf : float, optional
        In cm, whatever the unit of your data.
    K : float, optional
        Per year.
    temperature : float, optional
        The mean of the water, in °C. With Linf and K, it gives Pauly's rule.
    oldest : float, optional
        The oldest age that the fish reach where they are hardly fished, in years.

    Returns
    -------
    NaturalMortality
        M per year, by the name of the rule.

    References
    ----------
    Then, A. Y., Hoenig, J. M., Hall, N. G. and Hewitt, D. A. (2015). Evaluating the predictive
    performance of empirical estimators of natural mortality rate using information on over 200
    fish species. ICES Journal of Marine Science 72: 82–92.

    Hamel, O. S. and Cope, J. M. (2022). Development and considerations for application of a
    longevity-based prior for the natural mortality rate. Fisheries Research 256: 106477.

    Hoenig, J. M. (1983). Empirical use of longevity data to estimate mortality rates. Fishery
    Bulletin 81: 898–903.

    Pauly, D. (1980). On the interrelationships between natural mortality, growth parameters, and
    mean environmental temperature in 175 fish stocks. Journal du Conseil 39: 175–192.

    Examples
    --------
    >>> import growthlab as gl
    >>> round(gl.natural_mortality(Linf=60, K=0.25).params["Then, growth"], 2)
    0.39
    """
    rules = {}
    warnings = []
    if Linf is not None or K is not None or temperature is not None:
        Linf = number(Linf, "Linf", above=0)
        K = number(K, "K", above=0)
        rules["Then, growth"] = Rule(float(from_growth(Linf, K)), BY_GROWTH)
        if temperature is not None:
            temperature = number(temperature, "temperature in °C", above=0, below=40)
            M = 10**-0.0066 * Linf**-0.279 * K**0.6543 * temperature**0.4634
            rules["Pauly"] = Rule(M, BY_GROWTH)
        if Linf > LARGEST_IN_CM:
            text = f"These rules need Linf in cm. Is {Linf:g} in mm?"
            warnings.append(Message("doubtful_unit", text))
    if oldest is not None:
        oldest = number(oldest, "oldest", above=0)
        rules["Then, oldest age"] = Rule(4.899 * oldest**-0.916, BY_AGE)
        rules["Hoenig"] = Rule(float(np.exp(1.46)) * oldest**-1.01, BY_AGE)
        rules["Hamel and Cope"] = Rule(5.40 / oldest, float(np.exp(Z_95 * HAMEL_COPE_SD)))
        if oldest > OLDEST_IN_YEARS:
            text = f"These rules need the oldest age in years. Is {oldest:g} in days or months?"
            warnings.append(Message("doubtful_unit", text))
        warnings.append(Message("needs_unfished_stock", NEEDS_AN_UNFISHED_STOCK))
    if not rules:
        raise DataError("Give Linf and K, or the oldest age.")
    return NaturalMortality(rules, warnings)
