"""A result, with the comparison of its groups where it has left that out."""

from dataclasses import dataclass
from typing import Any

from ..analysis import analyse
from ..checks import DataError
from ..core.dataset import Dataset
from ..core.result import Result
from ..messages import Message
from ..methods import METHODS


@dataclass
class Study:
    """What a report, the command and the panel show.

    If `result` is one curve for data in groups, `groups` compares them, or `no_groups` says why
    that could not be done.
    """

    result: Result
    groups: Result | None = None
    no_groups: Message | None = None

    @classmethod
    def of(cls, data: Dataset, **options: Any) -> "Study":
        """Fit what `gl.read` gave."""
        return cls.behind(analyse(data, **options))

    @classmethod
    def behind(cls, result: Result) -> "Study":
        """From a result, which is kept as it is."""
        method = METHODS.get(result.method_name)
        data = result.data
        is_pooled = data is not None and data.has_groups and not result.separate
        if not (is_pooled and method and method.pools_groups and method.run_groups and result.call):
            return cls(result)
        options = {name: value for name, value in result.call.options.items() if name != "method"}
        try:
            return cls(result, groups=method.run_groups(data, **options))
        except DataError as error:
            text = f"The groups could not be compared. {error}"
            return cls(result, no_groups=Message("groups_not_compared", text, error.remedies))

    @property
    def shown(self) -> Result:
        """The result to show."""
        return self.groups or self.result

    @property
    def name(self) -> str:
        """The file that the data came from."""
        data = self.result.data
        return data.account.name if data and data.account else "data given in code"

    @property
    def warnings(self) -> list[Message]:
        """Those to read first."""
        warnings = self.shown.leading_warnings()
        return [*warnings, self.no_groups] if self.no_groups else warnings

    def further_warnings(self, part: Result) -> list[Message]:
        """Those of one part that have not been given already."""
        given = {text for warning in self.warnings for text in (warning, warning.bare)}
        return [warning for warning in part.warnings if warning not in given]
