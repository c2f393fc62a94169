"""Fish that were measured more than once: each has an Linf and a K of its own."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..checks import Array, DataError, column, complete_rows
from ..curves import vbgf
from ..fitting import verdicts
from ..fitting.intervals import Estimated
from ..fitting.mixed import Mixed, fit_mixed
from ..output.calls import remembered
from ..output.display import figure
from .curve_fit import Fit, fit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FEWEST = 5  # fish with two or more lengths
NO_LINF = "The growth of single fish hardly slows here, so they show no Linf. Add older fish."


class IndividualsFit(Estimated):
    """`params` is the curve of the typical fish, and `individuals` each fish's own Linf and K.

    `spread` holds the s.d. of "Linf" and "K" among fish, their "correlation", and the "residual"
    s.d. of a length about its fish's curve. `plain` is the fit that takes each row as a new fish.
    """

    def __init__(
        self, plain: Fit, who: Array, names: Array, mixed: Mixed, notes: list[str]
    ) -> None:
        self.plain, self._who, self.n, self.dof = plain, who, len(names), len(names) - 1
        self.covariance = mixed.covariance
        self.units = {each.name: each.unit for each in plain.problem.parameters}
        self.params = dict(zip(plain.params, mixed.mean.tolist(), strict=True))
        self.individuals = pd.DataFrame(
            mixed.mean[:2] + mixed.departures, pd.Index(names, name="fish"), ["Linf", "K"]
        )
        Linf, K = np.sqrt(mixed.between.diagonal()).tolist()
        correlation = float(mixed.between[0, 1] / max(Linf * K, 1e-300))
        self.spread = {"Linf": Linf, "K": K, "correlation": correlation}
        self.spread["residual"] = float(mixed.residual_sd)
        self.warnings = notes + verdicts.on_estimates(
            plain.problem, self.params, self.stderr, plain.largest
        )
        if not mixed.converged:
            self.warnings.append("The fit did not settle. Most fish may have too few lengths.")

    def predict(self, ages: ArrayLike) -> Array:
        """The length of the typical fish at these ages."""
        return vbgf(ages, **self.params)

    def title(self) -> str:
        return "von Bertalanffy curve of the typical fish, by a mixed model"

    def table(self) -> pd.DataFrame:
        return super().table().assign(**{"s.d. among fish": pd.Series(self.spread)})

    def remarks(self) -> list[str]:
        return [
            f"{self.plain.n:,} lengths of {self.n:,} fish. Among fish, Linf and K have a "
            f"correlation of {self.spread['correlation']:.2f}. A length lies about "
            f"{figure(self.spread['residual'], 3)} from its own fish's curve."
        ]

    def plot(self, ax: "Axes | None" = None, unit: str = "") -> "Axes":
        """Each fish's lengths, and the curve of the typical fish."""
        from ..plots.ages import plot_histories

        age, length = self.plain.age, self.plain.length
        t = np.linspace(age.min(), age.max(), 200)
        return plot_histories(
            ax, self._who, age, length, (t, self.predict(t)), "typical fish", unit
        )


@remembered
def fit_individuals(fish: ArrayLike, age: ArrayLike, length: ArrayLike) -> IndividualsFit:
    """Fit von Bertalanffy's curve to repeated or back-calculated lengths, by a mixed model.

    `fish` holds each row's id. Linf and K vary among fish as a pair of normal variables, and t0 is
    shared. The estimates are by maximum likelihood.
    """
    labels, t, size = np.asarray(fish, dtype=object), column(age, "age"), column(length, "length")
    if labels.ndim != 1:
        raise DataError("fish must be one column, with an id in every row.")
    keep, notes = complete_rows(fish=labels, age=t, length=size)
    (who, names), t, size = pd.factorize(labels[keep]), t[keep], size[keep]
    ages = np.bincount(pd.DataFrame({"who": who, "age": t}).drop_duplicates()["who"], minlength=1)
    if (ages > 1).sum() < FEWEST or ages.max() < 3:
        raise DataError(
            f"A curve for each fish takes {FEWEST} fish measured at two or more ages, and some at "
            f"three or more. There are {(ages > 1).sum()}, and the most ages of one fish is "
            f"{ages.max()}. With two lengths each, use gl.grotag."
        )
    plain = fit(t, size)
    if plain.params["Linf"] > verdicts.NO_ASYMPTOTE * plain.largest:
        raise DataError(NO_LINF)
    if plain.rss < 1e-12 * size @ size:
        raise DataError("All the lengths lie on one curve, so the fish do not differ. Use gl.fit.")

    def curve(params: Array) -> tuple[Array, Array]:
        Linf, K, t0 = params.T
        gap = np.exp(np.minimum(-K * (t - t0), 50))
        slopes = [1 - gap, Linf * gap * (t - t0), -Linf * gap * K]
        return Linf * (1 - gap), np.column_stack(slopes)

    scale = 0.1 * np.array([plain.params["Linf"], plain.params["K"], 1 / plain.params["K"]])
    mixed = fit_mixed(curve, size, who, plain.vector, scale)
    if not (0 < mixed.mean[0] < verdicts.NO_ASYMPTOTE * plain.largest and mixed.mean[1] > 0):
        raise DataError(NO_LINF)
    return IndividualsFit(plain, who, names, mixed, notes)
