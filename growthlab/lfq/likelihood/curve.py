"""From the solutions of the search to a growth curve, with its uncertainty."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy.special import stdtrit

from ...biology import phi_prime
from ...checks import Array, number, whole
from ...fitting.settings import parameter_values
from ..deviance import deviance_residuals
from ..parameters import PARAMETERS, CurveBootstrap
from ..sample import Sample
from .posterior import Found, Posterior, searched
from .profile import LengthProfile, limits, profile_of_k
from .terms import AT, TERM_OF


class FittedCurve:
    """The best solution in the user's units. The unknowns were fitted on scales of their own."""

    def __init__(
        self,
        sample: Sample,
        posterior: Posterior,
        found: list[Found],
        given: Mapping[str, tuple[float, float]],
    ) -> None:
        self.sample = sample
        self.found, branches = profile_of_k(posterior, found, self._allowance(0.95))
        self._best = best = self.found[0]
        self.posterior = posterior = replace(posterior, story=best.story)
        self.bounds = searched(posterior, given)
        self.pulses, self.seasonal = best.story
        self.n = round(sample.counts.sum())
        parts = posterior.population.parts(best.x[None])[0]
        caught = parts.reshape(len(parts), self.pulses, -1).sum(axis=(0, 2))
        # Unless the user has placed t_anchor, it goes to whichever pulse gave more of the catch.
        self._main = 0 if "t_anchor" in posterior.known else int(caught.argmax())
        self._other_share = 1 - caught[self._main] / caught.sum()
        self.params = self._params(best.x)
        self.phi_prime = float(phi_prime(self.params["Linf"], self.params["K"]))
        errors = {name: self._spread(best, name)[1] for name in self._estimates}
        self.stderr = {
            name: errors[name] * (value if name in ("Linf", "K") else 1)
            for name, value in self.params.items()
        }
        self._profile = self._intervals(0.95, branches)
        self.intervals = self._profile.intervals

    @property
    def _estimates(self) -> dict[str, float]:
        return self.params | {"phi_prime": self.phi_prime}

    def _params(self, x: Array) -> dict[str, float]:
        params = {name: x[AT[TERM_OF[name]]] for name in self.bounds}
        params["Linf"] = np.exp(params["Linf"]) * self.posterior.catch.largest
        params["K"] = np.exp(params["K"])
        params["t_anchor"] += self._main * x[AT["pulse gap"]]
        for name, (low, high) in self.bounds.items():
            if PARAMETERS[name].periodic:
                middle = (low + min(high, low + 1)) / 2
                params[name] -= np.floor(params[name] - middle + 0.5)
            params[name] = np.clip(params[name], low, high)
        return {name: float(value) for name, value in params.items()}

    def _spread(self, found: Found, name: str) -> tuple[float, float]:
        """A value and its standard error, on the scale on which it was fitted."""
        weights = np.zeros(len(found.x))
        if name == "phi_prime":
            weights[[AT["ln K"], AT["ln Linf"]]] = np.array([1, 2]) / np.log(10)
        else:
            weights[AT[TERM_OF[name]]] = 1
            weights[AT["pulse gap"]] = self._main * (name == "t_anchor")
        return float(weights @ found.x), float(np.sqrt(weights @ found.covariance @ weights))

    def _allowance(self, level: float) -> float:
        """Student's t squared: the noise is learnt from the dates, and they are few."""
        return float(stdtrit(max(len(self.sample.times) - 1, 3), (1 + level) / 2) ** 2)

    def _intervals(self, level: float, branches: list[Array]) -> LengthProfile:
        """K's is read from its profile. Those of Linf and phi-prime take in any likely rival."""
        allowance, intervals = self._allowance(level), {}
        for name, estimate in self._estimates.items():
            centre, ends = self._spread(self._best, name)[0], []
            for each in self.found if name in ("Linf", "phi_prime") else [self._best]:
                value, error = self._spread(each, name)
                if (room := allowance - each.cost + self._best.cost) >= 0:
                    ends += [value - centre + side * error * room**0.5 for side in (-1, 1)]
            shifts = np.array([min(ends), max(ends)])
            pair = estimate * np.exp(shifts) if name == "Linf" else estimate + shifts
            if name == "K":
                pair = np.array(limits(branches, allowance))
            low, high = self.bounds.get(name, (-np.inf, np.inf))
            if name in PARAMETERS and PARAMETERS[name].periodic and high - low >= 1:
                low, high = estimate - 0.5, estimate + 0.5
            lower, upper = np.clip(pair, low, high)
            intervals[name] = (float(lower), float(upper))
        return LengthProfile(self._estimates, intervals, level, [], branches, allowance)

    def profile(self, level: float = 0.95) -> LengthProfile:
        """Intervals at any level. Its `plot` shows the profile in K."""
        if number(level, "level", above=0, below=1) <= 0.95:
            return self._intervals(level, self._profile.branches)
        branches = profile_of_k(self.posterior, self.found, self._allowance(level))[1]
        return self._intervals(level, branches)

    def bootstrap(
        self,
        n: int = 100,
        seed: int | None = 0,
        level: float = 0.95,
        effort: float = 0.15,
        progress: bool = True,
    ) -> CurveBootstrap:
        """Refit with the dates reweighted at random, and with the usual values redrawn.

        It stays near the best curve, so prefer `intervals`, which take in rival curves too.
        `effort` is for ELEFAN's bootstrap, and does nothing here.
        """
        from tqdm.auto import tqdm

        n, level = whole(n, "n", 2), number(level, "level", above=0, below=1)
        rng, (usual, spread, _, _) = np.random.default_rng(seed), self.posterior.terms
        weights = rng.exponential(size=(n, len(self.sample.times)))
        weights /= weights.mean(axis=1, keepdims=True)
        usual = rng.normal(usual, np.nan_to_num(spread, posinf=0), (n, len(usual)))
        rows = [
            self._params(self.posterior.solve(self._best.x[None], 10, "", centre, weight)[0].x)
            for centre, weight in tqdm(
                list(zip(usual[:, None], weights[:, None], strict=True)),
                desc="Bootstrap",
                disable=not progress,
            )
        ]
        return CurveBootstrap.of(self.params, rows, level, self.bounds)

    @property
    def details(self) -> dict[str, float]:
        """The rest of the model. These help to fit the lengths, and are no estimates to use."""
        x, noise = self._best.x, self.posterior.noise
        logged = {
            name: float(np.exp(x[AT[f"ln {name}"]])) for name in ("Linf cv", "birth sd", "Z/K")
        }
        second = (
            {
                "second pulse": float(self._births()[1 - self._main] % 1),
                "second pulse share": float(self._other_share),
            }
            if self.pulses == 2
            else {}
        )
        return logged | second | {"dispersion": noise.dispersion, "patchiness": noise.patchiness}

    def _births(self) -> Array:
        return self.posterior.population.births(self._best.x).ravel()

    def _trial(self, changes: dict[str, float]) -> Array:
        """The best solution as one row, with some of the curve's parameters changed."""
        x, parameters = self._best.x.copy(), [PARAMETERS[name] for name in self.params]
        for name, value in parameter_values(changes, parameters, "the curve").items():
            change = value - self.params[name]
            if PARAMETERS[name].periodic:
                change -= round(change)
            x[AT[TERM_OF[name]]] += change if name in AT else np.log(value / self.params[name])
        return x[None]

    def deviance(self, **changes: float) -> float:
        """How far the counts lie from those expected. Name parameters to try other values."""
        expected = self.posterior.population.expected(self._trial(changes))[0]
        return float((deviance_residuals(self.posterior.catch.counts, expected) ** 2).sum())

    def bells(self, **changes: float) -> tuple[Array, Array]:
        """Close lengths, and by date, cohort and length the fish to expect in a class there."""
        catch, totals = self.posterior.catch, self.sample.counts.sum(axis=0)
        edges = np.linspace(catch.edges[0], catch.edges[-1], 151)
        counts = np.outer(totals, np.full(150, self.sample.width / np.ptp(edges)))
        fine = replace(self.posterior, catch=replace(catch, edges=edges, counts=counts))
        return fine.catch.mids, fine.population.parts(self._trial(changes))[0]
