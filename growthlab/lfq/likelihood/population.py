"""The catch to expect from cohorts that all follow one growth curve.

Each cohort is a bell of lengths. Its mean lies on the curve, its spread comes from differences
between fish, and its numbers from its year class, mortality and the gear.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import expit, log_expit, ndtr

from ... import curves
from ...checks import Array
from .catch import Catch
from .terms import AT, TERMS, YEAR_CLASS, Term

OF_COHORTS = AT["gear length"]  # the terms before this one shape the cohorts
# Old cohorts cannot be told apart, so they are taken in blocks of this many years.
BLOCKS = np.array([1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 3, 4, 6, 9, 14, 22])
SINGLE = int((BLOCKS == 1).sum())
EARLY = 0.5  # years before a cohort's mean birth date at which its first fish are looked for
STRAY = 1e-3  # the share of fish that may turn up at any length
CELLS = 100_000  # array elements handled at once: few enough to stay in the processor's cache


@dataclass(frozen=True)
class Population:
    """The model for one catch. A row of `x` holds the `TERMS`, then each cohort's strength.

    Arrays have the axes (row, date, cohort, class), or some of them.
    """

    catch: Catch
    pulses: int
    max_age: float = np.inf

    @cached_property
    def years(self) -> int:
        """How many year classes can be in the catch."""
        return int(self.catch.times[-1]) + SINGLE + 5

    @cached_property
    def terms(self) -> list[Term]:
        return [*TERMS.values(), *[YEAR_CLASS] * (self.years * self.pulses)]

    def batches(self, x: Array) -> list[Array]:
        """The positions of the rows of `x`, a few at a time."""
        cells = len(x) * self.catch.counts.size * self.pulses * self._blocks(x)
        return np.array_split(np.arange(len(x)), min(cells // CELLS + 1, len(x)))

    def parts(self, x: Array) -> Array:
        """The fish to expect of each cohort, pulse by pulse and from young to old."""
        bells = Bells(self, x, self._blocks(x))
        return bells.parts * (bells.caught * bells.scale)[..., None, :]

    def expected(self, x: Array) -> Array:
        """The count to expect in each class on each date."""
        return Bells(self, x, self._blocks(x)).expected

    def with_slopes(self, x: Array) -> tuple[Array, Array]:
        """The expected counts, and their slopes by (row, date, unknown, class)."""
        bells = Bells(self, x, self._blocks(x))
        return bells.expected, bells.slopes()

    def _blocks(self, x: Array) -> int:
        """Enough to reach 97% of Linf. The last block stands for all older fish too."""
        oldest = min(3.5 / np.exp(x[:, AT["ln K"]].min()), self.max_age) + 1 + EARLY
        return min(int(np.searchsorted(np.cumsum(BLOCKS), oldest)) + 1, len(BLOCKS))

    def births(self, x: Array) -> Array:
        """The time of year at which each pulse starts from length 0."""
        anchor, gap = (x[..., AT[name], None, None] for name in ("t_anchor", "pulse gap"))
        return anchor + gap * np.arange(self.pulses)

    def cohorts(self, x: Array, latest: Array, blocks: int) -> Array:
        """Each cohort's mean, s.d., skew and log number. `latest` is the year of the youngest."""
        term = {name: x[..., index, None, None, None] for name, index in AT.items()}
        Linf, K, cv = (np.exp(term[name]) for name in ("ln Linf", "ln K", "ln Linf cv"))
        t, born = self.catch.times[:, None, None], (self.births(x) + latest)[..., None]
        span, season = BLOCKS[:blocks], (term["ts"], term["C"])
        age = t - born + np.cumsum(span) - (span + 1) / 2
        grown = age + curves.wave(t, *season) - curves.wave(born, *season)
        # The length still to go is log-normal, because fish differ in birth date and in K.
        timing = np.exp(2 * term["ln birth sd"]) + np.exp(2 * term["ln K cv"]) * grown**2
        scatter = np.tanh(K**2 * (timing + (span**2 - 1) / 12))  # kept below 1
        to_go = Linf * np.exp(scatter / 2 - K * grown)
        mean, by_timing = Linf - to_go, to_go**2 * np.expm1(scatter)
        sd = np.sqrt((cv * mean) ** 2 + by_timing)
        skew = np.clip(by_timing * (to_go * scatter - 2 * cv**2 * mean) / (sd * sd * sd), 0.01, 0.7)
        Z = np.exp(term["ln Z/K"]) * K
        number = np.log(span) - Z * age + term["ln second pulse"] * np.arange(self.pulses)[:, None]
        # A new cohort fades in, or the fit would jump whenever one was added.
        number[..., 0] += log_expit((age[..., 0] + 0.7 * EARLY) * 40)
        if self.max_age < np.inf:
            number += log_expit((self.max_age - age) * 12 + 3)
        else:
            number[..., -1:] -= np.log(-np.expm1(-Z * span[-1]))
        return np.stack([mean, sd, skew, number]).reshape(4, *age.shape[:-2], -1)

    def gear(self, x: Array) -> tuple[Array, Array]:
        """The log of the share caught in each class, and its slopes in the gear's three terms."""
        half, log_range, dome = x[:, OF_COHORTS : len(TERMS), None].transpose(1, 0, 2)
        size = self.catch.mids / self.catch.largest
        z, large = (size - half) / np.exp(log_range), np.clip(2 * size - 1, 0, 1.2) ** 2
        slopes = np.broadcast_arrays(-expit(-z) / np.exp(log_range), -expit(-z) * z, -large)
        return log_expit(z) - dome * large, np.stack(slopes, axis=1)


