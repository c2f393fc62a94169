"""The bootstrap: refit to many resampled data sets, all solved side by side."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..checks import DataError, counted, known, number, whole
from .intervals import Intervals, percentiles
from .problem import CHUNK
from .solution import Solution
from .verdicts import NO_ASYMPTOTE


@dataclass(repr=False, eq=False)
class Bootstrap(Intervals):
    """`samples` has a row for each successful refit, and `failed` counts the others."""

    samples: pd.DataFrame
    failed: int
    method: str

    def title(self) -> str:
        return f"{self.level:.0%} bootstrap intervals ({self.method} resampled)"

    def remarks(self) -> list[str]:
        return [f"{len(self.samples):,} refits succeeded and {self.failed:,} failed."]


def bootstrap(fit: Solution, n: int, seed: int | None, method: str, level: float) -> Bootstrap:
    known(method, ["residuals", "cases"], "bootstrap method")
    n, level = whole(n, "n", 2), number(level, "level", above=0, below=1)
    problem, observed, rng = fit.problem, fit.observed, np.random.default_rng(seed)
    root, fitted = np.sqrt(observed.w), observed.y - fit.residuals
    # Residuals are smaller than the true errors, because the curve was drawn towards them.
    errors = fit.residuals * root
    errors = (errors - errors.mean()) * np.sqrt(fit.n / fit.dof)
    batch, kept = max(1, CHUNK // fit.n), []
    for first in range(0, n, batch):
        count = min(batch, n - first)
        picks = rng.integers(fit.n, size=(count, fit.n))
        if method == "residuals":
            y, w = observed.means(y=fitted + errors[picks] / root)
        else:
            flat = (picks + fit.n * np.arange(count)[:, None]).ravel().astype(np.intp)  # 32-bit
            times = np.bincount(flat, minlength=picks.size).reshape(picks.shape)
            y, w = observed.means(w=observed.w * times)
        solved = problem.solve(np.tile(fit.vector, (count, 1)), y, w)
        enough_ages = (w > 0).sum(axis=1) >= problem.free.sum()
        kept.append(solved.params[solved.converged & enough_ages])
    samples = pd.DataFrame(np.vstack(kept), columns=problem.names).loc[:, problem.free]
    if len(samples) < 2:
        raise DataError(f"{n - len(samples)} of {n} refits failed. The data are too few or weak.")
    failed, warnings = n - len(samples), []
    if failed > 0.02 * n:
        warnings.append(
            f"{counted(failed, 'refit')} of {n} failed, so the intervals may be too narrow. "
            "Compare them with profile()."
        )
    limit = np.where([each.asymptote for each in problem.parameters], NO_ASYMPTOTE, np.inf)
    endless = int((samples > (limit * problem.scale)[problem.free]).any(axis=1).sum())
    if endless > len(samples) * (1 - level) / 4:  # enough to move a limit
        names = " or ".join(problem.called(lambda parameter: parameter.asymptote))
        warnings.append(
            f"{counted(endless, 'refit')} of {n} found no asymptote. They are kept in the "
            f"intervals. A huge upper limit for {names} means that the data set no limit."
        )
    limits = percentiles(samples, level)
    return Bootstrap(fit.params, limits, level, warnings, samples, failed, method)
