"""The bootstrap: refit to many resampled data sets, all solved side by side."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..checks import Array, DataError, counted, known, number, whole
from ..messages import Message
from .intervals import Refits
from .problem import CHUNK, Problem
from .verdicts import NO_ASYMPTOTE

if TYPE_CHECKING:
    from .solution import Solution

MAY_FAIL = 0.02  # the share of refits that can fail before the intervals are in doubt


class Bootstrap(Refits):
    """Percentile intervals. `samples` has a row for each refit, and `failed` counts the others."""

    def __init__(
        self, fit: Solution, samples: pd.DataFrame, level: float, failed: int, method: str
    ) -> None:
        warnings = _on_refits(fit.problem, samples, failed, level)
        super().__init__(fit, samples, level, warnings)
        self.failed = failed
        self.method = method

    def title(self) -> str:
        return f"{self.level:.0%} bootstrap intervals ({self.method} resampled)"

    def remarks(self) -> list[str]:
        return [f"{len(self.samples):,} refits succeeded and {self.failed:,} failed."]


def bootstrap(fit: Solution, n: int, seed: int | None, method: str, level: float) -> Bootstrap:
    known(method, ["residuals", "cases"], "bootstrap method")
    n = whole(n, "n", 2)
    level = number(level, "level", above=0, below=1)
    resample = _resample_residuals if method == "residuals" else _resample_cases
    problem = fit.problem
    rng = np.random.default_rng(seed)
    batch = max(1, CHUNK // fit.n)
    kept = []
    for done in range(0, n, batch):
        count = min(batch, n - done)
        means, weights = resample(fit, rng.integers(fit.n, size=(count, fit.n)))
        solved = problem.solve(np.tile(fit.vector, (count, 1)), means, weights)
        enough_ages = (weights > 0).sum(axis=1) >= problem.free.sum()
        kept.append(solved.params[solved.converged & enough_ages])
    samples = pd.DataFrame(np.vstack(kept), columns=problem.names).loc[:, problem.free]
    failed = n - len(samples)
    if len(samples) < 2:
        raise DataError(f"{failed} of {n} refits failed. The data are too few or weak.")
    return Bootstrap(fit, samples, level, failed, method)


def _resample_residuals(fit: Solution, picks: Array) -> tuple[Array, Array]:
    """The fitted values with the picked residuals added. `picks` has a row for each refit."""
    root_weights = np.sqrt(fit.observed.w)
    errors = fit.residuals * root_weights
    # Residuals are smaller than the true errors, because the curve was drawn towards them.
    errors = (errors - errors.mean()) * np.sqrt(fit.n / fit.dof)
    fitted = fit.observed.y - fit.residuals
    return fit.observed.means(y=fitted + errors[picks] / root_weights)


def _resample_cases(fit: Solution, picks: Array) -> tuple[Array, Array]:
    """Each row of the data, weighted by the number of times that it was picked."""
    offsets = fit.n * np.arange(len(picks))[:, None]
    places = (picks + offsets).ravel().astype(np.intp)  # bincount needs this on 32-bit machines
    times_picked = np.bincount(places, minlength=picks.size).reshape(picks.shape)
    return fit.observed.means(w=fit.observed.w * times_picked)


def _on_refits(problem: Problem, samples: pd.DataFrame, failed: int, level: float) -> list[Message]:
    tried = len(samples) + failed
    warnings = []
    if failed > MAY_FAIL * tried:
        text = (
            f"{counted(failed, 'refit')} of {tried} failed, so the intervals may be too narrow. "
            "Compare them with profile()."
        )
        warnings.append(Message("refits_failed", text))
    is_asymptote = [parameter.asymptote for parameter in problem.parameters]
    ceiling = np.where(is_asymptote, NO_ASYMPTOTE * problem.scale, np.inf)[problem.free]
    endless = int((samples > ceiling).any(axis=1).sum())
    half_a_tail = len(samples) * (1 - level) / 4  # so many refits can move a limit
    if endless > half_a_tail:
        names = " or ".join(problem.called(lambda parameter: parameter.asymptote))
        text = (
            f"{counted(endless, 'refit')} of {tried} found no asymptote. They are kept in the "
            f"intervals. A huge upper limit for {names} means that the data set no limit."
        )
        warnings.append(Message("no_asymptote", text))
    return warnings