class Bells:
    """The cohorts of some rows of `x`, shared out among the length classes."""

    def __init__(self, population: Population, x: Array, blocks: int) -> None:
        self.population, self.x, self.blocks, catch = population, x, blocks, population.catch
        self.latest = np.floor(catch.times[:, None] - population.births(x) + EARLY)
        self.cohorts = population.cohorts(x, self.latest, blocks)
        mean, self.sd, self.skew, number = self.cohorts[..., None]
        self.year_class = self._year_classes().reshape(self.cohorts.shape[1:])
        strengths = np.c_[x[:, len(TERMS) :], np.zeros(len(x))]
        number = number + strengths[np.arange(len(x))[:, None, None], self.year_class, None]
        self.weight = np.exp(number - number.max(axis=-2, keepdims=True))
        # A normal bell, bent so that its longer tail points to the small fish.
        self.distance = (catch.edges / catch.largest - mean) / self.sd
        self.room = np.maximum(1 - self.skew * self.distance, 1e-9)
        self.z = np.log(self.room) / -self.skew - self.skew / 2
        self.parts = np.diff(ndtr(self.z)) * self.weight
        caught, self.gear_slopes = population.gear(x)
        self.caught = np.exp(caught - caught.max(axis=-1, keepdims=True))[:, None]
        self.raw = self.parts.sum(axis=-2) * self.caught
        self.total = self.raw.sum(axis=-1, keepdims=True) + 1e-200
        self.scale = (1 - STRAY) * catch.totals / self.total
        self.expected = self.raw * self.scale + STRAY * catch.totals / len(catch.mids)

    def _year_classes(self) -> Array:
        """Which strength belongs to each cohort; -1 for a block of old ones, which has none."""
        years, older = self.population.years, np.arange(self.blocks)
        year = np.clip(self.latest[..., None] - older + SINGLE + 2, 0, years - 1).astype(int)
        return np.where(older < SINGLE, year + years * np.arange(year.shape[-2])[:, None], -1)

    def slopes(self) -> Array:
        """By the chain rule: unknowns move the four numbers of each cohort, which move its bell."""
        nudged = self.x[:, None] + 1e-6 * np.eye(OF_COHORTS, self.x.shape[1])
        moved = self.population.cohorts(nudged, self.latest[:, None], self.blocks)
        by_term = ((moved - self.cohorts[:, :, None]) / 1e-6).swapaxes(2, 3)
        density = np.exp(-0.5 * self.z * self.z) * (self.weight / np.sqrt(2 * np.pi))
        by_mean = density / self.room / -self.sd
        by_sd = by_mean * self.distance
        by_skew = (by_sd * -self.sd - density * (self.z + self.skew)) / self.skew
        of_bells = np.diff(by_term[0] @ by_mean + by_term[1] @ by_sd + by_term[2] @ by_skew)
        each = np.arange(self.x.shape[1] - len(TERMS))[:, None]
        caught = self.caught[..., None, :]
        change = np.concatenate(
            [
                (of_bells + by_term[3] @ self.parts) * caught,
                self.raw[..., None, :] * self.gear_slopes[:, None],
                ((self.year_class[..., None, :] == each) * 1.0 @ self.parts) * caught,
            ],
            axis=-2,
        )
        # Each date's total is given, so what one class gains the others lose.
        change -= change.sum(axis=-1, keepdims=True) * (self.raw / self.total)[..., None, :]
        return change * self.scale[..., None]
