"""How well a population explains a catch, and the way downhill from any trial."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...checks import Array
from ...fitting.solver import descend
from ..deviance import deviance_residuals
from ..parameters import PARAMETERS
from .catch import Catch
from .noise import Noise
from .population import Population
from .terms import AT, TERM_OF, Term, held

# Added to the cost, so that the plainer story wins unless the data speak against it.
FOR_SECOND_PULSE, FOR_SEASONS = 2.0, 4.0
ANY_TIME = 0.4  # the spread of a time of year that is equally likely anywhere


class Story(NamedTuple):
    """How many pulses of births there are in a year, and whether growth follows the seasons."""

    pulses: int
    seasonal: bool


class Found(NamedTuple):
    """One solution. `misfit` and `cost` are minus twice a log likelihood.

    The cost is that of the marginal likelihood, which charges for all that was fitted. It is what
    compares two solutions, so a curve gains nothing by drawing more cohorts.
    """

    story: Story
    x: Array
    misfit: float
    cost: float
    covariance: Array

    @property
    def ln_K(self) -> float:
        return float(self.x[AT["ln K"]])


@dataclass(frozen=True)
class Posterior:
    """The deviance of the counts, plus a penalty on unknowns that are far from usual."""

    catch: Catch
    noise: Noise
    known: Mapping[str, Term]
    max_age: float
    story: Story = Story(1, False)

    @cached_property
    def population(self) -> Population:
        return Population(self.catch, self.story.pulses, self.max_age)

    @cached_property
    def terms(self) -> Array:
        """Rows of usual values, spreads, lower limits and upper limits."""
        unused = ["C", "ts"] * (not self.story.seasonal)
        unused += ["pulse gap", "ln second pulse"] * (self.story.pulses == 1)
        terms = list(self.population.terms)
        for name, term in {**self.known, **dict.fromkeys(unused, held(0))}.items():
            terms[AT[name]] = term
        return np.array(terms).T

    @property
    def free(self) -> Array:
        return self.terms[2] < self.terms[3]

    def inside(self, x: Array) -> Array:
        """Trials moved within the limits: a time of year by whole years, if that is enough."""
        _, spread, low, high = self.terms
        middle = np.nan_to_num(low, neginf=0) / 2 + np.nan_to_num(high, posinf=0) / 2
        bounded_time = np.isinf(spread) & np.isfinite(low)
        return np.clip(x - bounded_time * np.round(x - middle), low, high)

    def _whitened(self, x: Array) -> Array:
        """For each row and date, the residuals and then their slopes, made independent."""
        counts, (expected, slopes) = self.catch.counts, self.population.with_slopes(x)
        r = deviance_residuals(counts, expected)
        exact = np.abs(r) < 1e-4
        slopes *= np.where(exact, expected**-0.5, (1 - counts / expected) / (r + exact))[:, :, None]
        return np.concatenate([r[:, :, None], slopes], axis=2) @ self.noise.whitening

    def linearise(self, x: Array, usual: Array, weights: Array) -> tuple[Array, Array, Array]:
        """The misfit, half its slope and half its curvature. `weights` are by row and date."""
        parts = []
        for rows in self.population.batches(x):
            white = self._whitened(x[rows]) * np.sqrt(weights[rows, :, None, None])
            white = white.swapaxes(1, 2).reshape(len(rows), x.shape[1] + 1, -1)
            parts.append(white @ white.swapaxes(1, 2))
        products, spread = np.concatenate(parts), self.terms[1]
        pull = (x - usual) / spread * self.free
        misfit = products[:, 0, 0] + (pull**2).sum(axis=1)
        return misfit, products[:, 1:, 0] + pull / spread, products[:, 1:, 1:] + np.diag(spread**-2)

    def solve(
        self,
        starts: Array,
        steps: int,
        holding: str = "",
        usual: Array | None = None,
        weights: Array | None = None,
    ) -> list[Found]:
        """Descend from each start. The term that it is `holding` stays where each start has it.

        For the bootstrap, each start may have its own `usual` values and `weights` of the dates.
        """
        x, (_, _, low, high) = self.inside(starts), self.terms
        centres = np.broadcast_to(self.terms[0] if usual is None else usual, x.shape)
        shares = np.ones((len(x), len(self.catch.times))) if weights is None else weights
        moving = np.flatnonzero(self.free & (np.arange(x.shape[1]) != AT.get(holding, -1)))
        misfit, curvature = np.full(len(x), np.inf), np.tile(np.eye(x.shape[1]), (len(x), 1, 1))

        def of_moving(values: Array, rows: Array) -> tuple[Array, Array, Array]:
            trial = x[rows]
            trial[:, moving] = values
            found, slope, bend = self.linearise(trial, centres[rows], shares[rows])
            lost = ~np.isfinite(bend).all(axis=(1, 2))
            found[lost], slope[lost], bend[lost] = np.inf, 0, np.eye(x.shape[1])
            better = found < misfit[rows]
            misfit[rows[better]], curvature[rows[better]] = found[better], bend[better]
            return found, slope[:, moving], bend[:, moving][:, :, moving]

        limits = low[moving], high[moving], np.ones(len(moving))
        tolerance = 0.05 / self.catch.counts.size  # the misfit is near the number of counts
        with np.errstate(all="ignore"):
            x[:, moving] = descend(of_moving, x[:, moving], *limits, tolerance, steps, 1e-2)[0]
        return [self._found(*each) for each in zip(x, misfit, curvature, strict=True)]

    def _found(self, x: Array, misfit: float, curvature: Array) -> Found:
        """Laplace's approximation: each unknown costs as much as the data have narrowed it."""
        spread, free = self.terms[1, self.free], np.ix_(self.free, self.free)
        widths = np.outer(*[np.where(np.isinf(spread), ANY_TIME, spread)] * 2)
        narrowing, axes = np.linalg.eigh(curvature[free] * widths + np.diag(np.isinf(spread)))
        narrowing, covariance = np.maximum(narrowing, 1), np.zeros_like(curvature)
        covariance[free] = (axes / narrowing) @ axes.T * widths
        # In a patchy catch, every date offers a spare pulse something to soak up.
        temptation = 1 + len(self.catch.times) * self.noise.patchiness**2
        charge = FOR_SECOND_PULSE * temptation * (self.story.pulses - 1)
        charge += FOR_SEASONS * self.story.seasonal
        cost = misfit + np.log(narrowing).sum() + charge
        return Found(self.story, x, float(misfit), float(cost), covariance)


def searched(posterior: Posterior, given: Mapping[str, tuple[float, float]]) -> dict[str, Any]:
    """The limits of each parameter of the curve: the user's own numbers, where there are any."""
    bounds = {}
    for name in list(PARAMETERS)[: 5 if posterior.story.seasonal else 3]:
        usual = posterior.terms[2:, AT[TERM_OF[name]]]
        if PARAMETERS[name].periodic:
            usual = np.array([0, 1])
        elif name != TERM_OF[name]:
            usual = np.exp(usual) * (posterior.catch.largest if name == "Linf" else 1)
        own = np.array(given.get(name, usual))
        stated = np.isfinite(own) & ((own > 0) | (name not in ("Linf", "K")))
        bounds[name] = tuple(np.where(stated, own, usual).astype(float).tolist())
    return bounds
