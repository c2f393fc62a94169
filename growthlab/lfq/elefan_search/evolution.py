"""Differential evolution on several islands at once, for a score that is rough and has no slope.

SciPy's version evolves one population, which soon gathers on a single ridge. Separate islands
settle on different ridges, and the best of them is then explored closely.
"""

from collections.abc import Callable

import numpy as np

from ...checks import Array

ISLANDS, MEMBERS, GENERATIONS = 24, 32, 120


def maximise(
    score: Callable[[Array], Array], circular: Array, rng: np.random.Generator, effort: float
) -> Array:
    """The best point found in the unit cube. `circular` marks the axes that wrap around."""
    size, islands = len(circular), max(2, round(ISLANDS * effort))

    def inside(x: Array) -> Array:
        return np.where(circular, x - np.floor(x), np.clip(1 - np.abs(1 - np.abs(x)), 0, 1))

    def evolve(x: Array, generations: int) -> tuple[Array, Array]:
        value, home = score(x), np.arange(len(x))[:, None]
        for _ in range(generations):
            base, a, b = x[home, rng.integers(x.shape[1], size=(3, *value.shape))]
            difference = a - b
            difference -= circular * np.round(difference)
            mutant = inside(base + rng.uniform(0.1, 0.9, (*value.shape, 1)) * difference)
            trial = np.where(rng.random(x.shape) < 0.9, mutant, x)
            new = score(trial)
            x, value = np.where((new >= value)[..., None], trial, x), np.maximum(new, value)
        return x, value

    x, value = evolve(rng.random((islands, MEMBERS, size)), GENERATIONS)
    champions = x[np.arange(islands), value.argmax(axis=1)][np.argsort(-value.max(axis=1))]
    centres = champions[np.arange(islands) % max(1, islands // 4), None]
    spread = np.geomspace(0.1, 0.005, islands)[:, None, None]
    near = inside(centres + spread * rng.normal(size=x.shape))
    near[-max(1, islands // 4) :, :1] = centres[-max(1, islands // 4) :]  # keep the champions
    x, value = evolve(near, GENERATIONS // 2)
    return x.reshape(-1, size)[value.argmax()]
