"""A fit together with the data and settings behind it, from which a report is made."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..ages.curve_fit import Fit
from ..ages.data import AgeData
from ..ages.models import ModelLike
from ..ages.weighed import WeightAtAge
from ..analysis import analyse
from ..checks import DataError
from ..fitting.joint import JointFit, Kimura
from ..increments.fabens import TagFit
from ..increments.records import Increments
from ..increments.weights import WeightFit, WeightIncrements
from ..lfq.cohorts.mixture import Mixture
from ..lfq.sample import Sample
from ..output.calls import Call
from ..output.display import Shown


class GivenInCode(Shown):
    """Stands for the data of a result that was fitted to plain columns."""

    account = length_unit = None

    def title(self) -> str:
        return "The data are written into the code below."

    def table_html(self) -> str:
        return ""


@dataclass
class Study:
    """`result` is the fit to all fish. `tests` compares any groups, and `groups` fits each."""

    data: Any
    model: ModelLike
    options: dict[str, Any]
    result: Any
    tests: Kimura | None = None
    groups: Any = None
    no_groups: str = ""  # why the groups could not be compared

    @classmethod
    def of(cls, data: Any, model: ModelLike = "vbgf", **options: Any) -> "Study":
        """Fit what `gl.read` gave."""
        study = cls(data, model, options, analyse(data, model, **options))
        return study if study.call else study.with_groups()

    @classmethod
    def behind(cls, shown: Any) -> "Study":
        """From a result, which is kept as it is."""
        if hasattr(shown, "call"):
            given = shown.data if "method" in shown.settings else GivenInCode()
            return cls(given, "vbgf", dict(shown.settings), shown)
        joint = shown.fits["all differ"] if isinstance(shown, Kimura) else shown
        single = joint.pooled if isinstance(joint, JointFit) else shown
        data, options = shown.data or _data_of(joint), dict(shown.settings or single.settings)
        if isinstance(data, WeightAtAge) and not single.problem.log:
            options["error"] = "additive"  # the default of `gl.fit`, but not of weighed fish
        model = getattr(single, "model", "vbgf")
        if single is shown:
            return cls(data, model, options, shown).with_groups()
        study = cls(data, model, options, analyse(data, model, **options), groups=joint)
        return replace(study, tests=shown) if isinstance(shown, Kimura) else study.with_groups()

    def with_groups(self) -> "Study":
        if getattr(self.data, "group", None) is None:
            return self
        given = (self.model,) if isinstance(self.data, AgeData) else ()
        try:
            tests = self.data.kimura(*given, **self.options)
        except DataError as error:
            return replace(self, no_groups=f"The groups could not be compared. {error}")
        return replace(self, tests=tests, groups=self.groups or tests.fits["all differ"])

    @property
    def call(self) -> Call | None:
        """For a method that is not the usual one, the call that gave the result."""
        return getattr(self.result, "call", None)

    @property
    def name(self) -> str:
        """The file that the data came from."""
        return self.data.account.name if self.data.account else "data given in code"

    @property
    def differ(self) -> bool:
        """Whether the groups should be shown before the fit to all."""
        return bool(self.tests and self.tests.differ)

    @property
    def warnings(self) -> list[str]:
        """Those of the fit that is shown first."""
        first = self.tests if self.tests and self.differ else self.result
        left_out = (
            [w for w in self.tests.warnings if w.startswith("Left out")] if self.tests else []
        )
        return list(dict.fromkeys([*first.warnings, *left_out, *filter(None, [self.no_groups])]))


def _data_of(result: Any) -> Any:
    """The data of a result that was fitted to plain columns."""
    if isinstance(result, Mixture):
        return Sample(result.mids, result.counts)
    fits = result.separate if isinstance(result, JointFit) else {None: result}
    if not all(isinstance(each, Fit | TagFit) for each in fits.values()):
        raise DataError(
            "A report is made from data that gl.read gave, or from a fitted curve or mixture, "
            f"not from a {type(result).__name__}."
        )

    def joined(name: str) -> Any:
        return np.concatenate([getattr(each, name) for each in fits.values()])

    weights = np.concatenate([each.observed.w for each in fits.values()])
    if isinstance(result, TagFit):
        if (weights != 1).any():
            raise DataError("A report cannot repeat a Fabens fit that has weights.")
        kind = WeightIncrements if isinstance(result, WeightFit) else Increments
        return kind(result.first, result.second, result.interval, "years")
    sizes = [each.n for each in fits.values()]
    group = None if None in fits else np.repeat(np.array(list(fits), object), sizes)
    count = weights if (weights != 1).any() else None
    weighed = "Winf" in next(iter(fits.values())).params
    return (WeightAtAge if weighed else AgeData)(
        joined("age"), joined("length"), group, None, None, [], [], count, True
    )
