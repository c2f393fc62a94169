"""What a method declares about itself. Flags, the panel and reports all follow from that."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from ..core.dataset import Dataset
from ..core.result import Result
from ..output.display import Shown

Form = Literal["number", "whole", "pair", "guess", "choice", "switch", "list", "values", "limits"]


@dataclass(frozen=True)
class Option:
    """One setting of a method: an argument of ``gl.analyse``, a flag, and a control in the panel.

    Parameters
    ----------
    name : str
        The argument. ``max_age`` gives the flag ``--max-age``.
    label : str
        Its label in the panel. For "values" and "limits", ``{}`` stands for a parameter's name.
    help : str
        A few words for ``--help``.
    form : str
        What it holds: a "number", a "whole" number, a "pair" of numbers, a "guess" that is a
        number or its two limits, one "choice", a "switch" that is off by default, a "list" of
        choices, or "values" or "limits" by parameter.
    choices : dict
        The values that it can take, each with its words in the panel.
    choices_for : function, optional
        In place of that, from the data to the choices that the panel offers.
    unset : str, optional
        The panel's words for making no choice. Without them, the first choice is the default.
    advanced : bool
        Whether the panel keeps it under "More settings".

    Examples
    --------
    >>> import growthlab as gl
    >>> gl.Option("max_age", "Oldest age", "the oldest age that the fish reach").form
    'number'
    """

    name: str
    label: str
    help: str
    form: Form = "number"
    choices: Mapping[Any, str] = field(default_factory=dict)
    choices_for: Callable[[Any], Mapping[Any, str]] | None = None
    unset: str = ""
    advanced: bool = False


class Need(NamedTuple):
    """Something that the data must have: a test of them, and words for what is lacking."""

    is_met: Callable[[Any], bool]
    words: str


class Step(NamedTuple):
    """A further section of a report. If it `judges` the fit, its warnings are about that fit."""

    heading: str
    run: Callable[[], Shown]
    judges: bool = False


@dataclass(frozen=True)
class Method:
    """One entry of ``gl.METHODS``.

    Parameters
    ----------
    label : str
        Its name in the panel's menu.
    paragraph : str or function
        What it did, as a report tells it. A function takes the result, and gives that text.
    references : list of str
        What the paragraph cites, in full.
    kinds : list of str
        The data that it takes: "ages", "increments", "frequencies" or "weights".
    run : function, optional
        From the data and the options to a ``Result``. Without it, the method is only called from
        code, and its entry serves its report.
    options : list of Option
        Its settings.
    code_only : list of str
        Further arguments of ``run``, which have no flag and no control.
    parameters : list of str or function
        What ``start``, ``fixed`` and ``bounds`` can name. A function takes the data and options.
    in_weight : bool
        Whether it also takes fish that were weighed in place of measured.
    needs : Need, optional
        Something more that the data must have.
    usual : function, optional
        From the data and the options to whether it is chosen when no method is named.
    settles : list of str
        The kinds of the reader's warnings that it deals with.
    run_groups : function, optional
        As ``run``, for data in groups. By default each group is run by itself.
    pools_groups : bool
        Whether ``gl.analyse`` gives the fit to all groups together, and leaves ``run_groups`` to
        the report, the command and the panel.
    steps : function, optional
        From the result to the further sections of its report.
    sources : function, optional
        From the result to any further references, such as those of its curve.

    Examples
    --------
    >>> import growthlab as gl
    >>> [option.name for option in gl.METHODS["key"].options]
    ['key_width']
    """

    label: str
    paragraph: str | Callable[[Any], str]
    references: Sequence[str] = ()
    kinds: Sequence[str] = ()
    run: Callable[..., Result] | None = None
    options: Sequence[Option] = ()
    code_only: Sequence[str] = ()
    parameters: Sequence[str] | Callable[[Any, Mapping[str, Any]], Sequence[str]] = ()
    in_weight: bool = False
    needs: Need | None = None
    usual: Callable[[Any, Mapping[str, Any]], bool] | None = None
    settles: Sequence[str] = ()
    run_groups: Callable[..., Result] | None = None
    pools_groups: bool = False
    steps: Callable[[Any], Sequence[Step]] | None = None
    sources: Callable[[Any], Sequence[str]] | None = None

    @property
    def arguments(self) -> list[str]:
        """The names of all that `run` takes besides the data."""
        return [*(option.name for option in self.options), *self.code_only]

    def is_for(self, data: Dataset) -> bool:
        """Whether it takes this kind of data."""
        return data.kind in self.kinds and (self.in_weight or data.size == "length")

    def fits(self, data: Dataset) -> bool:
        """Whether it can be offered for these data."""
        return self.is_for(data) and (self.needs is None or self.needs.is_met(data))

    def parameters_for(self, data: Dataset, options: Mapping[str, Any]) -> Sequence[str]:
        """The parameters that it estimates from these data."""
        return self.parameters(data, options) if callable(self.parameters) else self.parameters

    def describe(self, result: Result) -> tuple[str, list[str]]:
        """Its paragraph on this result, and the references of that."""
        text = self.paragraph(result) if callable(self.paragraph) else self.paragraph
        further = self.sources(result) if self.sources else []
        return text, [*self.references, *further]


def always(data: Dataset, options: Mapping[str, Any]) -> bool:
    """For the one usual method of a kind of data."""
    return True


CONSTRAINTS = (
    Option("fixed", "Hold {} at", "hold a parameter", "values", advanced=True),
    Option("bounds", "Limit {} to", "limit a parameter", "limits", advanced=True),
    Option("start", "Start {} at", "one more point to search from", "values", advanced=True),
)
