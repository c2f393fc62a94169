"""The kinds of data that a table can hold, weighed by the reader's `rules`."""

from collections.abc import Callable, Collection

from ..ages.data import AgeData
from ..ages.weighed import LengthsAndWeights
from ..checks import defaults
from ..increments.records import Increments
from ..increments.trials import UntimedWeights
from ..lfq.sample import Sample
from .ages import read_ages
from .cohort import read_cohort
from .frequencies import read_frequencies
from .increments import read_increments
from .rules import RULES, Rule, Strength
from .signs import Signs
from .table import Table
from .weights import read_weights

Data = AgeData | Increments | Sample | LengthsAndWeights | UntimedWeights

KINDS: dict[str, Callable[..., Data]] = {
    "ages": read_ages,
    "increments": read_increments,
    "frequencies": read_frequencies,
    "weights": read_weights,
    "cohort": read_cohort,
}
GIVES = {
    "ages": "a growth curve from ages",
    "increments": "growth from fish that were measured twice",
    "frequencies": "cohorts or growth from lengths alone",
    "weights": "the relation of weight to length",
    "cohort": "one curve through the dates, for a single batch of fish as in a tank",
}


def takers(options: Collection[str]) -> list[str]:
    """The kinds that have a use for all these options."""
    return [kind for kind, reader in KINDS.items() if set(options) <= set(defaults(reader))]


# The options that only one kind has a use for.
SETTLED_BY = {
    kind: {option for option in defaults(reader) if takers([option]) == [kind]}
    for kind, reader in KINDS.items()
}


def weigh(table: Table, options: Collection[str]) -> list[Rule]:
    """The strongest rule that holds for each kind that the options allow, strongest first."""
    settled = [kind for kind, own in SETTLED_BY.items() if own & set(options)]
    allowed = settled[:1] or takers(options) or list(KINDS)
    if len(allowed) == 1:
        return [Rule("options", allowed[0], Strength.CLEAR, "no other kind takes your options")]
    signs = Signs(table, options)
    strongest: dict[str, Rule] = {}
    for rule in sorted(RULES, key=lambda rule: -rule.strength):
        if rule.kind in allowed and rule.kind not in strongest and getattr(signs, rule.name):
            strongest[rule.kind] = rule
    return list(strongest.values())
