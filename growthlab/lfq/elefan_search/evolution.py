"""Differential evolution on several islands at once, for a score that is rough and has no slope.

SciPy's version evolves one population, which soon gathers on a single ridge. Separate islands
settle on different ridges, and the best of them is then explored closely.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...checks import Array

ISLANDS = 24  # at an effort of 1
MEMBERS = 32  # of each island
GENERATIONS = 120
STEP = (0.1, 0.9)  # a mutant moves by this range of shares of the gap between two members
CROSSOVER = 0.9  # the chance that a trial takes a coordinate from the mutant
EXPLORED = 4  # the best island in this many is explored closely
# The standard deviation of new members around a point, on the first and on the last island.
WIDEST = 0.1
NARROWEST = 0.005


@dataclass
class Evolution:
    """A search for the highest `score` in the unit cube. `circular` marks axes that wrap around.

    A population is an array of (island, member, axis).
    """

    score: Callable[[Array], Array]
    circular: Array
    rng: np.random.Generator
    effort: float

    @property
    def islands(self) -> int:
        return max(2, round(ISLANDS * self.effort))

    def best(self) -> Array:
        """Search the whole cube, and then closely around the best islands' champions."""
        everywhere = self.rng.random((self.islands, MEMBERS, len(self.circular)))
        population, scores = self._evolve(everywhere, GENERATIONS)
        champions = population[np.arange(self.islands), scores.argmax(axis=1)]
        ranked = champions[np.argsort(-scores.max(axis=1))]
        return self.best_near(ranked[: max(1, self.islands // EXPLORED)])

    def best_near(self, points: Array) -> Array:
        """Search around these points, one a row. The answer scores no less than any of them."""
        centres = points[np.arange(self.islands) % len(points), None]
        spread = np.geomspace(WIDEST, NARROWEST, self.islands)[:, None, None]
        scatter = self.rng.normal(size=(self.islands, MEMBERS, len(self.circular)))
        population = self._inside(centres + spread * scatter)
        population[-len(points) :, :1] = centres[-len(points) :]  # the points themselves take part
        population, scores = self._evolve(population, GENERATIONS // 2)
        return population.reshape(-1, len(self.circular))[scores.argmax()]

    def _evolve(self, population: Array, generations: int) -> tuple[Array, Array]:
        """In each generation, a member gives way to a trial that scores at least as well."""
        scores = self.score(population)
        island = np.arange(len(population))[:, None]
        for _ in range(generations):
            parents = self.rng.integers(MEMBERS, size=(3, *scores.shape))
            base, one, other = population[island, parents]
            gap = one - other
            gap -= self.circular * np.round(gap)  # the shorter way round
            mutants = self._inside(base + self.rng.uniform(*STEP, (*scores.shape, 1)) * gap)
            trials = np.where(self.rng.random(population.shape) < CROSSOVER, mutants, population)
            trial_scores = self.score(trials)
            population = np.where((trial_scores >= scores)[..., None], trials, population)
            scores = np.maximum(trial_scores, scores)
        return population, scores

    def _inside(self, points: Array) -> Array:
        """A point outside the cube wraps around, or is reflected in the wall."""
        wrapped = points - np.floor(points)
        reflected = np.clip(1 - np.abs(1 - np.abs(points)), 0, 1)
        return np.where(self.circular, wrapped, reflected)
