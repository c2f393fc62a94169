"""Trying a choice before the panel offers it."""

from copy import deepcopy
from dataclasses import dataclass
from typing import Any

from ...messages import Settings
from ...methods import METHODS
from .choices import Choices, Outcome

MOST_ROWS = 5000  # a longer table would keep the user waiting, so nothing is tried on it
MOST_ROUNDS = 3  # of further questions
SLOW_KINDS = {"frequencies"}  # these take seconds to fit, so they are only read


@dataclass
class Trials:
    """What other choices would give, starting from these `choices` and their `outcome`."""

    source: Any
    choices: Choices
    outcome: Outcome

    def works(self, remedy: Settings) -> bool:
        """Whether it gives a result, at once or after the reader's questions."""
        if self.outcome.table is None or len(self.outcome.table.rows) > MOST_ROWS:
            return True
        choices = deepcopy(self.choices)
        for _ in range(MOST_ROUNDS):
            choices.follow(remedy)
            outcome = choices.run(self.source, unfitted=SLOW_KINDS)
            problems = outcome.problems
            if not problems:
                return True
            if outcome.data is not None or not problems[0].remedies:  # no question of the reader
                break
            remedy = problems[0].remedies[0]
        return False

    def methods(self) -> dict[str, str]:
        """The methods that give a result for these data, with their labels."""
        data = self.outcome.data
        suited = [name for name, method in METHODS.items() if data and method.fits(data)]
        if len(suited) > 1:
            chosen = self.choices.given.get("method")
            suited = [name for name in suited if name == chosen or self._method_works(name)]
        return {name: METHODS[name].label for name in suited}

    def _method_works(self, name: str) -> bool:
        """Advice goes on to ask from what length fish are caught, so any length stands in."""
        remedy: dict[str, object] = {"method": name}
        if "Lc" in METHODS[name].arguments and "Lc" not in self.choices.given:
            remedy["Lc"] = 1
        return self.works(remedy)
